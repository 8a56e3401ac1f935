//! `--use`, `--autoescape` and the warnings of `--strict` and `check`, as a shell sees them.
#![cfg(all(feature = "cli", feature = "ul4", feature = "lily", feature = "wmls"))]

#[path = "support/folder.rs"]
mod folder;

use std::path::Path;
use std::process::Command;

use folder::Folder;

const PRICES: (&str, &str) = ("prices.lily", "define total(n: Integer): Integer { return n * 3 }");

/// The status, output and errors of a command line, in a folder with these files.
fn run(files: &[(&str, &str)], line: &str) -> (i32, String, String) {
    let folder = Folder::with(files);
    let mut words = line.split(' ');
    let program = Path::new(env!("CARGO_BIN_EXE_polylect")).with_file_name(words.next().unwrap());
    let ended = Command::new(program).args(words).current_dir(folder.0.path()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ended.status.code().unwrap(), text(ended.stdout), text(ended.stderr))
}

#[test]
fn each_dialects_command_takes_use() {
    let files = [
        PRICES,
        ("page.ul4", "<?render part()?>"),
        ("parts/part.ul4", "<?print prices.total(2)?>"),
        ("main.lily", "import prices\nprint(prices.total(2))"),
        ("main.wmls", "use url P 'prices'; extern function main() { Console.print(P#total(2)); }"),
    ];
    for line in [
        "ul4 page.ul4 --templates parts --use prices.lily",
        "lily --use prices.lily main.lily",
        "wmls --use prices.lily main.wmls",
    ] {
        let (status, stdout, stderr) = run(&files, line);
        assert_eq!((status, stdout.trim(), stderr.as_str()), (0, "6", ""), "{line}");
    }
}

#[test]
fn check_sees_a_misspelt_member_of_a_used_module() {
    for (name, text) in [
        ("a.ul4", "<?if False?><?print prices.totl(2)?><?end if?>"),
        ("a.wmls", "use url P 'prices'; extern function main() { if (false) P#totl(2); }"),
    ] {
        let (status, _, stderr) =
            run(&[PRICES, (name, text)], &format!("polylect check {name} --use prices.lily"));
        assert!(status == 1 && stderr.contains("did you mean `total`?"), "{stderr}");
        let ran = run(&[PRICES, (name, text)], &format!("polylect run {name} --use prices.lily"));
        assert_eq!(ran, (0, String::new(), String::new()));
    }
}

#[test]
fn autoescape_reaches_folders_and_used_templates() {
    let files = [
        ("page.ul4", "<?print x?><?render lib.bold(x)?><?print lib.bold.renders(x)?>"),
        ("lib.ul4", "<?def bold(t)?><b><?print t?></b><?end def?>"),
        ("set/lib.ul4", "<?def bold(t)?><b><?print t?></b><?end def?>"),
    ];
    for line in [
        "ul4 page.ul4 --use lib.ul4",
        "ul4 page.ul4 --templates set",
        "polylect run page.ul4 --use lib.ul4",
    ] {
        let (_, stdout, stderr) = run(&files, &format!("{line} --autoescape --set-string x=<"));
        assert_eq!(stdout, "&lt;<b>&lt;</b><b>&lt;</b>", "{line}: {stderr}");
    }
}

#[test]
fn a_warning_follows_the_error_and_changes_no_status() {
    let files = [(
        "a.ul4",
        "<?pritn 1?><?def t()?>x<?end def?><?for i in range(3)?><?print t()?><?end for?><?print 1 // n?>",
    )];
    assert_eq!(run(&files, "ul4 a.ul4 --set n=1").2, "");
    let (status, stdout, stderr) = run(&files, "ul4 a.ul4 --set n=1 --strict");
    assert_eq!(
        (status, stdout.as_str(), stderr.matches("warning:").count()),
        (0, "<?pritn 1?>1", 2)
    );
    assert_eq!(run(&files, "ul4 a.ul4 --set n=1 --strict --deny-warnings").0, 1);
    assert_eq!(run(&files, "ul4 a.ul4 --set n=1 --strict --error-format json").2, "");

    let (status, _, stderr) =
        run(&files, "ul4 a.ul4 --set n=0 --strict --error-format json --warnings");
    let severity =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["severity"].to_string();
    assert_eq!(
        stderr.lines().map(severity).collect::<Vec<_>>(),
        ["null", "\"warning\"", "\"warning\""]
    );
    assert_eq!(status, 1);

    let (status, _, stderr) = run(&files, "polylect check a.ul4");
    assert!(status == 0 && stderr.ends_with("2 warnings in the 1 file checked\n"), "{stderr}");
}

#[test]
fn hidden_names_are_warned_of() {
    let files = [
        ("page.ul4", "<?print header()?>"),
        ("a/header.ul4", "h"),
        ("a/layout.ul4", ""),
        ("a/format.ul4", "<?print header()?>"),
        ("b/header.ul4", "h"),
        ("data.json", r#"{"layout": "post", "type": "page"}"#),
    ];
    let (status, _, stderr) =
        run(&files, "ul4 page.ul4 --templates a --templates b --data data.json --strict");
    assert_eq!(status, 0);
    for said in [
        "the template `format` hides the builtin",
        "the template `header` hides another template",
        "the variable `layout` hides the template",
        "the variable `type` hides the builtin",
        "page.ul4:1:9",
    ] {
        assert!(stderr.contains(said), "no {said:?} in {stderr}");
    }
    let stderr = run(&files, "polylect check a").2;
    assert!(
        stderr.contains("`format` hides the builtin") && stderr.contains("drops its text"),
        "{stderr}"
    );
}
