//! The wording of the errors that the parser finds.

use polylect_core::{Diagnostic, Source};

use super::lexer::{Word, WordKind};
use super::parse_error;
use crate::tokens::{self, Token};

/// A word that cannot be run at all.
pub(super) fn refused_word(source: &Source, word: Word, safe: bool) -> Diagnostic {
    let text = source.slice(word.span);
    let error = |message: &str, label| parse_error(source, word.span, message.to_owned(), label);
    match word.kind {
        WordKind::Python if safe => Diagnostic::compile(
            "UnsafeInputError",
            "Python code is not allowed in safe mode or in `.v`",
        )
        .primary(source.at(word.span), "this is Python"),
        WordKind::Python => {
            error("Python code between `$` signs is not supported", "this is Python")
                .help("`v` evaluates a string of Python literals and arithmetic")
        }
        WordKind::Token(_) => error("`.w` is not allowed in safe mode", "this writes a file"),
        _ => {
            let name = match text {
                "\t" => "a tab".to_owned(),
                "\r" => "a carriage return".to_owned(),
                _ => format!("`{}`", text.escape_debug()),
            };
            let mut error = error(&format!("{name} is not a Pyth token"), "unknown token");
            error.help.extend(advice(text));
            match near_token(text) {
                Some((spelling, _)) => {
                    error.suggest(format!("Change to `{spelling}`"), source.at(word.span), spelling)
                }
                None => error,
            }
        }
    }
}

fn advice(text: &str) -> Option<String> {
    let Some(letter) = text.strip_prefix('.') else {
        return Some(match text {
            "\t" => "`-m` allows a program to be indented".to_owned(),
            "\r" => "save the file with LF line ends, or join its lines with `-m`".to_owned(),
            _ => format!("write `\\{text}` for the string of this character"),
        });
    };
    if matches!(letter, "" | " " | ".") {
        return Some("a point in a number needs a digit after it, as in `5.0`".to_owned());
    }
    let (_, near) = near_token(text)?;
    Some(format!("did you mean {} ({})?", near.shown(), near.name))
}

/// For a point and a letter: the token with the other case or without the point, and its spelling.
fn near_token(text: &str) -> Option<(String, &'static Token)> {
    let letter = text.strip_prefix('.').filter(|letter| !matches!(*letter, "" | " " | "."))?;
    let spellings = [text.to_lowercase(), text.to_uppercase(), letter.to_owned()];
    spellings.into_iter().find_map(|spelling| tokens::find(&spelling).map(|near| (spelling, near)))
}

/// The sentence for a token that `)` or `;` ended too soon.
pub(crate) fn operand_count(token: &Token, found: usize) -> String {
    let wanted = match (token.required(), token.arity()) {
        (1, 1) => "1 operand".to_owned(),
        (least, most) if least == most => format!("{most} operands"),
        (least, most) => format!("{least} to {most} operands"),
    };
    format!("{} takes {wanted}, but has {found}", token.shown())
}

pub(super) fn too_few_operands(
    source: &Source,
    word: Word,
    token: &Token,
    found: usize,
) -> Diagnostic {
    let mut error = parse_error(source, word.span, operand_count(token, found), "ended too soon");
    if source.slice(word.span) != token.text {
        error = error.help(format!("`{}` is written out with it", source.slice(word.span)));
    }
    error.help("`)` and `;` end a token, however many operands it still needs")
}

pub(super) fn sugar_lacks_operand(source: &Source, letter: Word) -> Diagnostic {
    let message = format!("the sugar `{}` has no operand", source.slice(letter.span));
    parse_error(source, letter.span, message, "ended too soon")
}

pub(super) fn sugar_needs_arity(source: &Source, letter: Word, token: &Token) -> Diagnostic {
    let (sugar, function) = (source.slice(letter.span), token.shown());
    let message = format!("the sugar `{sugar}` cannot follow {function}, which has no fixed arity");
    parse_error(source, letter.span, message, "it must know how many operands to take")
}

pub(super) fn sugar_leaves_words(source: &Source, letter: Word) -> Diagnostic {
    let message = format!("the sugar `{}` does not fit its operands", source.slice(letter.span));
    parse_error(source, letter.span, message, "some tokens are left over when this is written out")
        .help("write the lambda out, with `m`, `f`, `o` or `.U`")
}
