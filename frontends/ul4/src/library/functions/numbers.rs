//! The functions on numbers.

use polylect_core::internal::proxy;
use polylect_core::{Error, Fault, Native, Result, Value, budget, native};
use polylect_stdlib::decimal::Decimal;
use polylect_stdlib::number;
use polylect_stdlib::python::{self, Number};

use crate::library::{blame, object_operators, wrong_type};

pub(super) static FUNCTIONS: &[&Native] = &[&ABS, &ROUND, &FLOOR, &CEIL, &EXP, &LOG, &POW];

/// A number or a span without its sign.
///
/// ```ul4
/// <?print abs(-2.5)?>
/// => 2.5
/// ```
#[native(positional)]
fn abs(number: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("abs", [number])? {
        return Ok(result);
    }
    match object_operators::abs(number)? {
        Some(span) => Ok(span),
        None => python::abs(number).map_err(|error| blame::on(error, [number])),
    }
}

/// `number` rounded to `digits` places, half to even. It is an int unless `digits` is positive.
///
/// ```ul4
/// <?print [round(2.5), round(3.14159, 2), round(1280, -2)]?>
/// => [2, 3.14, 1300]
/// ```
#[native]
fn round(#[positional] number: &Value, #[default(0)] digits: i64) -> Result<Value> {
    if let Some(result) = proxy::ask("round", [number, &digits.into()])? {
        return Ok(result);
    }
    let rounded =
        python::round(number, Some(digits)).map_err(|error| blame::on(error, [number]))?;
    if digits > 0 { Ok(rounded) } else { python::to_int(&rounded) }
}

/// `number` rounded down to `digits` places. It is an int unless `digits` is positive.
///
/// ```ul4
/// <?print [floor(-2.5), floor(2.789, 1), floor(1280, -2)]?>
/// => [-3, 2.7, 1200]
/// ```
#[native]
fn floor(#[positional] number: &Value, #[default(0)] digits: i64) -> Result<Value> {
    if let Some(result) = proxy::ask("floor", [number, &digits.into()])? {
        return Ok(result);
    }
    let ten_to = |exponent: Value| python::pow(&Value::int(10), &exponent);
    match (Number::of(number), digits) {
        (None, 1..) if is_decimal(number) => {
            let scale = ten_to(digits.into())?;
            let step = python::true_div(&Decimal::parse("1", None)?.into(), &scale)?;
            python::mul(&python::floor(&python::mul(number, &scale)?)?, &step)
        }
        (None, _) if is_decimal(number) => floor(&python::floor(number)?, digits),
        (None, _) => Err(wrong_type("rounding needs a number", number)),
        (_, 0) => python::floor(number),
        (Some(Number::Float(_)), _) => {
            let scale = ten_to(digits.into())?;
            let result = python::true_div(&python::floor(&python::mul(number, &scale)?)?, &scale)?;
            if digits > 0 { Ok(result) } else { python::to_int(&result) }
        }
        (_, 1..) => Ok(number.clone()),
        (_, ..0) => {
            python::sub(number, &python::modulo(number, &ten_to(digits.unsigned_abs().into())?)?)
        }
    }
}

fn is_decimal(number: &Value) -> bool {
    number.downcast::<Decimal>().is_some()
}

/// `number` rounded up to `digits` places. It is an int unless `digits` is positive.
///
/// ```ul4
/// <?print [ceil(-2.5), ceil(2.123, 1), ceil(1210, -2)]?>
/// => [-2, 2.2, 1300]
/// ```
#[native]
fn ceil(#[positional] number: &Value, #[default(0)] digits: i64) -> Result<Value> {
    if let Some(result) = proxy::ask("ceil", [number, &digits.into()])? {
        return Ok(result);
    }
    if Number::of(number).is_none() && !is_decimal(number) {
        return floor(number, digits);
    }
    // Subtracting from 0, unlike negating, gives no negative zero.
    python::sub(&Value::int(0), &floor(&python::neg(number)?, digits)?)
}

/// e to the power of `x`.
///
/// ```ul4
/// <?print exp(0)?>
/// => 1.0
/// ```
#[native(positional)]
fn exp(x: f64) -> Result<f64> {
    checked("exp", x.exp(), &[x])
}

/// The logarithm of `x` to `base`, or the natural one.
///
/// ```ul4
/// <?print log(1024, 2)?>
/// => 10.0
/// ```
#[native(positional)]
fn log(x: &Value, base: Option<&Value>) -> Result<Value> {
    let natural = Value::float(natural_log(x)?);
    base.map_or(Ok(natural.clone()), |base| python::true_div(&natural, &natural_log(base)?.into()))
}

fn natural_log(x: &Value) -> Result<f64> {
    let Some(number) = Number::of(x) else { return Err(wrong_type("`log` needs a number", x)) };
    if python::less_equal(x, &Value::int(0))? {
        return Err(Error::new(Fault::Value, "`log` needs a positive number"));
    }
    match number {
        Number::Big(big) => {
            budget::reserve(size_of_val(big.as_sign_words().1))?;
            Ok(number::big_ln(&big.clone().into_parts().1))
        }
        _ => Ok(python::to_float(x)?.ln()),
    }
}

/// `x` to the power of `y`, as a float.
///
/// ```ul4
/// <?print pow(2, 10)?>
/// => 1024.0
/// ```
#[native(positional)]
fn pow(x: f64, y: f64) -> Result<f64> {
    let is_pole = x == 0.0 && y < 0.0 && y.is_finite();
    checked("pow", if is_pole { f64::NAN } else { x.powf(y) }, &[x, y])
}

/// Refuses a result that is not a number, or is infinite, unless an argument already was.
pub(in crate::library) fn checked(function: &str, result: f64, arguments: &[f64]) -> Result<f64> {
    if result.is_nan() && !arguments.iter().any(|argument| argument.is_nan()) {
        let shown: Vec<String> =
            arguments.iter().map(|&it| number::FloatText::new(it).to_string()).collect();
        return Err(Error::new(
            Fault::Value,
            format!("`{function}` is not defined for {}", shown.join(" and ")),
        ));
    }
    if result.is_infinite() && arguments.iter().all(|argument| argument.is_finite()) {
        return Err(Error::new(
            Fault::Overflow,
            format!("the result of `{function}` is too large"),
        ));
    }
    Ok(result)
}
