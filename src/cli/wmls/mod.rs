//! The `wmls` command: it stands in for the phone, with the terminal and a table of variables.

use std::ffi::{OsStr, OsString};
use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use polylect_core::{Dict, Source};
use polylect_wmls::{Browser, Device, MemoryBrowser, Navigation, TextDialogs, Wmls};

use super::adapter::Adapter;
use super::run::{Task, Uses};
use super::{Common, input, repl, report};
use crate::{Error, Result, Vm, loader};

const EXAMPLES: &str = "\
Examples:
  wmls hello.wmls                      Run main()
  wmls hello.wmls one two              Run main(\"one\", \"two\")
  wmls -p 'bank.wmls#rate(12, \"EUR\")'  Run another extern function, and print its result
  wmls --var pin=1234 -b login.wmls    Set a variable of the browser, and show them all afterwards";

/// Runs a WMLScript function
#[derive(Parser)]
#[command(name = "wmls", version, after_help = EXAMPLES)]
struct Arguments {
    /// Set a variable of the browser
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = parse_variable)]
    variables: Vec<(String, String)>,
    /// The absolute URL of the card that the browser shows
    #[arg(long, value_name = "URL")]
    card: Option<String>,
    /// Print the function's result
    #[arg(short, long)]
    print: bool,
    /// Print the browser's variables afterwards, and where it was told to go
    #[arg(short = 'b', long)]
    show_browser: bool,
    #[command(flatten)]
    uses: Uses,
    /// The unit (`-` is standard input) and the arguments of its `main`, or 'FILE#function(1, "a")'
    #[arg(value_name = "FILE", required = !repl::is_at_terminal(), trailing_var_arg = true)]
    words: Vec<OsString>,
    #[command(flatten)]
    common: Common,
}

/// The whole `main` of the command.
pub fn main() -> ExitCode {
    let arguments: Arguments = super::usage::parse(std::env::args_os());
    arguments.common.finish(run(&arguments))
}

/// Gives a VM the terminal, and a browser without variables.
pub(super) fn prepare(vm: &mut Vm) {
    let is_typed = io::stdin().is_terminal() && io::stdout().is_terminal();
    let dialogs = if is_typed { TextDialogs::AT_TERMINAL } else { TextDialogs::default() };
    vm.state::<Device>().set_dialogs(dialogs).set_browser(MemoryBrowser::default());
}

/// Reads a unit, which is in UTF-8 or ISO-8859-1.
pub(super) fn read_source(path: &Path) -> Result<Source> {
    let name = input::name_of(path);
    let text = loader::decode_utf8_or_latin1(&name, input::read_bytes(path)?);
    Ok(Source::new(name, text.map_err(Error::usage)?))
}

fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { common, uses, words, .. } = arguments;
    let task = Task::new(common, common.engine(), Some("wmls".into()), uses)?;
    let Some((file, call)) = words.first().map(|word| split_call(word)) else {
        if !arguments.variables.is_empty() || arguments.card.is_some() {
            return Err(Error::usage("`--var` and `--card` need a file to run"));
        }
        return repl::start(&task, &[]);
    };
    let words = input::as_text(words);
    let mut compiler = task.engine.compiler().dialect("wmls");
    if let Some(call) = &call {
        if let Some(extra) = words.get(1) {
            let help = "put the arguments between the parentheses, and the whole in quotes";
            return Err(Error::usage(format!("`{extra}` follows a call")).help(Some(help.into())));
        }
        compiler = compiler.setting("call", call);
    }
    let _watchdog = common.watchdog();
    // The frontend is the one to find that the call is malformed.
    let blame =
        |error: Error| if error.kind() == "UsageError" { error.into_usage() } else { error };
    let program = common.compile(&compiler, &read_source(file.as_ref())?).map_err(blame)?;
    let mut vm = task.vm(&Adapter::of("wmls"), words.iter().map(String::as_str));
    let browser = arguments.browser()?;
    vm.state::<Device>().set_browser(browser);
    vm.enter(|cx| {
        program.0.engine.install(cx)?;
        let instance = cx.link(&program.0.code)?;
        let result = program.0.frontend.run(cx, &instance, &Dict::new())?;
        if arguments.print { cx.write(&format!("{}\n", Wmls::text_of(&result))) } else { Ok(()) }
    })?;
    match vm.state::<Device>().browser() {
        Some(browser) if arguments.show_browser => report::print(describe(browser)),
        _ => Ok(()),
    }
}

impl Arguments {
    fn browser(&self) -> Result<MemoryBrowser> {
        let mut browser = MemoryBrowser::default();
        self.card.iter().for_each(|url| browser.set_card(url));
        for (name, value) in &self.variables {
            browser.set_variable(name, value)?;
        }
        Ok(browser)
    }
}

/// The file and the call. Both may have a `#` in them, so the file system decides.
fn split_call(word: &OsStr) -> (OsString, Option<String>) {
    let cuts =
        input::cuts(word, b'#').map(|(file, call)| (file, Some(call.to_string_lossy().into())));
    let mut readings = cuts.chain([(word.into(), None)]);
    let existing = readings.clone().find(|(file, _)| Path::new(file).is_file());
    existing.or(readings.next()).unwrap_or((word.into(), None))
}

fn parse_variable(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    if !name.starts_with(|first: char| !first.is_ascii_digit())
        || !name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    {
        return Err("a name has letters, digits and `_`, and does not start with a digit".into());
    }
    Ok((name.into(), value.into()))
}

/// One line for each variable, with line ends escaped, and one for the navigation.
fn describe(browser: &MemoryBrowser) -> String {
    let one_line = |text: &str| text.replace('\\', r"\\").replace('\n', r"\n").replace('\r', r"\r");
    let mut text = String::new();
    for (name, value) in browser.variables() {
        let _ = writeln!(text, "{name}={}", one_line(&value));
    }
    match browser.navigation() {
        Some(Navigation::Go(url)) => text + "go " + &one_line(url) + "\n",
        Some(Navigation::Prev) => text + "prev\n",
        None => text,
    }
}
