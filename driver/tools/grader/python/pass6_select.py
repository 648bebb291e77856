"""Pass 6: from checked operators to the instructions of TAM, by the book's code templates.

Reads .ir5 and writes .ir6. It follows what the stack of the running program will hold, so a local
simply lives wherever the top of the stack was when it was declared. Nothing is optimised.
"""

from itertools import count
from typing import NamedTuple

from septet import CLOSURE_WORDS, LINK_WORDS, PRIMITIVES, PROCEDURES, Pass, Record, Stop


class Address(NamedTuple):
    """A word of the frame at a static level. If `indirect`, that word holds the real address."""

    level: int
    offset: int
    indirect: bool = False


class Encoder(Pass):
    reads, writes = "ir5", "ir6"

    def __init__(self) -> None:
        super().__init__()
        self.frames: list[list[int]] = [[]]  # by static level: the size of each item in the frame
        self.arguments: list[int] = []  # how many words lie under the frame of each open body
        self.addresses: dict[int, Address] = {}  # by name
        self.entries: dict[int, int] = {}  # by name: the label of a routine
        self.places: list[Address | None] = []  # None for one whose address is on the stack
        self.labels = count(1)
        self.pending: list[int] = []  # the labels that the open constructs will come back to
        self.starts: list[int] = []  # of each open block in its frame, or condition in the output
        self.conditions: list[list[Record]] = []  # the code of each open loop's condition

    def translate(self) -> None:
        """run P = execute P; HALT. A program with errors gets no code."""
        if self.errors():
            raise Stop
        super().translate()
        self.emit("halt")

    def push(self, words: int) -> None:
        self.frames[-1].append(words)

    def pop(self, items: int = 1) -> int:
        """Forgets the top items, and says how many words they had."""
        return sum(self.frames[-1].pop() for _ in range(items))

    def register(self, address: Address) -> str:
        """The register that points at the frame in which an address lies."""
        links = len(self.frames) - 1 - address.level
        return "SB" if address.level == 0 else "LB" if links == 0 else f"L{links}"

    # Values

    def on_literal(self, value: int) -> None:
        """evaluate n = LOADL n"""
        self.emit("loadl", value)
        self.push(1)

    def on_apply(self, primitive: str, operands: int) -> None:
        """evaluate E1 O E2 = evaluate E1; evaluate E2; CALL p. `eq` and `ne` also take a size."""
        words = self.pop(operands)
        if primitive in ("eq", "ne"):
            self.emit("loadl", words // 2)
        self.emit("primitive", primitive)
        if primitive not in PROCEDURES:
            self.push(1)

    def on_aggregate(self, parts: int) -> None:
        """The parts already lie side by side, so no instruction is needed."""
        self.push(self.pop(parts))

    # Declarations

    def on_block(self) -> None:
        """execute let D in C = elaborate D; execute C; POP(0) s"""
        self.starts.append(len(self.frames[-1]))

    def on_end_block(self, result: int = 0) -> None:
        """Removes the locals, from under a result if there is one."""
        self.emit("pop", result, self.pop(len(self.frames[-1]) - self.starts.pop()))

    def on_end_value_block(self) -> None:
        """evaluate let D in E = elaborate D; evaluate E; POP(n) s"""
        result = self.pop()
        self.on_end_block(result)
        self.push(result)

    def on_constant(self, name: int, ty: int) -> None:
        """elaborate const I ~ E = evaluate E. The value stays where it is."""
        top = sum(self.frames[-1])
        if top > self.maxint:
            raise self.error("frame-too-large", "the frame is too large for the machine")
        self.addresses[name] = Address(len(self.frames) - 1, top - self.types[ty].size)

    def on_variable(self, name: int, ty: int) -> None:
        """elaborate var I : T = PUSH s"""
        self.emit("push", self.types[ty].size)
        self.push(self.types[ty].size)
        self.on_constant(name, ty)

    # Places

    def on_place(self, name: int) -> None:
        """A place is only noted until it is used. But a `var` parameter's address is loaded."""
        address = self.addresses[name]
        if address.indirect:
            self.emit("load", 1, address.offset, self.register(address))
            self.push(1)
        self.places.append(None if address.indirect else address)

    def on_offset(self, words: int) -> None:
        """Adds to the address now, if it is known, and else when the program runs."""
        if address := self.places[-1]:
            self.places[-1] = Address(address.level, address.offset + words)
        else:
            self.emit("loadl", words)
            self.emit("primitive", "add")

    def on_index(self, array: int) -> None:
        """Checks the subscript, multiplies it by the size of an element, and adds the address."""
        self.emit("loadl", self.types[array].length)
        self.emit("primitive", "check-index")
        self.emit("loadl", self.types[self.types[array].element].size)
        self.emit("primitive", "mult")
        self.on_address()
        self.on_apply("add", 2)
        self.places.append(None)

    def on_address(self) -> None:
        """fetch-address V = LOADA d[r]"""
        if address := self.places.pop():
            self.emit("loada", address.offset, self.register(address))
            self.push(1)

    def on_fetch(self, ty: int) -> None:
        """fetch V = LOAD(s) d[r], or LOADI(s)"""
        size = self.types[ty].size
        if address := self.places.pop():
            self.emit("load", size, address.offset, self.register(address))
        else:
            self.pop()
            self.emit("loadi", size)
        self.push(size)

    def on_store(self) -> None:
        """assign V = STORE(s) d[r], or STOREI(s)"""
        if address := self.places.pop():
            self.emit("store", self.pop(), address.offset, self.register(address))
        else:
            self.pop()
            self.emit("storei", self.pop())

    # Control

    def new_label(self) -> int:
        self.pending.append(next(self.labels))
        return self.pending[-1]

    def on_if(self) -> None:
        """execute if E then C1 else C2 = evaluate E; JUMPIF(0) g; C1; JUMP h; g: C2; h:"""
        self.pop()
        self.emit("jumpif", 0, self.new_label())

    def on_else(self) -> None:
        """JUMP h; g:"""
        g = self.pending.pop()
        self.emit("jump", self.new_label())
        self.emit("label", g)

    def on_end_if(self) -> None:
        """h:"""
        self.emit("label", self.pending.pop())

    def on_otherwise(self) -> None:
        """As `else`. Only one alternative runs, so the value of the first is not on the stack."""
        self.pop()
        self.on_else()

    on_choose, on_end_choose = on_if, on_end_if

    def on_loop(self) -> None:
        """execute while E do C = JUMP h; g: execute C; h: evaluate E; JUMPIF(1) g"""
        self.starts.append(len(self.output))

    def on_while(self) -> None:
        """JUMP h; g: The code of E is put aside until that of C has been written."""
        self.pop()
        self.conditions.append(self.take_back(self.starts.pop()))
        self.emit("jump", self.new_label())
        self.emit("label", self.new_label())

    def on_end_loop(self) -> None:
        """h: evaluate E; JUMPIF(1) g"""
        g = self.pending.pop()
        self.emit("label", self.pending.pop())
        self.output += self.conditions.pop()
        self.emit("jumpif", 1, g)

    # Routines

    def on_routine(self, name: int) -> None:
        """Gives it a label. Its static link will be the address of the present frame."""
        self.entries[name] = next(self.labels)
        self.addresses[name] = Address(len(self.frames) - 1, 0)

    def on_body(self, name: int, signature: int, ending: str, entry: bool) -> None:
        """elaborate proc I (FPS) ~ C = JUMP g; e: execute C; RETURN(0) d; g:"""
        self.emit("jump", self.new_label())
        self.emit("label", self.entries[name])
        self.frames.append([LINK_WORDS])
        self.arguments.append(0)

    def on_parameter(self, name: int, ty: int, offset: int, indirect: bool) -> None:
        """Its argument lies under the frame, and adds to d."""
        self.addresses[name] = Address(len(self.frames) - 1, offset, indirect)
        self.arguments[-1] += 1 if indirect else self.types[ty].size

    def on_return_value(self) -> None:
        """A function's result simply stays on the stack until its body ends."""

    def on_end_body(self) -> None:
        """RETURN(n) d; g:"""
        self.emit("return", sum(self.frames.pop()) - LINK_WORDS, self.arguments.pop())
        self.emit("label", self.pending.pop())

    def on_call(self, name: int, signature: int) -> None:
        """CALL(r) e, with the static link in r. For a parameter: LOAD(2) d[r]; CALLI"""
        takes = self.pop(len(self.types[signature].parameters))
        gives = self.types[self.types[signature].result].size
        if name in self.entries:
            self.emit("call", self.register(self.addresses[name]), self.entries[name])
        else:
            self.on_closure(name)
            self.pop()
            self.emit("calli", takes, gives)
        if gives:
            self.push(gives)

    def on_closure(self, name: int) -> None:
        """pass proc I = LOADA 0[r]; LOADA e. A parameter already holds a closure."""
        address = self.addresses[name]
        if name in self.entries:
            self.emit("loada", 0, self.register(address))
            self.emit("load-label", self.entries[name])
        else:
            self.emit("load", CLOSURE_WORDS, address.offset, self.register(address))
        self.push(CLOSURE_WORDS)

    def on_primitive_closure(self, primitive: str) -> None:
        """A primitive needs no static link, and its code address counts from PB."""
        self.emit("loada", 0, "SB")
        self.emit("loada", PRIMITIVES[primitive], "PB")
        self.push(CLOSURE_WORDS)


if __name__ == "__main__":
    Encoder.main()
