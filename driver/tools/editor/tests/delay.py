#!/usr/bin/env python3
"""Measures the delay from an edit of a file to its messages, as an editor would see it.

delay.py DRIVER FILE
"""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import IO, Any

EDITS = 40


def send(server: IO[bytes], **message: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.flush()


def receive(server: IO[bytes]) -> Any:
    length = int(server.readline().split(b":")[1])
    server.readline()
    return json.loads(server.read(length))


def delays(driver: Path, file: Path) -> list[float]:
    """In seconds. The edits put a mistake into the middle of the file and take it out, in turn."""
    text, uri = file.read_text(), file.resolve().as_uri()
    lines = text.splitlines()
    line = next(n for n in range(len(lines) // 2, len(lines)) if ":=" in lines[n])
    column = lines[line].index(":=")
    times = []
    command = [str(driver.resolve()), "lsp"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, id=1, method="initialize", params={"capabilities": {}})
        receive(server.stdout)
        document = {"uri": uri, "languageId": "", "version": 0, "text": text}
        send(server.stdin, method="textDocument/didOpen", params={"textDocument": document})
        receive(server.stdout)
        for version in range(1, EDITS + 1):
            breaks = version % 2 == 1
            start = {"line": line, "character": column}
            end = {"line": line, "character": column + breaks}
            change = {"range": {"start": start, "end": end}, "text": "" if breaks else ":"}
            params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}
            started = time.perf_counter()
            send(server.stdin, method="textDocument/didChange", params=params)
            messages = receive(server.stdout)["params"]["diagnostics"]
            times.append(time.perf_counter() - started)
            assert any(message["severity"] == 1 for message in messages) == breaks, messages
    return times


if __name__ == "__main__":
    measured = delays(Path(sys.argv[1]), Path(sys.argv[2]))
    median, worst = statistics.median(measured), max(measured)
    print(f"{EDITS} edits: median {median * 1000:.0f} ms, worst {worst * 1000:.0f} ms")
