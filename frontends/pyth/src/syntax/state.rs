//! What the text so far has changed about the text to come.

use crate::tokens::{Operator, SLOTS, Token};

#[derive(Clone)]
pub(crate) struct State {
    /// Whether `J`, and `K`, are variables by now.
    pub assigned: [bool; 2],
    /// For each token, which of its variables or spellings comes next.
    turns: [u8; SLOTS],
    /// The functions that some `D` defines.
    pub defined: Vec<&'static Token>,
}

impl Default for State {
    fn default() -> State {
        State { assigned: [false; 2], turns: [0; SLOTS], defined: Vec::new() }
    }
}

impl State {
    /// Whether some `D` defines the function that is spelt `text`.
    pub fn defines(&self, text: &str) -> bool {
        self.defined.iter().any(|token| token.text == text)
    }

    /// Whether `token` is a `J` or `K` that has become a variable.
    pub(super) fn is_assigned(&self, token: &Token) -> bool {
        token.operator() == Some(Operator::Initialise)
            && self.assigned[usize::from(token.text == "K")]
    }

    /// The one of `choices` whose turn it is for `token`.
    pub(super) fn turn(&self, token: &Token, choices: &[&'static str]) -> &'static str {
        choices[usize::from(self.turns[token.slot()])]
    }

    /// Moves on to the next of `choices`, and gives the turn that it was.
    pub(super) fn advance(&mut self, token: &Token, choices: &[&str]) -> u8 {
        let turn = &mut self.turns[token.slot()];
        let is_last = usize::from(*turn) + 1 == choices.len();
        std::mem::replace(turn, if is_last { 0 } else { *turn + 1 })
    }

    pub(super) fn go_back(&mut self, token: &Token, turn: u8) {
        self.turns[token.slot()] = turn;
    }
}
