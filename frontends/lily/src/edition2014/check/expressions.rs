//! Checks literals, subscripts and casts, and fits a value to the type that its place wants.

use polylect_core::{Diagnostic, Span, stack};

use super::Checker;
use super::checked::{ExprId, Kind};
use super::nil::Holder;
use crate::edition2014::syntax::tree::{self, Expr};
use crate::edition2014::types::{Shape, Type};

impl Checker<'_> {
    /// An expression that must give a value.
    pub(super) fn value(&mut self, id: tree::ExprId) -> ExprId {
        let expr = self.expression(id);
        if self.ty(expr) != Type::NIL {
            return expr;
        }
        self.fail(self.span(expr), "this call gives no value, as its result is declared `nil`")
    }

    pub(super) fn expression(&mut self, id: tree::ExprId) -> ExprId {
        let (ref expr, span) = self.tree.expressions[id];
        stack::grow(|| match *expr {
            Expr::Integer(value) => self.add(Kind::Integer(value), Type::INTEGER, span),
            Expr::Number(value) => self.add(Kind::Number(value), Type::NUMBER, span),
            Expr::Str(index) => self.string(&self.tree.strings[index], span),
            Expr::Name => self.name(span),
            Expr::PackageMember { package, member } => match self.package_member(package, member) {
                Some(variable) => self.read(variable, span),
                None => self.invalid(),
            },
            Expr::Line => {
                let line = i64::try_from(self.source.line(span.start())).unwrap_or(i64::MAX);
                self.add(Kind::Integer(line), Type::INTEGER, span)
            }
            Expr::File => self.string(self.source.name(), span),
            Expr::MethodName => {
                let method = self.frame.method.map(|id| self.text(self.out.methods[id].name));
                self.string(method.unwrap_or("__main__"), span)
            }
            Expr::IsNil(value) => {
                let value = self.value(value);
                self.add(Kind::IsNil(value), Type::INTEGER, span)
            }
            Expr::EmptyList(item) => self.list_of(item, Vec::new(), span),
            Expr::List(ref items) => self.list(items, span),
            Expr::Hash(ref entries) => self.hash(entries, span),
            Expr::Negate(operand) => self.unary("-", Kind::Negate, operand, span),
            Expr::Not(operand) => self.unary("!", Kind::Not, operand, span),
            Expr::Binary { operator, at, left, right } => {
                self.binary(operator, at, left, right, span)
            }
            Expr::Assign { operator, at, target, value } => {
                self.assignment(operator, at, target, value)
            }
            Expr::Call { callee, ref arguments } => self.call(callee, arguments, span),
            Expr::CallMember { receiver, name, ref arguments } => {
                self.call_member(receiver, name, arguments, span)
            }
            Expr::Subscript { container, index } => {
                let (container, index) = (self.value(container), self.value(index));
                self.subscript(container, index, span)
            }
            Expr::Cast { value, to } => self.cast(value, to, span),
        })
    }

    fn string(&mut self, text: &str, span: Span) -> ExprId {
        self.add(Kind::Str(text.into()), Type::STR, span)
    }

    fn list(&mut self, items: &[tree::ExprId], span: Span) -> ExprId {
        let items: Vec<_> = items.iter().map(|&item| self.value(item)).collect();
        match self.common_type(&items) {
            Type::UNKNOWN => self.invalid(),
            item => self.list_of(item, items, span),
        }
    }

    /// The type that all `values` have, or else `object`.
    fn common_type(&self, values: &[ExprId]) -> Type {
        let common = values.iter().map(|&value| self.ty(value)).reduce(|a, b| match (a, b) {
            (Type::UNKNOWN, _) | (_, Type::UNKNOWN) => Type::UNKNOWN,
            _ if a == b => a,
            _ => Type::OBJECT,
        });
        common.unwrap_or(Type::OBJECT)
    }

    pub(super) fn list_of(&mut self, item: Type, items: Vec<ExprId>, span: Span) -> ExprId {
        let ty = self.out.types.intern(Shape::List(item));
        let items = items.into_iter().map(|value| self.item_of(ty, item, value)).collect();
        self.add(Kind::List(items), ty, span)
    }

    fn hash(&mut self, entries: &[(tree::ExprId, tree::ExprId)], span: Span) -> ExprId {
        let entries: Vec<_> =
            entries.iter().map(|&(key, value)| (self.value(key), self.value(value))).collect();
        let (keys, values): (Vec<_>, Vec<_>) = entries.iter().copied().unzip();
        let (key, item) = (self.ty(keys[0]), self.common_type(&values));
        if self.common_type(&keys) == Type::UNKNOWN || item == Type::UNKNOWN {
            return self.invalid();
        }
        if !key.is_simple() {
            let message = format!("{} cannot be the key of a hash", self.type_name(key));
            let error = self.error_at(self.span(keys[0]), message);
            return self.report(error.help("a key is an integer, a number or a str"));
        }
        if let Some(&odd) = keys.iter().find(|&&other| self.ty(other) != key) {
            let error = self.mismatch("the keys of this hash are", key, odd);
            return self.report(self.with_type_of(error, keys[0]));
        }
        self.hash_of(key, item, entries, span)
    }

    fn hash_of(
        &mut self,
        key: Type,
        item: Type,
        entries: Vec<(ExprId, ExprId)>,
        span: Span,
    ) -> ExprId {
        let ty = self.out.types.intern(Shape::Hash(key, item));
        let entries =
            entries.into_iter().map(|(key, value)| (key, self.item_of(ty, item, value))).collect();
        self.add(Kind::Hash(entries), ty, span)
    }

    fn item_of(&mut self, container: Type, item: Type, value: ExprId) -> ExprId {
        let value = if item == Type::OBJECT { self.as_object(value) } else { value };
        self.flows(value, Holder::Items(container));
        value
    }

    fn as_object(&mut self, value: ExprId) -> ExprId {
        if self.ty(value) == Type::OBJECT {
            return value;
        }
        let origin = self.out.expressions[value].origin;
        self.add_from(origin, Kind::ToObject(value), Type::OBJECT, self.span(value))
    }

    /// `value` as a `wanted`. Anything becomes an object, and a literal becomes one of objects.
    pub(super) fn fit(&mut self, value: ExprId, wanted: Type) -> Option<ExprId> {
        let (found, span) = (self.ty(value), self.span(value));
        if found == wanted || found == Type::UNKNOWN || wanted == Type::UNKNOWN {
            return Some(value);
        }
        match (self.out.types.shape(wanted), &self.out.expressions[value].kind) {
            _ if wanted == Type::OBJECT => Some(self.as_object(value)),
            (Shape::List(Type::OBJECT), Kind::List(items)) => {
                Some(self.list_of(Type::OBJECT, items.clone(), span))
            }
            (&Shape::Hash(key, Type::OBJECT), Kind::Hash(entries))
                if self.ty(entries[0].0) == key =>
            {
                Some(self.hash_of(key, Type::OBJECT, entries.clone(), span))
            }
            _ => None,
        }
    }

    /// Like [`Self::fit`], but reports "`subject` wanted, not found", and marks `reason`.
    pub(super) fn convert(
        &mut self,
        value: ExprId,
        wanted: Type,
        subject: impl FnOnce() -> String,
        reason: Option<Span>,
    ) -> ExprId {
        self.fit(value, wanted).unwrap_or_else(|| {
            let error = self.mismatch(&subject(), wanted, value);
            let before = reason.filter(|&reason| reason != Span::default());
            self.report(match before {
                Some(reason) => error.secondary(self.source.at(reason), "declared here"),
                None => error,
            })
        })
    }

    fn mismatch(&self, subject: &str, wanted: Type, value: ExprId) -> Diagnostic {
        let found = self.ty(value);
        let message =
            format!("{subject} {}, not {}", self.type_name(wanted), self.type_name(found));
        let error = self.error_at(self.span(value), message);
        if found == Type::OBJECT || (found.is_numeric() && wanted.is_numeric()) {
            return error.help(format!("cast it with `.@({})`", self.out.types.name(wanted)));
        }
        error
    }

    /// The type of `container[index]`, if there is such a thing.
    pub(super) fn item_type(&mut self, container: ExprId, index: ExprId) -> Type {
        let (subject, key, item) = match *self.out.types.shape(self.ty(container)) {
            Shape::List(item) => ("the index of a list is", Type::INTEGER, item),
            Shape::Hash(key, item) => ("the keys of this hash are", key, item),
            _ if self.ty(container) == Type::UNKNOWN => return Type::UNKNOWN,
            _ => {
                let message = format!(
                    "{} has no subscript; only lists and hashes do",
                    self.type_name(self.ty(container))
                );
                self.fail(self.span(container), message);
                return Type::UNKNOWN;
            }
        };
        self.convert(index, key, || subject.into(), None);
        item
    }

    pub(super) fn subscript(&mut self, container: ExprId, index: ExprId, span: Span) -> ExprId {
        let item = self.item_type(container, index);
        self.frame.registers.temporary(item);
        self.add_from(
            Some(Holder::Items(self.ty(container))),
            Kind::Subscript { container, index },
            item,
            span,
        )
    }

    fn cast(&mut self, value: tree::ExprId, to: Type, span: Span) -> ExprId {
        let value = self.value(value);
        match (self.ty(value), to) {
            (from, _) if from == to || from == Type::UNKNOWN => value,
            (_, Type::OBJECT) => self.as_object(value),
            (Type::OBJECT, _) => self.add(Kind::FromObject(value), to, span),
            (Type::INTEGER, Type::NUMBER) => self.add(Kind::ToNumber(value), to, span),
            (Type::NUMBER, Type::INTEGER) => self.add(Kind::ToInteger(value), to, span),
            (from, _) => {
                let message =
                    format!("{} cannot be cast to {}", self.type_name(from), self.type_name(to));
                let error =
                    Diagnostic::compile("ErrBadCast", message).primary(self.source.at(span), "");
                self.report(
                    error.help("casts go between integer and number, and to or from object"),
                )
            }
        }
    }
}
