"""Pass 1: from characters to tokens.

Reads the source and writes .ir1. Blanks and comments are dropped, and each distinct identifier
gets a spelling index. Text that is no token is reported, and becomes the token `invalid`.
"""

from string import ascii_letters, digits

from septet import SYMBOLS, Pass, Span, Text

RESERVED = {
    "array", "begin", "const", "do", "else", "end", "func", "if", "in",
    "let", "of", "proc", "record", "then", "type", "var", "while",
}  # fmt: skip

PUNCTUATION = ".:;,~()[]{}"
OPERATOR_CHARACTERS = "+-*/=<>\\&@%^?"


class Scanner(Pass):
    reads, writes = "source", "ir1"

    def __init__(self) -> None:
        super().__init__()
        self.position = 0  # of the next character in the source
        self.text = ""  # of the token so far
        self.indices: dict[str, int] = {}  # of the spellings

    def translate(self) -> None:
        """Program ::= (Token | Comment | Blank)*"""
        while first := self.peek():
            self.text = ""
            self.span = Span(self.span.end, self.span.end)
            if first.isspace():
                self.take()
            elif first == "!":
                self.comment()
            elif first in ascii_letters:
                self.word()
            elif first in digits:
                self.integer()
            elif first == "'":
                self.character()
            elif first in OPERATOR_CHARACTERS:
                self.operator()
            elif first in PUNCTUATION:
                self.punctuation()
            else:
                self.stray()

    # Tokens

    def comment(self) -> None:
        """Comment ::= "!" Graphic* EndOfLine"""
        while self.peek() not in ("\n", "\r", ""):
            self.take()

    def word(self) -> None:
        """Word ::= Letter (Letter | Digit)*"""
        self.take_all(ascii_letters + digits)
        if self.text in RESERVED:
            self.emit("symbol", self.text)
        else:
            self.emit("identifier", self.spelling())

    def integer(self) -> None:
        """Integer ::= Digit Digit*"""
        self.take_all(digits)
        if float(self.text) > self.maxint:  # `int` refuses a very long text.
            self.too_large()
        else:
            self.emit("integer", int(self.text))

    def character(self) -> None:
        """Character ::= "'" Graphic "'" """
        self.take()
        graphic = self.take()
        if graphic not in ("\n", "\r") and self.peek() == "'":
            self.take()
            self.emit("character", Text(graphic))
        else:
            self.reject("bad-character", "a character literal is one character between quotes")

    def operator(self) -> None:
        """Operator ::= OperatorCharacter OperatorCharacter*

        The longest run is one token. If Triangle has no such operator, pass 2 says so.
        """
        self.take_all(OPERATOR_CHARACTERS)
        if self.text in SYMBOLS:
            self.emit("symbol", SYMBOLS[self.text])
        else:
            self.emit("operator", self.spelling())

    def punctuation(self) -> None:
        """Punctuation ::= ":=" | "." | ":" | ";" | "," | "~" | Bracket"""
        if self.take() == ":" and self.peek() == "=":
            self.take()
        self.emit("symbol", SYMBOLS[self.text])

    def spelling(self) -> int:
        """The index of the token's text. A `spelling` record defines it where it first occurs."""
        if self.text not in self.indices:
            self.indices[self.text] = len(self.indices) + 1
            self.emit("spelling", self.indices[self.text], Text(self.text))
        return self.indices[self.text]

    # Mistakes

    def stray(self) -> None:
        """Rejects a character that starts no token."""
        self.reject("stray-character", f"`{self.take()}` has no meaning in Triangle")

    def too_large(self) -> None:
        """Rejects an integer above maxint."""
        self.reject("literal-too-large", f"the greatest integer is {self.maxint}")

    def reject(self, code: str, message: str) -> None:
        """Reports the token so far, and writes `invalid` in its place."""
        self.error(code, message)
        self.emit("invalid")

    # Characters

    def peek(self) -> str:
        """The next character, or "" at the end."""
        return self.source[self.position : self.position + 1]

    def take(self) -> str:
        """Adds the next character to the token. A span counts bytes, and `é` has two."""
        character = self.peek()
        self.position += 1
        self.text += character
        self.span = Span(self.span.start, self.span.end + len(character.encode()))
        return character

    def take_all(self, characters: str) -> None:
        while self.peek() and self.peek() in characters:
            self.take()


if __name__ == "__main__":
    Scanner.main()
