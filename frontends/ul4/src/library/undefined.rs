//! What a missing variable, key or attribute gives.
//!
//! It prints nothing and is false, so a mistake may only show some steps later. It therefore
//! remembers what was looked for, and where, and every error that it causes can say so.

use std::borrow::Borrow;

use polylect_core::interface::Modules;
use polylect_core::{Arguments, Context, Error, Fault, Object, Result, Tracer, Value, native};
use polylect_stdlib::text;

use super::foreign::{self, Collection};
use super::{access, output};
use crate::objects::TemplateObject;

/// So many keys are searched for the one that was meant.
const MOST_CANDIDATES: usize = 10_000;

pub(super) struct Undefined {
    /// What lacks the key. It is unset for a variable.
    owner: Value,
    key: Value,
}

/// Reads a variable that is set nowhere.
#[native]
pub(crate) fn undefined_variable(name: Value) -> Value {
    Value::object(Undefined { owner: Value::UNSET, key: name })
}

pub(crate) fn undefined_key(owner: &Value, key: &Value) -> Value {
    Value::object(Undefined { owner: owner.clone(), key: key.clone() })
}

/// `std.name`, where `std` is no variable and `name` none of the `modules`.
pub(crate) fn undefined_module(modules: Modules, name: Value) -> Value {
    Value::object(Undefined { owner: Value::object(Library(modules)), key: name })
}

/// The shared library, as the owner of a module that it does not have.
struct Library(Modules);

impl Object for Library {
    fn type_name(&self) -> &str {
        "library"
    }

    fn attribute_names(&self) -> Vec<String> {
        self.0.iter().map(|module| module.name().to_owned()).collect()
    }
}

/// The owner, unless it is a variable that is undefined, and the key.
pub(crate) fn parts(value: &Value) -> Option<(Option<&Value>, &Value)> {
    let Undefined { owner, key } = value.downcast()?;
    Some((Some(owner).filter(|owner| !owner.is_unset()), key))
}

pub(crate) fn is_undefined(value: &Value) -> bool {
    value.downcast::<Undefined>().is_some()
}

/// The error for an undefined value that is being `used` ("called", "printed"), if it is one.
pub(crate) fn misuse(value: &Value, used: &str) -> Option<Error> {
    Some(value.downcast::<Undefined>()?.misuse(used))
}

/// Like [`misuse`], and for a variable it also looks among those that the host gave.
pub(crate) fn misuse_in(cx: &mut Context, value: &Value, used: &str) -> Option<Error> {
    let undefined = value.downcast::<Undefined>()?;
    let (error, origin) = (undefined.misuse(used), undefined.origin());
    let near = origin.is_variable().then(|| origin.near(crate::objects::known_names(cx)));
    Some(match near.flatten() {
        Some(help) => error.with_help(help),
        None => error,
    })
}

impl Undefined {
    pub(super) fn is_variable(&self) -> bool {
        self.owner.is_unset()
    }

    /// The first step of a chain such as `a.b.c` that found nothing.
    pub(super) fn origin(&self) -> &Undefined {
        std::iter::successors(Some(self), |step| step.owner.downcast()).last().unwrap_or(self)
    }

    fn misuse(&self, used: &str) -> Error {
        let message = format!("an undefined value cannot be {used}: {}", self.cause());
        self.suggest(Error::new(Fault::Type, message))
    }

    pub(super) fn cause(&self) -> String {
        let Undefined { owner, key } = self.origin();
        let name = key.as_str().map_or("", |name| name.char_slice(0..100));
        if owner.is_unset() {
            format!("there is no variable `{name}`")
        } else if owner.downcast::<Library>().is_some() {
            format!("there is no variable `std`, and the library offers no module `{name}`")
        } else if owner.as_dict().is_some() || foreign::collection(owner) == Some(Collection::Map) {
            format!("the dict has no key {}", output::excerpt(key))
        } else if owner.is_none() {
            format!("None has no attribute `{name}`")
        } else {
            format!("this {} has no attribute `{name}`", owner.type_name())
        }
    }

    pub(super) fn suggest(&self, error: Error) -> Error {
        self.suggestion().into_iter().fold(error, Error::with_help)
    }

    pub(super) fn suggestion(&self) -> Option<String> {
        let origin = self.origin();
        let mut names = access::attribute_names(&origin.owner);
        if origin.is_variable() {
            names.extend(super::builtin_names().map(String::from));
        }
        if let Some(template) = origin.owner.downcast::<TemplateObject>() {
            names.extend(template.helper_names().map(String::from));
        }
        let is_map = foreign::collection(&origin.owner) == Some(Collection::Map);
        let copy = is_map.then(|| foreign::builtin_form(&origin.owner).ok()).flatten();
        let keys = copy
            .as_ref()
            .unwrap_or(&origin.owner)
            .as_dict()
            .into_iter()
            .flat_map(|dict| dict.keys());
        let keys = keys.take(MOST_CANDIDATES).filter_map(|key| key.as_str().cloned());
        origin.near(keys).or_else(|| origin.near(names))
    }

    pub(super) fn near(&self, names: impl IntoIterator<Item: Borrow<str>>) -> Option<String> {
        let names: Vec<_> = names.into_iter().collect();
        text::did_you_mean(self.key.as_str()?, names.iter().map(Borrow::<str>::borrow))
    }
}

impl Object for Undefined {
    fn type_name(&self) -> &str {
        "undefined"
    }

    fn write_text(&self, _out: &mut String) -> Result<()> {
        Ok(())
    }

    fn write_repr(&self, out: &mut String) -> Result<()> {
        out.push_str(if self.is_variable() { "UndefinedVariable(" } else { "UndefinedKey(" });
        output::write_repr(out, &self.key)?;
        out.push(')');
        Ok(())
    }

    fn is_true(&self) -> bool {
        false
    }

    fn call(&self, cx: &mut Context, this: &Value, _arguments: Arguments) -> Result<Value> {
        Err(misuse_in(cx, this, "called").unwrap_or_else(|| self.misuse("called")))
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.owner, &self.key]);
    }
}
