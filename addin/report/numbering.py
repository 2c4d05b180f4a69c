"""Numbers a report's tables and figures from 1, in place of the numbers that they have in the paper."""

import re
from collections import Counter

_NUMBER = r"\d+[a-z]?\b"
_MENTION = rf"(?:Table|Figure)s? {_NUMBER}(?:(?:, | and | to ){_NUMBER})*"
_REFERENCE = re.compile(rf"(paper's |printed |[Ii]ts )?\b({_MENTION})( of the paper| in the paper)?")
_BY_TITLE = re.compile(r"\(see “(.+)”\)")


class Numbering:
    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._renamed: dict[str, set[str]] = {}
        self._by_title: dict[str, list[str]] = {}

    def next(self, word: str, declared_title: str, shown_title: str = "") -> int:
        self._counts[word] += 1
        self._by_title.setdefault(shown_title, []).append(f"{word} {self._counts[word]}")
        self.alias(declared_title, f"{word} {self._counts[word]}")
        return self._counts[word]

    def alias(self, declared_title: str, ours: str) -> None:
        if found := re.match(_MENTION, declared_title):
            self._renamed.setdefault(found[0], set()).add(ours)

    def with_references(self, line: str) -> str:
        """Summary names a table by its title. A report has a number for it, unless it is in the workbook alone."""

        def reference(found: re.Match[str]) -> str:
            ours = self._by_title.get(found[1], [])
            return f"(see {ours[0]})" if len(ours) == 1 else found[0] if ours else f"(see “{found[1]}” in the workbook)"

        return _BY_TITLE.sub(reference, line)

    def corrected(self, text: str) -> str:
        """A study's note means the paper's numbers. Each becomes the report's, or is said to be the paper's."""

        def renamed(found: re.Match[str]) -> str:
            if found[1] or found[3]:
                return found[0]
            if len(ours := self._renamed.get(found[2], set())) == 1:
                return min(ours)
            begins_sentence = found.start() == 0 or text[: found.start()].endswith(". ")
            return f"{'The' if begins_sentence else 'the'} paper's {found[2]}"

        return _REFERENCE.sub(renamed, text)
