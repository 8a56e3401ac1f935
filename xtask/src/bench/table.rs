//! Prints a suite's figures as a Markdown table, and says which of its targets they meet.

use super::Measured;
use super::job::Figures;
use super::suites::{Layout, Suite, Target};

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
        let cells = peers.iter().map(|peer| match peer {
            Some(peer) => peer_cell(&suite.layout, peer, ours),
            None => "missing".into(),
        });
        out += &line(name, &figures(&suite.layout, ours), cells);
    }
    if suite.is_headline && rows.len() > 1 {
        let cell = |mean: Option<f64>| mean.map(|mean| format!("**{}**", times(mean)));
        let means = columns.iter().map(|ratios| cell(geometric_mean(ratios)).unwrap_or_default());
        out += &line("geometric mean", "", means);
    }
    out.push('\n');
    if let Layout::Narrow { memory_of } = suite.layout {
        let named = rows.iter().filter(|row| memory_of.contains(&row.name.as_str()));
        out.extend(named.map(|row| memory_line(suite, row)));
    }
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

fn peer_cell(layout: &Layout, peer: &Figures, ours: &Figures) -> String {
    let ratio = times(peer.seconds / ours.seconds);
    match layout {
        Layout::Full => format!("**{ratio}** ({})", figures(layout, peer)),
        Layout::Narrow { .. } => format!("**{ratio}** {}", spread(peer)),
    }
}

fn memory_line(suite: &Suite, row: &Measured) -> String {
    let mut parts = vec![format!("{} {}", suite.ours, memory(&row.ours))];
    for (column, peer) in suite.columns.iter().zip(&row.peers) {
        parts.extend(peer.map(|peer| format!("{} {}", column.name, memory(&peer))));
    }
    format!("- Peak memory, {}: {}.\n", row.name, parts.join(", "))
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
        Target::NoSlowerWithin(percent) => (
            format!("we are no slower on each, within {percent}%"),
            missed_by(&|ratio| ratio.time * (1.0 + percent / 100.0) < 1.0),
        ),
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

fn figures(layout: &Layout, figures: &Figures) -> String {
    let seconds = figures.seconds;
    let time = match seconds {
        ..0.001 => format!("{} µs", digits(seconds * 1e6)),
        ..1.0 => format!("{} ms", digits(seconds * 1e3)),
        _ => format!("{} s", digits(seconds)),
    };
    match layout {
        Layout::Full => format!("{time} {}, {}", spread(figures), memory(figures)),
        Layout::Narrow { .. } => format!("{time} {}", spread(figures)),
    }
}

fn spread(figures: &Figures) -> String {
    format!("±{:.0}%", figures.spread * 100.0)
}

fn memory(figures: &Figures) -> String {
    format!("{} MB", digits(figures.peak_bytes / 1e6))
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

        let ratios = [ratio("a", 1.0 / 1.049), ratio("b", 1.0 / 1.051), ratio("c", 2.0)];
        assert!(verdict(&Target::NoSlowerWithin(5.0), &ratios).ends_with("**Missed** by b"));
    }

    #[test]
    fn a_narrow_table_gives_memory_only_for_the_named_workloads() {
        let suite = Suite::new("a", "A", Vec::new()).against("slow", &[]).against("absent", &[]);
        let suite = Suite { layout: Layout::Narrow { memory_of: &["large"] }, ..suite };
        let row = |name: &str| Measured {
            name: name.into(),
            ours: Figures { seconds: 0.1, spread: 0.02, peak_bytes: 20e6 },
            peers: vec![Some(Figures { seconds: 0.3, spread: 0.04, peak_bytes: 50e6 }), None],
        };
        let table = draw(&suite, &[row("large"), row("small")]);
        let end = "| small | 100 ms ±2% | **3.00x** ±4% | missing |\n\n\
            - Peak memory, large: Polylect 20.0 MB, slow 50.0 MB.\n";
        assert!(table.ends_with(end), "{table}");
    }
}
