//! Compiling, running, errors and imports.

use std::collections::BTreeMap;
use std::{fs, io, thread};

use polylect::runtime::Phase;
use polylect::{Compiler, Engine, Error, FileLoader, Library, Program, Source};

use crate::{assert_says, failure, render};

#[test]
fn what_is_compiled_can_be_shared_between_threads() {
    fn shareable<T: Clone + Send + Sync + 'static>() {}
    shareable::<(Engine, Compiler, Program, Library, Error)>();

    let engine = Engine::new();
    let page = engine.compile("a.ul4", "<?print n * n?>").unwrap();
    thread::scope(|scope| {
        for start in [0, 100] {
            let (engine, page) = (&engine, &page);
            scope.spawn(move || {
                let mut vm = engine.vm();
                for n in start..start + 100 {
                    let text = vm.render(page, BTreeMap::from([("n", n)])).unwrap();
                    assert_eq!(text, (n * n).to_string());
                }
            });
        }
    });
}

#[test]
fn a_run_sees_nothing_of_the_one_before() {
    let engine = Engine::new();
    let mut vm = engine.vm();
    for (name, source, output) in [
        ("a.ul4", "<?print isdefined(x)?><?code x = 1?>", "False"),
        ("a.lily", "var a = [1] define f { a.push(2) } f() print(a)", "[1, 2]\n"),
        #[cfg(feature = "pyth")]
        ("a.pyth", "aY1=hZZ", "[1]\n1\n"),
    ] {
        let program = engine.compile(name, source).unwrap();
        assert_eq!(vm.render(&program, ()).unwrap(), output);
        assert_eq!(vm.render(&program, ()).unwrap(), output);
    }
}

#[test]
fn an_error_is_data_and_a_drawing_and_keeps_earlier_output() {
    let page = Engine::new().compile("a.ul4", "one\n<?print 1 // n?>").unwrap();
    let mut out = Vec::new();
    let error = page.run(BTreeMap::from([("n", 0)]), &mut out).unwrap_err();
    assert_eq!(out, b"one\n");
    assert_eq!((error.diagnostic().phase, error.kind()), (Phase::Run, "ZeroDivisionError"));
    assert_eq!(error.diagnostic().place().unwrap().line(), 2);
    assert!(error.to_string().starts_with("a.ul4:2:"));
    assert_says(&error, "2 │ <?print 1 // n?>");
}

#[test]
fn a_writer_that_fails_ends_the_run() {
    let page = Engine::new().compile("a.ul4", "four").unwrap();
    assert_eq!(page.run((), &mut [0; 3][..]).unwrap_err().kind(), "IOError");
}

#[test]
fn only_an_exit_with_a_status_is_an_error() {
    let engine = Engine::new();
    assert_eq!(render(&engine, "a.lily", "import sys print(1) sys.exit(0) print(2)"), "1\n");
    assert_eq!(failure(&engine, "a.lily", "import sys sys.exit(3)").exit_status(), Some(3));
}

#[test]
fn mistakes_of_the_host_are_named() {
    let (engine, source) = (Engine::new(), Source::new("a.ul4", ""));
    assert_says(&engine.compile("a.txt", "").unwrap_err(), "the dialect of a.txt is unknown");
    assert_says(&engine.compiler().dialect("lilly").program(&source).unwrap_err(), "`lily`");
    assert_says(&engine.compiler().edition("1999").program(&source).unwrap_err(), "it has 2024");
    assert_says(&engine.compile_file("missing.ul4").unwrap_err(), "cannot read missing.ul4");
    let page = engine.compile("a.ul4", "").unwrap();
    assert_says(&page.render([1, 2]).unwrap_err(), "a struct or a map");
}

#[test]
fn imports_come_from_the_loader_and_from_nowhere_else() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("scripts"))?;
    fs::write(path("scripts/inside.lily"), "var n = 1")?;
    fs::write(path("outside.lily"), "var n = 2")?;
    let compile = |engine: &Engine, main: &str, module: &str| {
        engine.compile(path(main).to_string_lossy(), format!("import {module} print({module}.n)"))
    };

    let mut engine = Engine::new();
    assert!(compile(&engine, "scripts/main.lily", "inside").is_err());
    engine.set_loader(FileLoader::within(path("scripts"))?);
    assert_eq!(compile(&engine, "scripts/main.lily", "inside").unwrap().render(()).unwrap(), "1\n");
    assert!(compile(&engine, "scripts/../main.lily", "outside").is_err());
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(path("outside.lily"), path("scripts/link.lily"))?;
        assert!(compile(&engine, "scripts/main.lily", "link").is_err());
    }
    engine.set_loader(FileLoader::anywhere());
    assert!(compile(&engine, "scripts/../main.lily", "outside").is_ok());
    Ok(())
}
