//! The native tier cannot be told from the interpreter, but by its speed.
#![cfg(all(feature = "jit", target_arch = "x86_64", target_os = "linux"))]

mod budget;
mod commands;
mod host;
mod random;
mod same;

use polylect::{Engine, Jit, Limits, Program};

/// `Eager` compiles at once for the types that it has met, so short programs reach the guesses.
const COMPILING: [Jit; 3] = [Jit::Auto, Jit::Always, Jit::Eager];

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Run {
    output: String,
    /// As it is drawn, with its place and its traceback.
    error: Option<String>,
    fuel: u64,
}

fn engine(jit: Jit) -> Engine {
    let mut engine = Engine::new();
    engine.set_jit(jit);
    engine
}

fn run(engine: &Engine, program: &Program, limits: Limits) -> Run {
    let mut vm = engine.vm();
    let mut output = Vec::new();
    let error = vm.set_limits(limits).run(program, (), &mut output).err();
    Run {
        output: String::from_utf8_lossy(&output).into(),
        error: error.map(|error| error.draw()),
        fuel: vm.usage().fuel,
    }
}

fn compilations(program: &Program) -> u32 {
    program.jit_report().iter().map(|function| function.compilations).sum()
}

/// Runs a program in each mode, and gives what it did in all of them.
#[track_caller]
fn run_in_all_modes(name: &str, source: &str, limits: &Limits) -> Run {
    let run_in = |jit| {
        let engine = engine(jit);
        let program = engine.compile(name, source).unwrap();
        (run(&engine, &program, limits.clone()), compilations(&program))
    };
    let (interpreted, compiled) = run_in(Jit::Off);
    assert_eq!(compiled, 0);
    for jit in COMPILING {
        let (found, compiled) = run_in(jit);
        assert_eq!(found, interpreted, "{jit:?}");
        assert!(compiled > 0 || jit == Jit::Auto, "nothing was compiled with {jit:?}");
    }
    interpreted
}
