"""`diagram` on wide ranges and close points, through crossings, from within the range, for flows, and with `--branches`."""

import csv
import json
import math
from fractions import Fraction

from running import ends, long, run
from typed import LINE, TypedTest

PI2 = math.pi**2
FREE = *LINE, "--boundary", "neumann"
CHAFEE = "-lap(u) = t*(u - u^3)", *LINE, "--vary", "t=1:42", "--branches"
DIBLOCK = "u_t = -lap(lap(u) + t*(u - u^3)) - 6*t*u", *FREE


class DiagramTest(TypedTest):
    example = "diagram"

    def diagram(self, *words):
        return self.proof("diagram", *words)

    def assert_at(self, points, *values, slack=1e-9):
        self.assertEqual(len(points), len(values), [point["parameter"] for point in points])
        for point, value in zip(points, values):
            lower, upper = ends(point["parameter"])
            self.assertTrue(lower - Fraction(slack) <= value <= upper + Fraction(slack) and upper - lower < 1e-5, (point, value))

    def assert_clean(self, words, *values, slack=1e-9):
        data = self.diagram(*words)
        self.assert_at(data["points"], *values, slack=slack)
        self.assertEqual((data["remarks"], data["unresolved"], data["ends_early"]), ([], [], [False, False]))
        return data


