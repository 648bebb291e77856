"""The compiler in Python: all seven passes together, and each alone among ours."""

import os
import sys

from support import MODELS, PASSES, ROOT, InFolder, file_of, replacing

ALL = [word for name in PASSES for word in replacing(name, MODELS / file_of(name))]


class Passes(InFolder):
    def test_together_and_alone_they_compile_the_examples(self):
        for arguments in [ALL, *(replacing(name, MODELS / file_of(name)) for name in PASSES)]:
            with self.subTest(arguments):
                self.call("driver", "test", ROOT / "testprogs/triangle", *arguments)

    def test_a_pass_alone_hands_on_the_errors_and_fixes_of_the_others(self):
        (self.folder / "a.tri").write_text("putint(1);\nputnit(2)\n")
        ours = self.call("driver", "a.tri", "--message-format", "json", status=1).stderr
        self.assertIn(b'"text":"putint"', ours)
        for name in ["lex", "syntax", "decl", "body", "select", "assemble"]:
            with self.subTest(name):
                model = replacing(name, MODELS / file_of(name))
                ran = self.call("driver", "a.tri", "--message-format", "json", *model, status=1)
                self.assertEqual(ran.stderr, ours)

    def test_encodings_and_line_ends_do_not_depend_on_the_system(self):
        source = "! " + "é" * 40 + "\r\nput('é');\r\nput('😀'); put(' '); putint(1 / 0)\r\n"
        data = source.encode("utf-8-sig")
        for name in PASSES:
            ran = self.call(
                sys.executable,
                MODELS / file_of(name),
                input=data,
                env={**os.environ, "PYTHONIOENCODING": "cp1252"},
            )
            self.assertNotIn(b"\r", ran.stdout)
            # As PowerShell's `>` would save it.
            data = ran.stdout.decode().replace("\n", "\r\n").encode("utf-16")
        (self.folder / "a.code").write_bytes(data)
        ran = self.call("driver", "a.code", status=3)
        self.assertEqual(ran.stdout.decode(), "é😀 ")
        self.assertIn(b":3:28", ran.stderr)

    def test_limits_are_reported_as_errors(self):
        sources = {
            "too-deep": "putint(" + "(" * 5000 + "1" + ")" * 5000 + ")",
            "literal-too-large": "putint(" + "9" * 5000 + ")",
            "frame-too-large": "let type T ~ array 2000000000 of Char; var a: T; var b: T in",
        }
        for code, source in sources.items():
            (self.folder / "a.tri").write_text(source)
            self.assertIn(code.encode(), self.call("driver", "a.tri", *ALL, status=1).stderr)
