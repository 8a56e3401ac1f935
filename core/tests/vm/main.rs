//! The VM, driven through the public IR builder as a frontend would.

mod calls;
mod control;
mod support;
