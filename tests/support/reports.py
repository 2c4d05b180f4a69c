"""Reads reports back, and makes their parts from bare rows."""

import io

import docx
import pypdf
from docx.oxml.ns import qn

from quantsheet.addin.report.plots import figure_of
from quantsheet.addin.report.tables import table_of
from quantsheet.templates.kit import Result
from quantsheet.templates.kit.pieces import Piece


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def word_text(content):
    paragraphs = docx.Document(io.BytesIO(content)).element.body.iter(qn("w:p"))
    return " ".join(" ".join(paragraph.text for paragraph in paragraphs).split())


def piece(rows, grows="rows", **declared):
    return Piece(Result("x", "Title", "", grows, **declared), "Title", rows, len(rows), len(rows[0]), grows)


def table(rows, grows="rows", full=False, others=None, **declared):
    named = {"out_x": rows} | (others or {})
    return table_of(piece(rows, grows, **declared), "Title", [], named.get, full, compact=False)


def texts(panel):
    return [[column.heading for column in panel.columns], *([entry.text for entry in row] for row in panel.rows)]


def figure(chart, rows, **declared):
    """Only out_x is switched on."""
    return figure_of(chart, [], {"out_x": piece(rows, **declared)}.get, str)
