//! The built-in types: what calling one gives, and which one a value has.

use polylect_core::internal::proxy;
use polylect_core::{Bound, Context, Dict, Keywords, List, Result, Value, View, native};
use polylect_stdlib::color::Color;
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};
use polylect_stdlib::number;
use polylect_stdlib::python::{self, Range};

use super::dict_view::DictView;
use super::foreign::{self, Collection};
use super::member::TypeValue;
use super::undefined::Undefined;
use super::{Slice, Type, access, blame, modules, object_operators, output, safe, wrong_type};

const fn plain(name: &'static str, doc: &'static str) -> Type {
    Type::new(None, name, doc)
}

pub(super) static BOOL: Type =
    plain("bool", "A boolean value (True or False)").with_constructor(&NEW_BOOL);
pub(super) static INT: Type = plain("int", "An integer value").with_constructor(&NEW_INT);
pub(super) static FLOAT: Type =
    plain("float", "An floating point value").with_constructor(&NEW_FLOAT);
pub(super) static STR: Type = plain("str", "A string").with_constructor(&NEW_STR);
pub(super) static LIST: Type = plain("list", "A list").with_constructor(&NEW_LIST);
pub(super) static SET: Type = plain("set", "A set").with_constructor(&NEW_SET);
pub(super) static DICT: Type = plain("dict", "A dictionary").with_constructor(&NEW_DICT);
pub(super) static DATE: Type = plain("date", "A date").with_constructor(&NEW_DATE);
pub(super) static DATETIME: Type =
    plain("datetime", "A date and time value").with_constructor(&NEW_DATETIME);
pub(super) static TIMEDELTA: Type =
    plain("timedelta", "A time span").with_constructor(&NEW_TIMEDELTA);
static MONTHDELTA: Type =
    plain("monthdelta", "A number of months").with_constructor(&NEW_MONTHDELTA);
static NONE: Type = plain("None", "Nothing");
static SLICE: Type = plain("slice", "A slice");
static FUNCTION: Type = plain("function", "A function or a method");
static UNDEFINED_VARIABLE: Type = plain("undefinedvariable", "A variable that is not set");
static UNDEFINED_KEY: Type = plain("undefinedkey", "A key or an attribute that is missing");

/// The types that are builtins.
pub(super) static CALLABLE: [&Type; 11] =
    [&BOOL, &INT, &FLOAT, &STR, &LIST, &SET, &DICT, &DATE, &DATETIME, &TIMEDELTA, &MONTHDELTA];

pub(super) fn type_of(value: &Value) -> TypeValue {
    if let Some(stand_in) = proxy::stand_in(value) {
        return type_of(&stand_in);
    }
    let known = match value.view() {
        View::None | View::Unset => Some(&NONE),
        View::Bool(_) => Some(&BOOL),
        View::Int(_) | View::BigInt(_) | View::Byte(_) => Some(&INT),
        View::Float(_) => Some(&FLOAT),
        View::Str(_) => Some(&STR),
        View::List(_) | View::Tuple(_) => Some(&LIST),
        View::Dict(_) => Some(&DICT),
        View::Set(_) => Some(&SET),
        _ => crate::objects::type_of(value).or_else(|| type_of_object(value)),
    };
    known.map_or_else(|| TypeValue::Named(value.type_name().into()), TypeValue::Known)
}

pub(super) fn has_type(value: &Value, ty: &'static Type) -> bool {
    type_of(value).is(&TypeValue::Known(ty))
}

fn type_of_object(value: &Value) -> Option<&'static Type> {
    if let Some(undefined) = value.downcast::<Undefined>() {
        return Some(if undefined.is_variable() { &UNDEFINED_VARIABLE } else { &UNDEFINED_KEY });
    }
    let collection = foreign::collection(value);
    let candidates = [
        (value.as_function().is_some() || value.downcast::<Bound>().is_some(), &FUNCTION),
        (safe::is_safe(value), &STR),
        (value.downcast::<Range>().is_some() || collection == Some(Collection::Sequence), &LIST),
        (collection == Some(Collection::Map), &DICT),
        (value.downcast().is_some_and(DictView::is_set_like), &SET),
        (value.downcast::<Date>().is_some(), &DATE),
        (value.downcast::<DateTime>().is_some(), &DATETIME),
        (value.downcast::<TimeDelta>().is_some(), &TIMEDELTA),
        (value.downcast::<MonthDelta>().is_some(), &MONTHDELTA),
        (value.downcast::<Color>().is_some(), &modules::color::COLOR),
        (value.downcast::<Slice>().is_some(), &SLICE),
    ];
    let found = candidates.into_iter().find_map(|(fits, ty)| fits.then_some(ty));
    found.or_else(|| value.downcast().map(modules::operator::Getter::own_type))
}

/// Whether `obj` counts as true. None, zero, empty collections and undefined values do not.
///
/// ```ul4
/// <?print [bool("0"), bool([])]?>
/// => [True, False]
/// ```
#[native(name = "bool", positional)]
fn new_bool(#[default(false)] obj: bool) -> bool {
    obj
}

/// Converts a number, dropping its fraction, or reads a string in `base`.
///
/// ```ul4
/// <?print [int(-2.9), int("42"), int("ff", 16)]?>
/// => [-2, 42, 255]
/// ```
#[native(name = "int")]
fn new_int(
    #[positional]
    #[default(Value::int(0))]
    obj: Value,
    base: Option<i64>,
) -> Result<Value> {
    if base.is_none()
        && let Some(result) = proxy::ask("int", [&obj])?
    {
        return Ok(result);
    }
    let obj = foreign::builtin_form(&obj)?;
    match (obj.as_str(), base) {
        (Some(text), Some(base)) => Ok(number::parse_int(text, base)?.into()),
        (None, Some(_)) => Err(wrong_type("`int` with a base needs a string", &obj)),
        (_, None) => python::to_int(&obj).map_err(|error| blame::on(error, [&obj])),
    }
}

