//! Guesses which overload a token is from the types of its operands, as a reader of the program
//! would. Only explanations depend on it: it takes no notice of mapping on a mismatch, or of None.

use std::ops::BitOr;

use crate::tokens::{Overload, Token};

/// The types that a value may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Types {
    bits: u16,
    /// The value, if it is a literal that may choose an option.
    literal: Option<u8>,
}

impl BitOr for Types {
    type Output = Types;

    fn bitor(self, other: Types) -> Types {
        Types { bits: self.bits | other.bits, literal: None }
    }
}

impl Types {
    /// Reads the words of the token table, such as `str/none` or `col(int)`.
    pub fn named(words: &str) -> Types {
        let bits = |word: &str| match word.split('(').next().unwrap_or(word) {
            "none" => 1,
            "natural" => 1 << 1,
            "negative" => 1 << 2,
            "float" => 1 << 3,
            "complex" => 1 << 4,
            "str" => 1 << 5,
            "ints" => 1 << 6,
            "list" => 3 << 6,
            "tuple" => 1 << 8,
            "set" => 1 << 9,
            "dict" => 1 << 10,
            "int" => Types::named("natural/negative").bits,
            // A complex number has overloads of its own where it matters.
            "num" => Types::named("int/float").bits,
            "lst" => Types::named("list/tuple").bits,
            "seq" => Types::named("str/lst").bits,
            "col" => Types::named("seq/set/dict").bits,
            _ if options(word).is_some() => Types::named("natural").bits,
            _ => Types::named("num/complex/col").bits,
        };
        Types { bits: words.split('/').map(bits).fold(0, u16::bitor), literal: None }
    }

    pub fn of_number(digits: &str) -> Types {
        Types {
            literal: digits.parse().ok(),
            ..Types::named(if digits.contains('.') { "float" } else { "natural" })
        }
    }

    fn is_within(self, words: &str) -> bool {
        self.bits & !Types::named(words).bits == 0
    }

    /// Those of an element, where a number stands for its range.
    pub fn element(self) -> Types {
        match self {
            _ if self.is_within("num/ints") => Types::named("int"),
            _ if self.is_within("str") => self,
            _ => Types::named("any"),
        }
    }

    /// What is left of them if they must fit `pattern`, and whether they are sure to.
    fn matched(self, pattern: &str) -> (Types, bool) {
        let narrowed = Types { bits: self.bits & Types::named(pattern).bits, ..self };
        match (pattern.split('/').find_map(options), self.literal) {
            (Some(options), Some(chosen)) if !options.contains(&chosen) => {
                (Types { bits: 0, ..self }, false)
            }
            (Some(_), None) => (narrowed, self.is_within("none") && narrowed == self),
            _ => (narrowed, narrowed == self),
        }
    }
}

/// The numbers that a word such as `8` or `0-5` stands for.
fn options(word: &str) -> Option<std::ops::RangeInclusive<u8>> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    Some(first.parse().ok()?..=last.parse().ok()?)
}

/// The types of the result, if the overload may apply, and whether it is sure to.
fn outcome(overload: &Overload, operands: &[Types]) -> Option<(Types, bool)> {
    let given = operands.iter().copied().chain(std::iter::repeat(Types::named("none")));
    let matches: Vec<(Types, bool)> = overload
        .operands
        .split_whitespace()
        .zip(given)
        .map(|(pattern, types)| types.matched(pattern))
        .collect();
    let operand = |at: usize| {
        matches.get(at).map_or(Types::named("any"), |&(types, _)| Types { literal: None, ..types })
    };
    let result = match overload.result {
        "A" => operand(0),
        "B" => operand(1),
        "element" => operand(0).element(),
        words => Types::named(words),
    };
    let is_sure = matches.iter().all(|&(_, is_sure)| is_sure);
    matches.iter().all(|(types, _)| types.bits != 0).then_some((result, is_sure))
}

/// What `token` does to such operands, in a few words, and the types of its result.
pub(super) fn apply(token: &Token, operands: &[Types]) -> (String, Types) {
    let (mut names, mut results) = (Vec::new(), Vec::new());
    for overload in token.overloads {
        let Some((result, is_sure)) = outcome(overload, operands) else { continue };
        names.extend(overload.name.filter(|name| !names.contains(name)));
        results.push(result);
        if is_sure {
            break;
        }
    }
    let name = match names[..] {
        [only] => only.to_owned(),
        [first, second] if results.len() < token.overloads.len() => format!("{first}, or {second}"),
        _ => token.name.to_owned(),
    };
    (name, results.into_iter().reduce(Types::bitor).unwrap_or(Types::named("any")))
}
