//! How compiled code is called, and the functions that it calls in turn.
//!
//! # Safety
//! Each of those gets the running machine, the registers of the calling frame with all that is live
//! in place, and the address of the instruction that it is to run.

use std::hint::unreachable_unchecked;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null;

use super::facts::Tags;
use crate::compile::Instr;
use crate::value::{Tag, layout};
use crate::vm::ExitReason;
use crate::vm::interpreter::{At, Machine, Stop};
use crate::vm::registers::Registers;
use crate::{Result, Value};

/// A compiled function. The last argument is the number of a way in, or 0 for a call. For a call,
/// the frame has been written just past the innermost one, and not yet pushed.
pub(super) type Entry = unsafe extern "C" fn(&mut Machine, Registers, usize) -> Returned;

/// Runs an instruction, and gives the address of the next, or null if the machine has stopped.
pub(super) type Step = unsafe extern "C" fn(&mut Machine, Registers, *const Instr) -> *const Instr;

/// The two words of a result, or one of the statuses below in place of its tag.
#[repr(C)]
pub(super) struct Returned {
    tag: u64,
    bits: u64,
}

/// Nothing has happened, and the interpreter must make the call. This is the lowest status.
pub(super) const DECLINED: u64 = 32;
/// The frame is to be finished by the driver. The payload is an [`Exit`].
pub(super) const EXITED: u64 = 33;
/// The machine has stopped. Each compiled caller passes this on at once.
pub(super) const STOPPED: u64 = 34;

const REASONS: [ExitReason; 5] = [
    ExitReason::NewPath,
    ExitReason::OperandType,
    ExitReason::ResultType,
    ExitReason::SlowPath,
    ExitReason::Checkpoint,
];

/// Where and why compiled code has left.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub index: usize,
    pub reason: ExitReason,
    /// How many frames of inlined functions it has pushed above its own.
    pub inlined: usize,
}

impl Exit {
    pub fn encode(self) -> u64 {
        (self.index as u64) << 16 | (self.inlined as u64) << 8 | self.reason as u64
    }

    fn decode(bits: u64) -> Exit {
        let [reason, inlined, ..] = bits.to_le_bytes().map(usize::from);
        Exit { index: (bits >> 16) as usize, reason: REASONS[reason], inlined }
    }
}

pub(super) enum Outcome {
    /// The frame has been popped.
    Returned(Value),
    Declined,
    Exited(Exit),
    Stopped,
}

impl Returned {
    const STOPPED: Returned = Returned { tag: STOPPED, bits: 0 };

    #[inline(always)]
    pub fn is_declined(&self) -> bool {
        self.tag == DECLINED
    }

    /// # Safety
    /// Compiled code has returned this.
    #[inline(always)]
    pub unsafe fn outcome(self) -> Outcome {
        match self.tag {
            ..DECLINED => {
                let tag = std::mem::transmute::<u64, Tag>(self.tag);
                Outcome::Returned(Value::from_parts(tag, self.bits))
            }
            DECLINED => Outcome::Declined,
            EXITED => Outcome::Exited(Exit::decode(self.bits)),
            _ => Outcome::Stopped,
        }
    }
}

/// The entry of a function that has no code.
pub(super) unsafe extern "C" fn decline(_: &mut Machine, _: Registers, _: usize) -> Returned {
    Returned { tag: DECLINED, bits: 0 }
}

impl Machine<'_> {
    /// Runs `action` for compiled code, and gives its position if that code can go on there.
    #[inline(always)]
    fn serve(&mut self, at: At, action: impl FnOnce(&mut Self) -> At) -> Option<At> {
        match catch_unwind(AssertUnwindSafe(|| action(self))) {
            Ok(next) if self.stop.is_none() && next.regs == at.regs => Some(next),
            Ok(next) => {
                if self.stop.is_none() {
                    // The registers have moved, and each compiled frame has their old address.
                    self.stop(next, Stop::Switch);
                }
                None
            }
            Err(panic) => {
                self.native.panic.get_or_insert(panic);
                None
            }
        }
    }

    /// A native cannot move the registers, so less is checked after one.
    #[inline(always)]
    fn serve_native(
        &mut self,
        next: At,
        call: impl FnOnce(&mut Self) -> Result<At>,
    ) -> *const Instr {
        match catch_unwind(AssertUnwindSafe(|| call(self))) {
            Ok(Ok(_)) => return next.pc,
            Ok(Err(error)) => _ = self.fail(next, || error),
            Err(panic) => _ = self.native.panic.get_or_insert(panic),
        }
        null()
    }
}

