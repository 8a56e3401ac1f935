//! Runs the frames of hot functions: in compiled code where it can, and otherwise one observed
//! instruction at a time.
//!
//! # Safety
//! As for the interpreter: `at` is in checked code of the running instance, whose frame fits.

use std::any::Any;

use super::backend::{Code, MAX_REGISTERS};
use super::heat::TICKS_FOR_A_CALL;
use super::hot::Hot;
use super::runtime::{Exit, Outcome, Returned};
use crate::compile::{Instr, Reg};
use crate::stack;
use crate::value::layout;
use crate::vm::frames::BOUNDARY;
use crate::vm::interpreter::{At, Machine, Stop};
use crate::vm::{ExitReason, Jit};

/// Compiled code leaves this much of the stack to natives, and to Cranelift. Deeper calls are
/// interpreted, which takes no stack.
const STACK_RESERVE: usize = 512 * 1024;

/// What compiled code needs of a [`Machine`] besides the interpreter's state.
#[derive(Default)]
pub(in crate::vm) struct NativeState {
    /// The lowest address for the machine's stack pointer, or 0 until it is needed.
    pub(super) stack_limit: usize,
    pub(super) pool: usize,
    /// A panic cannot unwind through compiled code, so it waits here until that has returned.
    pub(super) panic: Option<Box<dyn Any + Send>>,
}

/// How the driver goes on in a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resume {
    /// In compiled code, if there is a way in.
    Enter,
    Observe,
    /// Up to the next way in, with nothing to learn: the code has only left for a checkpoint.
    Pass,
    /// Compiled code has just left at this instruction.
    Recover(ExitReason),
}

impl Resume {
    fn after_step(self) -> Resume {
        match self {
            Resume::Pass | Resume::Recover(ExitReason::Checkpoint) => Resume::Pass,
            _ => Resume::Observe,
        }
    }
}

impl<'a> Machine<'a> {
    /// Runs until something has called [`Machine::stop`] for another reason than a switch of tiers.
    #[inline(always)]
    pub(in crate::vm) unsafe fn run_in_tiers(&mut self, mut at: At) {
        let mut has_left_hot_code = false;
        loop {
            if let Some(hot) = self.hot_at(at) {
                at = self.run_frame(hot, at, Resume::Enter);
                has_left_hot_code = true;
            } else {
                if has_left_hot_code {
                    // Each call of that from here is slow, and none of its ticks are seen here.
                    self.warm_by_call(at);
                }
                self.interpret(at);
            }
            match self.after_switch(at) {
                Some(next) => at = next,
                None => return,
            }
        }
    }

    #[inline(never)]
    fn warm_by_call(&mut self, at: At) {
        let program = self.linked.program();
        program.tiers.warm(program, self.function_at(at), TICKS_FOR_A_CALL);
    }

    /// Where to go on, unless the machine has stopped for good.
    #[inline(always)]
    pub(super) fn after_switch(&mut self, at: At) -> Option<At> {
        match self.stop {
            None => Some(at),
            Some(Stop::Switch) => {
                std::mem::forget(self.stop.take());
                Some(At { pc: self.position.site.pc, regs: self.stack.frame(self.position.base) })
            }
            Some(_) => None,
        }
    }

    #[inline(always)]
    pub(super) fn index_of(&self, at: At) -> usize {
        (at.pc.addr() - self.linked.code.addr()) / size_of::<Instr>()
    }

    /// The function of the instruction before `at`, which may be its header.
    #[inline(always)]
    pub(super) fn function_at(&self, at: At) -> usize {
        let program = self.linked.program();
        program.tiers.function_at(program, self.index_of(at) - 1)
    }

