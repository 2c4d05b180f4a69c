"""A formula as a tree of calls and brackets. Operators stay in sequence, since nothing here needs their precedence."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import formualizer

from quantsheet.addin.workbook.addresses import shifted

# How Excel and Calc store calls of add-in functions and of newer built-in ones.
_STORED_PREFIX = re.compile(r"^(?:.*!)?(?:_xl[a-z]+\.)*(?:ORG\.QUANTSHEET\.IMPL\.F)?", re.IGNORECASE | re.DOTALL)
_DEEPEST = 150  # Excel allows 64 levels of functions


class UnsupportedError(Exception):
    """A formula that cannot be calculated here. Its cell keeps the value that is stored."""


@dataclass(frozen=True)
class Token:
    kind: Literal["reference", "array", "other"]
    text: str


@dataclass(frozen=True)
class Call:
    """A function call, its name in upper case without prefixes; brackets are a call with no name."""

    name: str
    arguments: tuple["Expression", ...]


Expression = tuple[Token | Call, ...]


def parse(formula: str) -> Expression:
    tokens = iter(_tokens(formula))
    expressions, closed = _arguments(tokens, 0)
    if closed or len(expressions) > 1:
        raise UnsupportedError("its brackets do not match")
    return expressions[0]


def written(expression: Expression) -> str:
    return "".join(
        f"{node.name}({','.join(map(written, node.arguments))})" if isinstance(node, Call) else node.text
        for node in expression
    )


def walk(expression: Expression) -> Iterator[Token | Call]:
    for node in expression:
        yield node
        for argument in node.arguments if isinstance(node, Call) else ():
            yield from walk(argument)


def copied(formula: str, rows: int, columns: int) -> str:
    """The formula as it reads when copied so many rows down and columns right."""
    try:
        tokens = _tokens(formula)
    except UnsupportedError:
        return formula
    return "".join(shifted(text, rows, columns) if detail == "Range" else text for text, _, detail in tokens)


@functools.lru_cache(maxsize=4096)
def _tokens(formula: str) -> list[tuple[str, str, str]]:
    try:
        tokens = formualizer.tokenize(f"={formula}").tokens()
    except formualizer.TokenizerError as error:
        raise UnsupportedError(f"it cannot be read ({error})") from error
    return [(token.value, str(token.token_type), str(token.subtype)) for token in tokens]


def _arguments(tokens: Iterator[tuple[str, str, str]], depth: int) -> tuple[tuple[Expression, ...], bool]:
    """The expressions up to the closing bracket, and whether there was one."""
    if depth > _DEEPEST:
        raise UnsupportedError(f"its brackets are nested more than {_DEEPEST} deep")
    arguments: list[list[Token | Call]] = [[]]
    for text, kind, detail in tokens:
        nodes = arguments[-1]
        if kind == "Array":
            nodes.append(Token("array", text + _rest_of_array(tokens)))
        elif detail == "Open":
            nodes.append(Call(_STORED_PREFIX.sub("", text[:-1]).upper(), _arguments(tokens, depth + 1)[0]))
        elif detail == "Close":
            return tuple(map(tuple, arguments)), True
        elif kind == "Sep":
            arguments.append([])
        elif text == "#" and nodes:
            nodes.append(Call("ANCHORARRAY", ((nodes.pop(),),)))
        elif kind != "Whitespace":
            nodes.append(Token("reference" if detail == "Range" else "other", text))
    return tuple(map(tuple, arguments)), False


def _rest_of_array(tokens: Iterator[tuple[str, str, str]]) -> str:
    texts = []
    for text, kind, _ in tokens:
        texts.append("" if kind == "Whitespace" else text)
        if kind == "Array":
            break
    return "".join(texts)
