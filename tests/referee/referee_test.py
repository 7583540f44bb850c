"""The second checker agrees on the certificates that the examples write, and refuses those that are spoilt.

PLUMB_REFEREE is the program, and PLUMB_EXAMPLES the folder of the other examples.
"""

import copy
import json
import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

REFEREE = os.environ["PLUMB_REFEREE"]
EXAMPLES = Path(os.environ["PLUMB_EXAMPLES"])
KEPT = Path(__file__).resolve().parents[1] / "report"


def run(*args):
    return subprocess.run([REFEREE, *args], capture_output=True, text=True, timeout=1200)


def certificate(name, *args):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        subprocess.run([EXAMPLES / name, *args, "--certificate", path], check=True, capture_output=True)
        return json.loads(path.read_text(), parse_float=str)


def number(text):
    return Fraction(float.fromhex(text)) if "x" in str(text) else Fraction(text)


def scaled(rows, factor):
    return [[str(number(c) * Fraction(factor)) for c in row] for row in rows]


class RefereeTest(unittest.TestCase):
    def check(self, code, content):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof.json")
            path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
            result = run(path, "--json")
        self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        if code == 2:
            self.assertEqual(result.stdout, "")
            return result.stderr
        answer = json.loads(result.stdout)
        self.assertIs(answer["proved"], code == 0)
        if code == 0:
            self.assertEqual([cited.partition(" (")[0] for cited in answer["assumes"]], ["Berestycki and Nirenberg"])
        return answer["reason" if code else "statement"]

    def refuses(self, change, cause, code=1):
        with self.subTest(cause):
            file = copy.deepcopy(self.file)
            change(file)
            self.assertRegex(self.check(code, file), cause)


class OneRectangle(RefereeTest):
    @classmethod
    def setUpClass(cls):
        cls.file = certificate("uniqueness", "--p", "3")

    def test_agrees(self):
        self.assertIn("u^3 on the 1 x 1 rectangle", self.check(0, self.file))
        self.assertIn("u^3 on the 1 x 1 rectangle", self.check(0, certificate("theorem_1_1")))
        for p, width in ("4", "1.5"), ("2", "1/3"), ("5", "1"):
            statement = self.check(0, certificate("uniqueness", "--p", p, "--width", width))
            self.assertIn(f"u^{p} on the {width} x 1 rectangle", statement)
        self.check(0, (KEPT / "format_1_uniqueness.json").read_bytes())

    def test_refuses_a_gap(self):
        self.refuses(lambda f: f["nodes"].pop(0), "not at lambda = 0")
        self.refuses(lambda f: f["nodes"][0].update({"lambda": "1e-900"}), "not at lambda = 0")
        self.refuses(lambda f: f.update(nodes=[f["nodes"][0], f["nodes"][-1]]), "between nodes 0 and 1")
        self.refuses(lambda f: f.update(nodes=f["nodes"][:2]), r"\(2\.4\) fails")
        self.refuses(lambda f: f.update(nodes=f["nodes"][:1]), "fewer than two")
        self.refuses(lambda f: f["nodes"].insert(1, f["nodes"][1]), "does not rise")
        self.refuses(lambda f: f["nodes"][-1].update({"lambda": "19.74"}), "not below lambda_1")

    def test_refuses_a_wrong_node(self):
        for factor in "0.9", "1.1":
            wrong = scaled(self.file["nodes"][2]["coefficients"], factor)
            self.refuses(lambda f: f["nodes"][2].update(coefficients=wrong), "between nodes 1 and 2")

    def test_refuses_the_zero_and_the_negative_solution(self):
        for factor, cause in ("0", "not positive"), ("1e-9", "too near 0"), ("-1", "not positive"):
            nodes = [node | {"coefficients": scaled(node["coefficients"], factor)} for node in self.file["nodes"]]
            self.refuses(lambda f: f.update(nodes=nodes), cause)

    def test_refuses_another_problem(self):
        for other in {"p": 2}, {"p": 5}, {"width": "0.9"}, {"height": "[0.9, 1]"}:
            self.refuses(lambda f: f["problem"].update(other), "between nodes 0 and 1")

    def test_reads_every_form(self):
        problem = {"p": "6/2", "width": "0X.8P+1", "height": "[0.999999999999, 10E-1]"}
        nodes = [node | {"coefficients": scaled(node["coefficients"], 1)} for node in self.file["nodes"]]
        text = json.dumps({"note": [None, True], "nodes": nodes, "problem": problem, "format": 1.0}, indent=1)
        self.check(0, text.replace("\n", "\r\n").encode("utf-8-sig"))

    def test_refuses_malformed_files(self):
        text = json.dumps(self.file).encode()
        for content, cause in (
            (b"", "malformed"),
            (text[:-1], "malformed"),
            (text + b"{}", "malformed"),
            (text + b"\0", "UTF-8"),
            (text.decode().encode("utf-16"), "UTF-8"),
            (b"[]", "'format'"),
            (b"[" * 100000, "nested"),
            (b'{"format": 1, ' + text[1:], "twice"),
            ((KEPT / "format_1_solution.json").read_bytes(), "not a uniqueness certificate"),
        ):
            self.assertIn(cause, self.check(2, content))
        self.refuses(lambda f: f.update(format=99), "format", 2)
        self.refuses(lambda f: f.pop("nodes"), "'nodes'", 2)
        for p in 1, 101, 2.5, None:
            self.refuses(lambda f: f["problem"].update(p=p), r"problem\.p", 2)
        for width in 0, "-1", "[2, 1]", "1/0", "", ".", "1,5", "nan", "0x", "1e1001", "1" * 10**5:
            self.refuses(lambda f: f["problem"].update(width=width), r"problem\.width", 2)
        for rows in [], [[]], [[1], [1, 2]], [["[1, 2]"]], [[1]] * 1025, 1:
            self.refuses(lambda f: f["nodes"][-1].update(coefficients=rows), r"nodes\[\d+\]\.coefficients", 2)

    def test_command_line(self):
        self.assertIn("Usage", run("--help").stdout)
        self.assertRegex(run("--", KEPT / "format_1_uniqueness.json").stdout, r"^proved: .*\nthis rests on:\n  - Berestycki.*\n$")
        for args in (), ("--frob",), ("a", "b"), (KEPT / "absent.json",), (KEPT,):
            result = run(*args)
            self.assertEqual((result.returncode, result.stdout), (2, ""))
            self.assertRegex(result.stderr, "^referee: ")


