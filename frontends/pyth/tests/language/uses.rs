//! A program as a library, at a prompt, run twice, and as an example of the reference.

use polylect_core::{Dict, Frontend, Instance, Options, Purpose, Value, Vm};
use polylect_pyth::Pyth;

use super::{compile, run};

#[test]
fn every_token_has_an_example_that_holds() {
    let reference = Pyth.reference();
    assert!(reference.len() > 140);
    for entry in reference {
        let (_, example) = entry.doc.split_once("```pyth\n").unwrap();
        let (code, output) = example.trim_end_matches("```").split_once("\n=> ").unwrap();
        assert_eq!(run(code).expect(code), output, "the example of {}", entry.name);
    }
}

#[test]
fn main_gives_the_last_statement_for_each_q_afresh() {
    let mut options = Options::default();
    options.purpose = Purpose::Library;
    let (program, mut out) = (compile("p\\.=+Z1 aQZs", &options).unwrap(), Vec::new());
    let argument = Value::from(vec![10, 20]);
    let results = Vm::new().run(&mut out, |cx| {
        let instance = cx.link(&program)?;
        let main = Pyth.load(cx, &instance)?.get_str("main").unwrap();
        let arguments = std::slice::from_ref(&argument);
        Ok([cx.call(&main, arguments)?.as_int(), cx.call(&main, arguments)?.as_int()])
    });
    assert_eq!(results.unwrap(), [Some(31), Some(31)]);
    assert_eq!(argument.as_list().unwrap().len(), 2);
    assert_eq!(out, b"..");
}

#[test]
fn a_second_run_of_one_instance_sees_nothing_of_the_first() {
    let (program, mut out) =
        (compile("h5LhbaY.xy0ZDhbR7l.z aY1 a.z1", &Options::default()).unwrap(), Vec::new());
    let outcome = Vm::new().run(&mut out, |cx| {
        let instance = cx.link(&program)?;
        Pyth.run(cx, &instance, &Dict::new())?;
        Pyth.run(cx, &instance, &Dict::new())
    });
    outcome.unwrap();
    assert_eq!(String::from_utf8(out).unwrap(), "6\n[1]\n0\n".repeat(2));
}

#[test]
fn a_prompt_keeps_variables_definitions_and_turns() {
    let (mut options, mut vm, mut out) = (Options::default(), Vm::new(), Vec::new());
    options.purpose = Purpose::Interactive;
    let mut last: Option<Instance> = None;
    for line in ["J5=T1", "L*bJ", "L+bT", "[Jy2'2)"] {
        let program = compile(line, &options).unwrap();
        let outcome = vm.run(&mut out, |cx| {
            let instance = match &last {
                Some(last) => cx.link_beside(&program, last)?,
                None => cx.link(&program)?,
            };
            Pyth.run(cx, &instance, &Dict::new()).map(|_| instance)
        });
        (last, options.previous) = (Some(outcome.unwrap()), Some(program));
    }
    assert_eq!(out, b"[5, 10, 3]\n");
}
