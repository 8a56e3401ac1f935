use polylect_core::{Error, Fault, Result};
use polylect_stdlib::sequence::*;

use crate::fault;

#[test]
fn indexes() {
    assert_eq!([-4, -3, 2, 3].map(|at| resolve_index(at, 3)), [None, Some(0), Some(2), None]);
    assert_eq!([wrap_index(-4, 3), wrap_index(7, 3), wrap_index(0, 0)], [Some(2), Some(1), None]);
    assert_eq!(
        [clamp_range(Some(-9), Some(-1), 3), clamp_range(Some(2), Some(1), 3)],
        [0..2, 2..2]
    );
    assert_eq!(
        [search_range(Some(3), None, 3), search_range(Some(4), None, 3)],
        [Some(3..3), None]
    );
}

#[test]
fn strides() {
    let slice = |start, stop, step| Stride::new(start, stop, step, 5).unwrap().collect::<Vec<_>>();
    assert_eq!(slice(None, None, -2), [4, 2, 0]);
    assert_eq!(slice(Some(-2), Some(0), -1), [3, 2, 1]);
    assert_eq!(slice(Some(i64::MAX), Some(i64::MIN), i64::MIN), [4]);
    assert_eq!(slice(Some(1), None, 3), [1, 4]);
    assert!(Stride::new(None, None, 0, 5).is_none());
}

#[test]
fn a_failed_sort_changes_nothing() {
    let original: Vec<i32> = (0..50).rev().collect();
    let (mut items, mut calls) = (original.clone(), 0);
    let result = sort_by(&mut items, |a, b| {
        calls += 1;
        if calls < 100 { Ok(a < b) } else { Err(Error::new(Fault::Type, "no order")) }
    });
    assert_eq!((fault(result), items), (Fault::Type, original));
}

fn all(arrangements: Result<Arrangements>) -> String {
    let mut arrangements = arrangements.unwrap();
    let digits =
        |positions: &[usize]| positions.iter().map(usize::to_string).collect::<String>() + ";";
    std::iter::from_fn(|| arrangements.advance().map(digits)).collect()
}

#[test]
fn arrangements_come_in_pythons_order() {
    assert_eq!(all(Arrangements::permutations(3, 3)), "012;021;102;120;201;210;");
    assert_eq!(all(Arrangements::permutations(3, 2)), "01;02;10;12;20;21;");
    assert_eq!(all(Arrangements::combinations(4, 3)), "012;013;023;123;");
    assert_eq!(all(Arrangements::combinations_with_replacement(2, 3)), "000;001;011;111;");
    assert_eq!(all(Arrangements::subsets(3)), ";0;1;2;01;02;12;012;");
    assert_eq!(all(Arrangements::product(vec![2, 1, 2])), "000;001;100;101;");
    assert_eq!(all(Arrangements::power(0, 0)), ";");
    assert_eq!(all(Arrangements::combinations(2, usize::MAX)), "");
}

#[test]
fn arrangements_are_counted_beforehand() {
    assert_eq!(Arrangements::combinations(60, 30).unwrap().total(), 118_264_581_564_861_424);
    let orderings = Arrangements::permutations(30, 30).unwrap();
    assert_eq!((orderings.total(), fault(orderings.reserve_all(16, 16))), (u64::MAX, Fault::Limit));
}

#[test]
fn partitions() {
    let mut partitions = Partitions::new(4).unwrap();
    let all: Vec<_> = std::iter::from_fn(|| partitions.advance().map(<[_]>::to_vec)).collect();
    assert_eq!(all, [&[1, 1, 1, 1][..], &[1, 1, 2], &[1, 3], &[2, 2], &[4]]);
}
