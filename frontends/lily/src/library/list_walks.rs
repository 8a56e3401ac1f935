//! The methods of List that call a function for each item. They see what it does to the List.

use polylect_core::{Context, List, Result, Value, native};

/// Calls `fn` with `output` and each item, and gives `output`.
///
/// ```lily
/// print([1, 2].accumulate(["x"], (|out, n| out.push(n.to_s()))))
/// => ["x", "1", "2"]
/// ```
#[native(
    name = "List.accumulate",
    signature = "define accumulate[B](output: List[B], fn: Function(List[B], A)): List[B]"
)]
pub(crate) fn accumulate(
    cx: &mut Context,
    list: &List,
    output: Value,
    function: &Value,
) -> Result<Value> {
    for item in list.iter().take(list.len()) {
        cx.call(function, &[output.clone(), item])?;
    }
    Ok(output)
}

/// Whether `fn` is true for every item.
///
/// ```lily
/// print([2, 4].all(|n| n % 2 == 0))
/// => true
/// ```
#[native(name = "List.all", signature = "define all(fn: Function(A => Boolean)): Boolean")]
pub(crate) fn all(cx: &mut Context, list: &List, test: &Value) -> Result<bool> {
    Ok(!finds(cx, list, test, false)?)
}

/// Whether `fn` is true for some item. As in the original, an empty List gives `true`.
///
/// ```lily
/// print([1, 2].any(|n| n > 2))
/// => false
/// ```
#[native(name = "List.any", signature = "define any(fn: Function(A => Boolean)): Boolean")]
pub(crate) fn any(cx: &mut Context, list: &List, test: &Value) -> Result<bool> {
    Ok(list.is_empty() || finds(cx, list, test, true)?)
}

fn finds(cx: &mut Context, list: &List, test: &Value, wanted: bool) -> Result<bool> {
    for item in list.iter() {
        if cx.call(test, &[item])?.is_true() == wanted {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The number of items for which `fn` is true.
///
/// ```lily
/// print([1, 2, 3].count(|n| n > 1))
/// => 2
/// ```
#[native(name = "List.count", signature = "define count(fn: Function(A => Boolean)): Integer")]
pub(crate) fn count(cx: &mut Context, list: &List, test: &Value) -> Result<i64> {
    list.iter().map(|item| Ok(i64::from(cx.call(test, &[item])?.is_true()))).sum()
}

/// Calls `fn` with each item, and gives the List.
///
/// ```lily
/// ["only"].each(|word| print(word))
/// => only
/// ```
#[native(name = "List.each", signature = "define each(fn: Function(A)): List[A]")]
pub(crate) fn each(cx: &mut Context, list: &List, function: &Value) -> Result<List> {
    list.iter().try_for_each(|item| cx.call(function, &[item]).map(drop))?;
    Ok(list.clone())
}

/// Calls `fn` with each index, and gives the List.
///
/// ```lily
/// ["only"].each_index(|i| print(i))
/// => 0
/// ```
#[native(name = "List.each_index", signature = "define each_index(fn: Function(Integer)): List[A]")]
pub(crate) fn each_index(cx: &mut Context, list: &List, function: &Value) -> Result<List> {
    list.iter()
        .enumerate()
        .try_for_each(|(index, _)| cx.call(function, &[index.into()]).map(drop))?;
    Ok(list.clone())
}

/// Calls `fn` with each item and its index, and gives the List.
///
/// ```lily
/// ["only"].each_with_index(|word, i| print(word ++ i))
/// => only0
/// ```
#[native(
    name = "List.each_with_index",
    signature = "define each_with_index(fn: Function(A, Integer)): List[A]"
)]
pub(crate) fn each_with_index(cx: &mut Context, list: &List, function: &Value) -> Result<List> {
    list.iter()
        .enumerate()
        .try_for_each(|(index, item)| cx.call(function, &[item, index.into()]).map(drop))?;
    Ok(list.clone())
}

/// A List of `fn(0)` up to `fn(count - 1)`.
///
/// ```lily
/// print(List.fill(3, (|i| i * i)))
/// => [0, 1, 4]
/// ```
#[native(
    name = "List.fill",
    signature = "static define fill(count: Integer, fn: Function(Integer => A)): List[A]"
)]
pub(crate) fn fill(cx: &mut Context, size: i64, function: &Value) -> Result<List> {
    // The original's Lists cannot be that long, and it gives an empty one.
    let size = if size >= u32::MAX.into() { 0 } else { super::count(size) };
    collect(size, (0..size).map(|index| cx.call(function, &[index.into()])))
}

fn collect(expected: usize, mut items: impl Iterator<Item = Result<Value>>) -> Result<List> {
    let list = List::new();
    list.reserve(expected)?;
    items.try_for_each(|item| list.push(item?))?;
    Ok(list)
}

/// Calls `fn` with the result so far and each item, beginning with `start`.
///
/// ```lily
/// print([1, 2, 3].fold(0, (|sum, n| sum + n)))
/// => 6
/// ```
#[native(name = "List.fold", signature = "define fold[B](start: B, fn: Function(B, A => B)): B")]
pub(crate) fn fold(cx: &mut Context, list: &List, start: Value, function: &Value) -> Result<Value> {
    list.iter().try_fold(start, |so_far, item| cx.call(function, &[so_far, item]))
}

/// A new List of what `fn` gives for each item.
///
/// ```lily
/// print([1, 2].map(|n| n * 10))
/// => [10, 20]
/// ```
#[native(name = "List.map", signature = "define map[B](fn: Function(A => B)): List[B]")]
pub(crate) fn map(cx: &mut Context, list: &List, function: &Value) -> Result<List> {
    collect(list.len(), list.iter().map(|item| cx.call(function, &[item])))
}

/// A new List of what `fn` gives for each item and its index.
///
/// ```lily
/// print(["a", "b"].map_with_index(|s, i| s ++ i))
/// => ["a0", "b1"]
/// ```
#[native(
    name = "List.map_with_index",
    signature = "define map_with_index[B](fn: Function(A, Integer => B)): List[B]"
)]
pub(crate) fn map_with_index(cx: &mut Context, list: &List, function: &Value) -> Result<List> {
    collect(
        list.len(),
        list.iter().enumerate().map(|(index, item)| cx.call(function, &[item, index.into()])),
    )
}

/// A new List of the items for which `fn` is false.
///
/// ```lily
/// print([1, 2, 3].reject(|n| n == 2))
/// => [1, 3]
/// ```
#[native(name = "List.reject", signature = "define reject(fn: Function(A => Boolean)): List[A]")]
pub(crate) fn reject(cx: &mut Context, list: &List, test: &Value) -> Result<List> {
    filter(cx, list, test, false)
}

/// A new List of the items for which `fn` is true.
///
/// ```lily
/// print([1, 2, 3].select(|n| n > 1))
/// => [2, 3]
/// ```
#[native(name = "List.select", signature = "define select(fn: Function(A => Boolean)): List[A]")]
pub(crate) fn select(cx: &mut Context, list: &List, test: &Value) -> Result<List> {
    filter(cx, list, test, true)
}

fn filter(cx: &mut Context, list: &List, test: &Value, wanted: bool) -> Result<List> {
    let kept = List::new();
    for (index, item) in list.iter().enumerate() {
        // An item that the test has removed is not kept.
        if cx.call(test, std::slice::from_ref(&item))?.is_true() == wanted && index < list.len() {
            kept.push(item)?;
        }
    }
    Ok(kept)
}
