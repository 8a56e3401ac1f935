//! Long programs work, and too deeply nested ones are errors, on an ordinary thread's stack.

use polylect_core::{Options, Vm};

use crate::{compile, output, start};

const LONG: usize = 20_000;

fn outcome(text: &str) -> String {
    let run = |program| output(&mut Vm::new(), |cx| start(cx, &program));
    compile(text, &Options::default()).and_then(run).unwrap_or_else(|error| error.message.clone())
}

#[test]
fn flat_chains_are_not_nesting() {
    let chains = [
        (format!("print(0{})", " + 1".repeat(LONG)), LONG),
        (format!("print((\"\"{}).size())", " ++ 1".repeat(LONG)), LONG),
        (format!("print((true{}).to_i())", " && true".repeat(LONG)), 1),
        (format!("print({}1)", "- ".repeat(LONG)), 1),
        (format!("var a = 0 {}7 print(a)", "a = ".repeat(LONG)), 7),
        (format!("print([0]{}.size())", ".push(1)".repeat(LONG)), LONG + 1),
        (format!("print([{}].size())", "1, ".repeat(LONG)), LONG),
        (format!("var n = 1 if n == 0: {{ {} else: print(n) }}", "elif n == 2: ".repeat(LONG)), 1),
    ];
    for (program, result) in chains {
        assert_eq!(outcome(&program), format!("{result}\n"), "{}", &program[..40]);
    }
}

#[test]
fn nesting_has_a_limit() {
    let nests: [fn(usize) -> String; 5] = [
        |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}1{}", "[".repeat(depth), "]".repeat(depth)),
        |depth| format!("{}1{}", "(|| ".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}{}", "if 1: { ".repeat(depth), "}".repeat(depth)),
        |depth| format!("define f(a: {}Integer{}) {{}}", "List[".repeat(depth), "]".repeat(depth)),
    ];
    for nest in nests {
        assert_eq!(outcome(&nest(1000)), "");
        assert_eq!(outcome(&nest(100_000)), "this is nested more than 1000 levels deep");
    }
}

#[test]
fn an_error_deep_in_lambdas_is_found_without_backtracking() {
    let program = format!("var l = [1] {} ? {}", "l.any(|| ".repeat(200), ")".repeat(200));
    assert_eq!(outcome(&program), "expected a value, found `?`");
}

#[test]
fn a_type_cannot_double_for_ever() {
    let doubling: String = (0..64).map(|n| format!("var t{} = <[t{n}, t{n}]>\n", n + 1)).collect();
    assert_eq!(outcome(&format!("var t0 = 1\n{doubling}")), "the type of this value is too large");
}
