//! Finds what is valid but probably a mistake, in a program without errors.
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

/// The warnings for these modules of a program, each in the order of its text.
pub(crate) fn warnings(
    files: &[(ModuleId, &Source)],
    symbols: &Symbols,
    checked: &Checked,
    purpose: Purpose,
) -> Vec<Diagnostic> {
    // A later input may use anything, and a last value is the result.
    if matches!(purpose, Purpose::Interactive | Purpose::Expression) {
        return Vec::new();
    }
    let read = unused::read_variables(checked);
    // Through that module, a program can reach what it never names.
    let reflects = symbols.modules.ids().any(|id| symbols.modules[id].path == "[introspect]");
    let mut all = Vec::new();
    for &(module, source) in files {
        let mut names = Names::new();
        let Parsed { tree, body: top_level, .. } = syntax::parse(source, &mut names);
        let found = Vec::new();
        let mut linter = Linter { module, source, symbols, checked, tree, top_level, names, found };
        linter.unused_variables(purpose == Purpose::Program && !reflects, &read);
        if !reflects {
            linter.unused_imports();
        }
        linter.formats();
        for body in &checked.bodies {
            if symbols.functions[body.function].module == module {
                linter.statement(body.code);
            }
        }
        linter.found.sort_by_key(|warning| warning.place().map(|place| place.span.start()));
        all.extend(linter.found);
    }
    all
}

struct Linter<'a> {
    module: ModuleId,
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
