//! The methods of Hash.

use std::cell::RefCell;

use polylect_core::{Context, Dict, List, Result, Value, budget, native};
use polylect_stdlib::internal::cost::Metered;

use super::classes;
use super::exceptions::runtime_error;
use crate::declare::Class;

#[rustfmt::skip]
pub(super) static HASH: Class = Class {
    header: "class Hash[A, B]",
    doc: "Values by Integer or String keys, in the order of insertion.\n\n\
          ```lily\nprint([\"pear\" => 2][\"pear\"])\n=> 2\n```",
    natives: &[
        &CLEAR, &DELETE, &EACH_PAIR, &EACH_VALUE, &GET, &HAS_KEY, &KEYS, &MAP_VALUES, &MERGE,
        &REJECT, &SELECT, &SIZE, &VALUES,
    ],
};

thread_local! {
    /// The Hashes that a method is walking, by identity. They may not lose keys meanwhile.
    static WALKED: RefCell<Vec<Option<usize>>> = const { RefCell::new(Vec::new()) };
}

/// Keeps a Hash in [`WALKED`] until it is dropped, which a panic in a host function does too.
struct Walk(Option<usize>);

impl Drop for Walk {
    fn drop(&mut self) {
        // Walks in paused tasks can end in any order, and while the thread ends.
        let _ = WALKED.try_with(|walked| {
            let mut walked = walked.borrow_mut();
            if let Some(at) = walked.iter().rposition(|&hash| hash == self.0) {
                walked.swap_remove(at);
            }
        });
    }
}

fn walk(hash: &Dict, mut visit: impl FnMut(Value, Value) -> Result<()>) -> Result<()> {
    let walk = Walk(hash.as_ref().identity());
    WALKED.with_borrow_mut(|walked| walked.push(walk.0));
    hash.iter().try_for_each(|(key, value)| visit(key, value))
}

fn allow_removal(hash: &Dict) -> Result<()> {
    let walks = WALKED.with_borrow(Vec::len);
    if walks == 0 {
        return Ok(());
    }
    budget::scan(walks * size_of::<Option<usize>>())?;
    match WALKED.with_borrow(|walked| walked.contains(&hash.as_ref().identity())) {
        true => Err(runtime_error("Cannot remove key from hash during iteration.")),
        false => Ok(()),
    }
}

/// Removes all entries.
///
/// ```lily
/// var ages = ["Ada" => 36]
/// ages.clear()
/// print(ages.size())
/// => 0
/// ```
#[native(name = "Hash.clear", signature = "define clear")]
fn clear(hash: &Dict) -> Result<()> {
    allow_removal(hash)?;
    hash.clear()
}

/// Removes `key`, if it is there.
///
/// ```lily
/// var ages = ["Ada" => 36, "Alan" => 41]
/// ages.delete("Ada")
/// print(ages)
/// => ["Alan" => 41]
/// ```
#[native(name = "Hash.delete", signature = "define delete(key: A)")]
fn delete(hash: &Dict, key: &Value) -> Result<()> {
    allow_removal(hash)?;
    hash.remove(key).map(drop)
}

/// Calls `fn` with each key and its value.
///
/// ```lily
/// ["Ada" => 36].each_pair(|name, age| print(name ++ " is " ++ age))
/// => Ada is 36
/// ```
#[native(name = "Hash.each_pair", signature = "define each_pair(fn: Function(A, B))")]
fn each_pair(cx: &mut Context, hash: &Dict, function: &Value) -> Result<()> {
    walk(hash, |key, value| cx.call(function, &[key, value]).map(drop))
}

/// Calls `fn` with each value.
///
/// ```lily
/// ["Ada" => 36].each_value(|age| print(age))
/// => 36
/// ```
#[native(name = "Hash.each_value", signature = "define each_value(fn: Function(B))")]
fn each_value(cx: &mut Context, hash: &Dict, function: &Value) -> Result<()> {
    walk(hash, |_, value| cx.call(function, &[value]).map(drop))
}

