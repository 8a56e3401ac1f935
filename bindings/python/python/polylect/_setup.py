"""An engine as it is at one moment. A program keeps the one that it was compiled with."""

from __future__ import annotations

import weakref
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._shapes import ANY, Shape, shape_of_function

if TYPE_CHECKING:
    from ._engine import Limits


@dataclass(frozen=True, eq=False)
class Offer:
    """What scripts find under a name.

    The native engine refers to this weakly, so that Python can collect a cycle through it.
    """

    kind: Literal["function", "value", "library"]
    name: str
    value: Any
    shape: Shape = ANY

    def add_to(self, engine: _native.Engine) -> _native.Engine:
        if self.kind == "library":
            return engine.with_library(self.name, self.value._native)
        holder = weakref.ref(self)
        shape = shape_of_function(self.value) if self.kind == "function" else None
        if shape is None:
            return engine.with_value(self.name, self.shape, holder)
        counts = shape.required, shape.by_position
        return engine.with_function(self.name, shape.signature, *counts, holder)


class Setup:
    """It never changes, and is pickled as the steps that make it."""

    def __init__(
        self,
        access: tuple[Any, Any, Any],
        limits: Limits,
        offers: tuple[Offer, ...] = (),
        native: _native.Engine | None = None,
    ) -> None:
        self._access = access
        self.limits = limits
        self._offers = offers
        if native is None:
            native = _native.Engine(*access).with_limits(limits)
            for offer in offers:
                native = offer.add_to(native)
        self.native: _native.Engine = native

    def __reduce__(self) -> tuple[Any, ...]:
        return Setup, (self._access, self.limits, self._offers)

    def with_limits(self, limits: Limits) -> Setup:
        return Setup(self._access, limits, self._offers, self.native.with_limits(limits))

    def with_offer(self, offer: Offer) -> Setup:
        others = tuple(earlier for earlier in self._offers if earlier.name != offer.name)
        return Setup(self._access, self.limits, (*others, offer), offer.add_to(self.native))
