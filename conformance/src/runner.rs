//! Finds the cases of each registered dialect, and runs them side by side.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, io, thread};

use crate::case::{Case, suite_of};
use crate::known::{KnownDifferences, Verdict};
use crate::report::{self, Report};
use crate::{judge, malformed, process, text};

/// A conformance run, set up step by step.
#[derive(Clone, Debug)]
#[must_use]
pub struct Runner {
    commands: BTreeMap<String, PathBuf>,
    folders: Vec<PathBuf>,
    known_differences: Option<PathBuf>,
    filter: String,
    skipped: Vec<String>,
    tags: Vec<String>,
    timeout: Duration,
    limit: usize,
}

impl Default for Runner {
    fn default() -> Runner {
        Runner {
            commands: BTreeMap::new(),
            folders: Vec::new(),
            known_differences: None,
            filter: String::new(),
            skipped: Vec::new(),
            tags: Vec::new(),
            timeout: Duration::from_secs(30),
            limit: 10,
        }
    }
}

impl Runner {
    /// A run with no commands and no cases yet.
    pub fn new() -> Runner {
        Runner::default()
    }

    /// Runs the cases of `dialect` with `program`, each from a file `main.<dialect>`.
    pub fn command(mut self, dialect: &str, program: impl Into<PathBuf>) -> Runner {
        self.commands.insert(dialect.to_owned(), program.into());
        self
    }

    /// Adds the cases in `<folder>/<dialect>/`: files that end in `.cases` or `.jsonl`.
    pub fn cases(mut self, folder: impl Into<PathBuf>) -> Runner {
        self.folders.push(folder.into());
        self
    }

    /// Names the file that lists the cases which differ on purpose.
    pub fn known_differences(mut self, file: impl Into<PathBuf>) -> Runner {
        self.known_differences = Some(file.into());
        self
    }

    /// Runs only the cases whose id contains `text`.
    pub fn filter(mut self, text: &str) -> Runner {
        self.filter = text.to_owned();
        self
    }

    /// Leaves out the cases whose id contains `text`.
    pub fn skip(mut self, text: &str) -> Runner {
        self.skipped.push(text.to_owned());
        self
    }

    /// Runs only the cases that have this tag, or another one given this way.
    pub fn tag(mut self, tag: &str) -> Runner {
        self.tags.push(tag.to_owned());
        self
    }

    /// Sets how long one case may take: 30 seconds by default.
    pub fn timeout(mut self, timeout: Duration) -> Runner {
        self.timeout = timeout;
        self
    }

    /// Sets how many failures the report shows in full: 10 by default.
    pub fn limit(mut self, failures: usize) -> Runner {
        self.limit = failures;
        self
    }

    /// Runs the cases.
    ///
    /// # Errors
    /// If a file is unreadable or malformed, a command cannot start, or no case is selected.
    pub fn run(&self) -> io::Result<Report> {
        let known = self.known_differences.as_deref().map(KnownDifferences::read);
        let known = known.transpose()?.unwrap_or_default();
        let all = self.load()?;
        let mut report = Report::new(self.limit);
        check_ids(&all, &known, &mut report)?;

        let selected: Vec<&Case> = all.iter().filter(|case| self.selects(case)).collect();
        if selected.is_empty() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "no case is selected"));
        }
        self.run_each(&selected, |case, outcome| {
            match known.verdict(&case.id, judge::compare(case, &outcome)) {
                Verdict::Passed => report.pass(&case.id),
                Verdict::Known => report.excuse(&case.id),
                Verdict::Failed(why) => report.fail(&case.id, why, report::details(case, &outcome)),
            }
        })?;
        Ok(report)
    }

    /// Writes the selected cases as the JSON lines of an outside corpus, and runs nothing.
    ///
    /// # Errors
    /// If a file is unreadable or malformed, or `out` fails.
    pub fn export(&self, mut out: impl io::Write) -> io::Result<()> {
        let all = self.load()?;
        let mut selected = all.iter().filter(|case| self.selects(case));
        selected.try_for_each(|case| writeln!(out, "{}", serde_json::to_string(case)?))
    }

    fn selects(&self, case: &Case) -> bool {
        case.id.contains(&self.filter)
            && !self.skipped.iter().any(|text| case.id.contains(text))
            && (self.tags.is_empty() || self.tags.iter().any(|tag| case.tags.contains(tag)))
    }

    fn load(&self) -> io::Result<Vec<Case>> {
        let mut cases = Vec::new();
        for folder in &self.folders {
            fs::metadata(folder).map_err(|error| crate::at_path(folder, error))?;
            for dialect in self.commands.keys().filter(|dialect| folder.join(dialect).is_dir()) {
                for entry in fs::read_dir(folder.join(dialect))? {
                    cases.extend(load_file(dialect, &entry?.path())?);
                }
            }
        }
        Ok(cases)
    }

    fn run_each(
        &self,
        cases: &[&Case],
        mut record: impl FnMut(&Case, process::Outcome),
    ) -> io::Result<()> {
        let next = AtomicUsize::new(0);
        let run = |case: &Case| {
            // The case runs in another folder, where a relative path would mean something else.
            let program = std::path::absolute(&self.commands[&case.dialect])?;
            process::run(&program, case, self.timeout)
        };
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for _ in 0..thread::available_parallelism().map_or(2, usize::from) {
                let (sender, next, run) = (sender.clone(), &next, &run);
                scope.spawn(move || {
                    while let Some(&case) = cases.get(next.fetch_add(1, Ordering::Relaxed)) {
                        if sender.send((case, run(case))).is_err() {
                            break;
                        }
                    }
                });
            }
            drop(sender);
            for (case, outcome) in receiver {
                record(case, outcome.map_err(|error| crate::at_path(case.id.as_ref(), error))?);
            }
            Ok(())
        })
    }
}

fn load_file(dialect: &str, path: &Path) -> io::Result<Vec<Case>> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("cases") => {
            let suite = path.file_stem().unwrap_or_default().to_string_lossy();
            text::parse(dialect, &suite, &crate::read(path)?)
                .map_err(|(line, cause)| malformed(path, line, cause))
        }
        Some("jsonl") => crate::read(path)?
            .lines()
            .zip(1..)
            .filter(|(json, _)| !json.trim().is_empty())
            .map(|(json, line)| from_json(dialect, json).map_err(|e| malformed(path, line, e)))
            .collect(),
        _ => Ok(Vec::new()),
    }
}

fn from_json(dialect: &str, json: &str) -> Result<Case, String> {
    let case: Case = serde_json::from_str(json).map_err(|error| error.to_string())?;
    if case.dialect != dialect {
        return Err(format!("the case is in the folder of {dialect}, but says {:?}", case.dialect));
    }
    case.validate().map(|()| case)
}

/// Refuses an id that is used twice, and fails a listed one that its suite lacks.
fn check_ids(cases: &[Case], known: &KnownDifferences, report: &mut Report) -> io::Result<()> {
    let mut ids = HashSet::new();
    if let Some(twin) = cases.iter().find(|case| !ids.insert(case.id.as_str())) {
        return Err(io::Error::other(format!("two cases have the id {}", twin.id)));
    }
    let suites: HashSet<&str> = cases.iter().map(Case::suite).collect();
    for id in known.ids().filter(|id| suites.contains(suite_of(id)) && !ids.contains(id)) {
        report.fail(id, "is listed as a known difference, but does not exist", String::new());
    }
    Ok(())
}
