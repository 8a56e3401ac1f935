//! Resolves the names in what an error has left unchecked.
//!
//! An error abandons its statement, with the later arguments and the blocks in it. An editor still
//! needs those, so each part is tried by itself. No error is reported from here.

use polylect_core::{Span, stack};

use crate::check::Checker;
use crate::check::scope::Level;
use crate::check::symbols::Symbol;
use crate::check::types::Type;
use crate::syntax::tree::{
    AnnotationId, Arm, Block, ExprId, ExprKind, Header, Ident, Stmt, StmtKind,
};

/// An attempt may check a whole statement again, so one analysis makes only so many.
const MAX_ATTEMPTS: usize = 2000;

/// A name that a block declares, with its type if that is written.
type Binder = (Ident, Option<AnnotationId>);

impl Checker<'_> {
    /// Runs `salvage` if there is an editor, and the text at `span` can matter to it.
    fn salvaging(&mut self, span: Span, salvage: impl FnOnce(&mut Self)) {
        if self.out.trace.is_some() && self.holds_cursor(span) != Some(false) {
            let outer = std::mem::replace(&mut self.is_salvaging, true);
            stack::grow(|| salvage(self));
            self.is_salvaging = outer;
        }
    }

    #[cold]
    pub(in crate::check) fn salvage_statement(&mut self, stmt: &Stmt) {
        self.salvaging(stmt.extent, |checker| checker.parts_of_statement(&stmt.kind));
    }

    #[cold]
    pub(in crate::check) fn salvage_value(&mut self, expr: ExprId) {
        self.salvaging(self.tree.exprs[expr].span, |checker| checker.try_value(expr));
    }

    fn parts_of_statement(&mut self, kind: &StmtKind) {
        match kind {
            StmtKind::Expr(expr) | StmtKind::Raise(expr) | StmtKind::Return(Some(expr)) => {
                self.try_value(*expr)
            }
            StmtKind::Var(_, bindings) | StmtKind::Constant(bindings) => {
                for binding in bindings {
                    self.try_type(binding.annotation);
                    self.try_value(binding.value);
                }
            }
            StmtKind::If(branches, otherwise) => {
                for (test, body) in branches {
                    self.try_value(*test);
                    self.try_block(&[], body);
                }
                otherwise.iter().for_each(|body| self.try_block(&[], body));
            }
            StmtKind::While(test, body) | StmtKind::DoWhile(body, test) => {
                self.try_value(*test);
                self.try_block(&[], body);
            }
            StmtKind::For(header) => {
                let (end, step) = header.range.unzip();
                let bounds = [Some(header.source), end, step.flatten()];
                bounds.into_iter().flatten().for_each(|bound| self.try_value(bound));
                let names = [Some(header.first), header.second].into_iter().flatten();
                self.try_block(&names.map(|name| (name, None)).collect::<Vec<_>>(), &header.body);
            }
            StmtKind::Match(matching) | StmtKind::With(matching) => {
                self.try_value(matching.subject);
                matching.arms.iter().for_each(|arm| self.try_block(&binders_of(arm), &arm.body));
            }
            StmtKind::Try(_, handlers) => {
                for handler in handlers {
                    let binder = handler.name.map(|name| (name, Some(handler.class)));
                    self.try_block(binder.as_slice(), &handler.body);
                }
            }
            StmtKind::Define(define) => {
                self.try_type(define.result);
                self.try_body(&define.header, define.body.as_ref().unwrap_or(&Block::new()));
            }
            StmtKind::Class(class) => self.try_body(&class.header, &class.body),
            _ => {}
        }
    }

    fn try_type(&mut self, annotation: Option<AnnotationId>) -> Option<Type> {
        self.annotation(annotation?).ok()
    }

    fn try_body(&mut self, header: &Header, body: &Block) {
        let params = header.params.iter().filter(|param| param.property.is_none());
        let binders = params.filter_map(|param| Some((param.name?, Some(param.slot.annotation))));
        self.scoped(Level::Inner, |checker| {
            _ = checker.add_generics(&header.generics);
            header
                .params
                .iter()
                .for_each(|param| _ = checker.try_type(Some(param.slot.annotation)));
            checker.try_block(&binders.collect::<Vec<_>>(), body);
        });
    }

    fn try_block(&mut self, binders: &[Binder], body: &Block) {
        if body.first().is_some_and(|&first| self.tree.stmts[first].span.start() > self.reached) {
            self.with_binders(binders, |checker| _ = checker.statements(body));
        }
    }

    fn with_binders(&mut self, binders: &[Binder], inside: impl FnOnce(&mut Self)) {
        self.scoped(Level::Inner, |checker| {
            for &(name, annotation) in binders {
                let ty = checker.try_type(annotation);
                let declared = checker.declare_variable(name, ty.unwrap_or(Type::UNKNOWN), None);
                if declared.is_ok() && ty.is_none() {
                    checker.symbols.modules[checker.module]
                        .values
                        .insert(name.name, Symbol::Broken);
                }
            }
            inside(checker);
        });
    }

    /// Whether `expr` checks as it stands, or is not worth more work.
    fn attempt_value(&mut self, expr: ExprId) -> bool {
        let Some(trace) = self.out.trace.as_mut().filter(|trace| trace.attempts < MAX_ATTEMPTS)
        else {
            return true;
        };
        trace.attempts += 1;
        self.reference(expr, Type::UNKNOWN).is_ok()
    }

    fn try_value(&mut self, id: ExprId) {
        let expr = &self.tree.exprs[id];
        if self.holds_cursor(expr.span) == Some(false) {
            return;
        }
        let parts = match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Shorthand(_) | ExprKind::Missing => return,
            ExprKind::Name(_) | ExprKind::Property(_) => {
                self.attempt_value(id);
                return;
            }
            ExprKind::Member(..) | ExprKind::Call(..) | ExprKind::Cast(..)
                if self.attempt_value(id) =>
            {
                return;
            }
            ExprKind::Member(inner, _)
            | ExprKind::Cast(inner, _)
            | ExprKind::Unary(_, inner)
            | ExprKind::Group(inner) => vec![*inner],
            ExprKind::Call(callee, args) => {
                [*callee].into_iter().chain(args.iter().map(|arg| arg.value)).collect()
            }
            ExprKind::Index(left, right)
            | ExprKind::Binary(_, left, right)
            | ExprKind::Assign(_, left, right) => vec![*left, *right],
            ExprKind::Ternary(test, then, otherwise) => vec![*test, *then, *otherwise],
            ExprKind::List(items) | ExprKind::Tuple(items) => items.to_vec(),
            ExprKind::Hash(pairs) => pairs.iter().flat_map(|&(key, value)| [key, value]).collect(),
            ExprKind::Lambda(lambda) => return self.try_block(&lambda.params, &lambda.body),
            ExprKind::Match(matching) => {
                self.try_value(matching.subject);
                for arm in &matching.arms {
                    self.with_binders(&binders_of(arm), |checker| checker.try_value(arm.body));
                }
                return;
            }
        };
        parts.into_iter().for_each(|part| stack::grow(|| self.try_value(part)));
    }
}

fn binders_of<Body>(arm: &Arm<Body>) -> Vec<Binder> {
    arm.patterns.iter().flat_map(|pattern| &pattern.bindings).map(|&name| (name, None)).collect()
}
