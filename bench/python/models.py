"""The objects of the pages. Every engine reads the same ones."""

from dataclasses import dataclass
from typing import Any

WORDS = ["bean", "roast", "Salt & Pepper", "grind", "<fresh>", "cup", "filter", "crème", "morning"]


def words(seed: int, count: int) -> str:
    return " ".join(WORDS[(seed + step * step) % len(WORDS)] for step in range(count))


@dataclass
class Person:
    ul4_attrs = {"name", "city", "is_staff"}

    first: str
    last: str
    city: str
    is_staff: bool

    @property
    def name(self) -> str:
        return f"{self.first} {self.last}"


@dataclass
class Line:
    ul4_attrs = {"product", "quantity", "cents", "total"}

    product: str
    quantity: int
    cents: int

    @property
    def total(self) -> int:
        return self.quantity * self.cents


@dataclass
class Order:
    ul4_attrs = {"number", "customer", "lines", "note", "is_large"}

    number: int
    customer: Person
    lines: list[Line]
    note: str | None

    def is_large(self, lines: int) -> bool:
        return len(self.lines) > lines


@dataclass
class Comment:
    ul4_attrs = {"author", "text", "votes"}

    author: Person
    text: str
    votes: int


@dataclass
class Post:
    ul4_attrs = {"id", "title", "author", "body", "tags", "comments", "slug"}

    id: int
    title: str
    author: Person
    body: str
    tags: list[str]
    comments: list[Comment]

    def slug(self) -> str:
        return f"post-{self.id}"


def person(number: int) -> Person:
    return Person(f"Ada{number}", "Smith & Sons", words(number, 1), number % 4 == 0)


def order(number: int) -> Order:
    lines = [Line(words(number + at, 2), 1 + at, 150 + number) for at in range(2 + number % 5)]
    return Order(1000 + number, person(number), lines, None if number % 3 else words(number, 5))


def post(number: int) -> Post:
    comments = [Comment(person(at), words(number + at, 12), at) for at in range(number % 7)]
    tags = [words(number + at, 1) for at in range(3)]
    return Post(number, words(number, 4), person(number), words(number, 60), tags, comments)


VARIABLES: dict[str, dict[str, Any]] = {
    "orders": {"title": "Orders & returns", "orders": [order(number) for number in range(50)]},
    "blog": {"title": "Notes <2>", "posts": [post(number) for number in range(30)]},
    "one_line": {"name": "Ada & Bob"},
}
