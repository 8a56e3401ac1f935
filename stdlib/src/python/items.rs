//! Iteration over the built-in collections.

use polylect_core::{Dict, Handle, List, Result, Str, Value, View, budget};

use super::{Range, wrong_type};

/// The items of a list, tuple, set or [`Range`], the keys of a dict, or the characters of a string.
///
/// It holds no borrow, so it sees changes to a list as a `for` loop does. Its lower size hint is
/// exact as long as there are none.
#[derive(Clone)]
pub struct Items {
    source: Source,
    /// In bytes for a string, and the table's own for a dict.
    position: usize,
    remaining: usize,
}

#[derive(Clone)]
enum Source {
    List(List),
    Str(Str),
    Dict(Dict),
    Range(Handle<Range>),
}

impl Items {
    /// The items of `value`, or an error if it has none.
    #[inline]
    pub fn of(value: &Value) -> Result<Items> {
        let (source, remaining) = match value.view() {
            View::List(list) | View::Tuple(list) => (Source::List(list.clone()), list.len()),
            View::Str(text) => (Source::Str(text.clone()), text.char_count()),
            View::Dict(dict) | View::Set(dict) => (Source::Dict(dict.clone()), dict.len()),
            _ => match value.as_handle::<Range>() {
                Some(range) => (Source::Range(range.clone()), range.len()),
                None => return Err(wrong_type("a collection is needed", value)),
            },
        };
        Ok(Items { source, position: 0, remaining })
    }
}

impl Iterator for Items {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let (item, advance) = match &self.source {
            Source::List(list) => (list.get(self.position)?, 1),
            Source::Range(range) => (range.get(self.position)?, 1),
            Source::Dict(dict) => (dict.next_entry(&mut self.position)?.0, 0),
            Source::Str(text) => {
                let c = text[self.position..].chars().next()?;
                (c.into(), c.len_utf8())
            }
        };
        self.position += advance;
        self.remaining = self.remaining.saturating_sub(1);
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, None)
    }
}

/// The [`Items`] of `value`, if the budget allows.
pub fn to_vec(value: &Value) -> Result<Vec<Value>> {
    if let Some(list) = value.as_list() {
        return list.to_vec();
    }
    let items = Items::of(value)?;
    budget::reserve_values(items.remaining)?;
    let mut all = Vec::with_capacity(items.remaining);
    for item in items {
        // The integers of a range may be huge.
        if item.as_big_int().is_some() {
            budget::work(1)?;
        }
        all.push(item);
    }
    Ok(all)
}
