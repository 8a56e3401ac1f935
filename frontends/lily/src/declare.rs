//! How the library tells the checker what it offers.
//!
//! Every builtin is described in Lily's own words, and the checker parses a description only when
//! a program names it. So a large library costs a small program nothing.
//!
//! A native's `signature` is one of these:
//!
//! | signature | what the native receives |
//! | --- | --- |
//! | `define map[B](fn: Function(A => B)): List[B]` | the receiver, if in a class, then the rest |
//! | `static define open(path: String, mode: String): File` | no receiver |
//! | `define find(needle: String, :start start: *Integer=0)` | nothing for an omitted argument |
//! | `define format(args: $1...): String` | one List for the variable arguments |
//! | `var stdout: File`, `constant pi: Double` | nothing; it is called once, before the program |
//! | `class Random(seed: *Integer)` | the arguments of the constructor |

use polylect_core::Native;

pub(crate) fn signature_of(native: &Native) -> &'static str {
    native.signature().unwrap_or_default()
}

/// The prelude, or a module that `import` finds without a file.
pub(crate) struct Module {
    pub name: &'static str,
    pub doc: &'static str,
    pub classes: &'static [&'static Class],
    /// Functions, variables and constants.
    pub natives: &'static [&'static Native],
}

/// A builtin class or enum.
pub(crate) struct Class {
    /// The declaration without its methods:
    ///
    /// - `class List[A]`, whose values only natives can make, and which cannot be inherited;
    /// - `class IOError(message: String) < Exception`, a record whose constructor stores its
    ///   arguments in its first fields, and an empty List in any other;
    /// - `class Exception(message: String) { var @message: String var @traceback: List[String] }`;
    /// - `enum Option[A] { Some(A), None }`, or a `scoped enum`.
    pub header: &'static str,
    pub doc: &'static str,
    /// Methods, and the constructor of a class that is not a record.
    pub natives: &'static [&'static Native],
}
