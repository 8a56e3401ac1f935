//! Writes well-formed IR, whose types are mostly lies, from a list of random numbers.

use polylect_core::budget::live_bytes;
use polylect_core::ir::{
    Argument, Binary, Callee, ClassDef, Collection, Const, Count, Dynamic, Expr, FunctionId,
    Global, Kind, Label, Local, Type, Unary,
};
use polylect_core::{
    Context, Coroutine, Jit, Limits, ParamKind, Program, Result, Sink, Value, Vm, collect_cycles,
    native,
};

use crate::support::*;

#[native]
fn either(cx: &mut Context, left: Value, right: &Value) -> Result<Value> {
    if left.as_function().is_some() {
        cx.call(&left, std::slice::from_ref(right))
    } else {
        Ok(left)
    }
}

#[native]
fn start(function: Value, arguments: &[Value]) -> Value {
    Coroutine::new(function, arguments).into()
}

/// Turns a list of random numbers into IR.
struct Writer {
    choices: std::vec::IntoIter<u16>,
    locals: Vec<Local>,
    labels: Vec<Label>,
    functions: Vec<FunctionId>,
    global: Global,
    class: Const,
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, usize::from) % bound
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    fn local(&mut self) -> Local {
        self.pick(&self.locals.clone())
    }

    fn several(&mut self, depth: usize) -> Vec<Expr> {
        (0..self.below(4)).map(|_| self.expr(depth)).collect()
    }

    fn leaf(&mut self) -> Expr {
        match self.below(9) {
            0 => int(self.pick(&[0, 1, 2, -1, 7, i64::MAX, i64::MIN])),
            1 => text(self.pick(&["", "k", "long enough to be counted é"])),
            2 => ir!(float(1.5)),
            3 => get(self.global),
            4 if !self.functions.is_empty() => ir!(closure(self.pick(&self.functions.clone()))),
            _ => get(self.local()),
        }
    }

    /// Any expression, with a type that may be wrong but that the verifier cannot object to.
    fn expr(&mut self, depth: usize) -> Expr {
        let expr = match depth.checked_sub(1).map(|depth| (self.below(5), depth)) {
            None | Some((0, _)) => self.leaf(),
            Some((1, depth)) => self.control(depth),
            Some((2, depth)) => self.call(depth),
            Some((_, depth)) => self.data(depth),
        };
        ir!(assume(expr, self.pick(&[Type::Any, Type::Any, Type::Int, Type::Bool])))
    }

    fn data(&mut self, depth: usize) -> Expr {
        use {Binary::*, Dynamic::*, Unary::*};
        let (a, b, field) = (self.expr(depth), self.expr(depth), self.below(3) as u32);
        match self.below(14) {
            0 => {
                ir!(binary(self.pick(&[IntAdd, IntMul, IntDiv, IntRem, IntShl, IntLe, Same]), a, b))
            }
            1 => {
                let op = self.pick(&[FloatMul, FloatDivChecked, FloatLt]);
                ir!(binary(op, ir!(assume(a, Type::Float)), ir!(unary(IntToFloat, b))))
            }
            2 => ir!(unary(self.pick(&[IntNeg, IntToByte, Not, Size, RecordTag]), a)),
            3 | 4 => ir!(dynamic(
                self.pick(&[Add, Mul, Div, FloorMod, Shl, Eq, Lt, Index, ByteAt, Concat]),
                &EITHER,
                a,
                b
            )),
            5 => ir!(make(
                self.pick(&[
                    Collection::List,
                    Collection::Tuple,
                    Collection::Dict,
                    Collection::Set
                ]),
                [a, b]
            )),
            6 => ir!(record(self.class, [a, b])),
            7 => ir!(set_field(a, field, ir!(field(b, field)))),
            8 => ir!(set_index(&START, a, b, self.expr(depth))),
            9 => ir!(append(a, b)),
            10 => ir!(set(self.global, ir!(unset_or(a, b)))),
            11 => ir!(and(ir!(is(Kind::Immediate, a)), ir!(instance_of(b, self.class)))),
            _ => ir!(block([a, ir!(set(self.local(), b))])),
        }
    }

    fn control(&mut self, depth: usize) -> Expr {
        let (a, b, label) = (self.expr(depth), self.leaf(), ir!(label()));
        let kind = self.below(13);
        self.labels.extend((kind < 4).then_some(label));
        let body = self.expr(depth);
        self.labels.retain(|open| *open != label);
        match (kind, self.labels.last().copied()) {
            (0, _) => ir!(while_loop(label, a, body, None)),
            (1, _) => ir!(count(label, self.local(), Count::until(b, a), body)),
            (2, _) => ir!(count(label, self.local(), Count::through(b, a).by(self.leaf()), body)),
            (3, _) => ir!(for_each(label, self.local(), a, self.pick(&[None, Some(&START)]), body)),
            (4, Some(outer)) => {
                ir!(branch(a, ir!(break_with(outer, body)), ir!(continue_at(outer))))
            }
            (5, _) => ir!(switch(a, vec![(vec![0, 1], body)], b)),
            (6, _) => ir!(with_sink(
                self.pick(&[Sink::Capture, Sink::Discard]),
                ir!(block([ir!(emit(b, &START)), body]))
            )),
            (7, _) => ir!(branch(a, ir!(return_value(body)), ir!(raise(b)))),
            (8, _) => ir!(yield_value(body)),
            _ => ir!(try_catch(a, Some(self.local()), body)),
        }
    }

    fn call(&mut self, depth: usize) -> Expr {
        let callee = match self.below(7) {
            0 => Callee::Value(self.expr(depth)),
            1 => Callee::Native(self.pick(&[&START, &EITHER])),
            2 => Callee::Method("k".into()),
            3 => Callee::Virtual(0),
            _ => Callee::Function(self.function(depth)),
        };
        let first = Argument::Positional(self.expr(depth));
        let passings = [Argument::Positional, Argument::Positional, Argument::Spread, |it| {
            Argument::Keyword("k".into(), it)
        }];
        let more: Vec<_> =
            self.several(0).into_iter().skip(1).map(|it| self.pick(&passings)(it)).collect();
        ir!(call_with(callee, [first].into_iter().chain(more)))
    }

    fn function(&mut self, depth: usize) -> FunctionId {
        let (labels, locals) = (std::mem::take(&mut self.labels), self.locals.len());
        let id = function(|id| {
            let kind = self.pick(&[ParamKind::Optional, ParamKind::Rest, ParamKind::Keyword]);
            let ty = self.pick(&[Type::Any, Type::Int]);
            self.locals.extend([
                ir!(param("a", ty)),
                ir!(param_of(id, "k", Type::Any, kind)),
                local(),
            ]);
            self.functions.push(id);
            ir!(block(self.several(depth)))
        });
        self.functions.pop();
        self.locals.truncate(locals);
        self.labels = labels;
        id
    }
}

