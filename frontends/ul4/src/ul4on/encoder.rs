//! Writes dumps of data.

use std::fmt::Write;

use foldhash::HashMap;
use polylect_core::budget::{self, Charge};
use polylect_core::internal::call_stack;
use polylect_core::{
    Context, Cursor, Error, Fault, Result, SafeText, Str, Tracer, Value, View, stack,
};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect_stdlib::python::Range;
use polylect_stdlib::text::{Quoting, write_repr};

use super::raw_node::RawNode;
use super::{MAX_DEPTH, NODE_PREFIX, too_deep};
use crate::library::{self, Slice};
use crate::objects::NodeRef;
use crate::syntax::NodeId;

/// About how much memory it takes to remember a value.
const BYTES_PER_ENTRY: usize = 96;

/// What makes two values the same to a back reference.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// Short strings have no address, so equal strings are one.
    Text(Str),
    Address(usize),
    Node((usize, NodeId)),
}

/// Back references reach into all dumps that one encoder has written.
#[derive(Default)]
pub(super) struct Encoder {
    /// Empty for a dump on one line.
    pub(super) indent: Str,
    count: usize,
    /// With the value itself, so that its address is not used again.
    numbers: HashMap<Identity, (usize, Value)>,
    charge: Charge,
}

impl Encoder {
    pub(super) fn with_indent(indent: Option<&Str>) -> Encoder {
        Encoder { indent: indent.cloned().unwrap_or_default(), ..Encoder::default() }
    }

    /// Without a context, values whose dump takes running code are refused.
    pub(super) fn dumps(&mut self, cx: Option<&mut Context>, value: &Value) -> Result<String> {
        let is_inline = self.indent.is_empty();
        let (out, charge) = Default::default();
        let mut writer = Writer { encoder: self, cx, out, depth: 0, is_inline, charge };
        writer.value(value)?;
        if !is_inline {
            writer.out.push('\n');
        }
        Ok(writer.out)
    }

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all(self.numbers.values().map(|(_, value)| value));
    }
}

pub(super) struct Writer<'a, 'run> {
    encoder: &'a mut Encoder,
    pub(super) cx: Option<&'a mut Context<'run>>,
    out: String,
    depth: usize,
    /// Whether the next token goes on the same line.
    is_inline: bool,
    charge: Charge,
}

impl Writer<'_, '_> {
    pub(super) fn token(&mut self, token: impl std::fmt::Display) -> Result<()> {
        let indent = if self.is_inline { "" } else { self.encoder.indent.as_str() };
        self.charge
            .resize(self.out.len().saturating_add(indent.len().saturating_mul(self.depth)))?;
        budget::work(10)?;
        if !self.out.is_empty() {
            self.out.push(if self.is_inline { ' ' } else { '\n' });
        }
        self.out.extend(std::iter::repeat_n(indent, if self.is_inline { 0 } else { self.depth }));
        // Writing to a string cannot fail.
        let _ = write!(self.out, "{token}");
        Ok(())
    }

    pub(super) fn int(&mut self, number: impl std::fmt::Display) -> Result<()> {
        self.token(format_args!("i{number}"))
    }

    /// Writes a back reference if the value has a number, and otherwise gives it the next.
    pub(super) fn is_known(&mut self, identity: Identity, keep: &Value) -> Result<bool> {
        let encoder = &mut *self.encoder;
        if let Some(&(number, _)) = encoder.numbers.get(&identity) {
            return self.token(format_args!("^{number}")).map(|()| true);
        }
        encoder.charge.resize(encoder.numbers.len() * BYTES_PER_ENTRY)?;
        encoder.numbers.insert(identity, (encoder.count, keep.clone()));
        self.skip_number();
        Ok(false)
    }

    /// Spends a number on a value that nothing else can refer to.
    pub(super) fn skip_number(&mut self) {
        self.encoder.count += 1;
    }

    /// A string that later ones may refer to.
    pub(super) fn shared_text(&mut self, text: Str) -> Result<()> {
        budget::scan(text.len())?;
        if self.is_known(Identity::Text(text.clone()), &Value::NONE)? {
            return Ok(());
        }
        self.literal(&text)
    }

    /// `<` is escaped, so that a dump can stand in an HTML `script`.
    pub(super) fn literal(&mut self, text: &str) -> Result<()> {
        let mut literal = String::new();
        write_repr(&mut literal, text, Quoting::Printable)?;
        budget::reserve(literal.len().saturating_mul(4))?;
        self.token(format_args!("S{}", literal.replace('<', "\\x3c")))
    }

