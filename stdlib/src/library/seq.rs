//! The module `seq`.

use polylect_core::budget::Charge;
use polylect_core::{Context, Cursor, Dict, Error, Fault, List, Result, Value, View, native};

use super::declare::module;
use crate::python::print::excerpt;
use crate::{cost, python, text};

module! {
    /// Grouping, ordering and reshaping lists. Each function gives a new list. A `key` is a function
    /// of an item. A dialect without types may pass any iterable, and the name of a field as a key.
    "seq", functions: [GROUP_BY, COUNT_BY, UNIQUE, SORT_BY, MIN_BY, MAX_BY, CHUNKS, FLATTEN], types: [],
}

/// The items by their keys. Keys and items keep the order in which they come.
///
/// ```ul4
/// <?print std.seq.group_by(["ant", "fish", "cat"], len)?>
/// => {3: ['ant', 'cat'], 4: ['fish']}
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K) -> dict[K, list[T]]")]
fn group_by(cx: &mut Context, items: &Value, key: &Value) -> Result<Dict> {
    let groups = Dict::new();
    for (item, key) in Keyed::new(cx, items, Some(key))?.pairs() {
        match groups.get(key)?.as_ref().and_then(Value::as_list) {
            Some(group) => group.push(item.clone())?,
            None => _ = groups.insert(key.clone(), vec![item].into())?,
        }
    }
    Ok(groups)
}

/// How many items have each key.
///
/// ```ul4
/// <?print std.seq.count_by([{"tag": "a"}, {"tag": "b"}, {"tag": "a"}], "tag")?>
/// => {'a': 2, 'b': 1}
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K) -> dict[K, int]")]
fn count_by(cx: &mut Context, items: &Value, key: &Value) -> Result<Dict> {
    let counts = Dict::new();
    for key in &Keyed::new(cx, items, Some(key))?.keys {
        let count = counts.get(key)?.and_then(|count| count.as_int()).unwrap_or(0);
        counts.insert(key.clone(), Value::int(count + 1))?;
    }
    Ok(counts)
}

/// The first of each set of equal items, or of items with equal keys.
///
/// ```ul4
/// <?print std.seq.unique([3, 1, 3, 2, 1])?>
/// => [3, 1, 2]
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K) -> list[T]")]
fn unique(cx: &mut Context, items: &Value, key: Option<Value>) -> Result<List> {
    let kept = List::new();
    let seen = Dict::new_set();
    // Lists and dicts have no hash, so each is compared with those before it.
    let mut seen_unhashable = Vec::new();
    let key = key.filter(|key| !key.is_none());
    for (item, key) in Keyed::new(cx, items, key.as_ref())?.pairs() {
        let is_new = match seen.add(key.clone()) {
            Err(error) if error.fault() == Fault::Type => {
                let is_new = python::position(&seen_unhashable, key)?.is_none();
                seen_unhashable.extend(is_new.then(|| key.clone()));
                is_new
            }
            added => added?,
        };
        if is_new {
            kept.push(item.clone())?;
        }
    }
    Ok(kept)
}

/// The items in the order of their keys. Those with equal keys keep their order, also in `reverse`.
///
/// ```ul4
/// <?print std.seq.sort_by([{"n": 2}, {"n": 1}], "n")?>
/// => [{'n': 1}, {'n': 2}]
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K, reverse: bool) -> list[T]")]
fn sort_by(
    cx: &mut Context,
    items: &Value,
    key: &Value,
    #[default(false)] reverse: bool,
) -> Result<List> {
    let mut keyed = Keyed::new(cx, items, Some(key))?;
    python::sort_by_keys(&mut keyed.items, &keyed.keys, reverse)?;
    Ok(keyed.items.into())
}

/// The first item with the least key, if there are any.
///
/// ```ul4
/// <?print std.seq.min_by(["ant", "fish", "ox"], len)?>
/// => ox
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K) -> T or none")]
fn min_by(cx: &mut Context, items: &Value, key: &Value) -> Result<Option<Value>> {
    let keyed = Keyed::new(cx, items, Some(key))?;
    Ok(python::min(&keyed.keys)?.map(|at| keyed.items[at].clone()))
}

