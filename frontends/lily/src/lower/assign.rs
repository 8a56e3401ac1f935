//! Declarations and assignments.
//!
//! `place += value` finds the place, evaluates the value, and only then reads the place. Where
//! nothing could tell the difference, it is lowered in the plain order, with no temporaries.

use polylect_core::Span;
use polylect_core::ir::{Dynamic, Expr, Unary, Variable};

use super::Lowerer;
use super::operator::primitive;
use crate::check::symbols::{FunctionId, VariableId};
use crate::check::typed::{Node, NodeId, NodeKind};
use crate::check::types::Type;
use crate::library::ops;
use crate::syntax::tree::{BinaryOp, Literal};

impl Lowerer<'_> {
    pub(super) fn store(&mut self, id: VariableId, value: Expr) -> Expr {
        let variable = self.variable(id);
        self.ir.set(variable, value)
    }

    pub(super) fn declaration(&mut self, variable: VariableId, value: NodeId) -> Expr {
        if let Some(function) = self.known_function(variable) {
            self.define(function);
            return self.ir.none();
        }
        let value = self.expr(value);
        self.store_first(variable, value)
    }

    /// Gives a variable its first value. Closures share one variable for each call of its function,
    /// so only where that happens once may they be given a copy of a value that never changes.
    pub(super) fn store_first(&mut self, id: VariableId, value: Expr) -> Expr {
        let runs_once = self.loops.is_empty() && self.inline_exit.is_none();
        match self.variable(id) {
            Variable::Local(local) if runs_once && self.plan.held_function(id).is_none() => {
                self.ir.bind(local, value)
            }
            variable => self.ir.set(variable, value),
        }
    }

    /// The inner function that `holder` stands for, if it can be named without its closure.
    pub(super) fn known_function(&self, holder: VariableId) -> Option<FunctionId> {
        let function = self.plan.held_function(holder)?;
        let is_running = self.functions[function.index()] == Some(self.ir.current_function());
        (is_running || self.plan.is_closed(holder)).then_some(function)
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: NodeId,
        value: NodeId,
        span: Span,
    ) -> Expr {
        let (place, mut steps) = (self.node(target), Vec::new());
        let appended = self.appended_parts(target, value).filter(|_| op.is_none());
        let is_quiet = op.is_none() || self.is_quiet(value);
        let mut part = |lowerer: &mut Self, node| match op {
            Some(_) => lowerer.reusable(node, is_quiet, &mut steps),
            None => lowerer.expr(node),
        };
        let (base, key) = match place.kind {
            NodeKind::Field(record, _) => (part(self, record), None),
            NodeKind::Index(container, key) => (part(self, container), Some(part(self, key))),
            _ => (self.expr(target), None),
        };
        let new = match (op, appended) {
            (Some(op), _) => {
                let mut operand = self.expr(value);
                if !is_quiet && !self.is_private(target) {
                    operand = self.keep(operand, &mut steps);
                }
                let old = self.current(place, base, key);
                let op = primitive(op, self.node(value).ty);
                let result = self.ir.at(span).binary(op, old, operand);
                if place.ty == Type::BYTE {
                    self.ir.unary(Unary::IntToByte, result)
                } else {
                    result
                }
            }
            // In this form the VM appends in place, so building a String in a loop is linear.
            (None, Some(parts)) => {
                let more = if let [only] = parts {
                    self.expr(*only)
                } else {
                    self.concatenation(parts, span)
                };
                let old = self.current(place, base, key);
                self.ir.at(span).dynamic(Dynamic::Concat, &ops::APPEND, old, more)
            }
            (None, None) => self.expr(value),
        };
        self.ir.at(place.span);
        let written = match (&place.kind, self.field_of(place), key) {
            (NodeKind::Variable(variable), ..) => self.store(*variable, new),
            (_, None, Some(key)) => self.ir.set_index(&ops::SET_ITEM, base, key, new),
            (_, field, _) => self.ir.set_field(base, field.unwrap_or_default(), new),
        };
        self.after(steps, written)
    }

    fn current(&mut self, place: &Node, base: Expr, key: Option<Expr>) -> Expr {
        if matches!(place.kind, NodeKind::Variable(_)) { base } else { self.read(place, base, key) }
    }

    /// An expression for `node` that can be evaluated again, after code that `is_quiet` or not.
    pub(super) fn reusable(&mut self, node: NodeId, is_quiet: bool, steps: &mut Vec<Expr>) -> Expr {
        let value = self.expr(node);
        match self.node(node).kind {
            NodeKind::Literal(literal) if !matches!(literal, Literal::Bytes(_)) => value,
            NodeKind::Variable(id) if is_quiet || !self.symbols.variables[id].is_reassigned => {
                value
            }
            _ => self.keep(value, steps),
        }
    }

    /// Whether `node` is a variable that no other function can change.
    fn is_private(&self, node: NodeId) -> bool {
        matches!(self.node(node).kind, NodeKind::Variable(id) if self.symbols.variables[id].users.is_empty())
    }

    /// In `text = text ++ a ++ b`, the parts `a` and `b`.
    fn appended_parts<'n>(&self, target: NodeId, value: NodeId) -> Option<&'n [NodeId]>
    where
        Self: 'n,
    {
        let NodeKind::Concat(parts) = &self.node(value).kind else { return None };
        let (&first, rest) = parts.split_first()?;
        (self.node(target).ty == Type::STRING && self.is_same_place(target, first)).then_some(rest)
    }

    fn is_same_place(&self, one: NodeId, other: NodeId) -> bool {
        let same_leaf = |one, other| match (&self.node(one).kind, &self.node(other).kind) {
            (NodeKind::Variable(one), NodeKind::Variable(other)) => one == other,
            (
                NodeKind::Literal(Literal::Integer(one)),
                NodeKind::Literal(Literal::Integer(other)),
            ) => one == other,
            _ => false,
        };
        match (&self.node(one).kind, &self.node(other).kind) {
            (&NodeKind::Field(one, field), &NodeKind::Field(other, same)) => {
                field == same && same_leaf(one, other)
            }
            (&NodeKind::Index(one, key), &NodeKind::Index(other, same)) => {
                same_leaf(one, other) && same_leaf(key, same)
            }
            _ => same_leaf(one, other),
        }
    }
}
