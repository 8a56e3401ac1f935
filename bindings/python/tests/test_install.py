"""Living beside ll-xist. A few lines stand in for it, as its classes are known by name."""

import subprocess
import sys
import textwrap
from pathlib import Path

STAND_INS = {
    "color": "class Color(tuple): ...",
    "misc": """
        class monthdelta:
            def __init__(self, months): self._months = months
            def months(self): return self._months
            def __eq__(self, other):
                return isinstance(other, monthdelta) and self._months == other._months
    """,
    "ul4c": """
        class Template:
            fullsource, name, namespace = "<?print x?>", "theirs", None
            whitespace, signature = "keep", None
    """,
    "library": "from ll import ul4c",
}


def run(code: str, folder: Path, *, with_ll: bool) -> None:
    if with_ll:
        (folder / "ll").mkdir()
        for name, text in {"__init__": "", **STAND_INS}.items():
            (folder / "ll" / f"{name}.py").write_text(textwrap.dedent(text))
    command = [sys.executable, "-W", "error", "-c", "import polylect\n" + textwrap.dedent(code)]
    subprocess.run(command, cwd=folder, check=True)


def test_install_needs_no_original(tmp_path: Path) -> None:
    code = """
        polylect.install()
        polylect.install()
        from ll import ul4c, color
        import ll.ul4on
        assert (ul4c, ll.ul4on, color) == (polylect.ul4c, polylect.ul4on, polylect.color)
    """
    run(code, tmp_path, with_ll=False)


def test_a_library_gets_ours(tmp_path: Path) -> None:
    code = """
        polylect.install()
        import ll.library
        assert ll.library.ul4c is polylect.ul4c
    """
    run(code, tmp_path, with_ll=True)


def test_installing_too_late_warns(tmp_path: Path) -> None:
    code = """
        import ll.library, pytest
        with pytest.warns(RuntimeWarning, match="ll.ul4c was imported before"):
            polylect.install()
    """
    run(code, tmp_path, with_ll=True)


def test_the_originals_values_are_accepted(tmp_path: Path) -> None:
    code = """
        from ll import color, misc, ul4c
        page = polylect.ul4c.Template("<?print c?> <?render t(x=t.name)?> <?return 2 * m?>")
        values = dict(c=color.Color([0, 0, 0, 255]), m=misc.monthdelta(2), t=ul4c.Template())
        assert page.renders(**values) == "#000 theirs "
        assert misc.monthdelta(4) == page(**values) == polylect.monthdelta(4)
    """
    run(code, tmp_path, with_ll=True)
