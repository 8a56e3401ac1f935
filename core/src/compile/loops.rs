//! Loops. Where it can, the test is at the bottom, so that a round costs one jump.

use super::function::{Dest, FunctionCompiler};
use super::instr::{Comparison, Instr, Jump, Reg};
use super::variables::Home;
use crate::ir::{Binary, Count, Dynamic, Each, Expr, Label, Local, Loop, Node};

impl FunctionCompiler<'_> {
    pub fn repeat(&mut self, parts: &Loop, dest: Dest) {
        let repeated = [parts.before, Some(parts.body), parts.step, parts.after];
        let at_bottom = parts.before.and_then(|test| self.comparison_of_ints(test));
        let rounds = |this: &mut Self, _, next_round| {
            let (top, bottom, done) = (this.target(), this.target(), this.target());
            if at_bottom.is_some() {
                this.emit(Instr::Jump { to: bottom });
            }
            this.place(top);
            parts
                .before
                .filter(|_| at_bottom.is_none())
                .inspect(|&test| this.jump_if(test, false, done));
            this.maybe(|this| this.expr(parts.body, Dest::Nowhere));
            this.place(next_round);
            this.maybe(|this| {
                parts.step.into_iter().for_each(|step| this.expr(step, Dest::Nowhere))
            });
            parts.after.inspect(|&test| this.jump_if(test, false, done));
            this.place(bottom);
            let again = match at_bottom {
                Some((test, a, b)) => {
                    Instr::RepeatIf { test, a: this.operand(a), b: this.operand(b), to: top }
                }
                None => Instr::Repeat { to: top },
            };
            this.emit(again);
            this.place(done);
        };
        let bound = at_bottom.map(|(_, _, bound)| bound);
        self.hoisting(bound, repeated.into_iter().flatten(), |this| {
            this.leavable(parts.label, dest, true, rounds)
        });
    }

    /// The parts of a test that can move below the body of its loop.
    fn comparison_of_ints(&self, test: Expr) -> Option<(Comparison, Expr, Expr)> {
        let Node::Binary(op, left, right) = *self.module.node(test) else { return None };
        let op = match op {
            _ if self.analysis.assigns_locals(test) => return None,
            Binary::IntEq => Dynamic::Eq,
            Binary::IntNe => Dynamic::Ne,
            Binary::IntLt => Dynamic::Lt,
            Binary::IntLe => Dynamic::Le,
            Binary::IntGt => Dynamic::Gt,
            Binary::IntGe => Dynamic::Ge,
            _ => return None,
        };
        Some((Comparison::new(op, true)?, left, right))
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
                    (counter, Instr::CountUp { skip: 0, counter, last: state.after(1), to: top })
                }
            };
            this.hoisting(None, [body], |this| {
                this.place(top);
                this.store(local.into(), counter, false);
                this.expr(body, Dest::Nowhere);
            });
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
            this.hoisting(None, [each.body], |this| {
                this.emit(Instr::Jump { to: next_round });
                this.place(top);
                this.store(each.item.into(), dst, true);
                each.value.inspect(|&local| this.store(local.into(), value, true));
                this.expr(each.body, Dest::Nowhere);
            });
            this.place(next_round);
            this.emit(Instr::EachNext { dst, state, to: top });
        });
        // A dead register must not stay a second owner of the source.
        self.emit(Instr::Clear { first: state, count: 1 });
    }
}
