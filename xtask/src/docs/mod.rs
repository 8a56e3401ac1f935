//! `cargo xtask docs`: writes the generated pages, and runs the examples of all pages.

mod example;
mod markdown;
mod picture;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, io};

use crate::{DIALECTS, Result, cargo};

const PROFILE: &str = "dev";

#[derive(clap::Args)]
pub struct Options {
    /// Take only the pages whose path contains this
    filter: Option<String>,
    /// Write nothing, and fail if a generated page is stale
    #[arg(long)]
    check: bool,
    /// Build only this dialect, and skip the examples of the others
    #[arg(long, value_parser = DIALECTS)]
    dialect: Vec<String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let dialects = crate::chosen_dialects(&options.dialect);
    cargo::build_commands(&dialects, PROFILE)?;
    let is_chosen = |path: &Path| {
        options.filter.as_ref().is_none_or(|filter| path.to_string_lossy().contains(filter))
    };
    let mut failures = 0;
    for (path, text) in generated(&dialects)?.into_iter().filter(|(path, _)| is_chosen(path)) {
        let file = cargo::root().join(&path);
        if !options.check {
            fs::create_dir_all(file.parent().unwrap_or(cargo::root()))?;
            fs::write(file, text)?;
        } else if fs::read_to_string(file).ok() != Some(text) {
            println!("{} is stale; run `cargo xtask docs`", path.display());
            failures += 1;
        }
    }
    let mut passed = 0;
    for path in pages(Path::new(""))?.into_iter().filter(|path| is_chosen(path)) {
        let text = fs::read_to_string(cargo::root().join(&path))?;
        for (line, verdict) in example::run_all(&markdown::blocks(&text), &dialects)? {
            match verdict {
                Ok(()) => passed += 1,
                Err(complaint) => {
                    println!("{}:{line}: {complaint}\n", path.display());
                    failures += 1;
                }
            }
        }
    }
    println!("{passed} examples passed, {failures} failures");
    Ok(if failures == 0 && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The path and the due text of each generated file.
fn generated(dialects: &[&str]) -> Result<Vec<(PathBuf, String)>> {
    let mut files = Vec::new();
    // The page of the library has the spellings of all dialects.
    let library = (dialects == DIALECTS).then_some(&"library");
    for dialect in dialects.iter().chain(library) {
        let page = cargo::output(command("polylect").args(["doc", dialect, "--markdown"]))?;
        let note = "<!-- Generated from the builtins' declarations by `cargo xtask docs`. -->";
        files.push((format!("docs/reference/{dialect}.md").into(), format!("{note}\n{page}")));
    }
    if dialects.contains(&picture::DIALECT) {
        files.push(("docs/diagnostic.svg".into(), picture::draw()?));
    }
    Ok(files)
}

/// The Markdown files under a folder of the workspace, by their paths from its root.
fn pages(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(cargo::root().join(folder))? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), folder.join(entry.file_name()));
        if name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules" {
            continue;
        } else if entry.file_type()?.is_dir() {
            found.extend(pages(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "md") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn command(name: &str) -> Command {
    Command::new(cargo::program(name, PROFILE))
}
