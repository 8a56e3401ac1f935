//! Source text from the file system: the one place where this crate reads it.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use polylect_core::{Loader, Source};

use crate::{Error, Result};

/// A [`Loader`] that lets scripts import files.
///
/// An import's path is made from the name of the importing source, so that name should be its
/// path, absolute or from the working directory.
#[derive(Clone, Debug)]
pub struct FileLoader {
    folder: Option<PathBuf>,
}

impl FileLoader {
    /// Allows the files in `folder` and below. Neither `..` nor a symbolic link leads out of it,
    /// and a script cannot tell a file outside from one that does not exist.
    pub fn within(folder: impl AsRef<Path>) -> io::Result<FileLoader> {
        Ok(FileLoader { folder: Some(folder.as_ref().canonicalize()?) })
    }

    /// Allows every file that the process can read.
    pub fn anywhere() -> FileLoader {
        FileLoader { folder: None }
    }
}

impl Loader for FileLoader {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        let is_allowed = |file: &PathBuf| self.folder.iter().all(|folder| file.starts_with(folder));
        // Only plain files: a device or a pipe might never end.
        let file = fs::canonicalize(path).ok().filter(|file| is_allowed(file) && file.is_file());
        let Some(file) = file else { return Ok(None) };
        let text = decode(path, fs::read(file).map_err(|error| unreadable(path, &error))?)?;
        Ok(Some(Source::new(path, text)))
    }
}

pub(crate) fn read_source(path: &Path) -> Result<Source> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|error| Error::usage(unreadable(&name, &error)))?;
    let text = decode(&name, bytes).map_err(Error::usage)?;
    Ok(Source::new(name, text))
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => format!("cannot read {name}: there is no such file"),
        ErrorKind::IsADirectory => format!("cannot read {name}: it is a folder"),
        _ => format!("cannot read {name}: {error}"),
    }
}

/// Refuses UTF-16 and binary data, which a reader of one byte at a time would take for text.
pub(crate) fn refuse_other_than_text(name: &str, bytes: &[u8]) -> Result<(), String> {
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        return Err(format!("{name} is not UTF-8 text but UTF-16: save it as UTF-8"));
    }
    // A few zero bytes may be characters in a string.
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    if bytes.first() == Some(&0) || (zeros >= 8 && zeros >= bytes.len() / 10) {
        return Err(format!("{name} is not UTF-8 text: it is binary data, or UTF-16"));
    }
    Ok(())
}

/// UTF-8 without its byte order mark, or why the bytes are not that.
pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<String, String> {
    refuse_other_than_text(name, &bytes)?;
    let mut text = String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        format!("{name} is not UTF-8 text: line {line} has the byte {:#04x}", rest[0])
    })?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}
