//! What pass 4 reports.

codes! {
    /// A type, a value or a parameter list needs more words than the machine has addresses.
    TOO_LARGE = Error "too-large", "--lang triangle",
        "let type Grid ~ array 100000 of array 100000 of Integer in";
    /// A variable or routine stands where a constant must be known before the run.
    NOT_A_CONSTANT = Error "not-a-constant", "--lang concurrent-pascal",
        "var n: integer; digit: 0..n;\nbegin end.";
    /// The bounds of a range are not of one index type, or the first is above the second.
    BAD_RANGE = Error "bad-range", "--lang epl",
        "var a : array[5..1] of int;\na[1] := 0.";
    /// An array's subscripts have a type that cannot be counted.
    BAD_SUBSCRIPT_TYPE = Error "bad-subscript-type", "--lang concurrent-pascal",
        "type t = array (.real.) of char;\nbegin end.";
    /// A set's members are not of an index type within 0..127.
    BAD_SET_TYPE = Error "bad-set-type", "--lang concurrent-pascal",
        "type t = set of integer;\nbegin end.";
    /// An enumeration has more than 128 values.
    LONG_ENUMERATION = Error "long-enumeration", "--lang concurrent-pascal", "";
    /// A parameter is an array or record, in a language that passes only simple values.
    STRUCTURED_PARAMETER = Error "structured-parameter", "--lang epl",
        "type Row = array[1..3] of int;\nvar n;\nproc Clear(var r : Row);\n  n := 0\nn := 1.";
    /// A function has a `var` parameter.
    FUNCTION_PARAMETER = Error "function-parameter", "--lang concurrent-pascal",
        "function next(var n: integer): integer; begin next := n end;\nbegin end.";
    /// A function's result is not of an index type or real.
    FUNCTION_RESULT = Error "function-result", "--lang concurrent-pascal",
        "type letters = set of char;\nfunction none: letters; begin end;\nbegin end.";
    /// A routine declares a variable that is or holds a component or a queue.
    ACTIVE_LOCAL = Error "active-local", "--lang concurrent-pascal",
        "type c = class begin end;\nprocedure p; var v: c; begin init v end;\nbegin end.";
    /// A queue is declared outside a monitor.
    MISPLACED_QUEUE = Error "misplaced-queue", "--lang concurrent-pascal",
        "var q: queue;\nbegin end.";
    /// A process is declared outside the initial process.
    MISPLACED_PROCESS = Error "misplaced-process", "--lang concurrent-pascal",
        "type p = process begin end;\ntype c = class var v: p; begin init v end;\nbegin end.";
    /// An `entry` variable is outside a class, or is or holds a component or a queue.
    BAD_ENTRY_VARIABLE = Error "bad-entry-variable", "--lang concurrent-pascal",
        "type m = monitor var entry n: integer; begin end;\nbegin end.";
    /// A component has a parameter that would let it share data outside a monitor.
    COMPONENT_PARAMETER = Error "component-parameter", "--lang concurrent-pascal",
        "type c = class begin end;\ntype p = process(shared: c); begin end;\nbegin end.";
    /// A parameter of an entry routine is or holds a queue.
    QUEUE_PARAMETER = Error "queue-parameter", "--lang concurrent-pascal",
        "type m = monitor procedure entry p(var q: queue); begin end; begin end;\nbegin end.";
    /// A `univ` parameter, or one of a sequential program, is or holds a component or a queue.
    ACTIVE_PARAMETER = Error "active-parameter", "--lang concurrent-pascal",
        "procedure p(q: univ queue); begin end;\nbegin end.";
}
