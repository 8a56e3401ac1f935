"""Colours, in place of `ll.color`. They compute with the same code as those in templates."""

from __future__ import annotations

import re
from typing import Any, Self

from ._expressions import evaluate
from ._protocol import InstantiableType

_HEXADECIMAL = re.compile(r"#(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})")
_NO_DEFAULT: Any = object()


class Color(tuple[int, int, int, int]):
    """Red, green, blue and opacity, each from 0 to 255."""

    __slots__ = ()

    ul4_type = InstantiableType("color", "Color")

    def __new__(cls, r: float = 0, g: float = 0, b: float = 0, a: float = 255) -> Self:
        channels: Any = [min(max(int(channel), 0), 255) for channel in (r, g, b, a)]
        return super().__new__(cls, channels)

    def __getnewargs__(self) -> tuple[int, ...]:
        return tuple(self)

    @classmethod
    def fromrepr(cls, s: str) -> Self:
        """From `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`."""
        if not _HEXADECIMAL.fullmatch(s):
            raise ValueError(f"{s!r} is not a color of the form #rgb or #rrggbb")
        return cls.fromcss(s)

    @classmethod
    def fromcss(cls, s: str) -> Self:
        """From CSS: a name, hexadecimal digits, `rgb(...)` or `rgba(...)`."""
        return cls(*(csscolors.get(s) or evaluate("color.css(s)", s=s)))

    @classmethod
    def fromrgb(cls, r: float, g: float, b: float, a: float = 1.0) -> Self:
        """From red, green, blue and opacity, each from 0 to 1."""
        return cls(*evaluate("rgb(*parts)", parts=(r, g, b, a)))

    @classmethod
    def fromhsv(cls, h: float, s: float, v: float, a: float = 1.0) -> Self:
        """From hue, saturation, value and opacity, each from 0 to 1."""
        return cls(*evaluate("hsv(*parts)", parts=(h, s, v, a)))

    @classmethod
    def fromhls(cls, h: float, l: float, s: float, a: float = 1.0) -> Self:
        """From hue, lightness, saturation and opacity, each from 0 to 1."""
        return cls(*evaluate("hls(*parts)", parts=(h, l, s, a)))

    def __repr__(self) -> str:
        shown = self[:3] if self.a() == 255 else self[:]
        return f"Color({', '.join(f'0x{channel:02x}' for channel in shown)})"

    def __str__(self) -> str:
        return str(evaluate("str(c)", c=self))

    def _ask(self, method: str, *args: float | None) -> Any:
        return evaluate("getattr(c, method)(*args)", c=self, method=method, args=args)

    def _derive(self, method: str, *args: float | None) -> Self:
        return type(self)(*self._ask(method, *args))

    def r(self) -> int:
        return self[0]

    def g(self) -> int:
        return self[1]

    def b(self) -> int:
        return self[2]

    def a(self) -> int:
        return self[3]

    def rgb(self) -> tuple[float, ...]:
        """Red, green and blue, from 0 to 1."""
        return self.rgba()[:3]

    def rgba(self) -> tuple[float, ...]:
        """Red, green, blue and opacity, from 0 to 1."""
        return tuple(channel / 255 for channel in self)

    def hsv(self) -> tuple[float, ...]:
        return tuple(self._ask("hsv"))

    def hsva(self) -> tuple[float, ...]:
        return tuple(self._ask("hsva"))

    def hls(self) -> tuple[float, ...]:
        return tuple(self._ask("hls"))

    def hlsa(self) -> tuple[float, ...]:
        return tuple(self._ask("hlsa"))

    def hue(self) -> float:
        return float(self._ask("hue"))

    def light(self) -> float:
        return float(self._ask("light"))

    def sat(self) -> float:
        return float(self._ask("sat"))

    def lum(self) -> float:
        """How bright it looks, from 0 to 1."""
        return float(self._ask("lum"))

    def withhue(self, hue: float) -> Self:
        return self._derive("withhue", hue)

    def withlight(self, light: float) -> Self:
        return self._derive("withlight", light)

    def withsat(self, sat: float) -> Self:
        return self._derive("withsat", sat)

    def withlum(self, lum: float) -> Self:
        return self._derive("withlum", lum)

    def witha(self, a: int) -> Self:
        return self._derive("witha", a)

    def abslight(self, f: float) -> Self:
        """With `f` added to the lightness."""
        return self._derive("abslight", f)

    def rellight(self, f: float) -> Self:
        """The part `f` of the way to white, or if that is negative to black."""
        return self._derive("rellight", f)

    def abslum(self, f: float) -> Self:
        """With `f` added to the luminance."""
        return self._derive("abslum", f)

    def rellum(self, f: float) -> Self:
        """Like `rellight`, by luminance."""
        return self._derive("rellum", f)

    def combine(
        self,
        r: float | None = None,
        g: float | None = None,
        b: float | None = None,
        a: float | None = None,
    ) -> Self:
        """With the given channels replaced."""
        return self._derive("combine", r, g, b, a)

    def invert(self, f: float = 1.0) -> Self:
        """The part `f` of the way to its opposite."""
        return self._derive("invert", f)

    def __add__(self, other: object) -> Any:
        raise TypeError("colors cannot be added: use mix()")

    def __mul__(self, factor: float) -> Self:  # type: ignore[override]
        return type(self)(*evaluate("c * factor", c=self, factor=factor))

    __rmul__ = __mul__  # type: ignore[assignment]

    def __truediv__(self, divisor: float) -> Self:
        return type(self)(*evaluate("c / divisor", c=self, divisor=divisor))

    def __floordiv__(self, divisor: float) -> Self:
        return type(self)(*evaluate("c // divisor", c=self, divisor=divisor))

    def __mod__(self, below: Color) -> Self:
        """This color laid over another."""
        return type(self)(*evaluate("c % below", c=self, below=below))


