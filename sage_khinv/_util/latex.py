"""Plain text as LaTeX, for pdflatex with no package."""

import itertools
import unicodedata

_MATH = {
    "−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "∘": r"\circ", "⊕": r"\oplus",
    "⊗": r"\otimes", "→": r"\to", "←": r"\leftarrow", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq",
    "∞": r"\infty", "∂": r"\partial", "∅": r"\emptyset", "♯": r"\sharp", "♮": r"\natural",
    "↦": r"\mapsto", "≃": r"\simeq",
    "′": "{}'", "•": r"\bullet", "λ": r"\lambda", "Λ": r"\Lambda", "ς": r"\varsigma",
    # LaTeX and Unicode agree on the names of the other Greek letters.
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδεζηθικμνξπρστυφχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΥΦΨΩ"},
}  # fmt: skip
_CHARACTERS = {
    **{c: rf"\ensuremath{{{name}}}" for c, name in _MATH.items()},
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: "{" + c + "}" for c in "[]*"},  # after \\ these would be its arguments
    **{c: c + "{}" for c in "-'"},  # no ligatures
    **{c: c for c in "ßæÆœŒøØłŁı–—‘’“”¡¿§°"},
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_ACCENTS = {
    "\u0300": r"\`", "\u0301": r"\'", "\u0302": r"\^", "\u0303": r"\~", "\u0304": r"\=",
    "\u0305": r"\=", "\u0306": r"\u", "\u0307": r"\.", "\u0308": r"\"", "\u030a": r"\r",
    "\u030b": r"\H", "\u030c": r"\v", "\u0323": r"\d", "\u0327": r"\c", "\u0332": r"\underline",
}  # fmt: skip
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def _letters(text: str) -> str:
    pieces: list[str] = []
    for whole in text:
        for c in whole if whole in _CHARACTERS else unicodedata.normalize("NFKD", whole):
            if c in _ACCENTS and pieces:
                pieces[-1] = f"{_ACCENTS[c]}{{{pieces[-1]}}}"
            elif c.isspace():
                pieces.append(" ")
            else:
                pieces.append(_CHARACTERS.get(c, c if "!" <= c <= "~" else f"(U+{ord(c):04X})"))
    return "".join(pieces)


def tex_text(text: str) -> str:
    r"""
    Return LaTeX that prints ``text`` as it stands. A letter that LaTeX lacks prints as its code.

    EXAMPLES::

        sage: from sage_khinv._util.latex import tex_text
        sage: print(tex_text(r"9_46 \input{x} τK₁ 結"))
        9\_46 \textbackslash{}input\{x\} \ensuremath{\tau}K\textsubscript{1} (U+7D50)
    """
    runs = itertools.groupby(
        text, lambda c: _SCRIPTS.get(unicodedata.decomposition(c).split(" ")[0])
    )
    return "".join(
        f"{command}{{{_letters(''.join(run))}}}" if command else _letters("".join(run))
        for command, run in runs
    )
