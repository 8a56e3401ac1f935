//! Escaping text for XML and HTML.

use std::borrow::Cow;
use std::ops::Range;

use polylect_core::Result;
use polylect_core::internal::blocks::{self, CHUNK, Chunk, Word};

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

/// The bytes that may start a character to replace. Each is a byte, and the bits of it that may be
/// missing: `<` and `>`, the quotes and `&` (and `#`), the lower controls, and the upper ones.
const CANDIDATES: [(u8, u8); 5] = [(b'>', 2), (b'\'', 5), (0x1f, 0x1f), (0x7f, 0), (LATIN_LEAD, 0)];

/// The same as a table, for a text that is shorter than a chunk.
const IS_CANDIDATE: [bool; 256] = {
    let mut table = [false; 256];
    let mut case = 0;
    while case < table.len() * CANDIDATES.len() {
        let byte = case % table.len();
        let (wanted, ignored) = CANDIDATES[case / table.len()];
        table[byte] |= byte as u8 | ignored == wanted;
        case += 1;
    }
    table
};

/// What replaces each character up to U+009F in [`Markup::Xml`]. One that stays is itself, or empty
/// if it is not ASCII.
static REFERENCES: [Word; 0xa0] = {
    let mut table = [Word::new(b""); 0xa0];
    let mut code = 0;
    while code < 0xa0 {
        let [hundreds, tens, ones] = [b'0' + code / 100, b'0' + code / 10 % 10, b'0' + code % 10];
        table[code as usize] = match code {
            b'&' => Word::new(b"&amp;"),
            b'<' => Word::new(b"&lt;"),
            b'>' => Word::new(b"&gt;"),
            b'"' => Word::new(b"&quot;"),
            0..=8 => Word::new(&[b'&', b'#', ones, b';']),
            11 | 12 | 14..=31 | b'\'' => Word::new(&[b'&', b'#', tens, ones, b';']),
            0x7f..=0x84 | 0x86.. => Word::new(&[b'&', b'#', hundreds, tens, ones, b';']),
            0x80.. => Word::new(b""),
            _ => Word::new(&[code]),
        };
        code += 1;
    }
    table
};

/// Passes the escaped form of `text` to `emit`, a piece at a time, without allocating.
#[inline]
pub fn escaped_pieces<E>(
    text: &str,
    markup: Markup,
    mut emit: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let rest = each_special(text, markup, |before, reference| {
        emit(&text[before])?;
        emit(reference.as_str())
    })?;
    emit(rest)
}

/// Appends `text` escaped as [`Markup::Xml`], and asks the budget nothing: an output filter.
pub fn push_xml_escaped(text: &str, out: &mut String) {
    let rest = push_start(text, out);
    if !rest.is_empty() {
        push_rest(rest, out);
    }
}

#[inline(always)]
fn push_start<'a>(text: &'a str, out: &mut String) -> &'a str {
    let ascii = REFERENCES.first_chunk().expect("the table goes beyond ASCII");
    blocks::push_replacing(out, text, candidates, ascii)
}

/// Goes on where the blocks have stopped, which is mostly at [`LATIN_LEAD`].
#[inline(never)]
fn push_rest(mut text: &str, out: &mut String) {
    while let Some(letter) = text.chars().next() {
        match u8::try_from(letter).ok().and_then(|code| reference_for(code, Markup::Xml)) {
            Some(reference) => out.push_str(reference.as_str()),
            None => out.push(letter),
        }
        text = push_start(&text[letter.len_utf8()..], out);
    }
}

/// For each character to replace, visits the text since the last one, and its reference. Gives
/// the text that is left.
#[inline(always)]
fn each_special<E>(
    text: &str,
    markup: Markup,
    mut visit: impl FnMut(Range<usize>, &Word) -> Result<(), E>,
) -> Result<&str, E> {
    let bytes = text.as_bytes();
    let mut done = 0;
    let mut start = 0;
    while start < bytes.len() {
        let mut marks = candidates_from(bytes, start);
        while marks != 0 {
            let at = start + marks.trailing_zeros() as usize;
            marks &= marks - 1;
            let mut last = at;
            if bytes[at] == LATIN_LEAD {
                std::hint::cold_path();
                last += 1;
            }
            if let Some(reference) = reference_for(bytes[last], markup) {
                visit(done..at, reference)?;
                done = last + 1;
            }
        }
        start += CHUNK;
    }
    Ok(&text[done..])
}

#[inline(always)]
fn reference_for(code: u8, markup: Markup) -> Option<&'static Word> {
    let is_meant = markup == Markup::Xml || matches!(code, b'&' | b'<' | b'>');
    REFERENCES.get(usize::from(code)).filter(|word| is_meant && word.as_str().len() > 1)
}

/// A bit for each byte of the chunk at `start` that may be special.
#[inline(always)]
fn candidates_from(bytes: &[u8], start: usize) -> u32 {
    let (chunk, seen) = match (bytes[start..].first_chunk::<CHUNK>(), bytes.last_chunk()) {
        (Some(chunk), _) => (chunk, 0),
        // The last chunk overlaps the one before.
        (None, Some(last)) => (last, start + CHUNK - bytes.len()),
        (None, None) => {
            let bit = |byte: u8| u32::from(IS_CANDIDATE[usize::from(byte)]);
            return bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | bit(byte));
        }
    };
    candidates(chunk) >> seen
}

#[inline(always)]
fn candidates(chunk: &Chunk) -> u32 {
    let test = |bits, &(wanted, ignored)| bits | blocks::equal(chunk, wanted, ignored);
    CANDIDATES.iter().fold(0, test)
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
