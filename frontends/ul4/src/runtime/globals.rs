//! What a name means when no template has it: a global, a template of the set, the host's, a
//! builtin, or undefined.

use std::sync::Arc;

use polylect_core::{Context, Dict, Error, Fault, Result, Str, Value, native};

use super::{Keywords, Payload, State};
use crate::library::undefined::undefined_variable;
use crate::{TemplateSet, library};

/// Sets the variables that every template sees from now on in this VM, behind its own.
///
/// Templates cannot assign them. Call this again after adding one.
pub fn set_globals(cx: &mut Context, globals: Dict) {
    let state = cx.state::<State>();
    state.hides_builtins = has_builtin_name(&globals);
    state.globals = Some(globals);
}

fn has_builtin_name(names: &Dict) -> bool {
    names.keys().any(|name| name.as_str().is_some_and(|name| library::is_builtin(name)))
}

/// What all templates see during one render of a set.
pub(super) struct SetScope {
    templates: Arc<TemplateSet>,
    variables: Dict,
    /// The templates that have been asked for. The others are not even linked.
    made: Dict,
    hides_builtins: bool,
}

/// Runs `action` with the `variables`, and behind them the `templates`, visible in every template.
pub(crate) fn within_set<R>(
    cx: &mut Context,
    templates: &Arc<TemplateSet>,
    variables: &Dict,
    action: impl FnOnce(&mut Context) -> R,
) -> R {
    let scope = SetScope {
        templates: templates.clone(),
        variables: variables.clone(),
        made: Dict::new(),
        hides_builtins: templates.hides_builtins() || has_builtin_name(variables),
    };
    let outer = cx.state::<State>().set.replace(scope);
    cx.finally(outer, |cx, _| action(cx), |cx, outer| cx.state::<State>().set = outer)
}

fn provided(cx: &mut Context, name: &str) -> Result<Option<Value>> {
    let State { globals, set, .. } = cx.state();
    let own =
        set.as_ref().and_then(|set| set.variables.get_str(name).or_else(|| set.made.get_str(name)));
    if let Some(found) = own {
        return Ok(Some(found));
    }
    let global = globals.as_ref().and_then(|globals| globals.get_str(name));
    if let Some(set) = set.as_ref().filter(|set| set.templates.has_top_level(name)) {
        let templates = set.templates.clone();
        let made = set.made.clone();
        templates.add_values(cx, &made, Some(name))?;
        return Ok(made.get_str(name));
    }
    if global.is_some() { Ok(global) } else { cx.load_external(name) }
}

/// The value of a name that is neither a variable nor a builtin.
#[native]
pub(crate) fn global(cx: &mut Context, name: &Str) -> Result<Value> {
    Ok(provided(cx, name)?.unwrap_or_else(|| undefined_variable(name.into())))
}

/// The old value for `+=` and its kin, which must have one.
#[native]
pub(crate) fn global_to_update(cx: &mut Context, name: &str) -> Result<Value> {
    provided(cx, name)?.or_else(|| library::builtin(name)).ok_or_else(|| {
        Error::new(Fault::Key, format!("`{name}` has no value to change"))
            .with_help(format!("give it one first, as in `<?code {name} = 0?>`"))
    })
}

/// The global of that name, if there is one.
#[native]
pub(crate) fn global_or_unset(cx: &mut Context, name: &str) -> Result<Value> {
    Ok(provided(cx, name)?.unwrap_or(Value::UNSET))
}

/// A builtin as a value.
#[native]
pub(crate) fn builtin(name: &str) -> Option<Value> {
    library::builtin(name)
}

/// Whether the host offers any of these names.
#[native]
pub(crate) fn has_external(cx: &mut Context, names: &[Value]) -> bool {
    names.iter().filter_map(Value::as_str).any(|name| cx.external(name).is_some())
}

/// Whether a template has to look for globals that hide the builtins it uses.
#[native]
pub(crate) fn hides_builtins(cx: &mut Context, by_host: bool) -> bool {
    let State { hides_builtins, set, .. } = cx.state();
    by_host || *hides_builtins || set.as_ref().is_some_and(|set| set.hides_builtins)
}

/// Runs `action`, during which errors can suggest the names of `variables`.
pub(crate) fn with_variables<R>(
    cx: &mut Context,
    variables: &Dict,
    action: impl FnOnce(&mut Context) -> R,
) -> R {
    let outer = cx.state::<State>().variables.replace(variables.clone());
    cx.finally(outer, |cx, _| action(cx), |cx, outer| cx.state::<State>().variables = outer)
}

/// The variables that a binding has given to the render under way.
pub(crate) fn given_keywords<'a>(cx: &'a mut Context) -> &'a mut Option<Keywords> {
    &mut cx.state::<State>().keywords
}

/// The names that a misspelt variable may have been meant for.
pub(crate) fn known_names(cx: &mut Context) -> Vec<String> {
    let State { globals, variables, keywords, set, .. } = cx.state();
    let shared = set.iter().map(|set| &set.variables);
    let given = variables.iter().chain(&*globals).chain(shared).flat_map(Dict::keys);
    let mut names: Vec<String> =
        given.filter_map(|name| Some(name.as_str()?.to_string())).collect();
    names.extend(keywords.iter().flat_map(|all| all.iter()).map(|(name, _)| name.to_string()));
    names.extend(set.iter().flat_map(|set| set.templates.top_level_names()).map(String::from));
    if let Some(instance) = cx.instance()
        && let Some(Payload { tree, mode, .. }) = instance.program().payload()
    {
        names.extend(mode.externals.keys().cloned());
        names.extend(tree.bound_names().map(|name| tree.spelling(name).to_owned()));
    }
    names
}
