//! Puts finished files in place, all or none.
//!
//! Each is first written as a draft beside its target, and only when all drafts stand are they
//! renamed. So a reader sees the old content or the new, and a full disk changes nothing.
#![cfg_attr(not(feature = "ul4"), expect(dead_code, reason = "only templates write many files"))]

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// A file that is to be written.
pub(super) struct Planned {
    /// What the user calls it.
    pub name: PathBuf,
    /// Its absolute path, which is no symbolic link.
    pub target: PathBuf,
    pub content: Content,
}

pub(super) enum Content {
    Bytes(Vec<u8>),
    /// Of a file that the user has written, and that could not be made again.
    Edited(Vec<u8>),
    /// In a file without a name.
    Spool(File),
}

impl Content {
    pub fn copy_to(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Content::Bytes(bytes) | Content::Edited(bytes) => out.write_all(bytes),
            Content::Spool(file) => {
                let mut file = file;
                file.rewind()?;
                io::copy(&mut file, out).map(drop)
            }
        }
    }
}

impl Planned {
    /// Whether the target has this content already.
    pub fn is_in_place(&self) -> bool {
        let compare = || {
            let mut old = Comparison(BufReader::new(File::open(&self.target)?));
            self.content.copy_to(&mut old)?;
            io::Result::Ok(old.0.fill_buf()?.is_empty())
        };
        self.target.is_file() && compare().unwrap_or(false)
    }

    /// No one can read the draft who could not read the old file, or a new one of the user's.
    fn draft(&self, folder: &Path) -> io::Result<TempPath> {
        let permissions = fs::metadata(&self.target).ok().map(|old| old.permissions());
        let create = |path: &Path| {
            let mut options = OpenOptions::new();
            #[cfg(unix)]
            if permissions.is_some() {
                std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
            }
            options.write(true).create_new(true).open(path)
        };
        let mut draft = tempfile::Builder::new().prefix(".polylect-").make_in(folder, create)?;
        self.content.copy_to(draft.as_file_mut())?;
        if let Some(permissions) = permissions {
            draft.as_file().set_permissions(permissions)?;
        }
        // Waiting for the disk is too slow for each of a site's pages, which can be made again.
        if !matches!(self.content, Content::Bytes(_)) {
            draft.as_file().sync_all()?;
        }
        Ok(draft.into_temp_path())
    }
}

/// Fails as soon as what is written differs from what the file has.
struct Comparison(BufReader<File>);

impl Write for Comparison {
    fn write(&mut self, new: &[u8]) -> io::Result<usize> {
        let old = self.0.fill_buf()?;
        let length = old.len().min(new.len());
        if old[..length] != new[..length] {
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.0.consume(length);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes the `files`, and makes their folders.
pub(super) fn install(files: &[Planned]) -> Result<()> {
    let _signals = HeldSignals::new();
    let mut made = Vec::new();
    let draft = |file: &Planned| {
        let folder = file.target.parent().unwrap_or(&file.target);
        let draft = make_folders(folder, &mut made).and_then(|()| file.draft(folder));
        draft.map_err(|error| unwritable(&file.name, &error))
    };
    let drafts = files.iter().map(draft).collect::<Result<Vec<_>>>().inspect_err(|_| {
        made.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
    })?;
    for (draft, file) in drafts.into_iter().zip(files) {
        draft.persist(&file.target).map_err(|failure| unwritable(&file.name, &failure.error))?;
    }
    Ok(())
}

/// Gives one file new content. A symbolic link stays one, and a read-only file is refused.
pub(super) fn replace(path: &Path, content: impl Into<Vec<u8>>) -> Result<()> {
    let target = match fs::metadata(path) {
        Ok(old) if !old.is_file() => Err(io::Error::other("it is no plain file")),
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(_) => fs::canonicalize(path),
        Err(_) => std::path::absolute(path),
    };
    let target = target.map_err(|error| unwritable(path, &error))?;
    install(&[Planned { name: path.into(), target, content: Content::Edited(content.into()) }])
}

pub(super) fn unwritable(path: &Path, error: &io::Error) -> Error {
    let name = path.display().to_string();
    Error::usage(polylect_stdlib::world::io_error("write", &name, error).message())
}

fn make_folders(folder: &Path, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing: Vec<&Path> = folder.ancestors().take_while(|outer| !outer.exists()).collect();
    for folder in missing.into_iter().rev() {
        match fs::create_dir(folder) {
            Ok(()) => made.push(folder.into()),
            // Another command, perhaps of the same `make`, may have been quicker.
            Err(_) if folder.is_dir() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Puts off the signals that end a process until this is dropped, so that no draft outlives it.
struct HeldSignals(#[cfg(unix)] Option<nix::sys::signal::SigSet>);

#[cfg(unix)]
impl HeldSignals {
    fn new() -> HeldSignals {
        use nix::sys::signal::{SigSet, SigmaskHow, Signal};
        let ending =
            [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT, Signal::SIGXFSZ];
        HeldSignals(SigSet::from_iter(ending).thread_swap_mask(SigmaskHow::SIG_BLOCK).ok())
    }
}

#[cfg(unix)]
impl Drop for HeldSignals {
    fn drop(&mut self) {
        if let Some(before) = self.0 {
            let _ = before.thread_set_mask();
        }
    }
}

#[cfg(not(unix))]
impl HeldSignals {
    fn new() -> HeldSignals {
        HeldSignals()
    }
}
