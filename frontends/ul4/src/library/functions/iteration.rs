//! The functions that make, walk and reduce sequences.

use polylect_core::budget::Charge;
use polylect_core::interface::Operator;
use polylect_core::internal::proxy;
use polylect_core::{Context, Cursor, Error, Fault, List, Native, Result, Value, View, native};
use polylect_stdlib::color::Color;
use polylect_stdlib::python::{self, Range, Sum};

use crate::library::access::{collect, cursor};
use crate::library::dict_view::DictView;
use crate::library::lazy::{Marked, Reversed, Stepped, Steps, Zip};
use crate::library::{blame, foreign, operators, undefined, wrong_type};

#[rustfmt::skip]
pub(super) static FUNCTIONS: &[&Native] = &[
    &LEN, &RANGE, &ENUMERATE, &ENUMFL, &ISFIRST, &ISLAST, &ISFIRSTLAST, &ZIP, &REVERSED, &SLICE,
    &SORTED, &MIN, &MAX, &SUM, &ANY, &ALL, &FIRST, &LAST,
];

/// The number of items of a collection, or of characters of a string.
///
/// ```ul4
/// <?print len("größe")?>
/// => 5
/// ```
#[native(positional)]
fn len(obj: &Value) -> Result<i64> {
    python::int_length(obj).map_err(|error| match undefined::misuse(obj, "measured with `len`") {
        Some(error) => error.with_kind("AttributeError"),
        None => error,
    })
}

/// The ints from 0 up to `first`, or from `first` up to `second`, `step` apart. They are not stored.
///
/// ```ul4
/// <?print [range(3), range(10, 0, -4)]?>
/// => [[0, 1, 2], [10, 6, 2]]
/// ```
#[native(positional)]
pub(super) fn range(first: &Value, second: Option<&Value>, step: Option<&Value>) -> Result<Range> {
    let (zero, one) = (Value::int(0), Value::int(1));
    let (start, stop) = second.map_or((&zero, first), |stop| (first, stop));
    Range::new(start, stop, step.unwrap_or(&one)).map_err(|error| blame::on(error, [start, stop]))
}

/// Each item after its number.
///
/// ```ul4
/// <?print list(enumerate("ab", 1))?>
/// => [[1, 'a'], [2, 'b']]
/// ```
#[native]
fn enumerate(iterable: &Value, #[default(Value::int(0))] start: Value) -> Result<Value> {
    if python::as_index(&start).is_none() {
        return Err(wrong_type("`enumerate` starts at an int", &start));
    }
    Ok(Marked::new(cursor(iterable)?).numbered(python::to_int(&start)?).into_value("enumerate"))
}

/// Each item after its number, whether it is the first, and whether it is the last.
///
/// ```ul4
/// <?print list(enumfl("ab"))?>
/// => [[0, True, False, 'a'], [1, False, True, 'b']]
/// ```
#[native]
fn enumfl(#[positional] iterable: &Value, #[default(Value::int(0))] start: Value) -> Value {
    Marked::deferred(iterable).numbered(start).first().last().into_value("generator")
}

/// Each item after whether it is the first.
///
/// ```ul4
/// <?print list(isfirst("ab"))?>
/// => [[True, 'a'], [False, 'b']]
/// ```
#[native(positional)]
fn isfirst(iterable: &Value) -> Value {
    Marked::deferred(iterable).first().into_value("generator")
}

/// Each item after whether it is the last.
///
/// ```ul4
/// <?for (l, c) in islast("abc")?><?print c?><?print "." if l else ", "?><?end for?>
/// => a, b, c.
/// ```
#[native(positional)]
fn islast(iterable: &Value) -> Value {
    Marked::deferred(iterable).last().into_value("generator")
}

/// Each item after whether it is the first, and whether it is the last.
///
/// ```ul4
/// <?print list(isfirstlast("a"))?>
/// => [[True, True, 'a']]
/// ```
#[native(positional)]
fn isfirstlast(iterable: &Value) -> Value {
    Marked::deferred(iterable).first().last().into_value("generator")
}

