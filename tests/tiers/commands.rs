//! `--jit`, `--jit-report` and `--profile`.

use std::fs;
use std::process::Command;

const PROGRAM: &str = "define busy(n: Integer): Integer {
    var total = 0
    for i in 1...n: {
        total = (total * 31 + i) % 1000003
    }
    return total
}
define idle: Integer { return 1 }
print(busy(3000000) * 0 + idle())
";

/// Its standard error, and whether it succeeded.
fn run(variable: &str, flags: &[&str]) -> (String, bool) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.lily"), PROGRAM).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_polylect"));
    command.current_dir(&folder).env("POLYLECT_JIT", variable).args(["run", "a.lily"]).args(flags);
    let output = command.output().unwrap();
    assert_eq!(output.stdout == b"1\n", output.status.success());
    (String::from_utf8(output.stderr).unwrap(), output.status.success())
}

#[test]
fn the_flag_wins_over_the_variable() {
    let report = |variable, flags: &[&str]| run(variable, &[flags, &["--jit-report"]].concat()).0;
    let hot = report("", &[]);
    assert!(hot.contains("busy (a.lily:1): 1 compilation") && !hot.contains("__main__"), "{hot}");
    assert!(hot.contains("checkpoint") && hot.contains("new path      a.lily:6"), "{hot}");
    assert!(report("off", &[]).contains("the native tier is off"));
    assert!(report("off", &["--jit", "always"]).contains("__main__"));
}

#[test]
fn a_wrong_mode_is_refused() {
    let (error, has_succeeded) = run("yes", &[]);
    assert!(!has_succeeded && error.contains("`yes` is not `off`, `auto` or `always`"), "{error}");
}

#[test]
fn the_profile_names_the_busy_line_in_either_tier() {
    for mode in ["off", "always"] {
        let (profile, _) = run(mode, &["--profile"]);
        let first_after = |title| profile.split_once(title).unwrap().1.lines().nth(1).unwrap();
        assert!(first_after("Time by function").ends_with("a.lily:1  busy"), "{profile}");
        assert!(profile.contains("a.lily:4  total = (total * 31 + i) % 1000003"), "{profile}");
    }
}
