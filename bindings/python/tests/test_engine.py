import io
import json
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
from support import Box

import polylect
from polylect import Engine, Limits, Safe


def shout(text: str, times: int = 1, *, mark: str = "!") -> str:
    return text.upper() + mark * times


def test_every_dialect_runs() -> None:
    engine = Engine()
    assert engine.compile("a.ul4", "<?print x + y?>").render({"x": 1}, y=2) == "3"
    assert engine.compile("a.lily", "print(n * 2)", variables={"n": int}).render(n=2) == "4\n"
    assert engine.compile("a.txt", "sS10", dialect="pyth").render() == "55\n"
    script = engine.compile_library("a.wmls", "extern function twice(n) { return 2 * n; }").load()
    assert script.twice(4) == 8
    assert engine.compile_expression("a.ul4", "[n, {'a': n}]").eval(n=1) == [1, {"a": 1}]


def test_input_and_usage() -> None:
    output = io.StringIO()
    usage = Engine().compile("a.pyth", "*2Q").run(input="21", output=output)
    assert (output.getvalue(), usage.output) == ("42\n", 3)
    assert usage.fuel > 0


def test_annotations_are_lilys_types() -> None:
    engine = Engine()
    engine.add_function(shout)

    @engine.add_function
    def lookup(table: "dict[str, int]", keys: list[str]) -> list[int | None]:
        return [table.get(key) for key in keys]

    @engine.add_function
    def apply(function: Callable[[int], int], pair: tuple[int, float]) -> float:
        return function(pair[0]) + pair[1]

    source = """print(shout("a")) print(shout("b", 2)) print(lookup(["a" => 1], ["a", "b"]))
        print(apply((|n| print("in") n * 2), <[2, 0.5]>))"""
    assert engine.compile("a.lily", source).render() == "A!\nB!!\n[Some(1), None]\nin\n4.5\n"
    assert engine.compile("a.ul4", "<?print shout('a', mark='?')?>").render() == "A?"
    with pytest.raises(polylect.CompileError):
        engine.compile("a.lily", "shout(1)")
    with pytest.raises(polylect.RunError, match="`text` of `shout` must be str, not int"):
        engine.compile("a.ul4", "<?print shout(1)?>").render()


def test_a_wrong_result_does_not_reach_lily() -> None:
    def lie() -> int:
        return "one"  # type: ignore[return-value]

    engine = Engine()
    engine.add_function(lie)
    with pytest.raises(polylect.RunError, match="the result of `lie` must be int"):
        engine.compile("a.lily", "print(lie() + 1)").render()


def test_values_and_functions_without_types() -> None:
    engine = Engine()
    log: list[Any] = []
    engine.add_value("version", "1.2")
    engine.add_value("sizes", (1, 2), list[int])
    engine.add_value("log", log)
    engine.add_function(lambda *words: "-".join(words), "dash")
    assert engine.compile("a.lily", "print(version ++ sizes[1])").render() == "1.22\n"
    engine.compile("a.ul4", "<?code log.append(dash('a', 'b'))?>").render()
    assert log == ["a-b"]
    with pytest.raises(ValueError, match="another name"):
        engine.add_function(lambda: 1)


def test_a_script_keeps_its_globals() -> None:
    source = """var sum = 0
        define add(numbers: List[Integer]): Integer {
            numbers.each(|n| sum += n) print(sum) return sum
        }
        define adder(n: Integer): Function(Integer => Integer) { return (|m| m + n) }"""
    library = Engine().compile_library("tally.lily", source)
    assert library.functions["add"] == "(numbers: list[int]) -> int"
    output = io.StringIO()
    script = library.load(output)
    assert (script.add([1, 2]), script.call("add", (4,)), library.load().add([])) == (3, 7, 0)
    assert (output.getvalue(), script.adder(1)(2)) == ("3\n7\n", 3)
    with pytest.raises(polylect.RunError, match="item 0 of `numbers`"):
        script.add(["a"])
    with pytest.raises(AttributeError, match="offers no function 'sub'"):
        script.sub()


def test_dialects_call_each_other() -> None:
    engine = Engine()
    source = "define net(cents: Integer): Integer { return cents * 100 / 119 }"
    engine.add_library("prices", engine.compile_library("prices.lily", source))
    assert (
        engine.compile("a.ul4", "<?print prices.net(o.cents)?>").render(o=Box(cents=238)) == "200"
    )


@pytest.mark.parametrize(
    ("limits", "source", "limit"),
    [
        (Limits(fuel=10_000), "<?while True?><?end while?>", "fuel"),
        (Limits(fuel=None, seconds=0.05), "<?while True?><?end while?>", "time"),
        (Limits(memory=100_000), "<?code x = 'x' * n?>", "memory"),
        (Limits(memory=100_000), "<?code items *= n?>", "memory"),
        (Limits(memory=100_000), "<?while True?><?code items += items?><?end while?>", "memory"),
        (Limits(memory=100_000), "<?code items += range(n)?>", "memory"),
        (Limits(output=10), "<?print 'x' * 11?>", "output"),
        (Limits(depth=10), "<?def f?><?code f()?><?end def?><?code f()?>", "depth"),
        (Limits(fuel=10_000), "<?def f?><?while 1?><?end?><?end?><?code call(f)?>", "fuel"),
    ],
)
def test_limits(limits: Limits, source: str, limit: str) -> None:
    program = Engine(limits=limits).compile("a.ul4", source)
    with pytest.raises(polylect.LimitExceeded) as caught:
        program.render(n=10**6, items=[1], call=lambda function: function())
    assert caught.value.limit == limit


