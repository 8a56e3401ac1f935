//! Why parsing stopped, and how to say so in the language's own words.

use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;
use polylect_core::{Diagnostic, Source, Span};

use crate::syntax::SYNTAX_ERROR;
use crate::syntax::lexer::Lexed;
use crate::syntax::token::{Kind, Token};

/// The most characters of a token that a message quotes.
const QUOTED_LENGTH: usize = 30;

/// Boxed, so that a rule's result stays small.
pub(super) struct Failure(Box<Cause>);

struct Cause {
    words: Words,
    found: Token,
    /// The bracket that is still open.
    opening: Option<Span>,
}

enum Words {
    Expected(&'static str),
    Refusal(&'static str),
}

impl Failure {
    pub(super) fn expected(wanted: &'static str, found: Token) -> Failure {
        Failure(Box::new(Cause { words: Words::Expected(wanted), found, opening: None }))
    }

    pub(super) fn refusal(message: &'static str, found: Token) -> Failure {
        Failure(Box::new(Cause { words: Words::Refusal(message), found, opening: None }))
    }

    pub(super) fn inside(mut self, opening: Span) -> Failure {
        self.0.opening = Some(opening);
        self
    }

    pub fn explain(&self, lexed: &Lexed, source: &Source) -> Diagnostic {
        let Cause { words, found, opening } = &*self.0;
        let at = |message: String| {
            let error = Diagnostic::compile(SYNTAX_ERROR, message);
            error.primary(source.at(found.span), "").unfinished(runs_out(*found, source))
        };
        let wanted = match words {
            _ if found.kind == Kind::Invalid => {
                return at(lexed.mistakes[found.data as usize].clone());
            }
            Words::Refusal(message) => return at(message.to_string()),
            Words::Expected(wanted) => wanted,
        };
        let mut error = at(format!("expected {wanted}, found {}", describe(*found, source)));
        if let Some(opening) = opening {
            error = error.secondary(source.at(*opening), "this is still open");
        }
        match hint(wanted, *found, source) {
            Some(hint) => error.help(hint),
            None => error,
        }
    }
}

/// Whether `token` is the end, or opens a comment or a string that goes on up to there.
fn runs_out(token: Token, source: &Source) -> bool {
    let opens = matches!(source.slice(token.span), "#[" | r#"""""# | r#"B""""#);
    token.kind == Kind::End || token.kind == Kind::Invalid && opens
}

fn describe(token: Token, source: &Source) -> String {
    let text = source.slice(token.span);
    match token.kind {
        Kind::End => "the end of the file".into(),
        Kind::Text => "`?>`".into(),
        Kind::Docblock => "a docblock".into(),
        Kind::String | Kind::Bytes => "a string".into(),
        _ => format!("`{}`", &text[..text.floor_char_boundary(QUOTED_LENGTH)]),
    }
}

fn hint(wanted: &str, found: Token, source: &Source) -> Option<&'static str> {
    Some(match (found.kind, source.slice(found.span)) {
        (Kind::TupleClose, _) => "`]>` closes a Tuple; to compare, put a space before `>`",
        (Kind::TupleOpen, _) => "`<[` opens a Tuple; to compare, put a space after `<`",
        (Kind::BraceOpen, _) if wanted.contains("`:`") => "a block opens with `: {`",
        (Kind::Question, _) => "a ternary needs parentheses of its own: `(test ? a : b)`",
        (Kind::Key(_), "if") if wanted == "`:` after `else`" => "Lily writes `elif`",
        _ => return None,
    })
}

// Every rule makes its own failures, so chumsky needs these only for the sake of its bounds.
impl<'t> Error<'t, &'t [Token]> for Failure {}

impl<'t, Label> LabelError<'t, &'t [Token], Label> for Failure {
    fn expected_found<Labels: IntoIterator<Item = Label>>(
        _: Labels,
        found: Option<MaybeRef<'t, Token>>,
        _: SimpleSpan,
    ) -> Self {
        let end = Token { kind: Kind::End, data: 0, span: Span::default() };
        Failure::expected("a statement", found.map_or(end, |token| *token))
    }
}
