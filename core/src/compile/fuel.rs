//! Makes long code without calls or loops cost fuel.
//!
//! A step is spent at each call and at each backward jump, and pays for some code after it. Each
//! instruction has a weight. Where the heaviest path since the last step would pass
//! [`WEIGHT_PER_STEP`], the compiler puts a `Spend`. So the rule is all in the bytecode, and
//! whatever runs that counts the same fuel.

use super::function::FunctionCompiler;
use super::instr::{Instr, Jump};

/// A weight of 1 is about the time of one round of an empty loop.
const WEIGHT_PER_STEP: u32 = 64;
/// A loop that is entered with more unpaid weight spends a step first, rather than in each round.
const WEIGHT_BEFORE_LOOP: u32 = WEIGHT_PER_STEP / 4;
/// A call pays for so many of its registers, which may have to be made, and are released.
pub(super) const REGISTERS_PER_STEP: usize = 16;
pub(super) const FREE_REGISTERS: usize = 64;

const ALLOCATION: u32 = 16;

impl FunctionCompiler<'_> {
    /// Adds a `Spend` if `instr` would take the unpaid weight too far.
    pub fn pay_for(&mut self, mut instr: Instr) {
        let weight = instr.weight();
        let is_due = self.unpaid + weight > WEIGHT_PER_STEP;
        if is_due && !instr.pays() && !instr.follows_closely(self.code.last()) {
            self.emit_spend(1 + weight / WEIGHT_PER_STEP);
        }
        self.unpaid = if instr.pays() { 0 } else { self.unpaid + weight % WEIGHT_PER_STEP };
        if let Some(&mut target) = instr.jump_mut() {
            self.note_jump_to(target);
        }
    }

    fn emit_spend(&mut self, steps: u32) {
        self.code.push(Instr::Spend { steps });
        self.spans.push(self.span);
        self.unpaid = 0;
    }

    pub fn note_jump_to(&mut self, target: Jump) {
        let unpaid = &mut self.unpaid_at[target.0 as usize];
        *unpaid = self.unpaid.max(*unpaid);
    }

    /// Pays for the code so far, so that a loop's own step is enough for more of its body.
    pub fn pay_before_loop(&mut self) {
        if self.is_reachable && self.unpaid > WEIGHT_BEFORE_LOOP {
            self.emit_spend(1);
        }
    }
}

impl Instr {
    /// The cost of its fast path. A slow path spends a step of its own.
    fn weight(&self) -> u32 {
        use Instr::*;
        match *self {
            Reciprocal { .. } | Spend { .. } => 0,
            MoveTwo { .. } | SetGlobal { .. } | EmitText { .. } | PushSink { .. } => 2,
            IntDiv { .. } | IntRem { .. } | FloatDiv { .. } | JumpIfInstance { .. } => 3,
            Add { .. } | Sub { .. } | Mul { .. } | AddImm { .. } | SubImm { .. } => 3,
            MulImm { .. } | Add32 { .. } | Sub32 { .. } | Mul32 { .. } | Dynamic { .. } => 3,
            Add32Imm { .. } | Sub32Imm { .. } | FloorDivConst { .. } | FloorModConst { .. } => 3,
            Index { .. } | ByteAt { .. } | Key { .. } | SetIndex { .. } | Append { .. } => 3,
            JumpOnCompare { .. } => 3,
            StepsBegin { .. } => 4,
            Clear { count, .. } => 1 + count / 2,
            NewCell { .. } | MakeClosure { .. } | MakeRecord { .. } => ALLOCATION,
            Make { .. } | PopSink { .. } => 2 * ALLOCATION,
            _ => 1,
        }
    }

    /// Whether it always spends a step that pays for what follows. That of a call pays for the
    /// callee instead.
    fn pays(&self) -> bool {
        use Instr::*;
        matches!(
            self,
            Spend { .. }
                | CallNative { .. }
                | CallNativeOnOne { .. }
                | CallNativeOnTwo { .. }
                | Emit { .. }
                | EmitFiltered { .. }
                | Join { .. }
        )
    }

    /// Whether it must directly follow the instruction before it. A store does, so that the VM
    /// can see that an operation's result goes where its operand came from.
    fn follows_closely(&self, previous: Option<&Instr>) -> bool {
        use Instr::*;
        let is_store = matches!(
            self,
            SetGlobal { .. }
                | SetCell { .. }
                | SetCapturedCell { .. }
                | SetField { .. }
                | SetIndex { .. }
        );
        let operates = previous.is_some_and(|previous| {
            matches!(
                previous,
                Add { .. } | AddImm { .. } | Add32 { .. } | Add32Imm { .. } | Dynamic { .. }
            )
        });
        matches!(self, Reciprocal { .. }) || (is_store && operates)
    }
}
