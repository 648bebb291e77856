"""Uses `driver debug` on a pseudo-terminal. DRIVER names the program."""

import fcntl
import os
import select
import subprocess
import termios

import pytest

ASKS = "let var n: Integer in begin put('?'); getint(var n); putint(n + 1) end"


class Debugger:
    """Standard output is a pipe, and all else is the terminal."""

    def __init__(self, program, kind, *options):
        self.terminal, device = os.openpty()
        self.seen = b""
        self.process = subprocess.Popen(
            [os.environ["DRIVER"], "debug", program, *options],
            stdin=device,
            stdout=subprocess.PIPE,
            stderr=device,
            env={**os.environ, "TERM": kind},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),  # noqa: PLW1509 (no threads)
        )
        os.close(device)

    def wait_for(self, text):
        while text not in self.seen:
            assert select.select([self.terminal], [], [], 60)[0], self.seen
            self.seen += os.read(self.terminal, 4096)
        self.seen = self.seen.partition(text)[2]

    def type(self, keys):
        os.write(self.terminal, keys)

    def command(self, line):
        self.wait_for(b"(debug) ")
        self.type(line + b"\n")
        self.wait_for(b"\n")


@pytest.fixture
def debug(tmp_path):
    started = []

    def start(source, *arguments):
        (tmp_path / "a.tri").write_text(source)
        started.append(Debugger(tmp_path / "a.tri", *arguments))
        return started[-1]

    yield start
    for debugger in started:
        debugger.process.kill()
        debugger.process.communicate()
        os.close(debugger.terminal)


@pytest.mark.parametrize("kind", ["xterm", "dumb"])
@pytest.mark.parametrize("from_a_pipe", [False, True])
def test_ctrl_c_ends_a_wait_for_input_and_loses_none(debug, tmp_path, kind, from_a_pipe):
    os.mkfifo(tmp_path / "pipe")
    with open(tmp_path / "pipe", "r+b", buffering=0) as pipe:
        debugger = debug(ASKS, kind, *(["--input", pipe.name] if from_a_pipe else []))
        debugger.command(b"continue")
        assert debugger.process.stdout.read(1) == b"?"
        debugger.type(b"\x03")
        debugger.wait_for(b"interrupted in the main program")
        debugger.command(b"print n + 5")
        debugger.wait_for(b"n + 5 = 5")
        debugger.command(b"continue")
        (pipe.write if from_a_pipe else debugger.type)(b"41\n")
        debugger.wait_for(b"the program has ended")
        debugger.command(b"quit")
        # No prompt is among the program's output.
        assert (debugger.process.stdout.read(), debugger.process.wait(60)) == (b"42", 0)


@pytest.mark.parametrize("kind", ["xterm", "dumb"])
def test_ctrl_c_ends_an_endless_loop_and_not_the_debugger(debug, kind):
    debugger = debug("begin put('?'); while true do end", kind)
    debugger.command(b"continue")
    assert debugger.process.stdout.read(1) == b"?"
    debugger.type(b"\x03")
    debugger.wait_for(b"interrupted in the main program")
    debugger.wait_for(b"(debug) ")
    debugger.type(b"\x03")
    debugger.wait_for(b"(debug) ")
    debugger.type(b"\x04")
    assert debugger.process.wait(60) == 0
