//! Checks calls: of a method by its name, of a builtin, of a value, and of a class's member.

use polylect_core::Span;

use super::Checker;
use super::checked::{ExprId, Kind, MethodId};
use super::names::Binding;
use super::nil::Holder;
use crate::edition2014::library;
use crate::edition2014::syntax::tree::{self, Expr};
use crate::edition2014::types::{Shape, Signature, Type};

/// What is called, as far as messages need to know.
struct Callee<'s> {
    name: &'s str,
    method: Option<MethodId>,
}

impl<'s> Checker<'s> {
    pub(super) fn call(
        &mut self,
        callee: tree::ExprId,
        arguments: &[tree::ExprId],
        span: Span,
    ) -> ExprId {
        if let Some(call) = self.call_host(callee, arguments, span) {
            return call;
        }
        let (ref syntax, at) = self.tree.expressions[callee];
        let name = self.text(at);
        let method = match (syntax, self.visible.get(name)) {
            (Expr::Name, Some(&Binding::Method(id))) => Some(id),
            _ => None,
        };
        let callee = match method {
            Some(id) => self.add_from(None, Kind::Method(id), self.out.methods[id].ty, at),
            None => self.value(callee),
        };
        let ty = self.ty(callee);
        let Some(signature) = self.out.types.signature(ty).cloned() else {
            let message = || format!("`{name}` cannot be called, as it is {}", self.type_name(ty));
            return if ty == Type::UNKNOWN { callee } else { self.fail(at, message()) };
        };
        let arguments = self.arguments(&Callee { name, method }, &signature, arguments, span);
        for (index, &argument) in arguments.iter().enumerate() {
            let parameter =
                method.map(|id| Holder::Variable(self.out.methods[id].parameters[index]));
            self.flows(argument, parameter.unwrap_or(Holder::Argument(ty, index)));
        }
        let kind = match self.out.expressions[callee].kind {
            Kind::Builtin(native) => Kind::CallBuiltin(native, arguments),
            _ => Kind::Call(callee, arguments),
        };
        let call = self.add(kind, signature.result, span);
        self.out.expressions[call].origin =
            Some(method.map_or(Holder::Returned(ty), Holder::Result));
        call
    }

    pub(super) fn call_member(
        &mut self,
        receiver: tree::ExprId,
        name: Span,
        arguments: &[tree::ExprId],
        span: Span,
    ) -> ExprId {
        let receiver = self.value(receiver);
        let (ty, text) = (self.ty(receiver), self.text(name));
        let members = library::members(self.out.types.shape(ty));
        let Some(&native) = members.iter().find(|native| library::name(native) == text) else {
            if ty == Type::UNKNOWN {
                return receiver;
            }
            let error =
                self.error_at(name, format!("{} has no member `{text}`", self.type_name(ty)));
            return self.report(match ty {
                Type::OBJECT => error.help("get the value out of an object with `.@(type)`"),
                _ => self.with_suggestion(error, text, members.iter().map(|it| library::name(it))),
            });
        };
        let signature = library::member_signature(native, ty, &mut self.out.types);
        let mut arguments =
            self.arguments(&Callee { name: text, method: None }, &signature, arguments, span);
        let origin = self.exchange_items(ty, &arguments, signature.result);
        arguments.insert(0, receiver);
        let call = self.add(Kind::CallBuiltin(native, arguments), signature.result, span);
        self.out.expressions[call].origin = origin.filter(|_| library::gives_item(native));
        call
    }

    /// A container's member may keep its last argument, or hand it the items and keep its results.
    fn exchange_items(
        &mut self,
        container: Type,
        arguments: &[ExprId],
        result: Type,
    ) -> Option<Holder> {
        let (Shape::List(item) | Shape::Hash(_, item)) = *self.out.types.shape(container) else {
            return None;
        };
        let (items, &last) = (Holder::Items(container), arguments.last()?);
        if self.ty(last) == item {
            self.flows(last, items);
        } else {
            self.out.nil.copy(Some(items), Holder::Argument(self.ty(last), 0));
            self.out.nil.copy(Some(Holder::Returned(self.ty(last))), items);
        }
        (result == item).then_some(items)
    }

    /// One value for each parameter, or none if their number is wrong.
    fn arguments(
        &mut self,
        callee: &Callee,
        signature: &Signature,
        given: &[tree::ExprId],
        span: Span,
    ) -> Vec<ExprId> {
        let mut values: Vec<_> = given.iter().map(|&argument| self.value(argument)).collect();
        let wanted = signature.parameters.len();
        if values.len() < wanted || (values.len() > wanted && !signature.variadic) {
            self.wrong_count(callee, signature, values.len(), span);
            return Vec::new();
        }
        let gathered = match signature.parameters.last().map(|&last| self.out.types.shape(last)) {
            Some(&Shape::List(item)) if signature.variadic => Some(item),
            _ => None,
        };
        for (index, value) in values.iter_mut().enumerate() {
            let position = index.min(wanted - 1);
            let ty = gathered
                .filter(|_| position == wanted - 1)
                .unwrap_or(signature.parameters[position]);
            let parameter = callee.method.map(|id| self.out.methods[id].parameters[position]);
            let subject = || format!("argument {} of `{}` is", index + 1, callee.name);
            *value =
                self.convert(*value, ty, subject, parameter.map(|id| self.out.variables[id].name));
        }
        if let Some(item) = gathered {
            let rest = values.split_off(wanted - 1);
            values.push(self.list_of(item, rest, span));
        }
        values
    }

    fn wrong_count(&mut self, callee: &Callee, signature: &Signature, given: usize, span: Span) {
        let wanted = signature.parameters.len();
        let at_least = if signature.variadic { "at least " } else { "" };
        let plural = if wanted == 1 { "" } else { "s" };
        let message =
            format!("`{}` takes {at_least}{wanted} argument{plural}, not {given}", callee.name);
        let error = self.error_at(span, message);
        self.report(match callee.method {
            Some(id) => error.secondary(self.source.at(self.out.methods[id].name), "declared here"),
            None => error,
        });
    }
}
