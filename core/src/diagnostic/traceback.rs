//! Shortens a traceback, which after an endless recursion has a hundred thousand calls.

use super::Call;

/// The longest cycle of calls that is recognised as one.
const MAX_CYCLE: usize = 8;
/// A cycle that runs fewer times is written out.
const MIN_ROUNDS: usize = 4;
/// How many entries are kept at each end of a traceback that is still long.
const KEPT: usize = 16;

pub(super) enum Entry<'a> {
    Call(&'a Call),
    /// The `calls` entries before this one come `times` more times.
    Repeat {
        calls: usize,
        times: usize,
    },
    /// So many calls are left out.
    Gap(usize),
}

pub(super) fn fold(mut rest: &[Call]) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    while !rest.is_empty() {
        let (calls, rounds) = (1..=MAX_CYCLE.min(rest.len()))
            .map(|calls| (calls, rounds(rest, calls)))
            .find(|&(_, rounds)| rounds >= MIN_ROUNDS)
            .unwrap_or((1, 1));
        entries.extend(rest[..calls].iter().map(Entry::Call));
        entries.extend((rounds > 1).then_some(Entry::Repeat { calls, times: rounds - 1 }));
        rest = &rest[calls * rounds..];
    }
    if entries.len() > 3 * KEPT {
        // A repeat refers to the entries above it, so the cut must not come between them.
        let tail = entries.len() - KEPT;
        let mut near_cut = entries[tail..tail + MAX_CYCLE].iter();
        let repeat = near_cut.rposition(|entry| matches!(entry, Entry::Repeat { .. }));
        let gap = KEPT..repeat.map_or(tail, |at| tail + at + 1);
        let left_out = entries[gap.clone()].iter().map(Entry::calls).sum();
        entries.splice(gap, [Entry::Gap(left_out)]);
    }
    entries
}

/// How often the first `cycle` calls stand in a row.
fn rounds(calls: &[Call], cycle: usize) -> usize {
    let same =
        |(a, b): (&Call, &Call)| a.place.span == b.place.span && a.place.source.is(&b.place.source);
    calls.chunks_exact(cycle).take_while(|round| round.iter().zip(calls).all(same)).count()
}

impl Entry<'_> {
    /// How many calls this stands for.
    pub fn calls(&self) -> usize {
        match *self {
            Entry::Call(_) => 1,
            Entry::Repeat { calls, times } => calls * times,
            Entry::Gap(calls) => calls,
        }
    }
}
