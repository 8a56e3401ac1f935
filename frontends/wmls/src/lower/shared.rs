//! `use url Regex "std/regex";`: the functions of the shared library whose types the language has.

use polylect_core::interface::{Callable, LibraryModule, Modules, Shape};
use polylect_core::{Diagnostic, Place};
use polylect_stdlib::text::did_you_mean;

use crate::check::{no_such_function, wrong_count};

/// The name of the module that a URL would mean.
pub(crate) fn module_name(url: &str) -> Option<&str> {
    url.strip_prefix("std/")
}

/// What to try if `url` named neither a module nor a unit.
pub(super) fn near_module(url: &str, modules: &Modules) -> Option<String> {
    module_name(url)?;
    let urls: Vec<String> = modules.iter().map(|module| format!("std/{}", module.name())).collect();
    let listed = || (!urls.is_empty()).then(|| format!("the library has {}", urls.join(", ")));
    let names = modules.iter().map(LibraryModule::name);
    let near = did_you_mean(module_name(url)?, names).map(|help| help.replacen('`', "`std/", 1));
    near.or_else(listed)
}

/// The function that a call with `given` arguments means.
pub(crate) fn function(
    module: &'static LibraryModule,
    name: &str,
    given: usize,
    call: Place,
) -> Result<&'static Callable, Diagnostic> {
    let owner = format!("std/{}", module.name());
    let Some(function) = module.function(name) else {
        let usable = module.functions().iter().filter(|function| lacking(function).is_none());
        return Err(no_such_function(&owner, name, usable.map(Callable::name), call));
    };
    if let Some(shape) = lacking(function) {
        let message = format!("`{name}` of {owner} needs the type {shape}, which WMLScript lacks");
        return Err(Diagnostic::compile("FunctionNotFound", message).primary(call, ""));
    }
    let signature = function.signature();
    if !(signature.required..=signature.params.len()).contains(&given) {
        let params = signature.params.iter().take(given.max(signature.required));
        return Err(wrong_count(
            name,
            params.map(|(name, _)| name.as_str()).collect(),
            given,
            call,
        ));
    }
    Ok(function)
}

/// How a script calls `function`, if it can.
pub(crate) fn spell(module: &LibraryModule, function: &Callable) -> Option<String> {
    let call = format!("M#{}({})", function.name(), function.signature().required_names());
    lacking(function).is_none().then(|| format!("use url M \"std/{}\";  {call}", module.name()))
}

/// The first type that a call must give or would get, and that a script cannot use.
pub(crate) fn lacking(function: &Callable) -> Option<&Shape> {
    let signature = function.signature();
    let required = signature.params.iter().take(signature.required).map(|(_, shape)| shape);
    required.chain([&signature.result]).find(|shape| !is_own(shape))
}

fn is_own(shape: &Shape) -> bool {
    match shape {
        Shape::Any | Shape::None | Shape::Bool | Shape::Int | Shape::Float | Shape::Str => true,
        Shape::Optional(inner) | Shape::Fallible(inner) => is_own(inner),
        _ => false,
    }
}
