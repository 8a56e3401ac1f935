//! Analyses a document as part of its program.
//!
//! What an import means can depend on the file where the program starts. So a document is analysed
//! through its *entry*: the topmost file of the project that imports it, or else itself.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use polylect_core::analysis::Analysis;
use polylect_core::{Loader, Place, Source};

use super::words::words;
use super::{Document, Editor};

/// The most files that are analysed in search of one entry.
const MAX_ATTEMPTS: usize = 50;

pub(super) struct Analyzed {
    pub entry: Source,
    pub analysis: Analysis,
    /// The files that it asked for, whether or not they exist.
    reads: BTreeSet<String>,
}

impl Analyzed {
    /// The source of this name, if it was analysed.
    pub fn source(&self, name: &str) -> Option<&Source> {
        self.sources().find(|source| source.name() == name)
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.entry].into_iter().chain(&self.analysis.imports)
    }
}

/// Texts to use in place of the files of their names, to try a change out.
pub(super) type Drafts = BTreeMap<String, Source>;

/// Puts the unsaved texts before the engine's loader.
struct Overlay {
    unsaved: Drafts,
    below: Option<Arc<dyn Loader>>,
    reads: Mutex<BTreeSet<String>>,
}

impl Loader for Overlay {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        let path = normalize(path);
        self.reads.lock().unwrap_or_else(PoisonError::into_inner).insert(path.clone());
        match (self.unsaved.get(&path), &self.below) {
            (Some(source), _) => Ok(Some(source.clone())),
            (None, Some(loader)) => loader.load(&path),
            (None, None) => Ok(None),
        }
    }
}

