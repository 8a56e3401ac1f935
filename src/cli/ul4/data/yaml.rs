//! Reads YAML 1.2 with its core schema, and the merge key `<<`.
//!
//! Values are built from the parser's events on a stack, so nesting takes no recursion. An alias
//! shares its anchor's value, but a template would still have to walk every repetition. So the
//! size with all aliases written out is counted, and capped.

use std::collections::HashMap;

use polylect_core::stack::MAX_DATA_DEPTH;
use polylect_core::{Dict, Error, Fault, List, Result, Source, Value, budget};
use polylect_stdlib::{number, text};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};

use super::{broken, located};

/// Aliases may repeat this many values, or more in a large file.
const MOST_REPEATED: usize = 1_000_000;
const MOST_REPEATED_PER_BYTE: usize = 100;

/// The document of a file, or a list if it has several.
pub(super) fn read(source: &Source) -> Result<Value> {
    let allowance = MOST_REPEATED.max(source.text().len().saturating_mul(MOST_REPEATED_PER_BYTE));
    let mut builder =
        Builder { open: Vec::new(), anchors: HashMap::new(), documents: Vec::new(), allowance };
    for event in Parser::new_from_str(source.text()) {
        let (event, span) = event.map_err(|error| {
            let cause =
                error.info().replace("recursion limit exceeded", "brackets are nested too deeply");
            broken(source, place(source, *error.marker()), cause)
        })?;
        budget::work(32)?;
        builder.take(event).map_err(|error| located(source, place(source, span.start), error))?;
    }
    builder.documents.retain(|document| !document.is_none());
    Ok(if builder.documents.len() > 1 {
        builder.documents.into()
    } else {
        builder.documents.pop().into()
    })
}

fn place(source: &Source, marker: Marker) -> std::ops::Range<usize> {
    let line = source.line_range(marker.line());
    let at = line.start + text::byte_offset(&source.text()[line], marker.col());
    at..at
}

/// A finished value, and how many values it has with its aliases written out.
#[derive(Clone)]
struct Node {
    value: Value,
    size: usize,
}

/// A list or a dict that is still being read.
struct Open {
    node: Node,
    anchor: usize,
    /// In a dict, the key whose value comes next.
    key: Option<Key>,
    /// The dicts under `<<`, which supply the keys that this one lacks at its end.
    merged: Vec<Dict>,
}

enum Key {
    Merge,
    Value(Value),
}

struct Builder {
    open: Vec<Open>,
    anchors: HashMap<usize, Node>,
    documents: Vec<Value>,
    allowance: usize,
}

impl Builder {
    fn take(&mut self, event: Event) -> Result<()> {
        match event {
            Event::SequenceStart(anchor, tag) => {
                self.begin(List::new().into(), anchor, tag.as_deref())
            }
            Event::MappingStart(anchor, tag) => {
                self.begin(Dict::new().into(), anchor, tag.as_deref())
            }
            Event::SequenceEnd | Event::MappingEnd => self.end(),
            Event::Scalar(text, style, anchor, tag) => {
                let is_plain = style == ScalarStyle::Plain;
                if let Some(open) = self.awaiting_key().filter(|_| is_plain && text == "<<") {
                    open.key = Some(Key::Merge);
                    return Ok(());
                }
                self.add(Node { value: scalar(&text, is_plain, tag.as_deref())?, size: 1 }, anchor)
            }
            Event::Alias(anchor) => {
                let node = self
                    .anchors
                    .get(&anchor)
                    .ok_or_else(|| invalid("an alias cannot stand inside its own anchor"))?;
                self.allowance = self.allowance.checked_sub(node.size).ok_or_else(|| {
                    invalid("the aliases repeat too much: written out, they would be over a million values")
                })?;
                self.add(node.clone(), 0)
            }
            _ => Ok(()),
        }
    }

    fn awaiting_key(&mut self) -> Option<&mut Open> {
        self.open
            .last_mut()
            .filter(|open| open.node.value.as_dict().is_some() && open.key.is_none())
    }