    fn on_same_line(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let was_inline = std::mem::replace(&mut self.is_inline, true);
        write(self)?;
        self.is_inline = was_inline;
        Ok(())
    }

    /// Writes the inside of something that has been opened, and closes it.
    pub(super) fn inside(
        &mut self,
        closer: &str,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.deeper(write)?;
        self.token(closer)
    }

    fn deeper(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        if self.depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        call_stack::check()?;
        stack::grow(|| write(self))?;
        self.depth -= 1;
        Ok(())
    }

    pub(super) fn open_node(&mut self, tag: &str) -> Result<()> {
        self.token("O")?;
        self.on_same_line(|this| this.shared_text(Str::concat(&[NODE_PREFIX, tag])?))
    }

    pub(super) fn value(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::None => self.token("n"),
            View::Bool(truth) => self.token(if truth { "bT" } else { "bF" }),
            View::Int(number) => self.int(number),
            View::Byte(number) => self.int(number),
            View::BigInt(_) | View::Float(_) => {
                let mut token = String::from(if value.as_float().is_some() { "f" } else { "i" });
                library::output::write_repr(&mut token, value)?;
                self.token(token)
            }
            _ if let Some(text) = SafeText::or_plain(value) => self.shared_text(text.clone()),
            _ => match (NodeRef::of(value), value.identity()) {
                (Some(node), _) => self.node_value(node, value),
                (None, Some(address)) if self.is_known(Identity::Address(address), value)? => {
                    Ok(())
                }
                (None, _) => self.compound(value),
            },
        }
    }

    fn compound(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::List(list) | View::Tuple(list) => self.items("L", list.iter(), "]"),
            View::Set(set) => self.items("Y", set.keys(), "}"),
            View::Dict(dict) => self.items("E", dict.iter().flat_map(<[Value; 2]>::from), "}"),
            _ => self.object(value),
        }
    }

    fn items(
        &mut self,
        opener: &str,
        mut items: impl Iterator<Item = Value>,
        closer: &str,
    ) -> Result<()> {
        self.token(opener)?;
        self.inside(closer, |this| items.try_for_each(|item| this.value(&item)))
    }

    fn object(&mut self, value: &Value) -> Result<()> {
        if let Some((code, fields)) = record(value) {
            self.token(code)?;
            return self.deeper(|this| {
                this.on_same_line(|this| fields.iter().try_for_each(|it| this.value(it)))
            });
        }
        if let Some(node) = value.downcast::<RawNode>() {
            let fields = node.fields.borrow().clone();
            self.open_node(node.class.tag)?;
            return self.inside(")", |this| fields.iter().try_for_each(|field| this.value(field)));
        }
        if let Some(data) = library::foreign::data(value)? {
            return polylect_core::stack::descend(|| self.value(&data));
        }
        match self.cx.as_deref_mut().filter(|_| value.downcast::<Range>().is_some()) {
            Some(cx) => {
                let items = Cursor::new(value)?.collect(cx)?;
                self.items("L", items.into_iter(), "]")
            }
            None => Err(Error::new(
                Fault::Type,
                format!("UL4ON cannot hold a value of type {}", value.type_name()),
            )
            .with_value(value)),
        }
    }
}

/// The code and the fields of a value that is written on one line.
fn record(value: &Value) -> Option<(&'static str, Vec<Value>)> {
    let day = |date: Date| vec![date.year().into(), date.month().into(), date.day().into()];
    if let Some(&date) = value.downcast() {
        Some(("X", day(date)))
    } else if let Some(time) = value.downcast::<DateTime>() {
        let clock =
            [time.hour(), time.minute(), time.second(), time.microsecond()].map(Value::from);
        Some(("Z", [&day(time.date()), &clock[..]].concat()))
    } else if let Some(delta) = value.downcast::<TimeDelta>() {
        Some(("T", vec![delta.days().into(), delta.seconds().into(), delta.microseconds().into()]))
    } else if let Some(delta) = value.downcast::<MonthDelta>() {
        Some(("M", vec![delta.months().into()]))
    } else if let Some(color) = value.downcast::<Color>() {
        Some(("C", color.channels().map(Value::from).into()))
    } else {
        value.downcast().map(|Slice { start, stop }| ("R", vec![start.clone(), stop.clone()]))
    }
}
