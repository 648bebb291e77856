//! The code of one routine, and the height of the stack that it leaves.

use ir_formats::formats::code::Register;
use ir_formats::{Primitive, Record, Span};

use crate::{Label, Out};

#[derive(Default)]
pub struct Code {
    pub records: Vec<Record<Out>>,
    /// The span that the next instruction gets.
    pub span: Span,
    /// The static level of the frame. That of the program is 0.
    pub level: u32,
    /// The words above the base of the frame, after the last instruction.
    pub height: i64,
    /// The greatest height so far.
    pub peak: i64,
}

impl Code {
    #[inline(always)] // Then `effect` is worked out when this pass is compiled.
    pub fn emit(&mut self, op: Out) {
        self.records.push(Record { op, span: self.span });
        self.height += effect(op);
        self.peak = self.peak.max(self.height);
    }

    pub fn primitive(&mut self, primitive: Primitive) {
        self.emit(Out::Primitive { primitive });
    }

    /// Calls a primitive whose last argument is a literal.
    pub fn primitive_with(&mut self, d: i32, primitive: Primitive) {
        self.emit(Out::Loadl { d });
        self.primitive(primitive);
    }

    pub fn jump(&mut self, label: Label) {
        self.emit(Out::Jump { label });
    }

    pub fn define(&mut self, label: Label) {
        self.emit(Out::Label { label });
    }

    /// Removes all but the top `keep` words that lie above this height.
    pub fn pop_to(&mut self, height: i64, keep: u32) {
        let d = self.height - height - i64::from(keep);
        if d > 0 {
            self.emit(Out::Pop { n: keep, d: d as u32 });
        }
    }

    /// The offset in the frame at which the top `words` words of the stack start.
    pub fn slot_of_top(&self, words: u32) -> i32 {
        (self.height - i64::from(words)) as i32
    }

    /// The register that holds the base of the frame at this level: the book's display.
    pub fn register(&self, level: u32) -> Register {
        if level == 0 { Register::SB } else { Register::frame(self.level.saturating_sub(level)) }
    }
}

/// What an instruction adds to the height. That of a `call`, and the counted words of a
/// primitive, are not in the instruction, so whoever writes one corrects the height.
pub fn effect(op: Out) -> i64 {
    match op {
        Out::Load { n, .. } | Out::Push { d: n } => i64::from(n),
        Out::Loada { .. } | Out::Loadl { .. } | Out::LoadLabel { .. } => 1,
        Out::Loadi { n } => i64::from(n) - 1,
        Out::Store { n, .. } | Out::Pop { d: n, .. } | Out::Return { n, .. } => -i64::from(n),
        Out::Storei { n } => -i64::from(n) - 1,
        Out::Calli { takes, gives } => i64::from(gives) - i64::from(takes) - 2,
        Out::Jumpif { .. } => -1,
        Out::Primitive { primitive } => i64::from(primitive.gives()) - i64::from(primitive.takes()),
        _ => 0,
    }
}
