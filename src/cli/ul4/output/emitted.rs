//! The files of `globals.emit`, which wait in memory, and the folder that they cannot leave.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use polylect_core::budget::{self, Charge};
use polylect_core::{Error, Fault, Result};
use polylect_stdlib::{text, world};

use super::Flags;
use crate::cli::install::{Content, Planned, unwritable};

/// The fuel for finding a file's place, and for writing it later.
const STEPS_PER_FILE: u64 = 20_000;
/// Most file systems take no longer name.
const LONGEST_NAME: usize = 255;
const LONGEST_PATH: usize = 4096;

/// A part of the VM's state.
#[derive(Default)]
pub(in crate::cli::ul4) struct Emitted {
    /// The folder of `--out-dir` as it was given, and where that is.
    folder: Option<(PathBuf, PathBuf)>,
    /// Whether the files are only to be compared with those that are there.
    pub is_trial: bool,
    /// By their targets.
    files: BTreeMap<PathBuf, Planned>,
    bytes: usize,
    most_bytes: Option<usize>,
    charge: Charge,
}

impl Emitted {
    /// `most_bytes` limits all files together.
    pub fn new(flags: &Flags, most_bytes: Option<usize>) -> crate::Result<Emitted> {
        let find =
            |given: &PathBuf| match std::path::absolute(given).and_then(|path| resolve(&path)) {
                Ok(root) if root.exists() && !root.is_dir() => {
                    Err(unwritable(given, &ErrorKind::NotADirectory.into()))
                }
                Ok(root) => Ok((given.clone(), root)),
                Err(error) => Err(unwritable(given, &error)),
            };
        let folder = flags.out_dir.as_ref().map(find).transpose()?;
        Ok(Emitted { folder, is_trial: flags.verify, most_bytes, ..Emitted::default() })
    }

    /// Plans a file below the folder.
    pub fn emit(&mut self, path: &str, content: &[u8]) -> Result<()> {
        budget::work(STEPS_PER_FILE)?;
        let Some((given, root)) = &self.folder else {
            let error = Error::new(Fault::State, "`globals.emit` has no folder to write to");
            return Err(error.with_help("name one with `--out-dir DIR`"));
        };
        let shown = text::repr(&path[..path.floor_char_boundary(LONGEST_NAME)]);
        let refuse =
            |cause: &str| Error::new(Fault::Value, format!("cannot emit {shown}: {cause}"));
        let relative = relative(path).map_err(refuse)?;
        let target = resolve(&root.join(&relative))
            .map_err(|cause| world::io_error("emit", &shown, &cause))?;
        if !target.starts_with(root) {
            return Err(refuse("a link leads out of the folder of `--out-dir`"));
        }
        if target.exists() && !target.is_file() {
            return Err(refuse("a folder or a device has that name"));
        }
        let next = self.files.range(target.clone()..).next();
        match next.map(|(other, file)| (other, &file.content)) {
            Some((other, Content::Bytes(earlier))) if *other == target && earlier == content => {
                return Ok(());
            }
            Some((other, _)) if *other == target => {
                return Err(refuse("it has been emitted with other text already"));
            }
            Some((other, _)) if other.starts_with(&target) => {
                return Err(refuse("it is the folder of an earlier file"));
            }
            _ if target.ancestors().any(|folder| self.files.contains_key(folder)) => {
                return Err(refuse("an earlier file has the name of its folder"));
            }
            _ => {}
        }
        self.plan(given.join(relative), target, content)
    }

    /// Plans a file anywhere. A trial compares it, in place of `globals.save` writing it.
    pub fn expect(&mut self, path: &str, content: &[u8]) -> Result<()> {
        let target = std::path::absolute(path)
            .map_err(|cause| world::io_error("write", &text::repr(path), &cause))?;
        self.plan(path.into(), target, content)
    }

    fn plan(&mut self, name: PathBuf, target: PathBuf, content: &[u8]) -> Result<()> {
        self.bytes += content.len();
        if let Some(most) = self.most_bytes.filter(|&most| self.bytes > most) {
            let message = format!("the program emits more than its output limit of {most} bytes");
            return Err(Error::new(Fault::Limit, message));
        }
        // The paths are charged at a size that none has, since each file also takes a disk's block.
        self.charge.resize(self.bytes + (self.files.len() + 1) * LONGEST_PATH)?;
        self.files.insert(
            target.clone(),
            Planned { name, target, content: Content::Bytes(content.into()) },
        );
        Ok(())
    }

    /// The files, unless a link has been put in the way of one since it was planned.
    pub fn finish(self) -> crate::Result<Vec<Planned>> {
        let has_moved = |file: &&Planned| resolve(&file.target).ok().as_ref() != Some(&file.target);
        match self.files.values().filter(|_| !self.is_trial).find(has_moved) {
            Some(file) => {
                Err(unwritable(&file.name, &io::Error::other("its folder has changed meanwhile")))
            }
            None => Ok(self.files.into_values().collect()),
        }
    }
}

/// `path`, if it names a file and only goes down.
fn relative(path: &str) -> Result<PathBuf, &'static str> {
    if path.len() > LONGEST_PATH || path.split('/').any(|name| name.len() > LONGEST_NAME) {
        return Err("the name is too long");
    }
    if matches!(path.rsplit('/').next(), Some("" | ".")) || path.contains('\0') {
        return Err("it is not the name of a file");
    }
    let parts = Path::new(path).components().filter(|part| *part != Component::CurDir);
    let step = |part| match part {
        Component::Normal(name) => Ok(name),
        Component::ParentDir => Err("`..` could lead out of the folder of `--out-dir`"),
        _ => Err("an absolute path would lead out of the folder of `--out-dir`"),
    };
    parts.map(step).collect()
}

/// An absolute path without links, of which the last parts need not exist.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    for start in path.ancestors() {
        match start.symlink_metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            found => found?,
        };
        let mut real = fs::canonicalize(start)
            .map_err(|_| io::Error::other("a link on the way leads nowhere"))?;
        real.extend(path.components().skip(start.components().count()));
        return Ok(real);
    }
    Err(ErrorKind::NotFound.into())
}
