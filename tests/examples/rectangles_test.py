"""Runs `all_rectangles`, and gives its certificates to `check` as they are and changed."""

import copy
import json
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from running import ExampleTest, ends, long, run

STORED = Path(__file__).resolve().parent.parent / "report" / "format_2_all_rectangles.json"


class RectanglesTest(ExampleTest):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def changed(self, change):
        data = json.loads(STORED.read_text())
        change(data)
        file = self.folder / "changed.json"
        file.write_text(json.dumps(data))
        return file

    def refused(self, cause, *args):
        result = run(*args)
        self.assertEqual((result.returncode, result.stdout), (2, ""), result.stderr)
        self.assertIn(cause, result.stderr)

    def test_samples_and_files_do_not_depend_on_the_threads(self):
        values = {"1,0": "12.290387", "2.5,4": "7.103265", "0.4,25": "17.758162", "1000,0": "10.250731",
                  "1000,9.869": "0.007268538", "1000,9.86961": "8.947671e-5", "1e30,pi^2": "6.579736e-45"}
        samples = [word for place in values for word in ("--sample", place)]
        outputs = []
        for threads in "12":
            files = [self.folder / f"{threads}.{suffix}" for suffix in ("json", "svg", "tex")]
            data = self.proof("all_rectangles", "--p", "3", "--threads", threads, *samples, "--title", "a < b & 50%",
                              "--certificate", files[0], "--svg", files[1], "--latex", files[2])
            outputs.append([data] + [file.read_text() for file in files])
        self.assertEqual(*outputs)
        for (lower, upper), value in zip(map(ends, data["samples"]), map(Fraction, values.values()), strict=True):
            self.assertTrue(lower <= value <= upper and upper - lower < value / 4, float(value))
        self.assertIn("Berestycki", data["assumes"][-1])

        checked = self.proof("check", files[0])
        self.assertEqual((checked["cells"], checked["assumes"]), (data["cells"], data["assumes"]))
        self.assertRegex(checked["statement"], r"on every rectangle.*u\^3 .*exactly one positive solution")
        picture = ElementTree.parse(files[1])
        self.assertEqual(picture.find("{*}title").text, "a < b & 50%")
        cells = [shape for shape in picture.findall("{*}rect") if shape.get("stroke-width") == "0.5"]
        self.assertEqual(len(cells), data["cells"] + 3)  # The key has one of each sort.
        self.assert_typesets(files[2])

    def test_the_stored_certificate_checks(self):
        self.assertIn("u^2 with u = 0", self.proof("check", STORED)["statement"])

    def test_a_changed_certificate_is_not_proved(self):
        def negate(data):
            cell = data["cells"][5]
            cell["omega"] = [[[-float.fromhex(c) for c in row] for row in rows] for rows in cell["omega"]]

        def borrow(data):
            last = next(cell for cell in data["cells"] if cell["P"][1] == cell["Q"][1] == "inf")
            data["cells"][0]["omega"] = copy.deepcopy(last["omega"]) * len(data["cells"][0]["omega"])

        for change, cause in [
            (lambda data: data["cells"].pop(7), "that the cells cover the region at P in"),
            (lambda data: data["cells"].clear(), "without long cells"),
            (negate, "is positive on the cell"),
            (borrow, "on the cell"),
            (lambda data: data["problem"].update(p=3), "on the cell"),
            (lambda data: data["cells"][0]["omega"].pop(), "does not fit its box"),
            (lambda data: data["cells"][0]["Q"].reverse(), "the ends of a cell"),
        ]:
            self.assertIn(cause, self.reason("check", self.changed(change)))

    def test_a_malformed_certificate_is_bad_input(self):
        for change, cause in [
            (lambda data: data.update(format=3), "later version"),
            (lambda data: data.update(kind="all_triangles"), 'does not know the kind "all_triangles"'),
            (lambda data: data.pop("kind"), '"kind"'),
            (lambda data: data["problem"].update(p=10), "problem.p"),
            (lambda data: data["cells"][2].update(P=["0.1", "1"]), "cells[2].P[0]"),
            (lambda data: data["cells"][2].update(Q=["1"]), "two ends"),
            (lambda data: data["cells"][2].update(omega=[[["1"]]] * 5), "at most four"),
            (lambda data: data["cells"][2].update(omega=[[["[1, 2]"]]]), "cells[2].omega[0][0][0]"),
            (lambda data: data.update(cells=[0] * 50001), "more cells than the limit"),
        ]:
            self.refused(cause, "check", self.changed(change))

    def test_bad_options(self):
        for sample in "1,19.74", "1,2*pi^2", "0.5,49.35", "2,-1", "0,1", "-1,1", "1", "1,2,4", "1,2,3,3", "1,", "a,1":
            self.refused("--sample", "all_rectangles", "--sample", sample)
        for p in "10", "1.49", "3:2", "2:9.01", "2:3:4", "2:", "pi", "x":
            self.refused("--p", "all_rectangles", "--p", p)
        for sample in "1,0", "1,0,2.31", "1,0,2,2":
            self.refused("--sample", "all_rectangles", "--p", "2.2:2.3", "--sample", sample)

    def test_a_range_of_real_exponents(self):
        # Each value is the gradient norm that `solution` encloses for that p and that width.
        values = {"1,0,2.2": "35.2131", "1,0,9/4": "31.7561", "2,0,2.3": "21.7619"}
        samples = [word for place in values for word in ("--sample", place)]
        files = [self.folder / f"range.{suffix}" for suffix in ("json", "svg", "tex")]
        data = self.proof("all_rectangles", "--p", "2.2:2.3", "--threads", "2", *samples,
                          "--certificate", files[0], "--svg", files[1], "--latex", files[2])
        self.assertEqual((data["p_range"], data["slabs"], "p" in data), ([2.2, 2.3], 2, False))
        self.assertIn("for every real p in [2.2, 2.3]", data["statement"])
        for (lower, upper), value in zip(map(ends, data.pop("samples")), map(Fraction, values.values()), strict=True):
            self.assertTrue(lower <= value <= upper and upper - lower < value / 4, float(value))
        self.assertEqual(self.proof("check", files[0]), data)
        cells = [shape for shape in ElementTree.parse(files[1]).findall("{*}rect") if shape.get("stroke-width") == "0.5"]
        self.assertEqual(len(cells), data["cells"] + 2 * 3)
        self.assert_typesets(files[2])

        cover = json.loads(files[0].read_text())
        cover["slabs"][1]["p"][0] = "2.2500000000000000000000001"
        files[0].write_text(json.dumps(cover))
        self.assertIn("that the slabs cover the range of p from p = 2.25", self.reason("check", files[0]))

    def test_one_real_exponent(self):
        data = self.proof("all_rectangles", "--p", "2.1", "--sample", "1000,9.869")
        self.assertEqual((data["p"], "p_range" in data, len(data["samples"])), (2.1, False, 1))
        self.assertIn("for p = 2.1,", data["statement"])

    @long
    def test_against_single_rectangles(self):
        for p, side in ("3", "100"), ("4", "6"), ("5", "2"):
            (sample,) = self.proof("all_rectangles", "--p", p, "--sample", side + ",0")["samples"]
            single = self.proof("solution", "--p", p, "--width", side)["gradient_norm"]
            self.assertEqual(sorted(ends(sample) + ends(single))[1:3], list(ends(single)))

    @long
    def test_in_a_wider_scalar(self):
        self.proof("check", STORED, "--bits", "256")


if __name__ == "__main__":
    unittest.main()
