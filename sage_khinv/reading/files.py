"""Text files in UTF-8, UTF-16 or Windows' Western encoding, with any line ends."""

from __future__ import annotations

import io
import json
import os
import sys
from collections.abc import Iterator

from .._util.checks import MAX_CHARACTERS


def _decoded(line: bytes) -> str:
    from charset_normalizer import from_bytes

    # Brackets and digits are no language, so the sample that is judged as one is cut to nothing.
    encodings = ["utf_8", "cp1252"]
    matches = from_bytes(line, 1, 1, 100, cp_isolation=encodings, preemptive_behaviour=False)
    return str(matches.best() or "\0")


def read_lines(path: str | os.PathLike[str], whole: bool = False) -> Iterator[str]:
    """
    Iterate over the lines of a file, or of standard input for ``"-"``, without their ends.

    Only one line is held at a time. The limit on text is for each line, or for the ``whole``.
    """
    name = "standard input" if path == "-" else repr(os.fspath(path))
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            if file.isatty():
                print("Reading standard input; end it with Ctrl-D.", file=sys.stderr)
            text = io.TextIOWrapper(file, json.detect_encoding(file.peek(4)), "surrogateescape")
            size = 0
            while line := text.readline(MAX_CHARACTERS + 1):
                if (size := len(line) + (size if whole else 0)) > MAX_CHARACTERS:
                    what = name if whole else f"a line of {name}"
                    raise ValueError(
                        f"{what} is too long: the limit is {MAX_CHARACTERS:,} characters"
                    )
                if not line.isascii():
                    line = _decoded(line.encode(errors="surrogateescape"))
                if "\0" in line:
                    raise UnicodeError
                yield line.rstrip("\n\x1a").lstrip("\ufeff")
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    except UnicodeError:
        raise ValueError(
            f"{name} is not text in UTF-8, UTF-16 or Windows-1252; "
            "if it is a spreadsheet, save it as CSV"
        ) from None
