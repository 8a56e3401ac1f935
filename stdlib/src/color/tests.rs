use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Color;

fn any_color() -> impl Strategy<Value = Color> {
    any::<[u8; 4]>().prop_map(Color)
}

#[test]
fn css_forms_are_read() {
    let read = |text| Color::from_css(text).map(|color| color.to_string());
    assert_eq!(read("orange").unwrap(), "#ffa500");
    assert_eq!(read("rgb(51, 102, 300)").unwrap(), "#36f");
    assert_eq!(read("rgba(20%, 40%, 60%, 0.8)").unwrap(), "#369c");
    for wrong in ["#12", "#+1+2+3", "#äö", "rgb(1, 2)", "rgb(1,2,3,4,5)", "rgb(nan,0,0)", "mauve"]
    {
        assert_eq!(read(wrong), None, "{wrong}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_form_leads_back_to_the_color(color in any_color()) {
        prop_assert_eq!(Color::from_css(&color.to_string()), Some(color));
        prop_assert_eq!(Color::from_fractions(color.fractions()), color);
        prop_assert_eq!(Color::from_hlsa(color.hlsa()), color);
        prop_assert_eq!(Color::from_hsva(color.hsva()), color);
        prop_assert_eq!(color.inverted(1.0).inverted(1.0), color);
    }

    #[test]
    fn opaque_hides_and_clear_shows(top in any_color(), below in any_color()) {
        let with_alpha = |Color([red, green, blue, _]), alpha| Color::new(red, green, blue, alpha);
        prop_assert_eq!(with_alpha(top, 255).over(below), with_alpha(top, 255));
        prop_assert_eq!(with_alpha(top, 0).over(with_alpha(below, 255)), with_alpha(below, 255));
    }

    #[test]
    fn luminance_can_be_set_to_within_one_step(color in any_color(), wanted in 0.0..1.0) {
        prop_assert!((color.with_luminance(wanted).luminance() - wanted).abs() < 1.01 / 255.0);
    }

    #[test]
    fn a_mix_lies_between_its_parts(a in any_color(), b in any_color(), weight in 1..100_u8) {
        let mix = Color::mix([(a, 1.0), (b, weight.into())]).unwrap();
        for at in 0..4 {
            prop_assert!((a.0[at].min(b.0[at])..=a.0[at].max(b.0[at])).contains(&mix.0[at]));
        }
    }
}
