//! Conditions, compiled straight to jumps so that no boolean is made on the way.

use super::function::{Dest, FunctionCompiler};
use super::instr::{Comparison, Instr, Jump, Reg};
use crate::ir::{Binary, Constant, Expr, Node, Switch, Type, Unary};

/// A jump table may have this many entries for each value that it tells apart.
const TABLE_SPARSENESS: usize = 4;

impl FunctionCompiler<'_> {
    fn known_truth(&self, expr: Expr) -> Option<bool> {
        match self.module.constant_of(expr)? {
            Constant::Bool(truth) => Some(*truth),
            Constant::Int(number) => Some(*number != 0),
            Constant::None => Some(false),
            _ => None,
        }
    }

    /// Jumps if the truth of `test` is `when`.
    pub fn jump_if(&mut self, test: Expr, when: bool, to: Jump) {
        match self.known_truth(test) {
            Some(truth) if truth == when => self.emit(Instr::Jump { to }),
            Some(_) => {}
            None => self.within(test, |this| this.jump_on_node(test, when, to)),
        }
    }

    fn jump_on_node(&mut self, test: Expr, when: bool, to: Jump) {
        let instr = match *self.module.node(test) {
            Node::Unary(Unary::Truth, inner) => return self.jump_if(inner, when, to),
            Node::Unary(Unary::Not, inner) => return self.jump_if(inner, !when, to),
            Node::If(first, then, otherwise) => {
                return self.jump_on_branch([first, then, otherwise], when, to);
            }
            Node::Block(ref steps) if !steps.is_empty() => {
                let last = steps.len() - 1;
                steps[..last].iter().for_each(|&step| self.expr(step, Dest::Nowhere));
                return self.jump_if(steps[last], when, to);
            }
            Node::Is(kind, value) => Instr::JumpIfKind { when, kind, a: self.operand(value), to },
            Node::InstanceOf { value, class, exactly } => {
                let (a, class) = (self.operand(value), self.tables.class(class));
                Instr::JumpIfInstance { when, exactly, a, class, to }
            }
            Node::Binary(op, left, right) if op.types().1 == Type::Bool => {
                self.comparison(op, left, right, when, to)
            }
            Node::Dynamic(op, fallback, left, right)
                if let Some(test) = Comparison::new(op, when) =>
            {
                let (a, fallback) =
                    (self.operand_before(left, &[right]), self.tables.native(fallback));
                match self.immediate(right) {
                    Some(b) => Instr::JumpOnCompareImm { test, fallback, a, b, to },
                    None => Instr::JumpOnCompare { test, fallback, a, b: self.operand(right), to },
                }
            }
            _ => Instr::JumpIf { when, a: self.operand(test), to },
        };
        self.emit(instr);
    }

    /// This is also how `and` and `or` arrive: as a branch with one constant side.
    fn jump_on_branch(&mut self, [first, then, otherwise]: [Expr; 3], when: bool, to: Jump) {
        let end = self.target();
        let outcome = |truth| if truth == when { to } else { end };
        if let Some(truth) = self.known_truth(otherwise) {
            self.jump_if(first, false, outcome(truth));
            self.maybe(|this| this.jump_if(then, when, to));
        } else if let Some(truth) = self.known_truth(then) {
            self.jump_if(first, true, outcome(truth));
            self.maybe(|this| this.jump_if(otherwise, when, to));
        } else {
            let second = self.target();
            self.jump_if(first, false, second);
            self.maybe(|this| this.jump_if(then, when, to));
            self.emit(Instr::Jump { to: end });
            self.place(second);
            self.maybe(|this| this.jump_if(otherwise, when, to));
        }
        self.place(end);
    }

    fn comparison(&mut self, op: Binary, left: Expr, right: Expr, when: bool, to: Jump) -> Instr {
        let a = self.operand_before(left, &[right]);
        // All six orders of integers are "less" or "equal", with the sides or the outcome swapped.
        let (is_equality, swaps, when) = match op {
            Binary::IntEq => (true, false, when),
            Binary::IntNe => (true, false, !when),
            Binary::IntLt => (false, false, when),
            Binary::IntGe => (false, false, !when),
            Binary::IntGt => (false, true, when),
            Binary::IntLe => (false, true, !when),
            Binary::Same => return Instr::JumpIfSame { when, a, b: self.operand(right), to },
            _ => return Instr::JumpIfFloat { when, op, a, b: self.operand(right), to },
        };
        // `b < a` is the opposite of `a < b + 1`.
        if let Some(b) = self.immediate::<i32>(right).and_then(|b| b.checked_add(swaps.into())) {
            return match (is_equality, when != swaps) {
                (true, true) => Instr::JumpIfEqualImm { a, b, to },
                (true, false) => Instr::JumpIfNotEqualImm { a, b, to },
                (false, true) => Instr::JumpIfLessImm { a, b, to },
                (false, false) => Instr::JumpIfNotLessImm { a, b, to },
            };
        }
        let b = self.operand(right);
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        match (is_equality, when) {
            (true, true) => Instr::JumpIfEqual { a, b, to },
            (true, false) => Instr::JumpIfNotEqual { a, b, to },
            (false, true) => Instr::JumpIfLess { a, b, to },
            (false, false) => Instr::JumpIfNotLess { a, b, to },
        }
    }

    /// Makes a boolean of a test.
    pub fn truth(&mut self, test: Expr, dst: Reg) {
        let (no, end) = (self.target(), self.target());
        self.jump_if(test, false, no);
        self.load_singleton(Some(true), dst);
        self.emit(Instr::Jump { to: end });
        self.place(no);
        self.load_singleton(Some(false), dst);
        self.place(end);
    }

    pub fn branch(&mut self, test: Expr, then: Expr, otherwise: Expr, dest: Dest) {
        if let Some(truth) = self.known_truth(test) {
            return self.expr(if truth { then } else { otherwise }, dest);
        }
        let (second, end) = (self.target(), self.target());
        self.jump_if(test, false, second);
        if dest == Dest::Nowhere && self.does_nothing(otherwise) {
            self.maybe(|this| this.expr(then, dest));
            return self.place(second);
        }
        self.arm(then, dest, end);
        self.place(second);
        self.maybe(|this| this.expr(otherwise, dest));
        self.place(end);
    }

    fn does_nothing(&self, expr: Expr) -> bool {
        match self.module.node(expr) {
            Node::Block(steps) => steps.is_empty(),
            node => matches!(node, Node::Const(_)),
        }
    }

    /// Compiles one of several alternatives, which all go on at `end`.
    pub fn arm(&mut self, body: Expr, dest: Dest, end: Jump) {
        self.maybe(|this| this.expr(body, dest));
        if dest != Dest::Caller {
            self.emit(Instr::Jump { to: end });
        }
    }

    pub fn switch(&mut self, switch: &Switch, dest: Dest) {
        let starts: Vec<Jump> = switch.arms.iter().map(|_| self.target()).collect();
        let (default, end) = (self.target(), self.target());
        let arms = switch.arms.iter().zip(&starts);
        let cases: Vec<_> =
            arms.flat_map(|((values, _), &to)| values.iter().map(move |&it| (it, to))).collect();
        self.within(switch.value, |this| this.dispatch(switch.value, &cases, default));
        for (&(_, body), start) in switch.arms.iter().zip(starts) {
            self.place(start);
            self.arm(body, dest, end);
        }
        self.place(default);
        self.maybe(|this| this.expr(switch.default, dest));
        self.place(end);
    }

    fn dispatch(&mut self, value: Expr, cases: &[(i64, Jump)], default: Jump) {
        let numbers = || cases.iter().map(|case| case.0);
        let (low, high) = (numbers().min().unwrap_or(0), numbers().max().unwrap_or(0));
        let is_dense = high.abs_diff(low) < (cases.len() * TABLE_SPARSENESS) as u64;
        if let (true, Ok(lowest)) = (is_dense, i32::try_from(low)) {
            let (by_tag, a) = match *self.module.node(value) {
                Node::Unary(Unary::RecordTag, record) => (true, self.operand(record)),
                _ => (false, self.operand(value)),
            };
            let mut table = vec![default; (high - low) as usize + 1];
            cases.iter().rev().for_each(|&(number, to)| table[(number - low) as usize] = to);
            let switch = Instr::Switch { by_tag, a, lowest, count: table.len() as u32 };
            self.emit_table(switch, table.into_iter().chain([default]));
        } else {
            let (a, b) = (self.operand(value), self.temps(1));
            for &(number, to) in cases {
                self.emit(Instr::LoadInt { dst: b, number });
                self.emit(Instr::JumpIfEqual { a, b, to });
            }
            self.emit(Instr::Jump { to: default });
        }
    }
}
