//! An instruction as the book's four numbers (its figure C.5), and which of them each one uses.

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, Register};

/// Op-codes and primitives have the book's numbers. A field that is not used is written as 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    pub op: i32,
    pub r: i32,
    pub n: i32,
    pub d: i32,
}

/// What stands in parentheses after a mnemonic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum N {
    Unused,
    /// The words that are moved. The book leaves it out when it is 1.
    Size,
    /// The words that stay on top of the stack.
    Result,
    /// The register that holds the static link.
    Link,
    /// The value that makes `JUMPIF` jump.
    Test,
}

/// What stands after that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum D {
    Unused,
    /// `d[r]`
    Address,
    Value,
    /// A number of words.
    Count,
}

#[derive(Clone, Copy)]
pub struct Form {
    pub op: i32,
    pub mnemonic: &'static str,
    pub n: N,
    pub d: D,
}

pub const CALL: i32 = 6;
/// The op-code that the book leaves out.
pub const GAP: i32 = 9;
pub const HALT: i32 = 15;

pub const FORMS: [Form; 15] = {
    const fn form(op: i32, mnemonic: &'static str, n: N, d: D) -> Form {
        Form { op, mnemonic, n, d }
    }
    [
        form(0, "LOAD", N::Size, D::Address),
        form(1, "LOADA", N::Unused, D::Address),
        form(2, "LOADI", N::Size, D::Unused),
        form(3, "LOADL", N::Unused, D::Value),
        form(4, "STORE", N::Size, D::Address),
        form(5, "STOREI", N::Size, D::Unused),
        form(CALL, "CALL", N::Link, D::Address),
        form(7, "CALLI", N::Unused, D::Unused),
        form(8, "RETURN", N::Result, D::Count),
        form(10, "PUSH", N::Unused, D::Count),
        form(11, "POP", N::Result, D::Count),
        form(12, "JUMP", N::Unused, D::Address),
        form(13, "JUMPI", N::Unused, D::Unused),
        form(14, "JUMPIF", N::Test, D::Address),
        form(HALT, "HALT", N::Unused, D::Unused),
    ]
};

impl Fields {
    pub fn of(instruction: Instruction) -> Fields {
        use Instruction::*;
        let none = Register::CB;
        let (op, r, n, d) = match instruction {
            Load { n, d, r } => (0, r, n, d),
            Loada { d, r } => (1, r, 0, d),
            Loadi { n } => (2, none, n, 0),
            Loadl { d } => (3, none, 0, d),
            Store { n, d, r } => (4, r, n, d),
            Storei { n } => (5, none, n, 0),
            Call { n, d, r } => (CALL, r, n.0, d),
            Primitive { primitive } => (CALL, Register::PB, Register::SB.0, primitive as i32),
            Calli { .. } => (7, none, 0, 0),
            Return { n, d } => (8, none, n, d as i32),
            Push { d } => (10, none, 0, d as i32),
            Pop { n, d } => (11, none, n, d as i32),
            Jump { d, r } => (12, r, 0, d),
            Jumpi => (13, none, 0, 0),
            Jumpif { n, d, r } => (14, r, n as u32, d),
            Halt => (HALT, none, 0, 0),
        };
        Fields { op, r: r.0 as i32, n: n as i32, d }
    }

    pub fn form(self) -> Option<Form> {
        FORMS.iter().find(|form| form.op == self.op).copied()
    }

    /// The register of an address `d[r]`, if the instruction has one.
    pub fn base(self) -> Option<Register> {
        self.form().filter(|form| form.d == D::Address).map(|_| Register(self.r as u32))
    }

    pub fn calls_primitive(self) -> bool {
        self.op == CALL && self.base() == Some(Register::PB)
    }

    /// The instruction of the book that these fields stand for, or else why there is none.
    pub fn instruction(self) -> Result<Instruction, String> {
        use Instruction::*;
        let Fields { op, r, n, d } = self;
        Ok(match op {
            0 => Load { n: count(n)?, d, r: register(r)? },
            1 => Loada { d, r: register(r)? },
            2 => Loadi { n: count(n)? },
            3 => Loadl { d },
            4 => Store { n: count(n)?, d, r: register(r)? },
            5 => Storei { n: count(n)? },
            CALL if self.calls_primitive() => Primitive { primitive: primitive(d)? },
            CALL => Call { n: register(n)?, d, r: register(r)? },
            // An object file does not say what the routine takes and gives.
            7 => Calli { takes: 0, gives: 0 },
            8 => Return { n: count(n)?, d: count(d)? },
            10 => Push { d: count(d)? },
            11 => Pop { n: count(n)?, d: count(d)? },
            12 => Jump { d, r: register(r)? },
            13 => Jumpi,
            14 => Jumpif { n, d, r: register(r)? },
            HALT => Halt,
            _ => return Err(unknown_op_code(op)),
        })
    }
}

pub fn unknown_op_code(op: i32) -> String {
    format!("no instruction has the op-code {op}")
}

fn count(words: i32) -> Result<u32, String> {
    words.try_into().map_err(|_| format!("{words} cannot be a number of words"))
}

fn register(number: i32) -> Result<Register, String> {
    let register = Register(number as u32);
    if register.0 <= Register::CP.0 {
        return Ok(register);
    }
    Err(format!("no register has the number {number}"))
}

fn primitive(d: i32) -> Result<Primitive, String> {
    let primitive = Primitive::from_number(d as u32).filter(|it| it.is_in_the_book());
    primitive.ok_or_else(|| format!("it calls {d}[PB], which is none of the book's 28 primitives"))
}
