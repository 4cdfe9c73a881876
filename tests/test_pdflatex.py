"""What we write in LaTeX compiles. These tests need pdflatex, and the pictures need TikZ."""

import shutil
import subprocess

import pytest

from sage_khinv import involutive_knots, load_results, run_census
from sage_khinv._util.latex import tex_text


def pdflatex(folder, body, preamble=""):
    """Compile ``body``, and return the log."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    text = f"\\documentclass{{article}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    (folder / "page.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    log = (folder / "page.log").read_text(errors="replace")
    assert "Missing character" not in log
    return log


def test_any_text(tmp_path):
    codes = [*range(0x500), *range(0x1E00, 0x2300), 0x7D50, 0x1F600]
    pdflatex(tmp_path, "\n\n".join(tex_text(f"x{chr(code)}") for code in codes))


def test_a_census(tmp_path):
    names = ["K₁", "τ(K)", "a--b", "[1]*", "Schütz", r"\input{x}_$%&#~^", "s̲ ≠ s̄"]
    run_census(dict.fromkeys(names, "3_1") | {"bad": "[[1,2"}, tmp_path / "out")
    pdflatex(tmp_path, load_results(tmp_path / "out").latex())


def test_homologies_and_pictures(tmp_path):
    from sage.all import latex

    K = involutive_knots.pretzel(-3, 3, -3)
    homologies = [K.khovanov_homology(), K.involutive_khovanov_homology(reduced=True)]
    pictures = [K.plot(), K.plot(labels=True), *(H.plot() for H in homologies)]
    body = [f"${latex(H)}$" for H in homologies] + [picture.tikz() for picture in pictures]
    preamble = r"\usepackage{amsmath,amssymb,tikz}\newcommand{\Bold}[1]{\mathbf{#1}}"
    pdflatex(tmp_path, "\n\n".join(body), preamble)
