//! Products, subsets, combinations, permutations and partitions.
//!
//! Each token has a lazy twin, so that a loop over millions of arrangements holds only one.

use polylect_core::{List, Result, Value, budget, native};
use polylect_stdlib::number::{self, IBig, UBig};
use polylect_stdlib::python;
use polylect_stdlib::sequence::{Arrangements, Partitions};

use super::functions::{magnitude, natural};
use super::operand::*;
use super::ranges::{as_collection, too_long};
use super::stream::{Stream, settled};

/// A stream of what `build` makes of each arrangement.
fn stream(mut series: Arrangements, build: impl Fn(&[usize]) -> Result<Value> + 'static) -> Stream {
    let length = Some(series.total());
    let next = move || {
        let Some(positions) = series.advance() else { return Ok(None) };
        budget::reserve_values(positions.len())?;
        build(positions).map(Some)
    };
    Stream::new(next).with_length(length)
}

/// Arrangements of the elements of `source`, each a collection of its kind.
fn arranged(source: &Value, series: impl FnOnce(usize) -> Result<Arrangements>) -> Result<Value> {
    let (items, model) = (elements(source)?, source.clone());
    let count = items.len();
    stream(series(count)?, move |positions| {
        let chosen = positions.iter().map(|&at| items[at].clone());
        match model.as_list() {
            Some(_) => Ok(List::from_iter(chosen).into()),
            None => like(&model, chosen.collect()),
        }
    })
    .holding(count)
}

fn wanted(length: i64) -> Result<usize> {
    if length == i64::MAX {
        return Err(too_long());
    }
    usize::try_from(length)
        .map_err(|_| invalid(format!("an arrangement cannot have {length} elements")))
}

pub(super) fn cartesian_power(source: &Value, length: i64) -> Result<Value> {
    arranged(source, |of| Arrangements::power(of, wanted(length)?))
}

pub(super) fn cartesian_product(a: &Value, b: &Value) -> Result<Value> {
    let (firsts, seconds, as_text) = (elements(a)?, elements(b)?, is_text(a) && is_text(b));
    let count = firsts.len() + seconds.len();
    stream(Arrangements::product(vec![firsts.len(), seconds.len()])?, move |at| {
        text_or_list(as_text, vec![firsts[at[0]].clone(), seconds[at[1]].clone()])
    })
    .holding(count)
}

/// `y`
#[native]
pub(crate) fn subsets(a: &Value) -> Result<Value> {
    settled(lazy_subsets(a)?)
}

/// `y`, for a loop.
#[native]
pub(crate) fn lazy_subsets(a: &Value) -> Result<Value> {
    match is(a) {
        num!() => python::mul(a, &Value::int(2)),
        col!() => arranged(a, Arrangements::subsets),
        _ => Err(mismatch("y", &[a])),
    }
}

/// `.p`
#[native]
pub(crate) fn permutations(a: &Value) -> Result<Value> {
    settled(lazy_permutations(a)?)
}

/// `.p`, for a loop.
#[native]
pub(crate) fn lazy_permutations(a: &Value) -> Result<Value> {
    match is(a) {
        num!() | col!() => arranged(&as_collection(a)?, |of| Arrangements::permutations(of, of)),
        _ => Err(mismatch(".p", &[a])),
    }
}

/// `.y`
#[native]
pub(crate) fn ordered_subsets(a: &Value) -> Result<Value> {
    if !matches!(is(a), num!() | col!()) {
        return Err(mismatch(".y", &[a]));
    }
    let (source, mut all) = (as_collection(a)?, List::new().into());
    for length in 0..=size(&source)? {
        python::add_assign(&mut all, &arrangements(&source, &length.into())?)?;
    }
    Ok(all)
}

/// `.c`
#[native]
pub(crate) fn combinations(a: &Value, b: &Value) -> Result<Value> {
    settled(lazy_combinations(a, b)?)
}

