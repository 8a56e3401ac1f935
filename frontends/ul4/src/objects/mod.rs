//! Templates and their syntax trees as values, and the `ul4` module.

mod classes;
pub(crate) mod detached;
mod document;
mod helpers;
mod module;
mod node;
mod outline;
mod signature;
mod template;

use polylect_core::{Context, Value};

use crate::library::Type;
use crate::runtime::Mode;
pub(crate) use crate::runtime::known_names;
pub(crate) use classes::{Class, Shape};
pub(crate) use document::{Document, parse_in_run};
pub(crate) use module::{builtin, reference};
pub(crate) use node::NodeRef;
pub(crate) use template::{Code, TemplateObject};

pub(crate) fn is_template(value: &Value) -> bool {
    value.downcast::<TemplateObject>().is_some()
}

/// Whether a value is a node or a template, of which several objects may stand for one.
pub(crate) fn is_node(value: &Value) -> bool {
    NodeRef::of(value).is_some()
}

pub(crate) fn is_edition_2024(cx: &mut Context) -> bool {
    Mode::ask(cx, |mode| mode.is_2024)
}

fn class_of(value: &Value) -> Option<&'static Class> {
    match value.downcast::<TemplateObject>() {
        Some(template) => Some(template.class()),
        None => value.downcast().map(NodeRef::class),
    }
}

/// The type of a template, a node, an encoder or a decoder.
pub(crate) fn type_of(value: &Value) -> Option<&'static Type> {
    class_of(value).map(|class| &class.ty).or_else(|| crate::ul4on::type_of(value))
}

/// Whether `value` is a template or a node of the class `ty`, or of one that inherits from it.
pub(crate) fn is_instance(value: &Value, ty: &'static Type) -> bool {
    class_of(value).is_some_and(|class| class.lineage().any(|base| std::ptr::eq(&base.ty, ty)))
}
