//! Runs one case in a process and a folder of its own.

use std::fs;
use std::io::{self, Read, Seek, Write};
use std::path::{Component, Path};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use crate::case::Case;

/// Output past this closes the pipe, so that an endless printer cannot fill the memory.
const MAX_OUTPUT: u64 = 16 << 20;

pub(crate) struct Outcome {
    /// `None` if the time ran out.
    pub status: Option<ExitStatus>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

pub(crate) fn run(program: &Path, case: &Case, timeout: Duration) -> io::Result<Outcome> {
    let folder = tempfile::tempdir()?;
    write_file(folder.path(), &case.file_name(), &case.source)?;
    for (name, text) in &case.files {
        write_file(folder.path(), name, text)?;
    }
    let mut stdin = tempfile::tempfile()?;
    stdin.write_all(case.stdin.as_bytes())?;
    stdin.rewind()?;

    let mut child = Command::new(program)
        .arg("--error-format=json")
        .args(case.arguments())
        .current_dir(folder.path())
        .env("TZ", "UTC")
        .env_remove("RUST_BACKTRACE")
        .stdin(stdin)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| crate::at_path(program, error))?;
    let deadline = Instant::now() + timeout;
    let pipes = [collect(child.stdout.take()), collect(child.stderr.take())];
    let [stdout, stderr] = pipes.map(|pipe| {
        pipe.recv_timeout(deadline.saturating_duration_since(Instant::now())).unwrap_or_default()
    });
    let status = wait_until(&mut child, deadline)?;
    Ok(Outcome { status, stdout, stderr: String::from_utf8_lossy(&stderr).into_owned() })
}

fn write_file(folder: &Path, name: &str, text: &str) -> io::Result<()> {
    let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if !Path::new(name).components().all(stays_inside) {
        return Err(io::Error::other(format!("the file {name} lies outside the case's folder")));
    }
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap_or(folder))?;
    fs::write(path, text)
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        // After a failed read, what arrived so far is still what the case is judged by.
        let _ = pipe?.take(MAX_OUTPUT).read_to_end(&mut bytes);
        sender.send(bytes).ok()
    });
    receiver
}

fn wait_until(child: &mut Child, deadline: Instant) -> io::Result<Option<ExitStatus>> {
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        if Instant::now() >= deadline {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        thread::sleep(Duration::from_micros(200));
    }
}
