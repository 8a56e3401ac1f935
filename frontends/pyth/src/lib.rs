//! [Pyth](https://github.com/isaacg1/pyth), a golfing language in prefix notation, for Polylect.
//!
//! ```
//! use polylect_core::{Dict, Frontend, Options, Program, Source, Vm};
//! use polylect_pyth::Pyth;
//!
//! let module = Pyth.compile(&Source::new("primes", "fP_TS20"), &Options::default()).unwrap();
//! let program = Program::compile(module).unwrap();
//! let mut out = Vec::new();
//! Vm::new().run(&mut out, |cx| {
//!     let instance = cx.link(&program)?;
//!     Pyth.run(cx, &instance, &Dict::new())
//! })?;
//! assert_eq!(out, b"[2, 3, 5, 7, 11, 13, 17, 19]\n");
//! # Ok::<(), polylect_core::Error>(())
//! ```

mod analysis;
mod describe;
mod explain;
mod golf;
#[doc(hidden)]
pub mod internal;
mod layout;
mod library;
mod lower;
mod python;
mod reference;
mod settings;
mod syntax;
mod tokens;

use polylect_core::analysis::Analysis;
use polylect_core::ir::Module;
use polylect_core::{
    Arguments, Builtin, Context, Diagnostic, Diagnostics, Dict, Frontend, Instance, Options,
    Result, Setting, Source, Value,
};

pub use explain::{Explanation, Line};
pub use golf::{Size, pack};
use lower::{Continuation, INPUTS, Unit};
use settings::Settings;
use syntax::State;

/// The Pyth frontend. As a library, a program offers `main(q)`: the value of its last statement.
/// A lone expression takes `Q` and `z` from the host's variables, and else from the input.
///
/// | setting | values |
/// | --- | --- |
/// | `layout` | `file` (the default), `keep-newline`, `verbatim`, `multiline`, or the number of one runnable line |
/// | `safe` | `true` refuses `$` and `.w`, and limits `v` to literals |
/// | `memoise` | `false` makes defined functions run at every call |
/// | `seed` | a number, from which the random numbers follow |
#[derive(Clone, Copy, Debug, Default)]
pub struct Pyth;

impl Pyth {
    /// The program as golfers explain it: a line for each token, with its meaning.
    pub fn explain(source: &Source, options: &Options) -> Result<String, Diagnostics> {
        Ok(Pyth::explanation(source, options)?.to_string())
    }

    /// The same as data.
    pub fn explanation(source: &Source, options: &Options) -> Result<Explanation, Diagnostics> {
        Ok(explain::explain(&parse(source, options)?, None))
    }
}

fn parse(source: &Source, options: &Options) -> Result<Unit, Diagnostics> {
    let settings = Settings::of(options)?;
    let source = settings.layout.program(source)?;
    let previous = options.previous.as_ref().and_then(|program| program.payload::<Continuation>());
    let mut state = previous.map_or_else(State::default, |previous| previous.state.clone());
    let tree = syntax::parse_program(&source, settings, &mut state)?;
    syntax::check_program(&source, &tree)?;
    if settings.is_expression && !matches!(tree.roots[..], [only] if tree[only].block().is_none()) {
        let error = Diagnostic::compile(syntax::PARSE_ERROR, "this must be exactly one expression");
        return Err(error.primary(source.at(0..source.text().len()), "").into());
    }
    Ok(Unit { source, tree, end: Continuation { settings, state } })
}

impl Frontend for Pyth {
    fn name(&self) -> &str {
        "pyth"
    }

    fn extensions(&self) -> &[&str] {
        &["pyth"]
    }

    fn editions(&self) -> &[&str] {
        &["2015"]
    }

    fn settings(&self) -> &[Setting] {
        settings::DECLARED
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        Ok(lower::program(&parse(source, options)?, options.purpose))
    }

    fn analyze(&self, source: &Source, options: &Options, analysis: &mut Analysis) {
        analysis::analyze(source, options, analysis);
    }

    fn run(&self, cx: &mut Context, instance: &Instance, variables: &Dict) -> Result<Value> {
        library::forget_input(cx);
        let end = instance.program().payload::<Continuation>();
        let takes =
            if end.is_some_and(|end| end.settings.is_expression) { &INPUTS[..] } else { &[] };
        let given = |&name: &&str| Some((name.into(), variables.get_str(name)?));
        let keywords: Vec<_> = takes.iter().filter_map(given).collect();
        cx.call_with(&instance.main(), Arguments::new(&[], &keywords))
    }

    fn reference(&self) -> Vec<Builtin> {
        reference::entries()
    }
}
