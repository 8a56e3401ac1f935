//! Keeps recursion within the call stack of a WebAssembly engine. Elsewhere this compiles to nothing.
//!
//! A module has two stacks. The shadow stack lies in its memory, and [`grow`](crate::stack::grow)
//! extends it. Return addresses and most locals are on the engine's stack, which has a megabyte or
//! less, cannot grow, and cannot be seen from inside. So depth has to be refused in time:
//!
//! - Recursion that can fail asks [`is_full`] at each level.
//! - A pass that cannot fail is covered beforehand, by the height of its tree: [`too_tall`].

use std::cell::Cell;
use std::cmp::Reverse;

use crate::{Error, Fault, Result, Span, platform};

/// Whether there is such a stack on this target.
pub const IS_FIXED: bool = cfg!(target_family = "wasm");

/// What a frontend says where it refuses.
pub const TOO_DEEP: &str =
    "this is too long or too deeply nested for the call stack of WebAssembly";

/// What one level of a pass over a tree takes, at the most, in an optimised build.
pub const PASS_LEVEL: usize = 2 * 1024;
/// The same for a level of any recursion. Parser combinators take the most.
pub const LARGE_LEVEL: usize = 6 * 1024;

/// Asking the host takes microseconds, so one answer covers this many levels.
const LEVELS_PER_PROBE: usize = 8;
/// Room for all that does not count its levels: a builtin, a drop, a function of the host's.
const RESERVE: usize = 64 * 1024;
/// What is assumed if the host cannot be asked. A browser's worker has about this much.
const SMALL_STACK: usize = 480 * 1024;

thread_local! {
    static LEVELS: Cell<usize> = const { Cell::new(0) };
    /// Levels below this one are known to fit.
    static KNOWN_TO_FIT: Cell<usize> = const { Cell::new(0) };
}

/// Counts as one level of recursion while it lives.
pub(crate) struct Level(());

impl Level {
    #[inline(always)]
    pub fn enter() -> Level {
        if IS_FIXED {
            LEVELS.set(LEVELS.get() + 1);
        }
        Level(())
    }
}

impl Drop for Level {
    #[inline(always)]
    fn drop(&mut self) {
        if IS_FIXED {
            let outer = LEVELS.get() - 1;
            LEVELS.set(outer);
            // There is no less room here than further in, but the next way down may have larger frames.
            KNOWN_TO_FIT.set(KNOWN_TO_FIT.get().min(outer + LEVELS_PER_PROBE));
        }
    }
}

/// Whether one more level of recursion could overflow the stack.
#[inline(always)]
pub fn is_full() -> bool {
    IS_FIXED && LEVELS.get() >= KNOWN_TO_FIT.get() && !probe()
}

#[cold]
fn probe() -> bool {
    let fits = has_room(LEVELS_PER_PROBE * LARGE_LEVEL);
    if fits {
        KNOWN_TO_FIT.set(LEVELS.get() + LEVELS_PER_PROBE);
    }
    fits
}

fn has_room(bytes: usize) -> bool {
    let needed = bytes.saturating_add(RESERVE);
    let guess = || (LEVELS.get() * LARGE_LEVEL).saturating_add(needed) <= SMALL_STACK;
    platform::has_stack(needed).unwrap_or_else(guess)
}

/// [`is_full`], as the error of a run.
#[inline(always)]
pub fn check() -> Result<()> {
    if is_full() {
        let message = "the calls or the data nest too deeply for the call stack of WebAssembly";
        return Err(Error::new(Fault::Recursion, message));
    }
    Ok(())
}

/// Whether so many levels of this size could overflow the stack.
#[inline(always)]
pub fn cannot_hold(levels: usize, level_size: usize) -> bool {
    let bytes = levels.saturating_mul(level_size);
    // A few levels fit in the reserve.
    IS_FIXED && bytes > RESERVE / 2 && !has_room(bytes)
}

/// The innermost node of a syntax tree, if passes over the tree could overflow the stack.
///
/// The tree is given by the spans of its nodes, in any order, since a node's span holds those of its
/// operands. This finds the chains, such as `a + b + ...`, which a parser reads without recursion.
pub fn too_tall(spans: impl Iterator<Item = Span>) -> Option<Span> {
    if !IS_FIXED {
        return None;
    }
    let (height, innermost) = tallest(spans.collect())?;
    cannot_hold(height, PASS_LEVEL).then_some(innermost)
}

/// The most spans that hold one another, and the innermost of them.
fn tallest(mut spans: Vec<Span>) -> Option<(usize, Span)> {
    spans.retain(|span| !span.range().is_empty());
    spans.sort_unstable_by_key(|span| (span.start(), Reverse(span.end())));
    let mut open_ends = Vec::new();
    let heights = spans.into_iter().map(|span| {
        while open_ends.pop_if(|end| *end < span.end()).is_some() {}
        open_ends.push(span.end());
        (open_ends.len(), span)
    });
    heights.max_by_key(|&(height, _)| height)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_tall_and_a_list_is_not() {
        let terms = || (0..50).map(|term| Span::new(2 * term, 2 * term + 1));
        let sums = (1..50).map(|term| Span::new(0, 2 * term + 1));
        assert_eq!(tallest(terms().chain(sums).collect()), Some((50, Span::new(2, 3))));
        let list = terms().chain([Span::new(0, 100)]);
        assert_eq!(tallest(list.collect()).map(|(height, _)| height), Some(2));
    }
}
