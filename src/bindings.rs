//! What the bindings for other languages need. It is outside the promise of compatibility.
//!
//! Their hosts have no Rust types to take shapes from, and they want a run's error with its values.

use polylect_core::interface::Shape;
use polylect_core::{Context, Dict, Result, Value, Vm};

use crate::{Engine, Library, Program, Variables};

/// Offers a value that has `shape`.
pub fn add_value(
    engine: &mut Engine,
    name: &str,
    shape: Shape,
    make: impl Fn() -> Result<Value> + Send + Sync + 'static,
) {
    engine.setup().offers.insert(name, shape, make);
}

/// A bare VM with the engine's limits and capabilities.
pub fn machine(engine: &Engine) -> Vm {
    engine.vm().machine
}

/// Lets the code that runs from now on find what the engine offers.
pub fn install(cx: &mut Context, engine: &Engine) -> Result<()> {
    engine.install(cx)
}

/// Runs a program, and gives its value.
pub fn run(cx: &mut Context, program: &Program, variables: Dict) -> Result<Value> {
    program.0.run(cx, &Variables(variables))
}

/// Runs a library's top level, and gives its exports. Typed ones check their arguments.
pub fn load(cx: &mut Context, library: &Library) -> Result<Dict> {
    Ok(library.0.load(cx)?.checked)
}
