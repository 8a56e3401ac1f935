//! `polylect fmt`: rewrites programs in their dialect's one style.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueHint;
use polylect_core::{Frontend, Options, Source};

use super::report::{self, ErrorFormat, count, status_of};
use super::run::Task;
use super::{Common, diff, input, install, search};
use crate::compile::check_edition;
use crate::{Error, Result, loader};

const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(clap::Args)]
pub(super) struct Request {
    /// Files, and folders to search. `-` formats standard input to standard output
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Change nothing: show what would change, and end with status 1 if anything would
    #[arg(long)]
    check: bool,
    /// The language [default: by the file's extension, and lily for standard input]
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
    /// An earlier edition of the language
    #[arg(long, value_name = "YEAR")]
    edition: Option<String>,
    /// How errors are written to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    error_format: ErrorFormat,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Formatted,
    /// It differs from its formatted text, or did until now.
    Unformatted,
    NoFormatter,
}

impl Request {
    pub fn perform(&self) -> ExitCode {
        let common = Common { error_format: self.error_format, ..Common::default() };
        let task =
            match Task::new(&common, common.engine(), self.dialect.clone(), &Default::default()) {
                Ok(task) => task,
                Err(error) => return common.finish(Err(error)),
            };
        let verdicts = self.paths.iter().flat_map(|path| self.format_all(&task, path));
        let (mut unformatted, mut status) = (0, 0);
        for verdict in verdicts {
            match verdict {
                Ok(verdict) => unformatted += usize::from(verdict == Verdict::Unformatted),
                // The reader of the output has gone away.
                Err(error) if error.fault().is_some() => return common.finish(Err(error)),
                Err(error) => {
                    error.diagnostics().iter().for_each(|diagnostic| common.report(diagnostic));
                    status = status.max(status_of(&error));
                }
            }
        }
        if self.check && unformatted > 0 {
            status = status.max(1);
            if self.error_format == ErrorFormat::Human {
                let _ = writeln!(io::stderr(), "{} would change", count(unformatted, "file"));
            }
        }
        ExitCode::from(status)
    }

    /// In a folder, the programs without a formatter are passed over, unless there are no others.
    fn format_all(&self, task: &Task, path: &Path) -> Vec<Result<Verdict>> {
        let files = search::programs_at(task, path).into_iter();
        let verdicts: Vec<_> = files.map(|file| self.format(task, &file?)).collect();
        if verdicts.iter().all(|verdict| matches!(verdict, Ok(Verdict::NoFormatter))) {
            let name = input::name_of(path);
            let error = Error::usage(format!("nothing in {name} can be formatted"));
            return vec![Err(error.help(Some("only today's Lily has a formatter".into())))];
        }
        verdicts
    }

    fn format(&self, task: &Task, path: &Path) -> Result<Verdict> {
        let name = input::name_of(path);
        let bytes = input::read_bytes(path)?;
        let frontend = self.frontend(task, path)?;
        check_edition(frontend, self.edition.as_deref())?;
        let mut options = Options::default();
        options.edition.clone_from(&self.edition);
        // Asked before the text is decoded, since other dialects have other encodings.
        if frontend.format(&Source::new(&name, ""), &options).is_none() {
            return Ok(Verdict::NoFormatter);
        }
        let mark = if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };
        let source = Source::new(&name, loader::decode(&name, bytes).map_err(Error::usage)?);
        let Some(formatted) = frontend.format(&source, &options).transpose()? else {
            return Ok(Verdict::NoFormatter);
        };
        let is_changed = formatted != source.text();
        if self.check && is_changed {
            let after = format!("{name} (formatted)");
            report::print(diff::unified((&name, source.text()), (&after, &formatted)))?;
        } else if !self.check && path == "-" {
            report::print(format!("{mark}{formatted}"))?;
        } else if is_changed {
            install::replace(path, format!("{mark}{formatted}"))?;
        }
        Ok(if is_changed { Verdict::Unformatted } else { Verdict::Formatted })
    }

    fn frontend<'t>(&self, task: &'t Task, path: &Path) -> Result<&'t dyn Frontend> {
        let found = match self.dialect.as_deref().or((path == "-").then_some("lily")) {
            Some(dialect) => task.engine.frontend_named(dialect),
            None => (task.engine.frontend_of_file(&input::name_of(path)))
                .map_err(|unknown| unknown.help(Some("name it with `--dialect`".into()))),
        };
        found.map(AsRef::as_ref)
    }
}
