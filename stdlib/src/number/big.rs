//! The integer operations that can take long, each behind its estimate.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;
use dashu_int::monty::MontgomeryRepr;
use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use polylect_core::{Error, Fault, Result};

use super::division_by_zero;
use crate::cost;

/// The quotient rounded down, and the remainder, which has the sign of `b`.
///
/// `None` if `b` is zero or the quotient does not fit.
#[inline]
pub fn floor_div_mod(a: i64, b: i64) -> Option<(i64, i64)> {
    let (quotient, remainder) = (a.checked_div(b)?, a % b);
    let rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
    Some(if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

/// Like [`floor_div_mod`], for integers of any size.
pub fn big_div_mod(a: &IBig, b: &IBig) -> Result<(IBig, IBig)> {
    if b.is_zero() {
        return Err(division_by_zero());
    }
    cost::products(3, a.bit_len().saturating_sub(b.bit_len()), b.bit_len())?;
    let (quotient, remainder) = a.div_rem(b);
    let rounded_up = !remainder.is_zero() && remainder.sign() != b.sign();
    Ok(if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

/// `a` times `b`.
pub(crate) fn big_mul(a: &IBig, b: &IBig) -> Result<IBig> {
    cost::products(1, a.bit_len(), b.bit_len())?;
    Ok(a * b)
}

/// `a` times two to the `count`.
pub fn big_shift_left(a: &IBig, count: usize) -> Result<IBig> {
    if a.is_zero() {
        return Ok(IBig::ZERO);
    }
    cost::allocate(a.bit_len() / 8 + count / 8)?;
    Ok(a << count)
}

/// `base` to the power `exponent`.
pub fn big_pow(base: &IBig, exponent: &UBig) -> Result<IBig> {
    let magnitude = base.unsigned_abs();
    if magnitude <= UBig::ONE && !exponent.is_zero() {
        return Ok(if exponent.bit(0) { base.clone() } else { magnitude.into() });
    }
    let exponent = usize::try_from(exponent).unwrap_or(usize::MAX);
    let bits = (log2(&magnitude) * exponent as f64) as usize;
    if magnitude.count_ones() == 1 {
        cost::allocate(bits / 8)?;
    } else {
        cost::products(2, bits / 2, bits / 2)?;
    }
    Ok(base.pow(exponent))
}

/// An estimate, for sizes.
fn log2(number: &UBig) -> f64 {
    u64::try_from(number).map_or(number.bit_len() as f64, |small| (small as f64).log2())
}

/// `base` to the power `exponent`, modulo `modulus`, whose sign the result has.
///
/// A negative exponent takes the modular inverse.
pub fn mod_pow(base: &IBig, exponent: &IBig, modulus: &IBig) -> Result<IBig> {
    if modulus.is_zero() {
        return Err(Error::new(Fault::Value, "the modulus of a power cannot be zero"));
    }
    let magnitude = modulus.unsigned_abs();
    if magnitude.is_one() {
        return Ok(IBig::ZERO);
    }
    let bits = magnitude.bit_len();
    cost::products(3 * exponent.bit_len().max(1), bits, bits)?;
    let ring = ConstDivisor::new(magnitude.clone());
    let mut base = ring.reduce(big_div_mod(base, modulus)?.1);
    if exponent.sign() == Sign::Negative {
        cost::quadratic(bits)?;
        let no_inverse =
            || Error::new(Fault::Value, "base is not invertible for the given modulus");
        base = base.inv().ok_or_else(no_inverse)?;
    }
    let exponent = exponent.unsigned_abs();
    let power = IBig::from(match montgomery_pow(&base, &exponent, &magnitude) {
        Some(power) => power,
        None => base.pow(&exponent).residue(),
    });
    Ok(if modulus.sign() == Sign::Negative && !power.is_zero() { power + modulus } else { power })
}

/// A power in Montgomery's form, which needs no division, if the numbers are large enough to gain.
///
/// That form needs an odd modulus. So the power is taken modulo the odd part and modulo the power
/// of two, and the Chinese remainder theorem joins both.
fn montgomery_pow(base: &Reduced, exponent: &UBig, modulus: &UBig) -> Option<UBig> {
    const LEAST_BITS: usize = 192;
    const MOST_TWOS: usize = 64;
    let twos = modulus.trailing_zeros()?;
    if modulus.bit_len() < LEAST_BITS || exponent.bit_len() < 16 || twos > MOST_TWOS {
        return None;
    }
    let odd = modulus >> twos;
    let modulo_odd =
        MontgomeryRepr::new(odd.clone()).reduce(base.residue()).pow(exponent).residue();
    if twos == 0 {
        return Some(modulo_odd);
    }
    let ring = ConstDivisor::new(UBig::ONE << twos);
    let difference = ring.reduce(base.residue()).pow(exponent) - ring.reduce(modulo_odd.clone());
    let multiple = difference * ring.reduce(odd.clone()).inv()?;
    Some(modulo_odd + odd * multiple.residue())
}

/// The greatest common divisor. That of two zeros is zero.
pub fn gcd(a: &IBig, b: &IBig) -> Result<UBig> {
    if a.is_zero() && b.is_zero() {
        return Ok(UBig::ZERO);
    }
    cost::products(3, a.bit_len(), b.bit_len())?;
    cost::quadratic(a.bit_len().min(b.bit_len()))?;
    Ok(a.gcd(b))
}

/// The square root, rounded down.
pub fn isqrt(number: &UBig) -> Result<UBig> {
    cost::products(4, number.bit_len() / 2, number.bit_len() / 2)?;
    Ok(number.sqrt())
}
