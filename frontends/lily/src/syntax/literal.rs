//! Scans numbers, strings and Byte literals.

use polylect_core::Span;

use super::lexer::{Lexer, Mistake, Scanned};
use super::token::Kind;

enum Escape {
    Byte(u8),
    Unicode(char),
}

impl<'a> Lexer<'a> {
    pub fn number(&mut self) -> Scanned {
        let radix = match (self.peek(0), self.peek(1)) {
            (b'0', b'b') => 2,
            (b'0', b'c') => 8,
            (b'0', b'x') => 16,
            _ => 10,
        };
        self.at += if radix == 10 { 0 } else { 2 };
        let digits = self.at;
        self.skip_while(|byte| char::from(byte).is_digit(radix));
        if radix == 10 && matches!((self.peek(0), self.peek(1)), (b'.', b'0'..=b'9') | (b'e', _)) {
            return self.double();
        }
        if self.at == digits {
            return self.mistake("this number has a base but no digits");
        }
        // The parser refuses a magnitude that is too large, once it knows the sign.
        let magnitude = u64::from_str_radix(&self.text[digits..self.at], radix).unwrap_or(u64::MAX);
        if self.peek(0) != b't' {
            return Ok((Kind::Integer, self.keep_number(magnitude)));
        }
        self.at += 1;
        match u8::try_from(magnitude) {
            Ok(byte) => Ok((Kind::Byte, byte.into())),
            Err(_) => self.mistake("a Byte is at most 255"),
        }
    }

    fn double(&mut self) -> Scanned {
        if self.peek(0) == b'.' {
            self.at += 1;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        let is_zero = self.text[self.start..self.at].bytes().all(|byte| b"0.".contains(&byte));
        if self.peek(0) == b'e' {
            self.at += 1 + usize::from(matches!(self.peek(1), b'+' | b'-'));
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        let Ok(value) = self.text[self.start..self.at].parse::<f64>() else {
            return self.mistake("this exponent has no digits");
        };
        if self.peek(0) == b't' {
            return self.mistake("a Double cannot have the Byte suffix `t`");
        }
        if !value.is_normal() && !is_zero {
            return self.mistake("this number is out of range for a Double");
        }
        Ok((Kind::Double, self.keep_number(value.to_bits())))
    }

    fn keep_number(&mut self, bits: u64) -> u32 {
        self.out.numbers.push(bits);
        self.out.numbers.len() as u32 - 1
    }

    /// A String or a ByteString. The latter is kept as one character for each byte.
    pub fn string(&mut self) -> Scanned {
        let kind = if self.peek(0) == b'B' { Kind::Bytes } else { Kind::String };
        self.at += usize::from(kind == Kind::Bytes);
        let quote = if self.rest().starts_with(r#"""""#) { r#"""""# } else { "\"" };
        self.at += quote.len();
        let opening = Span::new(self.start, self.at);
        if let Some(plain) = self.plain_string(quote).filter(|_| kind == Kind::String) {
            self.at += plain.len() + 1;
            return Ok((kind, self.names.intern(plain).0));
        }
        let mut bytes = Vec::new();
        while !self.rest().starts_with(quote) {
            match self.peek(0) {
                b'\\' => self.string_escape(kind, &mut bytes)?,
                b'\n' | b'\r' if quote.len() == 1 => {
                    return self.mistake(
                        r#"this string is not closed on its line (only `"""` strings span lines)"#,
                    );
                }
                b'\n' | b'\r' => {
                    self.skip_line_break();
                    bytes.push(b'\n');
                }
                0 => return Err(Mistake("this string is never closed".into(), opening)),
                _ => {
                    let run = self.at;
                    self.at += 1;
                    self.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
                    bytes.extend_from_slice(&self.text.as_bytes()[run..self.at]);
                }
            }
        }
        self.at += quote.len();
        let name = match kind {
            Kind::Bytes => {
                self.names.intern(&bytes.into_iter().map(char::from).collect::<String>())
            }
            _ => self.names.intern(&String::from_utf8_lossy(&bytes)),
        };
        Ok((kind, name.0))
    }

    /// The rest of a string, if it stands for just what it says.
    fn plain_string(&self, quote: &str) -> Option<&'a str> {
        let rest = &self.text[self.at..];
        let length = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | b'\n' | b'\r'))?;
        (quote.len() == 1 && rest.as_bytes()[length] == b'"').then(|| &rest[..length])
    }

