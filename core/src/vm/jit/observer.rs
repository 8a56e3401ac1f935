//! Runs single instructions of a hot function, and notes in its feedback what they meet.
//!
//! # Safety
//! As for the driver.

use super::effects::{self, Effects};
use super::feedback::Site;
use super::hot::Hot;
use crate::compile::Instr;
use crate::value::Closure;
use crate::vm::ExitReason;
use crate::vm::interpreter::{At, Machine, header};

impl Machine<'_> {
    /// Learns from an exit at the instruction `at`, and gives the position after that one.
    pub(super) unsafe fn recover(&mut self, hot: &Hot, at: At, reason: ExitReason) -> At {
        let index = self.index_of(at);
        let program = self.linked.program();
        hot.note_exit(index, reason);
        let next = if reason == ExitReason::Checkpoint {
            return self.pass(at);
        } else if reason == ExitReason::ResultType {
            // This exit alone comes after its instruction, which is no jump.
            let dst = Effects::of(*at.pc, program).dst;
            hot.note_news(dst.is_some_and(|dst| hot.site(index).note_result(at.regs.get(dst))));
            let next = effects::successor(*at.pc, index).unwrap_or(index + 1);
            At { pc: self.linked.code.add(next), ..at }
        } else {
            let depth = self.cx.depth();
            let next = self.observe(hot, at);
            if self.cx.depth() < depth {
                return next;
            }
            hot.note_news(reason == ExitReason::SlowPath && hot.site(index).note_slow());
            next
        };
        // If a callee has stopped the machine, the running instance may be another.
        if self.stop.is_none() {
            self.compile_if_due(hot);
        }
        next
    }

    /// Runs one instruction, with any call that it makes.
    #[inline(never)]
    pub(super) unsafe fn observe(&mut self, hot: &Hot, at: At) -> At {
        let index = self.index_of(at);
        let instr = *at.pc;
        let effects = Effects::of(instr, self.linked.program());
        let site = hot.site(index);
        self.mark(at.pc);
        hot.count_step(index);
        let callee = self.own_callee(instr, at);
        let mut is_news = site.note_operands(&effects, at.regs);
        is_news |= callee.is_some_and(|function| self.note_callee(site, function));
        // A return may free the instance, and with it `hot`, so nothing is noted after one.
        hot.note_news(is_news);
        let ticks = self.meter.ticks();
        let depth = self.cx.depth();
        let next = self.step_over(at);
        if self.stop.is_some() || self.cx.depth() != depth {
            return next;
        }
        let has_jumped = effects::jump_target(instr, index) == Some(self.index_of(next));
        if let Some(dst) = effects.dst.filter(|_| has_jumped || !instr.assigns_on_jump()) {
            is_news |= site.note_result(next.regs.get(dst));
        }
        // A slow path spends a tick.
        if self.meter.ticks() != ticks && !instr.always_ticks() {
            hot.count_slow_step();
            is_news |= site.note_slow();
        }
        hot.note_news(is_news);
        next
    }

    /// The function of the running instance that a call instruction is about to enter.
    #[inline(always)]
    unsafe fn own_callee(&self, instr: Instr, at: At) -> Option<usize> {
        let entry = match instr {
            Instr::CallDirect { entry, .. } => entry as usize,
            Instr::Call { window, .. } => {
                let closure = Closure::of(at.regs.get(window))?;
                std::ptr::eq(closure.linked(), self.linked).then(|| closure.entry())?
            }
            _ => return None,
        };
        Some(header(self.linked.code.add(entry)).function as usize)
    }

    /// A callee that could be inlined is observed from now on, to be known when its caller is.
    fn note_callee(&self, site: &Site, function: usize) -> bool {
        let program = self.linked.program();
        let is_news = site.note_callee(function);
        if is_news && program.can_inline(function) {
            program.tiers.make_hot(function);
        }
        is_news
    }
}

impl Instr {
    fn assigns_on_jump(&self) -> bool {
        matches!(self, Instr::MoveIfSet { .. } | Instr::EachNext { .. })
    }

    /// Whether a tick is no sign of a slow path.
    fn always_ticks(&self) -> bool {
        use Instr::*;
        matches!(
            self,
            Spend { .. }
                | Repeat { .. }
                | RepeatIf { .. }
                | CountUp { .. }
                | StepsNext { .. }
                | EachNext { .. }
                | Call { .. }
                | CallDirect { .. }
        )
    }
}
