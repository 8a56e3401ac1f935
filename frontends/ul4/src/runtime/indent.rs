//! The indentation that `render` tags add to the source lines of the templates they call.

use polylect_core::{Context, Result, Value, native};
use polylect_stdlib::internal::cost;

use super::State;

const STARTS_LINE: i64 = 1;
const OPENS_LAST_LINE: i64 = 2;

/// Tells [`write_lines`] whether a line starts before the text, and after its final `\n`.
pub(crate) fn line_edges(starts_line: bool, opens_last_line: bool) -> i64 {
    i64::from(starts_line) * STARTS_LINE + i64::from(opens_last_line) * OPENS_LAST_LINE
}

pub(crate) fn indentation<'a>(cx: &'a mut Context) -> &'a mut String {
    &mut cx.state::<State>().indent
}

/// Whether there is any indentation to add.
#[native]
pub(crate) fn is_indented(cx: &mut Context) -> bool {
    !cx.state::<State>().indent.is_empty()
}

/// Adds to the indentation, and gives back the operand that had to be evaluated before.
#[native]
pub(crate) fn indent(cx: &mut Context, operand: Value, more: &str) -> Result<Value> {
    cost::append(&mut cx.state::<State>().indent, more)?;
    Ok(operand)
}

/// Takes back the last [`indent`].
#[native]
pub(crate) fn dedent(cx: &mut Context, bytes: i64) {
    let length = cx.state::<State>().indent.len();
    shorten(cx, length.saturating_sub(bytes as usize));
}

fn shorten(cx: &mut Context, length: usize) {
    let indent = &mut cx.state::<State>().indent;
    indent.truncate(indent.floor_char_boundary(length));
}

/// Runs `action`, and takes back the indentation of the `render` tags that an error or a panic
/// cut short.
pub(crate) fn keeping_indent<R>(
    cx: &mut Context,
    action: impl FnOnce(&mut Context) -> Result<R>,
) -> Result<R> {
    let length = cx.state::<State>().indent.len();
    cx.finally(length, |cx, _| action(cx), shorten)
}

/// Writes literal text with the indentation at the start of each line.
#[native]
pub(crate) fn write_lines(cx: &mut Context, text: &str, edges: i64) -> Result<()> {
    let indent = std::mem::take(&mut cx.state::<State>().indent);
    let written = write_indented(cx, text, &indent, edges);
    cx.state::<State>().indent = indent;
    written
}

fn write_indented(cx: &mut Context, text: &str, indent: &str, edges: i64) -> Result<()> {
    if edges & STARTS_LINE != 0 {
        cx.write(indent)?;
    }
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1) {
        cx.write(&text[start..end])?;
        if end < text.len() || edges & OPENS_LAST_LINE != 0 {
            cx.write(indent)?;
        }
        start = end;
    }
    cx.write(&text[start..])
}
