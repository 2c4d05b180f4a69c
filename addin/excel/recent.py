"""The latest calls from cells, for Explain error: a lone error value has no room for its reason."""

from collections import deque

from quantsheet.addin.cells import Outcome

recent_calls: deque[tuple[str, Outcome]] = deque(maxlen=16)
