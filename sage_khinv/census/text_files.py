"""Text files as editors and spreadsheets save them: any usual encoding, any line ends."""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack

from .._util.checks import MAX_CHARACTERS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or an archive; save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"\x1f\x8b": "compressed; unpack it",
    b"%PDF": "a PDF; copy the codes into a text file",
}


def _encoding(start: bytes, name: str) -> str:
    for magic, advice in _NOT_TEXT.items():
        if start.startswith(magic):
            raise ValueError(f"{name} is {advice}")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start[:4].count(0) == 2:
        return "utf-16-le" if start[0] else "utf-16-be"
    if 0 in start[:4]:
        raise ValueError(f"{name} is not a text file")
    return "utf-8"


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    """Iterate over the lines of a file, or of standard input for ``"-"``, without their ends."""
    name = "standard input" if path == "-" else repr(os.fspath(path))
    with ExitStack() as stack:
        try:
            raw = stack.enter_context(open(0 if path == "-" else path, "rb", closefd=path != "-"))
            if path == "-" and raw.isatty():
                print("Reading standard input; end it with Ctrl-D.", file=sys.stderr)
            encoding = _encoding(raw.peek(4), name)
        except OSError as error:
            raise ValueError(f"cannot read {name}: {error.strerror}") from None
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        text = io.TextIOWrapper(raw, encoding, errors)
        while line := text.readline(MAX_CHARACTERS + 1):
            if len(line) > MAX_CHARACTERS:
                raise ValueError(f"a line is too long: the limit is {MAX_CHARACTERS:,} characters")
            try:
                line.encode()
            except UnicodeEncodeError:  # not UTF-8, so the usual encoding of Western Windows
                line = line.encode(errors="surrogateescape").decode("cp1252", "replace")
            yield line.rstrip("\n\x1a").lstrip("\ufeff")


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a whole file, if it is within the limit for one PD code."""
    text = io.StringIO()
    for line in read_lines(path):
        text.write(line + "\n")
        if text.tell() > MAX_CHARACTERS:
            raise ValueError(f"the text is too long: the limit is {MAX_CHARACTERS:,} characters")
    return text.getvalue()
