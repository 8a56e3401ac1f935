//! Long programs work, deep ones are refused, and building a string costs linear work.

use polylect_core::Vm;

use crate::{main_with, result_of, run};

const MANY: usize = 100_000;

#[test]
fn long_chains_are_not_nesting() {
    let chain = |link: &str| link.repeat(MANY);
    assert_eq!(result_of(&format!("return 0{};", chain("+1"))), MANY.to_string());
    assert_eq!(
        result_of(&format!(
            "var a = 0; if (a{}) return 1; return a{};",
            chain("||a"),
            chain("&&a")
        )),
        "false"
    );
    assert_eq!(result_of(&format!("var a = 0; return {}7;", chain("a?1:a="))), "7");
    assert_eq!(result_of(&format!("var a = 0; {}return 7;", chain("if(a);else "))), "7");
}

#[test]
fn nesting_has_a_limit() {
    for (open, close) in [("(", ")"), ("Lang.abs(", ")"), ("{", ";}"), ("if(1)", ""), ("1?", ":0")]
    {
        let nested = |depth| format!("{}1{};", open.repeat(depth), close.repeat(depth));
        assert!(main_with(&nested(990)).is_ok(), "{open}");
        let errors = main_with(&nested(MANY)).unwrap_err();
        assert_eq!(errors.len(), 1, "{open}");
        assert_eq!(errors[0].message, "this is nested more than 1000 levels deep");
    }
}

#[test]
fn a_string_grows_in_place() {
    // Each copy of the long string shows in the fuel.
    let start = r#"var s = String.format("%4000000d", 1), i = 0; s += "x";"#;
    let fuel = |step: &str| {
        let mut vm = Vm::new();
        let body = format!("{start} for (var n = 0; n < 50; n++) {{ {step} }}");
        run(&mut vm, &main_with(&body).unwrap()).unwrap();
        vm.usage().fuel
    };
    let (idle, copying) = (fuel(""), fuel(r#"var t = s; s += "a";"#));
    for step in [
        r#"s += "a";"#,
        r#"s = s + n + ";";"#,
        r#"s += String.charAt("abc", i++ % 3);"#,
        r#"if (String.length(s) > 0 && (!s || s != "")) s += n > 1 || n < 0;"#,
    ] {
        assert!((fuel(step) - idle) * 20 < copying - idle, "{step}");
    }
}
