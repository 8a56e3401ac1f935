//! Runs a page's examples through the real commands. `CONTRIBUTING.md` describes their form.

use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tempfile::TempDir;

use super::markdown::Block;
use super::{PROFILE, command};
use crate::{DIALECTS, Result, cargo};

const TIME_LIMIT: Duration = Duration::from_secs(60);
/// What commands in a page find in their folder.
const COPIED: [&str; 2] = ["examples", "bench"];

/// What is wrong with an example, if anything.
pub type Verdict = std::result::Result<(), String>;

/// A verdict for each block that can be tried, by its line.
pub fn run_all(blocks: &[Block], dialects: &[&str]) -> Result<Vec<(usize, Verdict)>> {
    let (mut verdicts, mut files) = (Vec::new(), Vec::new());
    let shell_folder = tempfile::tempdir()?;
    if blocks.iter().any(|block| block.language() == "console") {
        for name in COPIED {
            copy_folder(&cargo::root().join(name), &shell_folder.path().join(name))?;
        }
    }
    for block in blocks {
        if let Some(name) = block.file() {
            let text = Program::parse(block).map_or_else(|| block.lines.join("\n"), |it| it.text);
            write_file(&shell_folder.path().join(name), &format!("{text}\n"))?;
            files.push((name, format!("{text}\n")));
        }
        match Program::parse(block) {
            _ if block.is_ignored() => {}
            Some(program) if dialects.contains(&program.dialect) => {
                verdicts.push((block.line, program.judge(block.file(), &folder_with(&files)?)?));
            }
            None if block.language() == "console" => {
                for (offset, line, due) in shell_lines(block) {
                    let lacks = |name: &&str| line.contains(name) && !dialects.contains(name);
                    if !DIALECTS.iter().any(lacks) {
                        let verdict = judge_shell(line, &due, shell_folder.path())?;
                        verdicts.push((block.line + 1 + offset, verdict));
                    }
                }
            }
            _ => {}
        }
    }
    Ok(verdicts)
}

struct Program {
    dialect: &'static str,
    edition: String,
    text: String,
    input: String,
    /// Without it, the program has only to compile.
    output: Option<String>,
}

impl Program {
    fn parse(block: &Block) -> Option<Program> {
        let dialect = DIALECTS.into_iter().find(|name| block.language().starts_with(name))?;
        let edition = block.language()[dialect.len()..].to_owned();
        // `python` is not an edition of Pyth.
        if !edition.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let arrow = block.lines.iter().position(|line| line == "=>" || line.starts_with("=> "));
        let (code, output) = block.lines.split_at(arrow.unwrap_or(block.lines.len()));
        let end = code.iter().rposition(|line| !line.starts_with("<= ")).map_or(0, |at| at + 1);
        let input = code[end..].iter().map(|line| format!("{}\n", &line[3..])).collect();
        let output = arrow.map(|_| output.join("\n").get(3..).unwrap_or_default().to_owned());
        Some(Program { dialect, edition, text: code[..end].join("\n"), input, output })
    }

    /// WMLScript has no statements outside functions, but a short example is nothing else.
    fn whole_text(&self) -> String {
        match self.dialect {
            "wmls" if !self.text.contains("function ") => {
                format!("extern function main() {{\n{}\n}}", self.text)
            }
            _ => self.text.clone(),
        }
    }

    fn judge(&self, saved_as: Option<&str>, folder: &TempDir) -> Result<Verdict> {
        let name = saved_as.map_or_else(|| format!("example.{}", self.dialect), str::to_owned);
        write_file(&folder.path().join(&name), &self.whole_text())?;
        let mut run = command(if self.output.is_some() { self.dialect } else { "polylect" });
        if self.output.is_none() {
            run.args(["check", "--dialect", self.dialect]);
        }
        run.args((!self.edition.is_empty()).then(|| format!("--edition={}", self.edition)));
        let outcome = execute(run.arg(name), folder.path(), &self.input)?;
        let due = self.output.as_deref().unwrap_or_default();
        let Outcome { status, stdout, stderr } = &outcome;
        Ok(match outcome.fulfils(due) {
            true => Ok(()),
            false => Err(format!(
                "{}\n  due: {due:?}\n  got: {stdout:?}, status {status:?}\n{stderr}",
                self.text
            )),
        })
    }
}

