"""The text form of Septet's streams, and a base for passes that read and write it.

A pass is a class with a method for each operator that it cares about. This one doubles integers:

    class Doubler(Pass):
        reads, writes = "ir2", "ir2"

        def on_integer(self, value: int) -> None:
            self.emit("integer", 2 * value)

    Doubler.main()

A record without a method is copied. No operator is checked here, so you can invent your own.
"""

from __future__ import annotations

import codecs
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from typing import Any, NamedTuple

POISON, INTEGER, BOOLEAN, CHARACTER, VOID = 0, 1, 2, 3, 5  # predefined types

# The word of the `symbol` record for each token that is not a word itself.
SYMBOLS = {
    ".": "dot", ":": "colon", ";": "semicolon", ",": "comma", ":=": "becomes", "~": "tilde",
    "(": "left-parenthesis", ")": "right-parenthesis",
    "[": "left-bracket", "]": "right-bracket", "{": "left-brace", "}": "right-brace",
    "+": "plus", "-": "minus", "*": "star", "/": "slash", "//": "double-slash",
    "<": "less", "<=": "less-equal", ">=": "greater-equal", ">": "greater", "=": "equal",
    "\\=": "backslash-equal", "\\": "backslash", "/\\": "wedge", "\\/": "vee",
}  # fmt: skip
_SYMBOL_TEXTS = {word: text for text, word in SYMBOLS.items()}

# The machine
LINK_WORDS = 3  # at the base of a frame: the static link, the dynamic link, the return address
CLOSURE_WORDS = 2  # a static link and a code address
PROCEDURES = {"get", "put", "geteol", "puteol", "getint", "putint"}  # Other primitives give a word.
# The code address, from PB, of each primitive that a Triangle program can pass as an argument.
PRIMITIVES = {
    "id": 1, "eol": 19, "eof": 20, "get": 21, "put": 22,
    "geteol": 23, "puteol": 24, "getint": 25, "putint": 26, "chr": 29,
}  # fmt: skip

HEADER = {"language", "machine", "optimize", "source", "text"}
# The records that any stream may hold. They are no part of the program, and only travel on.
TABLES = {
    "spelling", "string", "name", "scope", "type", "type-name", "referent", "constant-value",
    "error", "warning", "annotation", "listing", "list-code",
}  # fmt: skip


class Span(NamedTuple):
    """A part of the source, in bytes of UTF-8. It excludes its end."""

    start: int
    end: int

    def to(self, last: Span) -> Span:
        return Span(self.start, last.end)


class Text(str):
    """An argument that stands in quotes: a character, an identifier or a message."""


class Record(NamedTuple):
    """An argument is an int, a bool, a Text, a str for any other word, or a tuple for a list."""

    op: str
    args: tuple[Any, ...] = ()
    span: Span = Span(0, 0)

    @property
    def value(self) -> Any:
        """The first argument, such as the spelling of an `identifier`."""
        return self.args[0]

    def __str__(self) -> str:
        return " ".join([self.op, *map(_show, self.args)])


def read(text: str) -> Iterator[Record]:
    """Every line of a stream as a record, from `septet` to `end`."""
    span = Span(0, 0)
    for line in re.split("[\r\n]", text):
        words = re.findall(r'"(?:[^"\\]|\\.)*"|#.*|\S+', line)
        if words and words[-1].startswith("#"):
            words.pop()
        if words and words[-1].startswith("@"):
            span = Span(*map(int, words.pop()[1:].split("..")))
        if words:
            yield Record(words[0], tuple(_arguments(iter(words[1:]))), span)


def _arguments(words: Iterator[str]) -> Iterator[object]:
    for word in words:
        if word == "]":
            return
        if word == "[":
            yield tuple(_arguments(words))
        elif word.startswith('"'):
            yield Text(json.loads(word))
        elif re.fullmatch("-?[0-9]+(:.*)?", word):
            yield int(word.partition(":")[0])  # In `4:count`, only the number counts.
        else:
            yield {"true": True, "false": False, "[]": ()}.get(word, word)


def _show(argument: object) -> str:
    if isinstance(argument, (tuple, list)):
        return " ".join(["[", *map(_show, argument), "]"])
    if isinstance(argument, (Text, bool)):
        return r'"\u0020"' if argument == " " else json.dumps(argument)
    return str(argument)


