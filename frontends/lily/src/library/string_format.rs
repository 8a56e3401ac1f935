//! `String.format`, which knows positions and nothing else.

use polylect_core::{List, Result, Str, budget, native};
use polylect_stdlib::internal::cost;
use polylect_stdlib::text;

use super::exceptions::{index_error, value_error};
use super::printing;

const LAST_POSITION: usize = 99;

/// The String with the next argument for each `{}`, and argument N for `{N}`. `{{` and `}}` are
/// braces.
///
/// ```lily
/// print("{1}, {0} {{{}}}".format("world", "hello"))
/// => hello, world {world}
/// ```
#[native(name = "String.format", signature = "define format(args: $1...): String")]
pub(super) fn format(template: &str, arguments: &List) -> Result<Str> {
    cost::try_parse(template.len())?;
    text::build(|out| {
        scan(template, |piece| match piece {
            Piece::Text(text) => cost::append(out, text),
            Piece::Value(position) => match arguments.get(position) {
                Some(value) => printing::write_text(out, &value),
                None => Err(index_error("Format specifier is too large.")),
            },
        })
    })
}

/// The position of each value that `template` shows, or the error that formatting would raise.
pub(crate) fn positions(template: &str) -> Result<Vec<usize>> {
    let mut positions = Vec::new();
    scan(template, |piece| {
        if let Piece::Value(position) = piece {
            positions.push(position);
        }
        Ok(())
    })?;
    Ok(positions)
}

enum Piece<'t> {
    Text(&'t str),
    Value(usize),
}

/// Hands each piece of `template` to `take`, in order.
#[inline]
fn scan(template: &str, mut take: impl FnMut(Piece) -> Result<()>) -> Result<()> {
    let (mut rest, mut next) = (template, 0);
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
        budget::work(1)?;
        let (brace, after) = rest[at..].split_at(1);
        take(Piece::Text(&rest[..at]))?;
        rest = match after.strip_prefix(brace) {
            Some(after) => take(Piece::Text(brace)).map(|()| after)?,
            None if brace == "}" => return Err(value_error("Unescaped '}' in format string.")),
            None => {
                let (position, after) = specifier(after, &mut next)?;
                take(Piece::Value(position))?;
                after
                    .strip_prefix('}')
                    .ok_or_else(|| value_error("Format specifier is not closed."))?
            }
        };
    }
    take(Piece::Text(rest))
}

/// The position that `text` starts with, or else the `next` one, and the text after it.
fn specifier<'t>(text: &'t str, next: &mut usize) -> Result<(usize, &'t str)> {
    let (digits, after) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let position = match after.as_bytes() {
        _ if !digits.is_empty() => digits.parse().unwrap_or(usize::MAX),
        [b'}', ..] => std::mem::replace(next, *next + 1),
        [] => return Err(value_error("Format specifier is empty.")),
        _ => return Err(value_error("Format specifier is not numeric.")),
    };
    if position > LAST_POSITION {
        return Err(value_error("Format must be between 0...99."));
    }
    Ok((position, after))
}
