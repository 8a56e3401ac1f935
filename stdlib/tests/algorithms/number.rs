use std::cmp::Ordering::{Equal, Greater, Less};

use polylect_core::Fault;
use polylect_stdlib::number::*;

use crate::{fault, power, written};

fn natural(number: impl Into<IBig>) -> UBig {
    number.into().try_into().unwrap()
}

#[test]
fn shortest_text() {
    let floats = [1.0, -0.0, 1e15, 1e16, 1e-4, -1.5e-5, 1e-7, 1.5e300, 5e-324, f64::NEG_INFINITY];
    let expected = "1.0 -0.0 1000000000000000.0 1e+16 0.0001 -1.5e-05 1e-07 1.5e+300 5e-324 -inf";
    assert_eq!(floats.map(|float| FloatText::new(float).to_string()).join(" "), expected);
    let singles =
        [4.140_000_3, 1.5e14, 1e16, 1.25e-6].map(|float| FloatText::single(float).to_string());
    assert_eq!(singles, ["4.1400003", "150000000000000.0", "1e+16", "1.25e-06"]);
}

#[test]
fn printf_text() {
    let fixed = |float, decimals| written(|out| write_fixed(out, float, decimals));
    assert_eq!([fixed(2.675, 2), fixed(2.5, 0), fixed(-0.004, 2)], ["2.67", "2", "-0.00"]);
    assert_eq!(
        [fixed(1e22, 1), fixed(0.1, 20)],
        ["10000000000000000000000.0", "0.10000000000000000555"]
    );
    assert_eq!(fixed(0.5, 100_000).len(), 100_002);
    assert_eq!(written(|out| write_exponent(out, 12345.0, 2)), "1.23e+04");
    let general = [100_000.0, 999_999.5, 0.0001, 0.000_012_5, 0.0, 1.5];
    let general = general.map(|float| written(|out| write_general(out, float, 6)));
    assert_eq!(general, ["100000", "1e+06", "0.0001", "1.25e-05", "0", "1.5"]);
}

#[test]
fn parsing() {
    for (literal, base, expected) in
        [(" -1_0\n", 10, -10), ("0x_fF", 0, 255), ("0b1", 16, 177), ("0_0", 0, 0), ("٤٢", 10, 42)]
    {
        assert_eq!(parse_int(literal, base).unwrap(), expected.into());
    }
    for (literal, base) in [("", 10), ("1__0", 10), ("_1", 10), ("010", 0), ("-+1", 10), ("1", 1)] {
        assert_eq!(fault(parse_int(literal, base)), Fault::Value, "{literal}");
    }
    assert_eq!(
        [" 1_0.5e1 ", "-Infinity", ".5"].map(|text| parse_float(text).unwrap()),
        [105.0, f64::NEG_INFINITY, 0.5]
    );
    assert_eq!(
        parse_float("1_.5").unwrap_err().message(),
        "could not convert string to float: '1_.5'"
    );
}

#[test]
fn rounding_is_half_even_on_the_exact_value() {
    for (float, decimals, expected) in [
        (2.675, 2, 2.67),
        (0.125, 2, 0.12),
        (250.0, -2, 200.0),
        (250.01, -2, 300.0),
        (1e-30, 30, 1e-30),
    ] {
        assert_eq!(round_float(float, decimals).unwrap(), expected);
    }
    assert_eq!(fault(round_float(1.7e308, -308)), Fault::Overflow);
    let tens = [25, 35, -25, -26].map(|int| round_big(&int.into(), -1).unwrap());
    assert_eq!(tens, [20, 40, -20, -30].map(IBig::from));
    assert_eq!(round_big(&5.into(), i64::MIN).unwrap(), IBig::ZERO);
}

#[test]
fn division_rounds_down() {
    assert_eq!([floor_div_mod(-7, 2), floor_div_mod(7, -2)], [Some((-4, 1)), Some((-4, -1))]);
    assert_eq!([floor_div_mod(1, 0), floor_div_mod(i64::MIN, -1)], [None, None]);
    assert_eq!(float_div_mod(-7.5, 2.0).unwrap(), (-4.0, 0.5));
    assert_eq!(float_div_mod(1.0, 0.1).unwrap(), (9.0, 0.099_999_999_999_999_95));
    assert_eq!(fault(float_div_mod(1.0, -0.0)), Fault::DivideByZero);
}

