"""Triangle with a `case` command. `python3 case.py PASS` is one of the passes 1 to 6.

Case ::= "case" Expression ("when" integer "then" Command)* "else" Command "end"

Passes 2 and 5 write it with records of our own, which passes 3 and 4 copy:

Command ::= Value switch (when Command end-when)* Command end-switch
"""

from __future__ import annotations

import sys

from pass1_lex import RESERVED, Scanner
from pass2_syntax import Parser
from pass3_name import Identification
from pass4_decl import Declarations
from pass5_body import Checker
from pass6_select import Encoder
from septet import INTEGER, Pass

RESERVED.update({"case", "when"})


class CaseParser(Parser):
    def command(self) -> None:
        if self.at("case"):
            self.case_command()
        else:
            super().command()

    def case_command(self) -> None:
        self.expect("case")
        self.expression()
        self.emit("switch")
        arms = 0
        while self.accept("when"):
            self.emit("when", self.expect("integer").value)
            self.expect("then")
            self.command()
            self.emit("end-when")
            arms += 1
        self.expect("else")
        self.command()
        self.expect("end")
        self.emit("end-switch", arms)


class CaseChecker(Checker):
    def __init__(self) -> None:
        super().__init__()
        self.cases: list[set[int]] = []  # the labels of each open one

    def on_switch(self) -> None:
        self.pop(INTEGER)
        self.cases.append(set())
        self.copy()

    def on_when(self, label: int) -> None:
        if label in self.cases[-1]:
            raise self.error("repeated-label", f"there is already an arm for {label}")
        self.cases[-1].add(label)
        self.copy()

    def on_end_switch(self, arms: int) -> None:
        self.cases.pop()
        self.copy()


class CaseEncoder(Encoder):
    """A chain of `if`s. The value stays on the stack, like a constant without a name."""

    def on_switch(self) -> None:
        """The value is already there."""

    def on_when(self, label: int) -> None:
        self.emit("load", 1, -1, "ST")
        self.push(1)
        self.on_literal(label)
        self.on_apply("eq", 2)
        self.on_if()

    def on_end_when(self) -> None:
        self.on_else()

    def on_end_switch(self, arms: int) -> None:
        for _ in range(arms):
            self.on_end_if()
        self.emit("pop", 0, self.pop())


PASSES: dict[str, type[Pass]] = {
    "lex": Scanner,
    "syntax": CaseParser,
    "name": Identification,
    "decl": Declarations,
    "body": CaseChecker,
    "select": CaseEncoder,
}

if __name__ == "__main__":
    PASSES[sys.argv[1]].main()
