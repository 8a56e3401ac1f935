//! The library `Console`, which is Phone.com's extension of the standard.

use polylect_core::{Context, Native, Result, Value, native};

use super::valid;
use crate::value::text;

pub(super) static FUNCTIONS: &[&Native] = &[&PRINT, &PRINTLN];

/// Writes a value, and gives the number of its characters. For `invalid` it writes nothing.
///
/// ```wmls
/// extern function main() {
///     Console.print(6 * 7);
///     Console.println("!");
/// }
/// => 42!
/// ```
#[native(name = "Console.print")]
fn print(cx: &mut Context, value: &Value) -> Result<Value> {
    let text = valid!(text(value));
    cx.write(&text)?;
    Ok(text.char_count().into())
}

/// Writes a value and a line end, and gives the number of its characters. For `invalid` it writes
/// nothing, not even the line end.
///
/// ```wmls
/// extern function main() { Console.println("Hello"); }
/// => Hello
/// ```
#[native(name = "Console.println")]
fn println(cx: &mut Context, value: &Value) -> Result<Value> {
    let length = print(cx, value)?;
    if !length.is_none() {
        cx.write("\n")?;
    }
    Ok(length)
}
