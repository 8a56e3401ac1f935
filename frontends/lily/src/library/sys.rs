//! The `sys` module: the process that the program runs in.

use polylect_core::{Context, Error, List, Result, Value, native};
use polylect_stdlib::world;

use super::exceptions::TOP_LEVEL;
use super::exceptions::value_error;
use super::{classes, count};
use crate::declare::Module;

pub(super) static MODULE: Module = Module {
    name: "sys",
    doc: "The process that the program runs in.\n\n\
          ```lily\nimport sys\nprint(sys.argv.size())\n=> 1\n```",
    classes: &[],
    natives: &[
        &ARGV,
        &EXIT,
        &EXIT_FAILURE,
        &EXIT_SUCCESS,
        &GETENV,
        &RECURSION_LIMIT,
        &SET_RECURSION_LIMIT,
    ],
};

/// The program's file, and then its arguments.
///
/// ```lily
/// import sys
/// print(sys.argv.slice(1))
/// => []
/// ```
#[native(name = "sys.argv", signature = "var argv: List[String]")]
fn argv(cx: &mut Context) -> List {
    cx.arguments().iter().map(String::as_str).collect()
}

/// Ends the program with this exit status. No `except` stops it.
///
/// ```lily
/// import sys
/// print("bye")
/// sys.exit(0)
/// print("never")
/// => bye
/// ```
#[native(name = "sys.exit", signature = "define exit(status: Byte)")]
fn exit(status: u8) -> Result<()> {
    Err(Error::exit(status.into()))
}

/// Ends the program with status 1.
///
/// ```lily
/// import sys
/// if sys.argv.size() > 9: { sys.exit_failure() }
/// print("fine")
/// => fine
/// ```
#[native(name = "sys.exit_failure", signature = "define exit_failure")]
fn exit_failure() -> Result<()> {
    exit(1)
}

/// Ends the program with status 0.
///
/// ```lily
/// import sys
/// print("bye")
/// sys.exit_success()
/// print("never")
/// => bye
/// ```
#[native(name = "sys.exit_success", signature = "define exit_success")]
fn exit_success() -> Result<()> {
    exit(0)
}

/// The value of an environment variable, if it is set.
///
/// ```lily
/// import sys
/// print(sys.getenv("NO_SUCH_VARIABLE"))
/// => None
/// ```
#[native(name = "sys.getenv", signature = "define getenv(name: String): Option[String]")]
fn getenv(cx: &mut Context, name: &str) -> Result<Value> {
    world::variable(cx, name).map(classes::option)
}

/// How many calls may be under way at once.
///
/// ```lily
/// import sys
/// print(sys.recursion_limit())
/// => 10000
/// ```
#[native(name = "sys.recursion_limit", signature = "define recursion_limit: Integer")]
fn recursion_limit(cx: &mut Context) -> usize {
    cx.depth_limit().saturating_sub(TOP_LEVEL)
}

/// Sets how many calls may be under way at once. The host's limit holds if it is lower.
///
/// ```lily
/// import sys
/// sys.set_recursion_limit(50000)
/// print(sys.recursion_limit())
/// => 50000
/// ```
#[native(
    name = "sys.set_recursion_limit",
    signature = "define set_recursion_limit(limit: Integer)"
)]
fn set_recursion_limit(cx: &mut Context, limit: i64) -> Result<()> {
    if !(1..=i32::MAX.into()).contains(&limit) {
        return Err(value_error(format!("Limit value ({limit}) is not reasonable.")));
    } else if count(limit) <= cx.depth() {
        return Err(value_error(format!(
            "Limit value ({limit}) is lower than the current recursion depth."
        )));
    }
    cx.set_depth_limit(count(limit) + TOP_LEVEL);
    Ok(())
}
