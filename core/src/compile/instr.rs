//! The instruction set. Each instruction is 16 bytes, so that no operand needs a wider form.
//!
//! `dst` is written last, after all operands are read. `takes` moves a value out of a temporary
//! instead of copying it, so that no dead register stays a second owner.

use super::check::{Bounds, Operand};
use crate::Value;
use crate::ir::{Binary, Collection, Dynamic, Kind, Unary};

/// A register, as its distance in bytes from the start of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reg(u32);

impl Reg {
    /// Far above any real need, and low enough that offsets cannot wrap.
    pub const LIMIT: usize = 1 << 26;

    /// An index past the limit saturates, and its function is then refused.
    pub fn new(index: usize) -> Reg {
        Reg((index.min(Reg::LIMIT) * size_of::<Value>()) as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize / size_of::<Value>()
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn after(self, count: u32) -> Reg {
        Reg(self.0 + count * size_of::<Value>() as u32)
    }
}

/// How many instructions to go on from the next one. Until the function is finished, it holds the
/// number of a target instead. Only instructions that spend fuel may jump backward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump(pub i32);

/// An entry of the program's natives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NativeId(pub u16);

/// An entry of the instance's constants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConstId(pub u32);

/// An entry of the instance's globals.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GlobalId(pub u32);

/// What a constant key reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyRole {
    Item,
    /// Its fallback has an [`AttributeReader`](crate::native::AttributeReader).
    Attribute,
    /// An attribute that nothing reads but the `Emit` or `EmitFiltered` after it.
    Printed,
}

/// `takes` for each of two operands, in one byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Takes(u8);

impl Takes {
    pub fn new(first: bool, second: bool) -> Takes {
        Takes(u8::from(first) | u8::from(second) << 1)
    }

    #[inline(always)]
    pub fn first(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline(always)]
    pub fn second(self) -> bool {
        self.0 & 2 != 0
    }
}

/// A dynamic comparison in a branch: a bit each for jumping on less, equal and greater, then one
/// for jumping if the fallback gives true, and one for a test of equality alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison(u8);

impl Comparison {
    /// `None` if `op` is no comparison.
    pub fn new(op: Dynamic, when: bool) -> Option<Comparison> {
        let holds = match op {
            Dynamic::Lt => 0b001,
            Dynamic::Le => 0b011,
            Dynamic::Gt => 0b100,
            Dynamic::Ge => 0b110,
            Dynamic::Eq => 0b10_010,
            Dynamic::Ne => 0b10_101,
            _ => return None,
        };
        Some(Comparison(if when { holds | 0b1000 } else { holds ^ 0b111 }))
    }

    #[inline(always)]
    pub fn jumps_on(self, order: std::cmp::Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }

    pub fn when(self) -> bool {
        self.0 & 0b1000 != 0
    }

