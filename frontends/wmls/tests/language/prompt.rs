//! Inputs at a prompt build on those before them.

use polylect_core::{Dict, Frontend, Instance, Purpose, Vm};
use polylect_wmls::Wmls;

use crate::{compile, with_units};

/// What the inputs write, with the kind of each error in its place.
fn transcript(inputs: &[&str]) -> String {
    let mut options = with_units(&[("lib.wmls", "extern function one() { return 1; }")]);
    options.purpose = Purpose::Interactive;
    let (mut vm, mut out, mut earlier) = (Vm::new(), Vec::new(), Vec::<Instance>::new());
    for input in inputs {
        let outcome = compile("<input>", input, &options).map_err(|errors| errors[0].clone());
        let outcome = outcome.and_then(|program| {
            options.previous = Some(program.clone());
            let result = vm.run(&mut out, |cx| {
                earlier.push(cx.link_after(&program, &earlier)?);
                Wmls.run(cx, &earlier[earlier.len() - 1], &Dict::new())
            });
            result.map_err(|error| error.diagnostic())
        });
        if let Err(error) = outcome {
            out.extend(
                format!("{}\n", if error.is_unfinished { "..." } else { &error.kind }).bytes(),
            );
        }
    }
    String::from_utf8(out).unwrap()
}

#[test]
fn definitions_last_and_can_be_replaced() {
    let inputs = [
        "var n = 4",
        "function n(a) { return a + 1; } function twice(a) { return n(n(a)); }",
        "use url Lib 'lib.wmls'",
        "twice(n) + Lib#one()",
        "function n(a) { return a / 2; } var n = '8'",
        "twice(n)",
        "n",
        "Console.println(n++)",
        "n div 0",
    ];
    assert_eq!(transcript(&inputs), "7\n2.0\n'8'\n8\ninvalid\n");
}

#[test]
fn a_failed_input_does_no_harm() {
    let inputs = ["var a = b", "a", "var c = Lang.abort('no')", "c", "function f() { return c; }"];
    assert_eq!(transcript(&inputs), "NameError\nNameError\nProgrammedAbort\n''\nNameError\n");
}

#[test]
fn an_open_input_asks_for_more() {
    let inputs =
        ["function f() {", "function f()", "1 +", "f(1,", "while (1)", "/* a", "'a", "1 1"];
    assert_eq!(transcript(&inputs), "...\n".repeat(6) + &"SyntaxError\n".repeat(2));
}
