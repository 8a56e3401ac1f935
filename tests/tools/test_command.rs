//! `polylect test`, and the failures that `import test` reports.

use crate::Folder;

const SHOP: &str = "
class Item(public var @name: String, private var @cents: Integer) {}
define total(prices: List[Integer]): Integer { return prices.sum() }
";

#[test]
fn each_function_runs_afresh_and_a_failure_shows_its_place_and_both_values() {
    let tests = r#"import test, shop, fs
var runs = 0
define test_first { runs += 1 test.equal(runs, 1) print("quiet") fs.change_dir("tests") }
define test_second { runs += 1 test.equal(runs, 1) File.read_to_string("shop.lily") }
define test_items {
    print("comparing")
    test.equal([shop.Item("tea", 1)], [shop.Item("tea", 2)])
}
define test_last { test.raises((|| [1][5]), "IndexError") }
define helper { test.fail("not a test") }
"#;
    let project = Folder::with(&[("shop.lily", SHOP), ("tests/shop_test.lily", tests)]);
    let outcome = project.run("test");
    outcome.ends(1, &[
        "ok      tests/shop_test.lily test_second",
        "FAILED  tests/shop_test.lily test_items",
        "tests/shop_test.lily:7:",
        "  actual: [Item(@name = \"tea\", @cents = 1)]\nexpected: [Item(@name = \"tea\", @cents = 2)]",
        "first at [0].cents: 1, not 2",
        "  comparing",
        "3 passed, 1 failed",
    ]);
    assert!(!format!("{outcome:?}").contains("quiet"));
}

#[test]
fn a_filter_picks_tests_and_finding_none_is_no_success() {
    let tests = "import test\ndefine test_good {}\ndefine test_bad { test.fail(\"no\") }";
    let project = Folder::with(&[("a_test.lily", tests), ("empty/main.lily", "")]);
    project.run("test . good").ends(0, &["1 passed, 0 failed"]);
    project.run("test a_test.lily bad").ends(1, &["0 passed, 1 failed"]);
    project.run("test . ugly").ends(2, &["`ugly`"]);
    project.run("test empty").ends(2, &["no test"]);
    project.run("test good").ends(2, &["polylect test . good"]);
}

#[test]
fn whatever_stops_a_test_fails_it_alone() {
    let project = Folder::with(&[
        ("a_test.lily", "define test_a { missing() }"),
        ("b_test.lily", "import sys\ndefine test_exit { sys.exit(0) }\ndefine test_ok {}"),
        ("c_test.lily", "define test_loop { while true: {} }\ndefine test_takes(n: Integer) {}"),
        (
            "d_test.wmls",
            "extern function test_no() { return 1 == 2; } extern function test_yes() {}",
        ),
    ]);
    let parts = ["`missing`", "LimitExceeded", "argument", "returned false", "2 passed, 5 failed"];
    project.run("test --fuel 100000").ends(1, &parts);
    let json = project.run("test --fuel 100000 --error-format json").stderr;
    assert_eq!(json.lines().filter_map(|line| line.parse::<serde_json::Value>().ok()).count(), 5);
}

#[test]
fn a_template_is_compared_with_its_expected_file() {
    let project = Folder::with(&[
        ("page.ul4", "Hello, <?print name?>!\nBye.\n"),
        ("page.json", r#"{"name": "Ada"}"#),
        ("page.expected", "\u{feff}Hello, Ada!\r\nBye.\r\n"),
        ("other.ul4", "<?print 1 / 0?>"),
    ]);
    project.run("test").ends(0, &["ok      page.ul4", "1 passed"]);
    project.write("page.json", r#"{"name": "Bob"}"#);
    project.run("test").ends(1, &["-Hello, Ada!\n+Hello, Bob!", "--update"]);
    project.run("test --update").ends(0, &["1 updated"]);
    assert_eq!(project.read("page.expected"), "Hello, Bob!\nBye.\n");

    project.write("page.ul4", "<?print 1 / 0?>");
    project.run("test --update").ends(1, &["ZeroDivisionError"]);
    assert_eq!(project.read("page.expected"), "Hello, Bob!\nBye.\n");
}

#[test]
fn a_new_template_test_gets_its_expected_file_and_can_use_a_folder() {
    let project = Folder::with(&[
        ("site/badge.ul4", "[<?print label?>]"),
        ("badge_test.ul4", "<?render badge(label=word)?>"),
        ("badge_test.yaml", "word: new"),
    ]);
    project.run("test --templates site").ends(1, &["there is no badge_test.expected"]);
    project.run("test --templates site --update").ends(0, &["updated badge_test.ul4"]);
    assert_eq!(project.read("badge_test.expected"), "[new]");
    project.run("test --templates site").ends(0, &["1 passed"]);
}

#[test]
fn a_file_called_test_wins_over_the_module() {
    let files = [("test.lily", "var own = 7"), ("main.lily", "import test\nprint(test.own)")];
    assert_eq!(Folder::with(&files).run("run main.lily").stdout, "7\n");
}