def _named(digits: str) -> Color:
    return Color(*bytes.fromhex(digits))


aqua = cyan = _named("00ffff")
black = _named("000000")
blue = _named("0000ff")
fuchsia = _named("ff00ff")
gray = _named("808080")
green = _named("008000")
lime = _named("00ff00")
maroon = _named("800000")
navy = _named("000080")
olive = _named("808000")
orange = _named("ffa500")
# Unlike CSS, UL4 has always taken magenta for purple.
purple = magenta = _named("800080")
red = _named("ff0000")
silver = _named("c0c0c0")
teal = _named("008080")
white = _named("ffffff")
yellow = _named("ffff00")

csscolors = {name: value for name, value in globals().items() if isinstance(value, Color)}

transparent = _named("00000000")


def css(value: str, default: Any = _NO_DEFAULT, /) -> Any:
    """The color that CSS text names. Other text gives `default`, or is a `ValueError`."""
    try:
        return Color.fromcss(value)
    except ValueError:
        if default is _NO_DEFAULT:
            raise
        return default


def mix(*args: Color | float) -> Color:
    """The mean of some colors. A number among them is the weight of the colors after it."""
    return Color(*evaluate("color.mix(*args)", args=args))


def dist(c1: Color, c2: Color, /) -> int:
    """The square of the distance between two colors, whatever their opacity."""
    return sum((one - other) ** 2 for one, other in zip(c1[:3], c2[:3], strict=True))


def multiply(c1: Color, c2: Color, /) -> Color:
    """Blends two colors by multiplying them, which darkens."""
    r, g, b = (one * other for one, other in zip(c1.rgb(), c2.rgb(), strict=True))
    return Color.fromrgb(r, g, b, screen(c1, c2).a() / 255)


def screen(c1: Color, c2: Color, /) -> Color:
    """Blends two colors by multiplying their opposites, which lightens."""
    pairs = zip(c1.rgba(), c2.rgba(), strict=True)
    return Color.fromrgb(*(one + other - one * other for one, other in pairs))
