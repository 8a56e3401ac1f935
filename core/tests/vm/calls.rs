//! Functions, closures, natives, methods and coroutines.

use polylect_core::ir::{Argument, Binary, Callee, ClassDef, Collection, Expr, Type};
use polylect_core::{
    Context, Coroutine, Cursor, Keywords, Limits, List, ParamKind, Result, Value, native,
};

use crate::support::*;

#[native]
fn pad(text: &str, #[default(3)] width: i64, #[keyword] fill: Option<&str>) -> String {
    format!("{text}{}", fill.unwrap_or(".").repeat(width as usize))
}

#[native]
fn everything(first: i64, keywords: Keywords, rest: &[Value]) -> Vec<Value> {
    vec![first.into(), rest.to_vec().into(), keywords.0.into()]
}

#[native]
fn apply(cx: &mut Context, function: &Value, argument: Value) -> Result<Value> {
    cx.call(function, &[argument])
}

#[native]
fn generate(cx: &mut Context, function: Value) -> Result<List> {
    Ok(Cursor::new(&Coroutine::new(function, &[]).into())?.collect(cx)?.into())
}

fn keyword(name: &str, value: Expr) -> Argument {
    Argument::Keyword(name.into(), value)
}

/// `f(n)` is 0 if `n` is, and otherwise one more than what `recurse` makes of `n - 1`.
fn count_down(from: i64, recurse: impl FnOnce(Expr, Expr) -> Expr) -> Expr {
    let f = function(|f| {
        let n = get(ir!(param("n", Type::Int)));
        ir!(branch(n, add(recurse(ir!(closure(f)), add(n, int(-1))), int(1)), int(0)))
    });
    ir!(call_function(f, &[int(from)]))
}

#[test]
fn fibonacci_calls_itself_directly() {
    let result = eval(|| {
        let fib = function(|fib| {
            let n = get(ir!(param("n", Type::Int)));
            let less = |by: i64| ir!(call_function(fib, &[add(n, int(-by))]));
            ir!(branch(ir!(binary(Binary::IntLt, n, int(2))), n, add(less(1), less(2))))
        });
        ir!(call_function(fib, &[int(20)]))
    });
    assert_eq!(result, "6765");
}

#[test]
fn recursion_stops_at_the_lower_limit() {
    let direct = |f, n| ir!(call(f, &[n]));
    assert_eq!(eval(|| count_down(9_998, direct)), "9998");
    assert_eq!(
        eval(|| count_down(9_999, direct)),
        "RecursionError: calls are nested more than 10000 deep"
    );
    let (result, _) = run_within(Limits::default().with_depth(50), || count_down(60, direct));
    assert_eq!(result.unwrap_err().message(), "calls are nested more than 50 deep");
}

#[test]
fn recursion_through_a_native_fits_a_small_thread() {
    let through_native = || eval(|| count_down(3_000, |f, n| ir!(call_native(&APPLY, &[f, n]))));
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(through_native);
    assert_eq!(thread.unwrap().join().unwrap(), "3000");
}

#[test]
fn closures_share_a_variable_until_it_is_bound_anew() {
    let results = |rebinds: bool| {
        eval(|| {
            let (shared, made, each, seen) = (local(), local(), local(), local());
            let read = function(|_| ir!(call_function(function(|_| get(shared)), &[])));
            let store = |i| if rebinds { ir!(bind(shared, i)) } else { ir!(set(shared, i)) };
            let collect = ir!(append(get(seen), ir!(call(get(each), &[]))));
            ir!(block([
                ir!(set(made, list([]))),
                ir!(set(seen, list([]))),
                repeat(3, |i| ir!(block([store(i), ir!(append(get(made), ir!(closure(read))))]))),
                ir!(set(shared, add(get(shared), int(10)))),
                ir!(for_each(ir!(label()), each, get(made), None, collect)),
                get(seen),
            ]))
        })
    };
    assert_eq!(results(false), "[12, 12, 12]");
    assert_eq!(results(true), "[0, 1, 12]");
}

