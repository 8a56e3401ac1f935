//! The library `String`. Indexes count code points.

use polylect_core::{Native, Result, Str, Value, native};
use polylect_stdlib::text::{self as algorithm, Ends, is_ascii_space};

use super::{format::formatted, valid};
use crate::operators::text_order;
use crate::value::{into_text, shown, truncated};

pub(super) static FUNCTIONS: &[&Native] = &[
    &LENGTH,
    &IS_EMPTY,
    &CHAR_AT,
    &SUB_STRING,
    &FIND,
    &REPLACE,
    &ELEMENTS,
    &ELEMENT_AT,
    &REMOVE_AT,
    &REPLACE_AT,
    &INSERT_AT,
    &SQUEEZE,
    &TRIM,
    &COMPARE,
    &TO_STRING,
    &FORMAT,
];

/// The number of characters.
///
/// ```wmls
/// extern function main() { Console.println(String.length("façade")); }
/// => 6
/// ```
#[native(name = "String.length")]
fn length(string: &mut Value) -> Option<usize> {
    Some(into_text(string)?.char_count())
}

/// Whether a string has no characters.
///
/// ```wmls
/// extern function main() { Console.println(String.isEmpty(" ")); }
/// => false
/// ```
#[native(name = "String.isEmpty")]
fn is_empty(string: &mut Value) -> Option<bool> {
    Some(into_text(string)?.is_empty())
}

/// The character at an index from 0, or `""` if there is none.
///
/// ```wmls
/// extern function main() { Console.println(String.charAt("phone", 1)); }
/// => h
/// ```
#[native(name = "String.charAt")]
fn char_at(string: &mut Value, index: &Value) -> Option<Str> {
    let (string, index) = (into_text(string)?, usize::try_from(truncated(index)?));
    Some(index.map(|index| string.char_slice(index..index + 1)).unwrap_or_default().into())
}

/// At most `length` characters from `start` on. A negative start is 0.
///
/// ```wmls
/// extern function main() { Console.println(String.subString("telephone", 4, 3)); }
/// => pho
/// ```
#[native(name = "String.subString")]
fn sub_string(string: &mut Value, start: &Value, length: &Value) -> Option<Str> {
    let start = at_least_zero(start)?;
    Some(into_text(string)?.char_slice(start..start + at_least_zero(length)?).into())
}

/// The index at which `part` first occurs, or -1. An empty part is `invalid`.
///
/// ```wmls
/// extern function main() { Console.println(String.find("banana", "na")); }
/// => 2
/// ```
#[native(name = "String.find")]
fn find(string: &mut Value, part: &mut Value) -> Option<i64> {
    let (string, part) = (into_text(string)?, into_text(part).filter(|part| !part.is_empty())?);
    Some(algorithm::find(string, part).map_or(-1, |index| index as i64))
}

/// The string with `new` in place of every `old`. An empty `old` is `invalid`.
///
/// ```wmls
/// extern function main() { Console.println(String.replace("1-2-3", "-", ", ")); }
/// => 1, 2, 3
/// ```
#[native(name = "String.replace")]
fn replace(string: &mut Value, old: &mut Value, new: &mut Value) -> Result<Value> {
    let (string, new) = (valid!(into_text(string)), valid!(into_text(new)));
    let old = valid!(into_text(old).filter(|old| !old.is_empty()));
    Ok(algorithm::replace(string, old, new, None)?.into())
}

/// The number of elements between separators, which is at least 1. Here and in the functions for
/// elements, only the first character of `separator` counts.
///
/// ```wmls
/// extern function main() { Console.println(String.elements("a;b;", ";")); }
/// => 3
/// ```
#[native(name = "String.elements")]
fn elements(string: &mut Value, separator: &mut Value) -> Option<usize> {
    Some(1 + algorithm::count(into_text(string)?, first_char(separator)?.encode_utf8(&mut [0; 4])))
}

/// The element at an index from 0. An index outside means the first or the last.
///
/// ```wmls
/// extern function main() { Console.println(String.elementAt("red;green;blue", 1, ";")); }
/// => green
/// ```
#[native(name = "String.elementAt")]
fn element_at(string: &mut Value, index: &Value, separator: &mut Value) -> Option<Str> {
    Some(
        algorithm::element_at(into_text(string)?, at_least_zero(index)?, first_char(separator)?)
            .into(),
    )
}

