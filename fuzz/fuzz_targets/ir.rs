//! Random IR whose types are mostly lies, in the interpreter and in compiled code.
#![no_main]

#[allow(dead_code, reason = "it serves other tests too")]
#[path = "../../core/tests/vm/support.rs"]
mod support;
#[path = "../../core/tests/vm/writer.rs"]
mod writer;

use polylect_core::Jit;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices: Vec<u16> = bytes.iter().map(|&byte| byte.into()).collect();
    for jit in [Jit::Off, Jit::Always, Jit::Eager] {
        writer::run_without_leaking(&choices, jit);
    }
});
