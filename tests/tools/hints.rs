//! Whoever follows a hint gets a program that compiles, and does what was meant.

use polylect::{Diagnostic, Engine, Loader, Source};

use crate::Folder;

struct Modules;

impl Loader for Modules {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        let text = "enum Expr { Num(Integer), Nil } scoped enum Color { Red, Green }
            define make: Expr { return Num(1) }";
        Ok(matches!(path, "ast.lily" | "lib/tree.lily").then(|| Source::new(path, text)))
    }
}

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.set_loader(Modules);
    engine
}

fn first_error(name: &str, text: &str) -> Diagnostic {
    engine().compile(name, text).expect_err(text).diagnostic().clone()
}

#[track_caller]
fn assert_prints(name: &str, text: &str, output: &str) {
    let printed = engine().compile(name, text).and_then(|program| program.render(()));
    assert_eq!(
        printed.unwrap_or_else(|error| panic!("{text}\n{error:?}")).trim_end(),
        output,
        "{text}"
    );
}

/// A program, a part of its error's help, and what it prints once the suggestion is applied.
const LILY: &[(&str, &str, &str)] = &[
    ("print([3, 1, 2].sort(|a, b| a < b))", "a < b ? -1", "[1, 2, 3]"),
    (
        "print([\"a\", \"ccc\", \"bb\"].sort((|a, b| a.size() >= b.size())))",
        "? -1",
        "[\"ccc\", \"bb\", \"a\"]",
    ),
    ("print([2, 1].sort(|a, b| return a < b))", "comparator", "[1, 2]"),
    ("import ast print(Num(1))", "`ast.Expr.Num`", "Num(1)"),
    ("import ast print(Expr.Num(1))", "`ast.Expr`", "Num(1)"),
    ("import \"lib/tree\" as t print(Red)", "`t.Color.Red`", "Color.Red"),
    ("import (Color) ast print(Red)", "`Color.Red`", "Color.Red"),
    ("import ast var e: Expr = ast.make() print(e)", "`ast.Expr`", "Num(1)"),
    ("import math print(sqrt(4.0))", "`math.sqrt`", "2"),
    ("print([1, 2].fold(0, |a, b| a + b))", "`(|a, b| a + b)`", "3"),
    ("var f = |a: Integer| a + 1\nprint(f(1))", "`(|a: Integer| a + 1)`", "2"),
    ("print(Some(1).map_or(0, |a| [a, 2].size()))", "parentheses", "2"),
    ("print([1].map(a -> a + 1))", "`|a| a + 1`", "[2]"),
    ("print([1].map(a => a + 1))", "`|a| a + 1`", "[2]"),
    ("var x = if 1 > 0: { 1 else: 2 }\nprint(x)", "`(1 > 0 ? 1 : 2)`", "1"),
    ("var n = 0\nvar x = if n > 0 { 1 } else { 2 }\nprint(x)", "`(n > 0 ? 1 : 2)`", "2"),
    ("print(if true: { 1 } else: { 2 })", "`(true ? 1 : 2)`", "1"),
    ("let x = 1\nprint(x)", "`var`", "1"),
    ("let mut x: Integer = 1\nprint(x)", "`var`", "1"),
    ("fn f(a: Integer) { print(a) }\nf(1)", "`define`", "1"),
    ("var a = true and false\nprint(a)", "`&&`", "false"),
    ("if false or true: { print(1) }", "`||`", "1"),
    ("if not 1 == 2: { print(1) }", "`!(1 == 2)`", "1"),
    ("var a: Option[Integer] = null\nprint(a)", "`None`", "None"),
    ("print(len([1, 2]))", "`[1, 2].size()`", "2"),
    ("print(len(\"a\" ++ \"b\"))", "`(\"a\" ++ \"b\").size()`", "2"),
    ("define f(a: Integer) -> Integer { return a }\nprint(f(1))", "colon", "1"),
    ("var f: Function(Integer -> Integer) = (|a| a)\nprint(f(1))", "`=>`", "1"),
    ("match Some(1): { case Some(a) -> print(a) else: }", "colon", "1"),
    ("if true { print(1) }", "`: {`", "1"),
    ("var a:Integer = 1 print(a)", "space", "1"),
    ("print([1].length())", "`size`", "1"),
    ("var count = 1 print(cuont)", "`count`", "1"),
    ("class Box(public var @item: Integer) { print(@itme) } Box(1)", "`item`", "1"),
    ("define f(:times n: Integer) { print(n) } f(:time 1)", "`times`", "1"),
    ("var a: int = 1 print(a)", "`Integer`", "1"),
    ("import mtah print(1)", "`math`", "1"),
];