/// The first items of all `iterables`, then the second, until one ends. With `strict`, all must end together.
///
/// ```ul4
/// <?print list(zip("abc", [1, 2]))?>
/// => [['a', 1], ['b', 2]]
/// ```
#[native]
fn zip(
    #[keyword]
    #[default(false)]
    strict: bool,
    iterables: &[Value],
) -> Result<Value> {
    let _held = Charge::new(iterables.len() * size_of::<Cursor>())?;
    let sources = iterables.iter().map(cursor).collect::<Result<_>>()?;
    Ok(Zip { sources, is_strict: strict, _held }.into_value("zip"))
}

/// The items of a list, a string or a dict, from the last to the first.
///
/// ```ul4
/// <?print "".join(reversed("abc"))?>
/// => cba
/// ```
#[native(positional)]
fn reversed(cx: &mut Context, sequence: &Value) -> Result<Value> {
    if let Some(result) = proxy::ask("reversed", [sequence])? {
        return Ok(result);
    }
    let sequence = &foreign::builtin_form(sequence)?;
    let sequence = match sequence.view() {
        View::List(_) | View::Tuple(_) | View::Str(_) => sequence.clone(),
        _ if sequence.downcast::<Range>().is_some() || sequence.downcast::<Color>().is_some() => {
            sequence.clone()
        }
        _ if sequence.as_dict().is_some() || sequence.downcast::<DictView>().is_some() => {
            List::from(collect(cx, sequence)?).into()
        }
        _ => return Err(wrong_type("`reversed` needs a list, a string or a dict", sequence)),
    };
    Ok(Reversed { remaining: python::length(&sequence)?, sequence }.into_value("reversed"))
}

/// The items up to the position `first`, or from `first` up to `second`, `step` apart. None is no bound.
///
/// ```ul4
/// <?print "".join(slice("abcdef", 1, None, 2))?>
/// => bdf
/// ```
#[native(positional)]
fn slice(
    iterable: &Value,
    first: &Value,
    second: Option<&Value>,
    step: Option<&Value>,
) -> Result<Value> {
    let read = |bound: Option<&Value>, absent: u64, least: u64| {
        let Some(bound) = bound.filter(|bound| !bound.is_none()) else { return Ok(absent) };
        let bound = python::as_index(bound).and_then(|bound| u64::try_from(bound).ok());
        bound.filter(|&bound| bound >= least).ok_or_else(|| {
            Error::new(
                Fault::Value,
                format!("`slice` needs None or an int of at least {least} here"),
            )
        })
    };
    let (start, stop) = if second.is_some() { (Some(first), second) } else { (None, Some(first)) };
    let (wanted, stop, step) = (read(start, 0, 0)?, read(stop, u64::MAX, 0)?, read(step, 1, 1)?);
    Ok(Stepped { source: cursor(iterable)?, read: 0, wanted, stop, step }.into_value("islice"))
}

/// A sorted list of the items, or by what the function or template `key` gives for them.
/// Equal items keep their order.
///
/// ```ul4
/// <?print sorted(["bb", "c", "aa"], key=len)?>
/// => ['c', 'bb', 'aa']
/// ```
#[native]
fn sorted(
    cx: &mut Context,
    #[positional] iterable: &Value,
    #[default(Value::NONE)] key: Value,
    #[default(false)] reverse: bool,
) -> Result<List> {
    let mut items = collect(cx, iterable)?;
    if key.is_none() {
        python::sort(&mut items, reverse)?;
        return Ok(items.into());
    }
    // As lists, both count against the budget while the callback runs.
    let (items, keys) = (List::from(items), List::new());
    for item in items.iter() {
        keys.push(cx.call(&key, &[item])?)?;
    }
    let keys = keys.items();
    items
        .modify(|items| python::sort_by_keys(items, &keys, reverse))?
        .map_err(|error| blame::on(error, keys.iter()))?;
    Ok(items)
}

/// The least of several arguments, or of the items of one. If there are none, it is `default`.
///
/// ```ul4
/// <?print [min(3, 1, 2), min([], default=0)]?>
/// => [1, 0]
/// ```
#[native]
fn min(
    cx: &mut Context,
    #[keyword] default: Option<Value>,
    #[keyword]
    #[default(Value::NONE)]
    key: Value,
    args: &[Value],
) -> Result<Value> {
    extreme(cx, "min", args, &key, default, operators::lt)
}

