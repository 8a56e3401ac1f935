//! Translates a small function in the place of its call, on the registers where its frame would be.
//!
//! Its frame is pushed only on paths that leave compiled code, so a traceback or a side exit finds
//! all as the interpreter would have it. Arguments stay borrowed, and what is known about them holds
//! inside.

use std::mem::{offset_of, replace, take};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::asm::Ssa;
use super::counts::FRAMES_TOP;
use super::state::{Operand, Ownership, Register, State};
use super::{Plan, Translator};
use crate::compile::Reg;
use crate::value::layout::VALUE;
use crate::vm::ExitReason;
use crate::vm::frames::Frame;
use crate::vm::jit::facts::{Fact, Tags};

pub(super) const MAX_DEPTH: usize = 2;
/// Of all functions that are inlined into one.
const MAX_INSTRUCTIONS: usize = 250;

/// A call whose callee is being translated in its place.
pub(super) struct Inlined {
    /// The index of the call, and its operands in its own frame.
    call: usize,
    first: Reg,
    dst: Reg,
    /// The paths that have returned, with their results.
    returns: Vec<(Block, State, Operand)>,
}

impl<'a> Translator<'a> {
    /// The plan of a function, if it can be inlined here.
    pub(super) fn inlinable(&self, function: usize) -> Option<&'a Plan<'a>> {
        let fits = |plan: &&Plan| self.inlined_instructions + plan.size() <= MAX_INSTRUCTIONS;
        self.callees.get(&function).filter(fits).filter(|_| self.inlined.len() < MAX_DEPTH)
    }

    /// A register as the function that is being translated numbers it.
    pub(super) fn own(&self, reg: Reg) -> Reg {
        Reg::new(reg.index() - self.base)
    }

    /// The address of that function's register 0.
    pub(super) fn own_frame(&mut self) -> Ssa {
        self.asm.add(self.frame, (self.base * VALUE) as i64)
    }

    /// The registers outside an inlined frame are taken to be live.
    pub(super) fn is_live(&self, at: usize, index: usize) -> bool {
        let own = index.wrapping_sub(self.base);
        own >= self.plan.registers || self.plan.flow.is_live(at, own)
    }

    /// Ends a call instruction with the body of its callee, whose registers start at `first`.
    pub(super) fn inline(&mut self, callee: &'a Plan<'a>, dst: Reg, first: Reg) {
        self.inlined_instructions += callee.size();
        let registers = self.state.registers.len();
        let extent = first.index() + callee.registers;
        self.state.registers.resize(registers.max(extent), Register::in_slot(Fact::UNKNOWN));
        self.check_inlined_call(callee, first, extent > registers);

        let (call, seen) = (self.index, self.seen);
        let inlined =
            Inlined { call, first: self.own(first), dst: self.own(dst), returns: Vec::new() };
        self.inlined.push(inlined);
        let plan = replace(&mut self.plan, callee);
        let base = replace(&mut self.base, first.index());
        let edges = take(&mut self.edges);
        let epilogues = take(&mut self.epilogues);
        let fallback = self.fallback.take();
        let frontier = replace(&mut self.frontier, callee.start);
        self.index = callee.start;
        self.go_to(callee.start, false);
        self.translate_paths();
        self.frontier = frontier;
        self.plan = plan;
        self.base = base;
        self.edges = edges;
        self.epilogues = epilogues;
        self.fallback = fallback;
        self.index = call;
        self.seen = seen;

        for (block, state, result) in
            self.inlined.pop().map_or(Vec::new(), |inlined| inlined.returns)
        {
            self.asm.switch_to(block);
            self.state = state;
            self.state.registers.truncate(registers);
            self.write(dst, result, Ownership::Owned);
            self.go_on();
        }
    }

