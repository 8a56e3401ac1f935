from typing import Any

from polylect import ul4c


def renders(source: str, /, **variables: Any) -> str:
    return ul4c.Template(source).renders(**variables)


def value(expression: str, /, **variables: Any) -> Any:
    return ul4c.Template(f"<?return {expression}?>")(**variables)


def chain(exception: BaseException | None) -> list[Any]:
    """The causes of an exception."""
    causes: list[Any] = []
    while exception is not None and (exception := exception.__cause__) is not None:
        causes.append(exception)
    return causes


class Box:
    """An object with attributes that templates can read and assign."""

    def __init__(self, **attributes: Any) -> None:
        self.attributes = attributes

    def ul4_getattr(self, name: str) -> Any:
        if name not in self.attributes:
            raise AttributeError(name)
        return self.attributes[name]

    def ul4_setattr(self, name: str, value: Any) -> None:
        self.attributes[name] = value
