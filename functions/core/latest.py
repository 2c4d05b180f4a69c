"""Keeps the costly step of a function, for the calls that differ only in what follows it."""

from collections.abc import Callable, Hashable
from typing import ClassVar, Generic, TypeVar

Step = TypeVar("Step")


class Latest(Generic[Step]):
    """Only the latest one is held, which bounds the memory. A step must give no notes, since they are not repeated."""

    _all: ClassVar[list["Latest"]] = []

    def __init__(self) -> None:
        self._held: tuple[Hashable, Step] | None = None
        self._all.append(self)

    def get(self, key: Hashable, make: Callable[[], Step]) -> Step:
        """The step that was made for this key, which must hold all that the step depends on."""
        held = self._held
        if held is None or held[0] != key:
            held = self._held = key, make()
        return held[1]

    @classmethod
    def forget_all(cls) -> None:
        for each in cls._all:
            each._held = None
