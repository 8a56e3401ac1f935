//! Checks that a call names a function and gives it its arguments.
//!
//! A call to another unit is only checked up to the `#`: the language makes the rest an error of
//! the running script.

use polylect_core::interface::{Shape, Signature};
use polylect_core::{Diagnostic, Native, Place, Span};
use polylect_stdlib::text::{did_you_mean, nearest};

use super::Unit;
use super::body::Checker;
use crate::library::{self, Library};
use crate::syntax::tree::{Call, Function, Owner};

type Verdict = Result<(), Diagnostic>;

impl Checker<'_> {
    pub fn call(&self, call: &Call, span: Span) -> Verdict {
        match call.owner {
            Owner::ThisUnit => self.plain_call(call, span),
            Owner::Library(owner) => self.library_call(owner, call, span),
            Owner::Link(owner) => self.link(owner),
        }
    }

    /// The name at `span` is unknown, and the one that is `near` may have been meant.
    fn unknown(&self, span: Span, message: String, near: Option<impl AsRef<str>>) -> Diagnostic {
        let error = self.error("NameError", span, message);
        match near {
            Some(near) => error.did_you_mean(self.unit.source.at(span), near.as_ref()),
            None => error,
        }
    }

    /// Like [`unknown`](Self::unknown), but a standard library's function of the call's name wins.
    fn unknown_call(
        &self,
        call: &Call,
        span: Span,
        message: String,
        near: Option<impl AsRef<str>>,
    ) -> Diagnostic {
        let Some(native) = elsewhere(self.unit.text(call.name)) else {
            return self.unknown(span, message, near);
        };
        let error =
            self.error("NameError", span, message).help(format!("did you mean `{native}`?"));
        let callee = match call.owner {
            Owner::Library(owner) => owner.to(call.name),
            _ => call.name,
        };
        // `text.length()` needs its receiver moved too.
        if native.params().len() != call.arguments.len() {
            return error;
        }
        let name = native.name();
        error.suggest(format!("Change to `{name}`"), self.unit.source.at(callee), name)
    }

    fn count<'p>(
        &self,
        call: &Call,
        span: Span,
        params: impl ExactSizeIterator<Item = &'p str>,
    ) -> Verdict {
        if params.len() == call.arguments.len() {
            return Ok(());
        }
        let name = self.unit.text(Span::new(span.start(), call.name.end()));
        Err(wrong_count(name, params.collect(), call.arguments.len(), self.unit.source.at(span)))
    }

    fn host_count(&self, call: &Call, span: Span, signature: &Signature) -> Verdict {
        let allowed = call.arguments.len().max(signature.required);
        self.count(call, span, signature.params.iter().take(allowed).map(|(name, _)| &**name))
    }

    fn plain_call(&self, call: &Call, span: Span) -> Verdict {
        let name = self.unit.text(call.name);
        if let Some(function) = self.unit.function(name) {
            let params = function.params.iter().map(|&param| self.unit.text(param));
            return if function.is_broken { Ok(()) } else { self.count(call, span, params) };
        } else if let Some(params) = self.prompt.and_then(|defined| defined.functions.get(name)) {
            return self.count(call, span, params.iter().map(String::as_str));
        } else if let Some(Shape::Function(signature)) = self.options.externals.get(name) {
            return self.host_count(call, span, signature);
        }
        let known = self.unit.functions.keys().chain(self.options.externals.keys());
        let known = known.chain(self.prompt.iter().flat_map(|defined| defined.functions.keys()));
        let message = format!("there is no function `{name}`");
        Err(self.unknown_call(call, call.name, message, nearest(name, known)))
    }

    fn library_call(&self, owner: Span, call: &Call, span: Span) -> Verdict {
        let (library, name) = (self.unit.text(owner), self.unit.text(call.name));
        let missing = || format!("`{library}` has no function `{name}`");
        if let Some(library) = Library::named(library) {
            return match library.function(name) {
                Some(native) => {
                    self.count(call, span, native.params().iter().map(|param| param.name))
                }
                None => Err(self.unknown_call(
                    call,
                    call.name,
                    missing(),
                    nearest(name, library.names()),
                )),
            };
        } else if let Some(Shape::Module(members)) = self.options.externals.get(library) {
            return match members.iter().find(|member| member.0 == name) {
                Some((_, Shape::Function(signature))) => self.host_count(call, span, signature),
                Some(_) => Ok(()),
                None => {
                    let near = nearest(name, members.iter().map(|member| &member.0));
                    Err(self.unknown(call.name, missing(), near))
                }
            };
        }
        Err(self.unknown_library(owner, call))
    }

    /// Says what may have been meant by a call to a library that does not exist.
    fn unknown_library(&self, owner: Span, call: &Call) -> Diagnostic {
        let (library, name) = (self.unit.text(owner), self.unit.text(call.name));
        let message = format!("there is no library `{library}`");
        if self.is_link(library) {
            let ours = format!("{library}#{name}");
            let help = format!("a function of another unit is called with `#`: `{ours}(...)`");
            let callee = self.unit.source.at(owner.to(call.name));
            let error = self.error("NameError", owner, message).help(help);
            return error.suggest(format!("Change to `{ours}`"), callee, ours);
        }
        let standard: Vec<_> = library::ALL.iter().map(|library| library.name).collect();
        let known =
            standard.iter().copied().chain(self.options.externals.keys().map(String::as_str));
        let error = self.unknown_call(call, owner, message, nearest(library, known));
        if !error.help.is_empty() {
            return error;
        }
        error.help(format!("values have no methods, and the libraries are {}", standard.join(", ")))
    }

    fn is_link(&self, name: &str) -> bool {
        self.unit.links.contains_key(name)
            || self.prompt.is_some_and(|it| it.links.contains_key(name))
    }

    fn link(&self, owner: Span) -> Verdict {
        let name = self.unit.text(owner);
        if self.is_link(name) {
            return Ok(());
        }
        let library = Library::named(name);
        let near = nearest(name, self.unit.links.keys()).filter(|_| library.is_none());
        let error = self.unknown(owner, format!("no unit is named `{name}`"), near);
        Err(match (library, near) {
            (Some(_), _) => error.help(format!("a library is called with a point: `{name}.`")),
            (_, None) => error.help(format!("begin the file with `use url {name} \"file.wmls\";`")),
            _ => error,
        })
    }
}

