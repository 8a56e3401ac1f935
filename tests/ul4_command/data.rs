//! `--data` in each format, and the module `encode`, which writes what it reads.

use super::{Folder, Outcome};

fn show(file: &str, content: &str) -> Outcome {
    Folder::with(&[(file, content)]).render("<?print repr(d)?>", &format!("--data d={file}"))
}

#[test]
fn key_order_and_big_integers_survive() {
    let big = "123456789012345678901234567890";
    for (file, content) in [
        ("d.json", format!("\u{feff}{{\"z\": {big},\r\n\"a\": [1.0]}}")),
        ("d.YML", format!("z: {big}\r\na: [1.0]")),
        ("d.toml", format!("z = {big}\r\na = [1.0]")),
        ("d.ul4on", format!("D S'z' i{big} S'a' L f1.0 ] }}\n")),
    ] {
        assert_eq!(show(file, &content).output(), format!("{{'z': {big}, 'a': [1.0]}}"));
    }
}

#[test]
fn toml_has_dates() {
    let content =
        "a = [2000-02-29, 2000-02-29T12:34:56.5, 2000-03-01T00:30:00+01:00, 07:30:00, -0x1]";
    show("d.toml", content).fails(2, &["d.toml:1"]);
    let expected =
        "{'a': [@(2000-02-29), @(2000-02-29T12:34:56.500000), @(2000-02-29T23:30), '07:30:00', 1]}";
    assert_eq!(show("d.toml", &content.replace("-0x", "0x")).output(), expected);
}

#[test]
fn a_toml_string_does_not_depend_on_the_line_ends_of_its_file() {
    let content = "a = \"\"\"\r\nx\r\ny\\r\\n\"\"\"\r\n";
    assert_eq!(show("d.toml", content).output(), r"{'a': 'x\ny\r\n'}");
}

#[test]
fn yaml_follows_the_core_schema() {
    let content = "[no, ~, True, 0x1f, -7, 0644, 1e3, -.inf, 1.2.3, '1', !!str 2, 2000-02-29]";
    let expected =
        "['no', None, True, 31, -7, '0644', 1000.0, -inf, '1.2.3', '1', '2', '2000-02-29']";
    assert_eq!(show("d.yaml", content).output(), expected);
    assert_eq!(show("d.yaml", "a: 1\n---\na: 2\n---\n").output(), "[{'a': 1}, {'a': 2}]");
    let merged = show("d.yaml", "- &a {x: 1, y: 1}\n- {y: 2, <<: *a}").output();
    assert_eq!(merged, "[{'x': 1, 'y': 1}, {'x': 1, 'y': 2}]");
}

#[test]
fn a_table_finds_its_separator() {
    for (file, content) in [
        ("d.csv", "a,b\n\"1,5\",x\n"),
        ("d.csv", "\u{feff}a;b;;\r\n\r\n1,5;x;;\r\n;;;\r\n"),
        ("d.csv", "sep=|\na|b\n1,5|x"),
        ("d.csv", "a\tb\r1,5\tx"),
        ("d.tsv", "a\tb\n1,5\tx"),
        ("d.tsv", "a; b\n1,5; x"),
    ] {
        assert_eq!(show(file, content).output(), "[{'a': '1,5', 'b': 'x'}]", "{content:?}");
    }
    assert_eq!(show("d.csv", "a\r\n\"\"\r\n\r\n1\r\n").output(), "[{'a': ''}, {'a': '1'}]");
    assert_eq!(show("d.csv", "a\n1;2\n5\" disk").output(), "[{'a': '1;2'}, {'a': '5\" disk'}]");
}

