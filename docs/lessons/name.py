"""Pass 3 for Triangle: reads .ir2 as text and writes .ir3 as text."""

import itertools
import json
import sys
from dataclasses import dataclass, field

STANDARD = {
    "type": "Boolean Integer Char",
    "constant": "false true maxint",
    "function": "chr ord eof eol",
    "procedure": "get put getint putint geteol puteol",
}
# The records that declare a name, and the kind of each name.
DECLARES = {
    "constant": "constant",
    "variable": "variable",
    "type-definition": "type",
    "parameter": "parameter",
}


@dataclass
class Scope:
    number: int
    names: dict[int, int] = field(default_factory=dict)  # from spelling to name
    returns: bool = False  # whether it is the signature of a function


class NameAnalysis:
    def __init__(self) -> None:
        self.spellings: dict[int, str] = {}
        self.name_numbers = itertools.count(1)
        self.scope_numbers = itertools.count(2)
        self.scopes = [Scope(0), Scope(1)]  # the standard environment and the program
        self.signature = Scope(0)  # the one that ended last
        self.routine = 0  # the name of the routine that was declared last
        self.undeclared: set[int] = set()
        self.span = "@0..0"

    def emit(self, *words: object) -> None:
        print(*words, self.span)

    def error(self, code: str, spelling: int, complaint: str) -> None:
        message = json.dumps(f"`{self.spellings[spelling]}` {complaint}")
        self.emit("error", json.dumps(code), message, '"" [ ] [ ]')

    def declare(self, spelling: int, kind: str, scope: Scope) -> int:
        if spelling in scope.names:
            self.error("duplicate-name", spelling, "is declared twice")
        name = scope.names[spelling] = next(self.name_numbers)
        self.emit("name", name, spelling, kind, scope.number)
        return name

    def look_up(self, spelling: int) -> int | None:
        for scope in reversed(self.scopes):
            if spelling in scope.names:
                return scope.names[spelling]
        for kind, identifiers in STANDARD.items():
            if self.spellings[spelling] in identifiers.split():
                return self.declare(spelling, kind, self.scopes[0])
        if spelling not in self.undeclared:
            self.undeclared.add(spelling)
            self.error("undeclared-name", spelling, "is not declared")
        return None

    def record(self, line: str) -> None:
        words = line.split()
        if words[-1].startswith("@"):
            self.span = words.pop()
        match words:
            case ["use" | "type-use" as use, spelling]:
                if name := self.look_up(index(spelling)):
                    self.emit(use, name)
                else:
                    self.emit("missing" if use == "use" else "missing-type")
                return
            case [declaration, *mode, spelling] if declaration in DECLARES:
                kind = DECLARES[declaration]
                name = self.declare(index(spelling), kind, self.scopes[-1])
                self.emit(declaration, *mode, name)
                return
            case ["routine", spelling]:
                kind = "function" if self.signature.returns else "procedure"
                self.routine = self.declare(index(spelling), kind, self.scopes[-1])
                self.emit("routine", self.routine)
                return
            case ["body", ending]:
                self.scopes.append(self.signature)
                self.emit("body", self.routine, ending)
                return
            case ["spelling", spelling, text]:
                self.spellings[index(spelling)] = json.loads(text)
            case ["block" | "signature"]:
                self.scopes.append(Scope(next(self.scope_numbers)))
            case ["returns"]:
                self.scopes[-1].returns = True
            case ["end-signature"]:
                self.signature = self.scopes.pop()
            case ["end-block" | "end-value-block" | "end-body"]:
                self.emit("scope", self.scopes.pop().number, self.scopes[-1].number)
        print(line)  # All else, the header too, is handed on as it is.


def index(word: str) -> int:
    """In `4:count`, the number counts and the name does not."""
    return int(word.partition(":")[0])


def main() -> None:
    lines = (line.strip() for line in sys.stdin)
    significant = (line for line in lines if line and not line.startswith("#"))
    next(significant)
    print("septet ir3 1")
    analysis = NameAnalysis()
    for line in significant:
        analysis.record(line)


if __name__ == "__main__":
    main()
