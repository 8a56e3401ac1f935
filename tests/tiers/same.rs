//! Random programs give the same output, errors and tracebacks in each mode, and run out of fuel at
//! the same point.

use std::path::Path;
use std::{env, fs};

use polylect::{Jit, Limits};

use crate::random::Random;
use crate::{COMPILING, compilations, engine, run};

const MOST_FUEL: u64 = 5_000_000;

/// Tells in which of the modes something was compiled.
fn compare(name: &str, source: &str, random: &mut Random) -> [bool; 3] {
    let limits = |fuel| Limits::default().with_fuel(fuel);
    let off = engine(Jit::Off);
    let program = off.compile(name, source).unwrap_or_else(|error| panic!("{}", error.draw()));
    // The first run of a thread may fill caches of the dialect's.
    let whole = run(&off, &program, limits(MOST_FUEL)).fuel as usize;
    let fuels = [MOST_FUEL, random.below(whole + 1) as u64, random.below(whole / 8 + 1) as u64];
    let expected = fuels.map(|fuel| run(&off, &program, limits(fuel)));
    COMPILING.map(|jit| {
        let engine = engine(jit);
        let program = engine.compile(name, source).unwrap();
        for (fuel, expected) in fuels.iter().zip(&expected) {
            let found = run(&engine, &program, limits(*fuel));
            assert!(
                found == *expected,
                "{name}, {jit:?}, fuel {fuel}:\n{source}\n{found:?}\n{expected:?}"
            );
        }
        compilations(&program) > 0
    })
}

fn compare_all(programs: impl Iterator<Item = (String, String)>) {
    let mut random = Random::new(0);
    let mut count = 0;
    let mut compiled = [0; 3];
    for (name, source) in programs {
        let has_compiled = compare(&name, &source, &mut random);
        compiled.iter_mut().zip(has_compiled).for_each(|(total, has)| *total += usize::from(has));
        count += 1;
    }
    println!("{count} programs; compiled in {COMPILING:?}: {compiled:?}");
    let [_, always, eager] = compiled;
    assert!(count > 0 && always * 10 >= count * 9 && eager * 2 >= count);
}

/// `TIERS_SEEDS=100..5000` asks for others.
fn seeds() -> std::ops::Range<u64> {
    let asked = env::var("TIERS_SEEDS").unwrap_or("0..40".into());
    let (first, end) = asked.split_once("..").expect("a range");
    first.parse().unwrap()..end.parse().unwrap()
}

/// The samples are from a generator of valid programs. `TIERS_LILY` names a folder with others.
#[test]
fn lily_programs() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tiers/samples");
    let folder = env::var_os("TIERS_LILY").map_or(samples, Into::into);
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    compare_all(
        paths.iter().map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())),
    );
}

#[test]
fn ul4_templates() {
    compare_all(seeds().map(|seed| (format!("{seed}.ul4"), Random::new(seed).ul4())));
}

#[test]
fn pyth_programs() {
    compare_all(seeds().map(|seed| (format!("{seed}.pyth"), Random::new(seed).pyth())));
}

#[test]
fn wmls_programs() {
    compare_all(seeds().map(|seed| (format!("{seed}.wmls"), Random::new(seed).wmls())));
}
