//! The `introspect` module: a view of the program's own symbol tables.
//!
//! All its classes are one Rust type, [`Entry`], so a method that several of them have is one
//! native. Lists of declarations give the newest first, as the original's do.

mod classes;
mod entry;
mod functions;
mod modules;

use polylect_core::{Context, Error, Fault, List, Result, Value, View, native};

use crate::check::symbols::{ModuleId, Symbol};
use crate::declare::{Class, Module};
use entry::{Entry, Subject};

macro_rules! entry_class {
    ($header:literal, $doc:literal, $example:literal => $output:literal, [$($native:path),*]) => {
        &Class {
            header: $header,
            doc: concat!($doc, "\n\n```lily\nimport introspect\n", $example, "\n=> ", $output, "\n```"),
            natives: &[$(&$native),*],
        }
    };
}

pub(crate) static MODULE: Module = Module {
    name: "introspect",
    doc: "Looks at the declarations of the running program.\n\n\
          ```lily\nimport introspect\nprint(introspect.class_name(1))\n=> Integer\n```",
    classes: CLASSES,
    natives: &[&CLASS_NAME, &MAIN_MODULE, &MODULE_LIST],
};

#[rustfmt::skip]
static CLASSES: &[&Class] = {
    use {classes::*, entry::*, functions::*, modules::*};
    &[
        entry_class!("class ClassEntry", "A class.",
            "class Point {}\nprint(introspect.main_module().classes()[0].name())" => "Point",
            [DOC, GENERICS, ID, IS_FOREIGN, IS_NATIVE, METHODS, NAME, PARENT, PROPERTIES, PROPERTY_COUNT]),
        entry_class!("class ConstantEntry", "A constant.",
            "constant limit = 3\nprint(introspect.main_module().constants()[0].name())" => "limit",
            [DOC, LINE_NUMBER, NAME, TYPE_OF]),
        entry_class!("class EnumEntry", "An enum.",
            "enum Side { Left, Right }\nprint(introspect.main_module().enums()[0].name())" => "Side",
            [DOC, GENERICS, ID, IS_FLAT, IS_SCOPED, METHODS, NAME, PARENT, VARIANTS]),
        entry_class!("class FunctionEntry", "A function.",
            "define go {}\nprint(introspect.main_module().functions()[0].name())" => "go",
            [DOC, GENERICS, IS_VARARGS, LINE_NUMBER, NAME, PARAMETERS, RESULT_TYPE, TYPE_OF]),
        entry_class!("class MethodEntry", "A method or a constructor.",
            "class Point {}\nprint(introspect.main_module().classes()[0].methods()[0].function_name())" => "<new>",
            [DOC, FUNCTION_NAME, GENERICS, IS_FORWARD_VIRTUAL, IS_PRIVATE, IS_PROTECTED, IS_PUBLIC, IS_STATIC,
             IS_VARARGS, IS_VIRTUAL, LINE_NUMBER, PARAMETERS, RESULT_TYPE, SCOPE, TYPE_OF]),
        entry_class!("class ModuleEntry", "A module. The `boxed` lists hold what it imports by name.",
            "print(introspect.main_module().name())" => "[main]",
            [BOXED_CLASSES, BOXED_CONSTANTS, BOXED_ENUMS, BOXED_FUNCTIONS, BOXED_VARIANTS, BOXED_VARS, modules::CLASSES,
             CONSTANTS, DIRNAME, DOC, ENUMS, FUNCTIONS, ID, MODULES_USED, NAME, PATH, VARS]),
        entry_class!("class ParameterEntry(name: String, key: String, t: TypeEntry) \
                      { var @name: String var @keyword: String var @type: TypeEntry }",
            "A parameter of a function or a variant.",
            "define go(:to place: String) {}\nprint(introspect.main_module().functions()[0].parameters()[0].keyword)" => "to",
            []),
        entry_class!("class PropertyEntry", "A property of a class.",
            "class Point(public var @x: Integer) {}\nprint(introspect.main_module().classes()[0].properties()[0].name())" => "x",
            [DOC, IS_PRIVATE, IS_PROTECTED, IS_PUBLIC, NAME, SCOPE, TYPE_OF]),
        entry_class!("scoped enum SymScope < Integer { Public, Protected, Private }", "Who may use a member.",
            "print(introspect.SymScope.Private)" => "2",
            [SCOPE_AS_STRING]),
        entry_class!("class TypeEntry", "A type.",
            "var v = [1]\nprint(introspect.main_module().vars()[0].type().as_string())" => "List[Integer]",
            [AS_STRING, CLASS_ID, TYPE_CLASS_NAME, INNER_TYPES, IS_VARARG_FUNCTION]),
        entry_class!("class VarEntry", "A variable at the top level of a module.",
            "var v = 1\nprint(introspect.main_module().vars()[0].name())" => "v",
            [DOC, LINE_NUMBER, NAME, TYPE_OF]),
        entry_class!("class VariantEntry", "A variant of an enum.",
            "enum Side { Left, Right }\nprint(introspect.main_module().enums()[0].variants()[0].name())" => "Right",
            [DOC, ENUM_ID, ENUM_NAME, IS_EMPTY, IS_SCOPED, NAME, PARAMETERS, TYPE_OF, VALUE]),
    ]
};

/// The class that a value has while the program runs. A variant counts as a class.
pub(crate) fn class_name_of(value: &Value) -> &str {
    match value.view() {
        View::None => "Unit",
        View::Bool(_) => "Boolean",
        View::Int(_) => "Integer",
        View::Float(_) => "Double",
        View::Byte(_) => "Byte",
        View::Str(_) => "String",
        View::List(_) => "List",
        View::Tuple(_) => "Tuple",
        View::Dict(_) => "Hash",
        View::Function(_) => "Function",
        View::Record(record) => record.class().name.rsplit('.').next().unwrap_or_default(),
        _ => value.type_name(),
    }
}

/// The name of the class of `value`, or of its variant.
///
/// ```lily
/// import introspect
/// print(introspect.class_name(Some(1)))
/// => Some
/// ```
#[native(name = "introspect.class_name", signature = "define class_name[A](value: A): String")]
fn class_name(value: &Value) -> String {
    class_name_of(value).into()
}

fn main_entry(cx: &mut Context) -> Result<Entry> {
    let instance =
        cx.instance().ok_or_else(|| Error::new(Fault::State, "No program is running."))?;
    Ok(Entry {
        program: instance.program().clone(),
        subject: Subject::Symbol(Symbol::Module(ModuleId::MAIN)),
    })
}

/// The module that the program started in.
///
/// ```lily
/// import introspect
/// print(introspect.main_module().modules_used()[0].name())
/// => introspect
/// ```
#[native(name = "introspect.main_module", signature = "define main_module: ModuleEntry")]
fn main_module(cx: &mut Context) -> Result<Value> {
    main_entry(cx).map(Value::object)
}

/// Every module of the program, starting with the prelude.
///
/// ```lily
/// import introspect
/// print(introspect.module_list()[0].name())
/// => prelude
/// ```
#[native(name = "introspect.module_list", signature = "define module_list: List[ModuleEntry]")]
fn module_list(cx: &mut Context) -> Result<List> {
    let main = main_entry(cx)?;
    main.list(main.symbols()?.modules.ids().map(Symbol::Module))
}
