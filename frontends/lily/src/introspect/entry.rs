//! The one type behind every entry, and the methods that do not depend on what it is an entry for.

use polylect_core::{Error, Fault, List, Object, Program, Result, Value, budget, native};

use crate::check::symbols::{ClassId, Symbol, Symbols};
use crate::check::types::{Head, Type};
use crate::lower::Compiled;

pub(super) struct Entry {
    pub program: Program,
    pub subject: Subject,
}

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Symbol(Symbol),
    Type(Type),
}

impl From<Symbol> for Subject {
    fn from(symbol: Symbol) -> Subject {
        Subject::Symbol(symbol)
    }
}

impl From<Type> for Subject {
    fn from(ty: Type) -> Subject {
        Subject::Type(ty)
    }
}

/// The checker lets no method reach an entry of another class.
pub(super) fn wrong_entry<T>() -> Result<T> {
    Err(Error::new(Fault::Internal, "this entry has no such method"))
}

impl Entry {
    pub fn symbols(&self) -> Result<&Symbols> {
        self.program
            .payload::<Compiled>()
            .map_or_else(wrong_entry, |compiled| Ok(&compiled.symbols))
    }

    pub fn symbol(&self) -> Symbol {
        match self.subject {
            Subject::Symbol(symbol) => symbol,
            Subject::Type(_) => Symbol::Broken,
        }
    }

    /// Another entry of the same program.
    pub fn to(&self, subject: impl Into<Subject>) -> Value {
        Value::object(Entry { program: self.program.clone(), subject: subject.into() })
    }

    pub fn list<S: Into<Subject>>(&self, subjects: impl IntoIterator<Item = S>) -> Result<List> {
        let entries: List = subjects.into_iter().map(|subject| self.to(subject)).collect();
        budget::work(entries.len() as u64)?;
        Ok(entries)
    }

    pub fn ty(&self) -> Result<Type> {
        let symbols = self.symbols()?;
        Ok(match self.subject {
            Subject::Type(ty) => ty,
            Subject::Symbol(Symbol::Variable(id)) => symbols.variables[id].ty,
            Subject::Symbol(Symbol::Constant(id)) => symbols.constants[id].ty,
            Subject::Symbol(Symbol::Function(id)) => symbols.functions[id].ty,
            Subject::Symbol(Symbol::Property(id)) => symbols.properties[id].ty,
            Subject::Symbol(Symbol::Variant(id)) => match &symbols.variants[id] {
                empty if empty.params.is_empty() => symbols.types.result(empty.ty),
                variant => variant.ty,
            },
            Subject::Symbol(_) => return wrong_entry(),
        })
    }

    /// The class that a type is of, if it is not a generic.
    fn type_class(&self) -> Result<Option<ClassId>> {
        let (types, ty) = (&self.symbols()?.types, self.ty()?);
        Ok(if types.is_function(ty) { Some(ClassId::FUNCTION) } else { types.class_of(ty) })
    }
}

impl Object for Entry {
    fn type_name(&self) -> &str {
        let Ok(symbols) = self.symbols() else { return "Entry" };
        match self.symbol() {
            Symbol::Class(id) if symbols.classes[id].is_enum() => "EnumEntry",
            Symbol::Class(_) => "ClassEntry",
            Symbol::Function(id) if symbols.functions[id].class.is_some() => "MethodEntry",
            Symbol::Function(_) => "FunctionEntry",
            Symbol::Variable(_) => "VarEntry",
            Symbol::Constant(_) => "ConstantEntry",
            Symbol::Variant(_) => "VariantEntry",
            Symbol::Property(_) => "PropertyEntry",
            Symbol::Module(_) => "ModuleEntry",
            Symbol::External(_) | Symbol::Broken => "TypeEntry",
        }
    }
}

/// The number by which programs know a class. None is 0.
pub(super) fn class_number(class: ClassId) -> usize {
    class.index() + 1
}

/// The name that it was declared with.
///
/// ```lily
/// import introspect
/// var total = 1
/// print(introspect.main_module().vars()[0].name())
/// => total
/// ```
#[native(name = "introspect.Entry.name", signature = "define name: String")]
pub(super) fn name(entry: &Entry) -> Result<String> {
    let symbols = entry.symbols()?;
    let name = match entry.symbol() {
        Symbol::Variable(id) => symbols.variables[id].name,
        Symbol::Constant(id) => symbols.constants[id].name,
        Symbol::Function(id) => symbols.functions[id].name,
        Symbol::Class(id) => symbols.classes[id].name,
        Symbol::Variant(id) => symbols.variants[id].name,
        Symbol::Property(id) => symbols.properties[id].name,
        Symbol::Module(id) => return Ok(symbols.modules[id].name.clone()),
        _ => return wrong_entry(),
    };
    Ok(symbols.names[name].into())
}

