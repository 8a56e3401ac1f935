//! Checks of what the code guesses, and the two things that can happen when one fails.
//!
//! Usually it takes a *side exit*: the driver runs the instruction and the rest of the frame. Where
//! the slow path has been seen before, it *falls back* instead: the interpreter runs this one
//! instruction, and the code goes on. Either way the instruction starts afresh, so all its guards
//! come before its first effect.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::Translator;
use super::asm::Ssa;
use super::state::{Operand, Ownership, State};
use crate::compile::{Instr, Reg};
use crate::value::Tag;
use crate::value::layout::PAYLOAD;
use crate::vm::ExitReason;
use crate::vm::jit::effects::{self, Effects};
use crate::vm::jit::facts::{Fact, Tags};
use crate::vm::jit::runtime::{self, Exit};

pub(super) struct Fallback {
    /// Made by the first guard that needs it.
    block: Option<Block>,
    state: State,
}

impl Translator<'_> {
    pub(super) fn begin_instruction(&mut self) {
        self.side_exits.clear();
        self.flush_long_pending();
        // After a step of a switch, the code would not know where to go on.
        if self.seen.was_slow && !matches!(self.instr(), Instr::Switch { .. }) {
            self.allow_fallback();
        }
    }

    pub(super) fn end_instruction(&mut self) {
        if let Some(Fallback { block: Some(block), state }) = self.fallback.take() {
            self.asm.switch_to(block);
            self.state = state;
            self.side_exits.clear();
            self.step(true);
        }
    }

    /// Makes the remaining guards of this instruction fall back, rather than exit.
    pub(super) fn allow_fallback(&mut self) {
        self.fallback.get_or_insert_with(|| Fallback { block: None, state: self.state.clone() });
    }

    /// Has the interpreter run this instruction, and goes on where it says.
    pub(super) fn step(&mut self, is_rare: bool) {
        self.fallback = None;
        let instr = self.instr();
        self.flush();
        self.push_frames();
        let pc = self.address_of(self.index);
        let step = runtime::step_for(instr) as *const ();
        let frame = self.own_frame();
        let [next] = self.asm.call_rust(step, &[self.machine, frame, pc]);
        self.forget_loads();
        let effects = Effects::of(instr, self.plan.program);
        effects.changed(self.state.registers.len()).for_each(|index| self.forget(index));

        let target = effects::jump_target(instr, self.index);
        let Some(successor) = effects::successor(instr, self.index).or(target) else {
            return self.return_status(runtime::STOPPED);
        };
        let stopped = self.asm.cold_block();
        self.asm.go_on_if(next, stopped);
        self.in_block(stopped, |this| this.return_status(runtime::STOPPED));
        if let Some(target) = target {
            let address = self.address_of(target);
            let jumps = self.asm.ins().icmp(IntCC::Equal, next, address);
            self.fork(jumps, |this| this.go_to(target, is_rare));
        } else if let Some(dst) = effects.dst {
            self.check_result(dst);
        }
        self.go_to(successor, is_rare);
    }

    /// Makes sure that the result of a step has the tag that it has had.
    fn check_result(&mut self, dst: Reg) {
        let guess = self.seen.result.as_guess();
        if guess != Tags::ANY {
            let value = self.read_tag(dst);
            let is_right = self.has_tag(value, guess);
            let exit = self.side_exit(ExitReason::ResultType);
            self.asm.go_on_if(is_right, exit);
            self.narrow(dst, guess);
        }
    }

    /// Fills another block, and comes back.
    pub(super) fn in_block(&mut self, block: Block, fill: impl FnOnce(&mut Self)) {
        let here = self.asm.current_block();
        self.asm.switch_to(block);
        fill(self);
        self.asm.switch_to(here);
    }

    pub(super) fn return_status(&mut self, status: u64) {
        let status = self.asm.int(status as i64);
        self.asm.ins().return_(&[status, status]);
    }

    pub(super) fn side_exit(&mut self, reason: ExitReason) -> Block {
        if let Some(&(_, block)) = self.side_exits.iter().find(|exit| exit.0 == reason) {
            return block;
        }
        let block = self.asm.cold_block();
        self.in_block(block, |this| this.leave_at(this.index, reason));
        self.side_exits.push((reason, block));
        block
    }

    /// Stores all that is pending, and returns to the driver.
    pub(super) fn leave_at(&mut self, index: usize, reason: ExitReason) {
        for register in 0..self.state.registers.len() {
            if let Some(pending) = &mut self.state.registers[register].pending {
                pending.side_exits = pending.side_exits.saturating_add(1);
                self.store_pending(register);
            }
        }
        let exit = Exit { index, reason, inlined: self.inlined.len() };
        let code = self.asm.int(exit.encode() as i64);
        let epilogue = self.epilogue();
        self.asm.jump(epilogue, &[code]);
    }

    fn epilogue(&mut self) -> Block {
        let pushed = self.state.pushed;
        if let Some(block) = self.epilogues[pushed] {
            return block;
        }
        let block = self.asm.cold_block();
        let code = self.asm.param(block, I64);
        self.in_block(block, |this| {
            this.emit_pushes(this.inlined.len() + 1);
            let status = this.asm.int(runtime::EXITED as i64);
            this.asm.ins().return_(&[status, code]);
        });
        *self.epilogues[pushed].insert(block)
    }

    fn failure(&mut self, reason: ExitReason) -> Block {
        match &mut self.fallback {
            Some(fallback) => *fallback.block.get_or_insert_with(|| self.asm.cold_block()),
            None => self.side_exit(reason),
        }
    }

    /// Goes on only if the fast path applies.
    pub(super) fn guard(&mut self, holds: Ssa) {
        let failure = self.failure(ExitReason::SlowPath);
        self.asm.go_on_if(holds, failure);
    }

    pub(super) fn guard_not(&mut self, fails: Ssa) {
        let failure = self.failure(ExitReason::SlowPath);
        let next = self.asm.block();
        self.asm.branch(fails, failure, next);
        self.asm.switch_to(next);
    }

    pub(super) fn guard_int(&mut self, test: IntCC, value: Ssa, number: i64) {
        let holds = self.asm.compare_to(test, value, number);
        self.guard(holds);
    }

    pub(super) fn guard_below(&mut self, index: Ssa, len: Ssa) {
        let holds = self.asm.ins().icmp(IntCC::UnsignedLessThan, index, len);
        self.guard(holds);
    }

    /// Whether a value whose tag has been read has one of `wanted`.
    pub(super) fn has_tag(&mut self, value: Operand, wanted: Tags) -> Ssa {
        let tag = self.tag_of(value);
        let possible = value.fact.tags;
        let (inside, outside) = (possible & wanted, possible - wanted);
        let lowest = |tags: Tags| i64::from(tags.0.trailing_zeros());
        if let Some(only) = inside.only() {
            self.asm.compare_to(IntCC::Equal, tag, only.into())
        } else if let Some(only) = outside.only() {
            self.asm.compare_to(IntCC::NotEqual, tag, only.into())
        } else if u64::from(inside.0) >> lowest(outside) == 0 {
            self.asm.compare_to(IntCC::UnsignedLessThan, tag, lowest(outside))
        } else if u64::from(outside.0) >> lowest(inside) == 0 {
            self.asm.compare_to(IntCC::UnsignedGreaterThanOrEqual, tag, lowest(inside))
        } else {
            let bits = self.asm.int(inside.0.into());
            let shifted = self.asm.ins().ushr(bits, tag);
            self.asm.ins().band_imm_u(shifted, 1)
        }
    }

    /// Notes that a register has one of these tags on this path.
    pub(super) fn narrow(&mut self, reg: Reg, tags: Tags) {
        let known = &mut self.register(reg).value.fact.tags;
        // If they have none in common the path is never taken, and any tag will do.
        let first = Tags(1 << tags.0.trailing_zeros());
        *known = if known.overlaps(tags) { *known & tags } else { first };
    }

    pub(super) fn guard_tags(&mut self, reg: Reg, wanted: impl Into<Tags>) {
        let wanted = wanted.into();
        if !self.tags(reg).is_within(wanted) {
            let value = self.read_tag(reg);
            let holds = self.has_tag(value, wanted);
            let failure = self.failure(ExitReason::OperandType);
            self.asm.go_on_if(holds, failure);
            self.narrow(reg, wanted);
        }
    }

    /// The tags that this instruction's first or second operand is expected to have.
    pub(super) fn expected(&self, position: usize, reg: Reg) -> Tags {
        let seen = self.seen.operands[position];
        if seen.overlaps(self.tags(reg)) { seen & self.tags(reg) } else { self.tags(reg) }
    }

    /// Guards that an operand suits a fast path. Others that have been seen fall back.
    pub(super) fn guard_operand(&mut self, position: usize, reg: Reg, suitable: impl Into<Tags>) {
        let suitable = suitable.into();
        let expected = self.expected(position, reg);
        if !expected.is_within(suitable) {
            self.allow_fallback();
        }
        let only_one = (expected & suitable).only().is_some() && suitable != Tags::STRINGS;
        self.guard_tags(reg, if only_one { expected & suitable } else { suitable });
    }

    /// Loads this instruction's result from the heap, and guards that it has the usual tag.
    pub(super) fn load_result(&mut self, base: Ssa, offset: usize) -> Operand {
        let tag = self.asm.load(base, offset);
        let mut value = Operand { fact: Fact::UNKNOWN, tag: Some(tag), bits: None };
        let guess = self.seen.result.as_guess();
        if guess != Tags::ANY {
            let holds = self.has_tag(value, guess);
            let failure = self.failure(ExitReason::OperandType);
            self.asm.go_on_if(holds, failure);
            value.fact.tags = guess;
        }
        value.bits = Some(self.asm.load_as(value.payload_type(), base, offset + PAYLOAD));
        value
    }

    /// If this instruction has never had to release what it replaces, guards that it need not.
    pub(super) fn guard_nothing_to_release(&mut self, dst: Reg) {
        let may_be_free = self.tags(dst).overlaps(Tags::IMMEDIATE);
        if !self.seen.replaced_counted && may_be_free && self.register(dst).may_own() {
            self.guard_tags(dst, Tags::IMMEDIATE);
        }
    }

    /// Ends an instruction that has had no effect so far with its result.
    pub(super) fn give(&mut self, dst: Reg, value: Operand) {
        self.guard_nothing_to_release(dst);
        self.give_unguarded(dst, value);
    }

    pub(super) fn give_unguarded(&mut self, dst: Reg, value: Operand) {
        self.write(dst, value, Ownership::Borrowed);
        self.go_on();
    }

    pub(super) fn give_scalar(&mut self, dst: Reg, tag: Tag, bits: Ssa) {
        self.give(dst, Operand::new(tag, bits));
    }

    /// `truth` is the result of a comparison.
    pub(super) fn give_bool(&mut self, dst: Reg, truth: Ssa) {
        let bits = self.asm.ins().uextend(I64, truth);
        self.give_scalar(dst, Tag::Bool, bits);
    }
}
