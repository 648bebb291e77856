//! Declarations, and the scopes that hold them.

use ir_formats::formats::TypeSyntax;
use ir_formats::tables::{Entry, NameKind, Scope};
use ir_formats::{Name, Result, Span, Spelling};

use crate::recovery::messages;
use crate::scopes::{Binding, Closed, Meaning, Opener};
use crate::{Out, Resolver, extensions};

impl Resolver<'_> {
    /// Makes a new name, and makes it the meaning of its spelling.
    pub fn declare(&mut self, spelling: Spelling, kind: NameKind, span: Span) -> Result<Name> {
        let name = self.new_name(spelling, kind, self.scopes.current(), span)?;
        self.bind(spelling, name);
        Ok(name)
    }

    pub fn new_name(
        &mut self,
        spelling: Spelling,
        kind: NameKind,
        scope: Scope,
        span: Span,
    ) -> Result<Name> {
        let name = self.streams.tables().next_name();
        self.streams.enter(Entry::Name { index: name.into(), spelling, kind, scope }, span)?;
        Ok(name)
    }

    pub fn bind(&mut self, spelling: Spelling, name: Name) {
        if spelling == Spelling::MISSING {
            return self.undeclared.broken_declaration(&mut self.scopes, spelling);
        }
        let mut meaning = Meaning::Declared(name);
        if let Some(Binding { meaning: Meaning::Declared(older), scope }) =
            self.scopes.look_up(spelling)
        {
            if scope == self.scopes.current() {
                self.streams.report(messages::duplicate_name(self.streams.tables(), older, name));
                meaning = Meaning::Unknown;
            } else if !self.rules.hiding {
                extensions::forbid_hiding(&mut self.streams, older, name);
            }
        }
        self.undeclared.note_declaration(spelling, name, self.scopes.current());
        self.scopes.bind(spelling, meaning);
    }

    /// A repeated field loses its spelling, which poisons the record type.
    pub fn field(&mut self, mut spelling: Spelling, span: Span) -> Result<Out> {
        self.undeclared.note_field(spelling);
        let fields = self.records.last_mut().ok_or_else(|| self.streams.lacks("`record-type`"))?;
        if let Some(first) = fields.insert(spelling, span)
            && spelling != Spelling::MISSING
        {
            let text = self.streams.tables().spelling(spelling);
            self.streams.report(messages::duplicate_field(text, first, span));
            spelling = Spelling::MISSING;
        }
        Ok(TypeSyntax::FieldType { spelling }.into())
    }

    /// A routine is in scope from its heading on. Its parameters wait for the body.
    pub fn routine(&mut self, spelling: Spelling, span: Span) -> Result<Name> {
        let parameters = self.signature.take().ok_or_else(|| self.streams.lacks("a signature"))?;
        let kind = if parameters.level.returns { NameKind::Function } else { NameKind::Procedure };
        let name = self.declare(spelling, kind, span)?;
        self.scopes.innermost.awaiting_bodies.push_back((name, parameters));
        Ok(name)
    }

    pub fn body(&mut self) -> Result<Name> {
        let Some((name, parameters)) = self.scopes.innermost.awaiting_bodies.pop_front() else {
            return Err(self.streams.lacks("a `routine` in its scope"));
        };
        self.reopen(parameters, Opener::Body);
        Ok(name)
    }

    pub fn reopen(&mut self, parameters: Closed, opener: Opener) {
        self.scopes.reopen(parameters.level.scope, opener);
        for (spelling, meaning) in parameters.meanings {
            match meaning {
                // The routine's own name has come into scope since, and might be hidden.
                Meaning::Declared(name) => self.bind(spelling, name),
                _ => self.scopes.bind(spelling, meaning),
            }
        }
    }

    pub fn close(&mut self, opener: Opener) -> Result<Closed> {
        if self.scopes.innermost.opener != opener {
            return Err(self.streams.malformed("this record does not end the scope that is open"));
        }
        if !self.scopes.innermost.awaiting_bodies.is_empty() {
            return Err(self.streams.malformed("a routine of this scope has no body"));
        }
        Ok(self.scopes.close())
    }

    /// Closes a scope for good, and enters it in the tables for the debugger.
    pub fn end_scope(&mut self, opener: Opener, span: Span) -> Result<()> {
        let closed = self.close(opener)?;
        self.unused.warn(&mut self.streams, &closed, &self.undeclared);
        let parent = self.scopes.current();
        self.streams.enter(Entry::Scope { scope: closed.level.scope, parent }, span)
    }
}
