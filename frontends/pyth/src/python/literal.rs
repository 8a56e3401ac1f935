//! Reads Python literals, which are Pyth's input, and the arithmetic that `v` also takes.
//!
//! Values are built as they are read. There are no names and no calls, so nothing that is read
//! can do more than compute.

use polylect_core::stack::descend;
use polylect_core::{Dict, Error, List, Result, Str, Value, budget};
use polylect_stdlib::python::{self, Number};
use polylect_stdlib::text;

use super::scalar::{starts_string, take_number, take_string};

/// How much of Python a text may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    Literals,
    Arithmetic,
}

type Operation = fn(&Value, &Value) -> Result<Value>;
type Comparison = fn(&Value, &Value) -> Result<bool>;

/// With how tightly each binds. A spelling comes before those that it starts with.
const OPERATIONS: &[(&str, u8, Operation)] = &[
    ("**", POWER, python::pow),
    ("*", 6, python::mul),
    ("//", 6, python::floor_div),
    ("/", 6, python::true_div),
    ("%", 6, python::modulo),
    ("+", 5, python::add),
    ("-", 5, python::sub),
    ("<<", 4, python::shift_left),
    (">>", 4, python::shift_right),
    ("&", 3, python::bit_and),
    ("^", 2, python::bit_xor),
    ("|", 1, python::bit_or),
];
const UNARY: u8 = 7;
const POWER: u8 = 8;

const COMPARISONS: &[(&str, Comparison)] = &[
    ("==", python::equal),
    ("!=", |a, b| Ok(!python::equal(a, b)?)),
    ("<=", python::less_equal),
    (">=", python::greater_equal),
    ("<", python::less),
    (">", python::greater),
];

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    grammar: Grammar,
    /// An `and` or `or` is already decided, so operations are read but not done.
    is_skipping: bool,
}

/// The value that `text` spells. Values with commas between them are a tuple.
pub(crate) fn read(text: &str, grammar: Grammar) -> Result<Value> {
    budget::work(text.len() as u64)?;
    let mut reader = Reader { text, rest: text, grammar, is_skipping: false };
    let first = reader.value()?;
    let value = reader.tuple_from(first, "")?;
    if reader.peek().is_empty() { Ok(value) } else { Err(reader.unexpected()) }
}

