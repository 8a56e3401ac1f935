import pickle
from datetime import date

import pytest

from polylect import color, monthdelta
from polylect.color import Color


def test_colors() -> None:
    blue = Color.fromrepr("#369")
    assert (blue, str(blue), repr(blue)) == ((51, 102, 153, 255), "#369", "Color(0x33, 0x66, 0x99)")
    assert Color(-1, 300, 1.9) == (0, 255, 1, 255)
    assert Color.fromhls(*blue.hls()) == Color.fromhsv(*blue.hsv()) == blue
    assert color.css("rgb(20%, 102, 153)") == color.css("no such color", blue) == blue
    assert color.css("magenta") == color.purple
    assert (2 * blue, blue.invert()) == ((102, 204, 255, 255), (204, 153, 102, 255))
    assert blue.combine(g=0).witha(1) == (51, 0, 153, 1)
    assert color.transparent % blue == blue == pickle.loads(pickle.dumps(blue))
    assert color.mix(3, color.black, 1, color.white) == (63, 63, 63, 255)
    assert color.multiply(blue, color.white) == color.screen(blue, color.black) == blue
    assert color.dist(color.black, color.red) == 255**2
    with pytest.raises(ValueError, match="not a color"):
        Color.fromrepr("red")


def test_months() -> None:
    assert (
        date(2024, 1, 31) + monthdelta(1) == date(2024, 3, 31) - monthdelta(1) == date(2024, 2, 29)
    )
    assert 2 * monthdelta(3) - monthdelta(1) == monthdelta(5) > -monthdelta(7) // 2
    assert (str(monthdelta(-1)), repr(monthdelta()), monthdelta(3) / monthdelta(2)) == (
        ("-1 month", "monthdelta()", 1.5)
    )
    assert monthdelta(1) != 1
