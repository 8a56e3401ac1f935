//! Completes the word before the cursor: a name, a member after a dot, or a command.

use std::rc::Rc;
use std::sync::Arc;

use polylect_core::{Frontend, Instance};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper, completion};

use super::command::WORDS;
use crate::cli::doc::Reference;

const INDENT: &str = "    ";

pub(super) struct Completer {
    pub frontend: Arc<dyn Frontend>,
    pub reference: Rc<Reference>,
    pub inputs: Vec<Instance>,
}

impl Completer {
    /// All that a word may be, when `before` leads up to it.
    fn choices(&self, before: &str) -> Vec<String> {
        if before == ":" {
            return WORDS.iter().map(|word| word[1..].to_owned()).collect();
        }
        let Some(before) = before.strip_suffix('.').or_else(|| before.strip_suffix("::")) else {
            let mut names = self.frontend.defined_names(&self.inputs);
            names.extend(self.reference.first_words().map(str::to_owned));
            return names;
        };
        let (before, owner) = split_last_word(before);
        let is_a_name = !before.ends_with('.');
        let defined = self.frontend.member_names(&self.inputs, owner).filter(|_| is_a_name);
        defined.unwrap_or_else(|| self.reference.members(owner).map(str::to_owned).collect())
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn split_last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_in_word).len())
}

impl completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if line[..cursor].trim().is_empty() {
            return Ok((cursor, vec![INDENT.into()]));
        }
        let (before, typed) = split_last_word(&line[..cursor]);
        let mut choices = self.choices(before);
        choices.retain(|it| it.starts_with(typed) && !it.is_empty() && it.chars().all(is_in_word));
        choices.sort_unstable();
        choices.dedup();
        Ok((before.len(), choices))
    }
}

impl Hinter for Completer {
    type Hint = String;
}

impl Highlighter for Completer {}

impl Validator for Completer {}

impl Helper for Completer {}
