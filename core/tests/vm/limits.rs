//! The budget: each limit ends a run, none can be caught, and the VM works afterwards.

use std::time::Duration;

use polylect_core::ir::{Dynamic, Expr, Type};
use polylect_core::{Capabilities, Capability, Fault, Interrupt, Limits, Sink, Vm, budget};

use crate::support::*;

/// The message that ends `body`, although it is retried for ever inside a `try`.
fn stopped_by(limits: Limits, body: fn() -> Expr) -> String {
    let mut vm = Vm::new();
    vm.set_limits(limits);
    let error =
        run_in(&mut vm, &program(|| forever(ir!(try_catch(body(), None, int(0)))))).0.unwrap_err();
    assert_eq!((error.fault(), &*error.diagnostic().kind), (Fault::Limit, "LimitExceeded"));
    let (result, out) = run_in(&mut vm, &program(|| repeat(3, |i| ir!(emit(i, &SHOW)))));
    assert_eq!((result.is_ok(), &*out), (true, "012"));
    error.message().into()
}

#[test]
fn fuel_and_time_end_a_loop() {
    let spin = || forever(int(0));
    assert_eq!(
        stopped_by(Limits::NONE.with_fuel(1000), spin),
        "the program ran out of fuel (1000 steps)"
    );
    assert!(
        stopped_by(Limits::NONE.with_time(Duration::from_millis(300)), spin).contains("time limit")
    );
}

#[test]
fn memory_counts_strings_lists_chains_frames_and_captured_output() {
    let growths: [fn() -> Expr; 5] = [
        || {
            let s = local();
            ir!(block([
                ir!(set(s, text("x"))),
                forever(ir!(set(s, dynamic(Dynamic::Concat, get(s), get(s)))))
            ]))
        },
        || {
            let all = local();
            ir!(block([ir!(set(all, list([]))), forever(ir!(append(get(all), int(1))))]))
        },
        || {
            let chain = local();
            forever(ir!(set(chain, list([get(chain)]))))
        },
        || {
            let wide = |f| {
                list([int(0), int(0), int(0), int(0), int(0), int(0), ir!(call_function(f, &[]))])
            };
            ir!(call_function(function(wide), &[]))
        },
        || ir!(with_sink(Sink::Capture, forever(ir!(emit_text("some text"))))),
    ];
    for growth in growths {
        assert!(stopped_by(Limits::NONE.with_memory(500_000), growth).contains("memory limit"));
    }
}

#[test]
fn output_is_cut_at_its_limit_between_characters() {
    let (result, out) = run_within(Limits::NONE.with_output(5), || forever(ir!(emit_text("éé"))));
    assert_eq!((result.unwrap_err().fault(), &*out), (Fault::Limit, "éé"));
    let discarded =
        || ir!(with_sink(Sink::Discard, repeat(100_000, |_| ir!(emit_text("0123456789")))));
    assert!(run_within(Limits::NONE.with_output(5).with_memory(200_000), discarded).0.is_ok());
}

#[test]
fn another_thread_can_interrupt() {
    let (mut vm, interrupt) = (Vm::new(), Interrupt::new());
    vm.set_limits(Limits::NONE);
    vm.set_interrupt(Some(interrupt.clone()));
    let tripper = std::thread::spawn(move || interrupt.trip());
    let error = run_in(&mut vm, &program(|| forever(int(0)))).0.unwrap_err();
    assert_eq!(error.message(), "the program was interrupted");
    tripper.join().unwrap();
}

#[test]
fn a_run_reports_what_it_used() {
    let mut vm = Vm::new();
    let used = |vm: &mut Vm, rounds| {
        run_in(vm, &program(|| repeat(rounds, |_| ir!(set(ir!(local("n", Type::Int)), int(1))))))
            .0
            .unwrap();
        vm.usage().fuel
    };
    used(&mut vm, 1);
    assert_eq!(used(&mut vm, 10_002) - used(&mut vm, 2), 10_000);
    run_in(&mut vm, &program(|| ir!(emit_text("four")))).0.unwrap();
    assert_eq!(vm.usage().output, 4);
}

#[test]
fn hopeless_requests_are_refused_at_once() {
    let mut vm = Vm::new();
    vm.set_limits(Limits::NONE.with_time(Duration::from_secs(600)));
    let mut refusal =
        |ask: fn() -> _| vm.run(&mut std::io::sink(), |_| ask()).err().map(|it| it.fault());
    assert_eq!(refusal(|| budget::work(1 << 50)), Some(Fault::Limit));
    assert_eq!(refusal(|| budget::reserve(usize::MAX)), Some(Fault::Limit));
    assert_eq!(refusal(|| budget::reserve(1 << 30)), None);
}

#[test]
fn a_run_inside_another_gets_no_more_than_is_left() {
    let (mut outer, mut inner) = (Vm::new(), Vm::new());
    outer.set_limits(Limits::NONE.with_fuel(5_000));
    inner.set_limits(Limits::NONE);
    let result =
        outer.run(&mut std::io::sink(), |_| run_in(&mut inner, &program(|| forever(int(0)))).0);
    assert_eq!(result.unwrap_err().fault(), Fault::Limit);
}

#[test]
fn only_the_clock_is_granted_until_the_host_says_otherwise() {
    let mut vm = Vm::new();
    let granted =
        |vm: &mut Vm, capability| vm.run(&mut std::io::sink(), |cx| cx.require(capability)).is_ok();
    let all =
        [Capability::Files, Capability::Processes, Capability::Environment, Capability::Clock];
    assert_eq!(all.map(|it| granted(&mut vm, it)), [false, false, false, true]);
    vm.set_capabilities(Capabilities::ALL.without(Capability::Processes));
    assert_eq!(all.map(|it| granted(&mut vm, it)), [true, false, true, true]);
}
