//! The table of instructions. An opcode takes one word of code, and its operand another.
//!
//! Local n is the word at `FP - 1 - n`, and global n that at `GP - 1 - n`.

/// What follows a mnemonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    None,
    /// An integer, n.
    Number,
    /// A code address or a label, t.
    Target,
    Text,
}

/// A row of the table.
pub struct Form {
    pub opcode: Opcode,
    pub mnemonic: &'static str,
    pub takes: Takes,
    pub meaning: &'static str,
}

macro_rules! opcodes {
    ($($(#[doc = $meaning:literal])+ $Opcode:ident $mnemonic:literal $takes:ident,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Opcode {
            $($(#[doc = $meaning])+ $Opcode,)+
        }

        pub const FORMS: &[Form] = &[$(Form {
            opcode: Opcode::$Opcode,
            mnemonic: $mnemonic,
            takes: Takes::$takes,
            meaning: concat!($($meaning),+).trim_ascii(),
        },)+];
    };
}

opcodes! {
    /// Pushes n.
    Ldc "LDC" Number,
    /// Pushes the address of local n.
    Lda "LDA" Number,
    /// Pushes the address of global n.
    Ldga "LDGA" Number,
    /// Pushes the value of local n.
    Ldl "LDL" Number,
    /// Pops a value into local n.
    Stl "STL" Number,
    /// As `STL`, for a value from 0 to 255.
    Stlc "STLC" Number,
    /// Pops an address, and pushes the value there.
    Ldv "LDV" None,
    /// Pops a value, then the address at which to store it.
    Sto "STO" None,
    /// As `STO`, for a value from 0 to 255.
    Stoc "STOC" None,
    /// Pops n values and the n addresses under them, and stores from left to right.
    Ston "STON" Number,
    /// Pops a value, and stores it at the address that lies under n more words.
    Stof "STOF" Number,
    /// Pops an address, and adds 1 to the word there.
    Inc "INC" None,
    /// Pops an address, and subtracts 1 from the word there.
    Dec "DEC" None,
    /// As `INC`, for a result from 0 to 255.
    Incc "INCC" None,
    /// As `DEC`, for a result from 0 to 255.
    Decc "DECC" None,

    /// Pushes n zeros. A negative n drops words.
    Dsp "DSP" Number,
    /// Pushes a copy of the top word.
    Dup "DUP" None,
    /// Drops the top word.
    Pop "POP" None,
    /// Does nothing.
    Nop "NOP" None,
    /// Ends the run.
    Halt "HALT" None,
    /// Pops a size, and pushes the address of a new array of zeros.
    Anew "ANEW" None,
    /// Pops an index and an array, and pushes the address of that element.
    Ldxa "LDXA" None,

    /// Pops y and x, and pushes x + y, which wraps round.
    Add "ADD" None,
    /// Pops y and x, and pushes x - y, which wraps round.
    Sub "SUB" None,
    /// Pops y and x, and pushes x * y, which must not overflow.
    Mul "MUL" None,
    /// Pops y and x, and pushes x / y, rounded towards zero.
    Div "DIV" None,
    /// Pops y and x, and pushes the remainder of x / y.
    Rem "REM" None,
    /// Negates the top word.
    Neg "NEG" None,
    /// Pops two words, and pushes the greater.
    Max "MAX" None,
    /// Pops two words, and pushes the lesser.
    Min "MIN" None,
    /// Pops n words, and pushes the greatest.
    Max2 "MAX2" Number,
    /// Pops n words, and pushes the least.
    Min2 "MIN2" Number,
    /// Pops y and x, and pushes 1 if x == y, or else 0.
    Ceq "CEQ" None,
    /// Pops y and x, and pushes 1 if x != y, or else 0.
    Cne "CNE" None,
    /// Pops y and x, and pushes 1 if x < y, or else 0.
    Clt "CLT" None,
    /// Pops y and x, and pushes 1 if x <= y, or else 0.
    Cle "CLE" None,
    /// Pops y and x, and pushes 1 if x > y, or else 0.
    Cgt "CGT" None,
    /// Pops y and x, and pushes 1 if x >= y, or else 0.
    Cge "CGE" None,
    /// Pops two words, and pushes the bits that both have.
    And "AND" None,
    /// Pops two words, and pushes the bits that either has.
    Or "OR" None,
    /// Replaces 0 on top by 1, and anything else by 0.
    Not "NOT" None,
    /// Checks that the top word is from 0 to 255.
    I2c "I2C" None,
    /// Makes an ASCII letter on top a capital.
    Cap "CAP" None,
    /// Makes an ASCII letter on top a small one.
    Low "LOW" None,
    /// Replaces an ASCII letter on top by 1, and anything else by 0.
    Islet "ISLET" None,

    /// Jumps to t.
    Brn "BRN" Target,
    /// Pops a word, and jumps if it is 0.
    Bze "BZE" Target,
    /// Jumps if the top word is 0, and otherwise drops it.
    Bfalse "BFALSE" Target,
    /// Jumps if the top word is 1, and otherwise drops it.
    Btrue "BTRUE" Target,
    /// With an address, a first and a last value on top: jumps if first > last, and otherwise
    /// stores first there.
    Sfu "SFU" Target,
    /// As `SFU`, but jumps if first < last.
    Sfd "SFD" Target,
    /// With the same three on top: unless the word at the address is last, adds 1 to it and jumps.
    Efu "EFU" Target,
    /// As `EFU`, but subtracts 1.
    Efd "EFD" Target,
    /// Pushes the four words that head a frame, and points MP at them.
    Fhdr "FHDR" None,
    /// Fills in the header at MP, makes that the frame, and jumps.
    Call "CALL" Target,
    /// Drops the frame, and returns.
    Retv "RETV" None,
    /// Drops the frame except for its result, and returns.
    Ret "RET" None,
    /// Fails, since a function has ended without a result.
    Trap "TRAP" None,

    /// Pops an address, and reads an integer into it.
    Inpi "INPI" None,
    /// Pops an address, and reads a truth value into it.
    Inpb "INPB" None,
    /// Pops an address, and reads a character into it.
    Inpc "INPC" None,
    /// Skips the rest of the line of input.
    Inpl "INPL" None,
    /// Pops an integer, and prints a space and its digits.
    Prni "PRNI" None,
    /// Pops a truth value, and prints it in seven columns.
    Prnb "PRNB" None,
    /// Pops a character, and prints it.
    Prnc "PRNC" None,
    /// Prints the text.
    Prns "PRNS" Text,
    /// Ends the line of output.
    Prnl "PRNL" None,
    /// Shows the stack on standard error.
    Stack "STACK" None,
    /// Shows the heap on standard error.
    Heap "HEAP" None,
}

/// The form that a mnemonic in capitals stands for. A short one, such as `LDC_3`, takes one word
/// and holds its own operand.
pub fn look_up(mnemonic: &str) -> Option<(&'static Form, Option<i32>)> {
    let (long, operand) = match mnemonic.split_once('_') {
        None if mnemonic == "STK" => ("STACK", None),
        None => (mnemonic, None),
        Some(("LDC", "M1")) => ("LDC", Some(-1)),
        Some((stem @ ("LDC" | "LDA" | "LDG" | "LDL" | "STL"), digit)) if digit.len() == 1 => {
            (if stem == "LDG" { "LDGA" } else { stem }, Some(digit.parse().ok()?))
        }
        Some(_) => return None,
    };
    Some((FORMS.iter().find(|form| form.mnemonic == long)?, operand))
}

#[test]
fn the_manual_has_the_table() {
    let mut table = "| Instruction | Effect |\n|---|---|\n".to_owned();
    for Form { mnemonic, takes, meaning, .. } in FORMS {
        let operand = ["", " n", " t", " \"text\""][*takes as usize];
        table += &format!("| `{mnemonic}{operand}` | {meaning} |\n");
    }
    ir_formats::suite::check_region("../../docs/pvm.md", "instructions", &table);
}
