"""What the other examples prove, against values from an independent floating-point solver."""

import json
import math
import tempfile
from fractions import Fraction
from pathlib import Path

from running import ExampleTest, ends, run

# For each lambda: u at the centre, kappa_1 and kappa_2.
CUBIC = {
    "0": ("6.62325317573737541592659977049983939989", "0.34350814513841527003634398105599694061",
          "2.49257071169822195679550722747020673259"),
    "2.7": ("6.05094720483135026992081669288726046151", "0.37521912233849231815389741535826016462",
            "2.62218376522368738141778704785247911231"),
    "18.5": ("1.49324246230131742176559590141400962159", "0.89237445994740341501149364255326768055",
             "4.46288110102053638960549578646545689047"),
}


class Solution(ExampleTest):
    def test_many_digits(self):
        for parameter, (center, *kappa) in CUBIC.items():
            data = self.proof("solution", "--lambda", parameter, "--modes", "95", "--bits", "256")
            self.assert_holds(data["center"], center, "1e-36")
            for key in "kappa", "true_kappa":
                for enclosure, digits in zip(data[key], kappa, strict=True):
                    self.assert_holds(enclosure, digits, "1e-36")

    def test_coarse_modes(self):
        data = self.proof("solution", "--lambda", "0", "--modes", "9")
        self.assertAlmostEqual(float(data["alpha"]), 3e-3, delta=2e-4)
        self.assert_holds(data["center"], CUBIC["0"][0], "0.04")
        self.assert_holds(data["true_kappa"][1], CUBIC["0"][2], "0.1")
        self.assertEqual([len(row) for row in data["coefficients"]], [5] * 5)
        value = sum((-1) ** (k + l) * float.fromhex(c) for k, row in enumerate(data["coefficients"]) for l, c in enumerate(row))
        self.assertAlmostEqual(value, float(sum(ends(data["center"])) / 2), places=12)
        self.assertEqual((data["sigma"], data["morse_index"]), (1, 1))
        self.assertAlmostEqual(float(data["whole_space"]["K"]), 1.27635 / 0.27635, delta=1e-3)

    def test_one_mode_is_not_enough(self):
        reason = self.reason("solution", "--lambda", "0", "--modes", "1")
        self.assertRegex(reason, r"\(3\.4\).*left side.*right side.*raise the modes")
        result = run("solution", "--modes", "1")
        self.assertEqual((result.returncode, result.stdout), (1, f"not proved: {reason}\n"))

    def test_other_exponents(self):
        self.assert_holds(self.proof("solution", "--p", "2")["center"], "29.257096", "1e-3")
        self.assert_holds(self.proof("solution", "--p", "5")["center"], "3.172173882", "1e-9")

    def test_a_real_exponent(self):
        data = self.proof("solution", "--p", "2.5")
        self.assert_holds(data["center"], "10.858155374", "1e-3")
        self.assertEqual((data["morse_index"], data["whole_space"]["proved"], data["symmetry"]), (1, True, ["odd", "odd"]))
        self.assertIn("u is positive", data["statement"])
        self.assertIn("contracts", self.reason("solution", "--p", "5/2", "--modes", "1"))
        self.assertIn("limit of 100", self.reason("solution", "--p", "100.5"))
        self.assertIn("Newton", self.reason("solution", "--p", "99.5"))

    def test_a_real_exponent_next_to_an_integer(self):
        options = "--lambda", "-3", "--width", "sqrt(2)"
        whole, real = (self.proof("solution", "--p", p, *options) for p in ("7", "7 + pi/10^20"))
        for key in "center", "gradient_norm":
            (a, b), (c, d) = ends(whole[key]), ends(real[key])
            self.assertTrue(a <= d and c <= b and d - c < 1e-4, key)
        self.assertAlmostEqual(*(float.fromhex(data["coefficients"][1][0]) for data in (whole, real)))

    def test_scaling(self):
        # On the square of side s the solution for lambda/s² is u/s.
        lower, upper = ends(self.proof("solution", "--width", "0.1", "--height", "0.1", "--lambda", "270")["center"])
        self.assert_holds((lower / 10, upper / 10), CUBIC["2.7"][0], "1e-9")

    def test_constant_formulas(self):
        # The same scaling with s = sqrt(2): u² is halved.
        data = self.proof("solution", "--width", "sqrt(2)", "--height", "2^(1/2)", "--lambda", "2.7/2 + sin(pi)", "--p", "1+2",
                          "--modes", "2^6 - 1", "--bits", "2**8")
        lower, upper = ends(data["center"])
        self.assertTrue(2 * lower**2 < Fraction(CUBIC["2.7"][0]) ** 2 < 2 * upper**2 and upper - lower < 1e-25)

    def test_a_formula_stays_exact_in_a_certificate(self):
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "proof.json"
        result = run("uniqueness", "--width", "sqrt(2)", "--height", "1 + 3^(-1)", "--certificate", file)
        problem = json.loads(file.read_text())["problem"]
        lower, upper = ends(problem["width"].strip("[]").split(","))
        self.assertTrue(lower**2 < 2 < upper**2 and upper - lower < 1e-18)
        self.assertEqual(problem["height"], "4/3")
        self.assertIn(f"width = sqrt(2) lies in {problem['width']}", result.stdout)
        self.assertIn(problem["width"], self.proof("check", file)["statement"])

    def test_negative_lambda(self):
        data = self.proof("solution", "--lambda", "-50", "--p", "4", "--height", "1.5")
        self.assertGreater(data["sigma"], 50)

    def test_the_minus_sign_of_print(self):
        self.assertEqual(self.proof("solution", "--lambda", "−3"), self.proof("solution", "--lambda=-3"))

    def test_spellings_of_one_number(self):
        answers = [self.proof("solution", "--lambda", text) for text in ("2.7", "+2.70", " 2.7 ", "27E-1", "27/10", "3 - 0.3")]
        self.assertEqual(answers, answers[:1] * 6)


