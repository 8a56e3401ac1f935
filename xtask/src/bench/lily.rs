//! The suites of Lily: as shipped, in the interpreter alone, and in the 2014 edition.

use super::job::Expected;
use super::peers;
use super::suites::Target::{EachAtLeast, MeanAtLeast, NoMoreMemory};
use super::suites::{Layout, Ours, Row, Suite, against_lua, folder, peer, read, rows};
use crate::Result;

const WORKLOADS: (&str, &str, &str) = ("lily", "lily", "lily");
/// The targets were set without these workloads, so they stay out of the means.
const FURTHER: [&str; 3] = ["enums", "exceptions", "strings"];
/// In the other workloads, peak memory is mostly that of the empty process.
const WITH_LARGE_DATA: [&str; 2] = ["binary_trees", "large_map"];

pub fn suites(ours: &Ours) -> Result<[Suite; 4]> {
    let (further, targeted) = against_all(ours)?.into_iter().partition(is_further);
    let targeted = Suite::new("lily", "Lily", targeted)
        .against("original", &[MeanAtLeast(5.0), EachAtLeast(1.5), NoMoreMemory("binary_trees")])
        .against("LuaJIT", &[MeanAtLeast(1.2), EachAtLeast(0.5)])
        .against("Luau", &[])
        .against("Node", &[]);
    let mut further = Suite::new("lily", "Lily, further workloads", further);
    for column in &targeted.columns {
        further = further.against(column.name, &[]);
    }
    Ok([
        narrow(targeted).headline(),
        narrow(further),
        narrow(interpreter(ours)?).headline(),
        edition_2014(ours)?.headline(),
    ])
}

fn is_further(row: &Row) -> bool {
    FURTHER.contains(&row.name.as_str())
}

fn narrow(suite: Suite) -> Suite {
    Suite { layout: Layout::Narrow { memory_of: &WITH_LARGE_DATA }, ..suite }
}

fn against_all(ours: &Ours) -> Result<Vec<Row>> {
    rows(WORKLOADS, |stem| {
        let out = Expected::Text(read(&format!("{stem}.out"))?);
        let [lily, lua, js] = ["lily", "lua", "js"].map(|extension| format!("{stem}.{extension}"));
        let peers = vec![
            peer(&peers::LILY, &[&lily], &out),
            peer(&peers::LUAJIT, &[&lua], &out),
            peer(&peers::LUAU, &[&lua], &out),
            // No target depends on Node, so a workload may lack this twin.
            peer(&peers::NODE, &[&js], &out).filter(|_| folder().join(&js).exists()),
        ];
        Ok((ours.job("lily", &[&lily], &out), peers))
    })
}

fn interpreter(ours: &Ours) -> Result<Suite> {
    let mut rows = rows(WORKLOADS, |stem| {
        let out = Expected::Text(read(&format!("{stem}.out"))?);
        let lua = peer(&peers::LUA, &[&format!("{stem}.lua")], &out);
        Ok((ours.job("lily", &["--jit", "off", &format!("{stem}.lily")], &out), vec![lua]))
    })?;
    rows.retain(|row| !is_further(row));
    Ok(Suite::new("interpreter", "Lily with the JIT off", rows)
        .against("Lua 5.4", &[MeanAtLeast(1.8), EachAtLeast(0.5)]))
}

fn edition_2014(ours: &Ours) -> Result<Suite> {
    let rows = rows(("lily2014", "ly", "lily"), |stem| {
        against_lua(ours, ["lily", &format!("{stem}.ly"), &stem.replace("lily2014/", "lily/")])
    })?;
    Ok(Suite::new("lily2014", "Lily 2014", rows).against("Lua 5.4", &[EachAtLeast(1.0)]))
}
