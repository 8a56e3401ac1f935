use polylect_core::{Context, Cursor, Dict, Fault, List, Result, Str, Value, Vm};
use polylect_stdlib::number::Complex;
use polylect_stdlib::python::*;

use crate::{fault, list, power, tuple};

type Operator<T> = fn(&Value, &Value) -> Result<T>;

fn shown(value: Result<impl Into<Value>>) -> String {
    match value {
        Ok(value) => repr(&value.into(), &Plain).unwrap(),
        Err(error) => error.fault().name().into(),
    }
}

#[track_caller]
fn check<T: Into<Value>>(
    operator: Operator<T>,
    a: impl Into<Value>,
    b: impl Into<Value>,
    expected: &str,
) {
    assert_eq!(shown(operator(&a.into(), &b.into())), expected);
}

fn set(items: &[i64]) -> Dict {
    Dict::set_of(items.iter().map(|&item| item.into())).unwrap()
}

fn range(start: impl Into<Value>, stop: impl Into<Value>, step: i64) -> Value {
    Range::new(&start.into(), &stop.into(), &step.into()).unwrap().into()
}

fn item(container: &Value, index: i64) -> Value {
    get_item(container, &index.into()).unwrap()
}

#[test]
fn arithmetic() {
    check(add, i64::MAX, true, "9223372036854775808");
    check(sub, power(2, 64), power(2, 64), "0");
    check(mul, Complex::new(0.0, 1.0), 2, "2j");
    check(true_div, 1, 0.0, "ZeroDivisionError");
    check(true_div, (1i64 << 53) + 1, 3, "3002399751580331.0");
    check(floor_div, i64::MIN, -1, "9223372036854775808");
    check(modulo, -power(10, 20), 7, "5");
    check(pow, 2, -1, "0.5");
    check(pow, 0, -1, "ZeroDivisionError");
    check(pow, -8, 1.0 / 3.0, "(1.0000000000000002+1.7320508075688772j)");
    check(add, power(10, 400), 1.0, "OverflowError");
    check(add, 1, "a", "TypeError");
    assert_eq!(shown(neg(&i64::MIN.into())), "9223372036854775808");
    assert_eq!([None, Some(0)].map(|places| shown(round(&2.5.into(), places))), ["2", "2.0"]);
    assert_eq!([floor, ceil, to_int].map(|whole| shown(whole(&(-1.5).into()))), ["-2", "-1", "-1"]);
}

#[test]
fn bits() {
    check(bit_and, true, true, "True");
    check(bit_xor, -power(2, 64), 1, "-18446744073709551615");
    check(shift_left, 1, 63, "9223372036854775808");
    check(shift_right, -power(2, 64) - 1, 64, "-2");
    check(shift_right, -5, power(10, 30), "-1");
    check(shift_left, 1, -1, "ValueError");
}

#[test]
fn operators_on_collections() {
    check(add, tuple![1], tuple![2], "(1, 2)");
    check(add, list![1], tuple![2], "TypeError");
    check(mul, 3, list![1, 2], "[1, 2, 1, 2, 1, 2]");
    check(mul, "ab", -1, "''");
    check(mul, list![1], power(10, 30), "LimitExceeded");
    check(bit_xor, set(&[1, 2]), set(&[2, 3]), "{1, 3}");
    check(sub, set(&[1]), set(&[1]), "set()");
}

#[test]
fn adding_in_place_changes_a_list_but_no_shared_string() {
    let (mut list, mut text) = (list![1], Value::from("a long string"));
    let aliases = tuple![&list, &text];
    add_assign(&mut list, &"é".into()).unwrap();
    add_assign(&mut list, &item(&aliases, 0)).unwrap();
    add_assign(&mut text, &"!".into()).unwrap();
    assert_eq!(
        shown(Ok(list![aliases, text])),
        "[([1, 'é', 1, 'é'], 'a long string'), 'a long string!']"
    );
}

#[test]
fn comparisons() {
    check(equal, list![1, tuple![true]], list![1.0, tuple![1]], "True");
    check(equal, list![1], tuple![1], "False");
    check(equal, Complex::from(2.0), 2, "True");
    check(equal, f64::NAN, f64::NAN, "False");
    check(less, list![(), 1], list![(), 2], "True");
    check(less, list![1], list!["a"], "TypeError");
    check(greater, list![list![1], 0], list![list![1]], "True");
    check(less_equal, set(&[1]), set(&[2]), "False");
    check(less, set(&[1]), set(&[2, 1]), "True");
    check(contains, list![1.0], true, "True");
    check(contains, set(&[2]), Complex::from(2.0), "True");
    check(contains, "abc", 1, "TypeError");
}

#[test]
fn items_and_slices() {
    check(get_item, "aé€", -2, "'é'");
    check(get_item, list![1], 1, "IndexError");
    check(get_item, Dict::new(), "a", "KeyError");
    assert_eq!(shown(get_slice(&"aé€b".into(), Some(-2), None, Some(-1))), "'€éa'");
    assert_eq!(shown(get_slice(&tuple![1, 2, 3], None, None, Some(2))), "(1, 3)");
    let list = list![1, 2, 3];
    set_slice(&list, Some(1), Some(2), &list).unwrap();
    set_item(&list, &(-1).into(), "z".into()).unwrap();
    assert_eq!(shown(Ok(list)), "[1, 1, 2, 3, 'z']");
}

