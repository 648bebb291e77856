"""Pass 2: from tokens to postfix, by recursive descent.

Reads .ir1 and writes .ir2: operands before their operators, and brackets round whatever a later
pass must see the start of. There is a method for each rule. The first mistake ends the pass.
"""

from __future__ import annotations

from septet import Span, TokenPass

BINARY = {
    "plus": "add", "minus": "subtract", "star": "multiply", "slash": "divide",
    "double-slash": "modulo", "wedge": "and", "vee": "or",
    "less": "less", "less-equal": "at-most", "greater-equal": "at-least", "greater": "greater",
    "equal": "equal", "backslash-equal": "not-equal",
}  # fmt: skip


class Parser(TokenPass):
    reads, writes = "ir1", "ir2"

    def program(self) -> None:
        """Program ::= Command (";" Command)*"""
        self.separated(self.command, "semicolon")
        self.expect("end-of-text")

    # Commands

    def command(self) -> None:
        """Command ::= Let | If | While | Call | Assignment | "begin" Commands "end" | nothing"""
        if self.at("let"):
            self.let_command()
        elif self.at("if"):
            self.if_command()
        elif self.at("while"):
            self.while_command()
        elif self.at("identifier", "left-parenthesis"):
            self.call("call-procedure")
        elif self.at("identifier"):
            self.assignment()
        elif self.accept("begin"):
            self.separated(self.command, "semicolon")
            self.expect("end")

    def let_command(self) -> None:
        """Let ::= "let" Declaration (";" Declaration)* "in" Command"""
        self.mark("let", "block")
        self.separated(self.declaration, "semicolon")
        self.expect("in")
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
        """Assignment ::= Place ":=" Expression. The value is computed first, and so written."""
        start, target = self.token.span, self.hold(self.place)
        self.expect("becomes")
        self.expression()
        self.output += target
        self.emit("store", span=start.to(self.span))

    def call(self, op: str) -> None:
        """Call ::= identifier "(" [Argument ("," Argument)*] ")" """
        start = self.token.span
        self.emit("use", self.expect("identifier"))
        self.mark("left-parenthesis", op)
        if not self.at("right-parenthesis"):
            self.separated(self.argument, "comma")
        self.expect("right-parenthesis")
        self.emit("end-call", span=start.to(self.span))

    def argument(self) -> None:
        """Argument ::= "var" Place | "proc" identifier | "func" identifier | Expression"""
        passing = self.accept("var", "proc", "func") or "value"
        if passing == "value":
            self.expression()
        elif passing == "var":
            self.place()
        else:
            self.emit("use", self.expect("identifier"))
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
        self.separated(self.declaration, "semicolon")
        self.expect("in")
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
        if self.at("integer") or self.at("character"):
            self.emit(self.token.op, self.take())
        elif self.at("identifier", "left-parenthesis"):
            self.call("call-function")
        elif self.at("identifier"):
            self.emit("value", span=self.place())
        else:
            self.compound()

    def compound(self) -> None:
        r"""Compound ::= "\" Primary | "(" Expression ")"
        | "[" Expression ("," Expression)* "]" | "{" FieldValue ("," FieldValue)* "}"
        """
        if self.accept("backslash"):
            self.primary()
            self.emit("unary", "not")
        elif self.accept("left-parenthesis"):
            self.expression()
            self.expect("right-parenthesis")
        elif self.accept("left-bracket"):
            self.emit("array-value", self.separated(self.expression, "comma"))
            self.expect("right-bracket")
        elif self.accept("left-brace"):
            self.emit("record-value", self.separated(self.field_value, "comma"))
            self.expect("right-brace")
        else:
            raise self.unexpected("an expression")

    def field_value(self) -> None:
        """FieldValue ::= identifier "~" Expression"""
        spelling, span = self.expect("identifier"), self.span
        self.expect("tilde")
        self.expression()
        self.emit("field-value", spelling, span=span)

    def place(self) -> Span:
        """Place ::= identifier ("." identifier | "[" Expression "]")*"""
        start = self.token.span
        self.emit("use", self.expect("identifier"))
        while selector := self.accept("dot", "left-bracket"):
            if selector == "dot":
                self.emit("field", self.expect("identifier"))
            else:
                self.emit("subscript")
                self.expression()
                self.expect("right-bracket")
                self.emit("index", span=start.to(self.span))
        return start.to(self.span)

    # Declarations and types

    def declaration(self) -> None:
        """Declaration ::= "const" identifier "~" Expression | "var" identifier ":" Type
        | "type" identifier "~" Type | ("proc" | "func") identifier Routine
        """
        word = self.accept("const", "var", "type", "proc", "func")
        if not word:
            raise self.unexpected("a declaration")
        spelling, span = self.expect("identifier"), self.span
        if word == "const":
            self.expect("tilde")
            self.expression()
            self.emit("constant", spelling, span=span)
        elif word in ("var", "type"):
            self.expect("colon" if word == "var" else "tilde")
            self.type()
            self.emit("variable" if word == "var" else "type-definition", spelling, span=span)
        else:
            self.routine(word, spelling, span)

    def routine(self, word: str, spelling: int, span: Span) -> None:
        """Routine ::= Signature "~" (Command | Expression), for "proc" and "func" in turn"""
        self.signature(word)
        self.emit("routine", spelling, span=span)
        self.expect("tilde")
        self.emit("body", "plain")
        if word == "proc":
            self.command()
        else:
            self.expression()
            self.emit("return-value")
        self.emit("end-body", span=span.to(self.span))

    def signature(self, word: str) -> None:
        """Signature ::= "(" [Parameter ("," Parameter)*] ")", then ":" Type for "func" """
        self.mark("left-parenthesis", "signature")
        if not self.at("right-parenthesis"):
            self.separated(self.parameter, "comma")
        self.expect("right-parenthesis")
        if word == "func":
            self.expect("colon")
            self.type()
            self.emit("returns")
        self.emit("end-signature")

    def parameter(self) -> None:
        """Parameter ::= ["var"] identifier ":" Type | ("proc" | "func") identifier Signature"""
        word = self.accept("var", "proc", "func") or "value"
        spelling, span = self.expect("identifier"), self.span
        if word in ("proc", "func"):
            self.signature(word)
            self.emit("parameter", "routine", spelling, span=span)
        else:
            self.expect("colon")
            self.type()
            self.emit("parameter", word, spelling, span=span)

    def type(self) -> None:
        """Type ::= identifier | "array" integer "of" Type | "record" Field ("," Field)* "end" """
        if self.accept("array"):
            length = self.expect("integer")
            if length == 0:
                raise self.error("empty-array", "an array needs at least one element")
            self.expect("of")
            self.type()
            self.emit("array-type", length)
        elif self.at("record"):
            self.mark("record", "record-type")
            self.separated(self.field, "comma")
            self.mark("end", "end-record-type")
        else:
            self.emit("type-use", self.expect("identifier"))

    def field(self) -> None:
        """Field ::= identifier ":" Type"""
        spelling, span = self.expect("identifier"), self.span
        self.expect("colon")
        self.type()
        self.emit("field-type", spelling, span=span)


if __name__ == "__main__":
    Parser.main()
