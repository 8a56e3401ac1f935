//! What entries say about classes, enums and variants.

use polylect_core::{List, Result, Value, native};

use super::entry::{Entry, class_number, wrong_entry};
use crate::check::symbols::{Class, ClassKind, Symbol, Variant};
use crate::library::classes::option;

fn variant(entry: &Entry) -> Result<&Variant> {
    let Symbol::Variant(id) = entry.symbol() else { return wrong_entry() };
    Ok(&entry.symbols()?.variants[id])
}

/// The class or the enum. For a variant, its enum.
fn class(entry: &Entry) -> Result<&Class> {
    let id = if let Symbol::Class(id) = entry.symbol() { id } else { variant(entry)?.class };
    Ok(&entry.symbols()?.classes[id])
}

/// Its own methods, and last its constructor.
///
/// ```lily
/// import introspect
/// class Dog { public define bark {} }
/// print(introspect.main_module().classes()[0].methods().size())
/// => 2
/// ```
#[native(name = "introspect.Entry.methods", signature = "define methods: List[MethodEntry]")]
pub(super) fn methods(entry: &Entry) -> Result<List> {
    let class = class(entry)?;
    let methods =
        class.declared.iter().rev().copied().filter(|member| matches!(member, Symbol::Function(_)));
    entry.list(methods.chain(class.constructor.map(Symbol::Function)))
}

/// The class that it inherits from.
///
/// ```lily
/// import introspect
/// class Oops < Exception("") {}
/// print(introspect.main_module().classes()[0].parent().unwrap().name())
/// => Exception
/// ```
#[native(name = "introspect.Entry.parent", signature = "define parent: Option[ClassEntry]")]
pub(super) fn parent(entry: &Entry) -> Result<Value> {
    Ok(option(class(entry)?.parent.map(|parent| entry.to(Symbol::Class(parent)))))
}

/// The class's own properties.
///
/// ```lily
/// import introspect
/// class Dog(public var @age: Integer) {}
/// print(introspect.main_module().classes()[0].properties()[0].name())
/// => age
/// ```
#[native(
    name = "introspect.ClassEntry.properties",
    signature = "define properties: List[PropertyEntry]"
)]
pub(super) fn properties(entry: &Entry) -> Result<List> {
    entry.list(
        class(entry)?
            .declared
            .iter()
            .rev()
            .copied()
            .filter(|member| matches!(member, Symbol::Property(_))),
    )
}

/// How many properties an instance has, with the inherited ones.
///
/// ```lily
/// import introspect
/// class Oops < Exception("") {}
/// print(introspect.main_module().classes()[0].property_count())
/// => 2
/// ```
#[native(
    name = "introspect.ClassEntry.property_count",
    signature = "define property_count: Integer"
)]
pub(super) fn property_count(entry: &Entry) -> Result<usize> {
    Ok(class(entry)?.field_count)
}

/// Whether only builtins can see inside its values.
///
/// ```lily
/// import introspect
/// class Dog {}
/// print(introspect.main_module().classes()[0].is_foreign())
/// => false
/// ```
#[native(name = "introspect.ClassEntry.is_foreign", signature = "define is_foreign: Boolean")]
pub(super) fn is_foreign(entry: &Entry) -> Result<bool> {
    Ok(class(entry)?.kind == ClassKind::Opaque)
}

/// Whether it has properties and can be inherited from.
///
/// ```lily
/// import introspect
/// class Dog {}
/// print(introspect.main_module().classes()[0].is_native())
/// => true
/// ```
#[native(name = "introspect.ClassEntry.is_native", signature = "define is_native: Boolean")]
pub(super) fn is_native(entry: &Entry) -> Result<bool> {
    Ok(class(entry)?.kind == ClassKind::Record)
}

/// The enum's variants.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].variants().map(|v| v.name()))
/// => ["Right", "Left"]
/// ```
#[native(name = "introspect.EnumEntry.variants", signature = "define variants: List[VariantEntry]")]
pub(super) fn variants(entry: &Entry) -> Result<List> {
    entry.list(class(entry)?.variants.iter().rev().copied().map(Symbol::Variant))
}

/// Whether its variants can be named without it.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].is_flat())
/// => true
/// ```
#[native(name = "introspect.EnumEntry.is_flat", signature = "define is_flat: Boolean")]
pub(super) fn is_flat(entry: &Entry) -> Result<bool> {
    Ok(!is_scoped(entry)?)
}

/// Whether the enum is declared `scoped`.
///
/// ```lily
/// import introspect
/// scoped enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].is_scoped())
/// => true
/// ```
#[native(name = "introspect.Entry.is_scoped", signature = "define is_scoped: Boolean")]
pub(super) fn is_scoped(entry: &Entry) -> Result<bool> {
    Ok(class(entry)?.kind == ClassKind::Enum { scoped: true })
}

/// The `id` of the variant's enum.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums().all(|e| e.variants()[0].enum_id() == e.id()))
/// => true
/// ```
#[native(name = "introspect.VariantEntry.enum_id", signature = "define enum_id: Integer")]
pub(super) fn enum_id(entry: &Entry) -> Result<usize> {
    Ok(class_number(variant(entry)?.class))
}

/// The name of the variant's enum.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].variants()[0].enum_name())
/// => Side
/// ```
#[native(name = "introspect.VariantEntry.enum_name", signature = "define enum_name: String")]
pub(super) fn enum_name(entry: &Entry) -> Result<String> {
    Ok(entry.symbols()?.class_name(variant(entry)?.class).into())
}

/// Whether the variant holds no values.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].variants()[0].is_empty())
/// => true
/// ```
#[native(name = "introspect.VariantEntry.is_empty", signature = "define is_empty: Boolean")]
pub(super) fn is_empty(entry: &Entry) -> Result<bool> {
    Ok(variant(entry)?.params.is_empty())
}

/// The variant's number as text, or nothing if its enum has no numbers.
///
/// ```lily
/// import introspect
/// enum Level < Integer { Low, High = 9 }
/// print(introspect.main_module().enums()[0].variants()[0].value())
/// => 9
/// ```
#[native(name = "introspect.VariantEntry.value", signature = "define value: String")]
pub(super) fn value(entry: &Entry) -> Result<String> {
    Ok(variant(entry)?.number.map(|number| number.to_string()).unwrap_or_default())
}
