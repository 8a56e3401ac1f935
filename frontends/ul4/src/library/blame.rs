//! Explains a type error by the value that caused it.
//!
//! Two mistakes only show at a later operation: a name that is missing, and a method that is not
//! called. The error takes the suspect along, and words are found once it has become a diagnostic.

use polylect_core::{Bound, Diagnostic, Error, Fault, Value};

use super::undefined::{Undefined, is_undefined};

/// Attaches to a type error the first of `operands` that may explain it.
#[cold]
pub(super) fn on<'v>(error: Error, operands: impl IntoIterator<Item = &'v Value>) -> Error {
    let is_suspect = |value: &&Value| is_undefined(value) || value.downcast::<Bound>().is_some();
    match operands.into_iter().find(is_suspect) {
        Some(suspect) if error.fault() == Fault::Type => error.with_value(suspect),
        _ => error,
    }
}

/// Adds what is known about an error's suspect. `variables` are those that the template sets.
pub(crate) fn describe<'n>(
    suspect: &Value,
    variables: impl Iterator<Item = &'n str>,
    diagnostic: &mut Diagnostic,
) {
    let Some(undefined) = suspect.downcast::<Undefined>() else {
        return diagnostic.help.extend(uncalled(suspect).map(|(_, help)| help));
    };
    diagnostic.message = format!("{}: {}", diagnostic.message, undefined.cause());
    let origin = undefined.origin();
    let variable = origin.near(variables.filter(|_| origin.is_variable()).map(String::from));
    diagnostic.help.extend(variable.or_else(|| undefined.suggestion()));
}

/// The name of a method or a builtin function, and what to write in its place.
pub(super) fn uncalled(value: &Value) -> Option<(&'static str, String)> {
    let method = value.downcast::<Bound>();
    let name = method.map_or(value, Bound::function).as_function()?.as_native()?.name();
    let owner = method.and_then(|method| method.receiver().as_dict());
    let help = match owner.and_then(|dict| dict.get_str(name)) {
        Some(_) => format!("a method hides the key of its name: write `[\"{name}\"]` for the key"),
        None => format!("write `{name}()` to call it"),
    };
    Some((name, help))
}
