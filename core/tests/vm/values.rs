//! Strings, lists, dicts and keys, against simple models.

use std::sync::Arc;

use polylect_core::interface::{Shape, Signature};
use polylect_core::{BigInt, Dict, Error, Fault, List, Program, Str, Value, Vm};
use proptest::prelude::*;

use crate::seeded;
use crate::support::*;

#[test]
fn values_and_results_are_two_words_and_programs_cross_threads() {
    fn shareable<T: Send + Sync>() -> usize {
        size_of::<T>()
    }
    assert_eq!([size_of::<Value>(), size_of::<Result<Value, Error>>()], [16, 16]);
    assert_eq!(shareable::<Program>(), 2 * size_of::<usize>());
}

#[test]
fn equal_numbers_of_any_type_are_one_key() {
    let huge = BigInt::from(1) << 80;
    let keys =
        [1.into(), 1.0.into(), true.into(), Value::byte(1), huge.into(), 2f64.powi(80).into()];
    let more = [0.into(), (-0.0).into(), Value::NONE, "".into(), f64::NAN.into(), f64::NAN.into()];
    let tuples = [Value::int(2), 2.0.into()].map(|item| List::tuple(vec![item]).into());
    let set = Dict::set_of(keys.into_iter().chain(more).chain(tuples)).unwrap();
    assert_eq!(
        format!("{set:?}"),
        r#"{1, 1208925819614629174706176, 0, None, "", NaN, NaN, (2,)}"#
    );
    assert_eq!(set.add(List::new().into()).unwrap_err().fault(), Fault::Type);
}

#[test]
fn changing_a_list_that_is_being_read_is_an_error() {
    let list = List::from_iter([1, 2]);
    let items = list.items();
    assert_eq!(list.push(Value::NONE).unwrap_err().fault(), Fault::State);
    drop(items);
    assert_eq!(list.modify(|items| (items.len(), list.len())).unwrap(), (2, 0));
}

#[test]
fn a_collected_list_has_all_items_whatever_their_iterator_promised() {
    struct Promising(usize, std::ops::Range<i64>);
    impl Iterator for Promising {
        type Item = String;
        fn next(&mut self) -> Option<String> {
            self.1.next().map(|number| format!("counted item {number}"))
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (0, Some(self.0))
        }
    }

    let before = polylect_core::budget::live_bytes();
    for promised in [0, 1, 16, 17] {
        for count in [0, 1, 16, 17, 70] {
            let list = List::from_iter(Promising(promised, 0..count));
            let expected = Vec::from_iter(Promising(promised, 0..count));
            assert_eq!(format!("{list:?}"), format!("{expected:?}"));
        }
    }
    assert_eq!(polylect_core::budget::live_bytes(), before);
}

#[test]
fn what_enters_typed_code_is_checked_and_copied() {
    let floats = Shape::List(Box::new(Shape::Float));
    let given = Value::from(vec![1, 2]);
    let admitted = floats.admit(&given, &"`prices`").unwrap();
    assert_eq!((format!("{admitted:?}"), admitted.is(&given)), ("[1.0, 2.0]".into(), false));
    let refused = floats.admit(&vec![Value::int(1), "x".into()].into(), &"`prices`").unwrap_err();
    assert_eq!(refused.message(), "item 1 of `prices` must be float, not str");

    let signature = Signature::new(vec![("n".into(), Shape::Int)], Shape::Int);
    let checked = Shape::Function(Arc::new(signature)).admit(&(&SHOW).into(), &"`f`").unwrap();
    let wrapped_again =
        |argument: Value| Vm::new().run(&mut std::io::sink(), |cx| cx.call(&checked, &[argument]));
    assert_eq!(wrapped_again("1".into()).unwrap_err().message(), "`n` of `f` must be int, not str");
    assert_eq!(
        wrapped_again(1.into()).unwrap_err().message(),
        "the result of `f` must be int, not None"
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_growing_string_indexes_and_orders_like_its_characters(parts in proptest::collection::vec("[a\\x00é€😀]{0,24}", 0..10)) {
        let (mut text, mut model) = (Str::default(), String::new());
        for part in &parts {
            prop_assert_eq!(text.cmp(&Str::new(part)), model.cmp(part));
            text.push_str(part).unwrap();
            model.push_str(part);
            let letters: Vec<_> = (0..=text.char_count()).rev().map(|at| text.char_at(at)).collect();
            prop_assert_eq!(letters, [None].into_iter().chain(model.chars().rev().map(Some)).collect::<Vec<_>>());
            let dict = Dict::from_entries([(&text, true)]).unwrap();
            prop_assert!(dict.get_str(&model).is_some() && dict.contains(&model.as_str().into()).unwrap());
        }
    }

    #[test]
    fn a_list_works_as_a_queue_and_a_stack(steps in proptest::collection::vec(0..12usize, 0..300)) {
        let (list, mut model) = (List::new(), Vec::new());
        for (step, index) in steps.into_iter().enumerate() {
            if index < 5 {
                let removed = list.remove(index).unwrap().map(|it| it.as_str().unwrap().to_string());
                prop_assert_eq!(removed, (index < model.len()).then(|| model.remove(index)));
            } else if index == 5 {
                prop_assert_eq!(list.pop().unwrap().is_some(), model.pop().is_some());
            } else {
                model.push(format!("counted item {step}"));
                list.push(model.last().into()).unwrap();
            }
            prop_assert_eq!(format!("{list:?}"), format!("{model:?}"));
        }
        prop_assert_eq!(list.modify(|items| items.len()).unwrap(), model.len());
    }

    #[test]
    fn a_dict_keeps_insertion_order_through_removals(steps in proptest::collection::vec((0..24i64, any::<bool>()), 0..300)) {
        let (dict, mut model) = (Dict::new(), Vec::<(i64, usize)>::new());
        for (step, (key, inserts)) in steps.into_iter().enumerate() {
            let at = model.iter().position(|entry| entry.0 == key);
            let old = if inserts { dict.insert(key.into(), step.into()) } else { dict.remove(&key.into()) };
            prop_assert_eq!(old.unwrap().and_then(|it| it.as_int()), at.map(|at| model[at].1 as i64));
            match (at, inserts) {
                (Some(at), true) => model[at].1 = step,
                (Some(at), false) => drop(model.remove(at)),
                (None, _) => model.extend(inserts.then_some((key, step))),
            }
            prop_assert_eq!(format!("{:?}", dict.copy().unwrap().iter().collect::<Vec<_>>()), format!("{model:?}"));
        }
    }
}

#[test]
fn an_object_keeps_its_alignment() {
    #[repr(align(64))]
    struct Aligned(u8);
    impl polylect_core::Object for Aligned {
        fn type_name(&self) -> &str {
            "aligned"
        }
    }

    let objects: Vec<Value> = (0..20).map(|mark| Value::object(Aligned(mark))).collect();
    for (mark, object) in (0..).zip(&objects) {
        let content: &Aligned = object.downcast().unwrap();
        assert_eq!((content.0, std::ptr::from_ref(content).addr() % 64), (mark, 0));
    }
}
