//! What an editor needs to know about scripts, as plain data, for any dialect of an [`Engine`].
//!
//! It runs no script, and has no threads, clock or files of its own. `polylect lsp` is a transport
//! around it. Places are byte offsets; [`Position`] converts them for editors that count in UTF-16.
//!
//! ```
//! # #[cfg(feature = "lily")] {
//! use polylect::{Engine, editor::Editor};
//!
//! let mut editor = Editor::new(&Engine::new());
//! editor.open("main.lily", "var words = [\"a\"]\nwords.");
//! assert_eq!(editor.diagnostics("main.lily")[0].place().unwrap().line(), 2);
//! let completions = editor.complete("main.lily", 24);
//! assert!(completions.items.iter().any(|item| item.name == "push"));
//! # }
//! ```

mod complete;
mod navigate;
mod outline;
mod position;
mod project;
pub(crate) mod reference;
mod rename;
mod signature;
pub(crate) mod words;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use polylect_core::{Diagnostic, Source};

pub use complete::Completions;
pub use navigate::Hover;
pub use outline::Symbol;
pub use polylect_core::analysis::{Definition, Kind};
pub use polylect_core::{Place, Span};
#[cfg(feature = "lsp")]
pub(crate) use position::Lines;
pub use position::Position;
pub use signature::SignatureHelp;

use crate::{Compiler, Engine, Error, Result};
use project::Analyzed;

/// The documents that are open in an editor, and the answers to its questions about them.
///
/// A document is named as a source is, with `/` between folders. An import finds an open document
/// before it asks the engine's loader. A question about a name that is not open, or about an
/// offset that is not in the text, has an empty answer.
pub struct Editor {
    compiler: Compiler,
    documents: BTreeMap<String, Document>,
    files: Arc<[String]>,
    /// For an open document, the file through whose imports it is analysed. That may be itself.
    entries: BTreeMap<String, String>,
    /// By the name of the entry. One is dropped when a file that it has read changes.
    analyses: BTreeMap<String, Arc<Analyzed>>,
    references: reference::Cache,
}

#[derive(Clone)]
struct Document {
    source: Source,
    compiler: Compiler,
}

impl Document {
    /// One compiler serves all dialects, so an edition counts only for one that has it.
    fn new(source: Source, mut compiler: Compiler) -> Document {
        let editions =
            compiler.frontend(&source).map(|frontend| frontend.editions()).unwrap_or_default();
        let edition = compiler.options.edition.clone();
        compiler.options.edition = edition.filter(|year| editions.contains(&year.as_str()));
        Document { source, compiler }
    }
}

impl Editor {
    /// An editor for the dialects of `engine`, which knows its functions, types and modules.
    pub fn new(engine: &Engine) -> Editor {
        Editor::with_compiler(engine.compiler())
    }

    /// The same, with a compiler's dialect, edition and settings.
    pub fn with_compiler(compiler: Compiler) -> Editor {
        Editor {
            compiler,
            documents: BTreeMap::new(),
            files: Arc::default(),
            entries: BTreeMap::new(),
            analyses: BTreeMap::new(),
            references: reference::Cache::default(),
        }
    }

    /// Opens a document, or gives an open one a new text.
    pub fn open(&mut self, name: &str, text: impl Into<String>) {
        let source = Source::new(name, text);
        match self.documents.get_mut(name) {
            Some(document) => document.source = source,
            None => self.add(source, self.compiler.clone()),
        }
        self.forget_readers_of(name);
    }

    /// Opens a document that has a dialect, edition or settings of its own.
    pub fn open_with(&mut self, name: &str, text: impl Into<String>, compiler: Compiler) {
        self.add(Source::new(name, text), compiler);
    }

    fn add(&mut self, source: Source, compiler: Compiler) {
        self.documents.insert(source.name().to_owned(), Document::new(source, compiler));
        // Any analysis may have missed this file. The entries of the other documents still hold.
        self.analyses.clear();
    }

    /// Closes a document. From then on, imports find what the loader has.
    pub fn close(&mut self, name: &str) {
        self.documents.remove(name);
        self.entries.retain(|document, entry| document != name && entry != name);
        self.analyses.clear();
    }

    /// The text of an open document.
    pub fn source(&self, name: &str) -> Option<&Source> {
        self.documents.get(name).map(|document| &document.source)
    }

    /// The dialect of an open document.
    pub fn dialect(&self, name: &str) -> Option<&str> {
        let Document { source, compiler } = self.documents.get(name)?;
        Some(compiler.frontend(source).ok()?.name())
    }

    /// The names of the open documents, in order.
    pub fn documents(&self) -> impl Iterator<Item = &str> {
        self.documents.keys().map(String::as_str)
    }

    /// Names the files of the project, which the engine's loader can read. They are searched for
    /// importers and references. Call it again when they change outside the editor.
    pub fn set_files(&mut self, names: impl IntoIterator<Item: Into<String>>) {
        self.files = names.into_iter().map(Into::into).collect();
        self.entries.clear();
        self.analyses.clear();
    }

    /// The errors and warnings of a document, and of the other files of its program. Their
    /// [suggestions](polylect_core::diagnostic::Details::suggestions) are its quick fixes.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Diagnostic> {
        self.analysis(name).map_or_else(Vec::new, |found| found.analysis.diagnostics.clone())
    }

    /// The text of a document in its dialect's one style, if that has a formatter.
    ///
    /// # Errors
    /// If the document does not parse.
    pub fn format(&self, name: &str) -> Result<Option<String>> {
        let Document { source, compiler } = self.document(name)?;
        let frontend = compiler.frontend(source)?.as_ref();
        let text =
            compiler.run_frontend(frontend, || frontend.format(source, &compiler.options))?;
        Ok(text.transpose()?)
    }

    /// The type of a document's final expression, if its dialect has static types.
    #[cfg(feature = "cli")]
    pub(crate) fn result_type(&mut self, name: &str) -> Option<String> {
        self.analysis(name)?.analysis.result_type.clone()
    }

    fn document(&self, name: &str) -> Result<&Document> {
        self.documents.get(name).ok_or_else(|| Error::usage(format!("{name} is not open")))
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor").field("documents", &self.documents.keys()).finish_non_exhaustive()
    }
}