    fn begin(&mut self, value: Value, anchor: usize, tag: Option<&Tag>) -> Result<()> {
        if let Some(tag) = tag.filter(|tag| !tag.is_yaml_core_schema()) {
            return Err(unknown_tag(tag));
        }
        if self.awaiting_key().is_some() {
            return Err(invalid(
                "a key cannot be a list or a dict: if this is text, put it in quotes",
            ));
        }
        if self.open.len() >= MAX_DATA_DEPTH {
            return Err(invalid(format!(
                "the data is nested more than {MAX_DATA_DEPTH} levels deep"
            )));
        }
        self.open.push(Open {
            node: Node { value, size: 1 },
            anchor,
            key: None,
            merged: Vec::new(),
        });
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        let Some(Open { mut node, anchor, merged, .. }) = self.open.pop() else { return Ok(()) };
        if let Some(own) = node.value.as_dict().filter(|_| !merged.is_empty()) {
            // The dict's own keys win, and then those of the earlier sources.
            let sources = merged.iter().rev().chain([own]);
            node.value = Dict::from_entries(sources.flat_map(Dict::iter))?.into();
        }
        self.add(node, anchor)
    }

    fn add(&mut self, node: Node, anchor: usize) -> Result<()> {
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        let Some(open) = self.open.last_mut() else {
            self.documents.push(node.value);
            return Ok(());
        };
        open.node.size = open.node.size.saturating_add(node.size);
        if let Some(list) = open.node.value.as_list() {
            return list.push(node.value);
        }
        let Some(dict) = open.node.value.as_dict() else { return Ok(()) };
        match open.key.take() {
            None if dict.contains(&node.value)? => return Err(invalid("this key is there twice")),
            None => open.key = Some(Key::Value(node.value)),
            Some(Key::Value(key)) => drop(dict.insert(key, node.value)?),
            Some(Key::Merge) => {
                let sources = node
                    .value
                    .as_list()
                    .map_or_else(|| Ok(vec![node.value.clone()]), List::to_vec)?;
                for source in sources {
                    let source = source
                        .as_dict()
                        .ok_or_else(|| invalid("`<<` merges a dict, or a list of dicts"))?;
                    open.merged.push(source.clone());
                }
            }
        }
        Ok(())
    }
}

fn scalar(text: &str, is_plain: bool, tag: Option<&Tag>) -> Result<Value> {
    let Some(tag) = tag else { return if is_plain { resolve(text) } else { Ok(text.into()) } };
    match (tag.is_yaml_core_schema(), tag.suffix.as_str()) {
        (true, "str" | "binary" | "timestamp") | (false, "" | "!") => Ok(text.into()),
        (true, "float") => number::parse_float(text).map(Value::from).or_else(|_| resolve(text)),
        (true, "int") => number::parse_int(text, 10).map(Value::from).or_else(|_| resolve(text)),
        (true, "bool" | "null") => resolve(text),
        _ => Err(unknown_tag(tag)),
    }
}

/// What an unquoted scalar means. Digits after a leading zero stay text, since the versions of
/// YAML disagree on their value, and a postal code or a file mode needs the zero.
fn resolve(text: &str) -> Result<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let has_only = |text, radix| text::all_chars(text, |c| c.is_digit(radix));
    let has_prefix =
        |prefix, radix| text.strip_prefix(prefix).is_some_and(|digits| has_only(digits, radix));
    let is_numeric = text::all_chars(unsigned, |c| c.is_ascii_digit() || ".eE+-".contains(c));
    Ok(match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::NONE,
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        ".nan" | ".NaN" | ".NAN" => f64::NAN.into(),
        _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => {
            if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY }.into()
        }
        _ if has_prefix("0x", 16) || has_prefix("0o", 8) => number::parse_int(text, 0)?.into(),
        _ if unsigned.strip_prefix('0').is_some_and(|rest| has_only(rest, 10)) => text.into(),
        _ if has_only(unsigned, 10) => number::parse_int(text, 10)?.into(),
        _ if is_numeric => text.parse::<f64>().map_or_else(|_| text.into(), Value::from),
        _ => text.into(),
    })
}

fn unknown_tag(tag: &Tag) -> Error {
    let handle = if tag.is_yaml_core_schema() { "!!" } else { &tag.handle };
    invalid(format!("the tag `{handle}{}` is not supported", tag.suffix))
}

fn invalid(cause: impl Into<String>) -> Error {
    Error::new(Fault::Value, cause.into())
}
