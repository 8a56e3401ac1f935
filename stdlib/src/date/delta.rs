//! Spans: an exact one in microseconds, and one in months, whose length depends on its start.
//!
//! Scaling a time span by a float is done in exact fractions and rounded once, half to even,
//! so that the result is Python's.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivRemEuclid};
use polylect_core::{Error, Fault, Result};

use super::{MICROS_PER_DAY, MICROS_PER_SECOND};

const MAX_DAYS: i128 = 999_999_999;
const DAY: i128 = MICROS_PER_DAY as i128;
const SECOND: i128 = MICROS_PER_SECOND as i128;

/// A span of under a billion days, either way. It prints as `-1 day, 23:59:59`:
/// only the days are ever negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeDelta(i128);

impl TimeDelta {
    /// The sum of the three parts, each of which may be negative or exceed the next unit.
    pub fn new(days: i64, seconds: i64, microseconds: i64) -> Result<TimeDelta> {
        let [days, seconds, microseconds] = [days, seconds, microseconds].map(i128::from);
        TimeDelta::from_microseconds(days * DAY + seconds * SECOND + microseconds)
    }

    /// Like [`TimeDelta::new`] for parts with fractions. What is finer than a microsecond is
    /// summed, and then rounded half to even.
    pub fn from_fractions(days: f64, seconds: f64, microseconds: f64) -> Result<TimeDelta> {
        let (mut whole, mut rest) = (0, 0.0);
        for (amount, unit) in [(microseconds, 1), (seconds, SECOND), (days, DAY)] {
            if finite(amount)?.abs() > 1e26 {
                return Err(too_long());
            }
            let fraction = amount.fract() * unit as f64;
            whole += amount as i128 * unit + fraction as i128;
            rest += fraction.fract();
        }
        let odd = whole & 1;
        TimeDelta::from_microseconds(whole - odd + (rest + odd as f64).round_ties_even() as i128)
    }

    /// A span of so many microseconds.
    pub fn from_microseconds(microseconds: i128) -> Result<TimeDelta> {
        let fits = microseconds.div_euclid(DAY).abs() <= MAX_DAYS;
        fits.then_some(TimeDelta(microseconds)).ok_or_else(too_long)
    }

    /// The whole span in microseconds.
    pub fn total_microseconds(self) -> i128 {
        self.0
    }

    /// The days, rounded down.
    pub fn days(self) -> i64 {
        self.0.div_euclid(DAY) as i64
    }

    /// The seconds beyond [`TimeDelta::days`], 0 to 86,399.
    pub fn seconds(self) -> u32 {
        (self.0.rem_euclid(DAY) / SECOND) as u32
    }

    /// The microseconds beyond [`TimeDelta::seconds`], 0 to 999,999.
    pub fn microseconds(self) -> u32 {
        self.0.rem_euclid(SECOND) as u32
    }

    /// The sum of two spans.
    pub fn plus(self, other: TimeDelta) -> Result<TimeDelta> {
        TimeDelta::from_microseconds(self.0 + other.0)
    }

    /// The difference of two spans.
    pub fn minus(self, other: TimeDelta) -> Result<TimeDelta> {
        TimeDelta::from_microseconds(self.0 - other.0)
    }

    /// The span in the other direction.
    pub fn negated(self) -> Result<TimeDelta> {
        TimeDelta::from_microseconds(-self.0)
    }

    /// The span times `numerator / denominator`, rounded half to even.
    pub fn scaled(self, numerator: &IBig, denominator: &IBig) -> Result<TimeDelta> {
        if denominator.is_zero() {
            return Err(Error::new(Fault::DivideByZero, "division by zero"));
        }
        let product = IBig::from(self.0) * numerator * denominator.signum();
        let divisor = denominator.abs();
        let (quotient, remainder) = product.div_rem_euclid(&divisor);
        let quotient = i128::try_from(quotient).map_err(|_| too_long())?;
        let twice = IBig::from(remainder) << 1;
        let up = twice > divisor || (twice == divisor && quotient & 1 == 1);
        TimeDelta::from_microseconds(quotient.saturating_add(up.into()))
    }

    /// The span times a float, rounded half to even.
    pub fn times(self, factor: f64) -> Result<TimeDelta> {
        let (numerator, denominator) = exact_ratio(factor)?;
        self.scaled(&numerator, &denominator)
    }

    /// The span divided by a float, rounded half to even.
    pub fn divided_by(self, divisor: f64) -> Result<TimeDelta> {
        let (numerator, denominator) = exact_ratio(divisor)?;
        self.scaled(&denominator, &numerator)
    }
}

impl From<i64> for TimeDelta {
    /// A span of so many microseconds.
    fn from(microseconds: i64) -> TimeDelta {
        TimeDelta(microseconds.into())
    }
}

impl fmt::Display for TimeDelta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (days, seconds) = (self.days(), self.seconds());
        if days != 0 {
            write!(f, "{days} day{}, ", plural(days))?;
        }
        write!(f, "{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
        match self.microseconds() {
            0 => Ok(()),
            micros => write!(f, ".{micros:06}"),
        }
    }
}

/// A number of months. It prints as `3 months`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MonthDelta(i64);

impl MonthDelta {
    /// A span of so many months.
    pub fn new(months: i64) -> MonthDelta {
        MonthDelta(months)
    }

    /// The number of months.
    pub fn months(self) -> i64 {
        self.0
    }
}

impl fmt::Display for MonthDelta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} month{}", self.0, plural(self.0))
    }
}

fn plural(count: i64) -> &'static str {
    if count.unsigned_abs() == 1 { "" } else { "s" }
}

fn too_long() -> Error {
    Error::new(Fault::Overflow, "a time span must be shorter than a billion days")
}

fn finite(number: f64) -> Result<f64> {
    if number.is_nan() {
        return Err(Error::new(Fault::Value, "a time span cannot be computed from nan"));
    }
    if number.is_infinite() { Err(too_long()) } else { Ok(number) }
}

/// A float as a numerator and a denominator that is a power of two.
fn exact_ratio(number: f64) -> Result<(IBig, IBig)> {
    let (mut numerator, mut doublings) = (finite(number)?, 0);
    while numerator.fract() != 0.0 {
        numerator *= 2.0;
        doublings += 1;
    }
    Ok((IBig::try_from(numerator).map_err(|_| too_long())?, IBig::ONE << doublings))
}
