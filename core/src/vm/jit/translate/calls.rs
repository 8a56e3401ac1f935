//! Calls within the running instance, and returns.
//!
//! The caller writes the frame, and the callee's prologue does the rest of a call's checks. So a call
//! is short, and whatever is unusual about it is for [`runtime::complete_call`].

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;

use super::Translator;
use super::asm::Ssa;
use super::counts::FRAMES_TOP;
use super::state::{Operand, Ownership};
use crate::Value;
use crate::compile::{Instr, Reg};
use crate::value::Tag;
use crate::value::layout::{BLOCK_NUMBER, BLOCK_OWNER, INSTANCE_CONTENT};
use crate::vm::ExitReason;
use crate::vm::interpreter::header;
use crate::vm::jit::effects::Effects;
use crate::vm::jit::facts::{Fact, Tags};
use crate::vm::jit::heat::Tier;
use crate::vm::jit::runtime;

/// The fields of an instruction are laid out in order, after its one byte of kind.
const HEADER_ARITY: usize = 8;
const HEADER_FUNCTION: usize = 12;

impl Translator<'_> {
    pub(super) fn call_directly(&mut self, dst: Reg, frame: Reg, entry: u32) {
        let program = self.plan.program;
        // SAFETY: the bytecode check saw a header there.
        let function = unsafe { header(&program.code[entry as usize]).function };
        if let Some(callee) = self.inlinable(function as usize) {
            return self.inline(callee, dst, frame);
        }
        let tier = self.asm.address(&program.tiers.functions()[function as usize]);
        self.call(dst, frame, tier);
    }

    pub(super) fn call_closure(&mut self, dst: Reg, window: Reg, count: u32) {
        if !self.expected(0, window).overlaps(Tag::Closure) {
            return self.step(false);
        }
        self.guard_operand(0, window, Tag::Closure);
        let closure = self.int(window);
        let owner = self.asm.load(closure, BLOCK_OWNER);
        let instance = self.asm.add(owner, INSTANCE_CONTENT as i64);
        let linked = self.linked();
        let is_own = self.asm.ins().icmp(IntCC::Equal, instance, linked);
        self.guard(is_own);

        let entry = self.asm.load_u32(closure, BLOCK_NUMBER);
        if !self.inline_seen_closures(entry, dst, window.after(1), count) {
            self.asm.make_cold_if_empty();
            return self.leave_at(self.index, ExitReason::OperandType);
        }
        let code = self.address_of(0);
        let header = self.element(code, entry, size_of::<Instr>());
        let arity = self.asm.load_u32(header, HEADER_ARITY);
        self.guard_int(IntCC::Equal, arity, count.into());
        let function = self.asm.load_u32(header, HEADER_FUNCTION);
        let tiers = self.asm.address(self.plan.program.tiers.functions().as_ptr());
        let tier = self.element(tiers, function, size_of::<Tier>());
        self.call(dst, window.after(1), tier);
    }

    pub(super) fn element(&mut self, array: Ssa, index: Ssa, size: usize) -> Ssa {
        let offset = match size.is_power_of_two() {
            true => self.asm.ins().ishl_imm_u(index, i64::from(size.ilog2())),
            false => self.asm.ins().imul_imm_u(index, size as i64),
        };
        self.asm.ins().iadd(array, offset)
    }

    /// Calls the function of `tier`, with its registers from `first` on.
    fn call(&mut self, dst: Reg, first: Reg, tier: Ssa) {
        self.flush();
        self.push_frames();
        let vm = self.vm();
        let top = self.asm.load(vm, FRAMES_TOP);
        self.write_frame(top, 0, self.index, self.own(first), self.own(dst));
        let entry = self.asm.load(tier, offset_of!(Tier, entry));
        let frame = self.asm.add(self.frame, first.offset() as i64);
        let at_start = self.asm.int(0);
        let returned = self.asm.call(entry, &[self.machine, frame, at_start]);
        self.forget_loads();
        let result = self.complete(returned);

        // `complete_call` may have emptied `dst`, and only then was there something to release.
        let old = self.tags(dst);
        let effects = Effects::of(self.instr(), self.plan.program);
        effects.changed(self.state.registers.len()).for_each(|index| self.forget(index));
        if !old.may_be_counted() && !effects.changes.contains(&dst.index()) {
            self.narrow(dst, Tags::IMMEDIATE);
        }
        self.write(dst, result, Ownership::Owned);
        self.go_on();
    }

    /// Goes on with a result that has the usual tag. One test covers the callee's statuses too.
    fn complete(&mut self, [tag, bits]: [Ssa; 2]) -> Operand {
        let guess = self.seen.result.as_guess();
        let is_usual = |this: &mut Self, tag| match guess.only() {
            Some(only) => this.asm.compare_to(IntCC::Equal, tag, only.into()),
            None if guess == Tags::IMMEDIATE => {
                this.asm.compare_to(IntCC::UnsignedLessThan, tag, Tag::Str as i64)
            }
            None => this.asm.compare_to(IntCC::UnsignedLessThan, tag, runtime::DECLINED as i64),
        };
        let unusual = self.asm.cold_block();
        let give_up = self.asm.cold_block();
        let done = self.asm.block();
        let holds = is_usual(self, tag);
        self.asm.branch_with(holds, done, &[tag, bits], unusual);

        self.asm.switch_to(unusual);
        let pc = self.address_of(self.index);
        let expected = self.asm.int(i64::from(guess.0) | (self.inlined.len() as i64) << 32);
        let frame = self.own_frame();
        let arguments = [self.machine, frame, pc, tag, bits, expected];
        let completed: [Ssa; 2] =
            self.asm.call_rust(runtime::complete_call as *const (), &arguments);
        let holds = is_usual(self, completed[0]);
        self.asm.branch_with(holds, done, &completed, give_up);
        self.asm.switch_to(give_up);
        self.asm.ins().return_(&completed);

        self.asm.switch_to(done);
        let [tag, bits] = [(); 2].map(|()| Some(self.asm.param(done, I64)));
        Operand { fact: Fact::of_tags(guess), tag, bits }
    }

    pub(super) fn return_releasing(&mut self, src: Option<Reg>, owners: u64) {
        let owners = (0..64).filter(|index| owners >> index & 1 != 0);
        self.leave(src, owners.map(|index| Reg::new(self.base + index)).collect());
    }

    pub(super) fn return_from_large(&mut self, src: Option<Reg>, registers: u32) {
        let owners = (self.base..self.base + registers as usize)
            .map(Reg::new)
            .filter(|&reg| Some(reg) != src);
        self.leave(src, owners.collect());
    }

    fn leave(&mut self, src: Option<Reg>, mut owners: Vec<Reg>) {
        // Borrowed values go first, before a release would make them raise their counts.
        owners.sort_by_key(|&reg| self.register(reg).may_own());
        self.seen.replaced_counted = true;
        for reg in owners {
            if self.tags(reg).may_be_counted() {
                self.write(reg, Operand::constant(&Value::UNSET), Ownership::Owned);
            }
        }
        let result = src.map_or(Operand::constant(&Value::NONE), |src| self.take(src));
        if !self.inlined.is_empty() {
            return self.return_from_inlined(result);
        }
        self.flush_counted();
        if self.state.pushed > 0 {
            self.move_frames_top(-1);
        }
        let result = [self.tag_of(result), self.bits_of(result, I64)];
        self.asm.ins().return_(&result);
    }
}
