"""Checks the layout of include/plumb, which docs/code.md describes."""

import re
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent / "include" / "plumb"
# A folder includes only itself and those before it. A "proved" rests on the first list alone.
TRUSTED = ["core", "interval", "matrix", "series", "formula", "equation", "check", "certificate"]
UNTRUSTED = ["approx", "search", "linalg", "spectrum", "proof", "report"]
ORDER = TRUSTED + UNTRUSTED
ENGINES = {
    "the paper's": re.compile(r"(check|search)/(paper|rectangles)/"),
    "the general": re.compile(r"(check|search)/(general|curve)/"),
}
# A check may declare what it asks of floating point, and says in this line where that is defined. A header that a
# user includes must bring the definitions.
DEFINED_IN = re.compile(r"^// Defined in (\S+\.hpp)\.$", re.M)
FOREIGN = re.compile(r"nlohmann/|CLI/|boost/|doctest/|gmpxx\.h")


@cache
def text_of(header):
    return (ROOT / header).read_text("utf-8")


@cache
def includes(header):
    return re.findall(r'^\s*#\s*include\s*([<"][^>"]*)', text_of(header), re.M)


def reached(header):
    """The header, and all of ours that it includes at any depth."""
    found = [header]
    for each in found:
        ours = (name[len("<plumb/") :] for name in includes(each) if name.startswith("<plumb/"))
        found += [name for name in ours if name not in found and (ROOT / name).is_file()]
    return found


def is_front_door(header):
    """Untrusted, and not a part of the search. Headers in search/ itself only forward."""
    return header.split("/")[0] in UNTRUSTED[2:] or header.count("/") == 0 or re.fullmatch(r"search/\w+\.hpp", header)


def faults(header):
    folder = header.split("/")[0]
    if "/" in header and folder not in ORDER:
        yield f"is in none of the folders {' '.join(ORDER)}"
        return
    for name in includes(header):
        target = name[len("<plumb/") :]
        if name.startswith('"') or ".." in name:
            yield f"includes {name[1:]}: write <plumb/folder/name.hpp>"
        elif name.startswith("<plumb/") and not (ROOT / target).is_file():
            yield f"includes {target}, which does not exist"
        elif name.startswith("<plumb/") and "/" in header and not (folder == "search" and is_front_door(header)):
            if target.split("/")[0] not in ORDER[: ORDER.index(folder) + 1]:
                yield f"includes {target}, which is in a later folder"
    if "Defined in " in text_of(header) and not DEFINED_IN.search(text_of(header)):
        yield 'says "Defined in", but not on a line of its own'
    below = reached(header)
    if folder in TRUSTED and text_of(header).startswith("// Not trusted"):
        yield "is not trusted, but lies in a trusted folder"
    for engine, own in ENGINES.items():
        others = (pattern for name, pattern in ENGINES.items() if name != engine)
        for other in others if own.match(header) else ():
            yield from (f"belongs to {engine} engine, but reaches {name}" for name in below if other.match(name))
    for declarations in below if is_front_door(header) else ():
        for definitions in set(DEFINED_IN.findall(text_of(declarations))) - set(below):
            yield f"reaches {declarations}, but not the definitions in {definitions}"
    if header == "plumb.hpp":
        yield from (f"reaches {n[1:]} through {h}" for h in below for n in includes(h) if FOREIGN.match(n[1:]))


headers = sorted(str(path.relative_to(ROOT)) for path in ROOT.rglob("*") if path.is_file())
found = [f"{header} {fault}" for header in headers for fault in faults(header)]
sys.exit("\n".join(found) or None)
