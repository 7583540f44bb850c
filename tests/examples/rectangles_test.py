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
        for sample in "1,19.74", "1,2*pi^2", "0.5,49.35", "2,-1", "0,1", "-1,1", "1", "1,2,3", "1,", "a,1":
            self.refused("--sample", "all_rectangles", "--sample", sample)
        self.refused("between 2 and 9", "all_rectangles", "--p", "10")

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
