"""What the tests that need Python share. `.ci/python` puts `driver` on the PATH and runs them."""

import json
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TESTS = Path(__file__).resolve().parent
ROOT = TESTS.parents[2]
MODELS = ROOT / "driver/tools/grader/python"
PASSES = ["lex", "syntax", "name", "decl", "body", "select", "assemble"]


def file_of(name):
    return f"pass{PASSES.index(name) + 1}_{name}.py"


def replacing(name, script):
    """The arguments that put a Python script in place of a pass."""
    return ["--with", f"{name}={shlex.join([sys.executable, '-S', str(script)])}"]


class InFolder(unittest.TestCase):
    """Each test has a new folder, in which its commands run."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command, status=0, **options):
        options.setdefault("cwd", self.folder)
        ran = subprocess.run(command, capture_output=True, check=False, **options)
        if status is not None:
            self.assertEqual(ran.returncode, status, (command, ran.stdout, ran.stderr))
        return ran

    def grade(self, folder, *arguments):
        ran = self.call("driver", "grade", folder, *arguments, "--json", "-", status=None)
        self.assertIn(ran.returncode, (0, 1), ran.stderr)
        return json.loads(ran.stdout)
