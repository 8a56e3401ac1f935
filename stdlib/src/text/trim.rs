//! Removing characters from the ends of a text, and runs of them from inside it.

use foldhash::HashSet;

use super::is_space;
use crate::cost;

/// The ends of a text that are trimmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    /// The start alone.
    Start,
    /// The end alone.
    End,
    /// Both.
    Both,
}

/// `text` without the characters of `class` at its `ends`.
#[inline]
pub fn trim(text: &str, ends: Ends, class: impl Fn(char) -> bool) -> &str {
    let trimmed = match ends {
        Ends::Start => text.trim_start_matches(class),
        Ends::End => text.trim_end_matches(class),
        Ends::Both => text.trim_matches(class),
    };
    cost::steps((text.len() - trimmed.len()) / 4);
    trimmed
}

/// `text` without any of `chars` at its `ends`; without [white space](is_space) for `None`.
pub fn strip<'t>(text: &'t str, ends: Ends, chars: Option<&str>) -> &'t str {
    match chars {
        None => trim(text, ends, is_space),
        Some(few) if few.len() <= 64 => trim(text, ends, |c| few.contains(c)),
        Some(many) => {
            cost::steps(many.len());
            // Collecting would reserve room for every character, however few of them differ.
            let mut set = HashSet::default();
            many.chars().for_each(|c| _ = set.insert(c));
            trim(text, ends, |c| set.contains(&c))
        }
    }
}

/// `text` with each run of characters of `class` replaced by one space.
pub fn squeeze(text: &str, class: impl Fn(char) -> bool) -> String {
    cost::parse(text.len());
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(&class) {
        out.push_str(&rest[..at]);
        out.push(' ');
        rest = rest[at..].trim_start_matches(&class);
    }
    out.push_str(rest);
    out
}
