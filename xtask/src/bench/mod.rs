//! `cargo xtask bench`: times Polylect and its peers in turns, and checks every output.
//!
//! Figures are only ever compared within one run, as ratios, since machines and their load differ.

mod boundary;
mod chart;
mod generated;
mod job;
mod lily;
mod peers;
mod python;
mod startup;
mod suites;
mod sweep;
mod table;
pub mod usage;

use std::fs;
use std::process::ExitCode;

use crate::{DIALECTS, Result, cargo};
use job::{Clock, Figures};
use suites::{Row, Suite};

/// In `docs/performance.md`, what lies between these lines is ours to replace.
const MARKERS: [&str; 2] = ["<!-- cargo xtask bench --write -->\n", "<!-- end of results -->\n"];

#[derive(clap::Args)]
pub struct Options {
    /// Run only the workloads whose id contains this, such as `lily/fib`, `startup`, `sweep`, `python` or `boundary`
    filter: Option<String>,
    /// Build and run only this dialect
    #[arg(long, value_parser = DIALECTS)]
    dialect: Vec<String>,
    /// Run only the peers whose name contains this, such as `Lua 5.4` or `original`
    #[arg(long, value_name = "NAME")]
    peer: Vec<String>,
    /// How often to run each workload
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The cargo profile to build with
    #[arg(long, default_value = "release")]
    profile: String,
    /// Put the tables and the chart into docs/
    #[arg(long, conflicts_with_all = ["filter", "dialect", "peer"])]
    write: bool,
}

/// The figures of one workload: ours, and those of each peer that ran.
struct Measured {
    name: String,
    ours: Figures,
    peers: Vec<Option<Figures>>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let scratch = tempfile::tempdir()?;
    let suites = select(suites::all(&options.profile, scratch.path())?, options);
    let sweep_filters = sweep::filters(options);
    let has_own_timing = boundary::is_chosen(options) || python::is_chosen(options);
    if suites.is_empty() && sweep_filters.is_none() && !has_own_timing {
        return Err("no workload is selected".into());
    }
    build(&suites, &options.profile)?;

    let mut page = peers::describe_setup(&options.profile, options.runs);
    print!("{page}");
    let (mut results, mut failures) = (Vec::new(), 0);
    for suite in &suites {
        let mut rows = Vec::new();
        for row in &suite.rows {
            match measure(row, suite.clock, options.runs * suite.runs_factor) {
                Ok(measured) => rows.push(measured),
                Err(error) => {
                    eprintln!("FAILED {}/{}: {error}", suite.id, row.name);
                    failures += 1;
                }
            }
        }
        let table = table::draw(suite, &rows);
        print!("{table}");
        page += &table;
        results.push((suite, rows));
    }
    if boundary::is_chosen(options) {
        let section = boundary::run()?;
        print!("{section}");
        page += &section;
    }
    if python::is_chosen(options) {
        let section = python::run(options)?;
        print!("{section}");
        page += &section;
    }
    if let Some(filters) = sweep_filters {
        let (section, is_clean) = sweep::run(&filters, &options.profile)?;
        print!("{section}");
        page += &section;
        failures += usize::from(!is_clean);
    }
    if failures > 0 {
        return Ok(ExitCode::FAILURE);
    }
    if options.write {
        write_docs(&page, &chart::draw(&results))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn select(mut suites: Vec<Suite>, options: &Options) -> Vec<Suite> {
    let dialects = crate::chosen_dialects(&options.dialect);
    let filter = options.filter.as_deref().unwrap_or_default();
    let wanted = |name: &str| {
        options.peer.is_empty() || options.peer.iter().any(|part| name.contains(part.as_str()))
    };
    for Suite { id, rows, columns, .. } in &mut suites {
        rows.retain(|row| {
            dialects.contains(&row.dialect) && format!("{id}/{}", row.name).contains(filter)
        });
        for index in (0..columns.len()).rev() {
            if !wanted(columns[index].name) {
                columns.remove(index);
                rows.iter_mut().for_each(|row| drop(row.peers.remove(index)));
            }
        }
    }
    suites.retain(|suite| !suite.rows.is_empty());
    suites
}

fn build(suites: &[Suite], profile: &str) -> Result<()> {
    let rows = || suites.iter().flat_map(|suite| &suite.rows);
    let is_run = |name: &&str| rows().any(|row| row.ours.runs(&cargo::program(name, profile)));
    let commands: Vec<&str> = DIALECTS.into_iter().filter(is_run).collect();
    if !commands.is_empty() {
        cargo::build_commands(&commands, profile)?;
    }
    if is_run(&suites::RENDER) {
        let arguments = ["build", "--quiet", "--profile", profile, "--package", suites::RENDER];
        cargo::run(cargo::command().args(arguments))?;
    }
    Ok(())
}

/// Runs ours and each peer in turns, so that a change in the machine's load touches all alike.
fn measure(row: &Row, clock: Clock, runs: u32) -> Result<Measured> {
    let jobs = std::iter::once(&row.ours).chain(row.peers.iter().flatten());
    let mut series = jobs.map(|job| job.prepare(clock)).collect::<Result<Vec<_>>>()?;
    for turn in 0..runs {
        series[0].sample()?;
        for peer in &mut series[1..] {
            if turn % 2 == 0 || !peer.is_slow {
                peer.sample()?;
            }
        }
    }
    let mut figures = series.iter().skip(1).map(job::Series::figures);
    let peers = row.peers.iter().map(|job| job.as_ref().and_then(|_| figures.next())).collect();
    Ok(Measured { name: row.name.clone(), ours: series[0].figures(), peers })
}

fn write_docs(tables: &str, chart: &str) -> Result<()> {
    let path = cargo::root().join("docs/performance.md");
    let old = fs::read_to_string(&path)?;
    let [open, close] = MARKERS;
    let (Some((before, _)), Some((_, after))) = (old.split_once(open), old.split_once(close))
    else {
        return Err(format!("{} lacks the lines {MARKERS:?}", path.display()).into());
    };
    fs::write(&path, [before, open, tables, close, after].concat())?;
    Ok(fs::write(path.with_extension("svg"), chart)?)
}
