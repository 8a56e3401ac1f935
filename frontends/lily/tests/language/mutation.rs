//! A valid program with a few tokens changed is refused with a diagnostic, or runs without a
//! panic and without a fault that the checker should have ruled out.

use std::sync::LazyLock;

use polylect_core::{Fault, Limits, Options, Vm};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::{compile, start};

const CASES: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../conformance/cases/lily/language.cases");

/// Values and types that fit in many places, so that a fair share of the mutants compiles.
const STRANGERS: &[&str] = &[
    "0", "-1", "1.5", "'a'", "\"s\"", "B\"b\"", "[]", "[1]", "None", "Some(1)", "true", "unit",
    "self", "print", "(|| 1)", "(|x| x)", "<[1]>", "Integer", "Double", "Byte", "String", "A",
    "return", "break", "*", "\u{e9}",
];

/// The programs of our own cases, each cut into words and single other characters.
static PROGRAMS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let cases = std::fs::read_to_string(CASES).unwrap();
    let programs = cases
        .split("\n=== ")
        .skip(1)
        .filter_map(|case| case.split_once('\n')?.1.split_once("\n--- "));
    let cut = |(program, _): (&str, &str)| {
        let letters: Vec<char> = program.chars().collect();
        let in_word = |letter: &char| letter.is_alphanumeric() || *letter == '_';
        letters.chunk_by(|a, b| in_word(a) && in_word(b)).map(String::from_iter).collect()
    };
    programs.map(cut).collect()
});

fn mutate(tokens: &mut [String], (kind, at, other): (u8, Index, Index)) {
    let words: Vec<_> =
        (0..tokens.len()).filter(|&at| tokens[at].starts_with(char::is_alphanumeric)).collect();
    let (word, anywhere) = (*at.get(&words), at.index(tokens.len()));
    match kind {
        0 => tokens[anywhere].clear(),
        1 => tokens[anywhere] = other.get(tokens).clone(),
        2 => tokens.swap(word, *other.get(&words)),
        3..6 => tokens[word] = tokens[*other.get(&words)].clone(),
        _ => tokens[word] = other.get(STRANGERS).to_string(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutants_are_refused_or_run_soundly(program: Index, changes in vec((0..9u8, any::<Index>(), any::<Index>()), 1..3)) {
        let mut tokens = program.get(&PROGRAMS).clone();
        changes.into_iter().for_each(|change| mutate(&mut tokens, change));
        let text = tokens.concat();
        match compile(&text, &Options::default()) {
            Err(error) => prop_assert!(error.kind == "SyntaxError" && error.place().is_some(), "{text}\n{}", error.draw()),
            Ok(program) => {
                let mut vm = Vm::new();
                vm.set_limits(Limits::default().with_fuel(100_000));
                let error = vm.run(&mut std::io::sink(), |cx| start(cx, &program)).err();
                let fault = error.filter(|error| matches!(error.fault(), Fault::Internal | Fault::Type | Fault::Arguments));
                prop_assert!(fault.is_none(), "{text}\n{fault:?}");
            }
        }
    }
}
