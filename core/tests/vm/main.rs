//! The VM, driven through the public IR builder as a frontend would.

mod arithmetic;
mod calls;
mod control;
mod limits;
mod memory;
mod model;
mod narrow;
mod random_ir;
mod support;
mod tiers;
mod values;
mod writer;

/// The same cases on every run.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(20_261_225);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
