//! Words, as all dialects have them: runs of letters, digits and `_`.

use polylect_core::Span;

pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `text` is one word that does not start with a digit.
pub(super) fn is_name(text: &str) -> bool {
    text.chars().all(is_in_word) && text.starts_with(|first: char| !first.is_numeric())
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_in_word(character)).filter(|word| !word.is_empty())
}

/// The word that touches `offset`. It is empty if none does.
pub(super) fn word_at(text: &str, offset: usize) -> Option<Span> {
    let (before, after) = text.split_at_checked(offset)?;
    let start = before.trim_end_matches(is_in_word).len();
    let end = text.len() - after.trim_start_matches(is_in_word).len();
    Some(Span::new(start, end))
}

/// The word before the `.` or `::` that `text` ends in. It may be empty.
pub(crate) fn owner_at_end(text: &str) -> Option<&str> {
    let before = text.strip_suffix('.').or_else(|| text.strip_suffix("::"))?;
    Some(&before[before.trim_end_matches(is_in_word).len()..])
}
