//! Prints a suite's figures as a Markdown table, and says which of its targets they meet.

use super::Measured;
use super::job::Figures;
use super::suites::{Suite, Target};

/// One workload in one column, over the same in the first column.
pub struct Ratio<'a> {
    pub workload: &'a str,
    pub time: f64,
    memory: f64,
}

pub fn ratios(rows: &[Measured], column: usize) -> Vec<Ratio<'_>> {
    let mut ratios = Vec::new();
    for Measured { name, ours, peers } in rows {
        ratios.extend(peers[column].map(|peer| Ratio {
            workload: name,
            time: peer.seconds / ours.seconds,
            memory: peer.peak_bytes / ours.peak_bytes,
        }));
    }
    ratios
}

pub fn geometric_mean(ratios: &[Ratio]) -> Option<f64> {
    let sum: f64 = ratios.iter().map(|ratio| ratio.time.ln()).sum();
    (!ratios.is_empty()).then(|| (sum / ratios.len() as f64).exp())
}

pub fn draw(suite: &Suite, rows: &[Measured]) -> String {
    let columns: Vec<_> = (0..suite.columns.len()).map(|column| ratios(rows, column)).collect();
    let mut out = format!("\n### {}\n\n", suite.title);
    out += &line("workload", suite.ours, suite.columns.iter().map(|column| column.name.into()));
    out += &line("---", "---", columns.iter().map(|_| "---".into()));
    for Measured { name, ours, peers } in rows {
        let cell = |peer: &Option<Figures>| match peer {
            Some(peer) => format!("**{}** ({})", times(peer.seconds / ours.seconds), figures(peer)),
            None => "missing".into(),
        };
        out += &line(name, &figures(ours), peers.iter().map(cell));
    }
    if suite.is_headline && rows.len() > 1 {
        let cell = |mean: Option<f64>| mean.map(|mean| format!("**{}**", times(mean)));
        let means = columns.iter().map(|ratios| cell(geometric_mean(ratios)).unwrap_or_default());
        out += &line("geometric mean", "", means);
    }
    out.push('\n');
    for (column, ratios) in suite.columns.iter().zip(&columns) {
        for target in column.targets {
            out += &format!("- Target, {}: {}.\n", column.name, verdict(target, ratios));
        }
    }
    format!("{}\n", out.trim_end())
}

fn line(first: &str, second: &str, rest: impl Iterator<Item = String>) -> String {
    let rest: String = rest.map(|cell| format!(" {cell} |")).collect();
    format!("| {first} | {second} |{rest}\n")
}

fn verdict(target: &Target, ratios: &[Ratio]) -> String {
    let missed_by = |misses: &dyn Fn(&Ratio) -> bool| -> Vec<&str> {
        ratios.iter().filter(|ratio| misses(ratio)).map(|ratio| ratio.workload).collect()
    };
    let mut is_measured = !ratios.is_empty();
    let (wanted, missed) = match *target {
        Target::MeanAtLeast(bound) => {
            let miss = geometric_mean(ratios).filter(|&mean| mean < bound).map(|_| "the mean");
            (format!("at least {bound}x in the mean"), miss.into_iter().collect())
        }
        Target::EachAtLeast(bound) => {
            (format!("at least {bound}x on each"), missed_by(&|ratio| ratio.time < bound))
        }
        Target::EachAtMost(bound) => (
            format!("at most {bound}x the time and memory on each"),
            missed_by(&|ratio| ratio.time.max(ratio.memory) > bound),
        ),
        Target::NoMoreMemory(workload) => {
            is_measured = ratios.iter().any(|ratio| ratio.workload == workload);
            let misses = |ratio: &Ratio| ratio.workload == workload && ratio.memory < 1.0;
            (format!("we need no more memory for {workload}"), missed_by(&misses))
        }
    };
    match missed[..] {
        _ if !is_measured => format!("{wanted}. Not measured"),
        [] => format!("{wanted}. Met"),
        _ => format!("{wanted}. **Missed** by {}", missed.join(", ")),
    }
}

fn figures(Figures { seconds, spread, peak_bytes }: &Figures) -> String {
    let time = match seconds {
        ..0.001 => format!("{} µs", digits(seconds * 1e6)),
        ..1.0 => format!("{} ms", digits(seconds * 1e3)),
        _ => format!("{} s", digits(*seconds)),
    };
    format!("{time} ±{:.0}%, {} MB", spread * 100.0, digits(peak_bytes / 1e6))
}

pub fn times(ratio: f64) -> String {
    format!("{}x", digits(ratio))
}

/// About three significant digits.
fn digits(number: f64) -> String {
    format!("{number:.*}", usize::from(number < 100.0) + usize::from(number < 10.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_is_met_missed_or_not_measured() {
        let ratio = |workload, time| Ratio { workload, time, memory: 1.0 };
        let ratios = [ratio("a", 0.5), ratio("b", 18.0)];
        assert!(verdict(&Target::MeanAtLeast(2.9), &ratios).ends_with("Met"));
        assert!(verdict(&Target::MeanAtLeast(3.1), &ratios).ends_with("**Missed** by the mean"));
        assert!(verdict(&Target::EachAtLeast(1.0), &ratios).ends_with("**Missed** by a"));
        assert!(verdict(&Target::EachAtMost(13.0), &ratios).ends_with("**Missed** by b"));
        assert!(verdict(&Target::NoMoreMemory("c"), &ratios).ends_with("Not measured"));
        assert!(verdict(&Target::EachAtLeast(1.0), &[]).ends_with("Not measured"));
    }
}
