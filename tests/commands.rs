//! The contract that all commands share, tested as a shell would use them.
#![cfg(all(
    feature = "cli",
    feature = "ul4",
    feature = "lily",
    feature = "pyth",
    feature = "wmls"
))]

#[path = "support/folder.rs"]
mod folder;

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value as Json;

use folder::Folder;

/// Each dialect's command and a program that prints 42.
const DIALECTS: [(&str, &str); 4] = [
    ("ul4", "<?print 6 * 7?>"),
    ("lily", "print(6 * 7)"),
    ("pyth", "*6 7"),
    ("wmls", "extern function main() { Console.println(6 * 7); }"),
];

/// Programs that print for ever.
const ENDLESS: [(&str, &str); 4] = [
    ("ul4", "<?while True?>x<?end while?>"),
    ("lily", "while true: { try: { print(1) except Exception: } }"),
    ("pyth", "#1"),
    ("wmls", "extern function main() { while (true) Console.println(1); }"),
];

#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn start(&self, line: &str) -> Child {
        let mut words = line.split(' ');
        let polylect = std::path::Path::new(env!("CARGO_BIN_EXE_polylect"));
        let mut command = Command::new(polylect.with_file_name(words.next().unwrap()));
        command.args(words).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn feed(&self, line: &str, input: &str) -> Outcome {
        let mut child = self.start(line);
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Outcome::of(child)
    }

    fn run(&self, line: &str) -> Outcome {
        self.feed(line, "")
    }
}

impl Outcome {
    fn of(child: Child) -> Outcome {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Outcome { status: output.status.code().unwrap(), stdout, stderr }
    }

    #[track_caller]
    fn prints(&self, text: &str) {
        assert_eq!((self.status, self.stdout.trim_end(), self.stderr.as_str()), (0, text, ""));
    }

    #[track_caller]
    fn fails(&self, status: i32, saying: &str) {
        assert!(self.status == status && self.stderr.contains(saying), "{self:?}");
    }
}

/// Both ways to run `main.<dialect>`, up to where the flags go.
fn commands(dialect: &str) -> [String; 2] {
    [dialect.to_owned(), format!("polylect run --dialect {dialect}")]
}

