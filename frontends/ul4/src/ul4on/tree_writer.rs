//! Writes syntax trees.
//!
//! A string is written again or referred to exactly where the original does either, so that both
//! give the same bytes for the same template.

use polylect_core::{Error, Fault, Result, Span, Value};

use super::VERSION;
use super::encoder::{Identity, Writer};
use crate::objects::{NodeRef, TemplateObject};
use crate::syntax::{Chars, Constant, Declaration, Field, Kind, Name, NodeId, Parameter, TextKind};

impl Writer<'_, '_> {
    /// A template that has run shows the defaults that it has, changed or not.
    pub(super) fn node_value(&mut self, node: &NodeRef, value: &Value) -> Result<()> {
        self.node_with(node, value.downcast())
    }

    fn node(&mut self, node: &NodeRef) -> Result<()> {
        self.node_with(node, None)
    }

    fn node_with(&mut self, node: &NodeRef, template: Option<&TemplateObject>) -> Result<()> {
        if let Kind::Targets(targets) = node.kind() {
            return self.nodes(node, targets);
        }
        if self.is_known(Identity::Node(node.identity()), node.document.as_ref())? {
            return Ok(());
        }
        self.open_node(node.class().tag)?;
        self.inside(")", |this| {
            let tree = node.tree();
            if let Some(declaration) = tree.declaration(node.id) {
                this.declaration(node, declaration)?;
                this.signature(node, declaration, template)?;
            }
            this.node(&node.sibling(tree.node(node.id).template))?;
            this.span(node, Some(tree.span(node.id)))?;
            node.kind().fields().into_iter().try_for_each(|(_, field)| this.field(node, field))
        })
    }

    fn list(&mut self, items: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.skip_number();
        self.token("L")?;
        self.inside("]", items)
    }

    fn nodes(&mut self, node: &NodeRef, ids: &[NodeId]) -> Result<()> {
        self.list(|this| ids.iter().try_for_each(|&id| this.node(&node.sibling(id))))
    }

    fn optional_node(&mut self, node: &NodeRef, id: Option<NodeId>) -> Result<()> {
        match id {
            Some(id) => self.node(&node.sibling(id)),
            None => self.token("n"),
        }
    }

    fn span(&mut self, node: &NodeRef, span: Option<Span>) -> Result<()> {
        let offset = |at| node.document.code_point_offset(at) as i64;
        let [start, stop] = span.map_or([-1; 2], |span| [span.start(), span.end()].map(offset));
        self.int(start)?;
        self.int(stop)
    }

    /// Python has one object for the empty string, and one for each character up to U+00FF.
    fn text(&mut self, text: &str) -> Result<()> {
        let mut chars = text.chars();
        if chars.next().is_none_or(|only| only <= 'ÿ' && chars.as_str().is_empty()) {
            return self.shared_text(text.into());
        }
        self.skip_number();
        self.literal(text)
    }

    fn optional_name(&mut self, node: &NodeRef, name: Option<Name>) -> Result<()> {
        match name {
            Some(name) => self.text(node.tree().spelling(name)),
            None => self.token("n"),
        }
    }

    fn field(&mut self, node: &NodeRef, field: Field) -> Result<()> {
        let tree = node.tree();
        match field {
            Field::Node(id) => self.optional_node(node, id),
            Field::Nodes(ids) => self.nodes(node, ids),
            Field::Name(name) => self.text(tree.spelling(name)),
            Field::Text(chars) => match (node.kind(), chars, tree.chars(chars)) {
                (Kind::Text(TextKind::Indent, _), Chars::Pool(_), text) => {
                    self.shared_text(text.into())
                }
                (_, Chars::Source(_), text) if text.len() == tree.source.text().len() => {
                    self.source(node)
                }
                (_, _, text) => self.text(text),
            },
            Field::Constant(constant) => match tree.constant(constant) {
                Constant::Str(text) => self.text(text),
                _ => self.value(&node.document.constant(constant)?),
            },
            Field::Span(span) => self.span(node, Some(span)),
            Field::Parameters(all) => {
                self.parameters(node, all, |this, id| this.node(&node.sibling(id)))
            }
        }
    }

    /// Every `def` names the whole source again, which must not cost its length each time.
    fn source(&mut self, node: &NodeRef) -> Result<()> {
        let text = node.tree().source.text();
        if text.len() <= 'ÿ'.len_utf8() && text.chars().count() <= 1 {
            return self.shared_text(text.into());
        }
        if self.is_known(Identity::Address(text.as_ptr().addr()), node.document.as_ref())? {
            return Ok(());
        }
        self.literal(text)
    }

    fn declaration(&mut self, node: &NodeRef, declaration: &Declaration) -> Result<()> {
        self.shared_text(VERSION.into())?;
        match node.tree().template_name(node.id) {
            Some(name) if declaration.parent.is_none() && node.id != NodeId::ROOT => {
                self.shared_text(name.into())?;
            }
            _ => self.optional_name(node, declaration.name)?,
        }
        self.optional_name(node, declaration.namespace)?;
        self.source(node)?;
        self.shared_text(declaration.whitespace.name().into())?;
        self.span(node, declaration.doc)?;
        self.optional_node(node, declaration.parent)
    }

    /// A `def` has a node for its signature. An outermost template has the values of its defaults.
    fn signature(
        &mut self,
        node: &NodeRef,
        declaration: &Declaration,
        template: Option<&TemplateObject>,
    ) -> Result<()> {
        let Some(all) = node.tree().parameters(node.id).filter(|_| declaration.parent.is_none())
        else {
            return self.optional_node(node, declaration.signature);
        };
        let defaults = match self.cx.as_deref_mut() {
            _ if all.iter().all(|parameter| parameter.default.is_none()) => Box::default(),
            Some(cx) => {
                template.unwrap_or(&TemplateObject::new(node.clone())).code(cx)?.defaults.clone()
            }
            None => {
                return Err(Error::new(Fault::Value, "a constant holds a template with defaults"));
            }
        };
        let mut defaults = defaults.iter();
        self.parameters(node, all, |this, _| this.value(defaults.next().unwrap_or(&Value::NONE)))
    }

    fn parameters(
        &mut self,
        node: &NodeRef,
        all: &[Parameter],
        mut default: impl FnMut(&mut Self, NodeId) -> Result<()>,
    ) -> Result<()> {
        self.list(|this| {
            all.iter().try_for_each(|parameter| {
                this.text(node.tree().spelling(parameter.name))?;
                this.shared_text(parameter.code().into())?;
                parameter.default.map_or(Ok(()), |id| default(this, id))
            })
        })
    }
}