#[test]
fn a_broken_file_gets_its_name_line_and_cause() {
    for (file, content, line, cause) in [
        ("d.json", "{\n\"a\": 1,\n}", 2, "no comma after the last item"),
        ("d.json", "", 1, "the file is empty"),
        ("d.json", "```json\n{}\n```", 1, "Markdown fence"),
        ("d.yaml", "a: 1\nb: 2\na: 3", 3, "this key is there twice"),
        ("d.yaml", "é: 1\nb: !Ref x", 2, "`!Ref` is not supported"),
        ("d.yaml", "a: &x\n  b: *x", 2, "inside its own anchor"),
        ("d.toml", "a = 1\nb\u{a0}= 2", 2, "no-break"),
        ("d.csv", "a,b\n1,2\n1,2,3", 3, "needs double quotes"),
        ("d.csv", "a,b\n1,\"2\n3,4", 2, "not closed"),
        ("d.csv", "a,a\n1,2", 1, "two columns are named 'a'"),
        ("d.csv", "Sales\na,b\n1,2", 2, "remove any title"),
        ("d.ul4on", "L\ni1\n^7 ]", 3, "7"),
    ] {
        show(file, content).fails(2, &[&format!("{file}:{line}:"), cause]);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let (open, close) = ("[".repeat(100_000), "]".repeat(100_000));
    for (file, content) in [
        ("d.json", format!("{open}{close}")),
        ("d.yaml", format!("{open}{close}")),
        ("d.yaml", "- ".repeat(100_000)),
        ("d.toml", format!("a = {open}{close}")),
        ("d.toml", format!("{}a = 1", "a.".repeat(100_000))),
        ("d.ul4on", "L ".repeat(100_000)),
    ] {
        show(file, &content).fails(2, &[file, "nest"]);
    }
}

#[test]
fn yaml_that_expands_without_bound_is_refused() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
    let content = "a0: &a0 lol\n".to_owned() + &(1..30).map(level).collect::<String>();
    show("d.yaml", &content).fails(2, &["d.yaml:8", "aliases repeat too much"]);
}

#[test]
fn later_files_merge_deeply_and_leave_aliases_alone() {
    let folder = Folder::with(&[
        ("base.yaml", "a: &shared {x: 1, list: [1, 2]}\nb: *shared"),
        ("local.toml", "[a]\nlist = [3]\ny = 2"),
    ]);
    let merged =
        folder.render("<?print a?> <?print b?>", "--data base.yaml --data local.toml").output();
    assert_eq!(merged, "{'x': 1, 'list': [3], 'y': 2} {'x': 1, 'list': [1, 2]}");
}

#[test]
fn data_needs_a_format_and_names() {
    let folder =
        Folder::with(&[("t.ul4", "<?print a?>"), ("rows.csv", "a\n1"), ("d.txt", "a = 1")]);
    folder.run("t.ul4 --data rows.csv").fails(2, &["--data rows=rows.csv"]);
    folder.run("t.ul4 --data d.txt").fails(2, &["--data-format"]);
    assert_eq!(folder.run("t.ul4 --data d.txt --data-format toml").output(), "1");
    assert_eq!(folder.run_with_input("t.ul4 --data -", r#"{"a": 2}"#).output(), "2");
    assert_eq!(
        folder.run_with_input("t.ul4 --data a=- --data-format csv", "x\n3").output(),
        "[{'x': '3'}]"
    );
    folder.write("old.csv", b"x\n\x80");
    assert_eq!(
        folder.run("t.ul4 --data a=old.csv --data-encoding cp1252").output(),
        "[{'x': '€'}]"
    );
}

#[test]
fn what_encode_writes_reads_back() {
    let original = r##"{"": ["", " a", "no", "1e3", "- x", "a: b", "# c", "<<", "\"\\\n\u0000\u007f\u0085\u2028é😀"],
        "numbers": [0, -1, 1e+16, 1e-07, 123456789012345678901234567890, true],
        "a.b": [[], [[1, 2], {}], {"k": {"l": [{"m": 1}]}}], "tables": [{"x": {"y": 1}}, {}], "<<": {"z": 1}}"##;
    let folder = Folder::with(&[("d.json", original)]);
    for format in ["json", "yaml", "toml"] {
        folder
            .render(
                &format!("<?print encode.{format}(d)?>"),
                &format!("--data d=d.json -o e.{format}"),
            )
            .output();
        let compared = folder.render(
            "<?print repr(d) == repr(e)?>",
            &format!("--data d=d.json --data e=e.{format}"),
        );
        assert_eq!(compared.output(), "True", "{}", folder.read(&format!("e.{format}")));
    }
}
