//! Today's Lily.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::program("a.lily", text));
