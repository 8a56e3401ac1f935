//! WMLScript and Pyth.

use crate::{Desk, file, project};

const MATH: (&str, &str) = (
    "math.wmls",
    "// Twice as much.\nextern function twice(n) { return 2 * n; }\nfunction own() {}",
);

fn wmls(body: &str) -> Desk {
    let links = "use url M \"math.wmls\"; use url R \"std/regex\";";
    let text =
        format!("{links}\nextern function main(first) {{\n{body}\n}}\nfunction last(other) {{}}");
    project(&[("main.wmls", &text), MATH])
}

#[test]
fn wmlscript_is_completed_by_scope_in_broken_code() {
    wmls("var a = 1 +; if (§ var later;").offers("a first last String M while -other -later");
    wmls("String.§").offers("length -sqrt");
    wmls("Lang.abs(Float.§").offers("sqrt -length");
    assert_eq!(wmls("M#§").names(), ["twice"]);
    wmls("R#§").offers("test -split");
    assert!(wmls("// §").names().is_empty());
}

#[test]
fn wmlscript_is_followed_across_units() {
    assert_eq!(wmls("M#§twice(1);").hover(), "extern function twice(n) | Twice as much.");
    assert_eq!(wmls("M#§twice(1);").rename("double"), "main.wmls:3:3 math.wmls:2:17");
    assert_eq!(wmls("§first++;").references(), "main.wmls:2:22 main.wmls:3:1");
    assert_eq!(wmls("String.subString('a', §").parameter(), "subString | start");
    assert_eq!(
        wmls("M#twice(); R#escape('a');").diagnostics(),
        ["main.wmls:3:1: warning: `twice` takes 1 argument, not 0"]
    );
    assert!(wmls("var §a;").rename("while").contains("cannot be renamed"));
    assert_eq!(wmls("var a;").outline(), "M R main last");
}

#[test]
fn pyth_explains_a_token_with_its_operands() {
    let hover = file("a.pyth", "s§m*ddS3\n").hover();
    assert!(
        hover.starts_with("m  map") && hover.ends_with("Operands: `` *dd ``, `` S3 ``"),
        "{hover}"
    );
    assert!(file("a.pyth", "\u{feff}§hT").hover().ends_with("Operands: `` T ``"));
    let mut broken = file("a.pyth", "§S$1$");
    assert_eq!(broken.diagnostics().len(), 1);
    assert!(broken.hover().starts_with("S "));
    assert!(broken.names().is_empty());
}
