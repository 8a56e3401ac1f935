//! What a translation starts from: a function's bytecode, its feedback, and those of its callees.

use std::collections::BTreeMap;

use super::inlining;
use crate::compile::{Compiled, Instr};
use crate::vm::interpreter::header;
use crate::vm::jit::facts::Fact;
use crate::vm::jit::feedback::Seen;
use crate::vm::jit::flow::Flow;

const MAX_GENERIC_ENTRIES: usize = 32;
/// Of the instructions of an inlined function, at most so many have run.
const MAX_INLINED_SIZE: usize = 40;
/// Beside more natives and slow paths than this, the cost of a call does not show.
const MAX_SLOW_INSTRUCTIONS: usize = 1;
const MAX_CALLEES: usize = 32;

pub(in crate::vm::jit) struct Plan<'a> {
    pub(super) program: &'a Compiled,
    /// The index of the first instruction.
    pub(super) start: usize,
    pub(super) registers: usize,
    pub(super) makes_calls: bool,
    pub(super) flow: Flow,
    seen: Vec<Seen>,
    /// Where the code is to be entered, and what the registers have held there.
    pub(super) entries: BTreeMap<usize, Vec<Fact>>,
}

impl<'a> Plan<'a> {
    /// Without observed `entries`, it can be entered wherever a frame is likely to go on.
    pub fn new(
        program: &'a Compiled,
        function: usize,
        seen: Vec<Seen>,
        entries: Option<&BTreeMap<usize, Vec<Fact>>>,
    ) -> Plan<'a> {
        let info = &program.functions[function];
        let body = program.body(function);
        let flow = Flow::of(program, function);
        let likely_entries = || {
            let yields = body.clone().filter(|&at| matches!(program.code[at], Instr::Yield { .. }));
            let indices = [body.start]
                .into_iter()
                .chain(flow.loops.iter().map(|range| range.start))
                .chain(info.handlers.iter().map(|handler| handler.target))
                .chain(yields.map(|at| at + 1));
            let unknown = |index| (index, vec![Fact::UNKNOWN; info.registers]);
            indices.take(MAX_GENERIC_ENTRIES).map(unknown).collect()
        };
        let mut entries = entries.map_or_else(likely_entries, Clone::clone);
        entries.retain(|index, _| body.contains(index) && seen[index - body.start].has_run);
        let is_call =
            |instr: &Instr| matches!(instr, Instr::Call { .. } | Instr::CallDirect { .. });
        let makes_calls = program.code[body.clone()].iter().any(is_call);
        Plan {
            program,
            start: body.start,
            registers: info.registers,
            makes_calls,
            flow,
            seen,
            entries,
        }
    }

    pub(super) fn seen(&self, index: usize) -> Seen {
        self.seen[index - self.start]
    }

    pub(super) fn is_translated(&self, index: usize) -> bool {
        self.seen(index).has_run
            && !matches!(self.program.code[index], Instr::Header { .. } | Instr::Reciprocal { .. })
    }

    /// How many instructions are translated.
    pub(super) fn size(&self) -> usize {
        self.seen.iter().filter(|seen| seen.has_run).count()
    }

    pub(super) fn arity(&self) -> u32 {
        // SAFETY: the bytecode check saw a header before each function.
        unsafe { header(&self.program.code[self.start - 1]).arity }
    }

    /// The functions that it has called.
    fn called(&self) -> impl Iterator<Item = usize> {
        self.seen.iter().flat_map(|seen| seen.callees).flatten()
    }

    /// The plans of the small functions that it calls, and that those call. `plan_of` knows those
    /// that have been observed and are [fit to be inlined](Compiled::can_inline).
    pub fn callees(
        &self,
        plan_of: impl Fn(usize) -> Option<Plan<'a>>,
    ) -> BTreeMap<usize, Plan<'a>> {
        let mut plans = BTreeMap::new();
        let mut wanted: Vec<usize> = self.called().collect();
        for _ in 0..inlining::MAX_DEPTH {
            for function in std::mem::take(&mut wanted) {
                if plans.len() < MAX_CALLEES
                    && !plans.contains_key(&function)
                    && let Some(mut plan) = plan_of(function)
                    && (1..=MAX_INLINED_SIZE).contains(&plan.size())
                    && plan.seen.iter().filter(|seen| seen.was_slow).count()
                        <= MAX_SLOW_INSTRUCTIONS
                {
                    plan.entries.retain(|&index, _| index == plan.start);
                    wanted.extend(plan.called());
                    plans.insert(function, plan);
                }
            }
        }
        plans
    }
}

impl Compiled {
    /// Whether a function is short, and its frame is only ever entered at its start.
    pub(in crate::vm::jit) fn can_inline(&self, function: usize) -> bool {
        let info = &self.functions[function];
        let body = self.body(function);
        let is_plain = |index: usize| {
            let instr = self.code[index];
            !matches!(instr, Instr::Yield { .. })
                && crate::vm::jit::effects::jump_target(instr, index).is_none_or(|to| to > index)
        };
        body.len() <= 2 * MAX_INLINED_SIZE
            && info.registers <= MAX_INLINED_SIZE
            && info.handlers.is_empty()
            && body.into_iter().all(is_plain)
    }
}
