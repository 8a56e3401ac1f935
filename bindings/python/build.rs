//! Tells the code which release of Python it is built for.

fn main() {
    pyo3_build_config::use_pyo3_cfgs();
}
