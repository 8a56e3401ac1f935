//! Float arithmetic that differs from the processor's.

use polylect_core::{Error, Fault, Result};

use super::division_by_zero;

/// The quotient rounded down, and the remainder, which has the sign of `b`.
pub fn float_div_mod(a: f64, b: f64) -> Result<(f64, f64)> {
    if b == 0.0 {
        return Err(division_by_zero());
    }
    let mut remainder = a % b;
    let mut quotient = (a - remainder) / b;
    if remainder == 0.0 {
        remainder = 0f64.copysign(b);
    } else if (remainder < 0.0) != (b < 0.0) {
        remainder += b;
        quotient -= 1.0;
    }
    if quotient == 0.0 {
        return Ok((0f64.copysign(a / b), remainder));
    }
    // The quotient is whole but for the rounding of the division.
    let floor = quotient.floor();
    Ok((if quotient - floor > 0.5 { floor + 1.0 } else { floor }, remainder))
}

/// `base` to the power `exponent`, or `None` if that is not a real number.
///
/// Finite operands whose power is infinite are an error.
pub(crate) fn float_pow(base: f64, exponent: f64) -> Result<Option<f64>> {
    let power = base.powf(exponent);
    if power.is_finite() || !base.is_finite() || !exponent.is_finite() {
        Ok(Some(power))
    } else if power.is_nan() {
        Ok(None)
    } else if base == 0.0 {
        Err(Error::new(Fault::DivideByZero, "zero cannot be raised to a negative power"))
    } else {
        Err(Error::new(Fault::Overflow, "the power is too large for a float"))
    }
}

/// A sum of floats that carries its rounding error along (Neumaier's method).
#[derive(Clone, Copy, Debug, Default)]
pub struct CompensatedSum {
    sum: f64,
    error: f64,
}

impl CompensatedSum {
    /// A sum that starts at `first`.
    pub fn new(first: f64) -> CompensatedSum {
        CompensatedSum { sum: first, error: 0.0 }
    }

    /// Adds `term`.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let (large, small) =
            if self.sum.abs() >= term.abs() { (self.sum, term) } else { (term, self.sum) };
        self.sum += term;
        self.error += (large - self.sum) + small;
    }

    /// The sum so far.
    pub fn total(self) -> f64 {
        // Adding the error would turn an infinite sum into NaN, and lose the sign of a zero.
        if self.error != 0.0 && self.error.is_finite() { self.sum + self.error } else { self.sum }
    }
}
