"""mutate.py SCRATCH [HEADER...] -- COMPILER FLAG...: the work of tests/mutations/run.

Compiling takes minutes, so all weakenings go into one program. In a copy of the headers, the expression e
becomes (weakened(n) ? (weaker) : (e)), and the environment chooses n for each run of the tests.

The files weakenings/*.txt list the ways to make the trusted code claim too much:

  [header] test...        the header in include/plumb/, and the files tests/TEST_test.cpp to try, likeliest first
  expression => weaker    the expression must occur once in the header; white space and comments do not count
  before «expression» after => weaker      the same, with context to tell its place
"""

import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TESTS = HERE.parent
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
SWITCH = """#include <cstdlib>
inline const int chosen_weakening = std::atoi(std::getenv("PLUMB_WEAKENING"));
constexpr bool weakened(int n) { return !__builtin_is_constant_evaluated() && chosen_weakening == n; }
"""


@dataclass
class Weakening:
    number: int  # The n that chooses it.
    place: str  # Its file and line.
    header: str
    tests: list
    pattern: str
    weaker: str
    span: tuple = None

    def __str__(self):
        return f"{self.place}: {self.header}: {self.pattern} => {self.weaker}"


def stop(code, message):
    print(message, file=sys.stderr)
    sys.exit(code)


def read_list():
    weakenings = []
    for path in sorted(HERE.glob("weakenings/*.txt")):
        section = None
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            place = f"weakenings/{path.name}:{number}"
            if not line.strip() or line.startswith("#"):
                continue
            if match := re.fullmatch(r"\[(\S+\.hpp)\] +(\S.*)", line):
                section = match[1], match[2].split()
            elif section and line.count(" => ") == 1:
                weakenings.append(Weakening(len(weakenings) + 1, place, *section, *map(str.strip, line.split(" => "))))
            else:
                stop(2, f"{place}: expected '[header] test...' or 'expression => weaker'")
    return weakenings


def tokens(source):
    """The words and signs of C++ text, without white space and comments."""
    found = re.finditer(r'//.*|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])\'|\w+|\S', source)
    return [token for token in found if not token[0].startswith("//")]


def places(source, pattern):
    """The spans that the pattern's expression takes in `source`, which is a list of tokens."""
    parts = re.split("[«»]", pattern) if "«" in pattern else ("", pattern, "")
    before, inside, after = ([token[0] for token in tokens(part)] for part in parts)
    wanted, words = before + inside + after, [token[0] for token in source]
    starts = [k + len(before) for k in range(len(words)) if words[k : k + len(wanted)] == wanted]
    return [(source[k].start(), source[k + len(inside) - 1].end()) for k in starts]


def weaken(path, weakenings):
    """Rewrites one header, and gives a complaint for each pattern that does not apply."""
    text = path.read_text("utf-8") if path.is_file() else ""
    source, complaints, applied = tokens(text), [], []
    for w in weakenings:
        spans = places(source, w.pattern)
        if len(spans) != 1:
            complaints.append(f"MATCHES {len(spans)} TIMES {w}")
            continue
        w.span = a, b = spans[0]
        if any(a < c < b < d or c < a < d < b for c, d in (other.span for other in applied)):
            complaints.append(f"CROSSES ANOTHER {w}")
        applied.append(w)
    # At one place, the longer expression opens first.
    insertions = [(w.span[0], -w.span[1], f"(::weakened({w.number}) ? ({w.weaker}) : (") for w in applied]
    insertions += [(w.span[1], -len(text) - 1, "))") for w in applied]
    for at, _, insertion in sorted(insertions, reverse=True):
        text = text[:at] + insertion + text[at:]
    if applied:
        path.write_text(text, "utf-8")
    return complaints


def build(scratch, tests, command):
    """Tests that use the same templates share a translation unit, as in tests/CMakeLists.txt."""
    (scratch / "switch.hpp").write_text(SWITCH)
    units = {"proofs": [], "arithmetic": [], "main": ["main.cpp"]}
    for test in tests:
        units["arithmetic" if re.match("interval/|matrix/|series/", test) else "proofs"].append(f"{test}_test.cpp")
    libraries = [flag for flag in command if flag.startswith("-l")]
    compiler = [command[0], f"-I{scratch}/include", f"-I{TESTS}"] + [f for f in command[1:] if f not in libraries]
    compiler += ["-O1", "-march=native", "-w", "-DNDEBUG", "-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS"]

    def run(*arguments):
        if subprocess.run([*compiler, *arguments], cwd=scratch).returncode != 0:
            stop(3, "the weakened headers do not build")

    def compile_unit(name):
        (scratch / f"{name}.cpp").write_text("".join(f'#include "{TESTS / file}"\n' for file in units[name]))
        run("-include", "switch.hpp", "-c", f"{name}.cpp")

    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(compile_unit, units))
    run(*(f"{name}.o" for name in units), *libraries, "-o", "tests")


def passes(scratch, test, n):
    """Whether the cases of one test file pass with weakening n; 0 is none."""
    command = [scratch / "tests", f"--source-file=*tests/{test}_test.cpp", "--abort-after=1"]
    environment = dict(os.environ, PLUMB_WEAKENING=str(n))
    return subprocess.run(command, cwd=TESTS, env=environment, capture_output=True, timeout=300).returncode == 0


def survives(scratch, weakening):
    """A run that does not end shows no failed test, so it counts as a survivor."""
    try:
        caught = not all(passes(scratch, test, weakening.number) for test in weakening.tests)
    except subprocess.TimeoutExpired:
        caught = False
    if not caught:
        print(f"SURVIVES {weakening}", flush=True)
    return not caught


def main():
    split = sys.argv.index("--")
    scratch, named, command = Path(sys.argv[1]), sys.argv[2:split], sys.argv[split + 1 :]
    weakenings = read_list()
    headers = list(dict.fromkeys(w.header for w in weakenings))
    for header in set(named) - set(headers):
        stop(2, f"no weakening is listed for '{header}'. The headers are: {' '.join(headers)}")
    weakenings = [w for w in weakenings if not named or w.header in named]

    shutil.copytree(TESTS.parent / "include", scratch / "include")
    complaints = []
    for header in headers:
        complaints += weaken(scratch / "include/plumb" / header, [w for w in weakenings if w.header == header])
    if complaints:
        stop(1, "\n".join(complaints))

    began = time.monotonic()
    tests = sorted({test for w in weakenings for test in w.tests})
    print(f"Compiling {len(tests)} test files with {len(weakenings)} weakenings.", file=sys.stderr)
    build(scratch, tests, command)
    print(f"Built in {time.monotonic() - began:.0f} s. Running the tests.", file=sys.stderr)
    with ThreadPoolExecutor(CORES) as pool:
        for test, passed in zip(tests, list(pool.map(lambda test: passes(scratch, test, 0), tests))):
            if not passed:
                stop(1, f"tests/{test}_test.cpp fails with no weakening")
        survivors = sum(pool.map(lambda w: survives(scratch, w), weakenings))
    print(f"{len(weakenings)} weakenings: {len(weakenings) - survivors} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
