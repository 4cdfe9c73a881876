"""Tables of a bigraded module, as text and as LaTeX, from its rows (i, q, order, multiplicity)."""

from collections.abc import Callable, Iterable, Sequence

Cell = list[tuple[int, int]]  # the (order, multiplicity) of the summands in one bidegree


def text_cell(cell: Cell, ring: str) -> str:
    """The direct sum in one bidegree. Over a ring with no h, order n is the quotient by n."""
    terms = []
    for order, multiplicity in cell:
        if not order:
            term = ring
        elif ring.endswith("[h]"):
            term = f"{ring}/h" if order == 1 else f"{ring}/h^{order}"
        else:
            term = f"{ring}/{order}"
        if multiplicity > 1:
            term = f"({term})^{multiplicity}" if order else f"{term}^{multiplicity}"
        terms.append(term)
    return " + ".join(terms)


def latex_cell(cell: Cell, ring: str) -> str:
    """As :func:`text_cell`, where ``ring`` is LaTeX."""
    terms = []
    for order, multiplicity in cell:
        if not order:
            term = ring
        elif ring.endswith("[h]"):
            term = f"{ring}/(h)" if order == 1 else f"{ring}/(h^{{{order}}})"
        else:
            term = f"{ring}/{order}"
        if multiplicity > 1:
            term = (f"({term})" if order else f"{{{term}}}") + f"^{{{multiplicity}}}"
        terms.append(term)
    return r" \oplus ".join(terms)


def _grid(rows: Iterable[Sequence[int]], show: Callable[[Cell], str]) -> list[list[str]]:
    """The heading of degrees i, then a line for each q from the top; empty for the zero module."""
    cells: dict[tuple[int, int], Cell] = {}
    for i, q, order, multiplicity in sorted(map(tuple, rows)):
        cells.setdefault((i, q), []).append((order, multiplicity))
    if not cells:
        return []
    columns = range(min(cells)[0], max(cells)[0] + 1)
    qs = {q for _, q in cells}
    step = 2 if len({q % 2 for q in qs}) == 1 else 1
    return [["", *map(str, columns)]] + [
        [str(q), *(show(cells.get((i, q), [])) for i in columns)]
        for q in range(max(qs), min(qs) - 1, -step)
    ]


def text_table(rows: Iterable[Sequence[int]], ring: str = "F2[h]") -> str:
    """The summands, each in the bidegree of its generator, with i across and q upwards."""
    grid = _grid(rows, lambda cell: text_cell(cell, ring) or ".")
    if not grid:
        return "0"
    grid[0][0] = "q\\i"
    margin, *widths = (max(map(len, column)) for column in zip(*grid))
    lines = [
        f"{q:>{margin}} | " + "  ".join(map(str.ljust, entries, widths)) for q, *entries in grid
    ]
    lines.insert(1, "-" * (margin + 1) + "+" + "-" * (len(lines[0]) - margin - 2))
    return "\n".join(line.rstrip() for line in lines)


def latex_table(rows: Iterable[Sequence[int]], ring: str) -> str:
    """As :func:`text_table`, as an array for mathematics mode."""
    grid = _grid(rows, lambda cell: latex_cell(cell, ring))
    if not grid:
        return "0"
    grid[0][0] = r"q \backslash i"
    heading, *body = (" & ".join(line) + r" \\" for line in grid)
    opening = r"\begin{array}{r|" + "c" * (len(grid[0]) - 1) + "}"
    return "\n".join([opening, heading + r" \hline", *body, r"\end{array}"])
