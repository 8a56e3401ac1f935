//! The module `math`.

use std::f64::consts;

use polylect_core::{Error, Fault, Result, native};

use crate::library::Member::{self, Constant, Function};
use crate::library::Module;
use crate::library::functions::numbers::checked;

pub(super) static MODULE: Module =
    Module::new("math", "Math related functions and constants", |at| MEMBERS.get(at).copied());

static MEMBERS: [Member; 8] = [
    Constant("pi", consts::PI),
    Constant("e", consts::E),
    Constant("tau", consts::TAU),
    Function(&SIN),
    Function(&COS),
    Function(&TAN),
    Function(&SQRT),
    Function(&ISCLOSE),
];

/// The sine of an angle in radians.
///
/// ```ul4
/// <?print math.sin(math.pi / 2)?>
/// => 1.0
/// ```
#[native(positional)]
fn sin(x: f64) -> Result<f64> {
    checked("sin", x.sin(), &[x])
}

/// The cosine of an angle in radians.
///
/// ```ul4
/// <?print math.cos(math.pi)?>
/// => -1.0
/// ```
#[native(positional)]
fn cos(x: f64) -> Result<f64> {
    checked("cos", x.cos(), &[x])
}

/// The tangent of an angle in radians.
///
/// ```ul4
/// <?print round(math.tan(math.pi / 4), 6)?>
/// => 1.0
/// ```
#[native(positional)]
fn tan(x: f64) -> Result<f64> {
    checked("tan", x.tan(), &[x])
}

/// The square root.
///
/// ```ul4
/// <?print math.sqrt(6.25)?>
/// => 2.5
/// ```
#[native(positional)]
fn sqrt(x: f64) -> Result<f64> {
    checked("sqrt", x.sqrt(), &[x])
}

/// Whether two numbers differ by at most `rel_tol` times the larger, or by at most `abs_tol`.
///
/// ```ul4
/// <?print math.isclose(0.1 + 0.2, 0.3)?>
/// => True
/// ```
#[native]
fn isclose(
    a: f64,
    b: f64,
    #[keyword]
    #[default(1e-9)]
    rel_tol: f64,
    #[keyword]
    #[default(0.0)]
    abs_tol: f64,
) -> Result<bool> {
    if rel_tol < 0.0 || abs_tol < 0.0 {
        return Err(Error::new(Fault::Value, "a tolerance cannot be negative"));
    }
    let tolerance = abs_tol.max(rel_tol * a.abs().max(b.abs()));
    Ok(a == b || (a.is_finite() && b.is_finite() && (a - b).abs() <= tolerance))
}
