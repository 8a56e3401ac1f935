//! Drives the runner with a command that executes each case as a shell script.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use polylect_conformance::Runner;

const CASES: &str = r#"
=== passes
echo "$TZ $(cat) $(cat data/x) $(ls)"
--- stdin: in
--- file data/x: file
--- stdout
UTC in file data
main.sh

=== fails as expected
. ./fail
--- error: run A|B line 2
--- mentions: near

=== wrong kind
. ./fail
--- error: run C

=== wrong line
. ./fail
--- error: run B line 3

=== known line
. ./fail
--- error: run B line 3

=== known line but wrong phase
. ./fail
--- error: compile B line 3

=== missing newline
printf a
--- stdout
a

=== known output
echo a
--- stdout: b

=== known but passes
true
--- stdout

=== known but panics
exit 101
--- stdout

=== hangs
while :; do :; done
--- stdout
"#;

const FAIL: &str = r#"--- file fail
echo '{"phase":"run","kind":"B","message":"m","line":2,"help":["near"]}' >&2; exit 1
--- error"#;

const KNOWN: &str = "sh/all/known-line (line) Ours is better.
sh/all/known-line-but-wrong-phase (line) Ours is better.
sh/all/known-output On purpose.
sh/all/known-but-passes On purpose.
sh/all/known-but-panics On purpose.
sh/all/gone On purpose.
sh/elsewhere/case Its suite is not part of this run.
";

#[test]
fn each_kind_of_failure_is_told_apart() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = |name| folder.path().join(name);
    fs::create_dir(path("sh"))?;
    fs::write(path("sh/all.cases"), CASES.replace("--- error", FAIL))?;
    fs::write(path("known"), KNOWN)?;
    fs::write(path("command"), "#!/bin/sh\nexec sh \"$2\"\n")?;
    fs::set_permissions(path("command"), fs::Permissions::from_mode(0o755))?;

    let runner = Runner::new()
        .command("sh", path("command"))
        .cases(folder.path())
        .known_differences(path("known"));
    let report = runner.clone().timeout(Duration::from_secs(5)).run()?;
    assert_eq!(
        report.failures().collect::<Vec<_>>(),
        [
            ("sh/all/gone", "is listed as a known difference, but does not exist"),
            ("sh/all/hangs", "ran out of time"),
            ("sh/all/known-but-panics", "crashed"),
            ("sh/all/known-but-passes", "passes, but is listed as a known difference"),
            ("sh/all/known-line-but-wrong-phase", "wrong error"),
            ("sh/all/missing-newline", "wrong output"),
            ("sh/all/wrong-kind", "wrong error"),
            ("sh/all/wrong-line", "wrong line"),
        ]
    );
    assert!(report.to_string().ends_with("\n2 passed, 8 failed"));
    assert!(runner.filter("no such case").run().is_err());
    Ok(())
}
