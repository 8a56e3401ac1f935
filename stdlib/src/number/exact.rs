//! Where integers meet floats, without the error of converting one to the other first.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use polylect_core::{Error, Fault, Result};

use super::division_by_zero;
use crate::cost;

/// The exponent of the last bit of the smallest floats.
const LEAST_EXPONENT: i64 = -1074;

/// The magnitude of a finite float, as an integer and the power of two that scales it.
pub(super) fn decompose(float: f64) -> (u64, i32) {
    let fraction = float.to_bits() & ((1 << 52) - 1);
    match (float.to_bits() >> 52 & 0x7ff) as i32 {
        0 => (fraction, LEAST_EXPONENT as i32),
        biased => (fraction | 1 << 52, biased - 1075),
    }
}

/// How `int` compares with `float`, unless that is not a number.
#[inline]
pub fn compare_int_float(int: i64, float: f64) -> Option<Ordering> {
    // Rounding keeps an order, and only a tie can hide one.
    Some((int as f64).partial_cmp(&float)?.then_with(|| i128::from(int).cmp(&(float as i128))))
}

/// Like [`compare_int_float`], for an integer of any size.
pub fn compare_big_float(int: &IBig, float: f64) -> Option<Ordering> {
    match float_to_big(float) {
        Ok(whole) => Some(int.cmp(&whole).then(0.0.partial_cmp(&float.fract())?)),
        Err(_) => 0.0.partial_cmp(&float),
    }
}

/// The whole part of `float`.
pub(crate) fn float_to_big(float: f64) -> Result<IBig> {
    if float.is_nan() {
        return Err(Error::new(Fault::Value, "cannot convert float NaN to integer"));
    }
    if float.is_infinite() {
        return Err(Error::new(Fault::Overflow, "cannot convert float infinity to integer"));
    }
    let (integer, exponent) = decompose(float);
    let (integer, shift) = (IBig::from(integer), exponent.unsigned_abs() as usize);
    let magnitude = if exponent < 0 { integer >> shift } else { integer << shift };
    Ok(if float < 0.0 { -magnitude } else { magnitude })
}

/// The float nearest to `int`, which must not be infinite.
pub fn big_to_float(int: &IBig) -> Result<f64> {
    let float = (int.bit_len() <= 1024).then(|| nearest_float(&int.unsigned_abs(), 0, false));
    signed(float, int.sign(), "int too large to convert to float")
}

/// The float nearest to the exact quotient.
pub fn big_true_div(a: &IBig, b: &IBig) -> Result<f64> {
    if b.is_zero() {
        return Err(division_by_zero());
    }
    cost::allocate(a.bit_len().max(b.bit_len()) / 2)?;
    let (top, bottom) = (a.unsigned_abs(), b.unsigned_abs());
    // The scaled quotient has 63 or 64 bits: more than a float keeps.
    let exponent = top.bit_len() as i64 - bottom.bit_len() as i64 - 63;
    let shift = exponent.unsigned_abs() as usize;
    let (quotient, remainder) =
        if exponent < 0 { (top << shift).div_rem(bottom) } else { top.div_rem(bottom << shift) };
    let float = nearest_float(&quotient, exponent, !remainder.is_zero());
    signed(Some(float), a.sign() * b.sign(), "integer division result too large for a float")
}

fn signed(magnitude: Option<f64>, sign: Sign, too_large: &'static str) -> Result<f64> {
    match magnitude.filter(|float| float.is_finite()) {
        Some(float) => Ok(if sign == Sign::Negative { -float } else { float }),
        None => Err(Error::new(Fault::Overflow, too_large)),
    }
}

/// Rounds `integer` times two to the `exponent`, half to even; a little more if `inexact`.
fn nearest_float(integer: &UBig, exponent: i64, inexact: bool) -> f64 {
    let Some(zeros) = integer.trailing_zeros() else { return 0.0 };
    let dropped = (integer.bit_len() as i64 - 53).max(LEAST_EXPONENT - exponent).max(0) as usize;
    let kept = u64::try_from(integer >> dropped).unwrap_or(u64::MAX);
    let half = dropped > 0 && integer.bit(dropped - 1);
    let round_up = half && (inexact || zeros + 1 < dropped || kept % 2 == 1);
    let exponent = (exponent + dropped as i64).min(1024) as i32;
    // In two steps, since a power of two this small is not a normal float.
    (kept + u64::from(round_up)) as f64
        * 2f64.powi(exponent / 2)
        * 2f64.powi(exponent - exponent / 2)
}

/// The natural logarithm of an integer that may be too large for a float.
pub fn big_ln(int: &UBig) -> f64 {
    let bits = int.bit_len();
    let float = if bits <= 1024 { nearest_float(int, 0, false) } else { f64::INFINITY };
    if float.is_finite() {
        return float.ln();
    }
    let (fraction, exponent) = match nearest_float(int, -(bits as i64), false) {
        1.0 => (0.5, bits + 1),
        fraction => (fraction, bits),
    };
    fraction.ln() + std::f64::consts::LN_2 * exponent as f64
}
