//! No text makes the frontend panic, and the VM's fast paths agree with the natives behind them.

use polylect_core::{Frontend, Limits, Vm};
use polylect_wmls::Wmls;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::{compile, main_with, result_of, run, with_units};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(193), failure_persistence: None, ..Config::default() }
}

const PROGRAM: &str = r#"use url U "main.wmls" ; use access path "." ; use meta http equiv "a" "b" ;
    extern function f ( a , b ) { var c = - 1.5e1 , d ; for ( var i = 0x0 ; i < 03 ; i ++ ) {
    if ( ! a && b || c ) continue ; else d += a ? "é\u00e9" : typeof ~ b ; while ( -- b ) break ; }
    return String . format ( '%s' , d ) ; } extern function main ( ) { U # f ( true , 2 ) ; }"#;
const STRAYS: &str = "\" ' \\ /* // é [ div= 0x 1e name do \"\\é\" \"\\ud800\\u\" #! \n";
/// Without `+`, which joins strings.
const OPERATORS: &str = "- * / div % << >> >>> & ^ |";
const ODD_VALUES: [&str; 14] = [
    "0",
    "-1",
    "2",
    "Lang.maxInt()",
    "Lang.minInt()",
    "-1.5",
    "3e38",
    "true",
    "invalid",
    "''",
    "'é;%é;%.3s'",
    "'%9.9d'",
    "'//é:/../%'",
    "'a:b/;c?#'",
];

fn integer() -> impl Strategy<Value = i32> {
    prop_oneof![any::<i32>(), -40..40, select(vec![i32::MIN, i32::MAX, 46_341])]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_program_is_an_error_or_runs(edits in prop::collection::vec(any::<(u16, u16, u8)>(), 0..4)) {
        let mut words: Vec<_> = PROGRAM.split(' ').collect();
        let spare: Vec<_> = PROGRAM.split(' ').chain(STRAYS.split(' ')).collect();
        for (at, word, how) in edits {
            let (at, word) = (usize::from(at) % words.len(), spare[usize::from(word) % spare.len()]);
            match how % 4 {
                0 => words[at] = "",
                1 => words[at] = word,
                2 => words.insert(at, word),
                _ => words.truncate(at + 1),
            }
        }
        let mut vm = Vm::new();
        vm.set_limits(Limits::default().with_fuel(10_000));
        let errors = match compile("main.wmls", &words.join(" "), &with_units(&[])) {
            Ok(program) => run(&mut vm, &program).err().into_iter().collect(),
            Err(errors) => errors,
        };
        for error in errors {
            prop_assert!(error.place().is_some() && error.kind != "InternalError", "{}", error.draw());
        }
    }

    /// A numeric string takes the native, where the same number takes the fast path.
    #[test]
    fn operators_agree_on_numbers_and_their_text(
        a in integer(),
        b in integer(),
        fraction in select(vec!["", "", ".25", ".1e29"]),
        operator in select(OPERATORS.split(' ').collect::<Vec<_>>()),
    ) {
        let fast = result_of(&format!("return '' + ({a} {operator} {b}{fraction});"));
        prop_assert_eq!(fast, result_of(&format!("return '' + ('{a}' {operator} '{b}{fraction}');")));
    }
}

#[test]
fn no_argument_makes_a_library_function_fail() {
    for builtin in Wmls.reference().iter().filter(|it| it.name != "Lang.abort") {
        let count =
            builtin.signature.split(',').count() - usize::from(builtin.signature.ends_with("()"));
        let values = || ODD_VALUES.iter().cycle();
        let calls = (0..ODD_VALUES.len())
            .flat_map(|first| (0..ODD_VALUES.len()).map(move |step| (first, step)));
        let body: String = calls
            .map(|(first, step)| {
                let arguments: Vec<_> =
                    values().skip(first).step_by(step + 1).take(count).copied().collect();
                format!("{}({});", builtin.name, arguments.join(", "))
            })
            .collect();
        run(&mut Vm::new(), &main_with(&body).unwrap()).unwrap();
    }
}
