//! The mathematical functions.

use std::f64::consts;

use polylect_core::{Error, Fault, Result, Value, budget, native};
use polylect_stdlib::internal::cost::Metered;
use polylect_stdlib::number::{self, Complex, UBig};
use polylect_stdlib::python::{self, Number};
use polylect_stdlib::sequence::resolve_index;

use super::bases::radix_text;
use super::operand::*;
use super::reshaping::{columns, flattened, padded_transpose};

/// `.!`
#[native]
pub(crate) fn factorial(a: &Value) -> Result<Value> {
    match is(a) {
        Is::Int(..0) => Err(invalid("a negative integer has no factorial")),
        Is::Int(_) => Ok(natural(number::factorial(&magnitude(a))?)),
        num!() => Ok(number::gamma(python::to_float(a)? + 1.0)?.into()),
        _ => map_one(".!", a, factorial),
    }
}

/// `P`
#[native]
pub(crate) fn primes(a: &Value) -> Result<Value> {
    match is(a) {
        Is::Int(..0) => Ok(number::is_prime(&magnitude(a))?.into()),
        Is::Int(_) => list(number::prime_factors(&magnitude(a))?.into_iter().map(natural)),
        Is::Float(real) => Ok(Complex::from(real).phase().into()),
        Is::Complex(complex) => Ok(complex.phase().into()),
        seq!() => between(a, 0, -1),
        _ => Err(mismatch("P", &[a])),
    }
}

/// `.l`
#[native]
pub(crate) fn logarithm(a: &Value, b: Option<&Value>) -> Result<Value> {
    let e = Value::float(consts::E);
    let b = b.unwrap_or(&e);
    match (is(a), is(b)) {
        (num!(), num!()) if python::less(a, &Value::int(0))? => complex_logarithm(a, b),
        (num!(), num!()) => python::true_div(&ln(a)?.into(), &ln(b)?.into()),
        _ => map_two(".l", a, b, |a, b| logarithm(a, Some(b))),
    }
}

pub(super) fn complex_logarithm(number: &Value, base: &Value) -> Result<Value> {
    let ln = |value| Number::of(value).map_or(Ok(Complex::default()), Number::to_complex)?.ln();
    Ok(ln(number)?.divide(ln(base)?)?.into())
}

fn ln(real: &Value) -> Result<f64> {
    match is(real) {
        Is::Int(1..) if real.as_big_int().is_some() => Ok(number::big_ln(&magnitude(real))),
        Is::Int(..=0) | Is::Float(..=0.0) => {
            Err(invalid("only a positive number has a real logarithm"))
        }
        _ => Ok(python::to_float(real)?.ln()),
    }
}

/// Python's `sum`, which knows only its own `+`.
fn total(terms: impl IntoIterator<Item = Result<Value>>) -> Result<Value> {
    terms.into_iter().metered(1).try_fold(Value::int(0), |total, term| python::add(&total, &term??))
}

/// `.a`
#[native]
pub(crate) fn absolute(a: &Value) -> Result<Value> {
    let square = |value: &Value| python::pow(value, &Value::int(2));
    let squares = match is(a) {
        num!() => return python::abs(a),
        lst!(vector) => match vector.get(0).as_ref().map(is) {
            None => return Ok(Value::int(0)),
            Some(num!()) => total(elements(a)?.iter().map(square))?,
            _ if vector.len() == 2 => {
                total(columns(a)?.iter().map(|two| square(&python::sub(&two[0], &two[1])?)))?
            }
            _ => return map_one(".a", a, absolute),
        },
        _ => return map_one(".a", a, absolute),
    };
    python::pow(&squares, &Value::float(0.5))
}

/// `.O`
#[native]
pub(crate) fn average(a: &Value) -> Result<Value> {
    match is(a) {
        col!() if !a.is_true() => Ok(Value::float(0.0)),
        Is::Int(_) | Is::Text(_) => radix_text(a, 8),
        col!() if elements(a)?.iter().all(|item| matches!(is(item), num!())) => {
            python::true_div(&total(elements(a)?.into_iter().map(Ok))?, &size(a)?.into())
        }
        _ => map_one(".O", a, average),
    }
}