#[test]
fn a_function_binds_keywords_spreads_and_absent_arguments() {
    let call = |arguments: fn() -> Vec<Argument>| {
        eval(|| {
            let f = function(|f| {
                let param = |name, kind| get(ir!(param_of(f, name, Type::Any, kind)));
                let (others, rest) =
                    (param("others", ParamKind::Keywords), param("rest", ParamKind::Rest));
                let (a, b) = (param("a", ParamKind::Required), param("b", ParamKind::Optional));
                list([a, ir!(unset_or(b, text("default"))), rest, others])
            });
            ir!(call_with(Callee::Function(f), arguments()))
        })
    };
    assert_eq!(
        call(|| vec![keyword("z", int(2)), keyword("a", int(1))]),
        r#"[1, "default", [], {"z": 2}]"#
    );
    assert_eq!(call(|| vec![Argument::Spread(text("xyz"))]), r#"["x", "y", ["z"], {}]"#);
    assert_eq!(call(Vec::new), "TypeError: `f` needs an argument for `a`");
    let twice = || {
        let more = ir!(make(Collection::Dict, [text("a"), int(2)]));
        vec![Argument::Positional(int(1)), Argument::SpreadKeywords(more)]
    };
    assert_eq!(call(twice), "TypeError: `f` got two values for `a`");
}

#[test]
fn a_native_checks_its_arguments_from_its_declaration() {
    let call = |arguments: fn() -> Vec<Argument>| {
        eval(|| ir!(call_with(Callee::Native(&PAD), arguments())))
    };
    assert_eq!(call(|| vec![keyword("fill", text("-")), keyword("text", text("a"))]), r#""a---""#);
    assert_eq!(
        call(|| vec![keyword("text", int(1))]),
        "TypeError: `pad` takes a string as `text`, not int"
    );
    assert_eq!(call(|| vec![keyword("wdth", int(1))]), "TypeError: `pad` takes no keyword `wdth`");
    assert_eq!(
        call(|| vec![Argument::Spread(text("abc"))]),
        "TypeError: `pad` takes at most 2 arguments, but got 3"
    );
    assert_eq!(PAD.to_string(), "pad(text, width=3, [fill])");

    let arguments = || [Argument::Spread(list([int(1), int(2)])), keyword("k", int(3))];
    assert_eq!(
        eval(|| ir!(call_with(Callee::Native(&EVERYTHING), arguments()))),
        r#"[1, [2], {"k": 3}]"#
    );
}

#[test]
fn a_virtual_call_finds_the_method_of_the_class() {
    let result = eval(|| {
        let class = |name: &str, parent, more| {
            let mut class = ClassDef::new(name);
            class.parent = parent;
            class.methods = vec![function(|_| {
                add(ir!(field(get(ir!(param("self", Type::Any))), 0)), int(more))
            })];
            ir!(class(class))
        };
        let base = class("Base", None, 10);
        let derived = ir!(record(class("Derived", Some(base), 20), [int(1)]));
        let area = |record| ir!(call_with(Callee::Virtual(0), [Argument::Positional(record)]));
        let tests = [ir!(instance_of(derived, base)), ir!(has_class(derived, base))];
        list([area(ir!(record(base, [int(1)]))), area(derived), tests[0], tests[1]])
    });
    assert_eq!(result, "[11, 21, true, false]");
}

#[test]
fn a_coroutine_yields_from_nested_calls_but_not_across_a_native() {
    let generated = |call: fn(Expr, Expr) -> Expr| {
        eval(|| {
            let give = function(|_| ir!(yield_value(get(ir!(param("item", Type::Any))))));
            let body = function(|_| repeat(3, |i| call(ir!(closure(give)), i)));
            ir!(call_native(&GENERATE, &[ir!(closure(body))]))
        })
    };
    assert_eq!(generated(|f, i| ir!(call(f, &[i]))), "[0, 1, 2]");
    assert_eq!(
        generated(|f, i| ir!(call_native(&APPLY, &[f, i]))),
        "RuntimeError: cannot yield across a native call"
    );
}
