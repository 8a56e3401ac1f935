//! Everything that a program has declared.
//!
//! The tables outlive the syntax trees: `introspect` reads them while the program runs, and a
//! host asks them about its functions.

use std::hash::BuildHasherDefault;

use foldhash::HashMap;
use polylect_core::interface::{Callable, Field, LibraryModule, Shape, TypeDef};
use polylect_core::{Native, Place, Source, Span};

use super::types::{Head, Type, Types};
use crate::arena::{Arena, numbered};
use crate::declare;
use crate::syntax::names::{Name, NameHasher, Names};
use crate::syntax::tree::{Access, Dispatch, Literal};

numbered! {
    Module => ModuleId,
    Class => ClassId,
    Function => FunctionId,
    Variable => VariableId,
    Constant => ConstantId,
    Variant => VariantId,
    Property => PropertyId,
    External => ExternalId,
    Source => SourceId,
}

/// The classes that the checker itself knows, in the order of their numbers.
pub(super) const CORE_CLASSES: [&str; 11] = [
    "Integer",
    "Double",
    "Byte",
    "Boolean",
    "String",
    "ByteString",
    "Unit",
    "List",
    "Hash",
    "Tuple",
    "Function",
];

impl ClassId {
    pub const INTEGER: ClassId = ClassId(0);
    pub const UNIT: ClassId = ClassId(6);
    pub const LIST: ClassId = ClassId(7);
    pub const HASH: ClassId = ClassId(8);
    pub const TUPLE: ClassId = ClassId(9);
    pub const FUNCTION: ClassId = ClassId(10);
}

impl ModuleId {
    pub const PRELUDE: ModuleId = ModuleId(0);
    pub const MAIN: ModuleId = ModuleId(1);
}

#[derive(Clone)]
pub(crate) struct Symbols {
    pub names: Names,
    pub types: Types,
    pub sources: Arena<Source>,
    pub modules: Arena<Module>,
    pub classes: Arena<Class>,
    pub functions: Arena<Function>,
    pub variables: Arena<Variable>,
    pub constants: Arena<Constant>,
    pub variants: Arena<Variant>,
    pub properties: Arena<Property>,
    pub externals: Arena<External>,
    /// The class of what comes untyped from the host, once a program needs it.
    pub any: Option<ClassId>,
    /// The class for each described type that the program has met.
    pub host_classes: HashMap<TypeDef, ClassId>,
}

/// Where something is declared. Builtins have no such place.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub source: SourceId,
    pub span: Span,
    pub doc: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Variable(VariableId),
    Constant(ConstantId),
    Function(FunctionId),
    Class(ClassId),
    Variant(VariantId),
    Property(PropertyId),
    Module(ModuleId),
    External(ExternalId),
    /// Its declaration had an error. Using it adds no second one.
    Broken,
}

/// What names mean. Copies share their structure, so a prompt keeps one for each input, and an
/// editor one for its cursor, whatever the size of the program.
pub(crate) type Scope = im::HashMap<Name, Symbol, BuildHasherDefault<NameHasher>>;

