//! `polylect test`: finds tests, runs each in a fresh VM, and reports on them.
//!
//! A test is a `test_*` function of a `*_test` file, or a program that has an expected file beside
//! it. Both work in any dialect.

mod capture;
mod expected;
mod functions;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueHint;

use super::report::{self, ErrorFormat};
use super::run::Task;
use super::search;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Request {
    /// A file, or a folder to search
    #[arg(default_value = ".", value_hint = ValueHint::AnyPath)]
    path: PathBuf,
    /// Run only the functions and templates whose name contains this
    filter: Option<String>,
    /// Write what each template gives into its expected file
    #[arg(long)]
    update: bool,
    /// Let the tested templates use those of this folder, as `ul4 --templates` does
    #[cfg(feature = "ul4")]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    templates: Option<PathBuf>,
}

/// How one test has ended.
enum Outcome {
    Passed,
    Updated,
    Failed {
        error: Error,
        /// What else helps to see why: its output, or a diff.
        details: String,
    },
}

impl From<Error> for Outcome {
    fn from(error: Error) -> Outcome {
        Outcome::Failed { error, details: String::new() }
    }
}

struct Runner<'a> {
    request: &'a Request,
    task: &'a Task<'a>,
    passed: usize,
    updated: usize,
    failed: usize,
}

impl Request {
    pub fn perform(&self, task: &Task) -> ExitCode {
        let mut runner = Runner { request: self, task, passed: 0, updated: 0, failed: 0 };
        match runner.run_all() {
            Ok(()) => {
                task.common.status_after(u8::from(runner.failed > 0), task.common.report_warnings())
            }
            // Whoever stops reading has not seen the tests pass.
            Err(error) if error.fault().is_some() => ExitCode::FAILURE,
            Err(error) => task.common.finish(Err(error)),
        }
    }
}

impl Runner<'_> {
    fn run_all(&mut self) -> Result<()> {
        let path = &self.request.path;
        if path.is_dir() {
            for file in search::programs_under(self.task, path) {
                let file = file?;
                self.run_file(file.strip_prefix(".").unwrap_or(&file), false)?;
            }
        } else if path.exists() {
            self.run_file(path, true)?;
        } else {
            let name = path.display();
            let help =
                format!("to pick tests by name, give a folder first: `polylect test . {name}`");
            return Err(Error::usage(format!("there is no file or folder {name}")).help(Some(help)));
        }
        self.sum_up()
    }

    /// A file that `is_named` on the command line holds tests whatever it is called.
    fn run_file(&mut self, file: &Path, is_named: bool) -> Result<()> {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let is_meant = is_named || stem.split('.').any(|part| part.ends_with("_test"));
        let is_template = file.extension().is_some_and(|extension| extension == "ul4");
        match expected::file_beside(file) {
            Some(expected) => self.compare(file, &expected),
            None if is_meant && is_template => self.compare(file, &expected::default_name(file)),
            None if is_meant => self.run_functions(file),
            None => Ok(()),
        }
    }

    fn is_chosen(&self, name: &str) -> bool {
        self.request.filter.as_ref().is_none_or(|filter| name.contains(filter))
    }

    /// Runs one test, and reports it. Nothing that it changes lasts, not even the working folder.
    fn record(&mut self, name: &str, test: impl FnOnce(&Self) -> Outcome) -> Result<()> {
        let folder = env::current_dir();
        let watchdog = self.task.common.watchdog();
        let outcome = test(self);
        drop(watchdog);
        let _ = folder.and_then(env::set_current_dir);

        let (word, counter) = match outcome {
            Outcome::Passed => ("ok", &mut self.passed),
            Outcome::Updated => ("updated", &mut self.updated),
            Outcome::Failed { .. } => ("FAILED", &mut self.failed),
        };
        *counter += 1;
        report::print(format!("{word:7} {name}\n"))?;
        if let Outcome::Failed { error, details } = outcome {
            error.diagnostics().iter().for_each(|diagnostic| self.task.common.report(diagnostic));
            match self.task.common.error_format {
                ErrorFormat::Human => drop(writeln!(io::stderr(), "{details}")),
                ErrorFormat::Json => report::print(details)?,
            }
        }
        Ok(())
    }

    fn sum_up(&self) -> Result<()> {
        let Runner { passed, updated, failed, request, .. } = self;
        if passed + updated + failed == 0 {
            let path = request.path.display();
            return Err(match &request.filter {
                Some(filter) => {
                    Error::usage(format!("no test in {path} has `{filter}` in its name"))
                }
                None => Error::usage(format!("there is no test in {path}")).help(Some(
                    "a test is a `test_*` function in a file such as `shop_test.lily`, \
                     or a `page.ul4` beside a `page.expected`"
                        .into(),
                )),
            });
        }
        let updated = if *updated > 0 { format!(", {updated} updated") } else { String::new() };
        report::print(format!("\n{passed} passed, {failed} failed{updated}\n"))
    }
}
