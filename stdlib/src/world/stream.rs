//! Reading from something that is already open, and may never end.

use std::io::{self, BufRead, Read};

use polylect_core::{Context, Error, Fault, Result};

use super::io_error;
use crate::cost;

/// How much is read between two looks at the budget.
pub(super) const CHUNK: usize = 64 * 1024;

/// All that `reader` has left. `name` is for errors.
pub fn read_to_end(mut reader: impl Read, name: &str) -> Result<Vec<u8>> {
    gather(name, |bytes| Ok(reader.by_ref().take(CHUNK as u64).read_to_end(bytes)? == CHUNK))
}

/// The next line, with its line feed if it has one. At the end it is empty.
pub fn read_line(mut reader: impl BufRead, name: &str) -> Result<Vec<u8>> {
    gather(name, |line| {
        let count = reader.by_ref().take(CHUNK as u64).read_until(b'\n', line)?;
        Ok(count == CHUNK && !line.ends_with(b"\n"))
    })
}

/// The next line of the scripts' input without its line feed, or `None` at the end or if the host
/// gave them no input.
pub fn input_line(cx: &mut Context) -> Result<Option<String>> {
    let Some(input) = cx.input()? else { return Ok(None) };
    let mut line = read_line(input, "the input")?;
    if line.is_empty() {
        return Ok(None);
    }
    line.pop_if(|last| *last == b'\n');
    let not_text = |_| Error::new(Fault::Io, "cannot read the input: it is not UTF-8 text");
    String::from_utf8(line).map(Some).map_err(not_text)
}

/// Calls `read_chunk` for as long as it says that there may be more.
fn gather(
    name: &str,
    mut read_chunk: impl FnMut(&mut Vec<u8>) -> io::Result<bool>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while read_chunk(&mut bytes).map_err(|cause| io_error("read", name, &cause))? {
        cost::work(CHUNK / 8)?;
        if bytes.capacity() - bytes.len() < CHUNK {
            let more = CHUNK.max(bytes.len() / 2);
            cost::allocate(bytes.len() + more)?;
            bytes.reserve_exact(more);
        }
    }
    cost::work(bytes.len() % CHUNK / 8)?;
    Ok(bytes)
}
