"""`theorem_1_1` against the two tables of McKenna, Pacella, Plum and Roth."""

import os
import pty
import subprocess
from fractions import Fraction

from running import EXAMPLES, ExampleTest, ends, run

# For each lambda: the shared digits and the two ends, of kappa_1 and of kappa_2.
TABLE_1 = {
    0: (("0.34350814513", "229", "840"), ("2.492570", "450", "712")),
    2.7: (("0.37521912233", "290", "850"), ("2.6221837", "393", "653")),
    6.7: (("0.4373273950", "355", "411"), ("2.87378161", "204", "409")),
    10.7: (("0.52752354636", "169", "621"), ("3.223417042", "185", "515")),
    14.7: (("0.6676848259", "379", "417"), ("3.725209290", "830", "988")),
    18.5: (("0.89237445994", "555", "742"), ("4.46288110", "093", "102")),
}
# For each half-interval: delta, K and alpha.
TABLE_2 = {
    (0, 0.05): ("0.0005943", "1.7443526", "0.0010378"),
    (2, 2.1): ("0.0023344", "1.7707941", "0.0041521"),
    (6, 6.1): ("0.0022937", "1.6669879", "0.0038369"),
    (10, 10.1): ("0.0023644", "1.5677657", "0.0037168"),
    (14, 14.1): ("0.0026980", "1.9582604", "0.0053028"),
    (16, 16.1): ("0.0031531", "3.2267762", "0.0102701"),
    (18.4, 18.5): ("0.0050056", "13.8930543", "0.0882899"),
}


class Theorem(ExampleTest):
    def assert_reproduces_the_paper(self, data):
        self.assertEqual((len(data["nodes"]), len(data["pieces"]), data["lambda_bar"]), (94, 186, 18.5))
        self.assert_covers(data)
        self.assertLessEqual(Fraction(data["sup_limit"]) ** 2, Fraction(37, 4))
        self.assertGreater(Fraction(data["sup_bound"]), Fraction("1.4932424623013174"))
        kappa = {node["lambda"]: node["kappa"] for node in data["nodes"]}
        for parameter, row in TABLE_1.items():
            for ours, (shared, low, high) in zip(kappa[parameter], row, strict=True):
                (lower, upper), low, high = ends(ours), Fraction(shared + low), Fraction(shared + high)
                slack = Fraction(2, 10 ** (len(shared) + 1))  # The paper cuts off its last digit.
                self.assertLessEqual(upper - lower, high - low)
                self.assertTrue(lower <= high + slack and low - slack <= upper, (parameter, ours))
        pieces = {(piece["from"], piece["to"]): piece for piece in data["pieces"]}
        for interval, row in TABLE_2.items():
            for key, printed in zip(("delta", "K", "alpha"), map(Fraction, row)):
                ours = Fraction(pieces[interval][key])
                self.assertTrue(printed * Fraction("0.98") <= ours <= printed + Fraction("1e-7"), (interval, key))

    def test_hardware_intervals(self):
        data = self.proof("theorem_1_1", "--threads", "1")
        self.assert_reproduces_the_paper(data)
        self.assertEqual(data, self.proof("theorem_1_1", "--threads", "3"))

    def test_256_bits(self):
        data = self.proof("theorem_1_1", "--bits", "256")
        self.assert_reproduces_the_paper(data)
        self.assert_holds(data["nodes"][-1]["kappa"][0], "0.89237445994740341501149364255", "1e-29")

    def test_text(self):
        result = run("theorem_1_1")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        for words in "Table 1", "Table 2", "(2.5)", "1.4932425 < 3.0413812", "exactly one positive solution", "Berestycki":
            self.assertIn(words, result.stdout)

    def test_progress_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([EXAMPLES / "theorem_1_1"], stdout=subprocess.DEVNULL, stderr=theirs) as process:
            os.close(theirs)
            shown = b""
            try:
                while chunk := os.read(ours, 4096):
                    shown += chunk
            except OSError:  # Linux reports the end of a terminal's output so.
                pass
        self.assertEqual(process.returncode, 0)
        self.assertIn(b" of 94 steps", shown)
