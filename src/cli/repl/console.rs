//! The terminal, which the prompt shares with the scripts that it runs.
//!
//! A script's input goes through the line editor too. Otherwise Ctrl-C could not end a script
//! that waits for a line, and two buffers would compete for piped input.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::{env, fs};

use polylect_core::Interrupt;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::complete::Completer;
use super::is_at_terminal;
use crate::cli::report;
use crate::{Error, Result};

const HISTORY_SIZE: usize = 1000;
/// Of an open line of output, only this many bytes are kept to be drawn again.
const LONGEST_PROMPT: usize = 1000;

pub(super) enum Line {
    Text(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D, or the end of piped input.
    End,
}

#[derive(Clone)]
pub(super) struct Console(Rc<Shared>);

struct Shared {
    editor: RefCell<Editor<Completer, FileHistory>>,
    history_file: RefCell<Option<PathBuf>>,
    /// What scripts have written since their last line end.
    open_line: RefCell<Vec<u8>>,
    interrupt: Interrupt,
}

impl Console {
    pub fn open() -> Result<Console> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_SIZE).map_err(unusable)?;
        let editor = RefCell::new(Editor::with_config(config.build()).map_err(unusable)?);
        let interrupt = Interrupt::new();
        if is_at_terminal() {
            let switch = interrupt.clone();
            ctrlc::set_handler(move || switch.trip()).map_err(unusable)?;
        }
        let (history_file, open_line) = Default::default();
        Ok(Console(Rc::new(Shared { editor, history_file, open_line, interrupt })))
    }

    /// The switch that Ctrl-C trips.
    pub fn interrupt(&self) -> &Interrupt {
        &self.0.interrupt
    }

    pub fn set_completer(&self, completer: Completer) {
        self.0.editor.borrow_mut().set_helper(Some(completer));
    }

    /// Reads a line. Piped input is not prompted for.
    pub fn read(&self, prompt: &str) -> Result<Line> {
        let prompt = if is_at_terminal() { prompt } else { "" };
        match self.0.editor.borrow_mut().readline(prompt) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(unusable(error)),
        }
    }

    /// Changes to the history of this dialect. One that cannot be read or saved is done without.
    pub fn use_history(&self, dialect: &str) {
        let file = state_folder().filter(|_| is_at_terminal()).map(|folder| {
            _ = fs::create_dir_all(&folder);
            folder.join(format!("{dialect}.history"))
        });
        let mut editor = self.0.editor.borrow_mut();
        _ = editor.clear_history();
        _ = file.as_ref().map(|file| editor.load_history(file));
        self.0.history_file.replace(file);
    }

    pub fn remember(&self, input: &str) {
        let mut editor = self.0.editor.borrow_mut();
        _ = editor.add_history_entry(input);
        _ = self.0.history_file.borrow().as_ref().map(|file| editor.append_history(file));
    }

    /// Ends the line that a script has left open, or that shows a `^C`.
    pub fn finish_line(&self) -> Result<()> {
        let is_open = !self.0.open_line.take().is_empty() || self.0.interrupt.is_tripped();
        self.0.interrupt.reset();
        if is_open { report::print("\n") } else { Ok(()) }
    }

    /// Standard output for a script, with a copy for `record`.
    pub fn output<'a>(&'a self, record: Option<&'a mut Vec<u8>>) -> impl Write + 'a {
        Output { console: self, record }
    }

    /// Standard input for a script.
    pub fn input(&self) -> impl BufRead + 'static {
        BufReader::new(Input { console: self.clone(), line: io::Cursor::default() })
    }

    /// A line for a script. The editor draws over the open line, so that becomes its prompt.
    fn script_line(&self) -> io::Result<Vec<u8>> {
        io::stdout().flush()?;
        let prompt = if is_at_terminal() { self.0.open_line.take() } else { Vec::new() };
        match self.read(&String::from_utf8_lossy(&prompt)).map_err(io::Error::other)? {
            Line::Text(line) => Ok((line + "\n").into_bytes()),
            Line::End => Ok(Vec::new()),
            Line::Cancelled => {
                self.0.interrupt.trip();
                Err(io::Error::other("it was interrupted"))
            }
        }
    }
}

fn unusable(error: impl std::fmt::Display) -> Error {
    Error::usage(format!("the prompt cannot read its input: {error}"))
}

fn state_folder() -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let given = named("XDG_STATE_HOME").or_else(|| named("LOCALAPPDATA"));
    Some(given.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("polylect"))
}

struct Output<'a> {
    console: &'a Console,
    record: Option<&'a mut Vec<u8>>,
}

/// A record stops growing here, since no budget counts it.
const LONGEST_RECORD: usize = 16 << 20;

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        let mut open_line = self.console.0.open_line.borrow_mut();
        if bytes.contains(&b'\n') {
            open_line.clear();
        }
        let tail = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        append_within(&mut open_line, tail, LONGEST_PROMPT);
        self.record.iter_mut().for_each(|record| append_within(record, bytes, LONGEST_RECORD));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

fn append_within(kept: &mut Vec<u8>, bytes: &[u8], limit: usize) {
    kept.extend_from_slice(&bytes[..bytes.len().min(limit - kept.len())]);
}

struct Input {
    console: Console,
    line: io::Cursor<Vec<u8>>,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.fill_buf()?.is_empty() {
            self.line = io::Cursor::new(self.console.script_line()?);
        }
        self.line.read(buffer)
    }
}
