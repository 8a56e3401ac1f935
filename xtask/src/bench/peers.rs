//! Finds the programs that we compare with, and describes the machine and their versions.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use super::job::SLOW_SECONDS;

/// A program from outside the project.
pub struct Peer {
    name: &'static str,
    variable: &'static str,
    /// Its name on `PATH`. The originals have none here, since ours have taken their names.
    program: Option<&'static str>,
    version_flag: Option<&'static str>,
}

pub const LUA: Peer = on_path("Lua 5.4", "BENCH_LUA", "lua5.4");
pub const LUAJIT: Peer = on_path("LuaJIT", "BENCH_LUAJIT", "luajit");
pub const LUAU: Peer = on_path("Luau", "BENCH_LUAU", "bench-luau");
pub const NODE: Peer = on_path("Node", "BENCH_NODE", "node");
pub const LILY: Peer = original("the original Lily", "BENCH_LILY", Some("-v"));
pub const UL4: Peer = original("the original UL4", "BENCH_UL4", None);
pub const PYTH: Peer = original("the original Pyth", "BENCH_PYTH", None);

/// Names a folder with the commands of an earlier release.
const RELEASE: &str = "BENCH_RELEASE";

const fn on_path(name: &'static str, variable: &'static str, program: &'static str) -> Peer {
    Peer { name, variable, program: Some(program), version_flag: Some("-v") }
}

const fn original(name: &'static str, variable: &'static str, flag: Option<&'static str>) -> Peer {
    Peer { name, variable, program: None, version_flag: flag }
}

impl Peer {
    /// The words that start it, if it is there.
    pub fn find(&self) -> Option<Vec<OsString>> {
        if let Ok(command) = env::var(self.variable) {
            let words: Vec<OsString> = command.split_whitespace().map(OsString::from).collect();
            return Some(words).filter(|words| !words.is_empty());
        }
        let (path, program) = (env::var_os("PATH")?, self.program?);
        let mut candidates = env::split_paths(&path).map(|folder| folder.join(program));
        Some(vec![candidates.find(|file| file.is_file())?.into()])
    }

    fn describe(&self) -> String {
        let Some(words) = self.find() else {
            return format!("{}: missing (set `{}`)", self.name, self.variable);
        };
        let stated = env::var(format!("{}_VERSION", self.variable)).ok();
        let version = stated.or_else(|| first_line(&words, self.version_flag?));
        format!("{}: {}", self.name, version.as_deref().unwrap_or("version not stated"))
    }
}

/// A command of the earlier release, if it is there.
pub fn released(command: &str) -> Option<PathBuf> {
    let folder = env::var_os(RELEASE).filter(|folder| !folder.is_empty())?;
    let file = Path::new(&folder).join(format!("{command}{}", env::consts::EXE_SUFFIX));
    // Jobs run in another folder.
    file.canonicalize().ok()
}

fn describe_release() -> String {
    let Some(command) = crate::DIALECTS.into_iter().find_map(released) else {
        return format!("missing (set `{RELEASE}`)");
    };
    let stated = env::var(format!("{RELEASE}_VERSION")).ok();
    let version = stated.or_else(|| first_line(&[command.into()], "--version"));
    version.unwrap_or_else(|| "version not stated".into())
}

/// The start of what a program prints, up to its copyright notice.
fn first_line(words: &[OsString], flag: &str) -> Option<String> {
    let mut command = Command::new(&words[0]);
    let output = command.args(&words[1..]).arg(flag).stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8([output.stdout, output.stderr].concat()).ok()?;
    let line = text.lines().next()?.split("Copyright").next()?;
    Some(line.trim_end_matches([' ', '-']).to_owned())
}

/// The text after `key` in a file, up to the end of its line.
fn value_in(path: impl AsRef<Path>, key: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    Some(text.split_once(key)?.1.lines().next()?.trim_matches([' ', '\t', ':', '"']).to_owned())
}

pub fn describe_setup(profile: &str, runs: u32) -> String {
    let unknown = || "unknown".to_owned();
    let processor = value_in("/proc/cpuinfo", "model name").unwrap_or_else(unknown);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rust = first_line(&["rustc".into()], "-V").unwrap_or_else(unknown);
    let lock = crate::cargo::root().join("Cargo.lock");
    let minijinja = value_in(lock, "name = \"minijinja\"\nversion =").unwrap_or_else(unknown);
    let peers = [LUA, LUAJIT, LUAU, NODE, LILY, UL4, PYTH].map(|peer| peer.describe()).join("\n- ");
    let release = describe_release();
    format!(
        "Medians of {runs} runs taken in turns: CPU time (user and system), its spread (half the \
         distance between the quartiles), and peak memory. A ratio is that column's time over the \
         first column's. A peer whose run takes over {SLOW_SECONDS} s sits out every second turn. \
         A process starts with its parent's peak memory, so none shows less than about 5 MB.\n\n\
         - Machine: {processor}, {cores} cores, {}\n- Polylect: profile `{profile}`, {rust}\n\
         - minijinja: {minijinja}\n- {peers}\n- an earlier release: {release}\n",
        env::consts::OS
    )
}
