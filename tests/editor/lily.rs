//! One Lily file.

use crate::{Desk, file};

const SHAPES: &str = r#"
### A place on the plane.
class Point(public var @x: Integer, private var @secret: Integer) {
    public var @label = "p"
    ### How far it is from `other`.
    public define distance(other: Point, :scale scale: *Double = 1.0): Double { return scale }
    protected define hidden {}
    public static define origin: Point { return Point(0, 0) }
}
scoped enum Shape { Circle(Double), Square }
var point = Point(1, 2)
"#;

fn lily(text: &str) -> Desk {
    file("a.lily", text)
}

fn after_shapes(text: &str) -> Desk {
    lily(&format!("{SHAPES}{text}"))
}

#[test]
fn members_are_completed_by_type_and_access() {
    assert_eq!(after_shapes("point.§").names(), ["distance", "label", "x"]);
    after_shapes("Point.§").offers("origin distance -x -hidden");
    after_shapes("point.label.§\nprint(1)").offers("upper split -push");
    after_shapes("print([point].map(|p| p.§))").offers("distance -map");
    after_shapes("class Dot < Point(1, 2) { public define f { self.§ } }")
        .offers("hidden x f -secret");
    after_shapes("class Dot < Point(1, 2) { public define f { @§ } }").offers("x label -secret -f");
    lily("class Dot { public define f { self.§ } public define later {} }").offers("f -later");
    assert_eq!(after_shapes("Shape.§").names(), ["Circle", "Square"]);
    assert_eq!(after_shapes("var s: Shape = .§").names(), ["Circle", "Square"]);
    assert_eq!(after_shapes("match Shape.Square: { case §").names(), ["Circle", "Square"]);
    assert_eq!(after_shapes("point.distance(point, :§)").names(), ["scale"]);
}

#[test]
fn names_are_completed_by_scope() {
    let text = "var top = 1\ndefine f(param: Integer) {\n  if true: { var gone = 1 }\n  var own = §\n  var later = 2\n}";
    lily(text).offers("top f param print Some while true -gone -own -later -__main__");
    after_shapes("define f(a: §").offers("Point Integer Option -point -print");
    after_shapes("class Dot < Point(1, 2) { public define f { § } }").offers("distance @x self");
    lily("var format = 1\nfor§").offers("format for");
    assert!(lily("var a = 1 # a.§\nprint(\"\")").names().is_empty());
    assert!(lily("print(\"pr§\")").names().is_empty());
}

#[test]
fn modules_and_the_shared_library_are_completed() {
    lily("import §").offers("math regex json");
    lily("import math\nmath.§").offers("sqrt pi -print");
    lily("import (§) math").offers("sqrt");
    lily("import regex\nregex.§").offers("split find_all");
    lily("import decimal\ndecimal.parse(\"1\").unwrap().§").offers("round -push");
}

#[test]
fn completion_works_in_and_after_broken_code() {
    for text in [
        "print(point.§",
        "point.distance(point.§",
        "point.distance(1, 2, 3, point.§)",
        "unknown(point.§)",
        "var a = 1 + * )\nvar b = point.§",
        "define f {\n    var a = [1, ?\n    point.§\n}",
        "define f(a: Integr, p: Point) {\n    p.§\n}",
        "if unknown: {\n    point.§\n}",
        "for item in unknown: {\n    print(item ++ point.§)\n}",
        "define f {\n    print(1);\n    [1].each(|n| print(n + point.§\n}",
        "define f {\n    if true: {\n        point.§\n",
    ] {
        after_shapes(text).offers("distance x");
    }
}

#[test]
fn errors_after_a_syntax_error_are_found_and_its_echoes_are_not() {
    let lines = |text: &str| -> Vec<String> {
        lily(text)
            .diagnostics()
            .iter()
            .map(|error| error.split(':').nth(1).unwrap().to_owned())
            .collect()
    };
    assert_eq!(lines("var a = (1 +)\nvar b: String = 1\nprint(a)\nprint(c)"), ["1", "2", "4"]);
    assert_eq!(
        lines("define f {\n    var a = ?\n    var b = [1 2]\n    print(a)\n}\nf(1)"),
        ["2", "3"]
    );
    assert_eq!(
        lines("define f(a Integer): Integer {\n    return a\n}\nvar b = f(1)\nprint(b + 1)"),
        ["1"]
    );
    assert_eq!(
        lines("define f(a: Integer) {\n    if a:\n        print(a)\n    }\n    print(a)\n}"),
        ["3"]
    );
    assert_eq!(
        lines("enum Coin { Head Tail }\nvar coin = Tail\nmatch coin: { case Head: }"),
        ["1"]
    );
    assert_eq!(lines("forward define f { ... }\ndefine f( {\n}\nvar a = 1"), ["2"]);
    assert_eq!(lines("var a = \"open\nvar b = a.size()\nprint(b.nothing)"), ["1"]);
}

