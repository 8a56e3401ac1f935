//! Inputs at a prompt continue each other.

use polylect_core::{Options, Purpose, Vm};

use crate::{compile, output};

/// What each input prints, or the message of its error.
fn session(inputs: &[&str]) -> Vec<String> {
    let (mut vm, mut options, mut earlier) = (Vm::new(), Options::default(), Vec::new());
    options.purpose = Purpose::Interactive;
    let mut answer = |input| {
        let program = compile(input, &options)?;
        options.previous = Some(program.clone());
        output(&mut vm, |cx| {
            let instance = cx.link_after(&program, &earlier)?;
            earlier.push(instance.clone());
            cx.call(&instance.main(), &[]).map(drop)
        })
    };
    inputs.iter().map(|input| answer(input).unwrap_or_else(|error| error.message.clone())).collect()
}

#[test]
fn definitions_last_and_values_are_shown() {
    let inputs = [
        "var n = 1",
        "define bump: Integer { n += 1 return n }",
        "import math",
        "bump()",
        "n = math.abs(-7)",
        "[bump()]",
    ];
    assert_eq!(session(&inputs), ["", "", "", "2\n", "", "[8]\n"]);
}

#[test]
fn instances_keep_their_class() {
    let inputs = [
        "class Pet { public virtual define say: String { return \"?\" } } define ask(p: Pet): String { return p.say() }",
        "class Dog < Pet { public virtual define say: String { return \"woof\" } } var pet: Pet = Dog()",
        "enum Mood { Calm, Wild } var mood = Wild",
        "with pet as Dog(dog): { print(ask(dog) ++ ([mood] == [Wild])) }",
    ];
    assert_eq!(session(&inputs)[3], "wooftrue\n");
}

#[test]
fn a_failed_input_leaves_nothing_usable() {
    let answers = session(&["var a = 1 oops", "a", "var b = 1 / 0", "b + 1"]);
    assert_eq!(answers[1], "`a` is not declared");
    assert_eq!(answers[3], "`b` has no value, because the input that declared it failed.");
}

#[test]
fn a_later_input_may_declare_a_name_again() {
    let inputs = [
        "var x = 1 define f: Integer { return x } enum Side { Left, Right }",
        "var x = \"new\" enum Side { Left, Middle }",
        "x ++ f() ++ Middle",
        "var y = 1 var y = 2",
    ];
    assert_eq!(session(&inputs)[1..], ["", "new1Middle\n", "`y` is already declared"]);
}
