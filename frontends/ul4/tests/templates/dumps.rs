//! UL4ON from Rust: round trips, and dumps that are damaged or hostile.

use polylect_core::{Diagnostic, Diagnostics, Dict, Source};
use polylect_ul4::{Options, Template, dump, load};
use proptest::prelude::*;

use crate::{compile, evaluate, output, render, seeded};

const EVERY_NODE: &str = "<?ul4 t(a=[1, {'k': @(2000-01-01) - @(1999-01-01)}], *r, **k)?><?doc ä?>
  <?def f(content, n=-a[0])?><?render content()?><?return not n?><?end def?>
  <?renderblock f()?><?printx [*a[1:], {*r}, {**k, 1: ~2}] if a else None?><?end renderblock?>
<?renderblocks f(*r, **k, n=1)?><?def content?><?print {x: y for (x, y) in ['ab'] if x}?><?end?><?end?>
<?for (i, c) in enumerate(x for x in 'abc')?><?code i += 1?><?if i < 2?><?continue?><?elif i is 2?>\
<?print c.upper()?><?else?><?while True?><?break?><?end?><?end?><?end?>";

fn dump_of(text: &str) -> String {
    let template = compile(text).unwrap();
    let dumped = output(|cx| {
        let value = template.to_value(cx)?;
        let dump = dump(cx, &value)?;
        cx.write(&dump)
    });
    dumped.unwrap()
}

fn render_dump(dump: &str) -> Result<String, Diagnostic> {
    let template = Template::load(&Source::new("page.ul4on", dump), &Options::new());
    let template = template.map_err(Diagnostics::into_first)?;
    output(|cx| template.render(cx, &Dict::new()))
}

#[test]
fn a_loaded_template_renders_what_its_source_does() {
    assert_eq!(render_dump(&dump_of(EVERY_NODE)).unwrap(), render(EVERY_NODE).unwrap());
}

#[test]
fn an_error_in_a_loaded_template_has_its_place_in_the_source() {
    let error = render_dump(&dump_of("äöü\n<?print 'ß' + 1?>")).unwrap_err();
    let place = error.place().unwrap();
    assert_eq!((place.line(), place.source.slice(place.span)), (2, "'ß' + 1"));
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    let error = load(&Source::new("data.ul4on", "L\n\ti1\n\tQ\n]")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "data.ul4on:3:2: ValueError: broken UL4ON: 'Q' is not a type code"
    );
    let error = load(&Source::new("data.ul4on", "i1\ni2")).unwrap_err();
    assert_eq!(error.place().unwrap().line(), 2);
    assert!(render_dump("i1").unwrap_err().message.contains("int, not a template"));
}

#[test]
fn a_dump_may_nest_up_to_its_limit() {
    let nested = |depth| load(&Source::new("deep.ul4on", "L ".repeat(depth) + &"] ".repeat(depth)));
    assert!(nested(10_000).is_ok());
    assert!(nested(10_001).unwrap_err().message.contains("at most 10000 deep"));
}

#[test]
fn a_node_cannot_be_its_own_operand() {
    let dump = dump_of("<?print -x?>");
    let (start, _) = dump.split_once("O S'de.livinglogic.ul4.var'").unwrap();
    let error = render_dump(&format!("{start}^11 ) ) ] )")).unwrap_err();
    assert!(error.message.contains("`neg` node is used in two places"), "{error}");
}

/// An expression for any value that UL4ON can hold.
fn data() -> impl Strategy<Value = String> {
    let escaped =
        |text: String| text.chars().map(|c| format!("\\U{:08x}", u32::from(c))).collect::<String>();
    let scalar = prop_oneof![
        prop::sample::select(&["None", "True", "False", "1e999", "-0.0"][..])
            .prop_map(String::from),
        any::<i128>().prop_map(|number| number.to_string()),
        prop::num::f64::NORMAL.prop_map(|number| format!("{number:e}")),
        ".{0,12}".prop_map(move |text| format!("'{}'", escaped(text))),
        any::<u32>().prop_map(|channels| format!("#{channels:08x}")),
        (0..3_000_000).prop_map(|days| format!("@(0001-01-01) + timedelta({days})")),
        any::<i32>().prop_map(|n| format!("@(2000-01-01T) + timedelta(0, {n}, {n})")),
        any::<i32>().prop_map(|n| format!("[timedelta(0, {n}, 1), monthdelta({n}), {{{n}}}]")),
    ];
    scalar.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4)
                .prop_map(|items| format!("[{}]", items.join(","))),
            (any::<i8>(), inner.clone())
                .prop_map(|(key, value)| format!("{{'{key}': 0, {key}: {value}}}")),
            inner.prop_map(|shared| format!("[{shared}] * 2")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn data_survives_a_round_trip(expression in data(), indent in prop::sample::select(&["None", "'\\t'"][..])) {
        let check = format!("[repr(fromul4on(asul4on(x, {indent}))) == repr(x) for x in [{expression}]][0]");
        let agrees = output(|cx| evaluate(cx, &check).and_then(|same| cx.write(&format!("{same:?}"))));
        prop_assert_eq!(agrees.unwrap(), "true");
    }

    #[test]
    fn a_damaged_dump_runs_or_is_refused(swaps in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..4)) {
        let dump = dump_of(EVERY_NODE);
        let mut words: Vec<&str> = dump.split(' ').collect();
        for [from, to] in swaps {
            let (from, to) = (from.index(words.len()), to.index(words.len()));
            words[to] = words[from];
        }
        if let Err(error) = render_dump(&words.join(" ")) {
            prop_assert_ne!(&*error.kind, "InternalError", "{}", error.draw());
        }
    }
}
