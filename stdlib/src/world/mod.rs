//! The outside world, for natives: files, processes, the environment, input and the clock.
//!
//! Each function first requires its capability. What it reads is held against the budget as it
//! arrives, since a file or a pipe may have no end. An error names the file and the cause.

mod file;
pub(crate) mod glob;
pub(crate) mod handle;
pub(crate) mod host_files;
mod process;
mod stream;

use std::io;
use std::time::{Duration, UNIX_EPOCH};

pub use file::{
    DirEntry, append_file, change_dir, create_dir, current_dir, is_file, open, read_bytes,
    read_dir, read_text, remove_dir, write_file,
};
pub(crate) use file::{create_parents, exists, glob_paths, remove, rename};
use polylect_core::internal::platform::{self, Instant};
use polylect_core::{Capability, Context, Error, Fault, Result, budget};
pub use process::Process;
pub use stream::{input_line, read_line, read_to_end};

/// What one request to the system counts for. It is long enough to make the budget look at the time.
const SYSTEM_CALL: u64 = 5000;

/// The error "cannot `action` `name`: cause", or the budget's if that is why it failed.
pub fn io_error(action: &str, name: &str, cause: &io::Error) -> Error {
    if let Err(spent) = budget::work(SYSTEM_CALL) {
        return spent;
    }
    let cause = cause.to_string();
    let cause = cause.split(" (os error").next().unwrap_or(&cause);
    Error::new(Fault::Io, format!("cannot {action} {name}: {cause}"))
}

/// The environment variable `name`, if it is set.
pub fn variable(cx: &Context, name: &str) -> Result<Option<String>> {
    cx.require(Capability::Environment)?;
    Ok(std::env::var_os(name).map(|value| value.to_string_lossy().into_owned()))
}

/// All environment variables, with their values.
pub fn variables(cx: &Context) -> Result<Vec<(String, String)>> {
    cx.require(Capability::Environment)?;
    budget::work(SYSTEM_CALL)?;
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        // There is no environment, and asking for all of it would panic.
        return Ok(Vec::new());
    }
    let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
    Ok(std::env::vars_os().map(|(name, value)| (text(name), text(value))).collect())
}

/// The time since the start of 1970, in UTC.
pub fn since_epoch(cx: &Context) -> Result<Duration> {
    cx.require(Capability::Clock)?;
    Ok(platform::now()?.duration_since(UNIX_EPOCH).unwrap_or_default())
}

/// The time since this VM first asked. It never goes back, so it suits measuring.
pub fn stopwatch(cx: &mut Context) -> Result<Duration> {
    #[derive(Default)]
    struct Started(Option<Instant>);

    cx.require(Capability::Clock)?;
    platform::require_clock()?;
    Ok(cx.state::<Started>().0.get_or_insert_with(Instant::now).elapsed())
}
