r"""
PD codes as text

One reader serves every notation: lists and tuples of Python, Sage and SnapPy, KnotInfo's
semicolons, Mathematica's ``PD[X[...], ...]`` and braces, the Knot Atlas's ``X1425``, one
crossing a line, and what LaTeX, a PDF or a web page makes of those. Nothing is evaluated.

EXAMPLES::

    sage: from sage_khinv.diagrams.pd_text import parse_pd
    sage: parse_pd("PD[X[1, 5, 2, 4], X[3, 1, 4, 6], X[5, 3, 6, 2]]")
    [(1, 5, 2, 4), (3, 1, 4, 6), (5, 3, 6, 2)]
    sage: parse_pd("X1524 X3146 X5362") == _
    True
"""

from __future__ import annotations

import html
import re
import unicodedata
from dataclasses import dataclass, field

from .._util.checks import (
    MAX_CHARACTERS,
    MAX_CROSSINGS,
    MAX_DIGITS,
    MAX_NESTING,
    check_crossing_count,
    quoted,
)
from .diagram import Crossing, _as_crossing

NO_SUMS = (
    "'#' between two knots could be a connected sum, which depends on where it is taken; "
    "use connected_sum in Python, or give the PD code of the sum"
)

# Every pattern must stay linear: no unbounded repeat may fail and be tried again further on.
_COMMENT = re.compile(
    r"(?:(?<![^\s,\])])(?:#|%|//)|^[ \t]{0,80}```)[^\n]*|\(\*.*?(?:\*\)|\Z)", re.S | re.M
)
# After a code, these are not comments: a connected sum, and a function in Mathematica's postfix.
_SUM = re.compile(
    r"(?<=[\])}\d])[ \t]{0,80}#[ \t]{0,80}[-~]?(?:[\w.]{0,30}[\[({] ?X?[\[({] ?\d|X_?[\[{]?\d)"
)
_POSTFIX = re.compile(r"(?<=[\]}])[ \t]{0,80}// ?([A-Z]\w{0,40}) ?(?:[\[;/]|$)", re.M)
# In a transcript, what was typed to print the code.
_QUESTION = re.compile(
    r"\s*(?:In ?\[\d{1,9}\](?:(?!In ?\[|Out ?\[).){0,1000}(?=Out ?\[)"
    r"|(?:sage:|>>>)[^\n]{0,1000}\.(?:PD|pd)_code\([^\n()]{0,80}\) {0,80}\n)",
    re.S,
)
# The prompt of a continued line, and Mathematica's ways to print.
_DISPLAY = re.compile(r"^ {0,8}(?:\.{3,4}:|> )|(?<=[\]}]) ?// ?[A-Za-z]{1,20}Form\b", re.M)
_ENTITY = re.compile(r"&#?\w{1,10};")
_LINE_BREAK = re.compile(r"\r\n?|[\u2028\u2029\x85\f\v]|<br ?/?>|</(?:tr|p|div|li)>", re.I)
_MARKUP = re.compile(
    r"</?(?:su[bp]|span|p|div|table|tbody|t[drh]|li|ul|code|pre|tt|[bi]|em|math)\b[^<>]{0,200}>"
    r"|\\(?:left|right|q?quad|[Bb]ig[lr]?)(?![a-zA-Z])|\\[,;:! ]|[$`&]"
    r"|\\(?:begin|end)\{(?:array|tabular|[pb]?matrix)\}(?:\{[lcr|]{4,9}\})?"
    r"|~(?! ?[\w.]{0,30}(?:link|knot) ?\()",
    re.I,
)
_SUBSCRIPT_TAG = re.compile(r"<sub>", re.I)
_LATEX_FONT = re.compile(r"\\(?:mathrm|mathit|mathtt|text|operatorname)\{(PD|X)\}")
_TYPOGRAPHY = dict(zip("\u2212\u27e8\u27e9\u2018\u2019\u201c\u201d", "-()''\"\""))
_PROMPT = re.compile(r"(?:sage:|>>>|(?:In|Out) ?\[\d{1,9}\] ?(?::=|[:=]))\s*")
_TITLE = re.compile(
    r"[\w .\\-]{1,80}(?::=|[:=])\s*|planar diagram(?: presentation)?\s*|pd[ _](?:notation|code)\s*",
    re.I,
)
_OTHER_CODE = re.compile(r"(?:DT|Dowker|Gauss|BR(?![a-z])|braid)", re.I)
_ATLAS = re.compile(
    r"(?<![^\W\d])(?<!\.)X_?\s{0,3}(?:\{(\d{4})\}|(\d{1,200}(?:,\s?\d{1,200}){3}|\d{4})(?!\d))"
)
_TOKEN = re.compile(
    r"(?P<gap>[\s,;]+)|(?P<open>[\[({])|(?P<close>[\])}])|(?P<word>[^\s,;\[\](){}]+)"
)
_INTEGER = re.compile(r"[-+]?[0-9]+")
_CLOSER = {"[": "]", "(": ")", "{": "}"}
_CROSSING_HEADS = {"x", "x_"}
# Only words known to leave the link as it is may stand before a bracket.
_HEADS = {"pd", "link", "knot", "involutivelink", "l", "list", "array", "matrix", "loop", "x", "x_"}
_MODULE = re.compile(r"^(?:snappy|spherogram|sage_khinv|np|numpy)\.")


