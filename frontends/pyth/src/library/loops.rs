//! The natives around the loops that lambdas and `F` are lowered to.
//!
//! A loop walks a list or a tuple by itself. Anything else goes through one of the `walk_`
//! natives, which gives what to walk instead: there, an integer `n` means 0 to `n - 1`.

use std::cell::RefCell;

use polylect_core::stack::descend;
use polylect_core::{Context, Error, Fault, List, Object, Result, Tracer, Value, budget, native};
use polylect_stdlib::python::{self, Items, Range};

use super::elements::{length, sum};
use super::lookup::Lookup;
use super::operand::*;
use super::ranges::{as_collection, lazy_unary_range};
use super::reshaping::columns;
use super::stream::{Stream, settled};
use super::strings::successor;

fn walk(token: &'static str, source: &Value) -> Result<Value> {
    match is(source) {
        Is::Set(set) => {
            let (set, size, mut items) = (set.clone(), set.len(), elements(source)?.into_iter());
            let changed = || Error::new(Fault::State, "the set changed size during a loop");
            Stream::new(move || if set.len() == size { Ok(items.next()) } else { Err(changed()) })
                .holding(size)
        }
        col!() => Ok(source.clone()),
        _ if source.as_object().is_some_and(Object::is_iterable) => Ok(source.clone()),
        _ => Err(mismatch(token, &[source])),
    }
}

/// A number stands for its range.
fn walk_range_or(token: &'static str, source: &Value) -> Result<Value> {
    if matches!(is(source), num!()) { indices(source) } else { walk(token, source) }
}

/// `U`, to be walked at once.
#[native]
pub(crate) fn indices(a: &Value) -> Result<Value> {
    match is(a) {
        Is::Int(count @ 0..) if a.as_big_int().is_none() => Ok(count.into()),
        col!() => size(a).map(Value::from),
        _ => lazy_unary_range(a),
    }
}

/// For a source that is already what to walk.
#[native]
pub(crate) fn walk_as_it_is(source: Value) -> Value {
    source
}

/// For `m`.
#[native]
pub(crate) fn walk_mapped(source: &Value) -> Result<Value> {
    walk_range_or("m", source)
}

/// For `F`, which counts to any number.
#[native]
pub(crate) fn walk_looped(source: &Value) -> Result<Value> {
    if let Is::Int(count @ 0..) = is(source) {
        Ok(count.into())
    } else {
        walk_range_or("F", source)
    }
}

/// For `.e`.
#[native]
pub(crate) fn walk_enumerated(source: &Value) -> Result<Value> {
    walk(".e", source)
}

/// For `f`.
#[native]
pub(crate) fn walk_filtered(source: &Value) -> Result<Value> {
    match is(source) {
        Is::Int(_) => counting(&python::to_int(source)?),
        num!() => counting(source),
        _ => walk("f", source),
    }
}

/// Whether `f` counts up from its operand.
#[native]
pub(crate) fn is_number(a: &Value) -> bool {
    matches!(is(a), num!())
}

/// For `.V`: a number or a string, and all that follow it.
#[native]
pub(crate) fn counting(start: &Value) -> Result<Value> {
    // No run lives to count from there to the end of the small integers.
    if start.as_int().is_some_and(|start| start.unsigned_abs() < 1 << 61) {
        return Range::new(start, &Value::int(1 << 62), &Value::int(1)).map(Value::from);
    }
    let step: fn(&Value) -> Result<Value> = match is(start) {
        num!() => |last| python::add(last, &Value::int(1)),
        Is::Text(_) => |last| successor(&text(last)?),
        _ => return Err(mismatch(".V", &[start])),
    };
    let (mut last, mut has_begun) = (start.clone(), false);
    let next = move || {
        if std::mem::replace(&mut has_begun, true) {
            last = step(&last)?;
        }
        Ok(Some(last.clone()))
    };
    Ok(Stream::new(next).into())
}

/// For `.f`, which looks at nothing if it is to find nothing.
#[native]
pub(crate) fn candidates(count: &Value, start: &Value) -> Result<Value> {
    match (is(count), is(start)) {
        (Is::Int(..0), _) => Err(invalid("`.f` cannot find a negative number of values")),
        (Is::Int(0), num!() | col!()) => Ok(Value::int(0)),
        (Is::Int(_), num!() | Is::Text(_)) => counting(start),
        (Is::Int(_), col!()) => walk(".f", start),
        _ => Err(mismatch(".f", &[count, start])),
    }
}

