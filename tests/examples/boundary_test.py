"""Boxes, boundary conditions and derivatives, from the command line to the certificate.

The digits are those of closed forms, or of unverified solvers at a higher precision than is asked here.
"""

import math
import shlex
import unittest
from fractions import Fraction

from running import ends, long
from typed import TypedTest

# The words after `prove`, the first unknown at the point, and the width that must be reached.
LINES = [
    ('"-lap(u) = exp(u)" --box 1 --at 0.5 --tolerance 1e-12', 0.140539214400472, 1e-11),
    ('"-lap(u) = -5*u^4" --box 1 --at 1 --bc "x=0: u = 1" --bc "x=1: u_x = 0" --guess 1', 0.575596213028149, 1e-9),
    ('''"u'' = u - u'^2 + sin(x)" --box 1 --boundary neumann --at 0''', -0.421673675344888, 1e-9),
    ('''"u'' + u'/10 + 4*u - u^2 = cos(x)" --box -pi:pi --boundary periodic --at 0''', 0.267403616219033, 1e-9),
    ('"u_xxxx = 20*(u*u_xxx - u_x*u_xx) + sin(2*x)" --box pi --at 1', 0.0568310891766051, 1e-9),
    (
        '"4*u_xxxx + 6*(u_xx + 2*u*u_x) = 0" --box pi --at 1 --guess "1.5*sin(x) - 0.3*sin(2*x)"',
        0.978907624607314,
        1e-8,
    ),
    # The catenary cosh x, a cantilever under its weight, and exp(x) between two Robin ends.
    ('''"dx(u'/sqrt(1 + u'^2)) = 1/u^2" --box -0.5:1 --bc "u = cosh(x)" --guess 1 --at -0.25''', math.cosh(0.25), 1e-8),
    (
        '''"u_xxxx = 24" --box 1:2 --bc "x=1: u = 0" --bc "x=1: u' = 0" --bc "u_xx = 0" --bc "u_xxx = 0" --at 2''',
        3,
        1e-8,
    ),
    ('''"y'' = y^2*exp(-x)" --box -1:1 --bc "y + 2*y' = 3*exp(x)" --guess "exp(x) + 0.01" --at 1''', math.e, 1e-8),
]
HARD = [
    (
        '"-0.01*lap(u) = 2*(1 - x^2)*u + u^2 - 1" --box -1:1 --at 0 --guess "2*(x^2 - 1)*(1 - 2/(1 + 20*x^2))"',
        -1.5396520443632,
        1e-8,
    ),
    ('"lap(u) = 10*sinh(10*u)" --box 1 --at 0.9 --bc "x=1: u = 1" --guess x^30', 0.152114076404674, 1e-7),
    ('"0.002*lap(u) = u^4" --box 2 --at 1 --bc "u = 1" --guess "0.2 + 0.8*(x - 1)^20"', 0.155822471584101, 1e-8),
    (
        '''"0.1*u'' = u*(u^2 - 1)*u' + u" --box 1 --at 0.5 --bc "x=0: u = 1.5" --bc "x=1: u = 1.2"'''
        ' --guess "1.5 - 0.3*x - 0.8*sin(pi*x)"',
        0.576321752868903,
        1e-8,
    ),
    (
        '''"0.1*y'' + y'^2 = 1" --box 1 --at 0.7 --guess "1.7 - 0.5*x" --bc "y = 1 + log(cosh(10*x - 7.45))/10"''',
        1 + math.log(math.cosh(0.45)) / 10,
        1e-8,
    ),
    (
        '"lap(u^2) + u - u^2 + 1/2 + 3*cos(pi*x) + 2*cos(2*pi*x) - cos(3*pi*x) + 6*cos(4*pi*x) = 0"'
        " --box 1 --boundary neumann --guess 1.4 --at 0",
        1.49157420187598,
        1e-9,
    ),
    (
        '"lap((0.005 + 3*v)*u) + (5 - 3*u - v)*u = 0" "0.005*lap(v) + (2 - u - 3*v)*v = 0" --box 1 --boundary neumann'
        ' --guess "(0.871 + 0.035*cos(3*pi*x) - 0.006*cos(6*pi*x))/(0.758 + 0.384*cos(3*pi*x) - 0.054*cos(6*pi*x))"'
        ' --guess "0.251 + 0.128*cos(3*pi*x) - 0.018*cos(6*pi*x)" --at 0',
        0.823625999112487,
        1e-6,
    ),
    ('"-lap(u) = 1" --at 0.5,0.5', 0.0736713532819133, 2e-7),
    ('"-lap(u) = 6*exp(u)" --at 0.5,0.5 --guess "2.2*sin(pi*x)*sin(pi*y)"', 2.23991052910893, 2e-6),
    ('"lap(u) = 3*sinh(u)" --at 0.5,0.25 --bc "u = 1 + x*y"', 0.921814712383221, 1e-5),
    ('"-lap(u) = exp(u)" --at 0,0 --bc "x=0: u_x = 0" --bc "y=0: u_y = 0"', 0.395526017856912, 2e-6),
    ('"-lap(u) + 5*u_x = 6*exp(u)" --at 0.6,0.5', 0.593155534399892, 3e-5),
]
SLACK = 1e-10


