//! Where paths part and meet.
//!
//! A path that goes forward waits, with its block unfinished, until its target is translated. If it
//! is the only one there, it goes on with all that it has pending. Where several meet, each stores
//! what it owes, and payloads that all have at hand become parameters of the common block.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, TrapCode, Type};

use super::Translator;
use super::asm::Ssa;
use super::state::{Operand, State};
use crate::compile::Reg;
use crate::vm::ExitReason;
use crate::vm::jit::backend::WayIn;
use crate::vm::jit::effects::Effects;
use crate::vm::jit::facts::Fact;

/// More would only be spilled, and each is in its slot anyway.
const MAX_INT_PARAMS: usize = 8;
const MAX_FLOAT_PARAMS: usize = 12;

pub(super) struct Edge {
    block: Block,
    state: State,
    /// A rare path loads what the others have at hand, rather than making them forget it.
    is_rare: bool,
}

/// A block where paths meet, and what it expects of them.
#[derive(Clone)]
pub(super) struct Target {
    block: Block,
    facts: Vec<Fact>,
    params: Vec<(Reg, Type)>,
    takes_ticks: bool,
    pushed: usize,
}

/// What earlier passes have learnt from the jumps back to a loop's head.
#[derive(Default)]
pub(super) struct LoopGuess {
    facts: Option<Vec<Fact>>,
    /// The registers that are not at hand there.
    unloaded: Vec<Reg>,
    lacks_ticks: bool,
}

fn join_into(facts: &mut Option<Vec<Fact>>, more: impl Iterator<Item = Fact>) {
    match facts {
        Some(facts) => facts.iter_mut().zip(more).for_each(|(fact, more)| *fact = fact.join(more)),
        None => *facts = Some(more.collect()),
    }
}

impl State {
    fn facts(&self) -> impl Iterator<Item = Fact> {
        self.registers.iter().map(|register| register.value.fact)
    }

    fn has_at_hand(&self, reg: Reg) -> bool {
        let value = self.registers[reg.index()].value;
        value.bits.is_some() || value.fact.constant.is_some()
    }
}

