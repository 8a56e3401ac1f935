//! Splits a program or a page into tokens.
//!
//! Lexing stops at the first text that is no token. The parser reports that error only when it
//! gets there, so that errors come in source order.

use polylect_core::{Diagnostic, Source, Span};

use super::token::Token;
use crate::edition2014::{OPENING_TAG, is_page, syntax_error};

/// The tokens of a source. The last is [`Token::End`] or [`Token::Invalid`].
pub(super) struct Lexed {
    pub tokens: Vec<(Token, Span)>,
    pub strings: Vec<String>,
    pub error: Option<Diagnostic>,
}

pub(super) fn lex(source: &Source) -> Lexed {
    let text = source.text();
    let at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let mut lexer = Lexer { source, text, at, tokens: Vec::new(), strings: Vec::new() };
    let error = if is_page(text) { lexer.page() } else { lexer.program() }.err();
    let end = lexer.tokens.last().map_or(0, |(_, span)| span.end());
    lexer
        .tokens
        .push((if error.is_some() { Token::Invalid } else { Token::End }, (end..end).into()));
    Lexed { tokens: lexer.tokens, strings: lexer.strings, error }
}

struct Lexer<'s> {
    source: &'s Source,
    text: &'s str,
    at: usize,
    tokens: Vec<(Token, Span)>,
    strings: Vec<String>,
}

type Result<T> = std::result::Result<T, Diagnostic>;

impl<'s> Lexer<'s> {
    fn program(&mut self) -> Result<()> {
        if self.code()? {
            self.tokens.pop();
            let error = self.error(self.at - 2, "`@>` closes a tag, but this file has no `<@lily`");
            return Err(error);
        }
        Ok(())
    }

    fn page(&mut self) -> Result<()> {
        if self.rest().starts_with("#!") {
            self.at += self.rest().find('\n').map_or(0, |end| end + 1);
        }
        while let Some(length) = self.rest().find(OPENING_TAG) {
            self.page_text(length, "");
            let tag = self.at;
            self.at += OPENING_TAG.len();
            if !self.code()? {
                let place = self.source.at(tag..tag + OPENING_TAG.len());
                return Err(
                    syntax_error("this tag is never closed", place).help("end it with `@>`")
                );
            }
        }
        // The original ends an unterminated last line.
        let line_end = if self.text.ends_with(['\n', '\r']) { "" } else { "\n" };
        self.page_text(self.rest().len(), line_end);
        Ok(())
    }

    fn page_text(&mut self, length: usize, line_end: &str) {
        let (start, text) = (self.at, [&self.rest()[..length], line_end].concat());
        self.at += length;
        if !text.is_empty() {
            self.tokens.push((Token::Text(self.strings.len()), Span::new(start, self.at)));
            self.strings.push(text);
        }
    }

    /// Lexes up to and including `@>`, and says whether there was one.
    fn code(&mut self) -> Result<bool> {
        loop {
            self.skip_blanks_and_comments()?;
            let start = self.at;
            let token = match self.rest().as_bytes() {
                [] => return Ok(false),
                [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', b'0'..=b'9', ..] => self.numeral()?,
                [b'"', ..] => self.string()?,
                [first, ..] if is_word_byte(*first) => {
                    Token::of_word(self.take_while(is_word_byte))
                }
                _ => self.punctuation()?,
            };
            self.tokens.push((token, Span::new(start, self.at)));
            if token == Token::CloseTag {
                return Ok(true);
            }
        }
    }

    fn skip_blanks_and_comments(&mut self) -> Result<()> {
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            let start = self.at;
            if self.eat("###") {
                let length = self.rest().find("###");
                let unclosed = || self.error(start, "this comment is never closed by `###`");
                self.at += length.ok_or_else(|| unclosed().unfinished(true))? + 3;
            } else if self.eat("#") {
                self.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
            } else {
                return Ok(());
            }
        }
    }