/// Some statements, each of which may fail, in a loop that makes them hot.
fn program_of(choices: Vec<u16>) -> Program {
    program(|| {
        let mut class = ClassDef::new("C");
        class.methods = vec![function(|_| ir!(field(get(ir!(param("self", Type::Any))), 0)))];
        let class = ir!(class(class));
        let mut writer = Writer {
            choices: choices.into_iter(),
            locals: vec![local(), local(), ir!(local("n", Type::Int))],
            labels: Vec::new(),
            functions: Vec::new(),
            global: ir!(global("g", Type::Any)),
            class,
        };
        let start = ir!(set(writer.locals[0], list([ir!(record(class, [list([])])), int(1)])));
        let statements = repeat(12, |_| {
            let statements = (0..6).map(|_| ir!(try_catch(writer.expr(4), None, int(0))));
            ir!(block(Vec::from_iter(statements)))
        });
        ir!(block([start, statements]))
    })
}

/// The program may fail. A leak is a panic.
pub fn run_without_leaking(choices: &[u16], jit: Jit) {
    let before = live_bytes();
    let mut vm = Vm::new();
    vm.set_jit(jit);
    vm.set_limits(Limits::NONE.with_fuel(6_000).with_memory(64 << 20));
    drop(run_in(&mut vm, &program_of(choices.to_vec())));
    drop(vm);
    collect_cycles();
    assert_eq!(live_bytes(), before, "{jit:?}");
}
