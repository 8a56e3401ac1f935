//! Sends each kind of node to its compiler, and evaluates operands.

use super::function::{Dest, FunctionCompiler};
use super::instr::{Instr, KeyRole, Reg};
use crate::internal::call_stack;
use crate::ir::{Const, Constant, Expr, Node, Type};
use crate::{Sink, stack};

impl FunctionCompiler<'_> {
    pub fn expr(&mut self, expr: Expr, dest: Dest) {
        if let (Dest::Reg(dst), Type::Any) = (dest, self.module.type_of(expr)) {
            self.may_own(dst);
        }
        self.within(expr, |this| this.node(expr, dest));
    }

    /// Compiles part of `expr` under its span, and frees the temporaries afterwards.
    pub fn within(&mut self, expr: Expr, compile: impl FnOnce(&mut Self)) {
        if call_stack::is_full() {
            self.too_deep.get_or_insert(self.span);
        }
        if self.is_full() {
            return;
        }
        let (span, next_temp) = (self.span, self.next_temp);
        self.span = self.module.spans[expr.index()];
        stack::grow(|| compile(self));
        (self.span, self.next_temp) = (span, next_temp);
    }

    /// Evaluates `expr`, and says where it is: in its local's own register, or in a new temporary.
    pub fn operand(&mut self, expr: Expr) -> Reg {
        self.register_of(expr).unwrap_or_else(|| self.in_temp(expr))
    }

    /// Like [`FunctionCompiler::operand`], for a value that must outlast the evaluation of `later`.
    pub fn operand_before(&mut self, expr: Expr, later: &[Expr]) -> Reg {
        if self.any_assigns(later) { self.in_temp(expr) } else { self.operand(expr) }
    }

    /// Like [`FunctionCompiler::operand_before`], but uses `dst` if that is a temporary. A chain
    /// of operators then needs only one, and owns its intermediate result.
    pub fn first_operand(&mut self, expr: Expr, later: &[Expr], dst: Reg) -> Reg {
        match self.register_of(expr) {
            Some(reg) if !self.any_assigns(later) => reg,
            _ if self.is_temp(dst) => {
                self.expr(expr, Dest::Reg(dst));
                dst
            }
            _ => self.in_temp(expr),
        }
    }

    fn any_assigns(&self, exprs: &[Expr]) -> bool {
        exprs.iter().any(|&expr| self.analysis.assigns_locals(expr))
    }

    pub fn in_temp(&mut self, expr: Expr) -> Reg {
        let temp = self.temps(1);
        self.expr(expr, Dest::Reg(temp));
        temp
    }

    /// Evaluates `exprs` into adjacent temporaries, and gives the first.
    pub fn in_temps(&mut self, exprs: &[Expr]) -> Reg {
        let first = self.temps(0);
        for &expr in exprs {
            self.in_temp(expr);
        }
        first
    }

    fn node(&mut self, expr: Expr, dest: Dest) {
        if dest != Dest::Nowhere
            && let Some(reg) = self.register_of(expr)
        {
            return self.deliver(reg, dest);
        }
        match *self.module.node(expr) {
            Node::Const(_) | Node::Get(_) | Node::Closure(_) if dest == Dest::Nowhere => {}
            Node::Const(_) if matches!(self.module.constant_of(expr), Some(Constant::None)) => {
                self.deliver_none(dest)
            }
            Node::Set(variable, value) => self.set(variable, value, dest),
            Node::Bind(local, value) => self.bind(local, value, dest),
            Node::Block(ref steps) => self.block(steps, dest),
            Node::If(test, then, otherwise) => self.branch(test, then, otherwise, dest),
            Node::Switch(ref switch) => self.switch(switch, dest),
            Node::Labelled(label, body) => self.labelled(label, body, dest),
            Node::Loop(ref parts) => self.repeat(parts, dest),
            Node::Count(label, counter, ref count, body) => {
                self.count(label, counter, count, body, dest)
            }
            Node::Each(ref each) => self.each(each, dest),
            Node::Break(label, value) => self.break_from(label, value),
            Node::Continue(label) => self.continue_at(label),
            Node::Return(value) => self.return_value(value),
            Node::Try { body, error, handler } => self.try_catch(body, error, handler, dest),
            Node::Sink(sink, body) => self.with_sink(sink, body, dest),
            Node::Raise(value) => {
                let src = self.operand(value);
                self.emit(Instr::Raise { src });
            }
            Node::SetField(record, field, value) => {
                let (a, src) = (self.operand_before(record, &[value]), self.operand(value));
                self.emit(Instr::SetField { takes: self.can_take(src, dest), a, field, src });
                self.deliver(src, dest);
            }
            Node::SetIndex(fallback, [target, key, value]) => {
                let a = self.operand_before(target, &[key, value]);
                let (key, src) = (self.operand_before(key, &[value]), self.operand(value));
                let (takes, fallback) = (self.can_take(src, dest), self.tables.native(fallback));
                self.emit(Instr::SetIndex { takes, fallback, a, key, src });
                self.deliver(src, dest);
            }
            ref effect @ (Node::Append(..) | Node::EmitText(_) | Node::Emit(..)) => {
                self.effect(effect);
                self.deliver_none(dest);
            }
            _ => {
                let dst = self.register_for(dest);
                if self.module.type_of(expr) == Type::Any {
                    self.may_own(dst);
                }
                self.value(expr, dst);
                self.deliver(dst, dest);
            }
        }
    }

    fn block(&mut self, steps: &[Expr], dest: Dest) {
        let Some((&last, before)) = steps.split_last() else { return self.deliver_none(dest) };
        before.iter().for_each(|&step| self.expr(step, Dest::Nowhere));
        self.expr(last, dest);
    }

    /// Compiles a node that gives nothing.
    fn effect(&mut self, node: &Node) {
        let instr = match *node {
            Node::Append(target, item) => {
                let (a, src) = (self.operand_before(target, &[item]), self.operand(item));
                Instr::Append { takes: self.is_temp(src), a, src }
            }
            Node::Emit(value, filter, fallback) => {
                let (src, fallback) = (self.operand(value), self.tables.native(fallback));
                if self.register_of(value).is_none()
                    && let Some(Instr::Key { role: role @ KeyRole::Attribute, dst, .. }) =
                        self.code.last_mut()
                    && *dst == src
                {
                    *role = KeyRole::Printed;
                }
                match filter.map(|filter| self.tables.sink(Sink::Filter(filter))) {
                    Some(sink) => Instr::EmitFiltered { fallback, src, sink },
                    None => Instr::Emit { fallback, src },
                }
            }
            Node::EmitText(constant) => match &self.module.constants[constant.index()] {
                Constant::Str(text) if !text.is_empty() => Instr::EmitText {
                    start: self.tables.text(constant, text),
                    len: text.len() as u32,
                },
                _ => return,
            },
            _ => return,
        };
        self.emit(instr);
    }

    /// Compiles a node that computes its value into a register.
    fn value(&mut self, expr: Expr, dst: Reg) {
        match *self.module.node(expr) {
            Node::Const(constant) => self.load(constant, dst),
            Node::Get(variable) => self.get(variable, dst),
            Node::Closure(function) => self.closure(function, dst),
            Node::UnsetOr(first, fallback) => {
                let (src, to) = (self.first_operand(first, &[], dst), self.target());
                self.emit(Instr::MoveIfSet { dst, src, to });
                self.maybe(|this| this.expr(fallback, Dest::Reg(dst)));
                self.place(to);
            }
            Node::Unary(op, operand) if op.types().1 != Type::Bool => self.unary(op, operand, dst),
            Node::Binary(op, left, right) if op.types().1 != Type::Bool => {
                self.binary(op, left, right, dst)
            }
            Node::Dynamic(op, fallback, left, right) => {
                self.dynamic(op, fallback, left, right, dst)
            }
            Node::Call(ref call) => self.call(call, dst),
            Node::Make(collection, ref items) => {
                let first = self.in_temps(items);
                self.emit(Instr::Make { collection, dst, first, count: items.len() as u32 });
            }
            Node::Record(class, ref fields) => {
                let (first, class) = (self.in_temps(fields), self.tables.class(class));
                match u16::try_from(fields.len()) {
                    Ok(count) => self.emit(Instr::MakeRecord { count, dst, first, class }),
                    Err(_) => self.refuse("a record has more than 65,535 fields"),
                }
            }
            Node::Field(record, field) => {
                let a = self.first_operand(record, &[], dst);
                self.emit(Instr::GetField { dst, a, field });
            }
            Node::Yield(value) => {
                let src = self.operand(value);
                self.emit(Instr::Yield { dst, src });
            }
            _ => self.truth(expr, dst),
        }
    }

    fn load(&mut self, constant: Const, dst: Reg) {
        let instr = match self.module.constants[constant.index()] {
            Constant::Int(number) => Instr::LoadInt { dst, number },
            Constant::Float(number) => Instr::LoadFloat { dst, number: number.0 },
            _ => Instr::LoadConst { dst, constant: self.tables.constant(constant) },
        };
        self.emit(instr);
    }
}
