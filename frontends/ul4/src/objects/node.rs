//! A node of a syntax tree as a value.

use polylect_core::{Context, Handle, List, Object, Result, Span, Tracer, Value, budget, stack};

use super::{Class, Document, TemplateObject, outline};
use crate::library::Slice;
use crate::syntax::{Field, Kind, NodeId, Parameter, Tree};

/// What every node has.
const ATTRIBUTES: [&str; 15] = [
    "type",
    "template",
    "pos",
    "startpos",
    "startline",
    "startcol",
    "source",
    "startsource",
    "fullsource",
    "sourceprefix",
    "sourcesuffix",
    "startsourceprefix",
    "startsourcesuffix",
    "stopsourceprefix",
    "stopsourcesuffix",
];

/// What nodes with a closing tag have besides.
const STOP_ATTRIBUTES: [&str; 3] = ["stopline", "stopcol", "stopsource"];

/// How many characters of its line are shown on either side of a node.
const CONTEXT: usize = 40;

#[derive(Clone)]
pub(crate) struct NodeRef {
    pub(crate) document: Handle<Document>,
    pub(crate) id: NodeId,
}

impl NodeRef {
    /// The node behind a node or a template.
    pub(crate) fn of(value: &Value) -> Option<&NodeRef> {
        value.downcast().or_else(|| value.downcast().map(TemplateObject::node))
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.document.tree
    }

    pub(crate) fn kind(&self) -> &Kind {
        self.tree().kind(self.id)
    }

    pub(crate) fn class(&self) -> &'static Class {
        Class::of(self.kind())
    }

    /// What tells this node from all others while it lives.
    pub(crate) fn identity(&self) -> (usize, NodeId) {
        (std::ptr::from_ref(self.tree()).addr(), self.id)
    }

    /// Another node of the same tree.
    pub(crate) fn sibling(&self, id: NodeId) -> NodeRef {
        NodeRef { document: self.document.clone(), id }
    }

    pub(crate) fn into_value(self) -> Result<Value> {
        match self.kind() {
            Kind::Targets(targets) => stack::descend(|| self.values(targets)),
            _ if self.tree().declaration(self.id).is_some() => {
                Ok(Value::object(TemplateObject::new(self)))
            }
            _ => Ok(Value::object(self)),
        }
    }

    pub(super) fn optional_value(&self, id: Option<NodeId>) -> Result<Value> {
        id.map_or(Ok(Value::NONE), |id| self.sibling(id).into_value())
    }

    fn values(&self, ids: &[NodeId]) -> Result<Value> {
        budget::reserve(ids.len() * 128)?;
        let values = ids.iter().map(|&id| self.sibling(id).into_value());
        Ok(values.collect::<Result<Vec<_>>>()?.into())
    }

    fn position(&self, span: Span) -> Value {
        let [start, stop] =
            [span.start(), span.end()].map(|at| self.document.code_point_offset(at).into());
        Value::object(Slice { start, stop })
    }

    pub(super) fn source(&self, span: Span) -> Result<Value> {
        text(self.tree().source.slice(span))
    }

    fn prefix(&self, offset: usize) -> Value {
        let before = self.tree().source.slice(Span::new(0, offset)).chars().rev();
        context(before).into_iter().rev().collect::<String>().as_str().into()
    }

    fn suffix(&self, offset: usize) -> Value {
        let after = self.tree().source.text().get(offset..).unwrap_or_default().chars();
        context(after).into_iter().collect::<String>().as_str().into()
    }

    pub(super) fn get(&self, name: &str) -> Result<Option<Value>> {
        let (tree, source) = (self.tree(), &self.tree().source);
        let (start, stop) = (tree.span(self.id), tree.stop(self.id));
        let whole = stop.map_or(start, |stop| start.to(stop));
        Ok(Some(match (name, stop) {
            ("type", _) => self.class().tag.into(),
            ("template", _) => self.sibling(tree.node(self.id).template).into_value()?,
            ("pos", _) => self.position(whole),
            ("startpos", _) => self.position(start),
            ("startline", _) => source.line(start.start()).into(),
            ("startcol", _) => source.column(start.start()).into(),
            ("source", _) => self.source(whole)?,
            ("startsource", _) => self.source(start)?,
            ("fullsource", _) => text(source.text())?,
            ("sourceprefix" | "startsourceprefix", _) => self.prefix(start.start()),
            ("sourcesuffix", _) => self.suffix(whole.end()),
            ("startsourcesuffix", _) => self.suffix(start.end()),
            ("stopsourceprefix", _) => stop.map(|stop| self.prefix(stop.start())).into(),
            ("stopsourcesuffix", _) => stop.map(|stop| self.suffix(stop.end())).into(),
            ("stopline", Some(stop)) => source.line(stop.end()).into(),
            ("stopcol", Some(stop)) => source.column(stop.end()).into(),
            ("stopsource", Some(stop)) => self.source(stop)?,
            _ => {
                let field = self.kind().fields().into_iter().find(|(known, _)| *known == name);
                return field.map(|(_, field)| self.field(field)).transpose();
            }
        }))
    }

    fn field(&self, field: Field) -> Result<Value> {
        match field {
            Field::Node(id) => self.optional_value(id),
            Field::Nodes(ids) => self.values(ids),
            Field::Name(name) => text(self.tree().spelling(name)),
            Field::Text(chars) => text(self.tree().chars(chars)),
            Field::Constant(constant) => self.document.constant(constant),
            Field::Span(span) => Ok(self.position(span)),
            Field::Parameters(all) => {
                Ok(all.iter().map(|one| self.parameter(one)).collect::<Result<Vec<_>>>()?.into())
            }
        }
    }

    fn parameter(&self, parameter: &Parameter) -> Result<List> {
        let (name, code) = (text(self.tree().spelling(parameter.name))?, parameter.code().into());
        Ok(vec![name, code, self.optional_value(parameter.default)?].into())
    }
}

fn text(text: &str) -> Result<Value> {
    budget::reserve(text.len()).map(|()| text.into())
}

/// The characters up to the end of the line, and an ellipsis if they fill the room.
fn context(outwards: impl Iterator<Item = char>) -> Vec<char> {
    let mut shown: Vec<char> = outwards.take_while(|&c| c != '\n').take(CONTEXT).collect();
    if shown.len() == CONTEXT {
        shown.push('…');
    }
    shown
}

impl Object for NodeRef {
    fn type_name(&self) -> &str {
        self.class().ty.name
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        outline::write(out, self.tree(), self.id)
    }

    fn write_repr(&self, out: &mut String) -> Result<()> {
        let place = self.tree().source.at(self.tree().span(self.id));
        let (line, column) = (place.line(), place.column());
        out.push_str(&format!("<ul4.{} line={line} col={column}>", self.type_name()));
        Ok(())
    }

    fn equals(&self, other: &Value) -> bool {
        other.downcast().is_some_and(|other: &NodeRef| other.identity() == self.identity())
    }

    fn key_hash(&self) -> Option<u64> {
        Some(self.id.index() as u64)
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        self.get(name)
    }

    fn attribute_names(&self) -> Vec<String> {
        let stop = self.tree().stop(self.id).into_iter().flat_map(|_| STOP_ATTRIBUTES);
        let own = self.kind().fields().into_iter().map(|(name, _)| name);
        ATTRIBUTES.into_iter().chain(stop).chain(own).map(String::from).collect()
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.document.as_ref());
    }
}
