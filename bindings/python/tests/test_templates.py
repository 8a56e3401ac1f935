"""`Template`, its tree, and its exceptions."""

import copy
import inspect
import io
import pickle
import sys
from typing import Any

import pytest
from support import chain, renders, value

import polylect
from polylect import _native, ul4c


def test_the_ways_to_run() -> None:
    template = ul4c.Template("<?print x?><?print g?><?return [x, g]?>", signature="x")
    stream = io.StringIO()
    template.render(stream, 1)
    template.render_with_globals(stream, [2], {}, {"g": "G"})
    assert stream.getvalue() == "12G"
    assert template.call_with_globals([], {"x": 3}, {"g": 4}) == [3, 4]
    assert template.renders(x=5) == "5"
    with pytest.raises(TypeError, match="takes a stream"):
        template.render(1)  # type: ignore[arg-type]


def test_any_name_can_be_a_variable() -> None:
    assert renders("<?print self?><?print stream?><?print len?>", self=1, stream=2, len=3) == "123"


def test_a_stream_gets_the_output_in_order_with_pythons_own() -> None:
    stream = io.StringIO()
    with pytest.raises(ZeroDivisionError):
        ul4c.Template("a<?code write('b')?>c<?print 1 // 0?>").render(stream, write=stream.write)
    assert stream.getvalue() == "abc"
    stream.close()
    with pytest.raises(ValueError, match="closed"):
        ul4c.Template("a").render(stream)


def test_attributes() -> None:
    template = ul4c.Template("<?ul4 t(x=1)?><?doc Hi?><?whitespace strip?>", "u", namespace="n")
    assert (template.name, template.fullname, template.doc) == ("t", "n.t", "Hi")
    assert (template.whitespace, str(template.signature)) == ("strip", "(x=1)")
    template.name = "v"
    assert value("t.fullname", t=template) == "n.v"
    assert ul4c.Template.loads(template.dumps()).fullname == "n.v"
    with pytest.raises(ValueError, match="tidy"):
        ul4c.Template("", whitespace="tidy")


def test_a_signature_of_pythons_has_any_defaults() -> None:
    marker = object()

    def model(a: int, /, b: object = marker, *rest: int, c: int = 3, **more: int) -> None: ...

    for signature in (model, inspect.signature(model)):
        template = ul4c.Template("<?return [a, b, list(rest), c, more]?>", signature=signature)
        assert template(1) == [1, marker, [], 3, {}]
        assert value("t(1, 2, 4, d=5)", t=template) == [1, 2, [4], 3, {"d": 5}]
        with pytest.raises(TypeError):
            template()


def test_defaults_are_evaluated_once() -> None:
    template = ul4c.Template("<?code x.append(1)?><?print len(x)?>", signature="x=[]")
    assert [template.renders(), template.renders(), value("t.renders()", t=template)] == [*"123"]


@pytest.mark.parametrize("signature", [None, "x=2", "x=[2]", lambda x=(2,): None])
def test_pickling_and_copying(signature: Any) -> None:
    template = ul4c.Template("\t<?print x?>", "t", namespace="n", signature=signature)
    vars(template)["note"] = "kept"
    for clone in (pickle.loads(pickle.dumps(template)), copy.deepcopy(template)):
        assert (clone.renders(), clone.fullname, clone.note) == (template.renders(), "n.t", "kept")
        assert clone.signature == template.signature


def test_a_closure_can_be_used_from_python() -> None:
    outer = ul4c.Template("<?def f(y=2)?><?print x * y?><?return g?><?end def?><?return f?>")
    closure = outer.call_with_globals([], {"x": 3}, {"g": "G"})
    assert isinstance(closure, ul4c.TemplateClosure)
    assert (closure.name, closure.renders(), closure(), str(closure.signature)) == (
        ("f", "6", "G", "(y=2)")
    )
    assert renders("<?render f(5)?>", f=closure) == "15"
    source = "<?def key(n)?><?return -n?><?end def?><?print order([1, 2], key=key)?>"
    assert renders(source, order=sorted) == "[2, 1]"


