//! Rewrites a Python regex in the syntax of fancy-regex.
//!
//! The two look alike, but disagree on what is a literal (`[[]`, `a{`, `\<`), on `$` and `\Z`,
//! and on what is an error. Every literal is written back escaped, so only Python's reading counts.

use std::fmt::Write;

use polylect_core::{Error, Result};

/// What the next quantifier would apply to.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Nothing,
    Atom,
    Quantifier,
}

enum Escape {
    Literal(char),
    Class(String),
}

struct Translator<'a> {
    pattern: &'a str,
    rest: &'a str,
    out: String,
    last: Last,
    /// The inline flags that have been set.
    flags: String,
    before_final_newline: bool,
}

/// `$` also matches before a final newline, which costs a lookahead; say whether there is one.
pub(super) fn translate(pattern: &str, before_final_newline: bool) -> Result<String> {
    let (out, flags) = (String::new(), String::new());
    let mut translator = Translator {
        pattern,
        rest: pattern,
        out,
        last: Last::Nothing,
        flags,
        before_final_newline,
    };
    while let Some(c) = translator.next() {
        translator.last = translator.item(c)?;
    }
    Ok(translator.out)
}

pub(super) fn bad_regex(pattern: &str, why: impl std::fmt::Display) -> Error {
    let shown = polylect_stdlib::text::repr(pattern);
    Error::named("RegexError", format!("{shown} is not a valid regex: {why}"))
}

/// Takes up to `most` digits from the start of `rest`.
pub(super) fn take_digits<'a>(rest: &mut &'a str, radix: u32, most: usize) -> &'a str {
    let count = rest.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let digits;
    (digits, *rest) = rest.split_at(count);
    digits
}

/// Takes an octal escape, whose backslash is already taken. Other digits name a group.
pub(super) fn take_octal(rest: &mut &str) -> Option<char> {
    let mut after = *rest;
    let digits = take_digits(&mut after, 8, 3);
    let code = u8::from_str_radix(digits, 8)
        .ok()
        .filter(|_| digits.starts_with('0') || digits.len() == 3)?;
    *rest = after;
    Some(char::from(code))
}

