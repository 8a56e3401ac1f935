//! The parts of calls, assignments and literals that the IR has no node for.

use polylect_core::internal::{AttributeReader, with_attribute_reader};
use polylect_core::{
    Context, Coroutine, Dict, Error, Fault, Native, Result, Str, Value, budget, native,
};

use super::Mode;
use crate::library::{Slice, access, output, undefined};

fn add_keyword(keywords: &Dict, name: Value, value: Value) -> Result<()> {
    let Some(spelling) = name.as_str().cloned() else {
        let message = format!("a keyword must be a string, not {}", name.type_name());
        return Err(Error::new(Fault::Type, message));
    };
    match keywords.insert(name, value)? {
        Some(_) => {
            Err(Error::named("SyntaxError", format!("the keyword `{spelling}` is given twice")))
        }
        None => Ok(()),
    }
}

/// Adds `name=value` to the keywords of a call.
#[native]
pub(crate) fn with_keyword(keywords: &Dict, name: Value, value: Value) -> Result<Dict> {
    add_keyword(keywords, name, value).map(|()| keywords.clone())
}

/// Adds `**pairs` to the keywords of a call.
#[native]
pub(crate) fn with_keywords(cx: &mut Context, keywords: &Dict, pairs: &Value) -> Result<Dict> {
    let pairs = pairs.as_dict().cloned().map_or_else(|| dict_of(cx, pairs), Ok)?;
    budget::work(pairs.len() as u64)?;
    pairs.iter().try_for_each(|(name, value)| add_keyword(keywords, name, value))?;
    Ok(keywords.clone())
}

/// The items of an iterable, each under its number.
#[native]
pub(crate) fn numbered(cx: &mut Context, items: &Value) -> Result<Dict> {
    Dict::from_entries(access::collect(cx, items)?.into_iter().enumerate())
}

/// A new dict from an iterable of pairs.
fn dict_of(cx: &mut Context, pairs: &Value) -> Result<Dict> {
    let dict = Dict::new();
    access::dict_update(cx, &dict, pairs).map(|()| dict)
}

/// A dict from names and values in turn, without those that are unset.
#[native]
pub(crate) fn assigned_variables(entries: &[Value]) -> Result<Dict> {
    let (pairs, _) = entries.as_chunks();
    Dict::from_entries(
        pairs.iter().filter(|[_, value]| !value.is_unset()).map(|[name, value]| (name, value)),
    )
}

/// The default of a keyword-only parameter that has none.
#[native]
pub(crate) fn missing_keyword(name: &str) -> Result<()> {
    Err(Error::new(Fault::Arguments, format!("the template needs an argument for `{name}`")))
}

/// The value of `start:stop`.
#[native]
pub(crate) fn slice(start: Value, stop: Value) -> Value {
    Value::object(Slice { start, stop })
}

/// Assigns an item, or the part of a list that a slice stands for.
#[native]
pub(crate) fn set_item_or_slice(
    cx: &mut Context,
    container: &Value,
    key: &Value,
    value: Value,
) -> Result<()> {
    match key.downcast() {
        Some(Slice { start, stop }) => access::set_slice(cx, container, start, stop, &value),
        None => access::set_item(container, key, value),
    }
}

/// What `std.name` gives if there is neither a variable `std` nor such a module.
#[native]
pub(crate) fn missing_module(cx: &mut Context, name: Value) -> Value {
    undefined::undefined_module(Mode::ask(cx, |mode| mode.modules.clone()), name)
}

/// An attribute that is only tested.
#[native]
fn attribute_or_none(cx: &mut Context, owner: &Value, name: &Str) -> Result<Value> {
    Ok(access::attribute(cx, owner, name)?.unwrap_or(Value::NONE))
}

/// [`attribute_or_none`], as the fallback of a dict's key.
pub(crate) static TEST_ATTR: Native = with_attribute_reader(
    &ATTRIBUTE_OR_NONE,
    &AttributeReader { read: access::own_attribute, absent: |_, _| Value::NONE },
);

/// The value of a generator expression.
#[native]
pub(crate) fn generator(function: Value) -> Value {
    Coroutine::new(function, &[]).into()
}

/// Shows a value at the prompt.
#[native]
pub(crate) fn echo(cx: &mut Context, value: &Value) -> Result<()> {
    if value.is_none() {
        return Ok(());
    }
    cx.write_with(|out| output::write_repr(out, value))?;
    cx.write("\n")
}
