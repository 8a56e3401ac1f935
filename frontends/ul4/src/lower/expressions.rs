//! Constants, variables and operators.

use polylect_core::ir::{Dynamic, Expr, Kind as Is, Unary};
use polylect_core::{Native, stack};

use super::Lowering;
use crate::library::{access, operators};
use crate::runtime;
use crate::syntax::{
    BinaryOp, CollectionKind, Constant, ConstantId, ElementKind, Kind, Name, NodeId, UnaryOp,
};

/// The fast path of an operator, and what handles all other operands.
pub(super) fn operation(op: BinaryOp) -> Option<(Dynamic, &'static Native)> {
    Some(match op {
        BinaryOp::Item => (Dynamic::Index, &access::GET_ITEM),
        BinaryOp::Mul => (Dynamic::Mul, &operators::MUL),
        BinaryOp::TrueDiv => (Dynamic::Div, &operators::TRUEDIV),
        BinaryOp::FloorDiv => (Dynamic::FloorDiv, &operators::FLOORDIV),
        BinaryOp::Mod => (Dynamic::FloorMod, &operators::MODULO_OR_FORMAT),
        BinaryOp::Add => (Dynamic::Add, &operators::ADD),
        BinaryOp::Sub => (Dynamic::Sub, &operators::SUB),
        BinaryOp::ShiftLeft => (Dynamic::Shl, &operators::SHIFT_LEFT),
        BinaryOp::ShiftRight => (Dynamic::Shr, &operators::SHIFT_RIGHT),
        BinaryOp::BitAnd => (Dynamic::And, &operators::BIT_AND),
        BinaryOp::BitXor => (Dynamic::Xor, &operators::BIT_XOR),
        BinaryOp::BitOr => (Dynamic::Or, &operators::BIT_OR),
        BinaryOp::Eq => (Dynamic::Eq, &operators::EQ),
        BinaryOp::Ne => (Dynamic::Ne, &operators::NE),
        BinaryOp::Lt => (Dynamic::Lt, &operators::LT),
        BinaryOp::Le => (Dynamic::Le, &operators::LE),
        BinaryOp::Gt => (Dynamic::Gt, &operators::GT),
        BinaryOp::Ge => (Dynamic::Ge, &operators::GE),
        BinaryOp::Contains => (Dynamic::Fallback, &operators::IS_IN),
        BinaryOp::Is => (Dynamic::Fallback, &operators::IS),
        BinaryOp::NotContains | BinaryOp::IsNot | BinaryOp::And | BinaryOp::Or => return None,
    })
}

impl<'t> Lowering<'t> {
    pub(super) fn expression(&mut self, id: NodeId) -> Expr {
        match *self.tree.kind(id) {
            Kind::Const(constant) => self.constant(id, constant),
            Kind::Var(name) => self.read(id, name),
            _ => stack::grow(|| self.compound(id)),
        }
    }

    fn compound(&mut self, id: NodeId) -> Expr {
        match *self.tree.kind(id) {
            Kind::Attribute(..) if let Some(member) = self.library_path(id) => member,
            Kind::Attribute(object, name) => {
                let object = self.expression(object);
                self.attribute(id, object, name, &access::READ_ATTR)
            }
            Kind::Unary(op, operand) => self.unary(id, op, operand),
            Kind::Binary(op, left, right) => self.binary(id, op, left, right),
            Kind::If { then, condition, otherwise } => {
                let test = self.condition(condition);
                let (then, otherwise) = (self.expression(then), self.expression(otherwise));
                self.at(id).branch(test, then, otherwise)
            }
            Kind::Slice(start, stop) => {
                let bounds = [self.optional(start), self.optional(stop)];
                self.native(id, &runtime::SLICE, &bounds)
            }
            Kind::Call(callee, ref arguments) => self.call(id, callee, arguments),
            Kind::Collection(kind, ref items) => self.collection(id, kind, items),
            Kind::Comprehension(ref comprehension) => self.comprehension(id, comprehension),
            _ => self.misplaced(id),
        }
    }

