//! Operands: what is known about a phrase that has been read and not yet used.

use ir_formats::formats::Access;
use ir_formats::languages::Generic;
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};

use crate::aggregates::Open;
use crate::draft::Mark;
use crate::{Out, Pass};

pub struct Operand {
    pub ty: Type,
    pub form: Form,
    pub span: Span,
    /// Where its records end in the draft. Every operand has at least one.
    pub end: Mark,
}

pub enum Form {
    Value,
    /// The value of a binary operator, which may have been grouped in a way that was not meant.
    Operation,
    /// A literal, or the constant with this name.
    Known {
        name: Name,
        value: i32,
    },
    Place(Place),
    /// Its type is its signature.
    Routine(Name, Callee),
    /// It has no type yet: that depends on where it is used.
    Open(Box<Open>),
}

#[derive(Clone, Copy)]
pub struct Place {
    /// The name that it starts with.
    pub root: Name,
    pub access: Access,
    /// Whether it is all of that name, and not a field or element.
    pub whole: bool,
}

/// How a routine is called.
#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    Declared,
    Primitive(Primitive),
    Generic(Generic),
    /// An entry routine of a component.
    Entry,
    /// The initial statement of a class or monitor, or else of a process.
    Initial {
        process: bool,
    },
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
    #[inline]
    pub fn is_poison(&self) -> bool {
        self.ty == Type::POISON && !matches!(self.form, Form::Routine(..) | Form::Open(_))
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        matches!(self.form, Form::Open(_))
    }

    #[inline]
    pub fn place(&self) -> Option<Place> {
        match self.form {
            Form::Place(place) => Some(place),
            _ => None,
        }
    }

    /// The name that it starts with, or none.
    pub fn name(&self) -> Name {
        match self.form {
            Form::Known { name, .. }
            | Form::Routine(name, _)
            | Form::Place(Place { root: name, .. }) => name,
            _ => Name::NONE,
        }
    }
}

impl Pass<'_> {
    #[inline(always)]
    pub fn emit(&mut self, op: impl Into<Out>, span: Span) {
        self.state.draft.push(op.into(), span);
    }

    /// Applies a primitive to the last `count` values.
    #[inline]
    pub fn apply(&mut self, primitive: Primitive, count: u32, span: Span) {
        if primitive != Primitive::Id {
            self.emit(Out::Apply { primitive, count }, span);
        }
    }

    /// Makes `op` the next thing that happens to an operand, wherever that is in the draft.
    #[inline]
    pub fn append(&mut self, operand: &mut Operand, op: Out) {
        self.state.draft.insert(&mut operand.end, op, operand.span);
    }

    /// The records just written are an operand.
    #[inline]
    pub fn push(&mut self, ty: Type, form: Form, span: Span) {
        if ty == Type::POISON && !matches!(form, Form::Routine(..) | Form::Open(_)) {
            self.emit(Out::Missing, span);
        }
        let end = self.state.draft.end();
        self.state.operands.push(Operand { ty, form, span, end });
    }

    /// Writes a record that gives a value.
    pub fn give(&mut self, op: impl Into<Out>, ty: Type, span: Span) {
        self.emit(op, span);
        self.push(ty, Form::Value, span);
    }

    pub fn push_poison(&mut self, span: Span) {
        self.push(Type::POISON, Form::Value, span);
    }

    #[inline]
    pub fn pop(&mut self) -> Result<Operand> {
        self.streams.pop(&mut self.state.operands, "an operand")
    }

    /// The last `count` operands, in order.
    pub fn pop_many(&mut self, count: usize) -> Result<Vec<Operand>> {
        let first = self.state.operands.len().checked_sub(count);
        Ok(self.state.operands.split_off(first.ok_or_else(|| self.streams.lacks("more operands"))?))
    }

    /// An operand that is used where no particular type is expected.
    #[inline]
    pub fn pop_settled(&mut self) -> Result<Operand> {
        let mut operand = self.pop()?;
        self.settle(&mut operand)?;
        Ok(operand)
    }

    /// Reports a mistake in an operand, unless it is poison already, and makes it poison.
    #[cold]
    pub fn reject(&mut self, operand: &mut Operand, error: Diagnostic) {
        if !operand.is_poison() {
            self.streams.report(error);
        }
        (operand.ty, operand.form) = (Type::POISON, Form::Value);
    }

    /// As `reject`, pointing at the declaration of the operand's name, and gives poison for a result.
    #[cold]
    pub fn give_up(&mut self, mut operand: Operand, error: Diagnostic, span: Span) {
        let error = self.tables().with_declaration(error, operand.name());
        self.reject(&mut operand, error);
        self.push_poison(span);
    }

    /// A type as a message shows it.
    pub fn show_type(&self, ty: Type) -> String {
        format!("`{}`", self.tables().describe(ty))
    }

    /// A phrase as a message shows it: its text, if that is short.
    pub fn quote(&self, span: Span) -> String {
        match span.text(&self.streams.header().text) {
            text if (1..=40).contains(&text.len()) && !text.contains('\n') => format!("`{text}`"),
            _ => "this".to_owned(),
        }
    }
}
