//! Values as text, for `print`, `++`, `format` and `join`.

use std::fmt::Write as _;

use foldhash::HashSet;
use polylect_core::{Function, Result, Value, View, budget, stack};
use polylect_stdlib::internal::cost;
use polylect_stdlib::number;

use super::{classes, exceptions};

const DOUBLE_DIGITS: usize = 15;

/// Appends `value`. A String is itself here, and quoted only inside a container.
#[inline]
pub(crate) fn write_text(out: &mut String, value: &Value) -> Result<()> {
    match value.view() {
        View::Str(text) => cost::append(out, text),
        View::Int(integer) => cost::append(out, itoa::Buffer::new().format(integer)),
        _ => write_item(out, value),
    }
}

/// Appends `value` as it appears inside a container.
pub(crate) fn write_item(out: &mut String, value: &Value) -> Result<()> {
    Printer::new(out, usize::MAX).value(value)
}

/// Appends `value` as [`write_text`] does, but only until `out` has `limit` bytes.
pub(super) fn write_start(out: &mut String, value: &Value, limit: usize) -> Result<()> {
    let mut printer = Printer::new(out, limit);
    match value.as_str() {
        Some(text) => printer.push(&text[..text.ceil_char_boundary(limit + 1)])?,
        None => printer.value(value)?,
    }
    clip(out, limit);
    Ok(())
}

/// Appends up to `limit` bytes of `value` in a form that tells it from any other: instances have
/// their properties, and Doubles all their digits.
pub(super) fn write_in_full(out: &mut String, value: &Value, limit: usize) -> Result<()> {
    Printer { is_full: true, ..Printer::new(out, limit) }.value(value)?;
    clip(out, limit);
    Ok(())
}

fn clip(out: &mut String, limit: usize) {
    if out.len() > limit {
        out.truncate(out.floor_char_boundary(limit));
        out.push_str("...");
    }
}

struct Printer<'a> {
    out: &'a mut String,
    /// The containers being printed, by identity.
    open: HashSet<Option<usize>>,
    /// Once the text is longer than this, further items are left out.
    limit: usize,
    /// See [`write_in_full`].
    is_full: bool,
}

impl Printer<'_> {
    fn new(out: &mut String, limit: usize) -> Printer<'_> {
        Printer { out, open: HashSet::default(), limit, is_full: false }
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::None | View::Unset => self.push("unit"),
            View::Bool(truth) => self.push(if truth { "true" } else { "false" }),
            View::Int(integer) => self.push(itoa::Buffer::new().format(integer)),
            View::Float(double) if self.is_full => self.push(&format!("{double:?}")),
            View::Float(double) => number::write_general(self.out, double, DOUBLE_DIGITS),
            View::Byte(byte) => self.between("'", "'", |this| write_escaped(this.out, &[byte])),
            View::Str(text) => self.between("\"", "\"", |this| this.escaped(text)),
            View::List(list) => self.container(value, ["[", "]"], list.iter(), Self::item),
            View::Tuple(tuple) => self.container(value, ["<[", "]>"], tuple.iter(), Self::item),
            View::Dict(hash) => self.container(value, ["[", "]"], hash.iter(), Self::entry),
            View::Record(record) if classes::is_variant(record) => {
                self.push(&record.class().name)?;
                match record.field_count() {
                    0 => Ok(()),
                    _ => self.container(value, ["(", ")"], record.fields(), Self::item),
                }
            }
            View::Record(record) if self.is_full => {
                self.push(&record.class().name)?;
                let properties = record.field_names().zip(record.fields());
                self.container(value, ["(", ")"], properties, |this, (name, property)| {
                    this.push(&format!("@{name} = "))?;
                    this.value(&property)
                })
            }
            View::Record(record) => {
                self.push(&format!("<{} at {:#x}>", record.class().name, address(value)))
            }
            View::Function(function) => self.function(function),
            View::Object(object) => object.write_text(self.out),
            _ => self.push(&format!("<{}>", value.type_name())),
        }
    }

    fn container<T>(
        &mut self,
        container: &Value,
        [open, close]: [&str; 2],
        items: impl Iterator<Item = T>,
        write: fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        if !self.open.insert(container.identity()) {
            return self.push("[...]");
        }
        self.push(open)?;
        for (index, item) in items.enumerate() {
            if self.out.len() > self.limit {
                break;
            }
            budget::work(1)?;
            self.push(if index == 0 { "" } else { ", " })?;
            stack::descend(|| write(self, item))?;
        }
        self.open.remove(&container.identity());
        self.push(close)
    }

    fn item(&mut self, item: Value) -> Result<()> {
        self.value(&item)
    }

    fn entry(&mut self, (key, value): (Value, Value)) -> Result<()> {
        self.value(&key)?;
        self.push(" => ")?;
        self.value(&value)
    }

    fn function(&mut self, function: &Function) -> Result<()> {
        let name = function.name();
        // The constructor of a builtin exception is lowered like a program's function.
        let is_exception = super::PRELUDE
            .classes
            .iter()
            .any(|class| super::classes::name_in(class.header) == name);
        if function.as_native().is_none() && !is_exception {
            return self.between("<function ", ">", |this| this.push(name));
        }
        let name = exceptions::split_module(name).map_or(name, |(_, name)| name);
        self.between("<built-in function ", ">", |this| this.push(name))
    }

    fn escaped(&mut self, mut text: &str) -> Result<()> {
        cost::try_parse(text.len())?;
        while let Some(at) = text.bytes().position(|byte| byte.is_ascii() && !is_plain(byte)) {
            self.push(&text[..at])?;
            write_escaped(self.out, &text.as_bytes()[at..=at])?;
            text = &text[at + 1..];
        }
        self.push(text)
    }

    fn between(
        &mut self,
        open: &str,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.push(open)?;
        inside(self)?;
        self.push(close)
    }

    fn push(&mut self, text: &str) -> Result<()> {
        cost::append(self.out, text)
    }
}

fn address(value: &Value) -> usize {
    value.identity().unwrap_or(0)
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && escape_letter(byte).is_none()
}

/// The letter that stands for `byte` after a backslash.
pub(crate) fn escape_letter(byte: u8) -> Option<char> {
    match byte {
        b'\n' => Some('n'),
        b'\r' => Some('r'),
        b'\t' => Some('t'),
        0x07 => Some('a'),
        0x08 => Some('b'),
        b'\'' | b'"' | b'\\' => Some(byte.into()),
        _ => None,
    }
}

/// Appends `bytes` as a literal would spell them, without quotes.
pub(super) fn write_escaped(out: &mut String, bytes: &[u8]) -> Result<()> {
    cost::grow(out, bytes.len().saturating_mul(4))?;
    budget::work(bytes.len() as u64)?;
    for &byte in bytes {
        match escape_letter(byte) {
            Some(letter) => out.extend(['\\', letter]),
            None if is_plain(byte) => out.push(byte.into()),
            None => _ = write!(out, "\\{byte:03}"),
        }
    }
    Ok(())
}