    #[inline(always)]
    pub(super) fn hot_at(&mut self, at: At) -> Option<&'a Hot> {
        let program = self.linked.program();
        if !program.tiers.is_active() || !self.may_run_native() {
            return None;
        }
        let function = self.function_at(at);
        program.tiers.functions()[function].hot(program, function)
    }

    #[inline(always)]
    pub(super) fn may_run_native(&mut self) -> bool {
        let marker = 0u8;
        let here = (&raw const marker).addr();
        if self.native.stack_limit == 0 {
            let lowest = here - stack::remaining().unwrap_or(0);
            self.native.stack_limit = lowest + STACK_RESERVE;
            self.native.pool = layout::pool_address().expose_provenance();
        }
        self.cx.vm.jit != Jit::Off && here > self.native.stack_limit
    }

    /// Runs the frame at `at` until it returns or the machine stops, and gives the next position.
    #[inline(never)]
    pub(super) unsafe fn run_frame(&mut self, hot: &Hot, mut at: At, mut resume: Resume) -> At {
        loop {
            if resume == Resume::Enter {
                (at, resume) = match self.enter_compiled(hot, at) {
                    Outcome::Returned(result) => {
                        // The code has just popped it.
                        let frame = *self.cx.vm.frames.top;
                        return self.return_to(frame, at, || result);
                    }
                    Outcome::Stopped => return at,
                    Outcome::Exited(exit) => match self.after_exit(at, exit) {
                        Some(next) => next,
                        None => return at,
                    },
                    // Not if the stack is low: the caller has more of it, and would come back.
                    Outcome::Declined if !self.linked.program().tiers.is_hot(hot.function) => {
                        return at;
                    }
                    Outcome::Declined => (at, Resume::Observe),
                };
            }
            let depth = self.cx.depth();
            let next = match resume {
                Resume::Recover(reason) => self.recover(hot, at, reason),
                Resume::Pass => self.pass(at),
                _ => self.observe(hot, at),
            };
            if self.stop.is_some() || self.cx.depth() < depth {
                return next;
            }
            resume = if next.pc <= at.pc { Resume::Enter } else { resume.after_step() };
            at = next;
        }
    }

    #[inline(never)]
    pub(super) unsafe fn pass(&mut self, at: At) -> At {
        self.mark(at.pc);
        self.step_over(at)
    }

    /// Where the frame at `own` goes on after its code has left, unless the machine stops. The
    /// frames of functions that were inlined are finished first.
    #[inline(never)]
    pub(super) unsafe fn after_exit(&mut self, own: At, exit: Exit) -> Option<(At, Resume)> {
        let frames = self.cx.vm.frames.all().iter().rev().take(exit.inlined);
        let regs = own.regs.above(frames.map(|frame| frame.window as usize).sum());
        let mut at = At { pc: self.linked.code.add(exit.index), regs };
        let mut resume = Resume::Recover(exit.reason);
        if exit.inlined == 0 {
            return Some((at, resume));
        }
        let mut has_news = false;
        for _ in 0..exit.inlined {
            let callee = self.once_hot_at(at);
            let news = callee.news();
            at = self.finish_frame(at, resume);
            resume = resume.after_step();
            has_news |= callee.news() != news;
            if self.stop.is_some() {
                return None;
            }
        }
        let hot = self.once_hot_at(at);
        hot.note_exit(exit.index, exit.reason);
        hot.note_news(has_news);
        self.compile_if_due(hot);
        Some((at, resume))
    }

    /// The function at `at` has been compiled or inlined. It may have been refused since.
    fn once_hot_at(&self, at: At) -> &'a Hot {
        self.linked.program().tiers.functions()[self.function_at(at)].once_hot()
    }

    /// `hot` must be of the running instance. Tells whether there is new code.
    #[inline]
    pub(super) fn compile_if_due(&mut self, hot: &Hot) -> bool {
        hot.is_due(self.cx.vm.jit) && hot.compile(self.linked.program(), self.cx.vm.jit)
    }

    /// Runs compiled code from `at` on, and compiles some first if it is time.
    #[inline(always)]
    unsafe fn enter_compiled(&mut self, hot: &Hot, at: At) -> Outcome {
        loop {
            let outcome =
                hot.code().map_or(Outcome::Declined, |code| self.call_code(hot, code, at));
            if let Some(panic) = self.native.panic.take() {
                std::panic::resume_unwind(panic);
            }
            let program = self.linked.program();
            match outcome {
                Outcome::Declined => {
                    // A function with more is refused, so they need not be noted.
                    let registers = program.functions[hot.function].registers.min(MAX_REGISTERS);
                    hot.note_entry(self.index_of(at), at.regs.range(Reg::new(0), registers));
                }
                _ => return outcome,
            }
            if !self.compile_if_due(hot) {
                return Outcome::Declined;
            }
        }
    }

    #[inline(always)]
    unsafe fn call_code(&mut self, hot: &Hot, code: &Code, at: At) -> Outcome {
        let index = self.index_of(at);
        if let Some(number) = code.ways_in.iter().position(|way| way.index == index) {
            if !code.ways_in[number].admits(at.regs) {
                return Outcome::Declined;
            }
            return code.entry()(self, at.regs, number + 1).outcome();
        } else if index != hot.start {
            return Outcome::Declined;
        }
        // At its start, compiled code spends the call's tick and pushes its frame by itself.
        let top = self.cx.vm.frames.top;
        self.cx.vm.frames.top = top.sub(1);
        self.meter.refund_tick();
        let returned: Returned = code.entry()(self, at.regs, 0);
        if returned.is_declined() {
            self.cx.vm.frames.top = top;
            self.meter.tick();
        }
        returned.outcome()
    }

    /// Runs one instruction. If that starts a call, the callee runs until it returns.
    #[inline(always)]
    pub(super) unsafe fn step_over(&mut self, at: At) -> At {
        let depth = self.cx.depth();
        let next = self.step(at);
        match self.after_switch(next) {
            Some(start) if self.cx.depth() > depth => {
                self.warm_by_call(start);
                self.finish_frame(start, Resume::Enter)
            }
            next => next.unwrap_or(at),
        }
    }

    /// Runs the innermost frame until it returns, and gives the position in its caller.
    #[inline(never)]
    pub(super) unsafe fn finish_frame(&mut self, at: At, resume: Resume) -> At {
        // For the time being the frame returns to Rust, as the outermost one does.
        let depth = self.cx.depth() - 1;
        let frame = self.cx.vm.frames.all()[depth];
        self.cx.vm.frames.all()[depth].window = BOUNDARY;
        let base = self.stack.base_of(at.regs);
        let next = match resume {
            Resume::Enter => at,
            _ => self.run_frame(self.once_hot_at(at), at, resume),
        };
        if let Some(next) = self.after_switch(next) {
            self.run_in_tiers(next);
        }
        match self.stop.take() {
            Some(Stop::Returned(result)) => {
                let at = At { regs: self.stack.frame(base), ..at };
                self.return_to(frame, at, || result)
            }
            stop => {
                self.cx.vm.frames.all()[depth].window = frame.window;
                self.stop = stop;
                at
            }
        }
    }
}
