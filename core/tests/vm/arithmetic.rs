//! The fast paths against Rust's own arithmetic, with a constant and a variable right operand.

use polylect_core::ir::{Binary, Dynamic, Expr, Unary};
use proptest::prelude::*;

use crate::seeded;
use crate::support::*;

fn edgy_int() -> impl Strategy<Value = i64> {
    let edges =
        vec![i64::MIN, i64::MAX, i32::MIN.into(), i32::MAX.into(), u32::MAX.into(), 1 << 53];
    let near_edge =
        (proptest::sample::select(edges), -1..=1i64).prop_map(|(edge, by)| edge.wrapping_add(by));
    prop_oneof![any::<i64>(), any::<u32>().prop_map(i64::from), -70..70i64, near_edge]
}

/// The outcome of `apply(a, b)`, which must not depend on how the compiler sees it.
fn outcome(a: i64, b: i64, is_test: bool, apply: impl Fn(Expr, Expr) -> Expr) -> String {
    let variable = |number| ir!(set(local(), int(number)));
    let as_value = eval(|| apply(variable(a), variable(b)));
    assert_eq!(eval(|| apply(variable(a), int(b))), as_value);
    if is_test {
        let branch = |test| ir!(branch(test, ir!(bool(true)), ir!(bool(false))));
        assert_eq!(eval(|| branch(apply(variable(a), variable(b)))), as_value);
        assert_eq!(eval(|| ir!(or(apply(variable(a), int(b)), int(0)))), as_value);
    }
    as_value
}

#[test]
fn a_byte_of_a_string_is_read_directly_and_any_other_position_falls_back() {
    let byte =
        |at| eval(|| ir!(unary(Unary::Widen, dynamic(Dynamic::ByteAt, text("añ"), int(at)))));
    assert_eq!([0, 1, 2].map(byte), ["97", "195", "177"]);
    assert_eq!(byte(3), r#"TypeError: slow("añ", 3)"#);
    assert_eq!(byte(-1), r#"TypeError: slow("añ", -1)"#);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn primitives_wrap_and_truncate(a in edgy_int(), b in edgy_int()) {
        let divided = |result: fn(i64, i64) -> i64| (b != 0).then(|| result(a, b));
        for (op, expected) in [
            (Binary::IntAdd, Some(a.wrapping_add(b))),
            (Binary::IntSub, Some(a.wrapping_sub(b))),
            (Binary::IntMul, Some(a.wrapping_mul(b))),
            (Binary::IntDiv, divided(i64::wrapping_div)),
            (Binary::IntRem, divided(i64::wrapping_rem)),
            (Binary::IntAnd, Some(a & b)),
            (Binary::IntShr, Some(a >> (b & 63))),
        ] {
            let expected = expected.map_or("ZeroDivisionError: division by zero".into(), |it| it.to_string());
            prop_assert_eq!(outcome(a, b, false, |a, b| ir!(binary(op, a, b))), expected, "{:?}", op);
        }
    }

    #[test]
    fn comparisons_agree(a in edgy_int(), by in -1..=1i64) {
        let b = a.wrapping_add(by);
        for (typed, untyped, expected) in [
            (Binary::IntEq, Dynamic::Eq, a == b),
            (Binary::IntNe, Dynamic::Ne, a != b),
            (Binary::IntLt, Dynamic::Lt, a < b),
            (Binary::IntLe, Dynamic::Le, a <= b),
            (Binary::IntGt, Dynamic::Gt, a > b),
            (Binary::IntGe, Dynamic::Ge, a >= b),
        ] {
            prop_assert_eq!(outcome(a, b, true, |a, b| ir!(binary(typed, a, b))), expected.to_string());
            prop_assert_eq!(outcome(a, b, true, |a, b| dynamic(untyped, a, b)), expected.to_string());
        }
    }

    #[test]
    fn dynamic_operations_are_exact_or_fall_back(a in edgy_int(), b in edgy_int()) {
        let (x, y) = (i128::from(a), i128::from(b));
        let floor = (b != 0).then(|| (x * y.signum()).div_euclid(y.abs()));
        let fits = |exact: Option<i128>| exact.filter(|&it| i64::try_from(it).is_ok());
        for (op, exact) in [
            (Dynamic::Add, Some(x + y)),
            (Dynamic::Sub, Some(x - y)),
            (Dynamic::Mul, Some(x * y)),
            (Dynamic::FloorDiv, floor),
            (Dynamic::FloorMod, fits(floor).map(|floor| x - floor * y)),
            (Dynamic::Shl, (0..64).contains(&b).then(|| x << b)),
        ] {
            let expected = fits(exact).map_or(format!("TypeError: slow({a}, {b})"), |it| it.to_string());
            prop_assert_eq!(outcome(a, b, false, |a, b| dynamic(op, a, b)), expected, "{:?}", op);
        }
    }
}
