//! Loaded scripts and typed handles.

use std::collections::BTreeMap;

use polylect::{Engine, Serde};

use crate::{assert_says, load};

const TALLY: &str = r#"
var counts: Hash[String, Integer] = []

define add(word: String, times: *Integer = 1): Integer {
    counts[word] = counts.get(word).unwrap_or(0) + times
    return counts[word]
}

define all: Hash[String, Integer] { return counts }

define find(word: Option[String]): Option[Integer] {
    return word.and_then(|it| counts.get(it))
}
"#;

#[test]
fn globals_last_between_calls_and_belong_to_one_load() {
    let engine = Engine::new();
    let library = engine.compile_library("tally.lily", TALLY).unwrap();
    let mut vm = engine.vm();
    let (first, second) = (vm.load(&library).unwrap(), vm.load(&library).unwrap());
    assert_eq!(first.call::<i64>(&mut vm, "add", ("a", 5)).unwrap(), 5);
    assert_eq!(first.call::<i64>(&mut vm, "add", ("a",)).unwrap(), 6);
    assert_eq!(second.call::<i64>(&mut vm, "add", ("a",)).unwrap(), 1);
    let all: BTreeMap<String, u8> = first.call(&mut vm, "all", ()).unwrap();
    assert_eq!(all, BTreeMap::from([("a".into(), 6)]));

    let find = first.function::<(Option<&str>,), Option<i64>>("find").unwrap();
    assert_eq!(find.call(&mut vm, (Some("a"),)).unwrap(), Some(6));
    assert_eq!(find.call(&mut vm, (None,)).unwrap(), None);
}

#[test]
fn functions_are_listed_with_their_signatures() {
    let library = Engine::new().compile_library("tally.lily", TALLY).unwrap();
    let listed = library.functions().iter().map(|it| format!("{}{}", it.name, it.signature));
    let expected = [
        "add(word: str, times: int) -> int",
        "all() -> dict[str, int]",
        "find(word: str or none) -> int or none",
    ];
    assert_eq!(listed.collect::<Vec<_>>(), expected);
}

#[test]
fn a_handle_is_checked_when_it_is_taken() {
    let (_, tally) = load(&Engine::new(), "tally.lily", TALLY);
    assert_says(&tally.function::<(), i64>("adds").unwrap_err(), "`add`");
    assert_says(&tally.function::<(), i64>("add").unwrap_err(), "needs an argument for `word`");
    assert_says(&tally.function::<(i64,), i64>("add").unwrap_err(), "takes str as `word`, not int");
    assert_says(&tally.function::<(&str,), String>("add").unwrap_err(), "gives int, not str");
    assert_says(&tally.function::<(i64,), ()>("all").unwrap_err(), "no parameter for argument 1");
    assert!(tally.function::<(Option<&str>,), i64>("find").is_err());
}

#[test]
fn what_no_type_declares_is_checked_at_the_call() {
    let (mut vm, tally) = load(&Engine::new(), "tally.lily", TALLY);
    let error = tally.call::<i64>(&mut vm, "add", (Serde(1),)).unwrap_err();
    assert_says(&error, "`word` of `add` must be str, not int");

    let (mut vm, page) = load(&Engine::new(), "a.ul4", "<?def f(x)?><?return x * 2?><?end def?>");
    assert_eq!(page.call::<String>(&mut vm, "f", ("a",)).unwrap(), "aa");
    let error = page.call::<i64>(&mut vm, "f", ("a",)).unwrap_err();
    assert_says(&error, "the result of `f` must be int, not str");
}
