//! The values of the literals in a program.

use polylect_core::{Diagnostic, Source};

use super::parse_error;
use super::tree::{Kind, Node};
use crate::python::unescape;

/// The text of a string, packed string or character.
pub(crate) fn text(source: &Source, node: &Node) -> Result<String, Diagnostic> {
    let written = source.slice(node.span);
    let error = |message: &str, label| parse_error(source, node.span, message.to_owned(), label);
    match (&node.kind, written) {
        (Kind::Character, "\\") => {
            Err(error("`\\` needs a character after it", "the program ends here"))
        }
        (Kind::Character, "\\\n") => Err(error("`\\` cannot quote a newline", "`b` starts as one")),
        (Kind::Character, _) => Ok(written[1..].to_owned()),
        _ => {
            let inside = written.split_once('"').unwrap_or_default().1;
            let backslashes = |text: &str| text.len() - text.trim_end_matches('\\').len();
            let closed = inside.strip_suffix('"').filter(|inside| backslashes(inside) % 2 == 0);
            let inside = closed.unwrap_or(inside);
            // A backslash that ends the program has nothing to escape, and stays.
            let (escaped, lone) = inside.split_at(inside.len() - backslashes(inside) % 2);
            match unescape(escaped) {
                Ok(text) => Ok(text.into_owned() + lone),
                Err(bad) => {
                    Err(error(bad.message(), "in this string").help("`\\\\` is a backslash"))
                }
            }
        }
    }
}
