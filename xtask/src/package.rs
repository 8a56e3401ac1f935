//! `cargo xtask package`: tries the last commit in the ways in which users get it.
//!
//! All builds are unoptimised and share one target folder, so dependencies are built once.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use crate::{DIALECTS, Result, cargo};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A program that prints 42 in each of [`DIALECTS`].
const PROGRAMS: [&str; 4] = [
    "<?print 6 * 7?>",
    "print(6 * 7)",
    "*6 7",
    "extern function main() { Console.println(6 * 7); }",
];

const EMBEDDED: &str = "lily";
const EMBEDDER: &str = r#"
fn main() -> polylect::Result<()> {
    polylect::Engine::new().compile("answer.lily", "print(6 * 7)")?.run((), std::io::stdout())
}
"#;
const ONLY_FOR_COMMANDS: [&str; 7] =
    ["clap", "csv", "ctrlc", "rusqlite", "rustyline", "saphyr-parser", "toml"];

struct Trial {
    target: PathBuf,
    /// A clone of the workspace. Cargo keeps a copy for each URL, so its path stays the same.
    checkout: PathBuf,
    /// Outside the workspace.
    scratch: PathBuf,
}

pub fn run() -> Result<ExitCode> {
    let (scratch, target) = (tempfile::tempdir()?, cargo::target().join("packaging"));
    let trial = Trial { checkout: target.join("checkout"), target, scratch: scratch.path().into() };
    _ = fs::remove_dir_all(&trial.checkout);
    cargo::run(
        Command::new("git").args(["clone", "--quiet"]).args([cargo::root(), &trial.checkout]),
    )?;

    println!("== cargo package --workspace");
    let patches = trial.package()?;
    println!("== cargo install --locked --git");
    let installed = trial.install()?;
    fs::remove_dir_all(&trial.checkout)?;
    println!("== a build from the packaged crates");
    let built = trial.build_packaged(&patches)?;
    println!("== a crate that embeds {EMBEDDED} alone");
    trial.embed(&patches)?;
    fs::remove_dir_all(trial.scratch.join("crates"))?;
    println!("== the commands, with their sources gone");
    [installed, built].iter().try_for_each(|folder| trial.try_commands(folder))?;
    println!("All passed");
    Ok(ExitCode::SUCCESS)
}

impl Trial {
    fn cargo(&self, folder: &Path, words: &str) -> Command {
        let mut command = cargo::command();
        command.current_dir(folder).env("CARGO_TARGET_DIR", &self.target).args(words.split(' '));
        // Inside a package, the workspace's profile is unknown, and builds would not be shared.
        command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        command
    }

    fn unpacked(&self, name: &str) -> PathBuf {
        self.scratch.join(format!("crates/{name}-{VERSION}"))
    }

    /// Packages and unpacks the crates. The result makes cargo take them for the registry's.
    fn package(&self) -> Result<Vec<OsString>> {
        // The packages are built below, once each. Cargo's own check would only repeat that.
        let words = "package --quiet --locked --workspace --no-verify";
        cargo::run(&mut self.cargo(&self.checkout, words))?;
        let crates = self.scratch.join("crates");
        fs::create_dir(&crates)?;
        let mut patches = Vec::new();
        let parts = ["core", "macros", "stdlib", "conformance"].into_iter().chain(DIALECTS);
        for name in parts.map(|part| format!("polylect-{part}")).chain(["polylect".into()]) {
            let archive = self.target.join(format!("package/{name}-{VERSION}.crate"));
            cargo::run(Command::new("tar").arg("xzmf").arg(archive).current_dir(&crates))?;
            let folder = self.unpacked(&name);
            if !fs::read_to_string(folder.join("LICENSE")).is_ok_and(|it| it.starts_with("MIT")) {
                return Err(format!("the package {name} lacks the licence").into());
            }
            patches.push(format!("--config=patch.crates-io.{name}.path={folder:?}").into());
        }
        Ok(patches)
    }

    fn install(&self) -> Result<PathBuf> {
        let (url, root) = (format!("file://{}", self.checkout.display()), self.scratch.join("git"));
        let mut install = self.cargo(&self.scratch, "install --quiet --locked --debug polylect");
        cargo::run(install.args(["--git", &url, "--root"]).arg(&root))?;
        Ok(root.join("bin"))
    }

    fn build_packaged(&self, patches: &[OsString]) -> Result<PathBuf> {
        let folder = self.scratch.join("packaged");
        let files = commands().map(|name| format!("{name}{}", env::consts::EXE_SUFFIX));
        let files: Vec<String> = files.collect();
        // The commands of the build before must not stand in for missing ones.
        files.iter().for_each(|file| _ = fs::remove_file(self.target.join("debug").join(file)));
        cargo::run(self.cargo(&self.unpacked("polylect"), "build --quiet").args(patches))?;
        cargo::run(&mut self.cargo(&self.unpacked("polylect-conformance"), "build --quiet"))?;
        fs::create_dir(&folder)?;
        for file in files {
            fs::copy(self.target.join("debug").join(&file), folder.join(file))?;
        }
        Ok(folder)
    }

    fn embed(&self, patches: &[OsString]) -> Result<()> {
        let folder = self.scratch.join("embedder");
        let manifest = format!(
            "[package]\nname = 'embedder'\nedition = '2024'\n\n[dependencies]\n\
             polylect = {{ version = '{VERSION}', default-features = false, features = ['{EMBEDDED}'] }}\n"
        );
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), EMBEDDER)?;
        expect(self.cargo(&folder, "run --quiet").args(patches), "42")?;

        let tree = cargo::output(self.cargo(&folder, "tree --quiet --prefix=none").args(patches))?;
        let built: BTreeSet<&str> =
            tree.lines().filter_map(|line| line.split(' ').next()).collect();
        let others = DIALECTS.into_iter().filter(|&name| name != EMBEDDED);
        let others = others.map(|name| format!("polylect-{name}"));
        match others.chain(ONLY_FOR_COMMANDS.map(String::from)).find(|it| built.contains(&**it)) {
            Some(name) => Err(format!("a crate that embeds {EMBEDDED} builds {name}").into()),
            None => Ok(()),
        }
    }

    fn try_commands(&self, folder: &Path) -> Result<()> {
        let command = |name: &str| {
            let mut command = Command::new(folder.join(name));
            command.current_dir(&self.scratch);
            command
        };
        for name in commands() {
            expect(command(name).arg("--version"), VERSION)?;
        }
        for (dialect, program) in DIALECTS.into_iter().zip(PROGRAMS) {
            let file = format!("answer.{dialect}");
            fs::write(self.scratch.join(&file), program)?;
            expect(command(dialect).arg(&file), "42")?;
            expect(command("polylect").args(["run", &file]), "42")?;
            expect(command("polylect").args(["doc", dialect, "--markdown"]), "=> ")?;
        }
        Ok(())
    }
}

fn commands() -> impl Iterator<Item = &'static str> {
    DIALECTS.into_iter().chain(["polylect"])
}

fn expect(command: &mut Command, part: &str) -> Result<()> {
    match cargo::output(command)? {
        output if output.contains(part) => Ok(()),
        output => Err(format!("{command:?} printed {output:?}, without {part:?}").into()),
    }
}