/// The value under `key`, if there is one.
///
/// ```lily
/// print(["Ada" => 36].get("Alan").unwrap_or(0))
/// => 0
/// ```
#[native(name = "Hash.get", signature = "define get(key: A): Option[B]")]
pub(crate) fn get(hash: &Dict, key: &Value) -> Result<Value> {
    hash.get(key).map(classes::option)
}

/// Whether `key` is there.
///
/// ```lily
/// print(["Ada" => 36].has_key("Ada"))
/// => true
/// ```
#[native(name = "Hash.has_key", signature = "define has_key(key: A): Boolean")]
pub(crate) fn has_key(hash: &Dict, key: &Value) -> Result<bool> {
    hash.contains(key)
}

/// A List of the keys.
///
/// ```lily
/// print([3 => "c", 1 => "a"].keys())
/// => [3, 1]
/// ```
#[native(name = "Hash.keys", signature = "define keys: List[A]")]
fn keys(hash: &Dict) -> Result<List> {
    budget::reserve_values(hash.len())?;
    Ok(hash.keys().collect())
}

/// A new Hash with the same keys, and what `fn` gives for their values.
///
/// ```lily
/// print(["Ada" => 36].map_values(|age| age + 1))
/// => ["Ada" => 37]
/// ```
#[native(
    name = "Hash.map_values",
    signature = "define map_values[C](fn: Function(B => C)): Hash[A, C]"
)]
fn map_values(cx: &mut Context, hash: &Dict, function: &Value) -> Result<Dict> {
    let mapped = Dict::new();
    walk(hash, |key, value| mapped.insert(key, cx.call(function, &[value])?).map(drop))?;
    Ok(mapped)
}

/// A new Hash with these entries and those of `others`. The last value for a key wins.
///
/// ```lily
/// print([1 => "a"].merge([1 => "b", 2 => "c"]))
/// => [1 => "b", 2 => "c"]
/// ```
#[native(name = "Hash.merge", signature = "define merge(others: Hash[A, B]...): Hash[A, B]")]
fn merge(hash: &Dict, others: &List) -> Result<Dict> {
    let merged = hash.copy()?;
    for other in others.items().iter().filter_map(Value::as_dict) {
        other.iter().metered_for_each(4, |(key, value)| merged.insert(key, value))?;
    }
    Ok(merged)
}

/// A new Hash of the entries for which `fn` is false.
///
/// ```lily
/// print([1 => "a", 2 => "b"].reject(|key, value| key > 1))
/// => [1 => "a"]
/// ```
#[native(
    name = "Hash.reject",
    signature = "define reject(fn: Function(A, B => Boolean)): Hash[A, B]"
)]
fn reject(cx: &mut Context, hash: &Dict, test: &Value) -> Result<Dict> {
    filter(cx, hash, test, false)
}

/// A new Hash of the entries for which `fn` is true.
///
/// ```lily
/// print([1 => "a", 2 => "b"].select(|key, value| key > 1))
/// => [2 => "b"]
/// ```
#[native(
    name = "Hash.select",
    signature = "define select(fn: Function(A, B => Boolean)): Hash[A, B]"
)]
fn select(cx: &mut Context, hash: &Dict, test: &Value) -> Result<Dict> {
    filter(cx, hash, test, true)
}

fn filter(cx: &mut Context, hash: &Dict, test: &Value, wanted: bool) -> Result<Dict> {
    let kept = Dict::new();
    walk(hash, |key, value| {
        if cx.call(test, &[key.clone(), value.clone()])?.is_true() == wanted {
            kept.insert(key, value)?;
        }
        Ok(())
    })?;
    Ok(kept)
}

/// The number of entries.
///
/// ```lily
/// print(["Ada" => 36].size())
/// => 1
/// ```
#[native(name = "Hash.size", signature = "define size: Integer")]
pub(crate) fn size(hash: &Dict) -> usize {
    hash.len()
}

/// A List of the values, in the order of the keys.
///
/// ```lily
/// print([3 => "c", 1 => "a"].values())
/// => ["c", "a"]
/// ```
#[native(name = "Hash.values", signature = "define values: List[B]")]
fn values(hash: &Dict) -> Result<List> {
    budget::reserve_values(hash.len())?;
    Ok(hash.values().collect())
}
