//! What to say about a token that does not belong, chiefly to those who know JavaScript.

use polylect_core::{Diagnostic, Source, Span};

use super::lexer::{Kind, Token};

pub(super) fn error(source: &Source, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::compile("SyntaxError", message).primary(source.at(span), "")
}

/// The error for finding `found` where the grammar needs what `wanted` describes.
pub(super) fn unexpected(source: &Source, found: Token, wanted: &str) -> Diagnostic {
    let text = source.slice(found.span);
    let message = match found.kind {
        Kind::UnclosedStr => "this string is not closed on its line".into(),
        Kind::UnclosedComment => "this comment is never closed with `*/`".into(),
        Kind::Stray if text.is_ascii() && !text.contains(char::is_control) => {
            format!("WMLScript has no `{text}`")
        }
        Kind::Stray => {
            let code = text.chars().next().map_or(0, u32::from);
            format!("the character U+{code:04X} can only be in a string or a comment")
        }
        Kind::Reserved => format!("expected {wanted}, but `{text}` is a reserved word"),
        Kind::End => format!("expected {wanted}, but the text ends"),
        Kind::Str => format!("expected {wanted}, but found a string"),
        _ => format!("expected {wanted}, but found `{text}`"),
    };
    let is_cut_off = matches!(found.kind, Kind::End | Kind::UnclosedComment);
    let mut error = error(source, found.span, message).unfinished(is_cut_off);
    error.help.extend(advice(found.kind, text).map(String::from));
    error
}

fn advice(kind: Kind, text: &str) -> Option<&'static str> {
    Some(match text {
        "===" => "compare with `==`",
        "!==" => "compare with `!=`",
        "**" => "use `Float.pow(base, exponent)`",
        "[" | "]" => "there are no arrays: use `String.charAt` or `String.elementAt`",
        "`" | "“" | "”" | "‘" | "’" => "a string is written between \" or '",
        "#" => "a comment starts with `//`",
        "do" => "there is no `do` loop: use `while`",
        "switch" | "case" => "there is no `switch`: use `if` and `else if`",
        "try" | "catch" | "finally" => "there are no exceptions: test a result with `isvalid`",
        "throw" => "there are no exceptions: `Lang.abort(message)` ends the script",
        "const" => "declare it with `var`",
        "null" => "the value that stands for nothing is `invalid`",
        "new" | "this" | "class" => "there are no objects",
        "import" => "name another unit with `use url Name \"file.wmls\";`",
        "export" | "public" => "`extern function` offers a function to others",
        "function" => "functions are not values, and are declared at the top level",
        "use" => "pragmas come before the first function",
        "else" => {
            "an `if` takes one statement before its `else`: put several in braces, with no `;` after them"
        }
        "and" => "write `&&`",
        "or" => "write `||`",
        _ if kind == Kind::Reserved => "a reserved word cannot be a name: choose another",
        _ => return None,
    })
}

/// Advice for a statement that goes on after its first word, which would be a keyword elsewhere.
pub(super) fn foreign_keyword(word: &str) -> Option<&'static str> {
    match word {
        "let" | "int" | "float" | "string" | "bool" | "boolean" => Some("declare it with `var`"),
        "print" | "echo" => Some("write text with `Console.println(text);`"),
        _ => None,
    }
}
