//! Rust data on its way in and out.

use std::collections::BTreeMap;

use polylect::{Engine, Limits, Serde, Variables};
use serde::{Deserialize, Serialize};

use crate::{assert_says, load};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Figure {
    Dot,
    Circle(f32),
    Line(i8, i8),
    Box { side: u64 },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Drawing {
    title: Option<char>,
    figures: Vec<Figure>,
    layers: BTreeMap<u8, (bool, i128)>,
}

fn drawing() -> Drawing {
    let figures = [Figure::Dot, Figure::Circle(0.1), Figure::Line(1, -2)];
    let figures = figures.into_iter().chain([Figure::Box { side: u64::MAX }]).collect();
    Drawing { title: None, figures, layers: BTreeMap::from([(7, (true, i128::MIN))]) }
}

#[test]
fn serde_data_looks_as_json_would_and_comes_back_whole() {
    let engine = Engine::new();
    let page = engine.compile("a.ul4", "<?print [title, figures, list(layers)]?>").unwrap();
    let expected = "[None, ['Dot', {'Circle': 0.1}, {'Line': [1, -2]}, \
        {'Box': {'side': 18446744073709551615}}], [7]]";
    assert_eq!(page.render(drawing()).unwrap(), expected);

    let (mut vm, script) = load(&engine, "a.ul4", "<?def same(x)?><?return x?><?end def?>");
    let Serde(back) = script.call::<Serde<Drawing>>(&mut vm, "same", (Serde(drawing()),)).unwrap();
    assert_eq!(back, drawing());
}

#[test]
fn instances_fill_structs_and_variants_enums() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Sketch {
        title: Option<String>,
        figures: Vec<Figure>,
    }
    let source = r#"
        scoped enum Figure { Dot, Circle(Double), Line(Integer, Integer) }
        class Sketch(public var @title: Option[String], public var @figures: List[Figure]) {}
        define make: Sketch {
            return Sketch(Some("a"), [Figure.Dot, Figure.Circle(0.5), Figure.Line(1, 2)])
        }"#;
    let (mut vm, script) = load(&Engine::new(), "a.lily", source);
    let Serde(sketch) = script.call::<Serde<Sketch>>(&mut vm, "make", ()).unwrap();
    let figures = vec![Figure::Dot, Figure::Circle(0.5), Figure::Line(1, 2)];
    assert_eq!(sketch, Sketch { title: Some("a".into()), figures });
}

#[test]
fn a_result_that_does_not_fit_names_its_field() {
    let source = "<?def f()?><?return {'figures': [{'Box': {'side': 'x'}}]}?><?end def?>";
    let (mut vm, script) = load(&Engine::new(), "a.ul4", source);
    let error = script.call::<Serde<Drawing>>(&mut vm, "f", ()).unwrap_err();
    assert_says(&error, "the result of `f`: `figures`: `Box`: `side`: invalid type: string");
}

#[test]
fn a_cyclic_or_exploding_result_is_an_error() {
    let source = "<?def cycle()?><?code a = []?><?code a.append(a)?><?return a?><?end def?>\
        <?def shared()?><?return ['x' * 100000] * 100000?><?end def?>";
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().with_memory(16 << 20));
    let (mut vm, script) = load(&engine, "a.ul4", source);
    type Json = Serde<serde_json::Value>;
    assert_says(&script.call::<Json>(&mut vm, "cycle", ()).unwrap_err(), "cyclic");
    assert!(script.call::<Json>(&mut vm, "shared", ()).unwrap_err().is_limit_exceeded());
    assert!(script.call::<Vec<String>>(&mut vm, "shared", ()).unwrap_err().is_limit_exceeded());
}

#[test]
fn variables_can_be_converted_once_and_added_to() {
    let page = Engine::new().compile("a.ul4", "<?print len(figures) + extra[1]?>").unwrap();
    let mut variables = Variables::new(drawing()).unwrap();
    variables.set("extra", [10, 20]).unwrap();
    assert_eq!(page.render(&variables).unwrap(), "24");
    assert_eq!(page.render(&variables).unwrap(), "24");
}
