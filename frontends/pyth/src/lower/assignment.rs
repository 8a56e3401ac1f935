//! Lowers `=`, `~`, `J` and `K`, which always write a deep copy to a global.

use polylect_core::ir::{Dynamic, Expr};

use super::Lowering;
use super::application::Wanted;
use crate::library::support;
use crate::syntax::{Kind, NodeId};
use crate::tokens::{Operator, Token};

impl Lowering<'_> {
    /// An int is its own copy, so only other values reach the native.
    pub(super) fn copied(&mut self, value: Expr) -> Expr {
        let zero = self.ir.int(0);
        self.ir.dynamic(Dynamic::Or, &support::COPY, value, zero)
    }

    /// `value` is the one operand after the target.
    pub(super) fn assignment(
        &mut self,
        token: &'static Token,
        target: NodeId,
        value: &[NodeId],
    ) -> Expr {
        let (target, exchanges) =
            (&self.tree[target], token.operator() == Some(Operator::Exchange));
        let is_name = |&part: &NodeId| match self.tree[part].kind {
            // The original assigns to a name that is a digit, where no one can read it.
            Kind::Number => self.tree[part].span.range().len() == 1,
            _ => self.tree[part].variable().is_some(),
        };
        let is_pair =
            target.operator() == Some(Operator::Pair) && target.operands.iter().all(is_name);
        match target.variable() {
            Some(name) if exchanges => self.exchange(name, token, value),
            Some(name) => self.assign_variable(name, token, value),
            None if is_pair && !exchanges => self.assign_pair(&target.operands, token, value),
            None => self.with_operands(value, Wanted::by(token, 1), |this, values| {
                let text = this.ir.str(token.text);
                let error = this.ir.call_native(&support::BAD_TARGET, &[text]);
                this.ir.block([values[0], error])
            }),
        }
    }

    pub(super) fn assign_variable(&mut self, name: char, token: &Token, value: &[NodeId]) -> Expr {
        let global = self.global(&name.to_string());
        let left_of_sum = |&sum: &NodeId| match self.plain_call(sum) {
            Some(("+", &[left, _])) => Some(left),
            _ => None,
        };
        let first_term = std::iter::successors(left_of_sum(&value[0]), left_of_sum).last();
        if !self.is_traced()
            && first_term.is_some_and(|first| self.tree[first].variable() == Some(name))
        {
            return self.at_node(self.tree.past_spaces(value[0]), |this, sum| {
                let terms = this.values(&sum.operands);
                let total =
                    this.ir.dynamic(Dynamic::Add, &support::ADD_AND_COPY, terms[0], terms[1]);
                this.ir.set(global, total)
            });
        }
        self.with_operands(value, Wanted::by(token, token.arity() - 1), |this, values| {
            let copy = this.copied(values[0]);
            this.ir.set(global, copy)
        })
    }

    /// The old value is read after the new one is evaluated.
    fn exchange(&mut self, name: char, token: &Token, value: &[NodeId]) -> Expr {
        let ([new, old], global) = (self.temporaries(), self.global(&name.to_string()));
        self.with_operands(value, Wanted::by(token, 1), |this, values| {
            let (copy, current) = (this.copied(values[0]), this.global_variable(name));
            let ir = &mut this.ir;
            let steps = [
                ir.set(new.local, copy),
                ir.set(old.local, current),
                ir.set(global, new.value),
                old.value,
            ];
            ir.block(steps)
        })
    }

    fn assign_pair(&mut self, names: &[NodeId], token: &Token, value: &[NodeId]) -> Expr {
        let copies = self.temporary();
        self.with_operands(value, Wanted::by(token, 1), |this, values| {
            let both = this.ir.call_native(&support::COPY_PAIR, values);
            let mut steps = vec![this.ir.set(copies.local, both)];
            for (position, &name) in (0..).zip(names) {
                let Some(name) = this.tree[name].variable() else { continue };
                let (global, copy) =
                    (this.global(&name.to_string()), this.ir.field(copies.value, position));
                steps.push(this.ir.set(global, copy));
            }
            steps.push(copies.value);
            this.ir.block(steps)
        })
    }
}
