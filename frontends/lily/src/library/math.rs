//! The `math` module.

use std::f64::consts;

use polylect_core::{List, native};

use crate::declare::Module;

#[rustfmt::skip]
pub(super) static MODULE: Module = Module {
    name: "math",
    doc: "The functions and constants of C's mathematics library.\n\n\
          ```lily\nimport math\nprint(math.cos(math.pi))\n=> -1\n```",
    classes: &[],
    natives: &[
        &ABS, &ACOS, &ACOSH, &ASIN, &ASINH, &ATAN, &ATAN2, &ATANH, &CBRT, &CEIL, &COS, &COSH, &EXP,
        &EXP2, &FABS, &FLOOR, &FMOD, &HYPOT, &IS_INFINITY, &IS_NAN, &LDEXP, &LOG, &LOG10, &LOG2,
        &MODF, &POW, &ROUND, &SIN, &SINH, &SQRT, &TAN, &TANH, &TO_DEG, &TO_RAD, &HUGE, &INFINITY,
        &NAN, &PI,
    ],
};

/// An Integer without its sign.
///
/// ```lily
/// import math print(math.abs(-3))
/// => 3
/// ```
#[native(name = "math.abs", signature = "define abs(x: Integer): Integer")]
fn abs(x: i64) -> i64 {
    x.wrapping_abs()
}

/// The angle in radians whose cosine is `x`.
///
/// ```lily
/// import math print(math.acos(1.0))
/// => 0
/// ```
#[native(name = "math.acos", signature = "define acos(x: Double): Double")]
fn acos(x: f64) -> f64 {
    x.acos()
}

/// The inverse of `cosh`.
///
/// ```lily
/// import math print(math.acosh(1.0))
/// => 0
/// ```
#[native(name = "math.acosh", signature = "define acosh(x: Double): Double")]
fn acosh(x: f64) -> f64 {
    x.acosh()
}

/// The angle in radians whose sine is `x`.
///
/// ```lily
/// import math print(math.asin(1.0))
/// => 1.5707963267949
/// ```
#[native(name = "math.asin", signature = "define asin(x: Double): Double")]
fn asin(x: f64) -> f64 {
    x.asin()
}

/// The inverse of `sinh`.
///
/// ```lily
/// import math print(math.asinh(1.0))
/// => 0.881373587019543
/// ```
#[native(name = "math.asinh", signature = "define asinh(x: Double): Double")]
fn asinh(x: f64) -> f64 {
    x.asinh()
}

/// The angle in radians whose tangent is `x`.
///
/// ```lily
/// import math print(math.atan(1.0))
/// => 0.785398163397448
/// ```
#[native(name = "math.atan", signature = "define atan(x: Double): Double")]
fn atan(x: f64) -> f64 {
    x.atan()
}

/// The inverse of `tanh`.
///
/// ```lily
/// import math print(math.atanh(0.5))
/// => 0.549306144334055
/// ```
#[native(name = "math.atanh", signature = "define atanh(x: Double): Double")]
fn atanh(x: f64) -> f64 {
    x.atanh()
}

/// The cube root.
///
/// ```lily
/// import math print(math.cbrt(8.0))
/// => 2
/// ```
#[native(name = "math.cbrt", signature = "define cbrt(x: Double): Double")]
fn cbrt(x: f64) -> f64 {
    x.cbrt()
}

/// Rounds up.
///
/// ```lily
/// import math print(math.ceil(1.2))
/// => 2
/// ```
#[native(name = "math.ceil", signature = "define ceil(x: Double): Double")]
fn ceil(x: f64) -> f64 {
    x.ceil()
}

/// The cosine of an angle in radians.
///
/// ```lily
/// import math print(math.cos(0.0))
/// => 1
/// ```
#[native(name = "math.cos", signature = "define cos(x: Double): Double")]
fn cos(x: f64) -> f64 {
    x.cos()
}

/// The hyperbolic cosine.
///
/// ```lily
/// import math print(math.cosh(0.0))
/// => 1
/// ```
#[native(name = "math.cosh", signature = "define cosh(x: Double): Double")]
fn cosh(x: f64) -> f64 {
    x.cosh()
}

