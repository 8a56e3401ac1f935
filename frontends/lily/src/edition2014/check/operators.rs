//! Checks unary and binary operators, and assignment.

use polylect_core::Span;

use super::Checker;
use super::checked::{ExprId, Kind, VariableId};
use super::names::Binding;
use super::nil::Holder;
use crate::edition2014::syntax::tree::{self, Expr, Operator};
use crate::edition2014::types::Type;

impl Checker<'_> {
    pub(super) fn unary(
        &mut self,
        symbol: &str,
        make: fn(ExprId) -> Kind,
        operand: tree::ExprId,
        span: Span,
    ) -> ExprId {
        let operand = self.value(operand);
        let found = self.ty(operand);
        if matches!(found, Type::INTEGER | Type::UNKNOWN) {
            return self.add(make(operand), Type::INTEGER, span);
        }
        let error = self.error_at(
            span,
            format!("unary `{symbol}` takes `integer`, not {}", self.type_name(found)),
        );
        self.report(if (symbol, found) == ("-", Type::NUMBER) {
            error.help("subtract it from 0")
        } else {
            error
        })
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        at: Span,
        left: tree::ExprId,
        right: tree::ExprId,
        span: Span,
    ) -> ExprId {
        let left = self.value(left);
        let mark = self.assigned.mark();
        let right = self.value(right);
        if matches!(operator, Operator::And | Operator::Or) {
            self.assigned.rewind(mark);
            return self.add(Kind::Binary(operator, left, right), Type::INTEGER, span);
        }
        self.operation(operator, at, left, right, span)
    }

    fn operation(
        &mut self,
        operator: Operator,
        at: Span,
        left: ExprId,
        right: ExprId,
        span: Span,
    ) -> ExprId {
        use Operator::{Add, Divide, Equal, Multiply, NotEqual, Subtract};
        let (a, b) = (self.ty(left), self.ty(right));
        let mixes = operator.compares() || matches!(operator, Add | Subtract | Multiply | Divide);
        let common = match (a, b) {
            (Type::UNKNOWN, _) | (_, Type::UNKNOWN) => return self.invalid(),
            (Type::INTEGER, Type::INTEGER) => Type::INTEGER,
            _ if mixes && a.is_numeric() && b.is_numeric() => Type::NUMBER,
            (Type::STR, Type::STR) if operator.compares() => Type::STR,
            _ if a == b && matches!(operator, Equal | NotEqual) => a,
            _ => return self.no_such_operation(operator, at, left, right),
        };
        let (left, right) = (self.widened(left, common), self.widened(right, common));
        let ty = if operator.compares() { Type::INTEGER } else { common };
        self.add(Kind::Binary(operator, left, right), ty, span)
    }

    fn widened(&mut self, operand: ExprId, to: Type) -> ExprId {
        match self.ty(operand) == to {
            true => operand,
            false => self.add_from(None, Kind::ToNumber(operand), to, self.span(operand)),
        }
    }

    fn no_such_operation(
        &mut self,
        operator: Operator,
        at: Span,
        left: ExprId,
        right: ExprId,
    ) -> ExprId {
        let (a, b) = (self.ty(left), self.ty(right));
        let message = format!(
            "`{}` cannot take {} and {}",
            operator.symbol(),
            self.type_name(a),
            self.type_name(b)
        );
        let error = self.with_type_of(self.with_type_of(self.error_at(at, message), left), right);
        self.report(match (a, b) {
            (Type::STR, Type::STR) if operator == Operator::Add => {
                error.help("join strings with `a.concat(b)`")
            }
            (Type::OBJECT, _) | (_, Type::OBJECT) => {
                error.help("get the value out of an object with `.@(type)`")
            }
            _ => error,
        })
    }

    pub(super) fn assignment(
        &mut self,
        operator: Option<Operator>,
        at: Span,
        target: tree::ExprId,
        value: tree::ExprId,
    ) -> ExprId {
        let (ref place, target_span) = self.tree.expressions[target];
        let span = target_span.to(self.tree.expressions[value].1);
        let variable = match *place {
            Expr::Subscript { container, index } => {
                return self.store(operator, at, container, index, value, span);
            }
            Expr::PackageMember { package, member } => self.package_member(package, member),
            Expr::Name => self.assignable(target_span),
            _ => {
                return self.fail(target_span, "only a variable or a subscript can be assigned to");
            }
        };
        let Some(variable) = variable else { return self.invalid() };
        let current = operator.map(|operator| (operator, self.read(variable, target_span)));
        let mut value = self.value(value);
        if let Some((operator, current)) = current {
            value = self.operation(operator, at, current, value, span);
        }
        self.assign(variable, value, span)
    }

    pub(super) fn assignable(&mut self, name: Span) -> Option<VariableId> {
        if let Binding::Variable(id) = self.resolve(name)? {
            return Some(id);
        }
        self.fail(name, format!("`{}` is a method, not a variable", self.text(name)));
        None
    }

    pub(super) fn assign(&mut self, id: VariableId, value: ExprId, span: Span) -> ExprId {
        let (name, ty) = (self.out.variables[id].name, self.out.variables[id].ty);
        let value = self.convert(value, ty, || "this variable holds".into(), Some(name));
        self.flows(value, Holder::Variable(id));
        self.assigned.insert(id);
        self.add_from(Some(Holder::Variable(id)), Kind::Assign(id, value), ty, span)
    }

    /// `container[index] = value`, which evaluates `value` first.
    fn store(
        &mut self,
        operator: Option<Operator>,
        at: Span,
        container: tree::ExprId,
        index: tree::ExprId,
        value: tree::ExprId,
        span: Span,
    ) -> ExprId {
        let (value, container, index) =
            (self.value(value), self.value(container), self.value(index));
        let item = self.item_type(container, index);
        let Some(operator) = operator else {
            return self.store_item(container, index, value, item, span);
        };
        let mut steps = Vec::new();
        let [value, container, index] =
            [value, container, index].map(|part| self.evaluated_once(part, &mut steps));
        let origin = Some(Holder::Items(self.ty(container)));
        let current = self.add_from(origin, Kind::Subscript { container, index }, item, span);
        let updated = self.operation(operator, at, current, value, span);
        steps.push(self.store_item(container, index, updated, item, span));
        self.add_from(None, Kind::Sequence(steps), item, span)
    }

    fn store_item(
        &mut self,
        container: ExprId,
        index: ExprId,
        value: ExprId,
        item: Type,
        span: Span,
    ) -> ExprId {
        let text = self.text(self.span(container));
        let value = self.convert(value, item, || format!("the items of `{text}` are"), None);
        let items = Holder::Items(self.ty(container));
        self.flows(value, items);
        self.add_from(Some(items), Kind::Store { container, index, value }, item, span)
    }

    /// Adds a step that keeps `value` in a temporary, and returns what reads that.
    fn evaluated_once(&mut self, value: ExprId, steps: &mut Vec<ExprId>) -> ExprId {
        let span = self.span(value);
        let temporary = self.new_variable(Span::default(), self.ty(value));
        steps.push(self.assign(temporary, value, span));
        self.read(temporary, span)
    }
}