    /// Does what the callee's prologue would. The interpreter makes a call for which that fails.
    fn check_inlined_call(&mut self, callee: &Plan, first: Reg, is_past_frame: bool) {
        let no_room = self.side_exit(ExitReason::Checkpoint);
        if is_past_frame {
            self.check_registers_fit(first.index() + callee.registers, no_room);
        }
        let unpushed = self.inlined.len() + 1 - self.state.pushed;
        self.check_frames_fit(unpushed + 1, no_room);

        // One test of the registers that the callee has always found empty saves one for each.
        let at_start = callee.entries.get(&callee.start).into_iter().flatten().enumerate();
        let empty = at_start.filter(|&(at, fact)| {
            !fact.tags.may_be_counted() && !callee.flow.is_live(callee.start, at)
        });
        let mut unchecked: Vec<Reg> = empty.map(|(at, _)| first.after(at as u32)).collect();
        unchecked.retain(|&reg| {
            self.tags(reg).may_be_counted() && self.tags(reg).overlaps(Tags::IMMEDIATE)
        });
        if !unchecked.is_empty() && !self.seen.was_slow {
            let are_empty = self.are_uncounted(&unchecked);
            let exit = self.side_exit(ExitReason::SlowPath);
            self.asm.go_on_if(are_empty, exit);
            unchecked.into_iter().for_each(|reg| self.narrow(reg, Tags::IMMEDIATE));
        }
        self.tick();
    }

    /// Ends a path of the inlined function, whose registers have been released.
    pub(super) fn return_from_inlined(&mut self, result: Operand) {
        if self.state.pushed > self.inlined.len() {
            self.move_frames_top(-1);
            self.state.pushed -= 1;
        }
        // Its scalars are dead now. So are those of the caller that its frame has covered.
        for index in self.base..self.base + self.plan.registers {
            self.drop_write(index);
        }
        self.flush_from(self.base);
        let path = (self.asm.current_block(), take(&mut self.state), result);
        if let Some(inlined) = self.inlined.last_mut() {
            inlined.returns.push(path);
        }
    }

    /// Pushes frames until `count` are, the function's own included. The state stays as it is.
    pub(super) fn emit_pushes(&mut self, count: usize) {
        let pushed = self.state.pushed;
        if count <= pushed {
            return;
        }
        let vm = self.vm();
        let top = self.asm.load(vm, FRAMES_TOP);
        // The caller has written the function's own frame.
        for level in pushed.max(1)..count {
            let Inlined { call, first, dst, .. } = self.inlined[level - 1];
            self.write_frame(top, (level - pushed) * size_of::<Frame>(), call, first, dst);
        }
        let new_top = self.asm.add(top, ((count - pushed) * size_of::<Frame>()) as i64);
        self.asm.store(vm, FRAMES_TOP, new_top);
    }

    /// Pushes all frames, before anything can ask for them.
    pub(super) fn push_frames(&mut self) {
        self.push_frames_up_to(self.inlined.len() + 1);
    }

    pub(super) fn push_frames_up_to(&mut self, count: usize) {
        self.emit_pushes(count);
        self.state.pushed = self.state.pushed.max(count);
        self.side_exits.clear();
    }

    /// Writes where the call at index `call` returns to.
    pub(super) fn write_frame(
        &mut self,
        top: Ssa,
        offset: usize,
        call: usize,
        first: Reg,
        dst: Reg,
    ) {
        const { assert!(offset_of!(Frame, dst) == offset_of!(Frame, window) + size_of::<u32>()) };
        let pc = self.address_of(call + 1);
        self.asm.store(top, offset + offset_of!(Frame, site.pc), pc);
        let linked = self.linked();
        self.asm.store(top, offset + offset_of!(Frame, site.linked), linked);
        let window_and_dst = self.asm.int((first.offset() | dst.offset() << 32) as i64);
        self.asm.store(top, offset + offset_of!(Frame, window), window_and_dst);
    }

    /// Inlines each function that the closure with this `entry` has been, where that is possible.
    /// Tells whether there have been others.
    pub(super) fn inline_seen_closures(
        &mut self,
        entry: Ssa,
        dst: Reg,
        first: Reg,
        count: u32,
    ) -> bool {
        let mut has_others =
            self.seen.callees.iter().all(Option::is_some) || self.seen.callees[0].is_none();
        for function in self.seen.callees.into_iter().flatten() {
            let Some(callee) = self.inlinable(function).filter(|callee| callee.arity() == count)
            else {
                has_others = true;
                continue;
            };
            let header = self.asm.int(callee.start as i64 - 1);
            let is_it = self.asm.ins().icmp(IntCC::Equal, entry, header);
            self.fork(is_it, |this| this.inline(callee, dst, first));
        }
        has_others
    }
}
