//! Calls cargo, and knows where it puts things.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;

/// The workspace's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// A cargo command that runs in the workspace.
pub fn command() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} ended with {status}").into()) }
}

/// What a command that must succeed prints.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("{command:?} ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Builds the commands of these dialects, and of no others.
pub fn build_commands(dialects: &[&str], profile: &str) -> Result<()> {
    let mut build = command();
    build.args(["build", "--quiet", "--profile", profile]);
    if dialects != crate::DIALECTS {
        build.args(["--no-default-features", "--features", &format!("cli,{}", dialects.join(","))]);
        build.args(dialects.iter().chain(&["polylect"]).flat_map(|name| ["--bin", name]));
    }
    run(&mut build)
}

/// Where cargo builds.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Where a profile's build of a program is.
pub fn program(name: &str, profile: &str) -> PathBuf {
    let folder = if profile == "dev" { "debug" } else { profile };
    target().join(folder).join(format!("{name}{}", env::consts::EXE_SUFFIX))
}
