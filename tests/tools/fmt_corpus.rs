//! On every Lily program that parses, formatting is idempotent, keeps each comment and changes no IR.

use std::collections::BTreeMap;

use polylect::lily::Lily;
use polylect::runtime::{Frontend, Options};
use polylect::{Engine, Loader, Source};
use polylect_conformance::Runner;
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    id: String,
    source: String,
    path: Option<String>,
    edition: Option<String>,
    #[serde(default)]
    files: BTreeMap<String, String>,
}

fn cases(folder: &str) -> Vec<Case> {
    let mut lines = Vec::new();
    Runner::new().command("lily", "lily").cases(folder).export(&mut lines).unwrap();
    let cases = serde_json::Deserializer::from_slice(&lines).into_iter::<Case>();
    cases.map(Result::unwrap).filter(|case| case.edition.is_none()).collect()
}

/// Cuts a program into comments, literals and single characters, without the help of Lily's lexer.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let length = match first {
            '#' if rest.starts_with("#[") => through("]#"),
            '#' => rest.find(['\r', '\n']).unwrap_or(rest.len()),
            '?' if rest.starts_with("?>") => through("<?lily"),
            '"' | '\'' => literal_length(rest),
            _ => first.len_utf8(),
        };
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

fn literal_length(text: &str) -> usize {
    let quote = &text.as_bytes()[..if text.starts_with("\"\"\"") { 3 } else { 1 }];
    let mut at = quote.len();
    while at < text.len() && !text.as_bytes()[at..].starts_with(quote) {
        at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + quote.len())
}

fn comments(text: &str) -> Vec<&str> {
    pieces(text).into_iter().filter(|piece| piece.starts_with('#')).map(str::trim_end).collect()
}

/// The formatted text, if it parses. It must be stable, and have the same comments.
fn formatted(id: &str, name: &str, text: &str) -> Option<String> {
    let format = |text: &str| Lily.format(&Source::new(name, text), &Options::default());
    let once = match format(text)? {
        Ok(once) => once,
        Err(errors) => {
            assert_ne!(errors[0].kind, "InternalError", "{id}:\n{text}");
            return None;
        }
    };
    assert_eq!(format(&once).unwrap().unwrap(), once, "{id} changes again:\n{text}");
    assert_eq!(comments(&once), comments(text), "{id}");
    Some(once)
}

struct Files(BTreeMap<String, String>);

impl Loader for Files {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        Ok(self.0.get(path).map(|text| Source::new(path, text)))
    }
}

/// The IR, which is printed without positions, or else the message of the first error.
fn meaning(name: &str, text: &str, files: BTreeMap<String, String>) -> Result<String, String> {
    let mut engine = Engine::new();
    engine.set_loader(Files(files));
    let ir = engine.compiler().dialect("lily").ir(&Source::new(name, text));
    let ir = ir.map_err(|error| error.diagnostic().message.clone())?;
    // That word is a position, which the IR has as a number.
    Ok(if text.contains("__line__") { ir.replace(|c: char| c.is_ascii_digit(), "") } else { ir })
}

/// Checks all cases, and gives the number of those that parse.
fn check(cases: &[Case]) -> usize {
    let (mut parsed, mut compiled) = (0, 0);
    for Case { id, source, path, files, .. } in cases {
        let name = path.as_deref().unwrap_or("main.lily");
        let Some(new_source) = formatted(id, name, source) else { continue };
        let mut new_files = files.clone();
        for (file, text) in new_files.iter_mut().filter(|(file, _)| file.ends_with(".lily")) {
            *text = formatted(id, file, text).unwrap_or_else(|| text.clone());
        }
        let before = meaning(name, source, files.clone());
        assert_eq!(meaning(name, &new_source, new_files), before, "{id}");
        parsed += 1;
        compiled += usize::from(before.is_ok());
    }
    println!("of {} programs, {parsed} parse and {compiled} compile", cases.len());
    parsed
}

/// Puts comments and line breaks in place of the spaces of each program, by a fixed pattern.
fn check_with_comments_everywhere(cases: &[Case]) -> usize {
    const FILLINGS: &[&str] = &[
        " # after\n",
        "\n",
        " #[ inside ]# ",
        "\n\n\n# above\n",
        "\n#[ before ]# ",
        " #[ two\nlines ]#\n",
        "\n        # deep\n\n# shallow\n\n",
        " #[ a ]# # b\n",
        "\n\n",
    ];
    let mut state: u64 = 1;
    let mut parsed = 0;
    for (case, rarity) in cases.iter().flat_map(|case| [(case, 1), (case, 8)]) {
        let fill = |piece| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let filling = FILLINGS.get((state >> 33) as usize % (FILLINGS.len() * rarity));
            filling.copied().filter(|_| piece == " ").unwrap_or(piece)
        };
        let text: String = pieces(&case.source).into_iter().map(fill).collect();
        parsed += usize::from(formatted(&case.id, "main.lily", &text).is_some());
    }
    parsed
}

#[test]
fn our_own_cases() {
    let cases = cases(concat!(env!("CARGO_MANIFEST_DIR"), "/conformance/cases"));
    assert!(check(&cases) > 200);
    assert!(check_with_comments_everywhere(&cases) > 400);
}

#[test]
#[ignore = "needs a corpus, whose folder POLYLECT_CORPUS names"]
fn an_outside_corpus() {
    let cases = cases(&std::env::var("POLYLECT_CORPUS").expect("POLYLECT_CORPUS is set"));
    assert!(check(&cases) > 0);
    assert!(check_with_comments_everywhere(&cases) > 0);
}
