//! Explanations, and traces: they tell what happened, and change nothing of it.

use std::io::Cursor;

use polylect::golf::{self, Trace};
use polylect::runtime::Frontend;
use polylect::{Engine, Limit, Limits, Vm};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{compiler, source};

fn vm(input: &str, fuel: u64) -> Vm {
    let mut vm = Engine::new().vm();
    vm.set_limits(Limits::NONE.with_fuel(fuel).with_memory(16 << 20));
    vm.set_input(Cursor::new(input.to_owned()));
    vm
}

fn trace(code: &str, input: &str) -> Trace {
    golf::trace(&compiler(), &source(code), &mut vm(input, 200_000), std::io::sink()).unwrap()
}

/// The meaning and the values of the first token that is spelt `token`.
fn traced(code: &str, input: &str, token: &str) -> String {
    let lines = trace(code, input).explanation.lines;
    let line = lines.iter().find(|line| line.token == token).unwrap();
    let meaning = line.meaning.trim_start_matches("implicitly print: ");
    format!("{meaning} {}", line.trace.as_deref().unwrap_or_default()).trim_end().to_owned()
}

#[test]
fn a_token_shows_the_overloads_that_it_took_and_its_values() {
    for (code, input, token, expected) in [
        ("h", "'ab'", "h", "first => 'a'"),
        ("h", "2", "h", "plus 1 => 3"),
        ("mh", "[1, 'ab', 2]", "h", "plus 1; first => 2, 'a', 3"),
        ("P_", "7", "P", "is prime => True"),
        ("rzQ", "2\naB", "r", "swap case => 'Ab'"),
        ("rQz", "0\naB", "r", "lower case => 'ab'"),
        (".!", "[3, 4]", ".!", "for each element: factorial => [6, 24]"),
        ("rQ1", "['a']", "r", "for each element: upper case => ['A']"),
        ("cQ)", "[1]", "c", "split => [[1]]"),
        ("+F", "['a', 'b']", "+", "concatenate => 'ab'"),
        ("+VQQ", "[1, 2]", "+", "add => 2, 4"),
        ("+.{QQ", "[1]", "+", "union => {1}"),
        ("x\"1\"", "['1']", "x", "find all => [0]"),
        (".O", "'a'", ".O", "octal => '141'"),
        ("+Q", "1j", "+", "add => 2j"),
        ("u/G2", "9", "u", "fixed point, with G and H => 0"),
        ("V3=+ZN", "", "+", "add => 0, 1, 3"),
        ("I&QZ1", "5", "&", "and => 0"),
        ("m*dd", "9", "*", "multiply => 0, 1, 4, …, 64 (9 times)"),
        ("mT", "9", "T", "10 => 10 (9 times)"),
        ("l U", "3", "U", "range from 0 => [0, 1, 2]"),
        ("md U", "2", "U", "range from 0 => [0, 1]"),
        (".\"az+\"", "", ".\"az+\"", "packed string => 'br'"),
        ("?Q1hZ", "1", "h", "plus 1 not run"),
        ("=Z5", "", "Z", "variable, at first 0"),
    ] {
        assert_eq!(traced(code, input, token), expected, "{code}");
    }
}

#[test]
fn in_a_recursion_each_call_has_its_own_operands() {
    // The inner call leaves a number in the first operand, where the outer one has a list.
    assert_eq!(
        traced("L?b*hbytb2y", "[[1], 3]", "*").split(" =>").next(),
        Some("multiply; repeat")
    );
}

#[test]
fn a_value_is_shown_as_it_was_before_it_changed() {
    assert_eq!(traced("V3 aYN", "", "Y"), "[] => [], [0], [0, 1]");
}

#[test]
fn what_is_made_as_needed_stays_so() {
    assert_eq!(
        traced("l.p", "15", ".p"),
        "permutations => [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, … (length 1307674368000)"
    );
    assert!(trace("sS", "10000000000000").error.is_none());
}

