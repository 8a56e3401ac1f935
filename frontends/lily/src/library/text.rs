//! The extension module `text`: what String and Double lack.

use polylect_core::{List, Result, Value, native};
use polylect_stdlib::number;
use polylect_stdlib::text::{self, Align, Case, Markup};

use super::exceptions::value_error;
use super::string::list_of_pieces;
use super::{classes, count};
use crate::declare::Module;

#[rustfmt::skip]
pub(super) static MODULE: Module = Module {
    name: "text",
    doc: "Numbers in text, padding and Unicode case. Widths count code points.\n\n\
          ```lily\nimport text\nprint(text.fixed(1.5, 2))\n=> 1.50\n```",
    classes: &[],
    natives: &[
        &CENTER, &ESCAPE, &FIXED, &LINES, &LOWER, &PAD_END, &PAD_START, &PARSE_D, &REPEAT, &UPPER,
        &URL_QUOTE, &WORDS,
    ],
};

fn padded(text: &str, width: i64, fill: &str, align: Align) -> Result<String> {
    let fill = fill.parse().map_err(|_| value_error("The fill must be one character."))?;
    let mut out = String::new();
    text::write_padded(&mut out, text, count(width), align, fill)?;
    Ok(out)
}

/// `string` in the middle of at least `width` characters.
///
/// ```lily
/// import text
/// print(text.center("a", 4, "*"))
/// => *a**
/// ```
#[native(
    name = "text.center",
    signature = "define center(string: String, width: Integer, fill: *String=\" \"): String"
)]
fn center(text: &str, width: i64, #[default(" ")] fill: &str) -> Result<String> {
    padded(text, width, fill, Align::Center)
}

/// `string` escaped for HTML or XML. Unlike `html_encode`, it is safe in a quoted attribute.
///
/// ```lily
/// import text
/// print(text.escape("\"a\" & b"))
/// => &quot;a&quot; &amp; b
/// ```
#[native(name = "text.escape", signature = "define escape(string: String): String")]
fn escape(text: &str) -> Result<String> {
    text::escape_markup(text, Markup::Xml).map(String::from)
}

/// `number` with so many digits after the point.
///
/// ```lily
/// import text
/// print(text.fixed(2.0 / 3.0, 2))
/// => 0.67
/// ```
#[native(
    name = "text.fixed",
    signature = "define fixed(number: Double, decimals: Integer): String"
)]
fn fixed(double: f64, decimals: i64) -> Result<String> {
    let decimals = usize::try_from(decimals).map_err(|_| value_error("Decimals must be >= 0."))?;
    let mut out = String::new();
    number::write_fixed(&mut out, double, decimals)?;
    Ok(out)
}

/// The lines of `string`, without their ends.
///
/// ```lily
/// import text
/// print(text.lines("a\r\nb\n"))
/// => ["a", "b"]
/// ```
#[native(name = "text.lines", signature = "define lines(string: String): List[String]")]
fn lines(text: &str) -> Result<List> {
    list_of_pieces(text::split_lines(text, false))
}

/// `string` with the letters of every script in lower case.
///
/// ```lily
/// import text
/// print(text.lower("ÉCOLE"))
/// => école
/// ```
#[native(name = "text.lower", signature = "define lower(string: String): String")]
fn lower(text: &str) -> Result<String> {
    text::change_case(text, Case::Lower)
}

/// `string`, filled at its end to at least `width` characters.
///
/// ```lily
/// import text
/// print(text.pad_end("ñ", 3, "."))
/// => ñ..
/// ```
#[native(
    name = "text.pad_end",
    signature = "define pad_end(string: String, width: Integer, fill: *String=\" \"): String"
)]
fn pad_end(text: &str, width: i64, #[default(" ")] fill: &str) -> Result<String> {
    padded(text, width, fill, Align::Left)
}

/// `string`, filled at its start to at least `width` characters.
///
/// ```lily
/// import text
/// print(text.pad_start("7", 3, "0"))
/// => 007
/// ```
#[native(
    name = "text.pad_start",
    signature = "define pad_start(string: String, width: Integer, fill: *String=\" \"): String"
)]
fn pad_start(text: &str, width: i64, #[default(" ")] fill: &str) -> Result<String> {
    padded(text, width, fill, Align::Right)
}

/// The Double that `string` spells, with any white space around it.
///
/// ```lily
/// import text
/// print([text.parse_d("2.5e3"), text.parse_d("two")])
/// => [Some(2500), None]
/// ```
#[native(name = "text.parse_d", signature = "define parse_d(string: String): Option[Double]")]
fn parse_d(text: &str) -> Result<Value> {
    classes::attempt(number::parse_float(text)).map(|parsed| classes::option(parsed.ok()))
}

/// `count` copies of `string`.
///
/// ```lily
/// import text
/// print(text.repeat("ab", 3))
/// => ababab
/// ```
#[native(name = "text.repeat", signature = "define repeat(string: String, count: Integer): String")]
fn repeat(text: &str, times: i64) -> Result<String> {
    text::repeat(text, count(times))
}

/// `string` with the letters of every script in upper case.
///
/// ```lily
/// import text
/// print(text.upper("straße"))
/// => STRASSE
/// ```
#[native(name = "text.upper", signature = "define upper(string: String): String")]
fn upper(text: &str) -> Result<String> {
    text::change_case(text, Case::Upper)
}

/// `string` escaped to be one part of a URL.
///
/// ```lily
/// import text
/// print(text.url_quote("a&b c"))
/// => a%26b%20c
/// ```
#[native(name = "text.url_quote", signature = "define url_quote(string: String): String")]
fn url_quote(text: &str) -> Result<String> {
    text::url_quote(text, "")
}

/// The pieces of `string` between runs of white space.
///
/// ```lily
/// import text
/// print(text.words(" a \t b "))
/// => ["a", "b"]
/// ```
#[native(name = "text.words", signature = "define words(string: String): List[String]")]
fn words(text: &str) -> Result<List> {
    list_of_pieces(text::split_space(text, None))
}
