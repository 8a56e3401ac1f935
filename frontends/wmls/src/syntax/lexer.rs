//! Cuts text into tokens. It cannot fail: what fits nowhere is a token that the parser refuses.

use polylect_core::Span;
use polylect_stdlib::text::is_ascii_space;

use super::tree::Binary;

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Str,
    Operator(Binary),
    /// `=`, or an operator followed by it.
    Assign(Option<Binary>),
    /// `++` or `--`.
    Step(i8),
    And,
    Or,
    Not,
    Tilde,
    Question,
    Colon,
    Comma,
    Semicolon,
    Dot,
    Hash,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    Break,
    Continue,
    Else,
    Extern,
    For,
    Function,
    If,
    IsValid,
    Return,
    TypeOf,
    Use,
    Var,
    While,
    Bool(bool),
    Invalid,
    /// A word of the pragmas, or one that is kept for ECMAScript.
    Reserved,
    UnclosedStr,
    UnclosedComment,
    /// A character or an operator that the language does not have.
    Stray,
    End,
}

/// The tokens of `text`. The last is [`Kind::End`], just after the one before it.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 4);
    let mut at = text.len() - text.trim_start_matches('\u{feff}').len();
    if text[at..].starts_with("#!") {
        at += line_length(&text[at..]);
    }
    while at < text.len() {
        let (kind, length) = next(&text[at..]);
        tokens.extend(kind.map(|kind| Token { kind, span: Span::new(at, at + length) }));
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end());
    tokens.push(Token { kind: Kind::End, span: Span::new(end, end) });
    tokens
}

/// The token at the start of `rest`, or `None` for space and comments, and its length.
fn next(rest: &str) -> (Option<Kind>, usize) {
    let (kind, length) = match *rest.as_bytes() {
        [first, ..] if is_ascii_space(first.into()) => return (None, 1),
        [b'/', b'/', ..] => return (None, line_length(rest)),
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(length) => return (None, length + 4),
            None => (Kind::UnclosedComment, rest.len()),
        },
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest)),
        [quote @ (b'"' | b'\''), ..] => string(rest.as_bytes(), quote),
        [b'd', b'i', b'v', b'=', ..] => (Kind::Assign(Some(Binary::Quotient)), 4),
        [first, ..] if is_in_word(first) => {
            let length = rest.bytes().take_while(|&byte| is_in_word(byte)).count();
            (word(&rest[..length]), length)
        }
        _ => punctuation(rest),
    };
    (Some(kind), length)
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn line_length(rest: &str) -> usize {
    rest.find(['\n', '\r']).unwrap_or(rest.len())
}

/// Letters that cling to a number are part of it, so that it is refused as a whole.
fn number_length(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let is_hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let continues = |&at: &usize| match bytes[at] {
        b'+' | b'-' => !is_hex && bytes[at - 1].eq_ignore_ascii_case(&b'e'),
        byte => is_in_word(byte) || byte == b'.',
    };
    1 + (1..bytes.len()).take_while(continues).count()
}

fn string(bytes: &[u8], quote: u8) -> (Kind, usize) {
    let mut is_escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (Kind::UnclosedStr, at),
            _ if byte == quote && !is_escaped => return (Kind::Str, at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (Kind::UnclosedStr, bytes.len())
}

fn word(word: &str) -> Kind {
    match word {
        "break" => Kind::Break,
        "continue" => Kind::Continue,
        "div" => Kind::Operator(Binary::Quotient),
        "else" => Kind::Else,
        "extern" => Kind::Extern,
        "false" => Kind::Bool(false),
        "for" => Kind::For,
        "function" => Kind::Function,
        "if" => Kind::If,
        "invalid" => Kind::Invalid,
        "isvalid" => Kind::IsValid,
        "return" => Kind::Return,
        "true" => Kind::Bool(true),
        "typeof" => Kind::TypeOf,
        "use" => Kind::Use,
        "var" => Kind::Var,
        "while" => Kind::While,
        "access" | "agent" | "domain" | "equiv" | "header" | "http" | "meta" | "name" | "path"
        | "url" | "user" | "delete" | "in" | "lib" | "new" | "null" | "this" | "void" | "with"
        | "case" | "catch" | "class" | "const" | "debugger" | "default" | "do" | "enum"
        | "export" | "extends" | "finally" | "import" | "private" | "public" | "sizeof"
        | "struct" | "super" | "switch" | "throw" | "try" => Kind::Reserved,
        _ => Kind::Name,
    }
}

fn punctuation(rest: &str) -> (Kind, usize) {
    let arithmetic = |operator, length: usize| match rest.as_bytes().get(length) {
        Some(b'=') => (Kind::Assign(Some(operator)), length + 1),
        _ => (Kind::Operator(operator), length),
    };
    match rest.as_bytes() {
        [b'=' | b'!', b'=', b'=', ..] => (Kind::Stray, 3),
        [b'*', b'*', ..] => (Kind::Stray, 2),
        [b'>', b'>', b'>', ..] => arithmetic(Binary::ShiftZeros, 3),
        [b'>', b'>', ..] => arithmetic(Binary::ShiftRight, 2),
        [b'<', b'<', ..] => arithmetic(Binary::ShiftLeft, 2),
        [b'=', b'=', ..] => (Kind::Operator(Binary::Equal), 2),
        [b'!', b'=', ..] => (Kind::Operator(Binary::NotEqual), 2),
        [b'<', b'=', ..] => (Kind::Operator(Binary::LessEqual), 2),
        [b'>', b'=', ..] => (Kind::Operator(Binary::GreaterEqual), 2),
        [b'+', b'+', ..] => (Kind::Step(1), 2),
        [b'-', b'-', ..] => (Kind::Step(-1), 2),
        [b'&', b'&', ..] => (Kind::And, 2),
        [b'|', b'|', ..] => (Kind::Or, 2),
        [b'+', ..] => arithmetic(Binary::Add, 1),
        [b'-', ..] => arithmetic(Binary::Subtract, 1),
        [b'*', ..] => arithmetic(Binary::Multiply, 1),
        [b'/', ..] => arithmetic(Binary::Divide, 1),
        [b'%', ..] => arithmetic(Binary::Remainder, 1),
        [b'&', ..] => arithmetic(Binary::BitAnd, 1),
        [b'^', ..] => arithmetic(Binary::BitXor, 1),
        [b'|', ..] => arithmetic(Binary::BitOr, 1),
        [b'<', ..] => (Kind::Operator(Binary::Less), 1),
        [b'>', ..] => (Kind::Operator(Binary::Greater), 1),
        [b'=', ..] => (Kind::Assign(None), 1),
        [b'!', ..] => (Kind::Not, 1),
        [b'~', ..] => (Kind::Tilde, 1),
        [b'?', ..] => (Kind::Question, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'.', ..] => (Kind::Dot, 1),
        [b'#', ..] => (Kind::Hash, 1),
        [b'(', ..] => (Kind::OpenParen, 1),
        [b')', ..] => (Kind::CloseParen, 1),
        [b'{', ..] => (Kind::OpenBrace, 1),
        [b'}', ..] => (Kind::CloseBrace, 1),
        _ => (Kind::Stray, rest.ceil_char_boundary(1)),
    }
}
