//! What the `polylect` crate builds its tools for golfers on. It may change in any release.

use polylect_core::ir::Module;
use polylect_core::{
    Context, Diagnostic, Diagnostics, Dict, Frontend, Instance, Options, Result, Setting, Source,
    Value,
};

pub use crate::library::probe::Recording;
use crate::python::literal::{self, Grammar};
use crate::{Explanation, Pyth, explain, library, lower, parse};

/// Pyth, with programs that leave a [`Recording`] in the state of their VM.
pub struct Traced;

impl Frontend for Traced {
    fn name(&self) -> &str {
        Pyth.name()
    }

    fn extensions(&self) -> &[&str] {
        Pyth.extensions()
    }

    fn editions(&self) -> &[&str] {
        Pyth.editions()
    }

    fn settings(&self) -> &[Setting] {
        Pyth.settings()
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        Ok(lower::traced_program(&parse(source, options)?, options.purpose))
    }

    fn run(&self, cx: &mut Context, instance: &Instance, variables: &Dict) -> Result<Value> {
        *cx.state() = Recording::default();
        Pyth.run(cx, instance, variables)
    }
}

/// The explanation of a program that has left `recording`, and has ended with `error`.
pub fn explain_run(
    source: &Source,
    options: &Options,
    recording: &Recording,
    error: Option<&Diagnostic>,
) -> Result<Explanation, Diagnostics> {
    Ok(explain::explain(&parse(source, options)?, Some(explain::Run { recording, error })))
}

/// The value of a Python literal, as a program prints it.
pub fn printed_literal(text: &str) -> Result<String> {
    library::printed(&literal::read(text, Grammar::Literals)?)
}
