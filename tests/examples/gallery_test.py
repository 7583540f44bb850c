"""Each problem of the gallery is proved, within its width, and the certificate of one solution or curve proves the same."""

import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from running import ExampleTest, ends, long

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "examples/gallery"))
from table import problems


class Gallery(ExampleTest):
    def is_near(self, enclosure, value, problem):
        lower, upper = ends(enclosure)
        slack = Fraction(problem["slack"])
        return lower - slack <= Fraction(value) <= upper + slack and upper - lower <= Fraction(problem["width"])

    def assert_near(self, enclosures, values, problem):
        for enclosure, value in zip(enclosures, values, strict=True):
            self.assertTrue(self.is_near(enclosure, value, problem), (enclosure, value))

    def assert_solution(self, data, problem):
        self.assertIs(data["whole_space"], True)
        self.assertTrue({"values", "enclosures", "eigenvalues"} & set(problem))
        if "values" in problem:
            self.assert_near(*data["values"], problem["values"].split(), problem)
        for key in {"enclosures", "eigenvalues"} & set(problem):
            self.assert_near(data[key], problem[key].split(), problem)
        for key in {"morse_index", "unstable"} & set(problem):
            self.assertEqual(str(data.get(key, "none")), problem[key])
        if "nodal_domains" in problem:
            self.assertEqual(data["nodal_domains"], [int(problem["nodal_domains"])] * 2)

    def assert_curve(self, data, problem):
        kinds, values = problem["points"].split()[::2], problem["points"].split()[1::2]
        self.assertEqual(([point["kind"] for point in data["points"]], data["unresolved"], data["remarks"]), (kinds, [], []))
        self.assert_near([point["parameter"] for point in data["points"]], values, problem)
        if "morse_index" in problem:
            self.assertEqual([str(arc["morse_index"]) for arc in data["arcs"]], problem["morse_index"].split())

    def assert_joined(self, data, problem):
        joints = [point["parameter"] for point in data["points"] if len(point["curves"]) > 1]
        for value in problem["joined"].split():
            self.assertTrue(any(self.is_near(joint, value, problem) for joint in joints), value)

    def test_quick_problems(self):
        self.prove_each([problem for problem in problems() if "long" not in problem])

    @long
    def test_other_problems(self):
        self.prove_each([problem for problem in problems() if "long" in problem])

    def test_the_pages_are_those_of_the_table(self):
        for problem in problems():
            page = (ROOT / f"docs/gallery/{problem['page']}.md").read_text("utf-8")
            self.assertIn(f"plumb {problem['command']}\n", page.replace(" \\\n  ", "\n"))

    def prove_each(self, chosen):
        self.assertGreater(len(chosen), 2)
        for problem in chosen:
            with self.subTest(problem["name"]), tempfile.TemporaryDirectory() as folder:
                if "solutions" in problem:
                    self.assertGreaterEqual(len(self.proof(*problem["words"])["solutions"]), int(problem["solutions"]))
                    continue
                if "joined" in problem:
                    self.assert_joined(self.proof(*problem["words"]), problem)
                    continue
                file = Path(folder) / "proof.json"
                data = self.proof(*problem["words"], "--certificate", file)
                (self.assert_curve if "points" in problem else self.assert_solution)(data, problem)
                checked = self.proof("check", file)["statement"].removeprefix("proved: ").strip()
                self.assertEqual(checked, data["statement"][: len(checked) if "--sign" in problem["words"] else None])
