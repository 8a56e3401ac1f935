//! A short way to write IR in tests.

use std::cell::RefCell;

use polylect_core::ir::{Binary, Builder, Collection, Dynamic, Expr, Local, Type, Variable};
use polylect_core::{
    Context, DefaultSemantics, Error, Fault, Limits, Program, Result, Source, Value, Vm, native,
};

thread_local! {
    static IR: RefCell<Option<Builder>> = const { RefCell::new(None) };
}

/// Uses the builder of the program being written. Arguments are evaluated first, so calls nest.
macro_rules! ir {
    ($method:ident($($argument:expr),* $(,)?)) => { ir!(@bind $method [] $($argument,)*) };
    (@bind $method:ident [$($bound:ident)*] $first:expr, $($rest:expr,)*) => {{
        let argument = $first;
        ir!(@bind $method [$($bound)* argument] $($rest,)*)
    }};
    (@bind $method:ident [$($bound:ident)*]) => {
        $crate::support::with_builder(|ir| ir.$method($($bound),*))
    };
}
pub(crate) use ir;

pub fn with_builder<R>(action: impl FnOnce(&mut Builder) -> R) -> R {
    IR.with_borrow_mut(|ir| action(ir.as_mut().expect("inside `module`")))
}

pub fn module(body: impl FnOnce() -> Expr) -> polylect_core::ir::Module {
    IR.set(Some(Builder::new(&Source::new("test", ""), &DefaultSemantics)));
    let body = body();
    IR.take().expect("still there").finish(body)
}

pub fn program(body: impl FnOnce() -> Expr) -> Program {
    Program::compile(module(body)).expect("the IR is well formed")
}

pub fn run_in(vm: &mut Vm, program: &Program) -> (Result<Value>, String) {
    let mut out = Vec::new();
    let result = vm.run(&mut out, |cx| {
        let instance = cx.link(program)?;
        cx.call(&instance.main(), &[])
    });
    (result, String::from_utf8(out).expect("the output is text"))
}

pub fn run_within(limits: Limits, body: impl FnOnce() -> Expr) -> (Result<Value>, String) {
    let mut vm = Vm::new();
    vm.set_limits(limits);
    run_in(&mut vm, &program(body))
}

/// The result as `Debug` shows it, or the error.
pub fn eval(body: impl FnOnce() -> Expr) -> String {
    match run_within(Limits::default(), body).0 {
        Ok(value) => format!("{value:?}"),
        Err(error) => error.to_string(),
    }
}

/// Stands for a dialect's slow path.
#[native]
pub fn slow(left: &Value, right: &Value) -> Result<Value> {
    Err(Error::new(Fault::Type, format!("slow({left:?}, {right:?})")))
}

/// Writes any value.
#[native]
pub fn show(cx: &mut Context, value: &Value) -> Result<()> {
    cx.write(&format!("{value:?}"))
}

pub fn int(number: i64) -> Expr {
    ir!(int(number))
}

pub fn text(text: &str) -> Expr {
    ir!(str(text))
}

pub fn local() -> Local {
    ir!(local("x", Type::Any))
}

pub fn get(variable: impl Into<Variable>) -> Expr {
    ir!(get(variable))
}

pub fn list<const N: usize>(items: [Expr; N]) -> Expr {
    ir!(make(Collection::List, items))
}

pub fn add(left: Expr, right: Expr) -> Expr {
    ir!(binary(Binary::IntAdd, left, right))
}

pub fn dynamic(op: Dynamic, left: Expr, right: Expr) -> Expr {
    ir!(dynamic(op, &SLOW, left, right))
}

/// Defines a function, whose body is given its own id.
pub fn function(
    body: impl FnOnce(polylect_core::ir::FunctionId) -> Expr,
) -> polylect_core::ir::FunctionId {
    let id = ir!(declare_function("f", Type::Any));
    ir!(begin_function(id));
    ir!(end_function(body(id)));
    id
}

/// Runs `body` for each of 0 to `rounds - 1`.
pub fn repeat(rounds: i64, body: impl FnOnce(Expr) -> Expr) -> Expr {
    let counter = local();
    let count = polylect_core::ir::Count::until(int(0), int(rounds));
    ir!(count(ir!(label()), counter, count, body(get(counter))))
}

/// Repeats `body` until something stops it.
pub fn forever(body: Expr) -> Expr {
    ir!(while_loop(ir!(label()), ir!(bool(true)), body, None))
}