def _decode(data: bytes) -> str:
    """PowerShell's `>` may write UTF-16, and editors a byte-order mark."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")


class Name(NamedTuple):
    text: str
    kind: str
    scope: int


class Type(NamedTuple):
    """What a `type` record says. Only the parts that belong to its shape are set."""

    size: int
    shape: str = "basic"  # or "array", "record" or "routine"
    length: int = 0
    element: int = POISON
    fields: tuple[tuple[int, int, int], ...] = ()  # each a spelling, a type and an offset
    parameters: tuple[tuple[str, int], ...] = ()  # each a mode and a type
    result: int = VOID

    @staticmethod
    def of(size: int, shape: str, *parts: Any) -> Type:
        if shape == "array":
            return Type(size, shape, length=parts[0], element=parts[1])
        if shape == "record":
            return Type(size, shape, fields=parts[0])
        if shape == "routine":
            return Type(size, shape, parameters=parts[0], result=parts[1])
        return Type(size, shape)


class Stop(Exception):
    """Gives up on a program in which an error has been reported. Only the messages travel on."""


class Pass:
    reads: str  # "ir1" to "ir6", or "source"
    writes: str  # "ir1" to "ir6", or "code"

    def __init__(self) -> None:
        self.header: list[Record] = []
        self.input: list[Record] = []
        self.output: list[Record] = []
        self.record = Record("")  # the record in hand
        self.span = Span(0, 0)  # what `emit` and `error` point at
        self.source = ""
        self.maxint = 2147483647

        # What the table records so far have said, by index.
        self.spellings: dict[int, str] = {}
        self.names: dict[int, Name] = {}
        self.types = {ty: Type(1) for ty in (POISON, INTEGER, BOOLEAN, CHARACTER)} | {VOID: Type(0)}
        self._type_indices: dict[Type, int] = {}

    def translate(self) -> None:
        """Hands each record to its method: `end-if` to `on_end_if`, say."""
        for record in self.input:
            self.record, self.span = record, record.span
            method = getattr(self, "on_" + record.op.replace("-", "_"), None)
            if method:
                method(*record.args)
            else:
                self.copy()

    def on_error(self, *report: object) -> None:
        """What follows an earlier pass's error need not make sense."""
        raise Stop

    def emit(self, op: str, *args: Any, span: Span | None = None) -> None:
        """Writes a record. Its span is `self.span`, unless it is given another."""
        self.output.append(Record(op, args, span or self.span))
        if op == "spelling":
            self.spellings[args[0]] = str(args[1])
        elif op == "name":
            self.names[args[0]] = Name(self.spellings.get(args[1], ""), args[2], args[3])
        elif op == "type":
            self.types[args[0]] = Type.of(*args[1:])
            self._type_indices.setdefault(self.types[args[0]], args[0])

    def copy(self) -> None:
        """Writes the record in hand as it is."""
        self.emit(self.record.op, *self.record.args)

    def take_back(self, position: int) -> list[Record]:
        """Removes the records from `self.output[position]` on, so that they can be put in later.

        Table records stay, since each must come before its first use.
        """
        written = self.output[position:]
        self.output[position:] = [record for record in written if record.op in TABLES]
        return [record for record in written if record.op not in TABLES]

    def intern(self, size: int, shape: str, *parts: Any) -> int:
        """The index of a type. A new one gets a `type` record, so equal types have one index."""
        ty = Type.of(size, shape, *parts)
        if ty not in self._type_indices:
            index = max(8, *self.types) + 1 if self.writes == "ir4" else min(self.types) - 1
            self.emit("type", index, size, shape, *parts)
        return self._type_indices[ty]

    def describe(self, index: int) -> str:
        """A type as Triangle writes it, for a message."""
        ty = self.types[index]
        if ty.shape == "array":
            return f"array {ty.length} of {self.describe(ty.element)}"
        if ty.shape == "record":
            fields = [f"{self.spellings[field]}: {self.describe(t)}" for field, t, _ in ty.fields]
            return f"record {', '.join(fields)} end"
        if ty.shape == "routine":
            parts = [("var " if m == "var" else "") + self.describe(t) for m, t in ty.parameters]
            heading = f"({', '.join(parts)})"
            if ty.result == VOID:
                return f"proc {heading}"
            return f"func {heading}: {self.describe(ty.result)}"
        return {INTEGER: "Integer", BOOLEAN: "Boolean", CHARACTER: "Char"}.get(index, "?")

    def error(self, code: str, message: str, span: Span | None = None) -> Stop:
        """Reports a mistake in the program. To give up there, write `raise self.error(...)`."""
        self.emit("error", Text(code), Text(message), Text(""), (), (), span=span)
        return Stop()

    def errors(self) -> list[Record]:
        """Those that the earlier passes have reported, in the order of the source."""
        return sorted((r for r in self.input if r.op == "error"), key=lambda error: error.span)

    def line_of(self, span: Span) -> int:
        return len((self.source.encode()[: span.start] + b".").splitlines())

    @classmethod
    def main(cls) -> None:
        """Runs the pass from standard input to standard output. `print` goes to standard error."""
        self = cls()
        self._load(_decode(sys.stdin.buffer.read()))
        try:
            with redirect_stdout(sys.stderr):
                self.translate()
        except Stop:
            kept = [record for record in self.input if record.op in TABLES]
            handed_on = set(kept)
            self.output = kept + [r for r in self.output if r.op == "error" and r not in handed_on]
        except Exception as crash:  # noqa: BLE001
            sys.exit(self._post_mortem(crash))
        lines = [f"septet {self.writes} 1", *map(str, self.header)]
        lines += [f"{record} @{record.span.start}..{record.span.end}" for record in self.output]
        sys.stdout.buffer.write("\n".join([*lines, "end\n"]).encode())

    def _post_mortem(self, crash: Exception) -> str:
        import traceback  # It is slow to load, and seldom needed.

        calls = traceback.extract_tb(crash.__traceback__)
        if isinstance(crash, NotImplementedError):
            file = os.path.basename(calls[-1].filename)
            cause = [f"`{calls[-1].name}` has yet to be written: {file}, line {calls[-1].lineno}\n"]
        else:
            cause = traceback.format_list(calls[-4:])
            cause += traceback.format_exception_only(type(crash), crash)
        hand = f", with the record `{self.record}` in hand" if self.record.op else ""
        return (
            f"{''.join(cause)}The pass was at line {self.line_of(self.span)} of the program{hand}."
        )

    def _load(self, text: str) -> None:
        if self.reads == "source":
            self.header = [
                Record("language", (os.environ.get("SEPTET_LANGUAGE", "triangle"),)),
                Record("machine", (os.environ.get("SEPTET_MACHINE", "standard"),)),
                Record("text", (Text(text),)),
            ]
        else:
            records = [] if text.startswith("SEPT") else list(read(text))
            if not records or str(records[0]) != f"septet {self.reads} 1":
                sys.exit(f"This pass reads .{self.reads} as text, which `driver dump` writes.")
            if records[-1].op != "end":
                sys.exit("The stream is cut short: it lacks its `end`.")
            self.header = [record for record in records if record.op in HEADER]
            self.input = [record for record in records[1:-1] if record.op not in HEADER]
        self.source = "".join(record.value for record in self.header if record.op == "text")
        if any(str(record) in ("machine classic", "machine book") for record in self.header):
            self.maxint = 32767


