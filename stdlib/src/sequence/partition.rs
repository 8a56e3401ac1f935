//! The ways to write a number as a sum of positive integers.

use polylect_core::Result;

use crate::cost;

/// The partitions of a number, each ascending, in lexicographic order: `1+1+1`, `1+2`, `3`.
///
/// They are made one at a time, in a buffer that it lends. Zero has one, the empty sum.
#[derive(Clone, Debug)]
pub struct Partitions {
    parts: Vec<usize>,
    started: bool,
}

impl Partitions {
    /// The partitions of `total`.
    pub fn new(total: usize) -> Result<Partitions> {
        cost::allocate(total.saturating_mul(size_of::<usize>()))?;
        Ok(Partitions { parts: vec![1; total], started: false })
    }

    /// The next partition.
    pub fn advance(&mut self) -> Option<&[usize]> {
        if std::mem::replace(&mut self.started, true) {
            // The last two parts are shared out again, in parts larger than the first of them.
            let [.., first, second] = self.parts[..] else { return None };
            self.parts.truncate(self.parts.len() - 2);
            let (least, mut rest) = (first + 1, first + second);
            while rest >= 2 * least {
                self.parts.push(least);
                rest -= least;
            }
            self.parts.push(rest);
        }
        cost::steps(self.parts.len() + 1);
        Some(&self.parts)
    }
}