def test_capabilities_and_modules(tmp_path: Path) -> None:
    (tmp_path / "note").write_text("hi")
    source = "<?print std.files.read(path)?>"
    path = str(tmp_path / "note")
    assert Engine(allow=["files"]).compile("a.ul4", source).render(path=path) == "hi"
    with pytest.raises(polylect.RunError, match="may not use files"):
        Engine().compile("a.ul4", source).render(path=path)
    with pytest.raises(polylect.CompileError):
        Engine(modules=["json"]).compile("a.lily", "import regex")


def test_imports(tmp_path: Path) -> None:
    (tmp_path / "util.lily").write_text("define one: Integer { return 1 }")
    (tmp_path / "main.lily").write_bytes(b"\xef\xbb\xbfimport util\r\nprint(util.one())")
    assert Engine(imports=tmp_path).compile_file(tmp_path / "main.lily").render() == "1\n"
    (tmp_path / "main.lily").write_text("print(1)", encoding="utf-16")
    with pytest.raises(UnicodeDecodeError, match="save it as UTF-8"):
        Engine().compile_file(tmp_path / "main.lily")


def test_autoescape_and_strict() -> None:
    engine = Engine(autoescape=True, strict=True)
    page = engine.compile("a.ul4", "<?print a?><?print b?><?print c?>")
    assert page.render(a="<", b=Safe("<b>"), c=["&"]) == "&lt;<b>[&#39;&amp;&#39;]"
    with pytest.raises(polylect.RunError, match="no variable `c`"):
        page.render(a=1, b=2)
    assert engine.compile("a.ul4", "<?pritn 1?>").warnings[0].severity == "warning"
    with pytest.warns(polylect.ScriptWarning):
        engine.compile("a.ul4", "<?def t?>a<?end def?><?print t?>").render()


def test_a_set_of_templates(tmp_path: Path) -> None:
    (tmp_path / "layout.ul4").write_text("<h1><?print title?></h1><?render content()?>")
    (tmp_path / "page.ul4").write_text("<?renderblock layout()?>a<?end renderblock?>")
    templates = Engine(autoescape=True).templates(tmp_path)
    assert (templates.names, templates.render("page", title="&")) == (
        (["layout", "page"], "<h1>&amp;</h1>a")
    )
    (tmp_path / "page.ul4").write_text("changed")
    assert (templates.reload(), templates.render("page")) == (True, "changed")
    with pytest.raises(polylect.UsageError, match="did you mean `page`"):
        templates.get("pgae")


def test_an_error_is_data_and_is_drawn() -> None:
    source = "define f(n: Integer): Integer {\n  return 1 / n\n}\nprint(f(0))"
    with pytest.raises(polylect.RunError) as caught:
        Engine().compile("a.lily", source).render()
    error = pickle.loads(pickle.dumps(caught.value))
    diagnostic = error.diagnostic
    assert (diagnostic.kind, diagnostic.file, diagnostic.line) == (
        "DivisionByZeroError",
        "a.lily",
        2,
    )
    assert [call.line for call in diagnostic.traceback] == [2, 4]
    assert json.loads(diagnostic.to_json())["phase"] == "run"
    assert "return 1 / n" in error.draw()
    assert str(error).startswith("a.lily:2:")


def test_the_exception_of_a_function_can_be_caught_or_propagates() -> None:
    def fail(is_fatal: bool) -> None:
        raise SystemExit(3) if is_fatal else LookupError("mine")

    engine = Engine()
    engine.add_function(fail)
    source = "try: { fail(is_fatal) except Exception as e: print(e.message) }"
    catching = engine.compile("a.lily", source, variables={"is_fatal": bool})
    assert catching.render(is_fatal=False) == "LookupError: mine\n"
    with pytest.raises(SystemExit):
        catching.render(is_fatal=True)
    with pytest.raises(LookupError, match=r"at b\.lily:1:"):
        engine.compile("b.lily", "fail(false)").render()


def test_mistakes_of_the_host_are_named() -> None:
    engine: Any = Engine()
    with pytest.raises(polylect.UsageError, match="dialect"):
        engine.compile("a.txt", "")
    with pytest.raises(TypeError, match="no option 'whitespace'"):
        engine.compile("a.ul4", "", whitespace="strip")
    with pytest.raises(ValueError, match="negative"):
        Limits(fuel=-1)


def test_programs_can_be_pickled() -> None:
    engine = Engine(autoescape=True)
    engine.add_function(shout)
    sources = {"a": "<?print shout('&')?>"}
    for program in (engine.compile("a.ul4", sources["a"]), engine.templates(sources).get("a")):
        assert pickle.loads(pickle.dumps(program)).render() == "&amp;!"
