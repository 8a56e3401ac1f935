//! The inputs that are addressed to the prompt itself.
//!
//! Code can start with a colon too, so only these exact words are commands.

use polylect_stdlib::text::did_you_mean;

use crate::Error;

pub(super) const WORDS: [&str; 7] =
    [":help", ":type", ":load", ":ir", ":dialect", ":reset", ":quit"];

pub(super) const HELP: &str = "\
:help NAME              Explain a builtin, a method or a module
:type EXPRESSION        Show its type. A language without static types has to compute it
:load FILE              Run a file as if it were typed here, and keep its definitions
:ir [CODE]              Show the IR of the last input, or of CODE without running it
:dialect [NAME [YEAR]]  Change the language. Each keeps its definitions
:reset                  Forget the definitions of this language
:quit                   Leave, as Ctrl-D does

Tab completes names and methods, Up and Ctrl-R find earlier inputs, and Ctrl-C stops an input.
An input goes on over several lines while a bracket, a block or a statement is open.
";

/// Each holds the rest of its line.
pub(super) enum Command<'a> {
    Help(&'a str),
    Type(&'a str),
    Load(&'a str),
    Ir(&'a str),
    Dialect(&'a str),
    Reset,
    Quit,
}

impl Command<'_> {
    pub fn parse(line: &str) -> Option<Command<'_>> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        Some(match (word, rest.trim()) {
            (":help", name) => Command::Help(name),
            (":type", code) if !code.is_empty() => Command::Type(code),
            (":load", path) if !path.is_empty() => Command::Load(path),
            (":ir", code) => Command::Ir(code),
            (":dialect", words) => Command::Dialect(words),
            (":reset", "") => Command::Reset,
            (":quit" | ":q" | ":exit", "") => Command::Quit,
            _ => return None,
        })
    }
}

/// A better error for `text`, which did not compile, if it was meant as a command.
pub(super) fn mistyped(text: &str) -> Option<Error> {
    let word = text.split_whitespace().next()?;
    let is_meant = word.strip_prefix(':')?.bytes().all(|byte| byte.is_ascii_lowercase());
    let error = match word {
        _ if !is_meant || word == ":" => return None,
        _ if WORDS.contains(&word) => Error::usage(format!("`{word}` is not used this way")),
        _ => Error::usage(format!("there is no command `{word}`")).help(did_you_mean(word, WORDS)),
    };
    Some(error.help(Some("`:help` lists the commands".into())))
}
