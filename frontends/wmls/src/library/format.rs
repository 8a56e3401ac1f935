//! The formats of `String.format`: `%[width][.precision]type`, with no flags.

use polylect_core::{Result, Value, budget};
use polylect_stdlib::number::write_fixed;
use polylect_stdlib::text::{Align, write_padded};

use super::valid;
use crate::value::{float, text, truncated};

struct Specifier {
    width: usize,
    precision: Option<usize>,
    kind: char,
}

pub(super) fn formatted(format: &str, value: &Value) -> Result<Value> {
    valid!((value.as_int().is_some() || text(value).is_some()).then_some(()));
    budget::reserve(format.len())?;
    budget::work(format.len() as u64 / 8)?;
    let (mut out, mut rest, mut unused) = (String::new(), format, Some(value));
    while let Some((before, after)) = rest.split_once('%') {
        budget::work(1)?;
        out.push_str(before);
        if let Some(after) = after.strip_prefix('%') {
            out.push('%');
            rest = after;
            continue;
        }
        let specifier;
        (specifier, rest) = valid!(Specifier::parse(after));
        if let Some(value) = unused.take() {
            let (shown, width) = valid!(specifier.show(value)?);
            write_padded(&mut out, &shown, width, Align::Right, ' ')?;
        }
    }
    out.push_str(rest);
    Ok(out.into())
}

/// How many values `format` has places for, unless it is malformed.
pub(crate) fn count_specifiers(mut format: &str) -> Option<usize> {
    let mut count = 0;
    while let Some((_, after)) = format.split_once('%') {
        count += usize::from(!after.starts_with('%'));
        format = after.strip_prefix('%').or_else(|| Some(Specifier::parse(after)?.1))?;
    }
    Some(count)
}

/// The number at the start of `text`, which is 0 without digits, and what follows it.
fn count(text: &str) -> (usize, &str) {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    (if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) }, rest)
}

impl Specifier {
    /// The specifier whose `%` is just before `text`, and what follows it.
    fn parse(text: &str) -> Option<(Specifier, &str)> {
        let (width, rest) = count(text);
        let (precision, rest) =
            rest.strip_prefix('.').map(count).map_or((None, rest), |it| (Some(it.0), it.1));
        let kind = rest.chars().next().filter(|kind| "dfs".contains(*kind))?;
        Some((Specifier { width, precision, kind }, &rest[1..]))
    }

    /// The text of `value` and the width to pad it to, if it converts to this type.
    fn show(&self, value: &Value) -> Result<Option<(String, usize)>> {
        let (mut shown, mut width) = (String::new(), self.width);
        match self.kind {
            'd' if let Some(int) = truncated(value) => {
                let mut buffer = itoa::Buffer::new();
                let digits = buffer.format(int.unsigned_abs()).trim_start_matches('0');
                shown.extend((int < 0).then_some('-'));
                write_padded(&mut shown, digits, self.precision.unwrap_or(1), Align::Right, '0')?;
            }
            'f' if let Some(float) = float(value) => {
                write_fixed(&mut shown, float.into(), self.precision.unwrap_or(6))?;
            }
            's' if let Some(text) = text(value) => {
                let most = self.precision.unwrap_or(usize::MAX);
                // The standard has a width above the precision ignored, where C would pad.
                width = if width > most { 0 } else { width };
                shown.push_str(text.char_slice(0..most));
            }
            _ => return Ok(None),
        }
        Ok(Some((shown, width)))
    }
}
