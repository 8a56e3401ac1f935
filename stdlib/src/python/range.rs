//! `range`: evenly spaced integers that are computed, not stored.

use polylect_core::{Context, Error, Fault, Object, Result, Value};

use super::{Number, add, as_index, as_integer, equal, floor_div, modulo, mul, sub, to_int};
use super::{Plain, greater, less, write_repr, wrong_type};
use crate::number::Complex;

/// The integers from a start up to, but not including, a stop. They may be of any size.
#[derive(Clone, Debug)]
pub struct Range {
    start: Value,
    stop: Value,
    step: Value,
    count: Value,
}

impl Range {
    /// `range(start, stop, step)`.
    pub fn new(start: &Value, stop: &Value, step: &Value) -> Result<Range> {
        if let (Some(low), Some(high), Some(1)) = (start.as_int(), stop.as_int(), step.as_int())
            && let Some(count) = high.checked_sub(low)
        {
            let [start, stop, step, count] = [low, high, 1, count.max(0)].map(Value::int);
            return Ok(Range { start, stop, step, count });
        }
        let integer = |value| match as_integer(value) {
            Some(_) => to_int(value),
            None => Err(wrong_type("a range needs integers", value)),
        };
        let (start, stop, step) = (integer(start)?, integer(stop)?, integer(step)?);
        if !step.is_true() {
            return Err(Error::new(Fault::Value, "the step of a range cannot be zero"));
        }
        // Rounding the negated quotient down rounds the count up.
        let negated = floor_div(&sub(&start, &stop)?, &step)?;
        let zero = Value::int(0);
        let count = if less(&negated, &zero)? { sub(&zero, &negated)? } else { zero };
        Ok(Range { start, stop, step, count })
    }

    /// The number of integers, or `usize::MAX` if that is more.
    #[inline]
    pub fn len(&self) -> usize {
        self.count.as_int().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The integer at `index`, if there are that many.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        if index >= self.len() {
            return None;
        }
        match (self.start.as_int(), self.step.as_int()) {
            (Some(start), Some(step)) => {
                Some((i128::from(start) + i128::from(step) * index as i128).into())
            }
            _ => Some((&*as_integer(&self.start)? + &*as_integer(&self.step)? * index).into()),
        }
    }

    /// The start, the step and the count, if every integer fits in 64 bits.
    pub fn as_ints(&self) -> Option<(i64, i64, usize)> {
        let (start, step) = (self.start.as_int()?, self.step.as_int()?);
        let last = i128::from(start) + i128::from(step) * i128::from(self.count.as_int()? - 1);
        (self.is_empty() || i64::try_from(last).is_ok()).then(|| (start, step, self.len()))
    }

    pub(super) fn count(&self) -> &Value {
        &self.count
    }

    fn at(&self, index: &Value) -> Result<Value> {
        add(&self.start, &mul(&self.step, index)?)
    }

    fn has_index(&self, index: &Value) -> Result<bool> {
        Ok(as_index(index) >= Some(0) && less(index, &self.count)?)
    }

    pub(super) fn contains(&self, item: &Value) -> Result<bool> {
        let item = match Number::of(item) {
            Some(Number::Int(_) | Number::Big(_)) => item.clone(),
            Some(Number::Float(re) | Number::Complex(Complex { re, im: 0.0 }))
                if re.fract() == 0.0 =>
            {
                to_int(&re.into())?
            }
            _ => return Ok(false),
        };
        let offset = sub(&item, &self.start)?;
        Ok(!modulo(&offset, &self.step)?.is_true()
            && self.has_index(&floor_div(&offset, &self.step)?)?)
    }

    /// `step` is not zero.
    pub(super) fn slice(&self, start: Option<i64>, stop: Option<i64>, step: i64) -> Result<Range> {
        let low = Value::int(if step < 0 { -1 } else { 0 });
        let high = add(&self.count, &low)?;
        let bound = |index: Option<i64>, default: &Value| {
            let index = match index {
                None => default.clone(),
                Some(index @ ..0) => add(&self.count, &index.into())?,
                Some(index) => index.into(),
            };
            let index = if less(&index, &low)? { &low } else { &index };
            self.at(if greater(index, &high)? { &high } else { index })
        };
        let (first, last) = if step < 0 { (&high, &low) } else { (&low, &high) };
        Range::new(&bound(start, first)?, &bound(stop, last)?, &mul(&self.step, &step.into())?)
    }
}

impl Object for Range {
    fn type_name(&self) -> &str {
        "range"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        out.push_str("range(");
        write_repr(out, &self.start, &Plain)?;
        out.push_str(", ");
        write_repr(out, &self.stop, &Plain)?;
        if self.step.as_int() != Some(1) {
            out.push_str(", ");
            write_repr(out, &self.step, &Plain)?;
        }
        out.push(')');
        Ok(())
    }

    fn is_true(&self) -> bool {
        !self.is_empty()
    }

    fn equals(&self, other: &Value) -> bool {
        let same = |a, b| equal(a, b).unwrap_or(false);
        other.downcast::<Range>().is_some_and(|other| {
            same(&self.count, &other.count)
                && (self.is_empty() || same(&self.start, &other.start))
                && (self.len() < 2 || same(&self.step, &other.step))
        })
    }

    fn key_hash(&self) -> Option<u64> {
        let hash = |index| self.get(index).and_then(|item| item.key_hash().ok()).unwrap_or(0);
        Some(hash(0) ^ hash(1).rotate_left(21) ^ self.len() as u64)
    }

    fn length(&self) -> Option<usize> {
        Some(self.len())
    }

    fn item(&self, index: &Value) -> Result<Option<Value>> {
        let Some(sign) = as_index(index) else { return Ok(None) };
        let index = if sign < 0 { add(index, &self.count)? } else { index.clone() };
        self.has_index(&index)?.then(|| self.at(&index)).transpose()
    }

    fn is_iterable(&self) -> bool {
        true
    }

    fn next(&self, _: &mut Context, position: &mut usize) -> Result<Option<Value>> {
        Ok(self.get(*position).inspect(|_| *position += 1))
    }

    fn consecutive_ints(&self) -> Option<std::ops::Range<i64>> {
        (self.step.as_int()? == 1).then_some(self.start.as_int()?..self.stop.as_int()?)
    }
}

impl From<Range> for Value {
    fn from(range: Range) -> Value {
        Value::object(range)
    }
}
