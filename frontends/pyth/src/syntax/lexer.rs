//! Cuts a program into words. It never fails: what is no token is for the parser to report,
//! which may not get that far.

use chumsky::prelude::*;
use polylect_core::{Source, Span};

use super::tree::Origin;
use crate::settings::Settings;
use crate::tokens::{self, Token};

/// A token or a literal, at its place.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub kind: WordKind,
    pub span: Span,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub(crate) enum WordKind {
    Token(&'static Token),
    Number,
    Text,
    Packed,
    Character,
    Python,
    Unknown,
    /// A `.?` that has ended the block before it, and now opens its own.
    Else(&'static Token),
}

impl Word {
    pub fn token(self) -> Option<&'static Token> {
        match self.kind {
            WordKind::Token(token) => Some(token),
            _ => None,
        }
    }

    pub fn is(self, text: &str) -> bool {
        self.token().is_some_and(|token| token.text == text)
    }

    /// The words of `text`, as a part of what this word stands for.
    pub fn expand(self, text: &str) -> Vec<Word> {
        let origin = Origin::Expanded;
        let generated = |kind| Word { kind, span: self.span, origin };
        let mut words = Vec::new();
        let mut rest = text;
        while let Some((first, after)) =
            rest.split_at_checked(1 + usize::from(rest.starts_with('.')))
        {
            words.push(generated(token_kind(first)));
            rest = after;
        }
        words
    }
}

fn token_kind(text: &str) -> WordKind {
    tokens::find(text).map_or(WordKind::Unknown, WordKind::Token)
}

/// The words of `source`. Each of its bytes lies in exactly one.
pub(crate) fn words(source: &Source, settings: Settings) -> Vec<Word> {
    let mut words = lex(source.text());
    if settings.edition_2015 {
        join_leading_zeros(&mut words, source.text());
    }
    words
}

fn lex(text: &str) -> Vec<Word> {
    lexer().parse(text).into_output().unwrap_or_default()
}

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<Word>> {
    let escape = just('\\').then(any().or_not()).ignored();
    let quoted = just('"')
        .then(escape.or(none_of('"').ignored()).repeated())
        .then(just('"').or_not())
        .boxed();
    let python = just('$').then(none_of('$').repeated()).then(just('$').or_not());
    let token = just('.').then(any()).to_slice().or(any().to_slice());
    choice((
        number().to(WordKind::Number),
        quoted.clone().to(WordKind::Text),
        just('.').then(quoted).to(WordKind::Packed),
        escape.to(WordKind::Character),
        python.to(WordKind::Python),
        token.map(token_kind),
    ))
    .boxed()
    .map_with(|kind, extra| {
        let span: SimpleSpan = extra.span();
        Word { kind, span: span.into_range().into(), origin: Origin::Written }
    })
    .repeated()
    .collect()
}

/// A point after digits starts a dotted token, unless digits or the end of the program follow.
fn number<'a>() -> impl Parser<'a, &'a str, ()> {
    let digits = any().filter(char::is_ascii_digit).repeated().at_least(1);
    let fraction = just('.').ignore_then(digits);
    let whole = digits.then_ignore(fraction.or(just('.').ignore_then(end())).or_not());
    choice((just('0').ignored(), whole, fraction)).boxed()
}

/// In the 2015 edition a leading zero belongs to the number after it.
fn join_leading_zeros(words: &mut Vec<Word>, text: &str) {
    words.dedup_by(|next, zeros| {
        let joins = matches!((zeros.kind, next.kind), (WordKind::Number, WordKind::Number))
            && text[zeros.span.range()].bytes().rev().all(|digit| digit == b'0');
        if joins {
            zeros.span = zeros.span.to(next.span);
        }
        joins
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str) -> Vec<&str> {
        lex(text).iter().map(|word| &text[word.span.range()]).collect()
    }

    #[test]
    fn a_point_belongs_to_a_number_only_before_digits_or_the_end() {
        assert_eq!(cut("1.5.5"), ["1.5", ".5"]);
        assert_eq!(cut("12.a3."), ["12", ".a", "3."]);
        assert_eq!(cut("00.50"), ["0", "0", ".50"]);
    }

    #[test]
    fn quotes_close_at_the_end() {
        assert_eq!(cut(r#""a\"b"\"."x\"#), [r#""a\"b""#, r#"\""#, r#"."x\"#]);
        assert_eq!(cut("$a$é.é$b"), ["$a$", "é", ".é", "$b"]);
    }
}
