//! Compares what a program writes with the expected file beside it.

use std::io;
use std::path::{Path, PathBuf};

use polylect_core::{Diagnostic, Phase};

use super::{Outcome, Runner};
use crate::cli::run::Unit;
use crate::cli::{diff, input, install, project, report};
use crate::{Compiler, Error, Result, Variables};

/// The output is held in memory, so it has a limit even if the user gives none.
const MAX_OUTPUT: usize = 256 << 20;
/// Of a longer diff, the rest is left out.
const MAX_DIFF_LINES: usize = 200;

/// `page.expected`, for `page.ul4`.
pub(super) fn default_name(program: &Path) -> PathBuf {
    program.with_extension("expected")
}

/// That, or `page.ul4.expected`, if one of them is there.
pub(super) fn file_beside(program: &Path) -> Option<PathBuf> {
    let names = [program.with_added_extension("expected"), default_name(program)];
    names.into_iter().find(|name| name.is_file())
}

impl Runner<'_> {
    pub(super) fn compare(&mut self, program: &Path, expected: &Path) -> Result<()> {
        let name = program.display().to_string();
        if !self.is_chosen(&name) {
            return Ok(());
        }
        self.record(&name, |runner| runner.judge(program, expected).unwrap_or_else(Outcome::from))
    }

    fn judge(&self, program: &Path, expected: &Path) -> Result<Outcome> {
        let expected_name = expected.display().to_string();
        // The program may change the working folder.
        let expected = std::path::absolute(expected).unwrap_or_else(|_| expected.to_owned());
        let actual = self.output_of(program)?;
        let wanted = expected.exists().then(|| input::read_bytes(&expected)).transpose()?;
        if wanted.as_ref().is_some_and(|wanted| normalized(wanted) == normalized(&actual)) {
            return Ok(Outcome::Passed);
        }
        if self.request.update {
            return install::replace(&expected, actual).map(|()| Outcome::Updated);
        }
        let Some(wanted) = wanted else {
            let help = "`polylect test --update` writes it";
            return Err(mismatch(format!("there is no {expected_name} to compare with"), help));
        };
        let [wanted, actual] = [wanted, actual].map(|bytes| normalized(&bytes));
        let [wanted, actual] = [&wanted, &actual].map(|bytes| String::from_utf8_lossy(bytes));
        let diff = diff::unified((&expected_name, &wanted), ("the output", &actual));
        let mut details: String = diff.split_inclusive('\n').take(MAX_DIFF_LINES).collect();
        if details.len() < diff.len() {
            details += "...\n";
        }
        let message = format!("the output of {} differs from {expected_name}", program.display());
        let help = "if the change is meant, run `polylect test --update`";
        Ok(Outcome::Failed { error: mismatch(message, help), details })
    }

    fn output_of(&self, file: &Path) -> Result<Vec<u8>> {
        let task = self.task;
        let Unit { source, compiler, adapter } = task.open_program(file)?;
        let attempt = project::compile(&compiler, &source, None, |compiler, source| {
            task.common.in_edition(compiler, source, Compiler::program)
        });
        let program = attempt.outcome?;
        program.warnings().iter().cloned().for_each(report::warn);

        let mut limits = task.common.limits();
        limits.output = limits.output.or(Some(MAX_OUTPUT));
        let mut vm = task.vm(&adapter, [source.name()]);
        vm.set_input(io::empty()).set_limits(limits);
        let variables = match program.0.frontend.name() {
            #[cfg(feature = "ul4")]
            "ul4" => {
                let folder = self.request.templates.as_deref();
                crate::cli::ul4::prepare_test(&mut vm, &compiler, file, folder)?
            }
            _ => Variables::default(),
        };
        let mut output = Vec::new();
        vm.run(&program, &variables, &mut output).map(|()| output)
    }
}

/// Without a byte order mark, and with `\n` for `\r\n`: an editor or git may have added those.
fn normalized(bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let is_kept = |&(at, _): &(usize, &u8)| !bytes[at..].starts_with(b"\r\n");
    bytes.iter().enumerate().filter(is_kept).map(|(_, &byte)| byte).collect()
}

fn mismatch(message: String, help: &str) -> Error {
    Diagnostic::new(Phase::Run, "AssertionError", message).help(help).into()
}
