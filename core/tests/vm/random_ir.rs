//! Random well-formed IR, whose types are mostly lies. It may fail, but not crash or leak.

use proptest::prelude::*;

use crate::seeded;
use crate::writer::run_in_each_tier;

/// Enough to be useful under valgrind too. `PROPTEST_CASES` asks for more.
const CASES: u32 = 600;

proptest! {
    #![proptest_config(seeded(CASES))]

    #[test]
    fn it_never_crashes_or_leaks(choices in proptest::collection::vec(any::<u16>(), 0..600)) {
        run_in_each_tier(choices);
    }
}
