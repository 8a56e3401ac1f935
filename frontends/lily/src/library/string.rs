//! The methods of String. Positions count bytes, and case and classes are ASCII's.

use polylect_core::{List, Result, Str, Value, budget, native};
use polylect_stdlib::text::{self, Case, Ends, Markup};

use super::bytes::Bytes;
use super::exceptions::value_error;
use super::string_format::FORMAT;
use super::{classes, gap, slice_range};
use crate::declare::Class;

#[rustfmt::skip]
pub(super) static STRING: Class = Class {
    header: "class String",
    doc: "UTF-8 text, indexed by byte. `++` joins values of any types into one.\n\n\
          ```lily\nprint(\"route \" ++ 66)\n=> route 66\n```",
    natives: &[
        &CONTAINS, &ENDS_WITH, &FIND, &FORMAT, &HTML_ENCODE, &IS_ALNUM, &IS_ALPHA, &IS_DIGIT,
        &IS_SPACE, &LOWER, &LSTRIP, &PARSE_I, &REPLACE, &RSTRIP, &SIZE, &SLICE, &SPLIT,
        &STARTS_WITH, &STRIP, &TO_BYTESTRING, &TRIM, &UPPER,
    ],
};

/// `part` of `whole` as a String, without a copy if it is all of it.
pub(super) fn part_of(whole: &Str, part: &str) -> Result<Str> {
    if part.len() == whole.len() { Ok(whole.clone()) } else { Str::concat(&[part]) }
}

/// Whether `needle` is part of the String. The empty String is part of every one.
///
/// ```lily
/// print("banana".contains("nan"))
/// => true
/// ```
#[native(name = "String.contains", signature = "define contains(needle: String): Boolean")]
fn contains(text: &str, needle: &str) -> bool {
    needle.is_empty() || text::find_bytes(text, needle).is_some()
}

/// Whether the String ends with `suffix`.
///
/// ```lily
/// print("page.lily".ends_with(".lily"))
/// => true
/// ```
#[native(name = "String.ends_with", signature = "define ends_with(suffix: String): Boolean")]
pub(crate) fn ends_with(text: &str, suffix: &str) -> bool {
    budget::spend(suffix.len() / 64);
    text.ends_with(suffix)
}

/// The first byte, from `start` on, at which `needle` begins. An empty needle is never found.
///
/// ```lily
/// print("banana".find("na", :start 3))
/// => Some(4)
/// ```
#[native(
    name = "String.find",
    signature = "define find(needle: String, :start start: *Integer=0): Option[Integer]"
)]
fn find(text: &str, needle: &str, #[default(0)] start: i64) -> Value {
    let start =
        gap(start, text.len()).filter(|_| !needle.is_empty()).map(|at| text.ceil_char_boundary(at));
    classes::option(start.and_then(|start| Some(start + text::find_bytes(&text[start..], needle)?)))
}

/// The String with `&`, `<` and `>` as entities. Quotes stay, so it is not enough in an attribute.
///
/// ```lily
/// print("a < b".html_encode())
/// => a &lt; b
/// ```
#[native(name = "String.html_encode", signature = "define html_encode: String")]
pub(crate) fn html_encode(text: &Str) -> Result<Str> {
    part_of(text, &text::escape_markup(text, Markup::Content)?)
}

/// Whether the String is one or more ASCII letters and digits.
///
/// ```lily
/// print("R2D2".is_alnum())
/// => true
/// ```
#[native(name = "String.is_alnum", signature = "define is_alnum: Boolean")]
pub(crate) fn is_alnum(text: &str) -> bool {
    text::all_chars(text, |c| c.is_ascii_alphanumeric())
}

/// Whether the String is one or more ASCII letters.
///
/// ```lily
/// print("two words".is_alpha())
/// => false
/// ```
#[native(name = "String.is_alpha", signature = "define is_alpha: Boolean")]
pub(crate) fn is_alpha(text: &str) -> bool {
    text::all_chars(text, |c| c.is_ascii_alphabetic())
}

/// Whether the String is one or more ASCII digits.
///
/// ```lily
/// print("2025".is_digit())
/// => true
/// ```
#[native(name = "String.is_digit", signature = "define is_digit: Boolean")]
pub(crate) fn is_digit(text: &str) -> bool {
    text::all_chars(text, |c| c.is_ascii_digit())
}

/// Whether the String is one or more characters of ASCII white space.
///
/// ```lily
/// print(" \t\n".is_space())
/// => true
/// ```
#[native(name = "String.is_space", signature = "define is_space: Boolean")]
pub(crate) fn is_space(text: &str) -> bool {
    text::all_chars(text, text::is_ascii_space)
}

/// The String with its ASCII letters in lower case.
///
/// ```lily
/// print("Loud".lower())
/// => loud
/// ```
#[native(name = "String.lower", signature = "define lower: String")]
pub(crate) fn lower(text: &str) -> Result<Str> {
    text::build(|out| text::write_case(out, text, Case::AsciiLower))
}

/// The String without any of the characters of `to_strip` at its start.
///
/// ```lily
/// print("-+a-".lstrip("+-"))
/// => a-
/// ```
#[native(name = "String.lstrip", signature = "define lstrip(to_strip: String): String")]
pub(crate) fn lstrip(text: &Str, characters: &str) -> Result<Str> {
    part_of(text, text::strip(text, Ends::Start, Some(characters)))
}

