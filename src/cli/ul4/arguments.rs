//! The command line: that of `rul4`, and what makes a data tool of it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgAction;
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};
use polylect_stdlib::text::Encoding;
use polylect_ul4::Whitespace;

use super::definition::Definition;
use super::inputs::Inputs;
use super::output;
use super::variables::Assignment;
use crate::cli::{Common, Uses, repl};

const EXAMPLES: &str = "\
Examples:
  ul4 page.ul4 --data site.yaml --data local.yaml -o page.html
  ul4 report.ul4 --data rows=sales.csv --set year=2025 --set-string title=Sales
  ul4 site.ul4 --templates layouts --data posts=posts/ --out-dir public --strict --watch
  ul4 people.ul4 -D db:sqlite=people.db --system=no
  ul4 --dump page.ul4 > page.ul4on

Without a file, on a terminal, it opens a prompt for expressions and tags.
Without --autoescape, only <?printx?> and <?renderx?> escape their output for HTML.";

pub(super) const VARIABLES: &str = "Variables";
const RUL4: &str = "The `globals` object, as in rul4";

/// Renders a UL4 template.
#[derive(clap::Parser)]
#[command(name = "ul4", version, after_help = EXAMPLES, args_override_self = true)]
pub(super) struct Arguments {
    /// Templates, or their dumps (.ul4on). The first is rendered, and `-` is standard input
    #[arg(value_name = "FILE", required = !repl::is_at_terminal())]
    pub files: Vec<PathBuf>,
    /// What becomes of indentation and line ends
    #[arg(short, long, value_name = "MODE", default_value = "smart", value_parser = whitespace())]
    pub whitespace: Whitespace,
    /// The encoding of the templates [default: utf-8]
    #[arg(short, long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<Encoding>,
    /// Offer the templates in this folder by name. They all see each other, and the variables
    #[arg(long, value_name = "DIR")]
    pub templates: Vec<PathBuf>,
    #[command(flatten)]
    pub uses: Uses,
    /// Refuse to turn an undefined value into text, and warn of likely mistakes
    #[arg(long)]
    pub strict: bool,
    /// Make <?print?> escape for HTML as <?printx?> does, except text that is marked as safe
    #[arg(long)]
    pub autoescape: bool,
    /// Call the template as a function, and print the repr of its result
    #[arg(long)]
    pub call: bool,
    /// Print the compiled template as UL4ON, and do not render it
    #[arg(long, conflicts_with = "call")]
    pub dump: bool,
    /// The template's name [default: the stem of its file]
    #[arg(long)]
    pub name: Option<String>,
    /// The variables that the template takes, such as "title, width=80"
    #[arg(long, value_name = "PARAMETERS")]
    pub signature: Option<String>,

    #[command(flatten)]
    pub outputs: output::Flags,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Like --set, for a variable that every template sees
    #[arg(long, value_name = "NAME=EXPR", help_heading = VARIABLES)]
    pub global: Vec<Assignment>,

    /// Define globals.vars.NAME. TYPE is str, int, float, bool or sqlite
    #[arg(short = 'D', long, value_name = "NAME[:TYPE][=VALUE]", help_heading = RUL4)]
    pub define: Vec<Definition>,
    #[command(flatten)]
    pub switches: Switches,

    // Accepted for the sake of existing scripts. An error always shows its chain of templates.
    #[arg(short = 't', long, value_parser = ["full", "short"], hide = true)]
    stacktrace: Option<String>,
    #[arg(long = "oracle_thick", num_args = 0..=1, value_parser = BoolishValueParser::new(), hide = true)]
    oracle_thick: Option<bool>,
    #[arg(long = "oracle_config_dir", hide = true)]
    oracle_config_dir: Option<PathBuf>,

    #[command(flatten)]
    pub common: Common,
}

macro_rules! switches {
    ($($name:ident $hidden:literal $help:literal)*) => {
        // As in `rul4`, each is on by default, and off if it is given without a value.
        #[derive(clap::Args)]
        pub(super) struct Switches {$(
            #[arg(long, help = $help, hide = $hidden, help_heading = RUL4, value_name = "yes|no")]
            #[arg(action = ArgAction::Set, num_args = 0..=1, value_parser = BoolishValueParser::new())]
            #[arg(default_value = "yes", default_missing_value = "no", hide_possible_values = true)]
            $name: bool,
        )*}

        impl Switches {
            pub fn off(&self) -> Vec<&'static str> {
                let all = [$((stringify!($name), self.$name)),*];
                all.into_iter().filter_map(|(name, is_on)| (!is_on).then_some(name)).collect()
            }
        }
    };
}

switches! {
    system false "Offer globals.system, which runs commands"
    load false "Offer globals.load, which reads files"
    save false "Offer globals.save, which writes files"
    compile false "Offer globals.compile"
    sqlite false "Offer globals.sqlite"
    oracle true ""
    mysql true ""
    redis true ""
}

/// The long flags of `rul4`, which takes any start of one that fits no other.
const RUL4_FLAGS: &str = "compile define encoding help load mysql oracle oracle_config_dir \
    oracle_thick redis save sqlite stacktrace system whitespace";

/// Reads the command line. A mistake ends the process.
pub(super) fn parse() -> Arguments {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    for word in words.iter_mut().skip(1).take_while(|word| *word != "--") {
        if let Some(whole) = word.to_str().and_then(completed_flag) {
            *word = whole.into();
        }
    }
    crate::cli::usage::parse(words)
}

fn completed_flag(word: &str) -> Option<String> {
    let (start, value) = word.split_at(word.find('=').unwrap_or(word.len()));
    let start = start.strip_prefix("--")?;
    let mut fitting = RUL4_FLAGS.split(' ').filter(|flag| flag.starts_with(start));
    let flag = fitting.next().filter(|_| fitting.next().is_none())?;
    Some(format!("--{flag}{value}"))
}

fn whitespace() -> impl TypedValueParser<Value = Whitespace> {
    PossibleValuesParser::new(["keep", "strip", "smart"]).try_map(|mode| mode.parse())
}

pub(super) fn encoding(name: &str) -> Result<Encoding, String> {
    super::globals::encoding_named(name)
        .map_err(|error| error.help().unwrap_or_default().to_owned())
}
