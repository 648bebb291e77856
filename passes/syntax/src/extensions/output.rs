//! Ways to write and rearrange records that Triangle does not need. All but the first two are good
//! only inside [`Parser::holding`].

use ir_formats::formats::{Phrase, TypeSyntax, ir2::Op};
use ir_formats::stream::Aside;
use ir_formats::{Record, Spelling};

use crate::parser::Parser;
use crate::token::Word;

/// Writes a use of a constant, variable or routine.
pub fn emit_use(p: &mut Parser, Word { spelling, span }: Word) {
    match spelling {
        Spelling::MISSING => p.emit(Phrase::Missing, span),
        _ => p.emit(Op::Use { spelling }, span),
    }
}

/// Writes a use of a type's name.
pub fn emit_type_use(p: &mut Parser, Word { spelling, span }: Word) {
    match spelling {
        Spelling::MISSING => p.emit(TypeSyntax::MissingType, span),
        _ => p.emit(Op::TypeUse { spelling }, span),
    }
}

/// Takes back the records from this index on.
pub fn retract(p: &mut Parser, from: usize) -> Vec<Record<Op>> {
    let mut records = Vec::new();
    p.output.drain(from, |record| records.push(record));
    records
}

pub fn emit_all(p: &mut Parser, records: impl IntoIterator<Item = Record<Op>>) {
    for record in records {
        p.output.push(record);
    }
}

/// Takes what `rule` emits out of the output, to be put back later.
pub fn set_aside<T>(p: &mut Parser, rule: impl FnOnce(&mut Parser) -> T) -> (T, Aside) {
    let start = p.output.len();
    let result = rule(p);
    (result, p.output.set_aside(start))
}

pub fn put_back(p: &mut Parser, asides: impl IntoIterator<Item = Aside>) {
    for aside in asides {
        p.output.put_back(aside);
    }
}
