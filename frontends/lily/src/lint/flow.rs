//! Walks the statements of a function, and finds those that can never run.
//!
//! A statement right after `return` is an error already. This finds the rest.

use polylect_core::stack;

use super::Linter;
use crate::check::typed::{Callee, NodeId, NodeKind};
use crate::check::types::Type;
use crate::syntax::tree::Literal;

/// The ways in which a statement can end, other than by leaving its function.
#[derive(Clone, Copy, Default)]
pub(super) struct Flow {
    /// It may go on to the next statement.
    continues: bool,
    /// It may leave the loop around it with `break`.
    breaks: bool,
}

impl Flow {
    const ONWARD: Flow = Flow { continues: true, breaks: false };

    fn or(self, other: Flow) -> Flow {
        Flow { continues: self.continues || other.continues, breaks: self.breaks || other.breaks }
    }
}

impl Linter<'_> {
    pub(super) fn statement(&mut self, node: NodeId) -> Flow {
        let checked = self.checked;
        stack::grow(|| match &checked.nodes[node].kind {
            NodeKind::Block(steps) => self.block(steps),
            // A case with its bindings, or a lambda with its value.
            NodeKind::Sequence(steps) => {
                let flows: Vec<Flow> = steps.iter().map(|&step| self.statement(step)).collect();
                flows.last().copied().unwrap_or(Flow::ONWARD)
            }
            NodeKind::If(branches, otherwise) => {
                let bodies = branches.iter().map(|&(_, body)| body).chain(*otherwise);
                self.branches(bodies, otherwise.is_some())
            }
            NodeKind::Match(matching) => {
                let bodies = matching.arms.iter().map(|arm| arm.1).chain(matching.otherwise);
                self.branches(bodies, matching.is_complete || matching.otherwise.is_some())
            }
            NodeKind::Try(body, handlers) => {
                let attempt = match &checked.nodes[*body].kind {
                    // A lone expression is there to see whether it raises.
                    NodeKind::Block(steps) if steps.len() == 1 => self.statement(steps[0]),
                    _ => self.statement(*body),
                };
                attempt.or(self.branches(handlers.iter().map(|handler| handler.body), true))
            }
            NodeKind::While(test, body) | NodeKind::DoWhile(body, test) => {
                let is_endless = matches!(
                    checked.nodes[*test].kind,
                    NodeKind::Literal(Literal::Boolean(true) | Literal::Integer(1))
                );
                let breaks = self.statement(*body).breaks;
                Flow { continues: breaks || !is_endless, breaks: false }
            }
            NodeKind::Count(count) => self.finite_loop(count.body),
            NodeKind::Each(each) => self.finite_loop(each.body),
            NodeKind::Break => Flow { continues: false, breaks: true },
            NodeKind::Continue | NodeKind::Return(_) | NodeKind::Raise(_) => Flow::default(),
            NodeKind::Call(Callee::Function(callee), _) => {
                let native = self.symbols.functions[*callee].native;
                let exits = native.is_some_and(|native| native.name().starts_with("sys.exit"));
                Flow { continues: !exits, breaks: false }
            }
            _ => Flow::ONWARD,
        })
    }

    fn finite_loop(&mut self, body: NodeId) -> Flow {
        self.statement(body);
        Flow::ONWARD
    }

    fn branches(&mut self, bodies: impl Iterator<Item = NodeId>, is_complete: bool) -> Flow {
        let skipped = Flow { continues: !is_complete, breaks: false };
        bodies.fold(skipped, |flow, body| flow.or(self.statement(body)))
    }

    fn block(&mut self, steps: &[NodeId]) -> Flow {
        let mut flow = Flow::ONWARD;
        for (index, &step) in steps.iter().enumerate() {
            self.dropped_result(step);
            let own = self.statement(step);
            if flow.continues && !own.continues {
                self.unreachable(step, &steps[index + 1..]);
            }
            flow = Flow {
                continues: flow.continues && own.continues,
                breaks: flow.breaks || own.breaks,
            };
        }
        flow
    }

    fn unreachable(&mut self, exit: NodeId, rest: &[NodeId]) {
        let nodes = &self.checked.nodes;
        // Declarations are not run, and the text of a page need only close its tags.
        let is_code =
            |&&step: &&NodeId| !matches!(nodes[step].kind, NodeKind::Unit | NodeKind::Text(_));
        let Some(&first) = rest.iter().find(is_code) else { return };
        // The checker sees fewer exits than this does, and demands a `return` after the others.
        let is_demanded = matches!(nodes[first].kind, NodeKind::Return(_) | NodeKind::Raise(_))
            && nodes[exit].ty != Type::NEVER;
        if !is_demanded {
            let warning = self.warning("UnreachableCode", nodes[first].span, "this can never run");
            let cause = self.source.at(nodes[exit].span);
            self.found.push(warning.secondary(cause, "the program never gets past this"));
        }
    }
}
