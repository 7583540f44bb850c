"""The examples in PLUMB_MPI_EXAMPLES under mpirun, against one process of those in PLUMB_EXAMPLES."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from running import ExampleTest, run

SHARED = Path(os.environ["PLUMB_MPI_EXAMPLES"])


def mpirun(*commands, **variables):
    """Starts one process for each command."""
    words = [word for name, *args in commands for word in (":", "-n", "1", SHARED / name, *args)]
    return subprocess.run(["mpirun", *words[1:]], capture_output=True, text=True, timeout=600, stdin=subprocess.DEVNULL,
                          env=os.environ | variables)


class Processes(ExampleTest):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def assert_same(self, code, *command, processes=2):
        alone, shared = run(*command), mpirun(*[command] * processes)
        self.assertEqual((alone.returncode, shared.returncode), (code, code), shared.stderr)
        self.assertEqual(alone.stdout, shared.stdout)
        if code == 2:
            self.assertEqual(shared.stderr.count(alone.stderr), 1)

    def certificate(self, *command):
        """The same in one process and in two, with the same output."""
        one, two = self.folder / "one.json", self.folder / "two.json"
        alone = run(*command, "--json", "--certificate", one)
        shared = mpirun(*[(*command, "--json", "--certificate", two)] * 2)
        self.assertEqual((alone.returncode, shared.returncode, shared.stderr), (0, 0, ""))
        self.assertEqual(alone.stdout, shared.stdout)
        self.assertEqual(one.read_bytes(), two.read_bytes())
        return two

    def test_uniqueness(self):
        file = self.certificate("uniqueness", "--p", "5", "--width", "sqrt(2)")
        self.assert_same(0, "check", file, "--json")
        self.assert_same(0, "uniqueness", "--threads", "2", processes=3)
        self.assert_same(0, "check", self.certificate("uniqueness"), "--json", "--bits", "256")

    def test_all_rectangles(self):
        self.assert_same(0, "check", self.certificate("all_rectangles", "--p", "3"), "--json")

    def test_all_rectangles_for_real_exponents(self):
        self.assert_same(0, "check", self.certificate("all_rectangles", "--p", "2.05:2.1"), "--json")

    def test_a_failure_is_the_same(self):
        data = json.loads(self.certificate("uniqueness").read_text())
        for k in 1, 2:  # One node of each process.
            wrong = json.loads(json.dumps(data))
            wrong["nodes"][k]["coefficients"][0][0] = "0"
            (self.folder / "wrong.json").write_text(json.dumps(wrong))
            self.assert_same(1, "check", self.folder / "wrong.json")
        self.assert_same(2, "uniqueness", "--p", "1")
        self.assert_same(2, "uniqueness", "--certificate", self.folder / "no" / "folder")

    def test_a_process_that_dies(self):
        file = self.folder / "never.json"
        for death in "1 0", "1 40", "0 40":
            result = mpirun(*[("uniqueness", "--certificate", file)] * 2, PLUMB_TEST_DEATH=death)
            self.assertEqual((result.returncode, result.stdout, file.exists()), (137, "", False), death)
        result = mpirun(*[("uniqueness",)] * 2, PLUMB_TEST_DEATH="1 1000000")
        self.assertEqual((result.returncode, result.stdout), (137, ""))

    def test_processes_with_other_problems(self):
        right, wrong = self.certificate("uniqueness"), self.folder / "wrong.json"
        data = json.loads(right.read_text())
        data["nodes"][1]["coefficients"][0][0] = "0"  # The second process has this node, and its file is right.
        wrong.write_text(json.dumps(data))
        for commands in ([("check", wrong), ("check", right)], [("check", right), ("check", self.folder / "none")],
                         [("uniqueness",), ("uniqueness", "--width", "1.0001")]):
            result = mpirun(*commands)
            self.assertEqual((result.returncode, result.stdout), (2, ""))
            self.assertIn("same problem", result.stderr)


if __name__ == "__main__":
    unittest.main()
