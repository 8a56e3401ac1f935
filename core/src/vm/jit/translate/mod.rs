//! Translates the paths of a function that have run into Cranelift's IR.
//!
//! It goes through the bytecode in order, and tracks a `State`: what is known about each register,
//! and which writes have been put off. Paths meet in `edges`. What holds at the head of a loop is
//! only known once its body has been seen, so the translation guesses, and starts over with a weaker
//! guess until each jump back keeps it. There is no separate analysis that could disagree with the
//! code.

mod asm;
mod branches;
mod calls;
mod counts;
mod data;
mod dynamic;
mod edges;
mod guards;
mod instructions;
mod loops;
mod numbers;
mod prologue;
mod state;
mod variables;

use std::collections::BTreeMap;
use std::mem::offset_of;

use cranelift_codegen::ir::{Block, Function};

use self::asm::{Asm, Ssa};
use self::edges::{Edge, LoopGuess, Target};
use self::guards::Fallback;
use self::state::State;
use super::backend::{MAX_OPERATIONS, Refusal, TOO_LARGE, WayIn};
use super::effects;
use super::facts::Fact;
use super::feedback::Seen;
use super::flow::Flow;
use crate::compile::{Compiled, Instr};
use crate::value::layout::Probed;
use crate::vm::ExitReason;
use crate::vm::interpreter::Machine;

/// A guess is weakened about once for each level of loops.
const MAX_PASSES: usize = 12;
const MAX_GENERIC_ENTRIES: usize = 32;

/// All that a translation starts from.
pub(super) struct Plan<'a> {
    program: &'a Compiled,
    /// The index of the first instruction.
    start: usize,
    registers: usize,
    makes_calls: bool,
    flow: Flow,
    seen: Vec<Seen>,
    /// Where the code is to be entered, and what the registers have held there.
    entries: BTreeMap<usize, Vec<Fact>>,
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

    fn seen(&self, index: usize) -> Seen {
        self.seen[index - self.start]
    }

    fn is_translated(&self, index: usize) -> bool {
        self.seen(index).has_run
            && !matches!(self.program.code[index], Instr::Header { .. } | Instr::Reciprocal { .. })
    }
}

pub(super) fn translate(plan: &Plan, probed: &Probed) -> Result<(Function, Vec<WayIn>), Refusal> {
    let mut guesses = BTreeMap::new();
    let mut function = Function::new();
    for _ in 0..MAX_PASSES {
        function.clear();
        let mut translator = Translator::new(plan, probed, &mut function, &mut guesses);
        translator.translate_body()?;
        if !translator.has_guessed_wrong {
            let ways_in = translator.finish();
            return Ok((function, ways_in));
        }
    }
    Err(Refusal("its loops are nested too deeply"))
}

struct Translator<'a> {
    plan: &'a Plan<'a>,
    probed: &'a Probed,
    asm: Asm<'a>,
    machine: Ssa,
    /// The address of register 0.
    frame: Ssa,
    /// The instruction that is being translated, and its feedback.
    index: usize,
    seen: Seen,
    state: State,
    /// Whether the prologue is over.
    has_begun: bool,

    /// The paths that are waiting for a later instruction.
    edges: BTreeMap<usize, Vec<Edge>>,
    loop_heads: BTreeMap<usize, Target>,
    guesses: &'a mut BTreeMap<usize, LoopGuess>,
    has_guessed_wrong: bool,

    /// Where this instruction's guards go, for as long as the state stays as it is.
    side_exits: Vec<(ExitReason, Block)>,
    fallback: Option<Fallback>,
    /// The common end of all side exits, without and with a pushed frame.
    epilogues: [Option<Block>; 2],
    /// Selects among the ways in.
    dispatch: Option<(Block, Ssa)>,
    ways_in: Vec<(Block, WayIn)>,
}

impl<'a> Translator<'a> {
    fn new(
        plan: &'a Plan<'a>,
        probed: &'a Probed,
        function: &'a mut Function,
        guesses: &'a mut BTreeMap<usize, LoopGuess>,
    ) -> Translator<'a> {
        let (asm, [machine, frame, way_in]) = Asm::new(function);
        let mut translator = Translator {
            plan,
            probed,
            asm,
            machine,
            frame,
            index: plan.start,
            seen: plan.seen(plan.start),
            state: State::of_facts(&vec![Fact::UNKNOWN; plan.registers], false),
            has_begun: false,
            edges: BTreeMap::new(),
            loop_heads: BTreeMap::new(),
            guesses,
            has_guessed_wrong: false,
            side_exits: Vec::new(),
            fallback: None,
            epilogues: [None; 2],
            dispatch: None,
            ways_in: Vec::new(),
        };
        translator.prologue(way_in);
        translator
    }

    fn translate_body(&mut self) -> Result<(), Refusal> {
        for &index in self.plan.entries.keys().chain(self.guesses.keys()) {
            self.edges.entry(index).or_default();
        }
        while let Some((index, edges)) = self.edges.pop_first() {
            self.index = index;
            self.seen = self.plan.seen(index);
            if self.arrive(edges) {
                self.mark();
                self.begin_instruction();
                self.instruction(self.instr());
                self.end_instruction();
            }
            if self.asm.operations() > MAX_OPERATIONS {
                return Err(TOO_LARGE);
            }
        }
        Ok(())
    }

    /// Tells a profiler, if the running VM has one, that this instruction begins.
    fn mark(&mut self) {
        if self.plan.program.tiers.has_marks() {
            let mark = self.asm.load(self.machine, offset_of!(Machine, mark));
            let end = self.asm.block();
            self.asm.go_on_if(mark, end);
            let pc = self.address_of(self.index);
            self.asm.store(mark, 0, pc);
            self.asm.jump(end, &[]);
            self.asm.switch_to(end);
        }
    }

    fn instr(&self) -> Instr {
        self.plan.program.code[self.index]
    }

    /// Where this instruction jumps to.
    fn target(&self) -> usize {
        effects::jump_target(self.instr(), self.index).expect("only asked of a jump")
    }

    /// Where this instruction goes on when it does not jump.
    fn next(&self) -> usize {
        effects::successor(self.instr(), self.index).expect("only asked if it can go on")
    }

    /// The address of an instruction. The program's bytecode stays where it is.
    fn address_of(&mut self, index: usize) -> Ssa {
        self.asm.address(self.plan.program.code.as_ptr().wrapping_add(index))
    }
}
