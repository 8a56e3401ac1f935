//! No text, as a program or as its input, makes the frontend or its natives panic.

use polylect_core::{Frontend, Limits, Options, Source};
use polylect_pyth::Pyth;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const OPERANDS: [&str; 22] = [
    "0",
    "1",
    "3",
    "_1",
    "2.5",
    ".n4",
    ".n6",
    "^2 63",
    "_^2 63",
    "t^2 63",
    ".j",
    "!0",
    "k",
    "\"aé1\"",
    "\"%d(|\"",
    "U3",
    "Y",
    "[U2\\a)",
    "(1)",
    ".{U2",
    "XH1 2",
    "v\"None\"",
];

/// Every token, as the reference lists it. Half of the words are operands, so that programs get far.
fn word() -> impl Strategy<Value = String> {
    let spelling =
        |entry: polylect_core::Builtin| entry.name.replace("newline", "\n").replace("space", " ");
    let is_token = |entry: &polylect_core::Builtin| !["codes", "idioms"].contains(&&*entry.section);
    let tokens: Vec<String> = Pyth.reference().into_iter().filter(is_token).map(spelling).collect();
    prop_oneof![select(tokens), select(&OPERANDS[..]).prop_map(|operand| format!(" {operand}"))]
}

/// Errors are fine, unless they blame the frontend.
fn try_out(code: &str, input: &str) {
    let limits = Limits::NONE.with_fuel(20_000).with_memory(4 << 20).with_depth(200);
    for error in super::run_with(code, input, limits).err().unwrap_or_default() {
        assert_ne!(error.kind, polylect_core::Fault::Internal.name(), "{}", error.draw());
    }
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_tokens_never_panic(words in prop::collection::vec(word(), 1..10)) {
        let code = words.concat();
        try_out(&code, "[3, 'ab']\nline\n");
        _ = Pyth::explain(&Source::new("main.pyth", code), &Options::default());
    }

    #[test]
    fn no_token_panics_on_any_operands(token in word(), operands in prop::array::uniform3(select(&OPERANDS[..]))) {
        try_out(&format!("{token} {}", operands.join(" ")), "");
    }

    #[test]
    fn random_input_never_panics(text in r#"([-+*/%<=~.,:(){}\[\]'"\\ #_0-9ejxré]|None|not |and ){0,12}"#) {
        try_out("Q", &text);
        try_out("vz", &text);
    }

    #[test]
    fn random_regexes_never_panic(text in r"([-^$*+?|.,:=!<>(){}\[\]\\#012aPdgxé]|\(\?){0,8}") {
        try_out(":\"aé1\"zz", &text);
    }
}
