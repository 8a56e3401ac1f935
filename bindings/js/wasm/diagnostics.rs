//! Diagnostics and places, as JavaScript gets them.

use polylect::runtime::{Place, Span};
use polylect::{Diagnostic, Error, Limit, Source};

use crate::functions::Thrown;
use crate::wire::{Encode, Encoded, list};

/// A byte offset as an index into a JavaScript string.
fn index_of(text: &str, offset: usize) -> usize {
    text[..text.floor_char_boundary(offset)].encode_utf16().count()
}

/// An index into a JavaScript string as a byte offset.
pub fn offset_of(text: &str, index: usize) -> usize {
    let mut units = 0;
    let found = text.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > index
    });
    found.map_or(text.len(), |(offset, _)| offset)
}

pub fn range(source: &Source, span: Span) -> Encoded {
    let text = source.text();
    object! { "from" => index_of(text, span.start()), "to" => index_of(text, span.end()) }
}

fn range_of(place: &Place) -> Encoded {
    range(&place.source, place.span)
}

fn name_of(limit: Limit) -> &'static str {
    match limit {
        Limit::Fuel => "fuel",
        Limit::Memory => "memory",
        Limit::Output => "output",
        Limit::Time => "time",
        Limit::Depth => "depth",
        _ => "interrupt",
    }
}

impl Encode for Diagnostic {
    fn encode(&self, out: &mut Vec<u8>) {
        let suggestions = self.suggestions.iter().map(|suggestion| {
            object! {
                "title" => suggestion.title,
                "file" => suggestion.place.source.name(),
                "range" => range_of(&suggestion.place),
                "replacement" => suggestion.replacement,
            }
        });
        let fields = object! {
            "json" => self.to_json(),
            "severity" => self.severity.name(),
            "range" => self.place().map(range_of),
            "limit" => self.limit().map(name_of),
            "suggestions" => list(suggestions),
            "drawn" => self.draw(),
        };
        fields.encode(out);
    }
}

impl Encode for Error {
    fn encode(&self, out: &mut Vec<u8>) {
        if let Some(thrown) = self.downcast_ref::<Thrown>() {
            thrown.exception.blame();
        }
        list(self.diagnostics()).encode(out);
    }
}
