//! The file of `-o`. It is written beside its target and renamed at the end, so that a reader
//! sees the old content or the new, and a failed render changes nothing.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

pub(super) struct OutputFile {
    /// Where a symbolic link leads, so that the link stays one.
    target: PathBuf,
    draft: Draft,
}

enum Draft {
    Beside(NamedTempFile, Option<Permissions>),
    /// For a device or a pipe, which cannot be replaced.
    InMemory(Vec<u8>),
}

impl OutputFile {
    pub fn begin(path: &Path) -> Result<OutputFile> {
        let draft_for = |target: &Path| match fs::metadata(target) {
            Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => Ok(Draft::InMemory(Vec::new())),
            old => beside(target, old.ok().map(|old| old.permissions())),
        };
        let target = follow_links(path);
        let target = if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            path.to_owned()
        } else {
            target
        };
        let draft = draft_for(&target).map_err(|error| unwritable(path, &error))?;
        Ok(OutputFile { target, draft })
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match &mut self.draft {
            Draft::Beside(file, _) => file.as_file_mut(),
            Draft::InMemory(bytes) => bytes,
        }
    }

    /// Puts the output in place. Without this, it is thrown away.
    pub fn commit(self) -> Result<()> {
        let done = match self.draft {
            Draft::InMemory(bytes) => fs::write(&self.target, bytes),
            Draft::Beside(file, permissions) => (permissions
                .map_or(Ok(()), |old| file.as_file().set_permissions(old)))
            .and_then(|()| file.as_file().sync_all())
            .and_then(|()| Ok(file.persist(&self.target).map(drop)?)),
        };
        done.map_err(|error| unwritable(&self.target, &error))
    }
}

/// A draft that no one can read who could not read the old file, or a new one of their own.
fn beside(target: &Path, permissions: Option<Permissions>) -> io::Result<Draft> {
    let folder =
        target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    builder.prefix(".ul4-");
    let create = |path: &Path| -> io::Result<File> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        if permissions.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        options.write(true).create_new(true).open(path)
    };
    Ok(Draft::Beside(builder.make_in(folder, create)?, permissions))
}

/// The end of a chain of symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::usage(
        polylect_stdlib::world::io_error("write", &path.display().to_string(), error).message(),
    )
}
