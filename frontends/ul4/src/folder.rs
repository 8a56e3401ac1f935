//! The files of a folder of templates, and the names that they get.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use polylect_core::{Diagnostic, Fault};
use polylect_stdlib::internal::host_files;
use polylect_stdlib::text::decode;

/// How deep folders may nest, which also ends a loop of links.
const MAX_FOLDER_DEPTH: usize = 16;

/// The template files in `folder` and below it, by the names of their templates.
pub(crate) fn templates_in(folder: &Path) -> Result<BTreeMap<String, PathBuf>, Diagnostic> {
    let mut found = BTreeMap::new();
    find_files(folder, "", &mut found)?;
    Ok(found)
}

pub(crate) fn read(path: &Path) -> Result<String, Diagnostic> {
    let bytes = host_files::read(path).map_err(|cause| unreadable(path, cause))?;
    decode(bytes).map_err(|cause| unreadable(path, cause))
}

fn find_files(
    folder: &Path,
    prefix: &str,
    found: &mut BTreeMap<String, PathBuf>,
) -> Result<(), Diagnostic> {
    if prefix.matches('.').count() > MAX_FOLDER_DEPTH {
        return Err(unreadable(folder, format!("folders nest more than {MAX_FOLDER_DEPTH} deep")));
    }
    for (path, is_folder) in host_files::list(folder).map_err(|cause| unreadable(folder, cause))? {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let stem = file.strip_suffix(".ul4").or_else(|| file.strip_suffix(".ul4on"));
        if file.starts_with('.') {
            continue;
        } else if is_folder {
            find_files(&path, &format!("{prefix}{}.", identifier(&file)), found)?;
        } else if let Some(stem) = stem {
            let name = format!("{prefix}{}", identifier(stem));
            if let Some(other) = found.insert(name.clone(), path.clone()) {
                let message =
                    format!("{} and {} are both named `{name}`", other.display(), path.display());
                return Err(Diagnostic::compile("ValueError", message));
            }
        }
    }
    Ok(())
}

/// A name that a template can write, for the stem of a file.
pub(crate) fn identifier(stem: &str) -> String {
    let guard = stem.starts_with(|first: char| first.is_ascii_digit()).then_some('_');
    guard
        .into_iter()
        .chain(stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }))
        .collect()
}

fn unreadable(path: &Path, cause: impl Display) -> Diagnostic {
    Diagnostic::compile(Fault::Io.name(), format!("cannot read {}: {cause}", path.display()))
}
