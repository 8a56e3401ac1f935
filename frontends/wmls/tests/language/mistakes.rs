//! What users read after the commonest mistakes.
//!
//! `mistakes.txt` shows each program above its diagnostics. To add one, add its title, its program
//! and a line `---`. `UPDATE_SNAPSHOTS=1 cargo test -p polylect-wmls mistakes` writes the rest.

use polylect_core::{Diagnostic, Vm};

use crate::{compile, run, with_units};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language/mistakes.txt");
const UNITS: &[(&str, &str)] = &[
    ("bank.wmls", "extern function rate(months) { return fee(); }\nfunction fee() { return 2; }\n"),
    ("vault.wmls", "use access domain \"bank.example\";\nextern function open() {}\n"),
    ("draft.wmls", "extern function f() { return 1 }\n"),
];

fn errors_of(text: &str) -> Vec<Diagnostic> {
    match compile("main.wmls", text, &with_units(UNITS)) {
        Ok(program) => vec![run(&mut Vm::new(), &program).expect_err(text)],
        Err(errors) => errors,
    }
}

#[test]
fn diagnostics_match_their_snapshots() {
    let kept = std::fs::read_to_string(PATH).unwrap();
    let mut drawn = Vec::new();
    for snapshot in kept.split("\n=== ") {
        let (head, _) = snapshot.split_once("\n---\n").expect("a line `---` after the program");
        let (_title, text) = head.split_once('\n').expect("a title");
        let errors: String = errors_of(text).iter().map(Diagnostic::draw).collect();
        drawn.push(
            errors.lines().fold(format!("{head}\n---\n"), |all, line| all + line.trim_end() + "\n"),
        );
    }
    assert!(drawn.len() >= 30);
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(PATH, drawn.join("\n=== ")).unwrap();
    }
    for (kept, drawn) in kept.split("\n=== ").zip(drawn) {
        assert!(kept == drawn, "expected:\n{kept}\nfound:\n{drawn}");
    }
}
