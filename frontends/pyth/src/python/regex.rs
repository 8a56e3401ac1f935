//! Python's regexes: its rule for empty matches and its replacement templates, under the budget.
//!
//! One search cannot be interrupted. It first runs with a small limit on backtracking, and each
//! time that is reached, the budget is asked for a larger one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use fancy_regex::{Captures, RegexBuilder, RuntimeError};
use polylect_core::budget::Charge;
use polylect_core::{Error, Fault, Result, Str, budget};

use super::pattern::{bad_regex, control_character, take_digits, take_octal, translate};
use super::regex_size::Size;

const FIRST_LIMIT: usize = 1 << 14;
const LIMIT_GROWTH: usize = 4;
const STEPS_PER_BACKTRACK: usize = 32;
/// What a search may cost before the budget has been asked.
const UNASKED_STEPS: usize = 1 << 22;
/// Compiling takes about this many steps, and as many again for each 16 bytes of the pattern.
const COMPILE_STEPS: usize = 20_000;
const MAX_COMPILED_BYTES: usize = 4 << 20;
const PARSING_BYTES_PER_BYTE: usize = 256;
/// A pattern with more positions is charged for its worst case, in which each byte visits them all.
const FEW_POSITIONS: usize = 100;
const CACHED: usize = 16;

/// The regexes that were compiled last.
#[derive(Default)]
pub(crate) struct Cache(HashMap<(Str, bool), Rc<Regex>>);

impl Cache {
    /// `pattern`, ready to search `text`.
    pub fn get(&mut self, pattern: &Str, text: &str) -> Result<Rc<Regex>> {
        let key = (pattern.clone(), text.ends_with('\n'));
        let regex = self.0.get(&key).cloned().map_or_else(|| self.add(key), Ok)?;
        if regex.size.positions > FEW_POSITIONS {
            budget::work(regex.size.positions.saturating_mul(text.len()) as u64)?;
        }
        Ok(regex)
    }

    fn add(&mut self, key: (Str, bool)) -> Result<Rc<Regex>> {
        let pattern = &key.0;
        budget::reserve(pattern.len().saturating_mul(PARSING_BYTES_PER_BYTE))?;
        let translated = translate(pattern, key.1)?;
        let has_any = |parts: &[&str]| parts.iter().any(|part| pattern.contains(part));
        let scans_unseen =
            has_any(&["(?=", "(?!", "(?>"]) && has_any(&["*", "+", "{"]) || has_any(&["*+", "++"]);
        let (pattern, size, built) = (pattern.clone(), Size::of(&translated), RefCell::default());
        let regex = Rc::new(Regex { pattern, translated, size, scans_unseen, built });
        if self.0.len() == CACHED {
            self.0.clear();
        }
        self.0.insert(key, regex.clone());
        Ok(regex)
    }
}

pub(crate) struct Regex {
    pattern: Str,
    translated: String,
    /// A lookaround or an atomic group may cross the whole text, and count as no backtracking.
    scans_unseen: bool,
    size: Size,
    built: RefCell<Vec<Built>>,
}

/// An engine for one limit on backtracking, and for whether a match must end after the start.
type Built = (usize, bool, Rc<fancy_regex::Regex>, Charge);

/// A part of a replacement.
pub(crate) enum Piece {
    Character(char),
    Group(usize),
}

impl Regex {
    fn engine(&self, limit: usize, must_advance: bool) -> Result<Rc<fancy_regex::Regex>> {
        let mut built = self.built.borrow_mut();
        if let Some((.., engine, _)) =
            built.iter().find(|&&(l, m, ..)| (l, m) == (limit, must_advance))
        {
            return Ok(engine.clone());
        }
        budget::work(COMPILE_STEPS.saturating_mul(1 + self.translated.len() / 16) as u64)?;
        let charge = Charge::new(self.size.bytes)?;
        let source = match must_advance {
            true => format!(r"(?:{})(?!\G)", self.translated),
            false => self.translated.clone(),
        };
        let engine = RegexBuilder::new(&source)
            .backtrack_limit(limit)
            .delegate_size_limit(MAX_COMPILED_BYTES)
            .build()
            .map_err(|error| self.refusal(error))?;
        let engine = Rc::new(engine);
        built.push((limit, must_advance, engine.clone(), charge));
        Ok(engine)
    }

    /// The engine's own message would give positions in the translation.
    fn refusal(&self, error: fancy_regex::Error) -> Error {
        match error {
            fancy_regex::Error::ParseError(_, why) => {
                bad_regex(&self.pattern, why.to_string().to_lowercase())
            }
            fancy_regex::Error::CompileError(why) => {
                bad_regex(&self.pattern, why.to_string().to_lowercase())
            }
            _ => Error::new(Fault::Recursion, "the regex has too many ways open to try"),
        }
    }

