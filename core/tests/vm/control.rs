//! Variables, branches, loops, errors and output.

use polylect_core::ir::{Binary, Collection, Count, Dynamic, Expr, Kind, Type};
use polylect_core::{Fault, Limits, Program, Sink};

use crate::support::*;

fn counted(count: impl FnOnce() -> Count) -> String {
    eval(|| {
        let (all, i) = (local(), local());
        let rounds = ir!(count(ir!(label()), i, count(), ir!(append(get(all), get(i)))));
        ir!(block([ir!(set(all, list([]))), rounds, get(all)]))
    })
}

fn shout(text: &str, out: &mut String) {
    out.push_str(&text.to_uppercase());
}

#[test]
fn counted_loops_reach_their_ends_without_overflow() {
    assert_eq!(counted(|| Count::until(int(1), int(4))), "[1, 2, 3]");
    assert_eq!(counted(|| Count::until(int(1), int(1))), "[]");
    assert_eq!(counted(|| Count::through(int(i64::MAX), int(i64::MAX))), "[9223372036854775807]");
    assert_eq!(counted(|| Count::through(int(6), int(0)).by(int(-3))), "[6, 3, 0]");
    assert_eq!(counted(|| Count::until(int(6), int(0)).by(int(-3))), "[6, 3]");
    assert_eq!(
        counted(|| Count::until(int(0), int(1)).by(int(0))),
        "ValueError: the step of a loop cannot be 0"
    );
}

#[test]
fn an_operand_is_read_before_a_later_one_assigns_it() {
    let result = eval(|| {
        let x = local();
        ir!(block([ir!(set(x, int(1))), add(get(x), ir!(set(x, int(10))))]))
    });
    assert_eq!(result, "11");
}

#[test]
fn a_local_is_unset_whatever_the_caller_left_in_its_register() {
    let result = eval(|| {
        let f = function(|_| ir!(is(Kind::Unset, get(local()))));
        ir!(block([
            add(int(1), add(int(2), add(add(int(3), int(4)), add(int(5), int(6))))),
            ir!(call_function(f, &[]))
        ]))
    });
    assert_eq!(result, "true");
}

#[test]
fn switches_choose_the_first_arm_whether_dense_or_sparse() {
    for far in [3, 1 << 40] {
        let choose = |value| {
            eval(|| {
                ir!(switch(
                    int(value),
                    vec![(vec![1, far], text("a")), (vec![1, 2], text("b"))],
                    text("c")
                ))
            })
        };
        assert_eq!(
            [1, 2, far, 0, -7].map(choose),
            [r#""a""#, r#""b""#, r#""a""#, r#""c""#, r#""c""#]
        );
    }
}

#[test]
fn loops_walk_strings_and_the_entries_of_dicts() {
    let (result, out) = run_within(Limits::default(), || {
        let (key, value, dict) = (local(), local(), local());
        let show = |local| ir!(emit(get(local), &SHOW));
        let grow = ir!(set_index(&SLOW, get(dict), int(9), int(9)));
        ir!(block([
            ir!(for_each(
                ir!(label()),
                key,
                text("añb"),
                None,
                ir!(block([show(key), ir!(emit_text(","))]))
            )),
            ir!(set(dict, ir!(make(Collection::Dict, [text("k"), int(1), text("l"), list([])])))),
            ir!(for_each_entry(
                ir!(label()),
                [key, value],
                get(dict),
                ir!(block([show(key), show(value)]))
            )),
            ir!(for_each(ir!(label()), key, get(dict), None, grow)),
        ]))
    });
    assert_eq!(out, "a,ñ,b,k1l[]");
    assert_eq!(result.unwrap_err().fault(), Fault::State);
}

#[test]
fn sinks_end_however_they_are_left() {
    let (result, out) = run_within(Limits::default(), || {
        let label = ir!(label());
        let then = |first: &str, leave: Expr| {
            ir!(block([ir!(emit_text(first)), leave, ir!(emit_text("never"))]))
        };
        let failing =
            function(|_| ir!(with_sink(Sink::Filter(shout), then("b", ir!(raise(int(1)))))));
        let returning =
            function(|_| ir!(with_sink(Sink::Discard, then("lost", ir!(return_value(int(4)))))));
        ir!(block([
            ir!(labelled(
                label,
                ir!(with_sink(Sink::Filter(shout), then("a", ir!(break_from(label)))))
            )),
            ir!(try_catch(ir!(call_function(failing, &[])), None, ir!(emit_text("c")))),
            ir!(emit(ir!(call_function(returning, &[])), &SHOW)),
            ir!(with_sink(Sink::Capture, repeat(3, |i| ir!(emit(i, &SHOW))))),
        ]))
    });
    assert_eq!((format!("{:?}", result.unwrap()), out), (r#""012""#.into(), "ABc4".into()));
}

#[test]
fn raising_a_caught_error_keeps_its_traceback() {
    let (result, _) = run_within(Limits::default(), || {
        let error = local();
        let divide = function(|_| ir!(binary(Binary::IntDiv, int(1), int(0))));
        ir!(try_catch(ir!(call_function(divide, &[])), Some(error), ir!(raise(get(error)))))
    });
    let diagnostic = result.unwrap_err().diagnostic();
    let functions: Vec<_> = diagnostic.traceback.iter().map(|call| &*call.function).collect();
    assert_eq!((&*diagnostic.kind, functions), ("ZeroDivisionError", vec!["f", "main"]));
}

#[test]
fn a_failed_update_leaves_its_variable_whole() {
    let result = eval(|| {
        let global = ir!(global("g", Type::Any));
        let update = ir!(set(global, dynamic(Dynamic::Concat, get(global), int(1))));
        ir!(block([
            ir!(set(global, text("long enough to be counted"))),
            ir!(try_catch(update, None, get(global)))
        ]))
    });
    assert_eq!(result, r#""long enough to be counted""#);
}

#[test]
fn long_chains_and_large_literals_compile_on_a_small_thread() {
    let large = || {
        let chain = || (0..100_000).fold(int(0), |sum, _| dynamic(Dynamic::Add, sum, int(1)));
        let items = || ir!(make(Collection::List, (0..100_000).map(int).collect::<Vec<_>>()));
        assert_eq!(module(chain).to_string().matches("dynamic Add").count(), 100_000);
        [eval(chain), eval(|| dynamic(Dynamic::Index, items(), int(99_999)))]
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(large);
    assert_eq!(thread.unwrap().join().unwrap(), ["100000", "99999"]);
}

#[test]
fn malformed_ir_is_refused() {
    let problem = |body: fn() -> Expr| Program::compile(module(body)).unwrap_err().message.clone();
    assert_eq!(
        problem(|| ir!(break_from(ir!(label())))),
        "a break or continue is outside its loop"
    );
    assert!(problem(|| add(ir!(float(1.0)), int(1))).starts_with("a float where an int is needed"));
    assert!(
        problem(|| ir!(closure(ir!(declare_function("f", Type::Any)))))
            .starts_with("a function that is used but")
    );
    let foreign_local = || get(ir!(local_of(function(|_| int(0)), "x", Type::Any)));
    assert_eq!(problem(foreign_local), "`main` uses a local that is not in its scope");
}
