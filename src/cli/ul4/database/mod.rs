//! The databases that `rul4` knows. SQLite is the one that is supported.

#[cfg(feature = "sqlite")]
mod row;
#[cfg(feature = "sqlite")]
mod sqlite;

use polylect_core::{Capability, Context, Error, Result, Value};

/// Opens a database of the `kind` that `-D` or a method of `globals` names.
pub(super) fn connect(cx: &mut Context, kind: &str, address: &str) -> Result<Value> {
    let product = match kind {
        "oracle" => "Oracle",
        "mysql" => "MySQL",
        "redis" => "Redis",
        // Even a database in memory can attach files.
        _ => return cx.require(Capability::Files).and_then(|()| open_sqlite(address)),
    };
    Err(unsupported(format!("{product} is not supported"))
        .with_help("use SQLite, or export the data and pass it with `--data`"))
}

#[cfg(feature = "sqlite")]
use sqlite::open as open_sqlite;

#[cfg(not(feature = "sqlite"))]
fn open_sqlite(_path: &str) -> Result<Value> {
    Err(unsupported("this build has no SQLite".into())
        .with_help("build it with the feature `sqlite`"))
}

fn unsupported(message: String) -> Error {
    Error::named("NotSupportedError", message)
}
