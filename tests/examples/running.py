"""Runs the built examples, whose folder is in PLUMB_EXAMPLES, and reads their JSON exactly."""

import json
import os
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

EXAMPLES = Path(os.environ["PLUMB_EXAMPLES"]).resolve()
LONG = "PLUMB_TEST_LONG" in os.environ

long = unittest.skipUnless(LONG, "long tests of the examples are left to `tests/run all`")


def run(name, *args, **options):
    return subprocess.run([EXAMPLES / name, *args], capture_output=True, text=True, timeout=600, **options)


def ends(enclosure):
    return tuple(map(Fraction, enclosure))


class ExampleTest(unittest.TestCase):
    def answer(self, code, name, *args):
        result = run(name, *args, "--json")
        self.assertEqual((result.returncode, result.stderr), (code, ""), result.stdout[:500])
        data = json.loads(result.stdout)
        self.assertIs(data["proved"], code == 0)
        return data

    def proof(self, name, *args):
        return self.answer(0, name, *args)

    def reason(self, name, *args):
        data = self.answer(1, name, *args)
        self.assertEqual(set(data), {"proved", "reason"})
        return data["reason"]

    def assert_typesets(self, file):
        """pdflatex takes the file, and everything fits the page."""
        with self.subTest("pdflatex"):
            if not LONG:
                self.skipTest("pdflatex is left to `tests/run all`")
            command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", file.name]
            typeset = subprocess.run(command, cwd=file.parent, capture_output=True, timeout=120)
            log = file.with_suffix(".log").read_text(errors="replace")
            self.assertEqual(typeset.returncode, 0, log)
            self.assertNotRegex(log, "Overfull|Missing character|Float too large|Font Warning|pk>")

    def assert_holds(self, enclosure, digits, width):
        """`digits` is a decimal that was cut off, not rounded."""
        lower, upper = ends(enclosure)
        unit = Fraction(1, 10 ** len(digits.partition(".")[2]))
        self.assertLessEqual(lower, Fraction(digits) + unit)
        self.assertGreaterEqual(upper, Fraction(digits))
        self.assertLessEqual(upper - lower, Fraction(width))

    def assert_covers(self, data):
        pieces = data["pieces"]
        self.assertEqual([0] + [piece["to"] for piece in pieces], [piece["from"] for piece in pieces] + [data["lambda_bar"]])
        self.assertTrue(all(piece["from"] < piece["to"] for piece in pieces))
        self.assertLess(Fraction(data["sup_bound"]), Fraction(data["sup_limit"]))
        self.assertEqual([cited[:24] for cited in data["assumes"]], ["Berestycki and Nirenberg"])
