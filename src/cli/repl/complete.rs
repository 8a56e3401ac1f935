//! Completes the word before the cursor: a name, a member after a dot, a command, or a file.
//!
//! Code is completed as in an editor, by analysing it as the next input. Where that cannot tell,
//! as in a dialect without types, the values that earlier inputs have left are asked.

use std::rc::Rc;
use std::sync::Arc;

use polylect_core::{Frontend, Instance};
use rustyline::completion::FilenameCompleter;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper, completion};

use super::command::WORDS;
use crate::Compiler;
use crate::cli::doc::Reference;
use crate::editor::Editor;
use crate::editor::words::{is_in_word, owner_at_end};

const INDENT: &str = "    ";
const NAME: &str = "<input>";

pub(super) struct Completer {
    pub frontend: Arc<dyn Frontend>,
    /// For the next input.
    pub compiler: Compiler,
    pub reference: Rc<Reference>,
    pub inputs: Vec<Instance>,
    /// The earlier lines of an input that is not finished, each with its line end.
    pub begun: String,
}

impl Completer {
    /// All that the word at the end of `line` may be. It starts after `before`.
    fn choices(&self, line: &str, before: &str) -> Vec<String> {
        let owner = owner_at_end(before);
        if before == ":" {
            return WORDS.iter().map(|word| word[1..].to_owned()).collect();
        } else if line.starts_with(":help ") {
            return match owner {
                Some(owner) => self.reference.members(owner).map(String::from).collect(),
                None => self.reference.first_words().map(String::from).collect(),
            };
        }
        let code = [":type ", ":ir "].iter().find_map(|command| line.strip_prefix(command));
        let text = format!("{}{}", self.begun, code.unwrap_or(line));
        let mut editor = Editor::with_compiler(self.compiler.clone());
        editor.open(NAME, text.as_str());
        let found = editor.complete(NAME, text.len());
        let mut names: Vec<String> = found.items.into_iter().map(|item| item.name).collect();
        match owner {
            None if !before.ends_with('@') => {
                names.extend(self.frontend.defined_names(&self.inputs))
            }
            Some(owner)
                if found.is_guess
                    && owner_at_end(
                        before.trim_end_matches(['.', ':']).trim_end_matches(is_in_word),
                    )
                    .is_none() =>
            {
                return self.frontend.member_names(&self.inputs, owner).unwrap_or(names);
            }
            _ => {}
        }
        names
    }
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
        } else if line.starts_with(":load ") {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        let line = &line[..cursor];
        let (before, typed) = line.split_at(line.trim_end_matches(is_in_word).len());
        let mut choices = self.choices(line, before);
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
