//! Python's literals for numbers and strings. Each reader takes one from the start of a text.

use std::borrow::Cow;

use polylect_core::{Result, Value};
use polylect_stdlib::number::{Complex, parse_float, parse_int};
use polylect_stdlib::text;

/// The text that the inside of a string literal stands for.
pub(crate) fn unescape(literal: &str) -> Result<Cow<'_, str>> {
    text::unescape(literal, unicode_names2::character)
}

pub(super) fn take_number(rest: &mut &str) -> Result<Value> {
    let has_radix = matches!(rest.as_bytes(), [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..]);
    let mut after_exponent = false;
    let is_past_the_end = |c: char| {
        let is_sign = std::mem::replace(&mut after_exponent, !has_radix && matches!(c, 'e' | 'E'));
        !(c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || is_sign && matches!(c, '+' | '-'))
    };
    let literal;
    (literal, *rest) = rest.split_at(rest.find(is_past_the_end).unwrap_or(rest.len()));
    if let Some(int) = literal.parse::<i64>().ok().filter(|_| !literal.starts_with('0')) {
        return Ok(int.into());
    }
    Ok(match literal.strip_suffix(['j', 'J']) {
        Some(imaginary) => Complex::new(0.0, parse_float(imaginary)?).into(),
        None if !has_radix && literal.contains(['.', 'e', 'E']) => parse_float(literal)?.into(),
        None => parse_int(literal, 0)?.into(),
    })
}

pub(super) fn starts_string(text: &str) -> bool {
    text.strip_prefix(['r', 'R', 'u', 'U']).unwrap_or(text).starts_with(['\'', '"'])
}

/// `None` if the string is not closed.
pub(super) fn take_string<'a>(rest: &mut &'a str) -> Result<Option<Cow<'a, str>>> {
    let is_raw = rest.starts_with(['r', 'R']);
    let quoted = rest.trim_start_matches(['r', 'R', 'u', 'U']);
    let is_long = quoted.starts_with("'''") || quoted.starts_with(r#"""""#);
    let (quote, body) = quoted.split_at(if is_long { 3 } else { 1 });
    let mut chars = body.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '\n' | '\r' if !is_long => break,
            '\'' | '"' if body[at..].starts_with(quote) => {
                *rest = &body[at + quote.len()..];
                return if is_raw {
                    Ok(Some(body[..at].into()))
                } else {
                    unescape(&body[..at]).map(Some)
                };
            }
            _ => {}
        }
    }
    Ok(None)
}
