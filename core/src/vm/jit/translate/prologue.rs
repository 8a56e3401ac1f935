//! How compiled code is entered: by a call, or by the driver in the middle of a frame.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::Translator;
use super::asm::Ssa;
use super::counts::FRAMES_TOP;
use crate::compile::Reg;
use crate::value::Tag;
use crate::value::layout::VALUE;
use crate::vm::Vm;
use crate::vm::frames::Frame;
use crate::vm::interpreter::Machine;
use crate::vm::jit::backend::WayIn;
use crate::vm::jit::facts::{Fact, Tags};
use crate::vm::jit::runtime;

impl Translator<'_> {
    /// Declines a call for which the interpreter would need its slow path, or that has new types.
    pub(super) fn prologue(&mut self, way_in: Ssa) {
        let dispatch = self.asm.cold_block();
        let call = self.asm.block();
        self.asm.branch(way_in, dispatch, call);
        self.dispatch = Some((dispatch, way_in));
        self.asm.switch_to(call);
        let Some(seen) = self.plan.entries.get(&self.plan.start) else {
            return self.return_status(runtime::DECLINED);
        };
        let decline = self.asm.cold_block();
        self.in_block(decline, |this| this.return_status(runtime::DECLINED));
        self.check_room(decline);
        self.check_tags(seen, decline);
        let can_spend = self.can_spend(1);
        self.asm.go_on_if(can_spend, decline);
        self.spend(1);
        // Keeping it would hold a machine register up to the first loop or call.
        self.state.ticks = None;
        self.go_to(self.plan.start, false);
    }

    /// Checks the three stacks: of registers, of frames, and the machine's own.
    fn check_room(&mut self, decline: Block) {
        self.check_registers_fit(self.plan.registers, decline);
        self.check_frames_fit(1, decline);
        // A function that calls no compiled code stays within the reserve.
        if self.plan.makes_calls {
            let pointer = self.asm.ins().get_stack_pointer(I64);
            let limit = self.asm.load(self.machine, offset_of!(Machine, native.stack_limit));
            let fits = self.asm.ins().icmp(IntCC::UnsignedGreaterThan, pointer, limit);
            self.asm.go_on_if(fits, decline);
        }
    }

    pub(super) fn check_registers_fit(&mut self, count: usize, otherwise: Block) {
        let frame_end = self.asm.add(self.frame, (count * VALUE) as i64);
        let end = self.asm.load(self.machine, offset_of!(Machine, end));
        let fits = self.asm.ins().icmp(IntCC::UnsignedLessThanOrEqual, frame_end, end);
        self.asm.go_on_if(fits, otherwise);
    }

    /// Checks that so many more frames could be pushed.
    pub(super) fn check_frames_fit(&mut self, count: usize, otherwise: Block) {
        let vm = self.vm();
        let top = self.asm.load(vm, FRAMES_TOP);
        let last = self.asm.add(top, ((count - 1) * size_of::<Frame>()) as i64);
        let limit = self.asm.load(vm, offset_of!(Vm, frames.limit));
        let fits = self.asm.ins().icmp(IntCC::UnsignedLessThan, last, limit);
        self.asm.go_on_if(fits, otherwise);
    }

    /// Checks the arguments' tags, and that the other registers have nothing to release.
    fn check_tags(&mut self, seen: &[Fact], decline: Block) {
        let mut uncounted = Vec::new();
        for (index, fact) in seen.iter().enumerate() {
            let reg = Reg::new(index);
            let guess = match self.is_live(self.plan.start, index) {
                true => fact.tags.as_guess(),
                false if fact.tags.may_be_counted() => Tags::ANY,
                false => Tags::IMMEDIATE,
            };
            if guess == Tags::IMMEDIATE {
                uncounted.push(reg);
            } else if guess != Tags::ANY {
                let value = self.read_tag(reg);
                let holds = self.has_tag(value, guess);
                self.asm.go_on_if(holds, decline);
            }
            self.narrow(reg, guess);
        }
        if !uncounted.is_empty() {
            let holds = self.are_uncounted(&uncounted);
            self.asm.go_on_if(holds, decline);
        }
    }

    /// All counted tags have one bit in common, so one comparison serves for many registers.
    pub(super) fn are_uncounted(&mut self, registers: &[Reg]) -> Ssa {
        let mut all = None;
        for &reg in registers {
            let tag = match self.register(reg).value.tag {
                Some(tag) => tag,
                None => self.asm.load(self.frame, reg.offset()),
            };
            all = Some(all.map_or(tag, |others| self.asm.ins().bor(others, tag)));
        }
        let all = all.unwrap_or_else(|| self.asm.int(0));
        self.asm.compare_to(IntCC::UnsignedLessThan, all, Tag::Str as i64)
    }

    /// Connects the ways in, now that all are known.
    pub(super) fn finish(mut self) -> Vec<WayIn> {
        let (dispatch, way_in) = self.dispatch.expect("the prologue comes first");
        let (blocks, ways_in): (Vec<_>, _) = std::mem::take(&mut self.ways_in).into_iter().unzip();
        self.asm.switch_to(dispatch);
        match blocks.split_last() {
            Some((&last, others)) => {
                let number = self.asm.add(way_in, -1);
                self.asm.switch(number, others, last);
            }
            None => self.return_status(runtime::DECLINED),
        }
        ways_in
    }
}
