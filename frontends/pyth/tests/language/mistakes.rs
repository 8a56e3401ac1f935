//! What users read after the commonest mistakes, and that several are reported at once.

use polylect_core::Limits;

use super::{check_snapshots, run, run_with};

/// A line `<= text` after the program is its input.
#[test]
fn diagnostics_match_their_snapshots() {
    let count = check_snapshots("mistakes.txt", |snapshot| {
        let (code, input) = snapshot.split_once("\n<= ").unwrap_or((snapshot, ""));
        let errors = run_with(code, input, Limits::default()).expect_err(code);
        errors.iter().map(|error| error.draw()).collect()
    });
    assert!(count >= 30);
}

#[test]
fn independent_errors_are_all_reported_once() {
    let columns = |code| {
        run(code)
            .unwrap_err()
            .iter()
            .map(|error| error.place().unwrap().column())
            .collect::<Vec<_>>()
    };
    assert_eq!(columns("hM.k é &1)"), [3, 6, 8]);
    assert_eq!(columns("B.?R1"), [1, 2, 4]);
}
