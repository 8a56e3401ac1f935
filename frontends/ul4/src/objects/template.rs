//! A template as a value. One that was loaded or made in mid-run is compiled when it first runs.

use std::cell::{OnceCell, RefCell};

use polylect_core::{
    Arguments, Context, Dict, Error, Fault, Keywords, Native, Object, Program, Purpose, Result,
    SafeText, Sink, Tracer, Value, budget, native,
};
use polylect_stdlib::text::repr;

use super::signature::Signature;
use super::{Class, NodeRef, helpers};
use crate::lower::lower;
use crate::runtime::{self, Mode, Payload};
use crate::syntax::Declaration;

const ATTRIBUTES: [&str; 8] = [
    "name",
    "namespace",
    "fullname",
    "doc",
    "signature",
    "whitespace",
    "parenttemplate",
    "renders",
];

/// The fuel for compiling one node.
pub(super) const STEPS_PER_NODE: u64 = 100;

pub(crate) struct TemplateObject {
    node: NodeRef,
    code: OnceCell<Code>,
    /// Whether it was made by a running `def` or `renderblock`, whose variables it sees.
    is_closure: bool,
    /// Its top-level `def`s, once one has been asked for.
    helpers: RefCell<Option<Dict>>,
}

#[derive(Clone)]
pub(crate) struct Code {
    /// Renders the template, and gives what it returns.
    pub(crate) function: Value,
    pub(crate) has_output: bool,
    /// Whether it escapes what it prints, which makes its output safe.
    pub(crate) escapes: bool,
    /// One for each parameter that has a default.
    pub(crate) defaults: Box<[Value]>,
}

impl TemplateObject {
    pub(crate) fn new(node: NodeRef) -> TemplateObject {
        TemplateObject {
            node,
            code: OnceCell::new(),
            is_closure: false,
            helpers: RefCell::default(),
        }
    }

    pub(crate) fn with_code(node: NodeRef, code: Code, is_closure: bool) -> TemplateObject {
        TemplateObject { node, code: code.into(), is_closure, helpers: RefCell::default() }
    }

    pub(crate) fn node(&self) -> &NodeRef {
        &self.node
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.node.tree().template_name(self.node.id)
    }

    /// Whether its signature has a parameter of this name.
    pub(crate) fn declares(&self, variable: &str) -> bool {
        self.node.tree().declares(self.node.id, variable)
    }

    pub(super) fn is_closure(&self) -> bool {
        self.is_closure
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.node.document.mode.as_ref().is_some_and(|mode| mode.is_strict)
    }

    /// The names of the `def`s that other templates can use.
    pub(crate) fn helper_names(&self) -> impl Iterator<Item = &str> {
        helpers::names(&self.node).filter(|_| !self.is_closure)
    }

    fn helper(&self, cx: &mut Context, name: &str) -> Result<Option<Value>> {
        let loaded = self.helpers.borrow().clone();
        let helpers = match loaded {
            Some(helpers) => helpers,
            None if self.helper_names().any(|own| own == name) => helpers::load(cx, &self.node)?,
            None => return Ok(None),
        };
        let found = helpers.get_str(name);
        self.helpers.replace(Some(helpers));
        Ok(found)
    }

    pub(super) fn class(&self) -> &'static Class {
        Class::named("TemplateClosure").filter(|_| self.is_closure).unwrap_or(self.node.class())
    }

    #[inline]
    pub(crate) fn code(&self, cx: &mut Context) -> Result<&Code> {
        match self.code.get() {
            Some(code) => Ok(code),
            None => self.compile(cx).map(|code| self.code.get_or_init(|| code)),
        }
    }

    #[cold]
    fn compile(&self, cx: &mut Context) -> Result<Code> {
        let document = &self.node.document;
        let is_its_own = |program: &&Program| {
            program.payload().is_some_and(|Payload { root, .. }| *root == self.node.id)
        };
        let instance = if let Some(program) = document.program.as_ref().filter(is_its_own) {
            cx.link_once(program)?
        } else {
            let tree = document.tree.clone();
            budget::work(STEPS_PER_NODE * tree.next_id().index() as u64)?;
            let mode = document.mode.clone().unwrap_or_else(|| Mode::current(cx));
            let module = lower(Payload::new(tree, self.node.id, mode), Purpose::Program)?;
            cx.link(&Program::compile(module)?)?
        };
        let made = cx.call(&instance.main(), &[])?;
        let code = made.downcast().and_then(|made: &TemplateObject| made.code.get().cloned());
        code.ok_or_else(|| Error::new(Fault::Internal, "the program made no template"))
    }

    /// Writes the template's output, and gives what it returns.
    pub(crate) fn render(&self, cx: &mut Context, arguments: Arguments) -> Result<Value> {
        let function = &self.code(cx)?.function;
        runtime::keeping_indent(cx, |cx| cx.call_with(function, arguments))
    }

    /// Like [`TemplateObject::render`], with the keywords in a dict.
    pub(crate) fn render_with(
        &self,
        cx: &mut Context,
        positional: &[Value],
        keywords: &Dict,
    ) -> Result<Value> {
        let keyword = |(name, value): (Value, Value)| match name.as_str() {
            Some(name) => Ok((name.clone(), value)),
            None => Err(Error::new(
                Fault::Type,
                format!("the name of a variable is {}", name.type_name()),
            )),
        };
        let mut named = Vec::with_capacity(keywords.len());
        for entry in keywords.iter() {
            named.push(keyword(entry)?);
        }
        self.render(cx, Arguments::new(positional, &named))
    }

    /// The node of a `def` shows the node of its signature, since no defaults have been evaluated.
    fn signature(&self, cx: &mut Context, declaration: &Declaration) -> Result<Value> {
        if declaration.signature.is_none() || declaration.parent.is_some() && !self.is_closure {
            return self.node.optional_value(declaration.signature);
        }
        let defaults = self.code(cx)?.defaults.clone();
        Ok(Value::object(Signature { template: self.node.clone(), defaults }))
    }
}

