//! The commonest mistakes, each with what its author is told. `mistakes.txt` has both.

use polylect_core::{Diagnostic, Dict, Source};
use polylect_ul4::{Options, Template};

use crate::{evaluate, output};

const SNAPSHOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/templates/mistakes.txt");
const VARIABLES: &str =
    r#"{"user": {"name": "Ada", "age": 36}, "items": ["a", "b"], "title": None}"#;

fn told(text: &str) -> String {
    match Template::compile(&Source::new("page.ul4", text), &Options::new().strict(true)) {
        Err(errors) => errors.iter().map(Diagnostic::draw).collect(),
        Ok(template) => {
            let rendered = output(|cx| {
                let variables = evaluate(cx, VARIABLES)?;
                template.render(cx, variables.as_dict().unwrap_or(&Dict::new()))
            });
            rendered.expect_err(text).draw()
        }
    }
}

#[test]
fn each_mistake_gets_its_message() {
    let recorded = std::fs::read_to_string(SNAPSHOT).unwrap();
    let mut parts = recorded.split("\n=== ");
    let mut actual = parts.next().unwrap().to_owned();
    for part in parts {
        let (title, rest) = part.split_once('\n').unwrap();
        let (text, _) = rest.split_once("\n---").unwrap();
        actual.push_str(&format!("\n=== {title}\n{text}\n---\n{}\n", told(text).trim_end()));
    }
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(SNAPSHOT, actual).unwrap();
    }
    for (actual, recorded) in actual.split("\n=== ").zip(recorded.split("\n=== ")) {
        assert!(actual == recorded, "now:\n{actual}\nrecorded:\n{recorded}");
    }
}