    pub fn is_equality(self) -> bool {
        self.0 & 0b1_0000 != 0
    }
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $ty:ty),* })*) => {
        /// Fields are laid out in order, so the small ones come first.
        #[derive(Clone, Copy, Debug)]
        #[repr(u8)]
        pub(crate) enum Instr {
            $($(#[$doc])* $name { $($field: $ty),* },)*
        }

        impl Instr {
            /// Whether each operand, taken by itself, is within bounds.
            pub(super) fn operands_fit(&self, bounds: &Bounds) -> bool {
                match self {
                    $(Instr::$name { $($field),* } => true $(&& $field.fits(bounds))*,)*
                }
            }

            /// The same instruction in a frame that starts so many registers higher.
            #[cfg(jit)]
            pub fn shifted(mut self, registers: u32) -> Instr {
                match &mut self {
                    $(Instr::$name { $($field),* } => { $($field.shift(registers);)* })*
                }
                self
            }

            pub fn jump_mut(&mut self) -> Option<&mut Jump> {
                match self {
                    $(Instr::$name { $($field),* } => None$(.or($field.as_jump()))*,)*
                }
            }
        }
    };
}

const _: () = assert!(size_of::<Instr>() == 16);

impl Instr {
    /// The header of no function, which follows the last one.
    pub const END: Instr = Instr::Header { registers: 0, arity: 0, function: 0 };
}

instructions! {
    /// Starts a function. Running it stops the machine. `arity` is `u32::MAX` if calls always need binding.
    Header { registers: u32, arity: u32, function: u32 }
    /// Follows a division by a constant, and is never run: `(n * factor) >> (64 + shift)` divides.
    Reciprocal { shift: u8, factor: u64 }

    Move { dst: Reg, src: Reg }
    /// Copies `a` to `dst`, and then `b` to the register after it.
    MoveTwo { dst: Reg, a: Reg, b: Reg }
    /// Copies and jumps, unless `src` is unset.
    MoveIfSet { dst: Reg, src: Reg, to: Jump }
    /// Unsets registers.
    Clear { first: Reg, count: u32 }
    LoadInt { dst: Reg, number: i64 }
    LoadFloat { dst: Reg, number: f64 }
    LoadConst { dst: Reg, constant: ConstId }
    GetGlobal { dst: Reg, global: GlobalId }
    SetGlobal { takes: bool, global: GlobalId, src: Reg }
    NewCell { dst: Reg, src: Reg }
    GetCell { dst: Reg, cell: Reg }
    SetCell { takes: bool, cell: Reg, src: Reg }
    /// Reads a capture of the running closure, which sits just below the frame.
    GetCapture { dst: Reg, capture: u32 }
    GetCapturedCell { dst: Reg, capture: u32 }
    SetCapturedCell { takes: bool, capture: u32, src: Reg }
    OwnClosure { dst: Reg }
    /// Takes the function's captures from `first` on.
    MakeClosure { dst: Reg, first: Reg, function: u32 }

    IntAdd { dst: Reg, a: Reg, b: Reg }
    IntSub { dst: Reg, a: Reg, b: Reg }
    IntMul { dst: Reg, a: Reg, b: Reg }
    IntDiv { dst: Reg, a: Reg, b: Reg }
    IntRem { dst: Reg, a: Reg, b: Reg }
    IntAnd { dst: Reg, a: Reg, b: Reg }
    IntOr { dst: Reg, a: Reg, b: Reg }
    IntXor { dst: Reg, a: Reg, b: Reg }
    IntShl { dst: Reg, a: Reg, b: Reg }
    IntShr { dst: Reg, a: Reg, b: Reg }
    IntAddImm { dst: Reg, a: Reg, b: i32 }
    IntMulImm { dst: Reg, a: Reg, b: i32 }
    IntAndImm { dst: Reg, a: Reg, b: i32 }
    IntShrImm { dst: Reg, a: Reg, b: i32 }
    IntDivConst { dst: Reg, a: Reg }
    IntRemConst { dst: Reg, a: Reg, b: u32 }
    FloatAdd { dst: Reg, a: Reg, b: Reg }
    FloatSub { dst: Reg, a: Reg, b: Reg }
    FloatMul { dst: Reg, a: Reg, b: Reg }
    FloatDiv { checks_zero: bool, dst: Reg, a: Reg, b: Reg }
    Unary { op: Unary, dst: Reg, a: Reg }
    /// The length of a collection.
    Size { dst: Reg, a: Reg }

    Add { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    Sub { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    Mul { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    AddImm { fallback: NativeId, dst: Reg, a: Reg, b: i32 }
    SubImm { fallback: NativeId, dst: Reg, a: Reg, b: i32 }
    MulImm { fallback: NativeId, dst: Reg, a: Reg, b: i32 }
    Add32 { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    Sub32 { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    Mul32 { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    Add32Imm { fallback: NativeId, dst: Reg, a: Reg, b: i32 }
    Sub32Imm { fallback: NativeId, dst: Reg, a: Reg, b: i32 }
    FloorDivConst { fallback: NativeId, dst: Reg, a: Reg, b: u32 }
    FloorModConst { fallback: NativeId, dst: Reg, a: Reg, b: u32 }
    Index { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    ByteAt { fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    /// An `Index` with the constant string of a key site.
    Key { role: KeyRole, fallback: NativeId, dst: Reg, a: Reg, site: u32 }
    Dynamic { op: Dynamic, fallback: NativeId, dst: Reg, a: Reg, b: Reg }
    /// Adds `b` to a sum that is kept in two parts, in `head` and the register after it.
    Join { fallback: NativeId, head: Reg, b: Reg }

    /// Spends fuel for code that would otherwise run too long without doing so.
    Spend { steps: u32 }
    Jump { to: Jump }
    /// Jumps backward, and spends a step.
    Repeat { to: Jump }
    /// The same, if two ints compare that way.
    RepeatIf { test: Comparison, a: Reg, b: Reg, to: Jump }
    JumpIf { when: bool, a: Reg, to: Jump }
    JumpIfKind { when: bool, kind: Kind, a: Reg, to: Jump }
    JumpIfSame { when: bool, a: Reg, b: Reg, to: Jump }
    JumpIfInstance { when: bool, exactly: bool, a: Reg, class: ConstId, to: Jump }
    JumpIfLess { a: Reg, b: Reg, to: Jump }
    JumpIfNotLess { a: Reg, b: Reg, to: Jump }
    JumpIfEqual { a: Reg, b: Reg, to: Jump }
    JumpIfNotEqual { a: Reg, b: Reg, to: Jump }
    JumpIfLessImm { a: Reg, b: i32, to: Jump }
    JumpIfNotLessImm { a: Reg, b: i32, to: Jump }
    JumpIfEqualImm { a: Reg, b: i32, to: Jump }
    JumpIfNotEqualImm { a: Reg, b: i32, to: Jump }
    JumpIfFloat { when: bool, op: Binary, a: Reg, b: Reg, to: Jump }
    JumpOnCompare { test: Comparison, fallback: NativeId, a: Reg, b: Reg, to: Jump }
    JumpOnCompareImm { test: Comparison, fallback: NativeId, a: Reg, b: i32, to: Jump }
    /// Takes one of the `count` jumps that follow, or the one after them. With `by_tag`, the
    /// number is the tag of the record in `a`.
    Switch { by_tag: bool, a: Reg, lowest: i32, count: u32 }

    /// If `counter` is below `last`, adds 1 and jumps backward. Otherwise skips instructions.
    CountUp { skip: u16, counter: Reg, last: Reg, to: Jump }
    /// From start, end and step at `state`: replaces the end by the rounds left, or jumps if none.
    StepsBegin { includes_end: bool, state: Reg, to: Jump }
    StepsNext { state: Reg, to: Jump }
    /// Sets up source, position, size and dict value at `state`.
    EachBegin { fallback: Option<NativeId>, state: Reg }
    /// Jumps backward if there is another item.
    EachNext { dst: Reg, state: Reg, to: Jump }

    /// Calls the value in `window` with the arguments after it, where the new frame starts.
    Call { dst: Reg, window: Reg, count: u32 }
    /// Starts the function whose header is at `entry`, with its frame at `frame`.
    CallDirect { dst: Reg, frame: Reg, entry: u32 }
    CallNative { native: NativeId, dst: Reg, first: Reg, count: u32 }
    /// The same for one or two arguments, in any registers.
    CallNativeOnOne { takes: bool, native: NativeId, dst: Reg, a: Reg }
    CallNativeOnTwo { takes: Takes, native: NativeId, dst: Reg, a: Reg, b: Reg }
    /// Like `Call`, with the keywords and spreads of a call site.
    CallWith { dst: Reg, window: Reg, site: u32 }
    /// Like `CallWith`, but `window` holds the receiver.
    CallMethod { dst: Reg, window: Reg, site: u32 }
    /// Reads a virtual method of the record in `a`.
    GetVirtual { dst: Reg, a: Reg, slot: u32 }
    /// Releases the registers whose bits are set in `owners`.
    Return { src: Reg, owners: u64 }
    ReturnNone { owners: u64 }
    /// The same for a frame of more than 64 registers.
    ReturnFromLarge { src: Reg, registers: u32 }
    ReturnNoneFromLarge { registers: u32 }

    Make { collection: Collection, dst: Reg, first: Reg, count: u32 }
    MakeRecord { count: u16, dst: Reg, first: Reg, class: ConstId }
    GetField { dst: Reg, a: Reg, field: u32 }
    SetField { takes: bool, a: Reg, field: u32, src: Reg }
    SetIndex { takes: bool, fallback: NativeId, a: Reg, key: Reg, src: Reg }
    Append { takes: bool, a: Reg, src: Reg }

    /// Notes the depth of the sinks, for the handler to go back to.
    TryBegin { state: Reg }
    Raise { src: Reg }
    Yield { dst: Reg, src: Reg }
    EmitText { start: u32, len: u32 }
    Emit { fallback: NativeId, src: Reg }
    EmitFiltered { fallback: NativeId, src: Reg, sink: u32 }
    PushSink { sink: u32 }
    PopSink { dst: Reg }
}
