//! `--explain`, as its readers see it.

use polylect_core::{Options, Source};
use polylect_pyth::Pyth;

fn explain(code: &str) -> String {
    Pyth::explain(&Source::new("main.pyth", code), &Options::default()).unwrap()
}

#[test]
fn explanations_match_their_snapshots() {
    assert!(super::check_snapshots("explain.txt", explain) > 0);
}

#[test]
fn a_long_program_gets_a_line_for_each_token_and_no_more() {
    let text = explain(&"+1T".repeat(2000));
    assert_eq!(text.lines().count(), 6001);
    assert!(text.len() < 6000 * 60);
}
