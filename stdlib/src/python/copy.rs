//! Deep copies, which keep the sharing and the cycles inside a value.
//!
//! Lists, tuples, dicts and sets are copied; everything else is shared with the original. Only a
//! container with several owners can be met twice, so only those are remembered.

use foldhash::HashMap;
use polylect_core::stack::descend;
use polylect_core::{Dict, List, Result, Value, View, budget};

use super::sequence::like;
use crate::cost;

/// `copy.deepcopy(value)`.
#[inline(always)]
pub fn deep_copy(value: &Value) -> Result<Value> {
    if is_container(value) { copy_container(value) } else { Ok(value.clone()) }
}

fn copy_container(value: &Value) -> Result<Value> {
    match value.view() {
        View::List(list) if is_flat(list) => list.to_vec().map(Value::from),
        _ => Copier { root: value, copies: HashMap::default() }.copy(value),
    }
}

/// Like [`deep_copy`], but a value that shares no list with anything else is its own copy.
#[inline]
pub fn into_deep_copy(value: Value) -> Result<Value> {
    if !is_container(&value) || is_unshared(&value)? { Ok(value) } else { deep_copy(&value) }
}

#[inline]
fn is_container(value: &Value) -> bool {
    matches!(value.view(), View::List(_) | View::Tuple(_) | View::Dict(_) | View::Set(_))
}

fn is_flat(list: &List) -> bool {
    cost::scan(list.len() * size_of::<Value>());
    !list.items().iter().any(is_container)
}

fn is_unshared(container: &Value) -> Result<bool> {
    match container.view() {
        View::Tuple(items) if is_flat(items) => Ok(true),
        _ if !container.is_unique() => Ok(false),
        View::List(list) | View::Tuple(list) => descend(|| {
            cost::scan(list.len() * size_of::<Value>());
            for item in list.items().iter().filter(|item| is_container(item)) {
                if !is_unshared(item)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }),
        View::Dict(dict) => {
            cost::work(dict.len())?;
            Ok(!dict.values().any(|value| is_container(&value)))
        }
        _ => Ok(true),
    }
}

struct Copier<'a> {
    /// It counts as shared: the caller may have borrowed it from inside a cycle.
    root: &'a Value,
    copies: HashMap<Option<usize>, Value>,
}

impl Copier<'_> {
    #[inline]
    fn copy(&mut self, value: &Value) -> Result<Value> {
        if is_container(value) { self.copy_container(value) } else { Ok(value.clone()) }
    }

    fn copy_container(&mut self, value: &Value) -> Result<Value> {
        let is_shared = !value.is_unique() || value.is(self.root);
        if is_shared && let Some(copy) = self.copies.get(&value.identity()) {
            return Ok(copy.clone());
        }
        descend(|| match value.view() {
            View::Tuple(items) if is_flat(items) => Ok(value.clone()),
            View::List(list) | View::Tuple(list) if !is_shared => {
                Ok(like(list, self.copy_items(list)?))
            }
            View::List(list) if is_flat(list) => self.remember(value, list.to_vec()?.into()),
            View::List(list) | View::Tuple(list) => {
                // The copy exists before its items, which may refer to it.
                let copy = self.remember(value, like(list, Vec::new()))?;
                let items = self.copy_items(list)?;
                copy.as_list().map_or(Ok(()), |empty| empty.extend(items))?;
                Ok(copy)
            }
            View::Dict(dict) | View::Set(dict) => self.copy_dict(value, dict),
            _ => Ok(value.clone()),
        })
    }

    fn copy_items(&mut self, list: &List) -> Result<Vec<Value>> {
        let _held = budget::Charge::new(list.len() * size_of::<Value>())?;
        let mut copies = Vec::with_capacity(list.len());
        for item in list.items().iter() {
            copies.push(self.copy(item)?);
        }
        Ok(copies)
    }

    /// Keys cannot change, so they are shared.
    fn copy_dict(&mut self, original: &Value, dict: &Dict) -> Result<Value> {
        let copy = dict.copy()?;
        let remembered = self.remember(original, copy.clone().into())?;
        for (key, value) in dict.iter().filter(|(_, value)| is_container(value)) {
            copy.insert(key, self.copy_container(&value)?)?;
        }
        Ok(remembered)
    }

    fn remember(&mut self, original: &Value, copy: Value) -> Result<Value> {
        if self.copies.len() == self.copies.capacity() {
            budget::reserve_values(4 * self.copies.len())?;
        }
        self.copies.insert(original.identity(), copy.clone());
        Ok(copy)
    }
}
