//! Text in the book's notation to instructions.
//!
//! It reads what we disassemble, what the book's disassembler prints, and what the book writes.
//! Every instruction that it accepts fits the book's fields: 8 bits for n, and 16 for d.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::{Language, Machine, Primitive, Span};

use super::fields::{D, FORMS, Fields, Form, N};
use crate::assembly::{Assembler, Kind, Lexicon, Parsed, Token, error, within};
use crate::{Program, Rejection};

/// The book's disassembler starts its listing with a line between stars.
const LEXICON: Lexicon = Lexicon { comments: &[";", "!", "//", "**"], has_lines: true };

const N_FIELD: RangeInclusive<i32> = 0..=u8::MAX as i32;
const D_FIELD: RangeInclusive<i32> = i16::MIN as i32..=i16::MAX as i32;

static PRIMITIVES: LazyLock<Vec<(String, Primitive)>> = LazyLock::new(|| {
    let in_the_book = Primitive::ALL.iter().filter(|primitive| primitive.is_in_the_book());
    in_the_book.map(|&primitive| (primitive.to_string(), primitive)).collect()
});

/// Assembles a text whose lines end with LF. Messages will call it `name`.
pub fn assemble(text: &str, name: &str) -> Result<Program, Rejection> {
    Assembler::run(text, &LEXICON, lines).0.finish(name, Language::Triangle, Machine::Book)
}

/// line = (address ":" | label ":")* instruction?
fn lines(a: &mut Assembler) {
    let mut is_in_step = true;
    while a.scanner.peek().kind != Kind::End {
        let is_listing = a.scanner.is_at_label(Kind::Number);
        while a.scanner.is_at_label(Kind::Word) || a.scanner.is_at_label(Kind::Number) {
            let mark = a.scanner.advance();
            a.scanner.advance();
            if mark.kind == Kind::Word {
                define(a, mark);
            } else if is_in_step {
                // One line too many or too few puts all the later addresses wrong.
                is_in_step = check_address(a, mark);
            }
        }
        if !is_at_line_end(a) {
            let start = a.scanner.peek().span;
            let instruction = instruction(a, is_listing);
            a.emit(instruction, start);
        }
        while !matches!(a.scanner.advance().kind, Kind::LineEnd | Kind::End) {}
    }
}

fn is_at_line_end(a: &Assembler) -> bool {
    matches!(a.scanner.peek().kind, Kind::LineEnd | Kind::End)
}

fn define<'a>(a: &mut Assembler<'a>, label: Token<'a>) {
    let first = a.define(label);
    if first != label.span {
        let error = error("duplicate-label", label.span, format!("{label} is defined twice"));
        a.report(error.related(first, "first defined here"));
    }
}

fn check_address(a: &mut Assembler, number: Token) -> bool {
    let is_right = number.text.parse() == Ok(a.address());
    if !is_right {
        let message = format!("this line is at address {}, not {number}", a.address());
        let help =
            "addresses may be left out; with labels in their place, lines can be added freely";
        a.report(error("wrong-address", number.span, message).help(help));
    }
    is_right
}

/// instruction = MNEMONIC ("(" n ")")? operand?
fn instruction(a: &mut Assembler, is_listing: bool) -> Parsed<Instruction> {
    let mnemonic = a.scanner.advance();
    let Some(form) = FORMS.iter().find(|it| it.mnemonic.eq_ignore_ascii_case(mnemonic.text)) else {
        return Err(a.unknown_instruction(mnemonic, FORMS.iter().map(|form| form.mnemonic)));
    };
    let is_by_number = a.scanner.peek().kind == Kind::Number;
    let fields = fields(a, form).map_err(|error| match &*error.report.code {
        "bad-operand" => Box::new(error.help(format!("the form is {}", shape(form)))),
        _ => error,
    })?;
    let span = mnemonic.span.to(a.scanner.previous());
    if is_listing && is_by_number && form.mnemonic == "LOADA" && fields.base() == Some(Register::PB)
    {
        check_numbering(fields.d, span)?;
    }
    fields.instruction().map_err(|reason| Box::new(error("operand-range", span, reason)))
}

