//! Functions, objects and values of the host's.

use std::sync::Mutex;

use polylect::runtime::{self, Context, Handle, Native, Object, Phase, native};
use polylect::{Engine, Value};

use crate::{assert_says, failure, render};

fn shout(text: &str, marks: Option<u8>) -> String {
    text.to_uppercase() + &"!".repeat(marks.unwrap_or(1).into())
}

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.add_function("shout", ["text", "marks"], shout);
    engine.add_function("number", ["text"], |text: &str| text.parse::<i64>());
    engine.add_value("sizes", || vec![1, 2]);
    engine
        .add_object("store", Mutex::new(Vec::<String>::new()))
        .method("add", ["item"], |store: &Mutex<Vec<String>>, item: String| {
            store.lock().unwrap().push(item);
        })
        .method("items", [], |store: &Mutex<Vec<String>>| store.lock().unwrap().clone());
    engine
}

#[test]
fn one_registration_serves_every_dialect() {
    let engine = engine();
    let template =
        "<?code store.add(shout('a'))?><?print shout(marks=2, text='b')?><?print sizes?>";
    assert_eq!(render(&engine, "a.ul4", template), "B!![1, 2]");
    let lily = "import store store.add(shout(\"c\")) print(number(\"7\") + sizes[1])";
    assert_eq!(render(&engine, "a.lily", lily), "9\n");
    assert_eq!(render(&engine, "a.ul4", "<?print store.items()?>"), "['A!', 'C!']");
}

#[test]
#[cfg(feature = "wmls")]
fn wmlscript_reaches_an_object_through_use_url() {
    let (engine, source) =
        (engine(), r#"use url S "store"; extern function main() { S#add("w"); }"#);
    render(&engine, "a.wmls", source);
    assert_eq!(render(&engine, "a.ul4", "<?print store.items()?>"), "['w']");
}

#[test]
fn lily_checks_calls_when_it_compiles() {
    for source in ["shout(1)", "var n: Integer = shout(\"a\")", "import store store.ad(\"a\")"] {
        let error = engine().compile("a.lily", source).unwrap_err();
        assert_eq!(error.diagnostic().phase, Phase::Compile, "{source}");
    }
}

#[test]
fn a_wrong_argument_names_its_parameter() {
    let fails = |call: &str| failure(&engine(), "a.ul4", &format!("<?print {call}?>"));
    assert_says(&fails("shout(1)"), "`text` of `shout` must be str, not int");
    assert_says(&fails("shout('a', 256)"), "`marks` of `shout`: 256 is out of range for u8");
    assert_says(&fails("shout()"), "`shout` needs an argument for `text`");
    assert_says(&fails("store.add([])"), "`item` of `store.add`");
}

#[test]
fn an_error_of_the_host_is_raised_where_a_script_can_catch_it() {
    let source = "try: { number(\"x\") except ValueError as e: print(e.message) }";
    assert_eq!(render(&engine(), "a.lily", source), "invalid digit found in string\n");
}

#[test]
fn a_function_with_a_context_can_write_and_call_back() {
    let mut engine = Engine::new();
    engine.add_function("twice", ["f"], |cx: &mut Context, f: Value| {
        cx.write("twice: ")?;
        let once = cx.call(&f, &[3.into()])?;
        cx.call(&f, &[once])
    });
    let page = |body| format!("<?def f(n)?><?return {body}?><?end def?><?print twice(f)?>");
    assert_eq!(render(&engine, "a.ul4", &page("n * n")), "twice: 81");
    assert_eq!(failure(&engine, "a.ul4", &page("n // 0")).kind(), "ZeroDivisionError");
    assert!(failure(&engine, "a.ul4", &page("'a' * (1 << 40)")).is_limit_exceeded());
}

struct Point(f64, f64);

/// The distance from the origin.
#[native(crate = polylect::runtime)]
fn length(point: &Point) -> f64 {
    point.0.hypot(point.1)
}

impl Object for Point {
    fn type_name(&self) -> &str {
        "point"
    }

    fn attribute(&self, _: &mut Context, _: &Value, name: &str) -> runtime::Result<Option<Value>> {
        Ok((name == "x").then(|| self.0.into()))
    }

    fn method(&self, name: &str) -> Option<&'static Native> {
        (name == "length").then_some(&LENGTH)
    }
}

#[test]
fn a_type_of_the_host_goes_through_scripts() {
    let mut engine = Engine::new();
    engine.add_function("point", ["x", "y"], |x: f64, y: f64| Handle::new(Point(x, y)));
    engine.add_function("y_of", ["point"], |point: Handle<Point>| point.1);
    let page = "<?code p = point(3, 4)?><?print [p.x, y_of(p), p.length()]?>";
    assert_eq!(render(&engine, "a.ul4", page), "[3.0, 4.0, 5.0]");
    assert_eq!(render(&engine, "a.lily", "print(y_of(point(3.0, 4.5)))"), "4.5\n");
    assert_says(&failure(&engine, "a.ul4", "<?print y_of(1)?>"), "expected Point, found int");
}

#[test]
fn a_program_sees_the_offers_of_its_own_engine_only() {
    let plain = Engine::new();
    let mut secret = plain.clone();
    secret.add_value("key", || "1234");
    let mut vm = plain.vm();
    for (engine, output) in [(&secret, "1234"), (&plain, ""), (&secret, "1234")] {
        let page = engine.compile("a.ul4", "<?print key?>").unwrap();
        assert_eq!(vm.render(&page, ()).unwrap(), output);
    }
}
