//! Reads the files that a command line names. `-` is standard input, and a failure is wrong usage.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use polylect_core::Source;

use crate::{Error, Result, loader};

/// What messages call the file.
pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".into() } else { path.display().to_string() }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = if path == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    read.map_err(|error| Error::usage(loader::unreadable(&name_of(path), &error)))
}

/// Reads UTF-8 text, without its byte order mark.
pub(crate) fn read_source(path: &Path) -> Result<Source> {
    let name = name_of(path);
    let text = loader::decode(&name, read_bytes(path)?).map_err(Error::usage)?;
    Ok(Source::new(name, text))
}
