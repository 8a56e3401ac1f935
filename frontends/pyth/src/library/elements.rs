//! The tokens that take, count, find or gather the elements of a collection.

use polylect_core::stack::descend;
use polylect_core::{Dict, Error, Fault, List, Result, Value, budget, native};
use polylect_stdlib::python;

use super::arithmetic::add;
use super::functions::{complex_logarithm, logarithm};
use super::lookup::{FEW, Haystack, Lookup};
use super::operand::*;

#[cold]
fn no_element(sequence: &Value, which: &str) -> Error {
    Error::new(Fault::Index, format!("an empty {} has no {which} element", type_name(sequence)))
}

/// `h`
#[native]
pub(crate) fn head(a: &Value) -> Result<Value> {
    match is(a) {
        lst!(list) => list.get(0).ok_or_else(|| no_element(a, "first")),
        Is::Text(text) => {
            text.chars().next().map(Value::from).ok_or_else(|| no_element(a, "first"))
        }
        num!() => python::add(a, &Value::int(1)),
        _ => Err(mismatch("h", &[a])),
    }
}

/// `t`
#[native]
pub(crate) fn tail(a: &Value) -> Result<Value> {
    match is(a) {
        seq!() => from(a, 1),
        num!() => python::sub(a, &Value::int(1)),
        _ => Err(mismatch("t", &[a])),
    }
}

/// `e`
#[native]
pub(crate) fn last(a: &Value) -> Result<Value> {
    match is(a) {
        lst!(list) => list.items().last().cloned().ok_or_else(|| no_element(a, "last")),
        Is::Text(text) => {
            text.chars().next_back().map(Value::from).ok_or_else(|| no_element(a, "last"))
        }
        Is::Complex(complex) => Ok(complex.im.into()),
        Is::Int(_) | Is::Float(_) => python::modulo(a, &Value::int(10)),
        _ => Err(mismatch("e", &[a])),
    }
}

/// `l`
#[native]
pub(crate) fn length(a: &Value) -> Result<Value> {
    match is(a) {
        col!() => size(a).map(Value::from),
        Is::Complex(_) => complex_logarithm(a, &Value::int(2)),
        Is::Int(_) | Is::Float(_) => logarithm(a, Some(&Value::int(2))),
        _ => Err(mismatch("l", &[a])),
    }
}

/// `s`
#[native]
pub(crate) fn sum(a: &Value) -> Result<Value> {
    match is(a) {
        col!() if !a.is_true() => Ok(Value::int(0)),
        lst!(list) => sum_of(&list.items()),
        Is::Set(keys) | Is::Dict(keys) if keys.keys().all(|key| is_text(&key)) => {
            sum_of(&elements(a)?)
        }
        Is::Complex(complex) => Ok(complex.re.into()),
        Is::Int(_) | Is::Float(_) | Is::Text(_) => python::to_int(a),
        _ => Err(mismatch("s", &[a])),
    }
}

/// A long list is added up in halves, which shows in the rounding of floats and in mixed types.
fn sum_of(terms: &[Value]) -> Result<Value> {
    const LONGEST_IN_ORDER: usize = 100;
    budget::work(terms.len() as u64)?;
    if let Some(total) =
        terms.iter().try_fold(0_i64, |total, term| total.checked_add(term.as_int()?))
    {
        return Ok(total.into());
    }
    if terms.iter().all(is_text) {
        return python::join("", terms).map(Value::from);
    }
    if terms.len() > LONGEST_IN_ORDER {
        let (first, second) = terms.split_at(terms.len() / 2);
        return descend(|| add(&mut sum_of(first)?, &sum_of(second)?));
    }
    terms[1..].iter().try_fold(terms[0].clone(), |mut total, term| add(&mut total, term))
}

/// `x`
#[native]
pub(crate) fn find(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Int(_), Is::Int(_)) => python::bit_xor(a, b),
        (lst!(_), _) | (Is::Text(_), Is::Text(_)) => {
            Ok(Haystack::new(a)?.position(b)?.map_or(Value::int(-1), Value::from))
        }
        (_, lst!(list)) => {
            let is_at = |at: &Value| python::equal(&python::get_item(b, at)?, a);
            budget::reserve_values(list.len())?;
            Ok(keep((0..list.len()).map(Value::from).collect(), is_at)?.into())
        }
        (Is::Text(_), _) => find(a, &text(b)?.into()),
        _ => map_two("x", a, b, find),
    }
}

/// `]`
#[native]
pub(crate) fn singleton(a: Value) -> Vec<Value> {
    vec![a]
}

/// `{`
#[native]
pub(crate) fn deduplicate(a: &Value) -> Result<Value> {
    match is(a) {
        lst!(list) if list.len() <= FEW => {
            let (items, mut repeats) = (list.items(), 0_u32);
            for at in 1..items.len() {
                repeats |= u32::from(python::position(&items[..at], &items[at])?.is_some()) << at;
            }
            let firsts = items.iter().enumerate().filter(|(at, _)| repeats >> at & 1 == 0);
            Ok(List::from_iter(firsts.map(|(_, item)| item.clone())).into())
        }
        seq!() => {
            let mut seen = Lookup::new(List::new())?;
            seen.values().reserve(python::length(a)?.min(64))?;
            for item in python::Items::of(a)? {
                seen.add(&item, |item| Ok(item.clone()))?;
            }
            let distinct = seen.values().clone();
            Ok(if is_text(a) {
                python::join("", &distinct.items())?.into()
            } else {
                distinct.into()
            })
        }
        Is::Set(_) | Is::Dict(_) => in_order(a),
        _ => Err(mismatch("{", &[a])),
    }
}

/// A collection sorted: as a string if it is one, and otherwise as a list.
pub(super) fn in_order(collection: &Value) -> Result<Value> {
    if let Some(text) = collection.as_str() {
        budget::reserve(text.len() * size_of::<char>())?;
        budget::work(text.len() as u64)?;
        let mut chars: Vec<char> = text.chars().collect();
        chars.sort_unstable();
        return Ok(String::from_iter(chars).into());
    }
    let mut items = python::to_vec(collection)?;
    python::sort(&mut items, false)?;
    Ok(items.into())
}

/// `.{`
#[native]
pub(crate) fn set(a: Option<&Value>) -> Result<Dict> {
    let Some(a) = a else { return Ok(Dict::new_set()) };
    match is(a) {
        num!() => Dict::set_of([a.clone()]),
        Is::Set(set) => set.copy(),
        col!() => match Dict::set_of(elements(a)?) {
            Err(error) if error.fault() == Fault::Type => {
                Dict::set_of(elements(&map(a, |item| tuple(&item))?)?)
            }
            outcome => outcome,
        },
        _ => Err(mismatch(".{", &[a])),
    }
}
