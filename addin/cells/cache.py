"""Keeps recent costly results by the content of their arguments, so that six views of one fit cost one fit."""

import hashlib
import io
import math
import pickle
import sys
from collections import OrderedDict
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

Entry = TypeVar("Entry")


def content_key(*content: Any) -> bytes:
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, protocol=5)
    pickler.fast = True  # without the memo, equal content gives equal bytes
    pickler.dump(content)
    return hashlib.sha256(stream.getbuffer()).digest()


class BoundedCache(Generic[Entry]):
    """Drops the least recently used entries once their estimated size passes `most_bytes`."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: OrderedDict[bytes, tuple[Entry, int]] = OrderedDict()
        self._bytes = 0

    def get(self, key: bytes) -> Entry | None:
        if key not in self._entries:
            return None
        self._entries.move_to_end(key)
        return self._entries[key][0]

    def put(self, key: bytes, entry: Entry, size: int | None = None) -> None:
        self._bytes -= self._entries.pop(key, (entry, 0))[1]
        size = size or _size(entry, set())
        if size <= self._most_bytes:
            self._entries[key] = entry, size
            self._bytes += size
        while self._bytes > self._most_bytes:
            self._bytes -= self._entries.popitem(last=False)[1][1]

    def clear(self) -> None:
        self._entries.clear()
        self._bytes = 0


def _size(value: Any, seen: set[int], depth: int = 8) -> int:
    """A rough count of the bytes that a value keeps alive. Long lists are sampled."""
    if isinstance(value, float | int | str):
        return sys.getsizeof(value)
    if id(value) in seen or not depth or callable(value):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        return 1000 + 16 * math.prod(value.shape)
    if hasattr(value, "node_count"):  # scikit-learn's trees keep their arrays out of sight
        return 100 * value.node_count
    if isinstance(value, dict | list | tuple):
        parts = list(value.values()) if isinstance(value, dict) else value
        sample = parts if len(parts) <= 10 else parts[:: len(parts) // 4]
    else:
        parts = sample = list(getattr(value, "__dict__", {}).values())
    inside = sum(_size(part, seen, depth - 1) for part in sample)
    return sys.getsizeof(value) + (inside * len(parts) // len(sample) if sample else 0)
