//! The tokens of the manual's chapter on sequences that behaved differently in 2015.

use polylect_core::{List, Native, Result, Value, native};
use polylect_stdlib::python;

use super::elements::in_order;
use super::operand::*;

/// The native that the token `text` had, if it is not today's.
pub(crate) fn replacement(text: &str) -> Option<&'static Native> {
    Some(match text {
        "{" => &super::SET,
        "+" => &ADD,
        "s" => &SUM,
        "y" => &SUBSETS,
        "U" => &UNARY_RANGE,
        "j" => &JOIN,
        "r" => &RANGE,
        "X" => &ASSIGN_AT,
        _ => return None,
    })
}

/// `+` kept tuples, and took one as an element of a list.
#[native]
fn add(a: &Value, b: &Value) -> Result<Value> {
    let tuple_of = |item: &Value| Value::from(List::tuple(vec![item.clone()]));
    match (is(a), is(b)) {
        (Is::List(_), Is::Tuple(_)) => python::add(a, &list([b])?),
        (Is::Tuple(_), Is::List(_)) => python::add(&list([a])?, b),
        (Is::Tuple(_), Is::Tuple(_)) => python::add(a, b),
        (Is::Tuple(_), _) => python::add(a, &tuple_of(b)),
        (num!() | Is::Text(_), Is::Tuple(_)) => python::add(b, &tuple_of(a)),
        _ => super::arithmetic::plus(a, b),
    }
}

/// `s` added with that `+`.
#[native]
fn sum(a: &Value) -> Result<Value> {
    match is(a) {
        lst!(terms) if terms.iter().any(|term| matches!(is(&term), Is::Tuple(_))) => {
            terms.iter().skip(1).try_fold(super::head(a)?, |total, term| add(&total, &term))
        }
        _ => super::sum(a),
    }
}

/// `y` ordered subsets of one size by their last elements, and took a set as a sorted list.
#[native]
fn subsets(a: &Value) -> Result<Value> {
    match is(a) {
        seq!() if !a.is_true() => list([a]),
        Is::Set(_) => subsets(&in_order(a)?),
        seq!() => {
            let mut all =
                elements(&map(&super::subsets(&every(a, -1)?)?, |subset| every(&subset, -1))?)?;
            let same_size = |a: &Value, b: &Value| size(a).ok() == size(b).ok();
            all.chunk_by_mut(same_size).for_each(<[Value]>::reverse);
            Ok(all.into())
        }
        _ => super::subsets(a),
    }
}

/// `U` gave nothing for a negative number.
#[native]
fn unary_range(a: &Value) -> Result<Value> {
    if matches!(is(a), Is::Int(..0)) { Ok(List::new().into()) } else { super::unary_range(a) }
}

/// `j` stopped at the first quotient that was not positive.
#[native]
fn join(a: &Value, b: Option<&Value>) -> Result<Value> {
    match (is(a), b.map(|b| (b, is(b)))) {
        (Is::Int(..0), Some((_, Is::Int(_)))) => Ok(List::new().into()),
        (Is::Int(0..), Some((base, Is::Int(..0)))) => list([python::modulo(a, base)?]),
        _ => super::join(a, b),
    }
}

/// Option 7 of `r` worked out sums, as the literals of Python then did.
#[native]
fn range(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Text(_), Is::Int(7)) => super::evaluate(&super::chop(a, None)?),
        _ => super::range(a, b),
    }
}

/// `X` added to an element with Python's `+=`.
#[native]
fn assign_at(a: &Value, b: &Value, c: Option<&Value>) -> Result<Value> {
    let (Is::Int(_), Is::List(_), Some(term)) = (is(a), is(b), c) else {
        return super::assign_at(a, b, c);
    };
    let position = wrapped(a, b)?.into();
    let mut element = python::get_item(b, &position)?;
    python::add_assign(&mut element, term)?;
    python::set_item(b, &position, element).map(|()| b.clone())
}
