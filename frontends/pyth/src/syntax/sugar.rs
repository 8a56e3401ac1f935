//! Sugar: a letter after a function that changes how it is applied.
//!
//! Most of it is defined by rewriting: the operands are measured, put into a template, and parsed
//! again. The second reading gives lambdas inside them other variables, and programs rely on that.

use std::mem;

use polylect_core::Diagnostic;

use super::lexer::Word;
use super::mistakes;
use super::parser::{Parsed, Parser};
use super::stream::Cursor;
use super::tree::{Kind, NodeId};
use crate::tokens::{self, Form, Sugar, Token, UNBOUNDED};

/// A function with the sugar that follows it.
pub(super) struct Sugared {
    token: &'static Token,
    /// The function's word, and all letters but the last.
    function: Vec<Word>,
    /// The last letter, which is the outermost.
    letter: Word,
    kind: Sugar,
}

fn sugar_kind(word: Word) -> Option<Sugar> {
    match tokens::sugar(word.token()?)?.form {
        Form::Sugar(kind) => Some(kind),
        _ => None,
    }
}

impl Parser<'_> {
    /// Takes the sugar after a function, if it has any.
    pub(super) fn sugar_after(&mut self, token: &'static Token, word: Word) -> Option<Sugared> {
        self.peek().and_then(sugar_kind).filter(|_| token.arity() > 0)?;
        let (mut function, mut rest) = (vec![word], self.next);
        while let Some((letter, after)) = self.stream.split(rest)
            && sugar_kind(letter).is_some()
        {
            function.push(letter);
            rest = after;
        }
        let letter = function.pop()?;
        let kind =
            sugar_kind(letter).filter(|&kind| kind != Sugar::LeftMap || token.arity() > 1)?;
        self.next = rest;
        if !self.scanning {
            self.tree.sugar.push(letter.span);
        }
        Some(Sugared { token, function, letter, kind })
    }

    pub(super) fn sugared(&mut self, sugared: Sugared) -> Parsed {
        let Sugared { token, ref function, letter, kind } = sugared;
        let arity = token.arity();
        let words = match kind {
            Sugar::Bifurcate | Sugar::Invariant | Sugar::Conditional => {
                return self.twice(&sugared);
            }
            Sugar::Fold if arity == 1 => return self.repeat(&sugared),
            Sugar::Fold if arity == 2 => return self.fold(&sugared),
            Sugar::Fold => [function.clone(), letter.expand(".*"), self.measure(1)?].concat(),
            Sugar::Vectorise => [function.clone(), letter.expand("MC,"), self.measure(2)?].concat(),
            Sugar::Map => {
                let (lambda, element) = self.lambda_words(letter, "m");
                let fold = letter.expand(if arity == 1 { "" } else { "F" });
                [lambda, function.clone(), fold, element, self.measure(1)?].concat()
            }
            _ if arity == UNBOUNDED => {
                return Err(mistakes::sugar_needs_arity(self.source, letter, token));
            }
            Sugar::LeftMap => {
                let (lambda, element) = self.lambda_words(letter, "m");
                let fixed = self.measure(arity - 1)?;
                [lambda, function.clone(), fixed, element, self.measure(1)?].concat()
            }
            Sugar::RightMap => self.with_element_first(&sugared, "m")?,
            Sugar::Order => self.with_element_first(&sugared, "o")?,
            Sugar::Filter => self.with_element_first(&sugared, "f")?,
        };
        self.parse_alone(letter, &words)
    }

    fn with_element_first(
        &mut self,
        sugared: &Sugared,
        text: &str,
    ) -> Result<Vec<Word>, Diagnostic> {
        let (lambda, element) = self.lambda_words(sugared.letter, text);
        let operands = self.measure(sugared.token.arity())?;
        Ok([lambda, sugared.function.clone(), element, operands].concat())
    }

    /// The words for the lambda token `text`, and for the variables that it would bind here.
    fn lambda_words(&self, letter: Word, text: &str) -> (Vec<Word>, Vec<Word>) {
        let variables = match tokens::find(text) {
            Some(token @ Token { form: Form::Lambda { variables, .. }, .. }) => {
                self.state.turn(token, variables)
            }
            _ => "",
        };
        (letter.expand(text), letter.expand(variables))
    }

    /// Takes the words of the next `count` operands.
    fn measure(&mut self, count: usize) -> Result<Vec<Word>, Diagnostic> {
        let (start, nodes, assigned) = (self.next, self.tree.nodes().len(), self.state.assigned);
        let was = (mem::replace(&mut self.in_sugar, true), mem::replace(&mut self.scanning, true));
        for _ in 0..count {
            self.expression()?;
        }
        (self.in_sugar, self.scanning) = was;
        self.tree.truncate(nodes);
        // Within another scan there is no second reading: that would take exponential time.
        if self.scanning {
            return Ok(Vec::new());
        }
        self.state.assigned = assigned;
        Ok(self.stream.between(start, self.next))
    }

    /// Parses `words` as if they ended the program.
    fn parse_alone(&mut self, letter: Word, words: &[Word]) -> Parsed {
        if self.scanning {
            return Ok(Some(self.node(Kind::Invalid, letter, Vec::new())));
        }
        let rest = mem::replace(&mut self.next, self.stream.prepend(words, Cursor::default()));
        let parsed = self.expression()?;
        match mem::replace(&mut self.next, rest) {
            left if left.is_end() => Ok(parsed),
            _ => Err(mistakes::sugar_leaves_words(self.source, letter)),
        }
    }

    fn repeat(&mut self, sugared: &Sugared) -> Parsed {
        let letter = sugared.letter;
        let (start, count) = (self.expression()?, self.expression()?);
        let body =
            self.parse_alone(letter, &[sugared.function.clone(), letter.expand("b")].concat())?;
        Ok(Some(match body.zip(start) {
            Some((body, start)) => {
                self.node(Kind::Repeat, letter, [body, start].into_iter().chain(count).collect())
            }
            None => self.lacks_operand(letter),
        }))
    }

    fn fold(&mut self, sugared: &Sugared) -> Parsed {
        let Sugared { token, ref function, letter, .. } = *sugared;
        let operand = self.measure(1)?;
        if let (&[word], Form::Function { .. }) = (&function[..], token.form) {
            let operand = self.parse_alone(letter, &operand)?;
            return Ok(Some(self.node(Kind::Fold(token), word, Vec::from_iter(operand))));
        }
        let (lambda, variables) = self.lambda_words(letter, ".U");
        self.parse_alone(letter, &[lambda, function.clone(), variables, operand].concat())
    }

    /// `B`, `I` and `W` read an operand once by itself, and again after the function.
    fn twice(&mut self, sugared: &Sugared) -> Parsed {
        let Sugared { ref function, letter, kind, .. } = *sugared;
        let condition = if kind == Sugar::Conditional { self.expression()? } else { None };
        let alone = self.look_ahead(letter)?;
        self.put_back(function);
        let applied = self.expression()?;
        let (kind, operands) = match (kind, condition, alone.zip(applied), tokens::find("?")) {
            (Sugar::Bifurcate, _, Some((alone, applied)), _) => (Kind::Both, vec![alone, applied]),
            (Sugar::Invariant, _, Some((alone, applied)), _) => {
                (Kind::Equal, [self.compared(alone), self.compared(applied)].concat())
            }
            (_, Some(condition), Some((alone, applied)), Some(choose)) => {
                (Kind::Apply(choose), vec![condition, applied, alone])
            }
            _ => return Ok(Some(self.lacks_operand(letter))),
        };
        Ok(Some(self.node(kind, letter, operands)))
    }

    /// Parses the next operand without taking it.
    fn look_ahead(&mut self, letter: Word) -> Parsed {
        if self.scanning {
            return Ok(Some(self.node(Kind::Invalid, letter, Vec::new())));
        }
        let before = (self.next, self.state.assigned, mem::replace(&mut self.in_sugar, true));
        let parsed = self.expression();
        (self.next, self.state.assigned, self.in_sugar) = before;
        parsed
    }

    /// One `I` inside another makes a chain, `a == b == c`, as it does in the original.
    fn compared(&self, side: NodeId) -> Vec<NodeId> {
        match self.tree[side].kind {
            Kind::Equal => self.tree[side].operands.clone(),
            _ => vec![side],
        }
    }

    fn lacks_operand(&mut self, letter: Word) -> NodeId {
        self.report(letter, mistakes::sugar_lacks_operand(self.source, letter))
    }
}
