//! What a frontend tells an editor about a source that may be broken.
//!
//! [`Frontend::analyze`](crate::Frontend::analyze) fills an [`Analysis`] where it resolves names
//! anyway: with its diagnostics, a [`Definition`] for each thing that has a name, and a
//! [`Reference`] for each use of one. Hover, go to definition, references, rename, symbols and
//! signature help all follow from those.
//!
//! For completion the editor analyses again, with a word under the [cursor](Analysis::cursor).
//! A frontend that knows what may stand there [offers](Analysis::offer) it. For one that never
//! does, the editor offers the definitions whose [scope](Definition::scope) holds the cursor, and
//! the dialect's reference.

mod definition;

use std::sync::Arc;

pub use definition::{Definition, Kind};

use crate::ir::Module;
use crate::{Diagnostic, Diagnostics, Place, Source, Span};

/// The number of a [`Definition`] in its [`Analysis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(usize);

/// A use of a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The name alone, which is what a rename replaces.
    pub place: Place,
    /// What it means there.
    pub definition: DefinitionId,
}

/// What is known about a source, and about those that it imports.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The imported sources that were analysed along with it.
    pub imports: Vec<Source>,
    /// The type of the final expression of an input at a prompt, as the dialect writes it.
    pub result_type: Option<String>,
    /// Set by the editor: the word to complete.
    pub cursor: Option<Place>,
    /// Set by the editor: the names of the project's files, in order, for a dialect whose files
    /// see each other without an import. [`Options::loader`](crate::Options::loader) reads them.
    pub files: Arc<[String]>,
    /// Set by the editor: the names of the files that are open. An import needs warnings only if
    /// it is one of them.
    pub open: Vec<String>,
    definitions: Vec<Definition>,
    references: Vec<Reference>,
    offered: Option<Vec<Definition>>,
}

impl Analysis {
    /// Records errors and warnings.
    pub fn report(&mut self, diagnostics: &[Diagnostic]) {
        self.diagnostics.extend_from_slice(diagnostics);
    }

    /// Records what [`Frontend::compile`](crate::Frontend::compile) has found.
    pub fn report_outcome(&mut self, compiled: Result<Module, Diagnostics>) {
        match compiled {
            Ok(module) => self.report(&module.warnings),
            Err(errors) => self.report(&errors),
        }
    }

    /// Records something that has a name. Its own place needs no [`Analysis::refer`].
    pub fn define(&mut self, definition: Definition) -> DefinitionId {
        self.definitions.push(definition);
        DefinitionId(self.definitions.len() - 1)
    }

    /// Records that the name at `place` means `definition`.
    pub fn refer(&mut self, place: Place, definition: DefinitionId) {
        self.references.push(Reference { place, definition });
    }

    /// Whether the text at `span` holds the word to complete.
    pub fn is_at_cursor(&self, source: &Source, span: Span) -> bool {
        self.cursor.as_ref().is_some_and(|cursor| {
            span.to(cursor.span) == span && cursor.source.name() == source.name()
        })
    }

    /// Adds to what may stand at the cursor. Offering nothing says that nothing else may.
    pub fn offer(&mut self, candidates: impl IntoIterator<Item = Definition>) {
        self.offered.get_or_insert_default().extend(candidates);
    }

    /// What has been offered, unless [`Analysis::offer`] was never called.
    pub fn offered(&self) -> Option<&[Definition]> {
        self.offered.as_deref()
    }

    /// All definitions, in the order in which they were recorded.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = (DefinitionId, &Definition)> {
        self.definitions.iter().enumerate().map(|(index, found)| (DefinitionId(index), found))
    }

    /// The definition with this number, which must come from this analysis.
    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0]
    }

    /// The same, to add what was not known when it was recorded.
    pub fn definition_mut(&mut self, id: DefinitionId) -> &mut Definition {
        &mut self.definitions[id.0]
    }

    /// All references, in the order in which they were recorded.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }
}
