//! Sums, extremes and sorting.
//!
//! Keys that are all integers, all floats or all strings have a true order, which cannot fail,
//! so they take the standard library's sort. Any others are compared one pair at a time.

use ordered_float::OrderedFloat;
use polylect_core::{Result, Value, View, budget};

use super::{Number, add_assign, greater, less};
use crate::cost;
use crate::number::CompensatedSum;
use crate::sequence::sorted_order;

/// So few strings are sorted where they are: preparing their keys would take longer.
const FEW: usize = 12;
/// Comparing strings of up to so many bytes counts as one step.
const SHORT: usize = 256;

/// `sum`, one term at a time. Floats are added with compensation, as since Python 3.12.
#[derive(Debug)]
pub struct Sum {
    total: Value,
    /// Stands in for `total` while that is a float.
    floats: Option<CompensatedSum>,
}

impl Sum {
    /// A sum that begins with `start`.
    pub fn new(start: Value) -> Sum {
        Sum { total: start, floats: None }
    }

    /// Adds `term`. `plus` is the dialect's `+`, for whatever has no quick way here.
    #[inline]
    pub fn add(
        &mut self,
        term: &Value,
        plus: impl FnOnce(&Value, &Value) -> Result<Value>,
    ) -> Result<()> {
        match (self.total.view(), Number::of(term)) {
            (View::Int(total), Some(Number::Int(int))) => {
                self.total = total
                    .checked_add(int)
                    .map_or_else(|| (i128::from(total) + i128::from(int)).into(), Value::int);
            }
            (View::Float(total), Some(real @ (Number::Int(_) | Number::Float(_)))) => {
                self.floats.get_or_insert(CompensatedSum::new(total)).add(real.to_complex()?.re);
            }
            // Joining lists would be quadratic if each step made a new one.
            (View::List(_), _)
                if matches!(term.view(), View::List(_)) && self.total.is_unique() =>
            {
                add_assign(&mut self.total, term)?;
            }
            _ => self.total = plus(&self.take(), term)?,
        }
        Ok(())
    }

    /// The sum.
    pub fn finish(mut self) -> Value {
        self.take()
    }

    fn take(&mut self) -> Value {
        self.floats.take().map_or_else(|| self.total.take(), |floats| floats.total().into())
    }
}

/// The position of the first least of `keys`, unless there are none.
pub fn min(keys: &[Value]) -> Result<Option<usize>> {
    extreme(keys, less)
}

/// The position of the first greatest of `keys`, unless there are none.
pub fn max(keys: &[Value]) -> Result<Option<usize>> {
    extreme(keys, greater)
}

fn extreme(
    keys: &[Value],
    beats: impl Fn(&Value, &Value) -> Result<bool>,
) -> Result<Option<usize>> {
    cost::work(keys.len())?;
    let mut best = 0;
    for (at, key) in keys.iter().enumerate().skip(1) {
        if beats(key, &keys[best])? {
            best = at;
        }
    }
    Ok((!keys.is_empty()).then_some(best))
}

/// Sorts `items`, stably in either direction. After an error they are as they were.
pub fn sort(items: &mut [Value], reverse: bool) -> Result<()> {
    // Equal integers cannot be told apart, so their order need not be kept.
    if let Some(mut ints) = plain_keys(items, Value::as_int)? {
        ints.sort_unstable();
        if reverse {
            ints.reverse();
        }
        items.iter_mut().zip(ints).for_each(|(item, int)| *item = int.into());
        return Ok(());
    }
    if items.len() <= FEW
        && items.iter().all(|item| item.as_str().is_some_and(|text| text.len() <= SHORT))
    {
        cost::work(items.len() * items.len())?;
        items.sort_by(|a, b| {
            if reverse { b.as_str().cmp(&a.as_str()) } else { a.as_str().cmp(&b.as_str()) }
        });
        return Ok(());
    }
    let order = order_of(items, reverse)?;
    rearrange(items, &order)
}

/// Like [`sort`], by one of `keys` for each item. Items without a key stay at the end.
pub fn sort_by_keys(items: &mut [Value], keys: &[Value], reverse: bool) -> Result<()> {
    rearrange(items, &order_of(&keys[..keys.len().min(items.len())], reverse)?)
}

fn rearrange(items: &mut [Value], order: &[usize]) -> Result<()> {
    budget::reserve_values(order.len())?;
    let sorted: Vec<Value> = order.iter().map(|&from| items[from].take()).collect();
    items.iter_mut().zip(sorted).for_each(|(slot, item)| *slot = item);
    Ok(())
}

fn order_of(keys: &[Value], reverse: bool) -> Result<Vec<usize>> {
    let float = |key: &Value| key.as_float().filter(|float| !float.is_nan()).map(OrderedFloat);
    if let Some(ints) = plain_keys(keys, Value::as_int)? {
        Ok(plain_order(ints, reverse))
    } else if let Some(floats) = plain_keys(keys, float)? {
        Ok(plain_order(floats, reverse))
    } else if let Some(texts) = plain_keys(keys, short_text)? {
        Ok(plain_order(texts, reverse))
    } else if reverse {
        sorted_order(keys.len(), |a, b| less(&keys[b], &keys[a]))
    } else {
        sorted_order(keys.len(), |a, b| less(&keys[a], &keys[b]))
    }
}

/// A string that is quick to compare, after its first bytes as a number, which mostly decide.
fn short_text(key: &Value) -> Option<(u64, &str)> {
    let text = key.as_str().filter(|text| text.len() <= SHORT)?;
    let mut start = [0; 8];
    start.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte);
    Some((u64::from_be_bytes(start), text))
}

/// All the keys in a plain form, if they have it and the budget allows for sorting them.
fn plain_keys<'a, K>(
    keys: &'a [Value],
    plain: impl Fn(&'a Value) -> Option<K>,
) -> Result<Option<Vec<K>>> {
    if !keys.iter().all(|key| plain(key).is_some()) {
        return Ok(None);
    }
    cost::allocate(keys.len() * (size_of::<K>() + size_of::<usize>()))?;
    cost::work(keys.len() * (keys.len() + 1).ilog2() as usize)?;
    let mut plain_keys = Vec::with_capacity(keys.len());
    plain_keys.extend(keys.iter().filter_map(plain));
    Ok(Some(plain_keys))
}

fn plain_order<K: Ord>(keys: Vec<K>, reverse: bool) -> Vec<usize> {
    // Positions break ties. They are inverted where the whole order is reversed afterwards.
    let flip = if reverse { usize::MAX } else { 0 };
    let mut pairs: Vec<_> =
        keys.into_iter().enumerate().map(|(at, key)| (key, at ^ flip)).collect();
    pairs.sort_unstable();
    if reverse {
        pairs.reverse();
    }
    pairs.into_iter().map(|(_, at)| at ^ flip).collect()
}
