use polylect_stdlib::number::UBig;
use polylect_stdlib::random::{MersenneTwister, Random, Xoshiro256, fresh_seed};

#[test]
fn the_twister_repeats_cpython() {
    let mut random = MersenneTwister::new(42u8);
    assert_eq!(random.float(), 0.6394267984578837);
    assert_eq!([(); 3].map(|()| random.below(100)), [3, 94, 35]);
    let mut items = [0, 1, 2, 3, 4, 5];
    random.shuffle(&mut items);
    assert_eq!(items, [3, 0, 2, 4, 5, 1]);
    assert_eq!(
        random.below_big(&UBig::from(10u8).pow(30)).to_string(),
        "704511047883023533822611041645"
    );

    let mut random = MersenneTwister::new((1u128 << 70) + 1);
    assert_eq!(std::iter::repeat_with(|| random.float()).nth(1000), Some(0.33098281579473465));
}

#[test]
fn xoshiro_gives_its_reference_output() {
    let mut random = Xoshiro256::new(0);
    assert_eq!(
        [random.next_u64(), random.next_u64()],
        [0x99ec_5f36_cb75_f2b4, 0xbf6e_1f78_4956_452a]
    );
}

#[test]
fn draws_stay_in_their_bounds_and_reach_them() {
    let mut random = Xoshiro256::new(1);
    let drawn: std::collections::BTreeSet<_> =
        (0..100).filter_map(|_| random.between(-1, 1)).collect();
    assert!(drawn.into_iter().eq(-1..=1));
    assert!(random.between(i64::MIN, i64::MAX).is_some());
    assert_eq!((random.between(1, 0), random.position(0)), (None, None));
    assert_ne!(fresh_seed(), fresh_seed());
}
