//! The tokens that give ranges of integers. Each has a lazy twin, whose range a loop never stores.

use polylect_core::{Error, Fault, List, Result, Value, native};
use polylect_stdlib::python::{self, Range};

use super::bases::{bytes_to_text, character};
use super::elements::in_order;
use super::lookup::contains;
use super::operand::*;
use super::stream::settled;
use super::strings::{run_lengths, runs_expanded, runs_of_text, string_operation};

/// From `start` by `step`, up to `stop` or, if `inclusive`, one step further.
fn integers(start: &Value, stop: &Value, step: i64, inclusive: bool) -> Result<Value> {
    let stop = if inclusive { &python::add(stop, &step.into())? } else { stop };
    let range = Range::new(start, stop, &step.into())?.into();
    if python::int_length(&range).is_ok() { Ok(range) } else { Err(too_long()) }
}

fn towards(start: &Value, stop: &Value, inclusive: bool) -> Result<Value> {
    integers(start, stop, if python::less(start, stop)? { 1 } else { -1 }, inclusive)
}

/// Such a length is an error that a program can catch, unlike one that merely spends the budget.
pub(super) fn too_long() -> Error {
    Error::new(Fault::Overflow, "no list can have that many elements")
}

/// `U`
#[native]
pub(crate) fn unary_range(a: &Value) -> Result<Value> {
    match a.as_int() {
        Some(short @ 0..256) => Ok(List::from_iter(0..short).into()),
        _ => settled(lazy_unary_range(a)?),
    }
}

/// `U`, for a loop.
#[native]
pub(crate) fn lazy_unary_range(a: &Value) -> Result<Value> {
    let zero = Value::int(0);
    match is(a) {
        Is::Int(..0) => integers(a, &zero, 1, false),
        Is::Int(_) => integers(&zero, a, 1, false),
        Is::Float(_) => lazy_unary_range(&python::to_int(a)?),
        col!() => lazy_unary_range(&size(a)?.into()),
        _ => Err(mismatch("U", &[a])),
    }
}

/// A number in the place of a collection stands for its range.
pub(super) fn as_collection(value: &Value) -> Result<Value> {
    if matches!(is(value), num!()) { unary_range(value) } else { Ok(value.clone()) }
}

/// `S`
#[native]
pub(crate) fn sorted(a: &Value) -> Result<Value> {
    settled(lazy_sorted(a)?)
}

/// `S`, for a loop.
#[native]
pub(crate) fn lazy_sorted(a: &Value) -> Result<Value> {
    match is(a) {
        col!() => in_order(a),
        Is::Int(_) | Is::Float(_) => integers(&Value::int(1), &python::to_int(a)?, 1, true),
        _ => Err(mismatch("S", &[a])),
    }
}

/// `}`
#[native]
pub(crate) fn within(a: &Value, b: &Value) -> Result<Value> {
    settled(lazy_within(a, b)?)
}

/// `}`, for a loop.
#[native]
pub(crate) fn lazy_within(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Int(_), Is::Int(_)) => towards(a, b, true),
        (_, col!()) => contains(b, a).map(Value::from),
        _ => map_two("}", a, b, within),
    }
}

/// `r`
#[native]
pub(crate) fn range(a: &Value, b: &Value) -> Result<Value> {
    settled(lazy_range(a, b)?)
}

/// `r`, for a loop.
#[native]
pub(crate) fn lazy_range(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Int(_), Is::Int(_)) => towards(a, b, false),
        (Is::Text(text), Is::Int(8)) => Ok(runs_of_text(text.clone())),
        (seq!(), Is::Int(8)) => run_lengths(a),
        (Is::Text(text), Is::Int(option @ 0..=9)) => string_operation(text, option),
        (lst!(_), Is::Int(9)) => runs_expanded(a),
        (Is::Text(_), Is::Text(_)) => {
            map(&towards(&character(a)?, &character(b)?, false)?, |code| bytes_to_text(&code))
        }
        (Is::Int(_), seq!()) => range(b, a),
        _ => map_two("r", a, b, range),
    }
}

/// `:` on numbers. The steps are added one by one, and floats show that.
pub(super) fn stepped_range(start: &Value, stop: &Value, step: &Value) -> Result<Value> {
    if python::less(step, &Value::int(0))? {
        return every(&stepped_range(stop, start, &python::neg(step)?)?, -1);
    }
    let rises = python::less_equal(start, stop)?;
    let step = if rises { step.clone() } else { python::neg(step)? };
    let is_before = if rises { python::less } else { python::greater };
    let all = std::iter::successors(Some(Ok(start.clone())), |last: &Result<Value>| {
        last.as_ref().ok().map(|last| python::add(last, &step))
    });
    try_list(all.map_while(|next| {
        next.and_then(|next| Ok(is_before(&next, stop)?.then_some(next))).transpose()
    }))
}
