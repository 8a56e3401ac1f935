//! What lasts from one input at a prompt to the next.
//!
//! The language has no globals, but a prompt needs them. Its variables and functions are globals,
//! which the inputs share by name.

use std::collections::{BTreeMap, BTreeSet};

use polylect_core::{Context, Result, Value, native};
use polylect_stdlib::text::repr;

use crate::value::shown;

#[derive(Clone, Default)]
pub(crate) struct Defined {
    pub variables: BTreeSet<String>,
    /// The parameters of each function.
    pub functions: BTreeMap<String, Vec<String>>,
    /// The URL of each `use url`.
    pub links: BTreeMap<String, String>,
}

/// Writes a value as a literal.
#[native]
pub(crate) fn echo(cx: &mut Context, value: &Value) -> Result<()> {
    let text = shown(value);
    let is_bare = value.as_float().is_some() && !text.contains(['.', 'e']);
    cx.write(&value.as_str().map_or_else(|| text.to_string(), |text| repr(text)))?;
    cx.write(if is_bare { ".0\n" } else { "\n" })
}
