//! What a use of an identifier means.

use ir_formats::formats::{Phrase, TypeSyntax};
use ir_formats::tables::{NameKind, Scope};
use ir_formats::{Name, Result, Span, Spelling};

use crate::recovery::{Wanted, messages};
use crate::scopes::{Binding, Meaning};
use crate::{Out, Resolver, extensions};

impl Resolver<'_> {
    #[inline(always)] // A quarter of all records are uses.
    pub fn use_name(&mut self, spelling: Spelling, span: Span) -> Result<Out> {
        let binding = self.scopes.look_up(spelling);
        let Some(name) = self.identify(spelling, binding, Wanted::Operand, span)? else {
            return Ok(Phrase::Missing.into());
        };
        self.unused.note_use(name);
        let error = match self.streams.tables().name(name).kind {
            NameKind::Type => messages::type_as_value(&self.streams, name, span),
            NameKind::Function if extensions::is_early_call(self, name) => {
                extensions::early_call(self.streams.tables(), name, span)
            }
            _ => return Ok(Out::Use { name }),
        };
        self.streams.report(error);
        Ok(Phrase::Missing.into())
    }

    pub fn use_type(&mut self, spelling: Spelling, span: Span) -> Result<Out> {
        let binding =
            if self.rules.separate_type_names { None } else { self.scopes.look_up(spelling) };
        let Some(name) = self.identify(spelling, binding, Wanted::Type, span)? else {
            return Ok(TypeSyntax::MissingType.into());
        };
        if self.streams.tables().name(name).kind != NameKind::Type {
            self.streams.report(messages::not_a_type(self.streams.tables(), spelling, name, span));
            return Ok(TypeSyntax::MissingType.into());
        }
        Ok(Out::TypeUse { name })
    }

    /// The name that a spelling means. If there is none, a message says why.
    #[inline(always)] // The same.
    fn identify(
        &mut self,
        spelling: Spelling,
        binding: Option<Binding>,
        wanted: Wanted,
        span: Span,
    ) -> Result<Option<Name>> {
        match binding.map(|binding| binding.meaning) {
            Some(Meaning::Declared(name)) => return Ok(Some(name)),
            _ if spelling == Spelling::MISSING => {}
            Some(Meaning::Unknown) => {}
            Some(Meaning::Announced(definition)) => {
                extensions::forbid_early_use(&mut self.streams, spelling, definition, span);
            }
            None => match self.standard_name(spelling, span)? {
                Some(name) => return Ok(Some(name)),
                None => {
                    self.undeclared.note_use(&self.streams, &self.scopes, spelling, wanted, span)
                }
            },
        }
        Ok(None)
    }

    /// A standard name is made when it is first used, so a stream holds only those that matter.
    fn standard_name(&mut self, spelling: Spelling, span: Span) -> Result<Option<Name>> {
        if self.standard[spelling.index()].is_none()
            && let Some(standard) = self.rules.standard(self.streams.tables().spelling(spelling))
        {
            let name = self.new_name(spelling, standard.kind(), Scope::STANDARD, span)?;
            self.standard[spelling.index()] = Some(name);
        }
        Ok(self.standard[spelling.index()])
    }
}
