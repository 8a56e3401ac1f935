//! The flags that every command takes, and the engine and VM that they describe.

use std::io::{self, BufReader, IsTerminal};
use std::sync::Once;
use std::time::Duration;

use polylect_core::internal::platform;
use polylect_core::{Capabilities, Limits, Source};

use super::profile::Speed;
use super::report::{self, ErrorFormat};
use crate::{Compiler, Engine, Error, FileLoader, Program, Result, Vm};

// Each command flattens this into its own flags. A doc comment would replace its description.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Common {
    /// An earlier edition of the language: Lily 2014, Pyth 2015, UL4 2024
    #[arg(long, value_name = "YEAR")]
    pub edition: Option<String>,
    /// How errors are written to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub error_format: ErrorFormat,
    /// Write warnings in the JSON format too
    #[arg(long)]
    pub warnings: bool,
    /// End with status 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Stop after this many steps
    #[arg(long, value_name = "N", value_parser = parse_count, help_heading = LIMITS)]
    pub fuel: Option<u64>,
    /// The most memory that the program may hold, such as 64M [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = LIMITS)]
    pub max_memory: Option<usize>,
    /// The most calls under way at once, if that is fewer than the language allows
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    pub max_depth: Option<usize>,
    /// The most output that the program may write
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = LIMITS)]
    pub max_output: Option<usize>,
    /// Stop after this much time, such as 2 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = LIMITS)]
    pub timeout: Option<Duration>,
    /// Deny the program files (imports too), processes and the environment
    #[arg(long, help_heading = LIMITS)]
    pub sandbox: bool,
    #[command(flatten)]
    pub speed: Speed,
}

const LIMITS: &str = "Limits";
const DEFAULT_MEMORY: u64 = 4 << 30;

impl Common {
    pub fn limits(&self) -> Limits {
        let memory = self.max_memory.unwrap_or(DEFAULT_MEMORY.try_into().unwrap_or(usize::MAX));
        let mut limits = Limits::NONE.with_memory(memory);
        (limits.fuel, limits.depth) = (self.fuel, self.max_depth);
        (limits.output, limits.time) = (self.max_output, self.timeout);
        limits
    }

    /// An engine with these limits, and with the outside world unless `--sandbox` is given.
    pub fn engine(&self) -> Engine {
        static HEAP: Once = Once::new();
        HEAP.call_once(platform::prefer_huge_heap);
        let mut engine = Engine::new();
        engine.set_limits(self.limits()).set_jit(self.speed.jit());
        #[cfg(feature = "sqlite")]
        self.limits().memory.into_iter().for_each(polylect_stdlib::sqlite::limit_heap);
        if !self.sandbox {
            engine.set_capabilities(Capabilities::ALL).set_loader(FileLoader::anywhere());
        }
        engine
    }

    /// A VM on the process's three streams. `words` are the program's name and its arguments.
    pub fn vm(&self, engine: &Engine, words: impl IntoIterator<Item: Into<String>>) -> Vm {
        let mut vm = engine.vm();
        vm.set_input(BufReader::new(io::stdin())).set_output(io::stdout());
        vm.set_error_output(io::stderr()).set_arguments(words);
        vm.set_warning_handler(report::warn);
        vm.machine.set_profiler(self.speed.profiler());
        vm.machine.set_unbuffered(io::stdout().is_terminal());
        vm
    }

    /// Compiles in the chosen edition. If that fails and another would do, the error says so.
    /// The program's warnings are [raised](report::warn).
    pub fn compile(&self, compiler: &Compiler, source: &Source) -> Result<Program> {
        let program = self.in_edition(compiler, source, Compiler::program)?;
        program.warnings().iter().cloned().for_each(report::warn);
        Ok(program)
    }

    /// Like [`Common::compile`], for any of a compiler's products.
    pub fn in_edition<T>(
        &self,
        compiler: &Compiler,
        source: &Source,
        compile: impl Fn(&Compiler, &Source) -> Result<T>,
    ) -> Result<T> {
        let attempt = |edition: Option<&str>| {
            let mut compiler = compiler.clone();
            compiler.options.edition = edition.map(str::to_owned);
            compile(&compiler, source)
        };
        let chosen = self.edition.as_deref();
        attempt(chosen).or_else(|error: Error| {
            if error.is_usage || error.is_limit_exceeded() {
                return Err(error);
            }
            let editions = compiler.frontend(source)?.editions().iter().copied().map(Some);
            let mut others = [None].into_iter().chain(editions).filter(|&other| other != chosen);
            Err(error.help(others.find(|&other| attempt(other).is_ok()).map(edition_hint)))
        })
    }
}

fn edition_hint(edition: Option<&str>) -> String {
    match edition {
        Some(year) => format!("this program is valid in another edition: try `--edition {year}`"),
        None => "this program is valid in another edition: try it without `--edition`".into(),
    }
}

/// Digits, which `_` may group.
fn parse_count(text: &str) -> Result<u64, String> {
    text.replace('_', "").parse().map_err(|_| "expected a whole number, such as 1000000".into())
}

/// A number of bytes, or of K, M, G or T, which are powers of 1024 however they are spelt.
pub(super) fn parse_size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_ascii_uppercase().trim_end_matches('B') {
        "" => Some(0),
        "K" | "KI" => Some(1),
        "M" | "MI" => Some(2),
        "G" | "GI" => Some(3),
        "T" | "TI" => Some(4),
        _ => None,
    };
    match (number.trim().replace('_', "").parse::<f64>(), power) {
        (Ok(number @ 0.0..), Some(power)) => Ok((number * 1024f64.powi(power)) as usize),
        _ => Err("expected a size, such as 4096, 500K, 64M or 1.5G".into()),
    }
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected seconds above 0, such as 2 or 0.5".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        for text in ["64M", "64m", "64MB", "64 MiB", "65_536K", "0.0625G", "67108864"] {
            assert_eq!(parse_size(text), Ok(64 << 20), "{text}");
        }
        for text in ["", "M", "-1", "64X", "1e9", "inf", "6 4"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_timeout_is_a_positive_number_of_seconds() {
        assert_eq!(parse_seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(parse_seconds("2s"), Ok(Duration::from_secs(2)));
        for text in ["0", "-1", "nan", "1e99", "2ms"] {
            assert!(parse_seconds(text).is_err(), "{text}");
        }
    }
}
