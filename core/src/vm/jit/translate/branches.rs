//! Conditional jumps and switches. Each path keeps what its condition has shown.

use std::cmp::Ordering;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I64;

use super::Translator;
use super::numbers::Right;
use crate::compile::{Comparison, ConstId, Reg};
use crate::ir::{Binary, Kind};
use crate::value::Tag;
use crate::value::layout::BLOCK_OWNER;
use crate::vm::interpreter::tags_of_kind;
use crate::vm::jit::effects;
use crate::vm::jit::facts::Tags;

/// The condition on which `test` jumps, for ints and for floats that are not NaN.
fn tests(test: Comparison) -> (IntCC, FloatCC) {
    match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| test.jumps_on(order)) {
        [true, false, false] => (IntCC::SignedLessThan, FloatCC::LessThan),
        [true, true, false] => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        [false, false, true] => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        [false, true, true] => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        [false, true, false] => (IntCC::Equal, FloatCC::Equal),
        _ => (IntCC::NotEqual, FloatCC::NotEqual),
    }
}

pub(super) fn int_test(test: Comparison) -> IntCC {
    tests(test).0
}

pub(super) fn float_test(test: Comparison) -> FloatCC {
    tests(test).1
}

impl Translator<'_> {
    pub(super) fn jump_on_ints(&mut self, test: IntCC, a: Reg, b: Right) {
        let a = self.int(a);
        let b = self.right_int(b);
        let jumps = self.asm.ins().icmp(test, a, b);
        self.jump_if(jumps, true);
    }

    pub(super) fn jump_on_floats(&mut self, when: bool, op: Binary, a: Reg, b: Reg) {
        let test = match op {
            Binary::FloatLt => FloatCC::LessThan,
            Binary::FloatLe => FloatCC::LessThanOrEqual,
            Binary::FloatGt => FloatCC::GreaterThan,
            Binary::FloatGe => FloatCC::GreaterThanOrEqual,
            Binary::FloatEq => FloatCC::Equal,
            _ => FloatCC::NotEqual,
        };
        let a = self.float(a);
        let b = self.float(b);
        let holds = self.asm.ins().fcmp(test, a, b);
        self.jump_if(holds, when);
    }

    pub(super) fn jump_if_true(&mut self, when: bool, a: Reg) {
        let expected = self.expected(0, a);
        let truth = if expected.overlaps(Tags::TRUE_BY_PAYLOAD) {
            self.guard_operand(0, a, Tags::TRUE_BY_PAYLOAD);
            self.int(a)
        } else if expected.overlaps(Tags::SEQUENCES) {
            self.guard_operand(0, a, Tags::SEQUENCES);
            let list = self.int(a);
            self.asm.load(list, self.probed.list_len)
        } else {
            return self.step(false);
        };
        self.jump_if(truth, when);
    }

    /// Where this instruction goes if its test gives `outcome`.
    fn go_by_outcome(&mut self, outcome: bool, when: bool) {
        self.go_to(if outcome == when { self.target() } else { self.next() }, false);
    }

    /// Ends the path on which a register has none of these tags. Tells whether another is left.
    fn split_by_tags(&mut self, reg: Reg, tags: Tags, otherwise: impl FnOnce(&mut Self)) -> bool {
        if !self.tags(reg).overlaps(tags) {
            otherwise(self);
            return false;
        } else if !self.tags(reg).is_within(tags) {
            let value = self.read_tag(reg);
            let differs = self.has_tag(value, Tags::ANY - tags);
            self.fork(differs, |this| {
                this.narrow(reg, Tags::ANY - tags);
                otherwise(this);
            });
            self.narrow(reg, tags);
        }
        true
    }

    pub(super) fn jump_if_kind(&mut self, when: bool, kind: Kind, a: Reg) {
        let tags = Tags(tags_of_kind(kind)) & Tags::ANY;
        if self.split_by_tags(a, tags, |this| this.go_by_outcome(false, when)) {
            self.go_by_outcome(true, when);
        }
    }

    pub(super) fn jump_if_same(&mut self, when: bool, a: Reg, b: Reg) {
        if !self.tags(a).overlaps(self.tags(b)) {
            return self.go_by_outcome(false, when);
        }
        let values = [self.read(a), self.read(b)];
        let [left, right] = values.map(|value| self.bits_of(value, I64));
        let mut is_same = self.asm.ins().icmp(IntCC::Equal, left, right);
        if (self.tags(a) | self.tags(b)).only().is_none() {
            let [left, right] = values.map(|value| self.tag_of(value));
            let has_same_tag = self.asm.ins().icmp(IntCC::Equal, left, right);
            is_same = self.asm.ins().band(is_same, has_same_tag);
        }
        self.jump_if(is_same, when);
    }

    pub(super) fn jump_if_of_class(&mut self, when: bool, a: Reg, class: ConstId) {
        let wanted = self.class(class);
        if self.split_by_tags(a, Tag::Record.into(), |this| this.go_by_outcome(false, when)) {
            let record = self.int(a);
            let found = self.asm.load(record, BLOCK_OWNER);
            let wanted = self.pointer(wanted);
            let is_same = self.asm.ins().icmp(IntCC::Equal, found, wanted);
            self.jump_if(is_same, when);
        }
    }

    pub(super) fn switch(&mut self, by_tag: bool, a: Reg, lowest: i32, count: u32) {
        let number = if by_tag { self.record_tag(a) } else { self.int(a) };
        let number = self.asm.add(number, -i64::from(lowest));
        // Cases with one target share a block.
        let mut targets = std::collections::BTreeMap::new();
        let mut cases = Vec::new();
        for jump in self.index + 1..=self.index + 1 + count as usize {
            let target = effects::jump_target(self.plan.program.code[jump], jump);
            let target = target.expect("the bytecode check saw to it that jumps follow");
            cases.push(*targets.entry(target).or_insert_with(|| self.asm.block()));
        }
        let default = cases.remove(count as usize);
        self.asm.switch(number, &cases, default);
        for (target, block) in targets {
            self.along(block, |this| this.go_to(target, false));
        }
    }
}
