//! The formatter's style. `style.txt` has each program above what it becomes.
//!
//! `UPDATE_SNAPSHOTS=1 cargo test --test tools fmt_style` rewrites the results.

use polylect::Source;
use polylect::lily::Lily;
use polylect::runtime::{Frontend, Options};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tools/style.txt");

fn format(text: &str) -> String {
    Lily.format(&Source::new("main.lily", text), &Options::default()).unwrap().unwrap()
}

#[test]
fn results_match_their_snapshots_and_are_stable() {
    let kept = std::fs::read_to_string(PATH).unwrap();
    let redo = |snapshot: &str| {
        let (title, rest) = snapshot.split_once('\n').unwrap();
        let (program, _) = rest.split_once("---\n").unwrap();
        let formatted = format(program);
        assert_eq!(format(&formatted), formatted, "{title}");
        format!("=== {title}\n{program}---\n{formatted}")
    };
    let found: String = kept.split("=== ").skip(1).map(redo).collect();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(PATH, found).unwrap();
    }
    assert!(!found.is_empty() && found == kept, "{found}");
}

#[test]
fn files_with_next_to_nothing_in_them() {
    for (text, formatted) in [("", ""), ("\n\n", ""), ("\n# a", "# a\n"), ("<?lily?>", "<?lily ?>")]
    {
        assert_eq!(format(text), formatted);
    }
}

#[test]
fn long_chains_and_deep_nesting_do_not_overflow_the_stack() {
    let repeated = |part: &str| part.repeat(20_000);
    for text in [
        format!("1{}", repeated(" + 1")),
        format!("a{}", repeated(".b()")),
        format!("{}a", repeated("!")),
        format!("{}1", repeated("a = ")),
        format!("{}{}", "[".repeat(990), "]".repeat(990)),
        format!("{}{}", "{".repeat(990), "}".repeat(990)),
    ] {
        let without_space = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(without_space(&format(&text)), without_space(&text));
    }
}
