//! Signatures, and where a routine finds its parameters.

use ir_formats::codes::decl::{FUNCTION_PARAMETER, FUNCTION_RESULT, STRUCTURED_PARAMETER};
use ir_formats::codes::too_large;
use ir_formats::formats::{Access, Ending, Layout, Role};
use ir_formats::tables::{Mode, Parameter, Shape};
use ir_formats::{Diagnostic, Name, Result, Span, Type};

use crate::components::Owner;
use crate::{Meaning, Pass};

/// A signature with the names of its parameters, which are no part of its type.
#[derive(Default)]
pub struct Heading {
    pub parameters: Vec<(Name, Parameter)>,
    result: Option<Type>,
    pub signature: Type,
    entry: bool,
}

impl Pass<'_> {
    pub fn parameter(&mut self, mode: Mode, name: Name, span: Span) -> Result<()> {
        let mut ty = self.pop_type()?;
        if !self.rules.whole_values && *self.table().shape(ty) != Shape::Basic {
            let message = format!("a parameter cannot have the type `{}`", self.describe(ty));
            let error = Diagnostic::new(STRUCTURED_PARAMETER, span, message).help(format!(
                "{} passes only simple values: pass an element or a field",
                self.rules.title
            ));
            ty = self.reject_type(error);
        }
        let parameter = self.active_parameter(Parameter { mode, ty }, span);
        self.state.meanings[name.index()] = match parameter.mode {
            Mode::Routine => Meaning::Routine(ty),
            Mode::Value | Mode::In | Mode::Univ => Meaning::Variable(ty, Access::ReadOnly),
            Mode::Var | Mode::Copy | Mode::UnivVar => Meaning::Variable(ty, Access::ReadWrite),
            Mode::Out => Meaning::Variable(ty, Access::WriteOnly),
        };
        self.open_heading()?.parameters.push((name, parameter));
        Ok(())
    }

    pub fn returns(&mut self, span: Span) -> Result<()> {
        let mut result = self.pop_type()?;
        if self.rules.simple_functions {
            result = self.simple_function(result, span)?;
        }
        self.open_heading()?.result = Some(result);
        Ok(())
    }

    fn open_heading(&mut self) -> Result<&mut Heading> {
        self.state.signatures.last_mut().ok_or_else(|| self.streams.lacks("`signature`"))
    }

    pub fn signature(&mut self, span: Span) -> Result<Type> {
        let heading = self.streams.pop(&mut self.state.signatures, "`signature`")?;
        let parameters = heading.parameters.iter().map(|&(_, parameter)| parameter).collect();
        let result = heading.result.unwrap_or(Type::VOID);
        let signature = self.streams.intern(Shape::Routine { parameters, result }, span)?;
        self.state.latest_heading = Some(Heading { signature, ..heading });
        Ok(signature)
    }

    pub fn pop_heading(&mut self) -> Result<Heading> {
        let signature = self.pop_type()?;
        let heading = self.state.latest_heading.take().filter(|it| it.signature == signature);
        heading.ok_or_else(|| self.streams.lacks("a signature"))
    }

    pub fn routine(&mut self, name: Name, span: Span) -> Result<()> {
        let mut heading = self.pop_heading()?;
        if let Some(role) = self.state.role.take() {
            heading.entry = role == Role::Entry;
            self.routine_with_role(name, &heading, role);
        }
        self.declare(name, Meaning::Routine(heading.signature), Layout::Routine { name }, span);
        self.state.headings.insert(name, heading);
        Ok(())
    }

    /// The arguments lie just under the frame, the first lowest, so their offsets are negative.
    pub fn body(&mut self, name: Name, ending: Ending, span: Span) -> Result<()> {
        let heading =
            self.state.headings.remove(&name).ok_or_else(|| self.streams.lacks("its `routine`"))?;
        let Heading { parameters, signature, entry, .. } = heading;
        self.state.owners.push(Owner::Routine);
        self.streams.emit(Layout::Body { name, signature, ending, entry }, span);

        let words = self.table().argument_words(signature);
        let most = self.streams.header().machine.maxint();
        if words > most as u64 {
            let heading = self.streams.tables().name(name).span;
            self.streams.report(too_large("this routine's parameter list", words, most, heading));
            return Ok(());
        }
        let mut offset = -(words as i32);
        for (name, parameter) in parameters {
            let (ty, indirect) = (parameter.ty, parameter.mode.by_reference());
            let span = self.streams.tables().name(name).span;
            self.streams.emit(Layout::Parameter { name, ty, offset, indirect }, span);
            offset += self.table().argument_size(parameter) as i32;
        }
        Ok(())
    }

    pub fn end_body(&mut self, span: Span) -> Result<()> {
        let Some(Owner::Routine) = self.state.owners.pop() else {
            return Err(self.streams.lacks("`body`"));
        };
        self.streams.emit(Layout::EndBody, span);
        Ok(())
    }

    /// Concurrent Pascal's functions change nothing through their parameters, and give one number.
    fn simple_function(&mut self, result: Type, span: Span) -> Result<Type> {
        let parameters = self.open_heading()?.parameters.clone();
        for (name, Parameter { mode, ty }) in parameters {
            if matches!(mode, Mode::Var | Mode::UnivVar) && ty != Type::POISON {
                let span = self.streams.tables().name(name).span;
                let error = Diagnostic::new(
                    FUNCTION_PARAMETER,
                    span,
                    "a function cannot have a `var` parameter",
                )
                .help("remove the `var`, or make the routine a procedure");
                self.streams.report(error);
            }
        }
        if matches!(result, Type::POISON | Type::REAL) || self.table().range(result).is_some() {
            return Ok(result);
        }
        let message =
            format!("a function cannot return a value of type `{}`", self.describe(result));
        let error = Diagnostic::new(FUNCTION_RESULT, span, message)
            .label("the result must be of an index type, or real")
            .help("make it a procedure with a `var` parameter");
        Ok(self.reject_type(error))
    }
}
