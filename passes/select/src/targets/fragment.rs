//! Pieces of code with labels in them, and how routines become one text.
//!
//! The templates put code in front of an operand, or give it other jumps, after it has been
//! translated. So each operand holds its own fragment, and a template joins them.

use std::collections::HashMap;

use ir_formats::formats::code;
use ir_formats::{Name, Record, SourceMap, Span, Type};

use super::program::Refusal;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Numbered(u32),
    Routine(Name),
}

#[derive(Default)]
pub struct Labels(u32);

impl Labels {
    pub fn fresh(&mut self) -> Label {
        self.0 += 1;
        Label::Numbered(self.0)
    }
}

enum Item {
    Instruction(&'static str, Operand, Span),
    Label(Label),
}

enum Operand {
    None,
    Text(String),
    Address(Label),
}

#[derive(Default)]
pub struct Fragment {
    items: Vec<Item>,
    /// The source of the instructions that are added next.
    span: Span,
}

impl Fragment {
    pub fn at(span: Span) -> Fragment {
        Fragment { items: Vec::new(), span }
    }

    pub fn op(self, mnemonic: &'static str) -> Fragment {
        self.add(mnemonic, Operand::None)
    }

    pub fn with(self, mnemonic: &'static str, operand: impl ToString) -> Fragment {
        self.add(mnemonic, Operand::Text(operand.to_string()))
    }

    pub fn jump(self, mnemonic: &'static str, label: Label) -> Fragment {
        self.add(mnemonic, Operand::Address(label))
    }

    /// Gives these labels the address of what follows.
    pub fn place(mut self, labels: impl IntoIterator<Item = Label>) -> Fragment {
        self.items.extend(labels.into_iter().map(Item::Label));
        self
    }

    pub fn then(mut self, other: Fragment) -> Fragment {
        self.append(other);
        self
    }

    /// A long sum is not copied again for each term, since an empty fragment takes over the other.
    pub fn append(&mut self, mut other: Fragment) {
        if self.items.is_empty() {
            self.items = other.items;
        } else {
            self.items.append(&mut other.items);
        }
    }

    fn add(mut self, mnemonic: &'static str, operand: Operand) -> Fragment {
        self.items.push(Item::Instruction(mnemonic, operand, self.span));
        self
    }
}

pub struct Routine {
    pub name: Name,
    pub signature: Type,
    pub level: u32,
    /// Its name while it is open, and afterwards all of it.
    pub span: Span,
    pub code: Fragment,
    /// How many parameters it has so far, and how many words of variables.
    pub parameters: i32,
    pub words: i32,
    locals: Vec<Record<code::Op>>,
}

impl Routine {
    pub fn new(name: Name, signature: Type, level: u32, span: Span) -> Routine {
        let (code, locals) = Default::default();
        Routine { name, signature, level, span, code, parameters: 0, words: 0, locals }
    }

    /// For the debugger. The offset counts from the base of the frame.
    pub fn note(&mut self, name: Name, ty: Type, offset: i32, indirect: bool, span: Span) {
        let op = code::Op::Local { name, ty, offset, indirect, start: 0, end: u32::MAX };
        self.locals.push(Record { op, span });
    }
}

/// How a machine's code is counted and written.
pub struct Notation {
    pub first_address: usize,
    /// How many addresses an operand takes.
    pub operand_size: usize,
    /// An instruction with its address and its line end.
    pub line: fn(usize, &str, Option<&str>) -> String,
}

/// Writes the routines one after the other, and adds them to the map.
pub fn lay_out(
    routines: Vec<Routine>,
    notation: &Notation,
    map: &mut SourceMap,
) -> Result<String, Refusal> {
    let size = |operand: &Operand| match operand {
        Operand::None => 1,
        _ => 1 + notation.operand_size,
    };
    let mut addresses = HashMap::new();
    let mut address = notation.first_address;
    for item in routines.iter().flat_map(|routine| &routine.code.items) {
        match item {
            Item::Instruction(_, operand, _) => address += size(operand),
            Item::Label(label) => drop(addresses.insert(*label, address)),
        }
    }

    let mut text = String::new();
    let mut address = notation.first_address;
    for Routine { name, signature, level, span, code, locals, .. } in routines {
        let start = map.spans.len() as u32;
        for item in code.items {
            let Item::Instruction(mnemonic, operand, span) = item else { continue };
            let next = address + size(&operand);
            let operand = match operand {
                Operand::None => None,
                Operand::Text(text) => Some(text),
                Operand::Address(label) => match addresses.get(&label) {
                    Some(address) => Some(address.to_string()),
                    None => return Err(Refusal::Malformed("a routine that is called has no body")),
                },
            };
            text += &(notation.line)(address, mnemonic, operand.as_deref());
            map.spans.push(span);
            address = next;
        }
        let end = map.spans.len() as u32;
        map.records
            .push(Record { op: code::Op::Routine { name, signature, level, start, end }, span });
        map.records.extend(locals);
    }
    Ok(text)
}
