//! Numbers from text, as Python's `int` and `float` read them: with white space around,
//! single underscores between digits, and the digits of any script.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};
use polylect_core::{Error, Fault, Result};

use crate::{cost, text};

/// The integer that `literal` writes in a `base` from 2 to 36.
///
/// Base 0 means that a prefix (`0x`, `0o`, `0b`) decides, as in source code.
pub fn parse_int(literal: &str, base: i64) -> Result<IBig> {
    if base == 10
        && let Ok(small) = literal.parse::<i64>()
    {
        cost::scan(literal.len());
        return Ok(small.into());
    }
    if base != 0 && !(2..=36).contains(&base) {
        return Err(Error::new(Fault::Value, "int() base must be >= 2 and <= 36, or 0"));
    }
    let invalid = || {
        let shown = text::repr(literal);
        Error::new(Fault::Value, format!("invalid literal for int() with base {base}: {shown}"))
    };
    let plain = plain_digits(literal).ok_or_else(invalid)?;
    let unsigned = plain.strip_prefix(['+', '-']).unwrap_or(&plain);
    let (radix, digits) = without_prefix(unsigned, base as u32).ok_or_else(invalid)?;
    let digits = without_underscores(digits, radix).ok_or_else(invalid)?;
    if !text::all_chars(&digits, |c| c.is_digit(radix)) {
        return Err(invalid());
    }
    if !radix.is_power_of_two() {
        cost::conversion(digits.len().saturating_mul(radix.ilog2() as usize + 1))?;
    }
    let magnitude = IBig::from(UBig::from_str_radix(&digits, radix).map_err(|_| invalid())?);
    Ok(if plain.starts_with('-') { -magnitude } else { magnitude })
}

/// The float that `literal` writes. It may also be `inf`, `infinity` or `nan`, in any case.
pub fn parse_float(literal: &str) -> Result<f64> {
    cost::scan(literal.len());
    let unusual = || without_underscores(&plain_digits(literal)?, 10)?.parse().ok();
    literal.parse().ok().or_else(unusual).ok_or_else(|| {
        let shown = text::repr(literal);
        Error::new(Fault::Value, format!("could not convert string to float: {shown}"))
    })
}

/// `literal` trimmed and in ASCII, unless it has other characters than digits outside ASCII.
fn plain_digits(literal: &str) -> Option<Cow<'_, str>> {
    let trimmed = text::trim(literal, text::Ends::Both, char::is_whitespace);
    if trimmed.is_ascii() {
        return Some(trimmed.into());
    }
    cost::steps(trimmed.len());
    let plain = |c: char| match c.is_ascii() {
        true => Some(c),
        false => char::from_digit(text::decimal_value(c)?, 10),
    };
    trimmed.chars().map(plain).collect()
}

fn without_prefix(literal: &str, base: u32) -> Option<(u32, &str)> {
    let prefixed = match literal.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    };
    match prefixed {
        Some(radix) if base == 0 || base == radix => {
            Some((radix, literal[2..].strip_prefix('_').unwrap_or(&literal[2..])))
        }
        _ if base != 0 => Some((base, literal)),
        // `010` could be meant as octal, so only zero may start with a zero.
        _ if literal.starts_with('0') && literal.contains(|c| c != '0' && c != '_') => None,
        _ => Some((10, literal)),
    }
}

fn without_underscores(literal: &str, radix: u32) -> Option<Cow<'_, str>> {
    if !literal.contains('_') {
        return Some(literal.into());
    }
    let is_digit = |c: char| c.is_digit(radix);
    let between_digits =
        |(at, _)| literal[..at].ends_with(is_digit) && literal[at + 1..].starts_with(is_digit);
    literal.match_indices('_').all(between_digits).then(|| literal.replace('_', "").into())
}
