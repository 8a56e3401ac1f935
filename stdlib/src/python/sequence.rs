//! What the operators mean for strings, lists, tuples and sets.

use polylect_core::{Dict, List, Result, Str, Value, View, budget};

use super::{Items, as_index, unsupported};
use crate::{cost, text};

/// A list of `items`, or a tuple if `model` is one.
pub(super) fn like(model: &List, items: Vec<Value>) -> Value {
    if model.is_tuple() { List::tuple(items) } else { List::from(items) }.into()
}

pub(super) fn concat(a: &Value, b: &Value) -> Result<Value> {
    match (a.view(), b.view()) {
        (View::Str(a), View::Str(b)) => Str::concat(&[a, b]).map(Value::from),
        (View::List(a), View::List(b)) | (View::Tuple(a), View::Tuple(b)) => {
            budget::reserve_values(a.len() + b.len())?;
            Ok(like(a, [&*a.items(), &*b.items()].concat()))
        }
        _ => Err(unsupported("+", a, b)),
    }
}

pub(super) fn extend(list: &List, more: &Value) -> Result<()> {
    // The count is taken first, since `more` may be the list itself.
    let items = Items::of(more)?;
    let count = items.size_hint().0;
    list.reserve(count)?;
    cost::work(count)?;
    list.extend(items.take(count))
}

pub(super) fn repeat(a: &Value, b: &Value) -> Result<Value> {
    let (sequence, count) = match (as_index(a), as_index(b)) {
        (_, Some(count)) => (a, count),
        (Some(count), _) => (b, count),
        _ => return Err(unsupported("*", a, b)),
    };
    let count = usize::try_from(count.max(0)).unwrap_or(usize::MAX);
    match sequence.view() {
        View::Str(text) => text::repeat(text, count).map(Value::from),
        View::List(list) | View::Tuple(list) => {
            let total = list.len().saturating_mul(count);
            budget::reserve_values(total)?;
            let mut items = Vec::with_capacity(total);
            items.extend_from_slice(&list.items()[..total.min(list.len())]);
            while items.len() < total {
                items.extend_from_within(..items.len().min(total - items.len()));
            }
            Ok(like(list, items))
        }
        _ => Err(unsupported("*", a, b)),
    }
}

/// The set of the items for which `keep`, told whether each operand has the item, says so.
pub(super) fn combine_sets(
    operator: &str,
    a: &Value,
    b: &Value,
    keep: impl Fn(bool, bool) -> bool,
) -> Result<Value> {
    let (Some(a), Some(b)) = (a.as_set(), b.as_set()) else {
        return Err(unsupported(operator, a, b));
    };
    let set = Dict::new_set();
    for item in a.keys() {
        cost::work(4)?;
        if keep(true, b.contains(&item)?) {
            set.add(item)?;
        }
    }
    for item in b.keys().take_while(|_| keep(false, true)) {
        cost::work(4)?;
        if !a.contains(&item)? {
            set.add(item)?;
        }
    }
    Ok(set.into())
}
