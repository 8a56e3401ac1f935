//! What is warned of, and what is not.

use polylect::{Diagnostic, Engine, Source};

fn warnings(name: &str, text: &str) -> Vec<Diagnostic> {
    let program = Engine::new().compiler().lint().program(&Source::new(name, text));
    program.unwrap_or_else(|error| panic!("{text}\n{error:?}")).warnings().to_vec()
}

/// Each row is a program, and the kind and the marked text of its one warning.
#[track_caller]
fn assert_warns(name: &str, rows: &[(&str, &str, &str)], wrap: fn(&str) -> String) {
    for &(text, kind, marked) in rows {
        let found = warnings(name, &wrap(text));
        let [only] = &found[..] else { panic!("{text}: {found:?}") };
        let place = only.place().unwrap();
        assert_eq!((&*only.kind, place.source.slice(place.span)), (kind, marked), "{text}");
        assert!(Engine::new().compile(name, wrap(text)).unwrap().warnings().is_empty());
    }
}

#[test]
fn lily_warns_of_likely_mistakes() {
    let rows = [
        ("define f { var a = 1 }", "UnusedVariable", "a"),
        ("define f { var a = 1 a += 1 }", "UnusedVariable", "a"),
        ("var a = 1 print(2)", "UnusedGlobal", "a"),
        ("import math, sys print(sys.argv)", "UnusedImport", "math"),
        ("import (pi, sqrt) math print(pi)", "UnusedImport", "sqrt"),
        ("import math as m print(1)", "UnusedImport", "m"),
        ("var l = [2, 1] l.sort()", "UnusedResult", "sort()"),
        ("var s = \"a\" s.upper()", "UnusedResult", "upper()"),
        ("var a = 1 a == 2", "UnusedResult", "=="),
        ("define f {} f", "UnusedResult", "f"),
        ("ValueError(\"no\")", "UnusedResult", "ValueError(\"no\")"),
        ("import text text.slug(\"a\")", "UnusedResult", "slug(\"a\")"),
        ("import sqlite sqlite.open(\"a\")", "UnusedResult", "open(\"a\")"),
        ("define f { if 1: { return else: return } print(1) }", "UnreachableCode", "print(1)"),
        ("while true: { for i in 0...1: { break } } print(1)", "UnreachableCode", "print(1)"),
        ("import sys sys.exit(1) print(1)", "UnreachableCode", "print(1)"),
        ("print(\"{} {}\".format(1))", "FormatMismatch", "\"{} {}\""),
        ("print(\"{}\".format(1, 2))", "FormatMismatch", "\"{}\""),
        ("print(\"{:2}\".format(1))", "FormatMismatch", "\"{:2}\""),
    ];
    assert_warns("a.lily", &rows, str::to_owned);
}

#[test]
fn lily_is_silent_where_the_code_may_be_meant() {
    for text in [
        "var for_importers = 1 define f {}",
        "define f(unused: Integer) { var _kept = 1 for i in 0...1: {} }",
        "with Some(1) as Some(v): {} try: { 1 / 0 except Exception as e: }",
        "define f: Function(=> Integer) { var a = 1 return (|| a) }",
        "import math",
        "import (Time) time define f(t: Time) {}",
        "import test try: { print(1) except test.AssertionError: }",
        "import introspect, math var a = 1 print(introspect.main_module())",
        "var l = [1] l.push(2) l.pop() l.map(|x| print(x)) Some(1).unwrap() print(l.sort())",
        "[1].each(|x| x + 1)",
        "define f: Integer { return 1 } f()",
        "try: { \"a\".split(\"\") except ValueError: }",
        "import files files.write(\"a\", \"b\")",
        "define f: Integer { while true: { return 1 } return 0 }",
        "while true: { if 1: { break } } print(1)",
        "print(\"{1}{0}{0} {{}}\".format(1, 2) ++ \"{}{}\".format(*[1, 2]))",
    ] {
        assert!(warnings("a.lily", text).is_empty(), "{text}: {:?}", warnings("a.lily", text));
    }
}

#[test]
fn the_fix_for_a_warning_gives_the_program_that_was_meant() {
    for (text, fixed) in [
        ("var l = [2, 1] l.sort() print(l)", "var l = [2, 1] l = l.sort() print(l)"),
        (
            "class Box { public var @s = \"a\" @s.trim() }",
            "class Box { public var @s = \"a\" @s = @s.trim() }",
        ),
        ("import math\r\nprint(1)", "print(1)"),
        ("import (pi) math, sys print(sys.argv)", "import sys print(sys.argv)"),
        ("import (pi, sqrt) math print(pi)", "import (pi) math print(pi)"),
        ("define f { var a = 1 }", "define f { var _a = 1 }"),
    ] {
        assert_eq!(warnings("a.lily", text)[0].suggestions[0].applied(), fixed);
        assert!(warnings("a.lily", fixed).is_empty(), "{fixed}");
    }
}

#[test]
fn wmlscript_has_the_warnings_that_apply_to_it() {
    let in_main = |body: &str| format!("extern function main(s) {{ {body} }}");
    let rows = [
        ("var a = 1; a = 2;", "UnusedVariable", "a"),
        ("String.trim(s);", "UnusedResult", "String.trim(s)"),
        ("s == 1;", "UnusedResult", "s == 1"),
        ("return 1; s = 2;", "UnreachableCode", "s = 2"),
        ("for (;;) {} return;", "UnreachableCode", "return"),
        ("return String.format('%d of %d', s);", "FormatMismatch", "'%d of %d'"),
        ("return String.format('%x', s);", "FormatMismatch", "'%x'"),
    ];
    assert_warns("a.wmls", &rows, in_main);
    let unit = "use url Text 'std/text'; extern function main() {}";
    assert_warns("a.wmls", &[(unit, "UnusedImport", "Text")], str::to_owned);
    let sound = "for (var i = 0; i < 3; i++) { if (s) break; } while (true) { if (s) break; } \
        Lang.seed(1); return String.format('%5.2f%%', s);;";
    assert!(warnings("a.wmls", &in_main(sound)).is_empty());
}
