//! What an `object` holds at run time, and equality.
//!
//! A cast checks the whole type. An integer, a number or a string shows it by itself, and is its
//! own object. Anything else is boxed: a tuple of its type's name and the value.

use polylect_core::{Error, Fault, Result, Str, Value, View, budget, native};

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
