//! Checks calls of what the host offers: `function(..)`, and `module::function(..)`.

use polylect_core::Span;
use polylect_core::interface::{Shape, Signature};

use super::Checker;
use super::checked::{ExprId, Kind};
use super::nil::Holder;
use crate::edition2014::boundary;
use crate::edition2014::library::objects;
use crate::edition2014::syntax::tree::{self, Expr};
use crate::edition2014::types::Type;

impl<'s> Checker<'s> {
    /// The call, if `callee` names a function of the host's that nothing in the program hides.
    pub(super) fn call_host(
        &mut self,
        callee: tree::ExprId,
        arguments: &[tree::ExprId],
        span: Span,
    ) -> Option<ExprId> {
        let (name, member) = match self.tree.expressions[callee] {
            (Expr::Name, name) if !self.visible.contains_key(self.text(name)) => (name, None),
            (Expr::PackageMember { package, member }, _) => (package, Some(member)),
            _ => return None,
        };
        let shape = match (self.externals.get(self.text(name))?, member) {
            (Shape::Module(members), Some(member)) => {
                &members.iter().find(|it| it.0 == self.text(member))?.1
            }
            (shape, None) => shape,
            _ => return None,
        };
        let Shape::Function(signature) = shape else { return None };
        let text = self.text(self.tree.expressions[callee].1);
        Some(match self.host_arguments(text, signature, arguments, span) {
            Some(arguments) => self.host_result(
                Kind::CallHost { name, member, arguments },
                &signature.result,
                span,
            ),
            None => self.invalid(),
        })
    }

    fn host_arguments(
        &mut self,
        name: &str,
        signature: &Signature,
        given: &[tree::ExprId],
        span: Span,
    ) -> Option<Vec<ExprId>> {
        if !(signature.required..=signature.params.len()).contains(&given.len()) {
            let error =
                self.error_at(span, format!("`{name}` cannot take {} arguments", given.len()));
            self.report(error.help(format!("its signature is `{signature}`")));
            return None;
        }
        let pairs = given.iter().zip(&signature.params);
        Some(
            pairs
                .map(|(&argument, (parameter, shape))| {
                    let value = self.value(argument);
                    self.host_argument(value, shape, &format!("`{parameter}` of `{name}` is"))
                })
                .collect(),
        )
    }

    fn host_argument(&mut self, value: ExprId, shape: &Shape, subject: &str) -> ExprId {
        let span = self.span(value);
        match (shape, boundary::import(shape, &mut self.out.types)) {
            (_, Some(ty)) => self.convert(value, ty, || subject.into(), None),
            (Shape::Optional(shape), _) => self.host_argument(value, shape, subject),
            (Shape::Bool, _) => {
                let value = self.convert(value, Type::INTEGER, || subject.into(), None);
                self.add(Kind::CallBuiltin(&objects::IS_TRUE, vec![value]), Type::OBJECT, span)
            }
            (Shape::Any, _) => {
                self.add(Kind::CallBuiltin(&objects::TO_HOST, vec![value]), Type::OBJECT, span)
            }
            _ => self.fail(span, format!("{subject} {shape}, for which this edition has no type")),
        }
    }

    fn host_result(&mut self, call: Kind, shape: &Shape, span: Span) -> ExprId {
        let (shape, origin) = match shape {
            Shape::Optional(shape) => (&**shape, Some(Holder::Nil)),
            _ => (shape, None),
        };
        if let Some(ty) = boundary::import(shape, &mut self.out.types) {
            return self.add_from(origin, call, ty, span);
        }
        let call = self.add_from(None, call, Type::OBJECT, span);
        let adopted = Kind::CallBuiltin(&objects::FROM_HOST, vec![call]);
        match shape {
            Shape::Bool => self.add_from(origin, adopted, Type::INTEGER, span),
            _ => self.add_from(Some(Holder::Nil), adopted, Type::OBJECT, span),
        }
    }
}
