"""Tables of a bigraded module, as text and as LaTeX, from its rows (i, q, order, multiplicity)."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from operator import index

Summands = list[tuple[int, int]]  # the (order, multiplicity) of those in one bidegree
Grid = list[list[str]]

# LaTeX's article class at 10pt, in points and in lines
_PAGE_WIDTH, _PAGE_LINES = 345, 45


def merged_rows(rows: Iterable[Sequence[int]]) -> list[tuple[int, int, int, int]]:
    """Check, sort and merge the rows of a module."""
    counts: Counter[tuple[int, int, int]] = Counter()
    for row in rows:
        try:
            i, q, order, multiplicity = map(index, row)
        except (TypeError, ValueError):
            raise ValueError(
                f"{row!r:.60} is not four integers (i, q, order, multiplicity)"
            ) from None
        if order < 0 or multiplicity < 0:
            raise ValueError(f"the row {row!r} has a negative order or multiplicity")
        counts[i, q, order] += multiplicity
    return [(*key, count) for key, count in sorted(counts.items()) if count]


def subscript(value: int | str) -> str:
    """Return it with its digits lowered."""
    return str(value).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _variable(ring: str) -> str:
    return ring[-2] if ring.endswith(("[h]", "[t]")) else ""


def _power(base: str, exponent: int | str, latex: bool) -> str:
    return base if exponent == 1 else f"{base}^{{{exponent}}}" if latex else f"{base}^{exponent}"


def _cyclic(ring: str, order: int | str, multiplicity: int | str, latex: bool) -> str:
    if not order:
        return _power(f"{{{ring}}}" if latex and multiplicity != 1 else ring, multiplicity, latex)
    ideal = str(order)
    if variable := _variable(ring):
        ideal = ("({})" if latex else "{}").format(_power(variable, order, latex))
    term = f"{ring}/{ideal}"
    return term if multiplicity == 1 else _power(f"({term})", multiplicity, latex)


def text_cell(summands: Summands, ring: str) -> str:
    """The direct sum in one bidegree. Over a ring with no h, order n is the quotient by n."""
    return " + ".join(_cyclic(ring, *summand, latex=False) for summand in summands)


def _grid(rows: Iterable[Sequence[int]], show: Callable[[Summands], str], corner: str) -> Grid:
    """The heading of degrees i, then a line for each q from the top; empty for the zero module."""
    cells: dict[tuple[int, int], Summands] = {}
    for i, q, order, multiplicity in sorted(map(tuple, rows)):
        cells.setdefault((i, q), []).append((order, multiplicity))
    if not cells:
        return []
    columns = range(min(cells)[0], max(cells)[0] + 1)
    qs = {q for _, q in cells}
    step = 2 if len({q % 2 for q in qs}) == 1 else 1
    return [[corner, *map(str, columns)]] + [
        [str(q), *(show(cells.get((i, q), [])) for i in columns)]
        for q in range(max(qs), min(qs) - 1, -step)
    ]


def _as_text(grid: Grid, justify: Callable[[str, int], str] = str.ljust) -> str:
    margin, *widths = (max(map(len, column)) for column in zip(*grid))
    lines = [f"{q:>{margin}} | " + "  ".join(map(justify, entries, widths)) for q, *entries in grid]
    lines.insert(1, "-" * (margin + 1) + "+" + "-" * (len(lines[0]) - margin - 2))
    return "\n".join(line.rstrip() for line in lines)


def _as_latex(grid: Grid, alignment: str = "c") -> str:
    heading, *body = (" & ".join(line) + r" \\" for line in grid)
    opening = r"\begin{array}{r|" + alignment * (len(grid[0]) - 1) + "}"
    return "\n".join([opening, heading + r" \hline", *body, r"\end{array}"])


def text_table(rows: Iterable[Sequence[int]], ring: str = "F2[h]") -> str:
    """The summands, each in the bidegree of its generator, with i across and q upwards."""
    grid = _grid(rows, lambda summands: text_cell(summands, ring) or ".", "q\\i")
    return _as_text(grid) if grid else "0"


def latex_table(rows: Sequence[Sequence[int]], ring: str, compact: bool | None = None) -> str:
    """As :func:`text_table`, for mathematics mode. By default it is compact if it must be."""
    if not rows:
        return "0"

    def cell(summands: Summands) -> str:
        return r" \oplus ".join(_cyclic(ring, *summand, latex=True) for summand in summands)

    if compact is None:
        # No character of the text table is wider than 6pt when it is typeset.
        name = "F2" + f"[{_variable(ring)}]" * bool(_variable(ring))
        lines = text_table(rows, name).splitlines()
        compact = 6 * len(lines[1]) > _PAGE_WIDTH or len(lines) > _PAGE_LINES
    return _compact(rows, ring) if compact else _as_latex(_grid(rows, cell, r"q \backslash i"))


def _compact(rows: Sequence[Sequence[int]], ring: str) -> str:
    """Multiplicities by i and the diagonal q − 2i, in blocks as wide as a page, and a legend."""

    def cell(summands: Summands) -> str:
        return ",".join(f"{n}_{{{order}}}" if order else str(n) for order, n in summands)

    def width(column: Sequence[str]) -> float:
        """In points, at the size of a script, with the space between columns."""
        points = {"-": 6.3, ",": 2.4, "_": 0.0, "{": 0.0, "}": 0.0}
        return 10 + max(sum(points.get(c, 4) for c in entry) for entry in column)

    diagonal = [(i, q - 2 * i, order, n) for i, q, order, n in rows]
    margin, *columns = zip(*_grid(diagonal, cell, r"q-2i \backslash i"))
    blocks: list[list[Sequence[str]]] = []
    for column in columns:
        if not blocks or sum(map(width, [*blocks[-1], column])) > _PAGE_WIDTH - 50:
            blocks.append([])
        blocks[-1].append(column)
    parts = []
    for block in blocks:
        lines = [line for line in zip(margin, *block) if any(line[1:])]
        parts.append(_as_latex([[x and rf"\scriptstyle {x}" for x in line] for line in lines]))
    legend = rf"\scriptstyle n = {_cyclic(ring, 0, 'n', latex=True)}"
    if any(row[2] for row in rows):
        legend += rf", \quad n_k = {_cyclic(ring, 'k', 'n', latex=True)}"
    body = " \\\\ \\\\[-8pt]\n".join([*parts, legend])
    return f"\\begin{{array}}{{l}}\n{body}\n\\end{{array}}"


def _triangle(levels: Sequence[Sequence[int]], corner: str) -> Grid:
    depth = len(levels)
    lines = [[str(B), *map(str, row), *[""] * (depth - B)] for B, row in enumerate(levels, 1)]
    return [[corner, *map(str, range(depth))], *lines]


def text_triangle(levels: Sequence[Sequence[int]]) -> str:
    """The values s_{A,B}, which are ``levels[B - 1][A]``, with A across and B downwards."""
    return _as_text(_triangle(levels, "B\\A"), str.rjust)


def latex_triangle(levels: Sequence[Sequence[int]]) -> str:
    """As :func:`text_triangle`, for mathematics mode."""
    return _as_latex(_triangle(levels, r"B \backslash A"), "r")
