//! Random well-formed IR, whose types are mostly lies. It may fail, but not crash or leak.

use polylect_core::Jit;
use proptest::prelude::*;

use crate::seeded;
use crate::writer::run_without_leaking;

fn choices() -> impl Strategy<Value = Vec<u16>> {
    proptest::collection::vec(any::<u16>(), 0..600)
}

// These are enough to be useful under valgrind too. `PROPTEST_CASES` asks for more.
proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn it_never_crashes_or_leaks(choices in choices()) {
        run_without_leaking(&choices, Jit::Off);
    }
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn nor_does_it_in_compiled_code(choices in choices()) {
        run_without_leaking(&choices, Jit::Always);
        run_without_leaking(&choices, Jit::Eager);
    }
}
