//! WMLScript units.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::program("a.wmls", text));