/// `.c`, for a loop.
#[native]
pub(crate) fn lazy_combinations(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Int(0..), Is::Int(..0)) => Ok(Value::int(0)),
        (Is::Int(_), Is::Int(0..)) => counted(a, b, number::binomial),
        (Is::Int(_), Is::Int(_)) if python::less(a, b)? => Ok(Value::int(0)),
        (Is::Int(_), Is::Int(_)) => counted(a, &python::sub(a, b)?, number::binomial),
        (col!(), Is::Int(length)) => {
            arranged(a, |of| Arrangements::combinations(of, wanted(length)?))
        }
        _ => map_two(".c", a, b, combinations),
    }
}

/// A count of ways to take `k` of `n`, continued to a negative `n` as the polynomial it is.
fn counted(n: &Value, k: &Value, count: fn(&UBig, &UBig) -> Result<UBig>) -> Result<Value> {
    let k = magnitude(k);
    if integer(n) >= IBig::ZERO {
        return count(&magnitude(n), &k).map(natural);
    }
    let ways = IBig::from(count(&(magnitude(n) + &k - 1_u8), &k)?);
    Ok(if k % 2_u8 == 0 { ways } else { -ways }.into())
}

/// `.C`
#[native]
pub(crate) fn multicombinations(a: &Value, b: &Value) -> Result<Value> {
    settled(lazy_multicombinations(a, b)?)
}

/// `.C`, for a loop.
#[native]
pub(crate) fn lazy_multicombinations(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (col!(), Is::Int(length)) => {
            arranged(a, |of| Arrangements::combinations_with_replacement(of, wanted(length)?))
        }
        _ => map_two(".C", a, b, multicombinations),
    }
}

/// `.P`
#[native]
pub(crate) fn arrangements(a: &Value, b: &Value) -> Result<Value> {
    settled(lazy_arrangements(a, b)?)
}

/// `.P`, for a loop.
#[native]
pub(crate) fn lazy_arrangements(a: &Value, b: &Value) -> Result<Value> {
    match (is(a), is(b)) {
        (Is::Int(_), Is::Int(..=0)) => Ok(Value::int(1)),
        (Is::Int(_), Is::Int(_)) => counted(a, b, number::falling_factorial),
        (col!(), Is::Int(length)) => {
            arranged(a, |of| Arrangements::permutations(of, wanted(length)?))
        }
        (Is::Int(_), col!()) => {
            text_or_list(is_text(b), numbered_permutation(integer(a), elements(b)?)?)
        }
        _ => map_two(".P", a, b, arrangements),
    }
}

/// The digits of `number` in the factorial base say how far each item moves forward.
fn numbered_permutation(mut number: IBig, mut items: Vec<Value>) -> Result<Vec<Value>> {
    let mut moves = Vec::with_capacity(items.len());
    for base in 1..=items.len() {
        let digit;
        (number, digit) = number::big_div_mod(&number, &base.into())?;
        moves.push(usize::try_from(digit).unwrap_or_default());
    }
    for (position, &distance) in moves.iter().rev().enumerate() {
        budget::work(1 + distance as u64)?;
        items[position..=position + distance].rotate_right(1);
    }
    Ok(items)
}

/// `./`
#[native]
pub(crate) fn partitions(a: &Value) -> Result<Value> {
    settled(lazy_partitions(a)?)
}

/// `./`, for a loop.
#[native]
pub(crate) fn lazy_partitions(a: &Value) -> Result<Value> {
    match is(a) {
        seq!() if !a.is_true() => Ok(List::new().into()),
        seq!() => {
            let (whole, length) = (from(a, 0)?, size(a)?);
            stream(Arrangements::subsets(length as usize - 1)?, move |gaps| {
                let cuts = || gaps.iter().map(|&gap| gap as i64 + 1);
                let bounds = [0].into_iter().chain(cuts()).zip(cuts().chain([length]));
                try_list(bounds.map(|(start, stop)| between(&whole, start, stop)))
            })
            .holding(length as usize / 2)
        }
        Is::Int(0 | 1) => list([vec![a.clone()]]),
        Is::Int(total @ 2..) => {
            let mut sums = Partitions::new(total as usize)?;
            Ok(Stream::new(move || {
                sums.advance().map(|terms| list(terms.iter().copied())).transpose()
            })
            .into())
        }
        _ => Err(mismatch("./", &[a])),
    }
}
