//! Recursion that cannot overflow the thread's stack.

/// Stack that one level of recursion may use, in an unoptimised build too.
const RED_ZONE: usize = 192 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// Runs `level`, on a fresh stack segment if the current one is nearly full.
///
/// A pass over a tree wraps its recursive step in this. A long flat chain such as
/// `a + b + ...` is a deep tree, and then costs only memory in proportion to its source.
#[inline]
pub fn grow<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
