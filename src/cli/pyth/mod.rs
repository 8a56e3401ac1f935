//! The `pyth` command: the original's flags, and those for golfers.

mod flags;
mod golf;

use std::io::{self, Cursor, Write};
use std::path::Path;
use std::process::ExitCode;

use polylect_core::{Fault, Source};

use super::{input, repl, report};
use crate::{Compiler, Engine, Error, Program, Result};
use flags::Flags;

/// The whole `main` of `pyth`.
pub fn main() -> ExitCode {
    let flags = Flags::read();
    flags.common.finish(run(&flags))
}

/// Reads a program's file. Golfers save in ISO-8859-1, in which every character is one byte.
pub(super) fn read_source(path: &Path) -> Result<Source> {
    let bytes = input::read_bytes(path)?;
    let name = input::name_of(path);
    crate::loader::refuse_other_than_text(&name, &bytes).map_err(Error::usage)?;
    let latin = |error: std::string::FromUtf8Error| {
        error.as_bytes().iter().map(|&byte| char::from(byte)).collect()
    };
    Ok(Source::new(name, String::from_utf8(bytes).unwrap_or_else(latin)))
}

/// The program of `-c`, which may be in ISO-8859-1 too.
fn code_text(word: &std::ffi::OsStr) -> String {
    let latin = || word.as_encoded_bytes().iter().map(|&byte| char::from(byte)).collect();
    word.to_str().map_or_else(latin, String::from)
}

fn run(flags: &Flags) -> Result<()> {
    let (common, engine) = (&flags.common, flags.common.engine());
    if let Some(text) = &flags.pack {
        return golf::pack(&code_text(text));
    }
    if let Some(settings) = flags.prompt() {
        return repl::start_in(common, "pyth", &settings);
    }
    let (source, settings) = flags.program()?;
    let set = |compiler: Compiler, (name, value): &(&str, String)| compiler.setting(name, value);
    let compiler = settings.iter().fold(engine.compiler().dialect("pyth"), set);
    if flags.answer {
        return golf::answer(flags, &engine, &compiler, &source);
    }
    if flags.trace {
        return golf::trace(flags, &engine, &compiler, &source);
    }
    if flags.explain {
        let explanation = common.in_edition(&compiler, &source, crate::golf::explain)?;
        return report::print(explanation.to_string());
    }
    if flags.debug || flags.only_debug {
        show_translation(&source, &common.in_edition(&compiler, &source, Compiler::ir)?);
    }
    if flags.only_debug {
        return Ok(());
    }
    let program = common.compile(&compiler, &source)?;
    if let Some(file) = &flags.cases {
        return golf::cases(flags, &engine, &program, file);
    }
    if flags.test_suite {
        return test_suite(flags, &engine, &program);
    }
    let _watchdog = common.watchdog();
    common.vm(&engine, [source.name()]).run(&program, (), io::stdout())
}

fn show_translation(source: &Source, ir: &str) {
    let (text, rule) = (source.text().trim_end_matches(['\r', '\n']), "=".repeat(50));
    let heading = format!(" {} chars ", text.chars().count());
    // With no error stream, there is no one to tell.
    _ = writeln!(io::stderr(), "{heading:=^50}\n{text}\n{rule}\n{}\n{rule}", ir.trim_end());
}

/// Runs the program afresh for each group of lines. It has failed if any run has.
fn test_suite(flags: &Flags, engine: &Engine, program: &Program) -> Result<()> {
    let input = input::read_bytes(Path::new("-"))?;
    let lines: Vec<&[u8]> = input.split_inclusive(|&byte| byte == b'\n').collect();
    let (size, mut has_failed) = (flags.input_size.get(), false);
    for (number, case) in lines.chunks(size).enumerate() {
        let _watchdog = flags.common.watchdog();
        let mut vm = flags.common.vm(engine, [program.source().name()]);
        let Err(error) = vm.set_input(Cursor::new(case.concat())).run(program, (), io::stdout())
        else {
            continue;
        };
        if matches!(error.fault(), Some(Fault::Output(_))) {
            return Err(error);
        }
        let place =
            format!("this is test {}, from line {} of the input", number + 1, number * size + 1);
        flags.common.report(&error.diagnostic().clone().help(place));
        has_failed = true;
    }
    if has_failed { Err(polylect_core::Error::exit(1).into()) } else { Ok(()) }
}
