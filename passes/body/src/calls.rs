//! Calls. The arguments wait on the operand stack until the call ends: if their number is wrong,
//! that is the one mistake, and their types are not held against them.

use ir_formats::codes::body::{ARGUMENT_COUNT, BAD_CALL};
use ir_formats::formats::Passing;
use ir_formats::languages::Standard;
use ir_formats::tables::NameKind;
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};

use crate::arguments::Argument;
use crate::operand::{Callee, Form, Operand};
use crate::{Out, Pass};

/// A call whose arguments are being read. Its routine is on the operand stack, under them.
pub struct Call {
    in_expression: bool,
    passing: Vec<(Passing, Span)>,
}

impl Pass<'_> {
    pub fn routine(&mut self, name: Name, signature: Type, span: Span) {
        self.emit(Out::Closure { name }, span);
        self.push(signature, Form::Routine(name, Callee::Declared), span);
    }

    pub fn standard_routine(&mut self, name: Name, signature: Type, span: Span) -> Result<()> {
        let (callee, primitive) = match self.rules.standard(self.tables().spell(name)) {
            Some(Standard::Routine(_, _, primitive)) => (Callee::Primitive(primitive), primitive),
            Some(Standard::Generic(generic)) => (Callee::Generic(generic), Primitive::Id),
            _ => return Err(self.streams.malformed("this is no standard routine")),
        };
        self.emit(Out::PrimitiveClosure { primitive }, span);
        self.push(signature, Form::Routine(name, callee), span);
        Ok(())
    }

    /// Whether a routine is a function.
    pub fn gives_value(&self, routine: &Operand) -> bool {
        match self.types().signature(routine.ty) {
            Some((_, result)) => result != Type::VOID,
            None => self.tables().name(routine.name()).kind == NameKind::Function,
        }
    }

    pub fn call(&mut self, in_expression: bool) -> Result<()> {
        let mut routine = self.pop()?;
        match routine.form {
            Form::Routine(_, callee) if self.gives_value(&routine) == in_expression => {
                // A routine that is called at once needs no closure.
                if callee != Callee::Entry {
                    self.state.draft.retract();
                }
            }
            _ => {
                let error = self
                    .tables()
                    .with_declaration(self.bad_call(&routine, in_expression), routine.name());
                self.reject(&mut routine, error);
            }
        }
        self.start_call(routine, in_expression);
        Ok(())
    }

    pub fn start_call(&mut self, routine: Operand, in_expression: bool) {
        self.state.operands.push(routine);
        self.state.calls.push(Call { in_expression, passing: Vec::new() });
    }

    #[cold]
    fn bad_call(&self, routine: &Operand, in_expression: bool) -> Diagnostic {
        let (phrase, command) = (self.quote(routine.span), self.rules.notation.command);
        let error = |message| Diagnostic::new(BAD_CALL, routine.span, message);
        match routine.form {
            Form::Routine(..) if in_expression => error(format!("{phrase} gives no value"))
                .label(format!("it can be called only as a {command}")),
            Form::Routine(..) => {
                error(format!("{phrase} is a function, and cannot be called as a {command}"))
                    .label("its result would be lost")
                    .help("assign the result to a variable")
            }
            _ if self.types().element_size(routine.ty).is_some() => {
                error(format!("{phrase} is an array, and cannot be called"))
                    .help("a subscript goes in brackets")
            }
            _ => error(format!("{phrase} is not a routine, and cannot be called"))
                .label(self.what_it_is(routine)),
        }
    }

    /// A function's name alone, where that calls it.
    pub fn bare_call(&mut self) -> Result<()> {
        let span = self.state.operands.last().map(|routine| routine.span).unwrap_or_default();
        self.call(true)?;
        self.end_call(span)
    }

    pub fn argument(&mut self, passing: Passing, span: Span) -> Result<()> {
        let call =
            self.state.calls.last_mut().ok_or_else(|| self.streams.lacks("the start of a call"))?;
        call.passing.push((passing, span));
        Ok(())
    }

    pub fn end_call(&mut self, span: Span) -> Result<()> {
        let Call { in_expression, passing } =
            self.streams.pop(&mut self.state.calls, "the start of a call")?;
        let operands = self.pop_many(passing.len())?;
        let routine = self.pop()?;
        let span = routine.span.to(span);
        let mut result = Type::POISON;
        if let Form::Routine(name, callee) = routine.form {
            let numbered = operands.into_iter().zip(passing).zip(1..);
            let mut arguments: Vec<_> = numbered
                .map(|((operand, (passing, span)), number)| Argument {
                    operand,
                    passing,
                    span,
                    routine: name,
                    number,
                })
                .collect();
            result = match callee {
                Callee::Generic(generic) => {
                    self.call_generic(name, generic, &mut arguments, span)?
                }
                _ => self.call_routine(name, callee, routine.ty, &mut arguments, span)?,
            };
        }
        if in_expression {
            self.push(result, Form::Value, span);
        }
        Ok(())
    }

    /// Checks the arguments and writes the call. Gives the type of the result.
    fn call_routine(
        &mut self,
        name: Name,
        callee: Callee,
        signature: Type,
        arguments: &mut [Argument],
        span: Span,
    ) -> Result<Type> {
        let (parameters, result) = self
            .types()
            .signature(signature)
            .ok_or_else(|| self.streams.malformed("the routine has no signature"))?;
        let parameters = parameters.to_vec();
        if !self.count_is(parameters.len(), name, arguments, span) {
            return Ok(Type::POISON);
        }
        for (argument, parameter) in arguments.iter_mut().zip(parameters) {
            self.pass(argument, parameter)?;
            if matches!(callee, Callee::Initial { .. }) && parameter.mode.by_reference() {
                // The component keeps the address plus 1, so that 0 can mean it has none yet.
                self.append(
                    &mut argument.operand,
                    Out::Apply { primitive: Primitive::Succ, count: 1 },
                );
            }
        }
        match callee {
            Callee::Primitive(primitive) => self.apply(primitive, arguments.len() as u32, span),
            Callee::Entry | Callee::Initial { process: false } => {
                self.emit(Out::CallEntry { name, signature }, span)
            }
            Callee::Initial { process: true } => {
                self.emit(Out::StartProcess { name, signature }, span)
            }
            Callee::Declared | Callee::Generic(_) => self.emit(Out::Call { name, signature }, span),
        }
        Ok(result)
    }

    /// Reports a call that does not have this many arguments.
    pub fn count_is(
        &mut self,
        wanted: usize,
        routine: Name,
        arguments: &[Argument],
        span: Span,
    ) -> bool {
        if arguments.len() == wanted {
            return true;
        }
        // A poisoned argument may be what is left of a comma too many, or of one too few.
        if !arguments.iter().any(|argument| argument.operand.is_poison()) {
            let count = |count| match count {
                0 => "no arguments".to_owned(),
                1 => "1 argument".to_owned(),
                _ => format!("{count} arguments"),
            };
            let message = format!("`{}` takes {}", self.tables().spell(routine), count(wanted));
            let error = Diagnostic::new(ARGUMENT_COUNT, span, message)
                .label(format!("this call has {}", count(arguments.len())));
            self.streams.report(self.tables().with_declaration(error, routine));
        }
        false
    }
}
