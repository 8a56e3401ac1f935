//! Lowers expressions. Every operator is a dynamic operation in 32 bits, or is made of one.

use polylect_core::ir::{self, Builder, Dynamic, Expr};
use polylect_core::{Native, stack};

use super::logic::is_invalid;
use super::statement::Body;
use crate::operators as slow;
use crate::syntax::tree::{self, Binary, ExprId, Literal, Unary};

fn operate(ir: &mut Builder, op: Binary, left: Expr, right: Expr) -> Expr {
    let (fast, fallback): (_, &'static Native) = match op {
        Binary::Multiply => (Dynamic::Mul32, &slow::MULTIPLY),
        Binary::Divide => (Dynamic::Div32, &slow::DIVIDE),
        Binary::Quotient => (Dynamic::TruncDiv32, &slow::QUOTIENT),
        Binary::Remainder => (Dynamic::TruncRem32, &slow::REMAINDER),
        Binary::Add => (Dynamic::Add32, &slow::ADD),
        Binary::Subtract => (Dynamic::Sub32, &slow::SUBTRACT),
        Binary::ShiftLeft => (Dynamic::Shl32, &slow::SHIFT_LEFT),
        Binary::ShiftRight => (Dynamic::Shr32, &slow::SHIFT_RIGHT),
        Binary::ShiftZeros => (Dynamic::ShrZeros32, &slow::SHIFT_ZEROS),
        Binary::BitAnd => (Dynamic::And, &slow::BIT_AND),
        Binary::BitXor => (Dynamic::Xor, &slow::BIT_XOR),
        Binary::BitOr => (Dynamic::Or, &slow::BIT_OR),
        Binary::Less => (Dynamic::Lt, &slow::LESS),
        Binary::LessEqual => (Dynamic::Le, &slow::LESS_EQUAL),
        Binary::Greater => (Dynamic::Gt, &slow::GREATER),
        Binary::GreaterEqual => (Dynamic::Ge, &slow::GREATER_EQUAL),
        Binary::Equal => (Dynamic::Eq, &slow::EQUAL),
        Binary::NotEqual => (Dynamic::Ne, &slow::NOT_EQUAL),
    };
    ir.dynamic(fast, fallback, left, right)
}

fn with_constant(ir: &mut Builder, op: Binary, left: Expr, right: i64) -> Expr {
    let right = ir.int(right);
    operate(ir, op, left, right)
}

impl Body<'_, '_> {
    pub fn value(&mut self, expr: ExprId) -> Expr {
        stack::grow(|| self.node(expr))
    }

    /// Lowers an expression whose value nobody reads.
    pub fn effect(&mut self, expr: ExprId) -> Expr {
        match self.unit.tree[expr] {
            tree::Expr::Step { target, by, .. } => self.step(target, by),
            _ => self.value(expr),
        }
    }

    /// The builder, for the nodes that stand for `expr` itself.
    pub fn at(&mut self, expr: ExprId) -> &mut Builder {
        self.all.ir.at(self.unit.tree.span(expr))
    }

