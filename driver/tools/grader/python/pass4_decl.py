"""Pass 4: from declarations to types, sizes and offsets.

Reads .ir3 and writes .ir4. Type syntax is postfix, so a stack of types evaluates it, and none of it
is written. Each use of a name is given what was declared about it. No expression is looked into,
so the type of a constant is left for pass 5 to infer.
"""

from typing import Any, NamedTuple

from septet import BOOLEAN, CHARACTER, CLOSURE_WORDS, INTEGER, POISON, VOID, Pass

STANDARD_TYPES = {"Integer": INTEGER, "Boolean": BOOLEAN, "Char": CHARACTER}

# The mode and type of each parameter, and the result.
STANDARD_ROUTINES = {
    "chr": ([("value", INTEGER)], CHARACTER),
    "ord": ([("value", CHARACTER)], INTEGER),
    "eof": ([], BOOLEAN),
    "eol": ([], BOOLEAN),
    "get": ([("var", CHARACTER)], VOID),
    "put": ([("value", CHARACTER)], VOID),
    "getint": ([("var", INTEGER)], VOID),
    "putint": ([("value", INTEGER)], VOID),
    "geteol": ([], VOID),
    "puteol": ([], VOID),
}


class Parameter(NamedTuple):
    name: int
    mode: str
    ty: int


class Heading:
    """A signature with the names of its parameters, which are no part of its type."""

    def __init__(self) -> None:
        self.parameters: list[Parameter] = []
        self.result = VOID
        self.signature = POISON


class Declarations(Pass):
    reads, writes = "ir3", "ir4"

    def __init__(self) -> None:
        super().__init__()
        self.uses: dict[int, tuple[Any, ...]] = {}  # by name: the record that a use becomes
        self.definitions: dict[int, int] = {}  # by name: the type that it stands for
        self.stack: list[int] = []  # the types that are complete and not yet used
        self.records: list[list[tuple[int, int]]] = []  # spelling and type, of each open record
        self.headings: list[Heading] = []  # the open ones
        self.heading = Heading()  # the one that ended last

    def on_error(self, *report: object) -> None:
        """Pass 3 has left the stream whole, and pass 5 may find an earlier mistake in it."""
        self.copy()

    # Uses

    def on_use(self, name: int) -> None:
        """No record declares a standard name: its spelling says what it is."""
        text = self.names[name].text
        if name in self.uses:
            self.emit(*self.uses[name])
        elif text in STANDARD_ROUTINES:
            self.emit("use-standard", name, self.signature(*STANDARD_ROUTINES[text]))
        else:
            self.standard_constant(name, text)

    def standard_constant(self, name: int, text: str) -> None:
        """`false`, `true` and `maxint` are known: they take no storage."""
        known = {"false": (BOOLEAN, 0), "true": (BOOLEAN, 1), "maxint": (INTEGER, self.maxint)}
        self.emit("use-known", name, *known[text])

    # Declarations

    def on_constant(self, name: int) -> None:
        """Its type is that of an expression, so a use is `use-inferred`."""
        self.uses[name] = ("use-inferred", name)
        self.copy()

    def on_variable(self, name: int) -> None:
        """Takes the type before it."""
        ty = self.stack.pop()
        self.uses[name] = ("use-variable", name, ty, "read-write")
        self.emit("variable", name, ty)

    def on_type_definition(self, name: int) -> None:
        """Makes no new type, only a name for one. `type-name` is for messages and the debugger."""
        self.definitions[name] = self.stack.pop()
        self.emit("type-name", self.definitions[name], name)

    # Types

    def on_type_use(self, name: int) -> None:
        """A type that the program has defined, or else a standard one."""
        if name in self.definitions:
            self.stack.append(self.definitions[name])
        else:
            self.stack.append(STANDARD_TYPES[self.names[name].text])

    def on_missing_type(self) -> None:
        """Pass 3 has reported it."""
        self.stack.append(POISON)

    def on_array_type(self, length: int) -> None:
        """The elements lie one after another. Subscripts are integers, from 0."""
        element = self.stack.pop()
        size = self.checked(length * self.types[element].size)
        self.stack.append(self.intern(size, "array", length, element, INTEGER, 0))

    def on_record_type(self) -> None:
        """Starts a list of fields."""
        self.records.append([])

    def on_field_type(self, spelling: int) -> None:
        """Takes the type before it."""
        self.records[-1].append((spelling, self.stack.pop()))

    def on_end_record_type(self) -> None:
        """Each field starts where the one before it ends."""
        fields, offset = [], 0
        for spelling, ty in self.records.pop():
            fields.append((spelling, ty, offset))
            offset += self.types[ty].size
        self.stack.append(self.intern(self.checked(offset), "record", tuple(fields)))

    def checked(self, size: int) -> int:
        """Nothing may have more than maxint words."""
        if size > self.maxint:
            raise self.error("too-large", f"{size} words are more than the machine can address")
        return size

    # Routines

    def signature(self, parameters: list[tuple[str, int]], result: int) -> int:
        """The type of a routine. Its size is that of the routine as an argument."""
        return self.intern(CLOSURE_WORDS, "routine", tuple(parameters), result)

    def on_signature(self) -> None:
        """Starts a heading. They nest, since a parameter may be a routine."""
        self.headings.append(Heading())

    def on_parameter(self, mode: str, name: int) -> None:
        """A parameter is a routine, a variable, or else a constant."""
        ty = self.stack.pop()
        self.headings[-1].parameters.append(Parameter(name, mode, ty))
        if mode == "routine":
            self.uses[name] = ("use-routine", name, ty)
        else:
            access = "read-write" if mode == "var" else "read-only"
            self.uses[name] = ("use-variable", name, ty, access)

    def on_returns(self) -> None:
        """Takes the type before it."""
        self.headings[-1].result = self.stack.pop()

    def on_end_signature(self) -> None:
        """A signature is a type, which a `routine` or a `parameter` will take."""
        self.heading = self.headings.pop()
        parameters = [(parameter.mode, parameter.ty) for parameter in self.heading.parameters]
        self.heading.signature = self.signature(parameters, self.heading.result)
        self.stack.append(self.heading.signature)

    def on_routine(self, name: int) -> None:
        """Takes the signature before it."""
        self.uses[name] = ("use-routine", name, self.stack.pop())
        self.copy()

    def on_body(self, name: int, ending: str) -> None:
        """The arguments lie just under the frame, the first lowest, so offsets are negative."""
        self.emit("body", name, self.heading.signature, ending, False)
        offset = -self.checked(sum(map(self.argument_size, self.heading.parameters)))
        for parameter in self.heading.parameters:
            self.emit("parameter", parameter.name, parameter.ty, offset, parameter.mode == "var")
            offset += self.argument_size(parameter)

    def argument_size(self, parameter: Parameter) -> int:
        """A variable is passed as its address."""
        return 1 if parameter.mode == "var" else self.types[parameter.ty].size


if __name__ == "__main__":
    Declarations.main()
