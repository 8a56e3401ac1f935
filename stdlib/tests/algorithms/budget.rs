//! Small operands that ask for much: each must end in a spent budget.

use polylect_core::{Fault, Limits, Result, Value, Vm};
use polylect_stdlib::python::{self, Plain};
use polylect_stdlib::{number, text};

use crate::{fault, list, power};

#[track_caller]
fn exceeds<R>(limits: Limits, action: impl FnOnce() -> Result<R>) {
    let mut vm = Vm::new();
    vm.set_limits(limits);
    assert_eq!(fault(vm.run(&mut std::io::sink(), |_| action().map(drop))), Fault::Limit);
}

/// Sixty lists that stand for 2⁶⁰ items.
fn doubled() -> Value {
    (0..60).fold(list![1], |half, _| list![&half, &half])
}

#[test]
fn memory() {
    let small = || Limits::NONE.with_memory(1 << 20);
    let text = "<".repeat(300_000);
    exceeds(small(), || text::replace(&text, "<", &text, None));
    exceeds(small(), || text::replace(&text, "", &text, None));
    exceeds(small(), || text::escape_markup(&text, text::Markup::Xml));
    exceeds(small(), || python::split(&text, Some("<"), None));
    exceeds(small(), || python::join(&text, &python::to_vec(&"12345".into())?));
    exceeds(small(), || python::percent("%2000000d", &1.into(), &Plain));
    exceeds(small(), || python::pow(&3.into(), &10_000_000.into()));
    exceeds(small(), || python::repr(&doubled(), &Plain));
}

#[test]
fn fuel() {
    let little = || Limits::NONE.with_fuel(100_000);
    let hard = ((power(2, 89) - 1u8) * (power(2, 107) - 1u8)).into_parts().1;
    exceeds(little(), || number::prime_factors(&hard));
    exceeds(little(), || number::factorial(&100_000u32.into()));
    exceeds(little(), || number::parse_int(&"9".repeat(500_000), 10));
    exceeds(little(), || python::to_str(&(power(2, 2_000_000) - 1u8).into(), &Plain));
    exceeds(little(), || python::equal(&doubled(), &doubled()));
    exceeds(little(), || python::less(&doubled(), &doubled()));
}
