//! Operands: what is known about a phrase that has been read and not yet used.

use ir_formats::formats::Access;
use ir_formats::{Message, Name, Primitive, Record, Result, Span, Type};

use crate::calls::Callee;
use crate::recovery::{self, Purpose};
use crate::{Checker, Out, extensions};

#[derive(Clone, Copy)]
pub struct Operand {
    pub ty: Type,
    pub form: Form,
    pub span: Span,
    /// Where its records end in the pending output. Every operand has at least one.
    pub end: usize,
}

#[derive(Clone, Copy)]
pub enum Form {
    Value,
    /// The value of a binary operator, which may have been grouped in a way that was not meant.
    Operation,
    /// A literal, or the standard constant with this name.
    Known(Name, i32),
    Place(Place),
    /// Its type is its signature.
    Routine(Name, Callee),
    /// An aggregate, which has no type until it is used. This is its index among the `aggregates`.
    Open(u32),
}

/// Somewhere that holds a value: a variable or constant, or a field or element of one.
#[derive(Clone, Copy)]
pub struct Place {
    /// The name that it starts with.
    pub root: Name,
    pub access: Access,
    /// Whether it is all of that name, and not a field or element.
    pub whole: bool,
}

impl Place {
    pub fn whole(root: Name, access: Access) -> Place {
        Place { root, access, whole: true }
    }

    pub fn part(self) -> Place {
        Place { whole: false, ..self }
    }
}

impl Operand {
    pub fn is_poison(&self) -> bool {
        self.ty == Type::POISON && !matches!(self.form, Form::Routine(..) | Form::Open(_))
    }

    pub fn is_open(&self) -> bool {
        matches!(self.form, Form::Open(_))
    }

    pub fn place(&self) -> Option<Place> {
        match self.form {
            Form::Place(place) => Some(place),
            _ => None,
        }
    }

    /// The name that it starts with, or none.
    pub fn name(&self) -> Name {
        match self.form {
            Form::Known(name, _) | Form::Routine(name, _) => name,
            Form::Place(place) => place.root,
            _ => Name::NONE,
        }
    }
}

impl Checker<'_> {
    pub fn emit(&mut self, op: impl Into<Out>, span: Span) {
        self.pending.push(Record { op: op.into(), span });
    }

    /// Applies a primitive to the last `count` values.
    pub fn apply(&mut self, primitive: Primitive, count: u32, span: Span) {
        if primitive != Primitive::Id {
            self.emit(Out::Apply { primitive, count }, span);
        }
    }

    /// Makes `op` the next thing that happens to an operand, though other records may follow it.
    pub fn append(&mut self, operand: &mut Operand, op: Out) {
        operand.end = self.pending.insert(operand.end, Record { op, span: operand.span });
    }

    /// The records just written are an operand.
    #[inline(always)]
    pub fn push(&mut self, ty: Type, form: Form, span: Span) {
        if ty == Type::POISON && !matches!(form, Form::Routine(..) | Form::Open(_)) {
            self.emit(Out::Missing, span);
        }
        self.operands.push(Operand { ty, form, span, end: self.pending.len() });
    }

    pub fn push_poison(&mut self, span: Span) {
        self.push(Type::POISON, Form::Value, span);
    }

    /// A value that is known. `name` is the constant that it came from, if any.
    pub fn known(&mut self, name: Name, ty: Type, value: i32, span: Span) {
        self.emit(Out::Literal { value }, span);
        self.push(ty, Form::Known(name, value), span);
    }

    pub fn pop(&mut self) -> Result<Operand> {
        self.streams.pop(&mut self.operands, "an operand")
    }

    pub fn pop_two(&mut self) -> Result<[Operand; 2]> {
        let Some(&two) = self.operands.last_chunk() else {
            return Err(self.streams.lacks("an operand"));
        };
        self.operands.truncate(self.operands.len() - 2);
        Ok(two)
    }

    /// The last `count` operands, in order.
    pub fn pop_many(&mut self, count: usize) -> Result<Vec<Operand>> {
        match self.operands.len().checked_sub(count) {
            Some(first) => Ok(self.operands.split_off(first)),
            None => Err(self.streams.lacks("more operands")),
        }
    }

    /// Checks that a value has the expected type, or else reports it and makes it poison.
    /// The purpose serves only to word the message.
    pub fn expect(&mut self, value: &mut Operand, expected: Type, purpose: Purpose) -> Result<()> {
        if value.ty == expected || expected == Type::POISON {
            return Ok(());
        }
        if self.fill_in(value, expected, purpose)?
            || extensions::convert(self, value, expected, purpose)?
        {
            return Ok(());
        }
        self.settle(value)?;
        if !self.types().same(value.ty, expected) {
            recovery::mismatch(self, value, expected, purpose);
        }
        Ok(())
    }

    /// Reports a mistake in an operand, unless it is poison already, and makes it poison.
    pub fn reject(&mut self, operand: &mut Operand, error: impl Into<Message>) {
        if !operand.is_poison() {
            self.streams.report_with_fixes(error);
        }
        operand.ty = Type::POISON;
        operand.form = Form::Value;
    }
}
