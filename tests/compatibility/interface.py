"""The public interface of each release, held against the headers of this checkout. It only parses, with Clang.

    interface.py [FLAG...]         checks every list in released/
    interface.py record COMMIT     prints the list of a release; it needs the history

A list has a line `[header]` for each header, and under it a line for each public declaration:

    struct   TYPE | TYPE name | ...         an aggregate with all its members, in their order
    enum     TYPE | name | ...              with all its values, in their order
    call     EXPRESSION | TYPE              a function or a member function, and what it gives
    value    EXPRESSION | TYPE              a constant
    type     TYPE | TYPE                    an alias
    holds    CONDITION                      a class or a concept
    declares KEY | ...                      the header's names; a function's key has the type of its first parameter
    offers   HEADER | ...                   the headers whose names come with this one, if the manual names it
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
RELEASES = ["0fec7af", "63f80af"]  # The oldest first.
# These need MPI, or hold only instantiations. The parts `mpi` and `consumer` use them.
SKIPPED = {"mpi.hpp", "compiled.hpp"}
# The manual names these without the folder plumb/.
NAMED_IN_SHORT = {"report/certificate.hpp", "report/file.hpp", "report/all_rectangles.hpp", "search/all_rectangles.hpp",
                  "proof/all_rectangles.hpp"}
# What takes or gives a type of `detail` is no promise.
INNER_CALL = r"(call|type) .*(detail::|Tree)"
# The template arguments with which declarations are pinned; pins.hpp defines each.
ARGUMENTS = {"I", "J", "T", "E", "N", "X", "A", "B", "To", "From", "Bits", "Doubles", "Misses"}


@dataclass
class Node:
    """A line of Clang's syntax tree."""

    kind: str
    text: str
    file: str
    children: list = field(default_factory=list)

    @property
    def words(self):
        """What follows the place, up to the first type."""
        return re.sub(r"^.*?>.*? \S*:\d+ ?", "", self.text).split("'")[0].split()

    @property
    def name(self):
        return next((w for w in reversed(self.words) if w != "definition"), "")

    @property
    def type(self):
        spelt = re.search(r"'([^']*)'", self.text)[1].replace("plumb::", "")
        return spelt.replace("detail::Whole", "Whole")

    def of_kind(self, *kinds):
        return [child for child in self.children if child.kind in kinds]


def parse(tree):
    """The namespaces `plumb` in a dump. Clang names a file only where it changes."""
    top, file = Node("", "", ""), ""
    path = [top]
    for line in tree:
        found = re.match(r"([|` -]*)(\w+) 0x\w+ ?(.*)", line)
        depth = len(found[1]) // 2 + 1 if found else 0
        files = re.findall(r"[< ](/[^:<>' ]+):\d+:\d+", line.split("'")[0]) if "/" in line else []
        file = files[-1] if files else file
        if not found and (bare := re.match(r"([|` -]*-)(\w*)(.*)", line)):
            depth, found = len(bare[1]) // 2 + 1, bare
        if found and depth <= len(path) and depth < 8:
            node = Node(found[2], found[3], file.rpartition("/include/plumb/")[2])
            path[depth - 1].children.append(node)
            path[depth:] = [node]
    return [node for node in top.children if node.kind == "NamespaceDecl"]


def syntax_tree(include, source, *flags):
    eigen = subprocess.check_output(["pkg-config", "--variable=prefix", "eigen3"], text=True).strip()
    command = ["clang++", "-std=c++20", "-fsyntax-only", "-fno-color-diagnostics", "-ferror-limit=0", f"-I{include}",
               f"-I{HERE}", "-isystem", f"{eigen}/include/eigen3", "-Werror=reorder-init-list", *flags,
               "-Xclang", "-ast-dump", "-Xclang", "-ast-dump-filter=plumb", "-x", "c++", "-"]
    result = subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True, errors="replace")
    if result.returncode:
        sys.exit("A released declaration has changed. docs/upgrading.md says what must stay.")
    return result.stdout.splitlines()


def declarations(include, source, *flags):
    """Yields (scope, node, template parameters) for all that is declared outside `detail`."""

    def walk(space, scope):
        for node in space.children:
            if node.kind == "NamespaceDecl":
                if node.name != "detail":
                    yield from walk(node, f"{scope}{node.name}::")
            elif node.kind.endswith("Decl") and "implicit" not in node.words:
                yield scope, *untemplated(node)

    for space in parse(syntax_tree(include, source, *flags)):
        yield from walk(space, "")


def untemplated(node):
    parameters = [p.text.split()[-1] for p in node.of_kind("TemplateTypeParmDecl", "NonTypeTemplateParmDecl")]
    if node.kind.endswith("TemplateDecl"):
        node = next(c for c in node.children if c.kind.endswith("Decl") and "Parm" not in c.kind)
    return node, parameters


