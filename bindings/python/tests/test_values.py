"""Python's own values in templates."""

import collections
import enum
import itertools
import types
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pytest
from support import Box, renders, value

from polylect import color, monthdelta, ul4c

INDIA = timezone(timedelta(hours=5, minutes=30))
AWARE = datetime(2024, 2, 29, 12, 34, 56, tzinfo=INDIA)


@pytest.mark.parametrize(
    "obj",
    [
        *(None, True, 0, -(2**63), 2**200, -(2**200), 1.5, "", "é😀\0", "x" * 100),
        *(date(1, 1, 1), datetime(9999, 12, 31, 1, 2, 3, 4), timedelta(-1, 2, 3), monthdelta(-3)),
        *(color.Color(1, 2, 3, 4), slice(1, None)),
    ],
    ids=repr,
)
def test_copied_values_come_back_equal(obj: object) -> None:
    result = value("x", x=obj)
    assert result == obj
    assert isinstance(result, type(obj))


@pytest.mark.parametrize(
    "obj", [[1], {1: 2}, {1}, (1, 2), object(), Decimal(1), AWARE, len, "\ud800"], ids=ascii
)
def test_other_objects_come_back_themselves(obj: object) -> None:
    assert value("[x][0]", x=obj) is obj
    assert value("x[0] is x[1]", x=[obj, obj]) is True


def test_containers_change_in_place() -> None:
    items, entries, members = [1, 2, 3], {"a": 1}, {1}
    renders(
        """<?code l.append(4, 5)?><?code l[0] = 0?><?code l[1:3] = "x"?><?code l += range(2)?>
        <?code l.insert(0, l.pop())?><?code d.a += 1?><?code d["b"] = d.pop("a")?>
        <?code d.update({"c": 3}, e=4)?><?code s.add(2, 3)?><?code s -= {1}?>""",
        l=items,
        d=entries,
        s=members,
    )
    assert (items, entries, members) == ([1, 0, "x", 4, 5, 0], {"b": 2, "c": 3, "e": 4}, {2, 3})


SEQUENCES = [[3, 1, 2], (3, 1, 2), collections.UserList([3, 1, 2])]


@pytest.mark.parametrize("items", SEQUENCES, ids=lambda items: type(items).__name__)
@pytest.mark.parametrize(
    "expression",
    [
        *("str(x)", "repr([x])", "len(x)", "x[-1]", "list(x[1:])", "2 in x", "bool(x)", "sum(x)"),
        *("sorted(x)", "list(reversed(x))", "max(x)", "last(x)", "[*x]", "asjson(x)", "set(x)"),
        *("asul4on(x)", "encode.json(x)", "islist(x)", "type(x) is list", "isinstance(x, list)"),
        *("x.find(2)", "x.count(1)", "x.rfind(7)", "list(enumerate(x))", "min(*x)", "dir(x)"),
        *(
            "[[a * b for a in x] for b in x]",
            "std.seq.unique(x)",
            "std.seq.flatten([x, x])",
            "std.json.encode(x)",
        ),
    ],
)
def test_any_sequence_acts_as_a_list(items: object, expression: str) -> None:
    own = ul4c.Template(f"<?code x = [3, 1, 2]?><?return {expression}?>")()
    assert value(expression, x=items) == own


MAPPINGS = [{"a": 1, "items": 2}, types.MappingProxyType({"a": 1, "items": 2})]


@pytest.mark.parametrize("entries", MAPPINGS, ids=lambda entries: type(entries).__name__)
@pytest.mark.parametrize(
    "expression",
    [
        *("str(x)", "len(x)", "x.a", "x['items']", "isundefined(x.b)", "isundefined(x['b'])"),
        *("'a' in x", "list(x)", "[[k, v] for (k, v) in x.items()]", "x.get('b', 3)", "{**x}"),
        *("dict(**x)", "asjson(x)", "isdict(x)", "'%(a)s' % x", "hasattr(x, 'a')", "dir(x)"),
        *("sum(x.values())", "encode.yaml(x)"),
    ],
)
def test_any_mapping_acts_as_a_dict(entries: object, expression: str) -> None:
    own = ul4c.Template(f"<?code x = {{'a': 1, 'items': 2}}?><?return {expression}?>")()
    assert value(expression, x=entries) == own


def test_the_pairs_of_items_may_repeat_a_key() -> None:
    order = Box(items=lambda: [([1], 2), ([1], 3)])
    assert (
        renders("<?for (k, v) in o.items()?><?print k?><?print v?><?end?>", o=order) == "[1]2[1]3"
    )


def test_a_dict_must_keep_its_size_in_a_loop() -> None:
    with pytest.raises(RuntimeError, match="changed size"):
        renders("<?for k in d?><?code d[k + 1] = 0?><?end for?>", d={0: 0})


def test_cycles_print_and_cross() -> None:
    items: list[Any] = [1]
    items.append(items)
    assert renders("<?print x?>", x=items) == "[1, ...]"
    result = ul4c.Template("<?code x = []?><?code x.append(x)?><?return x?>")()
    assert result[0] is result
    with pytest.raises(RecursionError):
        value("asjson(x)", x=items)


