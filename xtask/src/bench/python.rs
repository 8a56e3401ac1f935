//! The suite `python`: `bench/python`, which times the Python package and its peers itself.

use std::env;
use std::process::Command;

use super::Options;
use crate::{Result, cargo};

/// A sample is short, so there are several for each run that is asked for.
const SAMPLES_PER_RUN: u32 = 5;

pub fn is_chosen(options: &Options) -> bool {
    let is_narrowed = !options.peer.is_empty() || !options.dialect.is_empty();
    options.filter.as_deref().map_or(!is_narrowed, |filter| filter == "python")
}

/// Its section of the results. The package and its peers are installed in an environment of their own.
pub fn run(options: &Options) -> Result<String> {
    let environment = cargo::target().join("bench-python");
    let base = env::var_os("BENCH_PYTHON").unwrap_or("python3".into());
    cargo::run(Command::new(base).args(["-m", "venv", "--clear"]).arg(&environment))?;

    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let mut install = Command::new(&python);
    install.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    install.args(["--requirement", "bench/python/requirements.txt", "./bindings/python"]);
    install.env("MATURIN_PEP517_ARGS", format!("--profile {}", options.profile));
    cargo::run(install.current_dir(cargo::root()))?;

    let mut measure = Command::new(&python);
    measure.args(["-B", "bench/python/measure.py"]);
    measure.arg((options.runs * SAMPLES_PER_RUN).to_string());
    let table = cargo::output(measure.current_dir(cargo::root()))?;
    Ok(format!("\n### From Python, over Python's objects\n\n{table}"))
}
