"""`prove` as it is typed: known solutions, equations with none, bad input, and the files that it writes."""

import json
import math
import os
import pty
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path

from figures_test import enclosures
from typed import LINE, REPORTS, TypedTest
from running import EXAMPLES, ExampleTest, ends, run

STORED = REPORTS / "format_2_solution.json"
CAHN_HILLIARD = "-lap(u) = 40.15625*(u - u^3)", *LINE, "--boundary", "neumann", "--guess", "0.9*cos(pi*x)", "--at", "0"


def width(enclosure):
    lower, upper = ends(enclosure)
    return upper - lower


class Proofs(ExampleTest):
    def assert_contains(self, enclosure, value):
        lower, upper = ends(enclosure)
        self.assertTrue(lower <= Fraction(value) <= upper, (enclosure, value))

    def test_manufactured_solutions_on_any_modes(self):
        """Each has a rational value at its point. With few modes it may be not proved, but never missed."""
        cases = [
            ("-lap(u) = exp(u) - exp(S) - lap(S)", "x*(2 - x)/3", "2", "dirichlet", "1/2", "1/4"),
            ("-lap(u) + u^3 + u = S^3 + S - lap(S)", "x^2*(3 - 2*x)", "1", "neumann", "1/2", "1/2"),
            ("-lap(u) = u^2 - S^2 - lap(S)", "x*(1 - x)*cos(pi*y/3)", "1,3", "dirichlet,neumann", "1/2,1", "1/8"),
            ("lap(lap(u)) = u^3 - S^3 + lap(lap(S))", "x - 2*x^3 + x^4", "1", "dirichlet", "1/2", "5/16"),
            ("-lap(u) + u^3 = S^3 - lap(S)", "sin(x)*sin(2*y)*sin(z)", "pi,pi,pi", "dirichlet", "pi/6,pi/4,pi/2", "1/2"),
        ]
        for equation, solution, box, boundary, point, value in cases:
            command = "prove", equation.replace("S", f"({solution})"), "--box", box, "--boundary", boundary
            command += "--guess", solution, "--at", point
            with self.subTest(equation):
                data = self.proof(*command)
                self.assert_contains(data["values"][0][0], value)
                self.assertLess(width(data["values"][0][0]), 1e-2)
                for modes in "1", "2", "3", "6":
                    result = run(*command, "--modes", modes, "--json")
                    self.assertIn(result.returncode, (0, 1), result.stderr)
                    if result.returncode == 0:
                        self.assert_contains(json.loads(result.stdout)["values"][0][0], value)

    def test_values_come_by_point_and_then_by_equation(self):
        system = "-lap(v) + v = 2*u + 1", "-lap(u) + u = 3*cos(x)"  # u = 3/2 cos x, and v = u + 1.
        data = self.proof("prove", *system, "--box", "pi", "--boundary", "neumann", "--at", "0", "--at", "pi")
        self.assertEqual(data["unknowns"], ["v", "u"])
        for row, values in zip(data["values"], [("5/2", "3/2"), ("-1/2", "-3/2")], strict=True):
            for enclosure, value in zip(row, values, strict=True):
                self.assert_contains(enclosure, value)
        self.assertNotIn("morse_index", data)

    def test_equations_with_no_solution(self):
        for command in [
            ("-lap(u) = 6.9*exp(u)",),
            ("-lap(u) = 6.9*exp(u)", "--guess", "1.4*sin(pi*x)*sin(pi*y)", "--modes", "1"),
            ("-lap(u) = 3.5139*exp(u)", *LINE, "--guess", "1.2*sin(pi*x)"),
            ("-lap(u) = 1.41/(1 - u)^2", *LINE, "--relax"),
            ("-lap(u) = pi^2*u + 1", *LINE),
            ("-lap(u) = 1 + u^2", "--boundary", "neumann"),
            ("-lap(u) = 1e-30", *LINE, "--boundary", "neumann"),
        ]:
            with self.subTest(command):
                self.assertIn("could not verify", self.reason("prove", *command))

    def test_a_result_in_the_class_stands(self):
        data = self.proof("prove", "-lap(u) = 4*pi^2*u + sin(pi*x)", *LINE, "--at", "1/2")
        self.assertEqual(("morse_index" in data, data["whole_space"]), (False, False))
        self.assertIn("For the whole space, the proof could not verify", data["statement"])
        self.assertAlmostEqual(float(data["values"][0][0][0]), -1 / (3 * math.pi**2))

    def test_as_people_type(self):
        rest = "--guess", "sin(pi x) sin(πy)", "--at", "1/2, 0.5"
        first = self.proof("prove", *rest, "--boundary", "Dirichlet, dirichlet", "-lap(u) = 25*(u - u^3)")["values"][0][0]
        self.assertGreater(ends(first)[0], 0.5)
        for words in ["−Δu = 25(u − u³)"], ["lap(u) + 2.5E1*(u - u**3) = 0"], ["Δu/λ = u^3 - u", "--set", "λ = 5^2"]:
            lower, upper = ends(self.proof("prove", *words, *rest)["values"][0][0])
            self.assertTrue(lower <= ends(first)[1] and ends(first)[0] <= upper and upper - lower < 1e-9)

    def test_relax_finds_the_stable_solution(self):
        command = "prove", "-lap(u) = 30*(u - u^3)", *LINE, "--guess", "sin(pi*x)/100"
        self.assertEqual(self.proof(*command)["morse_index"], 1)
        self.assertEqual(self.proof(*command, "--relax")["morse_index"], 0)

    def test_tolerance(self):
        command = "prove", "-lap(u) = 900*(u - u^3)", *LINE, "--guess", "1", "--at", "1/2", "--tolerance"
        loose, tight = (self.proof(*command, tolerance)["values"][0][0] for tolerance in ("1e-3", "1e-11"))
        self.assertTrue(width(tight) <= 1e-11 < width(loose) <= 1e-3)

    def test_signs_of_each_unknown(self):
        system = "-lap(u) = sin(3*pi*x)", "-lap(v) = sin(pi*x) + u"
        data = self.proof("prove", *system, *LINE, "--sign")
        self.assertEqual((data["nodal_domains"], data["all_nodal_domains"]), ([3, 3], [[3, 3], [1, 1]]))
        self.assertIn("v is positive", data["statement"])
        self.assertNotIn("nodal_domains", self.proof("prove", *system, *LINE))

    def test_a_wide_scalar_and_its_certificate(self):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "proof.json"
            data = self.proof("prove", *CAHN_HILLIARD, "--bits", "256", "--certificate", file)
            self.assert_holds(data["values"][0][0], "0.953421820", "1e-40")
            self.assertEqual(self.proof("check", file, "--bits", "256")["sup_error"], data["sup_error"])
            self.assertLess(Fraction(self.proof("check", file)["sup_error"]), 1e-9)

    def test_progress_shows_on_a_terminal_and_is_cleared(self):
        ours, theirs = pty.openpty()
        subprocess.run([EXAMPLES / "prove", *CAHN_HILLIARD], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
        shown = os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        self.assertRegex(shown, rb"proving with modes up to \d+")
        self.assertTrue(shown.endswith(b"\r\x1b[K"))

    def test_the_zero_solution_is_pointed_out(self):
        for guess, zero in ("0", True), ("sin(pi*x)", True), ("4*sin(pi*x)", False):
            result = run("prove", "-lap(u) = u^3", *LINE, "--guess", guess)
            self.assertEqual((result.returncode, "a larger --guess" in result.stdout), (0, zero))

    def test_the_help_says_that_threads_do_nothing(self):
        self.assertRegex(run("prove", "--help").stdout, "--threads .*one thread")


class BadInput(TypedTest):
    example = "prove"

    def test_equations(self):
        self.assert_refused("EQUATION")
        for cause, *equations in [
            ("character 12", "-lap(u) = 2,5*u"),
            ("ambiguous", "-lap(u) = 1/2u"),
            ("--set", "-lap(u) = t*u"),
            ("order above 4", "lap(lap(lap(u))) = u"),
            ("exactly one", "-lap(u) = 1", "-lap(u) = 2"),
            ("determinant", "-lap(u + v) = 1", "-lap(u + v) = 2"),
            ("a text of its own", "-lap(u) = v, -lap(v) = 1"),
            ("write pi", "-lap(u) = sin(Pi*x)"),
            ('"-lap(u)" is neither an option nor an equation', "-lap(u)", "=", "1"),
            ('"2" is neither', "-lap(u) = 1", "--box", "1", "2"),
            ("10000", "-lap(u) = " + "u + " * 3000 + "1"),
        ]:
            self.assert_refused(cause, *equations)

    def test_options(self):
        for cause, option, *values in [
            ("outside the box", "--at", "0.5,1.5", "-1e-30,0", "1 + 1e-30,1", "1e999,0"),
            ("one coordinate", "--at", "0.5", "0,5,0,5"),
            ("--at", "--at", "", "0.5,", "x,0", "0.5;0.5", "log(0),0"),
            ("side", "--box", "0", "1,-1", "1,1,1,1", "1e7"),
            ("goes from", "--box", "0,1"),
            ("no brackets", "--at", "(0.5, 0.5)", "[0,1]"),
            ("for one parameter", "--set", "a=1,b=2"),
            ("--svg needs a value", "--svg", "--json"),
            ('there is no option "--bx"; see', "--bx", "1"),
            ("--threads", "--threads", "0"),
            ("--box", "--box", "", "1x1", "nan"),
            ("boundary", "--boundary", "periodic", "", "neumann,neumann,neumann"),
            ("--set", "--set", "t", "t=", "=1", "t=1=2", "t=2,5", "t=u", "2=3", "t=1/0"),
            ("none of the equations", "--set", "t=1"),
            ("guess", "--guess", "u", "z", "sin(", "log(-x)", "1e60", "lap(x)"),
            ("--tolerance", "--tolerance", "0", "-1", "x", "1e-999", "1e999"),
            ("--modes", "--modes", "0", "1024"),
        ]:
            for value in values:
                self.assert_refused(cause, "-lap(u) = exp(u)", option, value)
        self.assert_refused("one guess for each", "-lap(u) = 1", "--guess", "0", "--guess", "1")
        self.assert_refused("already has", "-lap(u) = λ", "--set", "λ=1", "--set", "lambda=2")
        self.assert_refused("127", "-lap(u) = 1", "--box", "1,1,1", "--modes", "1000")


class Files(TypedTest):
    example = "prove"

    def test_a_system_on_a_line(self):
        data, latex, words = self.write("-Δφ = u_1 + λ", "-lap(u_1) = φ^2 + 1", *LINE, "--set", "λ=1/3", "--at", "1/2")
        self.assertLessEqual({"φ(x)", "u_1(x)"}, set(words))
        self.assertIn(r"$-\Delta {\phi}=u_{1}+{\lambda}$", latex)
        for (low, high), enclosure in zip(enclosures(latex), data["values"][0], strict=True):
            self.assertTrue(low <= ends(enclosure)[0] and ends(enclosure)[1] <= high)

    def test_a_result_is_not_taken_for_a_certificate(self):
        file = self.folder / "result.json"
        file.write_text(json.dumps(self.proof("prove", "-lap(u) = 1", *LINE, "--modes", "9")))
        result = run("check", file)
        self.assertEqual(result.returncode, 2)
        self.assertIn("--certificate writes", result.stderr)

    def test_a_tiny_number_keeps_its_exponent(self):
        data, latex, _ = self.write("-lap(u) = 1 + 2.5e-200*u/1e30", *LINE, "--modes", "9")
        self.assertIn("= 1 + 2.5e-200*u/1e30 on", data["statement"])
        self.assertIn(r"=1+2.5\cdot10^{-200}\cdot u/\allowbreak (1\cdot10^{30})$", latex)
        self.assertIn("2.5e-200*u/1e30", self.proof("check", self.folder / "proof.json")["statement"])

    def test_slices_of_a_box(self):
        _, latex, words = self.write("-lap(u) + u = cos(pi*z/2)", "--box", "1,3,2", "--boundary", "dirichlet,neumann,neumann", "--modes", "9")
        self.assertLessEqual({"z = 0", "z = 1", "z = 2", "u(x, y, z)"}, set(words))
        self.assertIn(r"$\Omega=(0,1)\times(0,3)\times(0,2)$", latex)

    def test_long_formulas_and_names_fit_the_page(self):
        name = "input_" * 40
        terms = " + ".join(f"sqrt({k} + x)*cos({k}*x)/(1 + {name}^2)/{k}00" for k in range(1, 9))
        self.write(f"-lap({name}) = {terms} + 0.{'123' * 60}", *LINE, "--modes", "9")

    def test_nothing_is_written_without_a_proof(self):
        self.reason("prove", "-lap(u) = 4*exp(u)", *LINE, "--svg", self.folder / "a", "--certificate", self.folder / "b")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_stored_certificate(self):
        statement = self.proof("check", STORED)["statement"]
        self.assertIn("-lap(u) = t*(u - u^3) for t = 15 on (0, 1) x (0, 1/3)", statement)

    def test_a_changed_certificate_proves_nothing(self):
        self.assert_not_proved(
            STORED,
            lambda data: data["problem"]["parameters"].update(t="40"),
            lambda data: data["problem"].update(box=["2", "1/3"]),
            lambda data: data["problem"].update(equations=["-lap(u) = t*(u - u^3) + x/1000"]),  # It has no symmetry.
            lambda data: data["omega"][0]["coefficients"].__setitem__(0, "1/3"),
            lambda data: data["omega"][0]["coefficients"].__setitem__(0, "1e999"),
        )

    def test_a_damaged_certificate_is_refused_with_the_place(self):
        self.assert_damaged(
            STORED,
            ("problem.equations[0]", lambda data: data["problem"].update(equations=["-lap(u) = 2,5"])),
            ("problem.equations", lambda data: data["problem"].update(equations=[])),
            ("problem (line", lambda data: data["problem"].update(parameters={})),
            ("problem.boundary", lambda data: data["problem"].update(boundary=["neumann"])),
            ("problem.parameters.t", lambda data: data["problem"].update(parameters={"t": None})),
            ("tuning.shifts[0]", lambda data: data["tuning"].update(shifts=[-1])),
            ("tuning.scales[0]", lambda data: data["tuning"].update(scales=[0.1])),
            ("omega (line", lambda data: data["omega"].append(data["omega"][0])),
            ("omega[0].highest[0]", lambda data: data["omega"][0].update(highest=[2048, 0])),
            ("omega[0].highest (line", lambda data: data["omega"][0].update(highest=[0, 0])),
            ("omega[0].coefficients (line", lambda data: data["omega"][0]["coefficients"].pop()),
            ("omega[0].coefficients[1]", lambda data: data["omega"][0]["coefficients"].__setitem__(1, "[0, 1]")),
        )
