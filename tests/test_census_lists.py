import json
import random

import pytest

from sage_khinv.reading.entry import from_description
from sage_khinv.reading.files import read_lines
from sage_khinv.reading.lists import read_list
from sage_khinv.symmetry.choice import involutive_diagram

pytestmark = pytest.mark.filterwarnings("ignore:columns used")


def read_knot(item):
    return involutive_diagram(from_description(item))


A = "[[1,5,2,4],[3,1,4,6],[5,3,6,2]]"
B = "[[2,7,3,8],[4,2,5,1],[6,3,7,4],[8,6,1,5]]"
RECORDS = [{"name": "tréfoil", "pd": json.loads(A)}, {"name": "fig 8", "pd": json.loads(B)}]
EXPECTED = [(record["name"], record["pd"]) for record in RECORDS]

FILES = [
    f"tréfoil {A}\nfig 8\t{B}",
    f"# mine\n\ntréfoil: {A}\n\n\nfig 8 = {B}  # amphichiral\n",
    f'tréfoil,"{A}",,\n,,,\n"fig 8",{B}\n',
    "tréfoil X1524 X3146 X5362\nfig 8 PD[X[2,7,3,8],\n X[4,2,5,1],\n X[6,3,7,4], X[8,6,1,5]]",
    "\n".join(map(json.dumps, RECORDS)),
    "\n".join(json.dumps(record, indent=2, ensure_ascii=False) for record in RECORDS),
    json.dumps(RECORDS, indent=1),
    f'{{"Name": "tréfoil", "PD": "{A}", "axis": null}}\n{{"NAME": "fig 8", "pd_code": {B}}}',
    f'name,pd\ntréfoil,"{A}"\nfig 8,"{B}"\n',
    f"name,pd,note\ntréfoil,{A},x\nfig 8,{B}\n",
    f'"Name","PD Notation"\ntréfoil,{A.replace(",", ";")}\nfig 8,{B.replace(",", ";")}\n',
    f"sep=;\nPD code;Knot\n{A.replace(',', ';')};tréfoil\n{B};fig 8\n",
    f"Knots\nSaved in May, by me\n\t\t\n NAME \tgenus\tPD\ntréfoil\t1\t{A}\n\t\t\nfig 8\t1\t{B}\n",
    f"name|diagram|pd_notation\nName|Diagram|PD Notation\ntréfoil|a.png|{A}\nfig 8|b.png|{B}\n",
    f'name, note, pd\ntréfoil, "two\nlines", "{A}"\nfig 8, 5" tall, "{B}"\n',
    f'```csv\nname,pd,axis\ntréfoil,"{A}",1.0\nfig 8,"{B}",NA\n```',
    f"tréfoil {A} # :(\nfig 8 {B} # :)",
    f"| name | pd |\n|---|:---:|\n| tréfoil | {A} |\n| fig 8 | {B} |",
    f'name pd\ntréfoil {A}\n"fig 8" {B}\n',
]


def read(lines):
    return [
        "error" if "error" in item else (item.get("name"), read_knot(item).diagram.pd_code())
        for item in read_list(lines)
    ]


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_every_layout_gives_the_same_knots(text):
    assert read(text.split("\n")) == EXPECTED


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_encoding_gives_the_same_knots(tmp_path, encoding, end):
    (tmp_path / "f").write_bytes(FILES[8].replace("\n", end).encode(encoding))
    assert read(read_lines(tmp_path / "f")) == EXPECTED


def test_names_alone():
    for text in (
        "3_1\nP(-3,3,-3)",
        'Name\n3_1,\n"P(-3,3,-3)"',
        "knot,genus\n3_1,1\nP(-3,3,-3),1",
    ):
        lines = text.replace("3_1,\n", "3_1\n").split("\n")
        assert [item["knot"] for item in read_list(lines)] == ["3_1", "P(-3,3,-3)"]


@pytest.mark.parametrize(
    "header, bad",
    [
        ("", '{"name": "x", "pd": [[1,5'),
        ("", '{"title": "x"}'),
        ("", '{"a": ' * 5000),
        ("", f'{{"name": "3_1", "code": {A}}}'),
        ("name,pd", "x,y,z"),
    ],
    ids=range(5),
)
def test_a_bad_line_costs_only_itself(header, bad):
    good = [f'{name},"{code}"' for name, code in EXPECTED]
    assert read([header, good[0], bad, good[1]]) == [EXPECTED[0], "error", EXPECTED[1]]


@pytest.mark.parametrize(
    "line, name, knot",
    [
        ("4_1 # unlike P(3,3,3)", None, "4_1"),
        ("3_1 # see [1]", None, "3_1"),
        ("T(2,3) # torus", None, "T(2,3)"),
        ("K T(2,3) # torus", "K", "T(2,3)"),
        (f"T(2,3) {A}", "T(2,3)", A),
        (f"3_1 # 0_1 {A}", "3_1 # 0_1", A),
        (f"K #1 {A}", "K #1", A),
        (f'"3_1 #2" {A}', "3_1 #2", A),
    ],
)
def test_a_comment_is_told_from_a_name(line, name, knot):
    assert [(item.get("name"), item["knot"]) for item in read_list([line])] == [(name, knot)]


@pytest.mark.parametrize(
    "text",
    [
        "3_1 # 3_1",
        "3_1 # -T(2,5)",
        "T(2,3) # m(5_1) # a sum",
        "K T(2,3) # T(2,5)",
        "granny 3_1 # T(2,3)",
        f"3_1 # {A}",
        f"K {A} # {A}",
        f"5_1 #2 {A}",
        "3_1 + T(2,5)",
        "3_1, T(2,5)",
        "- T(2,3)",
        "mirror of T(2,3)",
        "name,code\n5_1,X1524 X3146 X5362",
    ],
)
def test_a_part_of_a_line_is_never_taken_for_the_knot(text):
    (item,) = read_list(text.split("\n"))
    if "error" not in item:
        with pytest.raises(ValueError, match="connected sum"):
            read_knot(item)


def test_stray_quotes_and_brackets_swallow_no_rows():
    for header in ("name,pd", ""):
        for bad in ('x,"[[1,5', "x,[[1,5", 'x,2]]"'):
            items = read_list([header, bad, f'one,"{A}"', f"two,{A}", bad, f"three,{A}"])
            assert [item["name"] for item in items if item.get("knot") == A] == [
                "one",
                "two",
                "three",
            ]


def test_a_workbook_is_named_as_such(tmp_path):
    (tmp_path / "f").write_bytes(b"PK\x03\x04\x14\x00")
    with pytest.raises(ValueError, match="save it as CSV"):
        list(read_lines(tmp_path / "f"))


def test_fuzzing_meets_only_refusals():
    rng = random.Random(6)
    noise = [*'[](){},;|:\n\t #"\\\x00', "name", "pd", "axis", "null", '"loops": 1,', "3_1", "P("]
    read_well = 0
    for _ in range(2500):
        text = list(rng.choice(FILES))
        for _ in range(rng.randint(1, 4)):
            k = rng.randrange(len(text) + 1)
            text[k : k + rng.choice((0, 1, 6))] = rng.choices(noise, k=rng.choice((0, 1, 2)))
        try:
            for item in read_list("".join(text).split("\n")):
                read_well += "error" not in item and read_knot(item).is_strongly_invertible()
        except ValueError as error:
            assert "\n" not in str(error)
    assert read_well > 500
