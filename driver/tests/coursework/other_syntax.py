"""A correct pass 2 with other habits than the model answer's.

It has its own codes and words, blames the token before the mistake, follows the first error with
another, and leaves the stream as it is there. Only its errors have spans.
"""

from pass2_syntax import Parser
from septet import Span, Stop, Text


class Other(Parser):
    def emit(self, op, *args, span=None):
        super().emit(op, *args, span=span if op == "error" else Span(0, 0))

    def error(self, code, message, span=None):
        end = len(self.source.encode())
        for place in [Span(self.span.end, self.span.end), Span(end, end)]:
            self.emit("error", Text("E42"), Text("Syntaxfehler"), Text(""), (), (), span=place)
        return Stop()

    def program(self):
        try:
            super().program()
        except Stop:
            return


Other.main()
