"""Pass 7: from labels to addresses.

Reads .ir6 and writes .code: the instructions, then the table records, then the routines and their
variables for the debugger. A jump may come before its label, so it is written with a gap, which is
patched at the end. A program with errors gets no code: they are listed, and the exit status is 1.
"""

import sys
from typing import Any, NamedTuple

from septet import TABLES, Pass, Record

MESSAGES = {"warning", "annotation"}  # They are no part of the code.


class Gap(NamedTuple):
    """Stands in an instruction for the address of a label."""

    label: int


class Assembler(Pass):
    reads, writes = "ir6", "code"

    def __init__(self) -> None:
        super().__init__()
        self.addresses: dict[int, int] = {}  # by label
        self.ranges: list[Record] = []  # the routines and locals, in the order in which they start
        self.unended: list[int] = []  # where those are that have no end yet

    def translate(self) -> None:
        """The table records are put aside, so the length of the output is the next address."""
        if self.errors():
            sys.exit("\n".join(f"line {self.line_of(e.span)}: {e.args[1]}" for e in self.errors()))
        tables = [record for record in self.input if record.op in TABLES]
        self.input = [record for record in self.input if record.op not in TABLES]
        super().translate()
        self.output = [self.patched(instruction) for instruction in self.output]
        self.output += [record for record in tables if record.op not in MESSAGES] + self.ranges

    # Labels

    def on_label(self, label: int) -> None:
        """A label takes no room: it is the address of the next instruction."""
        self.addresses[label] = len(self.output)

    def on_jump(self, label: int) -> None:
        """JUMP d[CB]"""
        self.emit("jump", Gap(label), "CB")

    def on_jumpif(self, value: int, label: int) -> None:
        """JUMPIF(n) d[CB]"""
        self.emit("jumpif", value, Gap(label), "CB")

    def on_call(self, link: str, label: int) -> None:
        """CALL(r) d[CB]"""
        self.emit("call", link, Gap(label), "CB")

    def on_load_label(self, label: int) -> None:
        """LOADA d[CB]"""
        self.emit("loada", Gap(label), "CB")

    def patched(self, instruction: Record) -> Record:
        args = [self.fill(arg) if isinstance(arg, Gap) else arg for arg in instruction.args]
        return instruction._replace(args=tuple(args))

    def fill(self, gap: Gap) -> int:
        """By now every label has its address."""
        return self.addresses[gap.label]

    # For the debugger. A routine or a local becomes one record, with a range of addresses.

    def on_routine(self, *description: Any) -> None:
        """Starts a range."""
        self.unended.append(len(self.ranges))
        self.ranges.append(self.record._replace(args=(*description, len(self.output))))

    def on_local(self, *description: Any) -> None:
        """Starts a range, as a routine does."""
        self.on_routine(*description)

    def on_end_locals(self, count: int) -> None:
        """Ends the latest ranges."""
        for _ in range(count):
            self.end_range()

    def on_end_routine(self) -> None:
        """Routines do not nest in .ir6, so this ends every range."""
        while self.unended:
            self.end_range()

    def end_range(self) -> None:
        at = self.unended.pop()
        self.ranges[at] = self.ranges[at]._replace(args=(*self.ranges[at].args, len(self.output)))


if __name__ == "__main__":
    Assembler.main()
