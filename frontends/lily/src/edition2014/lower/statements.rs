//! Lowers statements.

use polylect_core::ir::{self, Binary, Count, Expr, Label, Unary, Variable};
use polylect_core::stack;

use super::Lowering;
use crate::edition2014::check::checked::{Block, ExprId, Statement, VariableId};
use crate::edition2014::check::nil::Holder;
use crate::edition2014::library::{ops, show};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Expr {
        let statements = block.iter().map(|&id| &self.program.statements[id]);
        let steps: Vec<_> =
            statements.map(|statement| stack::grow(|| self.statement(statement))).collect();
        self.ir.block(steps)
    }

    fn statement(&mut self, statement: &Statement) -> Expr {
        match *statement {
            Statement::Text(ref text, span) => self.ir.at(span).emit_text(text),
            Statement::Expression(expr) => self.expression(expr),
            Statement::If { ref branches, ref otherwise } => {
                let branches: Vec<_> = branches
                    .iter()
                    .map(|(test, body)| (self.condition(*test), self.block(body)))
                    .collect();
                let otherwise = self.block(otherwise);
                branches
                    .into_iter()
                    .rfold(otherwise, |rest, (test, body)| self.ir.branch(test, body, rest))
            }
            Statement::While { condition, ref body } => {
                let (test, (label, body)) = (self.condition(condition), self.loop_body(body));
                self.at(condition).while_loop(label, test, body, None)
            }
            Statement::Do { ref body, condition } => self.do_loop(body, condition),
            Statement::For { variable, first, last, step, ref body } => {
                self.for_loop(variable, [first, last], step, body)
            }
            Statement::Break(span) => self.ir.at(span).break_from(self.loops[self.loops.len() - 1]),
            Statement::Continue(span) => {
                self.ir.at(span).continue_at(self.loops[self.loops.len() - 1])
            }
            Statement::Return(value, span) => {
                let value = match value {
                    Some(value) => self.expression(value),
                    None => self.ir.none(),
                };
                self.ir.at(span).return_value(value)
            }
            Statement::Show { ref heading, value } => {
                let arguments =
                    [self.expression(value), self.type_name(value), self.ir.str(heading)];
                self.at(value).call_native(&show::SHOW, &arguments)
            }
        }
    }

    fn loop_body(&mut self, body: &Block) -> (Label, Expr) {
        let label = self.ir.label();
        self.loops.push(label);
        let body = self.block(body);
        self.loops.pop();
        (label, body)
    }

    /// `continue` skips the test here, so the test is the end of an endless loop's body.
    fn do_loop(&mut self, body: &Block, condition: ExprId) -> Expr {
        let (label, body) = self.loop_body(body);
        let test = self.condition(condition);
        let (done, leave) = (self.at(condition).unary(Unary::Not, test), self.ir.break_from(label));
        let finish = self.ir.when(done, leave);
        let (always, round) = (self.ir.bool(true), self.ir.block([body, finish]));
        self.ir.while_loop(label, always, round, None)
    }

    fn for_loop(
        &mut self,
        variable: VariableId,
        bounds: [ExprId; 2],
        step: Option<ExprId>,
        body: &Block,
    ) -> Expr {
        let mut steps = Vec::new();
        let [first, last] = bounds.map(|bound| self.bound(bound, &mut steps));
        let count = match step {
            Some(step) => self.count_by(first, last, step, &mut steps),
            None => self.count_towards(first, last),
        };
        let (label, mut body) = self.loop_body(body);
        let counter = match self.variables[variable] {
            Variable::Local(local) if !self.may_be_nil(Some(Holder::Variable(variable))) => local,
            other => {
                let counter = self.ir.local("counter", ir::Type::Int);
                let value = self.ir.get(counter);
                let assign = self.ir.set(other, value);
                body = self.ir.block([assign, body]);
                counter
            }
        };
        steps.push(self.at(bounds[0]).count(label, counter, count, body));
        self.ir.block(steps)
    }

    /// Adds a step that evaluates `bound`, and returns what reads the result.
    fn bound(&mut self, bound: ExprId, steps: &mut Vec<Expr>) -> Expr {
        let value = self.present(bound);
        if self.ir.as_int(value).is_some() {
            return value;
        }
        let local = self.ir.local("bound", ir::Type::Int);
        steps.push(self.ir.set(local, value));
        self.ir.get(local)
    }

    /// Without a step, the loop counts down if it must.
    fn count_towards(&mut self, first: Expr, last: Expr) -> Count {
        if self
            .ir
            .as_int(first)
            .zip(self.ir.as_int(last))
            .is_some_and(|(first, last)| first <= last)
        {
            return Count::through(first, last);
        }
        let (ascends, up, down) =
            (self.ir.binary(Binary::IntLe, first, last), self.ir.int(1), self.ir.int(-1));
        Count::through(first, last).by(self.ir.branch(ascends, up, down))
    }

    /// A step that leads away from `last` still gives one round.
    fn count_by(&mut self, first: Expr, last: Expr, step: ExprId, steps: &mut Vec<Expr>) -> Count {
        let (by, zero) = (self.bound(step, steps), self.ir.int(0));
        let (is_zero, failure) = (
            self.at(step).binary(Binary::IntEq, by, zero),
            self.ir.call_native(&ops::ZERO_STEP, &[]),
        );
        steps.push(self.ir.when(is_zero, failure));
        let (ascends, goes_up) =
            (self.ir.binary(Binary::IntLe, first, last), self.ir.binary(Binary::IntGt, by, zero));
        let arrives = self.ir.binary(Binary::IntEq, ascends, goes_up);
        Count::through(first, self.ir.branch(arrives, last, first)).by(by)
    }
}
