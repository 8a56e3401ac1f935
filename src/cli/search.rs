//! Finds the programs in the files and folders that a command line names.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::run::Task;
use crate::{Error, Result, loader};

/// The file itself, or the programs in a folder, of which there must be one.
pub(super) fn programs_at(task: &Task, path: &Path) -> Vec<Result<PathBuf>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let found = programs_under(task, path);
    if found.is_empty() {
        return vec![Err(Error::usage(format!("there is no program in {}", path.display())))];
    }
    found
}

/// Leaves out hidden entries, and links to folders, which could lead in a circle.
pub(super) fn programs_under(task: &Task, folder: &Path) -> Vec<Result<PathBuf>> {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => {
            let message = loader::unreadable(&folder.display().to_string(), &error);
            return vec![Err(Error::usage(message))];
        }
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut found = Vec::new();
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(programs_under(task, &path));
        } else if path.is_file() && is_program(task, &path) {
            found.push(Ok(path));
        }
    }
    found
}

fn is_program(task: &Task, path: &Path) -> bool {
    let frontend = task.engine.frontend_of_file(&path.to_string_lossy());
    frontend.is_ok_and(|it| task.dialect.as_deref().is_none_or(|dialect| dialect == it.name()))
}
