//! Lengths, items and slices.

use polylect_core::{Error, Fault, List, Object, Result, Str, Value, View, budget};

use super::print::excerpt;
use super::sequence::like;
use super::{Plain, Range, as_index, to_vec, wrong_type};
use crate::cost;
use crate::sequence::{Stride, clamp_range, resolve_index};

/// A slice of up to this many items is made without a buffer from the allocator.
const SHORT: usize = 16;

/// `len(value)`.
#[inline]
pub fn length(value: &Value) -> Result<usize> {
    let found = match value.view() {
        View::Str(text) => Some(text.char_count()),
        View::List(list) | View::Tuple(list) => Some(list.len()),
        View::Dict(dict) | View::Set(dict) => Some(dict.len()),
        View::Object(object) => {
            let fits = |range: &Range| {
                range.count().as_int().is_some_and(|count| usize::try_from(count).is_ok())
            };
            if !value.downcast().is_none_or(fits) {
                return Err(Error::new(Fault::Overflow, "the range is too long to have a length"));
            }
            object.length()
        }
        _ => None,
    };
    found.ok_or_else(|| wrong_type("len() needs a collection", value))
}

/// [`length`] as a script's integer. Where `usize` has 32 bits, only this holds a long range's.
#[inline]
pub fn int_length(value: &Value) -> Result<i64> {
    length(value).map(|length| length as i64).or_else(|error| {
        value.downcast::<Range>().and_then(|range| range.count().as_int()).ok_or(error)
    })
}

/// `container[key]`.
pub fn get_item(container: &Value, key: &Value) -> Result<Value> {
    let position = |len| Ok::<_, Error>(resolve_index(index(container, key)?, len));
    let found = match container.view() {
        View::List(list) | View::Tuple(list) => position(list.len())?.and_then(|at| list.get(at)),
        View::Str(text) => {
            position(text.char_count())?.and_then(|at| text.char_at(at)).map(Value::from)
        }
        View::Dict(dict) => return dict.get(key)?.ok_or_else(|| missing_key(key)),
        _ => match container.downcast::<Range>() {
            Some(range) => index(container, key).and_then(|_| range.item(key))?,
            None => return Err(wrong_type("an index needs a sequence or a dict", container)),
        },
    };
    found.ok_or_else(|| out_of_range(container, key))
}

/// `container[key] = value`.
pub fn set_item(container: &Value, key: &Value, value: Value) -> Result<()> {
    match container.view() {
        View::List(list) => match resolve_index(index(container, key)?, list.len()) {
            Some(at) => list.set(at, value).map(drop),
            None => Err(out_of_range(container, key)),
        },
        View::Dict(dict) => dict.insert(key.clone(), value).map(drop),
        _ => Err(wrong_type("assigning to an item needs a list or a dict", container)),
    }
}

#[inline]
fn index(container: &Value, key: &Value) -> Result<i64> {
    as_index(key).ok_or_else(|| {
        wrong_type(&format!("the index of a {} must be an integer", container.type_name()), key)
    })
}

#[cold]
fn out_of_range(container: &Value, key: &Value) -> Error {
    let (kind, len) = (container.type_name(), length(container).unwrap_or(usize::MAX));
    let index = key.as_int().map(|index| format!(" {index}")).unwrap_or_default();
    Error::new(Fault::Index, format!("index{index} is out of range for a {kind} of length {len}"))
}

#[cold]
pub(super) fn missing_key(key: &Value) -> Error {
    Error::new(Fault::Key, format!("the dict has no key {}", excerpt(key, &Plain, 200)))
}

/// `sequence[start:stop:step]`.
pub fn get_slice(
    sequence: &Value,
    start: Option<i64>,
    stop: Option<i64>,
    step: Option<i64>,
) -> Result<Value> {
    let step = step.unwrap_or(1);
    let stride = |len| {
        let zero_step = || Error::new(Fault::Value, "the step of a slice cannot be zero");
        Stride::new(start, stop, step, len).ok_or_else(zero_step)
    };
    match sequence.view() {
        View::Str(text) if step == 1 => {
            let part = text.char_slice(clamp_range(start, stop, text.char_count()));
            if part.len() == text.len() {
                Ok(sequence.clone())
            } else {
                Ok(Str::concat(&[part])?.into())
            }
        }
        View::Str(text) => step_through(text, stride(text.char_count())?, step),
        View::List(list) | View::Tuple(list) => {
            let (items, positions) = (list.items(), stride(list.len())?);
            budget::reserve_values(positions.len())?;
            let part = match step {
                _ if !list.is_tuple() && positions.len() <= SHORT => {
                    return Ok(List::from_iter(positions.map(|at| items[at].clone())).into());
                }
                1 => items[clamp_range(start, stop, items.len())].to_vec(),
                _ => positions.map(|at| items[at].clone()).collect(),
            };
            Ok(like(list, part))
        }
        _ => match sequence.downcast::<Range>() {
            Some(range) => stride(0).and_then(|_| range.slice(start, stop, step)).map(Value::from),
            None => Err(wrong_type("a slice needs a sequence", sequence)),
        },
    }
}

fn step_through(text: &Str, mut positions: Stride, step: i64) -> Result<Value> {
    let count = positions.len();
    cost::allocate(count * if text.is_ascii() { 1 } else { 4 })?;
    cost::work(count)?;
    if text.is_ascii() && count <= SHORT {
        let mut bytes = [0; SHORT];
        bytes.iter_mut().zip(positions).for_each(|(byte, at)| *byte = text.as_bytes()[at]);
        return Ok(str::from_utf8(&bytes[..count]).unwrap_or_default().into());
    }
    let part: String = if text.is_ascii() && step == -1 {
        let end = positions.next().map_or(0, |last| last + 1);
        let reversed = text.as_bytes()[end - count..end].iter().rev().copied();
        String::from_utf8(reversed.collect()).unwrap_or_default()
    } else if text.is_ascii() {
        positions.map(|at| char::from(text.as_bytes()[at])).collect()
    } else if step == -1 {
        let end = positions.next().map_or(0, |last| last + 1);
        text.char_slice(end - count..end).chars().rev().collect()
    } else {
        positions.filter_map(|at| text.char_at(at)).collect()
    };
    Ok(part.into())
}

/// `list[start:stop] = items`.
pub fn set_slice(list: &Value, start: Option<i64>, stop: Option<i64>, items: &Value) -> Result<()> {
    let View::List(list) = list.view() else {
        return Err(wrong_type("assigning to a slice needs a list", list));
    };
    let (items, range) = (to_vec(items)?, clamp_range(start, stop, list.len()));
    list.reserve(items.len().saturating_sub(range.len()))?;
    cost::try_scan((list.len() - range.start) * size_of::<Value>())?;
    list.modify(|all| drop(all.splice(range, items)))
}
