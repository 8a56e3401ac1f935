//! Turns the code of a tag into tokens, and bounds its nesting before the parser recurses.

use polylect_core::internal::call_stack;
use polylect_core::internal::parse::{MAX_NESTING, TOO_DEEP};
use polylect_core::{Diagnostic, Source, Span};

use super::literal::{self, Flaw};
use super::{BinaryOp, Constant, ConstantId, Name, Tree, syntax_error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Literal(ConstantId),
    Name(Name),
    /// Also `*` and `-` before an operand.
    Operator(BinaryOp),
    Assign(Option<BinaryOp>),
    Open(Bracket),
    Close(Bracket),
    Comma,
    Colon,
    Dot,
    Tilde,
    StarStar,
    Not,
    If,
    Else,
    For,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
}

/// Appends the tokens of `code` to `tokens`, up to the first flaw. If they nest too deeply, it
/// appends none.
pub(super) fn lex(
    source: &Source,
    code: Span,
    tree: &mut Tree,
    tokens: &mut Vec<Token>,
) -> Result<(), Diagnostic> {
    let first = tokens.len();
    let read = read_tokens(source, code, tree, tokens);
    let nesting = check_nesting(source, &tokens[first..]);
    if nesting.is_err() {
        tokens.truncate(first);
    }
    read.and(nesting)
}

fn read_tokens(
    source: &Source,
    code: Span,
    tree: &mut Tree,
    tokens: &mut Vec<Token>,
) -> Result<(), Diagnostic> {
    let first = tokens.len();
    let mut rest = source.slice(code);
    loop {
        rest = &rest[rest
            .bytes()
            .take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
            .count()..];
        if rest.is_empty() {
            return Ok(());
        }
        let start = code.end() - rest.len();
        let (symbol, length) = symbol(rest, tree).map_err(|flaw| flaw.at(source, start))?;
        let span = Span::new(start, start + length);
        match tokens[first..].last_mut().zip(Some(symbol)).and_then(two_words) {
            Some(joined) => joined.span = joined.span.to(span),
            None => tokens.push(Token { symbol, span }),
        }
        rest = &rest[length..];
    }
}

/// Makes `previous` the operator `not in` or `is not`, if that is what it starts.
fn two_words((previous, next): (&mut Token, Symbol)) -> Option<&mut Token> {
    previous.symbol = Symbol::Operator(match (previous.symbol, next) {
        (Symbol::Not, Symbol::Operator(BinaryOp::Contains)) => BinaryOp::NotContains,
        (Symbol::Operator(BinaryOp::Is), Symbol::Not) => BinaryOp::IsNot,
        _ => return None,
    });
    Some(previous)
}

fn symbol(text: &str, tree: &mut Tree) -> Result<(Symbol, usize), Flaw> {
    let (constant, length) = match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => return Ok(word(text, tree)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => literal::number(text)?,
        [b'"' | b'\'', ..] => literal::string(text)?,
        [b'@', ..] => literal::date(text)?,
        [b'#', ..] => literal::color(text)?,
        _ => return punctuation(text).ok_or_else(|| stray(text)),
    };
    Ok((Symbol::Literal(tree.add_constant(constant)), length))
}

fn word(text: &str, tree: &mut Tree) -> (Symbol, usize) {
    let length = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let word = &text[..length.count()];
    let symbol = match word {
        "None" => Symbol::Literal(tree.add_constant(Constant::None)),
        "True" => Symbol::Literal(tree.add_constant(Constant::Bool(true))),
        "False" => Symbol::Literal(tree.add_constant(Constant::Bool(false))),
        "and" => Symbol::Operator(BinaryOp::And),
        "or" => Symbol::Operator(BinaryOp::Or),
        "in" => Symbol::Operator(BinaryOp::Contains),
        "is" => Symbol::Operator(BinaryOp::Is),
        "not" => Symbol::Not,
        "if" => Symbol::If,
        "else" => Symbol::Else,
        "for" => Symbol::For,
        _ => Symbol::Name(tree.intern(word)),
    };
    (symbol, word.len())
}

