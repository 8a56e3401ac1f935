//! The template's own output, when `-o` names its place. It is held back until the render is over.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use polylect_core::budget::Charge;

use crate::cli::install::{Content, Planned, unwritable};
use crate::{Error, Result};

pub(in crate::cli::ul4) struct Primary {
    name: PathBuf,
    target: Target,
    content: Content,
    /// For content in memory.
    charge: Charge,
    /// The budget's error, which cannot pass through [`Write`].
    spent: Option<polylect_core::Error>,
}

enum Target {
    /// Where any symbolic link leads, so that the link stays one.
    File(PathBuf),
    /// The number of a file that the shell has opened, as in `/dev/stdout`.
    Descriptor(u32),
    /// A device or a pipe, which cannot be replaced.
    Device,
}

impl Primary {
    /// With `is_trial`, nothing at all is written to the disk.
    pub fn begin(path: &Path, is_trial: bool) -> Result<Primary> {
        let target = Target::of(path).map_err(|error| unwritable(path, &error))?;
        let content = match &target {
            Target::File(_) if is_trial => Content::Bytes(Vec::new()),
            Target::File(file) => {
                Content::Spool(spool_for(file).map_err(|error| unwritable(path, &error))?)
            }
            _ if is_trial => {
                return Err(Error::usage(format!(
                    "cannot verify {}: it is no file",
                    path.display()
                )));
            }
            _ => Content::Bytes(Vec::new()),
        };
        Ok(Primary { name: path.into(), target, content, charge: Charge::default(), spent: None })
    }

    /// The reason why a write has failed, if it is the budget.
    pub fn take_error(&mut self) -> Option<polylect_core::Error> {
        self.spent.take()
    }

    /// Sends the output to its device, or gives the file that is to be put in place.
    pub fn finish(self) -> Result<Option<Planned>> {
        let Primary { name, target, content, .. } = self;
        let send = |mut out: &mut dyn Write| content.copy_to(&mut out).and_then(|()| out.flush());
        let sent = match target {
            Target::File(target) => return Ok(Some(Planned { name, target, content })),
            // Opening these again would lose their position, or empty the file behind them.
            Target::Descriptor(1) => send(&mut io::stdout()),
            Target::Descriptor(2) => send(&mut io::stderr()),
            _ => File::options().append(true).open(&name).and_then(|mut file| send(&mut file)),
        };
        match sent {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable(&name, &error)),
            _ => Ok(None),
        }
    }
}

impl Write for Primary {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let bytes = match &mut self.content {
            Content::Spool(file) => return file.write(more),
            Content::Bytes(bytes) | Content::Edited(bytes) => bytes,
        };
        if let Err(spent) = self.charge.resize(bytes.len() + more.len()) {
            self.spent = Some(spent);
            return Err(ErrorKind::OutOfMemory.into());
        }
        bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Target> {
        const MOST_LINKS: usize = 40;
        let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let chain = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS);
        let chain: Vec<PathBuf> = chain.collect();
        if let Some(number) = chain.iter().find_map(|step| descriptor_at(step)) {
            return Ok(Target::Descriptor(number));
        }
        let names_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        match fs::metadata(path) {
            _ if names_folder || path.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => Ok(Target::Device),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            // The end of the chain need not exist yet.
            _ => std::path::absolute(&chain[chain.len() - 1]).map(Target::File),
        }
    }
}

fn descriptor_at(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let is_own = |listing: &&str| fs::canonicalize(listing).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].iter().any(is_own).then_some(number)
}

/// A file without a name, on the disk where `target` will be.
fn spool_for(target: &Path) -> io::Result<File> {
    let folder = target.ancestors().skip(1).find(|folder| folder.exists());
    tempfile::tempfile_in(folder.unwrap_or(Path::new(".")))
}