/// Renders the template with these arguments, and gives the output as a string. With auto-escaping,
/// that is marked as safe.
///
/// ```ul4
/// <?def greet(name)?>Hello <?print name?><?end def?><?print greet.renders("Ada").upper()?>
/// => HELLO ADA
/// ```
#[native(signature = "renders(*args, **kwargs)")]
pub(super) fn renders(
    cx: &mut Context,
    #[positional] template: &TemplateObject,
    kwargs: Keywords,
    args: &[Value],
) -> Result<Value> {
    let output = cx.capture(|cx| template.render_with(cx, args, &kwargs.0).map(drop))?;
    Ok(if template.code(cx)?.escapes { SafeText::mark(output) } else { output.into() })
}

impl Object for TemplateObject {
    fn type_name(&self) -> &str {
        self.class().ty.name
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        self.node.write_text(out)
    }

    fn write_repr(&self, out: &mut String) -> Result<()> {
        let name = self.node.tree().full_name(self.node.id);
        let name = name.map_or_else(|| "None".into(), |name| repr(&name));
        out.extend(["<ul4.", self.type_name(), " name=", &name, ">"]);
        Ok(())
    }

    fn equals(&self, other: &Value) -> bool {
        other.downcast().is_some_and(|other: &TemplateObject| {
            !self.is_closure && !other.is_closure && other.node.identity() == self.node.identity()
        })
    }

    fn key_hash(&self) -> Option<u64> {
        (!self.is_closure).then(|| self.node.identity().0 as u64)
    }

    fn attribute(&self, cx: &mut Context, this: &Value, name: &str) -> Result<Option<Value>> {
        let (tree, id) = (self.node.tree(), self.node.id);
        let Some(declaration) = tree.declaration(id) else { return Ok(None) };
        Ok(Some(match name {
            "name" => tree.template_name(id).into(),
            "namespace" => declaration.namespace.map(|name| tree.spelling(name)).into(),
            "fullname" => tree.full_name(id).as_deref().into(),
            "doc" => declaration.doc.map(|doc| self.node.source(doc)).transpose()?.into(),
            "signature" => self.signature(cx, declaration)?,
            "whitespace" => declaration.whitespace.name().into(),
            "parenttemplate" => self.node.optional_value(declaration.parent)?,
            "template" if !self.is_closure => this.clone(),
            _ => {
                return self
                    .node
                    .get(name)?
                    .map_or_else(|| self.helper(cx, name), |own| Ok(Some(own)));
            }
        }))
    }

    fn attribute_names(&self) -> Vec<String> {
        self.node.attribute_names().into_iter().chain(ATTRIBUTES.map(String::from)).collect()
    }

    fn method(&self, name: &str) -> Option<&'static Native> {
        (name == "renders").then_some(&RENDERS)
    }

    fn callee(&self) -> Option<Value> {
        self.code.get().filter(|code| !code.has_output).map(|code| code.function.clone())
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        cx.with_sink(Sink::Discard, |cx| self.render(cx, arguments))
    }

    fn call_with_output(&self, cx: &mut Context, arguments: Arguments) -> Result<Option<Value>> {
        self.render(cx, arguments).map(Some)
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.node.trace(tracer);
        if let Some(code) = self.code.get() {
            tracer.visit(&code.function);
            tracer.visit_all(&code.defaults);
        }
        if let Ok(Some(helpers)) = self.helpers.try_borrow().as_deref() {
            tracer.visit(helpers);
        }
    }

    fn clear(&self) {
        drop(self.helpers.try_borrow_mut().map(|mut helpers| helpers.take()));
    }
}
