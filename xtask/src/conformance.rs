//! `cargo xtask conformance`: builds the commands, and runs the cases through them.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use polylect_conformance::Runner;

use crate::{DIALECTS, Result, cargo};

#[derive(clap::Args)]
pub struct Options {
    /// Run only the cases whose id contains this
    filter: Option<String>,
    /// Build and run only this dialect
    #[arg(long, value_parser = DIALECTS)]
    dialect: Vec<String>,
    /// Also run DIR/<dialect>/*.jsonl
    #[arg(long, value_name = "DIR")]
    corpus: Vec<PathBuf>,
    /// Leave out the cases whose id contains this
    #[arg(long, value_name = "TEXT")]
    skip: Vec<String>,
    /// Run only the cases with this tag
    #[arg(long)]
    tag: Vec<String>,
    /// How many failures to show in full
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// List every failure, one a line
    #[arg(long)]
    ids: bool,
    /// Print the cases as JSON lines, and run nothing
    #[arg(long)]
    export: bool,
    /// How long one case may take
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    timeout: u32,
    /// The cargo profile to build with
    #[arg(long, default_value = "dev")]
    profile: String,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let dialects = crate::chosen_dialects(&options.dialect);
    let folder = cargo::root().join("conformance");
    let mut runner = Runner::new()
        .cases(folder.join("cases"))
        .known_differences(folder.join("known-differences.txt"))
        .filter(options.filter.as_deref().unwrap_or_default())
        .timeout(Duration::from_secs(options.timeout.into()))
        .limit(options.limit);
    for dialect in &dialects {
        runner = runner.command(dialect, cargo::program(dialect, &options.profile));
    }
    runner = options.corpus.iter().fold(runner, Runner::cases);
    runner = options.skip.iter().fold(runner, |runner, text| runner.skip(text));
    runner = options.tag.iter().fold(runner, |runner, tag| runner.tag(tag));

    if options.export {
        runner.export(io::stdout().lock())?;
        return Ok(ExitCode::SUCCESS);
    }
    cargo::build_commands(&dialects, &options.profile)?;
    let report = runner.run()?;
    let mut out = io::stdout().lock();
    if options.ids {
        for (id, cause) in report.failures() {
            writeln!(out, "{id}: {cause}")?;
        }
    }
    writeln!(out, "{report}")?;
    Ok(if report.is_success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
