//! What compiled code counts as the interpreter does: references, ticks, memory and frames.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, TrapCode};

use super::Translator;
use super::asm::Ssa;
use super::state::Operand;
use crate::budget::Meter;
use crate::value::layout::{self, COUNT, NOTE};
use crate::vm::frames::Frame;
use crate::vm::interpreter::Machine;
use crate::vm::jit::facts::Tags;
use crate::vm::jit::runtime;
use crate::vm::{ExitReason, Vm};

pub(super) const FRAMES_TOP: usize = offset_of!(Vm, frames.top);

impl Translator<'_> {
    /// Emits `action` for the case that the value has one of these tags. It must not change the state.
    fn if_has_tag(
        &mut self,
        value: Operand,
        tags: Tags,
        is_likely: bool,
        action: impl FnOnce(&mut Self),
    ) {
        if value.fact.tags.is_within(tags) {
            action(self);
        } else if value.fact.tags.overlaps(tags) {
            let then = self.asm.block_if_likely(is_likely);
            let end = self.asm.block();
            let has_tag = self.has_tag(value, tags);
            self.asm.branch(has_tag, then, end);
            self.asm.switch_to(then);
            action(self);
            self.join(end);
        }
    }

    fn join(&mut self, end: Block) {
        self.asm.jump(end, &[]);
        self.asm.switch_to(end);
    }

    pub(super) fn retain(&mut self, value: Operand) {
        self.if_has_tag(value, Tags::COUNTED, true, |this| {
            let header = this.bits_of(value, I64);
            let count = this.asm.load_as(I32, header, COUNT);
            let one = this.asm.ins().iconst(I32, 1);
            // The interpreter aborts here too. It takes 64 GiB of references to one value.
            let raised = this.asm.ins().uadd_overflow_trap(count, one, TrapCode::INTEGER_OVERFLOW);
            this.asm.store(header, COUNT, raised);
        });
    }

    pub(super) fn release(&mut self, value: Operand) {
        if !value.fact.tags.may_be_counted() {
            return;
        }
        self.retain_borrowed();
        // A host's destructor may spend ticks.
        self.state.ticks = None;
        self.if_has_tag(value, Tags::COUNTED, self.seen.replaced_counted, |this| {
            let header = this.bits_of(value, I64);
            let count = this.asm.load_as(I32, header, COUNT);
            let lowered = this.asm.add(count, -1);
            this.asm.store(header, COUNT, lowered);
            let free = this.asm.block_if_likely(this.seen.freed);
            let end = this.asm.block();
            this.asm.branch(lowered, end, free);
            this.asm.switch_to(free);
            let tag = this.tag_of(value);
            this.asm.call_rust::<0>(runtime::free as *const (), &[this.machine, tag, header]);
            this.join(end);
        });
    }

    /// What they are borrowed from may be about to go.
    fn retain_borrowed(&mut self) {
        self.side_exits.clear();
        for index in 0..self.state.registers.len() {
            let register = &mut self.state.registers[index];
            if register.pending.as_mut().is_some_and(|it| std::mem::take(&mut it.is_borrowed)) {
                let value = register.value;
                self.retain(value);
            }
        }
    }

    /// Tells the collector that `item` is being stored into a container, which may close a cycle.
    pub(super) fn note_store(&mut self, container: Operand, item: Operand) {
        if item.fact.tags.overlaps(Tags::CONTAINERS) {
            // Watching takes memory, which can end the slice.
            self.state.ticks = None;
        }
        self.if_has_tag(item, Tags::CONTAINERS, true, |this| {
            let header = this.bits_of(container, I64);
            let note = this.asm.load_as(I32, header, NOTE);
            let watch = this.asm.cold_block();
            let end = this.asm.block();
            this.asm.branch(note, end, watch);
            this.asm.switch_to(watch);
            let tag = this.tag_of(container);
            this.asm.call_rust::<0>(layout::watch as *const (), &[tag, header]);
            this.join(end);
        });
    }

    /// Takes a block from the thread's pool, and charges it.
    pub(super) fn allocate(&mut self, size: usize) -> Ssa {
        self.state.ticks = None;
        let in_rust = self.asm.cold_block();
        let end = self.asm.block();
        if let Some(free_list) = layout::free_list(size) {
            let meter = self.meter();
            let live = self.asm.load(meter, Meter::LIVE);
            let live = self.asm.add(live, layout::charged_for(size) as i64);
            let alarm = self.asm.load(meter, Meter::ALARM);
            let is_quiet = self.asm.ins().icmp(IntCC::UnsignedLessThanOrEqual, live, alarm);
            self.asm.go_on_if(is_quiet, in_rust);
            let pool = self.asm.load(self.machine, offset_of!(Machine, native.pool));
            let block = self.asm.load(pool, free_list);
            self.asm.go_on_if(block, in_rust);
            let next_free = self.asm.load(block, 0);
            self.asm.store(pool, free_list, next_free);
            self.asm.add_to(pool, layout::POOL_ROOM, size as i64);
            self.asm.store(meter, Meter::LIVE, live);
            self.asm.jump(end, &[block]);
        } else {
            self.asm.jump(in_rust, &[]);
        }
        self.asm.switch_to(in_rust);
        let size = self.asm.int(size as i64);
        let block = self.asm.call_rust::<1>(layout::allocate as *const (), &[size]);
        self.asm.jump(end, &block);
        self.asm.switch_to(end);
        self.asm.param(end, I64)
    }

    fn meter(&mut self) -> Ssa {
        self.asm.load(self.machine, offset_of!(Machine, meter))
    }

    pub(super) fn ticks(&mut self) -> Ssa {
        let meter = self.state.ticks.is_none().then(|| self.meter());
        let loaded = meter.map(|meter| self.asm.load(meter, Meter::TICKS));
        *self.state.ticks.insert(loaded.or(self.state.ticks).expect("it was known, or is loaded"))
    }

    /// Whether `steps` can be spent without a checkpoint falling due.
    pub(super) fn can_spend(&mut self, steps: u32) -> Ssa {
        let ticks = self.ticks();
        self.asm.compare_to(IntCC::SignedGreaterThanOrEqual, ticks, steps.into())
    }

    pub(super) fn spend(&mut self, steps: u32) {
        let ticks = self.ticks();
        let left = self.asm.add(ticks, -i64::from(steps));
        let meter = self.meter();
        self.asm.store(meter, Meter::TICKS, left);
        self.state.ticks = Some(left);
    }

    /// Spends the step of a jump back. The interpreter runs the round in which a checkpoint is due.
    /// This is a guard, and the last: it comes just before the instruction's effects.
    pub(super) fn tick(&mut self) {
        let can_spend = self.can_spend(1);
        let exit = self.side_exit(ExitReason::Checkpoint);
        self.asm.go_on_if(can_spend, exit);
        self.spend(1);
    }

    pub(super) fn vm(&mut self) -> Ssa {
        self.asm.load(self.machine, offset_of!(Machine, cx.vm))
    }

    /// Pushes or pops frames.
    pub(super) fn move_frames_top(&mut self, frames: i64) {
        let vm = self.vm();
        self.asm.add_to(vm, FRAMES_TOP, frames * size_of::<Frame>() as i64);
    }
}
