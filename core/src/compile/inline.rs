//! Puts the body of a small function in the place of its call.
//!
//! Only a function without loops, captures or calls of other functions qualifies. Its locals
//! borrow registers of the caller, and a parameter that never changes is simply its argument's
//! register. Each stretch is noted, so that a traceback still shows the call.

use super::function::{Dest, FunctionCompiler};
use super::instr::{Instr, Jump, Reg};
use super::program::Inlining;
use crate::ParamKind;
use crate::ir::{Callee, Expr, FunctionDef, FunctionId, Module, Node, Type};

const MAX_NODES: usize = 48;

/// The function whose body is being compiled in place.
pub(super) struct Inlined {
    pub function: FunctionId,
    /// The registers of its locals, by their position.
    pub registers: Vec<Reg>,
    pub dst: Reg,
    pub end: Jump,
}

pub(super) fn is_small_leaf(module: &Module, function: &FunctionDef) -> bool {
    let (mut pending, mut nodes) = (Vec::from_iter(function.body), 0);
    while let Some(expr) = pending.pop() {
        let node = module.node(expr);
        let qualifies = match node {
            Node::Call(call) => matches!(call.callee, Callee::Native(_)),
            Node::Loop(_) | Node::Count(..) | Node::Each(_) | Node::Closure(_) => false,
            Node::Try { .. } | Node::Raise(_) | Node::Yield(_) | Node::Sink(..) => false,
            Node::Break(..) | Node::Continue(_) => false,
            _ => true,
        };
        node.operands(|operand| pending.push(operand));
        nodes += 1;
        if !qualifies || nodes + pending.len() > MAX_NODES {
            return false;
        }
    }
    function.params.iter().all(|(_, kind)| *kind == ParamKind::Required)
}

impl FunctionCompiler<'_> {
    /// Compiles a call in place, if the function allows it.
    pub fn inline(&mut self, function: FunctionId, arguments: &[Expr], dst: Reg) -> bool {
        let (def, locals) =
            (&self.module.functions[function.index()], &self.analysis.owned[function.index()]);
        let Some(body) = def.body.filter(|_| self.analysis.can_inline[function.index()]) else {
            return false;
        };
        if arguments.len() != def.params.len() {
            return false;
        }
        let (mut registers, mut owners) = (Vec::with_capacity(locals.len()), Vec::new());
        for (at, local) in locals.iter().enumerate() {
            let facts = self.analysis.locals[local.index()];
            let reg = match arguments.get(at..) {
                Some([argument, later @ ..]) if facts.is_constant() => {
                    self.operand_before(*argument, later)
                }
                Some([argument, ..]) => self.in_temp(*argument),
                _ => self.temps(1),
            };
            if self.is_temp(reg) && self.module.locals[local.index()].ty == Type::Any {
                owners.push(reg);
                if at >= arguments.len() {
                    self.emit(Instr::Clear { first: reg, count: 1 });
                }
            }
            registers.push(reg);
        }
        let (start, end) = (self.here(), self.target());
        self.inlined = Some(Inlined { function, registers, dst, end });
        self.pinning(|this| this.expr(body, Dest::Reg(dst)));
        self.inlined = None;
        self.place(end);
        let covers = start..self.here();
        self.inlinings.push(Inlining { covers, function, call: self.span });
        // A dead register must not stay a second owner.
        if let Some(&first) = owners.first() {
            let count = (self.next_temp - first.index()) as u32;
            self.emit(Instr::Clear { first, count });
        }
        true
    }
}