/// The library function with this name, or the one that JavaScript knows by it.
fn elsewhere(name: &str) -> Option<&'static Native> {
    let name = match name {
        "log" | "write" => "println",
        "indexOf" => "find",
        "substring" | "substr" | "slice" => "subString",
        "split" => "elementAt",
        _ => name,
    };
    library::ALL.iter().find_map(|library| library.function(name))
}

pub(crate) fn wrong_count(name: &str, params: Vec<&str>, given: usize, at: Place) -> Diagnostic {
    let noun = if params.len() == 1 { "argument" } else { "arguments" };
    let message = format!("`{name}` takes {} {noun}, not {given}", params.len());
    Diagnostic::compile("InvalidArguments", message)
        .primary(at, "")
        .help(format!("it is called as `{name}({})`", params.join(", ")))
}

pub(crate) fn no_such_function<S: AsRef<str>>(
    owner: &str,
    name: &str,
    offered: impl Iterator<Item = S>,
    at: Place,
) -> Diagnostic {
    const LISTED: usize = 8;
    // A unit may have any number of such calls, so each compares only so many names.
    let offered: Vec<S> = offered.take(256).collect();
    let listed: Vec<_> = offered.iter().take(LISTED).map(AsRef::as_ref).collect();
    let more = if offered.len() > LISTED { " and more" } else { "" };
    let list =
        || (!listed.is_empty()).then(|| format!("it offers `{}`{more}", listed.join("`, `")));
    let message = format!("{owner} has no extern function `{name}`");
    let mut error = Diagnostic::compile("FunctionNotFound", message).primary(at, "");
    error.help.extend(did_you_mean(name, &offered).or_else(list));
    error
}

impl Unit {
    /// The position of the function that a call from outside means. Errors point `at` that call,
    /// or else into this unit.
    pub fn extern_for(
        &self,
        name: &str,
        given: usize,
        at: Option<Place>,
    ) -> Result<usize, Diagnostic> {
        let own_place = |function: Option<&Function>| {
            self.source.at(function.map(|it| it.name).unwrap_or_default())
        };
        let Some(&position) = self.functions.get(name) else {
            let offered = self.externs().map(|function| self.text(function.name));
            let at = at.unwrap_or_else(|| own_place(self.externs().next()));
            return Err(no_such_function(self.source.name(), name, offered, at));
        };
        let function = &self.tree.functions[position];
        let declared = own_place(Some(function));
        let place = at.clone().unwrap_or_else(|| declared.clone());
        let error = if !function.is_extern {
            let message = format!("`{name}` is not extern, so only its own unit can call it");
            let help = format!("write `extern function {name}`");
            Diagnostic::compile("FunctionNotFound", message).primary(place, "").help(help)
        } else if function.params.len() != given {
            wrong_count(name, self.params(function), given, place)
        } else {
            return Ok(position);
        };
        Err(if at.is_some() { error.secondary(declared, "declared here") } else { error })
    }
}
