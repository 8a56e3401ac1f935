//! The prompt: reads inputs, and runs each as the continuation of those before it.
//!
//! Every dialect has a session of its own, so that `:dialect` can leave one and come back.

mod command;
mod complete;
mod console;
mod session;

use std::collections::HashMap;
use std::io::{self, IsTerminal};

use polylect_core::Fault;

use super::report;
use super::run::Task;
use crate::{Error, Result};
use command::Command;
use console::{Console, Line};
use session::Session;

const CONTINUATION: &str = "...";

/// Whether someone is there to type, so that a command without a file should open the prompt.
pub(super) fn is_at_terminal() -> bool {
    io::stdin().is_terminal()
}

/// The prompt of a dialect's own command.
#[cfg(feature = "pyth")]
pub(super) fn start_in(
    common: &super::Common,
    dialect: &str,
    settings: &[(&str, String)],
) -> Result<()> {
    start(&Task::new(common, common.engine(), Some(dialect.into()), &Default::default())?, settings)
}

/// Runs the prompt until its input ends. `settings` are switches for the first dialect.
pub(super) fn start(task: &Task, settings: &[(&str, String)]) -> Result<()> {
    let console = Console::open()?;
    let dialect = task.dialect.as_deref().unwrap_or_else(|| default_dialect(task));
    let session = Session::new(task, &console, dialect, task.common.edition.as_deref(), settings)?;
    console.use_history(session.name());
    if is_at_terminal() {
        let (version, name) = (env!("CARGO_PKG_VERSION"), session.name());
        report::print(format!("Polylect {version}, speaking {name}. Try :help; Ctrl-D leaves.\n"))?;
    }
    Prompt { task, console, session, resting: HashMap::new() }.run()
}

/// Lily, the one that is made for programs typed by people, unless it is not built in.
fn default_dialect<'a>(task: &'a Task) -> &'a str {
    let names = task.engine.frontends().map(|frontend| frontend.name());
    names.min_by_key(|&name| name != "lily").unwrap_or_default()
}

struct Prompt<'a> {
    task: &'a Task<'a>,
    console: Console,
    session: Session,
    /// The sessions that `:dialect` has left, by name.
    resting: HashMap<String, Session>,
}

impl Prompt<'_> {
    fn run(mut self) -> Result<()> {
        loop {
            self.console.set_completer(self.session.completer(String::new()));
            let outcome = match self.console.read(&format!("{}> ", self.session.name()))? {
                Line::End => return Ok(()),
                Line::Cancelled => continue,
                Line::Text(line) if line.trim().is_empty() => continue,
                Line::Text(line) => self.obey(line),
            };
            let finished = self.console.finish_line();
            match outcome.and(finished) {
                Err(error) if matches!(error.fault(), Some(Fault::Exit(_) | Fault::Output(_))) => {
                    return Err(error);
                }
                Err(error) => self.task.common.report(error.diagnostic()),
                Ok(()) => {}
            }
            self.task.common.report_warnings();
        }
    }

    fn obey(&mut self, line: String) -> Result<()> {
        let Some(command) = Command::parse(&line) else { return self.evaluate(line) };
        self.console.remember(&line);
        match command {
            Command::Help("") => report::print(command::HELP),
            Command::Help(name) => report::print(self.session.reference().describe(name)?),
            Command::Type(code) => report::print(self.session.type_of(code)? + "\n"),
            // Completion escapes the spaces in a path.
            Command::Load(path) => {
                self.session.load(path.replace("\\ ", " ").as_ref(), &self.console)
            }
            Command::Ir(code) => report::print(self.session.ir(code)?),
            Command::Dialect("") => report::print(self.dialects()),
            Command::Dialect(words) => self.switch(words),
            Command::Reset => {
                self.session.restart(self.task, &self.console);
                Ok(())
            }
            Command::Quit => Err(polylect_core::Error::exit(0).into()),
        }
    }

    /// Reads on while `text` ends too early, and runs it.
    fn evaluate(&mut self, mut text: String) -> Result<()> {
        let prompt = format!("{CONTINUATION:>width$} ", width = self.session.name().len() + 1);
        let mut compiled = self.session.compile(&text);
        while compiled.as_ref().is_err_and(is_unfinished) {
            self.console.set_completer(self.session.completer(format!("{text}\n")));
            match self.console.read(&prompt)? {
                Line::Text(line) => text = format!("{text}\n{line}"),
                Line::Cancelled => return Ok(()),
                Line::End => break,
            }
            compiled = self.session.compile(&text);
        }
        self.console.remember(&text);
        let program = compiled.map_err(|error| command::mistyped(&text).unwrap_or(error))?;
        self.session.run(&program, &self.console)
    }

    fn dialects(&self) -> String {
        let mut choices = Vec::new();
        for frontend in self.task.engine.frontends() {
            let (name, years) = (frontend.name(), frontend.editions().iter());
            choices.push(name.to_owned());
            choices.extend(years.map(|year| format!("{name} {year}")));
        }
        format!("This is {}. There are: {}.\n", self.session.name(), choices.join(", "))
    }

    /// `words` are a dialect, and perhaps the year of an edition.
    fn switch(&mut self, words: &str) -> Result<()> {
        let (dialect, edition) = match words.split_once(char::is_whitespace) {
            Some((dialect, year)) => (dialect, Some(year.trim())),
            None => (words, None),
        };
        let fresh = Session::new(self.task, &self.console, dialect, edition, &[])?;
        if fresh.name() != self.session.name() {
            let next = self.resting.remove(fresh.name()).unwrap_or(fresh);
            let left = std::mem::replace(&mut self.session, next);
            self.resting.insert(left.name().to_owned(), left);
            self.console.use_history(self.session.name());
        }
        Ok(())
    }
}

fn is_unfinished(error: &Error) -> bool {
    error.diagnostics().iter().any(|diagnostic| diagnostic.is_unfinished)
}
