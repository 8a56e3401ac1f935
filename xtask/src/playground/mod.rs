//! `cargo xtask playground`: builds the playground's static files, and serves them if asked.

mod serve;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use crate::{Result, cargo};

const WASM_TARGET: &str = "wasm32-unknown-unknown";

#[derive(clap::Args)]
pub struct Options {
    /// Serve the files on this machine's loopback address, until interrupted
    #[arg(long)]
    serve: bool,
    /// The port to serve on; 0 is any free one
    #[arg(long, default_value_t = 8000, requires = "serve")]
    port: u16,
    /// The cargo profile of the WebAssembly module: `quick` is larger, but builds sooner
    #[arg(long, default_value = "release", value_parser = ["release", "quick"])]
    profile: String,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let package = cargo::root().join("bindings/js");
    let folder = cargo::target().join("playground");
    check_target()?;
    if needs_install(&package) {
        npm(&package, &["ci", "--no-audit", "--no-fund", "--ignore-scripts"])?;
    }
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let destination = format!("--playground={}", folder.display());
    npm(
        &package,
        &["run", "--silent", "build", "--", "--profile", &options.profile, &destination],
    )?;
    println!("The playground is in {}", folder.display());
    if options.serve {
        serve::forever(&folder, options.port)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn check_target() -> Result<()> {
    let print = ["--print", "target-libdir", "--target", WASM_TARGET];
    let libraries = cargo::output(Command::new("rustc").args(print))?;
    if !Path::new(libraries.trim()).is_dir() {
        return Err(format!("this needs `rustup target add {WASM_TARGET}`").into());
    }
    Ok(())
}

/// npm notes what it has installed in a hidden lock file.
fn needs_install(package: &Path) -> bool {
    let changed =
        |name: &str| fs::metadata(package.join(name)).and_then(|file| file.modified()).ok();
    changed("node_modules/.package-lock.json") < changed("package-lock.json")
}

fn npm(package: &Path, words: &[&str]) -> Result<()> {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    cargo::run(npm.args(words).current_dir(package)).map_err(|error| {
        let is_missing = error.is::<std::io::Error>();
        if is_missing { format!("this needs Node.js 20 and npm: {error}").into() } else { error }
    })
}
