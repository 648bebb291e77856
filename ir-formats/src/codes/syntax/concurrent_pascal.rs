//! What pass 2 reports of Concurrent Pascal alone.

codes! {
    /// A routine is declared inside another.
    NESTED_ROUTINE = Error "nested-routine", "--lang concurrent-pascal",
        "procedure outer; procedure inner; begin end; begin end; begin end.";
    /// A class, monitor or process type is defined inside a routine or a record.
    MISPLACED_COMPONENT = Error "misplaced-component", "--lang concurrent-pascal",
        "procedure p; type t = class begin end; begin end; begin end.";
    /// An enumeration is defined inside a record.
    MISPLACED_ENUMERATION = Error "misplaced-enumeration", "--lang concurrent-pascal",
        "type lamp = record state: (off, on) end; begin end.";
    /// A class or a monitor asks for extra stack, which only a process has.
    MISPLACED_STACK_SIZE = Error "misplaced-stack-size", "--lang concurrent-pascal",
        "type t = monitor + 100 begin end; begin end.";
    /// A sign stands before a constant of a definition or label, or straight after an operator.
    MISPLACED_SIGN = Error "misplaced-sign", "--lang concurrent-pascal",
        "const low = -1; begin end.";
}
