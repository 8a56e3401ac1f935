//! Limits hold in compiled code, and for compiling.

use std::time::Duration;
use std::{fs, thread};

use polylect::{Interrupt, Jit, Limit, Limits};

use crate::{COMPILING, compilations, engine, run, run_in_all_modes};

const RECURSION: &str =
    "define down(n: Integer): Integer { if n == 0: { return 0 } return 1 + down(n - 1) }
    for i in 1...50: { down(i) }";

#[test]
fn the_depth_limit_is_met_at_the_same_call() {
    for depth in 60..64 {
        let source = format!("{RECURSION}\nfor i in 1...100: {{ print(down(i)) }}");
        let run = run_in_all_modes("a.lily", &source, &Limits::default().with_depth(depth));
        assert_eq!(run.output.lines().count(), depth - 2);
        assert!(run.error.unwrap().contains("recursion limit"));
    }
}

#[test]
fn deep_recursion_goes_on_in_the_interpreter_when_the_stack_is_low() {
    let source =
        format!("import sys\nsys.set_recursion_limit(300000)\n{RECURSION}\nprint(down(200000))");
    let on_small_stack = thread::Builder::new().stack_size(1 << 20);
    let run = on_small_stack.spawn(move || run_in_all_modes("a.lily", &source, &Limits::NONE));
    assert_eq!(run.unwrap().join().unwrap().output, "200000\n");
}

#[test]
fn the_stack_may_run_low_between_any_two_frames_of_the_driver() {
    // A call with a keyword goes through the driver, which has many frames on the machine's stack.
    let source = "<?def f(n)?><?return f(n=n - 1) + 1 if n else 0?><?end def?><?print f(900)?>";
    let engine = engine(Jit::Always);
    let program = engine.compile("a.ul4", source).unwrap();
    for pages in 150..214 {
        let program = program.clone();
        let thread = thread::Builder::new().stack_size(pages * 4096);
        let output = thread.spawn(move || program.render(()).unwrap());
        assert_eq!(output.unwrap().join().unwrap(), "900");
    }
}

#[test]
fn the_limits_on_memory_and_output_hold() {
    let chain =
        "enum Chain { End, Link(Chain) }\nvar chain = End\nwhile true: { chain = Link(chain) }";
    let greedy = run_in_all_modes("a.lily", chain, &Limits::NONE.with_memory(16 << 20));
    assert!(greedy.error.unwrap().contains("memory limit"));
    let endless = "<?while True?>some text<?end while?>";
    let talkative = run_in_all_modes("a.ul4", endless, &Limits::NONE.with_output(100_000));
    assert_eq!(talkative.output.len(), 100_000);
}

#[test]
fn cycles_that_compiled_code_makes_are_collected() {
    let source = "class Node { public var @next: Option[Node] = None }
        for i in 1...200000: { var node = Node() node.next = Some(node) }";
    assert_eq!(run_in_all_modes("a.lily", source, &Limits::NONE.with_memory(8 << 20)).error, None);
}

#[test]
fn a_deadline_or_an_interrupt_ends_a_compiled_loop() {
    for jit in COMPILING {
        let engine = engine(jit);
        let program = engine.compile("a.lily", "var n = 0\nwhile true: { n += 1 }").unwrap();
        let mut vm = engine.vm();
        vm.set_limits(Limits::NONE.with_time(Duration::from_millis(300)));
        assert_eq!(vm.render(&program, ()).unwrap_err().limit(), Some(Limit::Time));

        let interrupt = Interrupt::new();
        vm.set_limits(Limits::NONE).set_interrupt(interrupt.clone());
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(300));
            interrupt.trip();
        });
        assert_eq!(vm.render(&program, ()).unwrap_err().limit(), Some(Limit::Interrupt));
        assert!(compilations(&program) > 0);
    }
}

fn refusals(source: &str, limits: Limits) -> Vec<&'static str> {
    let engine = engine(Jit::Always);
    let program = engine.compile("a.lily", source).unwrap();
    run(&engine, &program, limits);
    program.jit_report().iter().filter_map(|function| function.refusal).collect()
}

#[test]
fn what_would_be_slow_to_compile_is_left_to_the_interpreter() {
    let long = |lines| format!("var l = [1, 2]\n{}", "l[0] = l[1] + l[0] % 7\n".repeat(lines));
    assert_eq!(refusals(&long(10), Limits::NONE), [""; 0]);
    assert_eq!(refusals(&long(5000), Limits::NONE), ["it is too large"]);
    let hurried = Limits::NONE.with_time(Duration::from_millis(30));
    assert_eq!(refusals(&long(60), hurried), ["compiling it might pass the deadline"]);
    let cramped = Limits::NONE.with_memory(1 << 20);
    assert_eq!(refusals(&long(60), cramped), ["compiling it might pass the memory limit"]);
}

/// The bytes of anonymous executable memory, and of all that is resident.
fn memory() -> (usize, usize) {
    let maps = fs::read_to_string("/proc/self/maps").unwrap();
    let is_code = |line: &&str| line.contains(" r-xp ") && line.split_whitespace().count() == 5;
    let size = |line: &str| {
        let mut bounds = line.split(['-', ' ']).map(|hex| usize::from_str_radix(hex, 16).unwrap());
        bounds.next().unwrap().abs_diff(bounds.next().unwrap())
    };
    assert!(!maps.contains(" rwx"), "a page is writable and executable");
    let pages = fs::read_to_string("/proc/self/statm").unwrap();
    let resident: usize = pages.split(' ').nth(1).unwrap().parse().unwrap();
    (maps.lines().filter(is_code).map(size).sum(), resident * 4096)
}

#[test]
#[ignore = "it needs the process to itself"]
fn ten_thousand_programs_do_not_grow_the_process() {
    let engine = engine(Jit::Always);
    let compile_and_run = |number: usize| {
        let program = engine.compile("a.pyth", format!("+{number} 1")).unwrap();
        assert_eq!(run(&engine, &program, Limits::NONE).output, format!("{}\n", number + 1));
        assert_eq!(compilations(&program), 1);
    };
    (0..500).for_each(compile_and_run);
    let (code, resident) = memory();
    (0..10_000).for_each(compile_and_run);
    let (code_after, resident_after) = memory();
    println!("code: {code} to {code_after} bytes; resident: {resident} to {resident_after}");
    assert!(code_after <= code && resident_after < resident + (1 << 20));
}
