//! The library `Float`. What gives an integer gives `invalid` if that does not fit.

use polylect_core::{Native, Value, native};

use crate::value::{Number, float, in_range, truncated};

pub(super) static FUNCTIONS: &[&Native] =
    &[&INT, &FLOOR, &CEIL, &POW, &ROUND, &SQRT, &MAX_FLOAT, &MIN_FLOAT];

/// The integer part of a number.
///
/// ```wmls
/// extern function main() { Console.println(Float.int(-2.7)); }
/// => -2
/// ```
#[native(name = "Float.int")]
fn int(value: &Value) -> Option<i32> {
    truncated(value)
}

/// The largest integer that is not above a number.
///
/// ```wmls
/// extern function main() { Console.println(Float.floor(-2.2)); }
/// => -3
/// ```
#[native(name = "Float.floor")]
fn floor(value: &Value) -> Option<i32> {
    Number::of(value)?.rounded(f64::floor)
}

/// The least integer that is not below a number.
///
/// ```wmls
/// extern function main() { Console.println(Float.ceil(2.2)); }
/// => 3
/// ```
#[native(name = "Float.ceil")]
fn ceil(value: &Value) -> Option<i32> {
    Number::of(value)?.rounded(f64::ceil)
}

/// A power, as a float. It is `invalid` if it is too large, or is no real number.
///
/// ```wmls
/// extern function main() { Console.println(Float.pow(2, -2)); }
/// => 0.25
/// ```
#[native(name = "Float.pow")]
fn pow(base: &Value, exponent: &Value) -> Option<f32> {
    in_range(f64::from(float(base)?).powf(float(exponent)?.into()) as f32)
}

/// The nearest integer. A half goes up.
///
/// ```wmls
/// extern function main() { Console.println(Float.round(-2.5)); }
/// => -2
/// ```
#[native(name = "Float.round")]
fn round(value: &Value) -> Option<i32> {
    Number::of(value)?.rounded(|float| (float + 0.5).floor())
}

/// The square root, or `invalid` for a negative number.
///
/// ```wmls
/// extern function main() { Console.println(Float.sqrt(6.25)); }
/// => 2.5
/// ```
#[native(name = "Float.sqrt")]
fn sqrt(value: &Value) -> Option<f32> {
    in_range(float(value)?.sqrt())
}

/// The largest float.
///
/// ```wmls
/// extern function main() { Console.println(Float.maxFloat()); }
/// => 3.4028235e+38
/// ```
#[native(name = "Float.maxFloat")]
fn max_float() -> f32 {
    f32::MAX
}

/// The least float above zero.
///
/// ```wmls
/// extern function main() { Console.println(Float.minFloat()); }
/// => 1.1754944e-38
/// ```
#[native(name = "Float.minFloat")]
fn min_float() -> f32 {
    f32::MIN_POSITIVE
}
