//! Calls. The arguments wait on the operand stack until the call ends: if their number is wrong,
//! that is the one mistake, and their types are not held against them.
//!
//! ```text
//! Call ::= Place (call-procedure | call-function) ((Value | Place) argument)* end-call
//! ```

use ir_formats::formats::Passing;
use ir_formats::languages::Standard;
use ir_formats::tables::{Mode, NameKind, Parameter, Tables};
use ir_formats::{Name, Primitive, Result, Span, Type};

use crate::extensions::{self, Extensions, SpecialCallee};
use crate::operands::{Form, Operand};
use crate::recovery::{self, Purpose};
use crate::{Checker, Out};

/// How a routine is called.
#[derive(Clone, Copy)]
pub enum Callee {
    Declared,
    Primitive(Primitive),
    /// In a way that only another language has.
    Special(SpecialCallee),
}

/// A call whose arguments are being read. Its routine is on the operand stack, under them.
pub struct OpenCall {
    pub in_expression: bool,
    pub passing: Vec<(Passing, Span)>,
}

/// A call whose arguments have all been read.
pub struct Call {
    pub name: Name,
    pub signature: Type,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

pub struct Argument {
    /// A place has not been fetched from yet.
    pub operand: Operand,
    pub passing: Passing,
    pub span: Span,
    pub routine: Name,
    /// Counted from 1.
    pub number: usize,
}

impl Argument {
    pub fn purpose(&self) -> Purpose {
        Purpose::Argument(self.routine, self.number)
    }
}

pub fn is_function(tables: &Tables, routine: &Operand) -> bool {
    match tables.types.signature(routine.ty) {
        Some((_, result)) => result != Type::VOID,
        None => tables.name(routine.name()).kind == NameKind::Function,
    }
}

impl Checker<'_> {
    pub fn routine_name(&mut self, name: Name, signature: Type, span: Span) {
        self.emit(Out::Closure { name }, span);
        self.push(signature, Form::Routine(name, Callee::Declared), span);
    }

    pub fn standard_routine(&mut self, name: Name, signature: Type, span: Span) -> Result<()> {
        match self.rules.standard(self.streams.tables().spell(name)) {
            Some(Standard::Routine(_, _, primitive)) => {
                self.emit(Out::PrimitiveClosure { primitive }, span);
                self.push(signature, Form::Routine(name, Callee::Primitive(primitive)), span);
            }
            Some(Standard::Generic(generic)) => extensions::generic(self, name, generic, span),
            _ => return Err(self.streams.malformed("this is no standard routine")),
        }
        Ok(())
    }

    pub fn call(&mut self, in_expression: bool) -> Result<()> {
        let mut routine = self.pop()?;
        if let Form::Routine(_, callee) = routine.form
            && is_function(self.streams.tables(), &routine) == in_expression
        {
            // A routine that is called at once needs no closure.
            if extensions::has_closure(callee) {
                self.pending.retract();
            }
        } else {
            recovery::wrong_call(self, &mut routine, in_expression);
        }
        self.operands.push(routine);
        self.calls.push(OpenCall { in_expression, passing: Vec::new() });
        Ok(())
    }

    pub fn argument(&mut self, passing: Passing, span: Span) -> Result<()> {
        let call =
            self.calls.last_mut().ok_or_else(|| self.streams.lacks("the start of a call"))?;
        call.passing.push((passing, span));
        Ok(())
    }

    pub fn end_call(&mut self, span: Span, extensions: &mut Extensions) -> Result<()> {
        let OpenCall { in_expression, passing } =
            self.streams.pop(&mut self.calls, "the start of a call")?;
        let operands = self.pop_many(passing.len())?;
        let routine = self.pop()?;
        let span = routine.span.to(span);
        let mut result = Type::POISON;
        if let Form::Routine(name, callee) = routine.form {
            let mut arguments = Vec::with_capacity(operands.len());
            for (operand, (passing, span)) in operands.into_iter().zip(passing) {
                let number = arguments.len() + 1;
                arguments.push(Argument { operand, passing, span, routine: name, number });
            }
            let call = Call { name, signature: routine.ty, arguments, span };
            result = match callee {
                Callee::Special(callee) => extensions.call(self, callee, call)?,
                _ => self.make_call(callee, call)?,
            };
        }
        if in_expression {
            self.push(result, Form::Value, span);
        }
        Ok(())
    }

    /// Checks the arguments and writes the call. Gives the type of the result.
    fn make_call(&mut self, callee: Callee, mut call: Call) -> Result<Type> {
        let Some((parameters, result)) = self.parameters_for(&call)? else {
            return Ok(Type::POISON);
        };
        for (argument, parameter) in call.arguments.iter_mut().zip(parameters) {
            self.pass(argument, parameter)?;
        }
        let Call { name, signature, arguments, span } = call;
        match callee {
            Callee::Primitive(primitive) => self.apply(primitive, arguments.len() as u32, span),
            _ => self.emit(Out::Call { name, signature }, span),
        }
        Ok(result)
    }

    /// The parameters and the result of the routine, if the call has an argument for each.
    pub fn parameters_for(&mut self, call: &Call) -> Result<Option<(Vec<Parameter>, Type)>> {
        let Some((parameters, result)) = self.types().signature(call.signature) else {
            return Err(self.streams.malformed("the routine has no signature"));
        };
        let count = parameters.len();
        if count != call.arguments.len() {
            recovery::wrong_count(self, call, count);
            return Ok(None);
        }
        Ok(Some((parameters.to_vec(), result)))
    }

    /// Matches an argument to its parameter.
    pub fn pass(&mut self, argument: &mut Argument, parameter: Parameter) -> Result<()> {
        let Parameter { mode, ty } = parameter;
        if ty == Type::POISON || argument.operand.is_poison() {
            return Ok(());
        }
        let needed = match (mode, self.types().signature(ty)) {
            (Mode::Routine, Some((_, Type::VOID))) => Passing::Proc,
            (Mode::Routine, _) => Passing::Func,
            _ if mode.by_reference() => Passing::Var,
            _ => Passing::Value,
        };
        let purpose = argument.purpose();
        let operand = &mut argument.operand;
        match needed {
            _ if argument.passing != needed && argument.passing != Passing::Any => {
                recovery::wrong_passing(self, argument, needed, ty);
            }
            _ if extensions::arguments::is_special(self.rules, mode, operand) => {
                extensions::arguments::pass(self, argument, parameter)?;
            }
            Passing::Value => {
                self.fetch(operand);
                self.expect(operand, ty, purpose)?;
            }
            Passing::Var => {
                self.expect_variable(operand);
                self.append(operand, Out::Address);
                self.expect_same(operand, ty, purpose);
            }
            _ if matches!(operand.form, Form::Routine(..)) => {
                self.expect_same(operand, ty, purpose)
            }
            _ => recovery::wrong_passing(self, argument, needed, ty),
        }
        Ok(())
    }

    /// Checks the type of a variable or routine that is passed. A signature with a poisoned part
    /// suits any other.
    pub fn expect_same(&mut self, operand: &mut Operand, expected: Type, purpose: Purpose) {
        let (types, found) = (self.types(), operand.ty);
        if !types.same(found, expected) && !types.has_poison(found) && !types.has_poison(expected) {
            let error = self.wording().exact_mismatch(operand, expected, purpose);
            self.reject(operand, error);
        }
    }
}
