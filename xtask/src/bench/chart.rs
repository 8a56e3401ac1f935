//! Draws the headline ratios as SVG: a bar for each mean, and a dot for each workload.
//!
//! The axis is logarithmic and the bars start at 1, so that twice as slow looks as large as
//! twice as fast.

use super::Measured;
use super::suites::Suite;
use super::table::{self, Ratio};

const WIDTH: f64 = 860.0;
const PLOT: [f64; 2] = [290.0, 780.0];
const TOP: f64 = 64.0;
const ROW: f64 = 30.0;

/// The powers of ten at the two ends of the axis.
struct Axis([i32; 2]);

impl Axis {
    fn around<'a>(ratios: impl Iterator<Item = &'a Ratio<'a>>) -> Axis {
        let powers = ratios.map(|ratio| ratio.time.log10());
        let (low, high) = powers.fold((0.0, 1.0), |(low, high), at| (at.min(low), at.max(high)));
        Axis([low.floor() as i32, high.ceil() as i32])
    }

    fn x(&self, ratio: f64) -> f64 {
        let [low, high] = self.0.map(f64::from);
        (PLOT[0] + (ratio.log10() - low) / (high - low) * (PLOT[1] - PLOT[0])).round()
    }
}

pub fn draw(results: &[(&Suite, Vec<Measured>)]) -> String {
    let mut bars = Vec::new();
    for (suite, rows) in results.iter().filter(|(suite, _)| suite.is_headline) {
        for (index, column) in suite.columns.iter().enumerate() {
            let ratios = table::ratios(rows, index);
            if let Some(mean) = table::geometric_mean(&ratios) {
                bars.push((format!("{} against {}", suite.title, column.name), mean, ratios));
            }
        }
    }
    let axis = Axis::around(bars.iter().flat_map(|(.., ratios)| ratios));
    let bottom = TOP + ROW * bars.len() as f64;
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {}" font-family="sans-serif" font-size="13" fill="#1f2933">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="16" font-weight="bold">How many times as fast Polylect is</text>
<text x="16" y="46" fill="#616e7c">Bars: geometric mean of CPU time ratios. Dots: single workloads. Logarithmic axis.</text>
"##,
        bottom + 32.0
    );
    for power in axis.0[0]..=axis.0[1] {
        svg += &grid_line(&axis, power, bottom);
    }
    for (index, (label, mean, ratios)) in bars.iter().enumerate() {
        svg += &bar(&axis, TOP + ROW * (index as f64 + 0.5), label, *mean, ratios);
    }
    svg + "</svg>\n"
}

fn grid_line(axis: &Axis, power: i32, bottom: f64) -> String {
    let ratio = 10f64.powi(power);
    let (x, color) = (axis.x(ratio), if power == 0 { "#1f2933" } else { "#d9dee3" });
    format!(
        r#"<path d="M{x} {TOP}V{bottom}" stroke="{color}"/><text x="{x}" y="{bottom}" dy="18" text-anchor="middle">{ratio}x</text>
"#
    )
}

fn bar(axis: &Axis, y: f64, label: &str, mean: f64, ratios: &[Ratio]) -> String {
    let (one, end, figure) = (axis.x(1.0), axis.x(mean), table::times(mean));
    let color = if mean >= 1.0 { "#7fb8e6" } else { "#f0b27a" };
    let mut svg = format!(
        r#"<text x="16" y="{y}" dy="4">{label}</text><path d="M{one} {y}H{end}" stroke="{color}" stroke-width="18"/><text x="{WIDTH}" dx="-16" y="{y}" dy="4" text-anchor="end" font-weight="bold">{figure}</text>
"#
    );
    for Ratio { workload, time, .. } in ratios {
        let (x, figure) = (axis.x(*time), table::times(*time));
        svg += &format!(
            r#"<circle cx="{x}" cy="{y}" r="3" opacity=".7"><title>{workload}: {figure}</title></circle>
"#
        );
    }
    svg
}

#[cfg(test)]
mod tests {
    use super::super::job::Figures;
    use super::*;

    #[test]
    fn bars_start_at_one_on_a_logarithmic_axis() {
        let suite = Suite::new("a", "Ours", Vec::new()).against("slow", &[]).against("fast", &[]);
        let suite = Suite { is_headline: true, ..suite };
        let took = |seconds| Figures { seconds, spread: 0.0, peak_bytes: 1.0 };
        let row = |slow, fast| Measured {
            name: "work".into(),
            ours: took(1.0),
            peers: vec![Some(took(slow)), Some(took(fast))],
        };
        let svg = draw(&[(&suite, vec![row(50.0, 0.2), row(2.0, 0.8)])]);
        // The axis runs from 0.1 at 290 to 100 at 780, and the means are 10 and 0.4.
        assert!(svg.contains("M453 79H617") && svg.contains("M453 109H388"), "{svg}");
    }
}