    /// The first match that starts at byte `start` or later.
    pub fn search<'t>(
        &self,
        text: &'t str,
        start: usize,
        must_advance: bool,
    ) -> Result<Option<Captures<'t>>> {
        let per_backtrack =
            STEPS_PER_BACKTRACK + if self.scans_unseen { text.len() / 4 } else { 0 };
        let mut limit = FIRST_LIMIT;
        while limit > LIMIT_GROWTH && limit.saturating_mul(per_backtrack) > UNASKED_STEPS {
            limit /= LIMIT_GROWTH;
        }
        loop {
            match self.engine(limit, must_advance)?.captures_from_pos(text, start) {
                Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {
                    limit = limit.saturating_mul(LIMIT_GROWTH);
                    budget::work(limit.saturating_mul(per_backtrack) as u64)?;
                }
                Err(error) => return Err(self.refusal(error)),
                Ok(found) => {
                    let end = found.as_ref().map_or(text.len(), |found| extent(found).end);
                    budget::work((64 + end - start) as u64)?;
                    return Ok(found);
                }
            }
        }
    }

    /// Calls `visit` with the text before each match and the match; gives the text after the last.
    pub fn each_match<'t>(
        &self,
        text: &'t str,
        mut visit: impl FnMut(&'t str, &Captures<'t>) -> Result<()>,
    ) -> Result<&'t str> {
        let (mut done, mut was_empty) = (0, false);
        while let Some(found) = self.search(text, done, was_empty)? {
            let extent = extent(&found);
            visit(text.get(done..extent.start).unwrap_or_default(), &found)?;
            (done, was_empty) = (extent.end, extent.is_empty());
        }
        Ok(&text[done..])
    }

    /// `text` with `replacement` in place of each match.
    pub fn substitute(&self, text: &str, replacement: &[Piece]) -> Result<Str> {
        let mut out = Str::default();
        let rest = self.each_match(text, |before, found| {
            out.push_str(before)?;
            replacement.iter().try_for_each(|piece| match *piece {
                Piece::Character(c) => out.push_str(c.encode_utf8(&mut [0; 4])),
                Piece::Group(group) if group >= found.len() => Err(no_group(group)),
                Piece::Group(group) => {
                    out.push_str(found.get(group).map_or("", |group| group.as_str()))
                }
            })
        })?;
        out.push_str(rest)?;
        Ok(out)
    }

    /// Reads a replacement, in which `\1` and `\g<name>` stand for groups.
    pub fn replacement(&self, mut rest: &str) -> Result<Vec<Piece>> {
        budget::reserve_values(rest.len())?;
        let mut pieces = Vec::new();
        while let Some((plain, after)) = rest.split_once('\\') {
            pieces.extend(plain.chars().map(Piece::Character));
            rest = after;
            pieces.push(self.escape(&mut rest)?);
        }
        pieces.extend(rest.chars().map(Piece::Character));
        Ok(pieces)
    }

    fn escape(&self, rest: &mut &str) -> Result<Piece> {
        if let Some(c) = take_octal(rest) {
            return Ok(Piece::Character(c));
        }
        if let Some((name, after)) = rest.strip_prefix("g<").and_then(|rest| rest.split_once('>')) {
            *rest = after;
            return self.group(name);
        }
        let escaped = match rest.chars().next() {
            Some('1'..='9') => return self.group(take_digits(rest, 10, 2)),
            Some('\\') => Some('\\'),
            Some(letter) if letter.is_ascii_alphabetic() => control_character(letter),
            Some(_) => return Ok(Piece::Character('\\')),
            None => None,
        };
        let escaped = escaped.ok_or_else(|| {
            let letter: String = rest.chars().take(1).collect();
            Error::named("RegexError", format!("bad escape `\\{letter}` in the replacement"))
        })?;
        *rest = &rest[1..];
        Ok(Piece::Character(escaped))
    }

    fn group(&self, name: &str) -> Result<Piece> {
        let engine = self.engine(FIRST_LIMIT, false)?;
        let number = name.parse().ok().filter(|&number| number < engine.captures_len());
        let number =
            number.or_else(|| engine.capture_names().position(|known| known == Some(name)));
        number.map(Piece::Group).ok_or_else(|| no_group(name))
    }
}

fn extent(found: &Captures) -> Range<usize> {
    found.get(0).map_or(0..0, |whole| whole.range())
}

fn no_group(name: impl std::fmt::Display) -> Error {
    Error::named("RegexError", format!("the regex has no group {name}"))
}
