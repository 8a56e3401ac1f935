//! The instructions that spend fuel by themselves: the jumps back, and `Spend`.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::asm::Ssa;
use super::branches::int_test;
use super::state::{Operand, Ownership};
use crate::Value;
use crate::compile::{Comparison, Instr, Reg};
use crate::value::Tag;
use crate::vm::jit::effects;
use crate::vm::jit::facts::Tags;

impl Translator<'_> {
    pub(super) fn spend_or_step(&mut self, steps: u32) {
        self.allow_fallback();
        let can_spend = self.can_spend(steps);
        self.guard(can_spend);
        self.spend(steps);
        self.go_on();
    }

    /// A loop whose test is at its bottom starts with a jump there. A copy of the test in its place
    /// leaves the loop one way in, and each round one jump.
    pub(super) fn jump(&mut self) {
        let target = self.target();
        let test = self.plan.program.code[target];
        let starts_loop = matches!(test, Instr::EachNext { .. } | Instr::RepeatIf { .. })
            && effects::jump_target(test, target) == Some(self.index + 1);
        if !starts_loop || !self.plan.is_translated(target) {
            return self.go_to(target, false);
        }
        self.index = target;
        self.seen = self.plan.seen(target);
        self.fallback = None;
        self.begin_instruction();
        self.instruction(self.instr());
    }

    pub(super) fn repeat(&mut self) {
        self.tick();
        self.go_to(self.target(), false);
    }

    /// If `goes_on`, `round` ticks and gets the next round ready. Otherwise the loop is over.
    fn repeat_while(&mut self, goes_on: Ssa, round: impl FnOnce(&mut Self)) {
        self.fork(goes_on, |this| {
            round(this);
            this.go_to(this.target(), false);
        });
        self.go_on();
    }

    fn write_int(&mut self, reg: Reg, number: Ssa) {
        self.write(reg, Operand::new(Tag::Int, number), Ownership::Owned);
    }

    pub(super) fn repeat_if(&mut self, test: Comparison, a: Reg, b: Reg) {
        let a = self.int(a);
        let b = self.int(b);
        let goes_on = self.asm.ins().icmp(int_test(test), a, b);
        self.repeat_while(goes_on, Self::tick);
    }

    pub(super) fn count_up(&mut self, counter: Reg, last: Reg) {
        let number = self.int(counter);
        let last = self.int(last);
        let goes_on = self.asm.ins().icmp(IntCC::SignedLessThan, number, last);
        self.repeat_while(goes_on, |this| {
            this.tick();
            let next = this.asm.add(number, 1);
            this.write_int(counter, next);
        });
    }

    pub(super) fn next_step(&mut self, state: Reg) {
        let [current, rounds, step] = [0, 1, 2].map(|at| self.int(state.after(at)));
        self.repeat_while(rounds, |this| {
            this.tick();
            let next = this.asm.ins().iadd(current, step);
            this.write_int(state, next);
            let left = this.asm.add(rounds, -1);
            this.write_int(state.after(1), left);
        });
    }

    pub(super) fn begin_each(&mut self, state: Reg) {
        if !self.expected(0, state).overlaps(Tags::SEQUENCES) {
            return self.step(false);
        }
        self.guard_operand(0, state, Tags::SEQUENCES);
        self.write(state.after(1), Operand::constant(&Value::int(0)), Ownership::Owned);
        self.go_on();
    }

    /// The source is a list, or an int up to which to count. Others are walked by the interpreter.
    pub(super) fn next_of_each(&mut self, dst: Reg, state: Reg) {
        let expected = self.expected(0, state);
        let is_list = expected.overlaps(Tags::SEQUENCES);
        if !is_list && !expected.overlaps(Tag::Int) {
            return self.step(false);
        }
        self.guard_operand(0, state, if is_list { Tags::SEQUENCES } else { Tag::Int.into() });
        let source = self.int(state);
        let position = self.int(state.after(1));
        let goes_on = if is_list {
            let len = self.asm.load(source, self.probed.list_len);
            self.asm.ins().icmp(IntCC::UnsignedLessThan, position, len)
        } else {
            self.asm.ins().icmp(IntCC::SignedLessThan, position, source)
        };
        self.repeat_while(goes_on, |this| {
            let item = if is_list {
                let address = this.item_address(source, position);
                this.load_result(address, 0)
            } else {
                Operand::new(Tag::Int, position)
            };
            this.guard_nothing_to_release(dst);
            this.tick();
            this.write(dst, item, Ownership::Borrowed);
            let next = this.asm.add(position, 1);
            this.write_int(state.after(1), next);
        });
    }
}
