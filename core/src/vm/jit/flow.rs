//! A function's loops, and which of its registers are live at each instruction.
//!
//! A register is live if some path reads it before writing it. Compiled code need not store a
//! scalar that is dead. A mistake here would give a wrong number, but leave every register valid.

use std::ops::Range;

use super::effects::{self, Effects};
use crate::compile::{Compiled, Instr};

/// Each round of the analysis carries liveness through one more level of loops.
const MAX_ROUNDS: usize = 16;

pub(super) struct Flow {
    body: Range<usize>,
    /// The words of one set of registers.
    words: usize,
    /// A set for each instruction, and one for the end.
    live: Vec<u64>,
    /// From each loop's head to just past its last jump back.
    pub loops: Vec<Range<usize>>,
}

fn insert(set: &mut [u64], reg: usize) {
    if let Some(word) = set.get_mut(reg / 64) {
        *word |= 1 << (reg % 64);
    }
}

fn remove(set: &mut [u64], reg: usize) {
    set[reg / 64] &= !(1 << (reg % 64));
}

impl Flow {
    pub fn of(program: &Compiled, function: usize) -> Flow {
        let body = program.body(function);
        let words = program.functions[function].registers.div_ceil(64);
        let live = vec![0; (body.len() + 1) * words];
        let mut flow = Flow { body: body.clone(), words, live, loops: Vec::new() };
        for index in body.rev() {
            let target = effects::jump_target(program.code[index], index);
            if let Some(head) = target.filter(|&head| head <= index && flow.loop_at(head).is_none())
            {
                flow.loops.push(head..index + 1);
            }
        }
        if (0..MAX_ROUNDS).all(|_| flow.propagate(program, function)) {
            flow.live.fill(u64::MAX);
        }
        flow
    }

    pub fn loop_at(&self, head: usize) -> Option<Range<usize>> {
        self.loops.iter().find(|range| range.start == head).cloned()
    }

    /// Whether a jump skips the head of a loop, and lands inside it.
    pub fn enters_loop_midway(&self, from: usize, to: usize) -> bool {
        self.loops.iter().any(|range| from < range.start && range.start < to && to < range.end)
    }

    pub fn is_live(&self, index: usize, reg: usize) -> bool {
        self.set(index)[reg / 64] >> (reg % 64) & 1 != 0
    }

    fn set(&self, index: usize) -> &[u64] {
        &self.live[(index - self.body.start) * self.words..][..self.words]
    }

    fn add_live_at(&self, index: usize, set: &mut [u64]) {
        set.iter_mut().zip(self.set(index)).for_each(|(word, more)| *word |= more);
    }

    /// Makes one pass from the end, and tells whether anything has changed.
    fn propagate(&mut self, program: &Compiled, function: usize) -> bool {
        let mut has_changed = false;
        let mut set = vec![0; self.words];
        for index in self.body.clone().rev() {
            let instr = program.code[index];
            let effects = Effects::of(instr, program);
            set.fill(0);
            if let Some(target) = effects::jump_target(instr, index) {
                self.add_live_at(target, &mut set);
                effects.dst.inspect(|dst| remove(&mut set, dst.index()));
            }
            effects::successor(instr, index).inspect(|&next| self.add_live_at(next, &mut set));
            if let Instr::Switch { count, .. } = instr {
                (1..=count as usize + 1).for_each(|case| self.add_live_at(index + case, &mut set));
            }
            effects::assigned(instr, &effects).for_each(|reg| remove(&mut set, reg));
            effects.read().for_each(|reg| insert(&mut set, reg));
            // Any instruction may fail before it has written anything.
            let handlers = program.functions[function].handlers.iter();
            for handler in handlers.filter(|handler| handler.covers.contains(&index)) {
                self.add_live_at(handler.target, &mut set);
                insert(&mut set, handler.state.index());
            }
            if set != self.set(index) {
                self.live[(index - self.body.start) * self.words..][..self.words]
                    .copy_from_slice(&set);
                has_changed = true;
            }
        }
        has_changed && !self.loops.is_empty()
    }
}
