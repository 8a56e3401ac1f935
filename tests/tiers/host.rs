//! Compiled code beside a host: its panics, its threads, and its tasks.

use std::panic::{self, AssertUnwindSafe};
use std::thread;

use polylect::runtime::Object;
use polylect::{Jit, Limits, Step, Value};

use crate::{compilations, engine, run, run_in_all_modes};

const AT_ONCE: [Jit; 2] = [Jit::Always, Jit::Eager];

/// Unlike `panic!`, this prints nothing.
fn explode() {
    panic::resume_unwind(Box::new("from the host"));
}

struct Bomb(bool);

impl Object for Bomb {
    fn type_name(&self) -> &str {
        "bomb"
    }
}

impl Drop for Bomb {
    fn drop(&mut self) {
        if self.0 {
            explode();
        }
    }
}

#[test]
fn a_panic_of_the_host_passes_through_compiled_frames() {
    let nested = "define down(n: Integer, i: Integer): Integer {
            if n == 0: { check(i) return 0 }
            return down(n - 1, i) + 1
        }
        for i in 1...200: { down(9, i) }";
    let endless = "<?code i = 0?><?while True?><?code i += 1?><?code b = bomb(i)?><?code b = 0?><?end while?>";
    for jit in AT_ONCE {
        let mut engine = engine(jit);
        engine.add_function("check", ["i"], |i: i64| (i == 150).then(explode).unwrap_or(()));
        engine.add_function("bomb", ["i"], |i: i64| Value::object(Bomb(i == 150)));
        let mut vm = engine.vm();
        for (name, source) in [("a.lily", nested), ("a.ul4", endless)] {
            let program = engine.compile(name, source).unwrap();
            let panic = panic::catch_unwind(AssertUnwindSafe(|| vm.render(&program, ())));
            assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"from the host"), "{name}");
            assert!(compilations(&program) > 0);
        }
        assert_eq!(vm.render(&engine.compile("a.pyth", "sU5").unwrap(), ()).unwrap(), "10\n");
    }
}

const FIBONACCI: &str =
    "define fib(n: Integer): Integer { if n < 2: { return n } return fib(n - 1) + fib(n - 2) }
    print(fib(18))";

#[test]
fn threads_share_the_code_of_a_program() {
    let engine = engine(Jit::Eager);
    let program = engine.compile("a.lily", FIBONACCI).unwrap();
    let run_often = || (0..20).all(|_| run(&engine, &program, Limits::NONE).output == "2584\n");
    thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(run_often));
        assert!(threads.into_iter().all(|thread| thread.join().unwrap()));
    });
    assert!((1..20).contains(&compilations(&program)));
}

#[test]
fn a_vm_without_the_tier_ignores_the_code_that_another_has_made() {
    let engine = engine(Jit::Eager);
    let program = engine.compile("a.lily", "var n = 0\nfor i in 1...100000: { n += i }").unwrap();
    let exits = || program.jit_report()[0].exits.iter().map(|exit| exit.2).sum::<u64>();
    engine.vm().render(&program, ()).unwrap();
    let before = exits();
    engine.vm().set_jit(Jit::Off).render(&program, ()).unwrap();
    assert_eq!(exits(), before);
    engine.vm().render(&program, ()).unwrap();
    assert!(exits() > before);
}

#[test]
fn a_task_pauses_inside_compiled_frames() {
    for jit in AT_ONCE {
        let engine = engine(jit);
        let program = engine.compile("a.lily", FIBONACCI).unwrap();
        let mut tasks = [7, 1000].map(|slice| {
            let mut task = program.start(engine.vm(), ());
            task.set_slice(slice);
            (task, 0)
        });
        // They take turns, and one is dropped unfinished.
        let mut dropped = program.start(engine.vm(), ());
        assert!(matches!(dropped.set_slice(3000).resume(), Ok(Step::SliceSpent)));
        drop(dropped);
        while tasks.iter().any(|(task, _)| !task.is_finished()) {
            for (task, slices) in tasks.iter_mut().filter(|(task, _)| !task.is_finished()) {
                match task.resume().unwrap() {
                    Step::Done(output) => assert_eq!(output, "2584\n"),
                    _ => *slices += 1,
                }
            }
        }
        assert!(tasks[0].1 > 1000 && tasks[1].1 > 5);
        assert_eq!(tasks[0].0.usage().fuel, tasks[1].0.usage().fuel);
    }
}

#[test]
fn a_coroutine_yields_from_inside_calls() {
    let source = "import (Coroutine) coroutine
        define send(co: Coroutine[Integer, Unit], n: Integer) { if n > 0: { send(co, n - 1) } co.yield(n) }
        define body(co: Coroutine[Integer, Unit]): Integer { for i in 1...50: { send(co, i % 4) } return 0 }
        var total = 0
        for round in 1...5: {
            var co = Coroutine.build(body)
            while co.is_waiting(): { total += co.resume().unwrap() }
        }
        print(total)";
    assert_eq!(run_in_all_modes("a.lily", source, &Limits::NONE).output, "620\n");
}

#[test]
fn a_traceback_has_the_calls_that_were_inlined() {
    let source = "class Shelf { public virtual define get(l: List[Integer], i: Integer): Integer { return l[i] } }
        define pick(a: Shelf, l: List[Integer], i: Integer): Integer { return a.get(l, i) + 1 }
        var a = Shelf(), l = List.repeat(300, 1), total = 0
        for i in 0...300: { total += pick(a, l, i) }";
    let error = run_in_all_modes("a.lily", source, &Limits::NONE).error.unwrap();
    assert!(error.contains("Shelf.get") && error.contains("pick"), "{error}");
}

#[test]
fn a_callee_of_another_program_may_fail_at_any_exit() {
    let checked = "define half(n: Integer): Integer { return 100 / (n % 3) }";
    for first_call in 0..24 {
        let source = format!(
            "import shared
            define attempt(i: Integer): Integer {{ if i < {first_call}: {{ return 0 }} return shared.half(i) }}
            var failures = 0
            for i in 0...59: {{ try: {{ attempt(i) except DivisionByZeroError: failures += 1 }} }}
            print(failures)"
        );
        let mut engine = engine(Jit::Eager);
        let shared = engine.compile_library("shared.lily", checked).unwrap();
        engine.add_library("shared", &shared);
        let expected = (first_call..60).filter(|i| i % 3 == 0).count();
        let program = engine.compile("a.lily", source).unwrap();
        assert_eq!(program.render(()).unwrap(), format!("{expected}\n"));
    }
}
