//! Type annotations.

use chumsky::prelude::*;
use polylect_core::internal::parse::Tokens;

use super::combinator::{Grammar, Reading, after, closed_by, commas, nested, path, rule};
use super::{Position, Rule};
use crate::syntax::token::Kind;
use crate::syntax::tree::{Annotation, AnnotationId, BinaryOp, Form, Slot};

pub(super) fn annotation<'t>() -> Rule<'t, AnnotationId> {
    recursive(|inner| {
        let inner = nested(Position::Bracketed, inner);
        let name = path("a type");
        let generics = closed_by(commas(inner.clone()), Kind::BracketClose, "`,` or `]`");
        let function = closed_by(function(inner), Kind::ParenClose, "`,`, `=>` or `)`");
        rule(move |input| {
            let first = input.token();
            let (modules, name, form) = if input.accept(Kind::Scoop) {
                (Vec::new(), first.ident(), Form::Scoop)
            } else {
                let (modules, name) = input.parse(&name)?;
                let form = if input.accept(Kind::BracketOpen) {
                    Form::Generic(input.parse(&generics)?)
                } else if input.accept(Kind::ParenOpen) {
                    input.parse(&function)?
                } else {
                    Form::Plain
                };
                (modules, name, form)
            };
            let span = input.since(first.span);
            Ok(input.state().tree.annotations.add(Annotation { modules, name, form, span }))
        })
    })
    .boxed()
}

/// What stands between the parentheses of `Function(A, *B => C)`.
fn function<'t>(annotation: impl Grammar<'t, AnnotationId>) -> impl Grammar<'t, Form> {
    let slots = commas(slot(annotation.clone()));
    rule(move |input| match input.kind() {
        Kind::Arrow | Kind::ParenClose => Ok(Vec::new()),
        _ => input.parse(&slots),
    })
    .then(after(Kind::Arrow, annotation))
    .map(|(slots, result)| Form::Function(slots, result))
}

pub(super) fn slot<'t>(annotation: impl Grammar<'t, AnnotationId>) -> impl Grammar<'t, Slot> {
    rule(move |input| {
        let optional = input.accept(Kind::Operator(BinaryOp::Multiply));
        let annotation = input.parse(&annotation)?;
        Ok(Slot { annotation, optional, variadic: input.accept(Kind::Ellipsis) })
    })
}
