//! Nodes and templates apart from any thread, for a host that keeps them in objects of its own.

use std::sync::Arc;

use polylect_core::internal::embedder;
use polylect_core::{Context, Diagnostic, Error, Program, Purpose, Result, Span, Value};

use super::classes::CLASSES;
use super::{Class, Document, NodeRef, TemplateObject};
use crate::lower::lower;
use crate::runtime::{Mode, Payload};
use crate::syntax::NodeId;
use crate::{Options, Template};

/// A node of a compiled syntax tree. Unlike the value that stands for it, any thread can use it.
#[derive(Clone)]
pub struct Node {
    /// A template of the same tree.
    template: Template,
    id: NodeId,
}

impl Node {
    /// The node of a whole template.
    pub fn of_template(template: Template) -> Node {
        Node { id: template.root(), template }
    }

    /// The node behind a node, a template or a closure. Its tree is compiled if it has not been.
    pub fn of_value(value: &Value) -> Result<Option<Node>, Diagnostic> {
        let Some(NodeRef { document, id }) = NodeRef::of(value) else { return Ok(None) };
        let program = match &document.program {
            Some(program) => program.clone(),
            None => {
                let mode: Arc<Mode> = document.mode.clone().unwrap_or(Options::new().mode.into());
                let payload = Payload::new(document.tree.clone(), NodeId::ROOT, mode);
                Program::compile(lower(payload, Purpose::Program)?)?
            }
        };
        Ok(Template::of_program(&program).map(|template| Node { template, id: *id }))
    }

    /// The node that failed and those of the calls around it, innermost first. Of more than
    /// `most`, the middle ones are left out.
    pub fn of_error(error: &Error, most: usize) -> Vec<Node> {
        let programs = embedder::programs_of(error);
        let templates: Vec<Template> = programs.iter().filter_map(Template::of_program).collect();
        let mut calls = error.traceback();
        if calls.len() > most {
            calls.drain(most / 2..calls.len() - most / 2);
        }
        let find = |source, span: Span| {
            let template = templates.iter().find(|known| known.tree().source.is(source))?;
            let tree = template.tree();
            let id = tree.ids().find(|&id| tree.span(id) == span)?;
            Some(Node { template: template.clone(), id })
        };
        calls.iter().filter_map(|call| find(&call.place.source, call.place.span)).collect()
    }

    /// The name of its class in the module `ul4`.
    pub fn class_name(&self) -> &'static str {
        Class::of(self.template.tree().kind(self.id)).ty.name
    }

    /// The name, the namespace and the whitespace mode of a template, and whether it has a signature.
    pub fn header(&self) -> Option<(Option<&str>, Option<&str>, &'static str, bool)> {
        let tree = self.template.tree();
        let own = tree.declaration(self.id)?;
        let namespace = own.namespace.map(|name| tree.spelling(name));
        Some((
            tree.template_name(self.id),
            namespace,
            own.whitespace.name(),
            own.signature.is_some(),
        ))
    }

    /// What tells it from all other nodes while it lives.
    pub fn identity(&self) -> (usize, usize) {
        (std::ptr::from_ref(self.template.tree()).addr(), self.id.index())
    }

    /// The node as a value. A template is linked when it first runs.
    pub fn to_value(&self) -> Result<Value> {
        let program = self.template.program();
        let Some(payload) = program.payload() else { return Ok(Value::NONE) };
        NodeRef { document: Document::shared(program, payload), id: self.id }.into_value()
    }
}

/// Whether a value is a template that a running `def` or `renderblock` has made.
pub fn is_closure(value: &Value) -> bool {
    value.downcast().is_some_and(TemplateObject::is_closure)
}

/// The values of the defaults in a template's signature.
pub fn defaults(cx: &mut Context, template: &Value) -> Result<Vec<Value>> {
    match template.downcast::<TemplateObject>() {
        Some(template) => Ok(template.code(cx)?.defaults.to_vec()),
        None => Ok(Vec::new()),
    }
}

/// The name of each parameter of a template, and its kind as dumps spell it.
pub fn parameters(template: &Value) -> Option<Vec<(&str, &'static str)>> {
    let node = NodeRef::of(template)?;
    let tree = node.tree();
    let all = tree.parameters(node.id)?.iter();
    Some(all.map(|parameter| (tree.spelling(parameter.name), parameter.code())).collect())
}

/// The name, base, `type` attribute and description of each class of node.
pub fn classes() -> impl Iterator<Item = [&'static str; 4]> {
    CLASSES.iter().map(|class| [class.ty.name, class.base, class.tag, class.ty.doc])
}
