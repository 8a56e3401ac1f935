//! What users read after the commonest mistakes, and that several are reported at once.
//!
//! `mistakes.txt` shows each program above its diagnostics. To add one, add its title and program.
//! `UPDATE_SNAPSHOTS=1 cargo test -p polylect-lily mistakes` rewrites the rest.

use polylect_core::{Frontend, Options, Source};
use polylect_lily::Lily;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language/mistakes.txt");

fn redraw(snapshot: &str) -> String {
    let (title, rest) = snapshot.split_once('\n').expect("a title");
    let (program, _) = rest.split_once("---\n").expect("a line `---` after the program");
    let Err(errors) = Lily.compile(&Source::new("main.lily", program), &Options::default()) else {
        panic!("`{title}` compiles");
    };
    let drawn: String = errors.iter().map(|error| error.draw()).collect();
    let lines: String = drawn.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    format!("=== {title}\n{program}---\n{lines}\n")
}

#[test]
fn diagnostics_match_their_snapshots() {
    let kept = std::fs::read_to_string(PATH).unwrap();
    let snapshots: Vec<_> = kept.split("=== ").skip(1).collect();
    assert!(snapshots.len() >= 30);
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(PATH, snapshots.into_iter().map(redraw).collect::<String>())
            .unwrap();
    }
    for snapshot in snapshots {
        let drawn = redraw(snapshot);
        assert!(
            drawn.strip_prefix("=== ") == Some(snapshot),
            "expected:\n{snapshot}\nfound:\n{drawn}"
        );
    }
}
