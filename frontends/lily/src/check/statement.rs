//! Statements and blocks: branches, exits and exceptions.
//!
//! A statement that cannot complete has the type `Never`, which is how a missing `return` shows.

use polylect_core::{Span, stack};

use super::Checker;
use super::problem::{Check, Problem};
use super::scope::{FrameKind, Level};
use super::symbols::ClassId;
use super::typed::{self, NodeId, NodeKind};
use super::types::Type;
use crate::syntax::names::Name;
use crate::syntax::tree::{Block, ExprId, ExprKind, Handler, Stmt, StmtId, StmtKind};

impl Checker<'_> {
    /// Checks statements in the current scope. Their errors are recorded, not returned.
    pub(super) fn statements(&mut self, body: &[StmtId]) -> NodeId {
        let (mut nodes, mut ty) = (Vec::with_capacity(body.len()), Type::UNIT);
        for (index, &stmt) in body.iter().enumerate() {
            if self.has_seen_enough() {
                return self.node(NodeKind::Unit, Type::NEVER, Span::default());
            }
            let written = &self.tree.stmts[stmt];
            self.reached = self.reached.max(written.span.start());
            let checked = stack::grow(|| self.statement(written)).and_then(|node| {
                body.get(index + 1).map_or(Ok(()), |&next| self.require_reachable(stmt, next))?;
                Ok(node)
            });
            match checked {
                Ok(node) => {
                    nodes.push(node);
                    if self.type_of(node) == Type::NEVER {
                        ty = Type::NEVER;
                    }
                }
                Err(problem) => {
                    // It may have been the one that returns.
                    ty = Type::NEVER;
                    self.report(problem);
                    self.salvage_statement(written);
                }
            }
            if written.is_cut {
                ty = Type::NEVER;
                self.distrust(written);
            }
        }
        let span = body.first().map_or(Span::default(), |&first| self.tree.stmts[first].span);
        self.node(NodeKind::Block(nodes), ty, span)
    }

    /// A branch or the body of a loop.
    pub(super) fn block(&mut self, body: &[StmtId]) -> NodeId {
        self.scoped(Level::Inner, |checker| checker.statements(body))
    }

    pub(super) fn require_reachable(&self, stmt: StmtId, next: StmtId) -> Check<()> {
        let (stmt, next) = (&self.tree.stmts[stmt], &self.tree.stmts[next]);
        match (&stmt.kind, &next.kind) {
            (_, StmtKind::Text(_)) => Ok(()),
            (
                StmtKind::Return(_) | StmtKind::Raise(_) | StmtKind::Break | StmtKind::Continue,
                _,
            ) => Err(self
                .problem(next.span, "this statement can never run")
                .note(self.place(stmt.span), "the block is left here")),
            _ => Ok(()),
        }
    }

    fn statement(&mut self, stmt: &Stmt) -> Check<NodeId> {
        let Stmt { ref kind, span, doc, .. } = *stmt;
        if doc.is_some() && !matches!(self.level, Level::File | Level::Class | Level::Enum) {
            return self.refuse(span, "a docblock (`###`) cannot be used inside a function or a block; a comment is one `#`");
        }
        match kind {
            StmtKind::Expr(expr) => self.effect(*expr),
            StmtKind::Text(text) => Ok(self.node(NodeKind::Text(*text), Type::UNIT, span)),
            StmtKind::Scope(body) => Ok(self.braces(body)),
            StmtKind::Var(access, bindings) => {
                let forwards = self.require_no_open_forwards(span, "variable");
                let mut nodes = Vec::with_capacity(bindings.len());
                for binding in bindings {
                    nodes.push(match access {
                        Some(access) => self.property_declaration(binding, *access, doc)?,
                        None => self.variable(binding, doc)?,
                    });
                }
                forwards.map(|()| self.node(NodeKind::Block(nodes), Type::UNIT, span))
            }
            StmtKind::Constant(bindings) => {
                bindings.iter().try_for_each(|binding| self.constant(binding, doc))?;
                Ok(self.nothing(span))
            }
            StmtKind::If(branches, otherwise) => self.branching(branches, otherwise.as_ref(), span),
            StmtKind::While(test, body) => self.while_loop(*test, body, span),
            StmtKind::DoWhile(body, test) => self.do_loop(body, *test, span),
            StmtKind::For(header) => self.for_loop(header, span),
            StmtKind::Match(matching) => self.match_statement(matching, true, span),
            StmtKind::With(matching) => self.match_statement(matching, false, span),
            StmtKind::Try(body, handlers) => self.attempt(body, handlers, span),
            StmtKind::Raise(exception) => self.raise(*exception, span),
            StmtKind::Return(value) => self.leave(*value, span),
            StmtKind::Break => self.jump(NodeKind::Break, span),
            StmtKind::Continue => self.jump(NodeKind::Continue, span),
            StmtKind::Define(define) => self.define(define, span, doc),
            StmtKind::Class(class) => {
                self.class_declaration(class, span, doc).map(|()| self.nothing(span))
            }
            StmtKind::ForwardClass(class) => {
                self.forward_class(class, span).map(|()| self.nothing(span))
            }
            StmtKind::Enum(enumeration) => {
                self.enum_declaration(enumeration, span, doc).map(|()| self.nothing(span))
            }
            StmtKind::Import(imports) => self.imports(imports, span),
            StmtKind::Missing => Err(Problem::REPORTED),
        }
    }

    /// An expression whose value is dropped.
    fn effect(&mut self, expr: ExprId) -> Check<NodeId> {
        match self.tree.exprs[expr].kind {
            ExprKind::Assign(..) => self.value_or_assignment(expr, Type::UNKNOWN),
            _ => Ok(self.value_or_generic(expr, Type::UNKNOWN)?.0),
        }
    }

    fn braces(&mut self, body: &Block) -> NodeId {
        let level = if self.level == Level::Inner { Level::Inner } else { Level::Braces };
        self.scoped(level, |checker| checker.statements(body))
    }

    /// `Never` if every one of `branches` is, and otherwise `Unit`.
    pub(super) fn completion(&self, branches: impl IntoIterator<Item = NodeId>) -> Type {
        if branches.into_iter().all(|branch| self.type_of(branch) == Type::NEVER) {
            Type::NEVER
        } else {
            Type::UNIT
        }
    }

    fn branching(
        &mut self,
        branches: &[(ExprId, Block)],
        otherwise: Option<&Block>,
        span: Span,
    ) -> Check<NodeId> {
        let mut checked = Vec::with_capacity(branches.len());
        for (test, body) in branches {
            checked.push((self.condition(*test)?, self.block(body)));
        }
        let otherwise = otherwise.map(|body| self.block(body));
        let ty = otherwise.map_or(Type::UNIT, |last| {
            self.completion(checked.iter().map(|branch| branch.1).chain([last]))
        });
        Ok(self.node(NodeKind::If(checked, otherwise), ty, span))
    }

    fn leave(&mut self, value: Option<ExprId>, span: Span) -> Check<NodeId> {
        let (kind, result) = (self.frame().kind, self.frame().result);
        let value = match (kind, result, value) {
            (FrameKind::File, ..) => {
                return self.refuse(span, "`return` belongs inside a function");
            }
            (FrameKind::Constructor, ..) => {
                return self.refuse(span, "a constructor cannot `return`");
            }
            (_, None, _) => {
                let problem = self.problem(
                    span,
                    "`return` needs to know the lambda's result type, and nothing here tells it",
                );
                return Err(problem.help(
                    "end the lambda with its value, or give the variable a `Function` type",
                ));
            }
            (_, Some(Type::UNIT), None) => None,
            (_, Some(Type::UNIT), Some(value)) => {
                let problem = self.problem(
                    self.focus(value),
                    format!(
                        "{} returns nothing, so nothing may follow `return`",
                        self.frame_title()
                    ),
                );
                return Err(problem.help_if((kind != FrameKind::Lambda).then_some(
                    "a result's type follows the parameters: `define f(a: Integer): Integer`",
                )));
            }
            (_, Some(result), None) => {
                return self.refuse(
                    span,
                    format!("{} must return {}", self.frame_title(), self.symbols.show(result)),
                );
            }
            (_, Some(result), Some(value)) => Some(self.returned(value, result)?),
        };
        Ok(self.node(NodeKind::Return(value), Type::NEVER, span))
    }

    fn returned(&mut self, expr: ExprId, result: Type) -> Check<NodeId> {
        let value = match self.frame().kind {
            FrameKind::Lambda => self.value(expr, result)?,
            _ => self.value_or_generic(expr, result)?.0,
        };
        let is_self = result == Type::RECEIVER
            && matches!(self.tree.exprs[expr].kind, ExprKind::Name(Name::SELF));
        if !is_self && !self.symbols.fits(result, self.type_of(value)) {
            let origin = self.frame().result_span;
            let problem =
                self.mismatch(expr, value, &format!("{} returns", self.frame_title()), result);
            return Err(problem.note(origin.and_then(|span| self.place(span)), "declared here"));
        }
        if self.symbols.types[result].has_unknown {
            self.frame().result = self.symbols.unify(result, self.type_of(value)).or(Some(result));
        }
        Ok(value)
    }

    fn frame_title(&self) -> String {
        match self.frames.last() {
            Some(frame) if frame.kind != FrameKind::Lambda => {
                format!("`{}`", self.symbols.title(frame.function))
            }
            _ => "this lambda".into(),
        }
    }

    fn exception_class(&mut self) -> Check<ClassId> {
        self.symbols.prelude_class("Exception").ok_or(Problem::REPORTED)
    }

    fn raise(&mut self, exception: ExprId, span: Span) -> Check<NodeId> {
        let (value, base) = (self.value(exception, Type::UNKNOWN)?, self.exception_class()?);
        if self
            .symbols
            .types
            .class_of(self.type_of(value))
            .is_some_and(|class| self.symbols.inherits(class, base))
        {
            return Ok(self.node(
                NodeKind::Raise(value),
                Type::NEVER,
                self.out.nodes[value].span.to(span),
            ));
        }
        let problem = self.ill_typed(
            exception,
            value,
            format!("only an Exception can be raised, not {}", self.show_type_of(value)),
        );
        Err(problem.help("make one with its message: `raise ValueError(\"...\")`"))
    }

    fn attempt(&mut self, body: &Block, handlers: &[Handler], span: Span) -> Check<NodeId> {
        let (body, base) = (self.block(body), self.exception_class()?);
        let mut checked: Vec<typed::Handler> = Vec::new();
        let catches_all =
            |checked: &[typed::Handler]| checked.last().is_some_and(|last| last.class == base);
        for handler in handlers {
            let (ty, written) =
                (self.annotation(handler.class)?, self.tree.annotations[handler.class].span);
            let class = match self
                .symbols
                .types
                .class_of(ty)
                .filter(|&class| self.symbols.inherits(class, base))
            {
                None => {
                    return self
                        .refuse(written, format!("{} is not an Exception", self.symbols.show(ty)));
                }
                Some(class) if self.symbols.classes[class].generics > 0 => {
                    return self.refuse(written, "`except` cannot catch a generic class");
                }
                Some(_) if catches_all(&checked) => {
                    return self
                        .refuse(written, "`except Exception` has already caught everything");
                }
                Some(class) => class,
            };
            checked.push(self.scoped(Level::Inner, |checker| {
                let variable = handler
                    .name
                    .map(|name| checker.declare_variable(name, ty, None))
                    .transpose()?;
                Ok(typed::Handler { class, variable, body: checker.statements(&handler.body) })
            })?);
        }
        let ty = self.completion(checked.iter().map(|handler| handler.body).chain([body]));
        Ok(self.node(NodeKind::Try(body, checked), ty, span))
    }
}