/// The first item with the greatest key, if there are any.
///
/// ```ul4
/// <?print std.seq.max_by(["ant", "fish", "ox"], len)?>
/// => fish
/// ```
#[native(signature = "(items: list[T], key: function(item: T) -> K) -> T or none")]
fn max_by(cx: &mut Context, items: &Value, key: &Value) -> Result<Option<Value>> {
    let keyed = Keyed::new(cx, items, Some(key))?;
    Ok(python::max(&keyed.keys)?.map(|at| keyed.items[at].clone()))
}

/// The items in lists of `size`. The last may be shorter.
///
/// ```ul4
/// <?print std.seq.chunks([1, 2, 3, 4, 5], 2)?>
/// => [[1, 2], [3, 4], [5]]
/// ```
#[native(signature = "(items: list[T], size: int) -> list[list[T]]")]
fn chunks(cx: &mut Context, items: &Value, size: i64) -> Result<List> {
    if size < 1 {
        return Err(Error::new(Fault::Value, format!("a size must be at least 1, not {size}")));
    }
    let chunks = List::new();
    let items = Cursor::new(items)?.collect(cx)?;
    let _items = Charge::of_values(items.len())?;
    for chunk in items.chunks(super::count(size)) {
        cost::work(2 + chunk.len())?;
        chunks.push(chunk.to_vec().into())?;
    }
    Ok(chunks)
}

/// The items of each list in turn. Only one level is undone, and what is no list stays as it is.
///
/// ```ul4
/// <?print std.seq.flatten([[1, 2], [], [3]])?>
/// => [1, 2, 3]
/// ```
#[native(signature = "(items: list[list[T]]) -> list[T]")]
fn flatten(cx: &mut Context, items: &Value) -> Result<List> {
    let flat = List::new();
    let mut items = Cursor::new(items)?;
    while let Some(item) = items.next(cx)? {
        cost::work(2)?;
        // A sequence of the host's counts as a list.
        let data = item.as_object().map(|object| object.to_data()).transpose()?.flatten();
        match data.as_ref().unwrap_or(&item).as_list() {
            Some(inner) => flat.extend(inner.iter())?,
            None => flat.push(item)?,
        }
    }
    Ok(flat)
}

/// A copy of the items, which a key function therefore cannot disturb, and the key of each.
struct Keyed {
    items: Vec<Value>,
    keys: Vec<Value>,
    _charge: Charge,
}

impl Keyed {
    /// Without a `key`, each item is its own.
    fn new(cx: &mut Context, items: &Value, key: Option<&Value>) -> Result<Keyed> {
        let items = Cursor::new(items)?.collect(cx)?;
        let _charge = Charge::of_values(2 * items.len())?;
        let mut keys = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            cost::work(4)?;
            keys.push(match key {
                None => item.clone(),
                Some(name) if name.as_str().is_some() => field(cx, item, name, index)?,
                Some(function) => cx.call(function, std::slice::from_ref(item))?,
            });
        }
        Ok(Keyed { items, keys, _charge })
    }

    fn pairs(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.items.iter().zip(&self.keys)
    }
}

fn field(cx: &mut Context, item: &Value, name: &Value, index: usize) -> Result<Value> {
    let text = name.as_str().map_or("", |name| name.as_str());
    let found = match item.view() {
        View::Dict(dict) => dict.get(name)?,
        View::Record(record) => record.attribute(cx, text)?,
        View::Object(object) => match object.attribute(cx, item, text)? {
            None => object.item(name)?,
            found => found,
        },
        _ => None,
    };
    found.ok_or_else(|| {
        let shown = excerpt(item, &python::Plain, 80);
        let error = Error::new(
            Fault::Key,
            format!("the item at index {index} has no {}: {shown}", text::repr(text)),
        );
        let names = item.as_dict().into_iter().flat_map(Dict::keys).take(1000);
        match text::did_you_mean(
            text,
            names.filter_map(|name| name.as_str().cloned()).map(|name| name.to_string()),
        ) {
            Some(help) => error.with_help(help),
            None => error,
        }
    })
}