struct Outcome {
    /// `None` if the time ran out.
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Outcome {
    /// `due` is the output, and perhaps a last line `error: KIND[: PART OF THE MESSAGE]`.
    fn fulfils(&self, due: &str) -> bool {
        let same =
            |output: &str| self.stdout.trim_end_matches('\n') == output.trim_end_matches('\n');
        let (output, last) = due.rsplit_once('\n').unwrap_or(("", due));
        match last.strip_prefix("error: ") {
            Some(error) if self.status != Some(0) => {
                let (kind, part) = error.split_once(": ").unwrap_or((error, ""));
                let message = self.stderr.lines().find_map(|line| line.strip_prefix(kind));
                self.status == Some(1)
                    && (output.is_empty() || same(output))
                    && message.is_some_and(|it| it.contains(part))
            }
            // A program may exit with any status, as long as it reports no error.
            _ => {
                same(due)
                    && (self.status == Some(0) || self.status.is_some() && self.stderr.is_empty())
            }
        }
    }
}

/// Each `$` line of a block, with its place there and the lines of output that are due.
fn shell_lines(block: &Block) -> Vec<(usize, &str, Vec<&str>)> {
    let mut found: Vec<(usize, &str, Vec<&str>)> = Vec::new();
    for (offset, line) in block.lines.iter().enumerate() {
        match (line.strip_prefix("$ "), found.last_mut()) {
            (Some(command), _) => found.push((offset, command, Vec::new())),
            (None, Some((_, _, due))) => due.push(line.trim_end()),
            (None, None) => {}
        }
    }
    found
}

fn judge_shell(line: &str, due: &[&str], folder: &Path) -> Result<Verdict> {
    let commands = cargo::program("polylect", PROFILE).with_file_name("");
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([commands].into_iter().chain(env::split_paths(&others)))?;
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{line}")]).env("PATH", path);
    let Outcome { status, stdout, .. } = execute(&mut shell, folder, "")?;
    let got: Vec<&str> = stdout.trim_end().lines().map(str::trim_end).collect();
    let due = &due[..due.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1)];
    Ok(match status.is_some() && lines_match(due, &got) {
        true => Ok(()),
        false => Err(format!("$ {line}\n-- due:\n{}\n-- got:\n{stdout}", due.join("\n"))),
    })
}

/// A due line `...` stands for any lines.
fn lines_match(due: &[&str], got: &[&str]) -> bool {
    match due.split_first() {
        None => got.is_empty(),
        Some((&"...", rest)) => (0..=got.len()).any(|skipped| lines_match(rest, &got[skipped..])),
        Some((first, rest)) => got.first() == Some(first) && lines_match(rest, &got[1..]),
    }
}

fn execute(command: &mut Command, folder: &Path, input: &str) -> Result<Outcome> {
    let [mut stdin, stdout, stderr] =
        [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    command.current_dir(folder).env("TZ", "UTC").env("NO_COLOR", "1").stdin(Stdio::from(stdin));
    let mut child = command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let deadline = Instant::now() + TIME_LIMIT;
    while child.try_wait()?.is_none() {
        if Instant::now() > deadline {
            child.kill()?;
        }
        thread::sleep(Duration::from_millis(1));
    }
    Ok(Outcome { status: child.wait()?.code(), stdout: text_of(stdout)?, stderr: text_of(stderr)? })
}

fn text_of(mut file: fs::File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn folder_with(files: &[(&str, String)]) -> io::Result<TempDir> {
    let folder = tempfile::tempdir()?;
    files.iter().try_for_each(|(name, text)| write_file(&folder.path().join(name), text))?;
    Ok(folder)
}

fn write_file(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, text)
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let copy = to.join(entry.file_name());
        if !entry.file_type()?.is_dir() {
            fs::copy(entry.path(), copy)?;
        } else if entry.file_name() != "target" {
            copy_folder(&entry.path(), &copy)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::markdown::blocks;
    use super::*;

    fn outcome(status: i32, stdout: &str, stderr: &str) -> Outcome {
        Outcome { status: Some(status), stdout: stdout.into(), stderr: stderr.into() }
    }

    #[test]
    fn a_block_splits_into_program_input_and_output() {
        let program = Program::parse(&blocks("```pyth2015\nQ\n<= 1\n<= 2\n=> 1\n=> 3\n```")[0]);
        let Program { dialect, edition, text, input, output } = program.unwrap();
        assert_eq!([dialect, &edition, &text, &input], ["pyth", "2015", "Q", "1\n2\n"]);
        assert_eq!(output.as_deref(), Some("1\n=> 3"));
    }

    #[test]
    fn other_output_or_another_error_fails() {
        assert!(outcome(0, "1\n", "").fulfils("1"));
        assert!(!outcome(0, "2\n", "").fulfils("1"));
        assert!(!outcome(0, "", "").fulfils("error: KeyError"));
        let failed = outcome(1, "1\n", "KeyError: no such key\n");
        assert!(failed.fulfils("1\nerror: KeyError: such"));
        for due in ["1", "2\nerror: KeyError", "1\nerror: TypeError", "1\nerror: KeyError: other"] {
            assert!(!failed.fulfils(due), "{due}");
        }
    }

    #[test]
    fn dots_stand_for_any_lines() {
        assert!(lines_match(&["a", "...", "d"], &["a", "b", "c", "d"]));
        assert!(!lines_match(&["a", "...", "c"], &["a", "b", "c", "d"]));
    }
}
