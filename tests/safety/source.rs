//! A small source cannot make compiling, or a diagnostic, large.

use polylect::Engine;

use crate::{compile, run};

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn variables_times_nesting_has_a_limit() {
    let ul4 = |depth| {
        let reads = numbered(1000, |n| format!("<?print v{n}?>"));
        format!("ul4 {}{reads}{}", "<?def f?>".repeat(depth), "<?end def?>".repeat(depth))
    };
    let lily = |depth| {
        let variables = numbered(1000, |n| format!("var v{n} = a "));
        let sum = numbered(1000, |n| format!("v{n} + "));
        format!(
            "lily define f(a: Integer) {{ {variables} var g = {}{sum}0{} }}",
            "(|| ".repeat(depth),
            ")".repeat(depth)
        )
    };
    for nested in [ul4, lily] {
        compile(&Engine::new(), &nested(10)).unwrap();
        let error = compile(&Engine::new(), &nested(500)).unwrap_err();
        assert!(error.to_string().contains("too many variables"), "{error}");
    }
}

/// A parser that tried any of these twice for each level would never end.
#[test]
fn a_mistake_deep_inside_brackets_is_found_without_backtracking() {
    let openings = ["(", "f(", "f(a[", "f(a - ", "f(a * (", "a - b * (", "a < b + f(", "f([a, "];
    let frames = [("ul4 <?print ", "?>"), ("lily var x = ", ""), ("ly x = ", ""), ("wmls ", "")];
    for (opening, (before, after)) in openings.iter().flat_map(|it| frames.map(|frame| (it, frame)))
    {
        for closing in ["", ")"] {
            let source = format!("{before}{}={}{after}", opening.repeat(60), closing.repeat(60));
            let error = compile(&Engine::new(), &source).unwrap_err();
            assert!(error.to_string().contains("Syntax"), "{source}: {error}");
        }
    }
}

#[test]
fn a_traceback_does_not_repeat_a_long_name_in_full() {
    let name = "f".repeat(10_000);
    let error = run(&format!("lily define {name} {{ {name}() print(1) }} {name}()")).unwrap_err();
    let calls = &error.diagnostic().traceback;
    assert!(calls.len() > 100 && calls.iter().all(|call| call.function.len() <= 128));
}

#[test]
fn a_traceback_keeps_the_ends_of_a_very_deep_recursion() {
    let program = "lily import sys sys.set_recursion_limit(150000) define f { f() print(1) } f()";
    let error = run(program).unwrap_err();
    let calls = &error.diagnostic().traceback;
    assert_eq!((calls.len(), calls[99_999].function.as_str()), (100_000, "__main__"));
}
