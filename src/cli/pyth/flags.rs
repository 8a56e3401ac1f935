//! The flags of `pyth`, and the program and settings that they name.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::Parser;
use polylect_core::Source;

use crate::cli::{Common, repl, usage};
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  pyth -c 'fP_TS20'                        the primes up to 20
  echo 10 | pyth answer.pyth               a file, with 10 as Q
  pyth --explain -c 'lfP_TS'               what each token does
  echo 20 | pyth --trace -c 'lfP_TS'       the same, with each token's values
  pyth --cases cases.txt answer.pyth       check lines such as `20 -> 8`
  pyth --answer answer.pyth                the post, in Markdown
  pyth --test-suite answer.pyth < tests    one run for each line of tests
  pyth -r                                  a prompt";

const GOLF: &str = "For golfers";

/// Runs a Pyth program
#[derive(Parser)]
#[command(name = "pyth", version, after_help = EXAMPLES, args_override_self = true)]
pub(super) struct Flags {
    /// The last argument is the program, not a file
    #[arg(short, long, conflicts_with_all = ["line", "multiline"])]
    code: bool,
    /// Read the program from standard input
    #[arg(short = 'x', long)]
    execute_stdin: bool,
    /// Try code at a prompt, where each line reads what the last one wrote
    #[arg(short, long, conflicts_with_all = ["code", "execute_stdin", "line", "words", "test_suite", "explain", "trace", "cases", "answer"])]
    repl: bool,
    /// Run only runnable line N, counted from 0, which comes before the file: -l N FILE
    #[arg(short, long)]
    line: bool,
    /// Join the lines, without indentation, `;` comment lines and all after two spaces
    #[arg(short, long, alias = "multi")]
    multiline: bool,
    /// Drop the file's final newline, which is the default
    #[arg(short, long, conflicts_with = "keep_newline")]
    newline: bool,
    /// Keep the file's final newline as a token, as the original does
    #[arg(long)]
    keep_newline: bool,
    /// Refuse `$` and `.w`, and let `v` take only literals
    #[arg(short, long)]
    safe: bool,
    /// Do not remember the results of defined functions
    #[arg(short = 'M', long)]
    no_memoization: bool,
    /// Start the random numbers as `O_N` does, so that runs repeat
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Show the program's IR on standard error, and run it
    #[arg(short, long)]
    pub debug: bool,
    /// Show the program's IR on standard error, and do not run it
    #[arg(short = 'D', long)]
    pub only_debug: bool,
    /// Show what each token does, and the byte count
    #[arg(long, conflicts_with = "test_suite", help_heading = GOLF)]
    pub explain: bool,
    /// Run the program, and explain it with the overload and the values of each token
    #[arg(long, conflicts_with = "test_suite", help_heading = GOLF)]
    pub trace: bool,
    /// Check the program against lines `INPUT -> EXPECTED`, and end with status 1 if any fails
    #[arg(long, value_name = "FILE", conflicts_with_all = ["test_suite", "explain", "trace"], help_heading = GOLF)]
    pub cases: Option<PathBuf>,
    /// Print the post: byte count, code and explanation. With --cases, only if they all pass
    #[arg(long, conflicts_with_all = ["test_suite", "trace"], help_heading = GOLF)]
    pub answer: bool,
    /// Give the post a link to the playground at this address, with the input or the cases
    #[arg(long, value_name = "URL", requires = "answer", help_heading = GOLF)]
    pub playground: Option<String>,
    /// Print the shortest literal for a text, packed if that is shorter
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = GOLF)]
    #[arg(conflicts_with_all = ["code", "execute_stdin", "repl", "words", "explain", "trace", "cases", "answer", "test_suite"])]
    pub pack: Option<OsString>,
    /// Run the program afresh for every N lines of input, and go on after an error
    #[arg(long, conflicts_with = "execute_stdin")]
    pub test_suite: bool,
    /// The N of --test-suite
    #[arg(long, value_name = "N", default_value = "1", requires = "test_suite")]
    pub input_size: NonZero<usize>,
    /// The program's file (`-` is standard input) or, with -c, the program
    #[arg(value_name = "FILE")]
    words: Vec<OsString>,
    #[command(flatten)]
    pub common: Common,
}

type Settings = Vec<(&'static str, String)>;

impl Flags {
    /// Many programs start with `-`, so the last argument after a `-c` is never a flag.
    pub fn read() -> Flags {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        if let Some((last, before)) = words.split_last()
            && last != "--help"
            && last.as_encoded_bytes().starts_with(b"-")
            && Flags::try_parse_from(before).is_ok_and(|flags| flags.code && flags.words.is_empty())
            && !before.contains(&"--".into())
        {
            words.insert(words.len() - 1, "--".into());
        }
        usage::parse(words)
    }

    pub fn program(&self) -> Result<(Source, Settings)> {
        let (layout, words) = self.layout()?;
        let source = match (words, self.execute_stdin, self.code) {
            ([], true, _) => super::read_source(Path::new("-"))?,
            (_, true, _) => {
                return Err(Error::usage(
                    "-x reads the program from standard input, not from an argument",
                ));
            }
            ([], ..) => {
                return Err(Error::usage("no program is given")
                    .help(Some("name a file, or give code with -c".into())));
            }
            ([code], _, true) => Source::new("<code>", super::code_text(code)),
            (_, _, true) => {
                return Err(Error::usage("-c takes the program as one argument")
                    .help(Some("put it in quotes".into())));
            }
            ([file, ..], ..) => super::read_source(Path::new(file))?,
        };
        Ok((source, self.settings(layout)))
    }

    /// The settings of the prompt, if it is asked for or nothing else is.
    pub fn prompt(&self) -> Option<Settings> {
        let has_program = self.code || self.execute_stdin || self.line || !self.words.is_empty();
        let needs_program =
            self.explain || self.trace || self.answer || self.cases.is_some() || self.test_suite;
        let has_aim = has_program || needs_program;
        (self.repl || !has_aim && repl::is_at_terminal()).then(|| self.settings("verbatim".into()))
    }

    fn settings(&self, layout: String) -> Settings {
        let mut settings = vec![
            ("layout", layout),
            ("safe", self.safe.to_string()),
            ("memoise", (!self.no_memoization).to_string()),
        ];
        settings.extend(self.seed.map(|seed| ("seed", seed.to_string())));
        settings
    }

    /// The layout setting, and the arguments that it leaves.
    fn layout(&self) -> Result<(String, &[OsString])> {
        let layout = match self.words.split_first() {
            Some((number, rest))
                if self.line && number.to_string_lossy().parse::<usize>().is_ok() =>
            {
                return Ok((number.to_string_lossy().into(), rest));
            }
            _ if self.line => return Err(Error::usage("-l needs a line number before the file")),
            _ if self.multiline => "multiline",
            _ if self.code && !self.execute_stdin => "verbatim",
            _ if self.keep_newline => "keep-newline",
            _ => "file",
        };
        Ok((layout.to_owned(), &self.words))
    }
}
