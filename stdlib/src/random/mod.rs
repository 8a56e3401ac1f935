//! Pseudo-random numbers. Neither generator is fit for secrets.

mod twister;
mod xoshiro;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
pub use twister::MersenneTwister;
pub use xoshiro::Xoshiro256;

/// A source of random bits, and the ways to draw from it.
///
/// They draw as CPython's `random` does, so a [`MersenneTwister`] repeats its results.
pub trait Random {
    /// A number of `count` random bits, from 1 to 64.
    fn bits(&mut self, count: u32) -> u64;

    /// A float from 0 up to, but not including, 1.
    fn float(&mut self) -> f64 {
        let (high, low) = (self.bits(27), self.bits(26));
        (high << 26 | low) as f64 / (1u64 << 53) as f64
    }

    /// A number below `bound`, or 0 if `bound` is 0.
    fn below(&mut self, bound: u64) -> u64 {
        let Some(top_bit) = bound.checked_ilog2() else { return 0 };
        loop {
            let drawn = self.bits(top_bit + 1);
            if drawn < bound {
                return drawn;
            }
        }
    }

    /// Like [`below`](Self::below), for a bound of any size.
    fn below_big(&mut self, bound: &UBig) -> UBig {
        let width = bound.bit_len();
        loop {
            crate::cost::steps(width / 32);
            let bytes: Vec<u8> = (0..width)
                .step_by(64)
                .flat_map(|done| self.bits((width - done).min(64) as u32).to_le_bytes())
                .collect();
            let drawn = UBig::from_le_bytes(&bytes);
            if drawn < *bound || width == 0 {
                return drawn;
            }
        }
    }

    /// A number from `low` to `high`, both included, or `None` if `high` is the lower.
    fn between(&mut self, low: i64, high: i64) -> Option<i64> {
        (low <= high).then(|| match high.abs_diff(low).checked_add(1) {
            Some(count) => low.wrapping_add_unsigned(self.below(count)),
            None => self.bits(64) as i64,
        })
    }

    /// A position in a sequence of `len` items, unless it is empty.
    fn position(&mut self, len: usize) -> Option<usize> {
        (len > 0).then(|| self.below(len as u64) as usize)
    }

    /// Puts `items` in a random order.
    fn shuffle<T>(&mut self, items: &mut [T]) {
        crate::cost::steps(items.len());
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u64 + 1) as usize);
        }
    }
}

/// A seed that differs from call to call and from process to process.
pub fn fresh_seed() -> u64 {
    polylect_core::internal::platform::entropy()
}
