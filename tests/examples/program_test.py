"""The program plumb as a whole: its commands, its help, its manual page, and how it reads words."""

import re
import tempfile
from pathlib import Path

from running import ExampleTest, run

ROOT = Path(__file__).resolve().parents[2]
COMMANDS = "prove", "diagram", "check", "solution", "uniqueness", "sobolev", "all_rectangles", "theorem_1_1"
LINE = "--box", "1", "--modes", "15"


class Program(ExampleTest):
    def test_the_version_is_that_of_the_package(self):
        version = re.search(r"^  VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)[1]
        result = run("plumb", "--version")
        self.assertEqual((result.returncode, result.stdout), (0, f"plumb {version}\n"))

    def test_a_command_is_the_same_by_either_name(self):
        words = "--lambda", "2.7", "--modes", "15", "--bits", "256"
        self.assertEqual(self.proof("plumb", "solution", *words), self.proof("solution", *words))

    def test_the_help_lists_the_commands(self):
        text = run("plumb", "--help").stdout
        self.assertEqual(set(re.findall(r"^  ([a-z]\w+)  ", text, re.M)), set(COMMANDS))
        self.assertEqual(run("plumb").stderr, text)
        self.assertEqual(run("plumb", "help", "prove").stdout, run("plumb", "prove", "-h").stdout)

    def test_the_manual_page_has_every_option(self):
        sections = run("plumb", "--manual").stdout.replace("\\-", "-").split(".SS\nplumb ")[1:]
        self.assertEqual({section.split()[0] for section in sections}, set(COMMANDS))
        for section in sections:
            options = re.findall(r"^  (--[\w-]+)", run("plumb", section.split()[0], "--help").stdout, re.M)
            self.assertEqual(re.findall(r"^\.B (--[\w-]+)", section, re.M) + ["--json", "--help"], options)
            self.assertEqual(len(set(options)), len(options))

    def test_the_docs_name_every_option(self):
        pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
        for command in COMMANDS:
            for option in re.findall(r"^  (--[\w-]+)", run("plumb", command, "--help").stdout, re.M):
                self.assertTrue(re.search(option + r"\b", pages), f"docs/ lacks {command} {option}")

    def test_bad_words(self):
        for cause, *words in (
            ('no command "proof"', "proof"),
            ('no command "--json"', "--json"),
            ('"x" was not expected', "--version", "x"),
            ("plumb prove: EQUATION is required", "prove"),
            ("--vary is required", "diagram", "-lap(u) = t"),
            ("--json takes no value", "sobolev", "--json=no"),
            ("--q may be given only once", "sobolev", "--q", "3", "--q=3"),
            ("no scalar of 512 bits, only 53 and 256", "sobolev", "--bits", "512"),
        ):
            with self.subTest(words):
                result = run("plumb", *words)
                self.assertEqual((result.returncode, result.stdout, result.stderr.count("\n")), (2, "", 1))
                self.assertIn(cause, result.stderr)

    def test_brackets_arrive_as_typed(self):
        plain = self.proof("prove", "-lap(u) = exp(u)", *LINE)
        for text in "[-lap(u)] = exp[u]", "[-lap(u) = exp[u]]", "[[-lap(u) = exp(u)]]":
            self.assertEqual(self.proof("prove", text, *LINE), plain)
        with tempfile.TemporaryDirectory() as folder:
            self.proof("prove", "-lap(u) = 1", *LINE, "--title", "[[aa]]", "--svg", f"{folder}/[[a,b]]")
            self.assertIn("[[aa]]", (Path(folder) / "[[a,b]]").read_text("utf-8"))

    def test_equations_in_a_list(self):
        equations = "-lap(u) = 1 + v", "-lap(v) = exp[u]"
        self.assertEqual(self.proof("prove", f"[{', '.join(equations)},]", *LINE), self.proof("prove", *equations, *LINE))
        self.assertEqual(run("prove", "[" * 50000 + "u = 1" + "]" * 50000).returncode, 2)

    def test_both_ends_of_the_tolerance_are_allowed(self):
        for text, code in ("1e-300", 0), ("1e100", 0), ("0.99e-300", 2), ("1.01e100", 2), ("1e999", 2), ("0", 2):
            self.assertEqual(run("prove", "-lap(u) = 1", *LINE, "--tolerance", text).returncode, code, text)

    def test_it_uses_only_public_names_and_starts_no_program(self):
        for source in [*ROOT.glob("examples/*.cpp"), *ROOT.glob("examples/cli/**/*.?pp")]:
            found = re.findall(r"\bdetail\b|\.tree\(\)|\b(?:exec[lv]p?e?|system|popen|fork)\(", source.read_text("utf-8"))
            self.assertEqual(found, [], source)

    def test_an_example_needs_only_the_library(self):
        for source in ROOT.glob("examples/*.cpp"):
            self.assertEqual(re.findall(r'#include (?:"|<nlohmann|<plumb/.*json).*', source.read_text("utf-8")), [], source)
