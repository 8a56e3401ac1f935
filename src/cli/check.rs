//! Compiles files and folders without running them, and reports every error and warning found.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use polylect_core::{Diagnostic, Diagnostics, Severity};

use super::project::{self, identity};
use super::report::{self, ErrorFormat, count, status_of};
use super::run::{Task, Unit};
use super::search;
use crate::{Compiler, Result};

/// The root of each file that a checked one imports, by the file's identity.
type Roots = HashMap<PathBuf, PathBuf>;

pub(super) fn files(task: &Task, paths: &[PathBuf]) -> ExitCode {
    let files: Vec<_> = paths.iter().flat_map(|path| search::programs_at(task, path)).collect();
    let checked = files.iter().flatten().count();
    let (mut errors, mut status) = (0, 0);
    // Every importer of a broken file meets its errors.
    let mut reported = HashSet::new();
    for warnings in compile_all(task, files) {
        let Err(error) = warnings.and_then(raise) else { continue };
        for diagnostic in error.diagnostics() {
            let place = diagnostic.place().map(|place| (identity(place.source.name()), place.span));
            if reported.insert((place, diagnostic.message.clone())) {
                task.common.report(diagnostic);
                errors += 1;
            }
        }
        status = status.max(status_of(&error));
    }
    #[cfg(feature = "ul4")]
    paths.iter().filter(|path| path.is_dir()).for_each(|folder| check_as_set(task, folder));
    let warnings = task.common.report_warnings();
    let found = [(errors, "error"), (warnings, "warning")].into_iter().filter(|&(n, _)| n > 0);
    let found: Vec<String> = found.map(|(number, noun)| count(number, noun)).collect();
    if task.common.error_format == ErrorFormat::Human && !found.is_empty() {
        let files = count(checked, "file");
        let _ = writeln!(io::stderr(), "{} in the {files} checked", found.join(" and "));
    }
    task.common.status_after(status, warnings)
}

/// The warnings or the errors of each file, in their order.
fn compile_all(task: &Task, files: Vec<Result<PathBuf>>) -> Vec<Result<Vec<Diagnostic>>> {
    // A main file is never deeper than what it imports, so its root is known in time.
    let mut queue: Vec<_> = files.into_iter().enumerate().collect();
    queue.sort_by_key(|(_, file)| file.as_ref().map_or(0, |file| file.components().count()));
    let mut roots = Roots::new();
    let compile_one = |(position, file): (usize, Result<PathBuf>)| {
        (position, file.and_then(|file| Ok((compile(task, &file, &mut roots)?, file))))
    };
    let mut outcomes: Vec<_> = queue.into_iter().map(compile_one).collect();
    outcomes.sort_by_key(|&(position, _)| position);
    let sift = |(mut warnings, file): (Vec<Diagnostic>, PathBuf)| {
        // An importer may read the globals that their own file has no use for.
        if roots.contains_key(&identity(file)) {
            warnings.retain(|warning| warning.kind != "UnusedGlobal");
        }
        warnings
    };
    outcomes.into_iter().map(|(_, outcome)| outcome.map(sift)).collect()
}

/// Compiles with the lints of the file's dialect, and gives the warnings.
fn compile(task: &Task, file: &Path, roots: &mut Roots) -> Result<Vec<Diagnostic>> {
    let Unit { source, mut compiler, .. } = task.open_program(file)?;
    if compiler.frontend(&source)?.settings().iter().any(|setting| setting.name == "lint") {
        compiler = compiler.setting("lint", "true");
    }
    let known_root = roots.get(&identity(file)).map(PathBuf::as_path);
    let attempt = project::compile(&compiler.lint(), &source, known_root, |compiler, source| {
        task.common.in_edition(compiler, source, Compiler::program)
    });
    for imported in attempt.imported {
        roots.entry(imported).or_insert_with(|| attempt.root.clone());
    }
    Ok(attempt.outcome?.warnings().to_vec())
}

/// An untyped dialect finds a misspelt member of a module only when that is reached, and until then
/// it is a warning. Here it is the error that it is in a typed one.
fn raise(warnings: Vec<Diagnostic>) -> Result<()> {
    let (mut errors, warnings): (Vec<Diagnostic>, Vec<_>) =
        warnings.into_iter().partition(|warning| warning.kind == "UnknownMember");
    warnings.into_iter().for_each(report::warn);
    errors.iter_mut().for_each(|error| error.severity = Severity::Error);
    Ok(Diagnostics::check(errors)?)
}

/// Warns of what the templates of a folder show only together. Their errors have been reported.
#[cfg(feature = "ul4")]
fn check_as_set(task: &Task, folder: &Path) {
    if task.dialect.as_deref().is_none_or(|dialect| dialect == "ul4")
        && let Ok(templates) = task.engine.templates(folder)
    {
        polylect_ul4::internal::set_warnings(&templates.current())
            .into_iter()
            .for_each(report::warn);
    }
}
