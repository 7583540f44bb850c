"""`diagram` as it is typed: special points in closed form, bad input, and the files that it writes."""

import json
import math
from fractions import Fraction

from figures_test import enclosures
from running import ends, run
from typed import LINE, REPORTS, TypedTest

STORED = REPORTS / "format_2_diagram.json"
# The constant solutions t = u³ − 3u have folds at t = ±2. The box is too short for a wave to cross them.
CUBIC = "-lap(u) = μ + 3*u - u^3", "--box", "1/2", "--boundary", "neumann", "--guess", "-2.1", "--vary", "μ=-3:3"


class Diagrams(TypedTest):
    example = "diagram"

    def assert_points(self, data, *points):
        self.assertEqual([point["kind"] for point in data["points"]], [kind for kind, _ in points])
        for point, (_, value) in zip(data["points"], points):
            lower, upper = ends(point["parameter"])
            self.assertTrue(lower - Fraction(1e-13) <= value <= upper + Fraction(1e-13) and upper - lower < 1e-7, point)

    def assert_checks(self, data):
        checked = self.proof("check", self.folder / "proof.json")
        self.assertEqual([checked[key] for key in ("points", "arcs")], [data[key] for key in ("points", "arcs")])

    def test_two_folds(self):
        data, latex, words = self.write(*CUBIC, "--at", "1/4")
        self.assert_points(data, ("fold", 2), ("fold", -2))
        self.assertEqual([arc["morse_index"] for arc in data["arcs"]], [0, 1, 0])
        for sample in data["samples"]:
            (t_low, t_high), (low, high) = ends(sample["parameter"]), ends(sample["values"][0][0])
            error = 3 * (max(low**2, high**2) + 1) * (high - low)
            self.assertTrue(t_low - error <= low**3 - 3 * low <= t_high + error, sample)
        self.assertLessEqual({"μ", "u(0.25)", "F1", "F2", "Morse index 0", "Morse index 1"}, set(words))
        self.assertIn(r"part & from ${\mu}$ & to ${\mu}$ & Morse index", latex)
        self.assertIn("Moore and Spence", latex)
        self.assert_checks(data)
        self.assertRegex(run("diagram", *CUBIC).stdout, r"(?m)^  part +from mu +to mu +Morse index\n  arc .* 0\n  stretch .*\n  with a fold ")

    def test_the_zero_solution_downward(self):
        data, latex, words = self.write("-lap(u) = t*u - u^3", *LINE, "--vary", "t = 5*pi^2 : 1")
        self.assert_points(data, ("pitchfork", 4 * math.pi**2), ("bifurcation", math.pi**2))
        self.assertEqual([arc["morse_index"] for arc in data["arcs"]], [2, 1, 0])
        self.assertEqual([point["breaks"] for point in data["points"]], [["x"], []])
        self.assertLessEqual({"t", "‖u‖₂", "P1", "B1"}, set(words))
        low, high = ends(data["points"][0]["parameter"])
        self.assertTrue(any(a <= low and high <= b < a + 1e-6 for a, b in enclosures(latex)))
        self.assert_checks(data)

    def test_a_wide_scalar_and_its_certificate(self):
        data, _, _ = self.write(*CUBIC, "--bits", "256", "--tolerance", "1e-60", "--at", "0")
        for theorem in data, self.proof("check", self.folder / "proof.json", "--bits", "256"):
            lower, upper = ends(theorem["points"][0]["parameter"])
            self.assertTrue(lower <= 2 <= upper and upper - lower < 1e-60)

    def test_a_curve_that_ends_early_says_why(self):
        data, latex, _ = self.write("-lap(u) + u = sqrt(1 - t) + cos(pi*x)", *LINE, "--boundary", "neumann", "--vary", "t=0:2")
        self.assertLess(max(ends(sample["parameter"])[1] for sample in data["samples"]), 1)
        self.assertIn("The curve ends", data["remarks"][0])
        self.assertIn("The curve ends", latex)

    def test_signs_at_the_start(self):
        data = self.proof("diagram", "-lap(u) = t*sin(2*pi*x) - u^3", *LINE, "--vary", "t=1:2", "--sign")
        self.assertEqual((data["nodal_domains"], data["points"]), ([2, 2], []))

    def test_no_solution_at_the_start(self):
        self.assertIn("guess", self.reason("diagram", "-lap(u) = t*exp(u)", *LINE, "--vary", "t=4:1"))

    def test_bad_input(self):
        equation = "-lap(u) = t*exp(u)"
        self.assert_refused("--vary", equation)
        for text in "t", "t=1", "t=1:2:3", "=1:2", "t=1:x", "t=1,5:2", "t=1..2":
            self.assert_refused("--vary", equation, "--vary", text)
        self.assert_refused("must differ", equation, "--vary", "t=1:1")
        self.assert_refused("none of the equations", equation, "--vary", "s=1:2", "--set", "t=1")
        self.assert_refused("already has", equation, "--vary", "t=1:2", "--set", "t=1")
        self.assert_refused("outside the box", equation, "--vary", "t=1:2", "--at", "2,0")

    def test_the_stored_certificate(self):
        self.assert_points(self.proof("check", STORED), ("fold", 0))

    def test_a_changed_certificate_proves_nothing(self):
        self.assert_not_proved(
            STORED,
            lambda data: data["nodes"][1]["series"].__setitem__(0, "1e6"),
            lambda data: data.update(nodes=data["nodes"][:2]),  # The fold is not on this part.
            lambda data: data.update(among="zero"),
            lambda data: data.update(kind="curve_uniqueness"),
            lambda data: data["problem"].update(equations=["-lap(u) = t + u^2 + x"]),
            lambda data: data["points"][0].update(fold=False),
            lambda data: data["points"][0]["series"].__setitem__(2, "0.5"),
        )

    def test_a_point_that_is_left_out_leaves_its_stretch_unresolved(self):
        data = json.loads(self.check(STORED, lambda data: data.update(points=[]), "--json").stdout)
        (stretch,) = data["unresolved"]
        self.assertTrue(ends(stretch["parameter"])[0] <= 0 <= ends(stretch["parameter"])[1] and data["points"] == [])

    def test_a_damaged_certificate_is_refused_with_the_place(self):
        self.assert_damaged(
            STORED,
            ("parameter (line", lambda data: data.update(parameter="u")),
            ("parameter (line", lambda data: data.update(parameter="")),
            ("among", lambda data: data.update(among="waves")),
            ("nodes (line", lambda data: data.update(nodes=data["nodes"][:1])),
            ("nodes[1].series (line", lambda data: data["nodes"][1]["series"].pop()),
            ("nodes[1].series[1]", lambda data: data["nodes"][1]["series"].__setitem__(1, ["1"])),
            ("full_tuning", lambda data: data["nodes"][0].pop("full_tuning")),
            ("points[0].fold", lambda data: data["points"][0].update(fold="yes")),
        )
