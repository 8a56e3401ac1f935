//! Values that stand for a string, a list or a dict without being one: safe text, the host's
//! collections, and the instances of other dialects.
//!
//! What such an object can do by itself, it does in place. For the rest, it is copied to its data.

use polylect_core::interface::TypeDef;
use polylect_core::internal::proxy;
pub(super) use polylect_core::internal::proxy::Collection;
use polylect_core::{Context, Result, SafeText, Value, View};

use super::member::TypeValue;
use super::types;

/// What kind of collection an object is, if it is one that the host lends.
pub(super) fn collection(value: &Value) -> Option<Collection> {
    if let Some(proxy) = proxy::of(value) {
        return proxy.collection();
    }
    let def = TypeDef::of(value)?;
    let kind = match def.name() {
        "Sequence" => Collection::Sequence,
        "Map" => Collection::Map,
        _ => return None,
    };
    // A struct of the host's may have one of these names too.
    let description = def.description();
    (description.fields.is_empty() && description.index.is_some()).then_some(kind)
}

/// Whether the host or the shared library describes the value's type, and UL4 has none of its own
/// for it, as it has for dates.
pub(super) fn is_foreign(value: &Value) -> bool {
    TypeDef::of(value).is_some() && matches!(types::type_of(value), TypeValue::Named(_))
}

/// The plain data that an object or a record stands for, if it has any.
pub(crate) fn data(value: &Value) -> Result<Option<Value>> {
    match value.view() {
        View::Object(object) => object.to_data(),
        View::Record(record) => record.to_data().map(Some),
        _ => Ok(None),
    }
}

/// The string, list or dict that `value` stands for, or else `value` itself.
pub(super) fn builtin_form(value: &Value) -> Result<Value> {
    let stands_in = SafeText::of(value).is_some() || collection(value).is_some();
    let data = if stands_in { data(value)? } else { None };
    Ok(data.unwrap_or_else(|| value.clone()))
}

/// Calls a method of an object's described type, if there is one of this name. It gets as many of
/// the `arguments` as it takes.
pub(super) fn call_method(
    cx: &mut Context,
    object: &Value,
    name: &str,
    arguments: impl IntoIterator<Item = Value>,
) -> Result<Option<Value>> {
    let Some(method) = TypeDef::of(object).and_then(|def| def.description().method(name)) else {
        return Ok(None);
    };
    let all = std::iter::once(object.clone()).chain(arguments);
    let taken: Vec<Value> = all.take(method.signature().params.len()).collect();
    method.invoke(cx, &taken).map(Some)
}
