//! Finding, counting and replacing, each in linear time whatever the needle.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memmem;
use polylect_core::Result;

use crate::cost;

/// In fewer bytes than this, vector instructions do not pay for the call that leads to them.
const SHORT: usize = 16;

/// The number of code points in `text`.
#[inline]
pub fn char_count(text: &str) -> usize {
    cost::scan(text.len());
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// The byte at which code point `index` starts, or the length if there is no such code point.
pub fn byte_offset(text: &str, index: usize) -> usize {
    let index = index.min(text.len());
    cost::scan(index);
    if text.as_bytes()[..index].is_ascii() {
        return index;
    }
    let mut chars = text.chars();
    chars.nth(index - 1);
    text.len() - chars.as_str().len()
}

/// The bytes of a range of code points, clamped to the text.
pub fn byte_range(text: &str, chars: Range<usize>) -> Range<usize> {
    let start = byte_offset(text, chars.start);
    start..start + byte_offset(&text[start..], chars.len())
}

/// The byte at which `needle` first occurs.
#[inline]
pub fn find_bytes(text: &str, needle: &str) -> Option<usize> {
    let found = match needle.as_bytes() {
        &[byte] if text.len() < SHORT => text.bytes().position(|other| other == byte),
        &[byte] => memchr::memchr(byte, text.as_bytes()),
        needle if needle.len() > text.len() => return None,
        needle => {
            note_preparation(needle);
            memmem::find(text.as_bytes(), needle)
        }
    };
    cost::scan(found.unwrap_or(text.len()));
    found
}

/// The byte at which `needle` last occurs.
#[inline]
pub(crate) fn rfind_bytes(text: &str, needle: &str) -> Option<usize> {
    let found = match needle.as_bytes() {
        &[byte] => memchr::memrchr(byte, text.as_bytes()),
        needle if needle.len() > text.len() => return None,
        needle => {
            note_preparation(needle);
            memmem::rfind(text.as_bytes(), needle)
        }
    };
    // Backwards, the search has no vector instructions.
    cost::parse(text.len() - found.unwrap_or(0));
    found
}

/// Notes the passes that a search makes over its needle before it starts.
#[inline]
pub(super) fn note_preparation(needle: &[u8]) {
    cost::steps(needle.len() / 4);
}

/// Whether `needle` occurs in `text`.
#[inline]
pub fn contains(text: &str, needle: &str) -> bool {
    find_bytes(text, needle).is_some()
}

/// The code point at which `needle` first occurs.
pub fn find(text: &str, needle: &str) -> Option<usize> {
    find_bytes(text, needle).map(|at| char_count(&text[..at]))
}

/// The code point at which `needle` last occurs.
pub fn rfind(text: &str, needle: &str) -> Option<usize> {
    rfind_bytes(text, needle).map(|at| char_count(&text[..at]))
}

/// How often `needle` occurs without overlapping. An empty one occurs around every code point.
pub fn count(text: &str, needle: &str) -> usize {
    cost::scan(text.len());
    match needle.as_bytes() {
        [] => char_count(text) + 1,
        &[byte] => memchr::memchr_iter(byte, text.as_bytes()).count(),
        _ => super::split(text, needle, None).count() - 1,
    }
}

/// `text` with `new` in place of `old`, at most `limit` times, from the left.
pub fn replace<'t>(
    text: &'t str,
    old: &str,
    new: &str,
    limit: Option<usize>,
) -> Result<Cow<'t, str>> {
    let limit = limit.unwrap_or(usize::MAX);
    if old.is_empty() {
        let places = count(text, old).min(limit);
        let growth = new.len().saturating_mul(places);
        cost::work(places)?;
        cost::allocate(text.len().saturating_add(growth))?;
        return Ok(text.replacen(old, new, limit).into());
    }
    let mut pieces = super::split(text, old, Some(limit));
    let first = pieces.next().unwrap_or(text);
    if first.len() == text.len() {
        return Ok(text.into());
    }
    cost::allocate(text.len())?;
    let mut out = String::with_capacity(text.len() + new.len());
    out.push_str(first);
    for piece in pieces {
        cost::work(0)?;
        cost::grow(&mut out, new.len() + piece.len())?;
        out.push_str(new);
        out.push_str(piece);
    }
    Ok(out.into())
}
