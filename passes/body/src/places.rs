//! Places: names, their fields and their elements, and what is fetched from and stored in them.

use ir_formats::formats::Access;
use ir_formats::tables::Shape;
use ir_formats::{Name, Result, Span, Spelling, Type};

use crate::extensions::{self, Extensions};
use crate::operands::{Form, Operand, Place};
use crate::recovery::{self, Purpose};
use crate::{Checker, Out};

impl Checker<'_> {
    /// Place ::= use-variable
    pub fn variable(&mut self, name: Name, ty: Type, place: Place, span: Span) {
        self.emit(Out::Place { name }, span);
        self.push(ty, Form::Place(place), span);
    }

    /// Place ::= use-inferred
    pub fn inferred_name(&mut self, name: Name, span: Span) -> Result<()> {
        let Some((ty, place)) = self.inferred[name.index()] else {
            return Err(self.streams.lacks("the declaration of its name"));
        };
        self.variable(name, ty, place, span);
        Ok(())
    }

    /// Place ::= Place field
    pub fn field(
        &mut self,
        spelling: Spelling,
        at: Span,
        extensions: &mut Extensions,
    ) -> Result<()> {
        let record = self.pop()?;
        if let Some(place) = record.place()
            && let Some(field) = self.types().field(record.ty, spelling)
        {
            let span = record.span.to(at);
            self.emit(Out::Offset { words: field.offset }, span);
            self.push(field.ty, Form::Place(place.part()), span);
        } else if !extensions.field(self, &record, spelling, at) {
            recovery::bad_field(self, record, spelling, at);
        }
        Ok(())
    }

    /// Place ::= Place subscript Value index. This is the part before the value.
    pub fn subscript(&mut self) -> Result<()> {
        let mut array = self.pop()?;
        let is_array = matches!(self.types().shape(array.ty), Shape::Array { .. });
        if array.place().is_none() || !(is_array || extensions::heap::subscript(self, &array)) {
            let error = self.wording().not_an_array(&array);
            self.reject(&mut array, error);
        }
        self.push(array.ty, array.form, array.span);
        Ok(())
    }

    pub fn index(&mut self, span: Span) -> Result<()> {
        let mut index = self.pop()?;
        let array = self.pop()?;
        match (array.place(), self.types().shape(array.ty)) {
            (Some(place), &Shape::Array { element, subscript, .. }) => {
                self.expect(&mut index, self.types().class(subscript), Purpose::Subscript)?;
                self.emit(Out::Index { array: array.ty }, span);
                self.push(element, Form::Place(place.part()), span);
            }
            (Some(place), _) => extensions::heap::index(self, place, array.ty, index, span)?,
            (None, _) => self.push_poison(span),
        }
        Ok(())
    }

    /// Value ::= Place value
    ///
    /// The value is fetched when the next record comes, unless that makes it an argument: then
    /// the parameter decides.
    pub fn value(&mut self, extensions: &mut Extensions) -> Result<()> {
        match self.operands.last() {
            Some(&Operand { form: Form::Routine(..), span, .. }) if self.rules.bare_calls => {
                extensions.bare_call(self, span)?;
            }
            Some(_) => self.value_due = true,
            None => return Err(self.streams.lacks("a place")),
        }
        Ok(())
    }

    pub fn fetch_top(&mut self) -> Result<()> {
        let mut operand = self.pop()?;
        self.fetch(&mut operand);
        self.operands.push(operand);
        Ok(())
    }

    /// Turns an operand into a value, if it is not one.
    pub fn fetch(&mut self, operand: &mut Operand) {
        match operand.form {
            Form::Place(place) if extensions::is_readable(self, place, operand.ty) => {
                self.append(operand, Out::Fetch { ty: operand.ty });
                operand.form = Form::Value;
            }
            Form::Place(_) | Form::Routine(..) => {
                let error = self.wording().not_a_value(operand);
                self.reject(operand, error);
            }
            _ => {}
        }
    }

    /// Command ::= Value Place store
    pub fn store(&mut self, span: Span) -> Result<()> {
        let mut target = self.pop()?;
        self.expect_variable(&mut target);
        let mut value = self.pop()?;
        self.expect(&mut value, target.ty, Purpose::Assignment(target.span, target.name()))?;
        self.emit(Out::Store, span);
        Ok(())
    }

    /// Checks that an operand is a place that may be changed, or else makes it poison.
    pub fn expect_variable(&mut self, operand: &mut Operand) {
        if operand.place().is_none_or(|place| place.access == Access::ReadOnly) {
            let error = self.wording().not_a_variable(operand);
            self.reject(operand, error);
        }
    }
}
