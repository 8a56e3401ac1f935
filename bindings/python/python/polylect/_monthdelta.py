"""A number of months."""

from __future__ import annotations

import calendar
import datetime
import functools
import operator
import sys
from typing import Any

from ._protocol import InstantiableType, is_original


def _months_in(value: Any) -> int | None:
    return value.months() if is_monthdelta(type(value)) else None


@functools.total_ordering
class monthdelta:
    """A number of months. Added to a date, it gives the month's last day if the day is missing."""

    ul4_type = InstantiableType(None, "monthdelta", "A number of months")
    ul4_attrs = frozenset({"months"})

    def __init__(self, months: int = 0, /) -> None:
        self._months = operator.index(months)

    def months(self) -> int:
        return self._months

    def __reduce__(self) -> tuple[Any, ...]:
        return monthdelta, (self._months,)

    def __repr__(self) -> str:
        return f"monthdelta({self._months or ''})"

    def __str__(self) -> str:
        return f"{self._months} {'month' if abs(self._months) == 1 else 'months'}"

    def __bool__(self) -> bool:
        return bool(self._months)

    def __hash__(self) -> int:
        return hash(self._months)

    def __eq__(self, other: object) -> bool:
        return self._months == _months_in(other)

    def __lt__(self, other: monthdelta) -> bool:
        months = _months_in(other)
        return NotImplemented if months is None else self._months < months

    def __neg__(self) -> monthdelta:
        return make_monthdelta(-self._months)

    def __abs__(self) -> monthdelta:
        return make_monthdelta(abs(self._months))

    def __add__(self, other: Any) -> Any:
        if isinstance(other, datetime.date):
            year, index = divmod(12 * other.year + other.month - 1 + self._months, 12)
            last_day = calendar.monthrange(year, index + 1)[1]
            return other.replace(year, index + 1, min(other.day, last_day))
        months = _months_in(other)
        return NotImplemented if months is None else make_monthdelta(self._months + months)

    __radd__ = __add__

    def __sub__(self, other: monthdelta) -> monthdelta:
        months = _months_in(other)
        return NotImplemented if months is None else make_monthdelta(self._months - months)

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, factor: int) -> monthdelta:
        return make_monthdelta(self._months * factor) if isinstance(factor, int) else NotImplemented

    __rmul__ = __mul__

    def __floordiv__(self, other: int | monthdelta) -> Any:
        if isinstance(other, int):
            return make_monthdelta(self._months // other)
        months = _months_in(other)
        return NotImplemented if months is None else self._months // months

    def __truediv__(self, other: monthdelta) -> float:
        months = _months_in(other)
        return NotImplemented if months is None else self._months / months


def is_monthdelta(cls: type) -> bool:
    return issubclass(cls, monthdelta) or is_original(cls, "ll.misc", "monthdelta")


@functools.cache
def _joint_class(original: type) -> type[monthdelta]:
    return type("monthdelta", (monthdelta, original), {"__module__": "polylect"})


def make_monthdelta(months: int) -> monthdelta:
    """One that is also an `ll.misc.monthdelta` if that is in use, which equals no other."""
    original = getattr(sys.modules.get("ll.misc"), "monthdelta", monthdelta)
    return (monthdelta if original is monthdelta else _joint_class(original))(months)
