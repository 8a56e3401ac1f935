//! The flags of `pyth`, and the search of `polylect doc pyth`.

use std::fs::{self, File};
use std::process::Command;

/// The status, output and errors of `pyth`, in a folder with `cases.txt`, which is its input too.
fn pyth(words: &[&str], cases: &str) -> (i32, String, String) {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("cases.txt");
    fs::write(&path, cases).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pyth"));
    command.args(words).current_dir(&folder).stdin(File::open(path).unwrap());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_status_tells_a_failed_case_from_a_wrong_file() {
    let words = ["--fuel", "10000", "--cases", "cases.txt", "-c", "WQ 1)1"];
    assert_eq!(pyth(&words, "0 -> 1").0, 0);
    let (status, out, _) = pyth(&words, "1 -> 1\n0 -> 1");
    assert_eq!(status, 1);
    assert!(out.contains("LimitExceeded") && out.ends_with("0 -> 1\n1 of 2 cases passed\n"));
    assert_eq!(pyth(&words, "0, 1").0, 2);
}

#[test]
fn a_trace_follows_the_output_and_comes_even_after_an_error() {
    let (status, out, errors) = pyth(&["--explain", "--trace", "-c", "p7/1"], "0\n");
    assert_eq!(status, 1);
    assert!(out.starts_with("7\n\np7/1") && out.contains("ZeroDivisionError"), "{out}");
    assert!(errors.starts_with("ZeroDivisionError"), "{errors}");
}

#[test]
fn a_trace_hints_at_another_edition_without_running_it() {
    let (status, out, errors) = pyth(&["--trace", "-c", "1)&)"], "");
    assert_eq!((status, &*out), (1, ""));
    assert!(errors.contains("--edition 2015"), "{errors}");
}

#[test]
fn an_answer_is_posted_only_if_its_cases_pass() {
    let words =
        ["--answer", "--playground", "https://example.org/", "--cases", "cases.txt", "-c", "y"];
    let (status, out, _) = pyth(&words, "2 -> 4");
    assert!(status == 0 && out.contains("(https://example.org/#v1="), "{out}");
    let (status, out, errors) = pyth(&words, "2 -> 5");
    assert_eq!((status, &*out, &*errors), (1, "", "FAIL  line 1: 2 -> 4  (expected 5)\n"));
}

#[test]
fn a_text_to_pack_may_look_like_a_flag() {
    assert_eq!(pyth(&["--pack", "-c"], ""), (0, "\"-c\"\n".into(), "".into()));
    assert_eq!(pyth(&["--pack", ""], "").1, "\"\"\n");
}

#[test]
fn a_search_puts_first_what_a_golfer_means() {
    for (words, first) in [
        ("maximum", "eS "),
        ("unique", "{ "),
        ("zip", "C "),
        ("square root", "@ A 2 "),
        ("lowercase", "r A 0 "),
        ("palindrome", "_I "),
        ("sin", ".t A 0 "),
        ("powerset", "y "),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polylect"));
        let output = command.args(["doc", "pyth", "--search", words]).output().unwrap();
        let found = String::from_utf8(output.stdout).unwrap();
        assert!(found.starts_with(first), "{words}: {found}");
    }
}
