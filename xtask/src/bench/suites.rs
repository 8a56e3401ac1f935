//! What is compared with what, and the target of each comparison.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::job::{COUNT, Clock, Expected, Job};
use super::{generated, lily, peers, startup};
use crate::{Result, cargo};

/// The package in `bench/render`.
pub const RENDER: &str = "bench-render";

/// One table of the results.
pub struct Suite {
    pub id: &'static str,
    pub title: &'static str,
    /// The heading of the first column of figures.
    pub ours: &'static str,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub clock: Clock,
    /// Very short runs need more samples.
    pub runs_factor: u32,
    /// Whether it has a mean, which the chart shows.
    pub is_headline: bool,
    pub layout: Layout,
}

/// How much a table says.
pub enum Layout {
    /// Time and memory in every cell.
    Full,
    /// For many columns: the peers' ratios alone, and below them the memory of these workloads.
    Narrow { memory_of: &'static [&'static str] },
}

pub struct Column {
    pub name: &'static str,
    pub targets: &'static [Target],
}

/// A bound on a column's ratios to the first column.
pub enum Target {
    MeanAtLeast(f64),
    EachAtLeast(f64),
    /// The first column takes at most so many percent longer, on each workload.
    NoSlowerWithin(f64),
    /// In time and in memory.
    EachAtMost(f64),
    /// This workload takes no less memory in that column.
    NoMoreMemory(&'static str),
}

pub struct Row {
    pub name: String,
    pub dialect: &'static str,
    pub ours: Job,
    /// One for each column; `None` where the peer is missing.
    pub peers: Vec<Option<Job>>,
}

impl Suite {
    pub fn new(id: &'static str, title: &'static str, rows: Vec<Row>) -> Suite {
        let (columns, clock) = (Vec::new(), Clock::Cpu);
        Suite {
            id,
            title,
            ours: "Polylect",
            columns,
            rows,
            clock,
            runs_factor: 1,
            is_headline: false,
            layout: Layout::Full,
        }
    }

    pub fn headline(self) -> Suite {
        Suite { is_headline: true, ..self }
    }

    pub fn against(mut self, name: &'static str, targets: &'static [Target]) -> Suite {
        self.columns.push(Column { name, targets });
        self
    }
}

/// Our own programs, as one profile builds them.
pub struct Ours<'a>(&'a str);

impl Ours<'_> {
    pub fn job(&self, program: &str, arguments: &[&str], expected: &Expected) -> Job {
        let command: [OsString; 1] = [cargo::program(program, self.0).into()];
        Job::new(&command, arguments, expected)
    }
}

pub fn peer(peer: &peers::Peer, arguments: &[&str], expected: &Expected) -> Option<Job> {
    Some(Job::new(&peer.find()?, arguments, expected))
}

pub fn folder() -> PathBuf {
    cargo::root().join("bench")
}

pub fn all(profile: &str, scratch: &Path) -> Result<Vec<Suite>> {
    let ours = Ours(profile);
    let mut suites = Vec::from(lily::suites(&ours)?);
    suites.extend([ul4(&ours)?, pyth(&ours)?, wmls(&ours)?].map(Suite::headline));
    suites.extend(startup::suites(&ours, scratch)?);
    suites.extend(generated::suites(&ours, scratch)?);
    suites.push(threads(&ours)?);
    Ok(suites)
}

pub fn read(file: &str) -> Result<String> {
    fs::read_to_string(folder().join(file)).map_err(|e| format!("bench/{file}: {e}").into())
}

/// A row for each file `<subfolder>/NAME.<extension>`, made from `<subfolder>/NAME`.
pub fn rows(
    (subfolder, extension, dialect): (&str, &str, &'static str),
    jobs: impl Fn(&str) -> Result<(Job, Vec<Option<Job>>)>,
) -> Result<Vec<Row>> {
    let (suffix, mut rows) = (format!(".{extension}"), Vec::new());
    for entry in fs::read_dir(folder().join(subfolder))? {
        if let Some(name) = entry?.file_name().to_string_lossy().strip_suffix(&suffix) {
            let (ours, peers) = jobs(&format!("{subfolder}/{name}"))?;
            rows.push(Row { name: name.to_owned(), dialect, ours, peers });
        }
    }
    rows.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(rows)
}

/// Jobs for a program whose output and Lua twin are those of `twin`.
pub fn against_lua(
    ours: &Ours,
    [dialect, file, twin]: [&str; 3],
) -> Result<(Job, Vec<Option<Job>>)> {
    let out = Expected::Text(read(&format!("{twin}.out"))?);
    let lua = peer(&peers::LUA, &[&format!("{twin}.lua")], &out);
    Ok((ours.job(dialect, &[file], &out), vec![lua]))
}

fn wmls(ours: &Ours) -> Result<Suite> {
    let rows = rows(("wmls", "wmls", "wmls"), |stem| {
        against_lua(ours, ["wmls", &format!("{stem}.wmls"), stem])
    })?;
    Ok(Suite::new("wmls", "WMLScript", rows).against("Lua 5.4", &[Target::MeanAtLeast(3.0)]))
}

fn pyth(ours: &Ours) -> Result<Suite> {
    let rows = rows(("pyth", "pyth", "pyth"), |stem| {
        let (file, out) = (format!("{stem}.pyth"), Expected::Text(read(&format!("{stem}.out"))?));
        let fed = |job| Job { stdin: Some(folder().join(format!("{stem}.in"))), ..job };
        let original = peer(&peers::PYTH, &[&file], &out).map(fed);
        Ok((fed(ours.job("pyth", &[&file], &out)), vec![original]))
    })?;
    let targets = &[Target::MeanAtLeast(60.0), Target::EachAtLeast(20.0)];
    Ok(Suite::new("pyth", "Pyth", rows).against("original", targets))
}

/// Renders `<stem>.<extension>` again and again; the extension picks the engine.
fn render(ours: &Ours, stem: &str, extension: &str, threads: &str) -> Result<Job> {
    let out = Expected::Sha256(read(&format!("{stem}.sha256"))?);
    Ok(ours.job(RENDER, &["render", &format!("{stem}.{extension}"), COUNT, threads], &out))
}

fn ul4(ours: &Ours) -> Result<Suite> {
    let rows = rows(("ul4", "ul4", "ul4"), |stem| {
        let job = render(ours, stem, "ul4", "1")?;
        let (template, data) = (format!("-Dtemplate={stem}.ul4"), format!("-Ddata={stem}.json"));
        let arguments = ["repeat.ul4", &template, &data, &format!("-Dcount:int={COUNT}")];
        let original = peer(&peers::UL4, &arguments, &job.expected);
        Ok((job, vec![Some(render(ours, stem, "j2", "1")?), original]))
    })?;
    Ok(Suite::new("ul4", "UL4, one render", rows)
        .against("minijinja", &[Target::MeanAtLeast(8.0), Target::EachAtLeast(5.0)])
        .against("original", &[Target::MeanAtLeast(35.0)]))
}

fn threads(ours: &Ours) -> Result<Suite> {
    let mut rows = rows(("ul4", "ul4", "ul4"), |stem| {
        Ok((render(ours, stem, "ul4", "2")?, vec![Some(render(ours, stem, "ul4", "1")?)]))
    })?;
    rows.retain(|row| matches!(row.name.as_str(), "page" | "macros"));
    let suite = Suite::new("threads", "One shared program, wall time for a render", rows)
        .against("one thread", &[Target::EachAtLeast(1.8)]);
    Ok(Suite { ours: "two threads", clock: Clock::Wall, ..suite })
}
