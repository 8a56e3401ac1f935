//! Makes a string value from pieces, in a buffer that is used again.
//!
//! A `Str` copies its text, so for a short one a `String` of its own would cost more than the work.

use std::cell::Cell;

use polylect_core::{Result, Str};

/// A larger buffer is not kept, since no budget counts it.
const MOST_KEPT: usize = 4096;

thread_local! {
    static SPARE: Cell<String> = const { Cell::new(String::new()) };
}

/// The text that `write` appends to an empty buffer.
#[inline]
pub fn build(write: impl FnOnce(&mut String) -> Result<()>) -> Result<Str> {
    let mut buffer = SPARE.take();
    let built = write(&mut buffer).map(|()| Str::new(&buffer));
    if buffer.capacity() <= MOST_KEPT {
        buffer.clear();
        SPARE.set(buffer);
    }
    built
}
