//! A command on a pseudo-terminal, and someone who types at it.

use std::path::Path;
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use tempfile::TempDir;

/// Only a hang takes this long.
const PATIENCE_MS: u64 = 60_000;
/// The editor turns bracketed paste on while it reads a line, which frames each answer.
const READING: &str = "\x1b[?2004h";
const DONE_READING: &str = "\x1b[?2004l";

pub struct Terminal {
    session: PtySession,
    _home: Option<TempDir>,
}

impl Terminal {
    /// Starts a command line, with a history of its own, and waits for the prompt.
    pub fn start(line: &str) -> Terminal {
        let home = tempfile::tempdir().unwrap();
        Terminal { session: Terminal::start_in(home.path(), line).session, _home: Some(home) }
    }

    pub fn start_in(home: &Path, line: &str) -> Terminal {
        let mut terminal = Terminal::spawn(home, line, &[("NO_COLOR", "1")]);
        terminal.wait_for(READING);
        terminal
    }

    pub fn spawn(home: &Path, line: &str, variables: &[(&str, &str)]) -> Terminal {
        let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
        let mut command =
            Command::new(Path::new(env!("CARGO_BIN_EXE_polylect")).with_file_name(name));
        command.args(rest.split_whitespace()).current_dir(home).env_clear();
        command.env("HOME", home).env("TERM", "xterm").envs(variables.iter().copied());
        Terminal { session: spawn_command(command, Some(PATIENCE_MS)).unwrap(), _home: None }
    }

    pub fn press(&mut self, keys: &str) {
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
    }

    /// What comes before `text`.
    pub fn wait_for(&mut self, text: &str) -> String {
        self.session.exp_string(text).unwrap()
    }

    /// All that is written until the editor reads again.
    pub fn answer(&mut self) -> String {
        self.wait_for(READING).replace('\r', "").trim().to_owned()
    }

    /// Types `keys`, the last of which ends the line, and gives the answer.
    pub fn keys(&mut self, keys: &str) -> String {
        self.press(keys);
        self.wait_for(DONE_READING);
        self.answer()
    }

    /// Types lines, and gives the answer to the last. The others must have none.
    #[track_caller]
    pub fn enter(&mut self, lines: &str) -> String {
        let mut answer = String::new();
        for line in lines.split('\n') {
            assert_eq!(answer, "", "before {line:?}");
            answer = self.keys(&format!("{line}\r"));
        }
        answer
    }

    /// The exit status, and what was still written.
    pub fn end(mut self) -> (i32, String) {
        let rest = self.session.exp_eof().unwrap();
        match self.session.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => (status, rest),
            other => panic!("{other:?}"),
        }
    }
}
