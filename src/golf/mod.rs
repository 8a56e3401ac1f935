//! Tools for Pyth golfers: a trace, test cases, the post of an answer, and short literals.
//!
//! They touch no file and no stream of their own, so the `pyth` command and a browser share them.
//!
//! ```
//! use polylect::golf::{self, Answer, Case};
//! use polylect::{Engine, Source};
//!
//! let engine = Engine::new();
//! let compiler = engine.compiler().dialect("pyth");
//! let source = Source::new("answer.pyth", "sS");
//!
//! let program = compiler.program(&source)?;
//! for case in Case::parse_all(&Source::new("cases", "4 -> 10\n100 -> 5050"))? {
//!     assert!(case.check(&program, &mut engine.vm()).has_passed);
//! }
//!
//! let mut vm = engine.vm();
//! let trace = golf::trace(&compiler, &source, vm.set_input(&b"4"[..]), std::io::sink())?;
//! assert_eq!(trace.explanation.lines[1].meaning, "range from 1");
//! assert_eq!(trace.explanation.lines[1].trace.as_deref(), Some("=> [1, 2, 3, 4]"));
//!
//! assert!(Answer::new(&compiler, &source)?.to_string().starts_with("# Pyth, 2 bytes"));
//! # Ok::<(), polylect::Error>(())
//! ```

mod answer;
mod cases;

use std::io::Write;
use std::sync::Arc;

use polylect_core::{Frontend, Source, stack};
use polylect_pyth::Pyth;
use polylect_pyth::internal::{self, Recording, Traced};

use crate::{Compiler, Error, Program, Result, Vm};
pub use answer::Answer;
pub use cases::{Case, Verdict};
pub use polylect_pyth::{Explanation, Line, Size, pack};

/// What each token of a program means, in the compiler's edition and settings.
pub fn explain(compiler: &Compiler, source: &Source) -> Result<Explanation> {
    crate::compile::check_edition(&Pyth, compiler.options.edition.as_deref())?;
    Ok(stack::with_stacker(|| Pyth::explanation(source, &compiler.options))?)
}

/// A run, token by token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Each token with the overloads that it took, and its values.
    pub explanation: Explanation,
    /// What ended the run early, if anything did. The explanation then shows how far it got.
    pub error: Option<Error>,
}

/// Runs a program on `vm`, with that VM's input and limits, and explains what it did.
///
/// The program's output goes to `out`. Recording takes fuel and time, so a trace reaches a limit
/// sooner than a plain run does. Only a program that does not compile gives an `Err`.
pub fn trace(compiler: &Compiler, source: &Source, vm: &mut Vm, out: impl Write) -> Result<Trace> {
    let traced: Arc<dyn Frontend> = Arc::new(Traced);
    let program = Program(compiler.compile_by(traced, source, compiler.options.purpose)?);
    let error = vm.run(&program, (), out).err();
    let recording = std::mem::take(vm.state::<Recording>());
    let diagnostic = error.as_ref().map(Error::diagnostic);
    let explain = || internal::explain_run(source, &compiler.options, &recording, diagnostic);
    Ok(Trace { explanation: stack::with_stacker(explain)?, error })
}
