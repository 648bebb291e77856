//! What pass 5 reports.

codes! {
    /// A value has another type than the one that its place in the program needs.
    TYPE_MISMATCH = Error "type-mismatch", "--lang triangle",
        "let var n: Integer in n := 'a'";
    /// An operator has no meaning for the types of its operands.
    BAD_OPERAND = Error "bad-operand", "--lang triangle",
        "putint(1 + true)";
    /// Something that cannot be changed is assigned, or passed as a variable.
    NOT_A_VARIABLE = Error "not-a-variable", "--lang triangle",
        "let const n ~ 1 in n := 2";
    /// A routine stands where a value is needed.
    NOT_A_VALUE = Error "not-a-value", "--lang triangle",
        "if eof then puteol() else";
    /// A field is selected from something that has no fields.
    NOT_A_RECORD = Error "not-a-record", "--lang triangle",
        "let var n: Integer in n.size := 1";
    /// A record has no field of this name.
    NO_SUCH_FIELD = Error "no-such-field", "--lang triangle",
        "let const box ~ {width ~ 2} in putint(box.widht)";
    /// A record aggregate gives one field twice.
    REPEATED_FIELD = Error "repeated-field", "--lang triangle",
        "let const p ~ {x ~ 1, x ~ 2} in";
    /// A subscript follows something that is not an array.
    NOT_AN_ARRAY = Error "not-an-array", "--lang triangle",
        "let var n: Integer in n[0] := 1";
    /// What is called is not a procedure, in a command, or not a function, in an expression.
    BAD_CALL = Error "bad-call", "--lang triangle",
        "chr(65)";
    /// A call has too many arguments, or too few.
    ARGUMENT_COUNT = Error "argument-count", "--lang triangle",
        "putint(1, 2)";
    /// An argument is a value, variable, procedure or function, and the parameter is another.
    ARGUMENT_KIND = Error "argument-kind", "--lang triangle",
        "let var n: Integer in getint(n)";
    /// A simple variable is read before anything can have assigned it, in a language that gives
    /// it no starting value.
    UNASSIGNED_VARIABLE = Warning "unassigned-variable", "--lang triangle",
        "let var sum: Integer in sum := sum + 1";
    /// An array or record is used as a whole where only its parts can be.
    WHOLE_VALUE = Error "whole-value", "--lang epl",
        "var a, b : array[1..3] of int;\na := b.";
    /// A `result` or `return` does not suit the routine that it is in.
    BAD_RETURN = Error "bad-return", "--lang parva",
        "void main() { return 1; }";
    /// An `out` parameter is read.
    WRITE_ONLY = Error "write-only", "--lang minitriangle",
        "let proc p(out n : Integer) putint(n) in skip()";
    /// A `break` is not inside a loop.
    MISPLACED_BREAK = Error "misplaced-break", "--lang parva",
        "void main() { break; }";
    /// What a `for` counts with is not a plain variable of a type that can be counted.
    BAD_COUNTER = Error "bad-counter", "--lang parva",
        "void main() { bool b; for b = false to true write(b); }";
    /// The body of a `for` changes its counter.
    COUNTER_CHANGED = Error "counter-changed", "--lang parva",
        "void main() { int i; for i = 1 to 9 i++; }";
    /// A value of this type cannot be read or written.
    BAD_TRANSFER = Error "bad-transfer", "--lang parva",
        "void main() { int[] a = new int[3]; write(a); }";
    /// A label of a `case` is repeated, is no constant, or is outside 0..127.
    BAD_LABEL = Error "bad-label", "--lang concurrent-pascal",
        "begin case 1 of 1: ; 1: end end.";
    /// A component or a queue is assigned or compared.
    ACTIVE_VALUE = Error "active-value", "--lang concurrent-pascal",
        "type c = class begin end;\nvar a, b: c;\nbegin a := b end.";
    /// A name is selected from a component that does not show it.
    NOT_AN_ENTRY = Error "not-an-entry", "--lang concurrent-pascal",
        "type c = class var n: integer; begin n := 0 end;\nvar v: c; k: integer;\nbegin init v; k := v.n end.";
    /// What `init` is applied to is not a component variable.
    BAD_INIT = Error "bad-init", "--lang concurrent-pascal",
        "var n: integer;\nbegin init n end.";
    /// `delay` is outside a monitor, or `continue` outside an entry routine of one.
    OUTSIDE_MONITOR = Error "outside-monitor", "--lang concurrent-pascal",
        "procedure p(var q: queue); begin delay(q) end;\nbegin end.";
}
