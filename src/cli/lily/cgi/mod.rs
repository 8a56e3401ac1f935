//! `lily` as a web server's CGI handler.
//!
//! Everything here comes from a visitor, the arguments too, so those are never read. A page's
//! output is held back until it has ended, so that an error can still become status 500. The
//! visitor then gets the status alone, and the server's log gets the reason.

mod request;

use std::io::{self, Cursor, Write};
use std::process::ExitCode;
use std::time::Duration;
use std::{env, process, thread};

use polylect_core::{Capabilities, Limits};
use polylect_lily::Request;

use crate::cli::common::{parse_seconds, parse_size};
use crate::cli::input;
use crate::cli::profile::parse_jit;
use crate::{Engine, FileLoader};
use request::Page;

const BAD_REQUEST: &str = "400 Bad Request";
const FORBIDDEN: &str = "403 Forbidden";
const NOT_FOUND: &str = "404 Not Found";
const TOO_LARGE: &str = "413 Content Too Large";
const FAILED: &str = "500 Internal Server Error";

/// How long past its time a request may be stuck in the system, where no budget is checked.
const GRACE: Duration = Duration::from_secs(1);

struct Refusal {
    status: &'static str,
    reason: String,
}

type Result<T> = std::result::Result<T, Refusal>;

fn refuse(status: &'static str, reason: impl ToString) -> Refusal {
    Refusal { status, reason: reason.to_string() }
}

pub(super) fn is_started_by_server() -> bool {
    env::var_os("GATEWAY_INTERFACE")
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"CGI/"))
}

pub(super) fn main() -> ExitCode {
    respond(answer())
}

fn answer() -> Result<Vec<u8>> {
    let time = setting("LILY_TIMEOUT", "10", parse_seconds)?;
    let limits = Limits::NONE
        .with_time(time)
        .with_memory(setting("LILY_MAX_MEMORY", "256M", parse_size)?)
        .with_output(setting("LILY_MAX_OUTPUT", "16M", parse_size)?);
    thread::spawn(move || {
        thread::sleep(time.saturating_add(GRACE));
        respond(Err(refuse(FAILED, "LimitExceeded: the request is still waiting past its time")))
    });
    // It is read before anything is refused, since the server hears no answer until then.
    let body = request::body(setting("LILY_MAX_BODY", "1M", parse_size)?, time);
    // Without this, `/cgi-bin/lily/any/file` would run that file, past the server's access rules.
    if env::var_os("REDIRECT_STATUS").is_none() {
        return Err(refuse(FORBIDDEN, "the server did not redirect here: use an Action directive"));
    }
    let page = Page::requested()?;
    let body = body?;
    request::check_form(&body)?;
    let folder = page.file.parent().unwrap_or(&page.file);
    env::set_current_dir(folder).map_err(|error| refuse(FAILED, error))?;
    let jit = setting("POLYLECT_JIT", "auto", parse_jit)?;
    run(&page, body, limits, jit).map_err(|error| refuse(FAILED, error))
}

/// A variable that the server's configuration set. A redirect renames those of the page's folder.
fn setting<T>(
    name: &str,
    default: &str,
    parse: fn(&str) -> std::result::Result<T, String>,
) -> Result<T> {
    let text = env::var(format!("REDIRECT_{name}")).or_else(|_| env::var(name));
    parse(text.as_deref().unwrap_or(default))
        .map_err(|problem| refuse(FAILED, format!("{name}: {problem}")))
}

fn run(page: &Page, body: Vec<u8>, limits: Limits, jit: crate::Jit) -> crate::Result<Vec<u8>> {
    #[cfg(feature = "sqlite")]
    limits.memory.into_iter().for_each(polylect_stdlib::sqlite::limit_heap);
    let mut engine = Engine::new();
    engine
        .set_limits(limits)
        .set_jit(jit)
        .set_capabilities(Capabilities::ALL)
        .set_loader(FileLoader::anywhere());
    let program = engine.compiler().dialect("lily").program(&input::read_source(&page.file)?)?;
    let (mut vm, mut output) = (engine.vm(), Vec::new());
    *vm.state() = Request::new(page.variables(), body.clone());
    vm.set_input(Cursor::new(body));
    vm.set_error_output(io::stderr()).set_arguments([page.file.to_string_lossy()]);
    vm.run(&program, (), &mut output)?;
    Ok(output)
}

/// Sends the one response, and ends the process. The lock keeps the other thread from adding its own.
fn respond(answer: Result<Vec<u8>>) -> ! {
    let mut out = io::stdout().lock();
    let (status, body) = match &answer {
        Ok(page) => (String::new(), page.as_slice()),
        Err(Refusal { status, reason }) => {
            // A message may quote the visitor, who must not be able to add lines to the log.
            let _ = writeln!(io::stderr(), "lily: {}", reason.replace(char::is_control, " "));
            (format!("Status: {status}\r\n"), status.as_bytes())
        }
    };
    let is_head = env::var_os("REQUEST_METHOD").is_some_and(|method| method == "HEAD");
    let body = if is_head { &[] } else { body };
    let sent = write!(out, "{status}Content-Type: text/html; charset=utf-8\r\n\r\n");
    let sent = sent.and_then(|()| out.write_all(body)).and_then(|()| out.flush());
    process::exit(i32::from(answer.is_err() || sent.is_err()))
}
