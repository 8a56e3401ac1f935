"""The tokens of a dump, from a string or from a stream."""

import re
from typing import Protocol

_CODE = re.compile(r"\s*(\S)")
_WORD = re.compile(r"\S*")
_STRING = re.compile(r"""'((?:[^'\\]++|\\.)*+)'|"((?:[^"\\]++|\\.)*+)\"""", re.DOTALL)


class Source(Protocol):
    def read(self, size: int, /) -> str: ...


def _ended() -> EOFError:
    return EOFError("the UL4ON dump ends too early")


def _unescape(text: str) -> str:
    if "\\" not in text:
        return text
    # The codec reads Latin-1, so anything beyond that has to go in as an escape.
    return text.encode("latin-1", "backslashreplace").decode("unicode_escape")


class TextReader:
    def __init__(self, text: str) -> None:
        self._text = text
        self.position = 0

    def code(self) -> str:
        """The next character that is no white space."""
        match = _CODE.match(self._text, self.position)
        if match is None:
            raise _ended()
        self.position = match.end()
        return match[1]

    def word(self) -> str:
        """All up to the next white space."""
        match = _WORD.match(self._text, self.position)
        assert match is not None
        self.position = match.end()
        return match[0]

    def string(self) -> str | None:
        """The string in quotes that comes next, if one does."""
        match = _STRING.match(self._text, self.position)
        if match is None:
            if self._text[self.position : self.position + 1] in "'\"":
                raise _ended()
            return None
        self.position = match.end()
        return _unescape(match[1] or match[2] or "")


class StreamReader:
    """It reads one character at a time, since more may follow the dump."""

    def __init__(self, stream: Source) -> None:
        self._stream = stream
        self.position = 0

    def _next(self) -> str:
        character = self._stream.read(1)
        if not isinstance(character, str):
            raise TypeError("UL4ON is text: open the stream in text mode")
        self.position += len(character)
        return character

    def _required(self) -> str:
        if character := self._next():
            return character
        raise _ended()

    def code(self) -> str:
        while (character := self._required()).isspace():
            pass
        return character

    def word(self) -> str:
        characters = []
        while (character := self._next()) and not character.isspace():
            characters.append(character)
        return "".join(characters)

    def string(self) -> str | None:
        quote = self._required()
        if quote not in "'\"":
            return None
        characters = []
        while (character := self._required()) != quote:
            characters.append(character + self._required() if character == "\\" else character)
        return _unescape("".join(characters))
