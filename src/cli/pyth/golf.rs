//! The flags for golfers: a thin shell around [`crate::golf`].

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use polylect_core::Source;

use super::Flags;
use crate::cli::{input, report};
use crate::golf::{self, Answer, Case, Size, Verdict};
use crate::{Compiler, Engine, Program, Result};

/// `--pack`. The size goes to standard error, so that the output is the literal alone.
pub(super) fn pack(text: &str) -> Result<()> {
    let literal = golf::pack(text);
    report::print(format!("{literal}\n"))?;
    if io::stdout().is_terminal() {
        // With no error stream, there is no one to tell.
        _ = writeln!(io::stderr(), "{}", Size::of(&literal));
    }
    Ok(())
}

/// `--trace`: the program's output as it comes, and then the explanation.
pub(super) fn trace(
    flags: &Flags,
    engine: &Engine,
    compiler: &Compiler,
    source: &Source,
) -> Result<()> {
    let common = &flags.common;
    let last_byte = Cell::new(None);
    let trace = common.in_edition(compiler, source, |compiler, source| {
        // Another edition is tried only to hint at it, which must not run the program.
        if compiler.options.edition != common.edition {
            return compiler.program(source).map(|_| None);
        }
        let _watchdog = common.watchdog();
        let mut vm = common.vm(engine, [source.name()]);
        golf::trace(compiler, source, &mut vm, Stdout(&last_byte)).map(Some)
    })?;
    let Some(trace) = trace else { return Ok(()) };
    let gap = match last_byte.get() {
        None => "",
        Some(b'\n') => "\n",
        Some(_) => "\n\n",
    };
    report::print(format!("{gap}{}", trace.explanation))?;
    trace.error.map_or(Ok(()), Err)
}

/// Standard output, which notes the last byte that it has written.
struct Stdout<'a>(&'a Cell<Option<u8>>);

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = io::stdout().write(bytes)?;
        self.0.set(bytes[..written].last().copied().or(self.0.get()));
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// `--cases`: a line for each as it ends, and a summary.
pub(super) fn cases(flags: &Flags, engine: &Engine, program: &Program, file: &Path) -> Result<()> {
    let mut verdicts = Vec::new();
    for case in Case::parse_all(&input::read_source(file)?)? {
        let verdict = check(flags, engine, program, &case);
        report::print(format!("{verdict}\n"))?;
        verdicts.push(verdict);
    }
    let printed = report::print(Verdict::summary(&verdicts) + "\n");
    all_passed(&verdicts).and(printed)
}

fn check(flags: &Flags, engine: &Engine, program: &Program, case: &Case) -> Verdict {
    case.check(program, &mut flags.common.vm(engine, [program.source().name()]))
}

fn all_passed(verdicts: &[Verdict]) -> Result<()> {
    match verdicts.iter().all(|verdict| verdict.has_passed) {
        true => Ok(()),
        false => Err(polylect_core::Error::exit(1).into()),
    }
}

/// `--answer`. An answer that fails a case is not posted.
pub(super) fn answer(
    flags: &Flags,
    engine: &Engine,
    compiler: &Compiler,
    source: &Source,
) -> Result<()> {
    let mut answer = flags.common.in_edition(compiler, source, Answer::new)?;
    if let Some(file) = &flags.cases {
        let program = flags.common.compile(compiler, source)?;
        let text = input::read_source(file)?;
        let cases = Case::parse_all(&text)?;
        let verdicts: Vec<_> =
            cases.iter().map(|case| check(flags, engine, &program, case)).collect();
        for failure in verdicts.iter().filter(|verdict| !verdict.has_passed) {
            _ = writeln!(io::stderr(), "{failure}");
        }
        all_passed(&verdicts)?;
        answer = answer.input(&cases[0].standard_input()).cases(text.text());
    } else if flags.playground.is_some()
        && answer.explanation().reads_input
        && !io::stdin().is_terminal()
    {
        answer = answer.input(input::read_source(Path::new("-"))?.text());
    }
    if let Some(address) = &flags.playground {
        answer = answer.playground(address);
    }
    report::print(answer.to_string())
}