/// e to the power `x`.
///
/// ```lily
/// import math print(math.exp(1.0))
/// => 2.71828182845905
/// ```
#[native(name = "math.exp", signature = "define exp(x: Double): Double")]
fn exp(x: f64) -> f64 {
    x.exp()
}

/// 2 to the power `x`.
///
/// ```lily
/// import math print(math.exp2(10.0))
/// => 1024
/// ```
#[native(name = "math.exp2", signature = "define exp2(x: Double): Double")]
fn exp2(x: f64) -> f64 {
    x.exp2()
}

/// A Double without its sign.
///
/// ```lily
/// import math print(math.fabs(-1.5))
/// => 1.5
/// ```
#[native(name = "math.fabs", signature = "define fabs(x: Double): Double")]
fn fabs(x: f64) -> f64 {
    x.abs()
}

/// Rounds down.
///
/// ```lily
/// import math print(math.floor(-1.2))
/// => -2
/// ```
#[native(name = "math.floor", signature = "define floor(x: Double): Double")]
fn floor(x: f64) -> f64 {
    x.floor()
}

/// The natural logarithm.
///
/// ```lily
/// import math print(math.log(1.0))
/// => 0
/// ```
#[native(name = "math.log", signature = "define log(x: Double): Double")]
fn log(x: f64) -> f64 {
    x.ln()
}

/// The logarithm to base 10.
///
/// ```lily
/// import math print(math.log10(1000.0))
/// => 3
/// ```
#[native(name = "math.log10", signature = "define log10(x: Double): Double")]
fn log10(x: f64) -> f64 {
    x.log10()
}

/// The logarithm to base 2.
///
/// ```lily
/// import math print(math.log2(8.0))
/// => 3
/// ```
#[native(name = "math.log2", signature = "define log2(x: Double): Double")]
fn log2(x: f64) -> f64 {
    x.log2()
}

/// Rounds to the nearest whole number, and halves away from zero.
///
/// ```lily
/// import math print(math.round(2.5))
/// => 3
/// ```
#[native(name = "math.round", signature = "define round(x: Double): Double")]
fn round(x: f64) -> f64 {
    x.round()
}

/// The sine of an angle in radians.
///
/// ```lily
/// import math print(math.sin(0.0))
/// => 0
/// ```
#[native(name = "math.sin", signature = "define sin(x: Double): Double")]
fn sin(x: f64) -> f64 {
    x.sin()
}

/// The hyperbolic sine.
///
/// ```lily
/// import math print(math.sinh(0.0))
/// => 0
/// ```
#[native(name = "math.sinh", signature = "define sinh(x: Double): Double")]
fn sinh(x: f64) -> f64 {
    x.sinh()
}

/// The square root.
///
/// ```lily
/// import math print(math.sqrt(9.0))
/// => 3
/// ```
#[native(name = "math.sqrt", signature = "define sqrt(x: Double): Double")]
pub(crate) fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

/// The tangent of an angle in radians.
///
/// ```lily
/// import math print(math.tan(0.0))
/// => 0
/// ```
#[native(name = "math.tan", signature = "define tan(x: Double): Double")]
fn tan(x: f64) -> f64 {
    x.tan()
}

/// The hyperbolic tangent.
///
/// ```lily
/// import math print(math.tanh(0.0))
/// => 0
/// ```
#[native(name = "math.tanh", signature = "define tanh(x: Double): Double")]
fn tanh(x: f64) -> f64 {
    x.tanh()
}

/// An angle in radians as degrees.
///
/// ```lily
/// import math print(math.to_deg(1.0))
/// => 57.2957795130823
/// ```
#[native(name = "math.to_deg", signature = "define to_deg(x: Double): Double")]
fn to_deg(x: f64) -> f64 {
    x.to_degrees()
}

