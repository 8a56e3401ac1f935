//! What a host does through [`Frontend`]: exports, externals, a prompt, threads, reusing a VM.

use std::collections::BTreeMap;

use polylect_core::interface::Shape;
use polylect_core::{Dict, Frontend, Options, Program, Purpose, Source, Value, Vm, native};
use polylect_ul4::Ul4;

use crate::{compile, output, output_in};

fn program(text: &str, configure: impl FnOnce(&mut Options)) -> Program {
    let mut options = Options::default();
    configure(&mut options);
    Program::compile(Ul4.compile(&Source::new("page.ul4", text), &options).unwrap()).unwrap()
}

/// Stands for a function of the host.
#[native]
fn shout(text: &str) -> String {
    text.to_uppercase()
}

#[test]
fn a_library_offers_its_top_level_defs() {
    let text = "noise<?code rate = 3?><?def total(n, extra=1)?>noise<?return n * rate + extra?><?end def?>\
        <?def outer?><?def inner?><?end def?><?end def?>";
    let library = program(text, |options| options.purpose = Purpose::Library);
    let exports = library.exports();
    assert_eq!(exports.iter().map(|export| &export.name).collect::<Vec<_>>(), ["total", "outer"]);
    assert_eq!((exports[0].signature.params.len(), exports[0].signature.required), (2, 1));
    let written = output(|cx| {
        let instance = cx.link(&library)?;
        let total = Ul4.load(cx, &instance)?.get_str("total").unwrap();
        assert_eq!(cx.call(&total, &[Value::int(5)])?.as_int(), Some(16));
        Ok(())
    });
    assert_eq!(written.unwrap(), "");
}

#[test]
fn the_hosts_names_hide_builtins_and_the_methods_of_dicts() {
    let page =
        program("<?print shout('a')?><?print repr('b')?><?print tools.get('c')?>", |options| {
            let tools = Shape::Module(vec![("get".into(), Shape::Any)]);
            options.externals = BTreeMap::from([("tools".into(), tools)]).into();
        });
    let written = output(|cx| {
        cx.set_external("shout", (&SHOUT).into());
        cx.set_external("repr", (&SHOUT).into());
        cx.set_external("tools", Dict::from_entries([("get", &SHOUT)])?.into());
        let instance = cx.link(&page)?;
        Ul4.run(cx, &instance, &Dict::new()).map(drop)
    });
    assert_eq!(written.unwrap(), "ABC");
}

#[test]
fn a_prompt_keeps_variables_and_shows_values() {
    let lines =
        ["x = 20", "<?def f(n)?><?return n + x?><?end def?>", "x += 1", "f(x)", "'a' * 2", "None"];
    let written = output(|cx| {
        let mut earlier = Vec::new();
        for line in lines {
            let input = program(line, |options| options.purpose = Purpose::Interactive);
            let instance = cx.link_after(&input, &earlier)?;
            Ul4.run(cx, &instance, &Dict::new())?;
            earlier.push(instance);
        }
        Ok(())
    });
    assert_eq!(written.unwrap(), "42\n'aa'\n");
}

#[test]
fn an_error_leaves_no_indentation_and_no_variables_behind() {
    let page = compile(
        "<?def t?>\n<?print 1 // n?><?end def?>\n  <?render t()?><?print old?><?code old = 1?>",
    )
    .unwrap();
    let mut vm = Vm::new();
    let mut render =
        |n: i64| output_in(&mut vm, |cx| page.render(cx, &Dict::from_entries([("n", n)])?));
    assert_eq!(render(1).unwrap(), "\n\n  1");
    assert_eq!(render(0).unwrap_err().kind, "ZeroDivisionError");
    assert_eq!(render(1).unwrap(), "\n\n  1");
}

#[test]
fn threads_share_a_template() {
    let page = &compile("<?print sum(range(n))?>").unwrap();
    let render = |n: i64| output(|cx| page.render(cx, &Dict::from_entries([("n", n)])?)).unwrap();
    let pages = std::thread::scope(|scope| {
        [4, 5].map(|n| scope.spawn(move || render(n))).map(|it| it.join().unwrap())
    });
    assert_eq!(pages, ["6", "10"]);
}