class AllRectangles(RefereeTest):
    @classmethod
    def setUpClass(cls):
        cls.file = certificate("all_rectangles", "--p", "3")

    def holds(self, cell, P, Q):
        return all(float(cell[axis][0]) <= x <= float(cell[axis][1]) for axis, x in (("P", P), ("Q", Q)))

    def first(self, file, P, Q):
        """Moves a cell that holds the member to the front, where it is checked first."""
        file["cells"].sort(key=lambda cell: not self.holds(cell, P, Q))
        return file["cells"][0]

    MEMBERS = (0.001, 1.001), (0.001, 1e15), (0.501, 0.502), (0.11, 0.891), (3.01, 3.02), (0.11, 1e15), (1e15, 1e15)

    def test_agrees(self):
        self.assertRegex(self.check(0, self.file), r"every rectangle.*u\^3")
        self.assertRegex(self.check(0, (KEPT / "format_2_all_rectangles.json").read_bytes()), r"every rectangle.*u\^2")

    def test_refuses_a_missing_cell(self):
        for P, Q in self.MEMBERS:
            self.refuses(lambda f: f.update(cells=[c for c in f["cells"] if not self.holds(c, P, Q)]), "gap")
        self.refuses(lambda f: f.update(cells=[]), "gap")

    def test_refuses_a_thin_gap(self):
        def shrink(file, axis, end):
            ends = self.first(file, 0.11, 5.01)[axis]
            ends[end] = str(Fraction(ends[end]) + Fraction(1 - 2 * end, 10**30))

        for axis in "PQ":
            for end in 0, 1:
                self.refuses(lambda f: shrink(f, axis, end), "gap")
        for axis in "PQ":
            def bound(file):
                cell = self.first(file, 1e15, 1e15)
                cell[axis][1] = "1e18"
                cell["omega"] *= 2

            self.refuses(bound, "gap")

    def test_refuses_a_wrong_corner_and_the_zero_and_the_negative_solution(self):
        def spoil(file, member, factor, corners):
            omega = self.first(file, *member)["omega"]
            omega[corners] = [scaled(rows, factor) for rows in omega[corners]]

        for member in self.MEMBERS:
            self.refuses(lambda f: spoil(f, member, "1.1", slice(-1, None)), "^cell 0: the defect")
            for factor in "0", "1e-9", "-1":
                self.refuses(lambda f: spoil(f, member, factor, slice(None)), "^cell 0: the approximate solution")

    def test_refuses_another_problem(self):
        self.refuses(lambda f: f["problem"].update(p=5), "^cell 0")
        self.refuses(lambda f: f.update(kind="other"), "not a uniqueness certificate", 2)

    def test_refuses_cells_of_another_form(self):
        self.refuses(lambda f: self.first(f, 1e15, 1e15)["omega"][0].append(["0"]), "more than one row")
        self.refuses(lambda f: self.first(f, 1e15, 1e15)["omega"][0][0].append("0"), "more than one column")
        self.refuses(lambda f: f["cells"][0]["omega"].pop(), "one matrix for each corner")
        self.refuses(lambda f: f["cells"][0]["Q"].reverse(), "rising")
        for P, omega in (["0", "1e-3"], [[[1]]]), (["1e-3", "inf"], [[[1]]]):
            self.refuses(lambda f: f["cells"].append({"P": P, "Q": [1, "inf"], "omega": omega}), "one P_0")
        self.refuses(lambda f: f.update(cells=[{"P": [0, 0.6], "Q": [1, "inf"], "omega": [[[1]]]}]), "above 1/2")
        for ends in [1], [1, "nan"], [1, "1e30"], "inf":
            self.refuses(lambda f: f["cells"][0].update(Q=ends), r"cells\[0\]\.Q", 2)


