//! Every dependency, on every platform, can be used under a permissive licence or the MPL.

use std::process::Command;

const ALLOWED: [&str; 13] = [
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "ISC",
    "MIT",
    "MPL-2.0",
    "MPL-2.0+",
    "Unicode-3.0",
    "Unicode-DFS-2016",
    "Zlib",
];

/// Each part of an `AND` must leave a choice that is allowed.
fn is_allowed(expression: &str) -> bool {
    let expression = expression.replace(['(', ')'], "").replace('/', " OR ");
    let offers = |part: &str| part.split(" OR ").any(|choice| ALLOWED.contains(&choice.trim()));
    expression.split(" AND ").all(offers)
}

#[test]
fn a_choice_is_enough_but_a_demand_is_not() {
    assert!(is_allowed("MIT OR LGPL-2.1-or-later"));
    assert!(!is_allowed("(MIT OR Apache-2.0) AND GPL-3.0"));
    assert!(!is_allowed(""));
}

#[test]
fn all_dependencies_have_an_allowed_licence() {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--workspace", "--all-features", "--target=all", "--prefix=none"])
        .arg("--format={l}|{p}")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout).unwrap();
    let packages: Vec<_> = lines.lines().filter_map(|line| line.split_once('|')).collect();
    assert!(packages.iter().any(|(_, package)| package.starts_with("chumsky")));
    let refused: Vec<_> = packages.iter().filter(|(licence, _)| !is_allowed(licence)).collect();
    assert!(refused.is_empty(), "{refused:#?}");
}
