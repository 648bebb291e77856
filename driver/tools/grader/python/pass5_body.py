"""Pass 5: checking.

Reads .ir4 and writes .ir5. It runs the program's expressions on a stack that holds types in place
of values, checks each operator against its operands, and writes the specific operator that they
select. Types are interned, so equal types have one index. The first mistake ends the pass.
"""

from typing import NamedTuple

from septet import BOOLEAN, CHARACTER, INTEGER, POISON, VOID, Pass, Span, Stop

# The type of both operands (POISON fits any type), the primitive, and the result.
BINARY = {
    "add": (INTEGER, "add", INTEGER),       "subtract": (INTEGER, "sub", INTEGER),
    "multiply": (INTEGER, "mult", INTEGER), "divide": (INTEGER, "div", INTEGER),
    "modulo": (INTEGER, "mod", INTEGER),
    "less": (INTEGER, "lt", BOOLEAN),       "at-most": (INTEGER, "le", BOOLEAN),
    "greater": (INTEGER, "gt", BOOLEAN),    "at-least": (INTEGER, "ge", BOOLEAN),
    "equal": (POISON, "eq", BOOLEAN),       "not-equal": (POISON, "ne", BOOLEAN),
    "and": (BOOLEAN, "and", BOOLEAN),       "or": (BOOLEAN, "or", BOOLEAN),
}  # fmt: skip


class Operand(NamedTuple):
    form: str  # "value"; a place, "read-write" or "read-only"; or a routine, "proc" or "func"
    ty: int
    span: Span
    name: int = 0  # of a routine, or the spelling of a field in an aggregate
    primitive: str = ""  # of a standard routine


