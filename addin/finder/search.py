"""Searches the names, synonyms, summaries and help of all functions and templates."""

import functools
import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from typing import Literal

from quantsheet.functions.core.registry import docstrings
from quantsheet.templates.studies import all_studies

Kind = Literal["function", "template"]

_WEIGHTS = {"name": 3.0, "synonyms": 3.0, "summary": 2.0, "help": 0.7}
_WHOLE_PHRASE, _WORKBENCH = 2.0, 1.25  # a workbench takes anyone's table, so it comes before a paper's template
_LEAST_SHARE = 0.25  # of the best score
_FILLERS = frozenset("a an and by do for from how i in is my of on or s the to what which with".split())
_ENDING = re.compile(r"(?<=\w{3})(ations?|ings?|ies|ed|es|e|y|(?<!s)s)$")


@dataclass(frozen=True)
class Entry:
    name: str
    kind: Kind
    summary: str
    synonyms: tuple[str, ...]
    help: str
    is_workbench: bool = False

    @functools.cached_property
    def weights(self) -> dict[str, float]:
        """Each word counts once, by the most telling place in which it stands."""
        texts = {"help": self.help, "summary": self.summary, "synonyms": " ".join(self.synonyms), "name": self.name}
        return {word: _WEIGHTS[place] for place, text in texts.items() for word in _words(text)}

    def score(self, words: tuple[str, ...], rarity: dict[str, float]) -> float:
        found = [self.weights[word] * rarity[word] for word in words if word in self.weights]
        is_named = found and words in map(_words, (self.name, *self.synonyms))
        bonus = _WHOLE_PHRASE if is_named else 1
        return sum(found) * len(found) / len(words) * bonus * (_WORKBENCH if self.is_workbench else 1)


def search(query: str, kind: Kind | None = None, most: int = 10) -> list[Entry]:
    """The best first. Letter case, accents and English endings do not matter."""
    words, entries = _words(query), [entry for entry in _entries() if kind in (None, entry.kind)]
    counts = Counter(word for entry in entries for word in words if word in entry.weights)
    rarity = {word: math.log(1 + len(entries) / count) for word, count in counts.items()}
    scores = {entry: entry.score(words, rarity) for entry in entries} if counts else {}
    best = sorted(scores, key=scores.__getitem__, reverse=True)[:most]
    return [entry for entry in best if scores[entry] >= _LEAST_SHARE * scores[best[0]]]


@functools.cache
def _entries() -> list[Entry]:
    templates = [
        Entry(each.slug, "template", each.title, tuple(each.synonyms), f"{each.question} {each.method}", not each.paper)
        for each in all_studies()
    ]
    functions = [
        Entry(name, "function", doc.summary, doc.synonyms, " ".join([*doc.details, *doc.arguments.values()]))
        for name, doc in sorted(docstrings().items())
    ]
    return [*templates, *functions]


def _words(text: str) -> tuple[str, ...]:
    plain = text.casefold()
    if not plain.isascii():
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", plain.replace("ł", "l")))
    return tuple(_stem(word) for word in re.findall(r"[^\W_]+", plain) if word not in _FILLERS)


@functools.cache
def _stem(word: str) -> str:
    return _ENDING.sub("", word.replace("iz", "is"))
