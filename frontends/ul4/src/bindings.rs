//! What a binding for another language needs to run templates and to convert their values.

use polylect_core::{Arguments, Context, Result, Value};

use crate::library::undefined::{undefined_key, undefined_variable};
use crate::library::{self, Slice, access};
pub use crate::objects::detached::{Node, classes, defaults, is_closure, parameters};
pub use crate::runtime::Keywords;
use crate::{Options, runtime};

/// Gives the template a namespace.
pub fn with_namespace(mut options: Options, namespace: Option<String>) -> Options {
    options.header.namespace = namespace;
    options
}

/// Calls a template's [`renderer`], as the outermost of a run. `indent` is that of an outer run.
pub fn run(
    cx: &mut Context,
    renderer: &Value,
    positional: &[Value],
    keywords: Keywords,
    indent: &str,
) -> Result<Value> {
    indent.clone_into(runtime::indentation(cx));
    *runtime::given_keywords(cx) = Some(keywords.clone());
    let result = cx.call_with(renderer, Arguments::new(positional, &keywords));
    *runtime::given_keywords(cx) = None;
    result
}

/// The function that writes a template's output.
pub fn renderer(cx: &mut Context, template: &Value) -> Result<Value> {
    runtime::to_render(cx, template)
}

/// The variables that the host gave to the render under way.
pub fn variables(cx: &mut Context) -> Option<Keywords> {
    runtime::given_keywords(cx).clone()
}

/// The indentation of the `render` tags under way.
pub fn indentation<'a>(cx: &'a mut Context) -> &'a mut String {
    runtime::indentation(cx)
}

/// `owner.name`, if there is such an attribute.
pub fn attribute(cx: &mut Context, owner: &Value, name: &str) -> Result<Option<Value>> {
    access::attribute(cx, owner, name)
}

/// The names that `dir` gives.
pub fn attribute_names(owner: &Value) -> Vec<String> {
    access::attribute_names(owner)
}

/// An undefined key of `owner`, or without one an undefined variable.
pub fn undefined(owner: Option<&Value>, key: Value) -> Value {
    match owner {
        Some(owner) => undefined_key(owner, &key),
        None => undefined_variable(key),
    }
}

/// What [`undefined`] has made a value of.
pub fn undefined_parts(value: &Value) -> Option<(Option<&Value>, &Value)> {
    library::undefined::parts(value)
}

/// The value of `start:stop`.
pub fn slice(start: Value, stop: Value) -> Value {
    runtime::slice(start, stop)
}

/// The bounds of a slice.
pub fn slice_bounds(value: &Value) -> Option<[&Value; 2]> {
    value.downcast().map(|Slice { start, stop }| [start, stop])
}