#[test]
fn hover_shows_types_and_docs() {
    assert_eq!(after_shapes("print(po§int)").hover(), "var point: Point");
    assert_eq!(
        after_shapes("point.dist§ance(point)").hover(),
        "define Point.distance(other: Point, scale: *Double): Double | How far it is from `other`."
    );
    assert_eq!(
        after_shapes("var p: §Point = point").hover(),
        "class Point(x: Integer, secret: Integer) | A place on the plane."
    );
    assert_eq!(after_shapes("Shape.§Circle(1.0)").hover(), "Shape.Circle(Double)");
    assert_eq!(lily("[1.5].each(|§n| print(n))").hover(), "var n: Double");
    assert_eq!(lily("constant §MAX = 3").hover(), "constant MAX: Integer = 3");
    assert!(
        lily("[1].§map(|n| n)")
            .hover()
            .starts_with("define List.map[B](fn: Function(A => B)): List[B] | ")
    );
    assert!(
        lily("import regex\nregex.§test(\"a\", \"b\")")
            .hover()
            .starts_with("define regex.test(pattern: String, ")
    );
    assert_eq!(lily("print(1) # §print").hover(), "");
}

#[test]
fn signature_help_follows_the_cursor() {
    assert_eq!(after_shapes("point.distance(§").parameter(), "distance | other: Point");
    assert_eq!(
        after_shapes("point.distance(Point(1, 2), §)").parameter(),
        "distance | scale: *Double"
    );
    assert_eq!(after_shapes("point.distance(Point(1, §").parameter(), "Point | secret: Integer");
    assert_eq!(after_shapes("point.distance(:scale §").parameter(), "distance | scale: *Double");
    assert_eq!(lily("\"a\".replace(\",(\", §").parameter(), "replace | new: String");
    assert_eq!(lily("[1].fold(0, (|a, b| a + §").parameter(), "fold | fn: Function(B, A => B)");
    assert_eq!(lily("print(1) §").parameter(), "");
}

#[test]
fn references_tell_things_of_one_name_apart() {
    let text = "define f(§n: Integer) { print(n) }\ndefine g(n: Integer) { print(n) }";
    assert_eq!(lily(text).references(), "a.lily:1:10 a.lily:1:30");
    let text =
        "class Box(public var @v: Integer) { public define f { @v = 1 } }\nvar v = Box(1).§v";
    assert_eq!(lily(text).definition(), "a.lily:1:23");
    assert_eq!(lily(text).rename("w"), "a.lily:1:23 a.lily:1:56 a.lily:2:16");
    assert_eq!(lily("var a = unknown\nprint(§a)").definition(), "a.lily:1:5");
}

#[test]
fn a_rename_takes_forwards_overrides_variants_and_keywords_along() {
    assert_eq!(
        lily("forward define f { ... }\ndefine §f {}\nf()").rename("g"),
        "a.lily:1:16 a.lily:2:8 a.lily:3:1"
    );
    let text = "class Base { public virtual define f {} }\nclass Sub < Base { public virtual define §f {} }\nBase().f()";
    assert_eq!(lily(text).rename("g"), "a.lily:1:36 a.lily:2:42 a.lily:3:8");
    let text = "enum Coin { §Head, Tail }\nvar c: Coin = .Head\nmatch c: { case Head: else: }";
    assert_eq!(lily(text).rename("Top"), "a.lily:1:13 a.lily:2:16 a.lily:3:17");
    assert_eq!(lily("define f(:_ §n: Integer) {}\nf(:n 1)").rename("m"), "a.lily:1:13 a.lily:2:4");
    assert_eq!(lily("define f(:n §n: Integer) {}\nf(:n 1)").rename("m"), "a.lily:1:13");
}

#[test]
fn a_rename_that_would_do_harm_is_refused() {
    assert!(lily("var §a = 1\nvar b = a").rename("b").ends_with("`b` is already declared"));
    assert!(
        lily("define §f(a: Integer) {}\nprint(1)")
            .rename("print")
            .contains("already means something")
    );
    assert_eq!(lily("var §a = 1").rename("1a"), "`1a` is not a name");
    assert!(lily("§print(1)").rename("show").ends_with("it is not declared in this project"));
    assert!(lily("var §a = 1\nprint(?, a)").rename("b").contains("a.lily:2:10"));
}

#[test]
fn the_outline_nests_members() {
    let outline = after_shapes("define f { var local = 1 define inner {} }").outline();
    assert_eq!(
        outline,
        "Point(x secret label distance hidden origin) Shape(Circle Square) point f(inner)"
    );
}

#[test]
fn warnings_have_fixes_and_the_text_can_be_formatted() {
    let mut desk = lily("import math\nprint( 1 )\n");
    assert_eq!(desk.editor.diagnostics("a.lily")[0].suggestions[0].applied(), "print( 1 )\n");
    assert_eq!(desk.editor.format("a.lily").unwrap().unwrap(), "import math\nprint(1)\n");
    assert!(lily("print(").editor.format("a.lily").is_err());
}

#[test]
fn the_edition_of_2014_has_errors_and_its_builtins() {
    assert_eq!(file("a.ly", "integer a = b").diagnostics().len(), 1);
    file("a.ly", "sys::§").offers("argv");
}
