//! Walks a function in the order of its text, since a variable lasts from its `var` to the end.

use foldhash::HashMap;
use polylect_core::internal::parse::MAX_ERRORS;
use polylect_core::{Diagnostic, Options, Span, stack};
use polylect_stdlib::text::nearest;

use super::{Unit, declared_twice};
use crate::prompt::Defined;
use crate::syntax::tree::{Expr, ExprId, Function, Stmt, StmtId};

pub(super) struct Checker<'u> {
    pub unit: &'u Unit,
    pub options: &'u Options,
    pub prompt: Option<&'u Defined>,
    errors: &'u mut Vec<Diagnostic>,
    /// Where each was declared. `None` is for one that may be declared again.
    variables: HashMap<&'u str, Option<Span>>,
    loops: usize,
    is_in_function: bool,
    /// Whether a variable needs no declaration, since the host gives it.
    has_free_variables: bool,
}

impl<'u> Checker<'u> {
    pub fn new(
        unit: &'u Unit,
        options: &'u Options,
        prompt: Option<&'u Defined>,
        errors: &'u mut Vec<Diagnostic>,
    ) -> Checker<'u> {
        let variables = HashMap::default();
        Checker {
            unit,
            options,
            prompt,
            errors,
            variables,
            loops: 0,
            is_in_function: true,
            has_free_variables: false,
        }
    }

    pub fn function(&mut self, function: &Function) {
        self.variables = HashMap::default();
        function.params.iter().for_each(|&param| self.declare(param));
        self.statement(function.body);
    }

    pub fn top_level(&mut self) {
        let earlier = self.prompt.into_iter().flat_map(|defined| &defined.variables);
        self.variables = earlier.map(|name| (name.as_str(), None)).collect();
        self.is_in_function = false;
        self.unit.tree.top_level.iter().for_each(|&stmt| self.statement(stmt));
    }

    pub fn lone_expression(&mut self, expr: ExprId) {
        self.has_free_variables = true;
        self.expressions([expr]);
    }

    pub fn error(&self, kind: &'static str, span: Span, message: String) -> Diagnostic {
        Diagnostic::compile(kind, message).primary(self.unit.source.at(span), "")
    }

    fn declare(&mut self, name: Span) {
        let place = Some(name).filter(|_| self.is_in_function);
        if let Some(Some(first)) = self.variables.insert(self.unit.text(name), place) {
            let help = "a variable lasts to the end of its function, so one `var` is enough";
            self.errors.push(declared_twice(&self.unit.source, name, first).help(help));
        }
    }

    fn statement(&mut self, stmt: StmtId) {
        stack::grow(|| match self.unit.tree[stmt] {
            Stmt::Block(ref all) => all.iter().for_each(|&stmt| self.statement(stmt)),
            Stmt::Var(ref all) => {
                for &(variable, value) in all {
                    self.declare(self.unit.tree.span(variable));
                    self.expressions(value);
                }
            }
            Stmt::Expr(expr) => self.expressions([expr]),
            Stmt::If(ref arms, otherwise) => {
                for &(test, then) in arms {
                    self.expressions([test]);
                    self.statement(then);
                }
                otherwise.inspect(|&stmt| self.statement(stmt));
            }
            Stmt::Loop { start, test, step, body, .. } => {
                start.inspect(|&stmt| self.statement(stmt));
                self.expressions(test.into_iter().chain(step));
                self.loops += 1;
                self.statement(body);
                self.loops -= 1;
            }
            Stmt::Break(word) | Stmt::Continue(word) if self.loops == 0 => {
                self.misplaced(word, "loop")
            }
            Stmt::Break(_) | Stmt::Continue(_) => {}
            Stmt::Return(word, _) if !self.is_in_function => self.misplaced(word, "function"),
            Stmt::Return(_, result) => self.expressions(result),
        });
    }

    fn misplaced(&mut self, word: Span, home: &str) {
        let message = format!("`{}` is outside any {home}", self.unit.text(word));
        self.errors.push(self.error("SyntaxError", word, message));
    }

    fn expressions(&mut self, all: impl IntoIterator<Item = ExprId>) {
        all.into_iter().for_each(|expr| stack::grow(|| self.expression(expr)));
    }

    fn expression(&mut self, expr: ExprId) {
        match self.unit.tree[expr] {
            _ if self.errors.len() >= MAX_ERRORS => {}
            Expr::Literal(_) => {}
            Expr::Variable => self.variable(self.unit.tree.span(expr)),
            Expr::Unary(_, only) | Expr::Step { target: only, .. } => self.expressions([only]),
            Expr::Binary(_, a, b)
            | Expr::And(a, b)
            | Expr::Or(a, b)
            | Expr::Assign(a, _, b)
            | Expr::Comma(a, b) => self.expressions([a, b]),
            Expr::Conditional(a, b, c) => self.expressions([a, b, c]),
            Expr::Call(ref call) => {
                let verdict = self.call(call, self.unit.tree.span(expr));
                self.errors.extend(verdict.err());
                self.expressions(call.arguments.iter().copied());
            }
        }
    }

    fn variable(&mut self, span: Span) {
        let name = self.unit.text(span);
        if self.has_free_variables || self.variables.contains_key(name) {
            return;
        }
        let known = self.variables.keys().copied().chain(["true", "false", "invalid"]);
        let error = self.error("NameError", span, format!("the variable `{name}` is not declared"));
        self.errors.push(match name {
            _ if self.unit.function(name).is_some() => {
                error.help(format!("a function is not a value: call it, as `{name}(...)`"))
            }
            "undefined" | "NaN" => error.help("the value that stands for nothing is `invalid`"),
            _ => match nearest(name, known) {
                Some(near) => error.did_you_mean(self.unit.source.at(span), near),
                None => error.help(format!("declare it first, with `var {name};`")),
            },
        });
        // Once is enough for each function.
        self.variables.insert(name, None);
    }
}
