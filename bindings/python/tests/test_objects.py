"""The protocol by which a class presents itself to templates."""

import io
import types
from typing import Any

import pytest
from support import Box, renders, value

from polylect import ul4c


class Point:
    """A place.

    More words.
    """

    ul4_type = ul4c.InstantiableType("geometry")
    ul4_attrs = {"x", "moved", "broken"}

    def __init__(self, x: int = 0) -> None:
        self.x = x
        self.secret = "hidden"

    def moved(self, by: int = 1) -> "Point":
        return Point(self.x + by)

    @property
    def broken(self) -> None:
        raise AttributeError("broken")


class Careless:
    def ul4_getattr(self, name: str) -> Any:
        return getattr(self, name)

    def ul4_setattr(self, name: str, value: Any) -> None:
        setattr(self, name, value)


def test_only_listed_attributes_are_seen() -> None:
    assert value("p.moved(by=2).moved().x", p=Point(1)) == 4
    assert value("[isundefined(p.secret), isundefined(p.broken)]", p=Point()) == [True, True]
    assert value("[dir(p), hasattr(p, 'secret')]", p=Point()) == [Point.ul4_attrs, False]
    with pytest.raises(TypeError, match="readonly"):
        renders("<?code p.x = 1?>", p=Point())


def test_attributes_may_be_an_instances_own() -> None:
    module = types.ModuleType("tools")
    vars(module).update(ul4_attrs={"a"}, a=1, b=2)
    other = types.ModuleType("other")
    vars(other).update(ul4_attrs={"b"}, a=3, b=4)
    assert renders("<?for m in all?><?print m.a?><?print m.b?><?end?>", all=[module, other]) == "14"


def test_a_getter_wins_and_may_compute_names() -> None:
    class Record(dict[str, int]):
        ul4_attrs = {"keys"}

        def ul4_getattr(self, name: str) -> int:
            if not name.startswith("v_"):
                raise AttributeError(name)
            return self[name[2:]]

        def ul4_hasattr(self, name: str) -> bool:
            return name == "yes"

        def ul4_dir(self) -> set[str]:
            return {"listed"}

    source = "[getattr(r, 'v_' + 'a'), isundefined(r.keys), hasattr(r, 'yes'), dir(r)]"
    assert value(source, r=Record(a=1)) == [1, True, True, {"listed"}]
    with pytest.raises(KeyError):
        value("r.v_b", r=Record())


def generator() -> Any:
    yield 1


@pytest.mark.parametrize(
    "obj",
    [Point(), Careless(), Point, renders, generator(), [], ValueError(), io, ul4c.Template("")],
    ids=lambda obj: type(obj).__name__,
)
@pytest.mark.parametrize(
    "name",
    ["__class__", "__dict__", "__init__", "__globals__", "gi_frame", "_node", "dumps", "open"],
)
def test_there_is_no_way_to_the_interpreter(obj: object, name: str) -> None:
    assert value(f"isundefined(x.{name}) and isundefined(getattr(x, name))", x=obj, name=name)
    assert value("isundefined(getattr(type(x), name))", x=obj, name=name)


def test_no_dunder_can_be_set() -> None:
    with pytest.raises(TypeError, match="cannot set"):
        renders("<?code x.__dict__ = {}?>", x=Careless())


def test_types() -> None:
    point = Point.ul4_type
    assert renders("<?print type(p)?> <?print type(p).__doc__?>", p=Point()) == (
        "<type geometry.Point> A place."
    )
    source = "[T(3).x, isinstance(p, T), isinstance(1, T), type(p) is T, isinstance(p, int)]"
    assert value(source, p=Point(), T=point) == [3, True, False, True, False]
    with pytest.raises(TypeError, match="not callable"):
        value("type(b)()", b=Box())


def test_operators_are_the_objects_own() -> None:
    class Odd:
        def __radd__(self, other: int) -> str:
            return f"{other}+"

        def __contains__(self, item: int) -> bool:
            return item % 2 == 1

        def __format__(self, spec: str) -> str:
            return spec * 2

    assert value("[1 + o, 3 in o, 4 in o, format(o, 'ab')]", o=Odd()) == ["1+", True, False, "abab"]


@pytest.mark.parametrize("code", ["1 if x else 2", "len(x)", "{x}", "sorted([x, x])", "[x] == [1]"])
def test_an_exception_in_any_special_method_propagates(code: str) -> None:
    def fail(*args: object) -> None:
        raise OSError("on purpose")

    methods = dict.fromkeys(["__bool__", "__len__", "__hash__", "__lt__", "__eq__"], fail)
    with pytest.raises(OSError, match="on purpose"):
        value(code, x=type("Failing", (), methods)())
    assert value("1") == 1


def test_a_context_has_the_output_and_the_variables() -> None:
    inner = ul4c.Template("a\n<?print g?>")

    class Widget:
        @ul4c.withcontext
        def ul4_render(self, context: ul4c.Context, label: str) -> None:
            context.write(f"<{label}{context.vars['n']}>")
            inner.ul4_render(context)

        def ul4_call(self, x: int) -> int:
            return x + 1

    outer = ul4c.Template("<?print w(1)?>\n  <?renderx w('b')?>")
    text = outer.renders_with_globals([], {"w": Widget(), "n": 1}, {"g": "G"})
    assert text == "2\n&lt;b1&gt;  a\n  G"


def test_a_bound_template_shares_output_indentation_and_globals() -> None:
    template = ul4c.Template(
        "<?print self.n + more?>\n<?print g?><?return 7?>", signature="self, more"
    )
    box = Box(n=1)
    bound = box.attributes["show"] = ul4c.BoundTemplate(box, template)
    page = ul4c.Template("\t<?render b.show(1)?>|<?print b.show(0)?>|<?print b.show.renders(2)?>")
    assert page.renders_with_globals([], {"b": box}, {"g": "G"}) == "\t2\n\tG|7|3\nG"
    assert (bound.renders(more=4), bound(0)) == ("5\n", 7)
