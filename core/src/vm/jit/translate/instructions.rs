//! Sends each instruction to its translation. That ends every path which it begins.

use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::numbers::{FloatOp, IntOp, Right};
use super::state::Operand;
use crate::Value;
use crate::compile::Instr::{self, *};
use crate::ir::Dynamic as Op;

impl Translator<'_> {
    #[rustfmt::skip]
    pub(super) fn instruction(&mut self, instr: Instr) {
        // One line for each instruction, in the order of their definitions.
        match instr {
            Move { dst, src } => self.copy(dst, src),
            MoveTwo { dst, a, b } => self.copy_two(dst, a, b),
            MoveIfSet { dst, src, .. } => self.copy_if_set(dst, src),
            Clear { first, count } => self.clear(first, count),
            LoadInt { dst, number } => self.give(dst, Operand::constant(&Value::int(number))),
            LoadFloat { dst, number } => self.give(dst, Operand::constant(&Value::float(number))),
            LoadConst { dst, constant } => self.load_constant(dst, constant),
            GetGlobal { dst, global } => self.get_cell(dst, |this| this.global(global)),
            SetGlobal { takes, global, src } => self.set_cell(src, takes, |this| this.global(global)),
            GetCell { dst, cell } => self.get_cell(dst, |this| this.cell_in(cell)),
            SetCell { takes, cell, src } if cell != src => self.set_cell(src, takes, |this| this.cell_in(cell)),
            GetCapture { dst, capture } => self.get_capture(dst, capture),
            GetCapturedCell { dst, capture } => self.get_cell(dst, |this| this.captured_cell(capture)),
            SetCapturedCell { takes, capture, src } => self.set_cell(src, takes, |this| this.captured_cell(capture)),

            IntAdd { dst, a, b } => self.int_operation(IntOp::Add, dst, a, Right::Reg(b)),
            IntSub { dst, a, b } => self.int_operation(IntOp::Sub, dst, a, Right::Reg(b)),
            IntMul { dst, a, b } => self.int_operation(IntOp::Mul, dst, a, Right::Reg(b)),
            IntDiv { dst, a, b } => self.int_operation(IntOp::Div, dst, a, Right::Reg(b)),
            IntRem { dst, a, b } => self.int_operation(IntOp::Rem, dst, a, Right::Reg(b)),
            IntAnd { dst, a, b } => self.int_operation(IntOp::And, dst, a, Right::Reg(b)),
            IntOr { dst, a, b } => self.int_operation(IntOp::Or, dst, a, Right::Reg(b)),
            IntXor { dst, a, b } => self.int_operation(IntOp::Xor, dst, a, Right::Reg(b)),
            IntShl { dst, a, b } => self.int_operation(IntOp::Shl, dst, a, Right::Reg(b)),
            IntShr { dst, a, b } => self.int_operation(IntOp::Shr, dst, a, Right::Reg(b)),
            IntAddImm { dst, a, b } => self.int_operation(IntOp::Add, dst, a, Right::Int(b)),
            IntMulImm { dst, a, b } => self.int_operation(IntOp::Mul, dst, a, Right::Int(b)),
            IntAndImm { dst, a, b } => self.int_operation(IntOp::And, dst, a, Right::Int(b)),
            IntShrImm { dst, a, b } => self.int_operation(IntOp::Shr, dst, a, Right::Int(b)),
            IntDivConst { dst, a } => self.divide_by_constant(dst, a, None),
            IntRemConst { dst, a, b } => self.divide_by_constant(dst, a, Some(b)),
            FloatAdd { dst, a, b } => self.float_operation(FloatOp::Add, dst, a, b),
            FloatSub { dst, a, b } => self.float_operation(FloatOp::Sub, dst, a, b),
            FloatMul { dst, a, b } => self.float_operation(FloatOp::Mul, dst, a, b),
            FloatDiv { checks_zero, dst, a, b } => self.float_operation(FloatOp::Div { checks_zero }, dst, a, b),
            Unary { op, dst, a } => self.unary(op, dst, a),
            Size { dst, a } => self.size(dst, a),

            Add { dst, a, b, .. } => self.dynamic(Op::Add, dst, a, Right::Reg(b)),
            Sub { dst, a, b, .. } => self.dynamic(Op::Sub, dst, a, Right::Reg(b)),
            Mul { dst, a, b, .. } => self.dynamic(Op::Mul, dst, a, Right::Reg(b)),
            AddImm { dst, a, b, .. } => self.dynamic(Op::Add, dst, a, Right::Int(b)),
            SubImm { dst, a, b, .. } => self.dynamic(Op::Sub, dst, a, Right::Int(b)),
            MulImm { dst, a, b, .. } => self.dynamic(Op::Mul, dst, a, Right::Int(b)),
            Add32 { dst, a, b, .. } => self.dynamic(Op::Add32, dst, a, Right::Reg(b)),
            Sub32 { dst, a, b, .. } => self.dynamic(Op::Sub32, dst, a, Right::Reg(b)),
            Mul32 { dst, a, b, .. } => self.dynamic(Op::Mul32, dst, a, Right::Reg(b)),
            Add32Imm { dst, a, b, .. } => self.dynamic(Op::Add32, dst, a, Right::Int(b)),
            Sub32Imm { dst, a, b, .. } => self.dynamic(Op::Sub32, dst, a, Right::Int(b)),
            FloorDivConst { dst, a, .. } => self.floor_by_constant(dst, a, None),
            FloorModConst { dst, a, b, .. } => self.floor_by_constant(dst, a, Some(b)),
            Index { dst, a, b, .. } => self.get_item(dst, a, b),
            ByteAt { dst, a, b, .. } => self.byte_at(dst, a, b),
            Key { dst, a, site, .. } => self.get_by_key_site(dst, a, site),
            Dynamic { op, dst, a, b, .. } => self.dynamic(op, dst, a, Right::Reg(b)),

            Spend { steps } => self.spend_or_step(steps),
            Jump { .. } => self.jump(),
            Repeat { .. } => self.repeat(),
            RepeatIf { test, a, b, .. } => self.repeat_if(test, a, b),
            JumpIf { when, a, .. } => self.jump_if_true(when, a),
            JumpIfKind { when, kind, a, .. } => self.jump_if_kind(when, kind, a),
            JumpIfSame { when, a, b, .. } => self.jump_if_same(when, a, b),
            JumpIfInstance { when, exactly: true, a, class, .. } => self.jump_if_of_class(when, a, class),
            JumpIfLess { a, b, .. } => self.jump_on_ints(IntCC::SignedLessThan, a, Right::Reg(b)),
            JumpIfNotLess { a, b, .. } => self.jump_on_ints(IntCC::SignedGreaterThanOrEqual, a, Right::Reg(b)),
            JumpIfEqual { a, b, .. } => self.jump_on_ints(IntCC::Equal, a, Right::Reg(b)),
            JumpIfNotEqual { a, b, .. } => self.jump_on_ints(IntCC::NotEqual, a, Right::Reg(b)),
            JumpIfLessImm { a, b, .. } => self.jump_on_ints(IntCC::SignedLessThan, a, Right::Int(b)),
            JumpIfNotLessImm { a, b, .. } => self.jump_on_ints(IntCC::SignedGreaterThanOrEqual, a, Right::Int(b)),
            JumpIfEqualImm { a, b, .. } => self.jump_on_ints(IntCC::Equal, a, Right::Int(b)),
            JumpIfNotEqualImm { a, b, .. } => self.jump_on_ints(IntCC::NotEqual, a, Right::Int(b)),
            JumpIfFloat { when, op, a, b, .. } => self.jump_on_floats(when, op, a, b),
            JumpOnCompare { test, a, b, .. } => self.jump_on_compare(test, a, Right::Reg(b)),
            JumpOnCompareImm { test, a, b, .. } => self.jump_on_compare(test, a, Right::Int(b)),
            Switch { by_tag, a, lowest, count } => self.switch(by_tag, a, lowest, count),

            CountUp { counter, last, .. } => self.count_up(counter, last),
            StepsNext { state, .. } => self.next_step(state),
            EachBegin { state, .. } => self.begin_each(state),
            EachNext { dst, state, .. } => self.next_of_each(dst, state),

            Call { dst, window, count } => self.call_closure(dst, window, count),
            CallDirect { dst, frame, entry } => self.call_directly(dst, frame, entry),
            GetVirtual { dst, a, slot } => self.get_virtual(dst, a, slot),
            Return { src, owners } => self.return_releasing(Some(src), owners),
            ReturnNone { owners } => self.return_releasing(None, owners),
            ReturnFromLarge { src, registers } => self.return_from_large(Some(src), registers),
            ReturnNoneFromLarge { registers } => self.return_from_large(None, registers),

            MakeRecord { count, dst, first, class } => self.make_record(dst, class, first, count),
            GetField { dst, a, field } => self.get_field(dst, a, field),
            SetField { takes, a, field, src } if a != src => self.set_field(a, field, src, takes),
            SetIndex { takes, a, key, src, .. } if a != src => self.set_item(a, key, src, takes),
            Append { takes, a, src } if a != src => self.append(a, src, takes),

            EmitText { start, len } => self.emit_text(start as usize, len as usize),

            // The work of the others is in Rust anyway.
            _ => self.step(false),
        }
    }
}
