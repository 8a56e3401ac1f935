//! Checks a 2014 program in one pass. Every type is declared, so nothing is inferred.
//!
//! An expression with an error gets [`Type::UNKNOWN`], and checking goes on.

mod calls;
pub(super) mod checked;
mod expressions;
mod host;
mod names;
pub(super) mod nil;
mod operators;
mod prompt;
mod registers;
mod statements;

use std::collections::BTreeMap;

use foldhash::HashMap;
use polylect_core::interface::Shape;
use polylect_core::internal::parse::MAX_ERRORS;
use polylect_core::{Diagnostic, Source, Span};

use self::checked::{Checked, Expr, ExprId, Kind, MethodId, VariableId};
use self::names::Binding;
use self::nil::{Assigned, Holder};
pub(super) use self::prompt::Session;
use self::registers::Registers;
use super::syntax::tree::Tree;
use super::syntax_error;
use super::types::{Type, Types};

/// `session` is what came before, if `source` was typed at a prompt.
pub(super) fn check(
    source: &Source,
    tree: &Tree,
    types: Types,
    externals: &BTreeMap<String, Shape>,
    session: Option<&Session>,
) -> (Checked, Vec<Diagnostic>) {
    let mut checker = Checker {
        source,
        tree,
        externals,
        out: Checked { types, ..Checked::default() },
        errors: Vec::new(),
        visible: HashMap::default(),
        declared: Vec::new(),
        package_members: HashMap::default(),
        assigned: Assigned::default(),
        frame: Frame { registers: Registers::top_level(), ..Frame::default() },
    };
    checker.declare_builtins();
    if let Some(session) = session {
        checker.inherit(session);
    }
    checker.out.top_level = checker.statements(&tree.top_level);
    if let Some(session) = session {
        checker.hand_on(session);
    }
    checker.finish()
}

struct Checker<'s> {
    source: &'s Source,
    tree: &'s Tree,
    externals: &'s BTreeMap<String, Shape>,
    out: Checked,
    errors: Vec<Diagnostic>,
    /// No name may hide another, so one table serves all scopes.
    visible: HashMap<&'s str, Binding>,
    /// The keys of `visible`, oldest first.
    declared: Vec<&'s str>,
    package_members: HashMap<(&'s str, &'s str), VariableId>,
    assigned: Assigned,
    frame: Frame,
}

/// What belongs to the method being checked, or to the top level.
#[derive(Default)]
struct Frame {
    method: Option<MethodId>,
    open_loops: usize,
    open_blocks: usize,
    registers: Registers,
}

impl<'s> Checker<'s> {
    fn finish(mut self) -> (Checked, Vec<Diagnostic>) {
        for (id, variable) in self.out.variables.iter().enumerate() {
            self.out.nil.copy(variable.starts_nil.then_some(Holder::Nil), Holder::Variable(id));
        }
        self.out.nil.solve();
        (self.out, self.errors)
    }

    fn text(&self, span: Span) -> &'s str {
        self.source.slice(span)
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.out.expressions[expr].ty
    }

    fn span(&self, expr: ExprId) -> Span {
        self.out.expressions[expr].span
    }

    fn type_name(&self, ty: Type) -> String {
        format!("`{}`", self.out.types.name(ty))
    }

    /// Adds an expression whose value is new.
    fn add(&mut self, kind: Kind, ty: Type, span: Span) -> ExprId {
        if ty != Type::NIL {
            self.frame.registers.temporary(ty);
        }
        self.add_from(None, kind, ty, span)
    }

    fn add_from(&mut self, origin: Option<Holder>, kind: Kind, ty: Type, span: Span) -> ExprId {
        self.out.expressions.push(Expr { kind, ty, span, origin });
        self.out.expressions.len() - 1
    }

    /// Notes that the value of `expr` ends up in `holder`.
    fn flows(&mut self, expr: ExprId, holder: Holder) {
        self.out.nil.copy(self.out.expressions[expr].origin, holder);
    }

    fn error_at(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        syntax_error(message, self.source.at(span))
    }

    /// Marks `expr` in `error`, with its type.
    fn with_type_of(&self, error: Diagnostic, expr: ExprId) -> Diagnostic {
        error.secondary(
            self.source.at(self.span(expr)),
            format!("this is {}", self.type_name(self.ty(expr))),
        )
    }

    /// Reports an error, and returns what stands in for the expression.
    fn report(&mut self, error: Diagnostic) -> ExprId {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
        self.invalid()
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) -> ExprId {
        self.report(self.error_at(span, message))
    }

    fn invalid(&mut self) -> ExprId {
        self.add_from(None, Kind::Invalid, Type::UNKNOWN, Span::default())
    }
}
