//! The state of the interpreter's loop, and its ways out: calls, returns, natives and errors.
//!
//! The loop is only fast while its position stays in machine registers. So whatever is slow runs
//! in a function of its own that takes the position and gives the next one. To stop, such a
//! function gives the position of [`HALT`], which saves a test after each.
//!
//! # Safety
//! For all methods: `at` is just after an instruction of `linked`, in checked code whose frame fits
//! the stack, and the operands given are that instruction's.
#![allow(unsafe_code)]

use std::hint::unreachable_unchecked;

use super::dynamic::{self, Operation};
use super::execute::Position;
use super::frames::{BOUNDARY, Frame, Site};
use super::operations::mistyped;
use super::registers::{Registers, Stack, release};
use super::{Context, Linked};
use crate::budget::{self, Meter};
use crate::compile::{Instr, Jump, NativeId, Reg, TEXT_PADDING};
use crate::ir::Dynamic;
use crate::value::Closure;
use crate::{Error, Fault, Result, Value};

static HALT: Instr = Instr::Header { registers: 0, arity: 0 };

/// The next instruction, and the running frame.
#[derive(Clone, Copy)]
pub(super) struct At {
    pub pc: *const Instr,
    pub regs: Registers,
}

impl At {
    #[inline(always)]
    pub fn jump(self, Jump(offset): Jump) -> At {
        At { pc: self.pc.wrapping_offset(offset as isize), ..self }
    }
}

/// Why the loop has stopped.
pub(super) enum Stop {
    Returned(Value),
    Yielded(Value, Reg),
    /// The error, and whether its traceback already has the running frame.
    Failed(Error, bool),
}

pub(super) struct Machine<'a> {
    pub cx: Context<'a>,
    pub linked: &'a Linked,
    pub meter: &'a Meter,
    pub stack: &'a mut Stack,
    /// The end of `stack`.
    end: Registers,
    /// Sinks below this depth are not this code's.
    pub sinks: usize,
    position: &'a mut Position,
    stop: Option<Stop>,
}

/// The registers and the arity of the function that starts at `entry`.
///
/// # Safety
/// `entry` points to a header.
#[inline(always)]
pub(super) unsafe fn header(entry: *const Instr) -> (u32, u32) {
    // SAFETY: by the caller's promise.
    unsafe {
        let Instr::Header { registers, arity } = *entry else { unreachable_unchecked() };
        (registers, arity)
    }
}

