//! Looks for an attribute that is usually missing.
//!
//! An `AttributeError` takes ten times as long as the look-up. `getattr` with a default makes none,
//! but before 3.13 the C API has no such function, so this calls the builtin's C function.
#![expect(unsafe_code, reason = "PyO3 does not wrap the fast calling convention")]

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyCFunction, PyString};

struct Getattr {
    builtin: Py<PyAny>,
    /// Its C function and that one's first argument, unless someone has replaced the builtin.
    direct: Option<(ffi::PyCFunctionFast, Py<PyAny>)>,
}

impl Getattr {
    fn find(py: Python) -> PyResult<Getattr> {
        let builtin = py.import("builtins")?.getattr("getattr")?;
        let mut direct = None;
        // SAFETY: it is checked to be a C function, and its flags say which signature that has.
        unsafe {
            if builtin.is_instance_of::<PyCFunction>()
                && ffi::PyCFunction_GetFlags(builtin.as_ptr()) == ffi::METH_FASTCALL
                && let Some(function) = ffi::PyCFunction_GetFunction(builtin.as_ptr())
            {
                let function =
                    std::mem::transmute::<ffi::PyCFunction, ffi::PyCFunctionFast>(function);
                direct = Some((function, builtin.getattr("__self__")?.unbind()));
            }
        }
        Ok(Getattr { builtin: builtin.unbind(), direct })
    }
}

/// The attribute, or `None` if it is missing.
#[inline]
pub fn or_none<'py>(
    object: &Bound<'py, PyAny>,
    name: &Bound<'py, PyString>,
) -> PyResult<Bound<'py, PyAny>> {
    static GETATTR: PyOnceLock<Getattr> = PyOnceLock::new();
    let py = object.py();
    let getattr = GETATTR.get_or_try_init(py, || Getattr::find(py))?;
    match &getattr.direct {
        // SAFETY: the arguments are alive for the call, which gives a new reference or an error.
        Some((function, module)) => unsafe {
            let mut arguments = [object.as_ptr(), name.as_ptr(), ffi::Py_None()];
            Bound::from_owned_ptr_or_err(py, function(module.as_ptr(), arguments.as_mut_ptr(), 3))
        },
        None => getattr.builtin.bind(py).call1((object, name, py.None())),
    }
}
