//! Recursion that cannot overflow the thread's stack.
//!
//! In WebAssembly only the shadow stack grows. There [`descend`] and calls into the VM also fail
//! before the engine's own stack is full.

#[cfg(feature = "async")]
pub(crate) mod fiber;

use std::cell::Cell;

use crate::budget;
use crate::error::{Error, Fault, Result};
use crate::internal::call_stack::{self, Level};

/// Stack that one level of recursion may use, in an unoptimised build too.
const RED_ZONE: usize = 192 * 1024;
const SEGMENT: usize = 2 * 1024 * 1024;
/// Stack that one entry into the VM seldom exceeds, in an optimised build.
const USUAL_LEVEL: usize = 4 * 1024;
/// A loop at the very end of a segment takes a fresh one in each round. Where that is depends on
/// the thread, and fuel must not. So fixed levels pay for a segment, whether or not they need one.
const STEPS_PER_SEGMENT: usize = 128;
/// No thread's stack ends within so few levels.
const SHALLOW: usize = 32;

/// Runs `level`, on a fresh stack segment if the current one is nearly full.
///
/// A pass over a tree wraps its recursive step in this. A long flat chain such as
/// `a + b + ...` is a deep tree, and then costs only memory in proportion to its source.
#[inline]
pub fn grow<R>(level: impl FnOnce() -> R) -> R {
    let _level = Level::enter();
    if has_room(RED_ZONE) { level() } else { on_new_segment(level) }
}

/// Runs code that grows its stack with the crate `stacker`, as chumsky does.
///
/// In a run that can pause, stacker does not know the stack that it is on until this has moved to
/// one of its own. The script cannot pause inside. In most other runs this is a plain call.
#[inline]
pub fn with_stacker<R>(action: impl FnOnce() -> R) -> R {
    #[cfg(feature = "async")]
    if fiber::remaining().is_some() {
        budget::spend(STEPS_PER_SEGMENT);
        return stacker::grow(SEGMENT, action);
    }
    // Nor does it know the first stack of a WebAssembly module.
    if call_stack::IS_FIXED && stacker::remaining_stack().is_none() {
        return stacker::grow(SEGMENT, action);
    }
    action()
}

#[inline(always)]
fn has_room(bytes: usize) -> bool {
    remaining().is_some_and(|left| left >= bytes)
}

/// The bytes that are left of the current stack, if that is known.
#[inline(always)]
pub(crate) fn remaining() -> Option<usize> {
    #[cfg(feature = "async")]
    if let Some(left) = fiber::remaining() {
        return Some(left);
    }
    stacker::remaining_stack().or_else(first_shadow_stack)
}

/// What is left of a WebAssembly module's first shadow stack. Rust has the linker put that before
/// all data, so it ends at address zero.
#[inline(always)]
fn first_shadow_stack() -> Option<usize> {
    static DATA: u8 = 1;
    let local = 0_u8;
    let here = (&raw const local).addr();
    (call_stack::IS_FIXED && here < (&raw const DATA).addr()).then_some(here)
}

#[cold]
#[inline(never)]
fn on_new_segment<R>(level: impl FnOnce() -> R) -> R {
    #[cfg(feature = "async")]
    if fiber::remaining().is_some() {
        return fiber::on_new_segment(level);
    }
    stacker::grow(SEGMENT, level)
}

/// How deeply data may nest before comparing, hashing, copying or printing it is an error.
pub const MAX_DATA_DEPTH: usize = 10_000;

thread_local! {
    static DATA_DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Runs one level of a walk over nested values, which may be cyclic or a million deep.
///
/// It costs one step of fuel, and past [`MAX_DATA_DEPTH`] levels it is a recursion error.
#[inline]
pub fn descend<R>(level: impl FnOnce() -> Result<R>) -> Result<R> {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            DATA_DEPTH.set(self.0);
        }
    }

    let outer = Restore(DATA_DEPTH.get());
    if outer.0 >= MAX_DATA_DEPTH {
        return Err(Error::new(Fault::Recursion, "the data is nested too deeply, or is cyclic"));
    }
    budget::work(1)?;
    call_stack::check()?;
    let _level = Level::enter();
    DATA_DEPTH.set(outer.0 + 1);
    if outer.0 % 8 != 7 {
        return level();
    }
    if outer.0 > SHALLOW {
        budget::spend(STEPS_PER_SEGMENT);
    }
    grow(level)
}

/// Like [`grow`] for the `nesting`th entry into the VM. A fresh segment counts as live memory,
/// since a script chooses the depth.
#[inline(always)]
pub(crate) fn grow_charged<R>(nesting: usize, level: impl FnOnce() -> Result<R>) -> Result<R> {
    #[cold]
    #[inline(never)]
    fn on_charged_segment<R>(level: impl FnOnce() -> Result<R>) -> Result<R> {
        let mut segment = budget::Charge::default();
        segment.resize_without_fuel(SEGMENT)?;
        on_new_segment(level)
    }

    call_stack::check()?;
    let _level = Level::enter();
    // The levels that pay ask for enough room that those in between need no segment.
    let mut needed = RED_ZONE;
    if nesting.is_multiple_of(SHALLOW) {
        std::hint::cold_path();
        budget::spend(STEPS_PER_SEGMENT);
        needed += SHALLOW * USUAL_LEVEL;
    }
    if has_room(needed) { level() } else { on_charged_segment(level) }
}