class OneCurve(DiagramTest):
    def test_close_points_in_two_classes_come_in_order(self):
        words = "-lap(u) = t*u - u^3", "--box", "1,1.0000001", "--vary", "t=49:50"
        data = self.assert_clean(words, PI2 * (1 + 4 / 1.0000001**2), PI2 * (4 + 1 / 1.0000001**2))
        for phrase in "no order is claimed", "may hold further degenerate", "A pitchfork is":
            self.assertIn(phrase, data["statement"])

    def test_close_points_in_one_class(self):
        words = "-lap(u) = t*u - u^3", "--box", "1,1.0001", "--vary", "t=90:110"
        self.assert_clean(words, PI2 * (1 + 9 / 1.0001**2), PI2 * (9 + 1 / 1.0001**2), slack=1e-7)

    def test_close_folds(self):
        fold = 2 * (1e-6 / 3) ** 1.5
        self.assert_clean(("-lap(u) = t + 1e-6*u - u^3", *FREE, "--vary", "t=-1:1", "--guess", "-1"), fold, -fold, slack=1e-18)

    def test_a_double_point_is_said_to_be_unresolved_in_each_form(self):
        data, latex, words = self.write("-lap(u) = t*u - u^3", "--vary", "t=98:99")
        for text in data["statement"], latex, run("check", self.folder / "proof.json").stdout:
            self.assertIn("goes from 1 to 3", text)
        self.assertIn("may hold degenerate solutions", words)

    def test_wide_ranges(self):
        self.assert_clean(("-d*lap(u) = u*(1-u)", "--box", "pi", "--vary", "d=100:0.05"), 1, 1 / 4, 1 / 9, 1 / 16)
        self.assert_clean(("-lap(u) = 20*t/(1 + t)*u - u^3", *LINE, "--vary", "t=0:1e9"), PI2 / (20 - PI2))
        data = self.assert_clean(("-lap(u) = t*exp(u)", *LINE, "--vary", "t=1:1e9"), 3.513830719125)
        self.assertTrue(0.999 < ends(data["samples"][0]["parameter"])[0] < 1)

    @long
    def test_the_points_of_a_system(self):
        equations = "-lap(u) = 2 - (b+1)*u + u^2*v", "-8*lap(v) = b*u - u^2*v"
        words = *equations, "--box", "10", "--boundary", "neumann", "--vary", "b=1:4", "--guess", "2", "--guess", "0.5"
        self.assert_clean(words, 2.95115986, 3.16129897, 3.39576540, slack=1e-8)

    def test_the_class_is_that_of_the_whole_range(self):
        self.assert_clean(("-lap(u) = exp(u) + t*x", *LINE, "--vary", "t=0:1"))

    def test_a_constant_curve_goes_on_where_zero_crosses_it(self):
        data = self.assert_clean(("-lap(u) = u*(1-u) - t*u", *FREE, "--vary", "t=0:2", "--guess", "1", "--at", "0"), 1)
        for sample in data["samples"]:
            (t_low, t_high), (low, high) = ends(sample["parameter"]), ends(sample["values"][0][0])
            self.assertTrue(t_low + low <= 1 <= t_high + high, sample)
        self.assert_clean(("-lap(u) = u*(t - u^2)", *FREE, "--vary", "t=1:-1", "--guess", "1"), 0)

    def test_a_curve_that_cannot_arrive_is_given_up_and_marked(self):
        words = "t*lap(u) = u", *LINE, "--vary", "t=1:-1"
        data, latex, legend = self.write(*words)
        self.assertEqual((len(data["remarks"]), data["ends_early"]), (1, [False, True]))
        self.assertLess(len(data["samples"]), 300)
        self.assertIn("ends early at", latex)
        self.assertIn("a loose end within the range", legend)

    def test_both_ways_from_within_the_range(self):
        words = "-lap(u) = t - u^2", "--box", "1/2", "--boundary", "neumann", "--vary", "t=-1:4", "--start", "1", "--guess", "1"
        data, _, _ = self.write(*words)
        self.assert_at(data["points"], 0)
        self.assertTrue(all(ends(data["samples"][k]["parameter"])[0] > 4 for k in (0, -1)))
        self.assertEqual(self.proof("check", self.folder / "proof.json")["arcs"], data["arcs"])
        ring = self.diagram("-lap(u) = 1 - u^2 - t^2", *FREE, "--vary", "t=-2:2", "--start", "0", "--guess", "1")
        self.assert_at(ring["points"], -1, 1)
        self.assertIn("once round", ring["remarks"][0])

    def test_a_hopf_point_is_a_short_nondegenerate_stretch(self):
        equations = "u_t = lap(u) + 1 - (b+1)*u + u^2*v", "v_t = lap(v) + b*u - u^2*v"
        data, _, words = self.write(*equations, *FREE, "--vary", "b=1.5:2.5", "--guess", "1", "--guess", "1.5")
        self.assertEqual(([arc["unstable"] for arc in data["arcs"]], data["points"]), ([0, 2], []))
        (stretch,) = data["unresolved"]
        self.assertTrue(stretch["nondegenerate"] and 1.99 < ends(stretch["parameter"])[0] < 2 < ends(stretch["parameter"])[1] < 2.01)
        self.assertLessEqual({"stable", "2 unstable eigenvalues"}, set(words))

    def test_values_are_those_of_the_typed_unknown(self):
        # u = t·(x − 1) on (1, 2).
        data = self.diagram("-u'' = 0*u", "--box", "1:2", "--bc", "x=2: u = t", "--vary", "t=1:2", "--at", "1.5")
        for sample in data["samples"]:
            (t_low, t_high), (low, high) = ends(sample["parameter"]), ends(sample["values"][0][0])
            self.assertTrue(low <= t_high / 2 and t_low / 2 <= high and high - low < 1e-6, sample)

    @long
    def test_mirrored_copies_go_on_through_the_point_that_breaks_them(self):
        data = self.diagram(*DIBLOCK, "--vary", "t=110:120", "--guess", "0.4*cos(3*pi*x)")
        self.assert_at(data["points"], 115.693954237, slack=1e-7)
        self.assertIn("3 mirrored copies", data["statement"])


