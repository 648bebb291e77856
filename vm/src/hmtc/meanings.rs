//! What HMTC's instructions and library routines are in our instructions.

use ir_formats::Primitive::{self, *};
use ir_formats::formats::code::Instruction::{
    self, Calli, Halt, Jump, Jumpif, Load, Loada, Loadi, Loadl, Pop, Push, Return, Store, Storei,
};
use ir_formats::formats::code::Register;

type Code = Vec<Instruction>;

/// The operands of an instruction, and the code that they make.
#[derive(Clone, Copy)]
pub enum Meaning {
    Plain(&'static [Instruction]),
    Value(fn(i32) -> Code),
    Count(fn(u32) -> Code),
    ValueAndCount(fn(i32, u32) -> Code),
    Counts(fn(u32, u32) -> Code),
    Address(fn(i32, Register) -> Code),
    Label(fn(i32) -> Code),
    Call,
}

pub const INSTRUCTIONS: &[(&str, Meaning)] = {
    use Meaning::*;
    const CB: Register = Register::CB;
    const TOP: Instruction = Loada { d: -1, r: Register::ST };
    &[
        ("LOADL", Value(|d| vec![Loadl { d }])),
        ("LOADLB", ValueAndCount(copies)),
        ("LOADA", Address(|d, r| vec![Loada { d, r }])),
        ("LOADCA", Label(|d| vec![Loada { d, r: CB }])),
        ("LOAD", Address(|d, r| vec![Load { n: 1, d, r }])),
        ("STORE", Address(|d, r| vec![Store { n: 1, d, r }])),
        ("LOADI", Value(|d| displaced(d, Loadi { n: 1 }))),
        ("STOREI", Value(|d| displaced(d, Storei { n: 1 }))),
        ("LOADIB", Count(|n| vec![Loadi { n }])),
        ("STOREIB", Count(|n| vec![Storei { n }])),
        ("POP", Counts(|n, d| vec![Pop { n, d }])),
        ("ADD", Plain(&[call(AddWrap)])),
        ("SUB", Plain(&[call(SubWrap)])),
        ("MUL", Plain(&[call(MultWrap)])),
        ("DIV", Plain(&[call(DivFloor)])),
        ("NEG", Plain(&[call(NegWrap)])),
        ("LSS", Plain(&[call(Lt)])),
        ("EQL", Plain(&[Loadl { d: 1 }, call(Eq)])),
        ("GTR", Plain(&[call(Gt)])),
        ("AND", Plain(&[call(And)])),
        ("OR", Plain(&[call(Or)])),
        ("NOT", Plain(&[call(Not)])),
        ("JUMP", Label(|d| vec![jump(d)])),
        ("JUMPIFZ", Label(|d| vec![Jumpif { n: 0, d, r: CB }])),
        ("JUMPIFNZ", Label(|d| vec![call(Not), Jumpif { n: 0, d, r: CB }])),
        ("CALL", Call),
        ("CALLI", Plain(&[Calli { takes: 0, gives: 0 }])),
        ("RETURN", Counts(|n, d| vec![Return { n, d }])),
        ("PUTINT", Plain(&[call(PutintLine)])),
        ("PUTCHR", Plain(&[call(Put)])),
        ("GETINT", Plain(&[Push { d: 1 }, TOP, call(GetintLine)])),
        ("GETCHR", Plain(&[Push { d: 1 }, TOP, call(Get)])),
        ("HALT", Plain(&[Halt])),
    ]
};

pub struct LibraryRoutine {
    pub name: &'static str,
    takes: u32,
    gives: u32,
    /// What it does to arguments that are on top of the stack.
    pub code: &'static [Instruction],
}

pub const LIBRARY: &[LibraryRoutine] = {
    const fn routine(
        name: &'static str,
        takes: u32,
        gives: u32,
        code: &'static [Instruction],
    ) -> LibraryRoutine {
        LibraryRoutine { name, takes, gives, code }
    }
    &[
        routine("add", 2, 1, &[call(AddWrap)]),
        routine("sub", 2, 1, &[call(SubWrap)]),
        routine("mul", 2, 1, &[call(MultWrap)]),
        routine("div", 2, 1, &[call(DivFloor)]),
        routine("pow", 2, 1, &[call(Power)]),
        routine("neg", 1, 1, &[call(NegWrap)]),
        routine("lt", 2, 1, &[call(Lt)]),
        routine("le", 2, 1, &[call(Le)]),
        routine("eq", 2, 1, &[Loadl { d: 1 }, call(Eq)]),
        routine("ne", 2, 1, &[Loadl { d: 1 }, call(Ne)]),
        routine("ge", 2, 1, &[call(Ge)]),
        routine("gt", 2, 1, &[call(Gt)]),
        routine("and", 2, 1, &[call(And)]),
        routine("or", 2, 1, &[call(Or)]),
        routine("not", 1, 1, &[call(Not)]),
        routine("getint", 1, 0, &[call(GetintLine)]),
        routine("putint", 1, 0, &[call(PutintLine)]),
        routine("getchr", 1, 0, &[call(Get)]),
        routine("putchr", 1, 0, &[call(Put)]),
        routine("skip", 0, 0, &[]),
        // No index passes this check; the length of the array is not known.
        routine("ixerror", 1, 0, &[Loadl { d: -1 }, call(CheckIndex)]),
    ]
};

impl LibraryRoutine {
    /// As a routine that can be called through its address.
    pub fn with_frame(&self) -> Code {
        let arguments = Load { n: self.takes, d: -(self.takes as i32), r: Register::LB };
        [&[arguments], self.code, &[Return { n: self.gives, d: self.takes }]].concat()
    }
}

pub const fn call(primitive: Primitive) -> Instruction {
    Instruction::Primitive { primitive }
}

pub const fn jump(d: i32) -> Instruction {
    Jump { d, r: Register::CB }
}

/// Adds d to the address on top of the stack before it is used.
fn displaced(d: i32, access: Instruction) -> Code {
    match d {
        0 => vec![access],
        // With `id`, an empty stack is reported as it is, and not with d on it.
        _ => vec![call(Id), Loadl { d }, call(AddWrap), access],
    }
}

/// Pushes n copies of a value, by doubling those that are there.
fn copies(value: i32, n: u32) -> Code {
    if value == 0 || n == 0 {
        return vec![Push { d: n }];
    }
    let (mut code, mut made) = (vec![Loadl { d: value }], 1);
    while made < n {
        let more = made.min(n - made);
        code.push(Load { n: more, d: -(more as i32), r: Register::ST });
        made += more;
    }
    code
}
