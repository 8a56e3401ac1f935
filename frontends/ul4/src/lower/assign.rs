//! Assignments. The value is evaluated before anything in the target.

use polylect_core::ir::{Dynamic, Expr};
use polylect_core::{Native, stack};

use super::Lowering;
use super::expressions::operation;
use crate::library::{access, operators};
use crate::runtime;
use crate::syntax::{BinaryOp, Kind, Name, NodeId};

/// An attribute or an item.
struct Member {
    object: Expr,
    key: Expr,
    set: &'static Native,
}

/// What `op=` does to the values that it changes in place.
fn in_place(op: BinaryOp) -> Option<&'static Native> {
    Some(match op {
        BinaryOp::Add => &operators::IADD,
        BinaryOp::Sub => &operators::ISUB,
        BinaryOp::Mul => &operators::IMUL,
        BinaryOp::BitAnd => &operators::IBIT_AND,
        BinaryOp::BitOr => &operators::IBIT_OR,
        BinaryOp::BitXor => &operators::IBIT_XOR,
        _ => return None,
    })
}

impl Lowering<'_> {
    pub(super) fn assignment(&mut self, target: NodeId, value: NodeId) -> Expr {
        let value = self.expression(value);
        self.store(target, value)
    }

    /// Assigns `value`, which is evaluated once and first.
    pub(super) fn store(&mut self, target: NodeId, value: Expr) -> Expr {
        match *self.tree.kind(target) {
            Kind::Var(name) => {
                let variable = self.assigned_slot(name).variable;
                self.at(target).set(variable, value)
            }
            Kind::Targets(ref targets) => stack::grow(|| self.unpack(target, targets, value)),
            _ => self.with_value(value, |this, value| match this.member(target) {
                Some(Member { object, key, set }) => {
                    this.at(target).set_index(set, object, key, value)
                }
                None => this.misplaced(target),
            }),
        }
    }

    /// A list of exactly `count` items from `value`.
    pub(super) fn unpacked(&mut self, id: NodeId, value: Expr, count: usize) -> Expr {
        let count = self.ir.int(count as i64);
        self.native(id, &access::UNPACK, &[value, count])
    }

    fn unpack(&mut self, id: NodeId, targets: &[NodeId], value: Expr) -> Expr {
        // Targets from a dump have no position of their own.
        let place =
            targets.first().copied().filter(|_| self.tree.span(id).end() == 0).unwrap_or(id);
        let items = self.unpacked(place, value, targets.len());
        self.with_value(items, |this, items| {
            let store = |(&target, index): (&NodeId, u32)| {
                let item = this.at(target).field(items, index);
                this.store(target, item)
            };
            let steps: Vec<Expr> = targets.iter().zip(0..).map(store).collect();
            this.ir.block(steps)
        })
    }

    fn member(&mut self, target: NodeId) -> Option<Member> {
        match *self.tree.kind(target) {
            Kind::Attribute(object, name) => {
                let (object, key) =
                    (self.expression(object), self.ir.str(self.tree.spelling(name)));
                Some(Member { object, key, set: &access::SET_ATTR })
            }
            Kind::Binary(BinaryOp::Item, object, key) => {
                let (object, key) = (self.expression(object), self.expression(key));
                Some(Member { object, key, set: &runtime::SET_ITEM_OR_SLICE })
            }
            _ => None,
        }
    }

    /// Lowers `target op= value`.
    pub(super) fn update(
        &mut self,
        id: NodeId,
        op: BinaryOp,
        target: NodeId,
        value: NodeId,
    ) -> Expr {
        let Some((fast, plain)) = operation(op) else { return self.misplaced(id) };
        let fallback = in_place(op).unwrap_or(plain);
        let value = self.expression(value);
        let change = |this: &mut Self, old, value| this.at(id).dynamic(fast, fallback, old, value);
        if let Kind::Var(name) = *self.tree.kind(target) {
            return self.update_variable(target, name, |this, old| change(this, old, value));
        }
        self.with_temps(|this, temps: [_; 3]| {
            let Some(Member { object, key, set }) = this.member(target) else {
                return this.misplaced(target);
            };
            let mut steps: Vec<_> = temps
                .iter()
                .zip([value, object, key])
                .map(|(&temp, part)| this.ir.set(temp, part))
                .collect();
            let [value, object, key] = temps.map(|temp| this.ir.get(temp));
            let old = match *this.tree.kind(target) {
                Kind::Attribute(_, name) => {
                    this.attribute(target, object, name, &access::GET_ATTR_REQUIRED)
                }
                _ => {
                    this.at(target).dynamic(Dynamic::Index, &access::GET_ITEM_REQUIRED, object, key)
                }
            };
            let new = change(this, old, value);
            steps.push(this.at(target).set_index(set, object, key, new));
            this.ir.block(steps)
        })
    }

    /// The old value may come from a scope further out. The new one always goes to this one.
    fn update_variable(
        &mut self,
        id: NodeId,
        name: Name,
        change: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let mut steps = Vec::new();
        if !self.own_slot(name).is_certain() {
            let inherited = self.read_or(id, name, |this| {
                let spelling = this.ir.str(this.tree.spelling(name));
                this.native(id, &runtime::GLOBAL_TO_UPDATE, &[spelling])
            });
            steps.push(self.store(id, inherited));
        }
        let variable = self.own_slot(name).variable;
        let old = self.ir.get(variable);
        let new = change(self, old);
        steps.push(self.ir.set(variable, new));
        self.ir.block(steps)
    }
}
