//! Counts a program's bytes as golfers do.

use std::fmt;

/// A program's score: its length in ISO-8859-1, in which the original reads files, or in UTF-8 if
/// it has a character that ISO-8859-1 lacks.
///
/// ```
/// use polylect_pyth::Size;
///
/// assert_eq!(Size::of("\\é").to_string(), "2 bytes in ISO-8859-1");
/// assert_eq!(Size::of("\\€").bytes, 4);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The count.
    pub bytes: usize,
    /// `ISO-8859-1` or `UTF-8`, unless the program is ASCII.
    pub encoding: Option<&'static str>,
}

impl Size {
    /// The size of `program`.
    pub fn of(program: &str) -> Size {
        match latin1(program) {
            _ if program.is_ascii() => Size { bytes: program.len(), encoding: None },
            Some(bytes) => Size { bytes: bytes.len(), encoding: Some("ISO-8859-1") },
            None => Size { bytes: program.len(), encoding: Some("UTF-8") },
        }
    }

    /// The bytes that are counted.
    pub fn encode(program: &str) -> Vec<u8> {
        latin1(program).unwrap_or_else(|| program.into())
    }
}

fn latin1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|c| u8::try_from(c).ok()).collect()
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} byte{}", self.bytes, if self.bytes == 1 { "" } else { "s" })?;
        self.encoding.map_or(Ok(()), |encoding| write!(f, " in {encoding}"))
    }
}
