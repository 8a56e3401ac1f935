//! Which registers each instruction reads and changes, and where it can go on.
//!
//! Memory safety rests on this table: compiled code keeps what it knows about a register across a
//! step of the interpreter, unless the table says that the step may change it.

use std::ops::Range;

use crate::compile::{Compiled, Instr, Reg};
use crate::vm::interpreter::header;

#[derive(Default)]
pub(super) struct Effects {
    /// Feedback is kept for the first two.
    pub operands: [Option<Reg>; 3],
    /// Further registers that it reads.
    pub reads: Range<usize>,
    /// Gets the result.
    pub dst: Option<Reg>,
    /// Operands that it moves out.
    pub taken: [Option<Reg>; 2],
    /// Further registers that it may change. The range can reach past the frame.
    pub changes: Range<usize>,
}

fn span(first: Reg, count: impl TryInto<usize>) -> Range<usize> {
    first.index()..first.index().saturating_add(count.try_into().unwrap_or(usize::MAX))
}

impl Effects {
    #[inline(always)]
    fn reading<const N: usize>(registers: [Reg; N]) -> Effects {
        let operands = std::array::from_fn(|at| registers.get(at).copied());
        Effects { operands, ..Effects::default() }
    }

    /// It reads these registers, and may change them.
    #[inline(always)]
    fn using(first: Reg, count: impl TryInto<usize>) -> Effects {
        let reads = span(first, count);
        Effects { changes: reads.clone(), reads, ..Effects::default() }
    }

    /// A callee's frame starts at its arguments, so it may change all that is above them.
    #[inline(always)]
    fn calling(first: Reg, count: impl TryInto<usize>) -> Effects {
        Effects { changes: first.index()..usize::MAX, ..Effects::using(first, count) }
    }

    #[inline(always)]
    fn giving(self, dst: Reg) -> Effects {
        Effects { dst: Some(dst), ..self }
    }

    #[inline(always)]
    fn taking(self, takes: bool, src: Reg) -> Effects {
        Effects { taken: [takes.then_some(src), self.taken[0]], ..self }
    }

    #[inline(always)]
    fn changing(self, changes: Range<usize>) -> Effects {
        Effects { changes, ..self }
    }

