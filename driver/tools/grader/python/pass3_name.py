"""Pass 3: from spellings to names.

Reads .ir2 and writes .ir3. One spelling can mean many things, so each declaration gets a name
index of its own, and each use gets that of the declaration in scope. Fields keep their spellings,
since what they mean depends on a type. A use that is wrong is reported, and becomes `missing`.
"""

from __future__ import annotations

from itertools import count

from septet import Pass

STANDARD = {
    "Boolean": "type", "Integer": "type", "Char": "type",
    "false": "constant", "true": "constant", "maxint": "constant",
    "chr": "function", "ord": "function", "eof": "function", "eol": "function",
    "get": "procedure", "getint": "procedure", "geteol": "procedure",
    "put": "procedure", "putint": "procedure", "puteol": "procedure",
}  # fmt: skip


class Scope:
    def __init__(self, number: int) -> None:
        self.number = number
        self.names: dict[int, int] = {}  # from spelling to name
        self.returns = False  # whether it is the signature of a function


class Identification(Pass):
    reads, writes = "ir2", "ir3"

    def __init__(self) -> None:
        super().__init__()
        self.scopes = [Scope(0), Scope(1)]  # the standard environment, the program, and inward
        self.scope_numbers = count(2)
        self.signature = Scope(0)  # the one that ended last
        self.routine = 0  # the one that was declared last
        self.fields: list[set[int]] = []  # of each open record type

    # The table of names

    def declare(self, spelling: int, kind: str) -> int:
        """A new name in the innermost scope, where the spelling must not have one yet."""
        if spelling in self.scopes[-1].names:
            self.error("duplicate-name", f"`{self.spellings[spelling]}` is declared twice")
        return self.new_name(spelling, kind, self.scopes[-1])

    def new_name(self, spelling: int, kind: str, scope: Scope) -> int:
        name = len(self.names) + 1
        scope.names[spelling] = name
        self.emit("name", name, spelling, kind, scope.number)
        return name

    def look_up(self, spelling: int) -> int | None:
        """The innermost meaning wins. A standard name is made when it is first used."""
        for scope in reversed(self.scopes):
            if spelling in scope.names:
                return scope.names[spelling]
        kind = STANDARD.get(self.spellings[spelling])
        return self.new_name(spelling, kind, self.scopes[0]) if kind else None

    # Uses

    def on_use(self, spelling: int) -> None:
        """A constant, a variable or a routine."""
        name = self.look_up(spelling)
        if name and self.names[name].kind != "type":
            self.emit("use", name)
        else:
            self.misuse(spelling, name)
            self.emit("missing")

    def on_type_use(self, spelling: int) -> None:
        """A type."""
        name = self.look_up(spelling)
        if name and self.names[name].kind == "type":
            self.emit("type-use", name)
        else:
            self.misuse(spelling, name)
            self.emit("missing-type")

    def misuse(self, spelling: int, name: int | None) -> None:
        """Reports an identifier that has no name, or one of the wrong kind."""
        text = self.spellings[spelling]
        if not name:
            self.error("undeclared-name", f"`{text}` is not declared")
        elif self.names[name].kind == "type":
            self.error("type-as-value", f"`{text}` is a type")
        else:
            self.error("not-a-type", f"`{text}` is a {self.names[name].kind}, not a type")

    # Blocks and their declarations

    def on_block(self) -> None:
        """Opens a scope."""
        self.scopes.append(Scope(next(self.scope_numbers)))
        self.copy()

    def on_end_block(self) -> None:
        """Closes a scope. The `scope` record is only for the debugger."""
        ended = self.scopes.pop()
        self.emit("scope", ended.number, self.scopes[-1].number)
        self.copy()

    on_end_value_block = on_end_body = on_end_block

    def on_constant(self, spelling: int) -> None:
        """Its value has gone by, so a constant cannot see its own name."""
        self.emit("constant", self.declare(spelling, "constant"))

    def on_variable(self, spelling: int) -> None:
        """Declares a variable."""
        self.emit("variable", self.declare(spelling, "variable"))

    def on_type_definition(self, spelling: int) -> None:
        """Declares a type."""
        self.emit("type-definition", self.declare(spelling, "type"))

    # Record types

    def on_record_type(self) -> None:
        """Each record type has its own fields."""
        self.fields.append(set())
        self.copy()

    def on_field_type(self, spelling: int) -> None:
        """No field may occur twice in one record type."""
        if spelling in self.fields[-1]:
            self.error("duplicate-field", f"there are two fields `{self.spellings[spelling]}`")
        self.fields[-1].add(spelling)
        self.copy()

    def on_end_record_type(self) -> None:
        """Returns to the record type round this one, if any."""
        self.fields.pop()
        self.copy()

    # Routines

    def on_signature(self) -> None:
        """The parameters are a scope."""
        self.on_block()

    def on_parameter(self, mode: str, spelling: int) -> None:
        """Declares a parameter."""
        self.emit("parameter", mode, self.declare(spelling, "parameter"))

    def on_returns(self) -> None:
        """The open signature is that of a function."""
        self.scopes[-1].returns = True
        self.copy()

    def on_end_signature(self) -> None:
        """Puts the parameters aside, for the routine's own name belongs outside them."""
        self.signature = self.scopes.pop()
        self.copy()

    def on_routine(self, spelling: int) -> None:
        """A routine is declared before its body, so it can call itself."""
        kind = "function" if self.signature.returns else "procedure"
        self.routine = self.declare(spelling, kind)
        self.emit("routine", self.routine)

    def on_body(self, ending: str) -> None:
        """Brings the parameters back into scope. In .ir3, `body` says whose it is."""
        self.scopes.append(self.signature)
        self.emit("body", self.routine, ending)


if __name__ == "__main__":
    Identification.main()
