"""The short cuts that pages take must give what the long ways give."""

import io
from collections.abc import Collection
from types import SimpleNamespace
from typing import Any

import pytest
from support import Box, renders, value

from polylect import ul4c


def listed(**attributes: Any) -> SimpleNamespace:
    return SimpleNamespace(ul4_attrs=set(attributes), **attributes)


@pytest.mark.parametrize("letter", "a\x7f\x80\xff\u0100\u07ff\u0800\uffff\U00010000\U0010ffff")
def test_a_page_has_the_narrowest_form(letter: str) -> None:
    template = ul4c.Template("<?print text?>")
    for before in range(70):
        for count, after in [(1, 0), (1, 31), (2, 33), (40, 1), (9000, 64)]:
            text = "x" * before + letter * count + "y" * after
            page = template.renders(text=text)
            # Strings of different widths are never equal.
            assert (page, page.isascii()) == (text, text.isascii())


def test_a_page_may_mix_all_widths() -> None:
    text = "".join("x" * gap + letter for gap in range(70) for letter in "é€😀")
    assert renders("<?print text?>", text=text) == text
    assert renders("") == ""


@pytest.mark.parametrize("make", [listed, dict, Box])
@pytest.mark.parametrize(
    "found", ["", "<é>", "a & b" * 20_000, 7, 2**64, 1.5, None, True, ["<"]], ids=type
)
@pytest.mark.parametrize("tag", ["print", "printx"])
def test_an_attribute_prints_like_a_variable(make: Any, found: object, tag: str) -> None:
    expected = renders(f"[<?{tag} x?>]", x=found)
    template = ul4c.Template(f"[<?{tag} o.x?>]")
    assert template.renders(o=make(x=found)) == expected
    stream = io.StringIO()
    template.render(stream, o=make(x=found))
    assert stream.getvalue() == expected


def test_a_printed_attribute_may_be_needed_otherwise() -> None:
    o = listed(a="<", empty="")
    assert renders("<?code x = o.a?><?printx x?><?print x?>", o=o) == "&lt;<"
    assert renders("<?printx o.a or o.empty?>|<?printx o.empty or o.a?>", o=o) == "&lt;|&lt;"
    assert renders("<?for t in [1, 0]?><?print 'y' if t else o.a?><?end for?>", o=o) == "y<"
    assert renders("<?print o.missing?>|<?render_or_printx o.a()?>", o=o) == "|&lt;"


def test_an_attribute_with_a_lone_surrogate_cannot_be_printed() -> None:
    with pytest.raises(UnicodeEncodeError):
        renders("<?printx o.x?>", o=listed(x="\ud800"))


@pytest.mark.parametrize("collection", [set, frozenset, list, dict.fromkeys])
def test_many_names_are_told_apart(collection: Any) -> None:
    names = [f"{prefix}{number}" for number in range(1500) for prefix in ["n", "a_long_name_"]]
    offered: Collection[str] = collection(names[::3])
    o = SimpleNamespace(ul4_attrs=offered, **{name: name for name in names})
    template = ul4c.Template("".join(f"<?print o.{name}?>" for name in names))
    assert [template.renders(o=o) for _ in range(2)] == ["".join(names[::3])] * 2


def test_a_name_can_be_withdrawn_in_a_render() -> None:
    o = listed(a="seen")
    source = "<?print o.a?><?code withdraw('a')?>|<?print o.a?>"
    assert renders(source, o=o, withdraw=o.ul4_attrs.remove) == "seen|"


def test_objects_of_more_classes_than_are_remembered() -> None:
    objects = [type("C", (), {"ul4_attrs": {"n"}, "n": number})() for number in range(2500)]
    assert value("[o.n for o in objects]", objects=objects * 2) == list(range(2500)) * 2


class Tools:
    ul4_attrs = ("echo", "made", "static", "write", "template", "number", "absent")

    template = ul4c.Template("<?return x + 1?>", signature="x")
    number = 1

    def echo(self, *args: object, **kwargs: object) -> object:
        return [*args, *kwargs]

    @classmethod
    def made(cls) -> str:
        return cls.__name__

    @staticmethod
    def static(x: int) -> int:
        return -x

    @ul4c.withcontext
    def write(self, context: ul4c.Context, text: str) -> None:
        context.write(text)

    def hidden(self) -> None:
        raise AssertionError


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("echo()", []),
        ("echo(1)", [1]),
        ("echo(1, 2)", [1, 2]),
        ("echo(1, 2, 3)", [1, 2, 3]),
        ("echo(*[1], k=2)", [1, "k"]),
        ("made()", "Tools"),
        ("static(2)", -2),
        ("template(2)", 3),
    ],
)
def test_methods(call: str, expected: object) -> None:
    assert value(f"t.{call}", t=Tools()) == expected


def test_a_method_writes_in_its_place() -> None:
    assert renders("a<?code t.write('b')?>c", t=Tools()) == "abc"


@pytest.mark.parametrize("name", ["number", "absent", "hidden", "__init__"])
def test_what_is_no_method_cannot_be_called(name: str) -> None:
    with pytest.raises(TypeError):
        value(f"t.{name}()", t=Tools())


@pytest.mark.parametrize("base", [object, list, dict])
def test_an_object_is_asked_for_its_names_once(base: type) -> None:
    asked: list[object] = []

    def names(self: object) -> set[str]:
        asked.append(self)
        return {"a"}

    o = type("C", (base,), {"ul4_attrs": property(names), "a": "x"})()
    assert renders("<?print o.a?><?print o.a?><?print getattr(o, 'a')?>", o=o) == "xxx"
    assert len(asked) == 1
