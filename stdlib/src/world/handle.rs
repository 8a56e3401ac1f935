//! Files that a script keeps open, folders with permissions, and waiting.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{Read, Seek, Write};
use std::time::Duration;

use polylect_core::internal::platform;
use polylect_core::{Capability, Context, Result, budget};

use super::file::request;

/// What opening a file does to it, as the first letter of a mode of C's `fopen` says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    /// It must exist.
    Read,
    /// It is made, or emptied.
    Write,
    /// It is made if need be, and written at its end.
    Append,
}

/// The ways into one open file. They share its position.
pub struct OpenFile {
    /// If it may be read.
    pub reader: Option<Box<dyn Read>>,
    /// If it may be written.
    pub writer: Option<Box<dyn Write>>,
    /// If both.
    pub position: Option<Box<dyn Seek>>,
}

/// Opens a file. With `both_ways` it can be read and written, whatever the `opening`.
pub fn open_file(cx: &Context, path: &str, opening: Opening, both_ways: bool) -> Result<OpenFile> {
    let reads = both_ways || opening == Opening::Read;
    let writes = both_ways || opening != Opening::Read;
    request(cx, "open", path, || {
        let file = OpenOptions::new()
            .read(reads)
            .write(writes)
            .create(opening != Opening::Read)
            .truncate(opening == Opening::Write)
            .append(opening == Opening::Append)
            .open(path)?;
        let copy =
            |wanted: bool| wanted.then(|| file.try_clone().map(Box::<File>::new)).transpose();
        Ok(OpenFile {
            reader: copy(reads)?.map(|file| file as _),
            writer: copy(writes)?.map(|file| file as _),
            position: copy(both_ways)?.map(|file| file as _),
        })
    })
}

/// Makes a folder with these permissions, where the system has such.
pub fn create_dir_with(cx: &Context, path: &str, _mode: u32) -> Result<()> {
    let builder = &mut DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, _mode);
    request(cx, "create", path, || builder.create(path))
}

/// Sleeps in short naps, each paid for as the work that would have taken as long.
pub fn sleep(cx: &mut Context, mut left: Duration) -> Result<()> {
    const NAP: Duration = Duration::from_millis(10);
    const STEPS_PER_MICROSECOND: u64 = 100;
    cx.require(Capability::Clock)?;
    cx.flush()?;
    while !left.is_zero() {
        let nap = left.min(NAP);
        budget::work(nap.as_micros() as u64 * STEPS_PER_MICROSECOND)?;
        platform::sleep(nap)?;
        left -= nap;
    }
    Ok(())
}
