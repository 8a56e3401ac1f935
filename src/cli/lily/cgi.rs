//! `lily` as a web server's CGI handler.
//!
//! Everything here comes from a visitor, the arguments too, so those are never read. A page's
//! output is held back until it has ended, so that an error can still become status 500. The
//! visitor then gets the status alone, and the server's log gets the reason.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;
use std::{env, process, thread};

use polylect_core::{Capabilities, Limits};
use polylect_lily::Request;

use super::super::common::{parse_seconds, parse_size};
use super::super::input;
use crate::{Engine, FileLoader};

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
    // Without this, `/cgi-bin/lily/any/file` would run that file, past the server's access rules.
    if env::var_os("REDIRECT_STATUS").is_none() {
        return Err(refuse(FORBIDDEN, "the server did not redirect here: use an Action directive"));
    }
    let time = setting("LILY_TIMEOUT", "10", parse_seconds)?;
    let limits = Limits::NONE
        .with_time(time)
        .with_memory(setting("LILY_MAX_MEMORY", "256M", parse_size)?)
        .with_output(setting("LILY_MAX_OUTPUT", "16M", parse_size)?);
    thread::spawn(move || {
        thread::sleep(time.saturating_add(GRACE));
        respond(Err(refuse(FAILED, "LimitExceeded: the request is still waiting past its time")))
    });
    let page = requested_page()?;
    let variables = env::vars_os()
        .map(|(name, value)| (name.to_string_lossy().into(), value.to_string_lossy().into()));
    let request = Request::new(variables, body(setting("LILY_MAX_BODY", "1M", parse_size)?)?);
    env::set_current_dir(page.parent().unwrap_or(&page)).map_err(|error| refuse(FAILED, error))?;
    run(&page, request, limits).map_err(|error| refuse(FAILED, error))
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

/// Apache names this program as the script, and the page as its path. Others name the page.
fn requested_page() -> Result<PathBuf> {
    let [script, translated] =
        ["SCRIPT_FILENAME", "PATH_TRANSLATED"].map(|name| env::var_os(name).map(PathBuf::from));
    let is_lily = |path: &PathBuf| path.extension().is_some_and(|it| it == "lily" || it == "ly");
    let page = script
        .filter(is_lily)
        .or(translated)
        .ok_or_else(|| refuse(FAILED, "the server named no page"))?;
    let found = std::path::absolute(&page).ok().filter(|page| page.is_file());
    found.ok_or_else(|| refuse(NOT_FOUND, format!("there is no page {}", page.display())))
}

fn body(most: usize) -> Result<Vec<u8>> {
    let text = env::var("CONTENT_LENGTH").unwrap_or_default();
    let declared = (!text.is_empty()).then(|| text.parse::<u64>()).transpose();
    let declared =
        declared.map_err(|_| refuse(BAD_REQUEST, "the length of the body is not a number"))?;
    // A body sent in chunks has no length, and ends with the input.
    let unannounced = if env::var_os("HTTP_TRANSFER_ENCODING").is_some() {
        (most as u64).saturating_add(1)
    } else {
        0
    };
    let within_limit = |length: u64| match length <= most as u64 {
        true => Ok(length),
        false => {
            Err(refuse(TOO_LARGE, format!("the body is larger than LILY_MAX_BODY ({most} bytes)")))
        }
    };
    let mut body = Vec::new();
    let wanted = declared.map_or(Ok(unannounced), within_limit)?;
    let read = io::stdin()
        .take(wanted)
        .read_to_end(&mut body)
        .map_err(|error| refuse(BAD_REQUEST, error))?;
    match declared.is_some_and(|declared| declared != read as u64) {
        true => Err(refuse(BAD_REQUEST, "the body ends early")),
        false => within_limit(read as u64).map(|_| body),
    }
}

fn run(page: &Path, request: Request, limits: Limits) -> crate::Result<Vec<u8>> {
    let mut engine = Engine::new();
    engine
        .set_limits(limits)
        .set_capabilities(Capabilities::ALL)
        .set_loader(FileLoader::anywhere());
    let program = engine.compiler().dialect("lily").program(&input::read_source(page)?)?;
    let (mut vm, mut output) = (engine.vm(), Vec::new());
    *vm.state() = request;
    vm.set_error_output(io::stderr()).set_arguments([page.to_string_lossy()]);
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
    let sent = write!(out, "{status}Content-Type: text/html; charset=utf-8\r\n\r\n");
    let sent = sent.and_then(|()| out.write_all(body)).and_then(|()| out.flush());
    process::exit(i32::from(answer.is_err() || sent.is_err()))
}
