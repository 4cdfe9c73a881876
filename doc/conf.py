"""Sphinx settings. Docstrings follow Sage's style: backquotes are mathematics."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import sage_khinv  # noqa: E402
from sage_khinv._util.requirements import require_sage

require_sage()

project = "sage_khinv"
author = "The sage_khinv developers"
release = sage_khinv.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "sage"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries = False

html_title = "sage_khinv"
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "body_max_width": "auto", "code_font_size": "0.85em"}
mathjax3_config = {
    "tex": {
        "macros": {
            "ZZ": r"\mathbf{Z}",
            "RR": r"\mathbf{R}",
            "QQ": r"\mathbf{Q}",
            "GF": [r"\mathbf{F}_{#1}", 1],
            "Bold": [r"\mathbf{#1}", 1],
        }
    }
}


def drop_tests(app, what, name, obj, options, lines):
    """Leave out a docstring's TESTS, as Sage's own manual does."""
    for k, line in enumerate(lines):
        if line.startswith("TESTS:"):
            del lines[k:]
            return


def setup(app):
    from pygments.lexers.python import PythonLexer
    from pygments.token import Generic

    class SageLexer(PythonLexer):
        """Python with Sage's prompts; other text, such as output, is left plain."""

        def get_tokens_unprocessed(self, text):
            position = 0
            for line in text.splitlines(keepends=True):
                if line.startswith(("sage: ", "....: ")):
                    yield position, Generic.Prompt, line[:6]
                    for offset, token, value in super().get_tokens_unprocessed(line[6:]):
                        yield position + 6 + offset, token, value
                else:
                    yield position, Generic.Output, line
                position += len(line)

    app.add_lexer("sage", SageLexer)
    app.connect("autodoc-process-docstring", drop_tests)