/// For `F` after a unary function.
#[native]
pub(crate) fn repetitions(count: &Value) -> Result<i64> {
    match is(count) {
        Is::Int(count) => Ok(count.max(0)),
        _ => Err(Error::named(
            BAD_TYPES,
            format!("`F` needs an int to say how often, not this {}", type_name(count)),
        )),
    }
}

/// For `.b`. The pairs come as lists.
#[native]
pub(crate) fn pairs(b: &Value, c: Option<&Value>) -> Result<Value> {
    let c = &or_none(c);
    if c.is_none() {
        let [firsts, seconds] = two_elements(&columns(b)?.into())?;
        return pairs(&firsts, Some(&seconds));
    }
    let side = |side: &Value| match is(side) {
        num!() => Items::of(&lazy_unary_range(side)?),
        Is::Set(_) => Items::of(&elements(side)?.into()),
        col!() => Items::of(side),
        _ => Err(mismatch(".b", &[b, c])),
    };
    let mut both = side(b)?.zip(side(c)?);
    Ok(Stream::new(move || Ok(both.next().map(|(first, second)| pair(first, second)))).into())
}

/// For `V`: as many elements of `side` as `other` has too, in a list that nothing changes.
#[native]
pub(crate) fn paired(side: &Value, other: &Value, is_pure: bool) -> Result<Value> {
    let length = python::length(side)?.min(python::length(other)?);
    if is_pure && side.as_list().is_some_and(|list| list.len() == length) {
        return Ok(side.clone());
    }
    let mut items = elements(side)?;
    items.truncate(length);
    Ok(items.into())
}

/// For `u` and `.u`, which see the changes that their first step makes to a list, and no others.
#[native]
pub(crate) fn reduced(source: &Value, sees_changes: bool) -> Result<Value> {
    match is(source) {
        Is::List(_) if sees_changes => {
            let (mut source, mut position) = (source.clone(), 0);
            let next = move || {
                if position == 1 {
                    source = from(&source, 0)?;
                }
                position += 1;
                Ok(source.as_list().and_then(|list| list.get(position - 1)))
            };
            Ok(Stream::new(next).into())
        }
        Is::Set(_) | Is::Dict(_) => Err(mismatch("u", &[source])),
        _ => walk_range_or("u", source),
    }
}

/// Whether `.u` can go through this. If not, it gives None.
#[native]
pub(crate) fn is_reducible(source: &Value) -> bool {
    !matches!(is(source), Is::Set(_) | Is::Dict(_) | Is::None)
}

/// For `.U` and folds.
#[native]
pub(crate) fn folded(source: &Value, is_sugar: bool) -> Result<Value> {
    // The sugar shares its letter with the loop, whose overloads would not help.
    let refusal = || match is_sugar {
        true => Error::named(
            BAD_TYPES,
            format!("`F` folds a sequence or a positive int, not this {}", type_name(source)),
        ),
        false => mismatch(".U", &[source]),
    };
    match is(source) {
        Is::Int(0) | Is::Float(_) | Is::Complex(_) | Is::Set(_) | Is::Dict(_) => Err(refusal()),
        Is::List(_) => from(source, 0),
        _ => walk_range_or(".U", source),
    }
}

/// The values that a search for a fixed point has seen.
struct Orbit(RefCell<Lookup>);

impl Object for Orbit {
    fn type_name(&self) -> &str {
        "orbit"
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.0.try_borrow().iter().for_each(|seen| tracer.visit(seen.values()));
    }
}

/// Starts a search that adds a copy of each new value to `values`.
#[native]
pub(crate) fn orbit(values: &List) -> Result<Value> {
    Ok(Value::object(Orbit(RefCell::new(Lookup::new(values.clone())?))))
}

/// Whether the search has seen `value` before. If not, it now has.
#[native]
pub(crate) fn recurs(orbit: &Value, value: &Value) -> Result<bool> {
    let Some(Orbit(seen)) = orbit.downcast() else { return Ok(true) };
    seen.borrow_mut().add(value, python::deep_copy).map(|is_new| !is_new)
}

