//! The `polylect` command, which takes a program of any dialect.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, ValueHint};

use super::run::{Task, Uses};
#[cfg(feature = "ul4")]
use super::ul4::Inputs;
use super::{Common, check, doc, fmt, repl, report, test};
use crate::Result;

const EXAMPLES: &str = "\
Examples:
  polylect run hello.lily -- one two          Run a program with two arguments
  polylect run page.ul4 --use prices.lily     Let a template call prices.total(...)
  polylect run --sandbox --timeout 2 x.pyth   Run a program that you do not trust
  polylect check templates/                   Report every error in a folder
  polylect test                               Run the tests below this folder
  polylect fmt src/                           Format the Lily files in a folder
  polylect repl --dialect ul4                 Try code at a prompt
  polylect doc lily List.map                  Explain a builtin
  echo 'sU10' | polylect ir --dialect pyth -  Show what a program is lowered to

The exit status is 0; 1 for an error in the program; 2 for wrong usage or an unreadable file.";

const TEST_EXAMPLES: &str = "\
Examples:
  polylect test                       Run all tests below this folder
  polylect test . price               Run those with `price` in their name
  polylect test page.ul4 --update     Write page.expected, from page.ul4 and page.json

A test is a `test_*` function of a file such as shop_test.lily, or a template beside an expected
file. `polylect doc lily test` lists the assertions. The limits hold for each test afresh.";

const FMT_EXAMPLES: &str = "\
Examples:
  polylect fmt main.lily lib/         Format a file and a folder in place
  polylect fmt --check .              Show what would change, as a check before a commit
  polylect fmt - < draft.lily         Write the formatted text to standard output";

const REPL_EXAMPLES: &str = "\
Examples:
  polylect repl --dialect ul4
  polylect repl --use prices.lily --timeout 5

At the prompt, :help lists the commands. The limits hold for each input afresh.";

const DOC_EXAMPLES: &str = "\
Examples:
  polylect doc lily                   List all builtins
  polylect doc ul4 str.split          Explain one, with an example
  polylect doc wmls Float             List the members of a module or type
  polylect doc pyth --search prime    Find one by a word
  polylect doc lily match             Explain a keyword
  polylect doc shop.lily              Show what a file declares, with its doc comments";

/// Runs UL4, Lily, Pyth and WMLScript programs on one VM
#[derive(Parser)]
#[command(name = "polylect", version, after_help = EXAMPLES, propagate_version = true)]
// Only the chosen verb's flags are set up, which shortens the start.
#[command(defer = true)]
enum Verb {
    /// Run a program
    Run {
        /// The program; `-` is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// The program's own arguments
        #[arg(last = true)]
        arguments: Vec<OsString>,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        template: TemplateFlags,
        #[command(flatten)]
        flags: Flags,
    },
    /// Report the errors and likely mistakes in programs without running them
    Check {
        /// Files, and folders to search
        #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        template: TemplateFlags,
        #[command(flatten)]
        flags: Flags,
    },
    /// Run the tests in a file or folder
    #[command(after_help = TEST_EXAMPLES)]
    Test {
        #[command(flatten)]
        request: test::Request,
        #[command(flatten)]
        template: TemplateFlags,
        #[command(flatten)]
        flags: Flags,
    },
    /// Rewrite Lily programs in one style
    #[command(after_help = FMT_EXAMPLES)]
    Fmt(fmt::Request),
    /// Print the IR that a program is lowered to
    Ir {
        /// The program; `-` is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        #[command(flatten)]
        flags: Flags,
    },
    /// Try code at a prompt
    #[command(after_help = REPL_EXAMPLES)]
    Repl(ReplFlags),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Ignored. Some editors add it
        #[arg(long, hide = true)]
        stdio: bool,
        #[command(flatten)]
        template: TemplateFlags,
        #[command(flatten)]
        flags: Flags,
    },
    /// Look up the builtins and keywords of a dialect, or the declarations of a file
    #[command(after_help = DOC_EXAMPLES)]
    Doc(doc::Question),
    /// Print a script that teaches a shell to complete this command
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(clap::Args)]
struct Flags {
    /// The language: ul4, lily, pyth or wmls [default: by the file's extension]
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
    #[command(flatten)]
    uses: Uses,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(mut_arg("dialect", |it| it.help("The language: ul4, lily, pyth or wmls [default: lily]")))]
struct ReplFlags {
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Args)]
struct TemplateFlags {
    /// What becomes of a template's indentation and line ends [default: smart]
    #[arg(short, long, value_name = "MODE", value_parser = ["keep", "strip", "smart"])]
    whitespace: Option<String>,
    /// Let no template turn an undefined value into text, and warn of likely mistakes
    #[arg(long)]
    strict: bool,
    /// Make a template's `print` escape for HTML, as `printx` does
    #[arg(long)]
    autoescape: bool,
}

impl TemplateFlags {
    /// A task with these flags. Used templates escape as the program does, so their text is safe.
    fn task<'f>(&self, flags: &'f Flags) -> Result<Task<'f>> {
        let Flags { dialect, uses, common } = flags;
        let shared = Vec::from_iter(self.autoescape.then(|| ("autoescape", "true".to_owned())));
        let mut task = Task::sharing(common, common.engine(), dialect.clone(), uses, &shared)?;
        task.settings = shared;
        task.settings.extend(self.whitespace.clone().map(|mode| ("whitespace", mode)));
        task.settings.extend(self.strict.then(|| ("strict", "true".into())));
        Ok(task)
    }
}

/// Without UL4, no program takes variables.
#[cfg(not(feature = "ul4"))]
#[derive(clap::Args)]
struct Inputs {}

#[cfg(not(feature = "ul4"))]
impl Inputs {
    fn read(&self, _: &mut crate::Vm, _: &str, _: &std::path::Path) -> Result<crate::Variables> {
        crate::Variables::new(())
    }
}

impl Flags {
    fn task(&self) -> Result<Task<'_>> {
        Task::new(&self.common, self.common.engine(), self.dialect.clone(), &self.uses)
    }

    fn perform(&self, action: impl FnOnce(Task) -> Result<()>) -> ExitCode {
        self.common.finish(self.task().and_then(action))
    }
}

/// The `polylect` command.
pub fn main() -> ExitCode {
    match super::usage::parse(std::env::args_os()) {
        Verb::Run { file, arguments, inputs, template, flags } => {
            flags.common.finish(template.task(&flags).and_then(|task| {
                let arguments = super::input::as_text(&arguments);
                task.run(&file, &arguments, |vm, dialect| inputs.read(vm, dialect, &file))
            }))
        }
        Verb::Ir { file, flags } => flags.perform(|task| task.print_ir(&file)),
        Verb::Check { paths, template, flags } => match template.task(&flags) {
            Ok(task) => check::files(&task, &paths),
            Err(error) => flags.common.finish(Err(error)),
        },
        Verb::Test { request, template, flags } => match template.task(&flags) {
            Ok(task) => request.perform(&task),
            Err(error) => flags.common.finish(Err(error)),
        },
        Verb::Fmt(request) => request.perform(),
        Verb::Repl(ReplFlags { flags }) => flags.perform(|task| repl::start(&task, &[])),
        Verb::Lsp { template, flags, .. } => {
            flags.common.finish(template.task(&flags).and_then(|task| task.serve_editor()))
        }
        Verb::Doc(question) => Common::default().finish(question.answer()),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Verb::command(), "polylect", &mut script);
            if report::print(script).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
        }
    }
}
