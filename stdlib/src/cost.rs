//! What this crate's work costs, in the budget's terms.
//!
//! Linear work on data that already exists is bounded by the memory limit, so it is only noted
//! ([`scan`], [`steps`]): a spent budget stays spent, and the next check reports it. Work or memory
//! that a small operand can make large is asked for first.

use polylect_core::{Result, budget};

pub(crate) use budget::{reserve as allocate, spend as steps};

/// Notes a quick pass over `bytes`.
#[inline]
pub(crate) fn scan(bytes: usize) {
    if bytes >= 64 {
        steps(bytes / 32);
    }
}

/// Asks for `count` steps.
#[inline]
pub(crate) fn work(count: usize) -> Result<()> {
    budget::work(count as u64)
}

/// Makes room for `more` bytes. A buffer is not charged, so all of it must fit the budget.
#[inline]
pub(crate) fn grow(out: &mut String, more: usize) -> Result<()> {
    scan(more);
    if out.capacity() - out.len() >= more { Ok(()) } else { reallocate(out, more) }
}

#[inline(never)]
fn reallocate(out: &mut String, more: usize) -> Result<()> {
    let more = more.max(out.len() / 2).max(32);
    allocate(out.len().saturating_add(more))?;
    out.reserve_exact(more);
    Ok(())
}

/// Appends `text`, if the budget allows.
#[inline]
pub(crate) fn append(out: &mut String, text: &str) -> Result<()> {
    grow(out, text.len())?;
    out.push_str(text);
    Ok(())
}

/// Asks for `count` multiplications of integers with these numbers of bits.
///
/// They cannot be interrupted, so the estimate is in nanoseconds, which is how the budget holds
/// steps against a deadline.
#[inline]
pub(crate) fn products(count: usize, a_bits: usize, b_bits: usize) -> Result<()> {
    /// From this many words on, multiplication is by transform, which needs much scratch space.
    const TRANSFORM: usize = 4000;
    let (short, long) = (a_bits.min(b_bits) / 64 + 1, a_bits.max(b_bits) / 64 + 1);
    if long <= 2 {
        return work(count);
    }
    let (per_word, copies) = match short {
        ..=64 => (short, 1),
        65..TRANSFORM => (8 * short.isqrt(), 2),
        _ => (100 * (short.ilog2() as usize - 4), 24),
    };
    allocate((long + short).saturating_mul(8 * copies))?;
    work(long.saturating_mul(per_word).saturating_mul(count))
}

/// Asks for the conversion of an integer of `bits` to or from another base.
pub(crate) fn conversion(bits: usize) -> Result<()> {
    products((bits / 64 + 1).ilog2() as usize / 2 + 2, bits / 2, bits / 2)
}

/// Asks for work in the square of an integer's length, such as Euclid's algorithm.
pub(crate) fn quadratic(bits: usize) -> Result<()> {
    work((bits / 64 + 1).saturating_pow(2))
}
