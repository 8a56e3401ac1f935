//! Reports errors in the order of the text, without those that only follow from a syntax error.

use polylect_core::internal::parse::MAX_ERRORS;
use polylect_core::{Diagnostic, Span};

use super::Checker;
use super::problem::Problem;
use super::scope::Level;
use super::symbols::Symbol;
use crate::syntax::tree::{Stmt, StmtKind};

/// Making an error may search all names for a hint, so even those that are held back are counted.
const MAX_PROBLEMS: usize = 10 * MAX_ERRORS;

impl Checker<'_> {
    /// Whether the rest of the program is to be left unchecked.
    #[inline]
    pub(super) fn has_seen_enough(&self) -> bool {
        self.out.problems >= MAX_PROBLEMS
            || match &self.out.trace {
                Some(trace) => trace.has_reached_cursor(),
                None => self.out.errors.len() >= MAX_ERRORS,
            }
    }

    #[cold]
    pub(super) fn report(&mut self, problem: Problem) {
        self.out.problems += usize::from(problem.0.is_some());
        let Some(error) = problem.0.filter(|_| !self.is_salvaging) else { return };
        let span = error.place().map(|place| place.span).unwrap_or_default();
        if !self.is_in_doubt(span) {
            self.report_syntax_errors(span.start());
            self.out.errors.push(error);
        }
    }

    /// Reports the syntax errors that come before the offset `end`.
    pub(super) fn report_syntax_errors(&mut self, end: usize) {
        let is_before = |error: &Diagnostic| error.place().is_none_or(|at| at.span.start() < end);
        let count = self.syntax_errors.partition_point(is_before);
        self.out.errors.extend(self.syntax_errors.drain(..count));
    }

    fn is_in_doubt(&self, span: Span) -> bool {
        let doubts = &self.tree.doubts;
        let Some(place) = self.place(span).filter(|_| !doubts.spans.is_empty()) else {
            return false;
        };
        // What is missing from a cut statement has the place of the end of the file.
        let is_missing = span.start() >= place.source.text().trim_end().len();
        let touches = |doubt: &Span| span.end() > doubt.start() && span.start() <= doubt.end();
        let marked = place.source.slice(span).trim_start_matches(['@', ':', '.']);
        let word = marked.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
        let name = word.and_then(|word| self.symbols.names.find(word));
        let lost_at = name.and_then(|name| doubts.names.get(&name));
        is_missing
            || doubts.spans.iter().any(touches)
            || lost_at.is_some_and(|&at| at <= span.start())
    }

    /// Withdraws what a statement declares, if it was cut before its type was complete.
    #[cold]
    pub(super) fn distrust(&mut self, stmt: &Stmt) {
        // The statement may have been meant to complete one of them.
        self.forwards.clear();
        let module = &mut self.symbols.modules[self.module];
        match &stmt.kind {
            StmtKind::Define(define) if define.body.as_ref().is_none_or(Vec::is_empty) => {
                let name = define.header.name.name;
                let known = match (self.level, self.class) {
                    (Level::Class | Level::Enum, Some(class)) => {
                        self.symbols.classes[class].members.get_mut(&name)
                    }
                    _ => module.values.get_mut(&name),
                };
                known.into_iter().for_each(|symbol| *symbol = Symbol::Broken);
            }
            StmtKind::Class(class) if class.body.is_empty() => {
                module.classes.insert(class.header.name.name, Symbol::Broken);
            }
            StmtKind::Enum(written) if written.methods.is_empty() => {
                let variants = written.variants.iter().filter(|_| !written.scoped);
                let names = variants.map(|variant| variant.name.name).chain([written.name.name]);
                module.classes.extend(names.map(|name| (name, Symbol::Broken)));
            }
            _ => {}
        }
    }
}
