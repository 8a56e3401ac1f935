//! Operations on numbers, collections and records.

use super::Builder;
use crate::Native;
use crate::ir::{Binary, Collection, Const, Dynamic, Expr, Kind, Node, Type, Unary};

impl Builder {
    /// A primitive operation.
    pub fn unary(&mut self, op: Unary, operand: Expr) -> Expr {
        self.push(Node::Unary(op, operand), op.types().1)
    }

    /// A primitive operation.
    pub fn binary(&mut self, op: Binary, left: Expr, right: Expr) -> Expr {
        self.push(Node::Binary(op, left, right), op.types().1)
    }

    /// An operation on values of unknown types: the fast path `op`, or else `fallback(left, right)`.
    ///
    /// A fallback that takes `left` as `&mut Value` may change it in place, and take it as its
    /// result, if it [is unique](crate::Value::is_unique). It must leave it whole if it fails.
    pub fn dynamic(
        &mut self,
        op: Dynamic,
        fallback: &'static Native,
        left: Expr,
        right: Expr,
    ) -> Expr {
        self.push(Node::Dynamic(op, fallback, left, right), Type::Any)
    }

    /// Whether `value` is of that kind.
    pub fn is(&mut self, kind: Kind, value: Expr) -> Expr {
        self.push(Node::Is(kind, value), Type::Bool)
    }

    /// Whether `value` is a record of `class`, or of a class that inherits from it.
    pub fn instance_of(&mut self, value: Expr, class: Const) -> Expr {
        self.push(Node::InstanceOf { value, class, exactly: false }, Type::Bool)
    }

    /// Whether `value` is a record of exactly `class`.
    pub fn has_class(&mut self, value: Expr, class: Const) -> Expr {
        self.push(Node::InstanceOf { value, class, exactly: true }, Type::Bool)
    }

    /// A new list, tuple, dict or set.
    pub fn make(&mut self, collection: Collection, items: impl Into<Box<[Expr]>>) -> Expr {
        self.push(Node::Make(collection, items.into()), Type::Any)
    }

    /// A new record of a class.
    pub fn record(&mut self, class: Const, fields: impl Into<Box<[Expr]>>) -> Expr {
        self.push(Node::Record(class, fields.into()), Type::Any)
    }

    /// A field of a record, or an item of a tuple or list.
    pub fn field(&mut self, record: Expr, field: u32) -> Expr {
        self.push(Node::Field(record, field), Type::Any)
    }

    /// Assigns a field of a record, or an item of a tuple or list, and gives the value.
    pub fn set_field(&mut self, record: Expr, field: u32, value: Expr) -> Expr {
        self.push(Node::SetField(record, field, value), self.type_of(value))
    }

    /// Assigns an item of a list at an int from 0 to its length, or an entry of a dict under an
    /// int or a string. Otherwise calls `fallback(target, key, value)`. Gives the value.
    pub fn set_index(
        &mut self,
        fallback: &'static Native,
        target: Expr,
        key: Expr,
        value: Expr,
    ) -> Expr {
        self.push(Node::SetIndex(fallback, [target, key, value]), self.type_of(value))
    }

    /// Adds an item to a list or a set.
    pub fn append(&mut self, target: Expr, item: Expr) -> Expr {
        self.push(Node::Append(target, item), Type::Any)
    }
}