/// The elements that `o`, `.g`, `.m` or `.M` find keys for, in a list of their own.
#[native]
pub(crate) fn keyed(token: &str, source: &Value) -> Result<Vec<Value>> {
    match is(source) {
        num!() | col!() => elements(&as_collection(source)?),
        _ => Err(mismatch(crate::tokens::find(token).map_or("o", |token| token.text), &[source])),
    }
}

/// Sorts `items` in place by `keys`.
#[native]
pub(crate) fn sort_by(items: &List, keys: &List) -> Result<()> {
    items.modify(|items| python::sort_by_keys(items, &keys.items(), false))?
}

/// The result of `o`.
#[native]
pub(crate) fn shaped_like(source: &Value, items: &List) -> Result<Value> {
    text_or_list(is_text(source), items.to_vec()?)
}

/// The result of `.g`: the runs of `items` that have equal `keys`.
#[native]
pub(crate) fn groups(source: &Value, items: &List, keys: &List) -> Result<Value> {
    let (items, keys, all, mut start) = (items.items(), keys.items(), List::new(), 0);
    for end in 1..=keys.len().min(items.len()) {
        budget::work(1)?;
        let goes_on = |next| Ok(python::position(&keys[start..=start], next)?.is_some());
        if !keys.get(end).map_or(Ok::<_, Error>(false), goes_on)? {
            all.push(text_or_list(is_text(source), items[start..end].to_vec())?)?;
            start = end;
        }
    }
    Ok(all.into())
}

/// The least of `keys`, or the greatest.
#[native]
pub(crate) fn extreme(keys: &List, greatest: bool) -> Result<Value> {
    let keys = keys.items();
    let found = if greatest { python::max(&keys) } else { python::min(&keys) }?;
    found
        .map(|at| keys[at].clone())
        .ok_or_else(|| invalid("an empty collection has no least or greatest element"))
}

/// The result of `.m` and `.M`: the `items` whose key is `best`.
#[native]
pub(crate) fn having(items: &List, keys: &List, best: &Value) -> Result<Vec<Value>> {
    let mut keys = keys.iter();
    keep(items.to_vec()?, |_| python::equal(&keys.next().into(), best))
}

/// `.I`: doubles a guess until it is too high, and then halves the distance.
#[native(name = ".I")]
pub(crate) fn invert(cx: &mut Context, function: &Value, target: &Value) -> Result<Value> {
    const FINEST_STEP: f64 = 1e-20;
    match is(target) {
        num!() => {}
        _ if is_mappable(target) => {
            return descend(|| map(target, |target| invert(cx, function, &target)));
        }
        _ => return Err(mismatch(".I", &[target])),
    }
    let mut holds = |relation: fn(&Value, &Value) -> Result<bool>, guess: f64| {
        relation(&cx.call(function, &[guess.into()])?, target)
    };
    let mut guess = 1.0;
    if holds(python::equal, guess)? {
        return Ok(guess.into());
    }
    while holds(python::less, guess)? {
        guess *= 2.0;
    }
    let mut step = guess / 2.0;
    while step > FINEST_STEP && !holds(python::equal, guess)? {
        if holds(python::greater, guess - step)? {
            guess -= step;
        } else if holds(python::equal, guess - step)? {
            return Ok((guess - step).into());
        }
        step /= 2.0;
    }
    Ok(guess.into())
}

/// `l` of what a lazy native gave.
#[native]
pub(crate) fn lazy_length(a: Value) -> Result<Value> {
    if a.downcast::<Range>().is_some() {
        return python::int_length(&a).map(Value::int);
    }
    match a.downcast().and_then(Stream::known_length).filter(|&count| count < u64::MAX) {
        Some(count) => Ok(count.into()),
        None => length(&settled(a)?),
    }
}

/// `s` of what a lazy native gave.
#[native]
pub(crate) fn lazy_sum(a: Value) -> Result<Value> {
    if a.downcast().is_none_or(Range::is_empty) {
        return sum(&settled(a)?);
    }
    let first = python::get_item(&a, &Value::int(0))?;
    let last = python::get_item(&a, &Value::int(-1))?;
    let count = python::int_length(&a)?;
    budget::work(1)?;
    python::floor_div(&python::mul(&python::add(&first, &last)?, &count.into())?, &Value::int(2))
}
