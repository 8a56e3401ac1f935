//! A text read as a list of elements with a separator between them.
//!
//! Every text has at least one element, which may be empty. An index past the last element
//! means the last one, except where an element is inserted.

use std::ops::Range;

use polylect_core::Result;

use crate::cost;

/// The element at `index`.
pub fn element_at(text: &str, index: usize, separator: char) -> &str {
    &text[locate(text, index, separator).0]
}

/// `text` with `element` in place of the one at `index`.
pub fn replace_element(text: &str, element: &str, index: usize, separator: char) -> Result<String> {
    splice(text, locate(text, index, separator).0, [element, ""])
}

/// `text` without the element at `index` and one separator beside it.
pub fn remove_element(text: &str, index: usize, separator: char) -> Result<String> {
    let Range { start, end } = locate(text, index, separator).0;
    let width = separator.len_utf8();
    let gap = if end < text.len() { start..end + width } else { start.saturating_sub(width)..end };
    splice(text, gap, ["", ""])
}

/// `text` with `element` before the one at `index`, or at the end. An empty text is replaced.
pub fn insert_element(text: &str, element: &str, index: usize, separator: char) -> Result<String> {
    let (Range { start, end }, exists) = locate(text, index, separator);
    let mut buffer = [0; 4];
    let separator = if text.is_empty() { "" } else { separator.encode_utf8(&mut buffer) };
    if exists {
        splice(text, start..start, [element, separator])
    } else {
        splice(text, end..end, [separator, element])
    }
}

/// The bytes of the element at `index` or of the last one, and whether it is the one asked for.
fn locate(text: &str, index: usize, separator: char) -> (Range<usize>, bool) {
    let find = |rest: &str| match separator.is_ascii() {
        // Elements are short, so a search that must first prepare itself is slower.
        true => rest.bytes().position(|byte| byte == separator as u8),
        false => rest.find(separator),
    };
    let mut start = 0;
    let mut passed = 0;
    let end = loop {
        match find(&text[start..]) {
            Some(len) if passed == index => break start + len,
            Some(len) => start += len + separator.len_utf8(),
            None => break text.len(),
        }
        passed += 1;
    };
    cost::steps(end / 4);
    (start..end, passed == index)
}

fn splice(text: &str, gap: Range<usize>, [first, second]: [&str; 2]) -> Result<String> {
    cost::allocate(text.len() + first.len() + second.len())?;
    Ok([&text[..gap.start], first, second, &text[gap.end..]].concat())
}
