//! Loops, and the ways to leave code early: break, continue, return, errors.

use super::function::{Dest, FunctionCompiler};
use super::instr::{Instr, Jump, Reg};
use super::program::Handler;
use super::variables::Home;
use crate::Sink;
use crate::ir::{Count, Each, Expr, Label, Local, Loop};

/// An enclosing loop or labelled block.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    label: Label,
    dest: Dest,
    end: Jump,
    next_round: Option<Jump>,
    open_sinks: usize,
}

impl FunctionCompiler<'_> {
    /// Compiles `body`, which a break can leave. It is given the place for its value, and the
    /// target that it must place for `continue` if it is a loop.
    fn leavable(
        &mut self,
        label: Label,
        dest: Dest,
        is_loop: bool,
        body: impl FnOnce(&mut Self, Dest, Jump),
    ) {
        let inner = if dest == Dest::Caller { Dest::Reg(self.temps(1)) } else { dest };
        let (end, next) = (self.target(), self.target());
        let (next_round, open_sinks) = (is_loop.then_some(next), self.open_sinks);
        self.exits.push(Exit { label, dest: inner, end, next_round, open_sinks });
        self.maybe(|this| body(this, inner, next));
        self.exits.pop();
        if is_loop {
            self.deliver_none(inner);
        }
        self.place(end);
        if let (Dest::Caller, Dest::Reg(src)) = (dest, inner) {
            self.deliver(src, dest);
        }
    }

    pub fn labelled(&mut self, label: Label, body: Expr, dest: Dest) {
        self.leavable(label, dest, false, |this, dest, _| this.expr(body, dest));
    }

    pub fn repeat(&mut self, parts: &Loop, dest: Dest) {
        self.leavable(parts.label, dest, true, |this, _, next_round| {
            let (top, done) = (this.target(), this.target());
            this.place(top);
            parts.before.inspect(|&test| this.jump_if(test, false, done));
            this.maybe(|this| this.expr(parts.body, Dest::Nowhere));
            this.place(next_round);
            parts.step.inspect(|&step| this.expr(step, Dest::Nowhere));
            parts.after.inspect(|&test| this.jump_if(test, false, done));
            this.emit(Instr::Repeat { to: top });
            this.place(done);
        });
    }

    pub fn count(&mut self, label: Label, local: Local, count: &Count, body: Expr, dest: Dest) {
        self.leavable(label, dest, true, |this, _, next_round| {
            let (top, done) = (this.target(), this.target());
            let state = this.in_temps(&[count.start, count.end]);
            let (counter, again) = match count.step.filter(|&step| this.immediate(step) != Some(1))
            {
                Some(step) => {
                    this.in_temp(step);
                    this.emit(Instr::StepsBegin {
                        includes_end: count.includes_end,
                        state,
                        to: done,
                    });
                    (state, Instr::StepsNext { state, to: top })
                }
                None => {
                    let counter = this.begin_counting_up(local, state, count.includes_end, done);
                    (counter, Instr::CountUp { counter, last: state.after(1), to: top })
                }
            };
            this.place(top);
            this.store(local.into(), counter, false);
            this.expr(body, Dest::Nowhere);
            this.place(next_round);
            this.emit(again);
            this.place(done);
        });
    }

    /// Skips an empty count, and gives the register to count in: the local's own, if nothing
    /// else assigns it.
    fn begin_counting_up(&mut self, local: Local, start: Reg, includes_end: bool, to: Jump) -> Reg {
        let end = start.after(1);
        if includes_end {
            self.emit(Instr::JumpIfLess { a: end, b: start, to });
        } else {
            self.emit(Instr::JumpIfNotLess { a: start, b: end, to });
            self.emit(Instr::IntAddImm { dst: end, a: end, b: -1 });
        }
        let facts = self.analysis.locals[local.index()];
        let dst = match self.home(local.into()) {
            Home::Register(reg) if facts.assignments == 1 && !facts.is_bound => reg,
            _ => start,
        };
        // Adding makes an int of a byte or a boolean.
        self.emit(Instr::IntAddImm { dst, a: start, b: 0 });
        dst
    }

    pub fn each(&mut self, each: &Each, dest: Dest) {
        let state = self.in_temp(each.source);
        let value = self.temps(3).after(2);
        let fallback = each.fallback.map(|native| self.tables.native(native));
        self.emit(Instr::EachBegin { fallback, state });
        self.leavable(each.label, dest, true, |this, _, next_round| {
            let top = this.target();
            let dst = match this.home(each.item.into()) {
                Home::Register(reg) => reg,
                _ => this.temps(1),
            };
            [state, value, dst].into_iter().for_each(|reg| this.may_own(reg));
            this.emit(Instr::Jump { to: next_round });
            this.place(top);
            this.store(each.item.into(), dst, true);
            each.value.inspect(|&local| this.store(local.into(), value, true));
            this.expr(each.body, Dest::Nowhere);
            this.place(next_round);
            this.emit(Instr::EachNext { dst, state, to: top });
        });
        // A dead register must not stay a second owner of the source.
        self.emit(Instr::Clear { first: state, count: 1 });
    }

    fn exit(&mut self, label: Label) -> Option<Exit> {
        let exit = self.exits.iter().rev().find(|exit| exit.label == label).copied();
        if exit.is_none() {
            self.refuse("a break or continue is outside its loop");
        }
        exit
    }

    fn close_sinks(&mut self, down_to: usize) {
        for _ in down_to..self.open_sinks {
            let dst = self.temps(1);
            self.may_own(dst);
            self.emit(Instr::PopSink { dst });
        }
    }

    pub fn break_from(&mut self, label: Label, value: Option<Expr>) {
        let Some(exit) = self.exit(label) else { return };
        match value {
            Some(value) => self.expr(value, exit.dest),
            None => self.deliver_none(exit.dest),
        }
        self.close_sinks(exit.open_sinks);
        self.emit(Instr::Jump { to: exit.end });
    }

    pub fn continue_at(&mut self, label: Label) {
        match self.exit(label) {
            Some(Exit { next_round: Some(to), open_sinks, .. }) => {
                self.close_sinks(open_sinks);
                self.emit(Instr::Jump { to });
            }
            _ => self.refuse("a continue names no loop"),
        }
    }

    pub fn return_value(&mut self, value: Expr) {
        if self.open_sinks == 0 {
            return self.expr(value, Dest::Caller);
        }
        let src = self.operand(value);
        self.close_sinks(0);
        self.deliver(src, Dest::Caller);
    }

    pub fn try_catch(&mut self, body: Expr, local: Option<Local>, handler: Expr, dest: Dest) {
        let (state, end) = (self.temps(1), self.target());
        self.emit(Instr::TryBegin { state });
        let start = self.here();
        self.arm(body, dest, end);
        let (target, error) = (self.here(), local.map(|_| state));
        self.handlers.push(Handler { covers: start..target, target, state, error });
        self.maybe(|this| {
            if let Some(local) = local {
                this.may_own(state);
                this.store(local.into(), state, true);
            }
            this.expr(handler, dest);
        });
        self.place(end);
    }

    pub fn with_sink(&mut self, sink: Sink, body: Expr, dest: Dest) {
        let captures = matches!(sink, Sink::Capture);
        let (result, sink) = (self.register_for(dest), self.tables.sink(sink));
        self.emit(Instr::PushSink { sink });
        self.open_sinks += 1;
        let is_wanted = !captures && dest != Dest::Nowhere;
        self.expr(body, if is_wanted { Dest::Reg(result) } else { Dest::Nowhere });
        self.open_sinks -= 1;
        let dst = if captures { result } else { self.temps(1) };
        self.may_own(dst);
        self.emit(Instr::PopSink { dst });
        self.deliver(result, dest);
    }
}