fn punctuation(text: &str) -> Option<(Symbol, usize)> {
    use BinaryOp::*;
    let bytes = text.as_bytes();
    let arithmetic = |op, length: usize| match bytes.get(length) {
        Some(b'=') => (Symbol::Assign(Some(op)), length + 1),
        _ => (Symbol::Operator(op), length),
    };
    Some(match bytes {
        [b'.', ..] => (Symbol::Dot, 1),
        [b',', ..] => (Symbol::Comma, 1),
        [b':', ..] => (Symbol::Colon, 1),
        [b'~', ..] => (Symbol::Tilde, 1),
        [b'(', ..] => (Symbol::Open(Bracket::Round), 1),
        [b'[', ..] => (Symbol::Open(Bracket::Square), 1),
        [b'{', ..] => (Symbol::Open(Bracket::Curly), 1),
        [b')', ..] => (Symbol::Close(Bracket::Round), 1),
        [b']', ..] => (Symbol::Close(Bracket::Square), 1),
        [b'}', ..] => (Symbol::Close(Bracket::Curly), 1),
        [b'&', b'&', ..] | [b'|', b'|', ..] | [b'=' | b'!', b'=', b'=', ..] => return None,
        [b'*', b'*', ..] => (Symbol::StarStar, 2),
        [b'/', b'/', ..] => arithmetic(FloorDiv, 2),
        [b'<', b'<', ..] => arithmetic(ShiftLeft, 2),
        [b'>', b'>', ..] => arithmetic(ShiftRight, 2),
        [b'=', b'=', ..] => (Symbol::Operator(Eq), 2),
        [b'!', b'=', ..] => (Symbol::Operator(Ne), 2),
        [b'<', b'=', ..] => (Symbol::Operator(Le), 2),
        [b'>', b'=', ..] => (Symbol::Operator(Ge), 2),
        [b'<', b'?', ..] => return None,
        [b'<', ..] => (Symbol::Operator(Lt), 1),
        [b'>', ..] => (Symbol::Operator(Gt), 1),
        [b'=', ..] => (Symbol::Assign(None), 1),
        [b'+', ..] => arithmetic(Add, 1),
        [b'-', ..] => arithmetic(Sub, 1),
        [b'*', ..] => arithmetic(Mul, 1),
        [b'/', ..] => arithmetic(TrueDiv, 1),
        [b'%', ..] => arithmetic(Mod, 1),
        [b'&', ..] => arithmetic(BitAnd, 1),
        [b'^', ..] => arithmetic(BitXor, 1),
        [b'|', ..] => arithmetic(BitOr, 1),
        _ => return None,
    })
}

/// What other languages spell this way, and how UL4 does.
const FOREIGN: [(&str, &str); 9] = [
    ("<?", "close the tag before it with `?>`"),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("===", "write `==`, or `is`"),
    ("!==", "write `!=`, or `is not`"),
    ("!", "write `not`"),
    ("?", "a choice is written `a if condition else b`, and a tag ends with `?>`"),
    (";", "a tag holds one statement, with no `;`"),
    ("$", "write a variable's name alone"),
];

fn stray(text: &str) -> Flaw {
    if let Some((spelling, help)) = FOREIGN.iter().find(|(foreign, _)| text.starts_with(foreign)) {
        let message = format!("`{spelling}` has no meaning inside a tag");
        return Flaw::new(0..spelling.len(), message).help(help);
    }
    let stray = text.chars().next().unwrap_or_default();
    let shown = match stray {
        _ if stray.is_control() || stray.is_whitespace() => format!("U+{:04X}", u32::from(stray)),
        _ => format!("`{stray}`"),
    };
    let flaw = Flaw::new(0..stray.len_utf8(), format!("{shown} has no meaning inside a tag"));
    match stray {
        '`' | '“' | '”' | '„' | '‘' | '’' => {
            flaw.help("strings take straight quotes, `\"` or `'`")
        }
        _ if stray.is_alphabetic() => flaw.help("names consist of ASCII letters, digits and `_`"),
        _ => flaw,
    }
}

/// The parser recurses for each bracket, and for each operator in a run such as `not -~x`.
fn check_nesting(source: &Source, tokens: &[Token]) -> Result<(), Diagnostic> {
    if tokens.len() <= MAX_NESTING && !call_stack::IS_FIXED {
        return Ok(());
    }
    let (mut depth, mut run) = (0_usize, 0);
    let mut deepest = 0;
    let mut runs = Vec::new();
    for token in tokens {
        match token.symbol {
            Symbol::Open(_) => {
                runs.push(run + 1);
                depth += std::mem::take(&mut run) + 1;
            }
            Symbol::Close(_) => depth -= runs.pop().unwrap_or(0),
            Symbol::Not | Symbol::Tilde | Symbol::Operator(BinaryOp::Sub) => run += 1,
            _ => run = 0,
        }
        if depth + run > MAX_NESTING {
            return Err(syntax_error(TOO_DEEP).primary(source.at(token.span), ""));
        } else if depth + run > deepest {
            deepest = depth + run;
            if call_stack::cannot_hold(deepest, call_stack::LARGE_LEVEL) {
                return Err(syntax_error(call_stack::TOO_DEEP).primary(source.at(token.span), ""));
            }
        }
    }
    Ok(())
}
