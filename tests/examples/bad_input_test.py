"""Bad input gets exit 2 and one line that names the cause."""

import tempfile
from pathlib import Path

from running import ExampleTest, run

NAMES = "theorem_1_1", "solution", "uniqueness", "sobolev", "check", "allen_cahn", "four_solutions", "own_basis"


class BadInput(ExampleTest):
    def assert_refused(self, cause, *command):
        with self.subTest(command=command):
            result = run(*command)
            self.assertEqual((result.returncode, result.stdout, result.stderr.count("\n")), (2, "", 1), result.stderr)
            self.assertIn(cause, result.stderr)

    def test_lambda(self):
        for text in "19.74", "19.7392088021787172377", "1e999":
            self.assert_refused("below the first eigenvalue", "solution", "--lambda", text)
        self.assert_refused("below the first eigenvalue", "solution", "--lambda", "13", "--width", "2")
        for text in "nan", "inf", "2,7", "", "[1,2]", "1/0", "1e999999", "-1e31":
            self.assert_refused("--lambda", "solution", "--lambda", text)

    def test_formulas(self):
        self.assert_refused("below the first eigenvalue", "solution", "--lambda", "2*pi^2")
        self.assert_refused("below the first eigenvalue", "solution", "--lambda", "2", "--width", "pi", "--height", "pi")
        for text in "x", "sqrt(-1)", "1/(pi - pi)", "2*", "lap(u)", "-exp(exp(100))":
            self.assert_refused("--lambda", "solution", "--lambda", text)
        self.assert_refused("--width", "uniqueness", "--width", "pi - pi")
        self.assert_refused("an integer", "sobolev", "--q", "pi")

    def test_lambda_too_near_the_first_eigenvalue_is_not_bad_input(self):
        self.assertIn("lambda < lambda_1", self.reason("solution", "--lambda", "19.7392088021787172376"))

    def test_integers(self):
        for text in "0", "1000000", "-1", "1.5", "", "x":
            self.assert_refused("--modes", "solution", "--modes", text)
        for text in "1", "1.5", "-3", "":
            self.assert_refused("--p", "uniqueness", "--p", text)
        for text in "1.999", "1", "-2.5", "", "x", "2,5", "1e10":
            self.assert_refused("--p", "solution", "--p", text)
        self.assert_refused("below the first eigenvalue", "solution", "--p", "2.5", "--lambda", "20")
        self.assert_refused("--q", "sobolev", "--q", "2")
        self.assert_refused("--threads", "theorem_1_1", "--threads", "0")
        self.assert_refused("53, 128, 256 or 512", "solution", "--bits", "64")

    def test_sides(self):
        for text in "0", "-1", "1e7", "nan":
            self.assert_refused("--width", "uniqueness", "--width", text)
            self.assert_refused("--height", "sobolev", "--height", text)

    def test_flags(self):
        for name in NAMES:
            self.assert_refused("--bogus", name, *(["file"] if name == "check" else []), "--bogus")
            result = run(name, "--help")
            self.assertEqual(result.returncode, 0)
            self.assertIn("--json", result.stdout)
        self.assert_refused("--modes", "solution", "--modes")
        self.assert_refused("--p", "solution", "--p", "2", "--p", "3")

    def test_an_empty_value_takes_nothing_that_follows(self):
        self.proof("solution", "--modes", "9", "--title=")
        self.assert_refused("--modes", "solution", "--modes=", "--json")

    def test_a_positional_may_start_with_a_minus(self):
        for words in ["-missing"], ["--threads", "1", "-missing"], ["--", "--missing"]:
            self.assert_refused("-missing'", "check", *words)
        self.assert_refused('"second" was not expected', "check", "first", "second")

    def test_two_outputs_in_one_file(self):
        with tempfile.TemporaryDirectory() as folder:
            self.assert_refused("the same file", "solution", "--latex", f"{folder}/a", "--svg", f"{folder}/./a")
            self.assertEqual(list(Path(folder).iterdir()), [])
