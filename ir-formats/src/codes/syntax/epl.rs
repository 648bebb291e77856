//! What pass 2 reports of EPL alone.

codes! {
    /// An `else` has no `if` that its indentation allows it to join.
    UNMATCHED_ELSE = Error "unmatched-else", "--lang epl",
        "var x;\nif x < 1 then x := 1\nx := 2\nelse x := 3";
}
