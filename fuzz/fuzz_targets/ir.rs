//! Random IR whose types are mostly lies, in the interpreter and in compiled code.
#![no_main]

#[allow(dead_code, reason = "it serves other tests too")]
#[path = "../../core/tests/vm/support.rs"]
mod support;
#[path = "../../core/tests/vm/writer.rs"]
mod writer;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    writer::run_in_each_tier(choices.iter().map(|&byte| byte.into()).collect())
});
