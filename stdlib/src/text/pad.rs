//! Padding and repeating: the ways in which a small number asks for a large text.

use polylect_core::Result;

use crate::cost;

/// Where a text sits in a wider field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// At the start.
    Left,
    /// At the end.
    Right,
    /// In the middle, with any odd fill character after it.
    Center,
}

impl Align {
    /// How `padding` fill characters divide between the two sides.
    pub(crate) fn sides(self, padding: usize) -> (usize, usize) {
        match self {
            Align::Left => (0, padding),
            Align::Right => (padding, 0),
            Align::Center => (padding / 2, padding - padding / 2),
        }
    }
}

/// Appends `text`, filled to at least `width` code points.
pub fn write_padded(
    out: &mut String,
    text: &str,
    width: usize,
    align: Align,
    fill: char,
) -> Result<()> {
    let padding = if width == 0 { 0 } else { width.saturating_sub(super::char_count(text)) };
    let (before, after) = align.sides(padding);
    write_repeated(out, fill, before)?;
    cost::append(out, text)?;
    write_repeated(out, fill, after)
}

/// Appends `count` copies of `fill`.
#[inline]
pub fn write_repeated(out: &mut String, fill: char, count: usize) -> Result<()> {
    if count > 0 {
        cost::grow(out, fill.len_utf8().saturating_mul(count))?;
        out.extend(std::iter::repeat_n(fill, count));
    }
    Ok(())
}

/// `count` copies of `text`, joined.
pub fn repeat(text: &str, count: usize) -> Result<String> {
    cost::allocate(text.len().saturating_mul(count))?;
    Ok(if text.is_empty() { String::new() } else { text.repeat(count) })
}