#[test]
fn a_suggestion_for_lily_gives_a_program_that_works() {
    for &(text, help, output) in LILY {
        let error = first_error("a.lily", text);
        assert!(error.help.iter().any(|line| line.contains(help)), "{text}\n{}", error.draw());
        let suggestion = error.suggestions.first().expect(text);
        assert_prints("a.lily", &suggestion.applied(), output);
    }
    for text in [
        "print(1);",
        "// one\nprint(1)",
        "for i in 1..1: { print(i) }",
        "define f() { print(1) } f()",
    ] {
        assert_prints("a.lily", &first_error("a.lily", text).suggestions[0].applied(), "1");
    }
}

#[test]
fn a_hint_without_a_suggestion_quotes_code_that_compiles() {
    // The program, the code that its hint quotes, and the program with that code at `$`.
    let rows = [
        (
            "match Some(Some(1)): { case Some(Some(x)): print(x) else: }",
            "case Some(inner): with inner as Some(x): { ... }",
            "match Some(Some(1)): { $ else: }",
        ),
        (
            "match Some(1): { case Some(1): print(1) else: }",
            "case Some(value): if value == 1: { ... }",
            "match Some(1): { $ else: }",
        ),
        ("var x = null", "var x: Option[Integer] = None", "$"),
        (
            "define f(a: Thing) {} class Thing {}",
            "forward class Thing { ... }",
            "$ define f(a: Thing) {} class Thing {}",
        ),
        (
            "define f { g([1]) } define g[A](a: List[A], b: *Integer = 1): Integer { return b }",
            "forward define g[A](List[A], *Integer): Integer { ... }",
            "$ define f { g([1]) } define g[A](a: List[A], b: *Integer = 1): Integer { return b }",
        ),
        (
            "class Box { public define f { g() } private define g {} }",
            "forward private define g { ... }",
            "class Box { $ public define f { g() } private define g {} }",
        ),
        ("import fs fs.remove_file(\"a\")", "files.remove", "import files $(\"a\")"),
        (
            "import (make) \"lib/tree\" print(Red)",
            "import (Color) \"lib/tree\"",
            "$ print(Color.Red)",
        ),
        ("var x = 1 if true else 2", "(test ? a : b)", "var test = true, a = 1, b = 2, x = $"),
        (
            "define less(a: Integer, b: Integer): Boolean { return a < b } print([1].sort(less))",
            "(a < b ? -1 : (b < a ? 1 : 0))",
            "print([1].sort(|a, b| $))",
        ),
    ];
    for (text, code, followed) in rows {
        let error = first_error("a.lily", text);
        assert!(error.help.concat().contains(&format!("`{code}`")), "{text}\n{}", error.draw());
        let code = if code.starts_with("forward") { code.into() } else { code.replace("...", "") };
        engine().compile("a.lily", followed.replace('$', &code)).unwrap();
    }
    let later = first_error("a.lily", "define f(size: Size) {} enum Size { Small, Large }");
    assert!(later.help[0].starts_with("move its declaration up:"), "{}", later.draw());
}

#[test]
fn a_habit_is_one_error() {
    let errors = engine().compile("a.lily", "let x = 1").unwrap_err();
    assert_eq!(errors.diagnostics().len(), 1);
}

#[test]
fn a_near_name_is_a_suggestion_in_every_dialect() {
    for (name, text) in [
        ("a.ly", "integer count = 1 printfmt(\"%i\", cuont)"),
        ("a.wmls", "extern function main() { var count = 1; Console.print(cuont); }"),
        ("a.wmls", "extern function main() { Console.print(String.lenght('a')); }"),
        ("a.wmls", "extern function main() { Console.print(Strng.lenght2('a')); }"),
        ("a.wmls", "function one() { return 1; } extern function main() { Console.print(oen()); }"),
        ("a.pyth", ".G"),
    ] {
        let error = first_error(name, text);
        let applied = error.suggestions.first().expect(text).applied();
        let next =
            engine().compile(name, applied).err().map(|error| error.diagnostic().message.clone());
        assert_ne!(next, Some(error.message.clone()));
    }
    for (text, fixed) in [
        ("<?pritn 1?>", "<?print 1?>"),
        ("<?print std.text.slgu('a')?>", "<?print std.text.slug('a')?>"),
    ] {
        let compiler = engine().compiler().setting("lint", "true");
        let program = compiler.program(&Source::new("a.ul4", text)).unwrap();
        assert_eq!(program.warnings()[0].suggestions[0].applied(), fixed);
    }
}

#[test]
fn at_a_pyth_prompt_q_is_the_last_result_whatever_it_was() {
    let answers = |lines: &str| Folder::with(&[]).feed("repl --dialect pyth", lines).stdout;
    assert_eq!(answers("15\nhQ\n\"abc\"\nQ\nlQ\n"), "15\n16\nabc\nabc\n3\n");
    assert_eq!(answers("15\nhQ\nK5\nQ\n"), "15\n16\n16\n");
}
