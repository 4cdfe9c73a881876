"""Every public function and method has an example, and a class name has one meaning."""

import ast
import inspect
import re
from collections import defaultdict, namedtuple
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import sage_khinv
from sage_khinv._util.requirements import require_sage

PACKAGE = Path(sage_khinv.__file__).parent
MANUAL = Path(__file__).resolve().parents[1] / "doc"
TUPLE_FIELD = type(namedtuple("Pair", "first second").first)
DIRECTIVE = re.compile(
    r"^ *\.\. (currentmodule|module|auto\w+):: *([\w.]+).*((?:\n +:.*)*)", re.MULTILINE
)


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("sage_khinv")


def documented():
    """The objects that the package exports or that the manual's reference describes."""
    require_sage()
    yield from (getattr(sage_khinv, name) for name in sage_khinv.__all__)
    for page in sorted(MANUAL.rglob("*.rst")):
        current = "sage_khinv"
        for kind, name, options in DIRECTIVE.findall(page.read_text(encoding="utf-8")):
            if not kind.endswith("module"):
                yield resolve_name(name if name.startswith("sage_khinv") else f"{current}.{name}")
                continue
            current, module = name, import_module(name)
            if members := re.search(r":members:(.*)", options):
                own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == name]
                names = members[1].replace(",", " ").split() or getattr(module, "__all__", own)
                yield from (getattr(module, k) for k in names if not k.startswith("_"))


def functions(thing):
    """The function itself, or the public methods that we wrote for a class or an instance."""
    if inspect.isroutine(thing) or hasattr(thing, "__wrapped__"):
        yield f"{thing.__module__}.{thing.__name__}", thing.__doc__
        return
    cls = thing if inspect.isclass(thing) else type(thing)
    if element := inspect.getattr_static(cls, "Element", None):
        yield from functions(element)
    seen = set()
    for base in filter(is_ours, cls.__mro__):
        for name, member in vars(base).items():
            is_field = inspect.ismemberdescriptor(member) or type(member) is TUPLE_FIELD
            is_method = hasattr(member, "__get__") and not is_field
            if is_method and not name.startswith("_") and name not in seen:
                seen.add(name)
                yield f"{base.__module__}.{base.__name__}.{name}", getattr(base, name).__doc__


def has_an_example(docstring):
    """Whether an example does more than import, and is run without options."""
    lines = re.findall(r"^ *sage: (?!from |import )(.*)", docstring or "", re.MULTILINE)
    return any(not re.search(r"# *(not tested|long time|known bug)", line) for line in lines)


def test_what_counts_as_an_example():
    assert has_an_example("EXAMPLES::\n\n    sage: from a import f\n    sage: f()")
    for docstring in (None, "Return it.", "sage: from a import f", "sage: f()  # not tested"):
        assert not has_an_example(docstring)


def test_every_public_function_and_method_has_an_example():
    found = dict(item for thing in documented() if is_ours(thing) for item in functions(thing))
    assert len(found) > 250
    assert sorted(name for name, docstring in found.items() if not has_an_example(docstring)) == []


def test_a_class_name_has_one_meaning():
    places = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                    places[name.lstrip("_")].append(path.relative_to(PACKAGE).as_posix())
    # Scan is the kernel's class, and the last five are the kernel's too or too vague.
    names = ("Step", "Picture", "Scan", "Stage", "Product", "Factor", "Block", "Cell")
    assert {name: places[name] for name in names if places[name]} == {
        "Step": ["cobordisms/algorithm/step.py"],
        "Picture": ["drawing/picture.py"],
    }
