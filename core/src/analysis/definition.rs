//! One thing that has a name, as an editor shows it.

use std::fmt::Write;

use super::DefinitionId;
use crate::interface::{Callable, LibraryModule, Shape, Signature, TypeDef};
use crate::{Builtin, Place, Span};

/// What sort of thing a name means. Editors choose an icon by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A variable or a parameter.
    Variable,
    /// A value that cannot change.
    Constant,
    /// Something to call.
    Function,
    /// A function of a type.
    Method,
    /// A value in an object.
    Field,
    /// A type.
    Class,
    /// A type that lists its variants.
    Enum,
    /// One case of an enum.
    Variant,
    /// A file or a library.
    Module,
    /// A word or a sign of the language itself.
    Keyword,
}

/// A variable, function, type or the like, of the program's own or built in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// What a program writes to use it, without any owner.
    pub name: String,
    /// What sort of thing it is.
    pub kind: Kind,
    /// Its declaration in short, with types. Signature help takes the parameters from the first
    /// parentheses.
    pub signature: String,
    /// Its documentation, in Markdown.
    pub doc: String,
    /// Its name in its declaration. A whole file has an empty span, and a builtin has no place.
    pub place: Option<Place>,
    /// The whole declaration, if it belongs in the outline of its file.
    pub extent: Option<Span>,
    /// The part of its file where the bare name means it.
    pub scope: Option<Span>,
    /// The method that it overrides, and is renamed with. That must have been recorded first.
    pub overrides: Option<DefinitionId>,
}

impl Definition {
    /// A definition whose signature is its name.
    pub fn new(kind: Kind, name: impl Into<String>) -> Definition {
        let name = name.into();
        Definition {
            signature: name.clone(),
            name,
            kind,
            doc: String::new(),
            place: None,
            extent: None,
            scope: None,
            overrides: None,
        }
    }

    /// What the name at `place` declares. It is in the outline, and in scope from there on.
    pub fn declared(kind: Kind, place: Place) -> Definition {
        let mut definition = Definition::new(kind, place.source.slice(place.span));
        definition.extent = Some(place.span);
        definition.scope = Some(Span::new(place.span.end(), place.source.text().len()));
        definition.place = Some(place);
        definition
    }

    /// Sets its signature.
    pub fn with_signature(mut self, signature: impl Into<String>) -> Definition {
        self.signature = signature.into();
        self
    }

    /// Sets its documentation.
    pub fn with_doc(mut self, doc: impl Into<String>) -> Definition {
        self.doc = doc.into();
        self
    }

    /// An entry of a dialect's reference.
    pub fn of_builtin(kind: Kind, builtin: &Builtin) -> Definition {
        let member = builtin.name.rsplit(['.', ':']).next().filter(|name| !name.is_empty());
        Definition::new(kind, member.unwrap_or(&builtin.name))
            .with_signature(&builtin.signature)
            .with_doc(&builtin.doc)
    }

    /// A module of the shared library.
    pub fn of_module(module: &LibraryModule) -> Definition {
        Definition::new(Kind::Module, module.name())
            .with_signature(format!("module {}", module.name()))
            .with_doc(module.doc())
    }

    /// A function, method or getter of the host's or the shared library's, as `kind` says.
    pub fn of_callable(kind: Kind, callable: &Callable) -> Definition {
        let (name, signature) = (callable.full_name(), callable.signature());
        let shown = match kind {
            Kind::Field | Kind::Constant => format!("{name}: {}", signature.result),
            _ => show_call(name, signature, usize::from(kind == Kind::Method)),
        };
        Definition::new(kind, callable.name()).with_signature(shown).with_doc(callable.doc())
    }

    /// A type of the host's or the shared library's.
    pub fn of_type(def: TypeDef) -> Definition {
        let description = def.description();
        let signature = match &description.constructor {
            Some(constructor) => show_call(def.name(), constructor.signature(), 0),
            None => format!("type {}", def.name()),
        };
        Definition::new(Kind::Class, def.name())
            .with_signature(signature)
            .with_doc(&description.doc)
    }

    /// What the host offers under `name`.
    pub fn of_shape(name: &str, shape: &Shape) -> Definition {
        let (kind, signature) = match shape {
            Shape::Function(signature) => (Kind::Function, show_call(name, signature, 0)),
            Shape::Module(_) => (Kind::Module, format!("module {name}")),
            Shape::Type(def) => return Definition { name: name.into(), ..Self::of_type(*def) },
            _ => (Kind::Variable, format!("{name}: {shape}")),
        };
        Definition::new(kind, name).with_signature(signature)
    }
}

/// Such as `wrap(text: str, [width: int]) -> str`, without the first `hidden` parameters.
fn show_call(name: &str, signature: &Signature, hidden: usize) -> String {
    let mut text = format!("{name}(");
    for (position, (param, shape)) in signature.params.iter().enumerate().skip(hidden) {
        text.push_str(if position == hidden { "" } else { ", " });
        let _ = match position < signature.required {
            true => write!(text, "{param}: {shape}"),
            false => write!(text, "[{param}: {shape}]"),
        };
    }
    let _ = write!(text, ") -> {}", signature.result);
    text
}
