//! Instructions to text, in the book's notation and in the columns of its disassembler.

use std::collections::BTreeMap;
use std::fmt::Write;

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, Register};

use super::fields::{D, Fields, N};

/// One instruction, such as `LOAD  (1)   3[LB]` or `CALL        add`.
pub fn notation(instruction: Instruction) -> String {
    with_name(Fields::of(instruction), None)
}

/// A whole program, with a label for each code address that it mentions, and with each
/// instruction's address in a comment. [`assemble`](super::assemble) reads this text.
pub fn disassemble(instructions: &[Instruction]) -> String {
    let labels = labels(instructions);
    let mut text = String::new();
    for (address, &instruction) in (0..).zip(instructions) {
        if let Some(label) = labels.get(&address) {
            text += &format!("{label}:\n");
        }
        let fields = Fields::of(instruction);
        let name = match fields.base() {
            Some(Register::CB) => labels.get(&fields.d).cloned(),
            Some(Register::PB) => primitive_name(fields),
            _ => None,
        };
        text += &format!("        {:28} ; {address}\n", with_name(fields, name));
    }
    text
}

/// What is called, or made into a closure, is a routine.
fn labels(instructions: &[Instruction]) -> BTreeMap<i32, String> {
    let mut labels = BTreeMap::new();
    for &instruction in instructions {
        let fields @ Fields { d, .. } = Fields::of(instruction);
        if fields.base() != Some(Register::CB) || instructions.get(d as usize).is_none() {
            continue;
        }
        if matches!(instruction, Instruction::Call { .. } | Instruction::Loada { .. }) {
            labels.insert(d, format!("routine{d}"));
        } else {
            labels.entry(d).or_insert_with(|| format!("label{d}"));
        }
    }
    labels
}

fn primitive_name(fields: Fields) -> Option<String> {
    Primitive::from_number(fields.d as u32).map(|primitive| primitive.to_string())
}

/// The name, if there is one, stands for the d of an address.
fn with_name(fields @ Fields { r, n, d, .. }: Fields, name: Option<String>) -> String {
    let form = fields.form().expect("these are the fields of an instruction");
    let mut text = String::with_capacity(32);
    text += form.mnemonic;
    if fields.calls_primitive()
        && let Some(primitive) = primitive_name(fields)
    {
        pad(&mut text, 12);
        return text + &primitive;
    }
    pad(&mut text, 6);
    let _never_fails = match form.n {
        N::Unused => Ok(()),
        N::Link => write!(text, "({})", Register(n as u32)),
        N::Size | N::Result | N::Test => write!(text, "({n})"),
    };
    pad(&mut text, 11);
    let _never_fails = match (form.d, name) {
        (D::Unused, _) => Ok(()),
        (D::Address, Some(name)) => write!(text, " {name}[{}]", Register(r as u32)),
        (D::Address, None) => write!(text, " {d}[{}]", Register(r as u32)),
        (D::Value | D::Count, _) => write!(text, " {d}"),
    };
    text.truncate(text.trim_end().len());
    text
}

fn pad(text: &mut String, width: usize) {
    text.extend(std::iter::repeat_n(' ', width.saturating_sub(text.len())));
}
