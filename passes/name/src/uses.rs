//! What a use of an identifier means.

use ir_formats::codes::name::{
    EARLY_CALL, NOT_A_TYPE, RECURSION, TYPE_AS_VALUE, UNFINISHED_DEFINITION,
};
use ir_formats::formats::{Phrase, TypeSyntax};
use ir_formats::tables::{NameEntry, NameKind, Scope};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling};

use crate::scopes::Meaning;
use crate::undeclared::Wanted;
use crate::{In, Out, Pass, Progress};

const MISSING: Out = Out::Phrase(Phrase::Missing);
const MISSING_TYPE: Out = Out::TypeSyntax(TypeSyntax::MissingType);

impl Pass<'_> {
    #[inline]
    pub fn use_name(&mut self, spelling: Spelling, span: Span) -> Result<Out> {
        let meaning = self.state.scopes.look_up(spelling).map(|binding| binding.meaning);
        if let Some(Meaning::FieldOf(variable)) = meaning {
            self.emit(Out::Use { name: variable }, span);
            return Ok(Phrase::Field { spelling }.into());
        }
        let Some(name) = self.identify(spelling, meaning, Wanted::Operand, span)? else {
            return Ok(MISSING);
        };
        let NameEntry { kind, scope, .. } = *self.streams.tables().name(name);
        let facts = &mut self.state.facts[name.index()];
        facts.used = true;
        let error = match facts.progress {
            _ if kind == NameKind::Type => self.type_as_value(name, span),
            Progress::AwaitingBody
                if kind == NameKind::Function && scope == self.state.scopes.current() =>
            {
                self.early_call(name, span)
            }
            Progress::InBody if !self.rules.recursion => {
                self.state.ahead = self.streams.read()?;
                match self.state.ahead.map(|record| record.op) {
                    Some(In::Phrase(Phrase::Target)) if kind == NameKind::Function => {
                        return Ok(Phrase::Result.into());
                    }
                    _ => self.recursion(name, span),
                }
            }
            _ if self.state.components.allows(name, kind, scope) => return Ok(Out::Use { name }),
            _ => self.out_of_reach(name, span),
        };
        self.streams.report(self.streams.tables().with_declaration(error, name));
        Ok(MISSING)
    }

    pub fn use_type(&mut self, spelling: Spelling, span: Span) -> Result<Out> {
        let binding =
            self.state.scopes.look_up(spelling).filter(|_| !self.rules.separate_type_names);
        let meaning = binding.map(|binding| binding.meaning);
        let Some(name) = self.identify(spelling, meaning, Wanted::Type, span)? else {
            return Ok(MISSING_TYPE);
        };
        let tables = self.streams.tables();
        let kind = tables.name(name).kind;
        if kind == NameKind::Type {
            return Ok(Out::TypeUse { name });
        }
        let message = format!("`{}` is {}, not a type", tables.spelling(spelling), kind.noun());
        let error = Diagnostic::new(NOT_A_TYPE, span, message).label("a type is needed here");
        self.streams.report(tables.with_declaration(error, name));
        Ok(MISSING_TYPE)
    }

    /// The name that a spelling means. If there is none, that has been reported.
    #[inline]
    fn identify(
        &mut self,
        spelling: Spelling,
        meaning: Option<Meaning>,
        wanted: Wanted,
        span: Span,
    ) -> Result<Option<Name>> {
        match meaning {
            Some(Meaning::Declared(name) | Meaning::FieldOf(name)) => return Ok(Some(name)),
            _ if spelling == Spelling::MISSING => {}
            Some(Meaning::Unknown) => {}
            Some(Meaning::Announced(definition)) => self.unfinished(spelling, definition, span),
            None => match self.standard(spelling, span)? {
                None => self.undeclared(spelling, wanted, span),
                name => return Ok(name),
            },
        }
        Ok(None)
    }

    /// A standard name is made when it is first used, so a stream holds only those that matter.
    fn standard(&mut self, spelling: Spelling, span: Span) -> Result<Option<Name>> {
        if self.state.standard[spelling.index()].is_none()
            && let Some(standard) = self.rules.standard(self.streams.tables().spelling(spelling))
        {
            let name = self.new_name(spelling, standard.kind(), Scope::STANDARD, span)?;
            self.state.standard[spelling.index()] = Some(name);
        }
        Ok(self.state.standard[spelling.index()])
    }

    fn type_as_value(&self, name: Name, span: Span) -> Diagnostic {
        let message = format!("`{}` is a type", self.streams.tables().spell(name));
        Diagnostic::new(TYPE_AS_VALUE, span, message)
            .label("a value, variable or routine is needed here")
    }

    fn unfinished(&mut self, spelling: Spelling, definition: Span, span: Span) {
        let text = self.streams.tables().spelling(spelling);
        let error = Diagnostic::new(
            UNFINISHED_DEFINITION,
            span,
            format!("`{text}` is used before its definition is complete"),
        )
        .related(definition, format!("in this scope, `{text}` means what is defined here"))
        .help("a definition can mention only what has been defined before it");
        self.streams.report(error);
    }

    /// Only an initializer can stand between a routine's heading and its body.
    fn early_call(&self, name: Name, span: Span) -> Diagnostic {
        let text = self.streams.tables().spell(name);
        Diagnostic::new(
            EARLY_CALL,
            span,
            format!("an initializer cannot call `{text}`, a function of the same block"),
        )
        .label("it might read a name that has no value yet")
        .help("declare the function in an outer `let`")
    }

    fn recursion(&self, name: Name, span: Span) -> Diagnostic {
        let text = self.streams.tables().spell(name);
        let error = Diagnostic::new(RECURSION, span, format!("`{text}` is used in its own body"))
            .label(format!("{} has no recursion", self.rules.title));
        match self.streams.tables().name(name).kind {
            NameKind::Function => {
                error.help("in its body, a function's name can only stand before `:=`")
            }
            _ => error.help("use a loop"),
        }
    }
}
