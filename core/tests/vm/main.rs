//! The VM, driven through the public IR builder as a frontend would.

mod arithmetic;
mod calls;
mod control;
mod limits;
mod memory;
mod model;
mod narrow;
mod random_ir;
mod support;
mod values;
