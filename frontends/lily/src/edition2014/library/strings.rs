//! The members of `str`. Most are today's methods under their older names.

use polylect_core::{Native, Result, Str, Value, budget, native};
use polylect_stdlib::text;

use crate::library::string;

#[rustfmt::skip]
pub(super) static MEMBERS: &[&Native] = &[
    &CONCAT, &ENDSWITH, &FIND, &HTMLENCODE, &ISALNUM, &ISALPHA, &ISDIGIT, &ISSPACE, &LOWER, &LSTRIP,
    &RSTRIP, &STARTSWITH, &STRIP, &TRIM, &UPPER,
];

/// Nil fails every test, where the other members refuse it.
fn passes(input: &Value, test: fn(&str) -> bool) -> i64 {
    input.as_str().is_some_and(|input| test(input)).into()
}

/// The string with `suffix` after it.
///
/// ```lily2014
/// print("sun".concat("flower"))
/// => sunflower
/// ```
#[native(name = "str::concat", signature = "concat(str suffix):str")]
pub(in crate::edition2014) fn concat(input: &Str, suffix: &str) -> Result<Str> {
    Str::concat(&[input, suffix])
}

/// 1 if the string ends with `suffix`, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", "page.ly".endswith(".ly"))
/// => 1
/// ```
#[native(name = "str::endswith", signature = "endswith(str suffix):integer")]
fn endswith(input: &str, suffix: &str) -> i64 {
    string::ends_with(input, suffix).into()
}

/// The first byte at which `needle` begins, or -1.
///
/// ```lily2014
/// printfmt("%i", "banana".find("na"))
/// => 2
/// ```
#[native(name = "str::find", signature = "find(str needle):integer")]
fn find(input: &str, needle: &str) -> i64 {
    text::find_bytes(input, needle).map_or(-1, |at| at as i64)
}

/// The string with `&`, `<` and `>` as entities. Quotes stay, so it is not enough in an attribute.
///
/// ```lily2014
/// print("a < b".htmlencode())
/// => a &lt; b
/// ```
#[native(name = "str::htmlencode", signature = "htmlencode():str")]
fn htmlencode(input: &Str) -> Result<Str> {
    string::html_encode(input)
}

/// 1 if the string is one or more ASCII letters and digits, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", "R2D2".isalnum())
/// => 1
/// ```
#[native(name = "str::isalnum", signature = "isalnum():integer")]
fn isalnum(input: &Value) -> i64 {
    passes(input, string::is_alnum)
}

/// 1 if the string is one or more ASCII letters, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", "word".isalpha())
/// => 1
/// ```
#[native(name = "str::isalpha", signature = "isalpha():integer")]
fn isalpha(input: &Value) -> i64 {
    passes(input, string::is_alpha)
}

/// 1 if the string is one or more ASCII digits, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", "2014".isdigit())
/// => 1
/// ```
#[native(name = "str::isdigit", signature = "isdigit():integer")]
fn isdigit(input: &Value) -> i64 {
    passes(input, string::is_digit)
}

/// 1 if the string is one or more characters of ASCII white space, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", " \t".isspace())
/// => 1
/// ```
#[native(name = "str::isspace", signature = "isspace():integer")]
fn isspace(input: &Value) -> i64 {
    passes(input, string::is_space)
}

/// The string with its ASCII letters in lower case.
///
/// ```lily2014
/// print("Loud".lower())
/// => loud
/// ```
#[native(name = "str::lower", signature = "lower():str")]
fn lower(input: &str) -> Result<Str> {
    string::lower(input)
}

/// The string without any of `characters` at its start.
///
/// ```lily2014
/// print("-+a+-".lstrip("+-"))
/// => a+-
/// ```
#[native(name = "str::lstrip", signature = "lstrip(str characters):str")]
fn lstrip(input: &Str, characters: &str) -> Result<Str> {
    string::lstrip(input, characters)
}

/// The string without any of `characters` at its end.
///
/// ```lily2014
/// print("-+a+-".rstrip("+-"))
/// => -+a
/// ```
#[native(name = "str::rstrip", signature = "rstrip(str characters):str")]
fn rstrip(input: &Str, characters: &str) -> Result<Str> {
    string::rstrip(input, characters)
}

/// 1 if the string starts with `prefix`, and otherwise 0.
///
/// ```lily2014
/// printfmt("%i", "page.ly".startswith("page"))
/// => 1
/// ```
#[native(name = "str::startswith", signature = "startswith(str prefix):integer")]
fn startswith(input: &str, prefix: &str) -> Result<i64> {
    budget::scan(prefix.len()).map(|()| input.starts_with(prefix).into())
}

/// The string without any of `characters` at either end.
///
/// ```lily2014
/// print("-+a+-".strip("+-"))
/// => a
/// ```
#[native(name = "str::strip", signature = "strip(str characters):str")]
fn strip(input: &Str, characters: &str) -> Result<Str> {
    string::strip(input, characters)
}

/// The string without spaces, tabs and line ends at either end.
///
/// ```lily2014
/// printfmt("[%s]", " a b\n".trim())
/// => [a b]
/// ```
#[native(name = "str::trim", signature = "trim():str")]
fn trim(input: &Str) -> Result<Str> {
    string::trim(input)
}

/// The string with its ASCII letters in upper case.
///
/// ```lily2014
/// print("Quiet".upper())
/// => QUIET
/// ```
#[native(name = "str::upper", signature = "upper():str")]
fn upper(input: &str) -> Result<Str> {
    string::upper(input)
}