@dataclass
class _Group:
    """What stands between two brackets: numbers, further groups, and the breaks between rows."""

    head: str = ""
    closer: str = ""
    items: list[int | str | _Group] = field(default_factory=list)

    def numbers(self) -> list[int]:
        return [item for item in self.items if isinstance(item, int)]

    def groups(self) -> list[_Group]:
        return [item for item in self.items if isinstance(item, _Group)]


def _as_ascii(character: str) -> str:
    """Return what a typeset character stands for. A superscript stays: it may mark a footnote."""
    if unicodedata.category(character) == "Cf":
        return ""
    if unicodedata.decomposition(character).startswith("<super>"):
        return character
    plain = _TYPOGRAPHY.get(character) or unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() and len(plain) <= 3 else character


def _without_comments(text: str) -> str:
    def blank(comment: re.Match[str]) -> str:
        start = comment.start()
        while start > max(0, comment.start() - 80) and text[start - 1] in " \t":
            start -= 1
        if _SUM.match(text, start):
            raise ValueError(NO_SUMS)
        if function := _POSTFIX.match(text, start):
            raise ValueError(
                f"'// {function[1]}' could change the link; give the code that it returns, "
                "or start a comment with '#'"
            )
        return " "

    return _COMMENT.sub(blank, text)


def _plain(text: str) -> str:
    """Strip comments, markup and typography, and spell the Knot Atlas's crossings with brackets."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"the text is too long: the limit is {MAX_CHARACTERS:,} characters")
    text = _LINE_BREAK.sub("\n", _ENTITY.sub(lambda match: html.unescape(match[0]), text))
    if not text.isascii():
        text = text.translate({ord(c): _as_ascii(c) for c in set(text)})
    if question := _QUESTION.match(text):
        text = text[question.end() :]
    text = _without_comments(_DISPLAY.sub("", text)).replace("\\\\", "\n").replace("\\\n", "")
    text = _MARKUP.sub(" ", _SUBSCRIPT_TAG.sub("_", _LATEX_FONT.sub(r"\1", text)))
    text = text.replace("\\{", "{").replace("\\}", "}").strip().rstrip(".;").strip("\"' \n")
    if text.startswith(("\\(", "\\[")) and text.endswith(("\\)", "\\]")):
        text = text[2:-2].strip()
    return _ATLAS.sub(_atlas_crossing, text)


def _atlas_crossing(match: re.Match[str]) -> str:
    labels = match[1] or match[2]
    return f"X[{labels if ',' in labels else ','.join(labels)}]"


def _tree(text: str, noun: str) -> _Group:
    """Match the brackets of ``text``, in one pass; ``noun`` is what an innermost group is."""
    check_crossing_count(re.subn("[0-9]+", "", text, count=4 * MAX_CROSSINGS + 4)[1] // 4)
    stack = [_Group()]
    head = ""
    count = 0
    for match in _TOKEN.finditer(text):
        kind, token, top = match.lastgroup, match[0], stack[-1]
        if head and kind != "open" and not token.isspace():
            raise ValueError(f"{quoted(head)} is not a label")
        if kind == "gap":
            top.items.extend(mark for mark in "\n;" if mark in token)
            continue
        count += 1
        check_crossing_count(count // 8)  # no crossing takes more than 7 tokens
        if kind == "open":
            if len(stack) > MAX_NESTING:
                raise ValueError(f"the brackets are nested too deeply: the limit is {MAX_NESTING}")
            stack.append(_Group(head.lower(), _CLOSER[token]))
            top.items.append(stack[-1])
            head = ""
        elif kind == "close":
            if token != top.closer:
                line = text.count("\n", 0, match.start()) + 1
                expected = f"expected {top.closer!r}" if top.closer else "no bracket is open"
                raise ValueError(f"the {token!r} on line {line} does not match: {expected}")
            stack.pop()
        elif _INTEGER.fullmatch(token):
            if len(token) > MAX_DIGITS:
                raise ValueError(f"a label is too long: the limit is {MAX_DIGITS} digits")
            top.items.append(int(token))
        elif _MODULE.sub("", token.lower(), 1) in _HEADS:
            head = token
        elif "..." in token:
            raise ValueError("the code is abbreviated with '...'; give all of it")
        else:
            raise ValueError(f"{quoted(token)} is not a label")
    if len(stack) > 1:
        if stack[-1].numbers() or stack[-1].head in _CROSSING_HEADS:
            raise ValueError(f"the text ends inside a {noun}")
        raise ValueError(f"the text ends before its closing {stack[-1].closer!r}")
    if head:
        raise ValueError(f"{quoted(head)} is not a label")
    return stack[0]


def _split(items: list[int | str | _Group], marks: str) -> list[list[int]]:
    rows: list[list[int]] = [[]]
    for item in items:
        if isinstance(item, int):
            rows[-1].append(item)
        elif isinstance(item, str) and item in marks:
            rows.append([])
    return [row for row in rows if row]


def _rows(root: _Group, width: int, noun: str) -> list[_Group]:
    """Return the innermost groups, under any number of enclosing ones."""
    outer = root
    while len(inner := outer.groups()) == 1 and not outer.numbers():
        if inner[0].head in _CROSSING_HEADS | {"loop"}:
            break
        if outer is not root and not outer.head and inner[0].numbers() and not inner[0].groups():
            break
        outer = inner[0]
    numbers = outer.numbers()
    if not inner:
        # Without brackets, rows are separated by line ends or semicolons.
        splits = [_split(outer.items, marks) for marks in ("\n", ";", "\n;")]
        rows = next((s for s in splits if all(len(row) == width for row in s)), splits[0])
        if len(rows) == 1 and (outer is not root or len(numbers) > width + 1):
            raise ValueError(
                f"this is a flat list of {len(numbers)} numbers; put each {noun} "
                "in brackets or on a line of its own"
            )
        return [_Group(items=list(row)) for row in rows]
    if numbers:
        raise ValueError(f"the label {numbers[0]} stands outside every {noun}")
    if any(row.groups() for row in inner):
        if all(row.groups() for row in inner):
            raise ValueError(f"the text holds {len(inner)} codes where one is expected")
        raise ValueError(f"a {noun} holds brackets where a label is expected")
    return inner


def parse_link(text: str) -> tuple[list[Crossing], list[int]]:
    r"""
    Return the crossings in ``text``, and the crossingless circles, written ``Loop[label]``.

    EXAMPLES::

        sage: from sage_khinv.diagrams.pd_text import parse_link
        sage: parse_link("PD[X[1, 1, 2, 2], Loop[3]]")
        ([(1, 1, 2, 2)], [3])
    """
    text = _plain(text)
    for prefix in (_PROMPT, _TITLE):
        if other := _OTHER_CODE.match(text):
            raise ValueError(
                f"this is in {other[0]} notation, not a PD code; SnapPy's Link converts it"
            )
        if match := prefix.match(text):
            text = text[match.end() :].lstrip("\"'")
    root = _tree(text, "crossing")
    if not root.numbers() and not root.groups():
        raise ValueError("the text holds no PD code; the unknot is []")
    crossings: list[Crossing] = []
    loops: list[int] = []
    for row in _rows(root, 4, "crossing"):
        labels = row.numbers()
        if row.head == "loop":
            if len(labels) != 1:
                raise ValueError("a Loop has exactly one label")
            loops += labels
        else:
            crossings.append(_as_crossing(len(crossings), labels))
    check_crossing_count(len(crossings) + len(loops))
    return crossings, loops


def parse_pd(text: str) -> list[Crossing]:
    r"""
    Return the crossings of the PD code in ``text``.

    This reads the notation only; whether the crossings make a diagram is checked later.

    EXAMPLES::

        sage: from sage_khinv.diagrams.pd_text import parse_pd
        sage: parse_pd("[[4;1;3;2];[2;3;1;4]]")
        [(4, 1, 3, 2), (2, 3, 1, 4)]
        sage: parse_pd("[[1,5,2,4],[3,1,4,6],[5,3,6,1+1]]")
        Traceback (most recent call last):
        ...
        ValueError: '1+1' is not a label
    """
    crossings, loops = parse_link(text)
    if len(loops) > (0 if crossings else 1):
        raise ValueError("a list of crossings cannot hold the crossingless circles of this link")
    return crossings


def parse_involution(text: str) -> list[tuple[int, int]]:
    r"""
    Return the pairs of edges in ``text``: a list of pairs, cycles, or a dictionary.

    EXAMPLES::

        sage: from sage_khinv.diagrams.pd_text import parse_involution
        sage: parse_involution("[[1,1],[2,6]]")
        [(1, 1), (2, 6)]
        sage: parse_involution("{1: 1, 2: 6}") == parse_involution("(1)(2 6)") == _
        True
    """
    text = _plain(text)
    if ":" in text or "->" in text:
        text = re.sub(r"""["']""", "", text).replace(",", ";").replace(":", " ").replace("->", " ")
        text = "[" + text.strip("{}[] \n") + "]" if ";" in text else text.strip("{}[] \n")
    try:
        rows = [row.numbers() for row in _rows(_tree(text, "pair"), 2, "pair")]
    except ValueError as error:
        raise ValueError(f"cannot read the involution: {error}") from None
    if len(rows) > 2 * MAX_CROSSINGS or any(len(row) not in (1, 2) for row in rows):
        raise ValueError("the involution must be a list of pairs of edges, such as [[1,1],[2,6]]")
    return [(row[0], row[-1]) for row in rows]
