//! The `wmls` command: how it reads a call, and what is wrong usage.
#![cfg(all(feature = "cli", feature = "wmls"))]

use std::fs;
use std::process::Command;

/// The status and the output of `wmls`, in a folder that holds one unit as `file`.
fn wmls(file: &str, words: &[&str]) -> (i32, String) {
    let folder = tempfile::TempDir::new().unwrap();
    let unit = "extern function main() { return 1; } extern function same(v) { return v; }";
    fs::write(folder.path().join(file), unit).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_wmls"));
    let output = command.args(words).current_dir(&folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn both_the_file_and_the_call_may_have_a_hash() {
    assert_eq!(wmls("a#b.wmls", &["-p", "a#b.wmls"]), (0, "1\n".into()));
    assert_eq!(wmls("a#b.wmls", &["-p", "a#b.wmls#same('#')"]), (0, "#\n".into()));
}

#[test]
fn wrong_usage_is_told_from_an_error_in_the_script() {
    for words in [
        &["a.wmls#same(1 + 2)"][..],
        &["a.wmls#main"],
        &["a.wmls#same(1,", "2)"],
        &["b.wmls#main()"],
        &["--var", "pin", "a.wmls"],
        &["--var", "1st=a", "a.wmls"],
    ] {
        assert_eq!(wmls("a.wmls", words).0, 2, "{words:?}");
    }
    assert_eq!(wmls("a.wmls", &["a.wmls#other()"]).0, 1);
    assert_eq!(wmls("a.wmls", &["a.wmls", "surplus"]).0, 1);
}
