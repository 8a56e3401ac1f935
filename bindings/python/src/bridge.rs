//! What this crate uses of the package's Python code, which is all in `polylect._bridge`.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::thread;

/// A member of the bridge.
pub fn get<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    // It is imported on first use, since it imports this module.
    static BRIDGE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let bridge = BRIDGE.get_or_try_init(py, || py.import("polylect._bridge").map(Bound::unbind))?;
    bridge.bind(py).getattr(thread::interned(py, name))
}

/// Calls a function of the bridge.
pub fn call<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    get(py, name)?.call1(arguments)
}

/// The bridge's functions say "there is none" with `NotImplemented`, since `None` is a value.
pub fn answer(result: Bound<PyAny>) -> Option<Bound<PyAny>> {
    (!result.is(result.py().NotImplemented())).then_some(result)
}
