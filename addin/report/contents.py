"""Fills a report from a study's declaration and its calculated workbook."""

import datetime
import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.report.document import (
    GUTTER,
    TEXT_WIDTH,
    Bullets,
    Column,
    Document,
    Entry,
    Figure,
    Figures,
    Heading,
    KeyFigure,
    KeyFigures,
    Panel,
    Paragraph,
    Part,
    Table,
)
from quantsheet.addin.report.drawing import fits_half_width
from quantsheet.addin.report.lettering import text_width
from quantsheet.addin.report.numbering import Numbering
from quantsheet.addin.report.plots import figure_of
from quantsheet.addin.report.settings import input_sizes, options_in_force
from quantsheet.addin.report.tables import table_of
from quantsheet.addin.report.values import names_p_value, shown, suited_format, typeset
from quantsheet.addin.template_book import ShownFigure, TemplateBook
from quantsheet.functions.core.notes import WARNING
from quantsheet.templates.kit import Chart, Input, Result, Sheet, Text, names
from quantsheet.templates.kit.about import FAILED_CHECK
from quantsheet.templates.kit.blocks import Block, Calculated, TableBlock, without_number
from quantsheet.templates.kit.pieces import Piece

_Item = Part | Figure  # a figure is given its row last, when its neighbours are known

MOST_CELLS = 100_000  # Typst needs about 20 kB for each

_MOST_REPEATS = 2
_LISTING_SIZE = 9
_MONTHS = "January February March April May June July August September October November December".split()


def document_of(template: TemplateBook, title: str = "", author: str = "", full: bool = False) -> Document:
    study, summary, today = template.study, template.summary, datetime.date.today()
    title = title.strip() or summary.title
    return Document(
        title=title,
        subtitle=study.question,
        author=author.strip(),
        date=f"{today.day} {_MONTHS[today.month - 1]} {today.year}",
        footer=(title if len(title) < 90 else f"{title[:88]}…") + "  ·  Example data" * summary.is_example,
        parts=_Contents(template, full).parts(),
        compact=study.brief,
    )


