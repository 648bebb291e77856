//! Places: names, their fields and their elements, and the values at them.

use ir_formats::codes::body::{
    ACTIVE_VALUE, NO_SUCH_FIELD, NOT_A_RECORD, NOT_A_VALUE, NOT_A_VARIABLE, NOT_AN_ARRAY,
    WHOLE_VALUE, WRITE_ONLY,
};
use ir_formats::formats::Access;
use ir_formats::tables::{NameKind, Shape, nearest};
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Spelling, Type, limits};

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand, Place};
use crate::{Out, Pass};

impl Pass<'_> {
    #[inline]
    pub fn variable(&mut self, name: Name, ty: Type, place: Place, span: Span) {
        self.emit(Out::Place { name }, span);
        self.push(ty, Form::Place(place), span);
    }

    pub fn inferred(&mut self, name: Name, span: Span) -> Result<()> {
        let inferred = self.state.inferred[name.index()];
        let (ty, place) =
            inferred.ok_or_else(|| self.streams.lacks("the declaration of its name"))?;
        self.variable(name, ty, place, span);
        Ok(())
    }

    /// The value is fetched when the next record comes, unless that makes it an argument: then
    /// the parameter decides.
    #[inline]
    pub fn value_follows(&mut self) -> Result<()> {
        match self.state.operands.last() {
            Some(Operand { form: Form::Routine(..), .. }) if self.rules.bare_calls => {
                self.bare_call()
            }
            Some(_) => {
                self.state.value_due = true;
                Ok(())
            }
            None => Err(self.streams.lacks("a place")),
        }
    }

    #[inline]
    pub fn value(&mut self) -> Result<()> {
        let mut operand = self.pop()?;
        self.fetch(&mut operand);
        self.state.operands.push(operand);
        Ok(())
    }

    /// Turns an operand into a value, if it is not one.
    #[inline]
    pub fn fetch(&mut self, operand: &mut Operand) {
        let ty = operand.ty;
        match operand.form {
            Form::Place(place) if place.access != Access::WriteOnly && self.is_value_type(ty) => {
                self.append(operand, Out::Fetch { ty });
                operand.form = Form::Value;
            }
            Form::Place(_) | Form::Routine(..) => {
                let error =
                    self.tables().with_declaration(self.not_a_value(operand), operand.name());
                self.reject(operand, error);
            }
            _ => {}
        }
    }

    #[inline]
    fn is_value_type(&self, ty: Type) -> bool {
        match self.types().shape(ty) {
            Shape::Basic => ty != Type::QUEUE,
            Shape::DynamicArray { .. } => false,
            _ => self.rules.whole_values && self.types().is_passive(ty),
        }
    }

    #[cold]
    fn not_a_value(&self, operand: &Operand) -> Diagnostic {
        let (phrase, span) = (self.quote(operand.span), operand.span);
        match operand.form {
            Form::Place(Place { access: Access::WriteOnly, .. }) => {
                Diagnostic::new(WRITE_ONLY, span, format!("{phrase} cannot be read"))
                    .label("an `out` parameter can only be assigned")
                    .help("declare the parameter with `var` to read it as well")
            }
            Form::Place(_) if !self.types().is_passive(operand.ty) => Diagnostic::new(
                ACTIVE_VALUE,
                span,
                format!("{phrase} cannot be copied or compared"),
            )
            .label("it is or holds a component or a queue"),
            Form::Place(_) => {
                Diagnostic::new(WHOLE_VALUE, span, format!("{phrase} cannot be used as a whole"))
                    .label(format!("it has the type {}", self.show_type(operand.ty)))
                    .help("use its elements or fields one at a time")
            }
            _ if self.gives_value(operand) => {
                let takes_none =
                    self.types().signature(operand.ty).is_some_and(|(it, _)| it.is_empty());
                let call = format!(
                    "{}({})",
                    self.tables().spell(operand.name()),
                    if takes_none { "" } else { "..." }
                );
                Diagnostic::new(NOT_A_VALUE, span, format!("{phrase} is a function, not a value"))
                    .help(format!("to call it, write `{call}`"))
            }
            _ => Diagnostic::new(
                NOT_A_VALUE,
                span,
                format!("{phrase} is a procedure, and has no value"),
            ),
        }
    }

    /// Checks that an operand is a place that may be changed, or else makes it poison.
    #[inline]
    pub fn changeable(&mut self, operand: &mut Operand) {
        match operand.form {
            Form::Place(place) if place.access != Access::ReadOnly => {
                self.spare_counter(operand, place)
            }
            _ => self.reject(operand, self.not_a_variable(operand)),
        }
    }

    #[cold]
    fn not_a_variable(&self, operand: &Operand) -> Diagnostic {
        let (tables, name) = (self.tables(), operand.name());
        let (text, kind) = (tables.spell(name), tables.name(name).kind);
        let error = Diagnostic::new(
            NOT_A_VARIABLE,
            operand.span,
            format!("{} cannot be changed", self.quote(operand.span)),
        );
        let error = match kind {
            NameKind::Parameter if operand.place().is_some() => error
                .label(format!("`{text}` is a constant parameter"))
                .help("declare the parameter with `var`, or copy it to a variable"),
            NameKind::Variable => {
                error.label("outside its class, an entry variable can only be read")
            }
            NameKind::Unknown | NameKind::With => error.label("this is a value, not a variable"),
            _ => error.label(format!("`{text}` is {}, not a variable", kind.noun())),
        };
        tables.with_declaration(error, name)
    }

    pub fn field(&mut self, spelling: Spelling, field_span: Span) -> Result<()> {
        let record = self.pop()?;
        let span = record.span.to(field_span);
        let fields_in = self.types().referent(record.ty).unwrap_or(record.ty);
        let error = match (record.place(), self.types().shape(fields_in)) {
            _ if spelling == Spelling::MISSING
                || self.state.lacking.contains(&(fields_in, spelling)) =>
            {
                self.push_poison(span);
                return Ok(());
            }
            (Some(place), Shape::Component { .. }) => {
                return self.entry(record, place, spelling, field_span);
            }
            (Some(place), Shape::Record { .. }) => match self.types().field(fields_in, spelling) {
                Some(field) => {
                    let place = if fields_in == record.ty {
                        place
                    } else {
                        self.follow(record.ty, place, span)
                    };
                    self.emit(Out::Offset { words: field.offset }, span);
                    self.push(field.ty, Form::Place(place.part()), span);
                    return Ok(());
                }
                None => {
                    self.state.lacking.insert((fields_in, spelling));
                    self.no_such_field(&record, fields_in, spelling, field_span)
                }
            },
            _ => Diagnostic::new(
                NOT_A_RECORD,
                span,
                format!("{} is not a record, so it has no fields", self.quote(record.span)),
            )
            .label(self.what_it_is(&record)),
        };
        self.give_up(record, error, span);
        Ok(())
    }

    /// Goes from a reference to its record, which is a variable even if the reference is not.
    fn follow(&mut self, reference: Type, place: Place, span: Span) -> Place {
        self.emit(Out::Fetch { ty: reference }, span);
        self.apply(Primitive::CheckNull, 1, span);
        self.emit(Out::Dereference, span);
        Place { access: Access::ReadWrite, ..place }
    }

    fn no_such_field(
        &self,
        record: &Operand,
        ty: Type,
        spelling: Spelling,
        span: Span,
    ) -> Diagnostic {
        let tables = self.tables();
        let text = tables.spelling(spelling);
        let error = Diagnostic::new(
            NO_SUCH_FIELD,
            span,
            format!("{} has no field `{text}`", self.quote(record.span)),
        )
        .label(format!("not a field of {}", self.show_type(ty)));
        let near = match tables.types.shape(ty) {
            Shape::Record { fields } if tables.errors() < limits::LISTED_ERRORS => {
                nearest(text, fields.iter().map(|field| tables.spelling(field.spelling)))
            }
            _ => None,
        };
        near.into_iter().fold(error, |error, near| error.help(format!("did you mean `{near}`?")))
    }

    pub fn subscript(&mut self) -> Result<()> {
        let array = self.pop()?;
        let span = array.span;
        match (array.place(), self.types().shape(array.ty)) {
            (Some(_), Shape::Array { .. }) => {}
            (Some(_), Shape::HeapArray { .. } | Shape::DynamicArray { .. }) => {
                self.emit(Out::Fetch { ty: array.ty }, span);
            }
            _ => {
                let message = format!(
                    "{} is not an array variable, so it takes no subscript",
                    self.quote(span)
                );
                let mut error =
                    Diagnostic::new(NOT_AN_ARRAY, span, message).label(self.what_it_is(&array));
                if let Form::Routine(..) = array.form {
                    error = error.help("the arguments of a call go in parentheses");
                }
                self.give_up(array, error, span);
                return Ok(());
            }
        }
        self.push(array.ty, array.form, span);
        Ok(())
    }

    pub fn index(&mut self, span: Span) -> Result<()> {
        let (mut index, array) = (self.pop()?, self.pop()?);
        match (array.place(), self.types().shape(array.ty)) {
            (Some(place), &Shape::Array { element, subscript, .. }) => {
                self.expect(&mut index, self.types().class(subscript), Purpose::Subscript)?;
                self.emit(Out::Index { array: array.ty }, span);
                self.push(element, Form::Place(place.part()), span);
            }
            (Some(place), &(Shape::HeapArray { element } | Shape::DynamicArray { element })) => {
                self.expect(&mut index, Type::INTEGER, Purpose::Subscript)?;
                self.emit(Out::Literal { value: self.types().size(element) as i32 }, span);
                self.apply(Primitive::Element, 3, span);
                self.emit(Out::Dereference, span);
                self.push(element, Form::Place(place.part()), span);
            }
            _ => self.push_poison(span),
        }
        Ok(())
    }

    /// For the label of a message that says what an operand is not.
    pub fn what_it_is(&self, operand: &Operand) -> String {
        let phrase = self.quote(operand.span);
        match operand.form {
            Form::Routine(..) if self.gives_value(operand) => format!("{phrase} is a function"),
            Form::Routine(..) => format!("{phrase} is a procedure"),
            _ => format!("{phrase} has the type {}", self.show_type(operand.ty)),
        }
    }
}