#[test]
fn an_error_stands_beside_its_token() {
    assert_eq!(traced("m/6", "[2, 1, 0]", "/"), "floor divide => 3, 6, then ZeroDivisionError");
    assert_eq!(traced("m/6", "[2, 1, 0]", "m"), "map, with d unfinished");
    assert_eq!(traced("m.x/6d0", "[0, 2]", "/"), "floor divide => 3; 1 unfinished");
    assert_eq!(traced("h", "", "Q"), "implicit: the evaluated input EOFError");
}

#[test]
fn a_trace_ends_at_the_limits_and_shows_how_far_it_got() {
    for code in ["W1=hZ", "W1#/1Z", "Lyhby0"] {
        let trace = trace(code, "");
        assert_eq!(trace.error.unwrap().limit(), Some(Limit::Fuel), "{code}");
        assert!(trace.explanation.to_string().contains(" times)"), "{code}");
    }
}

#[test]
fn a_plain_program_has_no_probes() {
    let ir = compiler().ir(&source("V3m+FdcS4 2")).unwrap();
    assert!(ir.contains("print_line"), "{ir}");
    assert!(!["enter", "leave", "fold_round"].iter().any(|probe| ir.contains(probe)), "{ir}");
}

#[test]
fn codes_and_spaces_are_explained_without_a_run() {
    for (code, line, meaning) in [
        (" rz1", 1, "upper case"),
        (" r1z", 1, "upper case"),
        (" rzZ", 1, "lower case"),
        (" rz 8", 1, "run-length encode"),
        (" .t1T", 1, "hyperbolic tangent"),
        (" .n3", 1, "the golden ratio"),
        (" .d3", 1, "the year"),
        ("=Z1 rzZ", 4, "range, or string operation"),
        ("+1 2", 2, "separator"),
        ("1 2", 1, "no printing"),
        ("V2 N", 2, "no printing"),
        ("1 M2", 1, "identity"),
        (" *FS3", 2, "fold"),
        (" yF1 3", 2, "repeat"),
    ] {
        let explanation = golf::explain(&compiler(), &source(code)).unwrap();
        assert_eq!(explanation.lines[line].meaning, meaning, "{code}");
    }
}

#[test]
fn a_line_knows_where_its_operands_are() {
    let code = "+*2 3hT";
    let explanation = golf::explain(&compiler(), &source(code)).unwrap();
    let operands = explanation.lines[0].operands.iter().map(|span| &code[span.range()]);
    assert_eq!(operands.collect::<Vec<_>>(), ["*2 3", "hT"]);
}

/// A traced run prints the same as a plain one and ends alike, unless a limit ends either.
fn assert_runs_alike(code: &str, input: &str) {
    let compiler = compiler().setting("seed", "1");
    let Ok(program) = compiler.program(&source(code)) else { return };
    let (mut plain, mut traced) = (Vec::new(), Vec::new());
    let error = vm(input, 20_000).run(&program, (), &mut plain).err();
    let trace =
        golf::trace(&compiler, &source(code), &mut vm(input, 200_000), &mut traced).unwrap();
    if error.iter().chain(&trace.error).all(|error| !error.is_limit_exceeded()) {
        assert_eq!(String::from_utf8(traced), String::from_utf8(plain), "{code}");
        let kind = |error: polylect::Error| error.kind().to_owned();
        assert_eq!(trace.error.map(kind), error.map(kind), "{code}");
    }
}

#[test]
fn every_example_of_the_reference_runs_alike_in_a_trace() {
    for entry in polylect::pyth::Pyth.reference() {
        let (_, example) = entry.doc.split_once("```pyth\n").unwrap();
        assert_runs_alike(example.split_once("\n=> ").unwrap().0, "");
    }
}

/// Tokens that the lowering treats specially, and operands.
fn word() -> impl Strategy<Value = &'static str> {
    let words = "m f u o .e .b .U .u .g .M .f .W .x .* = ~ J K A L M y g R B V F I W # .? ) ; & | ? \
                 + * h l s U S r .p .: , [ a _ D d T G H N Z Y Q 2 3 0 \\a";
    select(words.split(' ').chain([" ", "\n"]).collect::<Vec<_>>())
}

proptest! {
    #[test]
    fn random_programs_run_alike_in_a_trace(words in prop::collection::vec(word(), 1..10)) {
        assert_runs_alike(&words.concat(), "[3, 1, 2]\n");
    }
}