/// The string without an element and its separator. An index outside means the first or the last.
///
/// ```wmls
/// extern function main() { Console.println(String.removeAt("red;green;blue", 1, ";")); }
/// => red;blue
/// ```
#[native(name = "String.removeAt")]
fn remove_at(string: &mut Value, index: &Value, separator: &mut Value) -> Result<Value> {
    let (string, (index, separator)) = valid!(into_text(string).zip(position(index, separator)));
    Ok(algorithm::remove_element(string, index, separator)?.into())
}

/// The string with `element` in place of the one at an index. An index outside means the first or
/// the last.
///
/// ```wmls
/// extern function main() { Console.println(String.replaceAt("red;green", "gold", 1, ";")); }
/// => red;gold
/// ```
#[native(name = "String.replaceAt")]
fn replace_at(
    string: &mut Value,
    element: &mut Value,
    index: &Value,
    separator: &mut Value,
) -> Result<Value> {
    let (string, (index, separator)) = valid!(into_text(string).zip(position(index, separator)));
    Ok(algorithm::replace_element(string, valid!(into_text(element)), index, separator)?.into())
}

/// The string with `element` before the one at an index, or at the end if there is none.
///
/// ```wmls
/// extern function main() { Console.println(String.insertAt("red;blue", "gold", 1, ";")); }
/// => red;gold;blue
/// ```
#[native(name = "String.insertAt")]
fn insert_at(
    string: &mut Value,
    element: &mut Value,
    index: &Value,
    separator: &mut Value,
) -> Result<Value> {
    let (string, (index, separator)) = valid!(into_text(string).zip(position(index, separator)));
    Ok(algorithm::insert_element(string, valid!(into_text(element)), index, separator)?.into())
}

/// The string with one space for each run of white space: tab, LF, VT, FF, CR and space.
///
/// ```wmls
/// extern function main() { Console.println(String.squeeze("far \t\n apart")); }
/// => far apart
/// ```
#[native(name = "String.squeeze")]
fn squeeze(string: &mut Value) -> Option<String> {
    Some(algorithm::squeeze(into_text(string)?, is_ascii_space))
}

/// The string without white space at its ends.
///
/// ```wmls
/// extern function main() { Console.println("<" + String.trim("  a b ") + ">"); }
/// => <a b>
/// ```
#[native(name = "String.trim")]
fn trim(string: &mut Value) -> Option<Str> {
    Some(algorithm::trim(into_text(string)?, Ends::Both, is_ascii_space).into())
}

/// -1, 0 or 1, as the first string comes before the second, equals it or comes after it, by code
/// points.
///
/// ```wmls
/// extern function main() { Console.println(String.compare("Zoo", "ant")); }
/// => -1
/// ```
#[native(name = "String.compare")]
fn compare(first: &Value, second: &Value) -> Option<i32> {
    text_order(first, second).map(|order| order as i32)
}

/// Any value as a string, even `invalid`.
///
/// ```wmls
/// extern function main() { Console.println(String.toString(1 / 0)); }
/// => invalid
/// ```
#[native(name = "String.toString")]
fn to_string(value: &Value) -> Str {
    shown(value)
}

/// The format with `value` in place of its first `%[width][.precision]type`. The precision is the
/// least number of digits for the type `d`, the decimals for `f`, and the most characters for `s`.
/// Further specifiers vanish, `%%` is a percent sign, and anything else after `%` is `invalid`.
///
/// ```wmls
/// extern function main() { Console.println(String.format("[%7.2f%%]", 12.345678)); }
/// => [  12.35%]
/// ```
#[native(name = "String.format")]
fn format(format: &mut Value, value: &Value) -> Result<Value> {
    formatted(valid!(into_text(format)), value)
}

#[inline]
fn at_least_zero(number: &Value) -> Option<usize> {
    Some(truncated(number)?.try_into().unwrap_or(0))
}

#[inline]
fn first_char(separator: &mut Value) -> Option<char> {
    into_text(separator)?.chars().next()
}

fn position(index: &Value, separator: &mut Value) -> Option<(usize, char)> {
    at_least_zero(index).zip(first_char(separator))
}