def key(scope, node):
    """None for what declares no name of its own."""
    if node.kind == "FunctionDecl":
        types = [re.sub(r"const |[ &]", "", p.type).replace("Whole", "int") for p in node.of_kind("ParmVarDecl")]
        return f"{scope}{node.name}({''.join(types[node.name == 'operator<<':][:1])})"
    is_class = node.kind == "CXXRecordDecl" and "definition" in node.words
    if is_class or node.kind in ("EnumDecl", "TypeAliasDecl", "VarDecl", "ConceptDecl"):
        return scope + node.name
    return None


def reached(include, header):
    """The header, and all of ours that it includes at any depth."""
    found = [header]
    for each in found:
        names = re.findall(r"^#include <plumb/(.*)>", (include / "plumb" / each).read_text("utf-8"), re.M)
        found += [name for name in names if name not in found and name not in SKIPPED]
    return found


def including(headers):
    return "".join(f"#include <plumb/{header}>\n" for header in headers)


def result_of(function):
    """The type in front of the list of parameters."""
    depth = 0
    for at, character in enumerate(function.type):
        depth += (character == "<") - (character == ">")
        if character == "(" and depth == 0:
            return function.type[:at].strip()


def calls(callee, function, parameters):
    """A call with all the arguments, and one without those that have defaults."""
    given = function.of_kind("ParmVarDecl")
    if " delete" in function.text or not ARGUMENTS.issuperset(parameters):
        return
    for count in sorted({len(given), sum("cinit" not in p.text for p in given)}):
        types = [p.type for p in given[:count]]
        explicit = list(parameters)
        while explicit and re.search(rf"(?<!typename )\b{explicit[-1]}\b", " ".join(types)):
            explicit.pop()
        name = callee + (f"<{', '.join(explicit)}>" if explicit else "")
        yield f"{name}({', '.join(f'a<{t}>()' for t in types)})"


def class_lines(name, node):
    members, public = [], "struct" in node.words
    for child in node.children:
        if child.kind == "AccessSpecDecl":
            public = child.text.endswith("public")
        elif public and "implicit" not in child.words and child.kind.endswith("Decl"):
            members.append(untemplated(child))
    fields = [f"{base.type} (base)" for base in node.of_kind("public")]
    fields += [f"{m.type} {m.name}" for m, _ in members if m.kind == "FieldDecl"]
    is_aggregate = fields and not any(m.kind == "CXXConstructorDecl" for m, _ in members)
    yield f"struct {' | '.join([name, *fields])}" if is_aggregate else f"holds std::is_class_v<{name}>"
    for member, parameters in members:
        if member.kind == "CXXConstructorDecl" and ARGUMENTS.issuperset(parameters):
            yield from (f"call {call} | {name}" for call in calls(name, member, []))
        elif member.kind == "CXXMethodDecl":
            owner = re.search(r"\) (const)? ?(&&)?", member.type + " ")
            callee = f"a<{'const ' if owner[1] else ''}{name}{owner[2] or '&'}>().{member.name}"
            yield from (f"call {call} | {result_of(member)}" for call in calls(callee, member, parameters))
        elif member.kind == "VarDecl":
            yield f"value {name}::{member.name} | {member.type}"
        elif member.kind == "TypeAliasDecl":
            yield f"type {name}::{member.name} | {member.type}"
        elif member.kind == "FriendDecl":
            for function, own in map(untemplated, member.of_kind("FunctionDecl", "FunctionTemplateDecl")):
                yield from (f"call {call} | {result_of(function)}" for call in calls(function.name, function, own))


def lines_for(scope, node, parameters):
    name = scope + node.name + (f"<{', '.join(parameters)}>" if parameters else "")
    if node.kind == "FunctionDecl":
        yield from (f"call {call} | {result_of(node)}" for call in calls(scope + node.name, node, parameters))
    elif node.kind == "CXXRecordDecl":
        yield from class_lines(name, node)
    elif node.kind == "EnumDecl":
        yield f"enum {' | '.join([name, *(value.name for value in node.of_kind('EnumConstantDecl'))])}"
    elif node.kind == "ConceptDecl":
        yield f"holds {name}"
    else:
        yield f"{'value' if node.kind == 'VarDecl' else 'type'} {name} | {node.type}"


