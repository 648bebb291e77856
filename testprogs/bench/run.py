#!/usr/bin/env python3
"""Builds Septet and measures it against the peers that are installed.

Peers: lua5.4 with luac5.4, luajit, gcc and tcc. Peak memory needs GNU time.
"""

import argparse
import subprocess
import sys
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
SUFFIXES = {".tri", ".mt", ".pav", ".epl", ".cpas"}
OURS = {
    "Septet": [],
    "--native never": ["--native", "never"],
    "--engine plain": ["--engine", "plain"],
}
INTERPRETERS = {"Lua 5.4": "lua5.4", "LuaJIT": "luajit"}
# Unless it is told not to, gcc makes only once a call that it knows to have no effect.
GCC = ["gcc", "-O2", "-fno-ipa-pure-const"]
CHECKS = ["-fsanitize=signed-integer-overflow,bounds", "-fsanitize-undefined-trap-on-error"]
COMPILERS = {"checked C": GCC + CHECKS, "gcc -O2": GCC}
# It copies and compares large records, which Lua must do word by word.
OUTLIER = "records"
# These treat each line by itself, so a short input and its answer can be repeated.
REPEATS = {"filter": 60_000}


def contestants(program: Path, scratch: Path) -> dict[str, Job]:
    repeats = REPEATS.get(program.stem, 1)
    stdin = scratch / f"{program.stem}.in"
    stdin.write_bytes(program.with_suffix(".in").read_bytes() * repeats)
    expected = program.with_suffix(".out").read_bytes() * repeats
    commands: dict[str, list[str | Path]] = {
        name: [DRIVER, *flags, program] for name, flags in OURS.items()
    }
    for name, interpreter in INTERPRETERS.items():
        if which(interpreter):
            commands[name] = [interpreter, program.with_suffix(".lua")]
    for name, words in COMPILERS.items():
        if which(words[0]):
            binary = scratch / f"{program.stem} {name}"
            subprocess.run([*words, program.with_suffix(".c"), "-o", binary], check=True)
            commands[name] = [binary]
    return {name: Job(command, stdin, expected) for name, command in commands.items()}


def running(rounds: int, scratch: Path) -> None:
    programs = sorted(path for path in HERE.iterdir() if path.suffix in SUFFIXES)
    jobs = {path: contestants(path, scratch) for path in programs}
    names = list(jobs[programs[0]])
    unit = "Lua 5.4" if "Lua 5.4" in names else "Septet"
    speeds = {}
    for program, row in jobs.items():
        # The plain engine takes longer than all the others together, so it runs only once.
        plain = row.pop("--engine plain")
        times = in_turns(row, rounds) | {"--engine plain": plain.seconds()}
        speeds[program] = {name: times[unit] / times[name] for name in names}
    usual = [row for program, row in speeds.items() if program.stem != OUTLIER]
    means = {name: geometric_mean(row[name] for row in usual) for name in names}
    rows = {program.name: row for program, row in speeds.items()}
    rows[f"geometric mean, without {OUTLIER}"] = means
    table(
        f"Speed of running, with that of {unit} as 1",
        ["program", *names],
        ([label, *(f"{row[name]:.2f}" for name in names)] for label, row in rows.items()),
    )
    if "LuaJIT" in names:
        print(f"\nSeptet has {means['Septet'] / means['LuaJIT']:.2f} times the speed of LuaJIT.")
    shown = [name for name in ["Septet", "--native never", *INTERPRETERS] if name in names]
    table(
        "Peak memory in MB",
        ["program", *shown],
        ([path.name, *(row[name].megabytes() for name in shown)] for path, row in jobs.items()),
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
    each_pass(source, rounds)
    run_large(out, rounds)


def run_large(code: Path, rounds: int) -> None:
    """Hardly anything in it is hot, so this shows what the native tier costs when it is no use."""
    answer = None
    if which("lua5.4"):
        answer = subprocess.check_output(["lua5.4", code.with_suffix(".lua")])
    names = ["Septet", "--native never"]
    times = in_turns({it: Job([DRIVER, *OURS[it], code], expected=answer) for it in names}, rounds)
    table(
        "Running the code file of the million lines",
        ["command", "seconds", "time, with that of --native never as 1"],
        ([name, f"{it:.2f}", f"{it / times['--native never']:.2f}"] for name, it in times.items()),
    )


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


def editing(_rounds: int, scratch: Path) -> None:
    large.write(10_000, scratch / "edited")
    print("\nFrom an edit of 10,000 lines to their messages, through `driver lsp`\n", flush=True)
    script = ROOT / "driver/tools/editor/tests/delay.py"
    subprocess.run([sys.executable, script, DRIVER, scratch / "edited/large.tri"], check=True)


def main() -> None:
    parts = {"running": running, "compiling": compiling, "starting": starting, "editing": editing}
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
