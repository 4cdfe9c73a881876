"""
Other programs for Khovanov homology: how to find and call each, and how to read its answer.

khoca and cppkh-interface are looked for in the Python that ``$KHINV_PEERS`` names, or else in this
one. ``$KNOTJOB`` names KnotJob's jar, and ``$JAVA`` another Java than the one on the path.
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sympy import factorint

from .harness import KHINV

PYTHON = os.environ.get("KHINV_PEERS", sys.executable)
Answer = int | list[list[int]]


class Question(NamedTuple):
    """The ``invariant`` "s" over a field or "kh" over Z; the ``ring`` is "Z", "Q", "F2", ..."""

    invariant: str
    ring: str
    pd: list[list[int]]

    def characteristic(self) -> int:
        return int(self.ring[1:] or 0)

    def code(self) -> str:
        return json.dumps(self.pd, separators=(",", ":"))

    def knot_theory_code(self) -> str:
        return "PD[X" + self.code()[1:].replace(",[", ",X[")


def rows(summands: Iterable[tuple[int, int, int, int]]) -> list[list[int]]:
    """Return the rows ``[i, q, order, multiplicity]``, with each order 0 or a prime power."""
    total: Counter[tuple[int, int, int]] = Counter()
    for i, q, order, count in summands:
        for power in [p**k for p, k in factorint(order).items()] if order else [0]:
            total[i, q, power] += count
    return sorted([*key, count] for key, count in total.items() if count)


class Program(ABC):
    """A program that is present. Each gets one thread, if it has the option."""

    name: str

    @abstractmethod
    def command(self, question: Question, folder: Path) -> list[str] | None:
        """Return the command line, or ``None`` if the program cannot answer."""

    @abstractmethod
    def read(self, question: Question, output: str) -> Answer:
        """Return the answer, in our conventions."""


class Ours(Program):
    name = "ours"

    def command(self, question: Question, folder: Path) -> list[str]:
        options = ["--ring", question.ring, "--json", "--threads", "1"]
        return [*KHINV, question.invariant, question.code(), *options]

    def read(self, question: Question, output: str) -> Answer:
        return json.loads(output.splitlines()[-1])[question.invariant]


class KnotJob(Program):
    """It reorders the crossings by itself. The serial collector spends the least CPU time."""

    name = "KnotJob"

    def __init__(self, jar: str) -> None:
        self.jar = os.path.abspath(jar)

    def command(self, question: Question, folder: Path) -> list[str]:
        (folder / "knot.txt").write_text(question.knot_theory_code() + "\n")
        flag = "-ku0" if question.invariant == "kh" else f"-s{question.characteristic()}"
        java = [os.environ.get("JAVA", "java"), "-Xmx12g", "-XX:+UseSerialGC"]
        return [*java, "-jar", self.jar, str(folder / "knot.txt"), "-nf", flag]

    def read(self, question: Question, output: str) -> Answer:
        if question.invariant == "s":
            return int(re.findall(r"S-Invariant mod \d+ : (-?\d+)", output)[0])
        summands = []
        for order, terms in re.findall(r"(?:Khovanov Homology|of order (\d+)) : (.*)", output):
            for term in terms.split(" + "):
                powers = {x: int(k or 1) for x, k in re.findall(r"([tq])(?:\^(-?\d+))?", term)}
                count = int(term.split()[0]) if term[0].isdigit() else 1
                summands.append((powers.get("t", 0), powers.get("q", 0), int(order or 0), count))
        return rows(summands)


class Khoca(Program):
    """Asked for the unreduced homology alone; for s, with the potential X² - X."""

    name = "khoca"
    _SCRIPT = """
import json, sys
import khoca.khoca as khoca
from khoca.bin.pui import PyComplexStack
khoca.NUM_THREADS = 1
khoca.set_options(0, 0)
with PyComplexStack():
    result = khoca.run_commandline(sys.argv, lambda text: None, 0)
print("result:", json.dumps(result[0]))
"""

    def command(self, question: Question, folder: Path) -> list[str]:
        ring = {"Z": "0", "Q": "1"}.get(question.ring, question.ring[1:])
        potential = "0.0" if question.invariant == "kh" else "0.-1"
        words = [ring, potential, "0", "pd" + question.code(), "calcnonred0"]
        return [PYTHON, "-c", self._SCRIPT, *words]

    def read(self, question: Question, output: str) -> Answer:
        found = json.loads(re.findall(r"result: (.*)", output)[0])
        # Its complex is the dual of ours, with q reversed once more.
        summands = rows((bool(order) - i, q, order, count) for i, q, order, count in found)
        return summands if question.invariant == "kh" else sum(row[1] for row in summands) // 2


class Cppkh(Program):
    """The program that cppkh-interface compiles, for this processor, before the clock starts."""

    name = "cppkh"

    def __init__(self, program: str) -> None:
        self.program = program

    def command(self, question: Question, folder: Path) -> list[str] | None:
        words = ["--quiet", "--threads", "1", "--pd-code", question.knot_theory_code()]
        return [self.program, *words] if question.invariant == "kh" else None

    def read(self, question: Question, output: str) -> Answer:
        terms = re.findall(r"q\^(-?\d+)\*t\^(-?\d+)\*Z\[([\d,]*)\]", output)
        return rows((int(i), int(q), int(n), 1) for q, i, ns in terms for n in ns.split(","))


def _ask(code: str) -> str | None:
    run = subprocess.run([PYTHON, "-c", code], capture_output=True, text=True)
    return None if run.returncode else run.stdout.strip()


def present() -> list[Program]:
    """Return the peers that are here, and say which are not."""
    found: list[Program] = []
    if os.path.isfile(jar := os.environ.get("KNOTJOB", "")):
        found.append(KnotJob(jar))
    else:
        print("  KnotJob is absent: $KNOTJOB names no jar")
    if program := _ask("import cppkh_interface as c; print(c.get_cppkh_executable())"):
        found.append(Cppkh(program))
    else:
        print(f"  cppkh is absent: {PYTHON} has no cppkh-interface")
    if _ask("import khoca") is not None:
        found.append(Khoca())
    else:
        print(f"  khoca is absent: {PYTHON} has no khoca")
    return found
