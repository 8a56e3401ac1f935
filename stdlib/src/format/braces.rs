//! The templates of `str.format`: text with fields `{name[key]!conversion:spec}`.

use polylect_core::Result;

use super::invalid;

/// A part of a template.
pub(crate) enum Piece<'t> {
    Text(&'t str),
    /// `name` includes any `[key]` and `.attribute`; `spec` may have fields of its own.
    Field {
        name: &'t str,
        conversion: Option<char>,
        spec: &'t str,
    },
}

/// Takes the next piece from `rest`, unless that is empty.
pub(crate) fn take_piece<'t>(rest: &mut &'t str) -> Result<Option<Piece<'t>>> {
    let (piece, length) = match rest.as_bytes() {
        [] => return Ok(None),
        [b'{', b'{', ..] | [b'}', b'}', ..] => (Piece::Text(&rest[..1]), 2),
        [b'}', ..] => return Err(invalid("single '}' encountered in format string")),
        [b'{', ..] => {
            let end = closing(rest, b'{', b'}');
            let end = end.ok_or_else(|| invalid("expected '}' before end of format string"))?;
            (field(&rest[1..end])?, end + 1)
        }
        bytes => {
            let end = memchr::memchr2(b'{', b'}', bytes).unwrap_or(bytes.len());
            (Piece::Text(&rest[..end]), end)
        }
    };
    *rest = &rest[length..];
    Ok(Some(piece))
}

/// The byte that closes the bracket with which `text` starts.
pub(super) fn closing(text: &str, open: u8, close: u8) -> Option<usize> {
    let mut depth = 0isize;
    text.bytes().position(|byte| {
        depth += isize::from(byte == open) - isize::from(byte == close);
        depth == 0
    })
}

fn field(inside: &str) -> Result<Piece<'_>> {
    let mut in_key = false;
    let name_end = inside.bytes().position(|byte| {
        in_key = byte == b'[' || (in_key && byte != b']');
        !in_key && matches!(byte, b'!' | b':' | b'{')
    });
    let (name, options) = inside.split_at(name_end.unwrap_or(inside.len()));
    let mut chars = options.chars();
    let (conversion, after) = match chars.next() {
        Some('!') => {
            let missing = || invalid("expected a conversion after '!' in format string");
            (Some(chars.next().ok_or_else(missing)?), chars.next())
        }
        other => (None, other),
    };
    match after {
        None | Some(':') => Ok(Piece::Field { name, conversion, spec: chars.as_str() }),
        Some(other) => Err(invalid(format!("unexpected {other:?} in a format field"))),
    }
}
