//! Tells which overload a token is from the types of its operands: those that a trace has seen, or
//! those that a reader of the program would guess. Only explanations depend on it, and the guess
//! takes no notice of mapping on a mismatch, or of None.

use std::ops::BitOr;

use crate::tokens::{Form, Overload, Token};

/// No token has this option, or a higher one.
const BEYOND_OPTIONS: u8 = 14;

/// The types that a value may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Types {
    bits: u16,
    /// The value, if it is a literal that may choose an option.
    literal: Option<u8>,
    /// The bits of its elements, if a trace has seen them all.
    elements: Option<u16>,
}

impl BitOr for Types {
    type Output = Types;

    fn bitor(self, other: Types) -> Types {
        Types { bits: self.bits | other.bits, literal: None, elements: None }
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
        Types {
            bits: words.split('/').map(bits).fold(0, u16::bitor),
            literal: None,
            elements: None,
        }
    }

    pub fn of_number(digits: &str) -> Types {
        Types {
            literal: digits.parse().ok(),
            ..Types::named(if digits.contains('.') { "float" } else { "natural" })
        }
    }

    pub fn of_natural(value: i64) -> Types {
        let literal = value.min(BEYOND_OPTIONS.into()) as u8;
        Types { literal: Some(literal), ..Types::named("natural") }
    }

    pub fn with_elements(self, elements: Option<Types>) -> Types {
        Types { elements: elements.map(|types| types.bits), ..self }
    }

    fn is_within(self, words: &str) -> bool {
        self.bits & !Types::named(words).bits == 0
    }

    /// Those of an element, where a number stands for its range.
    pub fn element(self) -> Types {
        match self.elements {
            Some(bits) => Types { bits, literal: None, elements: None },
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
    let operands = &code_last(token, operands);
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

/// `r` takes its code before a sequence too.
fn code_last(token: &Token, operands: &[Types]) -> Vec<Types> {
    match *operands {
        [code, other, ..]
            if token.text == "r" && code.is_within("int") && other.is_within("seq") =>
        {
            vec![other, code]
        }
        _ => operands.to_vec(),
    }
}

/// What `token` has done to operands that had exactly these types, if its table says.
pub(super) fn taken(token: &Token, operands: &[Types]) -> Option<String> {
    let operands = code_last(token, operands);
    if let Some(name) = first_to_take(token, &operands) {
        return Some(name.to_owned());
    }
    // The run went on although no overload fits, so the token has mapped over a sequence.
    let mapped = operands.iter().position(|operand| operand.is_within("seq"))?;
    let mut inner = operands[..token.arity().min(operands.len())].to_vec();
    inner[mapped] = inner[mapped].element();
    let maps = matches!(token.form, Form::Function { arity: ..=2, .. });
    maps.then(|| format!("for each element: {}", apply(token, &inner).0))
}

fn first_to_take(token: &Token, operands: &[Types]) -> Option<&'static str> {
    let find = |complex_is_num: bool| {
        let fits = |(position, (pattern, types)): (usize, (&str, &Types))| {
            let is_complex_num = types.is_within("complex") && pattern.contains("num");
            // None in the place of an optional operand counts as absent.
            (pattern == "any" && position < token.required())
                || pattern.starts_with("lambda")
                || (complex_is_num && is_complex_num)
                || types.matched(pattern).0.bits != 0
        };
        let takes = |overload: &&Overload| {
            overload.operands.split_whitespace().zip(operands).enumerate().all(fits)
        };
        token.overloads.iter().find(takes)
    };
    let overload = find(false).or_else(|| find(true))?;
    Some(overload.name.unwrap_or(token.name))
}