class _Contents:
    def __init__(self, template: TemplateBook, full: bool) -> None:
        self._template, self._study, self._full = template, template.study, full
        self._blocks = {block.defined_name: block for block in self._study.blocks() if isinstance(block, TableBlock)}
        self._piece = functools.cache(self._measured)
        self._numbering = Numbering()
        self._cells = 0

    def parts(self) -> list[Part]:
        summary = list(self._summary())
        results = [item for sheet in self._study.sheets if sheet.role == "result" for item in self._section(sheet)]
        if self._study.brief:
            results.sort(key=lambda item: not isinstance(item, Figure))  # so that the figures can stand in pairs
        elif results:
            results.insert(0, Heading("Results"))
        return self._in_rows([self._corrected(item) for item in (*summary, *results)] + list(self._method()))

    def _summary(self) -> Iterator[_Item]:
        summary, chart = self._template.summary, self._study.summary.chart
        failed = [line for line in summary.assumed if line.startswith(FAILED_CHECK)]
        if not self._study.brief:
            yield Heading("Summary")
        # A factsheet has its other notes in small print at its end, where a warning would be missed.
        warnings = list(filter(_is_warning, self._assumed)) if self._study.brief else []
        yield from (Paragraph(line, "warning") for line in (*failed, *warnings))
        sentences = [" ".join(summary.answer)] if self._study.brief else summary.answer
        yield from (Paragraph(typeset(sentence), "lead") for sentence in sentences)
        if figures := list(map(_key_figure, summary.figures)):
            across = len(figures) if len(figures) <= 5 or self._study.brief else 3
            yield KeyFigures([figures[start : start + across] for start in range(0, len(figures), across)])
        basis = ["These are example data."] * summary.is_example
        basis += [f"Amounts are in {summary.unit}."] * bool(summary.unit)
        if basis:
            yield Paragraph(" ".join(basis), "small")
        yield from self._figure(chart) if chart else ()
        if self._assumed and not self._study.brief:
            yield from (Heading("Assumed or left out", 2), Bullets(self._assumed))

    def _section(self, sheet: Sheet) -> list[_Item]:
        items = [item for block in sheet.blocks if block.reported for item in self._items(block)]
        shown = [item for item in items if isinstance(item, Table | Figure)]
        if not shown or self._study.brief:
            return list(shown)
        title = without_number(self._template.text(sheet.title))
        # The note of a sheet with an input tells how to fill it in.
        note = "" if any(isinstance(block, Input) for block in sheet.blocks) else self._template.text(sheet.note)
        if len(items) == 1 and (title in shown[0].title or shown[0].title in title):
            # A heading would only repeat the caption.
            return [replace(shown[0], notes=[*filter(None, [note]), *shown[0].notes])]
        return [Heading(title, 2), *([Paragraph(note, "opening")] if note else []), *items]

    def _items(self, block: Block) -> Sequence[_Item]:
        match block:
            case Chart() if not _same_chart(block, self._study.summary.chart):
                return self._figure(block)
            case Chart():
                self._numbering.alias(block.title, "Figure 1")
            case Calculated():
                return self._table(block)
            case Text():
                return [Paragraph(self._template.text(paragraph)) for paragraph in block.paragraphs]
        return ()

    def _table(self, block: Calculated) -> list[Table]:
        piece, template = self._piece(names.RESULT + block.name), self._template
        if piece is None:
            return []
        self._cells += piece.height * piece.width
        if self._full and self._cells > MOST_CELLS:
            raise CommandError(
                f"The tables have over {MOST_CELLS:,} cells; leave out --full, or use quantsheet export."
            )
        title = without_number(template.text(block.title))
        notes = [*self._own_note(block), *self._result_notes(block)]
        table = table_of(piece, title, notes, template.rows, self._full, self._study.brief)
        return [replace(table, number=self._numbering.next("Table", block.title, title))] if table else []

    def _figure(self, chart: Chart) -> list[Figure]:
        figure = figure_of(chart, self._own_note(chart), self._piece, self._template.text)
        if figure is None:
            return []
        return [replace(figure, title=without_number(figure.title), number=self._numbering.next("Figure", chart.title))]

    @functools.cached_property
    def _common_notes(self) -> set[str]:
        """Those of many tables stand on the first page alone."""
        blocks = [block for sheet in self._study.sheets for block in sheet.blocks if isinstance(block, Calculated)]
        counts = Counter(note for block in blocks for note in self._template.notes(block))
        return {
            note for note, count in counts.items() if count > _MOST_REPEATS and note in self._template.summary.assumed
        }

    def _result_notes(self, block: Calculated) -> list[str]:
        """As on Summary, those of a quiet result are shown only beside a warning."""
        notes = self._template.notes(block)
        if isinstance(block, Result) and block.quiet and not any(map(_is_warning, notes)):
            return []
        return [note for note in notes if note not in self._common_notes]

    def _own_note(self, block: Block) -> list[str]:
        return list(filter(None, [self._template.text(block.note)]))

    def _measured(self, name: str) -> Piece | None:
        """None while it is switched off."""
        block, rows = self._blocks[name], self._template.rows(name)
        if len(rows) < 2 or (isinstance(block, Calculated) and not self._template.is_on(block)):
            return None
        return Piece(block, block.title, rows, len(rows), len(rows[0]), getattr(block, "grows", "fixed"))

    def _method(self) -> Iterator[Part]:
        study, summary, text = self._study, self._template.summary, self._template.text
        source = f"Source of the method: {study.citation}" if study.citation else ""
        data = f"These are example data. {study.data}" if summary.is_example else ""
        made = f"Calculated with Quantsheet {__version__}, template {study.slug}."
        options, inputs = options_in_force(self._template), input_sizes(self._template)
        if study.brief:
            assumed = " ".join(line for line in self._assumed if not _is_warning(line))
            settings = "; ".join(f"{label}: {value}" for label, value in (*options, *inputs))
            yield Heading("Notes and method", 2)
            lines = (assumed, f"{text(study.method)} {source}".strip(), data, f"{settings}. {made}".removeprefix(". "))
            yield from (Paragraph(line, "small") for line in lines if line)
            return
        # The section stays on one page, or a report could end on a few rows of its table.
        yield Heading("Method")
        style: Literal["opening", "body"] = "opening" if options or inputs else "body"
        yield from (Paragraph(line, style) for line in (text(study.method), source, data) if line)
        if options or inputs:
            note = "A table's size includes its headings and labels. " * bool(inputs) + made
            yield _listing(("Option or input", "In force"), [*options, *inputs], note)
        else:
            yield Paragraph(made, "small")

    @functools.cached_property
    def _assumed(self) -> list[str]:
        """Summary's lines but for the failed checks and what the answer says itself; the warnings first."""
        summary = self._template.summary
        lines = [line for line in summary.assumed if not line.startswith(FAILED_CHECK)]
        lines = [line for line in lines if not any(line.rstrip(".") in sentence for sentence in summary.answer)]
        return [self._with_label(line) for line in sorted(lines, key=lambda line: not _is_warning(line))]

    def _with_label(self, line: str) -> str:
        """A report's reader knows a role by its label, and not as y or x."""
        name, verb, columns = line.partition(" taken to be ")
        option = self._study.options.get(name.lower()) if verb else None
        return f"{self._template.text(option.label)}:{verb}{columns}" if option else line

    def _corrected(self, item: _Item) -> _Item:
        corrected = self._numbering.corrected
        if isinstance(item, Table | Figure):
            return replace(item, notes=list(map(corrected, item.notes)))
        if isinstance(item, Bullets):
            return Bullets([self._numbering.with_references(corrected(line)) for line in item.lines])
        return (
            replace(item, text=corrected(item.text)) if isinstance(item, Paragraph) and item.style != "lead" else item
        )

    def _in_rows(self, items: list[_Item]) -> list[Part]:
        """Figures that follow each other stand two abreast, where both can be read at that size."""
        parts: list[Part] = []
        for item in items:
            last = parts[-1] if parts else None
            if not isinstance(item, Figure):
                parts.append(item)
            elif isinstance(last, Figures) and len(last.figures) == 1 and self._may_pair(last.figures[0], item):
                parts[-1] = Figures([*last.figures, item])
            else:
                parts.append(Figures([item]))
        return parts

    def _may_pair(self, first: Figure, second: Figure) -> bool:
        alike = first.plot.kind.endswith("bar") == second.plot.kind.endswith("bar") and first.number > 1
        return self._study.brief or (alike and fits_half_width(first.plot) and fits_half_width(second.plot))


def _key_figure(figure: ShownFigure) -> KeyFigure:
    code = suited_format(figure.label, [figure.value]) if figure.format == "General" else figure.format
    return KeyFigure(figure.label, shown(figure.value, code, names_p_value(figure.label)), figure.basis)


def _is_warning(line: str) -> bool:
    return line.lower().startswith(WARNING)


def _listing(header: tuple[str, str], rows: list[tuple[str, str]], note: str) -> Table:
    longest = max(text_width(label, _LISTING_SIZE) for label, _ in rows) + GUTTER
    left = min(max(longest, 0.35 * TEXT_WIDTH), 0.62 * TEXT_WIDTH)
    columns = [Column(header[0], left, "left"), Column(header[1], TEXT_WIDTH - left, "left")]
    return Table("", [Panel(columns, [list(map(Entry, row)) for row in rows])], _LISTING_SIZE, [note])


def _same_chart(chart: Chart, other: Chart | None) -> bool:
    return other is not None and (chart.kind, chart.series) == (other.kind, other.series)
