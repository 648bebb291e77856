//! Signatures, and the routines that have them.

use ir_formats::codes::too_large;
use ir_formats::formats::{Access, Ending, Layout};
use ir_formats::tables::{Mode, Parameter};
use ir_formats::{Name, Result, Span, Type};

use crate::names::Meaning;
use crate::{Analyzer, extensions, layout};

/// A signature with the names of its parameters, which are no part of its type.
#[derive(Default)]
pub struct Heading {
    pub parameters: Vec<(Name, Parameter)>,
    result: Option<Type>,
    pub signature: Type,
    /// Always false in Triangle.
    pub entry: bool,
}

impl Analyzer<'_> {
    /// Parameter ::= Type parameter
    pub fn parameter(&mut self, mode: Mode, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        let parameter = extensions::restrict_parameter(&mut self.streams, mode, ty, span);
        self.meanings[name.index()] = match parameter.mode {
            Mode::Value => Meaning::Variable(parameter.ty, Access::ReadOnly),
            Mode::Var => Meaning::Variable(parameter.ty, Access::ReadWrite),
            Mode::Routine => Meaning::Routine(parameter.ty),
            other => Meaning::Variable(parameter.ty, extensions::access(other)),
        };
        self.open_heading()?.parameters.push((name, parameter));
        Ok(())
    }

    /// Result ::= Type returns
    pub fn returns(&mut self, span: Span) -> Result<()> {
        let mut result = self.pop_type()?;
        if self.rules.simple_functions {
            result = extensions::restrict_function(self, result, span)?;
        }
        self.open_heading()?.result = Some(result);
        Ok(())
    }

    pub fn open_heading(&mut self) -> Result<&mut Heading> {
        self.signatures.last_mut().ok_or_else(|| self.streams.lacks("`signature`"))
    }

    /// Signature ::= signature Parameter* [Result] end-signature
    pub fn end_signature(&mut self, span: Span) -> Result<()> {
        let heading = self.streams.pop(&mut self.signatures, "`signature`")?;
        let parameters = heading.parameters.iter().map(|&(_, parameter)| parameter).collect();
        let result = heading.result.unwrap_or(Type::VOID);
        let signature = layout::routine(&mut self.streams, parameters, result, span)?;
        self.latest_heading = Some(Heading { signature, ..heading });
        self.types.push(signature);
        Ok(())
    }

    pub fn pop_heading(&mut self) -> Result<Heading> {
        let signature = self.pop_type()?;
        match self.latest_heading.take() {
            Some(heading) if heading.signature == signature => Ok(heading),
            _ => Err(self.streams.lacks("a signature")),
        }
    }

    /// Declaration ::= Signature routine
    pub fn routine(&mut self, name: Name, span: Span) -> Result<()> {
        let heading = self.pop_heading()?;
        self.meanings[name.index()] = Meaning::Routine(heading.signature);
        self.headings.insert(name, heading);
        self.streams.emit(Layout::Routine { name }, span);
        Ok(())
    }

    /// Starts a body, and says where it finds each parameter.
    pub fn body(&mut self, name: Name, ending: Ending, span: Span) -> Result<()> {
        let Some(Heading { parameters, signature, entry, .. }) = self.headings.remove(&name) else {
            return Err(self.streams.lacks("its `routine`"));
        };
        self.open_bodies.push(name);
        self.streams.emit(Layout::Body { name, signature, ending, entry }, span);

        let types = &self.streams.tables().types;
        let (offsets, size) = layout::parameters(types, parameters.iter().map(|&(_, it)| it));
        let most = self.streams.header().machine.maxint();
        if size > most as u64 {
            let heading = self.streams.tables().name(name).span;
            self.streams.report(too_large("this routine's parameter list", size, most, heading));
            return Ok(());
        }
        for ((name, Parameter { mode, ty }), offset) in parameters.into_iter().zip(offsets) {
            let (offset, indirect) = (offset as i32, mode.by_reference());
            let span = self.streams.tables().name(name).span;
            self.streams.emit(Layout::Parameter { name, ty, offset, indirect }, span);
        }
        Ok(())
    }

    pub fn end_body(&mut self, span: Span) -> Result<()> {
        self.streams.pop(&mut self.open_bodies, "`body`")?;
        self.streams.emit(Layout::EndBody, span);
        Ok(())
    }
}
