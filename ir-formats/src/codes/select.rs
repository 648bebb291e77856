//! What pass 6 reports.

codes! {
    /// The variables and temporary values of one routine need more words than there are addresses.
    FRAME_TOO_LARGE = Error "frame-too-large", "--lang triangle --machine classic",
        "let var a: array 20000 of Char; var b: array 20000 of Char in a := b";
}
