"""
Lists of knots: plain lines, JSON lines, or the rows of a spreadsheet.

Each knot becomes a description (see :func:`~.knots.described`) with the number of its ``line``.
A line that cannot be read becomes one with an ``error``, and costs no other line.
"""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from .._util.checks import MAX_CHARACTERS, quoted
from .knots import (
    JSON_OBJECT,
    NAMED_KNOT,
    described,
    field_positions,
    is_sum,
    load_json,
    table_name,
)

Description = dict[str, Any]

_MOST_TITLE_LINES = 50
_MOST_LINES_OF_A_RECORD = 2000
_SEPARATORS = "\t,;| "
_FILLER = " \t,;|\"'\xa0"
_BLANK = re.compile(r"[\s,;|\"'\u200b]*(?:#|%|//|```|\Z)|[ |:]*---[-|: ]*\Z")
_COMMENT = re.compile(r"(?<=\s)#.*")
_PD_CODE = re.compile(r"[\[({] ?X?[\[({] ?\d|\bX(?:\d{4}\b|_?[\[{]?\d{1,9}, ?\d)")
_NAMED = re.compile(NAMED_KNOT)
_SUMMANDS = re.compile(rf"{NAMED_KNOT}(?: {{0,9}}# {{0,9}}{NAMED_KNOT})*")
# Before a knot, these are more likely to say what to do with it than to name it.
_OPERATOR = re.compile(r"^[-\u2212~]$|\s[#+]$|^(?:the )?(?:mirror|reverse)(?: image)? of$", re.I)
_CODE = (
    r"""["']?(?:[\[{]|\( ?[(\d]|PD ?[\[(]|(?:[PT]|Link|Knot) ?\("""
    r"|X_?[\[{]|X\d{4}\b|X\d{1,9},\d)"
)
_CODE_AT_START = re.compile(_CODE, re.I)
_CODE_AFTER_NAME = re.compile(r"(?<=[\s,;|:=])" + _CODE, re.I)


def _depth(text: str) -> int:
    return sum(map(text.count, "[({")) - sum(map(text.count, "])}"))


class _Lines:
    """Numbered lines, with a look ahead."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self._ahead: deque[str] = deque()
        self.number = 0

    def peek(self, k: int = 0) -> str | None:
        while len(self._ahead) <= k:
            line = next(self._lines, None)
            if line is None:
                return None
            self._ahead.append(line)
        return self._ahead[k]

    def take(self, count: int = 1) -> str:
        self.number += count
        return "\n".join(self._ahead.popleft() for _ in range(count))

    def span(self, opened: Callable[[str, int], int], most: int = _MOST_LINES_OF_A_RECORD) -> int:
        """Return the number of lines up to where the first one's brackets or quotes close, or 1."""
        state = size = 0
        for k in range(most):
            line = self.peek(k)
            if line is None or (size := size + len(line)) > MAX_CHARACTERS:
                break
            state = opened(line, state)
            if state <= 0:
                return k + 1 if state == 0 else 1
        return 1


