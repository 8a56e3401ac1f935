//! What one run of a program costs.
//!
//! A process inherits its parent's peak memory as the floor of its own. So a fresh, small xtask
//! starts the program and reports back, and the figure does not depend on what this one holds.

use std::ffi::OsString;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

pub struct Usage {
    /// User and system time, in seconds.
    pub cpu: f64,
    pub wall: f64,
    pub peak_bytes: f64,
    pub stdout: Vec<u8>,
}

/// Runs a program, which must succeed, in `bench/`.
pub fn of(words: &[OsString], stdin: Stdio) -> Result<Usage> {
    let output = Command::new(std::env::current_exe()?)
        .args(["usage", "--"])
        .args(words)
        .current_dir(super::suites::folder())
        .stdin(stdin)
        .output()?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    let report = stderr.lines().last().unwrap_or_default();
    match report.split(' ').map_while(|number| number.parse().ok()).collect::<Vec<f64>>()[..] {
        [cpu, wall, peak_bytes] if output.status.success() => {
            Ok(Usage { cpu, wall, peak_bytes, stdout: output.stdout })
        }
        _ => Err(format!("{words:?} failed: {}", stderr.trim()).into()),
    }
}

/// The other side of [`of`]: runs the program, and writes its cost as the last line of stderr.
pub fn report(words: &[OsString]) -> Result<ExitCode> {
    let (program, arguments) = words.split_first().ok_or("no program to run")?;
    let start = Instant::now();
    let used = Command::new(program).args(arguments).spawn()?.wait4()?;
    let wall = start.elapsed().as_secs_f64();
    if !used.status.success() {
        return Err(used.status.to_string().into());
    }
    let cpu = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    eprintln!("\n{cpu} {wall} {}", used.rusage.maxrss);
    Ok(ExitCode::SUCCESS)
}
