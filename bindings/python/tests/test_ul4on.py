import io
from datetime import date, datetime, timedelta
from typing import Any

import pytest
from support import value

from polylect import color, monthdelta, ul4c, ul4on


@ul4on.register("test.person")
class Person:
    ul4_attrs = {"name"}

    def __init__(self, id: str | None = None, name: str = "", friend: Any = None) -> None:
        self.ul4onid = id
        self.name = name
        self.friend = friend

    def ul4ondump(self, encoder: ul4on.Encoder) -> None:
        encoder.dump(self.name)
        encoder.dump(self.friend)

    def ul4onload(self, decoder: ul4on.Decoder) -> None:
        for name, field in zip(("name", "friend"), decoder.loadcontent(), strict=False):
            setattr(self, name, field)


DUMPS = [
    (None, "n"),
    ([True, -1, 0.5], "L bT i-1 f0.5 ]"),
    ("<é€😀\n'\\", 'S"\\x3cé€😀\\n\'\\\\"'),
    ({"a": {1}}, "E S'a' Y i1 } }"),
    (["a", "a"], "L S'a' ^1 ]"),
    (date(2000, 2, 29), "X i2000 i2 i29"),
    (datetime(2000, 2, 29, 1, 2, 3, 4), "Z i2000 i2 i29 i1 i2 i3 i4"),
    (timedelta(1, 2, 3), "T i1 i2 i3"),
    (monthdelta(2), "M i2"),
    (color.red, "C i255 i0 i0 i255"),
    (slice(1, None), "R i1 n"),
]


@pytest.mark.parametrize(("obj", "dump"), DUMPS)
def test_values(obj: object, dump: str) -> None:
    assert ul4on.dumps(obj) == dump
    assert ul4on.loads(dump) == ul4on.load(io.StringIO(dump)) == obj


def test_indentation() -> None:
    assert ul4on.dumps([date(1, 2, 3), Person("7")], "\t") == (
        "L\n\tX i1 i2 i3\n\tP S'test.person' S'7'\n\t\tS''\n\t\tn\n\t)\n]\n"
    )


def test_a_stream_is_read_no_further_than_the_dump() -> None:
    stream = io.StringIO("L i1 ]\r\nS'next'")
    assert (ul4on.load(stream), ul4on.load(stream)) == ([1], "next")
    assert ul4on.loadclob(io.StringIO("L i1 i22 ]"), 3) == [1, 22]


def test_registered_classes_and_cycles() -> None:
    ada = Person(name="Ada")
    ada.friend = [ada]
    loaded = ul4on.loads(ul4on.dumps(ada))
    assert (loaded.name, loaded.friend[0]) == ("Ada", loaded)
    assert value("fromul4on(asul4on([p]))[0].name", p=ada) == "Ada"

    class Other(Person): ...

    assert type(ul4on.loads(ul4on.dumps(ada), {"test.person": Other})) is Other


def test_persistent_objects_outlast_a_reset() -> None:
    decoder = ul4on.Decoder()
    first = decoder.loads("P S'test.person' S'7' S'Ada' )")
    assert decoder._objects == [first, "test.person", "7", "Ada"]
    assert decoder.loads("^3") == "Ada"
    decoder.reset()
    assert decoder.loads("P S'test.person' S'7' S'Eve' )") is first
    assert decoder.persistent_object("test.person", "7").name == "Eve"
    decoder.forget_persistent_object(first)
    assert not decoder.persistent_objects()


def test_templates_share_their_numbers_with_the_data() -> None:
    template = ul4c.Template("<?def f(y=1)?><?print x + y?><?end def?><?render f()?>", "t")
    assert ul4on.Encoder().dumps(template) == template.dumps()
    data = ["keep", template, Person(friend=template), "keep"]
    text, loaded, person, last = ul4on.loads(ul4on.dumps(data, " "))
    assert (text, last, loaded.renders(x=1), person.friend) == ("keep", "keep", "2", loaded)


def test_a_default_may_be_a_registered_object() -> None:
    template = ul4c.Template("<?print p.name?>", signature=lambda p=Person(name="Ada"): None)  # noqa: B008
    assert ul4c.Template.loads(template.dumps()).renders() == "Ada"


def test_a_dump_may_hold_the_source() -> None:
    dump = "L O S'de.livinglogic.ul4.template' n S't' n S'<?print x?>' S'x=3' S'keep' ) ]"
    assert ul4on.loads(dump)[0].renders() == "3"


@pytest.mark.parametrize(
    ("dump", "kind"),
    [
        *[
            (dump, EOFError)
            for dump in ("", "L i1", "S'a", "S", "O S'de.livinglogic.ul4.template'")
        ],
        *[(dump, ValueError) for dump in ("?", "ix", "bX", "Sx", "O S'test.person' n n n n )")],
        ("O S'de.livinglogic.ul4.template' S'51' )", ValueError),
        ("L ^-1 ]", IndexError),
        ("O S'unknown' )", TypeError),
    ],
)
def test_broken_dumps(dump: str, kind: type[Exception]) -> None:
    with pytest.raises(kind):
        ul4on.loads(dump)
    with pytest.raises(kind):
        ul4on.load(io.StringIO(dump))


def test_an_unregistered_class_is_refused() -> None:
    with pytest.raises(TypeError, match="cannot hold a object"):
        ul4on.dumps(object())
