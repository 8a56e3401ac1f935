//! Reference counts, the accounts, and the cycle collector.

use std::cell::RefCell;

use polylect_core::budget::live_bytes;
use polylect_core::ir::{ClassDef, Collection, Dynamic, Expr, Type};
use polylect_core::{
    Context, Coroutine, Dict, Fault, Handle, Limits, List, Object, Result, Tracer, Value, Vm,
    collect_cycles, native,
};

use crate::support::*;

/// A host's object that holds one value, and reports it `reports` times.
struct Holder {
    held: RefCell<Value>,
    reports: usize,
}

impl Object for Holder {
    fn type_name(&self) -> &str {
        "holder"
    }

    fn trace(&self, tracer: &mut Tracer) {
        (0..self.reports).for_each(|_| tracer.visit(&*self.held.borrow()));
    }

    fn clear(&self) {
        self.held.take();
    }
}

#[native]
fn holding(held: Value) -> Value {
    Value::object(Holder { held: RefCell::new(held), reports: 1 })
}

#[native]
fn suspended_with(cx: &mut Context, function: Value, held: Value) -> Result<Handle<Coroutine>> {
    let coroutine = Coroutine::new(function, &[held]);
    coroutine.resume(cx, Value::NONE)?;
    Ok(coroutine)
}

/// A list that holds what `wrap` makes of it.
fn cycle_through(wrap: impl FnOnce(Expr) -> Expr) -> Expr {
    let it = local();
    ir!(block([ir!(bind(it, list([]))), ir!(append(get(it), wrap(get(it))))]))
}

const CYCLES: [fn() -> Expr; 8] = [
    || cycle_through(|it| it),
    || {
        cycle_through(|it| {
            ir!(make(Collection::Dict, [int(1), ir!(make(Collection::Tuple, [it]))]))
        })
    },
    || cycle_through(|it| ir!(closure(function(|_| it)))),
    || cycle_through(|it| ir!(call_native(&HOLDING, &[it]))),
    || {
        let body = function(|_| ir!(yield_value(get(ir!(param("held", Type::Any))))));
        cycle_through(|it| ir!(call_native(&SUSPENDED_WITH, &[ir!(closure(body)), it])))
    },
    || {
        let it = local();
        let record = ir!(record(ir!(class(ClassDef::new("Node"))), [int(0)]));
        ir!(set_field(ir!(set(it, record)), 0, get(it)))
    },
    || {
        let it = local();
        ir!(set_index(&SLOW, ir!(set(it, ir!(make(Collection::Dict, [])))), text("me"), get(it)))
    },
    || {
        let it = local();
        ir!(block([ir!(bind(it, int(0))), ir!(set(it, ir!(closure(function(|_| get(it))))))]))
    },
];

#[test]
fn short_lived_cycles_of_every_kind_fit_a_small_limit() {
    for cycle in CYCLES {
        let before = live_bytes();
        run_within(Limits::NONE.with_memory(100_000), || repeat(5_000, |_| cycle())).0.unwrap();
        assert_eq!(live_bytes(), before);
    }
}

#[test]
fn a_function_outlives_its_vm_and_is_then_freed() {
    let before = live_bytes();
    let (result, _) = run_within(Limits::default(), || {
        let global = ir!(global("f", Type::Any));
        ir!(set(
            global,
            ir!(closure(function(|_| list([text("still here, and counted"), get(global)]))))
        ))
    });
    let function = result.unwrap();
    collect_cycles();
    let called = Vm::new().run(&mut std::io::sink(), |cx| cx.call(&function, &[]));
    assert_eq!(format!("{:?}", called.unwrap()), r#"["still here, and counted", <function>]"#);
    drop(function);
    collect_cycles();
    assert_eq!(live_bytes(), before);
}

#[test]
fn a_cycle_that_is_held_survives() {
    let list = List::new();
    list.push(Value::from(vec![Value::from(&list)])).unwrap();
    collect_cycles();
    assert_eq!(list.get(0).unwrap().as_list().unwrap().len(), 1);
}

#[test]
fn a_wrong_trace_can_empty_a_list_but_not_free_it() {
    let list = List::new();
    list.push(Value::object(Holder { held: RefCell::new((&list).into()), reports: 2 })).unwrap();
    collect_cycles();
    list.push(Value::int(1)).unwrap();
    assert_eq!(format!("{list:?}"), "[1]");
}

#[test]
fn deep_data_is_dropped_and_collected_on_a_small_thread() {
    let deep = || {
        let wraps: [fn(Value) -> Value; 3] = [
            |it| List::tuple(vec![it]).into(),
            |it| Dict::from_entries([(0, it)]).unwrap().into(),
            holding,
        ];
        for wrap in wraps {
            let root = List::new();
            root.push((0..100_000).fold(Value::from(&root), |inner, _| wrap(inner))).unwrap();
            drop(root);
            collect_cycles();
        }
        let tuple = (0..1_000_000).fold(Value::NONE, |inner, _| wraps[0](inner));
        let fault = tuple.key_hash().unwrap_err().fault();
        drop(tuple);
        (fault, live_bytes())
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(deep);
    assert_eq!(thread.unwrap().join().unwrap(), (Fault::Recursion, 0));
}

/// Copying the string in each round would cost fuel in proportion to the square of the rounds.
#[test]
fn a_string_grows_in_place_wherever_it_is_kept() {
    type Place = (Expr, Expr, Box<dyn Fn(Expr) -> Expr>);
    let places: [fn() -> Place; 5] = [
        || {
            let it = local();
            (int(0), get(it), Box::new(move |value| ir!(set(it, value))))
        },
        || {
            let it = ir!(global("s", Type::Any));
            (int(0), get(it), Box::new(move |value| ir!(set(it, value))))
        },
        || {
            let it = local();
            (
                ir!(closure(function(|_| get(it)))),
                get(it),
                Box::new(move |value| ir!(set(it, value))),
            )
        },
        || {
            let it = local();
            let start = ir!(set(it, ir!(record(ir!(class(ClassDef::new("Box"))), [int(0)]))));
            (
                start,
                ir!(field(get(it), 0)),
                Box::new(move |value| ir!(set_field(get(it), 0, value))),
            )
        },
        || {
            let it = local();
            let read = dynamic(Dynamic::Index, get(it), int(0));
            (
                ir!(set(it, list([int(0)]))),
                read,
                Box::new(move |value| ir!(set_index(&SLOW, get(it), int(0), value))),
            )
        },
    ];
    for place in places {
        let (result, _) = run_within(Limits::NONE.with_fuel(200_000), || {
            let (start, read, write) = place();
            let grow = repeat(20_000, |_| write(dynamic(Dynamic::Concat, read, text("añb"))));
            ir!(block([start, write(text("")), grow, read]))
        });
        assert_eq!(result.unwrap().as_str().unwrap().char_count(), 60_000);
    }
}
