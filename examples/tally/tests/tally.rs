//! Tally gets what the built-in dialects have.

use example_tally::Tally;
use polylect::Engine;
use polylect_conformance::Runner;

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.add_frontend(Tally);
    engine
}

#[test]
fn every_case_passes() {
    let report = Runner::new()
        .command("tally", env!("CARGO_BIN_EXE_tally"))
        .cases(concat!(env!("CARGO_MANIFEST_DIR"), "/cases"))
        .run()
        .unwrap();
    assert!(report.is_success(), "{report}");
}

#[test]
fn the_sample_runs() {
    let program =
        engine().compile("factorials.tally", include_str!("../factorials.tally")).unwrap();
    assert_eq!(
        program.render(()).unwrap().lines().last(),
        Some("25! = 15511210043330985984000000")
    );
}

#[test]
fn another_dialect_calls_it() {
    let mut engine = engine();
    let library = engine.compile_library("squares.tally", "fn square(n) { return n * n }").unwrap();
    engine.add_library("squares", &library);
    let script = r#"use url S "squares"; extern function main() { Console.print(S#square(12)); }"#;
    assert_eq!(engine.compile("main.wmls", script).unwrap().render(()).unwrap(), "144");
}

#[test]
fn it_calls_the_shared_library() {
    let source = r#"print text.slug("Hello, World")  print regex.find_all("[0-9]+", "a1b22")"#;
    let program = engine().compile("library.tally", source).unwrap();
    assert_eq!(program.render(()).unwrap(), "hello-world\n['1', '22']\n");
    let error = engine().compile("typo.tally", "print regex.splt(1, 2)").unwrap_err();
    assert_eq!(error.diagnostic().help, ["did you mean `split`?"]);
}

#[test]
fn deep_nesting_is_an_error() {
    let error =
        engine().compile("deep.tally", format!("print {}", "(".repeat(100_000))).unwrap_err();
    assert_eq!(error.diagnostic().message, "this is nested too deeply");
}

#[test]
fn an_editor_finds_its_names_and_errors() {
    let text = "fn twice(n) { return n + n }\nlet n = twice(2)\nprint pad(n, totl)";
    let mut editor = polylect::editor::Editor::new(&engine());
    editor.open("a.tally", text);
    let at = |part: &str| text.rfind(part).unwrap();
    assert_eq!(editor.diagnostics("a.tally")[0].message, "`totl` is not defined");
    assert_eq!(editor.definition("a.tally", at("twice")).unwrap().to_string(), "a.tally:1:4");
    assert_eq!(editor.definition("a.tally", at("n, ")).unwrap().to_string(), "a.tally:2:5");
    assert_eq!(editor.references("a.tally", at("n + n")).len(), 3);
    assert_eq!(editor.signature("a.tally", at("totl")).unwrap().active, Some(1));
    let names = editor.complete("a.tally", at("totl")).items.into_iter().map(|item| item.name);
    assert_eq!(names.collect::<Vec<_>>(), ["n", "pad", "twice"]);
}
