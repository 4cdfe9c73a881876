"""Text files in UTF-8, UTF-16 or Windows' Western encoding, with any line ends."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator

MAX_FILE_BYTES = 1 << 30


def read_lines(path: str | os.PathLike[str], most_bytes: int = MAX_FILE_BYTES) -> Iterator[str]:
    """Iterate over the lines of a file, or of standard input for ``"-"``, without their ends."""
    from charset_normalizer import from_bytes

    name = "standard input" if path == "-" else repr(os.fspath(path))
    data = bytearray()
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            if file.isatty():
                print("Reading standard input; end it with Ctrl-D.", file=sys.stderr)
            while chunk := file.read1(1 << 20):
                data += chunk
                if max(len(data), os.fstat(file.fileno()).st_size) > most_bytes:
                    raise ValueError(f"{name} is too long: the limit is {most_bytes:,} bytes")
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    # Brackets and digits are no language, so the sample that is judged as one is cut to nothing.
    match = from_bytes(
        data,
        steps=1,
        chunk_size=1,
        threshold=100,
        cp_isolation=["utf_8", "utf_16", "cp1252"],
        preemptive_behaviour=False,
    ).best()
    if match is None or "\0" in str(match):
        raise ValueError(
            f"{name} is not text in UTF-8, Windows-1252, or UTF-16 with a byte order mark; "
            "if it is a spreadsheet, save it as CSV"
        )
    lines = io.TextIOWrapper(io.BytesIO(data), match.encoding)
    return (line.rstrip("\n\x1a").lstrip("\ufeff") for line in lines)
