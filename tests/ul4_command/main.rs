//! The `ul4` command as a user runs it, each test in a folder of its own.
#![cfg(all(feature = "cli", feature = "ul4"))]

mod data;
mod examples;
mod many_files;
mod modules;
mod outputs;
mod rul4;
mod set;
#[cfg(feature = "sqlite")]
mod sqlite;
mod tables;

#[path = "../support/folder.rs"]
mod folder;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use folder::Folder;

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    /// Runs the command with arguments that have no spaces in them.
    fn run(&self, arguments: &str) -> Outcome {
        self.run_with_input(arguments, "")
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ul4"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env("GREETING", "hello");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The names at its top, in order.
    fn listing(&self) -> Vec<String> {
        let names = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<String> = names.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn run_with_input(&self, arguments: &str, input: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // The command may end without reading it.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Renders a template that comes on standard input.
    fn render(&self, template: &str, flags: &str) -> Outcome {
        self.run_with_input(format!("- {flags}").trim(), template)
    }
}

impl Outcome {
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// The output of a command that has nothing to warn of.
    #[track_caller]
    fn quiet(self) -> String {
        assert_eq!(self.stderr, "");
        self.output()
    }

    #[track_caller]
    fn warns(self, mentions: &[&str]) -> String {
        self.fails(0, mentions);
        self.stdout
    }

    #[track_caller]
    fn fails(&self, status: i32, mentions: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        for text in mentions {
            assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        }
    }
}

#[test]
fn the_shipped_examples_render() {
    let run = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ul4"));
        command
            .args(arguments.split(' '))
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ul4"));
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    let invoice = run("invoice.ul4 --data invoice.toml --strict");
    assert!(
        invoice.contains("\nDue on Saturday, 28 February 2026\n")
            && invoice.ends_with(" 1,471.00\n")
    );
    let page = run("page.ul4 --templates templates --data invoice.toml --strict");
    assert!(page.contains("for Byte &amp; Bean</title>\n<main>\n\t<table>\n\t\t<tr><td>1</td>"));
}

#[test]
fn whitespace_is_smart_unless_chosen() {
    let (folder, template) = (Folder::with(&[]), "<?if True?>\n\tyes\n<?end if?>\n");
    assert_eq!(folder.render(template, "").output(), "yes\n");
    assert_eq!(folder.render(template, "-w keep").output(), "\n\tyes\n\n");
}

#[test]
fn set_takes_an_expression_and_wins_over_data() {
    let folder = Folder::with(&[("d.json", r#"{"n": 2, "db": {"host": "a", "port": 1}}"#)]);
    let flags = "--set db.port=n*40 --data d.json --set-string env=1+1";
    assert_eq!(
        folder.render("<?print [db, env]?>", flags).output(),
        "[{'host': 'a', 'port': 80}, '1+1']"
    );
    folder.write("codes.yaml", "404: gone\nn: 3");
    assert_eq!(folder.render("<?print m?>", "--data codes.yaml --set m=n").output(), "3");
    folder.render("", "--data d.json --set n.x=1").fails(2, &["`n` is of type int, not a dict"]);
}

#[test]
fn plain_text_in_set_is_wrong_usage() {
    let folder = Folder::with(&[]);
    folder
        .render("", "--set env=prod")
        .fails(2, &["`prod` is an unknown name", "--set-string env=prod"]);
    folder.render("", "--set envs=[prod]").fails(2, &["`prod` is an unknown name"]);
    folder.render("", "--set url=http://a/b").fails(2, &["--set-string url=http://a/b"]);
    folder.render("", "--set 1=1").fails(2, &["is not a name"]);
}

#[test]
fn a_signature_picks_from_the_data_but_not_from_set() {
    let folder =
        Folder::with(&[("t.ul4", "<?ul4 t(a, b=2)?><?return [a, b]?>"), ("d.yaml", "a: 1\nc: 3")]);
    assert_eq!(folder.run("t.ul4 --call --data d.yaml").output(), "[1, 2]");
    folder.run("t.ul4 --data d.yaml --set c=3").fails(1, &["`c`"]);
}

#[test]
fn templates_of_a_folder_see_each_other_and_the_data() {
    let folder = Folder::with(&[
        ("parts/frame.ul4", "[<?render mail.footer()?>]"),
        ("parts/mail/footer.ul4", "<?print site?>\n<?print 1 // zero?>"),
        ("page.ul4", "<?render frame()?>"),
    ]);
    let run = |zero| {
        folder.run(&format!("page.ul4 --templates parts --set-string site=S --set zero={zero}"))
    };
    assert_eq!(run(1).output(), "[S\n1]");
    run(0).fails(1, &["ZeroDivisionError", "footer.ul4:2", "frame.ul4:1", "page.ul4:1"]);
    folder.run("page.ul4 --templates nowhere").fails(2, &["nowhere"]);
}

#[test]
fn strict_suggests_the_variable_that_was_meant() {
    let outcome = Folder::with(&[]).render("\n<?print titel?>", "--strict --set title=1");
    outcome.fails(1, &["<stdin>:2", "did you mean `title`?"]);
}

#[test]
fn a_dump_renders_like_its_source() {
    let folder = Folder::with(&[("t.ul4", "<?for i in range(n)?>\n  <?print i?>\n<?end for?>\n")]);
    folder.run("--dump t.ul4 -o t.ul4on").output();
    assert_eq!(folder.run("t.ul4on --set n=2").output(), "0\n1\n");
    folder.write("cut.ul4on", &folder.read("t.ul4on")[..120]);
    assert!(folder.run("cut.ul4on").stderr.contains("cut.ul4on:1"));
}

#[test]
fn unreadable_templates_are_named() {
    let folder = Folder::with(&[]);
    folder.run("missing.ul4").fails(2, &["missing.ul4"]);
    folder.write("old.ul4", b"a\nK\xf6ln");
    folder.run("old.ul4").fails(2, &["old.ul4", "line 2", "--encoding"]);
    assert_eq!(folder.run("old.ul4 -e latin-1").output(), "a\nKöln");
    folder.run("- --data -").fails(2, &["only once"]);
}

#[test]
fn the_output_file_is_replaced_only_on_success() {
    let folder = Folder::with(&[("out.txt", "old")]);
    folder
        .render("<?print 'x' * 100000?><?print 1 / 0?>", "-o out.txt")
        .fails(1, &["ZeroDivisionError"]);
    assert_eq!(folder.read("out.txt"), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    assert_eq!(folder.render("<?print globals.load('out.txt')?>er", "-o out.txt").output(), "");
    assert_eq!(folder.read("out.txt"), "older");
    folder.render("", "-o out.txt/inner").fails(2, &["out.txt/inner"]);
}

#[cfg(unix)]
#[test]
fn the_output_file_keeps_its_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("run.sh", "old"), ("plain", "")]);
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(folder.path("run.sh"), PermissionsExt::from_mode(0o750)).unwrap();
    symlink("run.sh", folder.path("link")).unwrap();
    folder.render("new", "-o link").output();
    assert_eq!((folder.read("run.sh").as_str(), mode("run.sh")), ("new", 0o750));
    assert!(folder.path("link").is_symlink());
    folder.render("new", "-o fresh").output();
    assert_eq!(mode("fresh"), mode("plain"));
    assert_eq!(folder.render("piped", "-o /dev/stdout").output(), "piped");
}
