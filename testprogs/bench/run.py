#!/usr/bin/env python3
"""Builds Septet and measures it against the peers that are installed.

Peers: lua5.4 with luac5.4, luajit, tcc and gcc. Peak memory needs GNU time.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path
from shutil import which
from statistics import geometric_mean

import large
from measure import Job, in_turns, table

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
DRIVER = ROOT / "target/release/driver"
PASSES = ["lex", "syntax", "name", "decl", "body", "select", "assemble"]
INTERPRETERS = {
    "Lua 5.4": ["lua5.4"],
    "LuaJIT -joff": ["luajit", "-joff"],
    "LuaJIT": ["luajit"],
}
COMPILERS = {"tcc": ["tcc"], "gcc -O2": ["gcc", "-O2"]}
# These treat each line by itself, so a short input and its answer can be repeated.
REPEATS = {"filter": 60_000}


def contestants(program: Path, scratch: Path) -> dict[str, Job]:
    repeats = REPEATS.get(program.stem, 1)
    stdin = scratch / f"{program.stem}.in"
    stdin.write_bytes(program.with_suffix(".in").read_bytes() * repeats)
    expected = program.with_suffix(".out").read_bytes() * repeats
    commands: dict[str, list[str | Path]] = {
        "Septet": [DRIVER, program],
        "Septet, plain": [DRIVER, "--engine", "plain", program],
    }
    for name, words in INTERPRETERS.items():
        if which(words[0]):
            commands[name] = [*words, program.with_suffix(".lua")]
    for name, words in COMPILERS.items():
        if which(words[0]):
            binary = scratch / f"{program.stem}-{words[0]}"
            subprocess.run([*words, program.with_suffix(".c"), "-o", binary], check=True)
            commands[name] = [binary]
    return {name: Job(command, stdin, expected) for name, command in commands.items()}


def running(rounds: int, scratch: Path) -> None:
    jobs = {path.stem: contestants(path, scratch) for path in sorted(HERE.glob("*.tri"))}
    times = {program: in_turns(entries, rounds) for program, entries in jobs.items()}
    names = list(next(iter(jobs.values())))
    unit = "Lua 5.4" if "Lua 5.4" in names else "Septet"
    speeds = {program: [row[unit] / row[name] for name in names] for program, row in times.items()}
    speeds["geometric mean"] = [geometric_mean(it) for it in zip(*speeds.values(), strict=True)]
    table(
        f"Speed of running, with that of {unit} as 1",
        ["program", *names],
        ([program, *(f"{speed:.2f}" for speed in row)] for program, row in speeds.items()),
    )
    table(
        "Peak memory in MB",
        ["program", *names],
        ([program, *(job.megabytes() for job in row.values())] for program, row in jobs.items()),
    )


def compiling(rounds: int, scratch: Path) -> None:
    large.write(1_000_000, scratch)
    large.write(100_000, scratch / "tenth")
    source, out = scratch / "large.tri", scratch / "large.code"
    jobs = {
        "Septet": Job([DRIVER, "build", source, "-o", out]),
        "Septet, --in-process": Job([DRIVER, "build", "--in-process", source, "-o", out]),
        "Septet, a tenth of the lines": Job(
            [DRIVER, "build", scratch / "tenth/large.tri", "-o", scratch / "tenth.code"]
        ),
    }
    if which("luac5.4"):
        jobs["luac5.4"] = Job(["luac5.4", "-o", scratch / "luac.out", scratch / "large.lua"])
    if which("tcc"):
        jobs["tcc -c"] = Job(["tcc", "-c", "-o", scratch / "large.o", scratch / "large.c"])
    times = in_turns(jobs, rounds)
    unit = "luac5.4" if "luac5.4" in times else "Septet"
    table(
        f"Compiling a million lines, {source.stat().st_size / 1e6:.0f} MB",
        ["compiler", "seconds", f"time, with that of {unit} as 1", "peak MB"],
        (
            [name, f"{times[name]:.2f}", f"{times[name] / times[unit]:.2f}", job.megabytes()]
            for name, job in jobs.items()
        ),
    )
    if which("lua5.4"):
        answer = subprocess.check_output(["lua5.4", scratch / "large.lua"])
        Job([DRIVER, out], expected=answer).seconds()
    each_pass(source, rounds)


def each_pass(source: Path, rounds: int) -> None:
    rows = []
    stream = source
    for number, name in enumerate(PASSES, 1):
        job = Job([DRIVER.with_name(f"septet-{name}"), stream])
        stream = source.with_suffix(f".{number}")
        Job([*job.command, "-o", stream]).seconds()
        job.command = [*job.command, "-o", "/dev/null"]
        seconds = in_turns({name: job}, rounds)[name]
        records = (stream.stat().st_size - source.stat().st_size) / 1e6
        files = (ROOT / "passes" / name / "src").rglob("*.rs")
        lines = sum(len(file.read_text().splitlines()) for file in files)
        rows.append([name, f"{seconds:.2f}", job.megabytes(), f"{records:.0f}", str(lines)])
    heading = ["pass", "seconds", "peak MB", "MB of records written", "lines of Rust"]
    table("Each pass by itself, on the million lines", heading, rows)


def starting(rounds: int, scratch: Path) -> None:
    program = scratch / "one.tri"
    program.write_text("putint(1)\n")
    cats = 'cat "$0"' + " | cat" * 6
    jobs = {
        "driver": Job(["sh", "-c", '"$0" "$1"', DRIVER, program], expected=b"1"),
        "seven cats": Job(["sh", "-c", cats, program], expected=b"putint(1)\n"),
    }
    times = in_turns(jobs, 40 * rounds)
    table(
        "A one-line program, each started by a shell",
        ["command", "milliseconds", "time, with that of seven cats as 1"],
        (
            [name, f"{it * 1e3:.2f}", f"{it / times['seven cats']:.2f}"]
            for name, it in times.items()
        ),
    )


def main() -> None:
    parts = {"running": running, "compiling": compiling, "starting": starting}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="run one part")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command (5)")
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name, part in parts.items():
            if arguments.only in (None, name):
                part(max(1, arguments.rounds), Path(scratch))


if __name__ == "__main__":
    main()
