//! Lily files that import each other.

use crate::project;

const MAIN: (&str, &str) =
    ("app/main.lily", "import \"lib/x\"\nimport (twice) util\nprint(x.f() + twice(1))");
const LIB: (&str, &str) =
    ("app/lib/x.lily", "import util\ndefine f: Integer { return util.§twice(2) }");
const UTIL: (&str, &str) = ("app/util.lily", "define twice(n: Integer): Integer { return 2 * n }");
const TEST: (&str, &str) = ("app/util_test.lily", "import util as u\nprint(u.twice(3))");

#[test]
fn a_file_is_checked_through_the_one_that_imports_it() {
    let mut desk = project(&[MAIN, LIB, UTIL]);
    assert_eq!(desk.diagnostics(), [""; 0]);
    assert_eq!(desk.definition(), "app/util.lily:1:8");
    assert_eq!(desk.names(), ["twice"]);
    assert!(project(&[LIB, UTIL]).diagnostics()[0].contains("there is no module `util`"));
}

#[test]
fn references_and_renames_reach_every_importer() {
    let mut desk = project(&[MAIN, LIB, UTIL, TEST, ("app/other.lily", "define twice {}")]);
    let all = "app/lib/x.lily:2:33 app/main.lily:2:9 app/main.lily:3:15 app/util.lily:1:8 app/util_test.lily:2:9";
    assert_eq!(desk.references(), all);
    assert_eq!(desk.rename("double"), all);
    assert!(desk.rename("x").contains("cannot be renamed"));
    let found = desk.editor.find_symbols("TWI");
    let mut files: Vec<_> = found.iter().map(|(source, _)| source.name()).collect();
    files.sort_unstable();
    assert_eq!(files, ["app/other.lily", "app/util.lily"]);
}

#[test]
fn an_unsaved_change_shows_in_its_importers_until_it_is_closed() {
    let mut desk = project(&[MAIN, LIB, UTIL]);
    desk.editor.open(UTIL.0, "define twice(n: String): Integer { return 2 }");
    let errors = desk.diagnostics();
    assert!(
        errors[0].starts_with("app/lib/x.lily:2:") && errors[1].starts_with("app/main.lily:3:"),
        "{errors:?}"
    );
    desk.editor.close(UTIL.0);
    assert_eq!(desk.diagnostics(), [""; 0]);
}

#[test]
fn a_broken_import_keeps_what_it_has_and_is_blamed_once() {
    let util = ("util.lily", "define lost( {}\ndefine kept {}\nvar a = unknown");
    let mut desk = project(&[("main.lily", "import util\nutil.lost()\nutil.§kept()"), util]);
    assert!(desk.diagnostics().iter().all(|error| error.starts_with("util.lily")));
    desk.offers("kept");
}

#[test]
fn an_open_import_has_its_warnings() {
    let util = ("util.lily", "§define f { var idle = 1 }");
    let warnings = project(&[("main.lily", "import util\nutil.f()"), util]).diagnostics();
    assert_eq!(warnings, ["util.lily:1:16: warning: the variable `idle` is never used"]);
}

#[test]
fn imports_are_completed_and_lead_to_their_files() {
    project(&[("app/a.lily", "import §"), UTIL]).offers("util math");
    assert_eq!(project(&[("app/a.lily", "import \"lib/§\""), (LIB.0, "")]).names(), ["x"]);
    let mut desk = project(&[("app/lib/a.lily", "import \"../util\"\n§util.twice(1)"), UTIL]);
    assert_eq!(desk.definition(), "app/util.lily:1:1");
    assert!(desk.rename("tools").ends_with("it is named by its file"));
}

#[test]
fn a_file_stands_alone_once_it_is_no_longer_imported() {
    let mut desk = project(&[MAIN, LIB, UTIL]);
    assert_eq!(desk.diagnostics(), [""; 0]);
    desk.editor.open(MAIN.0, "print(1)");
    assert!(desk.diagnostics()[0].contains("there is no module `util`"));
    desk.editor.open(MAIN.0, MAIN.1);
    desk.editor.diagnostics(MAIN.0);
    assert_eq!(desk.diagnostics(), [""; 0]);
}
