//! Single words and signs of other languages.

use polylect_core::Span;

use super::tokens::Tokens;
use super::{Hint, Mistake, shortened};
use crate::syntax::token::Kind;
use crate::syntax::tree::BinaryOp;

pub(super) fn hint(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let at = mistake.at;
    let stopped_parser = mistake.expected("");
    if mistake.is_undeclared() || stopped_parser {
        // The parser takes `not` for a value, and stops at what follows it.
        let before =
            Some(at.wrapping_sub(1)).filter(|&it| stopped_parser && tokens.text(it) == "not");
        if let Some(hint) = word(tokens, before.unwrap_or(at), mistake.is_undeclared()) {
            return Some(hint);
        }
    }
    sign(tokens, mistake)
}

fn word(tokens: Tokens, at: usize, is_undeclared: bool) -> Option<Hint> {
    let span = tokens.span(at);
    let introduces_name = tokens.kind(at + 1).is_word() && !tokens.starts_line(at + 1);
    let instead = |ours: &str| Hint::help(format!("Lily writes `{ours}`")).with_fix(span, ours);
    Some(match tokens.text(at) {
        "and" => instead("&&"),
        "or" => instead("||"),
        "not" => negation(tokens, at)?,
        _ if !is_undeclared => return None,
        "let" | "const" | "val" | "local" | "auto" if introduces_name => {
            let end = at + 1 + usize::from(tokens.text(at + 1) == "mut");
            let help = "a variable is declared with `var`";
            Hint::help(help).with_fix(tokens.span_of(at, end), "var")
        }
        "def" | "fn" | "fun" | "func" | "function" if introduces_name => {
            Hint::help("a function is declared with `define`").with_fix(span, "define")
        }
        "throw" if introduces_name => instead("raise"),
        "this" => Hint::help("the instance is `self`, and its properties are written `@name`"),
        "null" | "nil" | "NULL" | "undefined" => nothing(tokens, at),
        "len" => as_method(tokens, at, "size")?,
        "str" => as_method(tokens, at, "to_s")?,
        _ => return None,
    })
}

fn negation(tokens: Tokens, at: usize) -> Option<Hint> {
    let ends = |index| {
        let is_sign = matches!(
            tokens.kind(index),
            Kind::Colon | Kind::Comma | Kind::Question | Kind::BraceOpen
        );
        is_sign
            || tokens.starts_line(index)
            || matches!(tokens.text(index), "&&" | "||" | "and" | "or")
    };
    let end = tokens.scan(at + 1, ends).filter(|&end| end > at + 1)?;
    let ours = format!("!{}", tokens.operand(at + 1, end));
    let help = format!("Lily writes `{}`", shortened(&ours));
    Some(Hint::help(help).with_fix(tokens.span_of(at, end), ours))
}

fn nothing(tokens: Tokens, at: usize) -> Hint {
    let help = "what may be missing is an Option, which is `None` or `Some(value)`";
    match [3, 1].map(|back| tokens.text(at.wrapping_sub(back))) {
        // `None` alone would not say what the variable may hold.
        ["var", "="] => {
            let name = tokens.text(at - 2);
            Hint::help(format!("{help}: `var {name}: Option[Integer] = None`"))
        }
        _ => Hint::help(help).with_fix(tokens.span(at), "None"),
    }
}

/// `len(x)` is `x.size()`.
fn as_method(tokens: Tokens, at: usize, method: &str) -> Option<Hint> {
    let close = tokens.scan(at + 2, |index| tokens.kind(index) == Kind::Comma)?;
    let is_call = tokens.kind(at + 1) == Kind::ParenOpen && tokens.kind(close) == Kind::ParenClose;
    (is_call && close > at + 2).then(|| {
        let ours = format!("{}.{method}()", tokens.operand(at + 2, close));
        let help = format!("Lily writes `{}`", shortened(&ours));
        Hint::help(help).with_fix(tokens.span_of(at, close + 1), ours)
    })
}

fn sign(tokens: Tokens, mistake: &Mistake) -> Option<Hint> {
    let Mistake { at, span, error } = *mistake;
    let end_of_previous = tokens.span(at.wrapping_sub(1)).end();
    Some(match (tokens.kind(at), tokens.text(at)) {
        (Kind::Invalid, ";") => Hint::fix(span, ""),
        (Kind::Invalid, "//") => Hint::fix(span, "#"),
        (Kind::Invalid, "..") => Hint::fix(span, "..."),
        // Whoever means a keyword argument puts a space before it.
        (Kind::Label, _)
            if mistake.expected("`:`")
                || mistake.expected("") && end_of_previous == span.start() =>
        {
            let after_colon = Span::new(span.start() + 1, span.start() + 1);
            let help = "put a space after the colon: `:name` is a keyword argument";
            Hint::help(help).with_fix(after_colon, " ")
        }
        (Kind::BraceOpen, _) if mistake.expected("`:` and a block") => {
            Hint::fix(Span::new(end_of_previous, span.end()), ": {")
        }
        (Kind::ParenClose, _) if error.message.starts_with("leave out `()`") => {
            Hint::fix(tokens.span_of(at.wrapping_sub(1), at + 1), "")
        }
        (Kind::Operator(BinaryOp::Subtract), _) if tokens.text_of(at, at + 2) == "->" => {
            arrow(tokens, mistake, at + 2)?
        }
        (Kind::Arrow, _) => arrow(tokens, mistake, at + 1)?,
        _ => return None,
    })
}

/// An arrow that ends before the token `end`, where Lily has another sign.
fn arrow(tokens: Tokens, mistake: &Mistake, end: usize) -> Option<Hint> {
    let arrow = tokens.span_of(mistake.at, end);
    let with_space =
        Span::new(tokens.span(mistake.at.wrapping_sub(1)).end(), tokens.span(end).start());
    Some(if mistake.expected("`{`") {
        let help = "a result's type follows a colon: `define f(a: Integer): Integer {`";
        Hint::help(help).with_fix(with_space, ": ")
    } else if mistake.expected("`=>`") {
        Hint::help("Lily writes `=>`").with_fix(arrow, "=>")
    } else if mistake.error.message.starts_with("expected `:`, found") {
        Hint::help("a case ends in a colon: `case Some(x): ...`").with_fix(with_space, ": ")
    } else {
        return None;
    })
}