    fn punctuation(&mut self) -> Result<Token> {
        let (start, first) = (self.at, self.rest().as_bytes()[0]);
        let found = Token::of_punctuation(self.rest().as_bytes());
        self.at += found.map_or(1, |(_, length)| length);
        found.map(|(token, _)| token).ok_or_else(|| {
            let error = self.error(start, format!("unexpected character {:?}", char::from(first)));
            match first {
                b';' => error.help("statements need no `;`"),
                b'\'' => error.help("strings are written in double quotes"),
                b'@' => error.help("a cast is written `value.@(type)`"),
                _ => error,
            }
        })
    }

    fn numeral(&mut self) -> Result<Token> {
        let start = self.at;
        let negative = !self.eat("+") && self.eat("-");
        let prefixes = [("0x", 16), ("0c", 8), ("0b", 2)];
        let radix =
            prefixes.iter().find(|(prefix, _)| self.eat(prefix)).map_or(10, |found| found.1);
        let digits = self.take_while(|byte| char::from(byte).is_digit(radix));
        if radix == 10 && self.fraction_and_exponent(start)? {
            let number = self.text[start..self.at].parse().ok().filter(|n: &f64| n.is_finite());
            return number
                .map(Token::Number)
                .ok_or_else(|| self.error(start, "this number is too large"));
        }
        if digits.is_empty() {
            return Err(self.error(start, "this integer has no digits"));
        }
        let magnitude = u64::from_str_radix(digits, radix).ok().map(i128::from);
        let integer = magnitude.and_then(|n| i64::try_from(if negative { -n } else { n }).ok());
        integer
            .map(Token::Integer)
            .ok_or_else(|| self.error(start, "this integer does not fit in 64 bits"))
    }

    /// Takes what makes digits a `number`, and says whether there was any.
    fn fraction_and_exponent(&mut self, start: usize) -> Result<bool> {
        let after_digits = self.at;
        if !self.rest().starts_with("..") && !self.rest().starts_with(".@") && self.eat(".") {
            self.take_while(|byte| byte.is_ascii_digit());
        }
        if self.eat("e") || self.eat("E") {
            let _sign = self.eat("+") || self.eat("-");
            if self.take_while(|byte| byte.is_ascii_digit()).is_empty() {
                return Err(self.error(start, "this number has no digits in its exponent"));
            }
        }
        Ok(self.at > after_digits)
    }

    fn string(&mut self) -> Result<Token> {
        let start = self.at;
        let quotes = if self.rest().starts_with(r#"""""#) { r#"""""# } else { "\"" };
        let multiline = quotes.len() > 1;
        self.at += quotes.len();
        let mut value = String::new();
        loop {
            value.push_str(self.take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r')));
            if self.eat(quotes) {
                self.strings.push(value);
                return Ok(Token::Str(self.strings.len() - 1));
            } else if self.eat("\"") {
                value.push('"');
            } else if self.eat("\\") {
                value.push(self.escape()?);
            } else if multiline && (self.eat("\r\n") || self.eat("\n") || self.eat("\r")) {
                value.push('\n');
            } else {
                let place = self.source.at(start..start + quotes.len());
                let error = syntax_error("this string is never closed", place);
                let help = r#"a string of several lines goes between `"""`"#;
                return Err(if multiline { error.unfinished(true) } else { error.help(help) });
            }
        }
    }

    fn escape(&mut self) -> Result<char> {
        let (start, letter) = (self.at - 1, self.rest().chars().next());
        self.at += letter.map_or(0, char::len_utf8);
        match letter {
            Some('n') => Ok('\n'),
            Some('r') => Ok('\r'),
            Some('t') => Ok('\t'),
            Some('a') => Ok('\x07'),
            Some('b') => Ok('\x08'),
            Some(itself @ ('\\' | '"' | '\'')) => Ok(itself),
            _ => {
                let error = self.error(start, "this is not a known escape");
                Err(error.help(r#"the escapes are \n \r \t \a \b \\ \" and \'"#))
            }
        }
    }

    fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    /// `wanted` must treat all bytes past ASCII alike, so that no character is split.
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| !wanted(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        syntax_error(message, self.source.at(start..self.at))
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
