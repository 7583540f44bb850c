"""`prove` with --enclose, --eigenvalues, a flow, --all, --csv and --guess @FILE, and the files that it writes."""

import csv
import json
import math
from fractions import Fraction

from running import ends, long, run
from typed import LINE, TypedTest

BRATU = "-lap(u) = exp(u)", *LINE
CHAFEE_INFANTE = "u_t = lap(u) + 50*(u - u^3)", *LINE
UPPER = "4.0914672461"  # The height of the upper solution of Bratu's equation.


class Properties(TypedTest):
    example = "prove"

    def assert_near(self, enclosure, value, width):
        lower, upper = ends(enclosure)
        self.assertTrue(lower - 1e-13 <= value <= upper + 1e-13 and upper - lower <= width, (enclosure, value))

    def test_all_properties_reach_the_verdict_the_latex_and_the_certificate(self):
        asked = "--enclose", "int(u)/max(u)", "--enclose", "int(u_x^2 - u)", "--eigenvalues", "2"
        data, latex, _ = self.write("u_t = 2*lap(u) + 3*pi^2*u - pi^2*sin(pi*x)", *LINE, *asked)  # u = sin(pi x)
        self.assert_near(data["enclosures"][0], 2 / math.pi, 1e-10)
        self.assert_near(data["enclosures"][1], math.pi**2 / 2 - 2 / math.pi, 1e-10)
        self.assert_near(data["eigenvalues"][0], -math.pi**2, 1e-9)
        self.assert_near(data["eigenvalues"][1], 5 * math.pi**2, 1e-9)
        self.assert_near(data["l2_norms"][0], math.sqrt(0.5), 1e-10)
        self.assert_near(data["ranges"][0], 1, 1.001)
        self.assertEqual(data["unstable"], 1)
        for words in "The L2 norm of u lies in [0.70710678", "int(u)/max(u) lies in [0.6366", "exactly 1 eigenvalue with":
            self.assertIn(words, data["statement"])
        for words in r"\int_{\Omega}", r"\mu_{2}", r"\sin(\pi\hat{x})", r"\|u\|_{L^2(\Omega)}", "exactly 1 eigenvalue":
            self.assertIn(words, latex)

        certificate = self.folder / "proof.json"
        again = self.proof("check", certificate)
        for key in "statement", "enclosures", "eigenvalues", "unstable":
            self.assertEqual(again[key], data[key])
        self.assertEqual(run("check", certificate).stdout, f"proved: {data['statement']}\n")
        self.assert_not_proved(certificate, lambda d: d.update(enclose=["int(log(u))"]))
        self.assert_damaged(
            certificate,
            ("enclose[0]", lambda d: d.update(enclose=["int(w)"])),
            ("eigenvalues", lambda d: d.update(eigenvalues=61)),
        )

    def test_without_u_t_no_stability_is_claimed(self):
        data = self.proof("prove", *BRATU)
        self.assertFalse({"unstable", "stability_reason", "enclosures", "eigenvalues"} & set(data))

    def test_each_row_of_the_csv_file_holds(self):
        table = self.folder / "u.csv"
        self.proof("prove", "u'' = 2", "--box", "-1:pi", "--bc", "u = x^2", "--csv", table, "--csv-points", "7")
        rows = list(csv.DictReader(table.read_text().splitlines()))
        self.assertEqual((len(rows), rows[0]["x"]), (7, "-1"))
        self.assertTrue(math.pi - 1e-10 < Fraction(rows[-1]["x"]) < math.pi)
        for row in rows:
            x, u, error = (Fraction(row[key]) for key in ("x", "u", "u_error"))
            self.assertTrue(abs(u - x * x) <= error < 1e-10, row)

    def test_a_guess_from_a_table_a_certificate_or_our_own_csv_file(self):
        table, certificate, own = (self.folder / name for name in ("guess.txt", "proof.json", "own.csv"))
        table.write_bytes(b"Upper branch\r\nu;x\r\n4,1;0,5\r\n0;0\r\n2,6;0,25\r\n0;1\r\n2,2;0,8\r\n")
        for file in table, certificate, own:
            data = self.proof("prove", *BRATU, "--at", "0.5", "--guess", f"@{file}", "--certificate", certificate, "--csv", own)
            self.assert_holds(data["values"][0][0], UPPER, "1e-9")
        nearby = self.proof("prove", "-lap(w) = 1.1*exp(w)", "--box", "2:3", "--at", "2.5", "--guess", f"@{certificate}")
        self.assertGreater(ends(nearby["values"][0][0])[0], 3.9)

        system = "-lap(v) = u - v", *BRATU, "--at", "0.5"
        self.assert_holds(self.proof("prove", *system, "--guess", "0", "--guess", f"@{table}")["values"][0][1], UPPER, "1e-9")
        self.assert_refused("in the order v and u", *system, "--guess", f"@{table}", "--guess", "0")
        self.assert_refused("one guess for each equation", *system, "--guess", f"@{table}")
        self.assert_refused("as many axes and unknowns", *system, "--guess", f"@{certificate}")
        table.write_text("0,0\n0.5,NaN\n1,0\n")
        self.assert_refused("guess.txt': line 2", *BRATU, "--guess", f"@{table}")
        self.assert_refused("No such file", *BRATU, "--guess", f"@{self.folder / 'none'}")

    def test_all_has_one_table_one_figure_and_one_certificate(self):
        words = *CHAFEE_INFANTE, "--all", "--starts", "6", "--enclose", "int(u)", "--at", "0.25"
        data, latex, labels = self.write(*words, "--csv", self.folder / "u.csv")
        self.assertEqual([each["unstable"] for each in data["solutions"]], [2, 1, 1, 0, 0])
        self.assertTrue(all(each["proved"] and each["values"] and each["enclosures"] for each in data["solutions"]))
        for text in data["statement"], latex:
            self.assertIn("at least 5 distinct weak steady states", text)
        self.assertIn("5", labels)
        self.assertIn("u_5,u_5_error\n", (self.folder / "u.csv").read_text())
        self.assertEqual(len(run("prove", *words).stdout.splitlines()), 7)

        certificate = self.folder / "proof.json"
        self.assertEqual(len(self.proof("check", certificate)["solutions"]), 5)
        self.assertIn("at least 5 distinct", run("check", certificate).stdout)
        self.assert_not_proved(certificate, lambda d: d["solutions"].append(d["solutions"][1]))
        self.assert_damaged(certificate, ("solutions", lambda d: d.update(solutions=[])))
        self.assert_refused("certificate of one solution", *BRATU, "--guess", f"@{certificate}")

    @long
    def test_all_on_a_square(self):
        data, _, _ = self.write("lap(u) + u^2 = 800*sin(pi*x)*sin(pi*y)", "--all", "--starts", "20", "--most", "4")
        self.assertEqual(len(json.loads((self.folder / "proof.json").read_text())["solutions"]), 4)
        self.assertEqual(len(data["solutions"]), 4)

    def test_bad_options_are_refused_before_any_work(self):
        self.assert_refused("--enclose: cannot read", *BRATU, "--enclose", "u^2")
        self.assert_refused("only in int", "-lap(u) = 1", "--enclose", "max(u_x)")
        self.assert_refused("--eigenvalues", *BRATU, "--eigenvalues", "61")
        self.assert_refused("symmetric", "-u'' = u' + 1", *LINE, "--eigenvalues", "1")
        self.assert_refused("parabolic", "u_t = -lap(u)", *LINE)
        self.assert_refused("--seed needs --all", *BRATU, "--seed", "2")
        self.assert_refused("needs --csv", *BRATU, "--csv-points", "5")
        self.assert_refused("the same file", *BRATU, "--csv", self.folder / "a", "--svg", self.folder / "a")
