//! The `fs` module: folders.

use std::cell::Cell;
use std::{env, fs, io};

use polylect_core::budget::{self, Charge};
use polylect_core::{Capability, Context, Object, Result, Value, native};

use super::exceptions::io_error;
use super::{classes, use_world};
use crate::declare::{Class, Module};

pub(super) static MODULE: Module = Module {
    name: "fs",
    doc: "Folders.\n\n\
          ```lily\nimport fs\nprint(fs.read_dir(\".\").is_success())\n=> true\n```",
    classes: &[&DIR, &DIR_ENTRY],
    natives: &[&CHANGE_DIR, &CREATE_DIR, &CURRENT_DIR, &READ_DIR, &REMOVE_DIR],
};

static DIR: Class = Class {
    header: "class Dir",
    doc: "A folder that `read_dir` has opened.\n\n```lily\nimport fs\nprint(fs.read_dir(\".\").is_success())\n=> true\n```",
    natives: &[&EACH_ENTRY],
};

static DIR_ENTRY: Class = Class {
    header: "scoped enum DirEntry { Directory(String), File(String) }",
    doc: "The name of something in a folder.\n\n\
          ```lily\nimport (DirEntry) fs\nprint(DirEntry.File(\"a\"))\n=> DirEntry.File(\"a\")\n```",
    natives: &[],
};

struct Dir {
    entries: Cell<Option<fs::ReadDir>>,
    _buffer: Charge,
}

impl Object for Dir {
    fn type_name(&self) -> &str {
        "Dir"
    }
}

fn at_path<T>(cx: &Context, path: &str, action: impl FnOnce() -> io::Result<T>) -> Result<T> {
    use_world(cx, Capability::Files)?;
    action().map_err(|error| io_error(&error, path))
}

/// Calls `fn` with each file and folder in the Dir, and `value`, which it then gives. A Dir can be
/// walked once.
///
/// ```lily
/// import fs
/// fs.create_dir("box")
/// File.write_to_path("box/toy", "")
/// fs.read_dir("box").unwrap().each_entry(0, (|entry, unused| print(entry)))
/// => DirEntry.File("toy")
/// ```
#[native(
    name = "fs.Dir.each_entry",
    signature = "define each_entry[A](value: A, fn: Function(DirEntry, A)): A"
)]
fn each_entry(cx: &mut Context, dir: &Dir, value: Value, function: &Value) -> Result<Value> {
    for entry in dir.entries.take().into_iter().flatten().flatten() {
        budget::work(1_000)?;
        let variant = match fs::metadata(entry.path()) {
            Ok(found) if found.is_dir() => "DirEntry.Directory",
            Ok(found) if found.is_file() => "DirEntry.File",
            _ => continue,
        };
        let name = Value::from(&*entry.file_name().to_string_lossy());
        cx.call(function, &[classes::variant(variant, [name]), value.clone()])?;
    }
    Ok(value)
}

/// Changes the working folder of the whole process.
///
/// ```lily
/// import fs
/// fs.create_dir("attic")
/// fs.change_dir("attic")
/// print(fs.current_dir().ends_with("attic"))
/// => true
/// ```
#[native(name = "fs.change_dir", signature = "define change_dir(dirname: String)")]
fn change_dir(cx: &mut Context, path: &str) -> Result<()> {
    at_path(cx, path, || env::set_current_dir(path))
}

/// Makes a folder. `mode` gives its permissions on Unix.
///
/// ```lily
/// import fs
/// fs.create_dir("private", 0c700)
/// print(fs.read_dir("private").is_success())
/// => true
/// ```
#[native(
    name = "fs.create_dir",
    signature = "define create_dir(dirname: String, mode: *Integer=0c777)"
)]
fn create_dir(cx: &mut Context, path: &str, #[default(0o777)] _mode: i64) -> Result<()> {
    let builder = &mut fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, _mode as u32);
    at_path(cx, path, || builder.create(path))
}

/// The path of the working folder.
///
/// ```lily
/// import fs
/// print(fs.current_dir().size() > 0)
/// => true
/// ```
#[native(name = "fs.current_dir", signature = "define current_dir: String")]
fn current_dir(cx: &mut Context) -> Result<String> {
    Ok(at_path(cx, ".", env::current_dir)?.to_string_lossy().into_owned())
}

/// Opens a folder, or says why it cannot.
///
/// ```lily
/// import fs
/// print(fs.read_dir("nowhere"))
/// => Failure("Errno 2: No such file or directory (nowhere).")
/// ```
#[native(name = "fs.read_dir", signature = "define read_dir(path: String): Result[String, Dir]")]
fn read_dir(cx: &mut Context, path: &str) -> Result<Value> {
    use_world(cx, Capability::Files)?;
    let _buffer = Charge::new(32 * 1024)?;
    let dir = fs::read_dir(path)
        .map(|entries| Value::object(Dir { entries: Cell::new(Some(entries)), _buffer }));
    Ok(classes::result(dir.map_err(|error| io_error(&error, path).message().to_owned())))
}

/// Removes an empty folder.
///
/// ```lily
/// import fs
/// fs.create_dir("shed")
/// fs.remove_dir("shed")
/// print(fs.read_dir("shed").is_failure())
/// => true
/// ```
#[native(name = "fs.remove_dir", signature = "define remove_dir(dirname: String)")]
fn remove_dir(cx: &mut Context, path: &str) -> Result<()> {
    at_path(cx, path, || fs::remove_dir(path))
}