#[test]
fn ranges_are_lazy() {
    let huge = range(1, power(10, 30), 3);
    check(get_item, &huge, -1, "999999999999999999999999999997");
    check(contains, &huge, 1e20, "True");
    check(equal, range(0, 5, 2), range(0, 6, 2), "True");
    assert_eq!((fault(to_vec(&huge)), fault(length(&huge))), (Fault::Limit, Fault::Overflow));
    let backwards = get_slice(&range(0, 10, 3), None, Some(0), Some(-1)).unwrap();
    assert_eq!([shown(to_vec(&backwards)), shown(Ok(backwards))], ["[9, 6, 3]", "range(9, 0, -3)"]);
}

#[test]
fn the_vm_can_walk_a_range() {
    let walk = |cx: &mut Context| Cursor::new(&range(3, 0, -1))?.collect(cx);
    assert_eq!(shown(Vm::new().run(&mut std::io::sink(), walk)), "[3, 2, 1]");
}

#[test]
fn a_style_overrides_some_kinds() {
    struct Terse;
    impl Style for Terse {
        fn write_special(&self, _: &mut String, value: &Value, form: Form) -> Result<bool> {
            Ok(value.is_none() && form == Form::Text)
        }
        fn cycle(&self) -> Option<&str> {
            Some("...")
        }
        fn tuples_as_lists(&self) -> bool {
            true
        }
    }
    let shared = list![()];
    let value = list![tuple![&shared], &shared, range(0, 2, 1)];
    value.as_list().unwrap().push(value.clone()).unwrap();
    assert_eq!(to_str(&value, &Plain).unwrap(), "[([None],), [None], range(0, 2), [...]]");
    assert_eq!(to_str(&value, &Terse).unwrap(), "[[[None]], [None], [0, 1], ...]");
    assert_eq!(to_str(&Value::NONE, &Terse).unwrap(), "");
}

#[test]
fn a_deep_copy_keeps_sharing_and_cycles() {
    let shared = list![1];
    let original = tuple![list![&shared], Dict::from_entries([(0, &shared)]).unwrap()];
    item(&original, 0).as_list().unwrap().push(original.clone()).unwrap();
    let copy = deep_copy(&original).unwrap();
    let copied = item(&item(&copy, 0), 0);
    assert!(!copied.is(&shared) && copied.is(&item(&item(&copy, 1), 0)));
    assert!(item(&item(&copy, 0), 1).is(&copy));
    assert_eq!(shown(Ok(copy)), shown(Ok(original)));
}

#[test]
fn only_an_unshared_value_is_its_own_copy() {
    let (fresh, shared) = (list![list![1]], list![1]);
    assert_eq!(fresh.identity(), into_deep_copy(fresh).unwrap().identity());
    assert!(!item(&into_deep_copy(list![&shared]).unwrap(), 0).is(&shared));
}

#[test]
fn deep_data_is_a_result_or_an_error() {
    let nested = |depth| (0..depth).fold(list![], |inner, _| list![inner]);
    let (a, b) = (nested(5000), nested(5000));
    assert!(equal(&deep_copy(&a).unwrap(), &b).unwrap() && !less(&a, &b).unwrap());
    assert_eq!(repr(&a, &Plain).unwrap().len(), 10_002);
    let (a, b) = (nested(100_000), nested(100_000));
    let faults =
        [fault(equal(&a, &b)), fault(less(&a, &b)), fault(repr(&a, &Plain)), fault(deep_copy(&a))];
    assert_eq!(faults, [Fault::Recursion; 4]);
}

#[test]
fn sums() {
    let sum = |start: Value, terms: Value| {
        let mut sum = Sum::new(start);
        Items::of(&terms).unwrap().for_each(|term| sum.add(&term, add).unwrap());
        shown(Ok(sum.finish()))
    };
    assert_eq!(sum(0.into(), vec![0.1; 10].into()), "1.0");
    assert_eq!(sum(i64::MAX.into(), list![1, 1]), "9223372036854775809");
    let start = list![0];
    assert_eq!(sum(start.clone(), list![list![1], list![2]]), "[0, 1, 2]");
    assert_eq!(shown(Ok(start)), "[0]");
}

#[test]
fn sorting_and_extremes_are_stable() {
    let mut mixed = to_vec(&list![1.0, 2, true, 1, 2.0]).unwrap();
    assert_eq!(
        (min(&mixed).unwrap(), max(&mixed).unwrap(), max(&[]).unwrap()),
        (Some(0), Some(1), None)
    );
    sort(&mut mixed, true).unwrap();
    assert_eq!(shown(Ok(mixed)), "[2, 2.0, 1.0, True, 1]");
    let mut items = to_vec(&"abc".into()).unwrap();
    sort_by_keys(&mut items, &to_vec(&list![1, 2, 1]).unwrap(), true).unwrap();
    assert_eq!(join("-", &items).unwrap().as_str(), "b-a-c");
    assert_eq!(fault(sort(&mut to_vec(&list![1, "a"]).unwrap(), false)), Fault::Type);
}

#[test]
fn string_methods() {
    let text = Str::new("é€é€é");
    assert_eq!(find(&text, "é", Some(1), None), Some(2));
    assert_eq!(rfind(&text, "é", None, Some(-1)), Some(2));
    assert_eq!((count(&text, "", Some(5), None), count(&text, "", Some(6), None)), (1, 0));
    assert_eq!(shown(rsplit("a b  c", None, Some(1))), "['a b', 'c']");
    assert_eq!(fault::<List>(split("a", Some(""), None)), Fault::Value);
}
