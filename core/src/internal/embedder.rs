//! What a binding for another language needs of a run.

use std::sync::OnceLock;

use crate::{Context, Error, Instance, Program, Result};

static POLL: OnceLock<fn() -> Result<()>> = OnceLock::new();

/// Has every run of this process call `poll` at each checkpoint, a few thousand steps apart. Its
/// error ends the run. An interpreter that hosts the VM sees to its signals and threads there.
pub fn set_poll(poll: fn() -> Result<()>) {
    POLL.get_or_init(|| poll);
}

pub(crate) fn poll() -> Result<()> {
    POLL.get().map_or(Ok(()), |poll| poll())
}

/// The program of each frame that an error has passed through, innermost first.
pub fn programs_of(error: &Error) -> Vec<Program> {
    let instances = error.unwound().into_iter().filter_map(|frame| Instance::of(&frame.instance));
    instances.map(|instance| instance.program().clone()).collect()
}

/// A clone for a value that an instance of the program may hold. Unlike any other, it does not
/// make [`link_once`](crate::Context::link_once) keep that instance.
pub fn clone_for_instance(program: &Program) -> Program {
    program.clone_for_instance()
}

/// Runs `action`, and lends what it wrote to `read` instead of writing it. Nothing is copied.
pub fn capture_in_place<R>(
    cx: &mut Context,
    action: impl FnOnce(&mut Context) -> Result<()>,
    read: impl FnOnce(&str) -> R,
) -> Result<R> {
    cx.capture_in_place(action, read)
}