class TokenPass(Pass):
    """A pass that asks for tokens one at a time, as a parser does. It starts at `program`.

    The kind of a `symbol` is its text, such as "begin" or ":=". That of any other token is its
    operator, such as "identifier". After the last token comes one of the kind "end-of-text".
    """

    def __init__(self) -> None:
        super().__init__()
        self._tokens: list[Record] = []  # those to come, the next one last

    def program(self) -> None:
        raise NotImplementedError

    def translate(self) -> None:
        for record in self.input:
            if record.op in TABLES:
                self.emit(record.op, *record.args, span=record.span)
            else:
                self._tokens.append(record)
        last = self._tokens[-1].span if self._tokens else self.span
        self._tokens = [Record("end-of-text", span=last), *reversed(self._tokens)]
        try:
            self.program()
        except RecursionError:
            raise self.error("too-deep", "the program is nested too deeply for Python") from None

    @property
    def token(self) -> Record:
        """The next token, which has not been taken."""
        return self._tokens[-1]

    def at(self, *kinds: str) -> bool:
        """Whether the next tokens are of these kinds, in this order."""
        return tuple(map(_kind, reversed(self._tokens[-len(kinds) :]))) == kinds

    def accept(self, *kinds: str) -> str | None:
        """Takes the next token if it is of any of these kinds, and gives its kind.

        The token is then the record in hand, and `emit` gives records its span.
        """
        if _kind(self.token) not in kinds:
            return None
        self.record = self._tokens.pop()
        self.span = self.record.span
        return _kind(self.record)

    def expect(self, kind: str) -> Record:
        """Takes and gives the next token, which must be of this kind."""
        if not self.accept(kind):
            raise self.unexpected(f"`{kind}`")
        return self.record

    def mark(self, kind: str, op: str) -> None:
        """Expects a token, and writes a record in its place."""
        self.expect(kind)
        self.emit(op)

    def sequence(self, rule: Callable[[], object], separator: str, closer: str) -> int:
        """Parses `rule (separator rule)* closer`, and says how often the rule occurred."""
        rule()
        count = 1
        while self.accept(separator):
            rule()
            count += 1
        if not self.accept(closer):
            raise self.unexpected(f"`{separator}` or `{closer}`")
        return count

    def unexpected(self, wanted: str) -> Stop:
        """Reports the next token, unless pass 1 has."""
        if self.at("invalid"):
            return Stop()
        message = f"expected {wanted}, found `{_kind(self.token)}`"
        return self.error("unexpected-token", message, self.token.span)


def _kind(token: Record) -> str:
    return _SYMBOL_TEXTS.get(token.value, token.value) if token.op == "symbol" else token.op