class Checker(Pass):
    reads, writes = "ir4", "ir5"

    def __init__(self) -> None:
        super().__init__()
        self.stack: list[Operand] = []
        self.constants: dict[int, int] = {}  # by name: the type
        self.calls: list[list[tuple[str, int]]] = []  # the parameters that each open call awaits
        self.results: list[int] = []  # of the open bodies

    def push(self, form: str, ty: int) -> None:
        self.stack.append(Operand(form, ty, self.span))

    def pop(self, wanted: int = POISON) -> Operand:
        """The top operand, which must have this type if one is given."""
        operand = self.stack.pop()
        if wanted not in (operand.ty, POISON):
            raise self.mismatch(operand, self.describe(wanted))
        return operand

    def mismatch(self, operand: Operand, wanted: str) -> Stop:
        message = f"expected {wanted}, found {self.describe(operand.ty)}"
        return self.error("type-mismatch", message, operand.span)

    # Literals and names

    def on_integer(self, value: int) -> None:
        self.emit("literal", value)
        self.push("value", INTEGER)

    def on_character(self, character: str) -> None:
        """From here on, a character is its code."""
        self.emit("literal", ord(character))
        self.push("value", CHARACTER)

    def on_missing(self) -> None:
        """An earlier pass has reported this operand."""
        raise Stop

    def on_use_known(self, name: int, ty: int, value: int) -> None:
        """A known constant has no place."""
        self.emit("literal", value)
        self.push("value", ty)

    def on_use_variable(self, name: int, ty: int, access: str) -> None:
        """A place. What follows says whether it is fetched, assigned or passed."""
        self.emit("place", name)
        self.push(access, ty)

    def on_constant(self, name: int) -> None:
        """A constant has the type of its value."""
        self.constants[name] = self.pop().ty
        self.emit("constant", name, self.constants[name])

    def on_use_inferred(self, name: int) -> None:
        """A constant's place can only be read."""
        self.on_use_variable(name, self.constants[name], "read-only")

    def on_use_routine(self, name: int, signature: int, primitive: str = "") -> None:
        """Nothing is written until we know whether it is called or passed."""
        form = "proc" if self.types[signature].result == VOID else "func"
        self.stack.append(Operand(form, signature, self.span, name, primitive))

    def on_use_standard(self, name: int, signature: int) -> None:
        """Each is the primitive of its own name, but `ord` has nothing to do."""
        text = self.names[name].text
        self.on_use_routine(name, signature, "id" if text == "ord" else text)

    # Places

    def on_value(self) -> None:
        """Fetches from a place. A routine has no value."""
        operand = self.pop()
        if operand.form in ("proc", "func"):
            raise self.error("not-a-value", "a routine is not a value")
        if operand.form != "value":
            self.emit("fetch", operand.ty)
        self.push("value", operand.ty)

    def on_field(self, spelling: int) -> None:
        """A field is an offset. It can be changed if its record can."""
        record = self.pop()
        for field, ty, offset in self.types[record.ty].fields:
            if field == spelling:
                self.emit("offset", offset)
                self.push(record.form, ty)
                return
        raise self.mismatch(record, f"a record with a field `{self.spellings[spelling]}`")

    def on_subscript(self) -> None:
        """Only an array has subscripts."""
        if self.types[self.stack[-1].ty].shape != "array":
            raise self.mismatch(self.pop(), "an array")

    def on_index(self) -> None:
        """An element can be changed if its array can."""
        self.pop(INTEGER)
        array = self.pop()
        self.emit("index", array.ty)
        self.push(array.form, self.types[array.ty].element)

    def on_store(self) -> None:
        """The value is under the variable, and must have its type."""
        variable = self.pop_variable()
        self.pop(variable.ty)
        self.copy()

    def pop_variable(self, wanted: int = POISON) -> Operand:
        """The top operand, which must be a place that can be changed."""
        if self.stack[-1].form != "read-write":
            raise self.error("not-a-variable", "only a variable can be changed", self.pop().span)
        return self.pop(wanted)

    # Operators and aggregates

    def on_unary(self, operator: str) -> None:
        """Triangle's only one is `not`."""
        self.pop(BOOLEAN)
        self.emit("apply", "not", 1)
        self.push("value", BOOLEAN)

    def on_binary(self, operator: str) -> None:
        """Both operands have one type."""
        operands, primitive, result = BINARY[operator]
        self.pop(self.stack[-2].ty if operands == POISON else operands)
        self.pop(operands)
        self.emit("apply", primitive, 2)
        self.push("value", result)

    def on_array_value(self, length: int) -> None:
        """Every element has the type of the first."""
        element = self.stack[-length].ty
        for _ in range(length):
            self.pop(element)
        size = length * self.types[element].size
        self.emit("aggregate", length)
        self.push("value", self.intern(size, "array", length, element, INTEGER, 0))

    def on_field_value(self, spelling: int) -> None:
        """Names the value before it."""
        self.stack[-1] = self.stack[-1]._replace(name=spelling)

    def on_record_value(self, count: int) -> None:
        """The fields must differ, and are laid out as pass 4 would."""
        values = [self.pop() for _ in range(count)]
        if len({value.name for value in values}) < count:
            raise self.error("repeated-field", "a field occurs twice")
        fields, offset = [], 0
        for value in reversed(values):
            fields.append((value.name, value.ty, offset))
            offset += self.types[value.ty].size
        self.emit("aggregate", count)
        self.push("value", self.intern(offset, "record", tuple(fields)))

    # Control

    def on_if(self) -> None:
        """A condition is a truth value."""
        self.pop(BOOLEAN)
        self.copy()

    on_while = on_choose = on_if

    def on_end_choose(self) -> None:
        """Both alternatives have one type."""
        self.pop(self.stack[-2].ty)
        self.copy()

    # Routines

    def on_body(self, name: int, signature: int, ending: str, entry: bool) -> None:
        """Notes what the routine must return."""
        self.results.append(self.types[signature].result)
        self.copy()

    def on_return_value(self) -> None:
        """The value has the type of the innermost routine's result."""
        self.pop(self.results[-1])
        self.copy()

    def on_end_body(self) -> None:
        """Returns to the routine round this one, if any."""
        self.results.pop()
        self.copy()

    def on_call_procedure(self) -> None:
        """The routine stays on the stack until its call ends."""
        form = "func" if self.record.op == "call-function" else "proc"
        if self.stack[-1].form != form:
            raise self.mismatch(self.pop(), f"a {form}")
        self.calls.append(list(self.types[self.stack[-1].ty].parameters))

    on_call_function = on_call_procedure

    def on_argument(self, passing: str) -> None:
        if not self.calls[-1]:
            raise self.error("argument-count", "there are too many arguments")
        mode, ty = self.calls[-1].pop(0)
        if passing == mode == "value":
            self.pop(ty)
        else:
            self.marked_argument(passing, mode, ty)

    def marked_argument(self, passing: str, mode: str, ty: int) -> None:
        """A variable is passed as its address, and a routine as a closure."""
        if passing == mode == "var":
            self.pop_variable(ty)
            self.emit("address")
        elif mode == "routine" and passing == self.stack[-1].form and passing != "value":
            routine = self.pop(ty)
            if routine.primitive:
                self.emit("primitive-closure", routine.primitive)
            else:
                self.emit("closure", routine.name)
        else:
            raise self.error("argument-kind", f"this is no argument for a {mode} parameter")

    def on_end_call(self) -> None:
        if self.calls.pop():
            raise self.error("argument-count", "there are too few arguments")
        routine = self.pop()
        signature = self.types[routine.ty]
        if routine.primitive:
            self.emit("apply", routine.primitive, len(signature.parameters))
        else:
            self.emit("call", routine.name, routine.ty)
        if routine.form == "func":
            self.push("value", signature.result)


if __name__ == "__main__":
    Checker.main()
