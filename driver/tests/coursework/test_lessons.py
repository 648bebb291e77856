"""Runs the manual's `shell-session` blocks, which need Python. `SEPTET_BLESS=1` rewrites them."""

import os
import re
import shutil

from support import ROOT, InFolder

SEPARATOR = "--- next command ---\n"
BLOCK = re.compile(r"(?<=^```shell-session\n).*?(?=^```$)", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)$", re.MULTILINE)


class Lessons(InFolder):
    def check(self, path):
        """The commands of a page share a shell, which starts in a copy of the checkout."""
        for part in ["docs", "testprogs/triangle", "driver/tools/grader/python"]:
            shutil.copytree(ROOT / part, self.folder / part)
        page = path.read_text(encoding="utf-8")
        commands = COMMAND.findall("".join(BLOCK.findall(page)))
        self.assertTrue(commands)
        script = "".join(f"{command} 2>&1\nprintf %s '{SEPARATOR}'\n" for command in commands)
        outputs = iter(self.call("sh", "-c", script).stdout.decode().split(SEPARATOR))

        def rerun(block):
            sessions = [f"$ {command}\n{next(outputs)}" for command in COMMAND.findall(block[0])]
            return "".join(session.rstrip("\n") + "\n" for session in sessions)

        fresh = BLOCK.sub(rerun, page)
        if os.environ.get("SEPTET_BLESS"):
            path.write_text(fresh, encoding="utf-8")
        else:
            self.assertEqual(fresh, page)

    def test_teaching(self):
        self.check(ROOT / "docs/teaching.md")

    def test_coursework(self):
        self.check(ROOT / "docs/coursework.md")

    def test_the_lessons_need_nothing_that_powershell_lacks(self):
        page = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
        for command in COMMAND.findall(page):
            self.assertIn(command.split()[0], ["driver", "cat", "cd", "cp", "mkdir"])
            self.assertNotRegex(command, r"[|<&;$]")
