//! Attributes, items, slices and iteration, for the cases that the VM has no fast path for.

use polylect_core::interface::{Shape, TypeDef};
use polylect_core::internal::{AttributeReader, proxy, with_attribute_reader};
use polylect_core::{
    Bound, Context, Cursor, Dict, Error, Fault, List, Native, Result, SafeText, Str, Value, View,
    budget, native,
};
use polylect_stdlib::color::Color;
use polylect_stdlib::internal::cost::Metered;
use polylect_stdlib::python::{self, Range};

use super::arguments::Index;
use super::foreign::{self, Collection};
use super::undefined::{self, Undefined, undefined_key};
use super::{Slice, blame, methods, safe, wrong_type};

/// The method that the library gives `receiver` under this name.
pub(crate) fn method(receiver: &Value, name: &str) -> Option<&'static Native> {
    methods::of(receiver).find(|method| method.name() == name)
}

/// Whether `dict.name` is a method, which hides the key.
pub(crate) fn is_dict_method(name: &str) -> bool {
    methods::dict::METHODS.iter().any(|method| method.name() == name)
}

/// What a call of `receiver.name` calls, if that is no method. An undefined value fails when called.
pub(crate) fn callable_attribute(cx: &mut Context, receiver: &Value, name: &Str) -> Result<Value> {
    get_attr(cx, receiver, name)
}

pub(crate) fn attribute(cx: &mut Context, owner: &Value, name: &str) -> Result<Option<Value>> {
    match owner.as_object().filter(|object| object.as_proxy().is_some()) {
        Some(proxy) => proxy.attribute(cx, owner, name),
        None => own_attribute(cx, owner, name),
    }
}

pub(crate) fn own_attribute(cx: &mut Context, owner: &Value, name: &str) -> Result<Option<Value>> {
    if let Some(native) = method(owner, name).or_else(|| owner.as_object()?.method(name)) {
        return Ok(Some(Value::object(Bound::new(native, owner.clone()))));
    }
    match owner.view() {
        View::Dict(dict) => Ok(dict.get_str(name)),
        View::Object(object) => match object.attribute(cx, owner, name)? {
            None => borrowed_method(owner, name),
            found => Ok(found),
        },
        // An instance that a function of another dialect has returned.
        View::Record(record) => record.attribute(cx, name),
        _ => Ok(None),
    }
}

/// A method that an object has because it stands for a string or a list.
fn borrowed_method(owner: &Value, name: &str) -> Result<Option<Value>> {
    // The others would change only the copy.
    let is_search = matches!(name, "count" | "find" | "rfind");
    if is_search && foreign::collection(owner) == Some(Collection::Sequence) {
        let list = foreign::builtin_form(owner)?;
        return Ok(method(&list, name).map(|native| Value::object(Bound::new(native, list))));
    }
    Ok(safe::method(owner, name))
}

/// The names of a value's attributes and methods. The keys of a dict are not among them.
pub(crate) fn attribute_names(owner: &Value) -> Vec<String> {
    if let Some(text) = SafeText::of(owner) {
        return attribute_names(&text.clone().into());
    }
    let own = match owner.view() {
        View::Object(object) => object.attribute_names(),
        View::Record(record) => record.attribute_names(),
        _ => Vec::new(),
    };
    methods::of(owner).map(|method| method.name().to_owned()).chain(own).collect()
}

#[native]
pub(crate) fn get_attr(cx: &mut Context, owner: &Value, name: &Str) -> Result<Value> {
    Ok(attribute(cx, owner, name)?.unwrap_or_else(|| undefined_attribute(owner, name)))
}

fn undefined_attribute(owner: &Value, name: &Str) -> Value {
    undefined_key(owner, name.as_ref())
}

/// [`get_attr`], as the fallback of a dict's key.
pub(crate) static READ_ATTR: Native = with_attribute_reader(
    &GET_ATTR,
    &AttributeReader { read: own_attribute, absent: undefined_attribute },
);