def _cells(row: str, separator: str) -> list[str]:
    """Split a row. A code in brackets is one cell, even when it was saved without quotes."""
    if len(row) >= csv.field_size_limit():
        csv.field_size_limit(MAX_CHARACTERS + 1)
    try:
        pieces = next(csv.reader([row.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ValueError("the quotation marks of this row do not match") from None
    cells: list[list[str]] = []
    depth = 0
    for piece in pieces:
        if depth > 0:
            cells[-1].append(piece)
            depth += _depth(piece)
        else:
            cells.append([piece])
            depth = _depth(piece) if _CODE_AT_START.match(piece) else 0
    return [separator.join(cell).strip() for cell in cells]


def _header(line: str) -> tuple[str, list[str]] | None:
    """Return the separator and the headings, if ``line`` names a column of knots."""
    if "[" in line or "{" in line:
        return None
    best = None
    for separator in _SEPARATORS:
        headings = _cells(line.lstrip("#"), separator)
        fields = field_positions(headings).keys()
        # A title or a comment may well hold the word "knots", but is not made of headings.
        wordy = separator == " " or line.startswith("#")
        if wordy and len(fields) < max(2, len(headings)):
            continue
        if fields & {"name", "pd", "knot"} and (not best or (len(fields), len(headings)) > best[0]):
            best = (len(fields), len(headings)), separator, headings
    return best and best[1:]


def _is_knot(line: str) -> bool:
    """Return whether ``line`` looks like a knot, rather than a title."""
    first = re.split(r"[\s,;|]", line.strip(_FILLER), maxsplit=1)[0].strip(_FILLER)
    return bool(
        JSON_OBJECT.match(line)
        or _PD_CODE.search(line)
        or re.search(r"\b[PT]\(-?\d", line)
        or (table_name(first) and " " not in _COMMENT.sub("", line).strip())
    )


def _find_header(lines: _Lines) -> tuple[str, list[str]] | None:
    """Skip the titles and the header, if there is one before the first knot."""
    best, count = None, 0
    for k in range(_MOST_TITLE_LINES):
        line = lines.peek(k)
        if line is None or (not _BLANK.match(line) and _is_knot(line)):
            break
        header = _header(line)
        # A title can be the single word "Knots"; the true header then names more fields.
        if header and (
            not best or len(field_positions(header[1])) >= len(field_positions(best[1]))
        ):
            best, count = header, k + 1
    if best:
        lines.take(count)
    return best


def _from_row(row: str, separator: str, headings: list[str]) -> Description | None:
    cells = _cells(row, separator)
    positions = field_positions(headings)
    if (
        field_positions(cells[k] for k in positions.values() if k < len(cells)).keys()
        == positions.keys()
    ):
        return None  # the header again, as where two files were joined
    if any(cells[len(headings) :]):
        raise ValueError(f"the row has {len(cells)} cells, but the header has {len(headings)}")
    return described({heading: cell for heading, cell in zip(headings, cells) if cell})


def _from_line(line: str) -> Description:
    if JSON_OBJECT.match(line):
        return described(load_json(line.rstrip(", \t")))
    line = line.strip()
    # The name of a code may itself be a knot, such as T(2,3) or 3_1 # 4_1.
    named = _SUMMANDS.match(line)
    start = named.end() if named else 0
    if named and line[start:].lstrip().startswith("#"):
        if not is_sum(line) and _PD_CODE.search(line):
            raise ValueError(
                "'#' could start a comment or be part of the name; put the name in quotes, "
                "or the comment on a line of its own"
            )
        return {"knot": line if is_sum(line) else named[0]}
    if not named and _CODE_AT_START.match(line):
        return {"knot": line.strip(_FILLER)}
    code = _CODE_AFTER_NAME.search(line, start)
    if not code:
        return {"knot": line if is_sum(line) else _COMMENT.sub("", line).strip(_FILLER)}
    name, knot = line[: code.start()].strip(_FILLER + ":="), line[code.start() :].strip(_FILLER)
    if _OPERATOR.search(name):
        raise ValueError(
            f"{quoted(name)} could be a name or an operation on the knot; "
            "change the name, or use an option such as --mirror"
        )
    if _NAMED.match(knot):
        if named and "," in line[start : code.start()]:
            raise ValueError("this line holds several knots; give each a line of its own")
        if not is_sum(knot):
            knot = _COMMENT.sub("", knot).strip(_FILLER)
    return {"knot": knot} | ({"name": name} if name else {})


def _from_json_list(lines: _Lines) -> Iterator[Description]:
    parts, size = [], 0
    while lines.peek() is not None:
        parts.append(lines.take())
        if (size := size + len(parts[-1])) > MAX_CHARACTERS:
            raise ValueError("this JSON list is too long; write one object a line")
    for item in load_json("\n".join(parts)):
        try:
            yield described(item) if isinstance(item, dict) else {"knot": item}
        except ValueError as error:
            yield {"error": str(error), "text": str(item)}


def read_list(text: Iterable[str]) -> Iterator[Description]:
    """Iterate over the descriptions of the knots in the lines ``text``."""
    lines = _Lines(text)
    if re.match(r'\s*\[\s*(?:\{\s*)?"', "".join((lines.peek(k) or "")[:200] for k in range(5))):
        yield from _from_json_list(lines)
        return
    header = _find_header(lines)
    while (first := lines.peek()) is not None:
        number = lines.number + 1
        # In a table, a name may begin with a comment's mark.
        if _BLANK.match(first) and not (header and _is_knot(first) and first[1:2] != " "):
            lines.take()
            continue
        record = lines.take(_row_span(lines, *header) if header else _line_span(lines))
        try:
            description = _from_row(record, *header) if header else _from_line(record)
        except ValueError as error:
            description = {"error": str(error), "text": record}
        if description is not None:
            yield description | {"line": number}


def _line_span(lines: _Lines) -> int:
    """Return how many lines the next knot takes: a code may be spread over several."""
    if JSON_OBJECT.match("".join((lines.peek(k) or "")[:200] for k in range(2))):
        return lines.span(lambda line, depth: depth + _depth(line))
    return lines.span(lambda line, depth: depth + _depth(_COMMENT.sub("", " " + line)))


def _row_span(lines: _Lines, separator: str, headings: list[str]) -> int:
    """Return how many lines the next row takes: a quoted cell may hold line ends."""
    count = lines.span(lambda line, inside: (inside + line.count('"')) % 2)
    row = "\n".join(lines.peek(k) or "" for k in range(count))
    # Two stray quotation marks must not swallow the rows between them.
    with suppress(csv.Error, ValueError):
        if count > 1 and len(_cells(row, separator)) == len(headings):
            next(csv.reader([row], delimiter=separator, skipinitialspace=True, strict=True))
            return count
    return 1
