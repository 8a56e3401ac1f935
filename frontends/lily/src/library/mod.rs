//! The builtins of today's Lily: the prelude, the bundled modules, and what lowered code calls.
//!
//! A native's name is the one that tracebacks need: `List.map`, or `math.abs` in a module.
//! Programs can read the messages of exceptions, so those are the original's, word for word.

mod bytes;
pub(crate) mod classes;

pub(crate) mod coroutine;

mod equality;
pub(crate) mod exceptions;
mod file;
mod fs;
pub(crate) mod hash;
pub(crate) mod json;
pub(crate) mod list;
mod list_queries;
mod list_walks;
pub(crate) mod math;
pub(crate) mod ops;
mod option;
mod order;
pub(crate) mod printing;
mod random;
mod result;
pub(crate) mod scalars;
pub(crate) mod server;
mod stream;
pub(crate) mod string;
pub(crate) mod string_format;
mod subprocess;
mod sys;
mod test;
mod time;
mod utf8;

use std::ops::Range;

use polylect_core::Builtin;

pub(crate) use self::exceptions::SEMANTICS;
pub(crate) use self::stream::finish_files;
use crate::declare::Module;

pub(crate) static PRELUDE: Module = Module {
    name: "prelude",
    doc: "What every program has without an `import`.",
    classes: &[
        &scalars::BOOLEAN,
        &scalars::BYTE,
        &bytes::BYTE_STRING,
        &scalars::DOUBLE,
        &file::FILE,
        &hash::HASH,
        &scalars::INTEGER,
        &list::LIST,
        &option::OPTION,
        &result::RESULT,
        &string::STRING,
        &exceptions::EXCEPTION,
        &exceptions::DIVISION_BY_ZERO_ERROR,
        &exceptions::INDEX_ERROR,
        &exceptions::IO_ERROR,
        &exceptions::KEY_ERROR,
        &exceptions::RUNTIME_ERROR,
        &exceptions::VALUE_ERROR,
    ],
    natives: &[&exceptions::CALLTRACE, &file::PRINT, &file::STDERR, &file::STDIN, &file::STDOUT],
};

static BUNDLED: &[&Module] = &[
    &coroutine::MODULE,
    &fs::MODULE,
    &crate::introspect::MODULE,
    &math::MODULE,
    &random::MODULE,
    &subprocess::MODULE,
    &sys::MODULE,
    &time::MODULE,
    &utf8::MODULE,
];

static EXTENSIONS: &[&Module] = &[&json::MODULE, &server::MODULE, &test::MODULE];

/// One of the original's modules. It wins over a file of that name.
pub(crate) fn bundled(name: &str) -> Option<&'static Module> {
    BUNDLED.iter().copied().find(|module| module.name == name)
}

/// A module that the original lacks, or what Lily adds to one of the shared library.
/// A file of that name wins over it.
pub(crate) fn extension(name: &str) -> Option<&'static Module> {
    EXTENSIONS.iter().copied().find(|module| module.name == name)
}

pub(crate) fn modules() -> impl Iterator<Item = &'static Module> {
    std::iter::once(&PRELUDE).chain(BUNDLED.iter().chain(EXTENSIONS).copied())
}

/// Every class and native, for the reference page.
pub(crate) fn reference() -> Vec<Builtin> {
    let mut entries = Vec::new();
    for module in modules() {
        let is_prelude = std::ptr::eq(module, &PRELUDE);
        let prefix = if is_prelude { String::new() } else { format!("{}.", module.name) };
        if !is_prelude {
            let import = format!("import {}", module.name);
            entries.push(Builtin::new(module.name, module.name, &import, module.doc));
        }
        entries.extend(module.natives.iter().map(|native| Builtin::of(module.name, native)));
        for class in module.classes {
            let name = format!("{prefix}{}", classes::name_in(class.header));
            let section =
                if is_prelude && classes::is_exception(class.header) { "Exception" } else { &name };
            entries.push(Builtin::new(section, &name, class.header, class.doc));
            entries.extend(class.natives.iter().map(|native| {
                // Several classes can share a native, so its own name may not be this class's.
                let mut entry = Builtin::of(section, native);
                entry.name = format!("{name}.{}", native.name().rsplit('.').next().unwrap_or(""));
                entry
            }));
        }
    }
    entries
}

/// The positions that `slice(start, stop)` takes of `len` items, unless it is empty or outside.
fn slice_range(len: usize, start: Option<i64>, stop: Option<i64>) -> Option<Range<usize>> {
    let range = gap(start.unwrap_or(0), len)?..stop.map_or(Some(len), |stop| gap(stop, len))?;
    Some(range).filter(|range| !range.is_empty())
}

/// The gap between `len` items that `index` names. A negative one counts from the end.
fn gap(index: i64, len: usize) -> Option<usize> {
    let distance =
        usize::try_from(index.unsigned_abs()).ok().filter(|&distance| distance <= len)?;
    Some(if index < 0 { len - distance } else { distance })
}

/// A count that a program gave. A negative one is zero.
fn count(number: i64) -> usize {
    usize::try_from(number.max(0)).unwrap_or(usize::MAX)
}
