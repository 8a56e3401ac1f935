use std::io::{self, Write};
use std::time::Duration;

use polylect_core::{Capabilities, Context, Fault, Limits, Result, Vm};
use polylect_stdlib::text::Encoding;
use polylect_stdlib::world::*;

use crate::fault;

fn granted<R>(limits: Limits, action: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
    let mut vm = Vm::new();
    vm.set_limits(limits);
    vm.set_capabilities(Capabilities::ALL);
    vm.set_input(&b"one\r\n\nlast"[..]);
    vm.run(&mut io::sink(), action)
}

#[test]
fn nothing_happens_without_its_capability() {
    let folder = tempfile::tempdir().unwrap();
    let path = &format!("{}/new", folder.path().display());
    let mut vm = Vm::new();
    vm.set_capabilities(Capabilities::NONE);
    let faults = vm.run(&mut io::sink(), |cx| {
        Ok([
            fault(write_file(cx, path, b"")),
            fault(append_file(cx, path, b"")),
            fault(create_dir(cx, path)),
            fault(read_text(cx, path, None)),
            fault(read_dir(cx, path)),
            fault(current_dir(cx)),
            fault(Process::output(cx, &format!("mkdir '{path}'"))),
            fault(variable(cx, "POLYLECT_UNSET")),
            fault(since_epoch(cx)),
            fault(stopwatch(cx)),
        ])
    });
    assert_eq!(faults.unwrap(), [Fault::Denied; 10]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn files_and_folders() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| format!("{}/{name}", folder.path().display());
    granted(Limits::default(), |cx| {
        write_file(cx, &path("b"), b"caf")?;
        append_file(cx, &path("b"), b"\xe9")?;
        create_dir(cx, &path("a"))?;
        let entries = read_dir(cx, &path(""))?;
        assert!(
            entries
                .iter()
                .map(|entry| (&*entry.name, entry.is_dir))
                .eq([("a", true), ("b", false)])
        );
        assert_eq!(read_text(cx, &path("b"), Some(Encoding::Latin1))?, "café");

        let message = read_text(cx, &path("b"), None).unwrap_err().to_string();
        assert!(
            message
                .ends_with("/b': not UTF-8 text: byte 0xE9 is not valid there (line 1, column 4)")
        );
        remove_dir(cx, &path("a"))?;
        let message = read_bytes(cx, &path("a")).unwrap_err().to_string();
        assert!(message.starts_with(&format!("IOError: cannot read '{}': ", path("a"))));
        Ok(())
    })
}

#[test]
fn input_comes_in_lines() {
    let lines = granted(Limits::default(), |cx| Ok([(); 4].map(|()| input_line(cx).unwrap())));
    assert_eq!(
        lines.unwrap().each_ref().map(Option::as_deref),
        [Some("one\r"), Some(""), Some("last"), None]
    );
}

#[test]
fn an_endless_stream_spends_the_budget() {
    let small = || Limits::NONE.with_memory(1 << 20);
    assert_eq!(fault(granted(small(), |_| read_to_end(io::repeat(0), "zeros"))), Fault::Limit);
    let line = granted(small(), |_| read_line(io::BufReader::new(io::repeat(0)), "zeros"));
    assert_eq!(fault(line), Fault::Limit);
}

#[test]
#[cfg(unix)]
fn commands_are_read_and_written() -> Result<()> {
    granted(Limits::NONE, |cx| {
        assert_eq!(Process::output(cx, "echo a; echo b; exit 1")?, b"a\nb\n");
        let mut process = Process::writing(cx, "read status; exit $status")?;
        process.write_all(b"7\n").unwrap();
        assert_eq!(process.wait()?, Some(7));
        Ok(())
    })
}

#[test]
#[cfg(unix)]
fn a_deadline_ends_a_silent_command() {
    let limits = Limits::NONE.with_time(Duration::from_millis(50));
    assert_eq!(fault(granted(limits, |cx| Process::output(cx, "exec sleep 60"))), Fault::Limit);
}
