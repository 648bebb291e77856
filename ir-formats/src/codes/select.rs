//! What pass 6 reports.

codes! {
    /// The variables and temporary values of one routine need more words than there are addresses.
    FRAME_TOO_LARGE = Error "frame-too-large", "--lang triangle --machine classic",
        "let var a: array 20000 of Char; var b: array 20000 of Char in a := b";

    /// The machine that `--target` names has no code for a construct of the program.
    TARGET_LACKS = Error "target-lacks", "--lang epl --target am-storage", "";
}
