//! Cases: how their lines are read, and what passes.

use polylect::golf::{Case, Verdict};
use polylect::{Engine, Limits, Source};

use crate::{compiler, source};

fn parse(text: &str) -> polylect::Result<Vec<Case>> {
    Case::parse_all(&Source::new("cases.txt", text))
}

fn check(code: &str, line: &str) -> Verdict {
    let mut vm = Engine::new().vm();
    vm.set_limits(Limits::NONE.with_fuel(1_000_000));
    parse(line).unwrap()[0].check(&compiler().program(&source(code)).unwrap(), &mut vm)
}

#[test]
fn a_line_is_cut_at_the_arrow_that_is_meant() {
    for (line, input, expected) in [
        ("1 -> 2", "1", "2"),
        ("[1,2]->3", "[1,2]", "3"),
        ("-1\t->   -2 ", "-1", "-2"),
        ("-> 5", "", "5"),
        ("5 ->", "5", ""),
        (r#""a -> b" -> "b -> a""#, r#""a -> b""#, r#""b -> a""#),
        (r#"'\' -> ' -> 1"#, r#"'\' -> '"#, "1"),
        ("a->b -> a -> b", "a->b", "a -> b"),
        ("don't -> 'a -> b'", "don't", "'a -> b'"),
        ("'tis -> 4", "'tis", "4"),
        ("### -> 3", "###", "3"),
    ] {
        let case = &parse(line).unwrap()[0];
        assert_eq!((&*case.input, &*case.expected), (input, expected), "{line}");
    }
}

#[test]
fn a_file_may_be_saved_in_any_way() {
    let cases = parse("\u{feff}# squares\r\n2 -> 4\r\r3 -> 9").unwrap();
    let read: Vec<_> = cases.iter().map(|case| (case.line, &*case.expected)).collect();
    assert_eq!(read, [(2, "4"), (4, "9")]);
}

#[test]
fn a_line_without_an_arrow_and_a_file_without_cases_are_errors() {
    let error = parse("1 -> 2\n3 => 4").unwrap_err();
    assert_eq!(error.diagnostic().place().unwrap().line(), 2);
    assert!(parse("# none\n").unwrap_err().to_string().contains("no cases in cases.txt"));
}

#[test]
fn the_output_must_be_the_text_or_the_literal_as_it_is_printed() {
    for (code, line, passes) in [
        ("_", r#""ab" -> ba"#, true),
        ("_", r#""ab" -> "ba""#, true),
        ("`_", r#""ab" -> 'ba'"#, true),
        ("_", "[1,2] -> [2,1]", true),
        ("_", "[1,2] -> (2,1)", false),
        ("_", "[1,2] -> [2,1.0]", false),
        ("+QE", r"1\n2 -> 3", true),
        ("jS", r"2 -> 1\n2", true),
        ("l", r#""a\nb" -> 3"#, true),
        ("+dz", "a -> ' a'", true),
        ("+dz", "a -> a", false),
        ("lz", "-> 0", true),
        ("Q", "16 -> 0x10", false),
        ("!", "0 -> 1", false),
        ("Q/1Z", "5 -> 5", false),
        ("Q.q", "5 -> 5", true),
    ] {
        assert_eq!(check(code, line).has_passed, passes, "{code}: {line}");
    }
}

#[test]
fn a_verdict_is_one_line_with_what_the_program_gave() {
    for (code, line, verdict) in [
        ("y", "2 -> 4", "pass  line 1: 2 -> 4"),
        ("jS", "2 -> 3", r"FAIL  line 1: 2 -> 1\n2  (expected 3)"),
        ("+zd", "a -> a", r#"FAIL  line 1: a -> "a "  (expected a)"#),
        (
            "Q/1Z",
            "2 -> 2",
            "FAIL  line 1: 2 -> 2, then ZeroDivisionError: division by zero  (expected 2)",
        ),
    ] {
        assert_eq!(check(code, line).to_string(), verdict);
    }
}

#[test]
fn an_endless_program_fails_its_case() {
    assert!(check("W1 1", "1 -> 1").error.unwrap().is_limit_exceeded());

    let program = compiler().program(&source("#G")).unwrap();
    let mut vm = Engine::new().vm();
    let verdict = parse("1 -> 1").unwrap()[0].check(&program, vm.set_limits(Limits::NONE));
    assert!(!verdict.has_passed && verdict.to_string().len() < 400);
}
