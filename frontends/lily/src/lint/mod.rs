//! Finds what is valid but probably a mistake, in the main file of a program without errors.
//!
//! It runs only if a tool asks. So that compiling need keep nothing for it, it parses the file
//! again. A warning must be right nearly always: where a use is conceivable, there is none.

mod flow;
mod formats;
mod results;
mod unused;

use polylect_core::{Diagnostic, Purpose, Source, Span};

use crate::check::symbols::{ModuleId, Symbols};
use crate::check::typed::Checked;
use crate::syntax::names::Names;
use crate::syntax::tree::{Block, Tree};
use crate::syntax::{self, Parsed};

/// The warnings for `source`, which was checked as the main module, in the order of its text.
pub(crate) fn warnings(
    source: &Source,
    symbols: &Symbols,
    checked: &Checked,
    purpose: Purpose,
) -> Vec<Diagnostic> {
    // A later input may use anything, and a last value is the result.
    if matches!(purpose, Purpose::Interactive | Purpose::Expression) {
        return Vec::new();
    }
    let mut names = Names::new();
    let Parsed { tree, body, .. } = syntax::parse(source, &mut names);
    let mut linter =
        Linter { source, symbols, checked, tree, top_level: body, names, found: Vec::new() };
    linter.unused_variables(purpose);
    linter.unused_imports();
    linter.formats();
    for body in &checked.bodies {
        if symbols.functions[body.function].module == ModuleId::MAIN {
            linter.statement(body.code);
        }
    }
    linter.found.sort_by_key(|warning| warning.place().map(|place| place.span.start()));
    linter.found
}

struct Linter<'a> {
    source: &'a Source,
    symbols: &'a Symbols,
    checked: &'a Checked,
    tree: Tree,
    top_level: Block,
    /// Those of `tree`, which are numbered apart from those of `symbols`.
    names: Names,
    found: Vec<Diagnostic>,
}

impl Linter<'_> {
    fn warning(&self, kind: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(kind, message).primary(self.source.at(span), "")
    }
}
