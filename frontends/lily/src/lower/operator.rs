//! Operators, as the primitive operations that their operands' types allow.

use polylect_core::Span;
use polylect_core::ir::{self, Binary, Dynamic, Expr, Unary};

use super::Lowerer;
use crate::check::symbols::ClassKind;
use crate::check::typed::{Callee, NodeId, NodeKind};
use crate::check::types::Type;
use crate::library::ops;
use crate::syntax::tree::{BinaryOp, UnaryOp};

/// The primitive for `op` on two Doubles, or else on two whole numbers.
pub(super) fn primitive(op: BinaryOp, ty: Type) -> Binary {
    let (whole, double) = match op {
        BinaryOp::Add => (Binary::IntAdd, Binary::FloatAdd),
        BinaryOp::Subtract => (Binary::IntSub, Binary::FloatSub),
        BinaryOp::Multiply => (Binary::IntMul, Binary::FloatMul),
        BinaryOp::Divide => (Binary::IntDiv, Binary::FloatDivChecked),
        BinaryOp::Equal => (Binary::IntEq, Binary::FloatEq),
        BinaryOp::NotEqual => (Binary::IntNe, Binary::FloatNe),
        BinaryOp::Less => (Binary::IntLt, Binary::FloatLt),
        BinaryOp::LessEqual => (Binary::IntLe, Binary::FloatLe),
        BinaryOp::Greater => (Binary::IntGt, Binary::FloatGt),
        BinaryOp::GreaterEqual => (Binary::IntGe, Binary::FloatGe),
        BinaryOp::Remainder => return Binary::IntRem,
        BinaryOp::ShiftLeft => return Binary::IntShl,
        BinaryOp::ShiftRight => return Binary::IntShr,
        BinaryOp::BitXor => return Binary::IntXor,
        BinaryOp::BitAnd => return Binary::IntAnd,
        _ => return Binary::IntOr,
    };
    if ty == Type::DOUBLE { double } else { whole }
}

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: NodeId, ty: Type) -> Expr {
        let value = self.expr(operand);
        match (op, ty) {
            (UnaryOp::Negate, Type::DOUBLE) => self.ir.unary(Unary::FloatNeg, value),
            (UnaryOp::Negate, _) => self.ir.unary(Unary::IntNeg, value),
            (UnaryOp::Not, Type::BOOLEAN) => self.ir.unary(Unary::Not, value),
            (UnaryOp::Not, _) => {
                let is_zero = self.ir.unary(Unary::Not, value);
                self.ir.unary(Unary::Widen, is_zero)
            }
            _ => self.ir.unary(Unary::IntNot, value),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId, span: Span) -> Expr {
        if let Some(test) = self.variant_test(op, left, right) {
            return test;
        }
        let (first, mut second) = (self.expr(left), self.expr(right));
        match op {
            BinaryOp::And => return self.ir.and(first, second),
            BinaryOp::Or => return self.ir.or(first, second),
            _ => {}
        }
        let mut steps = Vec::new();
        if self.is_read_late(left) && !self.is_quiet(right) {
            second = self.keep(second, &mut steps);
        }
        self.ir.at(span);
        let result = self.operation(op, self.node(left).ty, first, second);
        self.after(steps, result)
    }

    /// The original reads a function's own variable after the right operand, which may change it.
    fn is_read_late(&self, operand: NodeId) -> bool {
        let NodeKind::Variable(id) = self.node(operand).kind else { return false };
        let variable = &self.symbols.variables[id];
        let is_own = variable
            .owner
            .is_some_and(|owner| self.functions[owner.index()] == Some(self.ir.current_function()));
        is_own && variable.is_reassigned && !variable.is_top_level && !variable.users.is_empty()
    }

    fn operation(&mut self, op: BinaryOp, ty: Type, left: Expr, right: Expr) -> Expr {
        if ty == Type::BYTE || self.ir_type(ty) != ir::Type::Any {
            return self.ir.binary(primitive(op, ty), left, right);
        }
        if !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            let (order, zero) =
                (self.ir.dynamic(Dynamic::Fallback, &ops::COMPARE, left, right), self.ir.int(0));
            return self.ir.binary(primitive(op, Type::INTEGER), order, zero);
        }
        let outcome = match (
            self.symbols.types.class_of(ty).map(|class| self.symbols.classes[class].kind),
            op,
        ) {
            (Some(ClassKind::Record), BinaryOp::Equal) => self.ir.binary(Binary::Same, left, right),
            (_, BinaryOp::Equal) => self.ir.dynamic(Dynamic::Eq, &ops::EQUAL, left, right),
            _ => self.ir.dynamic(Dynamic::Ne, &ops::NOT_EQUAL, left, right),
        };
        self.typed(outcome, Type::BOOLEAN)
    }

    /// Comparing with an empty variant needs only the tag.
    fn variant_test(&mut self, op: BinaryOp, left: NodeId, right: NodeId) -> Option<Expr> {
        let (BinaryOp::Equal | BinaryOp::NotEqual, NodeKind::Call(Callee::Variant(variant), args)) =
            (op, &self.node(right).kind)
        else {
            return None;
        };
        args.is_empty().then(|| {
            let value = self.expr(left);
            self.has_tag(value, primitive(op, Type::INTEGER), self.symbols.variants[*variant].tag)
        })
    }

    pub(super) fn has_tag(&mut self, variant: Expr, comparison: Binary, tag: usize) -> Expr {
        let (found, wanted) = (self.ir.unary(Unary::RecordTag, variant), self.ir.int(tag as i64));
        self.ir.binary(comparison, found, wanted)
    }

    pub(super) fn concatenation(&mut self, parts: &[NodeId], span: Span) -> Expr {
        let mut values = self.exprs(parts);
        // Appended to in one step, a `fold`'s result grows in place.
        if values.len() > 2
            && matches!(self.node(parts[0]).kind, NodeKind::Variable(first) if Some(first) == self.accumulator)
        {
            let rest = values.split_off(1);
            values.push(self.ir.at(span).call_native(&ops::CONCAT, &rest));
        }
        match (parts, &*values) {
            (&[first, ..], &[text, more]) if self.node(first).ty == Type::STRING => {
                self.ir.at(span).dynamic(Dynamic::Concat, &ops::APPEND, text, more)
            }
            _ => self.ir.at(span).call_native(&ops::CONCAT, &values),
        }
    }

    /// Whether evaluating `node` certainly changes nothing. Only a small tree gets a yes.
    pub(super) fn is_quiet(&self, node: NodeId) -> bool {
        self.is_simple(node, false, 8)
    }

    /// As [`Lowerer::is_quiet`], but it may assign. So it cannot change the size of a List.
    pub(super) fn calls_nothing(&self, node: NodeId) -> bool {
        self.is_simple(node, true, 8)
    }

    fn is_simple(&self, node: NodeId, may_assign: bool, depth: u32) -> bool {
        let quiet = |&inner: &NodeId| depth > 0 && self.is_simple(inner, may_assign, depth - 1);
        match &self.node(node).kind {
            NodeKind::Unit
            | NodeKind::Literal(_)
            | NodeKind::Constant(_)
            | NodeKind::Variable(_) => true,
            NodeKind::Widen(inner) | NodeKind::Unary(_, inner) | NodeKind::Field(inner, _) => {
                quiet(inner)
            }
            NodeKind::Binary(_, left, right) | NodeKind::Index(left, right) => {
                quiet(left) && quiet(right)
            }
            NodeKind::Concat(parts)
            | NodeKind::Sequence(parts)
            | NodeKind::Block(parts)
            | NodeKind::List(parts) => parts.iter().all(quiet),
            NodeKind::Assign(_, target, value) => may_assign && quiet(target) && quiet(value),
            NodeKind::Declare(_, value) => quiet(value),
            NodeKind::If(branches, otherwise) => {
                branches.iter().all(|(test, then)| quiet(test) && quiet(then))
                    && otherwise.iter().all(quiet)
            }
            NodeKind::Call(Callee::Variant(_), args) => args.iter().flatten().all(quiet),
            NodeKind::Call(Callee::Function(function), args) => {
                self.is_pure_intrinsic(*function) && args.iter().flatten().all(quiet)
            }
            _ => false,
        }
    }
}