/// Reads an attribute that is about to be changed, and so must exist.
#[native]
pub(crate) fn get_attr_required(cx: &mut Context, owner: &Value, name: &Str) -> Result<Value> {
    attribute(cx, owner, name)?
        .ok_or_else(|| missing(owner, name.as_ref()).with_kind("AttributeError"))
}

#[native]
pub(crate) fn set_attr(cx: &mut Context, owner: &Value, name: &Str, value: Value) -> Result<()> {
    match owner.view() {
        View::Dict(dict) => dict.insert(name.into(), value).map(drop),
        View::Object(object) if !undefined::is_undefined(owner) => {
            object.assign(cx, owner, name, value)
        }
        _ => {
            let shown = name.char_slice(0..100);
            Err(wrong_type(&format!("setting the attribute `{shown}` needs a dict"), owner))
        }
    }
}

#[native]
pub(crate) fn get_item(container: &Value, key: &Value) -> Result<Value> {
    Ok(item(container, key)?.unwrap_or_else(|| undefined_key(container, key)))
}

/// Reads an item that is about to be changed, and so must exist.
#[native]
pub(crate) fn get_item_required(container: &Value, key: &Value) -> Result<Value> {
    item(container, key)?.ok_or_else(|| missing(container, key))
}

fn item(container: &Value, key: &Value) -> Result<Option<Value>> {
    if let Some(dict) = container.as_dict() {
        return dict.get(key);
    }
    if let Some(object) = container.as_object().filter(|object| object.as_proxy().is_some()) {
        return object.item(key);
    }
    if let Some(Slice { start, stop }) = key.downcast() {
        return get_slice(container, start, stop).map(Some);
    }
    if let Some(found) = container.as_object().map(|object| object.item(key)).transpose()?.flatten()
    {
        return Ok(Some(found));
    }
    if let Some(text) = SafeText::of(container) {
        return python::get_item(&text.clone().into(), key).and_then(safe::marked).map(Some);
    }
    if let Some(description) = TypeDef::of(container).map(|def| def.description()) {
        let has_fields = !description.fields.is_empty();
        match &description.index {
            // The host's structs answer as the dicts do that serde makes of them.
            _ if has_fields && key.as_str().is_some() => return Ok(None),
            Some((Shape::Int, _)) if foreign::collection(container) != Some(Collection::Map) => {
                return Err(match python::as_index(key) {
                    Some(_) => Error::new(Fault::Index, "the index is out of range"),
                    None => wrong_type("an index must be an int", key),
                });
            }
            Some(_) => return Ok(None),
            None => {}
        }
    }
    let found = python::get_item(&as_sequence(container)?, key);
    found.map(Some).map_err(|error| blame::on(error, [container, key]))
}

/// The error for a key or an attribute that has to be there.
#[cold]
pub(super) fn missing(owner: &Value, key: &Value) -> Error {
    let absent = undefined_key(owner, key);
    let explained =
        absent.downcast().map(|it: &Undefined| it.suggest(Error::new(Fault::Key, it.cause())));
    explained.unwrap_or_else(|| Error::new(Fault::Key, "no such key"))
}

#[native]
pub(crate) fn set_item(container: &Value, key: &Value, value: Value) -> Result<()> {
    if proxy::ask("setitem", [container, key, &value])?.is_some() {
        return Ok(());
    }
    python::set_item(container, key, value).map_err(|error| blame::on(error, [container, key]))
}

#[native]
pub(crate) fn get_slice(sequence: &Value, start: &Value, stop: &Value) -> Result<Value> {
    if proxy::of(sequence).is_some() {
        return get_item(sequence, &Slice::between(start, stop));
    }
    let part = python::get_slice(&as_sequence(sequence)?, bound(start)?, bound(stop)?, None)
        .map_err(|error| blame::on(error, [sequence]))?;
    if safe::is_safe(sequence) { safe::marked(part) } else { Ok(part) }
}

