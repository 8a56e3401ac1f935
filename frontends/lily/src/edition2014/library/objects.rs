//! What an `object` holds at run time, and equality.
//!
//! A cast checks the whole type. An integer, a number or a string shows it by itself, and is its
//! own object. Anything else is boxed: a tuple of its type's name and the value.

use polylect_core::{Dict, Error, Fault, List, Result, Str, Value, View, budget, native, stack};

/// How deep `==` follows lists, hashes and objects.
const MAX_COMPARISON_DEPTH: usize = 100;

/// The name of the type that `object` holds, and the value.
pub(super) fn open(object: &Value) -> (Str, Value) {
    let name = match object.view() {
        View::Tuple(parts) if let [name, value] = &*parts.items() => {
            return (name.as_str().cloned().unwrap_or_default(), value.clone());
        }
        View::Int(_) => "integer",
        View::Float(_) => "number",
        View::Str(_) => "str",
        _ => "nil",
    };
    (name.into(), object.clone())
}

#[native]
pub(in crate::edition2014) fn cast(object: &Value, wanted: &str) -> Result<Value> {
    let (held, value) = open(object);
    match (value.view(), wanted) {
        _ if held.as_str() == wanted => Ok(value),
        (View::Int(integer), "number") => Ok((integer as f64).into()),
        (View::Float(number), "integer") => Ok((number as i64).into()),
        _ => Err(Error::named(
            "ErrBadCast",
            format!("this object holds `{held}`, which cannot be cast to `{wanted}`"),
        )),
    }
}

/// Only nil and zero are false, so the empty string is not.
#[native]
pub(in crate::edition2014) fn is_true(object: &Value) -> bool {
    object.is_true() || object.as_str().is_some()
}

#[native]
pub(in crate::edition2014) fn equal(left: &Value, right: &Value) -> Result<bool> {
    equal_at(0, left, right)
}

fn equal_at(depth: usize, left: &Value, right: &Value) -> Result<bool> {
    budget::work(1)?;
    let inside = |left: &Value, right: &Value| match depth {
        MAX_COMPARISON_DEPTH => Err(Error::new(
            Fault::Recursion,
            "these values are nested too deeply to compare, or hold themselves",
        )),
        _ => equal_at(depth + 1, left, right),
    };
    match (left.view(), right.view()) {
        (View::List(a), View::List(b)) | (View::Tuple(a), View::Tuple(b)) if a.len() == b.len() => {
            all(a.iter().zip(b.iter()).map(|(a, b)| inside(&a, &b)))
        }
        (View::Dict(a), View::Dict(b)) if a.len() == b.len() => {
            all(a.iter().map(|(key, a)| b.get(&key)?.map_or(Ok(false), |b| inside(&a, &b))))
        }
        (View::Float(a), View::Float(b)) => Ok(a == b),
        (View::Str(a), View::Str(b)) => budget::scan(a.len()).map(|()| a == b),
        _ => Ok(left.is(right)),
    }
}

fn all(mut tests: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    tests.find(|test| !matches!(test, Ok(true))).unwrap_or(Ok(true))
}

/// A value for the host: a copy without boxes.
#[native]
pub(in crate::edition2014) fn to_host(value: &Value) -> Result<Value> {
    let (_, value) = open(value);
    Ok(copy_with(&value, to_host)?.unwrap_or(value))
}

/// A value of the host's as an object. A boolean is an integer, and a container one of objects.
#[native]
pub(in crate::edition2014) fn from_host(value: &Value) -> Result<Value> {
    let name = match value.view() {
        View::Bool(truth) => return Ok(i64::from(truth).into()),
        View::None | View::Int(_) | View::Float(_) | View::Str(_) => return Ok(value.clone()),
        View::List(_) | View::Tuple(_) => "list[object]",
        View::Dict(hash) if hash.keys().all(|key| key.as_str().is_some()) => "hash[str, object]",
        View::Dict(hash) if hash.keys().all(|key| key.as_int().is_some()) => {
            "hash[integer, object]"
        }
        _ => {
            return Err(Error::new(
                Fault::Type,
                format!("this edition has no type for a {}", value.type_name()),
            ));
        }
    };
    Ok(List::tuple(vec![name.into(), copy_with(value, from_host)?.into()]).into())
}

/// A copy of a container, with `convert` applied to its values.
fn copy_with(container: &Value, convert: fn(&Value) -> Result<Value>) -> Result<Option<Value>> {
    let convert = |item: Value| stack::descend(|| convert(&item));
    Ok(match container.view() {
        View::List(list) | View::Tuple(list) => {
            Some(list.iter().map(convert).collect::<Result<List>>()?.into())
        }
        View::Dict(hash) => {
            let entries = hash.iter().map(|(key, value)| Ok((key, convert(value)?)));
            Some(Dict::from_entries(entries.collect::<Result<Vec<_>>>()?)?.into())
        }
        _ => None,
    })
}
