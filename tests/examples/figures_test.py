"""What --latex and --svg write compiles with pdflatex and is well-formed XML, whatever the title."""

import re
import subprocess
import tempfile
import unittest
from fractions import Fraction
from json import loads
from pathlib import Path
from xml.etree import ElementTree

from running import EXAMPLES, ExampleTest

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = r"""[1em] \input{missing} \end{document} ^^5c $x_1^2$ 50% #1 & ~ }{ </text><b a="'"/> &amp; ]]> <!-- !`"""
UNICODE = (
    "ÀÈÌÒÙàèìòù ÁĆÉÍŃÓŚÚÝŹáćéíńóśúýź ÂÊÎÔÛâêîôû ÃÑÕãñõ ÄËÏÖÜäëïöüÿ ÅŮåů ÇŞçş ČĚŇŘŠŽčěňřšž ŐŰőű Żż ßÆæŒœØøŁł–—‘’“”…\u00a0 "
    "αβγδεζηθικλμνξοπρςστυφχψωΓΔΘΛΞΠΣΦΨΩ−×·±≤≥≠≈∞∈⊂∇∂‖→¹²³⁴⁵⁶⁷⁸⁹₀₁₂ Пример 中文 😀"
)
ALL_BYTES = b"x" + bytes(range(1, 256)) + b"\xed\xa0\x80\xef\xbf\xbe\n\n\xe4\xb8"


def enclosures(latex):
    """The ends of each enclosure in the notation with a subscript and a superscript."""
    joined = latex.replace(r"\\[-1ex] \phantom{0.}", "")
    found = re.findall(r"(\d+\.\d+)_\{(\d+)\}\^\{(\d+)\}", joined)
    return [(Fraction(shared + low), Fraction(shared + high)) for shared, low, high in found]


class Figures(ExampleTest):
    def write(self, name, *arguments, title):
        """Runs an example and checks both files. Gives its JSON, its LaTeX and the root of its SVG."""
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            program = EXAMPLES / name
            outputs = ["--json", "--latex", "tables.tex", "--svg", "figure.svg", "--title", title]
            run = subprocess.run([program, *arguments, *outputs], cwd=folder, capture_output=True, timeout=600)
            self.assertEqual(run.returncode, 0, run.stderr)

            self.assert_typesets(folder / "tables.tex")

            self.assertLess((folder / "figure.svg").stat().st_size, 100_000)
            figure = ElementTree.parse(folder / "figure.svg").getroot()
            tags = {element.tag.removeprefix(SVG) for element in figure.iter()}
            self.assertLessEqual(tags, {"svg", "title", "rect", "path", "circle", "text", "tspan"})
            return loads(run.stdout), (folder / "tables.tex").read_text(encoding="ascii"), figure

    def assert_encloses(self, printed, computed):
        low, high = map(Fraction, computed)
        self.assertLess(printed[0], printed[1])
        self.assertLessEqual(printed[0], low)
        self.assertLessEqual(high, printed[1])

    def test_the_papers_tables_with_markup_in_the_title(self):
        result, latex, figure = self.write("theorem_1_1", title=MARKUP)
        self.assertEqual(figure.findtext(SVG + "title"), MARKUP)
        computed = [kappa for k in (0, 14, 34, 54, 74, 93) for kappa in result["nodes"][k]["kappa"]]
        self.assertEqual(len(enclosures(latex)), 12)
        for printed, kappa in zip(enclosures(latex), computed):
            self.assert_encloses(printed, kappa)

    def test_a_small_tall_rectangle_with_every_letter_that_latex_is_given(self):
        _, _, figure = self.write("uniqueness", "--p", "2", "--width", "0.01", "--height", "0.03", title=UNICODE)
        self.assertEqual(figure.findtext(SVG + "title"), UNICODE)

    def test_a_large_wide_rectangle_with_every_byte(self):
        _, _, figure = self.write("uniqueness", "--width", "100", "--height", "25", title=ALL_BYTES)
        self.assertIn("0123456789:;<=>?@ABC", figure.findtext(SVG + "title"))

    def test_many_digits_and_a_long_title_fit_the_page(self):
        result, latex, figure = self.write("solution", "--lambda", "18", "--modes", "47", "--bits", "256", title="W" * 5000)
        self.assertEqual(figure.findtext(SVG + "title"), "W" * 300 + "…")
        self.assertIn(r"\begin{array}", latex)
        self.assert_encloses(enclosures(latex)[0], result["center"])


if __name__ == "__main__":
    unittest.main()
