//! UL4ON dumps.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::dump(text));
