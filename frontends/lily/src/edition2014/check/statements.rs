//! Checks statements, and follows which variables they assign.

use polylect_core::{Span, stack};

use super::checked::{Block, ExprId, Kind, Method, Statement};
use super::names::Binding;
use super::nil::Holder;
use super::{Checker, Frame, MAX_ERRORS};
use crate::edition2014::syntax::tree;
use crate::edition2014::types::Type;

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[usize]) -> Block {
        let mut block = Block::new();
        for &id in statements {
            self.frame.registers.next_statement();
            if self.errors.len() < MAX_ERRORS
                && let Some(statement) = stack::grow(|| self.statement(&self.tree.statements[id]))
            {
                block.push(self.out.statements.len());
                self.out.statements.push(statement);
            }
        }
        block
    }

    fn statement(&mut self, statement: &tree::Statement) -> Option<Statement> {
        use tree::Statement as Syntax;
        Some(match *statement {
            Syntax::Text(index, span) => Statement::Text(self.tree.strings[index].clone(), span),
            Syntax::Expression(expr) => Statement::Expression(self.expression(expr)),
            Syntax::Declare(ty, ref variables) => self.declaration(ty, variables)?,
            Syntax::Method(ref method) => {
                self.method(method);
                return None;
            }
            Syntax::If { ref branches, ref otherwise } => self.conditional(branches, otherwise),
            Syntax::While { condition, ref body } => {
                let condition = self.value(condition);
                Statement::While { condition, body: self.in_loop(|this| this.statements(body)) }
            }
            Syntax::Do { ref body, condition } => self.in_loop(|this| {
                let body = this.statements(body);
                Statement::Do { body, condition: this.value(condition) }
            }),
            Syntax::For { variable, range, ref body } => {
                self.scoped(|this| this.for_loop(variable, range, body))?
            }
            Syntax::Break(span) => Statement::Break(self.needs_loop(span)),
            Syntax::Continue(span) => Statement::Continue(self.needs_loop(span)),
            Syntax::Return(value, span) => self.return_statement(value, span)?,
            Syntax::Show(value) => self.show(value),
        })
    }

    fn declaration(
        &mut self,
        ty: Type,
        variables: &[(Span, Option<tree::ExprId>)],
    ) -> Option<Statement> {
        let mut steps = Vec::new();
        for &(name, value) in variables {
            let variable = self.declare_variable(name, ty);
            if let Some(value) = value {
                let value = self.value(value);
                steps.push(self.assign(variable, value, name.to(self.span(value))));
            }
        }
        let span = self.span(*steps.first()?);
        Some(Statement::Expression(self.add_from(None, Kind::Sequence(steps), ty, span)))
    }

    fn method(&mut self, syntax: &tree::Method) {
        let &tree::Method { name, ty, closing_brace, .. } = syntax;
        let (id, top_level) = (self.out.methods.len(), self.frame.open_blocks == 0);
        self.out.methods.push(Method {
            name,
            ty,
            parameters: Vec::new(),
            body: Block::new(),
            closing_brace,
            top_level,
        });
        self.declare(name, Binding::Method(id));
        let types =
            self.out.types.signature(ty).map(|it| it.parameters.clone()).unwrap_or_default();
        let outer =
            std::mem::replace(&mut self.frame, Frame { method: Some(id), ..Frame::default() });
        let mark = self.assigned.mark();
        self.out.methods[id].body = self.scoped(|this| {
            for (&name, ty) in syntax.parameters.iter().zip(types) {
                let parameter = this.declare_variable(name, ty);
                this.assigned.insert(parameter);
                this.out.methods[id].parameters.push(parameter);
            }
            this.statements(&syntax.body)
        });
        self.assigned.rewind(mark);
        self.frame = outer;
    }

    /// Afterwards, a variable is assigned if every branch that goes on has assigned it.
    fn conditional(
        &mut self,
        branches: &[(tree::ExprId, tree::Block)],
        otherwise: &[usize],
    ) -> Statement {
        let mut by_all: Option<foldhash::HashSet<_>> = None;
        let mut branch = |this: &mut Self, body: &[usize]| {
            let mark = this.assigned.mark();
            let body = this.scoped(|this| this.statements(body));
            let assigned = this.assigned.rewind(mark);
            if !this.jumps_away(&body) {
                by_all.get_or_insert_with(|| assigned.clone()).retain(|it| assigned.contains(it));
            }
            body
        };
        let mut after_first_test = None;
        let mut checked = Vec::new();
        for (condition, body) in branches {
            let condition = self.value(*condition);
            after_first_test.get_or_insert(self.assigned.mark());
            checked.push((condition, branch(self, body)));
        }
        let otherwise = branch(self, otherwise);
        after_first_test.map(|mark| self.assigned.rewind(mark));
        by_all.into_iter().flatten().for_each(|variable| self.assigned.insert(variable));
        Statement::If { branches: checked, otherwise }
    }

    fn jumps_away(&self, block: &Block) -> bool {
        let last = block.last().map(|&id| &self.out.statements[id]);
        matches!(last, Some(Statement::Return(..) | Statement::Break(_) | Statement::Continue(_)))
    }

    fn in_loop<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.assigned.mark();
        self.frame.open_loops += 1;
        let result = self.scoped(body);
        self.frame.open_loops -= 1;
        self.assigned.rewind(mark);
        result
    }

    fn needs_loop(&mut self, keyword: Span) -> Span {
        if self.frame.open_loops == 0 {
            self.fail(keyword, format!("`{}` is outside of any loop", self.text(keyword)));
        }
        keyword
    }

    fn for_loop(&mut self, name: Span, range: tree::Range, body: &[usize]) -> Option<Statement> {
        let variable = match self.visible.contains_key(self.text(name)) {
            true => self.assignable(name)?,
            false => self.declare_variable(name, Type::INTEGER),
        };
        let ty = self.out.variables[variable].ty;
        if ty != Type::INTEGER {
            self.fail(
                name,
                format!("the variable of a `for` loop is `integer`, not {}", self.type_name(ty)),
            );
        }
        let (first, last) = (self.bound(range.first), self.bound(range.last));
        let step = range.step.map(|step| self.bound(step));
        self.assigned.insert(variable);
        let body = self.in_loop(|this| this.statements(body));
        Some(Statement::For { variable, first, last, step, body })
    }

    fn bound(&mut self, bound: tree::ExprId) -> ExprId {
        let bound = self.value(bound);
        self.frame.registers.variable();
        self.convert(bound, Type::INTEGER, || "a `for` loop counts with".into(), None)
    }

    fn return_statement(
        &mut self,
        value: Option<tree::ExprId>,
        keyword: Span,
    ) -> Option<Statement> {
        let Some(id) = self.frame.method else {
            self.fail(keyword, "`return` is outside of any method");
            return None;
        };
        let Method { name, ty, .. } = self.out.methods[id];
        let (result, text) = (self.out.types.signature(ty)?.result, self.text(name));
        let value = value.map(|value| {
            let value = self.value(value);
            let value = self.convert(value, result, || format!("`{text}` returns"), Some(name));
            self.flows(value, Holder::Result(id));
            value
        });
        Some(Statement::Return(value, keyword))
    }

    fn show(&mut self, value: tree::ExprId) -> Statement {
        let value = self.value(value);
        let register = match self.out.expressions[value].kind {
            Kind::Variable(id) => {
                let variable = &self.out.variables[id];
                let home = if variable.owner.is_some() { "local" } else { "global" };
                let (name, line) =
                    (self.text(variable.name), self.source.line(variable.name.start()));
                format!("{home} register #{} ({name} from line {line})", variable.register)
            }
            _ => format!("local register #{}", self.frame.registers.latest_temporary()),
        };
        let heading =
            format!("Showing ({}) {register}\nValue: ", self.out.types.name(self.ty(value)));
        Statement::Show { heading, value }
    }
}
