//! Whether a module's top level does anything that can be noticed from outside.

use super::{Binary, Callee, Expr, FunctionId, Module, Node};
use crate::internal::call_stack;
use crate::stack;

/// Calls are followed this deep, which also ends a recursion.
const MAX_CALL_DEPTH: usize = 4;
/// More nodes than this in called functions are taken for work that the host would notice.
const MAX_CALLED_NODES: usize = 100_000;

impl Module {
    /// Whether the top level only defines functions and builds data, in a way that cannot fail.
    /// See [`Frontend::loads_silently`](crate::Frontend::loads_silently).
    pub fn only_defines(&self) -> bool {
        let mut search = Search { module: self, steps_left: self.nodes.len() + MAX_CALLED_NODES };
        search.function(FunctionId(0), 0)
    }

    /// What the frontend has attached, if that is a `T`.
    pub fn payload<T: std::any::Any>(&self) -> Option<&T> {
        self.payload.as_deref()?.downcast_ref()
    }
}

struct Search<'a> {
    module: &'a Module,
    steps_left: usize,
}

impl Search<'_> {
    fn function(&mut self, function: FunctionId, depth: usize) -> bool {
        let body = self.module.functions.get(function.index()).and_then(|function| function.body);
        depth <= MAX_CALL_DEPTH && body.is_some_and(|body| self.is_silent(body, depth))
    }

    fn is_silent(&mut self, expr: Expr, depth: usize) -> bool {
        let node = self.module.nodes.get(expr.index()).filter(|_| self.steps_left > 0);
        let Some(node) = node else { return false };
        self.steps_left -= 1;
        let mut is_silent = match node {
            Node::Const(_) | Node::Closure(_) | Node::Get(_) | Node::Set(..) | Node::Bind(..) => {
                true
            }
            Node::Block(_) | Node::If(..) | Node::UnsetOr(..) | Node::Return(_) => true,
            Node::Make(..) | Node::Record(..) | Node::Field(..) | Node::SetField(..) => true,
            Node::Binary(operator, ..) => {
                use Binary::{FloatAdd, FloatMul, FloatSub, IntAdd, IntMul, IntSub};
                matches!(operator, IntAdd | IntSub | IntMul | FloatAdd | FloatSub | FloatMul)
            }
            Node::Call(call) => match call.callee {
                Callee::Function(function) => self.function(function, depth + 1),
                _ => false,
            },
            _ => false,
        };
        node.operands(|operand| {
            is_silent = is_silent
                && !call_stack::is_full()
                && stack::grow(|| self.is_silent(operand, depth))
        });
        is_silent
    }
}
