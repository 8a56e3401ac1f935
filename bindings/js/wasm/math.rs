//! Correctly rounded powers and logarithms, in place of the ones that Rust links here.
//!
//! Those are often one unit in the last place off, where the C library of a desktop system is not.
//! A script shows that at once: ten to the power of -5 would print as `9.999999999999999e-06`.
//! Rust's are weak symbols, so `f64::powf` and its like call these.
#![allow(unsafe_code)]

#[unsafe(no_mangle)]
extern "C" fn pow(base: f64, exponent: f64) -> f64 {
    pxfm::f_pow(base, exponent)
}

#[unsafe(no_mangle)]
extern "C" fn exp(exponent: f64) -> f64 {
    pxfm::f_exp(exponent)
}

#[unsafe(no_mangle)]
extern "C" fn log(number: f64) -> f64 {
    pxfm::f_log(number)
}

#[unsafe(no_mangle)]
extern "C" fn cosh(number: f64) -> f64 {
    pxfm::f_cosh(number)
}