impl Translator<'_> {
    /// Ends this instruction, and goes on with the next.
    pub(super) fn go_on(&mut self) {
        self.go_to(self.next(), false);
    }

    /// Ends the current path with a jump to an instruction.
    pub(super) fn go_to(&mut self, index: usize, is_rare: bool) {
        self.drop_dead_writes(index);
        if !self.plan.is_translated(index) {
            self.asm.make_cold_if_empty();
            self.leave_at(index, ExitReason::NewPath);
        } else if index < self.frontier {
            self.jump_back(index, is_rare);
        } else {
            let is_rare = is_rare
                || (index > self.index + 1 && self.plan.flow.enters_loop_midway(self.index, index));
            let state = std::mem::take(&mut self.state);
            let edge = Edge { block: self.asm.current_block(), state, is_rare };
            self.edges.entry(index).or_default().push(edge);
        }
    }

    /// Translates the path on which `condition` holds to its end, and then goes on with the other.
    pub(super) fn fork(&mut self, condition: Ssa, path: impl FnOnce(&mut Self)) {
        let (then, otherwise) = (self.asm.block(), self.asm.block());
        self.asm.branch(condition, then, otherwise);
        self.along(then, path);
        self.asm.switch_to(otherwise);
    }

    /// Translates a path that starts in `block`, and keeps the state for other paths.
    pub(super) fn along(&mut self, block: Block, path: impl FnOnce(&mut Self)) {
        let state = self.state.clone();
        self.asm.switch_to(block);
        path(self);
        self.state = state;
        self.side_exits.clear();
    }

    /// Ends this instruction: it jumps if `condition` is `when`.
    pub(super) fn jump_if(&mut self, condition: Ssa, when: bool) {
        let (then, otherwise) =
            if when { (self.target(), self.next()) } else { (self.next(), self.target()) };
        self.fork(condition, |this| this.go_to(then, false));
        self.go_to(otherwise, false);
    }

    /// Brings the paths to this instruction together. Tells whether there are any.
    pub(super) fn arrive(&mut self, mut edges: Vec<Edge>) -> bool {
        let index = self.index;
        let is_loop_head = self.plan.flow.loop_at(index).is_some();
        // A call enters by the prologue.
        let entry =
            self.plan.entries.get(&index).filter(|_| index != self.plan.start || is_loop_head);
        if edges.len() == 1 && !is_loop_head && entry.is_none() {
            let Edge { block, state, .. } = edges.remove(0);
            self.asm.switch_to(block);
            self.state = state;
            return true;
        }
        let Some(facts) = self.common_facts(&edges, entry) else { return false };
        let target = self.make_target(facts, &edges, is_loop_head, entry.is_some());
        for edge in edges {
            self.asm.switch_to(edge.block);
            self.state = edge.state;
            self.jump_to(&target);
        }
        if entry.is_some() {
            self.add_way_in(&target);
        }
        self.begin_at(&target);
        if is_loop_head {
            self.loop_heads.insert(index, target);
        }
        true
    }

    fn common_facts(&self, edges: &[Edge], entry: Option<&Vec<Fact>>) -> Option<Vec<Fact>> {
        let mut facts = self.guesses.get(&self.index).and_then(|guess| guess.facts.clone());
        edges.iter().for_each(|edge| join_into(&mut facts, edge.state.facts()));
        if let Some(seen) = entry {
            // A value that merely has not changed yet is no constant. Some path must have loaded
            // it, if only the one that jumps into the middle of this loop.
            let other_path = edges.first().or(self.edges.values().flatten().next());
            let credible = seen.iter().enumerate().map(|(at, &fact)| {
                let loaded =
                    other_path.and_then(|edge| edge.state.registers[at].value.fact.constant);
                Fact { constant: fact.constant.filter(|&bits| loaded == Some(bits)), ..fact }
            });
            join_into(&mut facts, credible);
        }
        facts.map(|facts| self.relevant(self.index, facts.into_iter()))
    }

    /// Leaves out what does not matter at an instruction.
    fn relevant(&self, at: usize, facts: impl Iterator<Item = Fact>) -> Vec<Fact> {
        let relevant = |(reg, fact): (usize, Fact)| {
            if self.is_live(at, reg) { fact } else { fact.when_dead() }
        };
        facts.enumerate().map(relevant).collect()
    }

    fn make_target(
        &mut self,
        facts: Vec<Fact>,
        edges: &[Edge],
        is_loop_head: bool,
        is_entry: bool,
    ) -> Target {
        let usual = || edges.iter().filter(|edge| !edge.is_rare).map(|edge| &edge.state);
        let registers = (0..facts.len()).map(Reg::new);
        let (at_hand, takes_ticks): (Vec<Reg>, bool) = if is_loop_head {
            let guess = self.guesses.get(&self.index);
            let mut read = self.read_in_loop();
            read.retain(|reg| guess.is_none_or(|guess| !guess.unloaded.contains(reg)));
            (read, guess.is_none_or(|guess| !guess.lacks_ticks))
        } else if usual().next().is_some() {
            let all_have = |reg: &Reg| usual().all(|state| state.has_at_hand(*reg));
            (registers.filter(all_have).collect(), usual().all(|state| state.ticks.is_some()))
        } else {
            (Vec::new(), false)
        };
        let mut params: Vec<(Reg, Type)> = Vec::new();
        for reg in at_hand {
            let fact = facts[reg.index()];
            let ty = Operand::in_slot(fact).payload_type();
            let most = if ty == F64 { MAX_FLOAT_PARAMS } else { MAX_INT_PARAMS };
            let has_room = params.iter().filter(|param| param.1 == ty).count() < most;
            if has_room && fact.constant.is_none() && self.is_live(self.index, reg.index()) {
                params.push((reg, ty));
            }
        }
        let pushed = edges
            .iter()
            .map(|edge| edge.state.pushed)
            .fold(usize::from(is_loop_head || is_entry), usize::max);
        Target { block: self.asm.block(), facts, params, takes_ticks, pushed }
    }

    /// The registers that the loop which starts here reads, the last first.
    fn read_in_loop(&self) -> Vec<Reg> {
        let body = self.plan.flow.loop_at(self.index).unwrap_or_default();
        let mut read = Vec::new();
        for index in body.rev().filter(|&index| self.plan.is_translated(index)) {
            for reg in
                Effects::of(self.plan.program.code[index], self.plan.program).read().map(Reg::new)
            {
                if !read.contains(&reg) {
                    read.push(reg);
                }
            }
        }
        read
    }

    fn jump_to(&mut self, target: &Target) {
        self.flush();
        self.push_frames_up_to(target.pushed);
        let mut arguments: Vec<Ssa> =
            target.params.iter().map(|&(reg, ty)| self.payload(reg, ty)).collect();
        arguments.extend(target.takes_ticks.then(|| self.ticks()));
        self.asm.jump(target.block, &arguments);
    }

    fn begin_at(&mut self, target: &Target) {
        self.asm.switch_to(target.block);
        self.state = State::of_facts(&target.facts, target.pushed);
        for &(reg, ty) in &target.params {
            self.register(reg).value.bits = Some(self.asm.param(target.block, ty));
        }
        self.state.ticks = target.takes_ticks.then(|| self.asm.param(target.block, I64));
    }

    /// Lets the driver enter here. It checks the facts itself.
    fn add_way_in(&mut self, target: &Target) {
        let block = self.asm.cold_block();
        self.asm.switch_to(block);
        self.state = State::of_facts(&target.facts, 1);
        self.jump_to(target);
        self.ways_in.push((block, WayIn::new(self.index, &target.facts)));
    }

    /// Jumps to a loop's head, and weakens the guess about it if this path does not keep it.
    fn jump_back(&mut self, head: usize, is_rare: bool) {
        let facts = self.relevant(head, self.state.facts());
        let target = self.loop_heads.get(&head).cloned();
        let guess = self.guesses.entry(head).or_default();
        join_into(&mut guess.facts, facts.iter().copied());
        let Some(target) = target else {
            // The loop is only entered in its middle, so its head was passed over.
            self.has_guessed_wrong = true;
            self.asm.ins().trap(TrapCode::INTEGER_OVERFLOW);
            return;
        };
        let is_kept = |(expected, &fact): (&Fact, &Fact)| expected.join(fact) == *expected;
        self.has_guessed_wrong |= !target.facts.iter().zip(&facts).all(is_kept);
        if !is_rare {
            // These only cost a load, so they are no reason for another pass.
            let unloaded = target.params.iter().filter(|param| !self.state.has_at_hand(param.0));
            guess.unloaded.extend(unloaded.map(|param| param.0));
            guess.lacks_ticks |= self.state.ticks.is_none();
        }
        self.jump_to(&target);
    }
}
