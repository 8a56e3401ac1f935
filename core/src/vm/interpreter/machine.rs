//! The state of the interpreter's loop, and its ways out.
//!
//! The loop is only fast while its position stays in machine registers. So whatever is slow runs
//! in a function of its own that takes the position and gives the next one. To stop, such a
//! function gives the position of [`HALT`], which saves a test after each.

use std::hint::unreachable_unchecked;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::operations::mistyped;
use crate::budget::{self, Meter};
use crate::compile::{Instr, Jump, Reg};
use crate::vm::execute::Position;
use crate::vm::frames::Site;
use crate::vm::registers::{Registers, Stack};
use crate::vm::{Context, Linked, NativeState, Profiler};
use crate::{Error, Result, Value};

static HALT: Instr = Instr::END;

/// The next instruction, and the running frame.
#[derive(Clone, Copy)]
pub(in crate::vm) struct At {
    pub pc: *const Instr,
    pub regs: Registers,
}

impl At {
    #[inline(always)]
    pub fn jump(self, Jump(offset): Jump) -> At {
        At { pc: self.pc.wrapping_offset(offset as isize), ..self }
    }

    #[inline(always)]
    pub fn jump_if(self, jumps: bool, to: Jump) -> At {
        if !jumps {
            return self;
        }
        // Keeps this a branch: a conditional move would stall the next fetch.
        std::hint::black_box(());
        self.jump(to)
    }

    /// Stores an instruction's result.
    #[inline(always)]
    pub unsafe fn give(self, dst: Reg, value: Value) -> At {
        self.regs.set(dst, value);
        self
    }

    #[inline(always)]
    pub unsafe fn give_int(self, dst: Reg, number: i64) -> At {
        self.regs.set_scalar(dst, Value::int(number));
        self
    }

    #[inline(always)]
    pub unsafe fn give_float(self, dst: Reg, number: f64) -> At {
        self.regs.set_scalar(dst, Value::float(number));
        self
    }
}

/// Why the loop has stopped.
pub(in crate::vm) enum Stop {
    Returned(Value),
    Yielded(Value, Reg),
    /// The error, and whether its traceback already has the running frame.
    Failed(Error, bool),
    /// The run goes on, but another tier may take over.
    #[cfg(jit)]
    Switch,
}

pub(in crate::vm) struct Machine<'a> {
    pub cx: Context<'a>,
    pub linked: &'a Linked,
    pub meter: &'a Meter,
    pub stack: &'a mut Stack,
    /// The end of `stack`.
    pub end: Registers,
    /// Sinks below this depth are not this code's.
    pub sinks: usize,
    pub position: &'a mut Position,
    pub stop: Option<Stop>,
    #[cfg_attr(not(jit), expect(dead_code))]
    pub native: NativeState,
    /// Where a profiler looks for the running instruction.
    pub mark: Option<&'a AtomicUsize>,
}

pub(in crate::vm) struct Header {
    pub registers: u32,
    pub arity: u32,
    pub function: u32,
}

/// Reads the header of the function that starts at `entry`.
///
/// # Safety
/// `entry` points to a header.
#[inline(always)]
pub(in crate::vm) unsafe fn header(entry: *const Instr) -> Header {
    let Instr::Header { registers, arity, function } = *entry else { unreachable_unchecked() };
    Header { registers, arity, function }
}

impl Machine<'_> {
    /// Runs until the boundary is reached, or something needs `position`, which is then set.
    ///
    /// # Safety
    /// `position` is in checked code whose frame fits `stack`, above its closure or a caller's
    /// register. The frames down to a boundary are those of its callers on this stack.
    #[inline(always)]
    pub unsafe fn run(
        cx: &mut Context,
        stack: &mut Stack,
        position: &mut Position,
        sinks: usize,
    ) -> Stop {
        // The meter has no destructor, so it lasts as long as the thread.
        let meter = &*budget::with_meter(|meter| &raw const *meter);
        let at = At { pc: position.site.pc, regs: stack.frame(position.base) };
        // The frame's closure, or a caller's, keeps the instance alive.
        let linked = &*position.site.linked;
        let (cx, end) = (Context { vm: cx.vm, out: cx.out }, stack.end());
        let native = NativeState::default();
        // A VM's profiler cannot change while it runs.
        let mark =
            cx.vm.profiler.as_ref().and_then(Profiler::mark).map(|mark| &*std::ptr::from_ref(mark));
        let caller = cx.vm.frames.site.pc;
        let mut machine =
            Machine { cx, linked, meter, stack, end, sinks, position, stop: None, native, mark };
        machine.run_in_tiers(at);
        machine.mark(caller.wrapping_sub(1));
        machine.stop.expect("only `stop` leads to the halt")
    }

    #[inline(always)]
    pub(in crate::vm) fn mark(&self, running: *const Instr) {
        self.mark.inspect(|mark| mark.store(running.addr(), Ordering::Relaxed));
    }

    #[inline]
    pub(in crate::vm) fn stop(&mut self, at: At, stop: Stop) -> At {
        let site = Site { pc: at.pc, linked: self.linked };
        *self.position = Position { site, base: self.stack.base_of(at.regs) };
        // There is no stop yet. An assignment would still call the old one's destructor.
        self.stop.get_or_insert(stop);
        At { pc: &HALT, ..at }
    }

    /// Handles an instruction that is data. Only [`HALT`] is ever meant to be reached.
    #[cold]
    pub(super) fn halt(&mut self, at: At) -> At {
        if self.stop.is_none() { self.miss(at, "an instruction") } else { at }
    }

    #[cold]
    #[inline(never)]
    pub(in crate::vm) fn fail(&mut self, at: At, error: impl FnOnce() -> Error) -> At {
        self.stop(at, Stop::Failed(error(), false))
    }

    /// Runs `action` out of line, and goes where it says.
    #[inline(never)]
    pub(super) fn apart(&mut self, at: At, action: impl FnOnce(&mut Self, At) -> Result<At>) -> At {
        action(self, at).unwrap_or_else(|error| self.fail(at, || error))
    }

    /// Gets ready for something that can reach a native, which may ask who called it.
    #[inline(always)]
    pub(super) fn go_outside(&mut self, at: At) -> Result<()> {
        self.cx.vm.frames.site = Site { pc: at.pc, linked: self.linked };
        if self.meter.tick() { self.checkpoint(at) } else { Ok(()) }
    }

    /// What is due when a slice of ticks has run out. That is also how hot code is found.
    #[cold]
    #[inline(never)]
    pub(super) fn checkpoint(&mut self, at: At) -> Result<()> {
        self.sample(at);
        self.cx.checkpoint()
    }

    /// Gives `value`, which is missing only if a frontend lied about a type.
    #[inline(always)]
    pub(super) unsafe fn give_found(
        &mut self,
        at: At,
        dst: Reg,
        value: Option<Value>,
        wanted: &'static str,
    ) -> At {
        match value {
            Some(value) => at.give(dst, value),
            None => self.miss(at, wanted),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn miss(&mut self, at: At, wanted: &'static str) -> At {
        self.fail(at, || mistyped(wanted))
    }

    /// Stops after the return from the outermost frame.
    #[inline(never)]
    pub(in crate::vm) fn finish(&mut self, at: At, result: Value) -> At {
        // There is no stop yet. An assignment would still call the old one's destructor.
        self.stop.get_or_insert(Stop::Returned(result));
        At { pc: &HALT, ..at }
    }
}
