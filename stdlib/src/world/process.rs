//! Shell commands.
//!
//! A pipe can block for ever, and a deadline must still end the script. So a thread works the
//! pipe, while the script's own waits for it in short turns and asks the budget in between.

use std::io::{self, Cursor, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, TrySendError, sync_channel};
use std::thread;
use std::time::Duration;

use polylect_core::{Capability, Context, Result, budget};

use super::stream::CHUNK;
use super::{SYSTEM_CALL, io_error, read_to_end};
use crate::text;

const TURN: Duration = Duration::from_millis(2);

/// A shell command that is running, with a pipe from its output or to its input.
///
/// Dropping it closes the pipe and waits for the command, which is killed if the budget is spent.
#[derive(Debug)]
pub struct Process {
    child: Child,
    name: String,
    output: Option<Receiver<Vec<u8>>>,
    unread: Cursor<Vec<u8>>,
    input: Option<SyncSender<Vec<u8>>>,
}

impl Process {
    /// Runs `command` to its end, and gives what it wrote, whatever its status.
    pub fn output(cx: &mut Context, command: &str) -> Result<Vec<u8>> {
        let mut process = Process::reading(cx, command)?;
        let output = read_to_end(&mut process, &text::repr(command))?;
        process.wait().map(|_| output)
    }

    /// Starts `command`, to [`Read`] what it writes.
    pub fn reading(cx: &mut Context, command: &str) -> Result<Process> {
        let mut process = Process::start(cx, command, Stdio::inherit(), Stdio::piped())?;
        let (sender, receiver) = sync_channel(1);
        process.output = Some(receiver);
        let Some(mut pipe) = process.child.stdout.take() else { return Ok(process) };
        process.with_worker(move || {
            let mut chunk = vec![0; CHUNK];
            while let Ok(count @ 1..) = pipe.read(&mut chunk)
                && sender.send(chunk[..count].to_vec()).is_ok()
            {}
        })
    }

    /// Starts `command`, to [`Write`] what it reads.
    pub fn writing(cx: &mut Context, command: &str) -> Result<Process> {
        let mut process = Process::start(cx, command, Stdio::piped(), Stdio::inherit())?;
        let (sender, receiver) = sync_channel::<Vec<u8>>(64);
        process.input = Some(sender);
        let Some(mut pipe) = process.child.stdin.take() else { return Ok(process) };
        process
            .with_worker(move || drop(receiver.iter().try_for_each(|chunk| pipe.write_all(&chunk))))
    }

    fn start(cx: &mut Context, command: &str, input: Stdio, output: Stdio) -> Result<Process> {
        cx.require(Capability::Processes)?;
        budget::work(200 * SYSTEM_CALL)?;
        // The command may write to the same terminal.
        cx.flush()?;
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        let name = text::repr(command);
        let mut shell = Command::new(shell);
        // An interpreter that a web page starts must not take itself for the server's handler.
        shell.env_remove("GATEWAY_INTERFACE");
        let started = shell.args([flag, command]).stdin(input).stdout(output).spawn();
        let child = started.map_err(|cause| io_error("run", &name, &cause))?;
        Ok(Process { child, name, output: None, unread: Cursor::default(), input: None })
    }

    fn with_worker(self, work: impl FnOnce() + Send + 'static) -> Result<Process> {
        thread::Builder::new().spawn(work).map_err(|cause| io_error("run", &self.name, &cause))?;
        Ok(self)
    }

    /// Closes the pipe, waits for the command, and gives its status, unless a signal ended it.
    pub fn wait(&mut self) -> Result<Option<i32>> {
        (self.output, self.input) = (None, None);
        loop {
            let ended = self.child.try_wait();
            if let Some(status) = ended.map_err(|cause| io_error("wait for", &self.name, &cause))? {
                return Ok(status.code());
            }
            budget::work(SYSTEM_CALL)?;
            thread::sleep(TURN);
        }
    }
}

/// [`io_error`] turns the failure back into the budget's own.
fn check_budget() -> io::Result<()> {
    budget::work(SYSTEM_CALL).map_err(|spent| io::Error::other(spent.message()))
}

impl Read for Process {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let output =
            self.output.as_ref().ok_or_else(|| io::Error::other("not open for reading"))?;
        while self.unread.position() == self.unread.get_ref().len() as u64 {
            match output.recv_timeout(TURN) {
                Ok(chunk) => self.unread = Cursor::new(chunk),
                Err(RecvTimeoutError::Timeout) => check_budget()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.unread.read(buffer)
    }
}

impl Write for Process {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let input = self.input.as_ref().ok_or_else(|| io::Error::other("not open for writing"))?;
        let count = bytes.len().min(CHUNK);
        loop {
            match input.try_send(bytes[..count].to_vec()) {
                Ok(()) => return Ok(count),
                Err(TrySendError::Disconnected(_)) => return Err(io::ErrorKind::BrokenPipe.into()),
                Err(TrySendError::Full(_)) => check_budget()?,
            }
            thread::sleep(TURN);
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.wait().is_err() && self.child.kill().is_ok() {
            // Collects its status, so that it leaves the process table.
            let _ = self.child.wait();
        }
    }
}
