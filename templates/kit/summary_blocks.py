"""How a study declares its Summary: the answer in sentences, key figures and one chart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from quantsheet.templates.kit.chart_blocks import Chart


@dataclass(frozen=True)
class Sentence:
    """Text with placeholders, shown while the formula `when` holds; `otherwise` takes its place.

    None of them is shown while a fact that it uses is switched off or undefined.
    """

    text: str
    when: str = "TRUE"
    otherwise: "Sentence | str" = ""

    @classmethod
    def of(cls, sentence: "Sentence | str") -> "Sentence":
        return cls(sentence) if isinstance(sentence, str) else sentence

    def alternatives(self) -> Iterator[tuple[str, str]]:
        """Each text with the whole condition for it."""
        if self.text:
            yield self.text, self.when
        for text, condition in Sentence.of(self.otherwise).alternatives() if self.otherwise else ():
            yield text, f"IF({self.when},FALSE,{condition})"


@dataclass(frozen=True)
class KeyFigure:
    """The value of a fact, with its unit or `basis`, such as "a year" or "n = {periods}"."""

    label: str
    fact: str
    format: str = "General"
    basis: str = ""


@dataclass(frozen=True)
class Summary:
    """`assumed` names the method's and the paper's choices. `title` replaces the study's over a user's own data.

    So does `title_formula`, which may use options, where the title should name its subject.
    """

    answer: Sequence[Sentence | str] = ()
    figures: Sequence[KeyFigure] = ()
    chart: Chart | None = None
    assumed: Sequence[Sentence | str] = ()
    title: str = ""
    title_formula: str = ""
