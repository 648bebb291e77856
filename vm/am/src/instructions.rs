//! The table of instructions. They are numbered from 1, and x lies under y on the stack.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// One stack that holds the frames of procedures.
    Frames,
    /// A data stack, and a main storage for arrays and records.
    Storage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Plain(Operation),
    Jmp(i32),
    Jfalse(i32),
    Cab(i32, i32),
    // Only in `storage`
    Lit(f64),
    // Only in `frames`
    Push(Operand),
    Pop(Operand),
    LoadRegister(Register, Operand),
    AddRegister(Register, Operand),
    Call(i32),
    Ret(i32),
}

/// The instructions that have no operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Sub,
    Mult,
    Div,
    Fadd,
    Fsub,
    Fmult,
    Fdiv,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Not,
    Load,
    Store,
}

/// In the order of the enum: the operation, its mnemonic and its meaning.
pub const OPERATIONS: &[(Operation, &str, &str)] = &[
    (Operation::Add, "ADD", "Replaces the integers x and y by x + y."),
    (Operation::Sub, "SUB", "Replaces the integers x and y by x - y."),
    (Operation::Mult, "MULT", "Replaces the integers x and y by x * y."),
    (Operation::Div, "DIV", "Replaces the integers x and y by x / y, rounded towards zero."),
    (Operation::Fadd, "FADD", "Replaces the reals x and y by x + y."),
    (Operation::Fsub, "FSUB", "Replaces the reals x and y by x - y."),
    (Operation::Fmult, "FMULT", "Replaces the reals x and y by x * y."),
    (Operation::Fdiv, "FDIV", "Replaces the reals x and y by x / y."),
    (Operation::Eq, "EQ", "Replaces x and y by 1 if x = y, or else by 0."),
    (Operation::Ne, "NE", "Replaces x and y by 1 if x <> y, or else by 0."),
    (Operation::Lt, "LT", "Replaces x and y by 1 if x < y, or else by 0."),
    (Operation::Le, "LE", "Replaces x and y by 1 if x <= y, or else by 0."),
    (Operation::Gt, "GT", "Replaces x and y by 1 if x > y, or else by 0."),
    (Operation::Ge, "GE", "Replaces x and y by 1 if x >= y, or else by 0."),
    (Operation::And, "AND", "Replaces x and y by 1 if neither is 0, or else by 0."),
    (Operation::Or, "OR", "Replaces x and y by 0 if both are 0, or else by 1."),
    (Operation::Not, "NOT", "Replaces 0 by 1, and anything else by 0."),
    (Operation::Load, "LOAD", "Replaces an address by the cell that is there."),
    (Operation::Store, "STORE", "Pops a value, then the address at which to store it."),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    PC,
    SP,
    FP,
    IR,
}

/// `r+n` or `n`; in angle brackets, the cell at that address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operand {
    pub register: Option<Register>,
    pub number: f64,
    pub is_cell: bool,
}

impl Instruction {
    pub fn meaning(self) -> &'static str {
        match self {
            Instruction::Plain(operation) => OPERATIONS[operation as usize].2,
            Instruction::Jmp(_) => "Jumps. A jump to 0 ends the run.",
            Instruction::Jfalse(_) => "Pops a value, and jumps if it is 0.",
            Instruction::Cab(..) => "Checks that the top value lies within these array bounds.",
            Instruction::Lit(_) => "Pushes the number.",
            Instruction::Push(_) => "Pushes the value of the operand.",
            Instruction::Pop(_) => "Pops a value into the register or the cell.",
            Instruction::LoadRegister(..) => "Gives the register the value of the operand.",
            Instruction::AddRegister(..) => "Adds the value of the operand to the register.",
            Instruction::Call(_) => "Pushes the address of the next instruction, and jumps.",
            Instruction::Ret(_) => "Pops the address to go back to, then drops that many cells.",
        }
    }

    /// As a listing has it. Only `frames` leaves out parentheses.
    pub fn text(self, variant: Variant) -> String {
        let (mnemonic, operands) = match self {
            Instruction::Plain(operation) => return OPERATIONS[operation as usize].1.to_owned(),
            Instruction::Cab(low, high) => return format!("CAB({low},{high})"),
            Instruction::Jmp(target) => ("JMP", target.to_string()),
            Instruction::Jfalse(target) => ("JFALSE", target.to_string()),
            Instruction::Lit(number) => ("LIT", number.to_string()),
            Instruction::Push(operand) => ("PUSH", operand.to_string()),
            Instruction::Pop(operand) => ("POP", operand.to_string()),
            Instruction::LoadRegister(r, operand) => ("LOAD", format!("{r:?},{operand}")),
            Instruction::AddRegister(r, operand) => ("ADD", format!("{r:?},{operand}")),
            Instruction::Call(target) => ("CALL", target.to_string()),
            Instruction::Ret(count) => ("RET", count.to_string()),
        };
        match variant {
            Variant::Frames => format!("{mnemonic} {operands}"),
            Variant::Storage => format!("{mnemonic}({operands})"),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sum = match self.register {
            Some(register) if self.number == 0.0 => format!("{register:?}"),
            Some(register) => format!("{register:?}{:+}", self.number),
            None => self.number.to_string(),
        };
        if self.is_cell { write!(f, "<{sum}>") } else { f.write_str(&sum) }
    }
}
