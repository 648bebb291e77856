"""Pass 2: from tokens to postfix, by recursive descent.

Reads .ir1 and writes .ir2: operands before their operators, and brackets round whatever a later
pass must see the start of. There is a method for each rule. The first mistake ends the pass.
"""

from septet import Record, Span, TokenPass

BINARY = {
    "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "//": "modulo",
    "<": "less", "<=": "at-most", ">=": "at-least", ">": "greater",
    "=": "equal", "\\=": "not-equal", "/\\": "and", "\\/": "or",
}  # fmt: skip


class Parser(TokenPass):
    reads, writes = "ir1", "ir2"

    def program(self) -> None:
        """Program ::= Command (";" Command)*"""
        self.sequence(self.command, ";", "end-of-text")

    # Commands

    def command(self) -> None:
        """Command ::= Let | If | While | Call | Assignment | "begin" Program "end" | nothing"""
        if self.at("let"):
            self.let_command()
        elif self.at("if"):
            self.if_command()
        elif self.at("while"):
            self.while_command()
        elif self.at("identifier", "("):
            self.call("call-procedure")
        elif self.at("identifier"):
            self.assignment()
        elif self.accept("begin"):
            self.sequence(self.command, ";", "end")

    def let_command(self) -> None:
        """Let ::= "let" Declaration (";" Declaration)* "in" Command"""
        self.mark("let", "block")
        self.sequence(self.declaration, ";", "in")
        self.command()
        self.emit("end-block")

    def if_command(self) -> None:
        """If ::= "if" Expression "then" Command "else" Command"""
        self.expect("if")
        self.expression()
        self.mark("then", "if")
        self.command()
        self.mark("else", "else")
        self.command()
        self.emit("end-if")

    def while_command(self) -> None:
        """While ::= "while" Expression "do" Command"""
        self.mark("while", "loop")
        self.expression()
        self.mark("do", "while")
        self.command()
        self.emit("end-loop")

    def assignment(self) -> None:
        """Assignment ::= Place ":=" Expression. The value is computed first, so it goes first."""
        position = len(self.output)
        start = self.place()
        place = self.take_back(position)
        self.expect(":=")
        self.expression()
        self.output += place
        self.emit("store", span=start.to(self.span))

    def call(self, op: str) -> None:
        """Call ::= identifier "(" [Argument ("," Argument)*] ")" """
        routine = self.expect("identifier")
        self.emit("use", routine.value)
        self.mark("(", op)
        if not self.accept(")"):
            self.sequence(self.argument, ",", ")")
        self.emit("end-call", span=routine.span.to(self.span))

    def argument(self) -> None:
        """Argument ::= Expression | "var" Place | "proc" identifier | "func" identifier"""
        passing = self.accept("var", "proc", "func") or "value"
        if passing == "value":
            self.expression()
        elif passing == "var":
            self.place()
        else:
            self.emit("use", self.expect("identifier").value)
        self.emit("argument", passing)

    # Expressions

    def expression(self) -> None:
        """Expression ::= LetExpression | IfExpression | Primary (operator Primary)*"""
        start = self.token.span
        if self.at("let"):
            self.let_expression()
        elif self.at("if"):
            self.if_expression()
        else:
            self.primary()
            while operator := self.accept(*BINARY):  # They all bind equally tightly.
                self.primary()
                self.emit("binary", BINARY[operator], span=start.to(self.span))

    def let_expression(self) -> None:
        """LetExpression ::= "let" Declaration (";" Declaration)* "in" Expression"""
        self.mark("let", "block")
        self.sequence(self.declaration, ";", "in")
        self.expression()
        self.emit("end-value-block")

    def if_expression(self) -> None:
        """IfExpression ::= "if" Expression "then" Expression "else" Expression"""
        self.expect("if")
        self.expression()
        self.mark("then", "choose")
        self.expression()
        self.mark("else", "otherwise")
        self.expression()
        self.emit("end-choose")

    def primary(self) -> None:
        """Primary ::= integer | character | Call | Place | Compound"""
        if self.accept("integer", "character"):
            self.copy()
        elif self.at("identifier", "("):
            self.call("call-function")
        elif self.at("identifier"):
            self.emit("value", span=self.place())
        else:
            self.compound()

    def compound(self) -> None:
        r"""Compound ::= "\" Primary | "(" Expression ")"
        | "[" Expression ("," Expression)* "]" | "{" FieldValue ("," FieldValue)* "}"
        """
        if self.accept("\\"):
            self.primary()
            self.emit("unary", "not")
        elif self.accept("("):
            self.expression()
            self.expect(")")
        elif self.accept("["):
            self.emit("array-value", self.sequence(self.expression, ",", "]"))
        elif self.accept("{"):
            self.emit("record-value", self.sequence(self.field_value, ",", "}"))
        else:
            raise self.unexpected("an expression")

    def field_value(self) -> None:
        """FieldValue ::= identifier "~" Expression"""
        name = self.expect("identifier")
        self.expect("~")
        self.expression()
        self.emit("field-value", name.value, span=name.span)

    def place(self) -> Span:
        """Place ::= identifier ("." identifier | "[" Expression "]")*. Gives its span."""
        name = self.expect("identifier")
        self.emit("use", name.value)
        while selector := self.accept(".", "["):
            if selector == ".":
                self.emit("field", self.expect("identifier").value)
            else:
                self.emit("subscript")
                self.expression()
                self.mark("]", "index")
        return name.span.to(self.span)

    # Declarations and types

    def declaration(self) -> None:
        """Declaration ::= "const" identifier "~" Expression | "var" identifier ":" Type
        | "type" identifier "~" Type | ("proc" | "func") identifier Routine
        """
        word = self.accept("const", "var", "type", "proc", "func")
        if not word:
            raise self.unexpected("a declaration")
        name = self.expect("identifier")
        if word == "const":
            self.expect("~")
            self.expression()
            self.emit("constant", name.value, span=name.span)
        elif word in ("var", "type"):
            self.expect(":" if word == "var" else "~")
            self.type()
            op = "variable" if word == "var" else "type-definition"
            self.emit(op, name.value, span=name.span)
        else:
            self.routine(word, name)

    def routine(self, word: str, name: Record) -> None:
        """Routine ::= Signature "~" Command after "proc", or Signature "~" Expression"""
        self.signature(word)
        self.emit("routine", name.value, span=name.span)
        self.expect("~")
        self.emit("body", "plain")
        if word == "proc":
            self.command()
        else:
            self.expression()
            self.emit("return-value")
        self.emit("end-body", span=name.span.to(self.span))

    def signature(self, word: str) -> None:
        """Signature ::= "(" [Parameter ("," Parameter)*] ")", and ":" Type after "func" """
        self.mark("(", "signature")
        if not self.accept(")"):
            self.sequence(self.parameter, ",", ")")
        if word == "func":
            self.expect(":")
            self.type()
            self.emit("returns")
        self.emit("end-signature")

    def parameter(self) -> None:
        """Parameter ::= ["var"] identifier ":" Type | ("proc" | "func") identifier Signature"""
        word = self.accept("var", "proc", "func") or "value"
        name = self.expect("identifier")
        if word in ("proc", "func"):
            self.signature(word)
            self.emit("parameter", "routine", name.value, span=name.span)
        else:
            self.expect(":")
            self.type()
            self.emit("parameter", word, name.value, span=name.span)

    def type(self) -> None:
        """Type ::= identifier | "array" integer "of" Type | "record" Field ("," Field)* "end" """
        if self.accept("array"):
            length = self.expect("integer").value
            if length == 0:
                raise self.error("empty-array", "an array needs at least one element")
            self.expect("of")
            self.type()
            self.emit("array-type", length)
        elif self.accept("record"):
            self.emit("record-type")
            self.sequence(self.field, ",", "end")
            self.emit("end-record-type")
        else:
            self.emit("type-use", self.expect("identifier").value)

    def field(self) -> None:
        """Field ::= identifier ":" Type"""
        name = self.expect("identifier")
        self.expect(":")
        self.type()
        self.emit("field-type", name.value, span=name.span)


if __name__ == "__main__":
    Parser.main()
