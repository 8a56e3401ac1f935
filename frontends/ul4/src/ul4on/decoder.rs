//! Reads dumps.

use std::sync::Arc;

use polylect_core::budget::{self, Charge};
use polylect_core::internal::call_stack;
use polylect_core::{
    Diagnostic, Dict, Error, Fault, Handle, List, Result, Source, Tracer, Value, stack,
};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect_stdlib::number::{parse_float, parse_int};
use polylect_stdlib::text::repr;

use super::raw_node::RawNode;
use super::reader::Reader;
use super::tree_reader::read_tree;
use super::{MAX_DEPTH, NODE_PREFIX, too_deep};
use crate::library::Slice;
use crate::objects::{Class, Document, NodeRef, Shape};
use crate::runtime::Mode;
use crate::syntax::RenderForm;

/// How many times its own size the trees of a dump may copy out of it.
const COPY_FACTOR: usize = 64;

/// Back references reach into all dumps that one decoder has read.
#[derive(Default)]
pub(super) struct Decoder {
    numbered: Vec<Value>,
    /// The bytes that building trees may still copy.
    allowance: usize,
    charge: Charge,
    /// That of the templates in the dump being read.
    mode: Option<Arc<Mode>>,
}

impl Decoder {
    pub(super) fn loads(&mut self, dump: &str, mode: Option<Arc<Mode>>) -> Result<Value> {
        self.mode = mode;
        let mut reader = Reader::new(dump);
        self.load(&mut reader, dump.len(), "template").map_err(|error| {
            if !error.is_catchable() {
                return error;
            }
            let place = Source::new("", &dump[..reader.mark]).at(reader.mark..reader.mark);
            let (line, column) = (place.line(), place.column());
            let message =
                format!("broken UL4ON at line {line}, column {column}: {}", error.message());
            error.with_message(message)
        })
    }

    /// A file holds one value and nothing after it.
    pub(super) fn load_file(&mut self, source: &Source) -> Result<Value, Diagnostic> {
        let mut reader = Reader::new(source.text());
        let loaded = self.load(&mut reader, source.text().len(), source.name());
        let alone = loaded.and_then(|value| match reader.peek() {
            Ok(_) => Err(Error::new(Fault::Value, "more follows the end of the dump")),
            Err(_) => Ok(value),
        });
        alone.map_err(|error| {
            let kind = error.kind().unwrap_or(error.fault().name()).to_owned();
            let end = source.text().ceil_char_boundary(reader.mark + 1);
            Diagnostic::compile(kind, format!("broken UL4ON: {}", error.message()))
                .primary(source.at(reader.mark..end), "")
        })
    }

    fn load(&mut self, reader: &mut Reader, length: usize, file: &str) -> Result<Value> {
        self.allowance = self.allowance.saturating_add(length.saturating_mul(COPY_FACTOR));
        Load { decoder: self, reader, file, depth: 0, nodes: Vec::new() }.value()
    }

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all(&self.numbered);
    }
}

struct Load<'a, 'd> {
    decoder: &'a mut Decoder,
    reader: &'a mut Reader<'d>,
    /// What diagnostics call a template that has no name.
    file: &'a str,
    depth: usize,
    /// The nodes read since the outermost open one began. Empty outside any.
    nodes: Vec<Handle<RawNode>>,
}

impl Load<'_, '_> {
    fn value(&mut self) -> Result<Value> {
        budget::work(10)?;
        let code = self.reader.code()?;
        if code == '^' {
            return self.back_reference();
        }
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        call_stack::check()?;
        let number = code.is_ascii_uppercase().then(|| self.take_number()).transpose()?;
        self.depth += 1;
        let value = stack::grow(|| self.content(code, number))?;
        self.depth -= 1;
        if !matches!(code, 'O' | 'P') {
            self.set_numbered(number, &value);
        }
        Ok(value)
    }

    fn take_number(&mut self) -> Result<usize> {
        let Decoder { numbered, charge, .. } = &mut *self.decoder;
        charge.resize(2 * size_of_val(numbered.as_slice()))?;
        numbered.push(Value::NONE);
        Ok(numbered.len() - 1)
    }

    fn set_numbered(&mut self, number: Option<usize>, value: &Value) {
        if let Some(number) = number {
            self.decoder.numbered[number] = value.clone();
        }
    }

    fn back_reference(&mut self) -> Result<Value> {
        let word = self.reader.word();
        let number: usize = word.parse().map_err(|_| not_a("back reference", word))?;
        let missing =
            || Error::new(Fault::Index, format!("there is no value {number} to refer to"));
        let value = self.decoder.numbered.get(number).ok_or_else(missing)?.clone();
        match value.as_handle::<RawNode>() {
            Some(node) if self.nodes.is_empty() => self.finish(node, std::slice::from_ref(node)),
            _ => Ok(value),
        }
    }

