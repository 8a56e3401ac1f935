//! Equality, order and membership.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use polylect_core::stack::descend;
use polylect_core::{Dict, Error, Fault, Result, Value, View};

use super::number::{Number, bytes};
use super::{Range, wrong_type};
use crate::cost::Metered;
use crate::number::{compare_big_float, compare_int_float};
use crate::{cost, text};

/// A search is charged each time that it has looked at one item more than this.
const UNCHARGED: usize = 15;

/// `a == b`. It fails only on data that is too deep, or on a spent budget.
#[inline(always)]
pub fn equal(a: &Value, b: &Value) -> Result<bool> {
    match (a.as_int(), b.as_int()) {
        (Some(a), Some(b)) => Ok(a == b),
        _ => equal_others(a, b),
    }
}

fn equal_others(a: &Value, b: &Value) -> Result<bool> {
    match (a.view(), b.view()) {
        // Comparing notes its own cost. Asking for nothing more ends a loop of long comparisons.
        (View::Str(a), View::Str(b)) => cost::work(0).map(|()| a == b),
        (View::List(a), View::List(b)) | (View::Tuple(a), View::Tuple(b)) => {
            if a.len() != b.len() {
                return Ok(false);
            }
            descend(|| {
                let (a, b) = (a.items(), b.items());
                all(a.iter().zip(b.iter()), |(a, b)| same(a, b))
            })
        }
        (View::Dict(a), View::Dict(b)) | (View::Set(a), View::Set(b)) => {
            Ok(a.len() == b.len() && is_within(a, b)?)
        }
        (View::BigInt(a), View::BigInt(b)) => {
            cost::try_scan(bytes(a))?;
            Ok(a == b)
        }
        _ => Ok(a.key_eq(b)),
    }
}

/// Items of containers are equal to themselves without a look, which ends most cycles.
#[inline(always)]
fn same(a: &Value, b: &Value) -> Result<bool> {
    Ok(a.is(b) || equal(a, b)?)
}

#[inline]
fn all<T>(items: impl Iterator<Item = T>, test: impl Fn(T) -> Result<bool>) -> Result<bool> {
    Ok(first(items, |item| test(item).map(|passes| !passes))?.is_none())
}

/// The position of the first item that passes `test`. Only the items looked at are charged.
#[inline]
fn first<T>(
    items: impl Iterator<Item = T>,
    mut test: impl FnMut(T) -> Result<bool>,
) -> Result<Option<usize>> {
    for (at, item) in items.enumerate() {
        if at % (UNCHARGED + 1) == UNCHARGED {
            cost::work(UNCHARGED + 1)?;
        }
        if test(item)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// Whether `b` has every entry of `a`.
fn is_within(a: &Dict, b: &Dict) -> Result<bool> {
    descend(|| {
        all(a.iter().metered(1), |entry| {
            let (key, a) = entry?;
            b.get(&key)?.map_or(Ok(false), |b| same(&a, &b))
        })
    })
}

/// `a < b`.
#[inline]
pub fn less(a: &Value, b: &Value) -> Result<bool> {
    Ok(order("<", a, b)? == Some(Less))
}

/// `a <= b`.
#[inline]
pub fn less_equal(a: &Value, b: &Value) -> Result<bool> {
    Ok(order("<=", a, b)?.is_some_and(Ordering::is_le))
}

/// `a > b`.
#[inline]
pub fn greater(a: &Value, b: &Value) -> Result<bool> {
    Ok(order(">", a, b)? == Some(Greater))
}

/// `a >= b`.
#[inline]
pub fn greater_equal(a: &Value, b: &Value) -> Result<bool> {
    Ok(order(">=", a, b)?.is_some_and(Ordering::is_ge))
}

/// `None` is for values that may be compared but have no order: NaN, and sets that overlap.
#[inline(always)]
fn order(operator: &str, a: &Value, b: &Value) -> Result<Option<Ordering>> {
    match (a.as_int(), b.as_int()) {
        (Some(a), Some(b)) => Ok(Some(a.cmp(&b))),
        _ => order_others(operator, a, b),
    }
}

fn order_others(operator: &str, a: &Value, b: &Value) -> Result<Option<Ordering>> {
    let found = match (a.view(), b.view()) {
        (View::Str(a), View::Str(b)) => cost::work(0).map(|()| Some(Some(a.cmp(b))))?,
        (View::List(a), View::List(b)) | (View::Tuple(a), View::Tuple(b)) => {
            return descend(|| order_items(operator, &a.items(), &b.items()));
        }
        (View::Set(a), View::Set(b)) => {
            let (small, large) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            Some(is_within(small, large)?.then(|| a.len().cmp(&b.len())))
        }
        (View::Object(a), _) => a.compare(b).map(Some),
        (_, View::Object(b)) => b.compare(a).map(|order| Some(order.reverse())),
        (View::BigInt(a), View::BigInt(b)) => {
            cost::try_scan(bytes(a).min(bytes(b)))?;
            Some(Some(a.cmp(b)))
        }
        _ => Number::of(a).zip(Number::of(b)).map(|(a, b)| order_reals(a, b)),
    };
    found.ok_or_else(|| {
        let (a, b) = (a.type_name(), b.type_name());
        Error::new(Fault::Type, format!("'{operator}' is not supported between '{a}' and '{b}'"))
    })
}

fn order_reals(a: Number, b: Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Float(a), Number::Float(b)) => a.partial_cmp(&b),
        (Number::Int(a), Number::Float(b)) => compare_int_float(a, b),
        (Number::Big(a), Number::Float(b)) => compare_big_float(a, b),
        (Number::Float(_), _) => order_reals(b, a).map(Ordering::reverse),
        _ => Some(a.integer()?.cmp(&b.integer()?)),
    }
}