class BoundaryTest(TypedTest):
    example = "prove"

    def assert_near(self, enclosure, value, width):
        lower, upper = ends(enclosure)
        self.assertTrue(lower - SLACK <= value <= upper + SLACK, enclosure)
        self.assertLessEqual(upper - lower, Fraction(width))

    def assert_rows(self, rows):
        for words, value, width in rows:
            with self.subTest(words):
                self.assert_near(self.proof("prove", *shlex.split(words))["values"][0][0], value, width)

    def test_lines(self):
        self.assert_rows(LINES)

    @long
    def test_layers_systems_and_rectangles(self):
        self.assert_rows(HARD)

    def test_files_state_the_typed_problem(self):
        words = '''"u_t = u'' + u'^2/4 - u" --box -1:2 --bc "x=-1: u = a" --bc "x=2: u_x = -u" --set a=1/2 --at -1 --sign'''
        data, latex, figure = self.write(*shlex.split(words))
        self.assert_near(data["values"][0][0], 0.5, 1e-8)
        self.assertIn("on (-1, 2) with the boundary conditions [u = a where x = -1; u_x = -u where x = 2]", data["statement"])
        self.assertIn("has a weak steady state", data["statement"])
        self.assertEqual((data["unknowns"], data["uniqueness_radii"], data["nodal_domains"]), (["u"], ["0"], [1, 1]))
        self.assertNotIn("morse_index", data)
        self.assertEqual([(bound["unknown"], bound["derivative"]) for bound in data["tube"]], [("u", 0), ("u", 1)])
        for bound in data["tube"]:
            self.assertLess(Fraction(bound["sup_error"]), Fraction(bound["uniqueness_radius"]))
        for part in "u_{t}=u''+(u')^{2}/", r"\Omega=(-1,2)", "$u_{x}=-u$ where $x=2$", r"\|(u-\widetilde{u})'\|":
            self.assertIn(part, latex)
        self.assertTrue({"2", "0.5"} <= set(figure), figure)
        certificate = self.folder / "proof.json"
        self.assertIn(data["statement"].partition(" The function u")[0], self.proof("check", certificate)["statement"])
        self.assert_not_proved(certificate, lambda file: file["problem"].update(conditions=["x=-1: u = 900*a"] + file["problem"]["conditions"][1:]))

    def test_a_moved_and_stretched_rectangle(self):
        words = '"u_xx + 4*u_yy = 10*u/(x^2 + y^2)" --box 1:2,-1:1 --bc "u = x^2 + y^2" --modes 12 --at 1.5,-0.5'
        data, latex, figure = self.write(*shlex.split(words))
        self.assert_near(data["values"][0][0], 2.5, 1e-6)
        self.assertIn("with u symmetric in y about", data["statement"])
        self.assertIn(r"\Omega=(1,2)\times(-1,1)", latex)
        self.assertTrue({"x = 2", "y = 1"} <= set(figure), figure)

    def test_a_symmetry_of_the_series_alone(self):
        data = self.proof("prove", "-u'' = 2", "--box", "1", "--bc", "u = x", "--at", "0.25")
        self.assertIn("u less its lift symmetric", data["statement"])
        self.assert_near(data["values"][0][0], 0.4375, 1e-9)

    def test_singular_through_its_conditions(self):
        for equation in "u'' = 1", "u'' = 0", "u'' = u^3":
            with self.subTest(equation):
                self.reason("prove", equation, "--box", "1", "--bc", "x=0: u' = u", "--bc", "x=1: 2*u' = u")

    def test_real_powers(self):
        self.assertIn("nowhere negative", self.proof("prove", "-lap(u) = 1 + u^2.5", "--box", "1")["statement"])
        self.assertIn("which is negative", self.reason("prove", "-lap(u) = u^2.5 - 1", "--box", "1"))

    def test_refusals(self):
        for cause, words in [
            ("an axis is B or A:B", "--box 0:1:2"),
            ("--box", "--box :1"),
            ('from "1" to "-1"', "--box 1:-1"),
            ("outside the box", "--box 1:2 --at 0.5"),
            ("only on a line", "--boundary periodic"),
            ("degenerate by translation", "--box 1 --boundary periodic"),
            ("--bc: cannot read", "--bc u"),
            ("disagree in the corner x = 0, y = 0", "--bc 'x=0: u = 1'"),
            ("Robin", "--bc 'x=0: u_x = u'"),
            ("needs 2 end conditions, and has 4", "--box 1 --bc u=0 --bc u_x=0"),
            ("no derivative", "--box 1 --guess 'dx(x)'"),
        ]:
            self.assert_refused(cause, "lap(u) = exp(u)", *shlex.split(words))


class DiagramTest(TypedTest):
    example = "diagram"

    def assert_folds(self, words, folds, width):
        points = self.proof("diagram", *shlex.split(words))["points"]
        self.assertEqual([point["kind"] for point in points], ["fold"] * len(folds))
        for point, fold in zip(points, folds):
            BoundaryTest.assert_near(self, point["parameter"], fold, width)

    def test_robin_ends(self):
        words = '''"-u'' = t*exp(u)" --box 1 --vary t=1:3 --bc "x=0: u_x = 5*u" --bc "x=1: u_x = -5*u"'''
        self.assert_folds(words, [1.88829994726401], 1e-7)

    def test_a_parameter_of_the_data(self):
        """u − t solves Bratu's problem with the factor exp(t)."""
        self.assert_folds('''"-u'' = exp(u)" --box 2:3 --vary t=0:2 --bc "u = t"''', [math.log(3.51383071912516)], 1e-7)

    @long
    def test_a_clamped_beam(self):
        words = '"u_xxxx = t/(1 - u)^2" --box 1 --vary t=50:75 --bc "u = 0" --bc "u_x = 0"'
        self.assert_folds(words, [70.0950482853619], 1e-6)

    def test_a_parameter_that_cannot_vary(self):
        self.assert_refused("cannot be varied", "u_xx + t*u_yy = 1", "--vary", "t=1:2")
        self.assert_refused("agree in the corner", "lap(u) = 1", "--bc", "x=0: u = t", "--vary", "t=0:1")


if __name__ == "__main__":
    unittest.main()
