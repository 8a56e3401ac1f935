//! The tools for people who write scripts: `fmt`, `test`, `check`, `doc`, and the hints of errors.
#![cfg(all(
    feature = "cli",
    feature = "ul4",
    feature = "lily",
    feature = "pyth",
    feature = "wmls"
))]

mod check;
mod doc;
mod fmt_command;
mod fmt_corpus;
mod fmt_style;
mod hints;
mod lints;
mod test_command;

#[path = "../support/folder.rs"]
mod folder;

use std::io::Write;
use std::process::{Command, Stdio};

use folder::Folder;

#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    /// Runs `polylect` with these words.
    fn run(&self, words: &str) -> Outcome {
        self.feed(words, "")
    }

    fn feed(&self, words: &str, input: &str) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polylect"));
        command.args(words.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Outcome {
    /// Asserts the status, and that each of `parts` is on one of the two streams.
    #[track_caller]
    fn ends(&self, status: i32, parts: &[&str]) -> &Outcome {
        let has = |part: &&str| self.stdout.contains(part) || self.stderr.contains(part);
        assert!(
            self.status == status && parts.iter().all(has),
            "{}\n{}\n{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    fn is_silent(&self) {
        assert_eq!((self.status, self.stdout.as_str(), self.stderr.as_str()), (0, "", ""));
    }
}
