//! What the two renderers print, for plain and for awkward sources.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Call, Diagnostic, Phase};
use crate::source::Source;

fn error_at(text: &str, span: std::ops::Range<usize>) -> Diagnostic {
    Diagnostic::compile("Oops", "wrong").primary(Source::new("a", text).at(span), "this")
}

/// The numbered source line of a drawing, and the underline below it.
fn marked(diagnostic: &Diagnostic) -> String {
    diagnostic.draw().lines().skip(3).take(2).collect::<Vec<_>>().join("\n")
}

#[test]
fn draws_labels_in_several_sources_with_help() {
    let (main, library) = (Source::new("main", "f(1)\n\nf(x)\n"), Source::new("lib", "def f(a)"));
    let error = Diagnostic::compile("TypeError", "`f` takes a number")
        .primary(main.at(8..9), "this is text")
        .secondary(library.at(6..7), "declared here")
        .secondary(main.at(0..4), "")
        .help("convert it");
    let expected = "\
TypeError: `f` takes a number
   ╭─[ main:3:3 ]
   │
 1 │ f(1)
   │ ──┬─
   │   ╰─── here
   │
 3 │ f(x)
   │   ┬
   │   ╰── this is text
   │
   ├─[ lib:1:7 ]
   │
 1 │ def f(a)
   │       ┬
   │       ╰── declared here
───╯
help: convert it
";
    assert_eq!(error.draw(), expected);
    assert!(error.draw_in_color().contains('\x1b'));
}

#[test]
fn marks_line_up_after_tabs_wide_characters_and_other_line_ends() {
    assert_eq!(marked(&error_at("\t日本 x", 8..9)), " 1 │     日本 x\n   │          ┬");
    assert_eq!(marked(&error_at("a\r\nb c\r\n", 5..6)), " 2 │ b c\n   │   ┬");
    assert_eq!(marked(&error_at("\x1b\x0c\rx", 3..4)), " 1 │ ␛␌␍x\n   │    ┬");
}

#[test]
fn an_empty_span_and_the_end_of_the_file_get_a_mark() {
    assert_eq!(marked(&error_at("ab", 1..1)), " 1 │ ab\n   │  ┬");
    assert_eq!(marked(&error_at("ab\r\nc", 3..3)), " 1 │ ab\n   │   ┬");
    assert_eq!(marked(&error_at("ab\n\n", 4..4)), " 1 │ ab\n   │   ┬");
    assert_eq!(marked(&error_at("", 0..0)), " 1 │\n   │ ┬");
}

#[test]
fn a_long_line_is_cut_around_its_mark_and_keeps_its_column() {
    let text = format!("{}X{}", "é".repeat(250_000), "b".repeat(500_000));
    let error = error_at(&text, 500_000..500_001);
    let line = format!(" 1 │ …{}X{}…", "é".repeat(16), "b".repeat(32));
    assert_eq!(marked(&error), format!("{line}\n   │ {}┬", " ".repeat(17)));
    assert!(error.draw().contains("[ a:1:250001 ]"));
}

fn with_calls(offsets: impl Iterator<Item = usize>) -> Diagnostic {
    let source = Source::new("a", "x".repeat(2000));
    let call = |at| Call { function: format!("f{at}"), place: source.at(at..at), native: None };
    let mut error = Diagnostic::new(Phase::Run, "Deep", "too deep");
    error.traceback = offsets.map(call).collect();
    error
}

#[test]
fn a_traceback_folds_its_cycles_and_then_its_middle() {
    let mutual = with_calls((0..100_000).map(|depth| depth % 2).chain([7]));
    let expected = "\
Deep: too deep
traceback, innermost call first:
  a:1:1 in f0
  a:1:2 in f1
  ... the 2 calls above, 49999 more times
  a:1:8 in f7
";
    assert_eq!(mutual.draw(), expected);
    assert!(mutual.to_json().contains(r#"{"omitted":99998}"#));
    assert!(with_calls(0..1000).draw().contains("in f15\n  ... 968 more calls\n  a:1:985 in f984"));
}

#[test]
fn json_is_one_line_with_the_promised_keys() {
    let mut error = error_at("\né x", 4..5).help("h");
    error.message = "\"a\"\n\\\x01".into();
    let expected = r#"{"phase":"compile","kind":"Oops","message":"\"a\"\n\\\u0001","file":"a","line":2,"column":3,"help":["h"],"labels":[{"text":"this","file":"a","line":2,"column":3}],"traceback":[]}"#;
    assert_eq!(error.to_json(), expected);
    assert!(with_calls(0..0).to_json().contains(r#""file":null,"line":null,"column":null"#));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_spans_in_any_text_are_drawn(
        text in "([a \té日\u{301}\u{2028}\r\0]{0,150}\n{0,2}){0,3}",
        spans in prop::collection::vec((0..700usize, 0..200usize), 1..5),
    ) {
        let source = Source::new("a", text);
        let mut error = Diagnostic::compile("Oops", "wrong");
        for &(start, length) in &spans {
            error = error.secondary(source.at(start..start + length), "mark");
        }
        prop_assert_eq!(error.draw().matches("mark").count(), spans.len());
    }
}

#[test]
fn a_suggestion_is_applied_and_leaves_the_json_as_it_was() {
    let source = Source::new("a", "prnt(é)");
    let error = Diagnostic::compile("Oops", "wrong");
    let suggested = error.clone().did_you_mean(source.at(0..4), "print");
    assert_eq!(suggested.suggestions[0].applied(), "print(é)");
    assert_eq!(suggested.to_json(), error.clone().help("did you mean `print`?").to_json());
    let inside_a_character = error.suggest("Split", source.at(0..6), "");
    assert_eq!(inside_a_character.suggestions[0].applied(), "prnt(é)");
}
