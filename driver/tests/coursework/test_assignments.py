"""For each pass: the model answer gets full marks, a starter a few, and `cat` none."""

import json
import os
import shutil
import unittest

from support import PASSES, InFolder, file_of, replacing

# A mistake to plant in each model answer, and what the feedback must then say.
MISTAKES = {
    "lex": (
        ('"<=": "less-equal"', '"<=": "less"'),
        "you have `symbol less` where we have `symbol less-equal`",
    ),
    "syntax": (
        ('"minus": "subtract"', '"minus": "add"'),
        "you have `binary add` where we have `binary subtract`",
    ),
    "name": (
        ("reversed(self.scopes)", "self.scopes"),
        "you have `use x` where we have `use x#2`",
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
        ("frame.top - LINK_WORDS, frame.arguments", "frame.top - LINK_WORDS, 0"),
        "| return 1 0",
    ),
    "assemble": (
        ('self.emit("loada", Gap(label), "CB")', 'self.emit("loada", label, "CB")'),
        "you have `loada ",
    ),
}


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
            self.assertTrue(0 < self.grade("b/staff", *starter)["score"] <= 15, starter)

        (right, wrong), words = MISTAKES[name]
        text = model.read_text(encoding="utf-8")
        self.assertEqual(text.count(right), 1)
        (self.folder / "planted.py").write_text(text.replace(right, wrong), encoding="utf-8")
        report = self.grade("b/staff", *replacing(name, "planted.py"))
        self.assertTrue(15 < report["score"] < 100, report["score"])
        feedback = next(level["feedback"] for level in report["levels"] if level["failed"])
        self.assertRegex(feedback, r"\n  > +\d+ \| ")
        pointers = [line for line in feedback.splitlines() if line.startswith(("  >", "At line"))]
        self.assertIn(words, "\n".join(pointers), feedback)

    def test_each_pass(self):
        for name in PASSES:
            with self.subTest(name):
                self.setUp()
                self.check(name)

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