class Uniqueness(ExampleTest):
    def assert_unique(self, p, width, height):
        data = self.proof("uniqueness", "--p", str(p), "--width", width, "--height", height)
        self.assert_covers(data)
        a, b = (math.pi / float(side) for side in (width, height))
        first, second = a * a + b * b, min(4 * a * a + b * b, a * a + 4 * b * b)
        limit = ((second - first) / p * data["lambda_bar"] / first) ** (1 / (p - 1))
        self.assertAlmostEqual(float(data["sup_limit"]) / limit, 1, places=12)
        return data["lambda_bar"] / first

    def test_the_square(self):
        for p, least in {2: 0.653, 3: 0.787, 4: 0.858, 5: 0.899, 6: 0.9, 7: 0.942}.items():
            self.assertTrue(least < self.assert_unique(p, "1", "1") < 1)

    def test_rectangles(self):
        for p in 2, 3, 4, 5:
            for width, height in ("2", "1"), ("4", "1"), ("0.01", "0.03"), ("100", "33.4"), ("0.1", "0.17"), ("100", "100"):
                with self.subTest(p=p, width=width, height=height):
                    self.assert_unique(p, width, height)

    def test_threads_change_nothing(self):
        one, two = (run("uniqueness", "--p", "7", "--json", "--threads", n) for n in "12")
        self.assertEqual((one.returncode, one.stdout), (0, two.stdout))

    def test_out_of_reach(self):
        self.assertIn("2400 modes", self.reason("uniqueness", "--p", "19"))
        self.assertIn("limit of 100", self.reason("uniqueness", "--p", "1000"))
        self.assertIn("could not verify", self.reason("uniqueness", "--width", "1e6", "--height", "1e-6"))


class Sobolev(ExampleTest):
    def test_hardware_intervals(self):
        known = {3: "0.2571247501761", 4: "0.285244460719258966", 6: "0.3338404215110"}
        for q in range(3, 8):
            constant = self.proof("sobolev", "--q", str(q))["constant"]
            self.assert_holds(constant, known.get(q, "0.3"), "1e-12")

    def test_many_digits(self):
        constant = self.proof("sobolev", "--q", "4", "--modes", "95", "--bits", "256")["constant"]
        self.assert_holds(constant, "0.285244460719258966257209257461638051", "1e-40")

    def test_scaling(self):
        # S_q grows as the side to the power 2/q.
        lower, upper = ends(self.proof("sobolev", "--width", "9", "--height", "9")["constant"])
        self.assert_holds((lower / 3, upper / 3), "0.285244460719258966", "1e-12")


class OwnEquations(ExampleTest):
    def test_four_indices_each(self):
        for name in "allen_cahn", "four_solutions":
            solutions = self.proof(name)["solutions"]
            self.assertEqual([u["morse_index"] for u in solutions], [0, 1, 2, 3])
            norms = sorted(ends(u["gradient_norm"]) for u in solutions)
            self.assertTrue(all(0 < a[0] <= a[1] < b[0] for a, b in zip(norms, norms[1:])))
            self.assertTrue(all(0 < Fraction(u["alpha"]) < Fraction("0.01") for u in solutions))

    def test_only_the_first_allen_cahn_solution_is_called_positive(self):
        # All four are positive at (1/4, 1/4). The second has kappa_2 = 1 exactly, so the bound is sharp there.
        lines = run("allen_cahn").stdout.splitlines()
        self.assertEqual([line for line in lines if "positive" in line], ["solution 1 is positive"])

    def test_own_basis(self):
        def end_value(kappa):  # u(1) by the power series of -u'' = kappa (1 + x) u with u(0) = 0 and u'(0) = 1.
            c = [0, 0, 1]  # From the power -1 on.
            for n in range(80):
                c.append(-kappa * (c[n + 1] + c[n]) / ((n + 1) * (n + 2)))
            return sum(c)

        first, second = map(ends, self.proof("own_basis")["kappa"])
        self.assertTrue(end_value(first[0]) > 0 > end_value(first[1]))
        self.assertTrue(end_value(second[0]) < 0 < end_value(second[1]))
        self.assertLess(max(first[1] - first[0], second[1] - second[0]), 0.02)
