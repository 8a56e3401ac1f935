//! The `subprocess` module.

use polylect_core::{Context, Handle, Result, native};

use super::exceptions::value_error;
use super::file::File;
use super::stream::Stream;
use crate::declare::Module;

pub(super) static MODULE: Module = Module {
    name: "subprocess",
    doc: "Other programs, through pipes.\n\n\
          ```lily\nimport subprocess\nprint(subprocess.popen(\"exit\").read().size())\n=> 0\n```",
    classes: &[],
    natives: &[&POPEN],
};

/// Runs `command` in the shell. The File reads its output (`"r"`) or writes its input (`"w"`).
///
/// ```lily
/// import subprocess
/// stdout.write(subprocess.popen("echo hi").read())
/// => hi
/// ```
#[native(
    name = "subprocess.popen",
    signature = "define popen(command: String, mode: *String=\"r\"): File"
)]
fn popen(cx: &mut Context, command: &str, #[default("r")] mode: &str) -> Result<Handle<File>> {
    if !matches!(mode, "r" | "w") {
        return Err(value_error(format!("Invalid mode '{mode}' given.")));
    }
    Stream::of_process(cx, command, mode == "r").map(File::new)
}
