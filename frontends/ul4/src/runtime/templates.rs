//! Makes the values of templates, and finds what a `render` tag calls.

use polylect_core::internal::proxy;
use polylect_core::{Context, Error, Fault, Handle, Keywords, Result, Value, native};

use super::Payload;
use crate::library::undefined;
use crate::objects::{self, Code, Document, NodeRef, TemplateObject};
use crate::syntax::Kind;

fn lost(what: &str) -> Error {
    Error::new(Fault::Internal, format!("the program has lost its {what}"))
}

/// The tree of the program that is being linked.
#[native]
pub(crate) fn document(cx: &mut Context) -> Result<Handle<Document>> {
    let instance = cx.instance().ok_or_else(|| lost("instance"))?;
    let payload = instance.program().payload::<Payload>().ok_or_else(|| lost("tree"))?;
    Ok(Document::shared(instance.program(), payload))
}

fn node(document: &Handle<Document>, index: i64) -> Result<NodeRef> {
    let id = document.tree.id(index).ok_or_else(|| lost("node"))?;
    Ok(NodeRef { document: document.clone(), id })
}

/// A constant that the IR has no literal for.
#[native]
pub(crate) fn constant(document: &Handle<Document>, index: i64) -> Result<Value> {
    match *node(document, index)?.kind() {
        Kind::Const(constant) => document.constant(constant),
        _ => Err(lost("constant")),
    }
}

/// The value of a template whose defaults have been evaluated.
#[native]
pub(crate) fn template(
    document: &Handle<Document>,
    index: i64,
    is_closure: bool,
    has_output: bool,
    function: Value,
    defaults: &[Value],
) -> Result<Value> {
    let escapes = document.mode.as_ref().is_some_and(|mode| mode.escapes);
    let code = Code { function, has_output, escapes, defaults: defaults.into() };
    Ok(Value::object(TemplateObject::with_code(node(document, index)?, code, is_closure)))
}

/// The function that renders a template.
#[native]
pub(crate) fn to_render(cx: &mut Context, template: &Value) -> Result<Value> {
    match template.downcast::<TemplateObject>() {
        Some(template) => Ok(template.code(cx)?.function.clone()),
        None => proxy_renderer(cx, template)?.ok_or_else(|| cannot_render(cx, template)),
    }
}

fn proxy_renderer(cx: &mut Context, value: &Value) -> Result<Option<Value>> {
    proxy::of(value).map_or(Ok(None), |proxy| proxy.renderer(cx))
}

#[cold]
pub(crate) fn cannot_render(cx: &mut Context, value: &Value) -> Error {
    undefined::misuse_in(cx, value, "rendered").unwrap_or_else(|| {
        Error::new(Fault::Type, format!("a value of type {} cannot be rendered", value.type_name()))
            .with_help("only a template can; `<?render_or_print?>` prints any other value")
    })
}

/// The function that renders a template, or for any other value one that does nothing.
#[native]
pub(crate) fn to_render_or_ignore(cx: &mut Context, value: &Value) -> Result<Value> {
    if objects::is_template(value) {
        return to_render(cx, value);
    }
    Ok(proxy_renderer(cx, value)?.unwrap_or((&IGNORE).into()))
}

/// Takes any arguments.
#[native]
fn ignore(_keywords: Keywords, _positional: &[Value]) {}

/// Whether a value can be rendered.
#[native]
pub(crate) fn is_template(cx: &mut Context, value: &Value) -> Result<bool> {
    Ok(objects::is_template(value) || proxy_renderer(cx, value)?.is_some())
}