/// `path` without `.`, and without `..` where a folder stands before that.
fn normalize(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/') {
        match (part, parts.last()) {
            (".", _) => {}
            ("..", Some(&last)) if !matches!(last, "" | "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

fn stem(name: &str) -> &str {
    let file = name.rsplit('/').next().unwrap_or(name);
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}

/// A word that any import of this file must hold.
pub(super) fn import_word(name: &str) -> &str {
    words(stem(name)).max_by_key(|word| word.len()).unwrap_or_default()
}

impl Editor {
    /// The analysis of an open document's program.
    pub(super) fn analysis(&mut self, name: &str) -> Option<Arc<Analyzed>> {
        self.documents.get(name)?;
        let known = self.entries.get(name).cloned().and_then(|entry| self.analysis_from(&entry));
        let found = match known.filter(|known| known.source(name).is_some()) {
            Some(known) => known,
            None => self.find_program(name)?,
        };
        self.keep(&found);
        Some(found)
    }

    /// Makes `found` the program of each open document in it that has no other.
    fn keep(&mut self, found: &Arc<Analyzed>) {
        let entry = found.entry.name();
        for source in found.sources().filter(|source| self.documents.contains_key(source.name())) {
            let current = self.entries.get(source.name());
            let still_holds = |current: &String| {
                let analysis = self.analyses.get(current);
                analysis.is_none_or(|analysis| analysis.source(source.name()).is_some())
            };
            if current
                .is_none_or(|current| found.source(current).is_some() || !still_holds(current))
            {
                self.entries.insert(source.name().to_owned(), entry.to_owned());
            }
        }
        self.analyses.insert(entry.to_owned(), found.clone());
        self.analyses.retain(|entry, _| self.entries.values().any(|used| used == entry));
    }

    fn analysis_from(&mut self, entry: &str) -> Option<Arc<Analyzed>> {
        if let Some(known) = self.analyses.get(entry) {
            return Some(known.clone());
        }
        let fresh = Arc::new(self.analyze(entry, &Drafts::new(), None)?);
        self.analyses.insert(entry.to_owned(), fresh.clone());
        Some(fresh)
    }

    fn find_program(&mut self, name: &str) -> Option<Arc<Analyzed>> {
        let files = self.files_like(name);
        self.programs_with(&[name], &files).into_iter().next().map(Arc::new)
    }

    /// Analyses enough programs of the project that each of the `wanted` files is in one.
    pub(super) fn programs_with(&self, wanted: &[&str], files: &[Source]) -> Vec<Analyzed> {
        let mut missing: BTreeSet<&str> = wanted.iter().copied().collect();
        let mut seen: BTreeSet<String> = BTreeSet::new();
        let mut programs: Vec<Analyzed> = Vec::new();
        let importers = possible_importers(wanted, files).into_iter().take(MAX_ATTEMPTS);
        for entry in importers {
            if missing.is_empty() {
                break;
            }
            let attempt =
                (!seen.contains(entry)).then(|| self.analyze(entry, &Drafts::new(), None));
            let Some(found) = attempt.flatten() else { continue };
            seen.extend(found.sources().map(|source| source.name().to_owned()));
            let before = missing.len();
            missing.retain(|name| found.source(name).is_none());
            if missing.len() < before {
                programs.push(found);
            }
        }
        programs.extend(missing.iter().filter_map(|name| self.analyze(name, &Drafts::new(), None)));
        programs
    }

    /// The files of the project, saved or not, that are in the dialect of `name`.
    pub(super) fn files_like(&self, name: &str) -> Vec<Source> {
        let dialect_of = |name: &str| {
            let compiler = self.documents.get(name).map_or(&self.compiler, |open| &open.compiler);
            compiler.frontend(&Source::new(name, "")).ok().map(|frontend| frontend.name())
        };
        let dialect = dialect_of(name);
        let names = self.all_files();
        let alike = names.iter().filter(|other| dialect_of(other) == dialect);
        alike.filter_map(|other| Some(self.read(other)?.source)).collect()
    }

    pub(super) fn all_files(&self) -> Arc<[String]> {
        let names: BTreeSet<&String> = self.files.iter().chain(self.documents.keys()).collect();
        names.into_iter().cloned().collect()
    }

    pub(super) fn read(&self, name: &str) -> Option<Document> {
        self.documents.get(name).cloned().or_else(|| {
            let source = self.compiler.options.loader.as_ref()?.load(name).ok()??;
            Some(Document::new(source, self.compiler.clone()))
        })
    }

    /// Runs the frontend of `entry`, if that file can be read.
    pub(super) fn analyze(
        &self,
        entry: &str,
        drafts: &Drafts,
        cursor: Option<Place>,
    ) -> Option<Analyzed> {
        let Document { source, compiler } = self.read(entry)?;
        let source = drafts.get(entry).cloned().unwrap_or(source);
        let open = self.documents.iter().map(|(name, open)| (name.clone(), open.source.clone()));
        let overlay = Arc::new(Overlay {
            unsaved: open.chain(drafts.clone()).collect(),
            below: compiler.options.loader.clone(),
            reads: Mutex::new(BTreeSet::from([entry.to_owned()])),
        });
        let mut options = compiler.options.clone();
        options.loader = Some(overlay.clone());
        options.lint = cursor.is_none();
        let mut analysis = Analysis::default();
        analysis.cursor = cursor;
        analysis.files = self.all_files();
        analysis.open = self.documents.keys().cloned().collect();
        let outcome = compiler.frontend(&source).and_then(|frontend| {
            if frontend.settings().iter().any(|setting| setting.name == "lint") {
                options.settings.entry("lint".into()).or_insert_with(|| "true".into());
            }
            let work = || frontend.analyze(&source, &options, &mut analysis);
            compiler.run_frontend(frontend.as_ref(), work)
        });
        if let Err(error) = outcome {
            analysis.report(error.diagnostics());
        }
        let reads = overlay.reads.lock().unwrap_or_else(PoisonError::into_inner).clone();
        Some(Analyzed { entry: source, analysis, reads })
    }

    pub(super) fn forget_readers_of(&mut self, name: &str) {
        self.analyses.retain(|_, found| !found.reads.contains(name));
    }
}

/// The files that may import one of `wanted`, directly or not, as far as their words tell. The
/// likeliest entries come first: those near the top folder, and far up the chain of imports.
fn possible_importers<'a>(wanted: &[&str], files: &'a [Source]) -> Vec<&'a str> {
    let mut found: Vec<&str> = Vec::new();
    let mut rest: Vec<&Source> = files.iter().collect();
    let mut sought: Vec<&str> = wanted.to_vec();
    while !sought.is_empty() {
        let imports: BTreeMap<&str, &str> =
            sought.iter().map(|name| (import_word(name), *name)).collect();
        let mentions_another = |file: &mut &Source| {
            words(file.text()).any(|word| imports.get(word).is_some_and(|of| *of != file.name()))
        };
        let importers: Vec<&str> =
            rest.extract_if(.., mentions_another).map(Source::name).collect();
        found.extend(&importers);
        sought = importers;
    }
    found.reverse();
    found.sort_by_key(|name| name.matches('/').count());
    found
}
