//! Primitive arithmetic. Like the interpreter, it reads a payload whatever its tag.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};

use super::Translator;
use super::asm::Ssa;
use crate::compile::{Instr, Reg};
use crate::ir::Unary;
use crate::value::Tag;

/// The second operand of an instruction that also has a form with a constant.
#[derive(Clone, Copy)]
pub(super) enum Right {
    Reg(Reg),
    Int(i32),
}

#[derive(Clone, Copy)]
pub(super) enum IntOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

#[derive(Clone, Copy)]
pub(super) enum FloatOp {
    Add,
    Sub,
    Mul,
    Div { checks_zero: bool },
}

impl Translator<'_> {
    pub(super) fn right_int(&mut self, right: Right) -> Ssa {
        match right {
            Right::Reg(reg) => self.int(reg),
            Right::Int(number) => self.asm.int(number.into()),
        }
    }

    pub(super) fn int_operation(&mut self, op: IntOp, dst: Reg, a: Reg, b: Right) {
        let a = self.int(a);
        let b = self.right_int(b);
        if matches!(op, IntOp::Div | IntOp::Rem) {
            // The machine traps on 0, and can on -1.
            let above = self.asm.add(b, 1);
            self.guard_int(IntCC::UnsignedGreaterThan, above, 1);
        }
        let ins = self.asm.ins();
        let result = match op {
            IntOp::Add => ins.iadd(a, b),
            IntOp::Sub => ins.isub(a, b),
            IntOp::Mul => ins.imul(a, b),
            IntOp::Div => ins.sdiv(a, b),
            IntOp::Rem => ins.srem(a, b),
            IntOp::And => ins.band(a, b),
            IntOp::Or => ins.bor(a, b),
            IntOp::Xor => ins.bxor(a, b),
            IntOp::Shl => ins.ishl(a, b),
            IntOp::Shr => ins.sshr(a, b),
        };
        self.give_scalar(dst, Tag::Int, result);
    }

    /// Given the `divisor`, the result is the remainder.
    pub(super) fn divide_by_constant(&mut self, dst: Reg, a: Reg, divisor: Option<u32>) {
        let number = self.int(a);
        let result = if self.seen.was_negative || self.seen.was_slow {
            // Both the quotient and the remainder have the number's sign.
            let sign = self.asm.ins().sshr_imm_u(number, 63);
            let magnitude = self.with_sign(number, sign);
            let result = self.divide_magnitude(magnitude, divisor);
            self.with_sign(result, sign)
        } else {
            self.guard_int(IntCC::SignedGreaterThanOrEqual, number, 0);
            self.divide_magnitude(number, divisor)
        };
        self.give_scalar(dst, Tag::Int, result);
    }

    /// Negates `number` if all bits of `sign` are set.
    fn with_sign(&mut self, number: Ssa, sign: Ssa) -> Ssa {
        let flipped = self.asm.ins().bxor(number, sign);
        self.asm.ins().isub(flipped, sign)
    }

    /// Divides by the reciprocal that follows this instruction.
    pub(super) fn divide_magnitude(&mut self, number: Ssa, divisor: Option<u32>) -> Ssa {
        let Instr::Reciprocal { shift, factor } = self.plan.program.code[self.index + 1] else {
            unreachable!("the bytecode check saw to it that a reciprocal follows")
        };
        if let Some(divisor) = divisor.filter(|divisor| divisor.is_power_of_two()) {
            return self.asm.ins().band_imm_u(number, i64::from(divisor - 1));
        }
        let quotient = if factor == 1 << 63 {
            self.asm.ins().ushr_imm_u(number, i64::from(shift) + 1)
        } else {
            let factor = self.asm.int(factor as i64);
            let high = self.asm.ins().umulhi(number, factor);
            self.asm.ins().ushr_imm_u(high, i64::from(shift))
        };
        let Some(divisor) = divisor else { return quotient };
        let multiple = self.asm.ins().imul_imm_u(quotient, i64::from(divisor));
        self.asm.ins().isub(number, multiple)
    }

    pub(super) fn float_operation(&mut self, op: FloatOp, dst: Reg, a: Reg, b: Reg) {
        let a = self.float(a);
        let b = self.float(b);
        let result = self.on_floats(op, a, b);
        self.give_scalar(dst, Tag::Float, result);
    }

    pub(super) fn on_floats(&mut self, op: FloatOp, a: Ssa, b: Ssa) -> Ssa {
        if matches!(op, FloatOp::Div { checks_zero: true }) {
            let zero = self.asm.ins().f64const(0.0);
            // This takes one jump, where "not equal" takes two. A NaN goes the slow way.
            let is_usual = self.asm.ins().fcmp(FloatCC::OrderedNotEqual, b, zero);
            self.guard(is_usual);
        }
        let ins = self.asm.ins();
        match op {
            FloatOp::Add => ins.fadd(a, b),
            FloatOp::Sub => ins.fsub(a, b),
            FloatOp::Mul => ins.fmul(a, b),
            FloatOp::Div { .. } => ins.fdiv(a, b),
        }
    }

    pub(super) fn unary(&mut self, op: Unary, dst: Reg, a: Reg) {
        let operand = match op {
            Unary::FloatToInt | Unary::FloatNeg | Unary::FloatSqrt => self.float(a),
            Unary::RecordTag => self.record_tag(a),
            Unary::Truth | Unary::Not | Unary::Size => return self.step(false),
            _ => self.int(a),
        };
        let ins = self.asm.ins();
        let (tag, result) = match op {
            Unary::IntNeg => (Tag::Int, ins.ineg(operand)),
            Unary::IntNot => (Tag::Int, ins.bnot(operand)),
            Unary::IntToByte => (Tag::Byte, ins.band_imm_u(operand, 0xff)),
            Unary::IntToFloat => (Tag::Float, ins.fcvt_from_sint(F64, operand)),
            Unary::FloatToInt => (Tag::Int, ins.fcvt_to_sint_sat(I64, operand)),
            Unary::FloatNeg => (Tag::Float, ins.fneg(operand)),
            Unary::FloatSqrt => (Tag::Float, ins.sqrt(operand)),
            _ => (Tag::Int, operand),
        };
        self.give_scalar(dst, tag, result);
    }
}
