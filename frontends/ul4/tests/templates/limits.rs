//! Long, deep and arbitrary sources: each works or is refused, and none crashes.

use polylect_core::{Dict, Limits, Vm};
use proptest::prelude::*;

use crate::{compile, output_in, render, seeded};

const LONG: usize = 100_000;

fn refusal(text: &str) -> String {
    compile(text).unwrap_err()[0].message.clone()
}

#[test]
fn a_flat_chain_is_not_nesting() {
    let sum = format!("<?code x = 1?><?print x{}?>", " + x".repeat(LONG));
    assert_eq!(render(&sum).unwrap(), (LONG + 1).to_string());
    let any = format!("<?print x{} or 7?>", " or x".repeat(LONG));
    assert_eq!(render(&any).unwrap(), "7");
    let list = format!("<?code x = 1?><?print len([{}])?>", "x, ".repeat(LONG));
    assert_eq!(render(&list).unwrap(), LONG.to_string());
    let choices = format!("<?print 2 in [{}2]?>", "1, ".repeat(LONG));
    assert_eq!(render(&choices).unwrap(), "True");
    let branches = format!("<?if x?>{}<?else?>last<?end if?>", "<?elif x?>".repeat(LONG));
    assert_eq!(render(&branches).unwrap(), "last");
}

#[test]
fn a_template_may_have_very_many_variables() {
    let assignments: String = (0..70_000).map(|n| format!("<?code v{n} = {n}?>")).collect();
    assert_eq!(render(&format!("{assignments}<?print v1 + v69999?>")).unwrap(), "70000");
}

#[test]
fn nesting_works_up_to_its_limit() {
    let nested =
        |open: &str, inner, close: &str, depth| open.repeat(depth) + inner + &close.repeat(depth);
    for (open, close) in [("(", ")"), ("[", "][0]"), ("abs(", ")")] {
        let print = |depth| format!("<?print {}?>", nested(open, "1", close, depth));
        assert_eq!(render(&print(1000)).unwrap(), "1");
        assert!(refusal(&print(1001)).contains("nested more than 1000 levels deep"));
        assert!(refusal(&print(LONG)).contains("nested more than 1000 levels deep"));
    }
    assert!(refusal(&format!("<?print {}x?>", "not -".repeat(LONG))).contains("nested"));
    assert_eq!(render(&nested("<?for c in 'a'?>", "x", "<?end?>", 1000)).unwrap(), "x");
    assert!(
        refusal(&nested("<?if x?>", "", "<?end?>", 1001))
            .contains("nested more than 1000 levels deep")
    );
    assert!(refusal(&nested("<?whitespace smart?>\n<?def f?>\n", "", "", LONG)).contains("nested"));
}

#[test]
fn a_large_constant_is_left_to_the_budget() {
    for constant in ["'a' * 1000000000000", "1 << 1000000000000", "'%999999999999d' % 1"] {
        let unused = format!("<?if x?><?print {constant}?><?end if?>");
        assert_eq!(render(&unused).unwrap(), "");
        assert_eq!(render(&format!("<?print {constant}?>")).unwrap_err().kind, "LimitExceeded");
    }
}

#[test]
fn compiling_in_mid_run_is_within_the_budget() {
    let flood = r#"<?code ul4.Template("<\x3fprint [" + "1," * 5000000 + "]\x3f>")?>"#;
    assert_eq!(render(flood).unwrap_err().kind, "LimitExceeded");
}

#[test]
fn endless_recursion_is_an_error_on_every_path() {
    for call in ["f()", "[f][0]()", "f.renders()", "list(f() for x in 'a')", "sorted('a', key=f)"] {
        let text = format!("<?def f(x=0)?> <?return {call}?><?end def?><?print f()?>");
        let (template, mut vm) = (compile(&text).unwrap(), Vm::new());
        vm.set_limits(Limits::default().with_depth(500));
        let error = output_in(&mut vm, |cx| template.render(cx, &Dict::new())).unwrap_err();
        assert_eq!(error.kind, "RecursionError", "{call}");
    }
}

const PIECES: [&str; 56] = [
    "<?print ",
    "<?code ",
    "<?if ",
    "<?for ",
    "<?def ",
    "<?render ",
    "<?renderblock ",
    "<?ul4 ",
    "?>",
    "?>",
    "?>",
    "<?end?>",
    "<?else?>",
    "<?break?>",
    "<?note?>",
    "<?whitespace smart?>",
    "\n",
    "\r",
    "  ",
    " ",
    "x",
    "y",
    "len",
    "1",
    "0x",
    "1e",
    "'",
    "\"\"\"",
    "\\",
    "\\u",
    "ä",
    "@(",
    "2000-01-01",
    "#fff",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    ".",
    "=",
    "+=",
    "*",
    "**",
    "-",
    "/",
    " in ",
    " not ",
    " is ",
    " if ",
    " else ",
    " for ",
    " and ",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_source_compiles_or_gets_a_place(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..14)) {
        let text = pieces.concat();
        for text in [format!("<?print {text}?>"), format!("<?code {text}?>"), text] {
            if let Err(error) = render(&text) {
                prop_assert!(error.place().is_some() && error.kind != "InternalError", "{text}: {error}");
                prop_assert!(error.draw().contains("page.ul4"));
            }
        }
    }
}
