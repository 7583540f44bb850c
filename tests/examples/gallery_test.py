"""Each problem of the gallery is proved, within its width, and its certificate proves the same."""

import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from running import ExampleTest, ends, long

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "examples/gallery"))
from table import problems


def is_slow(problem):
    return "points" in problem and "--box" not in problem["words"]


class Gallery(ExampleTest):
    def assert_near(self, enclosure, value, problem):
        lower, upper = ends(enclosure)
        slack = Fraction(problem["slack"])
        self.assertTrue(lower - slack <= Fraction(value) <= upper + slack, (enclosure, value))
        self.assertLessEqual(upper - lower, Fraction(problem["width"]))

    def assert_solution(self, data, problem):
        (values,) = data["values"]
        for enclosure, value in zip(values, problem["values"].split(), strict=True):
            self.assert_near(enclosure, value, problem)
        self.assertIs(data["whole_space"], True)
        self.assertEqual(str(data.get("morse_index")), problem.get("morse_index", "None"))
        if "nodal_domains" in problem:
            self.assertEqual(data["nodal_domains"], [int(problem["nodal_domains"])] * 2)

    def assert_diagram(self, data, problem):
        (point,), (kind, value) = data["points"], problem["points"].split()
        self.assertEqual((point["kind"], data["unresolved"], data["remarks"]), (kind, [], []))
        self.assert_near(point["parameter"], value, problem)
        self.assertEqual([str(arc["morse_index"]) for arc in data["arcs"]], problem["morse_index"].split())

    def test_solutions_and_diagrams_on_a_line(self):
        self.prove_each([problem for problem in problems() if not is_slow(problem)])

    @long
    def test_diagrams_on_a_square(self):
        self.prove_each([problem for problem in problems() if is_slow(problem)])

    def prove_each(self, chosen):
        self.assertGreater(len(chosen), 2)
        for problem in chosen:
            with self.subTest(problem["name"]), tempfile.TemporaryDirectory() as folder:
                file = Path(folder) / "proof.json"
                data = self.proof(*problem["words"], "--certificate", file)
                (self.assert_diagram if "points" in problem else self.assert_solution)(data, problem)
                checked = self.proof("check", file)["statement"].removeprefix("proved: ").strip()
                self.assertEqual(checked, data["statement"][: len(checked) if "--sign" in problem["words"] else None])