/// The character that a backslash and `letter` stand for in both patterns and replacements.
pub(super) fn control_character(letter: char) -> Option<char> {
    let position = "abfnrtv".find(letter)?;
    "\x07\x08\x0c\n\r\t\x0b".chars().nth(position)
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    fn take(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn fail<T>(&self, why: impl std::fmt::Display) -> Result<T> {
        Err(bad_regex(self.pattern, why))
    }

    fn emit(&mut self, text: &str, last: Last) -> Result<Last> {
        self.out.push_str(text);
        Ok(last)
    }

    fn literal(&mut self, c: char) -> Result<Last> {
        if c.is_alphanumeric() {
            self.out.push(c);
        } else {
            _ = write!(self.out, "\\x{{{:x}}}", u32::from(c));
        }
        Ok(Last::Atom)
    }

    fn item(&mut self, c: char) -> Result<Last> {
        let is_verbose = self.flags.contains('x');
        match c {
            '\\' => self.escape(),
            '[' => self.class(),
            '(' => self.group(),
            ')' | '.' => self.emit(&c.to_string(), Last::Atom),
            '$' if self.before_final_newline && !self.flags.contains('m') => {
                self.emit(r"(?=\n?\z)", Last::Nothing)
            }
            '|' | '^' | '$' => self.emit(&c.to_string(), Last::Nothing),
            '*' | '+' | '?' => self.quantifier(&c.to_string()),
            '{' => match self.bounds() {
                Some(bounds) => self.quantifier(&bounds),
                None => self.literal(c),
            },
            '#' if is_verbose => {
                self.rest = self.rest.split_once('\n').unwrap_or_default().1;
                Ok(self.last)
            }
            _ if is_verbose && c.is_ascii_whitespace() => Ok(self.last),
            _ => self.literal(c),
        }
    }

    fn bounds(&mut self) -> Option<String> {
        let mut rest = self.rest;
        let low = take_digits(&mut rest, 10, usize::MAX);
        let bounds = match rest.strip_prefix(',') {
            Some(after) => {
                rest = after;
                let high = take_digits(&mut rest, 10, usize::MAX);
                format!("{{{},{high}}}", if low.is_empty() { "0" } else { low })
            }
            None if low.is_empty() => return None,
            None => format!("{{{low}}}"),
        };
        self.rest = rest.strip_prefix('}')?;
        Some(bounds)
    }

    fn quantifier(&mut self, text: &str) -> Result<Last> {
        match self.last {
            Last::Nothing => return self.fail(format!("`{text}` has nothing to repeat")),
            Last::Quantifier => return self.fail(format!("`{text}` repeats a repeat")),
            Last::Atom => self.out.push_str(text),
        }
        let manner = ["?", "+"].into_iter().find(|manner| self.take(manner));
        self.emit(manner.unwrap_or_default(), Last::Quantifier)
    }

    fn group(&mut self) -> Result<Last> {
        if !self.take("?") {
            return self.emit("(", Last::Nothing);
        }
        if let Some(kind) =
            [":", "=", "!", "<=", "<!", ">"].into_iter().find(|kind| self.take(kind))
        {
            return self.emit(&format!("(?{kind}"), Last::Nothing);
        }
        let end = if self.rest.starts_with("P<") { &['>'][..] } else { &[')', ':'] };
        let end =
            if self.rest.starts_with('#') { self.rest.find(')') } else { self.rest.find(end) };
        let Some((head, rest)) = end.map(|end| self.rest.split_at(end + 1)) else {
            return self.fail("a `(?` is not closed");
        };
        self.rest = rest;
        match head.as_bytes() {
            [b'#', ..] => Ok(self.last),
            [b'P', b'=', ..] => self.emit(&format!("(?{head}"), Last::Atom),
            [b'P', b'<', ..] | [b'(', ..] => self.emit(&format!("(?{head}"), Last::Nothing),
            _ => self.inline_flags(head),
        }
    }

    /// `head` is what follows `(?`, with its `)` or `:`.
    fn inline_flags(&mut self, head: &str) -> Result<Last> {
        let (letters, end) = head.split_at(head.len() - 1);
        if letters.is_empty() || !letters.chars().all(|flag| "aimsux-".contains(flag)) {
            return self.fail(format!("`(?{head}` is no kind of group"));
        }
        self.flags.push_str(letters.split('-').next().unwrap_or_default());
        match (letters.replace(['a', 'u', 'x'], "").trim_end_matches('-'), end) {
            ("", ")") => Ok(Last::Nothing),
            (kept, _) => self.emit(&format!("(?{kept}{end}"), Last::Nothing),
        }
    }

    fn escape(&mut self) -> Result<Last> {
        if let Some(c) = take_octal(&mut self.rest) {
            return self.literal(c);
        }
        let group = take_digits(&mut self.rest, 10, 2);
        if !group.is_empty() {
            return self.emit(&format!(r"(?:\{group})"), Last::Atom);
        }
        let anchors = [("A", r"\A"), ("Z", r"\z"), ("b", r"\b"), ("B", r"\B")];
        if let Some((_, anchor)) = anchors.into_iter().find(|(letter, _)| self.take(letter)) {
            return self.emit(anchor, Last::Nothing);
        }
        match self.common_escape()? {
            Escape::Literal(c) => self.literal(c),
            Escape::Class(class) => self.emit(&class, Last::Atom),
        }
    }

    /// An escape that means the same in and outside a class.
    fn common_escape(&mut self) -> Result<Escape> {
        let Some(letter) = self.next() else { return self.fail("it ends in a backslash") };
        let is_ascii = self.flags.contains('a');
        let members = match letter.to_ascii_lowercase() {
            'd' => Some(if is_ascii { "0-9" } else { r"\d" }),
            's' => Some(if is_ascii { r"\t-\r " } else { r"\s\x1c-\x1f" }),
            'w' => Some(if is_ascii { "0-9A-Za-z_" } else { r"\w" }),
            _ => None,
        };
        if let Some(members) = members {
            let negation = if letter.is_uppercase() { "^" } else { "" };
            return Ok(Escape::Class(format!("[{negation}{members}]")));
        }
        let literal = match letter {
            'x' => self.code_point(2),
            'u' => self.code_point(4),
            'U' => self.code_point(8),
            _ if letter.is_ascii_alphanumeric() => control_character(letter),
            _ => Some(letter),
        };
        literal.map_or_else(
            || self.fail(format!("bad escape `\\{letter}`")),
            |c| Ok(Escape::Literal(c)),
        )
    }

    fn code_point(&mut self, length: usize) -> Option<char> {
        let digits = Some(take_digits(&mut self.rest, 16, length))
            .filter(|digits| digits.len() == length)?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }

    fn class(&mut self) -> Result<Last> {
        let opening = if self.take("^") { "[^" } else { "[" };
        self.out.push_str(opening);
        loop {
            let first = self.class_member()?;
            let is_range = !self.rest.starts_with("-]") && self.take("-");
            match (first, is_range.then(|| self.class_member()).transpose()?) {
                (Escape::Class(class), None) => self.out.push_str(&class),
                (Escape::Literal(c), None) => _ = self.literal(c)?,
                (Escape::Literal(low), Some(Escape::Literal(high))) if low <= high => {
                    self.literal(low)?;
                    self.out.push('-');
                    self.literal(high)?;
                }
                _ => return self.fail("bad character range"),
            }
            if self.take("]") {
                return self.emit("]", Last::Atom);
            }
        }
    }

    fn class_member(&mut self) -> Result<Escape> {
        match self.next() {
            None => self.fail("a `[` is not closed"),
            Some('\\') => match u8::from_str_radix(take_digits(&mut self.rest, 8, 3), 8) {
                Ok(code) => Ok(Escape::Literal(char::from(code))),
                Err(_) => self.common_escape(),
            },
            Some(c) => Ok(Escape::Literal(c)),
        }
    }
}
