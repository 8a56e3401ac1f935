//! What users read about tokens in the errors of a running program.

use polylect_core::{Diagnostic, Error, Fault, Native, Program, Semantics};

use crate::library::{BAD_TYPES, support};
use crate::lower::Continuation;
use crate::tokens::{self, Operator, Overload, Token};

/// Pyth's errors are Python's.
pub(crate) struct PythSemantics;

impl Semantics for PythSemantics {
    fn error_name(&self, fault: Fault) -> &'static str {
        match fault {
            Fault::Io => "OSError",
            _ => fault.name(),
        }
    }

    fn describe(&self, program: &Program, error: &Error, diagnostic: &mut Diagnostic) {
        let named = error.value().and_then(|token| tokens::find(token.as_str()?));
        if let Some(token) = named.filter(|_| error.kind() == Some(BAD_TYPES)) {
            diagnostic.help.push(format!("{} takes:\n{}", token.shown(), overload_lines(token)));
        }
        if let Some(label) = diagnostic.primary.as_mut().filter(|label| label.text.is_empty()) {
            let is_implied = label.place.span.range().is_empty();
            let token = tokens::find(label.place.source.slice(label.place.span));
            let name =
                token.filter(|token| has_its_usual_meaning(token, program)).map(|token| token.name);
            label.text.push_str(if is_implied {
                "an implicit Q"
            } else {
                name.unwrap_or_default()
            });
        }
    }

    fn appends_to_strings(&self, fallback: &'static Native) -> bool {
        support::is_addition(fallback)
    }

    fn max_depth(&self) -> usize {
        100_000
    }
}

/// A letter may be sugar, `J` a variable by now, and any function defined anew.
fn has_its_usual_meaning(token: &Token, program: &Program) -> bool {
    let is_defined =
        program.payload::<Continuation>().is_some_and(|end| end.state.defines(token.text));
    !is_defined && tokens::sugar(token).is_none() && token.operator() != Some(Operator::Initialise)
}

fn overload_lines(token: &Token) -> String {
    let width =
        token.overloads.iter().map(|overload| overload.operands.len()).max().unwrap_or_default();
    let line =
        |Overload { operands, meaning, .. }: &Overload| format!("  {operands:width$}  {meaning}");
    token.overloads.iter().map(line).collect::<Vec<_>>().join("\n")
}
