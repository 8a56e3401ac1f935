//! The tools for Pyth golfers, through the library and through the commands.
#![cfg(feature = "pyth")]

mod answer;
mod cases;
#[cfg(feature = "cli")]
mod command;
mod pack;
mod trace;

use polylect::{Compiler, Engine, Source};

fn compiler() -> Compiler {
    Engine::new().compiler().dialect("pyth").setting("layout", "verbatim")
}

fn source(code: &str) -> Source {
    Source::new("main.pyth", code)
}
