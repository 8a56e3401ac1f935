//! Finds what a call through `use url` reaches: a module of the host's or of the shared library, or
//! another unit.

use std::sync::Arc;

use polylect_core::interface::{Callable, Shape};
use polylect_core::ir::FunctionId;
use polylect_core::{Diagnostic, Options, Place};
use polylect_stdlib::text::did_you_mean;

use super::{Lowering, shared};
use crate::check::{Unit, no_such_function};
use crate::location::{is_url, locate, refusal};

/// Symbolic links can give a few files any number of names.
const MOST_UNITS: usize = 10_000;

pub(super) enum Target {
    Function(FunctionId),
    /// What the host offers under this name.
    Module(String),
    Shared(&'static Callable),
}

#[derive(Clone)]
pub(super) enum Unloadable {
    Because(String),
    /// The first error in the unit.
    Malformed(Diagnostic),
}

impl Lowering<'_> {
    /// What `link#name` with `given` arguments, at `call` in `caller`, reaches.
    pub fn target(
        &mut self,
        caller: &Unit,
        link: &str,
        name: &str,
        given: usize,
        call: Place,
    ) -> Result<Target, Diagnostic> {
        let pragma = caller.links.get(link).map(|&at| &caller.tree.links[at]);
        let earlier = self.prompt.as_ref().and_then(|defined| defined.links.get(link));
        let url = pragma.map(|it| &it.url).or(earlier).cloned().unwrap_or_default();
        if let Some((module, Shape::Module(members))) = offer(self.options, &url) {
            let offered = || members.iter().map(|member| &member.0);
            return match offered().any(|member| member == name) {
                true => Ok(Target::Module(module.clone())),
                false => {
                    let owner = format!("the module `{module}`");
                    Err(self.noted(no_such_function(&owner, name, offered(), call)))
                }
            };
        }
        let path = source_path(caller, &url);
        let position = self.load(&path);
        // A unit in a folder `std` wins over the library.
        let module = shared::module_name(&url).and_then(|name| self.options.modules.find(name));
        if let (Err(_), Some(module)) = (&position, module) {
            let function = shared::function(module, name, given, call);
            return function.map(Target::Shared).map_err(|failure| self.noted(failure));
        }
        let position = position.map_err(|cause| {
            let mut error = unable_to_load(&path, cause, call.clone());
            error.help.extend(shared::near_module(&url, &self.options.modules));
            error.help.extend(did_you_mean(&url, self.options.externals.keys()));
            pragma.into_iter().fold(error, |error, it| {
                error.secondary(caller.source.at(it.url_span), "named here")
            })
        })?;
        check_access(caller, &self.units[position], &call)?;
        let at = self.units[position].extern_for(name, given, Some(call))?;
        Ok(Target::Function(self.function(position, at)))
    }

    /// The language makes a bad call of a module an error only if it is reached. Linting warns of it.
    fn noted(&mut self, failure: Diagnostic) -> Diagnostic {
        if self.options.setting_as("lint") == Some(true) {
            let mut warning = Diagnostic::warning("UnknownMember", failure.message.clone());
            warning.primary.clone_from(&failure.primary);
            warning.help.clone_from(&failure.help);
            self.warnings.push(warning);
        }
        failure
    }

    fn load(&mut self, path: &str) -> Result<usize, Unloadable> {
        if let Some(known) = self.loaded.get(path) {
            return known.clone();
        }
        let position = self.read(path).map(|unit| {
            self.units.push(Arc::new(unit));
            self.units.len() - 1
        });
        self.loaded.insert(path.to_owned(), position.clone());
        position
    }

    fn read(&self, path: &str) -> Result<Unit, Unloadable> {
        let because = |reason: &str| Unloadable::Because(reason.to_owned());
        if self.units.len() >= MOST_UNITS {
            return Err(because(&format!("a script can reach at most {MOST_UNITS} units")));
        }
        let loader = self.options.loader.as_ref();
        let loader = loader.ok_or_else(|| because("this script may not load files"))?;
        let source = loader.load(path).map_err(Unloadable::Because)?.ok_or_else(|| {
            because(if is_url(path) {
                "nothing is fetched from the network"
            } else {
                "there is no such file"
            })
        })?;
        Unit::new(&source, self.options, None)
            .map_err(|errors| Unloadable::Malformed(errors.into_first()))
    }
}

/// The name of the source that `url` means in `caller`.
pub(crate) fn source_path(caller: &Unit, url: &str) -> String {
    let mut path = locate(caller.source.name(), url);
    // Bytecode is not read, but a script that names it usually has the source beside it.
    if path.ends_with(".wmlsc") {
        path.pop();
    }
    path
}

/// A module is found by its name, or by that of the file it was made from: `prices.lily`.
pub(crate) fn offer<'o>(options: &'o Options, url: &str) -> Option<(&'o String, &'o Shape)> {
    let file = url.strip_prefix("./").unwrap_or(url);
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let is_unit = file.ends_with(".wmls") && options.loader.is_some();
    let offers = &options.externals;
    offers.get_key_value(url).or_else(|| offers.get_key_value(stem).filter(|_| !is_unit))
}

fn check_access(caller: &Unit, callee: &Unit, call: &Place) -> Result<(), Diagnostic> {
    let Some(access) = &callee.tree.access else { return Ok(()) };
    let (from, to) = (caller.source.name(), callee.source.name());
    let Some(reason) = refusal(from, to, access) else { return Ok(()) };
    Err(Diagnostic::compile("AccessViolation", format!("{from} may not call {to}: {reason}"))
        .primary(call.clone(), "")
        .secondary(callee.source.at(access.span), "access is limited here"))
}

fn unable_to_load(path: &str, cause: Unloadable, call: Place) -> Diagnostic {
    let error = |reason: &str| {
        Diagnostic::compile("UnableToLoad", format!("cannot load {path}: {reason}"))
            .primary(call, "")
    };
    match cause {
        Unloadable::Because(reason) => error(&reason),
        Unloadable::Malformed(inner) if path.ends_with(".wmls") => {
            let mut error = error(&inner.message);
            error.secondary.extend(inner.primary.clone());
            error.help.clone_from(&inner.help);
            error
        }
        // It may be any file at all, so none of it is shown.
        Unloadable::Malformed(_) => error("it is not WMLScript")
            .help("a file in another dialect must be offered as a module, as by `--use`"),
    }
}
