//! What `polylect fmt` does to files.

use crate::Folder;

const MESSY: &str = "if 1>0:{print( 1 )} # one";
const TIDY: &str = "if 1 > 0: {\n    print(1)\n} # one\n";

#[test]
fn a_folder_is_formatted_in_place_and_other_languages_are_passed_over() {
    let others = [("a.ul4", "<?print  1?>"), ("old.ly", "integer  a"), (".git/x.lily", MESSY)];
    let project = Folder::with(&[&[("a.lily", MESSY), ("lib/b.lily", TIDY)], &others[..]].concat());
    let modified = || project.path("lib/b.lily").metadata().unwrap().modified().unwrap();
    let before = modified();
    project.run("fmt .").is_silent();
    assert_eq!(project.read("a.lily"), TIDY);
    assert_eq!(modified(), before);
    others.iter().for_each(|(name, text)| assert_eq!(project.read(name), *text));
    project.run("fmt a.ul4").ends(2, &["only today's Lily"]);
    project.run("fmt old.ly").ends(2, &["only today's Lily"]);
    project.run("fmt missing.lily").ends(2, &["no such file"]);
}

#[test]
fn check_shows_the_change_and_makes_none() {
    let project = Folder::with(&[("a.lily", MESSY), ("b.lily", TIDY)]);
    project.run("fmt --check .").ends(1, &["a.lily", "+    print(1)", "1 file would change"]);
    assert_eq!(project.read("a.lily"), MESSY);
    project.run("fmt --check b.lily").is_silent();
    project.feed("fmt --check -", MESSY).ends(1, &["<stdin>"]);
    project.feed("fmt --check -", TIDY).is_silent();
    assert_eq!(project.feed("fmt -", MESSY).stdout, TIDY);
}

#[test]
fn a_file_that_does_not_parse_is_left_and_the_others_are_formatted() {
    let broken = "print(  1";
    let project = Folder::with(&[("a.lily", broken), ("b.lily", MESSY), ("c.lily", "var  x=y")]);
    project.write("d.lily", b"print(  \"\xff\")");
    project.run("fmt a.lily b.lily c.lily").ends(1, &["a.lily:1:"]);
    assert_eq!(project.read("a.lily"), broken);
    assert_eq!(project.read("b.lily"), TIDY);
    assert_eq!(project.read("c.lily"), "var x = y\n");
    assert_eq!(project.feed("fmt -", broken).ends(1, &["<stdin>:1:"]).stdout, "");
    project.run("fmt d.lily").ends(2, &["not UTF-8"]);
}

#[test]
fn line_ends_and_a_byte_order_mark_are_kept() {
    let saved = |text: &str| {
        format!("\u{feff}### Doc\n### more\nvar a = \"\"\"x\ny\"\"\"\n{text}").replace('\n', "\r\n")
    };
    let project = Folder::with(&[("a.lily", &saved(MESSY))]);
    project.run("fmt a.lily").is_silent();
    assert_eq!(project.read("a.lily"), saved(TIDY));
    project.run("fmt --check a.lily").is_silent();
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_a_read_only_file_is_refused() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Folder::with(&[("real/a.lily", MESSY), ("locked.lily", MESSY)]);
    set_permissions(project.path("real/a.lily"), Permissions::from_mode(0o751)).unwrap();
    set_permissions(project.path("locked.lily"), Permissions::from_mode(0o444)).unwrap();
    symlink("real/a.lily", project.path("link.lily")).unwrap();
    project.run("fmt link.lily locked.lily").ends(2, &["locked.lily"]);
    assert!(project.path("link.lily").is_symlink());
    assert_eq!(project.read("real/a.lily"), TIDY);
    assert_eq!(project.read("locked.lily"), MESSY);
    let mode = project.path("real/a.lily").metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o751);
    assert_eq!(project.path("real").read_dir().unwrap().count(), 1);
}