def test_generators_are_lazy_in_both_directions() -> None:
    numbers = itertools.count()
    assert value("list(slice(x, 3))", x=numbers) == [0, 1, 2]
    doubled: Iterator[int] = value("(2 * n for n in x)", x=numbers)
    assert (next(doubled), next(numbers), next(doubled)) == (6, 4, 10)


def test_a_list_of_the_template_stays_shared_with_python() -> None:
    rows: list[Any] = []
    source = """<?for n in range(3)?><?code row = {"cells": []}?><?code rows.append(row)?>
        <?code row.n = n?><?code row.cells.append(n)?><?end for?><?return row is rows[-1]?>"""
    assert ul4c.Template(source)(rows=rows) is True
    assert rows == [{"n": n, "cells": [n]} for n in range(3)]


def test_python_changes_a_list_of_the_template() -> None:
    kept: list[Any] = []
    source = "<?code x = [1]?><?code keep(x)?><?code x.append(2)?><?code grow()?><?print x?>"
    assert (
        renders(source, keep=kept.append, grow=lambda: kept[0].append(len(kept[0]))) == "[1, 2, 2]"
    )
    source = "<?code x = {1}?><?code y = {/}?><?code f(x, y)?><?print sorted(x)?><?print y?>"
    assert renders(source, f=lambda x, y: (x.add(2), y.add(3))) == "[1, 2]{3}"


def test_changes_before_an_error_are_kept() -> None:
    rows: list[Any] = []
    with pytest.raises(ZeroDivisionError):
        renders("<?code x = []?><?code r.append(x)?><?code x.append(1)?><?print 1 // 0?>", r=rows)
    assert rows == [[1]]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("d * 3", Decimal("3.45")),
        ("1 - d", Decimal("-0.15")),
        ("-d", Decimal("-1.15")),
        ("sum([d, d])", Decimal("2.30")),
        ("round(d, 1)", Decimal("1.2")),
        ("sorted([2, d, 1])", [1, Decimal("1.15"), 2]),
        ("[d > 1, d == 1, int(d), float(d), floor(d), ceil(d)]", [True, False, 1, 1.15, 1, 2]),
        ("[str(d), format(d, '.3f', 'de'), '%.1f' % d]", ["1.15", "1,150", "1.1"]),
        ("std.text.number(d * 1000, 2, 'de')", "1.150,00"),
        ("math.sqrt(d - d)", 0.0),
        ("encode.json([d])", "[1.15]"),
        ("std.decimal.parse('0.10') + d", Decimal("1.25")),
        ("f + f // 1", Fraction(5, 2)),
    ],
)
def test_other_numbers_stay_exact(expression: str, expected: object) -> None:
    result = value(expression, d=Decimal("1.15"), f=Fraction(3, 2))
    assert (result, type(result)) == (expected, type(expected))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("str(t)", "2024-02-29 12:34:56+05:30"),
        ("t.isoformat()", "2024-02-29T12:34:56+05:30"),
        ("format(t, '%A %H:%M %z %%z', 'de')", "Donnerstag 12:34 +0530 %z"),
        ("t.timestamp()", AWARE.timestamp()),
        ("[t.hour(), t.week(), t.date(), isdatetime(t)]", [12, 9, date(2024, 2, 29), True]),
        ("(t + timedelta(1)).isoformat()", "2024-03-01T12:34:56+05:30"),
        ("(t + monthdelta(12)).isoformat()", "2025-02-28T12:34:56+05:30"),
        ("t == utc", True),
        ("encode.json(t)", '"2024-02-29T12:34:56+05:30"'),
        ("asjson(t)", "new Date(2024, 1, 29, 12, 34, 56, 0)"),
    ],
)
def test_an_aware_datetime_keeps_its_offset(expression: str, expected: object) -> None:
    assert value(expression, t=AWARE, utc=AWARE.astimezone(UTC)) == expected


def test_subclasses_of_scalars_act_as_those() -> None:
    level = enum.IntEnum("level", "LOW HIGH")
    mode = enum.StrEnum("mode", "FAST")
    assert value("[n + 1, s.upper(), isstr(s)]", n=level.HIGH, s=mode.FAST) == [3, "FAST", True]


def test_undefined_values_cross() -> None:
    data: dict[str, int] = {}
    key, variable = value("[d.missing, nothing]", d=data)
    assert isinstance(key, ul4c.UndefinedKey)
    assert (key.object is data, key.key, bool(key)) == (True, "missing", False)
    assert (type(variable), variable.name) == (ul4c.UndefinedVariable, "nothing")
    assert value("isundefined(a) and isundefined(b)", a=key, b=variable) is True


def test_a_lone_surrogate_cannot_be_printed() -> None:
    with pytest.raises(UnicodeEncodeError):
        renders("<?print x?>", x="\ud800")


def test_deep_data_is_an_error() -> None:
    deep = "<?code x = []?><?for i in range(20000)?><?code x = [x]?><?end for?><?return x?>"
    with pytest.raises(RecursionError):
        ul4c.Template(deep)()