/// The function that runs `instr`.
pub(super) fn step_for(instr: Instr) -> Step {
    use Instr::*;

    /// A copy of the interpreter for one instruction, which saves its dispatch.
    macro_rules! only {
        ($instr:pat) => {{
            unsafe extern "C" fn only(
                machine: &mut Machine,
                regs: Registers,
                pc: *const Instr,
            ) -> *const Instr {
                let at = At { pc, regs };
                let next = machine.serve(at, |machine| {
                    std::hint::assert_unchecked(matches!(*pc, $instr));
                    machine.dispatch::<true, false>(at)
                });
                next.map_or(null(), |next| next.pc)
            }
            only
        }};
    }

    match instr {
        CallNativeOnOne { .. } => call_native_on_one,
        CallNativeOnTwo { .. } => call_native_on_two,
        CallNative { .. } => call_native,
        CallMethod { .. } => call_method,
        // An unoptimised build would keep the whole interpreter in each copy.
        _ if cfg!(debug_assertions) => step,
        Add { .. } => only!(Add { .. }),
        Dynamic { .. } => only!(Dynamic { .. }),
        Join { .. } => only!(Join { .. }),
        JumpOnCompare { .. } => only!(JumpOnCompare { .. }),
        EachNext { .. } => only!(EachNext { .. }),
        Make { .. } => only!(Make { .. }),
        Yield { .. } => only!(Yield { .. }),
        Index { .. } => only!(Index { .. }),
        SetIndex { .. } => only!(SetIndex { .. }),
        Emit { .. } => only!(Emit { .. }),
        EmitFiltered { .. } => only!(EmitFiltered { .. }),
        _ => step,
    }
}

unsafe extern "C" fn step(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
) -> *const Instr {
    let at = At { pc, regs };
    let next = machine.serve(at, |machine| machine.step_over(at));
    next.map_or(null(), |next| next.pc)
}

unsafe extern "C" fn call_native_on_one(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
) -> *const Instr {
    let Instr::CallNativeOnOne { takes, native, dst, a } = *pc else { unreachable_unchecked() };
    let next = At { pc: pc.add(1), regs };
    machine.serve_native(next, |machine| machine.invoke_on(next, native, dst, [(a, takes)]))
}

unsafe extern "C" fn call_native_on_two(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
) -> *const Instr {
    let Instr::CallNativeOnTwo { takes, native, dst, a, b } = *pc else { unreachable_unchecked() };
    let arguments = [(a, takes.first()), (b, takes.second())];
    let next = At { pc: pc.add(1), regs };
    machine.serve_native(next, |machine| machine.invoke_on(next, native, dst, arguments))
}

unsafe extern "C" fn call_native(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
) -> *const Instr {
    let Instr::CallNative { native, dst, first, count } = *pc else { unreachable_unchecked() };
    let next = At { pc: pc.add(1), regs };
    machine.serve_native(next, |machine| {
        machine.invoke_in_place(next, machine.linked.native(native), [first, dst], count as usize)
    })
}

/// Only a method that the site remembers is sure to be a native.
unsafe extern "C" fn call_method(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
) -> *const Instr {
    let Instr::CallMethod { dst, window, site } = *pc else { unreachable_unchecked() };
    let remembered = machine.linked.methods[site as usize].plain_for(regs.get(window));
    let Some((native, count)) = remembered else { return step(machine, regs, pc) };
    let next = At { pc: pc.add(1), regs };
    machine
        .serve_native(next, |machine| machine.invoke_in_place(next, native, [window, dst], count))
}

/// What a call expects, in one word.
#[repr(C)]
pub(super) struct Expected {
    pub tags: u32,
    /// For the [`Exit`] after a result with another tag.
    pub inlined: u32,
}

/// Completes the call at `pc`, whose callee has `returned` something other than a result with one
/// of the tags `expected`. Gives such a result, or else a status for the caller to return.
pub(super) unsafe extern "C" fn complete_call(
    machine: &mut Machine,
    regs: Registers,
    pc: *const Instr,
    returned: Returned,
    expected: Expected,
) -> Returned {
    let (dst, first) = match *pc {
        Instr::CallDirect { dst, frame, .. } => (dst, frame),
        Instr::Call { dst, window, .. } => (dst, window.after(1)),
        _ => unreachable_unchecked(),
    };
    let at = At { pc, regs };
    let outcome = returned.outcome();
    if matches!(outcome, Outcome::Stopped) {
        return Returned::STOPPED;
    }
    let next = machine.serve(at, |machine| match outcome {
        Outcome::Returned(result) => at.give(dst, result),
        Outcome::Exited(exit) => {
            let callee = At { pc, regs: regs.above(first.offset()) };
            match machine.after_exit(callee, exit) {
                Some((at, resume)) => machine.finish_frame(at, resume),
                None => at,
            }
        }
        _ => machine.step_over(at),
    });
    if next.is_none() {
        Returned::STOPPED
    } else if Tags(expected.tags).overlaps(regs.get(dst).tag()) {
        let result = ManuallyDrop::new(regs.take(dst));
        Returned { tag: result.tag() as u64, bits: result.bits() }
    } else {
        let index = pc.offset_from_unsigned(machine.linked.code);
        let exit =
            Exit { index, reason: ExitReason::ResultType, inlined: expected.inlined as usize };
        Returned { tag: EXITED, bits: exit.encode() }
    }
}

/// Frees a value whose count has reached zero.
pub(super) unsafe extern "C" fn free(machine: &mut Machine, tag: Tag, bits: u64) {
    if let Err(panic) = catch_unwind(|| layout::free(tag, bits)) {
        // A host's destructor has panicked. The code cannot stop here, so it does at its next tick.
        machine.native.panic.get_or_insert(panic);
        machine.meter.cut_slice_short();
    }
}
