"""The results of a census as records, a table, a data frame, CSV or LaTeX."""

from __future__ import annotations

import csv
import html
import io
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, overload

from .._util.checks import quoted
from .._util.latex import tex_text
from .._util.requirements import require, require_sage
from .journal import Record, outcome, part, read_records

if TYPE_CHECKING:
    from pandas import DataFrame
    from sage.misc.table import table as SageTable

_USUAL_COLUMNS = ("name", "class", "crossings", "ring", "lower", "upper", "s", "borel", "error")
_IF_PRESENT = ("class", "ring", "borel", "error")
_FURTHER_COLUMNS = (
    "ssi", "kh", "khi", "pd", "involution", "loops", "signs", "seconds", "peak_bytes",
    "cause", "note", "line", "index", "classes", "s_by_characteristic", "borel_homology",
)  # fmt: skip
_WHOLE_NUMBERS = (
    "class", "classes", "crossings", "lower", "upper", "s", "peak_bytes", "line", "index",
)  # fmt: skip
_LATEX_HEADINGS = {"lower": r"$\underline{s}$", "upper": r"$\overline{s}$", "s": "$s$"}


def _value(record: Record, column: str) -> object:
    if column in ("lower", "upper"):
        return (record.get("ssi") or (None, None))[column == "upper"]
    return record.get(column)


def _text(value: object) -> str:
    text = "" if value is None else value if isinstance(value, str) else json.dumps(value)
    return "".join(c if c.isprintable() else " " for c in text)


def _csv_cell(value: object) -> str:
    text = _text(value)
    # A spreadsheet would run such text as a formula.
    return (
        "'" + text if isinstance(value, str) and text.lstrip().startswith(tuple("=+-@")) else text
    )


def _without_repeats(records: Iterable[Record]) -> Iterator[Record]:
    """Iterate over one line for each job, a result rather than an error, unless two disagree."""
    jobs: dict[str, dict[str, Record]] = {}
    for record in records:
        job = json.dumps([record["key"], record["index"], part(record), record.get("settings")])
        answer = "error" if "error" in record else json.dumps(outcome(record))
        jobs.setdefault(job, {}).setdefault(answer, record)
    for lines in jobs.values():
        yield from [line for line in lines.values() if "error" not in line] or lines.values()


