"""What the tests of the examples that take typed equations share."""

import json
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from figures_test import MARKUP, SVG
from running import ExampleTest, run

REPORTS = Path(__file__).resolve().parent.parent / "report"
LINE = "--box", "1"


class TypedTest(ExampleTest):
    """A subclass names its `example`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_refused(self, cause, *words):
        with self.subTest(words):
            result = run(self.example, *words)
            self.assertEqual((result.returncode, result.stdout, result.stderr.count("\n")), (2, "", 1), result.stderr)
            self.assertIn(cause, result.stderr)

    def write(self, *words):
        """Writes all three files. Gives the JSON, the LaTeX and the words of the figure."""
        latex, svg = self.folder / "theorem.tex", self.folder / "figure.svg"
        files = "--latex", latex, "--svg", svg, "--certificate", self.folder / "proof.json"
        data = self.proof(self.example, *words, *files, "--title", MARKUP)
        self.assert_typesets(latex)
        self.assertLess(svg.stat().st_size, 100_000)
        figure = ElementTree.parse(svg).getroot()
        self.assertEqual(figure.findtext(SVG + "title"), MARKUP)
        return data, latex.read_text(encoding="ascii"), [text.text for text in figure.iter(SVG + "text")]

    def check(self, certificate, change, *words):
        data = json.loads(certificate.read_text())
        change(data)
        (self.folder / "changed.json").write_text(json.dumps(data))
        return run("check", self.folder / "changed.json", *words)

    def assert_not_proved(self, certificate, *changes):
        for number, change in enumerate(changes):
            with self.subTest(number):
                result = self.check(certificate, change)
                self.assertEqual((result.returncode, result.stdout[:10]), (1, "not proved"), result.stderr)

    def assert_damaged(self, certificate, *cases):
        for place, change in cases:
            with self.subTest(place):
                result = self.check(certificate, change)
                self.assertEqual((result.returncode, result.stdout, result.stderr.count("\n")), (2, "", 1))
                self.assertIn(place, result.stderr)
