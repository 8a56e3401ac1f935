//! Reads JSON. Like Python, it also takes `NaN` and `Infinity`, and the last of two equal keys.

use polylect_core::{Dict, Error, Fault, List, Result, Value, budget, stack};

use crate::{cost, number, text};

/// Why a text is not JSON, and where. As an [`Error`], it has the place in its message.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The cause.
    pub error: Error,
    /// The byte at which reading stopped.
    pub offset: usize,
    line: usize,
    column: usize,
}

impl From<ReadError> for Error {
    fn from(ReadError { error, line, column, .. }: ReadError) -> Error {
        if !error.is_catchable() {
            return error;
        }
        let message = format!("invalid JSON at line {line}, column {column}: {}", error.message());
        error.with_message(message)
    }
}

/// The value that `text` holds.
pub fn read(text: &str) -> Result<Value, ReadError> {
    let mut reader = Reader { text, at: 0, keys: Dict::new(), unescaped: String::new() };
    reader.document().map_err(|error| {
        let before = &text[..text.floor_char_boundary(reader.at)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = text::count(before, "\n") + 1;
        let column = text::char_count(&before[line_start..]) + 1;
        ReadError { error, offset: reader.at, line, column }
    })
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    /// Rows repeat their keys, which then share one string.
    keys: Dict,
    unescaped: String,
}

impl Reader<'_> {
    fn document(&mut self) -> Result<Value> {
        cost::try_parse(self.text.len())?;
        let value = self.value()?;
        match self.peek() {
            None => Ok(value),
            Some(_) => Err(self.expected("the end of the text after one value")),
        }
    }

    fn value(&mut self) -> Result<Value> {
        match self.peek() {
            Some(b'{') => stack::descend(|| self.object()),
            Some(b'[') => stack::descend(|| self.array()),
            Some(b'"') => Ok(self.string()?.into()),
            Some(b'0'..=b'9') => self.number(),
            Some(b'-') if !self.rest().starts_with("-I") => self.number(),
            _ => self.word(),
        }
    }

    fn array(&mut self) -> Result<Value> {
        let list = List::new();
        self.items(b']', |reader| list.push(reader.value()?))?;
        Ok(list.into())
    }

    fn object(&mut self) -> Result<Value> {
        let dict = Dict::new();
        self.items(b'}', |reader| {
            let key = reader.key()?;
            if !reader.take(b':') {
                return Err(reader.expected("':' after the key"));
            }
            dict.insert(key, reader.value()?).map(drop)
        })?;
        Ok(dict.into())
    }

    /// Reads from an opening bracket to `close`.
    fn items(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.at += 1;
        if self.take(close) {
            return Ok(());
        }
        loop {
            budget::work(4)?;
            item(self)?;
            if self.take(close) {
                return Ok(());
            }
            let comma = self.at;
            if !self.take(b',') {
                return Err(self.expected(&format!("',' or '{}'", char::from(close))));
            }
            if self.peek() == Some(close) {
                self.at = comma;
                return Err(invalid("JSON allows no comma after the last item"));
            }
        }
    }

    fn key(&mut self) -> Result<Value> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let keys = self.keys.clone();
        let key = self.string()?;
        if let Some(shared) = keys.get_str(key) {
            return Ok(shared);
        }
        let key = Value::from(key);
        keys.insert(key.clone(), key.clone())?;
        Ok(key)
    }

    fn string(&mut self) -> Result<&str> {
        let opening = self.at;
        self.at += 1;
        self.unescaped.clear();
        loop {
            let rest = &self.text[self.at..];
            let Some(length) = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))
            else {
                self.at = opening;
                return Err(invalid("this string is never closed"));
            };
            self.at += length;
            match rest.as_bytes()[length] {
                b'"' => {
                    self.at += 1;
                    if self.unescaped.is_empty() {
                        return Ok(&rest[..length]);
                    }
                    self.unescaped.push_str(&rest[..length]);
                    return Ok(&self.unescaped);
                }
                b'\\' => {
                    budget::work(1)?;
                    let escaped = self.escape()?;
                    self.unescaped.push_str(&rest[..length]);
                    self.unescaped.push(escaped);
                }
                b'\n' | b'\r' => return Err(invalid("the line ends inside a string")),
                raw => {
                    return Err(invalid(format!(
                        "a control character in a string must be written as \\u{raw:04x}"
                    )));
                }
            }
        }
    }

    fn escape(&mut self) -> Result<char> {
        let escaped = match self.text.as_bytes().get(self.at + 1) {
            Some(b'u') => return self.unicode_escape(),
            Some(&own @ (b'"' | b'\\' | b'/')) => own.into(),
            Some(b'b') => '\x08',
            Some(b'f') => '\x0c',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return Err(invalid("unknown escape: a backslash itself is written as \\\\")),
        };
        self.at += 2;
        Ok(escaped)
    }

    /// Half of a surrogate pair is not a character, and becomes U+FFFD.
    fn unicode_escape(&mut self) -> Result<char> {
        let first = self.code_unit().ok_or_else(|| invalid("\\u needs four hexadecimal digits"))?;
        self.at += 6;
        let units = std::iter::once(first).chain(self.code_unit());
        let decoded = char::decode_utf16(units).next().and_then(Result::ok);
        let decoded = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
        self.at += 6 * (decoded.len_utf16() - 1);
        Ok(decoded)
    }

    fn code_unit(&self) -> Option<u16> {
        let digits = self.rest().strip_prefix("\\u")?.get(..4)?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    }

    fn number(&mut self) -> Result<Value> {
        let start = self.at;
        self.skip_one_of(b"-");
        let whole = self.at;
        if self.digits()? > 1 && self.text.as_bytes()[whole] == b'0' {
            self.at = start;
            return Err(invalid("a number cannot start with 0: put it in quotes to keep the zero"));
        }
        let end_of_whole = self.at;
        if self.skip_one_of(b".") {
            self.digits()?;
        }
        if self.skip_one_of(b"eE") {
            self.skip_one_of(b"+-");
            self.digits()?;
        }
        let literal = &self.text[start..self.at];
        if self.at > end_of_whole {
            return Ok(number::parse_float(literal)?.into());
        }
        match literal.parse::<i64>() {
            Ok(small) => Ok(small.into()),
            Err(_) => Ok(number::parse_int(literal, 10)?.into()),
        }
    }

    fn digits(&mut self) -> Result<usize> {
        let count = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        self.at += count;
        if count == 0 { Err(self.expected("a digit")) } else { Ok(count) }
    }

    fn word(&mut self) -> Result<Value> {
        let word = self.word_ahead();
        let value = match word {
            "null" => Value::NONE,
            "true" => true.into(),
            "false" => false.into(),
            "NaN" => f64::NAN.into(),
            "Infinity" => f64::INFINITY.into(),
            "-Infinity" => f64::NEG_INFINITY.into(),
            _ => return Err(self.expected("a value")),
        };
        self.at += word.len();
        Ok(value)
    }

    /// Of a long word only the start, which is enough for a message.
    fn word_ahead(&self) -> &str {
        const MOST_BYTES: usize = 48;
        let rest = &self.rest()[..self.rest().floor_char_boundary(MOST_BYTES)];
        &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(rest.len())]
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        while self.skip_one_of(b" \n\r\t") {}
        self.text.as_bytes().get(self.at).copied()
    }

    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn skip_one_of<const N: usize>(&mut self, bytes: &[u8; N]) -> bool {
        let found = self
            .text
            .as_bytes()
            .get(self.at)
            .is_some_and(|next| bytes.iter().any(|byte| byte == next));
        self.at += usize::from(found);
        found
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Error {
        let found = match (self.rest().chars().next(), self.word_ahead()) {
            (None, _) => "the end of the text".to_owned(),
            (Some('/' | '#'), _) => "a comment, which JSON does not have".to_owned(),
            (Some('\''), _) => "a single quote: JSON has only double quotes".to_owned(),
            (Some(other), "") => text::repr(&other.to_string()),
            (_, word) => text::repr(word),
        };
        invalid(format!("expected {wanted}, but found {found}"))
    }
}

fn invalid(cause: impl Into<String>) -> Error {
    Error::new(Fault::Value, cause.into())
}
