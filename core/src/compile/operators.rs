//! Primitive and dynamic arithmetic, with the forms that have a constant operand.

use super::function::FunctionCompiler;
use super::instr::{Instr, KeyRole, Reg};
use crate::Native;
use crate::ir::{Binary, Constant, Dynamic, Expr, Node, Unary};

/// The instruction that lets a multiplication divide any number up to 2^63 by `divisor`.
fn reciprocal(divisor: u32) -> Instr {
    let bits = u32::BITS - (divisor - 1).leading_zeros();
    let factor = (1u128 << (63 + bits)).div_ceil(divisor.into());
    Instr::Reciprocal { shift: bits as u8 - 1, factor: factor as u64 }
}

impl FunctionCompiler<'_> {
    /// The number, if `expr` is an integer constant of type `T`.
    pub fn immediate<T: TryFrom<i64>>(&self, expr: Expr) -> Option<T> {
        match self.module.constant_of(expr)? {
            Constant::Int(number) => T::try_from(*number).ok(),
            _ => None,
        }
    }

    fn divisor(&self, expr: Expr) -> Option<u32> {
        self.immediate(expr).filter(|&divisor| divisor > 1)
    }

    pub fn unary(&mut self, op: Unary, operand: Expr, dst: Reg) {
        let a = self.first_operand(operand, &[], dst);
        self.emit(if op == Unary::Size {
            Instr::Size { dst, a }
        } else {
            Instr::Unary { op, dst, a }
        });
    }

    pub fn binary(&mut self, op: Binary, mut left: Expr, mut right: Expr, dst: Reg) {
        let commutes = matches!(op, Binary::IntAdd | Binary::IntMul | Binary::IntAnd);
        if commutes && self.immediate::<i32>(left).is_some() {
            (left, right) = (right, left);
        }
        let a = self.first_operand(left, &[right], dst);
        let instr = match (op, self.immediate::<i32>(right), self.divisor(right)) {
            (Binary::IntAdd, Some(b), _) => Instr::IntAddImm { dst, a, b },
            (Binary::IntSub, Some(b), _) if b != i32::MIN => Instr::IntAddImm { dst, a, b: -b },
            (Binary::IntMul, Some(b), _) => Instr::IntMulImm { dst, a, b },
            (Binary::IntAnd, Some(b), _) => Instr::IntAndImm { dst, a, b },
            (Binary::IntShr, Some(b), _) => Instr::IntShrImm { dst, a, b },
            (Binary::IntDiv | Binary::IntRem, _, Some(b)) => {
                let is_div = op == Binary::IntDiv;
                self.emit(if is_div {
                    Instr::IntDivConst { dst, a }
                } else {
                    Instr::IntRemConst { dst, a, b }
                });
                reciprocal(b)
            }
            _ => on_registers(op, dst, a, self.operand(right)),
        };
        self.emit(instr);
    }

    pub fn dynamic(
        &mut self,
        op: Dynamic,
        fallback: &'static Native,
        left: Expr,
        right: Expr,
        dst: Reg,
    ) {
        let a = self.first_operand(left, &[right], dst);
        self.dynamic_on(op, fallback, a, right, dst);
    }

    /// Like [`FunctionCompiler::dynamic`], with the left operand in `a` already.
    pub fn dynamic_on(
        &mut self,
        op: Dynamic,
        fallback: &'static Native,
        a: Reg,
        right: Expr,
        dst: Reg,
    ) {
        let role =
            if fallback.attribute_reader.is_some() { KeyRole::Attribute } else { KeyRole::Item };
        let fallback = self.tables.native(fallback);
        if let (Dynamic::Index, &Node::Const(key)) = (op, self.module.node(right))
            && let Some(Constant::Str(_)) = self.module.constant_of(right)
        {
            let site = self.tables.key(key);
            return self.emit(Instr::Key { role, fallback, dst, a, site });
        }
        let instr = match (op, self.immediate::<i32>(right), self.divisor(right)) {
            (Dynamic::Add, Some(b), _) => Instr::AddImm { fallback, dst, a, b },
            (Dynamic::Sub, Some(b), _) => Instr::SubImm { fallback, dst, a, b },
            (Dynamic::Mul, Some(b), _) => Instr::MulImm { fallback, dst, a, b },
            (Dynamic::Add32, Some(b), _) => Instr::Add32Imm { fallback, dst, a, b },
            (Dynamic::Sub32, Some(b), _) => Instr::Sub32Imm { fallback, dst, a, b },
            (Dynamic::FloorDiv, _, Some(b)) => {
                self.emit(Instr::FloorDivConst { fallback, dst, a, b });
                reciprocal(b)
            }
            (Dynamic::FloorMod, _, Some(b)) => {
                self.emit(Instr::FloorModConst { fallback, dst, a, b });
                reciprocal(b)
            }
            _ => match (op, self.operand(right)) {
                (Dynamic::Add, b) => Instr::Add { fallback, dst, a, b },
                (Dynamic::Sub, b) => Instr::Sub { fallback, dst, a, b },
                (Dynamic::Mul, b) => Instr::Mul { fallback, dst, a, b },
                (Dynamic::Add32, b) => Instr::Add32 { fallback, dst, a, b },
                (Dynamic::Sub32, b) => Instr::Sub32 { fallback, dst, a, b },
                (Dynamic::Mul32, b) => Instr::Mul32 { fallback, dst, a, b },
                (Dynamic::Index, b) => Instr::Index { fallback, dst, a, b },
                (Dynamic::ByteAt, b) => Instr::ByteAt { fallback, dst, a, b },
                (_, b) => Instr::Dynamic { op, fallback, dst, a, b },
            },
        };
        self.emit(instr);
    }
}

/// `op` is no comparison: those compile to branches.
fn on_registers(op: Binary, dst: Reg, a: Reg, b: Reg) -> Instr {
    match op {
        Binary::IntAdd => Instr::IntAdd { dst, a, b },
        Binary::IntSub => Instr::IntSub { dst, a, b },
        Binary::IntMul => Instr::IntMul { dst, a, b },
        Binary::IntDiv => Instr::IntDiv { dst, a, b },
        Binary::IntRem => Instr::IntRem { dst, a, b },
        Binary::IntAnd => Instr::IntAnd { dst, a, b },
        Binary::IntOr => Instr::IntOr { dst, a, b },
        Binary::IntXor => Instr::IntXor { dst, a, b },
        Binary::IntShl => Instr::IntShl { dst, a, b },
        Binary::IntShr => Instr::IntShr { dst, a, b },
        Binary::FloatAdd => Instr::FloatAdd { dst, a, b },
        Binary::FloatSub => Instr::FloatSub { dst, a, b },
        Binary::FloatMul => Instr::FloatMul { dst, a, b },
        _ => Instr::FloatDiv { checks_zero: op == Binary::FloatDivChecked, dst, a, b },
    }
}