    /// Lowers an expression of which only the truth is needed. Templates often test what is
    /// missing, and for that no undefined value has to be made.
    pub(super) fn condition(&mut self, id: NodeId) -> Expr {
        stack::grow(|| match *self.tree.kind(id) {
            Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let (left, right) = (self.condition(left), self.condition(right));
                if op == BinaryOp::And { self.ir.and(left, right) } else { self.ir.or(left, right) }
            }
            Kind::Attribute(..) if let Some(member) = self.library_path(id) => member,
            Kind::Attribute(object, name) => {
                let object = self.expression(object);
                self.attribute(id, object, name, &runtime::TEST_ATTR)
            }
            Kind::Var(name) => self.read_or(id, name, |this| this.outside_or_unset(name)),
            _ => self.expression(id),
        })
    }

    fn optional(&mut self, id: Option<NodeId>) -> Expr {
        match id {
            Some(id) => self.expression(id),
            None => self.ir.none(),
        }
    }

    pub(super) fn constant_of(&self, id: NodeId) -> Option<&'t Constant> {
        match self.tree.kind(id) {
            Kind::Const(constant) => Some(self.tree.constant(*constant)),
            _ => None,
        }
    }

    fn constant(&mut self, id: NodeId, constant: ConstantId) -> Expr {
        match self.tree.constant(constant) {
            Constant::None => self.ir.none(),
            Constant::Bool(truth) => self.ir.bool(*truth),
            Constant::Int(number) => self.ir.int(*number),
            Constant::Float(number) => self.ir.float(*number),
            Constant::Str(text) => self.ir.str(text),
            _ => {
                let arguments =
                    [self.ir.constant(self.document), self.at(id).int(id.index() as i64)];
                self.computed(&runtime::CONSTANT, &arguments)
            }
        }
    }

    /// On a dict a method hides a key. Any other name may take the VM's fast path for keys.
    pub(super) fn attribute(
        &mut self,
        id: NodeId,
        object: Expr,
        name: Name,
        get: &'static Native,
    ) -> Expr {
        let name = self.tree.spelling(name);
        let op = if access::is_dict_method(name) { Dynamic::Fallback } else { Dynamic::Index };
        let name = self.ir.str(name);
        self.at(id).dynamic(op, get, object, name)
    }

    fn unary(&mut self, id: NodeId, op: UnaryOp, operand: NodeId) -> Expr {
        let native = match op {
            UnaryOp::Neg => &operators::NEG,
            UnaryOp::BitNot => &operators::BIT_NOT,
            UnaryOp::Not => {
                let test = self.condition(operand);
                return self.ir.unary(Unary::Not, test);
            }
            UnaryOp::Print | UnaryOp::PrintX | UnaryOp::Return => return self.misplaced(id),
        };
        let operand = self.expression(operand);
        self.native(id, native, &[operand])
    }

    fn binary(&mut self, id: NodeId, op: BinaryOp, left: NodeId, right: NodeId) -> Expr {
        let Some((fast, fallback)) = operation(op) else {
            return self.logical(id, op, left, right);
        };
        let left = self.expression(left);
        match (op, self.tree.kind(right), self.constant_of(right)) {
            (BinaryOp::Item, &Kind::Slice(start, stop), _) => {
                let arguments = [left, self.optional(start), self.optional(stop)];
                self.native(id, &access::GET_SLICE, &arguments)
            }
            (BinaryOp::Contains, Kind::Collection(CollectionKind::List, items), _)
                if let Some(choices) = self.plain_constants(items) =>
            {
                self.with_value(left, |this, left| this.is_one_of(id, left, &choices))
            }
            (BinaryOp::Is, _, Some(Constant::None)) => self.ir.is(Is::None, left),
            _ => {
                let right = self.expression(right);
                self.at(id).dynamic(fast, fallback, left, right)
            }
        }
    }

    /// The items of a list, if all are strings or ints.
    fn plain_constants(&self, items: &[NodeId]) -> Option<Vec<NodeId>> {
        let plain = |&item: &NodeId| match *self.tree.kind(item) {
            Kind::Element(ElementKind::Item, value) => {
                matches!(self.constant_of(value)?, Constant::Str(_) | Constant::Int(_))
                    .then_some(value)
            }
            _ => None,
        };
        items.iter().map(plain).collect()
    }

    /// `value in [choices]`, without making the list.
    fn is_one_of(&mut self, id: NodeId, value: Expr, choices: &[NodeId]) -> Expr {
        let none_of_them = self.ir.bool(false);
        choices.iter().rfold(none_of_them, |later, &choice| {
            let choice = self.expression(choice);
            let equals = self.at(id).dynamic(Dynamic::Eq, &operators::EQ, value, choice);
            self.ir.or(equals, later)
        })
    }

    /// `and` and `or` give one of their operands, not a boolean.
    fn logical(&mut self, id: NodeId, op: BinaryOp, left: NodeId, right: NodeId) -> Expr {
        let negated = match op {
            BinaryOp::NotContains => self.binary(id, BinaryOp::Contains, left, right),
            BinaryOp::IsNot => self.binary(id, BinaryOp::Is, left, right),
            _ => {
                let (left, right) = (self.expression(left), self.expression(right));
                return self.with_value(left, |this, left| match op {
                    BinaryOp::And => this.ir.branch(left, right, left),
                    _ => this.ir.branch(left, left, right),
                });
            }
        };
        self.ir.unary(Unary::Not, negated)
    }
}
