//! `polylect check` on a project of several files.

use crate::Folder;

const FILES: [(&str, &str); 4] = [
    ("main.lily", "import \"lib/x\", \"lib/y\"\nprint(x.value() + y.value)"),
    ("util.lily", "var base = 1"),
    ("lib/x.lily", "import util\ndefine value: Integer { return util.base }"),
    ("lib/y.lily", "import \"lib/x\"\nvar value = x.value()\nprint(\"loaded\")"),
];

#[test]
fn a_module_is_checked_from_the_root_of_its_project() {
    let project = Folder::with(&FILES);
    project.run("run main.lily").ends(0, &["2"]);
    let absolute = format!("check {}", project.path("lib/x.lily").display());
    for words in ["check .", "check lib/x.lily", "check ./lib/x.lily main.lily", &absolute] {
        project.run(words).is_silent();
    }
    project.write("lib/x.lily", "import nowhere");
    project.run("check lib/x.lily").ends(1, &["there is no module `nowhere`"]);
}

#[test]
fn an_importer_decides_between_two_modules_of_one_name() {
    let project = Folder::with(&FILES);
    project.write("lib/util.lily", "var other = 1");
    project.run("check .").is_silent();
}

#[test]
fn an_error_is_reported_once_however_many_files_import_it() {
    let project = Folder::with(&FILES);
    project.write("util.lily", "var base: Integer = \"one\"");
    for words in ["check .", "check ./main.lily lib util.lily"] {
        project.run(words).ends(1, &["1 error in the 4 files checked"]);
    }
}

#[test]
fn warnings_come_from_check_alone_and_change_its_status_only_if_denied() {
    let project = Folder::with(&[("a.lily", "import math\nprint(1)")]);
    assert_eq!(project.run("run a.lily --deny-warnings").ends(0, &[]).stderr, "");
    project.run("check a.lily").ends(0, &["`math` is imported, but never used", "1 warning"]);
    project.run("check a.lily --deny-warnings").ends(1, &["1 warning"]);
    project.run("check a.lily --error-format json").is_silent();
    project.run("check a.lily --error-format json --warnings").ends(0, &["\"UnusedImport\""]);
}