/// The book's disassembler prints the address of a primitive as a number. Its later versions count
/// from 0 and not from 1, and nothing in a listing says which version has printed it. So a
/// number is refused if, counted from 0, it is a routine that a program can pass as an argument.
fn check_numbering(d: i32, span: Span) -> Parsed<()> {
    use Primitive::*;
    let passable = [Id, Eol, Eof, Get, Put, Geteol, Puteol, Getint, Putint];
    let Some(newer) = passable.into_iter().find(|&primitive| primitive as i32 == d + 1) else {
        return Ok(());
    };
    let mut error =
        error("ambiguous-primitive", span, format!("it is not clear what `{d}[PB]` is"))
            .label("the newer Java tools number the primitives from 0, and the book from 1")
            .help(format!("in a listing from the newer tools, write `{newer}[PB]`"));
    if let Some(older) = Primitive::from_number(d as u32) {
        error = error.help(format!("in a listing from the book's tools 2.1, write `{older}[PB]`"));
    }
    Err(Box::new(error))
}

fn fields(a: &mut Assembler, form: &Form) -> Parsed<Fields> {
    let mut fields = Fields { op: form.op, ..Fields::default() };
    let lacks_n = match form.n {
        N::Unused => None,
        _ if a.scanner.accept("(") => {
            fields.n = match form.n {
                N::Link => register(a)?.0 as i32,
                _ => a.number("a number for n", N_FIELD)?,
            };
            a.expect(")")?;
            None
        }
        N::Size => {
            fields.n = 1;
            None
        }
        N::Link => Some(a.expected("the register of the static link, such as `(SB)`")),
        N::Result | N::Test => return Err(a.expected("`(`")),
    };
    match form.d {
        D::Unused => {}
        D::Value => fields.d = value(a)?,
        D::Count => fields.d = a.number("a number of words", 0..=*D_FIELD.end())?,
        D::Address => (fields.d, fields.r) = address(a).map(|(d, r)| (d, r.0 as i32))?,
    }
    if !is_at_line_end(a) {
        return Err(a.expected("the end of the line"));
    }
    // Only a primitive does without a static link.
    lacks_n.filter(|_| !fields.calls_primitive()).map_or(Ok(fields), Err)
}

/// value = number | CHARACTER
fn value(a: &mut Assembler) -> Parsed<i32> {
    match a.scanner.peek().kind {
        Kind::Character(c) => within(c as i64, "its code", D_FIELD, a.scanner.advance().span),
        _ => a.number("a number", D_FIELD),
    }
}

/// address = number "[" register "]" | label ("[" "CB" "]")? | primitive ("[" "PB" "]")?
fn address(a: &mut Assembler) -> Parsed<(i32, Register)> {
    let Some(name) = a.scanner.take(Kind::Word) else {
        let d = a.number("an address", D_FIELD)?;
        a.expect("[")?;
        let r = register(a)?;
        return a.expect("]").map(|()| (d, r));
    };
    let primitive = PRIMITIVES.iter().find(|(known, _)| known == name.text);
    let (d, r) = match (a.label(name), primitive) {
        (Some(address), _) => (address, Register::CB),
        (None, Some(&(_, primitive))) => (primitive as i32, Register::PB),
        _ => return Err(a.unknown_label(name, PRIMITIVES.iter().map(|(known, _)| &**known))),
    };
    if a.scanner.accept("[") {
        if next_register(a) != Some(r) {
            return Err(a.expected(&format!("`{r}`, from which {name} is counted")));
        }
        a.scanner.advance();
        a.expect("]")?;
    }
    Ok((within(d.into(), "the address of a label", D_FIELD, name.span)?, r))
}

fn register(a: &mut Assembler) -> Parsed<Register> {
    let registers = "a register (CB, CT, PB, PT, SB, ST, HB, HT, LB, L1 to L6, CP)";
    let register = next_register(a).ok_or_else(|| a.expected(registers))?;
    a.scanner.advance();
    Ok(register)
}

fn next_register(a: &Assembler) -> Option<Register> {
    let register: Register = a.scanner.peek().text.to_ascii_uppercase().parse().ok()?;
    (register.0 <= Register::CP.0).then_some(register)
}

/// As in the book's table C.2.
fn shape(Form { mnemonic, n, d, .. }: &Form) -> String {
    let n = if *n == N::Unused { "" } else { "(n)" };
    let d = match d {
        D::Unused => "",
        D::Address => " d[r]",
        D::Value | D::Count => " d",
    };
    format!("`{mnemonic}{n}{d}`")
}
