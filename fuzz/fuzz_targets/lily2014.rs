//! Pages in the Lily of 2014.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::program("a.ly", text));
