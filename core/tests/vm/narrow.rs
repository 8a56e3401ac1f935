//! Dynamic operations in 32 bits: what they do themselves, and what they leave to the fallback.

use polylect_core::ir::Dynamic::{self, *};

use crate::support::{dynamic, eval, get, int, ir, local};

const MAX: i64 = i32::MAX as i64;
const MIN: i64 = i32::MIN as i64;

/// The result, which is the same with a constant and with a variable on the right.
fn on_ints(op: Dynamic, a: i64, b: i64) -> Option<i64> {
    let on_variable = eval(|| {
        let right = local();
        ir!(block([ir!(set(right, int(b))), dynamic(op, int(a), get(right))]))
    });
    assert_eq!(on_variable, eval(|| dynamic(op, int(a), int(b))));
    (on_variable != format!("TypeError: slow({a}, {b})")).then(|| on_variable.parse().unwrap())
}

#[test]
fn ints_that_leave_32_bits_go_to_the_fallback() {
    for (op, a, b, result) in [
        (Add32, MAX - 1, 1, Some(MAX)),
        (Add32, MAX, 1, None),
        (Sub32, MIN + 1, 1, Some(MIN)),
        (Sub32, 0, MIN, None),
        (Mul32, -65_536, 32_768, Some(MIN)),
        (Mul32, 65_536, 32_768, None),
        (TruncDiv32, -7, 2, Some(-3)),
        (TruncDiv32, MIN, -1, None),
        (TruncRem32, -7, 2, Some(-1)),
        (TruncRem32, 7, 0, None),
        (Shl32, 3, 31, Some(MIN)),
        (Shl32, 1, 33, Some(2)),
        (Shr32, -8, 33, Some(-4)),
        (ShrZeros32, -1, 1, Some(MAX)),
        (ShrZeros32, MAX + 1, 1, None),
    ] {
        assert_eq!(on_ints(op, a, b), result, "{op:?} {a} {b}");
    }
}

#[test]
fn floats_are_rounded_to_single_precision() {
    let with = |op, a: f64, b| eval(|| dynamic(op, ir!(float(a)), int(b)));
    assert_eq!(with(Add32, 16_777_216.0, 1), "16777216.0");
    assert_eq!(with(Div32, 1.0, 3), f64::from(1f32 / 3.0).to_string());
    assert_eq!(with(Mul32, 3e38, 2), "TypeError: slow(3e38, 2)");
    assert_eq!(with(Div32, 1.0, 0), "TypeError: slow(1.0, 0)");
}