    /// The instruction is one of the program's.
    pub fn of(instr: Instr, program: &Compiled) -> Effects {
        use Instr::*;
        let nothing = Effects::default();
        match instr {
            Header { .. } | Reciprocal { .. } | Spend { .. } | Jump { .. } | Repeat { .. } => {
                nothing
            }
            ReturnNone { .. } | ReturnNoneFromLarge { .. } => nothing,
            EmitText { .. } | PushSink { .. } => nothing,

            LoadInt { dst, .. }
            | LoadFloat { dst, .. }
            | LoadConst { dst, .. }
            | GetGlobal { dst, .. }
            | GetCapture { dst, .. }
            | GetCapturedCell { dst, .. }
            | OwnClosure { dst }
            | TryBegin { state: dst }
            | PopSink { dst } => nothing.giving(dst),

            Move { dst, src: a }
            | MoveIfSet { dst, src: a, .. }
            | NewCell { dst, src: a }
            | GetCell { dst, cell: a }
            | IntAddImm { dst, a, .. }
            | IntMulImm { dst, a, .. }
            | IntAndImm { dst, a, .. }
            | IntShrImm { dst, a, .. }
            | IntDivConst { dst, a }
            | IntRemConst { dst, a, .. }
            | Unary { dst, a, .. }
            | Size { dst, a }
            | AddImm { dst, a, .. }
            | SubImm { dst, a, .. }
            | MulImm { dst, a, .. }
            | Add32Imm { dst, a, .. }
            | Sub32Imm { dst, a, .. }
            | FloorDivConst { dst, a, .. }
            | FloorModConst { dst, a, .. }
            | Key { dst, a, .. }
            | GetVirtual { dst, a, .. }
            | GetField { dst, a, .. }
            | Yield { dst, src: a } => Effects::reading([a]).giving(dst),

            IntAdd { dst, a, b }
            | IntSub { dst, a, b }
            | IntMul { dst, a, b }
            | IntDiv { dst, a, b }
            | IntRem { dst, a, b }
            | IntAnd { dst, a, b }
            | IntOr { dst, a, b }
            | IntXor { dst, a, b }
            | IntShl { dst, a, b }
            | IntShr { dst, a, b }
            | FloatAdd { dst, a, b }
            | FloatSub { dst, a, b }
            | FloatMul { dst, a, b }
            | FloatDiv { dst, a, b, .. }
            | Add { dst, a, b, .. }
            | Sub { dst, a, b, .. }
            | Mul { dst, a, b, .. }
            | Add32 { dst, a, b, .. }
            | Sub32 { dst, a, b, .. }
            | Mul32 { dst, a, b, .. }
            | Index { dst, a, b, .. }
            | ByteAt { dst, a, b, .. }
            | Dynamic { dst, a, b, .. } => Effects::reading([a, b]).giving(dst),

            JumpIf { a, .. }
            | JumpIfKind { a, .. }
            | JumpIfInstance { a, .. }
            | JumpIfLessImm { a, .. }
            | JumpIfNotLessImm { a, .. }
            | JumpIfEqualImm { a, .. }
            | JumpIfNotEqualImm { a, .. }
            | JumpOnCompareImm { a, .. }
            | Switch { a, .. }
            | Raise { src: a }
            | Emit { src: a, .. }
            | EmitFiltered { src: a, .. } => Effects::reading([a]),

            RepeatIf { a, b, .. }
            | JumpIfSame { a, b, .. }
            | JumpIfLess { a, b, .. }
            | JumpIfNotLess { a, b, .. }
            | JumpIfEqual { a, b, .. }
            | JumpIfNotEqual { a, b, .. }
            | JumpIfFloat { a, b, .. }
            | JumpOnCompare { a, b, .. } => Effects::reading([a, b]),

            Return { src, .. } | ReturnFromLarge { src, .. } => {
                Effects::reading([src]).taking(true, src)
            }
            SetGlobal { takes, src, .. } | SetCapturedCell { takes, src, .. } => {
                Effects::reading([src]).taking(takes, src)
            }
            SetCell { takes, cell: a, src }
            | SetField { takes, a, src, .. }
            | Append { takes, a, src } => Effects::reading([a, src]).taking(takes, src),
            SetIndex { takes, a, key, src, .. } => {
                Effects::reading([a, key, src]).taking(takes, src)
            }

            MoveTwo { dst, a, b } => Effects::reading([a, b]).changing(span(dst, 2)),
            Clear { first, count } => nothing.changing(span(first, count)),
            Join { head, b, .. } => {
                Effects { operands: [Some(b), None, None], ..Effects::using(head, 2) }
            }

            CountUp { counter, last, .. } => {
                Effects::reading([counter, last]).changing(span(counter, 1))
            }
            StepsBegin { state, .. } | StepsNext { state, .. } => Effects::using(state, 3),
            EachBegin { state, .. } => Effects::reading([state]).changing(span(state, 3)),
            EachNext { dst, state, .. } => {
                Effects::reading([state, state.after(1), state.after(2)])
                    .changing(span(state.after(1), 3))
                    .giving(dst)
            }

            CallNativeOnOne { takes, dst, a, .. } => {
                Effects::reading([a]).taking(takes, a).giving(dst)
            }
            CallNativeOnTwo { takes, dst, a, b, .. } => Effects::reading([a, b])
                .taking(takes.first(), a)
                .taking(takes.second(), b)
                .giving(dst),
            CallNative { dst, first, count, .. } | Make { dst, first, count, .. } => {
                Effects::using(first, count).giving(dst)
            }
            MakeRecord { dst, first, count, .. } => Effects::using(first, count).giving(dst),
            MakeClosure { dst, first, function } => {
                Effects::using(first, program.functions[function as usize].captures).giving(dst)
            }
            Call { dst, window, count } => Effects {
                operands: [Some(window), None, None],
                ..Effects::calling(window, count + 1).giving(dst)
            },
            CallWith { dst, window, site } | CallMethod { dst, window, site } => {
                Effects::calling(window, program.call_sites[site as usize].count + 1).giving(dst)
            }
            CallDirect { dst, frame, entry } => {
                // SAFETY: the bytecode check saw a header there.
                let function = unsafe { header(&program.code[entry as usize]).function };
                Effects::calling(frame, program.functions[function as usize].params.len())
                    .giving(dst)
            }
        }
    }

    pub fn read(&self) -> impl Iterator<Item = usize> {
        self.operands.iter().flatten().map(|reg| reg.index()).chain(self.reads.clone())
    }

    /// The registers of a frame of this size that it may change.
    pub fn changed(&self, registers: usize) -> impl Iterator<Item = usize> {
        let single = self.taken.iter().chain([&self.dst]).flatten().map(|reg| reg.index());
        single.chain(self.changes.start..self.changes.end.min(registers))
    }
}

/// The registers that an instruction has written for certain when it has run without an error.
pub(super) fn assigned(instr: Instr, effects: &Effects) -> Range<usize> {
    match (instr, effects.dst) {
        (Instr::MoveTwo { .. } | Instr::Clear { .. }, _) => effects.changes.clone(),
        // It leaves the size alone only for a source whose loop does not read that.
        (Instr::EachBegin { state, .. }, _) => span(state.after(1), 2),
        // These two assign only when they jump.
        (Instr::MoveIfSet { .. } | Instr::EachNext { .. }, _) | (_, None) => 0..0,
        (_, Some(dst)) => span(dst, 1),
    }
}

/// Where the instruction at `index` jumps to, if it can.
pub(super) fn jump_target(mut instr: Instr, index: usize) -> Option<usize> {
    instr.jump_mut().map(|jump| (index + 1).wrapping_add_signed(jump.0 as isize))
}

/// Where the instruction at `index` goes on when it does not jump, if it can.
pub(super) fn successor(instr: Instr, index: usize) -> Option<usize> {
    use Instr::*;
    match instr {
        Header { .. } | Reciprocal { .. } | Jump { .. } | Repeat { .. } | Raise { .. } => None,
        Return { .. } | ReturnNone { .. } | ReturnFromLarge { .. } => None,
        ReturnNoneFromLarge { .. } | Switch { .. } => None,
        IntDivConst { .. } | IntRemConst { .. } | FloorDivConst { .. } | FloorModConst { .. } => {
            Some(index + 2)
        }
        CountUp { skip, .. } => Some(index + 1 + usize::from(skip)),
        _ => Some(index + 1),
    }
}
