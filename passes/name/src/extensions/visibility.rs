//! Where a name can be seen in the languages that differ from Triangle, in which that is simply
//! from its declaration to the end of its scope.

use std::collections::VecDeque;

use ir_formats::codes::name::{EARLY_CALL, HIDDEN_NAME, UNFINISHED_DEFINITION};
use ir_formats::tables::{NameKind, Tables};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling};

use crate::scopes::{Meaning, Scopes};
use crate::{Resolver, Streams};

/// Parva's local variables, which all get their storage when their block starts, and come into
/// scope one by one.
#[derive(Default)]
pub struct Reserved {
    hidden: VecDeque<(Spelling, Name)>,
}

impl Reserved {
    pub fn reserve(
        &mut self,
        resolver: &mut Resolver,
        spelling: Spelling,
        span: Span,
    ) -> Result<Name> {
        let scope = resolver.scopes.current();
        let name = resolver.new_name(spelling, NameKind::Variable, scope, span)?;
        self.hidden.push_back((spelling, name));
        Ok(name)
    }

    pub fn reveal(&mut self, resolver: &mut Resolver) -> Result<()> {
        let oldest = self.hidden.pop_front();
        let (spelling, name) = oldest.ok_or_else(|| resolver.streams.lacks("`reserve`"))?;
        resolver.bind(spelling, name);
        Ok(())
    }
}

/// In Parva no name may hide another.
pub fn forbid_hiding(streams: &mut Streams, outer: Name, inner: Name) {
    let (tables, language) = (streams.tables(), streams.rules().title);
    let message = format!("`{}` is already in use", tables.spell(inner));
    let error = Diagnostic::new(HIDDEN_NAME, tables.name(inner).span, message)
        .label(format!("this would hide {}", tables.name(outer).kind.noun()))
        .help(format!("in {language} no name may hide another, so rename one of them"));
    streams.report(tables.with_declaration(error, outer));
}

/// In Concurrent Pascal and EPL a name hides its outer meanings even before it is declared.
pub fn announce(scopes: &mut Scopes, spelling: Spelling, span: Span) {
    if scopes.look_up(spelling).is_none_or(|binding| binding.scope != scopes.current()) {
        scopes.bind(spelling, Meaning::Announced(span));
    }
}

pub fn forbid_early_use(streams: &mut Streams, spelling: Spelling, definition: Span, span: Span) {
    let text = streams.tables().spelling(spelling);
    let message = format!("`{text}` is used before its definition is complete");
    let error = Diagnostic::new(UNFINISHED_DEFINITION, span, message)
        .related(definition, format!("in this scope, `{text}` means what is defined here"))
        .help("a definition can mention only what has been defined before it");
    streams.report(error);
}

/// Whether a function of the innermost scope still waits for its body. Only MiniTriangle's
/// initializers can stand between the two. Bodies come in the order of their names.
pub fn is_early_call(resolver: &Resolver, function: Name) -> bool {
    let level = &resolver.scopes.innermost;
    level.awaiting_bodies.front().is_some_and(|(first, _)| first.index() <= function.index())
        && resolver.streams.tables().name(function).scope == level.scope
}

pub fn early_call(tables: &Tables, function: Name, span: Span) -> Diagnostic {
    let text = tables.spell(function);
    let message = format!("an initializer cannot call `{text}`, a function of the same block");
    let error = Diagnostic::new(EARLY_CALL, span, message)
        .label("it might read a name that has no value yet")
        .help("declare the function in an outer `let`");
    tables.with_declaration(error, function)
}