/// Converts a number or a string to a float.
///
/// ```ul4
/// <?print [float(3), float("1e-3")]?>
/// => [3.0, 0.001]
/// ```
#[native(name = "float", positional)]
fn new_float(#[default(Value::float(0.0))] obj: Value) -> Result<f64> {
    let obj = proxy::ask("float", [&obj])?.unwrap_or(obj);
    python::to_float(&foreign::builtin_form(&obj)?).map_err(|error| blame::on(error, [&obj]))
}

/// The text that `print` would write. For None and undefined values it is empty.
///
/// ```ul4
/// <?print str(1.5) + str(None) + str([None])?>
/// => 1.5[None]
/// ```
#[native(name = "str", positional)]
fn new_str(cx: &mut Context, obj: Option<&Value>) -> Result<Value> {
    match obj {
        None => Ok("".into()),
        Some(markup) if safe::is_safe(markup) => Ok(markup.clone()),
        Some(obj) => output::to_str(cx, obj).map(Value::from),
    }
}

/// A new list of the items of `iterable`.
///
/// ```ul4
/// <?print list("abc")?>
/// => ['a', 'b', 'c']
/// ```
#[native(name = "list", positional)]
fn new_list(cx: &mut Context, iterable: Option<&Value>) -> Result<List> {
    iterable.map_or(Ok(List::new()), |iterable| Ok(access::collect(cx, iterable)?.into()))
}

/// A new set of the items of `iterable`.
///
/// ```ul4
/// <?print sorted(set("banana"))?>
/// => ['a', 'b', 'n']
/// ```
#[native(name = "set", positional)]
fn new_set(cx: &mut Context, iterable: Option<&Value>) -> Result<Dict> {
    let set = Dict::new_set();
    let Some(mut items) = iterable.map(access::cursor).transpose()? else { return Ok(set) };
    while let Some(item) = items.next(cx)? {
        set.add(item)?;
    }
    Ok(set)
}

/// A new dict of other dicts, iterables of pairs, and keywords. Later entries win.
///
/// ```ul4
/// <?print dict({"a": 1}, [["b", 2]], a=3)?>
/// => {'a': 3, 'b': 2}
/// ```
#[native(name = "dict")]
fn new_dict(cx: &mut Context, kwargs: Keywords, args: &[Value]) -> Result<Dict> {
    let dict = Dict::new();
    super::methods::dict::update(cx, &dict, kwargs, args)?;
    Ok(dict)
}

/// A date. With any part of a time, it gives a datetime.
///
/// ```ul4
/// <?print date(2000, 2, 29)?>
/// => 2000-02-29
/// ```
#[native(name = "date")]
fn new_date(
    year: i64,
    month: i64,
    day: i64,
    hour: Option<i64>,
    minute: Option<i64>,
    second: Option<i64>,
    microsecond: Option<i64>,
) -> Result<Value> {
    let time = [hour, minute, second, microsecond];
    if time == [None; 4] {
        return Ok(Date::new(year, month, day)?.into());
    }
    let [hour, minute, second, microsecond] = time.map(Option::unwrap_or_default);
    Ok(new_datetime(year, month, day, hour, minute, second, microsecond)?.into())
}

/// A date with a time of day.
///
/// ```ul4
/// <?print datetime(2000, 2, 29, 12, 30)?>
/// => 2000-02-29 12:30
/// ```
#[native(name = "datetime")]
fn new_datetime(
    year: i64,
    month: i64,
    day: i64,
    #[default(0)] hour: i64,
    #[default(0)] minute: i64,
    #[default(0)] second: i64,
    #[default(0)] microsecond: i64,
) -> Result<DateTime> {
    DateTime::new(Date::new(year, month, day)?, hour, minute, second, microsecond)
}

/// A span of time. Each part may be negative, have a fraction, or exceed the next unit.
///
/// ```ul4
/// <?print @(2000-02-28T) + timedelta(1.5, 60)?>
/// => 2000-02-29 12:01
/// ```
#[native(name = "timedelta")]
fn new_timedelta(
    #[default(Value::int(0))] days: Value,
    #[default(Value::int(0))] seconds: Value,
    #[default(Value::int(0))] microseconds: Value,
) -> Result<Value> {
    // Ints are summed exactly: a float could not hold all their microseconds.
    let (mut exact, mut fractions) = (Value::int(0), [0.0; 3]);
    let parts = [(days, 86_400_000_000_i64), (seconds, 1_000_000), (microseconds, 1)];
    for ((amount, unit), fraction) in parts.iter().zip(&mut fractions) {
        match amount.as_float() {
            Some(float) => *fraction = float,
            None if python::as_index(amount).is_none() => {
                return Err(wrong_type("`timedelta` needs numbers", amount));
            }
            None => exact = python::add(&exact, &python::mul(amount, &Value::int(*unit))?)?,
        }
    }
    let rounded = TimeDelta::from_fractions(fractions[0], fractions[1], fractions[2])?;
    object_operators::span_from(python::add(&exact, &rounded.total_microseconds().into())?)
}

/// A number of months. Added to a date, it gives the month's last day if the same day is missing.
///
/// ```ul4
/// <?print @(2000-01-31) + monthdelta(1)?>
/// => 2000-02-29
/// ```
#[native(name = "monthdelta", positional)]
fn new_monthdelta(#[default(0)] months: i64) -> MonthDelta {
    MonthDelta::new(months)
}