def test_the_tree_can_be_read() -> None:
    template = ul4c.Template("é<?return a.b + 1?>")
    add = template.content[-1].obj
    assert type(add) in ul4c.BinaryAST.__subclasses__()
    assert (add.type, add.source, add.pos, add.obj2.value) == ("add", "a.b + 1", slice(10, 17), 1)
    assert add.template is template
    assert [path[-1].type for path in add.walkpaths()] == ["add", "attr", "var", "const"]
    assert value("isinstance(node, ul4.AddAST)", node=add) is True


def test_the_classes_are_those_of_the_runtime() -> None:
    for name, base, _, _ in _native.classes():
        assert issubclass(getattr(ul4c, name), getattr(ul4c, base or "AST"))


def test_an_error_has_its_places_as_causes() -> None:
    inner = ul4c.Template("\n<?print 1 // x?>", "inner")
    with pytest.raises(ZeroDivisionError) as caught:
        renders("<?print t(x=0)?>", t=inner)
    first, second = chain(caught.value)
    assert (first.location.source, second.location.source) == ("1 // x", "t(x=0)")
    assert first.location.template is inner
    assert str(first) == "in template 'inner', line 2, column 9\n<?print 1 // x?>\n        ~~~~~~"
    assert "1 // x" in vars(caught.value)["diagnostic"].draw()
    assert value("e.context.context.location.source", e=caught.value) == "t(x=0)"


def test_the_exception_of_a_callback_propagates() -> None:
    mine = LookupError("mine")

    def fail() -> None:
        raise mine

    with pytest.raises(LookupError) as caught:
        renders("<?render t(f=f)?>", t=ul4c.Template("<?print f()?>"), f=fail)
    assert caught.value is mine
    assert [cause.location.source for cause in chain(mine)] == ["f()", "<?render t(f=f)?>"]


def test_a_misspelling_gets_help() -> None:
    for source in ("<?for x in itmes?><?end for?>", "<?for x in d.itmes?><?end for?>"):
        with pytest.raises(TypeError, match="did you mean `items`"):
            renders(source, items=[], d={"a": 1})


@pytest.mark.parametrize(
    ("source", "kind"), [("\n<?for x in y?>", ul4c.BlockError), ("\n<?print 1 +?>", SyntaxError)]
)
def test_compile_errors(source: str, kind: type[Exception]) -> None:
    with pytest.raises(kind) as caught:
        ul4c.Template(source, "page")
    (cause,) = chain(caught.value)
    assert cause.location.startline == 2
    assert "template 'page'" in str(cause)


def test_endless_recursion_is_an_error() -> None:
    direct = ul4c.Template("<?render t(t=t)?>")
    with pytest.raises(RecursionError):
        direct.renders(t=direct)

    def through_python() -> str:
        return renders("<?print f()?>", f=through_python)

    with pytest.raises(RecursionError):
        through_python()
    nested = (
        "<?code x = o?><?for i in range(50000)?><?code x = enumerate(x)?><?end?><?print first(x)?>"
    )
    if sys.version_info >= (3, 14):
        with pytest.raises(RecursionError):
            renders(nested, o=[1])


@pytest.mark.parametrize("operand", ["'x'", "items"])
def test_a_huge_value_is_a_memory_error(operand: str) -> None:
    with pytest.raises(MemoryError):
        value(f"{operand} * n", items=[1], n=2**37 + 2**36)


def test_a_panic_is_an_exception() -> None:
    def panic() -> None:
        # PyO3 turns this into a panic of Rust's, which unwinds through the VM.
        raise polylect.Panic("on purpose")

    with pytest.raises(polylect.Panic):
        renders("<?def t?><?print f()?><?end def?>  <?renderx t()?>", f=panic)
    assert renders("<a>") == "<a>"