/// The text of its docblock, or nothing.
///
/// ```lily
/// import introspect
/// ### The sum.
/// var total = 1
/// print(introspect.main_module().vars()[0].doc().trim())
/// => The sum.
/// ```
#[native(name = "introspect.Entry.doc", signature = "define doc: String")]
pub(super) fn doc(entry: &Entry) -> Result<String> {
    Ok(entry.symbols()?.docblock(entry.symbol()))
}

/// The line of its declaration, or 0 if it is built in.
///
/// ```lily
/// import introspect
/// var total = 1
/// print(introspect.main_module().vars()[0].line_number())
/// => 2
/// ```
#[native(name = "introspect.Entry.line_number", signature = "define line_number: Integer")]
pub(super) fn line_number(entry: &Entry) -> Result<usize> {
    Ok(entry.symbols()?.place_of(entry.symbol()).map_or(0, |place| place.line()))
}

/// A number that no other of its kind has in this program.
///
/// ```lily
/// import introspect
/// print(introspect.main_module().id() != introspect.module_list()[0].id())
/// => true
/// ```
#[native(name = "introspect.Entry.id", signature = "define id: Integer")]
pub(super) fn id(entry: &Entry) -> Result<usize> {
    match entry.symbol() {
        Symbol::Class(class) => Ok(class_number(class)),
        Symbol::Module(module) => Ok(module.index()),
        _ => wrong_entry(),
    }
}

/// Its type.
///
/// ```lily
/// import introspect
/// var ratio = 0.5
/// print(introspect.main_module().vars()[0].type().as_string())
/// => Double
/// ```
#[native(name = "introspect.Entry.type", signature = "define type: TypeEntry")]
pub(super) fn type_of(entry: &Entry) -> Result<Value> {
    Ok(entry.to(entry.ty()?))
}

/// The type as text.
///
/// ```lily
/// import introspect
/// var parse = String.parse_i
/// print(introspect.main_module().vars()[0].type().as_string())
/// => Function (String => Option[Integer])
/// ```
#[native(name = "introspect.TypeEntry.as_string", signature = "define as_string: String")]
pub(super) fn as_string(entry: &Entry) -> Result<String> {
    let text = entry.symbols()?.show(entry.ty()?).replace("Function(", "Function (");
    budget::scan(text.len())?;
    Ok(text)
}

/// The `id` of the type's class, or -1 for a generic.
///
/// ```lily
/// import introspect
/// class Point {}
/// var p = Point()
/// var point = introspect.main_module().classes()[0]
/// print(introspect.main_module().vars()[1].type().class_id() == point.id())
/// => true
/// ```
#[native(name = "introspect.TypeEntry.class_id", signature = "define class_id: Integer")]
pub(super) fn class_id(entry: &Entry) -> Result<i64> {
    Ok(entry.type_class()?.map_or(-1, |class| class_number(class) as i64))
}

/// The name of the type's class, without what is in brackets.
///
/// ```lily
/// import introspect
/// var v = [1]
/// print(introspect.main_module().vars()[0].type().class_name())
/// => List
/// ```
#[native(name = "introspect.TypeEntry.class_name", signature = "define class_name: String")]
pub(super) fn type_class_name(entry: &Entry) -> Result<String> {
    let (symbols, ty) = (entry.symbols()?, entry.ty()?);
    Ok(match entry.type_class()? {
        Some(class) => symbols.class_name(class).into(),
        None if symbols.types[ty].head == Head::Optional => "*".into(),
        None => symbols.show(ty),
    })
}

/// The types in brackets. For a function: its result, then its parameters.
///
/// ```lily
/// import introspect
/// var v = [1 => "a"]
/// print(introspect.main_module().vars()[0].type().inner_types().map(|t| t.as_string()))
/// => ["Integer", "String"]
/// ```
#[native(
    name = "introspect.TypeEntry.inner_types",
    signature = "define inner_types: List[TypeEntry]"
)]
pub(super) fn inner_types(entry: &Entry) -> Result<List> {
    entry.list(entry.symbols()?.types[entry.ty()?].parts.iter().copied())
}

/// Whether this is the type of a function with variable arguments.
///
/// ```lily
/// import introspect
/// define sum(terms: Integer...) {}
/// print(introspect.main_module().functions()[0].type().is_vararg_function())
/// => true
/// ```
#[native(
    name = "introspect.TypeEntry.is_vararg_function",
    signature = "define is_vararg_function: Boolean"
)]
pub(super) fn is_vararg_function(entry: &Entry) -> Result<bool> {
    Ok(entry.symbols()?.types.is_variadic(entry.ty()?))
}
