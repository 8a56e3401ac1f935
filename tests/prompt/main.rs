//! The prompt, through a real pseudo-terminal.
#![cfg(all(
    unix,
    feature = "cli",
    feature = "ul4",
    feature = "lily",
    feature = "pyth",
    feature = "wmls"
))]

mod languages;
mod terminal;

use terminal::Terminal;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

#[test]
fn tab_completes_builtins_and_the_members_of_what_is_before_the_dot() {
    let mut lily = Terminal::start("lily");
    lily.enter("import math\nclass Point(public var @left: Integer) {}\nvar point = Point(3)");
    assert_eq!(lily.enter("pri\t(math.sq\t(point.l\t.to_d() * 3.0))"), "3");
    assert_eq!(lily.enter("\"ab\".upp\t()"), "AB");
    assert!(lily.enter(":dia\t").starts_with("This is lily."));

    let mut ul4 = Terminal::start("ul4");
    assert_eq!(ul4.enter("user = {'surname': 'Byron'}\nuser.s\t.upp\t()"), "'BYRON'");
    assert_eq!(ul4.enter("math.sq\t(9)"), "3.0");
    assert_eq!(ul4.enter(":dialect wmls\nStri\t.leng\t('abc')"), "3");
    assert_eq!(ul4.enter(":dialect lily 2014\nsys::ar\t[1].upp\t()"), r#""LILY""#);
}

#[test]
fn tab_completes_by_type_and_sees_the_earlier_lines_of_an_input() {
    let mut lily = Terminal::start("lily");
    assert_eq!(lily.enter("[\"a\"].map(|word| word.upp\t())[0].lo\t()"), "a");
    assert_eq!(
        lily.enter("define show(message: String) {\nprint(mess\t.si\t())\n} show(\"abc\")"),
        "3"
    );
}

#[test]
fn type_shows_the_type_of_an_expression() {
    let mut terminal = Terminal::start("lily");
    terminal.enter("var words = [\"a\"]");
    assert_eq!(terminal.enter(":type words.push(\"b\").map(|word| word.size())"), "List[Integer]");
    assert_eq!(terminal.enter("words.size()"), "1", "it has not run");
    assert!(terminal.enter(":type wrds").contains("`wrds` is not declared"));
    assert_eq!(terminal.enter(":dialect ul4\nn = 2\n:type n / 4"), "float");
    assert_eq!(terminal.enter(":dialect wmls\nvar n = 2;\n:type n + 'a'"), "str");
    assert_eq!(terminal.enter(":dialect pyth\n:type S3"), "list");
}

#[test]
fn load_keeps_the_definitions_of_a_file() {
    let home = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(home.path().join(name), text).unwrap();
    std::fs::create_dir(home.path().join("my tools")).unwrap();
    write("my tools/base.lily", "constant BASE = 40");
    write("my tools/sums.lily", "import base\ndefine total: Integer { return base.BASE + 1 }");
    let mut lily = Terminal::start_in(home.path(), "lily");
    assert_eq!(lily.enter(":load my\tsu\t\ntotal()"), "41");
    write("my tools/sums.lily", "import base\ndefine total: Integer { return base.BASE + 2 }");
    assert_eq!(lily.enter(":load my tools/sums.lily\ntotal()"), "42");
    assert!(lily.enter(":load nowhere.lily").contains("there is no such file"));
}

#[test]
fn strings_and_comments_go_on_over_lines() {
    let mut terminal = Terminal::start("lily");
    assert_eq!(terminal.enter("#[ a\nb ]# \"\"\"{\n\"\"\".size()"), "2");
    assert_eq!(terminal.enter(":dialect lily 2014\n### a\nb ### 1 +\n2"), "3");
    assert_eq!(terminal.enter(":dialect ul4\nlen('''(\n''')"), "2");
    assert!(terminal.enter("<?print (1?>").contains("is missing"));
}

#[test]
fn an_open_input_is_dropped_by_ctrl_c_and_explained_by_ctrl_d() {
    let mut terminal = Terminal::start("lily");
    terminal.enter("var list = [1,");
    terminal.wait_for("... ");
    assert_eq!(terminal.keys(&format!("2{CTRL_C}")), "");
    assert!(terminal.enter("list").contains("`list` is not declared"));
    terminal.enter("[1,");
    assert!(terminal.keys(CTRL_D).contains("expected"));
    assert_eq!(terminal.enter("1 + 1"), "2");
}

#[test]
fn lines_are_edited_and_remembered_between_sessions() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Terminal::start_in(home.path(), "lily");
    assert_eq!(first.enter(&format!("1 + 3{LEFT}2")), "24");
    assert_eq!(first.enter(&format!("{UP}0")), "231");
    assert_eq!(first.enter("[1,\n2]"), "[1, 2]");
    first.press(":quit\r");
    assert_eq!(first.end().0, 0);
    assert_eq!(Terminal::start_in(home.path(), "lily").enter(&UP.repeat(2)), "[1, 2]");
}

