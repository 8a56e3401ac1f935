//! Lowers conditions and the logical operators, which have three outcomes: true, false, invalid.
//!
//! The IR's truth already takes `invalid` as false, so most conditions need nothing more.

use polylect_core::ir::{self, Builder, Expr, Kind};
use polylect_core::stack;

use super::statement::Body;
use crate::syntax::tree::{self, ExprId, Literal, Unary};

/// The only objects that a script holds are foreign values, which it sees as `invalid`.
pub(super) fn is_invalid(ir: &mut Builder, value: Expr) -> Expr {
    let (is_none, is_foreign) = (ir.is(Kind::None, value), ir.is(Kind::Object, value));
    ir.or(is_none, is_foreign)
}

impl Body<'_, '_> {
    /// Something that is true if `expr` is, and need not tell false from invalid.
    pub fn test(&mut self, expr: ExprId) -> Expr {
        stack::grow(|| match self.unit.tree[expr] {
            tree::Expr::And(left, right) => {
                let (left, right) = (self.test(left), self.test(right));
                self.ir().and(left, right)
            }
            tree::Expr::Or(left, right) => {
                let (left, right) = (self.boolean(left), self.test(right));
                self.keep(left, |ir, left| {
                    let is_valid = ir.is(Kind::Bool, left);
                    let rest = ir.and(is_valid, right);
                    ir.or(left, rest)
                })
            }
            tree::Expr::Unary(Unary::Not, operand) => self.not(operand, |ir| ir.bool(false)),
            _ => self.value(expr),
        })
    }

    /// Like [`Body::keep`], but a variable is not copied.
    pub fn once(&mut self, expr: ExprId, rest: impl FnOnce(&mut Builder, Expr) -> Expr) -> Expr {
        let value = self.value(expr);
        match self.unit.tree[expr] {
            tree::Expr::Variable => rest(self.ir(), value),
            _ => self.keep(value, rest),
        }
    }

    /// `expr` as true, false or invalid.
    fn boolean(&mut self, expr: ExprId) -> Expr {
        match self.unit.tree[expr] {
            tree::Expr::Binary(op, ..) if op.is_comparison() => self.value(expr),
            tree::Expr::And(..)
            | tree::Expr::Or(..)
            | tree::Expr::Unary(Unary::Not | Unary::IsValid, _)
            | tree::Expr::Literal(Literal::Bool(_)) => self.value(expr),
            _ => self.has_truth(expr, true, Builder::none),
        }
    }

    pub fn not(&mut self, operand: ExprId, for_invalid: fn(&mut Builder) -> Expr) -> Expr {
        self.has_truth(operand, false, for_invalid)
    }

    fn has_truth(
        &mut self,
        expr: ExprId,
        truth: bool,
        for_invalid: fn(&mut Builder) -> Expr,
    ) -> Expr {
        self.once(expr, |ir, value| {
            let (is_invalid, invalid) = (is_invalid(ir, value), for_invalid(ir));
            let (for_true, for_false) = (ir.bool(truth), ir.bool(!truth));
            let untrue = ir.branch(is_invalid, invalid, for_false);
            ir.branch(value, for_true, untrue)
        })
    }

    pub fn and(&mut self, left: ExprId, right: ExprId) -> Expr {
        let (left, right) = (self.boolean(left), self.boolean(right));
        self.keep(left, |ir, left| ir.branch(left, right, left))
    }

    pub fn or(&mut self, left: ExprId, right: ExprId) -> Expr {
        let (left, right) = (self.boolean(left), self.boolean(right));
        self.keep(left, |ir, left| {
            let (is_valid, is_untrue) = (ir.is(Kind::Bool, left), ir.unary(ir::Unary::Not, left));
            let is_false = ir.and(is_untrue, is_valid);
            ir.branch(is_false, right, left)
        })
    }
}