/// An angle in degrees as radians.
///
/// ```lily
/// import math print(math.to_rad(180.0))
/// => 3.14159265358979
/// ```
#[native(name = "math.to_rad", signature = "define to_rad(x: Double): Double")]
fn to_rad(x: f64) -> f64 {
    x.to_radians()
}

/// The angle in radians of the point (`x`, `y`).
///
/// ```lily
/// import math print(math.atan2(1.0, 0.0))
/// => 1.5707963267949
/// ```
#[native(name = "math.atan2", signature = "define atan2(y: Double, x: Double): Double")]
fn atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

/// The remainder of `x / y`, with the sign of `x`.
///
/// ```lily
/// import math print(math.fmod(-7.0, 2.0))
/// => -1
/// ```
#[native(name = "math.fmod", signature = "define fmod(x: Double, y: Double): Double")]
fn fmod(x: f64, y: f64) -> f64 {
    x % y
}

/// The distance of the point (`x`, `y`) from the origin.
///
/// ```lily
/// import math print(math.hypot(3.0, 4.0))
/// => 5
/// ```
#[native(name = "math.hypot", signature = "define hypot(x: Double, y: Double): Double")]
fn hypot(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

/// `x` to the power `y`.
///
/// ```lily
/// import math print(math.pow(2.0, 8.0))
/// => 256
/// ```
#[native(name = "math.pow", signature = "define pow(x: Double, y: Double): Double")]
fn pow(x: f64, y: f64) -> f64 {
    x.powf(y)
}

/// Whether `x` is infinite, with either sign.
///
/// ```lily
/// import math print(math.is_infinity(math.huge))
/// => true
/// ```
#[native(name = "math.is_infinity", signature = "define is_infinity(x: Double): Boolean")]
fn is_infinity(x: f64) -> bool {
    x.is_infinite()
}

/// Whether `x` is not a number.
///
/// ```lily
/// import math print(math.is_nan(math.sqrt(-1.0)))
/// => true
/// ```
#[native(name = "math.is_nan", signature = "define is_nan(x: Double): Boolean")]
fn is_nan(x: f64) -> bool {
    x.is_nan()
}

/// `x` times 2 to the power `y`.
///
/// ```lily
/// import math print(math.ldexp(3.0, 4))
/// => 48
/// ```
#[native(name = "math.ldexp", signature = "define ldexp(x: Double, y: Integer): Double")]
fn ldexp(x: f64, y: i64) -> f64 {
    // In three steps, since the power itself may not fit in a Double.
    let y = y.clamp(-3_000, 3_000) as i32;
    [y / 3, y / 3, y / 3 + y % 3].into_iter().fold(x, |x, step| x * 2f64.powi(step))
}

/// The whole part and the fraction of `x`.
///
/// ```lily
/// import math print(math.modf(2.25))
/// => <[2, 0.25]>
/// ```
#[native(name = "math.modf", signature = "define modf(x: Double): Tuple[Double, Double]")]
fn modf(x: f64) -> List {
    let fraction = if x.is_infinite() { 0.0 } else { x.fract() };
    List::tuple(vec![x.trunc().into(), fraction.copysign(x).into()])
}

/// What an overflow gives: infinity.
///
/// ```lily
/// import math print(math.huge)
/// => inf
/// ```
#[native(name = "math.huge", signature = "constant huge: Double")]
fn huge() -> f64 {
    f64::INFINITY
}

/// Positive infinity.
///
/// ```lily
/// import math print(math.infinity)
/// => inf
/// ```
#[native(name = "math.infinity", signature = "constant infinity: Double")]
fn infinity() -> f64 {
    f64::INFINITY
}

/// The Double that is not a number.
///
/// ```lily
/// import math print(math.nan)
/// => nan
/// ```
#[native(name = "math.nan", signature = "constant nan: Double")]
fn nan() -> f64 {
    f64::NAN
}

/// The ratio of a circle's circumference to its diameter.
///
/// ```lily
/// import math print(math.pi)
/// => 3.14159265358979
/// ```
#[native(name = "math.pi", signature = "constant pi: Double")]
fn pi() -> f64 {
    consts::PI
}
