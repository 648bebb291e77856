//! What pass 4 reports.

codes! {
    /// A type, a value or a frame needs more words than the machine has addresses.
    TOO_LARGE = Error "too-large", "--lang triangle",
        "let type Grid ~ array 100000 of array 100000 of Integer in";
}
