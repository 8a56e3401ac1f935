//! The slow paths of subscripts, and the errors that lowered code raises.

use polylect_core::{Error, Fault, List, Result, Value, View, native};

#[native]
pub(in crate::edition2014) fn no_value(what: &str) -> Result<()> {
    Err(nil(what))
}

fn nil(what: &str) -> Error {
    Error::named("ErrNoValue", format!("{what} is nil"))
        .with_help("a variable is nil until it is assigned")
}

#[native]
pub(in crate::edition2014) fn no_return(method: &str) -> Result<()> {
    Err(Error::named("ErrReturnExpected", format!("`{method}` ended without returning a value")))
}

#[native]
pub(in crate::edition2014) fn zero_step() -> Result<()> {
    Err(Error::new(Fault::Value, "the step of a `for` loop cannot be 0"))
}

#[native]
pub(in crate::edition2014) fn subscript(container: &Value, index: &Value) -> Result<Value> {
    match container.view() {
        View::List(list) => Ok(list.get(position(list, index)?).unwrap_or_default()),
        View::Dict(hash) => hash.get(index)?.ok_or_else(|| missing_key(index)),
        _ => Err(nil("the container")),
    }
}

#[native]
pub(in crate::edition2014) fn store(
    container: &Value,
    index: Value,
    value: Value,
) -> Result<Value> {
    match container.view() {
        View::List(list) => _ = list.set(position(list, &index)?, value.clone())?,
        View::Dict(hash) => _ = hash.insert(index, value.clone())?,
        _ => return Err(nil("the container")),
    }
    Ok(value)
}

fn position(list: &List, index: &Value) -> Result<usize> {
    let (index, size) = (index.as_int().unwrap_or(-1), list.len());
    let outside =
        || Error::new(Fault::Index, format!("index {index} is outside a list of size {size}"));
    usize::try_from(index).ok().filter(|&at| at < size).ok_or_else(outside)
}

fn missing_key(key: &Value) -> Error {
    let mut message = "the hash has no key ".to_owned();
    let written = super::show::write_simple(&mut message, key);
    written.err().unwrap_or_else(|| {
        Error::new(Fault::Key, message).with_help("`hash.get(key, default)` allows for that")
    })
}
