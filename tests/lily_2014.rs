//! The 2014 edition of Lily at its edges: hosts, the prompt, huge sources and broken ones.
#![cfg(feature = "lily")]

use polylect::lily::Lily;
use polylect::runtime::{Frontend, Instance, Options, Program, Purpose, Vm};
use polylect::{Engine, Limits, Result, Source};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

fn render(engine: &Engine, source: &str) -> Result<String> {
    engine.compile("main.ly", source)?.render(())
}

#[test]
fn a_host_calls_top_level_methods() {
    let source = "integer calls = 0
        method scale(list[number] xs, integer by):number { calls += 1 return xs[0] * by * calls }
        method nothing():str { str unset return unset }
        method boxed(object o):nil { }";
    let engine = Engine::new();
    let mut vm = engine.vm();
    let script = vm.load(&engine.compile_library("sums.ly", source).unwrap()).unwrap();
    let names: Vec<_> = script.functions().iter().map(|function| function.name.as_str()).collect();
    assert_eq!(names, ["scale", "nothing"]);
    assert_eq!(script.call::<f64>(&mut vm, "scale", (vec![1.5], 2)).unwrap(), 3.0);
    assert_eq!(script.call::<f64>(&mut vm, "scale", (vec![1.5], 2)).unwrap(), 6.0);
    assert_eq!(script.call::<Option<String>>(&mut vm, "nothing", ()).unwrap(), None);
    assert!(script.call::<f64>(&mut vm, "scale", (vec![1.5], "two")).is_err());
}

#[test]
fn calls_of_the_host_are_checked() {
    let mut engine = Engine::new();
    engine.add_function("is_long", ["words", "strict"], |words: Vec<String>, strict: bool| {
        strict && words.len() > 1
    });
    engine.add_function("lookup", ["key"], |key: i64| (key > 0).then_some(key * 2));
    let library =
        engine.compile_library("a.ly", "method twice(str s):str { return s.concat(s) }").unwrap();
    engine.add_library("echo", &library);
    let source = r#"printfmt("%i %i %i %s", is_long(["a", "b"], 1), lookup(2) + 1, isnil(lookup(0)), echo::twice("ho"))"#;
    assert_eq!(render(&engine, source).unwrap(), "1 5 1 hoho");
    assert_eq!(render(&engine, "integer n = lookup(0) + 1").unwrap_err().kind(), "ErrNoValue");
    for wrong in ["lookup(\"a\")", "lookup()", "echo::twise(\"a\")", "str s = lookup(1)"] {
        assert_eq!(render(&engine, wrong).unwrap_err().kind(), "ErrSyntax", "{wrong}");
    }
}

#[test]
fn definitions_last_at_a_prompt() {
    let inputs = [
        "integer a = 1, unset",
        "method next(integer n):integer { return n + a }",
        "a = 10",
        "1 + next(5)",
        "integer b = next(unset)",
        "[isnil(b)]",
        "str a = \"again\"",
        "printfmt(\"%s %i\", a, next(1))",
    ];
    let (mut vm, mut out, mut errors) = (Vm::new(), Vec::new(), Vec::new());
    let mut options = Options::default();
    (options.edition, options.purpose) = (Some("2014".into()), Purpose::Interactive);
    let mut previous: Option<Instance> = None;
    for input in inputs {
        let program =
            Program::compile(Lily.compile(&Source::new("input", input), &options).unwrap())
                .unwrap();
        let outcome = vm.run(&mut out, |cx| {
            let instance = match &previous {
                Some(previous) => cx.link_beside(&program, previous)?,
                None => cx.link(&program)?,
            };
            cx.call(&previous.insert(instance).main(), &[])
        });
        errors.extend(outcome.err().map(|error| error.diagnostic().kind.clone()));
        options.previous = Some(program);
    }
    assert_eq!(String::from_utf8(out).unwrap(), "16\nlist[integer]\n|____[0] = 1\nagain 11");
    assert_eq!(errors, ["ErrNoValue"]);
}

#[test]
fn independent_errors_are_all_found() {
    let source = "integer a = \"one\"\nprint(missing)\nmethod f( {\nmethod g():nil { 1 }";
    let error = Engine::new().compile("main.ly", source).unwrap_err();
    let lines: Vec<_> =
        error.diagnostics().iter().map(|found| found.place().unwrap().line()).collect();
    assert_eq!(lines, [1, 2, 3, 4]);
}

#[test]
fn deep_nesting_is_an_error() {
    for (start, level) in
        [("show ", "("), ("show ", "["), ("", "list["), ("", "if 1: "), ("", "while 1: { ")]
    {
        let error =
            render(&Engine::new(), &format!("{start}{}", level.repeat(100_000))).unwrap_err();
        assert!(error.to_string().contains("1000 levels"), "{level}: {error}");
    }
}

#[test]
fn long_chains_are_not_nesting() {
    let chain = |link: &str| link.repeat(20_000);
    let programs = [
        format!("integer n = 1 n = 0{}", chain(" + n")),
        format!("integer n = 0 if n: n = 1 {} else: n = 20000", chain("elif n: n = 1 ")),
        format!("integer n = [{}].size()", chain(", 1").split_at(1).1),
        format!("integer n = \"\"{}.concat(\"!\").find(\"!\")", chain(".concat(\"a\")")),
        format!("integer n = 20000 {}n", chain("n = ")),
    ];
    for program in programs {
        assert_eq!(
            render(&Engine::new(), &format!("{program} printfmt(\"%i\", n)")).unwrap(),
            "20000"
        );
    }
}

/// A valid program, with a space between any two tokens.
const SEED_PROGRAM: &str = r#"integer gap , n = 3 number x = 1.5 str s = "a" object o = [ n , gap ]
    hash [ str , list [ integer ] ] h list [ integer ] l = [ 1 , 2 ]
    method f ( integer k ) : integer { if k < 2 : return k return f ( k - 1 ) + n }
    method g ( method c ( integer ) : integer , list [ object ] r ... ) : object { return c ( r . size ( ) ) }
    for i in 0 .. n by 1 : { l . append ( f ( i ) ) l [ 0 ] += i x = x * i }
    h [ s ] = l l . apply ( f ) o = g ( f , o , x , s ) n = o . @( integer ) % 7
    do : { n -= 1 s = s . concat ( "b" ) } while n > 0 && ! isnil ( s ) show h show o
    printfmt ( "%i%n%s" , h [ "a" ] [ 1 ] , x / 2 , s . upper ( ) )"#;

#[test]
fn the_seed_program_runs() {
    assert!(render(&Engine::new(), SEED_PROGRAM).unwrap().contains("Showing"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_program_is_refused_or_runs(swaps in prop::collection::vec(any::<(Index, Index)>(), 1..3)) {
        let mut words: Vec<&str> = SEED_PROGRAM.split_whitespace().collect();
        for (target, source) in swaps {
            // A word for a word and a sign for a sign, so that many mutants get past the parser.
            let target = target.index(words.len());
            let is_word = |word: &str| word.starts_with(char::is_alphanumeric);
            let alike: Vec<_> = words.iter().copied().filter(|it| is_word(it) == is_word(words[target])).collect();
            words[target] = alike[source.index(alike.len())];
        }
        let mut engine = Engine::new();
        engine.set_limits(Limits::default().with_fuel(20_000));
        if let Err(error) = render(&engine, &words.join(" ")) {
            prop_assert!(error.kind().starts_with("Err") || error.is_limit_exceeded(), "{error}");
        }
    }
}
