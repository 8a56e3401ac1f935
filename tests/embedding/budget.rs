//! Limits and capabilities, as a host sets them.

use std::time::Duration;
use std::{fs, thread};

use polylect::runtime::budget::live_bytes;
use polylect::runtime::collect_cycles;
use polylect::{Capabilities, Capability, Engine, Interrupt, Limits};

use crate::{failure, load, render};

const WORK: &str = "
var kept: List[String] = []
define count(n: Integer): Integer { var sum = 0 for i in 1...n: { sum += i } return sum }
define keep { kept.push(List.repeat(1000, \"0123456789\").join()) }
define forever { while true: { try: { count(10) except Exception: } } }
";

#[test]
fn fuel_is_per_call_and_the_vm_survives_running_out() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().with_fuel(10_000));
    let (mut vm, script) = load(&engine, "a.lily", WORK);
    let count = script.function::<(i64,), i64>("count").unwrap();
    for _ in 0..3 {
        assert_eq!(count.call(&mut vm, (8_000,)).unwrap(), 32_004_000);
        assert!((7_999..10_000).contains(&vm.usage().fuel), "{:?}", vm.usage());
        assert!(script.call::<()>(&mut vm, "forever", ()).unwrap_err().is_limit_exceeded());
    }
}

#[test]
fn memory_that_a_script_keeps_goes_on_counting() {
    let (mut vm, script) = load(&Engine::new(), "a.lily", WORK);
    vm.set_limits(Limits::default().with_memory(1 << 20));
    let calls = (0..1000).take_while(|_| script.call::<()>(&mut vm, "keep", ()).is_ok()).count();
    assert!((50..105).contains(&calls), "{calls} calls of 10 kB each");
}

#[test]
fn a_deadline_or_another_thread_stops_a_call() {
    let (mut vm, script) = load(&Engine::new(), "a.lily", WORK);
    vm.set_limits(Limits::NONE.with_time(Duration::from_millis(20)));
    assert!(script.call::<()>(&mut vm, "forever", ()).unwrap_err().is_limit_exceeded());

    let interrupt = Interrupt::new();
    vm.set_limits(Limits::NONE).set_interrupt(interrupt.clone());
    thread::scope(|scope| {
        scope.spawn(|| interrupt.trip());
        assert!(script.call::<()>(&mut vm, "forever", ()).unwrap_err().is_limit_exceeded());
    });
    interrupt.reset();
    assert_eq!(script.call::<i64>(&mut vm, "count", (3,)).unwrap(), 6);
}

#[test]
fn a_script_cannot_feign_a_spent_budget() {
    let source = "class LimitExceeded < Exception(\"no\") {} raise LimitExceeded()";
    let error = failure(&Engine::new(), "a.lily", source);
    assert_eq!((error.kind(), error.is_limit_exceeded()), ("LimitExceeded", false));
}

#[test]
fn a_run_reports_what_it_used() {
    let engine = Engine::new();
    let page =
        engine.compile("a.ul4", "<?for n in [100000]?><?print 'a' * n?><?end for?>").unwrap();
    let mut vm = engine.vm();
    vm.render(&page, ()).unwrap();
    assert_eq!(vm.usage().output, 100_000);
    assert!((100_000..400_000).contains(&vm.usage().peak_memory), "{:?}", vm.usage());
}

#[test]
fn files_are_denied_until_they_are_granted() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "text").unwrap();
    let source = format!("print(File.read_to_string({:?}))", file.path());
    let mut engine = Engine::new();
    assert!(failure(&engine, "a.lily", &source).to_string().contains("may not use files"));
    engine.set_capabilities(Capabilities::default().with(Capability::Files));
    assert_eq!(render(&engine, "a.lily", &source), "text\n");
}

#[test]
fn a_host_that_makes_and_drops_vms_does_not_grow() {
    let mut engine = Engine::new();
    engine.add_function("one", [], || 1);
    let cyclic = "<?def f(n)?><?return f(n - one()) if n else 0?><?end def?><?print f(2)?>";
    let page = engine.compile("a.ul4", cyclic).unwrap();
    let live_after = |count| {
        (0..count).for_each(|_| assert_eq!(page.render(()).unwrap(), "0"));
        live_bytes()
    };
    assert_eq!(live_after(10), live_after(2_000));
}

#[test]
fn vms_that_are_kept_forget_the_programs_that_the_host_has_dropped() {
    let engine = Engine::new();
    let mut vms = [engine.vm(), engine.vm()];
    let sources = [
        ("a.ul4", "<?def f?>1<?end def?><?render f()?>\n"),
        ("a.lily", "define f: Integer { return 1 } print(f())"),
        ("a.pyth", "LbyhZ"),
        ("a.wmls", "extern function main() { Console.println(1); }"),
    ];
    for (name, source) in sources {
        let mut live_after = |count| {
            for _ in 0..count {
                let program = engine.compile(name, source).unwrap();
                vms.iter_mut().for_each(|vm| assert_eq!(vm.render(&program, ()).unwrap(), "1\n"));
            }
            collect_cycles();
            live_bytes()
        };
        let (few, many) = (live_after(10), live_after(500));
        assert!(many < 3 * few, "{name}: from {few} to {many} bytes");
    }
}
