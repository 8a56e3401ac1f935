//! Compiles a file that may be only a part of a project.
//!
//! In a dialect with the setting `root`, imports start at the folder of the main file. A file that
//! is not run does not say which folder that is, so it is taken from an importer, or searched for.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use polylect_core::{Loader, Source};

use crate::{Compiler, Result};

pub(super) struct Attempt<T> {
    pub outcome: Result<T>,
    /// The folder where its imports started.
    pub root: PathBuf,
    /// The files that it has imported, directly or not, by their [identity].
    pub imported: Vec<PathBuf>,
}

/// Tries `known_root`, then the file's own folder, then those above it in its path.
///
/// It gives the first attempt that compiles, or else the first that has found the most imports.
pub(super) fn compile<T>(
    compiler: &Compiler,
    source: &Source,
    known_root: Option<&Path>,
    compile: impl Fn(&Compiler, &Source) -> Result<T>,
) -> Attempt<T> {
    let has_root = compiler
        .frontend(source)
        .is_ok_and(|frontend| frontend.settings().iter().any(|setting| setting.name == "root"));
    let attempt = |root: &Path| {
        let mut compiler = compiler.clone();
        if has_root {
            compiler = compiler.setting("root", &root.to_string_lossy());
        }
        let log = Arc::new(Mutex::new(Log::default()));
        if let Some(inner) = compiler.options.loader.take() {
            compiler.options.loader = Some(Arc::new(Logging { inner, log: log.clone() }));
        }
        let outcome = compile(&compiler, source);
        let log = std::mem::take(&mut *log.lock().unwrap_or_else(PoisonError::into_inner));
        (Attempt { outcome, root: root.to_owned(), imported: log.found }, log.has_missed)
    };
    let mut roots = known_root.into_iter().chain(Path::new(source.name()).ancestors().skip(1));
    let (mut best, has_missed) = attempt(roots.next().unwrap_or(Path::new("")));
    if best.outcome.is_ok() || !has_root || !has_missed {
        return best;
    }
    for (other, _) in roots.map(attempt) {
        if other.outcome.is_ok() {
            return other;
        } else if other.imported.len() > best.imported.len() {
            best = other;
        }
    }
    best
}

/// What two names of one file have in common.
pub(super) fn identity(path: impl AsRef<Path>) -> PathBuf {
    fs::canonicalize(&path).unwrap_or_else(|_| path.as_ref().to_owned())
}

#[derive(Default)]
struct Log {
    found: Vec<PathBuf>,
    has_missed: bool,
}

/// Notes what another loader is asked for.
struct Logging {
    inner: Arc<dyn Loader>,
    log: Arc<Mutex<Log>>,
}

impl Loader for Logging {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        let loaded = self.inner.load(path);
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        match loaded {
            Ok(None) => log.has_missed = true,
            _ => log.found.push(identity(path)),
        }
        loaded
    }
}
