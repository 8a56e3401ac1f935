//! UL4 templates.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::program("a.ul4", text));
