//! The values of number and string tokens.

use std::ops::Range;

use super::tree::Literal;
use crate::value;

/// Why a literal is refused.
pub(super) struct Flaw {
    /// The bytes of the token that are at fault.
    pub at: Range<usize>,
    pub message: String,
    pub help: &'static str,
}

/// The least integer can only be written with its sign, so that is part of the literal.
pub(super) fn number(text: &str, is_negative: bool) -> Result<Literal, Flaw> {
    let flaw = |message: &str, help| Flaw { at: 0..text.len(), message: message.into(), help };
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => (&text[2..], 16),
        [b'0', b'0'..=b'9', ..] => (&text[1..], 8),
        _ => (text, 10),
    };
    if digits.chars().all(|digit| digit.is_digit(radix)) {
        let signed =
            i64::from_str_radix(digits, radix).map(|it| if is_negative { -it } else { it });
        return signed.ok().and_then(|it| it.try_into().ok()).map(Literal::Int).ok_or_else(|| {
            let help = "integers go from -2147483648 to 2147483647, and floats further";
            flaw("this integer does not fit in 32 bits", help)
        });
    }
    match text.parse::<f32>() {
        Ok(_) if radix == 8 => Err(flaw(
            "this is not an octal integer",
            "a number that starts with 0 is octal: leave out the 0",
        )),
        Ok(float) => value::in_range(if is_negative { -float } else { float })
            .map(Literal::Float)
            .ok_or_else(|| flaw("this float is too large", "floats go up to 3.4028235e38")),
        Err(_) => Err(flaw(
            "this is not a number",
            "numbers look like 42, 0x2A, 052 or 4.2e1, and a name cannot start with a digit",
        )),
    }
}

/// `token` has its quotes.
pub(super) fn string(token: &str) -> Result<String, Flaw> {
    let (mut text, mut at, end) = (String::new(), 1, token.len() - 1);
    while let Some(plain) = token[at..end].find('\\') {
        text.push_str(&token[at..at + plain]);
        at += plain;
        let Some((letter, length)) = escape(&token[at..end]) else {
            return Err(bad_escape(token, at));
        };
        text.push(letter);
        at += length;
    }
    text.push_str(&token[at..end]);
    Ok(text)
}

/// What the escape at the start of `rest` stands for, and its length.
fn escape(rest: &str) -> Option<(char, usize)> {
    let code = |digits: Range<usize>, radix| {
        rest.get(digits)?
            .chars()
            .try_fold(0, |code, digit| Some(code * radix + digit.to_digit(radix)?))
    };
    let (code, length) = match *rest.as_bytes().get(1)? {
        itself @ (b'\'' | b'"' | b'\\' | b'/') => (itself.into(), 2),
        b'b' => (8, 2),
        b't' => (9, 2),
        b'n' => (10, 2),
        b'f' => (12, 2),
        b'r' => (13, 2),
        b'x' => (code(2..4, 16)?, 4),
        b'u' => match code(2..6, 16)? {
            high @ 0xd800..0xdc00 if rest[6..].starts_with("\\u") => {
                let pair = [high as u16, code(8..12, 16)? as u16];
                (char::decode_utf16(pair).next()?.ok()?.into(), 12)
            }
            unit => (unit, 6),
        },
        _ => [4, 3, 2]
            .into_iter()
            .find_map(|end| Some((code(1..end, 8).filter(|&code| code <= 0xff)?, end)))?,
    };
    Some((char::from_u32(code)?, length))
}

fn bad_escape(token: &str, start: usize) -> Flaw {
    let at = start..token.ceil_char_boundary(start + 2);
    let (problem, help) = match &token[at.clone()] {
        "\\x" => ("needs two hexadecimal digits", r"as in \xe9"),
        "\\u" => (
            "needs the four hexadecimal digits of a character",
            r"as in \u20ac, or a pair such as \ud83d\ude00",
        ),
        _ => ("is not an escape", r"a backslash itself is written \\"),
    };
    Flaw { message: format!("`{}` {problem}", &token[at.clone()]), at, help }
}
