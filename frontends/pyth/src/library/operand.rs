//! Pyth's view of a value, what it does when no overload fits, and the helpers all natives share.

use polylect_core::stack::descend;
use polylect_core::{Dict, Error, Fault, List, Result, Str, Value, View, budget};
use polylect_stdlib::number::{Complex, IBig};
use polylect_stdlib::python::{self, Style};
use polylect_stdlib::sequence::wrap_index;

use super::lookup::FEW;
use crate::python::set_order;

/// The type of an operand, to match on.
#[derive(Clone, Copy)]
pub(super) enum Is<'a> {
    /// An integer or a boolean. A huge one is cut to the nearest that fits.
    Int(i64),
    Float(f64),
    Complex(Complex),
    Text(&'a Str),
    List(&'a List),
    Tuple(&'a List),
    Set(&'a Dict),
    Dict(&'a Dict),
    None,
    Other,
}

macro_rules! num {
    () => {
        Is::Int(_) | Is::Float(_) | Is::Complex(_)
    };
}

macro_rules! lst {
    ($items:pat) => {
        Is::List($items) | Is::Tuple($items)
    };
}

macro_rules! seq {
    () => {
        Is::Text(_) | Is::List(_) | Is::Tuple(_)
    };
}

macro_rules! col {
    () => {
        Is::Text(_) | Is::List(_) | Is::Tuple(_) | Is::Set(_) | Is::Dict(_)
    };
}

#[inline(always)]
pub(super) fn is(value: &Value) -> Is<'_> {
    #[inline(never)]
    fn rarely(value: &Value) -> Is<'_> {
        let complex = value.downcast().copied().map(Is::Complex);
        complex.or_else(|| python::as_index(value).map(Is::Int)).unwrap_or(Is::Other)
    }

    match value.view() {
        View::Int(int) => Is::Int(int),
        View::Float(float) => Is::Float(float),
        View::Str(text) => Is::Text(text),
        View::List(list) => Is::List(list),
        View::Tuple(tuple) => Is::Tuple(tuple),
        View::Set(set) => Is::Set(set),
        View::Dict(dict) => Is::Dict(dict),
        View::None => Is::None,
        _ => rarely(value),
    }
}

/// The original's name for operands that no overload takes.
pub(crate) const BAD_TYPES: &str = "BadTypeCombinationError";

/// The error carries `token`, so that its diagnostic can list the overloads.
#[cold]
pub(super) fn mismatch(token: &'static str, operands: &[&Value]) -> Error {
    let shown = crate::tokens::find(token).map(|token| token.shown()).unwrap_or_default();
    let types: Vec<&str> = operands.iter().map(|operand| type_name(operand)).collect();
    let message = format!("{shown} does not take ({})", types.join(", "));
    Error::named(BAD_TYPES, message).with_value(token)
}

pub(super) fn type_name(value: &Value) -> &str {
    match is(value) {
        Is::Text(_) => "str",
        Is::None => "None",
        _ => value.type_name(),
    }
}

/// A character is not mapped over, since it is its own only element.
pub(super) fn is_mappable(value: &Value) -> bool {
    value.as_list().is_some() || value.as_str().is_some_and(|text| text.char_count() != 1)
}

/// What a unary token does with an operand that no overload takes.
#[inline(never)]
pub(super) fn map_one(
    token: &'static str,
    a: &Value,
    apply: fn(&Value) -> Result<Value>,
) -> Result<Value> {
    if is_mappable(a) { descend(|| map(a, |a| apply(&a))) } else { Err(mismatch(token, &[a])) }
}

/// The same for a binary token: it maps over the first operand if it can, or else the second.
#[inline(never)]
pub(super) fn map_two(
    token: &'static str,
    a: &Value,
    b: &Value,
    apply: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    descend(|| match (is_mappable(a), is_mappable(b)) {
        (true, _) => map(a, |a| apply(&a, b)),
        (_, true) => map(b, |b| apply(a, &b)),
        _ => Err(mismatch(token, &[a, b])),
    })
}

/// An operand that may be left out, which None also stands for.
pub(super) fn or_none(operand: Option<&Value>) -> Value {
    operand.cloned().unwrap_or(Value::NONE)
}

/// The elements of a collection as they are now, in Python's order.
pub(super) fn elements(collection: &Value) -> Result<Vec<Value>> {
    collection.as_set().map_or_else(|| python::to_vec(collection), set_order::ordered)
}

pub(super) fn map(collection: &Value, apply: impl FnMut(Value) -> Result<Value>) -> Result<Value> {
    try_list(elements(collection)?.into_iter().map(apply))
}

/// A list that asks the budget as it grows.
pub(super) fn try_list(items: impl IntoIterator<Item = Result<Value>>) -> Result<Value> {
    let (items, list) = (items.into_iter(), List::new());
    list.reserve(items.size_hint().0)?;
    for item in items {
        budget::work(1)?;
        list.push(item?)?;
    }
    Ok(list.into())
}

#[inline]
pub(super) fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Result<Value> {
    let items = items.into_iter();
    let (_, Some(count @ ..=FEW)) = items.size_hint() else {
        return try_list(items.map(|item| Ok(item.into())));
    };
    budget::work(count as u64).map(|()| List::from_iter(items).into())
}

#[inline(always)]
pub(super) fn pair(first: impl Into<Value>, second: impl Into<Value>) -> Value {
    List::pair(first.into(), second.into()).into()
}

pub(super) fn keep(
    items: Vec<Value>,
    mut test: impl FnMut(&Value) -> Result<bool>,
) -> Result<Vec<Value>> {
    budget::work(items.len() as u64)?;
    items
        .into_iter()
        .filter_map(|item| test(&item).map(|kept| kept.then_some(item)).transpose())
        .collect()
}

/// `items` as a string if `as_text`, and otherwise as a list.
pub(super) fn text_or_list(as_text: bool, items: Vec<Value>) -> Result<Value> {
    if as_text { python::join("", &items).map(Value::from) } else { Ok(items.into()) }
}

/// `items` as a string or a set if `model` is one, and otherwise as a list.
pub(super) fn like(model: &Value, items: Vec<Value>) -> Result<Value> {
    match is(model) {
        Is::Set(_) => Dict::set_of(items).map(Value::from),
        _ => text_or_list(is_text(model), items),
    }
}

pub(super) fn is_text(value: &Value) -> bool {
    value.as_str().is_some()
}

/// The length of a collection, as Python's signed indices want it.
pub(super) fn size(collection: &Value) -> Result<i64> {
    python::int_length(collection)
}

pub(super) fn between(sequence: &Value, start: i64, stop: i64) -> Result<Value> {
    python::get_slice(sequence, Some(start), Some(stop), None)
}

pub(super) fn from(sequence: &Value, start: i64) -> Result<Value> {
    python::get_slice(sequence, Some(start), None, None)
}

pub(super) fn every(sequence: &Value, step: i64) -> Result<Value> {
    python::get_slice(sequence, None, None, Some(step))
}

/// The integer `index`, wrapped around to a position in `sequence`.
pub(super) fn wrapped(index: &Value, sequence: &Value) -> Result<i64> {
    let length = python::length(sequence)?;
    let small = match index.as_big_int() {
        Some(_) if length > 0 => python::as_index(&python::modulo(index, &length.into())?),
        _ => python::as_index(index),
    };
    let position = small.and_then(|index| wrap_index(index, length));
    let empty = || format!("an empty {} has no index to wrap around to", type_name(sequence));
    position.map(|at| at as i64).ok_or_else(|| Error::new(Fault::DivideByZero, empty()))
}

/// The whole of an operand that [`is`] an [`Is::Int`].
pub(super) fn integer(value: &Value) -> IBig {
    let whole = python::as_integer(value).unwrap_or_default();
    budget::spend(whole.as_sign_words().1.len() / 4);
    whole.into_owned()
}

/// A list becomes a tuple where a key is needed.
pub(super) fn key(value: &Value) -> Result<Value> {
    if matches!(is(value), Is::List(_)) { tuple(value) } else { Ok(value.clone()) }
}

pub(super) fn tuple(collection: &Value) -> Result<Value> {
    Ok(List::tuple(elements(collection)?).into())
}

/// The elements of what must have two.
pub(super) fn two_elements(value: &Value) -> Result<[Value; 2]> {
    elements(value)?.try_into().map_err(|found: Vec<Value>| {
        invalid(format!(
            "two elements are needed, but this {} has {}",
            type_name(value),
            found.len()
        ))
    })
}

#[cold]
pub(super) fn invalid(message: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(Fault::Value, message)
}

/// Python's way to show values, with its order for sets.
pub(super) struct Shown;

impl Style for Shown {
    fn set_order(&self, set: &Dict) -> Result<Option<Vec<Value>>> {
        set_order::ordered(set).map(Some)
    }
}

/// Python's `str`.
pub(super) fn text(value: &Value) -> Result<Str> {
    value.as_str().cloned().map_or_else(|| python::to_str(value, &Shown).map(Str::from), Ok)
}