#[native]
pub(crate) fn set_slice(
    cx: &mut Context,
    list: &Value,
    start: &Value,
    stop: &Value,
    items: &Value,
) -> Result<()> {
    if proxy::of(list).is_some() {
        return set_item(list, &Slice::between(start, stop), items.clone());
    }
    python::set_slice(list, bound(start)?, bound(stop)?, &List::from(collect(cx, items)?).into())
        .map_err(|error| blame::on(error, [list]))
}

fn bound(index: &Value) -> Result<Option<i64>> {
    match python::as_index(index) {
        None if !index.is_none() => {
            Err(wrong_type("the bound of a slice must be an int or None", index))
        }
        bound => Ok(bound),
    }
}

/// A color as its four channels, and any other value in its builtin form.
fn as_sequence(value: &Value) -> Result<Value> {
    match value.downcast::<Color>() {
        Some(color) => Ok(List::tuple(color.channels().map(Value::from).into()).into()),
        None => foreign::builtin_form(value),
    }
}

pub(crate) fn cursor(iterable: &Value) -> Result<Cursor> {
    if let Some(text) = SafeText::of(iterable) {
        return Cursor::new(&text.clone().into());
    }
    Cursor::new(iterable).map_err(|error| {
        undefined::misuse(iterable, "looped over").unwrap_or_else(|| blame::on(error, [iterable]))
    })
}

/// All items of an iterable.
pub(crate) fn collect(cx: &mut Context, iterable: &Value) -> Result<Vec<Value>> {
    if let Some(list) = iterable.as_list() {
        return list.to_vec();
    }
    if let Some(count) = iterable.downcast::<Range>().map(Range::len) {
        budget::reserve_values(count)?;
    }
    cursor(iterable)?.collect(cx)
}

/// What a loop walks in place of `iterable`. The VM walks the int `n` as `range(n)`.
#[native]
pub(crate) fn iter(cx: &mut Context, iterable: &Value) -> Result<Value> {
    if let Some((0, 1, count)) = iterable.downcast::<Range>().and_then(Range::as_ints) {
        return Ok(count.into());
    }
    match Cursor::new(iterable) {
        Ok(_) => Ok(iterable.clone()),
        Err(_) if safe::is_safe(iterable) => foreign::builtin_form(iterable),
        Err(error) => Err(undefined::misuse_in(cx, iterable, "looped over")
            .unwrap_or_else(|| blame::on(error, [iterable]))),
    }
}

/// The items of `iterable` as a list or a tuple, if there are exactly `count`.
#[native]
pub(crate) fn unpack(cx: &mut Context, iterable: &Value, count: Index) -> Result<Value> {
    let count = usize::try_from(count.0).unwrap_or(0);
    if iterable.as_list().is_some_and(|items| items.len() == count) {
        return Ok(iterable.clone());
    }
    let items = at_most(cx, iterable, count + 1)?;
    let found = match items.len() {
        all if all == count => return Ok(List::from(items).into()),
        fewer if fewer < count => format!("only {fewer}"),
        _ => "more".to_owned(),
    };
    Err(Error::new(Fault::Type, format!("unpacking needs {count} items, but there are {found}")))
}

fn at_most(cx: &mut Context, iterable: &Value, count: usize) -> Result<Vec<Value>> {
    let mut items = cursor(iterable)?;
    std::iter::from_fn(|| items.next(cx).transpose()).take(count).collect()
}

/// Copies into `dict` another dict, an object that stands for one, or an iterable of pairs.
#[native]
pub(crate) fn dict_update(cx: &mut Context, dict: &Dict, other: &Value) -> Result<()> {
    let data = foreign::data(other)?;
    if let Some(other) = data.as_ref().unwrap_or(other).as_dict() {
        return other.iter().metered_for_each(4, |(key, value)| dict.insert(key, value));
    }
    let mut pairs = cursor(other)?;
    while let Some(pair) = pairs.next(cx)? {
        let [key, value] = at_most(cx, &pair, 3)?.try_into().map_err(|_| {
            Error::new(Fault::Value, "each entry for a dict must be a pair of a key and a value")
        })?;
        dict.insert(key, value)?;
    }
    Ok(())
}
