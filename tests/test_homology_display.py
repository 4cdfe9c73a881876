"""Tables that fit a page, and pictures that work as Sage's graphics do."""

import re
import subprocess
import sys

import numpy
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from sage.all import (
    QQ,
    ZZ,
    Graphics,
    dumps,
    graphics_array,
    latex,
    loads,
    multi_graphics,
    plot,
    point,
)

from sage_khinv import BigradedModule, involutive_knots
from sage_khinv.drawing import Picture
from tests.test_pdflatex import pdflatex

SMALL = BigradedModule([(0, 1, 0, 1), (0, 3, 0, 1), (3, 7, 2, 3)])


def read_compact(text):
    """Return the rows that a compact table shows."""
    rows = []
    for block in re.findall(r"\{r\|c+\}\n(.*?)\\end", text.replace(r"\scriptstyle ", ""), re.S):
        heading, *lines = (line.split(r"\\")[0].split("&") for line in block.splitlines())
        for delta, *cells in lines:
            for i, cell in zip(map(int, heading[1:]), cells, strict=True):
                for n, order in re.findall(r"(\d+)(?:_\{(\d+)\})?", cell):
                    rows.append((i, int(delta) + 2 * i, int(order or 0), int(n)))
    return sorted(rows)


@pytest.fixture(scope="module")
def homologies():
    W = involutive_knots.pretzel(-3, 3, -3).whitehead_double()
    T = involutive_knots.torus(3, 4)
    wide = [W.involutive_khovanov_homology(), W.khovanov_homology().at_h_zero()]
    return [*wide, T.involutive_khovanov_homology(), T.khovanov_homology(ring=ZZ), SMALL]


def test_the_compact_table_has_every_summand(homologies):
    for H in homologies:
        assert read_compact(str(H.latex_table(compact=True))) == H.rows()
    assert latex(SMALL) == SMALL.latex_table(compact=False)


def test_every_table_fits_a_page(homologies, tmp_path):
    body = "".join(rf"\[{latex(H)}\]\newpage" + "\n" for H in homologies)
    assert "Overfull" not in pdflatex(tmp_path, body, "")
    plain = homologies[0].latex_table(compact=False)
    assert "Overfull" in pdflatex(tmp_path, rf"\[{plain}\]", "")


def ink(figure):
    """Return which pixels are coloured, and not grey."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return numpy.ptp(numpy.asarray(canvas.buffer_rgba())[..., :3], axis=2) > 60


def test_a_picture_is_a_graphics(tmp_path):
    picture = SMALL.plot()
    assert isinstance(picture, Graphics) and isinstance(picture, Picture)
    assert plot(picture) is picture and loads(dumps(picture)).svg() == picture.svg()
    left, right = numpy.array_split(ink(graphics_array([picture, Graphics()]).matplotlib()), 2, 1)
    assert left.any() and not right.any()
    both = loads(dumps(picture + point((0, 0), color="black")))
    assert ink(both.matplotlib()).any() and ink(multi_graphics([picture]).matplotlib()).any()
    picture.save(tmp_path / "a.eps")
    picture.save_image(str(tmp_path / "a.png"), figsize=2)
    assert all(path.stat().st_size > 1000 for path in tmp_path.iterdir())


def test_lines_and_dots_grow_with_the_figure():
    small, large = (ink(SMALL.plot().matplotlib(figsize=n)).sum() for n in (5, 10))
    assert 3 < large / small < 5


def test_pictures_need_no_sage():
    code = (
        "import pickle, sys; from sage_khinv.drawing import plot_homology;"
        "picture = pickle.loads(pickle.dumps(plot_homology([(0, 1, 0, 1)])));"
        "assert picture.png() and 'sage' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("ring, dots, towers", [(ZZ, 1, 0), (QQ["t"], 4, 2), (QQ["h"], 4, 2)])
def test_only_a_variable_draws_towers_and_chains(ring, dots, towers):
    svg = BigradedModule([(0, 1, 0, 1), (0, 3, 0, 1), (3, 7, 4, 1)], ring).plot(legend=False).svg()
    assert (svg.count('<circle class="torsion"'), svg.count('"arrowhead"')) == (dots, towers)
