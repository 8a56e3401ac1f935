//! The literals that Pyth reads, and the arithmetic that its `v` takes.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| polylect_fuzz::pyth_input(text));