class Results(Sequence[Record]):
    r"""
    The lines of a census, as dicts, in the order of its list of knots.

    Each export takes ``columns``, a list of keys of the lines, where ``"lower"`` and
    ``"upper"`` stand for the two entries of ``"ssi"``.

    EXAMPLES::

        sage: from sage_khinv import load_results, run_census
        sage: out = tmp_filename(ext=".jsonl")
        sage: _ = run_census({"K": "P(-3,3,-3)", "trefoil": "P(-1,-1,-1)"}, out)
        sage: results = load_results(out); results
        Results of a census of 2 knots
        sage: results.table()
          name      crossings   lower   upper   s
        ├─────────┼───────────┼───────┼───────┼───┤
          K         9           0       2       0
          trefoil   3           2       2       2
        sage: print(results.csv(["name", "upper"]))
        name,upper
        K,2
        trefoil,2
    """

    def __init__(self, records: Iterable[Record]) -> None:
        self._records = sorted(records, key=lambda record: (record["index"], part(record)))

    def __len__(self) -> int:
        return len(self._records)

    @overload
    def __getitem__(self, k: int) -> Record: ...
    @overload
    def __getitem__(self, k: slice) -> Results: ...
    def __getitem__(self, k: int | slice) -> Record | Results:
        return Results(self._records[k]) if isinstance(k, slice) else self._records[k]

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records)

    def __repr__(self) -> str:
        return f"Results of a census of {len(self)} knot{'s' * (len(self) != 1)}"

    def anomalous(self) -> Results:
        r"""
        Return the results with `(\underline{s}, \overline{s}) \neq (s, s)`.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census(["8_21"], out)
            sage: [(line["name"], line["ssi"]) for line in load_results(out).anomalous()]
            [('8_21b', [2, 4])]
        """
        return Results(r for r in self if r.get("ssi") and r["ssi"] != [r["s"], r["s"]])

    def errors(self) -> Results:
        r"""
        Return the lines that hold an error.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census(["3_1", "8_17"], out)
            sage: [(line["name"], line["cause"]) for line in load_results(out).errors()]
            [('8_17', 'input')]
        """
        return Results(record for record in self if "error" in record)

    def _has(self, column: str) -> bool:
        return any(column in record for record in self)

    def _grid(self, columns: Sequence[str] | None) -> tuple[list[str], list[list[object]]]:
        if columns is None:
            columns = [c for c in _USUAL_COLUMNS if c not in _IF_PRESENT or self._has(c)]
        known = _USUAL_COLUMNS + _FURTHER_COLUMNS
        columns = [columns] if isinstance(columns, str) else list(columns)
        for column in columns:
            if column not in known:
                raise ValueError(
                    f"there is no column {quoted(column)}; choose from {', '.join(known)}"
                )
        return columns, [[_value(record, column) for column in columns] for record in self]

    def csv(self, columns: Sequence[str] | None = None) -> str:
        r"""
        Return the results as CSV. Text that a spreadsheet would run gets an apostrophe.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census({"=K": "3_1"}, out)
            sage: print(load_results(out).csv())
            name,crossings,lower,upper,s
            '=K,3,2,2,2
        """
        headings, rows = self._grid(columns)
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(headings)
        writer.writerows(map(_csv_cell, row) for row in rows)
        return text.getvalue()

    def latex(self, columns: Sequence[str] | None = None) -> str:
        r"""
        Return the results as a LaTeX ``tabular``, in which names are plain text.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census({"K₁": "3_1"}, out)
            sage: print(load_results(out).latex(["name", "s"]))
            \begin{tabular}{lr}
            name & $s$ \\ \hline
            K\textsubscript{1} & $2$ \\
            \end{tabular}
        """
        headings, rows = self._grid(columns)

        def cell(value: object) -> str:
            return f"${value}$" if isinstance(value, (int, float)) else tex_text(_text(value))

        alignment = "".join("l" if column in ("name", "error") else "r" for column in headings)
        lines = [r"\begin{tabular}{" + alignment + "}"]
        lines.append(" & ".join(_LATEX_HEADINGS.get(c, cell(c)) for c in headings) + r" \\ \hline")
        lines += [" & ".join(map(cell, row)) + r" \\" for row in rows]
        return "\n".join([*lines, r"\end{tabular}", ""])

    def table(self, columns: Sequence[str] | None = None) -> SageTable:
        r"""
        Return the results as a Sage ``table``.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census(["3_1"], out)
            sage: load_results(out).table(["name", "s"])
              name   s
            ├──────┼───┤
              3_1    2
        """
        sage = require_sage()
        headings, rows = self._grid(columns)
        cells = [headings, *([_text(value) for value in row] for row in rows)]
        body = "".join(
            "<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) + "</tr>"
            for row in cells
        )
        # Sage's own would take a name for LaTeX or HTML.
        table = sage.table(cells, header_row=True)
        table._latex_ = lambda: self.latex(headings)
        table._html_ = lambda: f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'
        return table

    def pandas(self, columns: Sequence[str] | None = None) -> DataFrame:
        r"""
        Return the results as a pandas ``DataFrame``, by default with every filled column.

        EXAMPLES::

            sage: from sage_khinv import load_results, run_census
            sage: out = tmp_filename(ext=".jsonl")
            sage: _ = run_census(["8_21"], out)
            sage: load_results(out).pandas(["name", "upper"])
                name  upper
            0  8_21a      2
            1  8_21b      4
        """
        pandas = require("pandas", "pandas", "pandas")
        always = [c for c in _USUAL_COLUMNS if c not in _IF_PRESENT] + ["error"]
        every = [c for c in _USUAL_COLUMNS + _FURTHER_COLUMNS if c in always or self._has(c)]
        headings, rows = self._grid(every if columns is None else columns)
        whole = set(_WHOLE_NUMBERS) & set(headings)
        return pandas.DataFrame(rows, columns=headings).astype(dict.fromkeys(whole, "Int64"))


def load_results(path: str | os.PathLike[str]) -> Results:
    r"""
    Return the :class:`Results` in the file ``path``, whose census may still be running.

    A line that is repeated, as after joining two copies of a file, counts once.

    EXAMPLES::

        sage: from sage_khinv import load_results, run_census
        sage: out = tmp_filename(ext=".jsonl")
        sage: _ = run_census(["P(-3,3,-3)"], out)
        sage: load_results(out)[0]["ssi"]
        [0, 2]
    """
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            return Results(_without_repeats(record for _, record in read_records(file, name)))
    except OSError as error:
        raise ValueError(f"cannot read {name!r}: {error.strerror}") from None
