//! Escaping text for XML and HTML.

use std::borrow::Cow;

use polylect_core::Result;

use crate::cost;

/// The characters that escaping replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// `&`, `<` and `>`: enough between tags, but not in an attribute.
    Content,
    /// Those, both quotes (`&quot;`, `&#39;`), and the control characters that XML restricts.
    Xml,
}

/// The first byte of U+0080 to U+00BF, among which are the upper control characters.
const LATIN_LEAD: u8 = 0xc2;

/// So many bytes are tested at once.
const CHUNK: usize = 16;

/// Whether escaping must stop and look at a byte. It has no branches, so that a loop over a chunk
/// becomes vector instructions.
#[inline(always)]
const fn is_stop(byte: u8, markup: Markup) -> bool {
    let is_markup = (byte == b'&') | (byte == b'<') | (byte == b'>');
    let is_quote = (byte == b'"') | (byte == b'\'');
    let is_control = (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
    let is_upper_control = (byte == 0x7f) | (byte == LATIN_LEAD);
    is_markup | (matches!(markup, Markup::Xml) & (is_quote | is_control | is_upper_control))
}

/// For each byte, a bit for every kind of [`Markup`] in which it is a stop.
const STOPS: [u8; 256] = {
    let mut stops = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        stops[byte] = (is_stop(byte as u8, Markup::Content) as u8) << Markup::Content as u8
            | (is_stop(byte as u8, Markup::Xml) as u8) << Markup::Xml as u8;
        byte += 1;
    }
    stops
};

/// Passes the escaped form of `text` to `emit`, a piece at a time, without allocating.
#[inline]
pub fn escaped_pieces<E>(
    text: &str,
    markup: Markup,
    mut emit: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let mut done = 0;
    each_special(text, markup, |at, special| {
        emit(&text[done..at])?;
        done = at + special.len_utf8();
        match special {
            '&' => emit("&amp;"),
            '<' => emit("&lt;"),
            '>' => emit("&gt;"),
            '"' => emit("&quot;"),
            '\'' => emit("&#39;"),
            control => {
                emit("&#")?;
                emit(itoa::Buffer::new().format(control as u32))?;
                emit(";")
            }
        }
    })?;
    emit(&text[done..])
}

/// Visits the characters to replace, each with its place. It goes by chunks, and no test of one
/// waits for what was found in the last.
#[inline(always)]
fn each_special<E>(
    text: &str,
    markup: Markup,
    mut visit: impl FnMut(usize, char) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = text.as_bytes();
    for start in (0..bytes.len()).step_by(CHUNK) {
        let mut stops = stops_from(bytes, start, markup);
        while stops != 0 {
            let at = start + stops.trailing_zeros() as usize;
            stops &= stops - 1;
            let special = match bytes[at..] {
                [LATIN_LEAD, 0x85 | 0xa0.., ..] => continue,
                [LATIN_LEAD, code, ..] => code,
                _ => bytes[at],
            };
            visit(at, special.into())?;
        }
    }
    Ok(())
}

/// A bit for each stop in the chunk at `start`.
#[inline(always)]
fn stops_from(bytes: &[u8], start: usize, markup: Markup) -> u32 {
    let Some(last_start) = bytes.len().checked_sub(CHUNK) else {
        let is_stop = |byte: u8| u32::from(STOPS[usize::from(byte)] >> markup as u8 & 1);
        return bytes.iter().rev().fold(0, |stops, &byte| stops << 1 | is_stop(byte));
    };
    // The last chunk overlaps the one before.
    let from = start.min(last_start);
    let mut flags = [0; CHUNK];
    for (flag, &byte) in flags.iter_mut().zip(&bytes[from..from + CHUNK]) {
        *flag = u8::from(is_stop(byte, markup));
    }
    let flags = u128::from_le_bytes(flags);
    // The product has the lowest bit of each byte in its highest byte.
    let gather = |bytes: u64| (bytes.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32;
    (gather(flags as u64) | gather((flags >> 64) as u64) << 8) >> (start - from)
}

/// Appends the escaped form of `text`.
#[inline]
pub fn write_escaped(out: &mut String, text: &str, markup: Markup) -> Result<()> {
    escaped_pieces(text, markup, |piece| {
        cost::work(1)?;
        cost::append(out, piece)
    })
}

/// The escaped form of `text`, which is borrowed if nothing needs escaping.
pub fn escape_markup(text: &str, markup: Markup) -> Result<Cow<'_, str>> {
    cost::try_scan(text.len())?;
    if each_special(text, markup, |_, _| Err(())).is_ok() {
        return Ok(text.into());
    }
    let mut out = String::new();
    cost::grow(&mut out, text.len() + 16)?;
    write_escaped(&mut out, text, markup)?;
    Ok(out.into())
}
