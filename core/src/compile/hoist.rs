//! Loads a loop's constant operands once before it, where no instruction has them built in.

use super::function::FunctionCompiler;
use crate::ir::{Binary, Constant, Dynamic, Expr, Node};

const MAX_HOISTED: usize = 12;
/// A larger loop gains little, and the search must not make compiling slow.
const MAX_SEARCHED_NODES: usize = 400;

impl FunctionCompiler<'_> {
    /// Compiles a loop that repeats `parts`, and has the operand `bound` besides.
    pub fn hoisting(
        &mut self,
        bound: Option<Expr>,
        parts: impl IntoIterator<Item = Expr>,
        compile: impl FnOnce(&mut Self),
    ) {
        let (outer, mut pending) = (self.hoisted.len(), Vec::from_iter(parts));
        bound.into_iter().for_each(|operand| self.hoist(operand));
        for _ in 0..MAX_SEARCHED_NODES {
            let Some(node) = pending.pop().map(|expr| self.module.node(expr)) else { break };
            self.operands_in_registers(node)
                .into_iter()
                .flatten()
                .for_each(|operand| self.hoist(operand));
            // An inner loop hoists its own.
            if !matches!(node, Node::Loop(_) | Node::Count(..) | Node::Each(_)) {
                node.operands(|operand| pending.push(operand));
            }
        }
        self.pinning(compile);
        self.hoisted.truncate(outer);
    }

    fn hoist(&mut self, operand: Expr) {
        if let Node::Const(constant) = *self.module.node(operand)
            && self.hoisted.len() < MAX_HOISTED
            && self.register_of(operand).is_none()
        {
            let reg = self.in_temp(operand);
            self.hoisted.push((constant, reg));
        }
    }

    fn operands_in_registers(&self, node: &Node) -> [Option<Expr>; 2] {
        use {Binary::*, Dynamic::*};
        let unless_small = |expr| self.immediate::<i32>(expr).is_none().then_some(expr);
        match *node {
            Node::Binary(IntAdd | IntMul | IntAnd, left, right) => [left, right].map(unless_small),
            Node::Binary(IntOr | IntXor | IntShl, left, right) => [Some(left), Some(right)],
            Node::Binary(_, left, right) => [Some(left), unless_small(right)],
            Node::Dynamic(Index | ByteAt, _, _, key) => [
                None,
                Some(key)
                    .filter(|&it| !matches!(self.module.constant_of(it), Some(Constant::Str(_)))),
            ],
            Node::Dynamic(And | Or | Xor | Shl | Shr | Div, _, left, right) => {
                [Some(left), Some(right)]
            }
            Node::Dynamic(_, _, left, right) => [Some(left), unless_small(right)],
            Node::SetIndex(_, [_, key, value]) => [Some(key), Some(value)],
            Node::SetField(_, _, value) => [Some(value), None],
            _ => [None, None],
        }
    }
}
