//! Holds back what a test writes, which is shown only if it fails.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Write};
use std::rc::Rc;

/// So many of the last bytes are kept.
const KEPT: usize = 16 * 1024;

/// Clones write to the same place.
#[derive(Clone, Default)]
pub(super) struct Capture(Rc<RefCell<VecDeque<u8>>>);

impl Capture {
    /// The output under a heading, or nothing if there is none.
    pub fn shown(&self) -> String {
        let mut bytes = self.0.borrow_mut();
        let heading = if bytes.len() < KEPT { "its output:" } else { "the end of its output:" };
        let text = String::from_utf8_lossy(bytes.make_contiguous());
        let lines: String = text.lines().map(|line| format!("  {line}\n")).collect();
        if lines.is_empty() { lines } else { format!("{heading}\n{lines}") }
    }
}

impl Write for Capture {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let mut bytes = self.0.borrow_mut();
        bytes.extend(&more[more.len().saturating_sub(KEPT)..]);
        let excess = bytes.len().saturating_sub(KEPT);
        bytes.drain(..excess);
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
