//! Dynamic operations, for the types that they have met. Each does what the interpreter's fast path
//! does, and leaves all else to it.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};

use super::Translator;
use super::asm::Ssa;
use super::branches::{float_test, int_test};
use super::numbers::{FloatOp, Right};
use crate::compile::{Comparison, Reg};
use crate::ir::Dynamic;
use crate::value::Tag;
use crate::vm::interpreter::EXACT_IN_FLOAT;
use crate::vm::jit::facts::Tags;

const NUMBERS: Tags = Tags(Tags::of(Tag::Int).0 | Tags::of(Tag::Float).0);

/// The float operation that `op` is, and whether that is in single precision.
fn as_float_operation(op: Dynamic) -> Option<(FloatOp, bool)> {
    Some(match op {
        Dynamic::Add => (FloatOp::Add, false),
        Dynamic::Sub => (FloatOp::Sub, false),
        Dynamic::Mul => (FloatOp::Mul, false),
        Dynamic::Div => (FloatOp::Div { checks_zero: true }, false),
        Dynamic::Add32 => (FloatOp::Add, true),
        Dynamic::Sub32 => (FloatOp::Sub, true),
        Dynamic::Mul32 => (FloatOp::Mul, true),
        Dynamic::Div32 => (FloatOp::Div { checks_zero: false }, true),
        _ => return None,
    })
}