/// The Integer that the whole String spells, with an optional sign and `0x`, `0c` or `0b`.
///
/// ```lily
/// print(["-12".parse_i(), "0xff".parse_i(), "1.5".parse_i()])
/// => [Some(-12), Some(255), None]
/// ```
#[native(name = "String.parse_i", signature = "define parse_i: Option[Integer]")]
fn parse_i(text: &str) -> Value {
    budget::spend(text.len() / 8);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let prefixed = |(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix));
    let (digits, radix) =
        [("0x", 16), ("0c", 8), ("0b", 2)].into_iter().find_map(prefixed).unwrap_or((unsigned, 10));
    let magnitude = u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
    let sign = if text.starts_with('-') { -1 } else { 1 };
    classes::option(
        magnitude.and_then(|magnitude| i64::try_from(sign * i128::from(magnitude)).ok()),
    )
}

/// The String with `new` in place of every `needle`. An empty needle changes nothing.
///
/// ```lily
/// print("a-b-c".replace("-", ", "))
/// => a, b, c
/// ```
#[native(
    name = "String.replace",
    signature = "define replace(needle: String, new: String): String"
)]
fn replace(text: &Str, needle: &str, new: &str) -> Result<Str> {
    if needle.is_empty() {
        Ok(text.clone())
    } else {
        Str::concat(&[&text::replace(text, needle, new, None)?])
    }
}

/// The String without any of the characters of `to_strip` at its end.
///
/// ```lily
/// print("-a+-".rstrip("+-"))
/// => -a
/// ```
#[native(name = "String.rstrip", signature = "define rstrip(to_strip: String): String")]
pub(crate) fn rstrip(text: &Str, characters: &str) -> Result<Str> {
    part_of(text, text::strip(text, Ends::End, Some(characters)))
}

/// The number of bytes. `utf8.length` counts characters.
///
/// ```lily
/// print("año".size())
/// => 4
/// ```
#[native(name = "String.size", signature = "define size: Integer")]
pub(crate) fn size(text: &str) -> usize {
    text.len()
}

/// The bytes from `start` up to `stop`, or to the end. It is empty if either is outside the String,
/// or inside a character.
///
/// ```lily
/// print("hello".slice(1, -1))
/// => ell
/// ```
#[native(
    name = "String.slice",
    signature = "define slice(start: *Integer=0, stop: *Integer=-1): String"
)]
fn slice(text: &Str, start: Option<i64>, stop: Option<i64>) -> Result<Str> {
    part_of(
        text,
        slice_range(text.len(), start, stop).and_then(|range| text.get(range)).unwrap_or_default(),
    )
}

/// The pieces between occurrences of `split_by`, after at most `max` splits.
///
/// ```lily
/// print("a,b,c".split(",", :max 1))
/// => ["a", "b,c"]
/// ```
#[native(
    name = "String.split",
    signature = "define split(split_by: *String=\" \", :max max: *Integer=-1): List[String]"
)]
fn split(text: &str, #[default(" ")] separator: &str, #[default(-1)] most: i64) -> Result<List> {
    if separator.is_empty() {
        return Err(value_error("Cannot split by an empty string."));
    }
    list_of_pieces(text::split(text, separator, usize::try_from(most).ok()))
}

fn list_of_pieces<'t>(mut pieces: impl Iterator<Item = &'t str>) -> Result<List> {
    let list = List::new();
    pieces.try_for_each(|piece| list.push(Str::concat(&[piece])?.into()))?;
    Ok(list)
}

/// Whether the String starts with `prefix`. Only the empty String starts with the empty one.
///
/// ```lily
/// print("page.lily".starts_with("page"))
/// => true
/// ```
#[native(name = "String.starts_with", signature = "define starts_with(prefix: String): Boolean")]
fn starts_with(text: &str, prefix: &str) -> bool {
    budget::spend(prefix.len() / 64);
    text.starts_with(prefix) && text.is_empty() == prefix.is_empty()
}

/// The String without any of the characters of `to_strip` at either end.
///
/// ```lily
/// print("-+a-b+".strip("+-"))
/// => a-b
/// ```
#[native(name = "String.strip", signature = "define strip(to_strip: String): String")]
pub(crate) fn strip(text: &Str, characters: &str) -> Result<Str> {
    part_of(text, text::strip(text, Ends::Both, Some(characters)))
}

/// A copy of the String's bytes.
///
/// ```lily
/// print(["ñ".to_bytestring()])
/// => [\195\177]
/// ```
#[native(name = "String.to_bytestring", signature = "define to_bytestring: ByteString")]
fn to_bytestring(text: &str) -> Result<Value> {
    Bytes::copy_of(text.as_bytes())
}

/// The String without spaces, tabs and line ends at either end.
///
/// ```lily
/// print([" a b\n".trim()])
/// => ["a b"]
/// ```
#[native(name = "String.trim", signature = "define trim: String")]
pub(crate) fn trim(text: &Str) -> Result<Str> {
    strip(text, " \t\r\n")
}

/// The String with its ASCII letters in upper case.
///
/// ```lily
/// print("Quiet".upper())
/// => QUIET
/// ```
#[native(name = "String.upper", signature = "define upper: String")]
pub(crate) fn upper(text: &str) -> Result<Str> {
    text::build(|out| text::write_case(out, text, Case::AsciiUpper))
}