/// The first items that differ decide, so equal ones need not have an order.
fn order_items(operator: &str, a: &[Value], b: &[Value]) -> Result<Option<Ordering>> {
    let mut decided = None;
    let differing = first(a.iter().zip(b), |(a, b)| {
        // Nested lists are ordered at once: testing them for equality first would be quadratic.
        let nested = matches!((a.view(), b.view()), (View::List(_), View::List(_)));
        if if nested { a.is(b) } else { same(a, b)? } {
            return Ok(false);
        }
        decided = order(operator, a, b)?;
        Ok(decided != Some(Equal))
    })?;
    Ok(if differing.is_some() { decided } else { Some(a.len().cmp(&b.len())) })
}

/// The position of the first of `items` that equals `wanted`.
#[inline(always)]
pub fn position(items: &[Value], wanted: &Value) -> Result<Option<usize>> {
    let Some(int) = wanted.as_int() else { return search(items, wanted) };
    // Among a few ints, that costs no fuel and cannot fail.
    let is_other_int = |item: &&Value| item.as_int().is_some_and(|other| other != int);
    let passed = items.iter().take(UNCHARGED).take_while(is_other_int).count();
    match items.get(passed) {
        None => Ok(None),
        Some(item) if item.is(wanted) && passed < UNCHARGED => Ok(Some(passed)),
        Some(_) => search(items, wanted),
    }
}

fn search(items: &[Value], wanted: &Value) -> Result<Option<usize>> {
    first(items.iter(), |item| same(item, wanted))
}

/// `item in container`.
pub fn contains(container: &Value, item: &Value) -> Result<bool> {
    match container.view() {
        View::Str(text) => match item.as_str() {
            Some(needle) => cost::work(0).map(|()| text::contains(text, needle)),
            None => Err(wrong_type("'in' a string needs a string on its left", item)),
        },
        View::List(list) | View::Tuple(list) => Ok(position(&list.items(), item)?.is_some()),
        // A set cannot be in a set, but Python lets one ask.
        View::Set(_) if item.as_set().is_some() => Ok(false),
        View::Dict(dict) | View::Set(dict) => dict.contains(item),
        _ => match container.downcast::<Range>() {
            Some(range) => range.contains(item),
            None => Err(wrong_type("'in' needs a collection on its right", container)),
        },
    }
}
