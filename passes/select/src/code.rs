//! The code of one routine, and the height of the stack that it leaves.

use ir_formats::formats::ir6::Label;
use ir_formats::{Primitive, Record, Span};

use crate::{Out, Pass};

#[derive(Default)]
pub struct Code {
    pub records: Vec<Record<Out>>,
    /// The words above the base of the frame, after the last instruction.
    pub height: i64,
    /// The greatest height so far, with what the routines that it calls need on top.
    pub reach: i64,
}

impl Code {
    #[inline(always)]
    pub fn emit(&mut self, op: Out, span: Span) {
        self.records.push(Record { op, span });
        self.height += effect(op);
        self.reach = self.reach.max(self.height);
    }

    #[inline]
    pub fn last(&self) -> Option<Out> {
        self.records.last().map(|record| record.op)
    }

    /// Takes back the last instruction.
    #[inline]
    pub fn retract(&mut self) {
        if let Some(record) = self.records.pop() {
            self.height -= effect(record.op);
        }
    }
}

/// What an instruction adds to the height. That of a `call`, and the counted words of a
/// primitive, are not in the instruction, so whoever writes one corrects the height.
#[inline(always)]
fn effect(op: Out) -> i64 {
    let wide = i64::from;
    match op {
        Out::Load { n, .. } | Out::Push { d: n } => wide(n),
        Out::Loada { .. } | Out::Loadl { .. } | Out::LoadLabel { .. } => 1,
        Out::Loadi { n } => wide(n) - 1,
        Out::Store { n, .. } | Out::Pop { d: n, .. } | Out::Return { n, .. } => -wide(n),
        Out::Storei { n } => -wide(n) - 1,
        Out::Calli { takes, gives } => wide(gives) - wide(takes) - 2,
        Out::Jumpif { .. } => -1,
        Out::Primitive { primitive } => wide(primitive.gives()) - wide(primitive.takes()),
        _ => 0,
    }
}

/// Short ways to write the common instructions.
impl Pass<'_> {
    #[inline(always)]
    pub fn primitive(&mut self, primitive: Primitive) {
        self.emit(Out::Primitive { primitive });
    }

    /// Calls a primitive whose last argument is a literal.
    #[inline]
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

    /// Pushes a copy of n words of the running routine's frame.
    pub fn copy(&mut self, n: u32, slot: i32) {
        self.emit(Out::Load { n, d: slot, r: self.register(self.state.level) });
    }

    /// The offset in the frame of the next word to be pushed.
    #[inline]
    pub fn top(&self) -> i32 {
        self.code.height as i32
    }

    /// Removes all but the top `keep` words that lie above this height.
    pub fn pop_to(&mut self, height: i64, keep: u32) {
        let d = self.code.height - height - i64::from(keep);
        if d > 0 {
            self.emit(Out::Pop { n: keep, d: d as u32 });
        }
    }
}
