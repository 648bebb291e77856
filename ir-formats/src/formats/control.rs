//! The structure of commands, which stays the same from .ir2 to .ir5.
//!
//! The span of a record that opens or divides is its keyword. That of `end-block`,
//! `end-value-block` and `end-choose` is the whole phrase.

operators! {
    #[derive(Copy)]
    pub enum Control {
        /// Opens a scope. Its variables last until it ends.
        Block = 140 Opens,
        /// Ends a block that is a command.
        EndBlock = 141 Closes,
        /// Ends a block that is an expression, and gives the value before it.
        EndValueBlock = 142 Closes,
        /// What follows runs if the value before it is true.
        If = 143 Opens,
        /// What follows runs if it was false.
        Else = 144 Divides,
        /// Ends an `if`.
        EndIf = 145 Closes,
        /// Gives the value that follows if the value before it is true.
        Choose = 146 Opens,
        /// Gives the value that follows if it was false.
        Otherwise = 147 Divides,
        /// Ends a `choose`.
        EndChoose = 148 Closes,
        /// Starts a loop.
        Loop = 149 Opens,
        /// Leaves the loop if the value before it is false.
        While = 150 Divides,
        /// Leaves the loop if the value before it is true.
        Until = 151 Divides,
        /// Goes back to the start of the loop.
        EndLoop = 152 Closes,
        /// Leaves the routine, with the value before it as the result.
        ReturnValue = 153,
        /// Leaves the routine.
        Return = 154,
        /// Ends a `for` or `for-constant`.
        EndFor = 155 Closes,
        /// Leaves the innermost `loop` or `for`.
        Break = 156,
        /// Ends the run.
        Halt = 157,
        /// Selects one of the arms that follow by the value before it.
        Case = 158 Opens,
        /// Starts the arm for the labels before it.
        Arm = 159 Opens,
        /// Ends an arm.
        EndArm = 160 Closes,
        /// Ends a `case`.
        EndCase = 161 Closes,
    }
}