class RealExponents(RefereeTest):
    @classmethod
    def setUpClass(cls):
        cls.file = certificate("all_rectangles", "--p", "2.2:2.3")

    @staticmethod
    def two_slabs(file, first, second):
        """The slabs are judged before their cells, so these may be any."""
        file["slabs"] = [file["slabs"][0] | {"p": p} for p in (first, second)]

    def test_agrees(self):
        self.assertRegex(self.check(0, self.file), r"every rectangle.*u\^p.* every real p in \[2\.2, 2\.3\]$")

    def test_agrees_on_one_exponent_below_2(self):
        self.assertRegex(self.check(0, certificate("all_rectangles", "--p", "1.9")), r"u\^p.* where p = 1\.9$")

    def test_refuses_a_gap_in_the_exponents(self):
        thin = Fraction(1, 10**30)
        self.refuses(lambda f: self.two_slabs(f, ["2.2", "2.25"], [str(Fraction("2.25") + thin), "2.3"]), "gap.* 9/4$")
        self.refuses(lambda f: self.two_slabs(f, ["2.2", "2.2"], ["2.3", "2.3"]), "gap.* 11/5$")
        self.refuses(lambda f: f["problem"].update(p_range=[str(Fraction("2.2") - thin), "2.3"]), "slabs leave a gap")
        self.refuses(lambda f: f["problem"].update(p_range=["2.2", str(Fraction("2.3") + thin)]), "gap.* 23/10$")
        self.refuses(lambda f: f["slabs"].pop(), "slabs leave a gap")
        self.refuses(lambda f: f.update(slabs=[]), "slabs leave a gap")

    def test_refuses_a_gap_in_a_cover(self):
        self.refuses(lambda f: f["slabs"][-1]["cells"].pop(), r"^slab \d+: the cover has a gap")

    def test_refuses_other_exponents(self):
        def move(file, p):
            file["problem"]["p_range"] = p
            file["slabs"] = [file["slabs"][0] | {"p": p}]

        for p in ["2.2", "2.7"], ["2", "2.01"]:
            self.refuses(lambda f: move(f, p), "^slab 0: cell 0: the defect")
        self.refuses(lambda f: move(f, ["1.99", "2.3"]), "both sides of 2")
        self.refuses(lambda f: move(f, ["2.2", "2.2"]), "one matrix for each corner")

    def test_refuses_a_wrong_face(self):
        def spoil(file, corner, factor):
            omega = file["slabs"][0]["cells"][0]["omega"]
            omega[corner] = scaled(omega[corner], factor)

        for corner in 0, -1:
            self.refuses(lambda f: spoil(f, corner, "1.15"), "^slab 0: cell 0: the defect")
        for factor in "0", "-1", "1e100":
            self.refuses(lambda f: spoil(f, -1, factor), "^slab 0: cell 0: the (approximate solution|defect)")

    def test_refuses_malformed_files(self):
        for p in ["2.3", "2.2"], ["1.4", "2"], ["2", "9.1"], ["2"], ["2", "inf"], "2.5":
            self.refuses(lambda f: f["problem"].update(p_range=p), r"problem\.p_range", 2)
            self.refuses(lambda f: f["slabs"][0].update(p=p), r"slabs\[0\]\.p", 2)
        self.refuses(lambda f: f["slabs"][-1].pop("cells"), "'cells'", 2)
        self.refuses(lambda f: f.update(kind="all_rectangles"), "'p'", 2)


if __name__ == "__main__":
    unittest.main()
