"""Timing whole processes in turns, and printing what was found."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Job:
    """A command, its standard input, and what it must print if that is known."""

    command: Sequence[str | Path]
    stdin: Path | None = None
    expected: bytes | None = None

    def seconds(self, prefix: Sequence[str] = ()) -> float:
        with open(self.stdin or "/dev/null", "rb") as stdin, tempfile.TemporaryFile() as stdout:
            start = time.perf_counter()
            run = subprocess.run(
                [*prefix, *self.command],
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.PIPE,
                check=False,
            )
            elapsed = time.perf_counter() - start
            stdout.seek(0)
            if run.returncode != 0 or self.expected not in (None, stdout.read()):
                sys.exit(f"wrong result from {self.command}\n{run.stderr.decode()[:2000]}")
        return elapsed

    def megabytes(self) -> str:
        """The peak of the largest process. A child of Python would inherit Python's own peak."""
        gnu_time = shutil.which("time")
        if gnu_time is None:
            return "-"
        with tempfile.NamedTemporaryFile() as report:
            self.seconds([gnu_time, "-f", "%M", "-o", report.name])
            return f"{int(report.read()) * 1024 / 1e6:.1f}"


def in_turns(jobs: dict[str, Job], rounds: int) -> dict[str, float]:
    """The median time of each job. Taking turns spreads the machine's moods over them all."""
    times = [{name: job.seconds() for name, job in jobs.items()} for _ in range(rounds)]
    return {name: statistics.median(turn[name] for turn in times) for name in jobs}


def table(title: str, heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n")
    for row in [heading, ["---"] + ["---:"] * (len(heading) - 1), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
