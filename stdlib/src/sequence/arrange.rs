//! Permutations, combinations, products and subsets, in the order of Python's `itertools`.
//!
//! They arrange positions, not items, so one implementation serves every kind of sequence.

use polylect_core::Result;

use crate::cost;

/// A series of arrangements of positions, made one at a time in a buffer that it lends.
///
/// ```
/// # use polylect_stdlib::sequence::Arrangements;
/// let mut pairs = Arrangements::combinations(3, 2)?;
/// assert_eq!(pairs.total(), 3);
/// assert_eq!(pairs.advance(), Some(&[0, 1][..]));
/// assert_eq!(pairs.advance(), Some(&[0, 2][..]));
/// # Ok::<(), polylect_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Arrangements {
    kind: Kind,
    /// The arrangement. A permutation keeps its unused positions after it, ascending.
    positions: Vec<usize>,
    length: usize,
    total: u64,
    made: u64,
}

#[derive(Clone, Debug)]
enum Kind {
    Permutations,
    Combinations { of: usize },
    Multisets { of: usize },
    Subsets { of: usize },
    Product { sizes: Vec<usize> },
}

impl Arrangements {
    /// Every ordering of `length` of the positions below `of`.
    pub fn permutations(of: usize, length: usize) -> Result<Arrangements> {
        let total = if length > of { 0 } else { product((of - length..of).map(|n| n + 1)) };
        Arrangements::new(Kind::Permutations, length, total, 0..of)
    }

    /// Every ascending choice of `length` of the positions below `of`.
    pub fn combinations(of: usize, length: usize) -> Result<Arrangements> {
        Arrangements::new(Kind::Combinations { of }, length, choices(of, length), 0..length)
    }

    /// Like [`combinations`](Self::combinations), but a position may be chosen again.
    pub fn combinations_with_replacement(of: usize, length: usize) -> Result<Arrangements> {
        let total = choices(of.saturating_add(length).saturating_sub(1), length);
        Arrangements::new(Kind::Multisets { of }, length, total, std::iter::repeat_n(0, length))
    }

    /// The combinations of every length, shortest first.
    pub fn subsets(of: usize) -> Result<Arrangements> {
        Arrangements::new(Kind::Subsets { of }, 0, product(std::iter::repeat_n(2, of)), 0..of)
    }

    /// Every way to take one position below each of `sizes`. The last changes fastest.
    pub fn product(sizes: Vec<usize>) -> Result<Arrangements> {
        let length = sizes.len();
        let total = if sizes.contains(&0) { 0 } else { product(sizes.iter().copied()) };
        Arrangements::new(Kind::Product { sizes }, length, total, std::iter::repeat_n(0, length))
    }

    /// The [`product`](Self::product) of `length` sequences of `of` items each.
    pub fn power(of: usize, length: usize) -> Result<Arrangements> {
        let length = if of == 0 { length.min(1) } else { length };
        cost::allocate(length.saturating_mul(size_of::<usize>()))?;
        Arrangements::product(vec![of; length])
    }

    fn new(
        kind: Kind,
        length: usize,
        total: u64,
        first: impl ExactSizeIterator<Item = usize>,
    ) -> Result<Arrangements> {
        let stored = if total == 0 { 0 } else { first.len() };
        cost::allocate(stored.saturating_mul(size_of::<usize>()))?;
        Ok(Arrangements { kind, positions: first.take(stored).collect(), length, total, made: 0 })
    }

    /// How many arrangements there are in all, or `u64::MAX` for that many or more.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// Asks the budget for room to keep them all, at `each` bytes apiece and `per_item` more for
    /// every position in them.
    pub fn reserve_all(&self, each: usize, per_item: usize) -> Result<()> {
        let mean_length = if let Kind::Subsets { of } = self.kind { of / 2 } else { self.length };
        let bytes = mean_length.saturating_mul(per_item).saturating_add(each);
        cost::allocate(usize::try_from(self.total).unwrap_or(usize::MAX).saturating_mul(bytes))
    }

    /// The next arrangement.
    pub fn advance(&mut self) -> Option<&[usize]> {
        if self.made == self.total {
            return None;
        }
        cost::steps(self.length + 1);
        if self.made > 0 {
            self.step();
        }
        self.made += 1;
        Some(&self.positions[..self.length])
    }

    fn step(&mut self) {
        let length = self.length;
        match &self.kind {
            Kind::Permutations => next_permutation(&mut self.positions, length),
            Kind::Combinations { of } | Kind::Subsets { of } => {
                if !next_ascending(&mut self.positions[..length], *of, 1) {
                    self.length += 1;
                    self.positions.iter_mut().zip(0..).for_each(|(slot, first)| *slot = first);
                }
            }
            Kind::Multisets { of } => {
                next_ascending(&mut self.positions, *of, 0);
            }
            Kind::Product { sizes } => {
                for (position, size) in self.positions.iter_mut().zip(sizes).rev() {
                    *position += 1;
                    if *position < *size {
                        break;
                    }
                    *position = 0;
                }
            }
        }
    }
}

fn next_permutation(positions: &mut [usize], length: usize) {
    let (chosen, unused) = positions.split_at_mut(length);
    // Most steps only exchange the last choice for the next larger unused position.
    if let Some(last) = chosen.last_mut()
        && let Some(larger) = unused.get_mut(unused.partition_point(|position| position < last))
    {
        return std::mem::swap(last, larger);
    }
    unused.reverse();
    let Some(pivot) = positions.windows(2).rposition(|pair| pair[0] < pair[1]) else { return };
    let larger = positions[pivot + 1..].partition_point(|&position| position > positions[pivot]);
    positions.swap(pivot, pivot + larger);
    positions[pivot + 1..].reverse();
}

/// Steps to the next series below `of` that rises by at least `gap`, unless this is the last.
fn next_ascending(positions: &mut [usize], of: usize, gap: usize) -> bool {
    let length = positions.len();
    let has_room = |&at: &usize| positions[at] + 1 + (length - 1 - at) * gap < of;
    let Some(at) = (0..length).rev().find(has_room) else { return false };
    let first = positions[at] + 1;
    for (offset, position) in positions[at..].iter_mut().enumerate() {
        *position = first + offset * gap;
    }
    true
}

fn product(mut factors: impl Iterator<Item = usize>) -> u64 {
    factors.try_fold(1u64, |total, factor| total.checked_mul(factor as u64)).unwrap_or(u64::MAX)
}

fn choices(of: usize, length: usize) -> u64 {
    let Some(left_out) = of.checked_sub(length) else { return 0 };
    (0..length.min(left_out))
        .try_fold(1u64, |total, n| {
            u64::try_from(u128::from(total) * (of - n) as u128 / (n as u128 + 1)).ok()
        })
        .unwrap_or(u64::MAX)
}