#[test]
fn integers_meet_floats_exactly() {
    assert_eq!(compare_int_float((1 << 53) + 1, (1u64 << 53) as f64), Some(Greater));
    assert_eq!(compare_int_float(i64::MAX, i64::MAX as f64), Some(Less));
    assert_eq!(compare_big_float(&power(2, 100), 2f64.powi(100)), Some(Equal));
    assert_eq!(compare_big_float(&power(10, 400), f64::INFINITY), Some(Less));
    assert_eq!(compare_big_float(&power(10, 400), f64::NAN), None);
    assert_eq!(
        big_true_div(&power(10, 400), &(power(10, 399) * -3)).unwrap(),
        -3.333_333_333_333_333_5
    );
    assert_eq!(big_true_div(&3.into(), &power(2, 1075)).unwrap(), 1e-323);
    assert_eq!(fault(big_to_float(&(power(2, 1024) - 1))), Fault::Overflow);
    assert_eq!(big_ln(&natural(power(10, 400))), 921.034_037_197_618_2);
}

#[test]
fn sums_are_compensated() {
    let mut sum = CompensatedSum::default();
    [1.0, 1e100, 1.0, -1e100].into_iter().for_each(|term| sum.add(term));
    assert_eq!(sum.total(), 2.0);
}

#[test]
fn number_theory() {
    assert_eq!(mod_pow(&3.into(), &(-1).into(), &(-7).into()).unwrap(), (-2).into());
    assert_eq!(fault(mod_pow(&2.into(), &(-1).into(), &4.into())), Fault::Value);
    assert_eq!(gcd(&(-12).into(), &18.into()).unwrap(), natural(6));
    assert_eq!(isqrt(&natural(power(10, 40) - 1)).unwrap(), natural(power(10, 20) - 1));
    assert_eq!(factorial(&natural(25)).unwrap().to_string(), "15511210043330985984000000");
    assert_eq!(
        binomial(&natural(100), &natural(50)).unwrap().to_string(),
        "100891344545564193334812497256"
    );
    assert_eq!(falling_factorial(&natural(3), &natural(4)).unwrap(), UBig::ZERO);
    assert_eq!(gamma(0.5).unwrap(), 1.772_453_850_905_515_9);
    assert_eq!([gamma(-1.0), gamma(172.0)].map(fault), [Fault::Value, Fault::Overflow]);
}

#[test]
fn primes() {
    assert_eq!((0..70_000).filter(|&n| is_prime(&natural(n)).unwrap()).count(), 6935);
    // Each of these passes the test for several small witnesses.
    for composite in [3_215_031_751u128, 3_825_123_056_546_413_051, 318_665_857_834_031_151_167_461]
    {
        assert!(!is_prime(&composite.into()).unwrap());
    }
    assert!(is_prime(&natural(power(2, 127) - 1)).unwrap());
    let factors = |n| prime_factors(&natural(n)).unwrap();
    assert_eq!(factors(power(2, 67) - 1), [193_707_721i64, 761_838_257_287].map(natural));
    assert_eq!(factors(power(257, 3) * 12), [2, 2, 3, 257, 257, 257].map(natural));
    assert!(factors(IBig::ZERO).is_empty() && factors(IBig::ONE).is_empty());
}

#[test]
fn hopeless_work_is_refused() {
    let huge = natural(power(10, 30));
    assert_eq!(fault(big_pow(&3.into(), &huge)), Fault::Limit);
    assert_eq!(big_pow(&(-1).into(), &huge).unwrap(), IBig::ONE);
    assert_eq!(fault(factorial(&huge)), Fault::Limit);
    assert_eq!(fault(big_shift_left(&IBig::ONE, usize::MAX)), Fault::Limit);
}

#[test]
fn complex_numbers() {
    let z = Complex::new(1.0, 2.0);
    let results = [z * z, z.divide(Complex::new(3.0, 4.0)).unwrap(), z.pow((-2.0).into()).unwrap()];
    assert_eq!(results.map(|z| z.to_string()), ["(-3+4j)", "(0.44+0.08j)", "(-0.12-0.16j)"]);
    assert_eq!(Complex::from(-1.0).ln().unwrap().to_string(), "3.141592653589793j");
    assert_eq!((-Complex::new(0.0, 1.0)).to_string(), "(-0-1j)");
    assert_eq!(fault(z.divide(Complex::default())), Fault::DivideByZero);
}