/// The greatest of several arguments, or of the items of one. If there are none, it is `default`.
///
/// ```ul4
/// <?print max(["aa", "b", "cc"], key=len)?>
/// => aa
/// ```
#[native]
fn max(
    cx: &mut Context,
    #[keyword] default: Option<Value>,
    #[keyword]
    #[default(Value::NONE)]
    key: Value,
    args: &[Value],
) -> Result<Value> {
    extreme(cx, "max", args, &key, default, operators::gt)
}

fn extreme(
    cx: &mut Context,
    name: &str,
    args: &[Value],
    key: &Value,
    default: Option<Value>,
    beats: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    let misfit = |problem| Err(Error::new(Fault::Arguments, format!("`{name}` {problem}")));
    let mut items = match args {
        [] => return misfit("needs an argument"),
        [iterable] => cursor(iterable)?,
        _ if default.is_some() => return misfit("takes a default only with one iterable"),
        _ => cursor(&List::from(args.to_vec()).into())?,
    };
    let mut best: Option<(Value, Value)> = None;
    while let Some(item) = items.next(cx)? {
        let rank =
            if key.is_none() { item.clone() } else { cx.call(key, std::slice::from_ref(&item))? };
        if best.as_ref().map_or(Ok(true.into()), |(best, _)| beats(&rank, best))?.is_true() {
            best = Some((rank, item));
        }
    }
    let empty = || {
        Error::new(Fault::Value, format!("`{name}` has no items to choose from"))
            .with_help("give it a `default`")
    };
    best.map(|(_, item)| item).or(default).ok_or_else(empty)
}

/// `start` plus all items. Floats are summed with compensation for rounding.
///
/// ```ul4
/// <?print sum([0.1] * 10)?>
/// => 1.0
/// ```
#[native]
fn sum(
    cx: &mut Context,
    #[positional] iterable: &Value,
    #[default(Value::int(0))] start: Value,
) -> Result<Value> {
    if start.as_str().is_some() {
        return Err(
            Error::new(Fault::Type, "`sum` does not add strings").with_help("use `\"\".join(..)`")
        );
    }
    let mut items = cursor(iterable)?;
    let Some(first) = items.next(cx)? else { return Ok(start) };
    // A type of the host's may add its own kind, but not the 0 that a sum starts from.
    let may_skip_start = foreign::is_foreign(&first) && start.as_int() == Some(0);
    let mut total = Sum::new(start);
    if let Err(error) = total.add(&first, operators::plus) {
        if !may_skip_start || Operator::Add.apply(&first, &first)?.is_none() {
            return Err(error);
        }
        total = Sum::new(first);
    }
    while let Some(item) = items.next(cx)? {
        total.add(&item, operators::plus)?;
    }
    Ok(total.finish())
}

/// Whether some item is true.
///
/// ```ul4
/// <?print any(n > 2 for n in [1, 3])?>
/// => True
/// ```
#[native(positional)]
fn any(cx: &mut Context, iterable: &Value) -> Result<bool> {
    has_item_that_is(cx, iterable, true)
}

/// Whether no item is false.
///
/// ```ul4
/// <?print all([1, "", 2])?>
/// => False
/// ```
#[native(positional)]
fn all(cx: &mut Context, iterable: &Value) -> Result<bool> {
    Ok(!has_item_that_is(cx, iterable, false)?)
}

fn has_item_that_is(cx: &mut Context, iterable: &Value, truth: bool) -> Result<bool> {
    let mut items = cursor(iterable)?;
    while let Some(item) = items.next(cx)? {
        if item.is_true() == truth {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The first item, or `default` if there is none.
///
/// ```ul4
/// <?print first(n for n in range(10) if n * n > 10)?>
/// => 4
/// ```
#[native]
fn first(
    cx: &mut Context,
    #[positional] iterable: &Value,
    #[default(Value::NONE)] default: Value,
) -> Result<Value> {
    Ok(cursor(iterable)?.next(cx)?.unwrap_or(default))
}

/// The last item, or `default` if there is none.
///
/// ```ul4
/// <?print last("abc")?>
/// => c
/// ```
#[native]
fn last(
    cx: &mut Context,
    #[positional] iterable: &Value,
    #[default(Value::NONE)] default: Value,
) -> Result<Value> {
    if let Some(list) = iterable.as_list() {
        return Ok(list.items().last().cloned().unwrap_or(default));
    }
    let (mut items, mut latest) = (cursor(iterable)?, default);
    while let Some(item) = items.next(cx)? {
        latest = item;
    }
    Ok(latest)
}