def record(commit):
    with tempfile.TemporaryDirectory() as folder:
        release = Path(folder)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
        include = release / "include"
        headers = sorted({str(p.relative_to(include / "plumb")) for p in include.rglob("*.hpp")} - SKIPPED)
        pages = [release / "README.md", *release.glob("docs/*.md"), *release.glob("examples/*.cpp")]
        manual = "".join(page.read_text("utf-8") for page in pages)
        keys, lines = {h: {} for h in headers}, {h: {} for h in headers}
        for scope, node, parameters in declarations(include, including(headers)):
            if key(scope, node):
                keys[node.file][key(scope, node)] = None
                found = lines_for(scope, node, parameters)
                lines[node.file].update((line, None) for line in found if not re.match(INNER_CALL, line))
        print(f"# The public interface of {commit}. Made by `interface.py record`, which explains the lines.")
        for header in headers:
            is_named = f"plumb/{header}" in manual or header in NAMED_IN_SHORT
            offered = sorted(other for other in reached(include, header)[1:] if keys[other] and is_named)
            lists = [f"{word} {' | '.join(each)}" for word, each in [("declares", keys[header]), ("offers", offered)] if each]
            if lists:
                print(f"\n[{header}]", *lists, *lines[header], sep="\n")


def struct_pin(name, members):
    """Designators compile only in the right order, and a binding only with the right number of names."""
    bases = [f"a<{member.split()[0]}>()" for member in members if member.endswith("(base)")]
    pairs = [re.fullmatch(r"(.*) (\w+)", member).groups() for member in members[len(bases) :]]
    types = [f"is<decltype({name}::{member}), {'Exponent' if t == 'Whole' else t}>" for t, member in pairs]
    by_name = ", ".join(f".{member} = a<decltype({name}::{member})>()" for _, member in pairs)
    by_place = ", ".join(bases + [f"a<decltype({name}::{member})>()" for _, member in pairs])
    if bases:  # It has no binding, so it must refuse one more value.
        return types + [f"[]<class S>(S*) {{ return requires {{ S{{{by_place}}}; }} && "
                        f"!requires {{ S{{{by_place}, {{}}}}; }}; }}(static_cast<{name}*>(nullptr))"]
    made = [f"exists<decltype({name}{{{each}}})>" for each in (by_name, by_place)]
    binding = f"exists<decltype([]({name}& all) {{ auto& [{', '.join(m for _, m in pairs)}] = all; }})>"
    return types + made + ([] if name.endswith("Options") else [binding])


def conditions(kind, first, rest):
    if kind == "struct":
        return struct_pin(first, rest)
    if kind == "enum":
        return [f"int({first}::{value}) == {k}" for k, value in enumerate(rest)]
    if kind in ("call", "value"):
        first = re.sub(r"^(as_json.*)Result<T>", r"\1Result<Diagram<I>>", first)  # It takes only theorems.
        return [f"is<decltype({first}), {rest[0]}>" if "auto" not in rest[0] else f"exists<decltype({first})>"]
    return [f"is<{first}, {rest[0]}>" if kind == "type" else first]


def read(path):
    """Yields (line number, header, kind, entries)."""
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        if line.startswith("["):
            header = line[1:-1]
        elif line and not line.startswith("#"):
            kind, _, entries = line.partition(" ")
            yield number, header, kind, entries.split(" | ")


def pins(lists):
    """Four structs grew in the second release, so a struct is pinned as the last release has it."""
    chosen = {}
    for path in lists:
        for number, _, kind, (first, *rest) in read(path):
            if kind not in ("declares", "offers"):
                assertions = " ".join(f"static_assert({each});" for each in conditions(kind, first, rest))
                chosen[first if kind == "struct" else assertions] = f'#line {number} "{path}"\n{assertions}\n'
    return f'#include "pins.hpp"\nnamespace pins {{\n{"".join(chosen.values())}}}\n'


def lost_names(include, path, homes):
    declared = {header: keys for _, header, kind, keys in read(path) if kind == "declares"}
    for _, header, kind, entries in read(path):
        if kind in ("declares", "offers"):
            below = set(reached(include, header))
            keys = entries if kind == "declares" else [each for other in entries for each in declared[other]]
            if lost := [each for each in keys if not homes.get(each, set()) & below]:
                yield f"{header} no longer declares, as it did in {path.stem}: {' '.join(lost)}"


def check(include, flags):
    lists = [HERE / "released" / f"{release}.txt" for release in RELEASES]
    headers = sorted({header for path in lists for _, header, _, _ in read(path)})
    if gone := [header for header in headers if not (include / "plumb" / header).is_file()]:
        sys.exit(f"These released headers are gone: {' '.join(gone)}")
    homes = {}
    for scope, node, _ in declarations(include, including(headers) + pins(lists), *flags):
        homes.setdefault(key(scope, node), set()).add(node.file)
    sys.exit("\n".join(fault for path in lists for fault in lost_names(include, path, homes)) or None)


if __name__ == "__main__":
    if sys.argv[1:2] == ["record"]:
        record(sys.argv[2])
    else:
        check(ROOT / "include", sys.argv[1:])