    fn content(&mut self, code: char, number: Option<usize>) -> Result<Value> {
        Ok(match code.to_ascii_lowercase() {
            'n' => Value::NONE,
            'b' => match self.reader.next_char()? {
                letter @ ('T' | 'F') => (letter == 'T').into(),
                other => return Err(not_a("boolean", &format!("{code}{other}"))),
            },
            'i' => match self.reader.word() {
                word if word.len() < 19 => {
                    word.parse::<i64>().map_err(|_| not_a("number", word))?.into()
                }
                word => parse_int(word, 10)?.into(),
            },
            'f' => parse_float(self.reader.word())?.into(),
            's' => Value::from(&*self.reader.string()?),
            'c' => self.color()?.into(),
            'x' => self.date()?.into(),
            'z' => DateTime::new(self.date()?, self.int()?, self.int()?, self.int()?, self.int()?)?
                .into(),
            't' => TimeDelta::new(self.int()?, self.int()?, self.int()?)?.into(),
            'm' => MonthDelta::new(self.int()?).into(),
            'r' => Value::object(Slice { start: self.value()?, stop: self.value()? }),
            'l' => self.fill(List::new(), number, ']', |this, list| list.push(this.value()?))?,
            'y' => self
                .fill(Dict::new_set(), number, '}', |this, set| set.add(this.value()?).map(drop))?,
            'd' | 'e' => self.fill(Dict::new(), number, '}', |this, dict| {
                dict.insert(this.value()?, this.value()?).map(drop)
            })?,
            'o' => self.node(number)?,
            'p' => return Err(unknown_class(&self.value()?)),
            _ => return Err(not_a("type code", code.encode_utf8(&mut [0; 4]))),
        })
    }

    fn int(&mut self) -> Result<i64> {
        let value = self.value()?;
        let wrong =
            || Error::new(Fault::Type, format!("an int is needed, not {}", value.type_name()));
        value.as_int().ok_or_else(wrong)
    }

    fn date(&mut self) -> Result<Date> {
        Date::new(self.int()?, self.int()?, self.int()?)
    }

    fn color(&mut self) -> Result<Color> {
        let mut channel = || self.int().map(|level| level.clamp(0, 255) as u8);
        Ok(Color::new(channel()?, channel()?, channel()?, channel()?))
    }

    /// A container has its number before its items are read, since they may refer to it.
    fn fill<C: Clone + Into<Value>>(
        &mut self,
        container: C,
        number: Option<usize>,
        closer: char,
        add: impl Fn(&mut Self, &C) -> Result<()>,
    ) -> Result<Value> {
        let value = container.clone().into();
        self.set_numbered(number, &value);
        while !self.reader.closes(closer)? {
            add(self, &container)?;
        }
        Ok(value)
    }

    /// The nodes of a template point at each other, so the tree is built when the last has closed.
    fn node(&mut self, number: Option<usize>) -> Result<Value> {
        let name = self.value()?;
        let tag = name.as_str().and_then(|name| name.strip_prefix(NODE_PREFIX));
        let node = Handle::new(RawNode::new(
            tag.and_then(Class::tagged).ok_or_else(|| unknown_class(&name))?,
        ));
        let (is_outermost, start) = (self.nodes.is_empty(), self.reader.mark);
        self.nodes.push(node.clone());
        let value =
            self.fill(node.clone(), number, ')', |this, node| node.add_field(this.value()?))?;
        if node.class.shape == Shape::Render(RenderForm::Block) {
            node.mark_body();
        }
        if !is_outermost {
            return Ok(value);
        }
        self.reader.mark = start;
        let nodes = std::mem::take(&mut self.nodes);
        self.finish(&node, &nodes)
    }

    /// The value of `node`, whose tree is built now if it has not been.
    fn finish(&mut self, node: &RawNode, nodes: &[Handle<RawNode>]) -> Result<Value> {
        let stray =
            || Error::new(Fault::Value, format!("a `{}` node is in no template", node.class.tag));
        if node.id.get().is_none() {
            let root = nodes.iter().find(|node| node.is_outermost_template()).ok_or_else(stray)?;
            let document = Document::charged(
                read_tree(root, self.file, &mut self.decoder.allowance)?,
                self.decoder.mode.clone(),
            )?;
            for built in nodes.iter().filter(|node| node.id.get().is_some()) {
                built.document.get_or_init(|| document.clone());
            }
        }
        let (id, document) = node.id.get().zip(node.document.get().cloned()).ok_or_else(stray)?;
        let value = NodeRef { document, id }.into_value()?;
        Ok(node.finished.get_or_init(|| value).clone())
    }
}

fn not_a(what: &str, word: &str) -> Error {
    Error::new(Fault::Value, format!("{} is not a {what}", repr(word)))
}

fn unknown_class(name: &Value) -> Error {
    let name = name.as_str().map_or_else(|| name.type_name().into(), |name| repr(name));
    Error::new(Fault::Type, format!("objects of the class {name} cannot be loaded"))
}
