//! Complex numbers. The order of the float operations decides the last bit, and is Python's.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use polylect_core::{Error, Fault, Result};

use super::{FloatText, division_by_zero};

/// A complex number. It displays as Python's `repr` does: `(1+2j)`, `-1j`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

/// Whole exponents up to this size are multiplied out, which keeps small results exact.
const EXACT_EXPONENT: f64 = 100.0;

impl Complex {
    /// The number `re + im·j`.
    pub const fn new(re: f64, im: f64) -> Complex {
        Complex { re, im }
    }

    /// The distance from zero.
    pub fn abs(self) -> f64 {
        self.re.hypot(self.im)
    }

    /// The angle from the positive real axis, from -π to π.
    pub fn phase(self) -> f64 {
        self.im.atan2(self.re)
    }

    /// The mirror image in the real axis.
    pub fn conjugate(self) -> Complex {
        Complex::new(self.re, -self.im)
    }

    /// The natural logarithm. Zero has none.
    pub fn ln(self) -> Result<Complex> {
        let (a, b) = (self.re.abs(), self.im.abs());
        let (large, small) = (a.max(b), a.min(b));
        let re = match self.abs() {
            0.0 => return Err(Error::new(Fault::Value, "math domain error")),
            // Near the unit circle, rounding the distance would lose most of its logarithm.
            0.71..=1.73 => ((large - 1.0) * (large + 1.0) + small * small).ln_1p() / 2.0,
            f64::INFINITY => (a / 2.0).hypot(b / 2.0).ln() + std::f64::consts::LN_2,
            distance => distance.ln(),
        };
        Ok(Complex::new(re, self.phase()))
    }

    /// The quotient, by Smith's method, which avoids overflow on the way.
    pub fn divide(self, divisor: Complex) -> Result<Complex> {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, divisor);
        if divisor == Complex::default() {
            Err(division_by_zero())
        } else if c.abs() >= d.abs() {
            let ratio = d / c;
            let scale = c + d * ratio;
            Ok(Complex::new((a + b * ratio) / scale, (b - a * ratio) / scale))
        } else {
            let ratio = c / d;
            let scale = c * ratio + d;
            Ok(Complex::new((a * ratio + b) / scale, (b * ratio - a) / scale))
        }
    }

    /// The principal value of the power.
    pub fn pow(self, exponent: Complex) -> Result<Complex> {
        let Complex { re, im } = exponent;
        let power = if im == 0.0 && re.fract() == 0.0 && re.abs() <= EXACT_EXPONENT {
            let power = self.whole_power(re.abs() as u32);
            if re > 0.0 { power } else { Complex::from(1.0).divide(power)? }
        } else if self == Complex::default() {
            if im != 0.0 || re < 0.0 {
                let message = "zero cannot be raised to a negative or complex power";
                return Err(Error::new(Fault::DivideByZero, message));
            }
            Complex::default()
        } else {
            let (mut length, mut angle) = (self.abs().powf(re), self.phase() * re);
            if im != 0.0 {
                length /= (self.phase() * im).exp();
                angle += im * self.abs().ln();
            }
            if angle.is_infinite() {
                return Err(Error::new(Fault::Value, "math domain error"));
            }
            Complex::new(length * angle.cos(), length * angle.sin())
        };
        if power.re.is_infinite() || power.im.is_infinite() {
            return Err(Error::new(Fault::Overflow, "the complex power is too large"));
        }
        Ok(power)
    }

    fn whole_power(self, mut exponent: u32) -> Complex {
        let (mut power, mut square) = (Complex::from(1.0), self);
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = power * square;
            }
            square = square * square;
            exponent /= 2;
        }
        power
    }
}

impl From<f64> for Complex {
    fn from(re: f64) -> Complex {
        Complex::new(re, 0.0)
    }
}

impl Add for Complex {
    type Output = Complex;

    fn add(self, other: Complex) -> Complex {
        Complex::new(self.re + other.re, self.im + other.im)
    }
}

impl Sub for Complex {
    type Output = Complex;

    fn sub(self, other: Complex) -> Complex {
        Complex::new(self.re - other.re, self.im - other.im)
    }
}

impl Mul for Complex {
    type Output = Complex;

    fn mul(self, Complex { re, im }: Complex) -> Complex {
        Complex::new(self.re * re - self.im * im, self.re * im + self.im * re)
    }
}

impl Neg for Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        Complex::new(-self.re, -self.im)
    }
}

impl fmt::Display for Complex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (re, im) = (FloatText::new(self.re), FloatText::new(self.im));
        if self.re.to_bits() == 0 {
            return write!(f, "{}j", im.trimmed());
        }
        let plus = if im.starts_with('-') { "" } else { "+" };
        write!(f, "({}{plus}{}j)", re.trimmed(), im.trimmed())
    }
}