#[test]
fn lines_that_arrive_at_once_are_all_read() {
    let mut terminal = Terminal::start("lily");
    terminal.press("var a = 700\rvar b = 77\ra + b\r");
    assert_eq!([(); 3].map(|()| terminal.keys("")), ["", "", "777"]);
}

#[test]
fn each_dialect_keeps_its_definitions_until_reset() {
    let mut terminal = Terminal::start("polylect repl");
    terminal.enter("var x = 1\n:dialect ul4");
    terminal.wait_for("ul4> ");
    assert_eq!(terminal.enter("x = 'two'\nx"), "'two'");
    assert!(terminal.enter(":dialect cobol").contains("there is no dialect `cobol`"));
    assert_eq!(terminal.enter(":dialect lily\nx"), "1");
    assert!(terminal.enter(":reset\nx").contains("`x` is not declared"));
    assert_eq!(terminal.enter(":dialect ul4\nx"), "'two'");
}

#[test]
fn help_explains_the_builtins_of_the_edition() {
    let mut terminal = Terminal::start("lily");
    assert!(terminal.enter(":help").contains(":dialect"));
    assert!(terminal.enter(":help List.map").contains("=> [10, 20]"));
    assert!(terminal.enter(":help printfmt").contains("no builtin `printfmt`"));
    assert!(terminal.enter(":dialect lily 2014\n:help printfmt").contains("=> "));
    assert!(terminal.enter(":hlep").contains("did you mean `:help`"));
}

#[test]
fn a_pyth_line_reads_the_last_output_and_may_start_with_a_colon() {
    let mut terminal = Terminal::start("pyth -r");
    for (line, answer) in
        [("5", "5"), ("*2", "10"), ("*2", "20"), ("=Q7", ""), ("Q", "7"), (":G1 3", "bc")]
    {
        assert_eq!(terminal.enter(line), answer, "{line}");
    }
}

#[test]
fn a_script_can_ask_for_a_line_and_be_stopped_while_it_waits() {
    let mut terminal = Terminal::start("lily");
    assert_eq!(terminal.enter(r#"stdout.write("Name? ") var name = stdin.read_line()"#), "Name?");
    terminal.wait_for("Name? ");
    assert_eq!(terminal.enter("Ada\nname.size()"), "4");
    terminal.enter("stdin.read_line()");
    assert!(terminal.keys(CTRL_C).contains("interrupted"));
    assert_eq!(terminal.enter("name.size()"), "4");
    terminal.press("import sys sys.exit(3)\r");
    assert_eq!(terminal.end().0, 3);
}

#[test]
fn limits_hold_for_each_input_afresh() {
    let mut terminal = Terminal::start("lily --fuel 5000");
    assert!(terminal.enter("while true: {}").starts_with("LimitExceeded"));
    assert_eq!(terminal.enter("1 + 1"), "2");
}

#[test]
fn errors_are_coloured_on_a_terminal_unless_no_color_is_set() {
    let home = tempfile::tempdir().unwrap();
    for command in ["ul4", "lily", "pyth", "wmls", "polylect run"] {
        for (variables, is_coloured) in [(&[][..], true), (&[("NO_COLOR", "1")], false)] {
            let line = format!("{command} missing.lily");
            let (status, text) = Terminal::spawn(home.path(), &line, variables).end();
            assert_eq!((status, text.contains('\x1b')), (2, is_coloured), "{command}: {text}");
        }
    }
}
