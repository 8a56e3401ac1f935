//! What a host sees of the native tier: its switch, and a report of what it did.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::{Place, Program};

/// Whether a VM compiles functions to machine code.
///
/// A script cannot tell: output, errors and fuel are the same in each mode. Where the tier is not
/// [available](Jit::is_available), all modes interpret.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Only interpret.
    #[default]
    Off,
    /// Compile what is hot, for the types that it has met.
    Auto,
    /// Compile each function before its first call, for any types. This is for testing.
    Always,
    /// Like `Auto`, but everything is hot at once, so that short tests reach the guesses.
    #[doc(hidden)]
    Eager,
}

impl Jit {
    /// Whether the feature `jit` is on, and this is a target that it supports.
    pub const fn is_available() -> bool {
        cfg!(jit)
    }
}

impl FromStr for Jit {
    type Err = String;

    fn from_str(name: &str) -> Result<Jit, String> {
        match name {
            "off" => Ok(Jit::Off),
            "auto" => Ok(Jit::Auto),
            "always" => Ok(Jit::Always),
            "eager" => Ok(Jit::Eager),
            _ => Err(format!("`{name}` is not `off`, `auto` or `always`")),
        }
    }
}

/// Why compiled code has left for the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ExitReason {
    /// It reached code that had not run before it was compiled.
    NewPath,
    /// An operand had another type than before.
    OperandType,
    /// A result had another type than before.
    ResultType,
    /// A number overflowed, an index was out of range, or the like.
    SlowPath,
    /// The budget was due for a look. The code is entered again at once.
    Checkpoint,
}

impl fmt::Display for ExitReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            ExitReason::NewPath => "new path",
            ExitReason::OperandType => "operand type",
            ExitReason::ResultType => "result type",
            ExitReason::SlowPath => "slow path",
            ExitReason::Checkpoint => "checkpoint",
        })
    }
}

/// What the native tier has done with one function, on all threads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionReport {
    /// The function's name.
    pub name: String,
    /// Where it is defined.
    pub place: Place,
    /// How often it was compiled. It is compiled again when it keeps meeting something new.
    pub compilations: u32,
    /// The time that all of those took.
    pub compile_time: Duration,
    /// The size of its latest machine code.
    pub code_bytes: usize,
    /// Why it is left to the interpreter, if it is.
    pub refusal: Option<&'static str>,
    /// How often its code has left for the interpreter, by place and reason.
    pub exits: Vec<(Place, ExitReason, u64)>,
}

impl Program {
    /// The functions that the native tier has compiled, or has refused to.
    pub fn jit_report(&self) -> Vec<FunctionReport> {
        self.0.tiers.report(&self.0)
    }
}