    fn string_escape(&mut self, kind: Kind, bytes: &mut Vec<u8>) -> Result<(), Mistake> {
        let backslash = self.at;
        self.at += 1;
        if self.skip_line_break() {
            self.skip_while(|byte| byte == b' ');
            return Ok(());
        }
        match self.escape()? {
            Escape::Byte(0 | 128..) if kind == Kind::String => {
                let message =
                    r#"a String cannot hold this byte; use `\u` or a ByteString (`B"..."`)"#;
                return Err(Mistake(message.into(), Span::new(backslash, self.at)));
            }
            Escape::Byte(byte) => bytes.push(byte),
            Escape::Unicode(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
        Ok(())
    }

    /// `'a'` is a Byte, and `'\u00e9'` the Integer of a code point.
    pub fn character(&mut self) -> Scanned {
        let first = self.peek(1);
        self.at = self.text.len().min(self.at + 2);
        let content = match first {
            b'\'' => return self.mistake("a Byte literal cannot be empty"),
            b'\\' => self.escape()?,
            _ => Escape::Byte(first),
        };
        if self.peek(0) != b'\'' {
            self.at = self.text.ceil_char_boundary(self.at);
            return self.mistake("single quotes hold one Byte; a String takes double quotes");
        }
        self.at += 1;
        Ok(match content {
            Escape::Byte(byte) => (Kind::Byte, byte.into()),
            Escape::Unicode(character) => (Kind::Integer, self.keep_number(character.into())),
        })
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Escape, Mistake> {
        let (backslash, letter) = (self.at - 1, self.peek(0));
        if !letter.is_ascii_digit() {
            self.at = self.text.ceil_char_boundary(self.at + 1);
        }
        let byte = |number: u32| u8::try_from(number).ok().map(Escape::Byte);
        let unicode = |number| char::from_u32(number).filter(|&c| c != '\0').map(Escape::Unicode);
        let (escape, rule) = match letter {
            b'a' => return Ok(Escape::Byte(7)),
            b'b' => return Ok(Escape::Byte(8)),
            b't' => return Ok(Escape::Byte(b'\t')),
            b'n' => return Ok(Escape::Byte(b'\n')),
            b'r' => return Ok(Escape::Byte(b'\r')),
            b'\'' | b'"' | b'\\' => return Ok(Escape::Byte(letter)),
            b'/' => return Ok(Escape::Byte(std::path::MAIN_SEPARATOR as u8)),
            b'0'..=b'9' => {
                (self.digits(10, 1, 3).and_then(byte), "a decimal escape is at most 255")
            }
            b'x' => (self.digits(16, 2, 2).and_then(byte), r"`\x` takes two hex digits"),
            b'u' => (
                self.digits(16, 4, 4).and_then(unicode),
                r"`\u` takes a character in four hex digits",
            ),
            b'U' => (
                self.digits(16, 8, 8).and_then(unicode),
                r"`\U` takes a character in eight hex digits",
            ),
            _ => (None, r"this is not an escape; a backslash itself is `\\`"),
        };
        escape.ok_or_else(|| Mistake(rule.into(), Span::new(backslash, self.at)))
    }

    fn digits(&mut self, radix: u32, least: usize, most: usize) -> Option<u32> {
        let count = (0..most).take_while(|&at| char::from(self.peek(at)).is_digit(radix)).count();
        self.at += count;
        let number = u32::from_str_radix(&self.text[self.at - count..self.at], radix);
        number.ok().filter(|_| count >= least)
    }
}
