//! Lowers expressions.

use polylect_core::ir::{self, Binary, Builder, Collection, Dynamic, Expr, Unary};
use polylect_core::{Native, Span, stack};

use super::Lowering;
use crate::edition2014::check::checked::{ExprId, Kind};
use crate::edition2014::library::{containers, objects, ops, strings};
use crate::edition2014::syntax::tree::Operator;
use crate::edition2014::types::{Shape, Type};

/// An error quotes an expression of up to so many bytes.
const LONGEST_QUOTE: usize = 40;

impl Lowering<'_> {
    pub(super) fn expression(&mut self, id: ExprId) -> Expr {
        let expr = &self.program.expressions[id];
        let lowered = stack::grow(|| self.untyped(id));
        self.typed(lowered, self.representation(expr.ty, expr.origin))
    }

    /// Lowers an operand that must not be nil.
    pub(super) fn present(&mut self, id: ExprId) -> Expr {
        let (expr, value) = (&self.program.expressions[id], self.expression(id));
        if !self.may_be_nil(expr.origin) {
            return value;
        }
        let text = self.source.slice(expr.span);
        let what = if text.len() <= LONGEST_QUOTE && !text.contains('\n') {
            format!("`{text}`")
        } else {
            "this".into()
        };
        self.at(id);
        let failure = self.call_with_text(&ops::NO_VALUE, &what);
        let checked = self.ir.with_temp(value, |ir, value| {
            let is_nil = ir.is(ir::Kind::None, value);
            let check = ir.when(is_nil, failure);
            ir.block([check, value])
        });
        self.typed(checked, self.representation(expr.ty, None))
    }

    fn typed(&mut self, expr: Expr, ty: ir::Type) -> Expr {
        if ty == ir::Type::Any || self.ir.type_of(expr) == ty {
            expr
        } else {
            self.ir.assume(expr, ty)
        }
    }

    /// Lowers an expression to something that is true for the IR when it is for Lily.
    pub(super) fn condition(&mut self, id: ExprId) -> Expr {
        let expr = &self.program.expressions[id];
        stack::grow(|| match expr.kind {
            Kind::IsNil(value) => self.is_nil(value),
            Kind::Not(operand) => {
                let test = match self.may_be_nil(self.program.expressions[operand].origin) {
                    true => self.present(operand),
                    false => self.condition(operand),
                };
                self.ir.unary(Unary::Not, test)
            }
            Kind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                let (left, right) = (self.condition(left), self.condition(right));
                if operator == Operator::And {
                    self.ir.and(left, right)
                } else {
                    self.ir.or(left, right)
                }
            }
            Kind::Binary(operator, left, right) if operator.compares() => {
                self.binary(id, operator, left, right)
            }
            _ if expr.ty.is_numeric() => self.expression(id),
            _ if expr.ty == Type::OBJECT => self.call_native(id, &objects::IS_TRUE, &[id]),
            _ => {
                let is_nil = self.is_nil(id);
                self.ir.unary(Unary::Not, is_nil)
            }
        })
    }

    fn is_nil(&mut self, value: ExprId) -> Expr {
        let value = self.expression(value);
        self.ir.is(ir::Kind::None, value)
    }

    fn untyped(&mut self, id: ExprId) -> Expr {
        match self.program.expressions[id].kind {
            Kind::Invalid => self.ir.none(),
            Kind::Integer(value) => self.ir.int(value),
            Kind::Number(value) => self.ir.float(value),
            Kind::Str(ref text) => self.ir.str(text),
            Kind::Variable(variable) => self.ir.get(self.variables[variable]),
            Kind::Method(method) => self.ir.closure(self.functions[method]),
            Kind::Builtin(native) => self.ir.native(native),
            Kind::List(ref items) => {
                let items = self.expressions(items);
                self.at(id).make(Collection::List, items)
            }
            Kind::Hash(ref entries) => {
                let parts: Vec<_> = entries
                    .iter()
                    .flat_map(|&(key, value)| [self.present(key), self.expression(value)])
                    .collect();
                self.at(id).make(Collection::Dict, parts)
            }
            Kind::Binary(operator, left, right) if !operator.tests() => {
                self.binary(id, operator, left, right)
            }
            Kind::Binary(..) | Kind::IsNil(_) | Kind::Not(_) => {
                let truth = self.condition(id);
                self.ir.unary(Unary::Widen, truth)
            }
            Kind::Negate(operand) => self.unary(Unary::IntNeg, operand),
            Kind::ToNumber(operand) => self.unary(Unary::IntToFloat, operand),
            Kind::ToInteger(operand) => self.unary(Unary::FloatToInt, operand),
            Kind::ToObject(value) => self.boxed(value),
            Kind::FromObject(object) => {
                let arguments = [self.present(object), self.type_name(id)];
                self.at(id).call_native(&objects::CAST, &arguments)
            }
            Kind::Assign(variable, value) => {
                let value = self.expression(value);
                self.ir.set(self.variables[variable], value)
            }
            Kind::Subscript { container, index } => {
                let (container, index) = (self.present(container), self.present(index));
                self.at(id).dynamic(Dynamic::Index, &ops::SUBSCRIPT, container, index)
            }
            Kind::Store { container, index, value } => self.store(id, container, index, value),
            Kind::Call(callee, ref arguments) => self.call(id, callee, arguments),
            Kind::CallBuiltin(native, ref arguments) => self.call_builtin(id, native, arguments),
            Kind::CallHost { name, member, ref arguments } => {
                self.call_host(id, name, member, arguments)
            }
            Kind::Sequence(ref steps) => {
                let steps = self.expressions(steps);
                self.ir.block(steps)
            }
        }
    }

    fn expressions(&mut self, ids: &[ExprId]) -> Vec<Expr> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    /// The builder, making nodes at the place of `id`.
    pub(super) fn at(&mut self, id: ExprId) -> &mut Builder {
        self.ir.at(self.program.expressions[id].span)
    }

    pub(super) fn type_name(&mut self, id: ExprId) -> Expr {
        self.ir.str(&self.program.types.name(self.program.expressions[id].ty))
    }

    fn shape(&self, id: ExprId) -> &Shape {
        self.program.types.shape(self.program.expressions[id].ty)
    }

    fn unary(&mut self, op: Unary, operand: ExprId) -> Expr {
        let operand = self.present(operand);
        self.ir.unary(op, operand)
    }

    fn binary(&mut self, id: ExprId, operator: Operator, left: ExprId, right: ExprId) -> Expr {
        let ty = self.program.expressions[left].ty;
        let (left, right) = (self.present(left), self.present(right));
        let ir = self.at(id);
        match (ty, operator) {
            (Type::INTEGER, _) => ir.binary(primitives(operator).0, left, right),
            (Type::NUMBER, _) => ir.binary(primitives(operator).1, left, right),
            (_, Operator::Equal | Operator::NotEqual) => {
                let equal = ir.dynamic(Dynamic::Eq, &objects::EQUAL, left, right);
                ir.unary(if operator == Operator::Equal { Unary::Truth } else { Unary::Not }, equal)
            }
            _ => {
                let (order, zero) =
                    (ir.call_native(&crate::library::ops::COMPARE, &[left, right]), ir.int(0));
                let order = ir.assume(order, ir::Type::Int);
                ir.binary(primitives(operator).0, order, zero)
            }
        }
    }

    /// `value` as an object. An object that holds nil is nil.
    fn boxed(&mut self, id: ExprId) -> Expr {
        let value = self.expression(id);
        if self.program.expressions[id].ty.is_simple() {
            return value;
        }
        let name = self.type_name(id);
        self.at(id).with_temp(value, |ir, value| {
            let (is_nil, boxed) =
                (ir.is(ir::Kind::None, value), ir.make(Collection::Tuple, [name, value]));
            ir.branch(is_nil, value, boxed)
        })
    }

    fn store(&mut self, id: ExprId, container: ExprId, index: ExprId, value: ExprId) -> Expr {
        let (value, target, index) =
            (self.expression(value), self.store_target(container), self.present(index));
        self.at(id).with_temp(value, |ir, value| ir.set_index(&ops::STORE, target, index, value))
    }

    /// Storing into a variable that is a nil hash makes the hash.
    fn store_target(&mut self, container: ExprId) -> Expr {
        let expr = &self.program.expressions[container];
        match (&expr.kind, self.shape(container)) {
            (&Kind::Variable(variable), Shape::Hash(..)) if self.may_be_nil(expr.origin) => {
                let (is_nil, empty) = (self.is_nil(container), self.ir.make(Collection::Dict, []));
                let (made, existing) =
                    (self.ir.set(self.variables[variable], empty), self.expression(container));
                self.ir.branch(is_nil, made, existing)
            }
            _ => self.present(container),
        }
    }

    fn call(&mut self, id: ExprId, callee: ExprId, arguments: &[ExprId]) -> Expr {
        if let Kind::Method(method) = self.program.expressions[callee].kind {
            let (function, arguments) = (self.functions[method], self.expressions(arguments));
            return self.at(id).call_function(function, &arguments);
        }
        let (callee, arguments) = (self.present(callee), self.expressions(arguments));
        self.at(id).call(callee, &arguments)
    }

    fn call_host(
        &mut self,
        id: ExprId,
        name: Span,
        member: Option<Span>,
        arguments: &[ExprId],
    ) -> Expr {
        let offered = self.ir.external(self.source.slice(name));
        let mut callee = self.ir.constant(offered);
        if let Some(member) = member {
            let key = self.ir.str(self.source.slice(member));
            callee = self.at(id).dynamic(Dynamic::Index, &ops::SUBSCRIPT, callee, key);
        }
        let arguments = self.expressions(arguments);
        self.at(id).call(callee, &arguments)
    }

    fn call_builtin(&mut self, id: ExprId, native: &'static Native, arguments: &[ExprId]) -> Expr {
        if let [left, right] = *arguments
            && std::ptr::eq(native, &strings::CONCAT)
        {
            // This form lets `s = s.concat(t)` append in place.
            let (left, right) = (self.expression(left), self.expression(right));
            return self.at(id).dynamic(Dynamic::Concat, native, left, right);
        }
        let Some((&list, rest)) = arguments
            .split_first()
            .filter(|(first, _)| matches!(self.shape(**first), Shape::List(_)))
        else {
            return self.call_native(id, native, arguments);
        };
        let (list, rest) = (self.present(list), self.expressions(rest));
        match rest[..] {
            [] if std::ptr::eq(native, &containers::SIZE) => self.ir.unary(Unary::Size, list),
            [item] if std::ptr::eq(native, &containers::APPEND) => self.at(id).append(list, item),
            _ => self.at(id).call_native(native, &[&[list], &rest[..]].concat()),
        }
    }

    fn call_native(&mut self, id: ExprId, native: &'static Native, arguments: &[ExprId]) -> Expr {
        let arguments = self.expressions(arguments);
        self.at(id).call_native(native, &arguments)
    }
}

