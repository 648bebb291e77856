//! What an object file for the book's machine can hold, checked under `--machine book`.
//!
//! An instruction there has 4 bits for its register, 8 for n and 16, signed, for d.
//! Each cause is reported once, at the first place in the source where it occurs.

use std::collections::BTreeMap;

use ir_formats::codes::assemble::*;
use ir_formats::formats::code::{Instruction, Op, Register};
use ir_formats::tables::Types;
use ir_formats::{Diagnostic, Machine, Primitive, Record, Span};

/// How many instructions the book's interpreter loads. It marks their end in the last of 1,024 cells.
const CODE_STORE: u32 = 1023;

/// How many words that interpreter has for the stack and the heap.
const DATA_STORE: i64 = 1024;

/// How many instructions a d field can address.
const ADDRESSES: u32 = 1 << 15;

#[derive(Default)]
pub struct BookLimits {
    pub apply: bool,
    first_places: BTreeMap<Cause, Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Primitive(u32),
    /// A value of this many words.
    ValueSize(u32),
    /// A `jumpif` that tests for this value.
    Test(i32),
    Displacement,
    Nesting,
    CodeSize,
    CodeStore,
    /// The globals take this many words.
    DataStore(i64),
}

impl BookLimits {
    pub fn new(machine: Machine) -> Self {
        BookLimits { apply: machine == Machine::Book, ..BookLimits::default() }
    }

    pub fn check(&mut self, instruction: Instruction, address: u32, span: Span) {
        if self.apply {
            self.note_causes(instruction, address, span);
        }
    }

    fn note_causes(&mut self, instruction: Instruction, address: u32, span: Span) {
        for cause in causes(instruction, address).into_iter().flatten() {
            let first = self.first_places.entry(cause).or_insert(span);
            *first = span.min(*first);
        }
    }

    /// Takes the code file's records of routines and variables.
    pub fn check_globals(&mut self, records: &[Record<Op>], types: &Types) {
        if !self.apply {
            return;
        }
        let (mut is_global, mut words, mut first_beyond) = (false, 0, None);
        for record in records {
            match record.op {
                Op::Routine { level, .. } => is_global = level == 0,
                Op::Local { ty, offset, indirect, .. } if is_global => {
                    let end = i64::from(offset) + if indirect { 1 } else { types.size(ty).into() };
                    words = words.max(end);
                    if end > DATA_STORE {
                        first_beyond.get_or_insert(record.span);
                    }
                }
                _ => {}
            }
        }
        if let Some(span) = first_beyond {
            self.first_places.insert(Cause::DataStore(words), span);
        }
    }

    pub fn messages(&mut self, instructions: u32) -> Vec<Diagnostic> {
        if instructions > ADDRESSES {
            self.first_places.remove(&Cause::CodeStore);
        }
        let mut places = Vec::from_iter(std::mem::take(&mut self.first_places));
        places.sort_by_key(|&(_, span)| span);
        // One construct needs several primitives, so only the first that is missing is named.
        let mut named = false;
        places.retain(|(cause, _)| {
            !matches!(cause, Cause::Primitive(_)) || !std::mem::replace(&mut named, true)
        });
        places.into_iter().map(|(cause, span)| message(cause, span, instructions)).collect()
    }
}

fn causes(instruction: Instruction, address: u32) -> [Option<Cause>; 4] {
    use Instruction::*;
    let size = |n: u32| (n > u8::MAX.into()).then_some(Cause::ValueSize(n));
    let link = |r: Register| r.links().filter(|&links| links > 6).map(|_| Cause::Nesting);
    let (by_n, d, by_r) = match instruction {
        Load { n, d, r } | Store { n, d, r } => (size(n), d.into(), link(r)),
        Loada { d, r: Register::PB } => (None, 0, primitive(d as u32)),
        Loada { d, r } | Jump { d, r } => (None, d.into(), link(r)),
        Loadi { n } | Storei { n } => (size(n), 0, None),
        Loadl { d } => (None, d.into(), None),
        Call { n, d, r } => (link(n), d.into(), link(r)),
        Return { n, d } | Pop { n, d } => (size(n), d.into(), None),
        Push { d } => (None, d.into(), None),
        Jumpif { n, d, r } => (u8::try_from(n).err().map(|_| Cause::Test(n)), d.into(), link(r)),
        Primitive { primitive: called } => (None, 0_i64, primitive(called as u32)),
        Calli { .. } | Jumpi | Halt => (None, 0, None),
    };
    let by_address = match address {
        CODE_STORE => Some(Cause::CodeStore),
        ADDRESSES => Some(Cause::CodeSize),
        _ => None,
    };
    [by_n, i16::try_from(d).err().map(|_| Cause::Displacement), by_r, by_address]
}

fn primitive(number: u32) -> Option<Cause> {
    let known = Primitive::from_number(number).is_some_and(Primitive::is_in_the_book);
    (!known).then_some(Cause::Primitive(number))
}

fn message(cause: Cause, span: Span, instructions: u32) -> Diagnostic {
    let new = |code, message: &str| Diagnostic::new(code, span, message);
    let diagnostic = match cause {
        Cause::Primitive(number) => {
            let name =
                Primitive::from_number(number).map_or(number.to_string(), |it| it.to_string());
            new(BOOK_PRIMITIVE, "the book's machine has no primitive for this")
                .label(format!("needs the primitive `{name}`"))
        }
        Cause::ValueSize(words) => {
            new(BOOK_VALUE_SIZE, "the book's machine moves at most 255 words at a time")
                .label(format!("this value has {words} words"))
                .help("copy it part by part, or pass it as a `var` parameter")
        }
        Cause::Test(value) => {
            new(BOOK_VALUE_SIZE, "a jump of the book's machine tests only for 0 to 255")
                .label(format!("this tests for {value}"))
        }
        Cause::Displacement => {
            new(BOOK_DISPLACEMENT, "an instruction of the book's machine holds only 16 bits")
                .label("this needs a number outside -32768 to 32767")
        }
        Cause::Nesting => {
            new(BOOK_NESTING, "the book's machine reaches at most six routine levels outward")
                .label("this is declared further out")
        }
        Cause::CodeSize => new(
            BOOK_CODE_SIZE,
            &format!(
                "the program has {instructions} instructions; an object file holds {ADDRESSES}"
            ),
        )
        .label("the code for this does not fit"),
        Cause::DataStore(words) => {
            let message = format!(
                "the global variables take {words} words; \
                 the book's interpreter has only {DATA_STORE}"
            );
            return new(BOOK_DATA_STORE, &message).label("this one goes beyond that");
        }
        Cause::CodeStore => {
            let message = format!(
                "the program has {instructions} instructions; \
                 the book's interpreter loads only {CODE_STORE}"
            );
            return new(BOOK_CODE_STORE, &message).label("the code for this is beyond that");
        }
    };
    diagnostic.help("only `.tam` object files have this limit; a `.code` file does not")
}
