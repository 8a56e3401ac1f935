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
mod dicts;
mod dynamic;
mod edges;
mod guards;
mod inlining;
mod instructions;
mod loops;
mod numbers;
mod plan;
mod prologue;
mod state;
mod variables;

use std::collections::BTreeMap;
use std::mem::offset_of;

use cranelift_codegen::ir::{Block, Function};

use self::asm::{Asm, Ssa};
use self::edges::{Edge, LoopGuess, Target};
use self::guards::Fallback;
use self::inlining::Inlined;
pub(super) use self::plan::Plan;
use self::state::State;
use super::backend::{self, MAX_OPERATIONS, Refusal, WayIn};
use super::effects;
use super::facts::Fact;
use super::feedback::Seen;
use crate::compile::Instr;
use crate::value::layout::Probed;
use crate::vm::ExitReason;
use crate::vm::interpreter::Machine;

/// A guess is weakened about once for each level of loops.
const MAX_PASSES: usize = 12;

pub(super) fn translate(
    plan: &Plan,
    callees: &BTreeMap<usize, Plan>,
    probed: &Probed,
) -> Result<(Function, Vec<WayIn>), Refusal> {
    let mut guesses = BTreeMap::new();
    let mut function = Function::new();
    for _ in 0..MAX_PASSES {
        function.clear();
        let mut translator = Translator::new(plan, callees, probed, &mut function, &mut guesses);
        translator.translate_body();
        backend::check_budget(translator.asm.operations())?;
        if !translator.has_guessed_wrong {
            let ways_in = translator.finish();
            return Ok((function, ways_in));
        }
    }
    Err(Refusal::ForGood("its loops are nested too deeply"))
}

struct Translator<'a> {
    /// That of the function whose bytecode is being translated, which may be an inlined one.
    plan: &'a Plan<'a>,
    /// Where its registers start.
    base: usize,
    callees: &'a BTreeMap<usize, Plan<'a>>,
    /// The calls that have led to it, the outermost first.
    inlined: Vec<Inlined>,
    inlined_instructions: usize,
    probed: &'a Probed,
    asm: Asm<'a>,
    machine: Ssa,
    /// The address of register 0.
    frame: Ssa,
    /// The instruction that is being translated, and its feedback.
    index: usize,
    seen: Seen,
    state: State,
    /// A jump to an instruction before this one is a jump back.
    frontier: usize,

    /// The paths that are waiting for a later instruction.
    edges: BTreeMap<usize, Vec<Edge>>,
    loop_heads: BTreeMap<usize, Target>,
    guesses: &'a mut BTreeMap<usize, LoopGuess>,
    has_guessed_wrong: bool,

    /// Where this instruction's guards go, for as long as the state stays as it is.
    side_exits: Vec<(ExitReason, Block)>,
    fallback: Option<Fallback>,
    /// The common end of all side exits, by the number of frames that are pushed.
    epilogues: [Option<Block>; inlining::MAX_DEPTH + 2],
    /// Selects among the ways in.
    dispatch: Option<(Block, Ssa)>,
    ways_in: Vec<(Block, WayIn)>,
}

impl<'a> Translator<'a> {
    fn new(
        plan: &'a Plan<'a>,
        callees: &'a BTreeMap<usize, Plan<'a>>,
        probed: &'a Probed,
        function: &'a mut Function,
        guesses: &'a mut BTreeMap<usize, LoopGuess>,
    ) -> Translator<'a> {
        let (asm, [machine, frame, way_in]) = Asm::new(function);
        let mut translator = Translator {
            plan,
            base: 0,
            callees,
            inlined: Vec::new(),
            inlined_instructions: 0,
            probed,
            asm,
            machine,
            frame,
            index: plan.start,
            seen: plan.seen(plan.start),
            state: State::of_facts(&vec![Fact::UNKNOWN; plan.registers], 0),
            frontier: plan.start,
            edges: BTreeMap::new(),
            loop_heads: BTreeMap::new(),
            guesses,
            has_guessed_wrong: false,
            side_exits: Vec::new(),
            fallback: None,
            epilogues: Default::default(),
            dispatch: None,
            ways_in: Vec::new(),
        };
        translator.prologue(way_in);
        translator
    }

    fn translate_body(&mut self) {
        for &index in self.plan.entries.keys().chain(self.guesses.keys()) {
            self.edges.entry(index).or_default();
        }
        self.translate_paths();
    }

    /// Follows the waiting paths to their ends, unless the code grows too large.
    fn translate_paths(&mut self) {
        while self.asm.operations() <= MAX_OPERATIONS
            && let Some((index, edges)) = self.edges.pop_first()
        {
            self.index = index;
            self.frontier = index + 1;
            self.seen = self.plan.seen(index);
            if self.arrive(edges) {
                self.mark();
                self.begin_instruction();
                self.instruction(self.instr());
                self.end_instruction();
            }
        }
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
        self.plan.program.code[self.index].shifted(self.base as u32)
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
