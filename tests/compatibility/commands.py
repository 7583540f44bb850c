"""The commands of each release, held against today's: their options, exit codes, JSON keys and certificates.

    commands.py FOLDER                  checks the programs in FOLDER against every record in released/
    commands.py record FOLDER RELEASE   writes the record of a release, whose built examples are in FOLDER
"""

import json
import re
import subprocess
import sys
from pathlib import Path

RELEASED = Path(__file__).resolve().parent / "released"
LINE = ["--box", "1", "--at", "0.5"]
# A release is recorded with those that it takes. One that ends in --certificate has that file checked too.
COMMANDS = [
    ["theorem_1_1"],
    ["uniqueness", "--p", "2", "--width", "1.5", "--threads", "1", "--certificate"],
    ["solution", "--lambda", "2.7", "--modes", "11", "--certificate"],
    ["solution", "--modes", "1"],
    ["sobolev", "--q", "4", "--modes", "15"],
    ["allen_cahn"],
    ["four_solutions"],
    ["own_basis"],
    ["solution", "--p", "3.5", "--modes", "15", "--certificate"],
    ["uniqueness", "--p", "2.5", "--certificate"],
    ["all_rectangles", "--p", "3", "--sample", "1,2"],
    ["prove", "-lap(u) = t*exp(u)", "--set", "t=1", *LINE, "--sign", "--modes", "15", "--certificate"],
    ["prove", "-lap(u) = 2 - u - v", "-lap(v) = u - v^3", *LINE, "--boundary", "neumann", "--guess", "1", "--guess", "1",
     "--certificate"],
    ["prove", "-lap(u) = 9*exp(u)", *LINE],
    ["diagram", "-lap(u) = t*exp(u)", "--vary", "t=3.3:4", *LINE, "--modes", "15", "--certificate"],
    ["diagram", "-lap(u) = t*u - u^3", "--vary", "t=9:11", *LINE, "--certificate"],
]


def run(folder, name, *args):
    return subprocess.run([folder / name, *args], capture_output=True, text=True, timeout=900, stdin=subprocess.DEVNULL)


def keys_of(value, path=""):
    """Each path to a value, with the JSON type there. The entries of a list share a path."""
    if isinstance(value, dict):
        return {key for name, entry in value.items() for key in keys_of(entry, f"{path}.{name}")}
    if isinstance(value, list):
        return {f"{path}: list"} | {key for entry in value if entry is not None for key in keys_of(entry, f"{path}[]")}
    return {f"{path}: {'boolean' if isinstance(value, bool) else 'string' if isinstance(value, str) else 'number'}"}


def answer(folder, *command):
    result = run(folder, *command, "--json")
    return {"exit": result.returncode, "keys": sorted(keys_of(json.loads(result.stdout))) if result.stdout else []}


def options_of(folder, name):
    return sorted(set(re.findall(r"^\s+(?:-\w, ?)?(--[a-z-]+)", run(folder, name, "--help").stdout, re.M)))


def record(folder, release):
    (RELEASED / release).mkdir(exist_ok=True)
    answers = []
    for number, command in enumerate(COMMANDS):
        if not (folder / command[0]).exists():
            continue
        file = RELEASED / release / f"{number}_{command[0]}.json"
        writes = command[-1] == "--certificate"
        found = answer(folder, *command, *[file] * writes)
        if found["exit"] < 2:
            answers.append({"command": command[: len(command) - writes], **found})
            if writes:
                answers.append({"command": ["check", f"{release}/{file.name}"], **answer(folder, "check", file)})
    names = sorted({each["command"][0] for each in answers})
    lines = [json.dumps({name: options_of(folder, name) for name in names}), *map(json.dumps, answers)]
    (RELEASED / f"{release}.jsonl").write_text("\n".join(lines) + "\n")


def faults(folder):
    answers = {}
    for path in sorted(RELEASED.glob("*.jsonl")):
        options, *cases = map(json.loads, path.read_text().splitlines())
        for name, released in options.items():
            if lost := set(released) - set(options_of(folder, name)):
                yield f"{name} has lost these options of {path.stem}: {sorted(lost)}"
        for case in cases:
            name, *args = case["command"]
            command = (name, RELEASED / args[0]) if name == "check" else (name, *args)
            if command not in answers:
                answers[command] = answer(folder, *command)
            found = answers[command]
            if found["exit"] != case["exit"]:
                yield f"{case['command']} exits with {found['exit']}, and with {case['exit']} in {path.stem}"
            elif lost := set(case["keys"]) - set(found["keys"]):
                yield f"{case['command']} has lost these keys of {path.stem}: {sorted(lost)}"


if __name__ == "__main__":
    if sys.argv[1] == "record":
        record(Path(sys.argv[2]), sys.argv[3])
    else:
        sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