#[test]
fn a_program_comes_from_a_file_or_from_standard_input() {
    for (dialect, program) in DIALECTS {
        let file = format!("main.{dialect}");
        let folder = Folder::with(&[(&file, program), ("marked", &format!("\u{feff}{program}"))]);
        folder.run(&format!("polylect run {file}")).prints("42");
        for command in commands(dialect) {
            folder.run(&format!("{command} {file}")).prints("42");
            folder.run(&format!("{command} marked")).prints("42");
            folder.feed(&format!("{command} -"), program).prints("42");
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named_with_status_2() {
    let folder = Folder::with(&[("folder/x", "")]);
    folder.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0\xd0\x61\0\0");
    for command in DIALECTS.iter().flat_map(|(dialect, _)| commands(dialect)) {
        folder.run(&format!("{command} missing")).fails(2, "missing");
        folder.run(&format!("{command} folder")).fails(2, "folder");
        folder.run(&format!("{command} binary")).fails(2, "binary");
        folder.run(&format!("{command} --max-memory lots binary")).fails(2, "expected a size");
        folder.run(&format!("{command} --edition 1999 folder/x")).fails(2, "no edition `1999`");
    }
    folder.run("polylect run folder/x").fails(2, "--dialect");
}

#[test]
fn every_command_has_help_with_examples_and_a_version() {
    let folder = Folder::with(&[]);
    for command in ["polylect", "ul4", "lily", "pyth", "wmls"] {
        assert!(folder.run(&format!("{command} --help")).stdout.contains("Examples:"), "{command}");
        let version = folder.run(&format!("{command} --version")).stdout;
        assert!(version.contains(env!("CARGO_PKG_VERSION")), "{command}");
    }
    assert!(folder.run("polylect completions bash").stdout.contains("--max-memory"));
}

#[test]
fn each_limit_stops_each_dialect() {
    for (dialect, program) in ENDLESS {
        let folder = Folder::with(&[("main", program)]);
        for command in commands(dialect) {
            for limit in ["--fuel 1000", "--max-output 1K", "--timeout 0.05"] {
                let outcome = folder.run(&format!("{command} {limit} --error-format json main"));
                outcome.fails(1, r#""kind":"LimitExceeded""#);
            }
        }
    }
}

#[test]
fn a_timeout_ends_a_wait_for_input() {
    let folder = Folder::with(&[("main.pyth", "w"), ("main.lily", "stdin.read_line()")]);
    for line in ["polylect run --timeout 0.1 main.lily", "pyth --timeout 0.1 main.pyth"] {
        let mut child = folder.start(line);
        let _still_open = child.stdin.take();
        Outcome::of(child).fails(1, "LimitExceeded");
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for (dialect, program) in ENDLESS {
        let folder = Folder::with(&[("main", program)]);
        for command in commands(dialect) {
            let mut child = folder.start(&format!("{command} --timeout 60 main"));
            child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
            Outcome::of(child).prints("");
        }
    }
}

#[test]
fn an_error_keeps_the_output_and_comes_drawn_or_as_json() {
    let folder = Folder::with(&[("main.ul4", "before\né <?print 1 // int()?>")]);
    let drawn = folder.run("polylect run main.ul4");
    drawn.fails(1, "2 │ é <?print 1 // int()?>");
    assert_eq!((drawn.stdout.as_str(), drawn.stderr.contains('\x1b')), ("before\né ", false));

    let stderr = folder.run("polylect run main.ul4 --error-format json").stderr;
    let error: Json = serde_json::from_str(&stderr).unwrap();
    let fields = ["phase", "kind", "file", "line", "column"].map(|key| error[key].to_string());
    assert_eq!(fields.join(" "), r#""run" "ZeroDivisionError" "main.ul4" 2 11"#);
}

#[test]
fn a_mistake_in_the_flags_comes_as_json_too() {
    let folder = Folder::with(&[]);
    for command in DIALECTS.iter().flat_map(|(dialect, _)| commands(dialect)) {
        let outcome = folder.run(&format!("{command} --feul 1 --error-format json main"));
        let error: Json = serde_json::from_str(&outcome.stderr).unwrap();
        assert_eq!((outcome.status, &error["kind"]), (2, &Json::from("UsageError")));
        assert_eq!(error["message"], "unexpected argument '--feul' found");
    }
}

#[test]
fn polylect_takes_a_template_as_ul4_does() {
    let template = "<?if True?>\n  a<?print missing?>\n<?end if?>\n";
    let folder = Folder::with(&[("t.ul4", template)]);
    let units = "\u{feff}".encode_utf16().chain(template.encode_utf16());
    folder.write("wide.ul4", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    for command in commands("ul4") {
        folder.run(&format!("{command} wide.ul4")).prints("a");
        folder.run(&format!("{command} t.ul4 -w keep")).prints("\n  a");
        folder.run(&format!("{command} t.ul4 --strict")).fails(1, "missing");
    }
}

#[test]
fn a_program_of_another_edition_gets_a_hint() {
    let folder = Folder::with(&[
        ("old.lily", "integer n = 4\nprintfmt(\"%i\", n)"),
        ("new.lily", "print(4)"),
    ]);
    for command in commands("lily") {
        folder.run(&format!("{command} old.lily")).fails(1, "`--edition 2014`");
        folder.run(&format!("{command} --edition 2014 old.lily")).prints("4");
        folder.run(&format!("{command} --edition 2014 new.lily")).fails(1, "without `--edition`");
    }
}

#[test]
fn the_sandbox_denies_files_and_imports() {
    let folder = Folder::with(&[
        ("reads.lily", "print(File.read_to_string(\"other.lily\"))"),
        ("imports.lily", "import other print(other.n)"),
        ("other.lily", "var n = 1"),
    ]);
    for command in commands("lily") {
        folder.run(&format!("{command} reads.lily")).prints("var n = 1");
        folder.run(&format!("{command} imports.lily")).prints("1");
        folder.run(&format!("{command} --sandbox reads.lily")).fails(1, "may not use files");
        folder.run(&format!("{command} --sandbox imports.lily")).fails(1, "other");
    }
}

#[test]
fn run_passes_arguments_and_offers_used_files() {
    let folder = Folder::with(&[
        ("words.lily", "import sys print(sys.argv.slice(1))"),
        ("page.ul4", "<?print twice.main(prices.net(n))?>"),
        ("data.json", r#"{"n": 100}"#),
        ("lib/prices.lily", "define net(n: Integer): Integer { return n - 19 }"),
        ("twice.pyth", "yQ"),
    ]);
    folder.run("polylect run words.lily --fuel 1000 -- a --fuel").prints(r#"["a", "--fuel"]"#);
    let page = "polylect run page.ul4 --use lib/prices.lily --use twice.pyth";
    folder.run(&format!("{page} --data data.json")).prints("162");
    folder.run(&format!("{page} --data data.json --set n=n+1")).prints("164");
    folder.run(&format!("{page} --set n=typo")).fails(2, "--set-string");
    folder.run("polylect run words.lily --set n=1").fails(2, "only templates");
    folder.run("polylect run page.ul4 --use my-prices.lily").fails(2, "`my-prices`");
    folder.run("polylect run page.ul4 --use twice.pyth --use twice.pyth").fails(2, "already");
}

#[test]
fn check_reports_every_error_in_a_folder_and_runs_nothing() {
    let folder = Folder::with(&[
        ("good/a.lily", "print(1)"),
        ("good/notes.txt", "<?if?>"),
        ("good/.hidden/a.ul4", "<?if?>"),
        ("bad/two.lily", "define f { print(x) }\ndefine g { print(y) }"),
        ("bad/deeper/one.ul4", "<?print 1 +?>"),
    ]);
    folder.run("polylect check good").prints("");
    folder.run("polylect check good bad").fails(1, "3 errors in the 3 files checked");
    assert_eq!(folder.run("polylect check bad --error-format json").stderr.lines().count(), 3);
    folder.run("polylect check missing.ul4 bad").fails(2, "two.lily");
}

#[test]
fn ir_shows_every_dialect() {
    for (dialect, program) in DIALECTS {
        let outcome =
            Folder::with(&[]).feed(&format!("polylect ir --dialect {dialect} -"), program);
        assert!(outcome.status == 0 && outcome.stdout.contains("function"), "{outcome:?}");
    }
}
