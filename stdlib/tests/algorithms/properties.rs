//! Laws that hold for any input. The seed is fixed, so a failure repeats.

use polylect_core::{Dict, List, Value};
use polylect_stdlib::internal::markup::push_xml_escaped;
use polylect_stdlib::number::{self, FloatText, IBig, UBig};
use polylect_stdlib::python::{self, Plain};
use polylect_stdlib::{sequence, text};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::written;

fn integer() -> impl Strategy<Value = IBig> {
    let edges = (prop::sample::select(&[0, 53, 63, 64, 128][..]), -2..=2, any::<bool>());
    prop_oneof![
        (-9..9).prop_map(IBig::from),
        edges.prop_map(
            |(bits, offset, sign)| (IBig::from(if sign { 1 } else { -1 }) << bits) + offset
        ),
        vec(any::<u8>(), 0..200).prop_map(|bytes| IBig::from_le_bytes(&bytes)),
    ]
}

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::NONE),
        any::<bool>().prop_map(Value::from),
        integer().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        "[a'é€\n]{0,9}".prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        (vec(inner, 0..4), 0..3).prop_map(|(items, kind)| match kind {
            0 => items.into(),
            1 => List::tuple(items).into(),
            _ => Dict::from_entries(items.into_iter().enumerate()).unwrap().into(),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn float_text_reads_back(float: f64, single: f32) {
        prop_assert_eq!(number::parse_float(&FloatText::new(float))?.to_bits(), float.to_bits());
        prop_assert_eq!(FloatText::single(single).parse::<f32>()?, single);
    }

    #[test]
    fn fixed_text_agrees_with_rusts(whole: i32, halvings in 0..70, decimals in 0..24usize) {
        let float = f64::from(whole) / 2f64.powi(halvings);
        let expected = format!("{float:.decimals$}");
        prop_assert_eq!(number::round_float(float, decimals as i64)?, expected.parse::<f64>()?);
        prop_assert_eq!(written(|out| number::write_fixed(out, float, decimals)), expected);
    }

    #[test]
    fn big_division_agrees_with_the_processors(a: i32, b in 1..i32::MAX, scale in 0..200usize) {
        let quotient = number::big_true_div(&(IBig::from(a) << scale), &(IBig::from(b) << scale))?;
        prop_assert_eq!(quotient, f64::from(a) / f64::from(b));
    }

    #[test]
    fn quotient_and_remainder_rebuild_the_dividend(a in integer(), b in integer()) {
        prop_assume!(!b.is_zero());
        let (a, b, zero) = (Value::from(a), Value::from(b), Value::int(0));
        let (quotient, rest) = (python::floor_div(&a, &b)?, python::modulo(&a, &b)?);
        prop_assert!(python::equal(&python::add(&python::mul(&quotient, &b)?, &rest)?, &a)?);
        prop_assert!(python::less(&python::abs(&rest)?, &python::abs(&b)?)?);
        prop_assert!(python::greater_equal(&python::mul(&rest, &b)?, &zero)?);
    }

    #[test]
    fn digits_read_back(int in integer(), radix in 2..=36u32, base in 2..u64::MAX) {
        let digits = written(|out| number::write_radix(out, &int, radix));
        prop_assert_eq!(&number::parse_int(&digits, radix.into())?, &int);
        let size = int.into_parts().1;
        for base in [UBig::from(radix), base.into()] {
            let digits = number::to_digits(&size, &base)?;
            prop_assert!(digits.iter().all(|digit| *digit < base));
            prop_assert_eq!(&number::from_digits(&digits, &base.into())?, size.as_ibig());
        }
    }

    #[test]
    fn factors_are_prime_and_multiply_back(n in 1..1u64 << 48) {
        let factors = number::prime_factors(&n.into())?;
        prop_assert!(factors.is_sorted() && factors.iter().all(|f| number::is_prime(f).unwrap()));
        prop_assert_eq!(factors.into_iter().product::<UBig>(), n.into());
    }

    #[test]
    fn a_long_modular_power_is_that_of_repeated_products(
        base in integer(),
        odd in vec(any::<u8>(), 20..60),
        twos in prop::sample::select(&[0usize, 1, 5, 64, 65][..]),
        exponent in 1u32 << 14..1 << 20,
    ) {
        let modulus = IBig::from((UBig::from_le_bytes(&odd) | UBig::from(3u8)) << twos);
        let reduce = |product: IBig| (product % &modulus + &modulus) % &modulus;
        let expected = (0..20).rev().fold(IBig::ONE, |power, bit| {
            let square = reduce(&power * &power);
            if exponent >> bit & 1 == 1 { reduce(square * &base) } else { square }
        });
        prop_assert_eq!(number::mod_pow(&base, &exponent.into(), &modulus)?, expected);
    }

    #[test]
    fn markup_is_escaped_a_character_at_a_time(
        pieces in vec((0..40usize, prop_oneof![(0..0xc4u8).prop_map(char::from), any::<char>()]), 0..12),
        spacing in prop_oneof![Just(1), Just(3), Just(40usize)],
        repeats in prop_oneof![Just(1), 1..300usize],
    ) {
        let piece = |&(plain, last): &(usize, char)| format!("{}{last}", "x".repeat(plain % spacing));
        let original = pieces.iter().map(piece).collect::<String>().repeat(repeats);
        let escape = |c: char| match c {
            '&' => "&amp;".into(),
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '"' => "&quot;".into(),
            '\t' | '\n' | '\r' | '\u{85}' => c.to_string(),
            _ if c == '\'' || c.is_control() => format!("&#{};", c as u32),
            _ => c.to_string(),
        };
        let expected: String = original.chars().map(escape).collect();
        prop_assert_eq!(text::escape_markup(&original, text::Markup::Xml)?, expected.as_str());
        let mut filtered = String::from("é");
        push_xml_escaped(&original, &mut filtered);
        prop_assert_eq!(filtered, format!("é{expected}"));
    }

    #[test]
    fn quoted_text_reads_back(chars in vec(any::<char>(), 0..20)) {
        let original = String::from_iter(chars);
        let literal = text::repr(&original);
        prop_assert_eq!(text::unescape(&literal[1..literal.len() - 1], |_| None)?, &*original);
        prop_assert_eq!(text::url_unquote(&text::url_quote(&original, "")?), original);
    }

    #[test]
    fn searching_agrees_with_rusts(hay in "[aé]{0,90}", needle in "[aé]{1,3}", limit in 0..5usize) {
        let needle = needle.as_str();
        prop_assert!(text::split(&hay, needle, Some(limit)).eq(hay.splitn(limit + 1, needle)));
        prop_assert!(text::rsplit(&hay, needle, None).eq(hay.rsplit(needle)));
        prop_assert_eq!(text::replace(&hay, needle, "xy", None)?, hay.replace(needle, "xy"));
    }

    #[test]
    fn the_sort_is_stable(keys in vec(0..9i64, 0..99)) {
        let mut expected: Vec<usize> = (0..keys.len()).collect();
        let mut ours = expected.clone();
        expected.sort_by_key(|&at| keys[at]);
        sequence::sort_by(&mut ours, |&a, &b| Ok(keys[a] < keys[b]))?;
        prop_assert_eq!(ours, expected);
    }

    #[test]
    fn a_lying_comparison_loses_nothing(len in 0..99usize, lies in vec(any::<bool>(), 1..50)) {
        let mut lies = lies.into_iter().cycle();
        let mut order = sequence::sorted_order(len, |_, _| Ok(lies.next().unwrap()))?;
        order.sort_unstable();
        prop_assert!(order.into_iter().eq(0..len));
    }

    #[test]
    fn a_copy_is_equal_and_prints_alike(original in value()) {
        let copy = python::deep_copy(&original)?;
        prop_assert!(python::equal(&copy, &original)?);
        prop_assert_eq!(python::repr(&copy, &Plain)?, python::repr(&original, &Plain)?);
    }

    #[test]
    fn order_is_symmetric(a in value(), b in value()) {
        prop_assert_eq!(python::less(&a, &b).ok(), python::greater(&b, &a).ok());
        prop_assert_eq!(python::equal(&a, &b)?, python::equal(&b, &a)?);
    }

    #[test]
    fn a_field_is_never_narrower_than_its_width(
        value in value(),
        flags in "(.?[<>^=])?[+ ]?#?0?",
        width in 1..40usize,
        rest in "[,_]?(\\.[0-9]{1,2})?[bcdefgsx%]?",
    ) {
        if let Ok(field) = python::format(&value, &format!("{flags}{width}{rest}"), &Plain) {
            prop_assert!(field.chars().count() >= width);
        }
    }

    #[test]
    fn a_broken_template_is_the_scripts_error(template in "[%(){}\\[\\]!:.01sdré#-]{0,8}", value in value()) {
        let results = [python::percent(&template, &value, &Plain), python::str_format(&template, &[value], &Plain)];
        prop_assert!(results.into_iter().filter_map(Result::err).all(|error| error.is_catchable()));
    }
}