/// The operation on integers, and the one on numbers where the checker allows them.
fn primitives(operator: Operator) -> (Binary, Binary) {
    let integers_only = |op| (op, op);
    match operator {
        Operator::Add => (Binary::IntAdd, Binary::FloatAdd),
        Operator::Subtract => (Binary::IntSub, Binary::FloatSub),
        Operator::Multiply => (Binary::IntMul, Binary::FloatMul),
        Operator::Divide => (Binary::IntDiv, Binary::FloatDivChecked),
        Operator::Equal => (Binary::IntEq, Binary::FloatEq),
        Operator::NotEqual => (Binary::IntNe, Binary::FloatNe),
        Operator::Less => (Binary::IntLt, Binary::FloatLt),
        Operator::LessOrEqual => (Binary::IntLe, Binary::FloatLe),
        Operator::Greater => (Binary::IntGt, Binary::FloatGt),
        Operator::GreaterOrEqual => (Binary::IntGe, Binary::FloatGe),
        Operator::Remainder => integers_only(Binary::IntRem),
        Operator::ShiftLeft => integers_only(Binary::IntShl),
        Operator::ShiftRight => integers_only(Binary::IntShr),
        Operator::BitXor => integers_only(Binary::IntXor),
        Operator::BitAnd | Operator::And => integers_only(Binary::IntAnd),
        Operator::BitOr | Operator::Or => integers_only(Binary::IntOr),
    }
}