/// `.E`
#[native]
pub(crate) fn any(a: &Value) -> Result<Value> {
    match is(a) {
        col!() => Ok(python::to_vec(a)?.iter().any(Value::is_true).into()),
        num!() => python::ceil(a),
        _ => Err(mismatch(".E", &[a])),
    }
}

/// `.A`
#[native]
pub(crate) fn all(a: &Value) -> Result<bool> {
    match is(a) {
        col!() => Ok(python::to_vec(a)?.iter().all(Value::is_true)),
        _ => Err(mismatch(".A", &[a])),
    }
}

/// `.R`
#[native]
pub(crate) fn round(a: &Value, b: &Value) -> Result<Value> {
    const MOST_DECIMALS: i64 = 15;
    match (is(a), is(b)) {
        (num!(), num!()) if !b.is_true() => python::round(a, None),
        (num!(), Is::Int(decimals)) => python::round(a, Some(decimals)),
        (num!(), num!()) => {
            budget::work(MOST_DECIMALS as u64)?;
            let mut decimals = 0;
            while decimals < MOST_DECIMALS && !python::equal(&python::round(b, Some(decimals))?, b)?
            {
                decimals += 1;
            }
            python::round(a, Some(decimals))
        }
        _ => map_two(".R", a, b, round),
    }
}

fn option<T: Copy>(options: &[T], index: i64, token: &str) -> Result<T> {
    let last = options.len() - 1;
    let missing =
        || Error::new(Fault::Index, format!("`{token}` has the options 0 to {last}, not {index}"));
    resolve_index(index, options.len()).map(|at| options[at]).ok_or_else(missing)
}

/// `.n`
#[native]
pub(crate) fn flatten(a: &Value) -> Result<Value> {
    let golden = (1.0 + 5_f64.sqrt()) / 2.0;
    let constants =
        [consts::PI, consts::E, consts::SQRT_2, golden, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    match is(a) {
        Is::Int(index @ ..7) => option(&constants, index, ".n").map(Value::from),
        lst!(list) => flattened(list),
        _ => map_one(".n", a, flatten),
    }
}

const TRIGONOMETRIC: [fn(f64) -> f64; 14] = [
    f64::sin,
    f64::cos,
    f64::tan,
    f64::asin,
    f64::acos,
    f64::atan,
    |radians| radians * (180.0 / consts::PI),
    |degrees| degrees * (consts::PI / 180.0),
    f64::sinh,
    f64::cosh,
    f64::tanh,
    f64::asinh,
    f64::acosh,
    f64::atanh,
];

/// `.t`
#[native]
pub(crate) fn trigonometry(a: &Value, b: Option<&Value>) -> Result<Value> {
    let space = Value::from(" ");
    let b = b.unwrap_or(&space);
    match (is(a), is(b)) {
        (num!(), Is::Int(index)) => {
            let argument = python::to_float(a)?;
            match option(&TRIGONOMETRIC, index, ".t")?(argument) {
                result if result.is_finite() || argument.is_nan() => Ok(result.into()),
                result if result.is_infinite() && argument.is_infinite() => Ok(result.into()),
                _ => Err(invalid(format!("option {index} of `.t` has no value at {}", text(a)?))),
            }
        }
        (lst!(_), _) => padded_transpose(a, b),
        _ => map_two(".t", a, b, |a, b| trigonometry(a, Some(b))),
    }
}

/// The absolute value of an operand that is an integer.
pub(super) fn magnitude(int: &Value) -> UBig {
    int.as_int().map_or_else(|| integer(int).into_parts().1, |small| small.unsigned_abs().into())
}

#[inline]
pub(super) fn natural(number: UBig) -> Value {
    i64::try_from(&number).map_or_else(|_| number::IBig::from(number).into(), Value::int)
}
