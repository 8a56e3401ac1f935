//! The gamma function, by Lanczos's approximation with 13 terms.
//!
//! The C library's `tgamma` differs between systems in its last digits. The coefficients here are
//! the published ones that Python uses too, so that the results agree.

use std::f64::consts::PI;

use polylect_core::{Error, Fault, Result};

const G: f64 = 6.024_680_040_776_73;
/// The Lanczos sum is the quotient of two polynomials. These are their coefficients, from x⁰ up.
const COEFFICIENTS: [(f64, f64); 13] = [
    (23_531_376_880.410_76, 0.0),
    (42_919_803_642.649_1, 39_916_800.0),
    (35_711_959_237.355_67, 120_543_840.0),
    (17_921_034_426.037_21, 150_917_976.0),
    (6_039_542_586.352_028, 105_258_076.0),
    (1_439_720_407.311_721_6, 45_995_730.0),
    (248_874_557.862_054_17, 13_339_535.0),
    (31_426_415.585_400_194, 2_637_558.0),
    (2_876_370.628_935_372_5, 357_423.0),
    (186_056.265_395_223_48, 32_670.0),
    (8_071.672_002_365_816, 1_925.0),
    (210.824_277_751_579_36, 66.0),
    (2.506_628_274_631_000_2, 1.0),
];

/// Γ(`x`), which is the factorial of `x - 1`.
pub fn gamma(x: f64) -> Result<f64> {
    let whole = x == x.floor();
    let value = match x {
        _ if x.is_nan() || x == f64::INFINITY => return Ok(x),
        ..=0.0 if whole => return Err(Error::new(Fault::Value, "math domain error")),
        ..=23.0 if whole => (1..x as u32).map(f64::from).product(),
        _ if x.abs() < 1e-20 => 1.0 / x,
        ..-200.0 => 0.0 / sin_pi(x),
        200.0.. => f64::INFINITY,
        _ => approximate(x),
    };
    if value.is_infinite() {
        Err(Error::new(Fault::Overflow, "math range error"))
    } else {
        Ok(value)
    }
}

fn approximate(x: f64) -> f64 {
    let (size, offset) = (x.abs(), G - 0.5);
    let shifted = size + offset;
    // The power magnifies what the addition rounded away, so that is put back.
    let lost = shifted - size.max(offset) - size.min(offset);
    let correction = lost * G / shifted;
    // A large power is applied in two halves, since it would overflow whole.
    let (power, times) = if size < 140.0 {
        (shifted.powf(size - 0.5), 1)
    } else {
        (shifted.powf(size / 2.0 - 0.25), 2)
    };
    if x > 0.0 {
        let value = lanczos_sum(size) / shifted.exp();
        (0..times).fold(value + correction * value, |value, _| value * power)
    } else {
        let value = -PI / sin_pi(size) / size * shifted.exp() / lanczos_sum(size);
        (0..times).fold(value - correction * value, |value, _| value / power)
    }
}

fn lanczos_sum(x: f64) -> f64 {
    let terms = COEFFICIENTS.into_iter();
    let (top, bottom) = if x < 5.0 {
        terms.rfold((0.0, 0.0), |sum, term| (sum.0 * x + term.0, sum.1 * x + term.1))
    } else {
        terms.fold((0.0, 0.0), |sum, term| (sum.0 / x + term.0, sum.1 / x + term.1))
    };
    top / bottom
}

/// sin(π·`x`), reduced before it is multiplied so that it stays accurate near the zeros.
fn sin_pi(x: f64) -> f64 {
    let turn = x.abs() % 2.0;
    let value = match (2.0 * turn).round() as u8 {
        0 => (PI * turn).sin(),
        1 => (PI * (turn - 0.5)).cos(),
        2 => (PI * (1.0 - turn)).sin(),
        3 => -(PI * (turn - 1.5)).cos(),
        _ => (PI * (turn - 2.0)).sin(),
    };
    x.signum() * value
}