impl Translator<'_> {
    fn expected_pair(&self, a: Reg, b: Right) -> [Tags; 2] {
        let right = match b {
            Right::Reg(b) => self.expected(1, b),
            Right::Int(_) => Tag::Int.into(),
        };
        [self.expected(0, a), right]
    }

    /// The payloads of both operands, guarded to have this tag, if both have been seen with it.
    fn both_as(&mut self, tag: Tag, a: Reg, b: Right) -> Option<[Ssa; 2]> {
        if !self.expected_pair(a, b).iter().all(|tags| tags.overlaps(tag)) {
            return None;
        }
        self.guard_operand(0, a, tag);
        if let Right::Reg(b) = b {
            self.guard_operand(1, b, tag);
        }
        Some(match b {
            Right::Reg(b) if tag == Tag::Float => [self.float(a), self.float(b)],
            _ => [self.int(a), self.right_int(b)],
        })
    }

    /// The outcome of a comparison that needs no fallback, if its operands are expected to suit.
    fn compare(&mut self, test: Comparison, a: Reg, b: Right) -> Option<Ssa> {
        if let Some([a, b]) = self.both_as(Tag::Int, a, b) {
            Some(self.asm.ins().icmp(int_test(test), a, b))
        } else if let Some([a, b]) = self.both_as(Tag::Float, a, b) {
            let is_ordered = self.asm.ins().fcmp(FloatCC::Ordered, a, b);
            self.guard(is_ordered);
            Some(self.asm.ins().fcmp(float_test(test), a, b))
        } else if test.is_equality() {
            let [a, b] = self.both_as(Tag::ShortStr, a, b)?;
            Some(self.asm.ins().icmp(int_test(test), a, b))
        } else {
            None
        }
    }

    pub(super) fn jump_on_compare(&mut self, test: Comparison, a: Reg, b: Right) {
        match self.compare(test, a, b) {
            Some(jumps) => self.jump_if(jumps, true),
            None => self.step(false),
        }
    }

    pub(super) fn dynamic(&mut self, op: Dynamic, dst: Reg, a: Reg, b: Right) {
        if let Some(test) = Comparison::new(op, true) {
            return match self.compare(test, a, b) {
                Some(truth) => self.give_bool(dst, truth),
                None => self.step(false),
            };
        }
        use Dynamic::{ByteAt, Concat, Div, Div32, Fallback, Index};
        let takes_ints = !matches!(op, Div | Div32 | Index | ByteAt | Concat | Fallback);
        if takes_ints && let Some([a, b]) = self.both_as(Tag::Int, a, b) {
            let result = self.on_ints(op, a, b);
            self.give_scalar(dst, Tag::Int, result);
        } else if let Some((op, is_single)) = as_float_operation(op)
            && self.expected_pair(a, b).iter().all(|tags| tags.overlaps(NUMBERS))
            && self.may_be_float_operation(op, a, b)
        {
            let a = self.as_float(0, Right::Reg(a));
            let b = self.as_float(1, b);
            let result =
                if is_single { self.on_singles(op, a, b) } else { self.on_floats(op, a, b) };
            self.give_scalar(dst, Tag::Float, result);
        } else {
            self.step(false);
        }
    }

    /// Only a division makes a float of two ints.
    fn may_be_float_operation(&self, op: FloatOp, a: Reg, b: Right) -> bool {
        matches!(op, FloatOp::Div { .. })
            || self.expected_pair(a, b).iter().any(|tags| tags.overlaps(Tag::Float))
    }

    /// An operand that is a float, or an int that converts exactly.
    fn as_float(&mut self, position: usize, operand: Right) -> Ssa {
        let reg = match operand {
            Right::Int(number) => return self.asm.ins().f64const(f64::from(number)),
            Right::Reg(reg) => reg,
        };
        if self.expected(position, reg).overlaps(Tag::Float) {
            self.guard_operand(position, reg, Tag::Float);
            return self.float(reg);
        }
        self.guard_operand(position, reg, Tag::Int);
        let number = self.int(reg);
        let shifted = self.asm.add(number, EXACT_IN_FLOAT as i64);
        self.guard_int(IntCC::UnsignedLessThanOrEqual, shifted, 2 * EXACT_IN_FLOAT as i64);
        self.asm.ins().fcvt_from_sint(F64, number)
    }

    fn on_singles(&mut self, op: FloatOp, a: Ssa, b: Ssa) -> Ssa {
        let a = self.asm.ins().fdemote(F32, a);
        let b = self.asm.ins().fdemote(F32, b);
        let result = self.on_floats(op, a, b);
        let magnitude = self.asm.ins().fabs(result);
        for (test, bound) in
            [(FloatCC::GreaterThanOrEqual, f32::MIN_POSITIVE), (FloatCC::LessThanOrEqual, f32::MAX)]
        {
            let bound = self.asm.ins().f32const(bound);
            let is_normal = self.asm.ins().fcmp(test, magnitude, bound);
            self.guard(is_normal);
        }
        self.asm.ins().fpromote(F64, result)
    }

    fn on_ints(&mut self, op: Dynamic, a: Ssa, b: Ssa) -> Ssa {
        use Dynamic::*;
        match op {
            Add | Sub | Mul => self.without_overflow(op, a, b),
            Add32 | Sub32 | Mul32 => {
                let result = self.without_overflow(op, a, b);
                self.guard_fits_32_bits(result);
                result
            }
            FloorDiv | FloorMod => self.floor_divide(op, a, b),
            TruncDiv32 | TruncRem32 => {
                let a = self.guard_fits_32_bits(a);
                let narrow_b = self.guard_fits_32_bits(b);
                self.guard_int(IntCC::SignedGreaterThan, b, 0);
                let ins = self.asm.ins();
                let result =
                    if op == TruncDiv32 { ins.sdiv(a, narrow_b) } else { ins.srem(a, narrow_b) };
                self.asm.ins().sextend(I64, result)
            }
            Shl32 | Shr32 | ShrZeros32 => {
                let a = self.guard_fits_32_bits(a);
                let result = match op {
                    Shl32 => self.asm.ins().ishl(a, b),
                    Shr32 => self.asm.ins().sshr(a, b),
                    _ => self.asm.ins().ushr(a, b),
                };
                self.asm.ins().sextend(I64, result)
            }
            Shl => {
                self.guard_int(IntCC::UnsignedLessThan, b, 64);
                let shifted = self.asm.ins().ishl(a, b);
                let back = self.asm.ins().sshr(shifted, b);
                let is_whole = self.asm.ins().icmp(IntCC::Equal, back, a);
                self.guard(is_whole);
                shifted
            }
            Shr => {
                self.guard_int(IntCC::UnsignedLessThan, b, 64);
                self.asm.ins().sshr(a, b)
            }
            And => self.asm.ins().band(a, b),
            Or => self.asm.ins().bor(a, b),
            Xor => self.asm.ins().bxor(a, b),
            _ => unreachable!("{op:?} gives no int"),
        }
    }

    fn without_overflow(&mut self, op: Dynamic, a: Ssa, b: Ssa) -> Ssa {
        let (result, has_overflowed) = match op {
            Dynamic::Add | Dynamic::Add32 => self.asm.ins().sadd_overflow(a, b),
            Dynamic::Sub | Dynamic::Sub32 => self.asm.ins().ssub_overflow(a, b),
            _ => self.asm.ins().smul_overflow(a, b),
        };
        self.guard_not(has_overflowed);
        result
    }

    /// Gives the number as an `I32`.
    fn guard_fits_32_bits(&mut self, number: Ssa) -> Ssa {
        let narrow = self.asm.ins().ireduce(I32, number);
        let wide = self.asm.ins().sextend(I64, narrow);
        let fits = self.asm.ins().icmp(IntCC::Equal, wide, number);
        self.guard(fits);
        narrow
    }

    fn floor_divide(&mut self, op: Dynamic, a: Ssa, b: Ssa) -> Ssa {
        self.guard_int(IntCC::SignedGreaterThan, b, 0);
        let quotient = self.asm.ins().sdiv(a, b);
        let multiple = self.asm.ins().imul(quotient, b);
        let rest = self.asm.ins().isub(a, multiple);
        // All ones if the division has rounded up.
        let is_negative = self.asm.ins().sshr_imm_u(rest, 63);
        if op == Dynamic::FloorDiv {
            return self.asm.ins().iadd(quotient, is_negative);
        }
        let correction = self.asm.ins().band(b, is_negative);
        self.asm.ins().iadd(rest, correction)
    }

    /// Rounding down and toward zero agree unless the number is negative.
    pub(super) fn floor_by_constant(&mut self, dst: Reg, a: Reg, divisor: Option<u32>) {
        if !self.expected(0, a).overlaps(Tag::Int) {
            return self.step(false);
        } else if self.seen.was_negative {
            self.allow_fallback();
        }
        self.guard_operand(0, a, Tag::Int);
        let number = self.int(a);
        self.guard_int(IntCC::SignedGreaterThanOrEqual, number, 0);
        let result = self.divide_magnitude(number, divisor);
        self.give_scalar(dst, Tag::Int, result);
    }
}
