//! The flags about speed, and the reports that they ask for.

use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::sync::OnceLock;
use std::time::Duration;

use polylect_core::{FunctionReport, LineTime, Place};

use crate::{Jit, Profiler};

/// A longer table has its rest summed up in one row.
const MAX_ROWS: usize = 20;
const MAX_EXITS: usize = 5;
const MAX_EXCERPT: usize = 60;
const SPEED: &str = "Speed";

/// One for all VMs of the command.
static PROFILER: OnceLock<Profiler> = OnceLock::new();

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Speed {
    /// When to compile to machine code: off, auto or always [default: auto]
    #[arg(long, env = "POLYLECT_JIT", value_name = "WHEN", value_parser = parse_jit)]
    #[arg(hide_env_values = true, help_heading = SPEED)]
    jit: Option<Jit>,
    /// At the end, write which functions were compiled, and why they left compiled code
    #[arg(long, help_heading = SPEED)]
    jit_report: bool,
    /// At the end, write the time that each function and line took
    #[arg(long, help_heading = SPEED)]
    profile: bool,
}

/// A variable that is set but empty counts as unset.
pub(super) fn parse_jit(text: &str) -> Result<Jit, String> {
    if text.is_empty() { Ok(Jit::Auto) } else { text.parse() }
}

impl Speed {
    pub fn jit(&self) -> Jit {
        self.jit.unwrap_or(Jit::Auto)
    }

    pub fn profiler(&self) -> Option<Profiler> {
        let start =
            || self.profile.then(Profiler::sampling).and_then(Result::ok).unwrap_or_default();
        (self.profile || self.jit_report).then(|| PROFILER.get_or_init(start).clone())
    }

    /// Writes the reports that were asked for to standard error.
    pub fn report(&self) {
        let Some(profiler) = PROFILER.get() else { return };
        let mut text = String::new();
        if self.profile {
            text += &time_tables(&profiler.lines());
        }
        if self.jit_report {
            let functions =
                profiler.programs().into_iter().flat_map(|program| program.jit_report());
            text += &jit_table(functions.collect(), self.jit());
        }
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

fn position(place: &Place) -> String {
    format!("{}:{}", place.source.name(), place.line())
}

fn excerpt(place: &Place) -> String {
    let line = place.source.text()[place.source.line_range(place.line())].trim();
    let printable = line.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let shown: String = printable.take(MAX_EXCERPT).collect();
    if line.chars().nth(MAX_EXCERPT).is_some() { shown + "…" } else { shown }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// The time, its place, and what is there.
type Row = (Duration, String, String);

fn time_tables(lines: &[LineTime]) -> String {
    if lines.is_empty() {
        return "\nThe run was too short for a profile.\n".into();
    }
    let mut functions: Vec<Row> = Vec::new();
    for line in lines {
        let place = position(&line.definition);
        match functions.iter_mut().find(|row| row.1 == place && row.2 == line.function) {
            Some(row) => row.0 += line.time,
            None => functions.push((line.time, place, line.function.clone())),
        }
    }
    functions.sort_by_key(|row| std::cmp::Reverse(row.0));
    let lines = lines.iter().map(|line| (line.time, position(&line.place), excerpt(&line.place)));
    time_table("Time by function, without the functions that it calls", &functions)
        + &time_table("Time by line", &Vec::from_iter(lines))
}

fn time_table(title: &str, rows: &[Row]) -> String {
    let sum = |rows: &[Row]| rows.iter().map(|row| row.0).sum::<Duration>();
    let (shown, rest) = rows.split_at(rows.len().min(MAX_ROWS));
    let others =
        (!rest.is_empty()).then(|| (sum(rest), format!("{} more", rest.len()), String::new()));
    let width = shown.iter().map(|row| row.1.chars().count()).max().unwrap_or(0);
    let mut table = format!("\n{title}:\n");
    for (time, place, what) in shown.iter().chain(&others) {
        let percent = 100.0 * time.div_duration_f64(sum(rows));
        let row = format!("{:9.1} ms {percent:5.1}%  {place:width$}  {what}", milliseconds(*time));
        table += row.trim_end();
        table += "\n";
    }
    table
}

fn jit_table(functions: Vec<FunctionReport>, jit: Jit) -> String {
    if functions.is_empty() {
        let reason = match jit {
            _ if !Jit::is_available() => "this platform has no native tier",
            Jit::Off => "the native tier is off",
            _ => "none was hot",
        };
        return format!("\nNo function was compiled: {reason}.\n");
    }
    let mut table = String::from("\nCompiled functions, and their exits to the interpreter:\n");
    for mut function in functions {
        let outcome = match function.refusal {
            Some(reason) => format!("left to the interpreter, since {reason}"),
            None => format!(
                "{}, {:.1} ms, {} bytes",
                super::report::count(function.compilations as usize, "compilation"),
                milliseconds(function.compile_time),
                function.code_bytes,
            ),
        };
        let _ = writeln!(table, "  {} ({}): {outcome}", function.name, position(&function.place));
        function.exits.sort_by_key(|exit| std::cmp::Reverse(exit.2));
        let (shown, rest) = function.exits.split_at(function.exits.len().min(MAX_EXITS));
        for (place, reason, count) in shown {
            let _ = writeln!(table, "{count:12}  {reason:12}  {}", position(place));
        }
        if !rest.is_empty() {
            let _ =
                writeln!(table, "{:12}  elsewhere", rest.iter().map(|exit| exit.2).sum::<u64>());
        }
    }
    table
}