impl<'a> Machine<'a> {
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
        budget::with_meter(|meter| {
            let at = At { pc: position.site.pc, regs: stack.frame(position.base) };
            // SAFETY: the frame's closure, or a caller's, keeps the instance alive.
            let linked = unsafe { &*position.site.linked };
            let (cx, end) = (Context { vm: cx.vm, out: cx.out }, stack.end());
            let mut machine =
                Machine { cx, linked, meter, stack, end, sinks, position, stop: None };
            // SAFETY: by the caller's promise.
            unsafe { machine.interpret(at) };
            machine.stop.expect("only `stop` leads to the halt")
        })
    }

    #[inline(never)]
    pub fn stop(&mut self, at: At, stop: Stop) -> At {
        let site = Site { pc: at.pc, linked: self.linked };
        *self.position = Position { site, base: self.stack.base_of(at.regs) };
        self.stop = Some(stop);
        At { pc: &HALT, ..at }
    }

    /// Handles an instruction that is data. Only [`HALT`] is ever meant to be reached.
    #[cold]
    pub fn halt(&mut self, at: At) {
        if self.stop.is_none() {
            self.fail(at, || Error::new(Fault::Internal, "data was run as an instruction"));
        }
    }

    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, at: At, error: impl FnOnce() -> Error) -> At {
        self.stop(at, Stop::Failed(error(), false))
    }

    /// Runs `action` out of line, and goes where it says.
    #[inline(never)]
    pub fn apart(&mut self, at: At, action: impl FnOnce(&mut Self, At) -> Result<At>) -> At {
        action(self, at).unwrap_or_else(|error| self.fail(at, || error))
    }

    /// Gets ready for something that can reach a native, which may ask who called it.
    #[inline(always)]
    pub fn go_outside(&mut self, at: At) -> Result<()> {
        self.cx.vm.frames.site = Site { pc: at.pc, linked: self.linked };
        if self.meter.tick() { self.meter.checkpoint() } else { Ok(()) }
    }

    /// Jumps backward, and spends a step.
    #[inline(always)]
    pub fn repeat(&mut self, at: At, to: Jump) -> At {
        if self.meter.tick() {
            std::hint::cold_path();
            return self.apart(at, move |this, at| this.meter.checkpoint().map(|()| at.jump(to)));
        }
        at.jump(to)
    }

    /// Starts the function at `entry` of `callee`, with its registers from `first` on.
    #[inline(always)]
    pub unsafe fn enter(
        &mut self,
        at: At,
        callee: &'a Linked,
        entry: *const Instr,
        first: Reg,
        dst: Reg,
    ) -> At {
        let frame = Frame {
            site: Site { pc: at.pc, linked: self.linked },
            window: first.offset() as u32,
            dst,
        };
        let regs = at.regs.above(first.offset());
        // SAFETY: a call's entry is a header.
        let needed = unsafe { header(entry).0 } as usize * size_of::<Value>();
        if self.meter.tick()
            || regs.above(needed) > self.end
            || !self.cx.vm.frames.push_if_room(frame)
        {
            // SAFETY: as above.
            return unsafe { self.enter_after_checks(at, callee, entry, [first, dst]) };
        }
        self.linked = callee;
        At { pc: entry.wrapping_add(1), regs }
    }

    #[cold]
    #[inline(never)]
    unsafe fn enter_after_checks(
        &mut self,
        at: At,
        callee: &'a Linked,
        entry: *const Instr,
        [first, dst]: [Reg; 2],
    ) -> At {
        let frame = Frame {
            site: Site { pc: at.pc, linked: self.linked },
            window: first.offset() as u32,
            dst,
        };
        let base = self.stack.base_of(at.regs);
        // SAFETY: a call's entry is a header.
        let needed = base + first.index() + unsafe { header(entry).0 } as usize;
        let checked = self.meter.checkpoint().and_then(|()| self.stack.ensure(needed));
        let at = self.moved(at, base);
        if let Err(error) = checked.and_then(|()| self.cx.vm.frames.push(frame)) {
            return self.fail(at, || error);
        }
        self.linked = callee;
        At { pc: entry.wrapping_add(1), regs: at.regs.above(first.offset()) }
    }

    /// Finds the frame at `base` again, after the stack may have moved.
    #[inline(always)]
    fn moved(&mut self, at: At, base: usize) -> At {
        self.end = self.stack.end();
        At { regs: self.stack.frame(base), ..at }
    }

    /// The instance and entry of the closure in `window`, which stays there while it runs.
    #[inline(always)]
    pub unsafe fn closure_in(at: At, window: Reg) -> Option<(&'a Linked, *const Instr)> {
        // SAFETY: see the module's header.
        let closure = Closure::of(unsafe { at.regs.get::<'a>(window) })?;
        Some((closure.linked(), closure.linked().code.wrapping_add(closure.entry())))
    }

    /// Makes a call that gives a result, or has made a closure ready in `window`. It is told
    /// where in the stack that is.
    #[inline(never)]
    pub unsafe fn call_slowly(
        &mut self,
        at: At,
        [window, dst]: [Reg; 2],
        call: impl FnOnce(&mut Context, &Linked, &mut Stack, usize) -> Result<Option<Value>>,
    ) -> At {
        let base = self.stack.base_of(at.regs);
        let result = self
            .go_outside(at)
            .and_then(|()| call(&mut self.cx, self.linked, self.stack, base + window.index()));
        let at = self.moved(at, base);
        // SAFETY: see the module's header.
        unsafe {
            match result {
                Ok(Some(result)) => at.regs.set(dst, result),
                Ok(None) => match Machine::closure_in(at, window) {
                    Some((callee, entry)) => {
                        return self.enter(at, callee, entry, window.after(1), dst);
                    }
                    None => return self.fail(at, || mistyped("a closure", at.regs.get(window))),
                },
                Err(error) => return self.fail(at, || error),
            }
        }
        at
    }

    /// Returns to the caller, once the frame's registers have been released.
    #[inline(always)]
    pub unsafe fn leave(&mut self, at: At, result: impl FnOnce() -> Value) -> At {
        // SAFETY: a running function has a frame, whose caller's instance is alive.
        unsafe {
            let frame = self.cx.vm.frames.pop();
            if frame.window == BOUNDARY {
                return self.leave_to_host(at, result());
            }
            self.linked = &*frame.site.linked;
            let regs = at.regs.below(frame.window as usize);
            regs.set(frame.dst, result());
            At { pc: frame.site.pc, regs }
        }
    }

    #[inline(never)]
    fn leave_to_host(&mut self, at: At, result: Value) -> At {
        self.stop = Some(Stop::Returned(result));
        At { pc: &HALT, ..at }
    }

    #[inline(never)]
    pub unsafe fn leave_large(&mut self, at: At, src: Option<Reg>, registers: u32) -> At {
        // SAFETY: see the module's header.
        unsafe {
            let result = src.map_or(Value::NONE, |src| at.regs.take(src));
            at.regs.range(Reg::new(0), registers as usize).iter_mut().for_each(release);
            self.meter.spend(registers as usize / 8);
            self.leave(at, || result)
        }
    }

    #[inline(always)]
    pub unsafe fn call_native<const N: usize>(
        &mut self,
        at: At,
        native: NativeId,
        dst: Reg,
        mut arguments: [Value; N],
    ) -> Result<()> {
        self.go_outside(at)?;
        let result = self.linked.native(native).invoke(&mut self.cx, &mut arguments)?;
        // SAFETY: see the module's header.
        unsafe { at.regs.set(dst, result) };
        Ok(())
    }

    #[inline(never)]
    pub unsafe fn call_method(&mut self, at: At, [window, dst]: [Reg; 2], site: usize) -> At {
        // SAFETY: see the module's header.
        unsafe {
            let Some((native, count)) = self.linked.methods[site].plain_for(at.regs.get(window))
            else {
                let call = |cx: &mut Context, linked: &Linked, stack: &mut Stack, window| {
                    cx.call_method(linked, stack, window, site)
                };
                return self.call_slowly(at, [window, dst], call);
            };
            match self
                .go_outside(at)
                .and_then(|()| self.cx.invoke(native, at.regs.range(window, count)))
            {
                Ok(result) => at.regs.set(dst, result),
                Err(error) => return self.fail(at, || error),
            }
            at
        }
    }

    /// A dynamic operation that the loop has no fast path for.
    #[inline(always)]
    pub unsafe fn operate(
        &mut self,
        at: At,
        op: Dynamic,
        fallback: NativeId,
        [dst, left]: [Reg; 2],
        right: &Value,
    ) -> Result<()> {
        // SAFETY: see the module's header; a header follows the last instruction.
        unsafe {
            if let Some(result) = dynamic::fast(op, at.regs.get(left), right) {
                at.regs.set(dst, result);
                return Ok(());
            }
            self.go_outside(at)?;
            let (right, base) = (right.clone(), self.stack.base_of(at.regs));
            let frame = at
                .regs
                .below(size_of::<Value>())
                .range(Reg::new(0), self.stack.values.len() - base + 1);
            self.cx.operate(
                self.linked,
                frame,
                Operation { op, fallback, dst, left, next: &*at.pc },
                right,
            )
        }
    }

    /// Appends a short text of the program's with one copy of a fixed size, if nothing is due.
    #[inline(always)]
    pub unsafe fn emit_short_text(&mut self, start: u32, len: u32) -> bool {
        let output = &mut self.cx.vm.output;
        let (end, len) = (output.buffer.len(), len as usize);
        let fits = len <= TEXT_PADDING && end + TEXT_PADDING <= output.buffer.capacity();
        if !fits || end + len > output.threshold {
            return false;
        }
        // SAFETY: the text was checked to be whole characters with padding after them, and only
        // those characters become part of the string.
        unsafe {
            let (text, buffer) = (self.linked.program().text.as_ptr(), output.buffer.as_mut_vec());
            buffer
                .as_mut_ptr()
                .add(end)
                .copy_from_nonoverlapping(text.add(start as usize), TEXT_PADDING);
            buffer.set_len(end + len);
        }
        true
    }
}
