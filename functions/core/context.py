"""Sets a context variable for the length of a block."""

from contextvars import ContextVar
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class Setting(Generic[Value]):
    """A class, since every formula enters several and a generator would cost it three times as much."""

    def __init__(self, variable: ContextVar[Any], value: Value) -> None:
        self._variable, self._value = variable, value

    def __enter__(self) -> Value:
        self._token = self._variable.set(self._value)
        return self._value

    def __exit__(self, *_: object) -> None:
        self._variable.reset(self._token)
