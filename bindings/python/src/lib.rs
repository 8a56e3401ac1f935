//! `polylect._native`: the part of the Python package that touches the VM.
//!
//! Python's objects enter a run as [proxies](proxy), and what a run gives back is
//! [converted](convert) or stays behind a [handle](handle). Whatever need not be fast is written in
//! Python, and is reached through the [bridge](bridge).
//!
//! Values belong to one thread, while Python's objects go anywhere. So no class in this module
//! holds a value: all values are in the [thread's state](thread).

mod bridge;
mod cache;
mod convert;
mod direct;
mod engine;
mod errors;
mod gate;
mod handle;
mod machines;
mod names;
mod node;
mod offers;
mod proxy;
mod run;
mod thread;

use pyo3::prelude::*;

/// The thread's state is safe without the GIL, but a proxy's steps are not atomic without it.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    polylect::runtime::internal::embedder::set_poll(thread::poll);
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Panic", module.py().get_type::<pyo3::panic::PanicException>())?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<engine::Library>()?;
    module.add_class::<engine::Program>()?;
    module.add_class::<engine::Templates>()?;
    module.add_class::<handle::Handle>()?;
    module.add_class::<node::Node>()?;
    module.add_class::<node::TemplateBase>()?;
    module.add_function(wrap_pyfunction!(handle::collect, module)?)?;
    module.add_function(wrap_pyfunction!(node::classes, module)?)?;
    module.add_function(wrap_pyfunction!(machines::forget_machines, module)?)
}
