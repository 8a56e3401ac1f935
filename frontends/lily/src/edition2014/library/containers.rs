//! The members of `list` and `hash`.

use polylect_core::{Context, List, Native, Result, Value, native};

pub(super) static LIST_MEMBERS: &[&Native] = &[&APPEND, &APPLY, &SIZE];
pub(super) static HASH_MEMBERS: &[&Native] = &[&GET];

/// Adds `item` at the end.
///
/// ```lily2014
/// list[integer] sizes = [1]
/// sizes.append(2)
/// printfmt("%i", sizes[1])
/// => 2
/// ```
#[native(name = "list::append", signature = "append(T item):nil")]
pub(in crate::edition2014) fn append(list: &List, item: Value) -> Result<()> {
    list.push(item)
}

/// Replaces each item by what `callee` gives for it.
///
/// ```lily2014
/// method twice(integer n):integer { return n * 2 }
/// list[integer] sizes = [1, 2]
/// sizes.apply(twice)
/// printfmt("%i %i", sizes[0], sizes[1])
/// => 2 4
/// ```
#[native(name = "list::apply", signature = "apply(method callee(T):T):nil")]
fn apply(cx: &mut Context, list: &List, callee: &Value) -> Result<()> {
    if callee.is_none() {
        return super::ops::no_value("the method");
    }
    list.iter()
        .enumerate()
        .try_for_each(|(index, item)| list.set(index, cx.call(callee, &[item])?).map(drop))
}

/// The number of items.
///
/// ```lily2014
/// printfmt("%i", ["a", "b"].size())
/// => 2
/// ```
#[native(name = "list::size", signature = "size():integer")]
pub(in crate::edition2014) fn size(list: &List) -> usize {
    list.len()
}

/// The value under `key`, or `default` if there is none. A nil hash has no keys.
///
/// ```lily2014
/// print(["a" => "ant"].get("b", "nothing"))
/// => nothing
/// ```
#[native(name = "hash::get", signature = "get(K key, V default):V")]
fn get(hash: &Value, key: &Value, default: Value) -> Result<Value> {
    Ok(hash.as_dict().map(|hash| hash.get(key)).transpose()?.flatten().unwrap_or(default))
}
