use polylect_core::{Dict, Error, Fault, List, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Writer, read};

fn written(writer: Writer, value: &Value) -> String {
    let mut out = String::new();
    writer.write(&mut out, value).unwrap();
    out
}

/// Values cannot leave their thread, so the strategy makes a plain tree.
#[derive(Clone, Debug)]
enum Tree {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(String),
    Array(Vec<Tree>),
    Object(Vec<(String, Tree)>),
}

impl Tree {
    fn value(&self) -> Value {
        match self {
            Tree::Null => Value::NONE,
            Tree::Bool(truth) => (*truth).into(),
            Tree::Int(int) => (*int).into(),
            Tree::Float(float) => (*float).into(),
            Tree::Text(text) => text.as_str().into(),
            Tree::Array(items) => items.iter().map(Tree::value).collect::<List>().into(),
            Tree::Object(entries) => {
                let entries = entries.iter().map(|(key, item)| (key.as_str(), item.value()));
                Dict::from_entries(entries).unwrap().into()
            }
        }
    }
}

fn same(a: &Value, b: &Value) -> bool {
    if let (Some(a), Some(b)) = (a.as_list(), b.as_list()) {
        return a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same(&a, &b));
    }
    if let (Some(a), Some(b)) = (a.as_dict(), b.as_dict()) {
        let mut pairs = a.iter().zip(b.iter());
        return a.len() == b.len() && pairs.all(|(a, b)| same(&a.0, &b.0) && same(&a.1, &b.1));
    }
    a.type_name() == b.type_name() && a.key_eq(b)
}

fn any_tree() -> impl Strategy<Value = Tree> {
    let text = || prop::collection::vec(any::<char>(), 0..12).prop_map(String::from_iter);
    let leaf = prop_oneof![
        Just(Tree::Null),
        any::<bool>().prop_map(Tree::Bool),
        (any::<i128>(), 0..128).prop_map(|(int, shift)| Tree::Int(int >> shift)),
        any::<f64>().prop_map(Tree::Float),
        text().prop_map(Tree::Text),
    ];
    leaf.prop_recursive(4, 32, 5, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Tree::Array),
            prop::collection::vec((text(), inner), 0..5).prop_map(Tree::Object),
        ]
    })
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let message =
        |text| Error::from(read(text).unwrap_err()).message().replace("invalid JSON at ", "");
    assert_eq!(
        message("[1,\n 2,\n]"),
        "line 2, column 3: JSON allows no comma after the last item"
    );
    assert_eq!(message("{\"é\": True}"), "line 1, column 7: expected a value, but found 'True'");
    assert_eq!(message("[\"a"), "line 1, column 2: this string is never closed");
    assert_eq!(message("1."), "line 1, column 3: expected a digit, but found the end of the text");
}

#[test]
fn half_a_surrogate_pair_is_replaced() {
    let value = read(r#""\ud83d\ude00 \ud83d\u0041""#).unwrap();
    assert_eq!(value.as_str().unwrap().as_str(), "😀 \u{fffd}A");
}

#[test]
fn deep_nesting_and_cycles_are_refused() {
    assert_eq!(read(&"[".repeat(100_000)).unwrap_err().error.fault(), Fault::Recursion);
    let list = List::new();
    list.push(list.clone().into()).unwrap();
    let result = Writer::default().write(&mut String::new(), &list.into());
    assert_eq!(result.unwrap_err().fault(), Fault::Recursion);
}

#[test]
fn what_json_lacks_is_made_valid() {
    let dict = Dict::from_entries([(Value::from(1), f64::NAN), (Value::NONE, 0.5)]).unwrap();
    assert_eq!(written(Writer::default(), &dict.into()), r#"{"1": null, "null": 0.5}"#);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_style_reads_back(tree in any_tree()) {
        let (value, plain) = (tree.value(), Writer::default());
        for writer in [plain, plain.compact(), plain.indent(Some(2)), plain.javascript(&|_, _| Ok(()))] {
            let text = written(writer, &value);
            prop_assert!(same(&read(&text).unwrap(), &value), "{}", text);
        }
    }

    #[test]
    fn a_cut_document_is_refused_at_a_place_within_it(tree in any_tree(), cut in any::<prop::sample::Index>()) {
        let text = written(Writer::default(), &vec![tree.value()].into());
        let text = &text[..text.floor_char_boundary(cut.index(text.len()))];
        prop_assert!(text.is_char_boundary(read(text).unwrap_err().offset));
    }
}
