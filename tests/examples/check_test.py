"""Writes certificates with the examples, and gives them to `check` as they are, changed and damaged."""

import functools
import json
import os
import resource
import signal
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from running import run

STORED = Path(__file__).resolve().parent.parent / "report"
UNIQUENESS = STORED / "format_1_uniqueness.json"
SOLUTION = STORED / "format_1_solution.json"
MIB = 1 << 20


def memory_cap(size):
    return functools.partial(resource.setrlimit, resource.RLIMIT_AS, (size, size))


class CheckTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.file = self.folder / "certificate.json"

    def proved(self, name, *args, **options):
        result = run(name, *args, **options)
        self.assertEqual((result.returncode, result.stderr), (0, ""), result.stdout)
        return result.stdout

    def refused(self, result, cause):
        self.assertEqual((result.returncode, result.stdout), (2, ""), result.stderr)
        self.assertIn(cause, result.stderr)
        self.assertEqual(result.stderr.count("\n"), 1)

    def test_real_exponents(self):
        for name, claim in ("solution", "nondegenerate"), ("uniqueness", "exactly one positive solution"):
            output = self.proved(name, "--p", "2.5", "--certificate", self.file)
            self.assertIn(claim, output)
            self.assertEqual("(2.4) at lambda_bar = " in output, name == "uniqueness")
            statement = self.proved("check", self.file)
            self.assertIn("p = 2.5", statement)
            self.assertIn(claim, statement)

    def test_stored_files_in_both_scalars(self):
        for bits in "53", "256":
            self.assertIn("u^3 on the 1 x 1 rectangle", self.proved("check", UNIQUENESS, "--bits", bits))
            self.assertIn("on the 3/2 x 1 rectangle", self.proved("check", SOLUTION, "--bits", bits))

    def test_uniqueness_names_the_exact_sides(self):
        self.proved("uniqueness", "--p", "2", "--width", "1/3", "--height", "0.4", "--certificate", self.file)
        data = json.loads(self.file.read_text())
        self.assertEqual(data["problem"], {"p": 2, "width": "1/3", "height": "0.4"})
        self.assertEqual(set(data), {"format", "problem", "nodes"})
        one, two = (self.proved("check", self.file, "--json", "--threads", n) for n in "12")
        self.assertEqual(one, two)
        self.assertIs(json.loads(one)["proved"], True)
        self.assertIn("u^2 on the 1/3 x 0.4 rectangle has exactly one", json.loads(one)["statement"])

    def test_theorem_1_1_keeps_the_grid_of_the_paper(self):
        self.proved("theorem_1_1", "--certificate", self.file)
        nodes = json.loads(self.file.read_text())["nodes"]
        grid = [0] + [Fraction(2 * k + 1, 10) for k in range(93)]
        self.assertEqual([Fraction(node["lambda"]) for node in nodes], grid)
        self.assertIn("lambda_bar = 18.5:", self.proved("check", self.file))

    def test_a_solution_crosses_between_the_scalars(self):
        for written, checked in ("53", "256"), ("256", "53"):
            self.proved("solution", "--lambda", "2.7", "--modes", "11", "--bits", written, "--certificate", self.file)
            statement = self.proved("check", self.file, "--bits", checked)
            self.assertIn("(about 2.7)", statement)
            self.assertIn("it is positive", statement)

    def test_a_changed_file_is_not_proved(self):
        data = json.loads(UNIQUENESS.read_text())
        data["nodes"][2]["coefficients"][0][0] = (3.0).hex()
        self.file.write_text(json.dumps({**data, "proved": True}))
        result = run("check", self.file, "--json")
        self.assertEqual(result.returncode, 1)
        self.assertIs(json.loads(result.stdout)["proved"], False)
        self.assertIn("parameter", json.loads(result.stdout)["reason"])

    def test_another_layout_and_a_pipe_change_nothing(self):
        text = json.dumps(json.loads(UNIQUENESS.read_text()), indent=3, sort_keys=True)
        self.file.write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
        expected = self.proved("check", UNIQUENESS)
        self.assertEqual(self.proved("check", self.file), expected)
        self.assertEqual(self.proved("check", "/dev/stdin", input=text), expected)

    def test_bad_files_are_exit_2(self):
        self.refused(run("check", self.file), str(self.file))
        self.refused(run("check", self.folder), str(self.folder))
        for text, cause in [
            ("", "line 1, column 1: the file ends"),
            (UNIQUENESS.read_text()[:1000], "the file ends"),
            ('{"format": 2}', "later version"),
            (UNIQUENESS.read_text().replace('"6.625"', '"6,625"'), "nodes[2].lambda"),
        ]:
            self.file.write_text(text)
            self.refused(run("check", self.file), cause)

    def test_limits_hold_under_a_memory_cap(self):
        if run("check", "--help", preexec_fn=memory_cap(200 * MIB)).returncode != 0:
            self.skipTest("a build with sanitizers cannot start under a memory cap")
        row = "[" + "0," * 1023 + "0]"
        node = '{"lambda":0,"coefficients":[' + ",".join([row] * 1024) + "]}"
        start = '{"format":1,"problem":{"p":3,"width":1,"height":1},"nodes":['
        for text, cause in [
            ("[" * (20 * MIB), "nesting"),
            (start + ",".join([node] * 20) + "]}", "more coefficients than the limit of 20000000"),
        ]:
            self.file.write_text(text)
            self.refused(run("check", self.file, preexec_fn=memory_cap(200 * MIB)), cause)
        os.truncate(self.file, 513 * MIB)
        self.refused(run("check", self.file, preexec_fn=memory_cap(200 * MIB)), "512 MiB")
        self.refused(run("check", "/dev/zero", preexec_fn=memory_cap(200 * MIB)), "line 1, column 1")
        for cap, cause in (200, "memory"), (700, "512 MiB"):
            with subprocess.Popen(["yes", ""], stdout=subprocess.PIPE) as endless:
                result = run("check", "/dev/stdin", stdin=endless.stdout, preexec_fn=memory_cap(cap * MIB))
                endless.kill()
            self.refused(result, cause)

    def test_a_bad_path_is_reported_before_the_proof(self):
        # One mode proves nothing, so a late report would be exit 1.
        for path in self.folder / "missing" / "a.json", self.folder, "":
            self.refused(run("solution", "--modes", "1", "--certificate", path), f"cannot write '{path}'")

    def test_a_failed_run_leaves_the_earlier_file(self):
        def small_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        self.file.write_text("earlier")
        self.assertEqual(run("solution", "--modes", "1", "--certificate", self.file).returncode, 1)
        result = run("uniqueness", "--certificate", self.file, preexec_fn=small_files)
        self.assertEqual(result.returncode, 2)
        self.assertIn("cannot write", result.stderr)
        self.assertEqual(self.file.read_text(), "earlier")
        self.assertEqual(list(self.folder.iterdir()), [self.file])
