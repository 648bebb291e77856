"""For each pass: the model answer gets full marks, a starter a few, and `cat` none."""

import json
import os
import shutil
import unittest

from support import PASSES, TESTS, InFolder, file_of, replacing

# A mistake to plant in each model answer, and what the feedback must then say.
MISTAKES = {
    "lex": (
        ("self.take_all(ascii_letters + digits)", "self.take_all(ascii_letters)"),
        "you have `identifier ending` where we have `identifier ending2`",
    ),
    "syntax": (
        ('"-": "subtract"', '"-": "add"'),
        "you have `binary add` where we have `binary subtract`",
    ),
    "name": (
        ("reversed(self.scopes)", "self.scopes"),
        "you have `use y` where we have `use y#2`",
    ),
    "decl": (
        ("offset += self.argument_size(parameter)", "offset += 1"),
        "you have `parameter n <Integer> -2 true` where we have `parameter n <Integer> -1 true`",
    ),
    "body": (
        ("self.pop(self.results[-1])", "self.pop()"),
        "|   func isLarge(n: Integer): Boolean",
    ),
    "select": (
        ("LINK_WORDS, self.arguments.pop()", "LINK_WORDS, 0"),
        "| return 1 0",
    ),
    "assemble": (
        ('self.emit("loada", Gap(label), "CB")', 'self.emit("loada", label, "CB")'),
        "you have `loada ",
    ),
}

MARKED_LINE = r"\n  > +\d+ \| "


def first_feedback(report):
    return next(level["feedback"] for level in report["levels"] if level["failed"])


class Assignments(InFolder):
    def check(self, name):
        self.call("driver", "course", "a", "--pass", name, "--seed", "1", "--rust")
        self.call("driver", "course", "b", "--pass", name, "--seed", "2")
        model = self.folder / "b/staff" / file_of(name)
        for folder in ["b/staff", "b/handout"]:
            report = self.grade(folder, *replacing(name, model))
            self.assertEqual([case for case in report["cases"] if not case["passed"]], [])
            self.assertEqual((report["score"], report["max_score"]), (100, 100))
            self.assertEqual(report["flags"], [])
            self.assertEqual(self.grade(folder, "--with", f"{name}=cat")["score"], 0)

        self.call("rustc", "--edition=2021", "-Dwarnings", "a/handout/src/main.rs", "-o", "pass")
        starters = [replacing(name, f"b/handout/{file_of(name)}"), ["--with", f"{name}=./pass"]]
        for starter in starters:
            self.call("driver", "grade", "b/handout", *starter, "--case", "1-expressions/first")
            report = self.grade("b/staff", *starter)
            self.assertTrue(0 < report["score"] <= 15, starter)
            self.assertRegex(first_feedback(report), MARKED_LINE)

        (right, wrong), words = MISTAKES[name]
        text = model.read_text(encoding="utf-8")
        self.assertEqual(text.count(right), 1)
        (self.folder / "planted.py").write_text(text.replace(right, wrong), encoding="utf-8")
        report = self.grade("b/staff", *replacing(name, "planted.py"))
        self.assertTrue(15 < report["score"] < 100, report["score"])
        feedback = first_feedback(report)
        self.assertRegex(feedback, MARKED_LINE)
        pointers = [line for line in feedback.splitlines() if line.startswith(("  >", "At line"))]
        self.assertIn(words, "\n".join(pointers), feedback)

    def test_each_pass(self):
        for name in PASSES:
            with self.subTest(name):
                self.setUp()
                self.check(name)

    def test_passes_that_are_right_in_other_ways_get_full_marks(self):
        for name in ["syntax", "select"]:
            with self.subTest(name):
                self.call("driver", "course", name, "--pass", name, "--seed", "3")
                other = shutil.copy(TESTS / f"other_{name}.py", self.folder / name / "staff")
                self.assertEqual(self.grade(f"{name}/staff", *replacing(name, other))["score"], 100)

    def test_a_starter_says_which_method_comes_next(self):
        self.call("driver", "course", "a", "--pass", "select")
        starter = replacing("select", "a/handout/pass6_select.py")
        ran = self.call(
            "driver", "grade", "a/handout", *starter, "--case", "3-control/if", status=1
        )
        self.assertIn(b"`on_block` has yet to be written: pass6_select.py, line ", ran.stdout)
        self.assertRegex(ran.stdout, rb"(?s)>   1 \| let var n.*was given:.*\| block")

    def test_to_know_the_visible_cases_by_heart_earns_no_hidden_marks(self):
        self.call("driver", "course", "a", "--pass", "select", "--seed", "4")
        by_heart = shutil.copy(TESTS / "by_heart.py", self.folder / "a/handout")
        self.assertGreater(self.grade("a/handout", *replacing("select", by_heart))["score"], 80)
        self.assertEqual(self.grade("a/staff", *replacing("select", by_heart))["score"], 0)

    @unittest.skipUnless(
        shutil.which("setpriv") and os.geteuid() == 0, "Gradescope runs as root, on Linux"
    )
    def test_the_set_up_for_gradescope_marks_a_pass_and_hides_the_staff_folder(self):
        self.call("driver", "course", "a", "--pass", "assemble")
        self.folder.chmod(0o755)
        source = (self.folder / "a/staff").rename(self.folder / "source")
        (source / "driver").symlink_to(shutil.which("driver"))
        for folder in ["results", "submission"]:
            (self.folder / folder).mkdir()
        model = source / file_of("assemble")
        submissions = {model.read_text(encoding="utf-8"): 100, f"exec(open('{model}').read())": 0}
        for text, score in submissions.items():
            (self.folder / "submission" / model.name).write_text(text, encoding="utf-8")
            self.call("source/run_autograder", env={"PATH": "/usr/bin:/bin"})
            results = json.loads((self.folder / "results/results.json").read_bytes())
            self.assertEqual(results["score"], score)
