//! The suites of programs that end within milliseconds, which a compiler must not hold up.

use std::path::Path;

use super::generated::write;
use super::job::{Expected, Job};
use super::peers;
use super::suites::{Layout, Ours, Row, Suite, Target, peer};
use crate::Result;

/// Each prints 1.
const ONE_LINERS: [(&str, &str); 4] = [
    ("ul4", "<?print 1?>"),
    ("lily", "print(1)"),
    ("pyth", "1"),
    ("wmls", "extern function main() { Console.println(1); }"),
];

/// Each counts to its size, and prints it.
const LOOPS: [(&str, &str); 4] = [
    ("ul4", "<?code n = 0?><?for i in range(SIZE)?><?code n += 1?><?end for?><?print n?>"),
    (
        "lily",
        "define next(n: Integer): Integer { return n + 1 }\n\
        var n = 0\nfor i in 1...SIZE: { n = next(n) }\nprint(n)",
    ),
    ("pyth", "VSIZE=+Z1)Z"),
    (
        "wmls",
        "function next(n) { return n + 1; }\n\
        extern function main() { var n = 0;\n\
        for (var i = 0; i < SIZE; i++) n = next(n);\nConsole.println(n); }",
    ),
];

/// The worst case is a loop that ends just after it was compiled, so the sizes lie far apart.
const LOOP_SIZES: [usize; 3] = [2_000, 20_000, 200_000];

const RELEASE: &str = "earlier release";
const NO_SLOWER: &[Target] = &[Target::NoSlowerWithin(5.0)];

pub fn suites(ours: &Ours, scratch: &Path) -> Result<[Suite; 2]> {
    Ok([one_line(ours, scratch)?, short_loops(ours, scratch)?])
}

fn earlier_release(dialect: &str, file: &str, out: &Expected) -> Option<Job> {
    Some(Job::new(&[peers::released(dialect)?.into()], &[file], out))
}

fn one_line(ours: &Ours, scratch: &Path) -> Result<Suite> {
    let mut rows = Vec::new();
    for (dialect, program) in ONE_LINERS {
        let (file, out) = write(scratch, &format!("startup.{dialect}"), program, 1)?;
        let lua = peer(&peers::LUA, &["-e", "print(1)"], &out);
        let peers = vec![earlier_release(dialect, &file, &out), lua];
        let ours = ours.job(dialect, &[&file], &out);
        rows.push(Row { name: dialect.into(), dialect, ours, peers });
    }
    let suite = Suite::new("startup", "Start-up: a one-line program", rows)
        .against(RELEASE, NO_SLOWER)
        .against("Lua 5.4", &[Target::EachAtLeast(0.5)]);
    Ok(Suite { runs_factor: 20, ..suite })
}

fn short_loops(ours: &Ours, scratch: &Path) -> Result<Suite> {
    let mut rows = Vec::new();
    for (dialect, program) in LOOPS {
        for size in LOOP_SIZES {
            let (file, out) = write(scratch, &format!("loop.{dialect}"), program, size)?;
            let peers = vec![earlier_release(dialect, &file, &out)];
            let ours = ours.job(dialect, &[&file], &out);
            rows.push(Row { name: format!("{dialect}/{size}"), dialect, ours, peers });
        }
    }
    let suite = Suite::new("startup", "Short runs: a loop of so many rounds", rows)
        .against(RELEASE, NO_SLOWER);
    Ok(Suite { runs_factor: 10, layout: Layout::Narrow { memory_of: &[] }, ..suite })
}
