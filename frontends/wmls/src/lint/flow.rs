//! Walks the statements of a function, and finds those that can never run.

use polylect_core::{Span, stack};

use super::Linter;
use crate::syntax::tree::{Expr, ExprId, Literal, Stmt, StmtId};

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
}

impl Linter<'_> {
    pub(super) fn statement(&mut self, stmt: StmtId) -> Flow {
        let tree = &self.unit.tree;
        stack::grow(|| match tree[stmt] {
            Stmt::Block(ref all) => self.block(all),
            Stmt::Var(ref all) => {
                for &(variable, value) in all {
                    self.declare(variable);
                    self.values(value);
                }
                Flow::ONWARD
            }
            Stmt::Expr(expr) => self.effect(expr),
            Stmt::If(ref arms, otherwise) => {
                let mut flow = Flow { continues: otherwise.is_none(), breaks: false };
                let arms = arms.iter().map(|&(test, body)| (Some(test), body));
                for (test, body) in arms.chain(otherwise.map(|body| (None, body))) {
                    self.values(test);
                    let own = self.statement(body);
                    flow.continues |= own.continues;
                    flow.breaks |= own.breaks;
                }
                flow
            }
            Stmt::Loop { start, test, step, body, .. } => {
                // The order is that of the text, in which variables are declared.
                start.into_iter().for_each(|start| _ = self.statement(start));
                self.values(test.into_iter().chain(step));
                let is_true = |test| matches!(tree[test], Expr::Literal(Literal::Bool(true)));
                let breaks = self.statement(body).breaks;
                Flow { continues: breaks || !test.is_none_or(is_true), breaks: false }
            }
            Stmt::Break(_) => Flow { continues: false, breaks: true },
            Stmt::Continue(_) => Flow::default(),
            Stmt::Return(_, result) => {
                self.values(result);
                Flow::default()
            }
        })
    }

    fn effect(&mut self, expr: ExprId) -> Flow {
        self.dropped_result(expr);
        self.values([expr]);
        let Expr::Call(call) = &self.unit.tree[expr] else { return Flow::ONWARD };
        let exits = matches!(self.library_function(call), Some(("Lang", "exit" | "abort")));
        Flow { continues: !exits, breaks: false }
    }

    fn block(&mut self, all: &[StmtId]) -> Flow {
        let mut flow = Flow::ONWARD;
        for (index, &stmt) in all.iter().enumerate() {
            let own = self.statement(stmt);
            if flow.continues
                && !own.continues
                && let Some(next) = all[index + 1..].iter().find_map(|&next| self.first_code(next))
            {
                let help = "the statement before it never goes on";
                self.warn("UnreachableCode", next, "this can never run", help);
            }
            flow.continues &= own.continues;
            flow.breaks |= own.breaks;
        }
        flow
    }

    /// What to mark of a statement, unless it is empty.
    fn first_code(&self, stmt: StmtId) -> Option<Span> {
        let tree = &self.unit.tree;
        match tree[stmt] {
            Stmt::Block(ref all) => all.iter().find_map(|&it| stack::grow(|| self.first_code(it))),
            Stmt::Var(ref all) => all.first().map(|&(variable, _)| tree.span(variable)),
            Stmt::Expr(expr) => Some(tree.span(expr)),
            Stmt::If(ref arms, _) => arms.first().map(|&(test, _)| tree.span(test)),
            Stmt::Loop { word, .. }
            | Stmt::Break(word)
            | Stmt::Continue(word)
            | Stmt::Return(word, _) => Some(word),
        }
    }
}