class Branches(DiagramTest):
    def test_one_theorem_table_certificate_and_figure(self):
        table = self.folder / "curves.csv"
        data, latex, words = self.write(*CHAFEE, "--csv", table, "--at", "1/4", "--enclose", "max(u)", "--threads", "2")
        self.assert_at(data["points"], PI2, 4 * PI2)
        self.assertEqual([point["curves"] for point in data["points"]], [[0, 1], [0, 2]])
        self.assertEqual([len(curve["mirror_images"]) for curve in data["curves"]], [0, 1, 1])
        self.assertNotIn("Crandall", data["statement"] + latex)
        self.assertLessEqual({"B1", "P1", "max(u)", "Morse index 2", "the stretch next to a point"}, set(words))
        self.assertEqual(self.diagram(*CHAFEE, "--at", "1/4", "--threads", "1"), data)
        self.assertEqual(self.proof("check", self.folder / "proof.json")["points"], data["points"])

        rows = list(csv.DictReader(table.read_text().splitlines()))
        self.assertEqual(list(rows[0]), ["curve", "point", "t", "norm", "u(0.25)", "max(u)", "morse_index"])
        second = [row for row in rows if row["curve"] == "3"]
        self.assertEqual((second[0]["point"], second[-1]["morse_index"]), ("P1", "1"))
        self.assertAlmostEqual(abs(float(second[-1]["u(0.25)"])), float(second[-1]["max(u)"]), places=3)

        certificate = self.folder / "proof.json"
        self.assert_not_proved(
            certificate,
            lambda data: data["joins"][0].update(curve=2),
            lambda data: data["joins"][0].update(point=1 - data["joins"][0]["point"]),
            lambda data: data["joins"][1].update(last=True),
            lambda data: data["problem"].update(equations=["-lap(u) = t*(u - u^3) + 1e-9"]),
        )
        self.assert_damaged(
            certificate,
            ("joins[0].parent", lambda data: data["joins"][0].update(parent=3)),
            ("joins[0].point", lambda data: data["joins"][0].update(parent=1)),
            ("joins[1].nodes", lambda data: data["joins"][1].update(nodes=[])),
            ("curves", lambda data: data.update(curves=[])),
        )

    def test_both_halves_of_a_transcritical_point_and_a_budget(self):
        words = "-lap(u) = t*u + u^2", *LINE, "--vary", "t=9:11", "--branches"
        self.assertEqual(self.diagram(*words)["points"][0]["curves"], [0, 1, 2])
        data = self.diagram(*words, "--curves", "2")
        self.assertEqual((len(data["curves"]), [left["point"] for left in data["unfollowed"]]), (2, [0]))
        self.assertIn("limit of 2 curves", data["statement"])

    def test_a_branch_between_two_points_is_followed_once(self):
        data = self.diagram("-lap(u) = (pi^2 + 1 - t^2)*u - u^3", *LINE, "--vary", "t=-2:2", "--branches")
        self.assert_at(data["points"], -1, 1)
        self.assertEqual([(point["curves"], point["joins"][0]["end"]) for point in data["points"]], [([0, 1], "first"), ([0, 1], "last")])
        self.assertEqual((len(data["curves"]), data["remarks"]), (2, []))

    def test_bad_input(self):
        words = "-lap(u) = t*u", *LINE, "--vary", "t=1:2"
        self.assert_refused("within the parameter's range", *words, "--start", "3")
        self.assert_refused("--start", *words, "--start", "x")
        self.assert_refused("--curves needs --branches", *words, "--curves", "3")
        self.assert_refused("--curves", *words, "--branches", "--curves", "0")
        self.assert_refused("--enclose", *words, "--enclose", "u")

    @long
    def test_secondary_branches_of_the_diblock_copolymer_equation(self):
        data = self.diagram(*DIBLOCK, "--vary", "t=10:145", "--branches")
        joined = sorted((point for point in data["points"] if len(point["curves"]) > 1), key=lambda point: ends(point["parameter"]))
        self.assert_at(joined, 25.17288098147, 46.55373724537, 53.58536646962, 95.26108342849, 115.693954237, 142.0626439889, slack=1e-7)
        self.assertEqual([arc["unstable"] for arc in data["curves"][0]["arcs"]], [0, 1, 2, 3])
        self.assertNotIn("mirror", json.dumps([point["joins"] for point in data["points"]]))
