//! The standard routines of Parva and Concurrent Pascal that no one signature describes.

use ir_formats::languages::Generic;
use ir_formats::tables::{Mode, Parameter, Shape};
use ir_formats::{Name, Primitive, Result, Span, Type};

use crate::arguments::Argument;
use crate::{Out, Pass};

const INTEGER: Parameter = Parameter { mode: Mode::Value, ty: Type::INTEGER };

impl Pass<'_> {
    /// Checks the arguments and writes the call. Gives the type of the result.
    pub fn call_generic(
        &mut self,
        name: Name,
        generic: Generic,
        arguments: &mut [Argument],
        span: Span,
    ) -> Result<Type> {
        let count = match generic {
            Generic::Max | Generic::Min => arguments.len().max(1),
            Generic::Stop => 2,
            Generic::Io => 3,
            _ => 1,
        };
        if !self.count_is(count, name, arguments, span) {
            return Ok(Type::POISON);
        }
        Ok(match generic {
            Generic::Max => self.extreme(Primitive::Max, arguments, span)?,
            Generic::Min => self.extreme(Primitive::Min, arguments, span)?,
            Generic::Abs => self.magnitude(&mut arguments[0], span)?,
            Generic::Succ => self.neighbour(Primitive::AddFull, &mut arguments[0], span)?,
            Generic::Pred => self.neighbour(Primitive::SubFull, &mut arguments[0], span)?,
            Generic::Chr => {
                self.pass(&mut arguments[0], INTEGER)?;
                self.keep_within(Type::CHARACTER, span)
            }
            Generic::Attribute => self.on_ordinals(Primitive::Attribute, arguments, span)?,
            Generic::Stop => self.on_ordinals(Primitive::Stop, arguments, span)?,
            Generic::Io => self.transfer(arguments, span)?,
            Generic::Delay => self.queue_operation(Primitive::Delay, &mut arguments[0], span)?,
            Generic::Continue => {
                self.queue_operation(Primitive::Continue, &mut arguments[0], span)?
            }
        })
    }

    fn extreme(
        &mut self,
        primitive: Primitive,
        arguments: &mut [Argument],
        span: Span,
    ) -> Result<Type> {
        for argument in arguments.iter_mut() {
            self.pass(argument, INTEGER)?;
        }
        (1..arguments.len()).for_each(|_| self.apply(primitive, 2, span));
        let has = |ty| arguments.iter().any(|argument| argument.operand.ty == ty);
        Ok([Type::POISON, Type::INTEGER].into_iter().find(|&ty| has(ty)).unwrap_or(Type::CHARACTER))
    }

    fn magnitude(&mut self, argument: &mut Argument, span: Span) -> Result<Type> {
        let ty = self.argument_value(argument)?;
        match ty {
            Type::INTEGER => self.apply(Primitive::Abs, 1, span),
            Type::REAL => self.apply(Primitive::AbsReal, 1, span),
            _ => self.refuse(argument, "an integer or a real"),
        }
        Ok(self.types().class(argument.operand.ty))
    }

    fn neighbour(&mut self, step: Primitive, argument: &mut Argument, span: Span) -> Result<Type> {
        let ty = self.ordinal_argument(argument)?;
        self.emit(Out::Literal { value: 1 }, span);
        self.apply(step, 2, span);
        Ok(self.keep_within(ty, span))
    }

    fn keep_within(&mut self, ty: Type, span: Span) -> Type {
        if let Some(range) = self.types().range(ty).filter(|_| ty != Type::INTEGER) {
            self.check_range(*range.start(), *range.end(), span);
        }
        ty
    }

    fn on_ordinals(
        &mut self,
        primitive: Primitive,
        arguments: &mut [Argument],
        span: Span,
    ) -> Result<Type> {
        for argument in arguments.iter_mut() {
            self.ordinal_argument(argument)?;
        }
        self.apply(primitive, arguments.len() as u32, span);
        Ok(Type::INTEGER)
    }

    /// `io(buffer, request, device)`
    fn transfer(&mut self, arguments: &mut [Argument], span: Span) -> Result<Type> {
        for argument in &mut arguments[..2] {
            self.address(argument, Mode::Var);
            if !self.types().is_passive(argument.operand.ty) {
                self.refuse(argument, "a passive type");
            }
        }
        let is_request = matches!(self.types().shape(arguments[1].operand.ty), Shape::Record { fields }
            if fields.len() >= 2 && fields[..2].iter().all(|field| self.types().range(field.ty).is_some()));
        if !is_request {
            self.refuse(
                &mut arguments[1],
                "a record that starts with two fields of index types, operation and status",
            );
        }
        self.ordinal_argument(&mut arguments[2])?;
        self.apply(Primitive::Io, 3, span);
        Ok(Type::VOID)
    }

    fn ordinal_argument(&mut self, argument: &mut Argument) -> Result<Type> {
        let ty = self.argument_value(argument)?;
        if self.types().range(ty).is_none() {
            self.refuse(argument, "an index type");
        }
        Ok(self.types().class(argument.operand.ty))
    }

    fn argument_value(&mut self, argument: &mut Argument) -> Result<Type> {
        self.fetch(&mut argument.operand);
        self.settle(&mut argument.operand)?;
        Ok(self.types().class(argument.operand.ty))
    }
}