    fn node(&mut self, expr: ExprId) -> Expr {
        match self.unit.tree[expr] {
            tree::Expr::Literal(ref literal) => self.literal(literal),
            tree::Expr::Variable => {
                let variable = self.variable(expr);
                self.read(variable)
            }
            tree::Expr::Unary(op, operand) => self.unary(op, operand, expr),
            tree::Expr::Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                operate(self.at(expr), op, left, right)
            }
            tree::Expr::And(left, right) => self.and(left, right),
            tree::Expr::Or(left, right) => self.or(left, right),
            tree::Expr::Conditional(test, then, otherwise) => {
                let (test, then, otherwise) =
                    (self.test(test), self.value(then), self.value(otherwise));
                self.ir().branch(test, then, otherwise)
            }
            tree::Expr::Assign(target, None, value) => self.assign(target, value),
            tree::Expr::Assign(target, Some(op), operand) => {
                self.update(target, op, &[operand], expr)
            }
            tree::Expr::Step { target, by, gives_old: false } => self.step(target, by),
            tree::Expr::Step { target, by, gives_old: true } => {
                let (old, step) = (self.value(target), self.step(target, by));
                self.keep(old, |ir, old| ir.block([step, old]))
            }
            tree::Expr::Comma(first, second) => {
                let steps = [self.effect(first), self.value(second)];
                self.ir().block(steps)
            }
            tree::Expr::Call(ref call) => self.call(call, expr),
        }
    }

    fn literal(&mut self, literal: &Literal) -> Expr {
        match *literal {
            Literal::Int(int) => self.ir().int(int.into()),
            Literal::Float(float) => self.ir().float(float.into()),
            Literal::Str(ref text) => self.ir().str(text),
            Literal::Bool(truth) => self.ir().bool(truth),
            Literal::Invalid => self.ir().none(),
        }
    }

    fn unary(&mut self, op: Unary, operand: ExprId, whole: ExprId) -> Expr {
        if op == Unary::Not {
            return self.not(operand, Builder::none);
        } else if op == Unary::IsValid {
            return self.once(operand, |ir, value| {
                let is_invalid = is_invalid(ir, value);
                ir.unary(ir::Unary::Not, is_invalid)
            });
        }
        let (operand, ir) = (self.value(operand), self.at(whole));
        match op {
            Unary::Plus => with_constant(ir, Binary::Subtract, operand, 0),
            Unary::Minus => with_constant(ir, Binary::Multiply, operand, -1),
            Unary::Complement => with_constant(ir, Binary::BitXor, operand, -1),
            _ => ir.call_native(&slow::TYPE_OF, &[operand]),
        }
    }

    /// Even `++` subtracts, since adding 1 to a string would append it.
    fn step(&mut self, target: ExprId, by: i8) -> Expr {
        let (variable, old) = (self.variable(target), self.value(target));
        let new = with_constant(self.at(target), Binary::Subtract, old, (-by).into());
        self.assignments += 1;
        self.ir().set(variable, new)
    }

    fn assign(&mut self, target: ExprId, value: ExprId) -> Expr {
        let (unit, mut first, mut added) = (self.unit, value, Vec::new());
        while let tree::Expr::Binary(Binary::Add, left, right) = unit.tree[first] {
            first = left;
            added.push(right);
        }
        let name = |expr| unit.text(unit.tree.span(expr));
        if !added.is_empty()
            && matches!(unit.tree[first], tree::Expr::Variable)
            && name(first) == name(target)
        {
            added.reverse();
            return self.update(target, Binary::Add, &added, value);
        }
        let (variable, value) = (self.variable(target), self.value(value));
        self.assignments += 1;
        self.ir().set(variable, value)
    }

    /// Lowers `x = x op a op b ...`. If the operands do not mention `x`, it is updated by one at
    /// a time and never copied, so a string that is built in a loop grows in place.
    fn update(&mut self, target: ExprId, op: Binary, operands: &[ExprId], whole: ExprId) -> Expr {
        let (variable, old) = (self.variable(target), self.value(target));
        let (mentions, assignments) = (self.mentions(target), self.assignments);
        let operands: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let operands_assign = self.assignments > assignments;
        self.assignments += 1;
        if self.mentions(target) > mentions {
            let ir = self.at(whole);
            let new = operands.into_iter().fold(old, |left, right| operate(ir, op, left, right));
            return ir.set(variable, new);
        }
        let apply = |ir: &mut Builder, operand| {
            let new = operate(ir, op, old, operand);
            ir.set(variable, new)
        };
        self.at(whole);
        // The compiler would copy `x` before an operand that assigns anything at all.
        let step = |operand| {
            if operands_assign { self.keep(operand, apply) } else { apply(self.ir(), operand) }
        };
        let steps: Vec<_> = operands.into_iter().map(step).collect();
        self.ir().block(steps)
    }
}
