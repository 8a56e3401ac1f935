//! Indexes and slices in which a negative number counts from the end.

use std::ops::Range;

/// The position that `index` names in a sequence of `len` items, if there is one.
#[inline]
pub fn resolve_index(index: i64, len: usize) -> Option<usize> {
    let position = if index < 0 { index.wrapping_add(len as i64) } else { index };
    usize::try_from(position).ok().filter(|&position| position < len)
}

/// `index` modulo `len`, unless the sequence is empty.
#[inline]
pub fn wrap_index(index: i64, len: usize) -> Option<usize> {
    resolve_index(index, len).or_else(|| Some(index.checked_rem_euclid(len as i64)? as usize))
}

/// The gap between items that `index` names, moved to the nearer end if it is outside.
#[inline]
pub fn clamp_index(index: i64, len: usize) -> usize {
    let distance = usize::try_from(index.unsigned_abs()).unwrap_or(usize::MAX);
    if index < 0 { len.saturating_sub(distance) } else { distance.min(len) }
}

/// The positions of the slice `[start:stop]`. The range never ends before it starts.
#[inline]
pub fn clamp_range(start: Option<i64>, stop: Option<i64>, len: usize) -> Range<usize> {
    let start = start.map_or(0, |start| clamp_index(start, len));
    start..stop.map_or(len, |stop| clamp_index(stop, len)).max(start)
}

/// The positions that a search from `start` to `stop` covers.
///
/// Unlike a slice, it is `None` if it starts past its end: there, even an empty text is not found.
pub fn search_range(start: Option<i64>, stop: Option<i64>, len: usize) -> Option<Range<usize>> {
    let range = clamp_range(start, None, len).start..clamp_range(None, stop, len).end;
    (range.start <= range.end && start.is_none_or(|start| start <= len as i64)).then_some(range)
}

/// The positions of the slice `[start:stop:step]`, in order.
#[derive(Clone, Debug)]
pub struct Stride {
    next: usize,
    step: i64,
    remaining: usize,
}

impl Stride {
    /// The slice of a sequence of `len` items, or `None` if `step` is zero.
    pub fn new(start: Option<i64>, stop: Option<i64>, step: i64, len: usize) -> Option<Stride> {
        // Going backwards, a bound names the gap after its item.
        let gap_after = |index: i64| match index {
            -1 => len,
            _ => clamp_index(index.saturating_add(1), len),
        };
        let (next, span) = if step > 0 {
            let range = clamp_range(start, stop, len);
            (range.start, range.len())
        } else {
            let (high, low) = (start.map_or(len, gap_after), stop.map_or(0, gap_after));
            (high.saturating_sub(1), high.saturating_sub(low))
        };
        (step != 0).then(|| {
            let remaining = (span as u64).div_ceil(step.unsigned_abs()) as usize;
            Stride { next, step, remaining }
        })
    }
}

impl Iterator for Stride {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.remaining = self.remaining.checked_sub(1)?;
        let position = self.next;
        self.next = position.wrapping_add_signed(self.step as isize);
        Some(position)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Stride {}