impl<'a> Reader<'a> {
    /// What is left, from the next thing that is no white space or comment.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_ascii_start();
        while let Some(comment) = self.rest.strip_prefix('#') {
            self.rest = comment.split_once('\n').unwrap_or_default().1.trim_ascii_start();
        }
        self.rest
    }

    fn take(&mut self, text: &str) -> bool {
        self.peek().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn refusal(&self, why: &str) -> Error {
        let (what, help) = match self.grammar {
            Grammar::Literals if self.text.contains(char::is_alphabetic) => {
                ("a Python literal", "put a string in quotes, or read plain text with `z` or `w`")
            }
            Grammar::Literals => (
                "a Python literal",
                "a literal is a number, a quoted string, or brackets with commas in them",
            ),
            Grammar::Arithmetic => (
                "a Python literal or arithmetic",
                "other Python is not supported; `.v` evaluates Pyth",
            ),
        };
        let message = format!("{} is not {what}: {why}", text::repr(self.text));
        Error::named("SyntaxError", message).with_help(help)
    }

    fn unexpected(&mut self) -> Error {
        let rest = self.peek();
        let word =
            rest.split(|c: char| !c.is_alphanumeric()).next().filter(|word| !word.is_empty());
        match word.or(rest.split_inclusive(|_| true).next()) {
            Some(word) => self.refusal(&format!("{} is unexpected", text::repr(word))),
            None if self.text.trim_ascii().is_empty() => self.refusal("it is empty"),
            None => self.refusal("it ends too soon"),
        }
    }

    fn value(&mut self) -> Result<Value> {
        descend(|| match self.grammar {
            Grammar::Literals => self.literal(),
            Grammar::Arithmetic => {
                self.connected("or", true, |this| this.connected("and", false, Self::negation))
            }
        })
    }

    /// Of arithmetic, a literal has only a sign, and the sum that spells a complex number.
    fn literal(&mut self) -> Result<Value> {
        let sign = ["-", "+"].into_iter().find(|sign| self.take(sign));
        let first = self.atom()?;
        let first = match sign {
            Some(_) if Number::of(&first).is_none() || first.as_bool().is_some() => {
                return Err(self.refusal("only a number can have a sign"));
            }
            Some("-") => python::neg(&first)?,
            _ => first,
        };
        let Some(sign) = ["-", "+"].into_iter().find(|sign| self.take(sign)) else {
            return Ok(first);
        };
        let second = self.atom()?;
        match (Number::of(&first), Number::of(&second), sign) {
            (None | Some(Number::Complex(_)), ..) => Err(self.refusal("it has arithmetic")),
            (_, Some(Number::Complex(_)), "+") => python::add(&first, &second),
            (_, Some(Number::Complex(_)), _) => python::sub(&first, &second),
            _ => Err(self.refusal("it has arithmetic")),
        }
    }

    /// Operands with `word` between them. The first whose truth is `deciding` is the result.
    fn connected(
        &mut self,
        word: &str,
        deciding: bool,
        operand: fn(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let (mut result, was_skipping) = (operand(self)?, self.is_skipping);
        while self.take(word) {
            self.is_skipping |= result.is_true() == deciding;
            let next = operand(self)?;
            if !self.is_skipping {
                result = next;
            }
        }
        self.is_skipping = was_skipping;
        Ok(result)
    }

    fn negation(&mut self) -> Result<Value> {
        if self.take("not") {
            Ok((!descend(|| self.negation())?.is_true()).into())
        } else {
            self.comparison()
        }
    }

    fn comparison(&mut self) -> Result<Value> {
        let (mut left, mut verdict) = (self.operation(0)?, None);
        while let Some((_, holds)) = COMPARISONS.iter().find(|(spelling, _)| self.take(spelling)) {
            let right = self.operation(0)?;
            verdict = Some(verdict != Some(false) && !self.is_skipping && holds(&left, &right)?);
            left = right;
        }
        Ok(verdict.map_or(left, Value::from))
    }

    /// Reads operations that bind more tightly than `floor`.
    fn operation(&mut self, floor: u8) -> Result<Value> {
        let mut left = self.signed()?;
        while let rest = self.peek()
            && let Some(&(spelling, level, apply)) =
                OPERATIONS.iter().find(|(spelling, ..)| rest.starts_with(spelling))
            && level > floor
        {
            self.take(spelling);
            let right = descend(|| self.operation(level.min(UNARY)))?;
            left = if self.is_skipping { right } else { apply(&left, &right)? };
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Value> {
        let Some(sign) = ["-", "+", "~"].into_iter().find(|sign| self.take(sign)) else {
            return self.atom();
        };
        let operand = descend(|| self.operation(UNARY))?;
        match sign {
            _ if self.is_skipping => Ok(operand),
            "-" => python::neg(&operand),
            "+" => python::neg(&python::neg(&operand)?),
            _ => python::invert(&operand),
        }
    }

    fn atom(&mut self) -> Result<Value> {
        match self.peek().as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                take_number(&mut self.rest).map_err(|error| self.reworded(error))
            }
            _ if starts_string(self.rest) => self.strings(),
            _ if self.take("[") => Ok(self.items(List::new(), "]")?.into()),
            _ if self.take("(") => self.parenthesised(),
            _ if self.take("{") => self.braced(),
            _ if self.take("True") => Ok(true.into()),
            _ if self.take("False") => Ok(false.into()),
            _ if self.take("None") => Ok(Value::NONE),
            _ if self.take("set()") => Ok(Dict::new_set().into()),
            _ => Err(self.unexpected()),
        }
    }

    fn reworded(&self, error: Error) -> Error {
        if error.is_catchable() { self.refusal("a number in it is malformed") } else { error }
    }

    /// Strings next to each other are one.
    fn strings(&mut self) -> Result<Value> {
        let mut whole = Str::default();
        while starts_string(self.peek()) {
            let part = take_string(&mut self.rest)?;
            whole.push_str(&part.ok_or_else(|| self.refusal("a string in it is not closed"))?)?;
        }
        Ok(whole.into())
    }

    /// Adds values to `items` up to `end`, which is empty for the end of the text.
    fn items(&mut self, items: List, end: &str) -> Result<List> {
        while !self.peek().is_empty() && (end.is_empty() || !self.rest.starts_with(end)) {
            items.push(self.value()?)?;
            if !self.take(",") {
                break;
            }
        }
        self.expect(end).map(|()| items)
    }

    fn tuple_from(&mut self, first: Value, end: &str) -> Result<Value> {
        if self.take(",") {
            return Ok(self.items(List::tuple(vec![first]), end)?.into());
        }
        self.expect(end).map(|()| first)
    }

    fn parenthesised(&mut self) -> Result<Value> {
        if self.take(")") {
            return Ok(List::tuple(Vec::new()).into());
        }
        let first = self.value()?;
        self.tuple_from(first, ")")
    }

    fn braced(&mut self) -> Result<Value> {
        let dict = Dict::new();
        while !self.take("}") {
            let key = self.value()?;
            if dict.is_empty() && !self.peek().starts_with(':') {
                self.separator()?;
                return Ok(Dict::set_of(self.items(vec![key].into(), "}")?.iter())?.into());
            }
            self.expect(":")?;
            dict.insert(key, self.value()?)?;
            self.separator()?;
        }
        Ok(dict.into())
    }

    fn separator(&mut self) -> Result<()> {
        if self.peek().starts_with('}') { Ok(()) } else { self.expect(",") }
    }
}