/// A module has three sets of names, which are searched in the order of these fields.
#[derive(Clone, Default)]
pub(crate) struct Module {
    /// Variables, constants and functions. Lily has no shadowing, so the locals are here too.
    pub values: Scope,
    /// Classes, enums and bare variants.
    pub classes: Scope,
    pub modules: Scope,
    pub name: String,
    pub path: String,
    /// The folder that its imports are relative to, with a final `/` unless it is empty.
    pub root: String,
    pub is_package: bool,
    pub is_loading: bool,
    /// Whether it has errors, and so may lack what it was meant to declare.
    pub is_broken: bool,
    pub builtin: Option<&'static declare::Module>,
    /// The module of the shared library that it is, beside what `builtin` declares.
    pub shared: Option<&'static LibraryModule>,
    /// What it declares at its top level, in order.
    pub declared: Vec<Symbol>,
    /// What it imports, in order.
    pub imported: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClassKind {
    /// Only natives make and read its values.
    Opaque,
    Record,
    Enum {
        scoped: bool,
    },
}

#[derive(Clone)]
pub(crate) struct Class {
    pub name: Name,
    pub kind: ClassKind,
    pub module: ModuleId,
    pub site: Option<Site>,
    pub generics: usize,
    /// An enum's parent is `Integer`, if its variants are numbers.
    pub parent: Option<ClassId>,
    pub members: HashMap<Name, Symbol>,
    /// Its own members, in order.
    pub declared: Vec<Symbol>,
    pub variants: Vec<VariantId>,
    /// With the inherited ones.
    pub field_count: usize,
    /// The virtual methods that it declares or overrides itself.
    pub virtuals: Vec<FunctionId>,
    /// How many virtual methods it has, with the inherited ones.
    pub slot_count: usize,
    /// How many of those have no body.
    pub abstract_count: usize,
    pub constructor: Option<FunctionId>,
    pub is_forward: bool,
    pub builtin: Option<&'static declare::Class>,
    /// Its description, if it is a type of the host or of the shared library.
    pub host: Option<TypeDef>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    /// Its parameters are being checked.
    Starting,
    /// Declared `forward`. A virtual method stays so: it is abstract.
    Forward,
    Defined,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Parameter {
    pub name: Option<Name>,
    pub keyword: Option<Name>,
    pub span: Option<Span>,
}

#[derive(Clone)]
pub(crate) struct Function {
    pub name: Name,
    pub ty: Type,
    pub module: ModuleId,
    pub site: Option<Site>,
    /// One for each parameter of `ty`, so for the receiver too.
    pub params: Vec<Parameter>,
    /// Its own generics and those around it.
    pub generics: usize,
    pub class: Option<ClassId>,
    pub access: Access,
    pub dispatch: Dispatch,
    /// The number that a virtual method shares with those that override it.
    pub slot: usize,
    pub overrides: Option<FunctionId>,
    pub progress: Progress,
    /// The function, or the top level, whose body holds it. A method has none.
    pub enclosing: Option<FunctionId>,
    pub native: Option<&'static Native>,
    /// The variable that holds it, if it is defined inside another function.
    pub holder: Option<VariableId>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub name: Name,
    pub ty: Type,
    pub site: Option<Site>,
    /// The function, or the top level, that declares it. A builtin variable has none.
    pub owner: Option<FunctionId>,
    /// The other functions that use it.
    pub users: Vec<FunctionId>,
    /// Whether it is declared outside of every function.
    pub is_top_level: bool,
    /// False while its first value is being checked.
    pub is_ready: bool,
    /// Whether anything assigns to it after its declaration.
    pub is_reassigned: bool,
    /// Whether a function other than its owner does.
    pub is_assigned_by_others: bool,
    /// What gives a builtin variable its value.
    pub native: Option<&'static Native>,
}

#[derive(Clone)]
pub(crate) struct Constant {
    pub name: Name,
    pub ty: Type,
    pub site: Option<Site>,
    pub value: ConstantValue,
}

#[derive(Clone, Copy)]
pub(crate) enum ConstantValue {
    Literal(Literal),
    Native(&'static Native),
}

#[derive(Clone)]
pub(crate) struct Variant {
    pub name: Name,
    pub class: ClassId,
    pub site: Option<Site>,
    /// A function that gives the enum. It has no parameters if the variant is empty.
    pub ty: Type,
    pub params: Vec<Parameter>,
    /// Its position in the enum.
    pub tag: usize,
    /// What it is at run time, in an enum that inherits from `Integer`.
    pub number: Option<i64>,
}

#[derive(Clone)]
pub(crate) struct Property {
    pub name: Name,
    pub ty: Type,
    pub class: ClassId,
    pub site: Option<Site>,
    pub access: Access,
    pub field: usize,
    pub is_ready: bool,
}

/// Something from outside the program.
#[derive(Clone)]
pub(crate) struct External {
    /// Its name, after those of the modules that lead to it.
    pub path: Vec<String>,
    pub shape: Shape,
    pub params: Vec<Parameter>,
    pub origin: Origin,
}

/// How a run gets at an [`External`].
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// By its path, among what the host offers.
    Offer,
    /// By its path, among the variables of the run.
    Variable,
    Function(&'static Callable),
    /// A function whose first parameter is the object.
    Method(&'static Callable),
    /// By calling this.
    Constant(&'static Callable),
    Field(&'static Field),
}

impl Origin {
    pub fn callable(self) -> Option<&'static Callable> {
        match self {
            Origin::Offer | Origin::Variable => None,
            Origin::Function(callable) | Origin::Method(callable) | Origin::Constant(callable) => {
                Some(callable)
            }
            Origin::Field(field) => Some(&field.get),
        }
    }
}

impl Class {
    pub fn new(name: Name, kind: ClassKind, module: ModuleId, site: Option<Site>) -> Class {
        Class {
            name,
            kind,
            module,
            site,
            generics: 0,
            parent: None,
            members: HashMap::default(),
            declared: Vec::new(),
            variants: Vec::new(),
            field_count: 0,
            virtuals: Vec::new(),
            slot_count: 0,
            abstract_count: 0,
            constructor: None,
            is_forward: false,
            builtin: None,
            host: None,
        }
    }

    pub fn is_enum(&self) -> bool {
        matches!(self.kind, ClassKind::Enum { .. })
    }

    pub fn add_member(&mut self, name: Name, member: Symbol) {
        self.members.insert(name, member);
        self.declared.push(member);
    }
}

impl Function {
    pub fn new(name: Name, module: ModuleId, site: Option<Site>) -> Function {
        Function {
            name,
            ty: Type::UNKNOWN,
            module,
            site,
            params: Vec::new(),
            generics: 0,
            class: None,
            access: Access::Public,
            dispatch: Dispatch::Plain,
            slot: 0,
            overrides: None,
            progress: Progress::Defined,
            enclosing: None,
            native: None,
            holder: None,
        }
    }
}

impl Variable {
    pub fn new(name: Name, ty: Type, site: Option<Site>, owner: Option<FunctionId>) -> Variable {
        Variable {
            name,
            ty,
            site,
            owner,
            users: Vec::new(),
            is_top_level: false,
            is_ready: true,
            is_reassigned: false,
            is_assigned_by_others: false,
            native: None,
        }
    }
}

impl Symbols {
    /// `class`, then its parent, and so on.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].parent)
    }

    pub fn inherits(&self, derived: ClassId, base: ClassId) -> bool {
        self.ancestry(derived).any(|class| class == base)
    }

    /// Whether code `inside` a class, or outside of all, may use a member of `owner`.
    pub fn may_access(&self, inside: Option<ClassId>, owner: ClassId, access: Access) -> bool {
        match access {
            Access::Public => true,
            Access::Protected => inside.is_some_and(|class| self.inherits(class, owner)),
            Access::Private => inside == Some(owner),
        }
    }

    /// Whether values of `ty` are Integers at run time.
    pub fn is_integer(&self, ty: Type) -> bool {
        ty == Type::INTEGER
            || self.types.class_of(ty).is_some_and(|class| self.inherits(class, ClassId::INTEGER))
    }

    /// Whether `class` is the builtin one of this name.
    pub fn is_builtin(&self, class: ClassId, name: &str) -> bool {
        self.classes[class].builtin.is_some() && self.class_name(class) == name
    }

    /// The properties of `class`, with the inherited ones.
    pub fn properties_of(&self, class: ClassId) -> impl Iterator<Item = &Property> {
        let members = self.ancestry(class).flat_map(|class| &self.classes[class].declared);
        members.filter_map(|member| match *member {
            Symbol::Property(id) => Some(&self.properties[id]),
            _ => None,
        })
    }

    /// Where `class` comes from, to tell it from another of its name.
    pub fn home_of(&self, class: ClassId) -> String {
        match &self.classes[class] {
            Class { site: Some(site), .. } => format!("from {}", self.sources[site.source].name()),
            Class { host: Some(_), .. } => "from outside the program".into(),
            _ => "built in".into(),
        }
    }

    /// The type of `self` in the methods of `class`.
    pub(super) fn own_type(&mut self, class: ClassId) -> Type {
        let generics: Vec<_> =
            (0..self.classes[class].generics).map(|at| self.types.generic(at)).collect();
        self.types.make(Head::Class(class), &generics)
    }

    pub fn site_of(&self, symbol: Symbol) -> Option<Site> {
        match symbol {
            Symbol::Variable(id) => self.variables[id].site,
            Symbol::Constant(id) => self.constants[id].site,
            Symbol::Function(id) => self.functions[id].site,
            Symbol::Class(id) => self.classes[id].site,
            Symbol::Variant(id) => self.variants[id].site,
            Symbol::Property(id) => self.properties[id].site,
            Symbol::Module(_) | Symbol::External(_) | Symbol::Broken => None,
        }
    }

    pub fn place_of(&self, symbol: Symbol) -> Option<Place> {
        self.site_of(symbol).map(|site| self.sources[site.source].at(site.span))
    }

    pub fn class_name(&self, class: ClassId) -> &str {
        &self.names[self.classes[class].name]
    }
}
