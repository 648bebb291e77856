//! Declarations, and the scopes that hold them.

use ir_formats::codes::name::{DUPLICATE_FIELD, DUPLICATE_NAME, HIDDEN_NAME, UNUSED_VARIABLE};
use ir_formats::formats::TypeSyntax;
use ir_formats::tables::{Entry, NameEntry, NameKind, Scope};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling};

use crate::scopes::{Binding, Closed, Meaning, Opener};
use crate::{Out, Pass, Progress};

impl Pass<'_> {
    /// Makes a new name, and makes it the meaning of its spelling.
    pub fn declare(&mut self, spelling: Spelling, kind: NameKind, span: Span) -> Result<Name> {
        let name = self.new_name(spelling, kind, self.state.scopes.current(), span)?;
        self.state.components.admit(name, &mut self.state.outlines, spelling);
        self.bind(name);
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

    fn bind(&mut self, name: Name) {
        let spelling = self.streams.tables().name(name).spelling;
        if spelling == Spelling::MISSING {
            self.state.scopes.innermost().nameless += 1;
            return;
        }
        let mut meaning = Meaning::Declared(name);
        match self.state.scopes.look_up(spelling) {
            Some(Binding { meaning: Meaning::Declared(first), scope })
                if scope == self.state.scopes.current() =>
            {
                self.duplicate(first, name);
                meaning = Meaning::Unknown;
            }
            Some(Binding { meaning: Meaning::Declared(outer), .. }) if !self.rules.hiding => {
                self.hidden(outer, name);
            }
            _ => {}
        }
        self.state.undeclared.declared(spelling, name, self.state.scopes.current());
        self.state.scopes.bind(spelling, meaning);
    }

    fn duplicate(&mut self, first: Name, second: Name) {
        let tables = self.streams.tables();
        let (text, one, other) = (tables.spell(first), tables.name(first), tables.name(second));
        // A declaration that pass 2 has held back may come from earlier in the source.
        let error = Diagnostic::new(
            DUPLICATE_NAME,
            one.span.max(other.span),
            format!("`{text}` is declared twice"),
        )
        .label("declared again here")
        .related(one.span.min(other.span), "first declared here")
        .help("rename one of them");
        self.streams.report(error);
    }

    fn hidden(&mut self, outer: Name, inner: Name) {
        let tables = self.streams.tables();
        let message = format!("`{}` is already in use", tables.spell(inner));
        let error = Diagnostic::new(HIDDEN_NAME, tables.name(inner).span, message)
            .label(format!("this would hide {}", tables.name(outer).kind.noun()))
            .help(format!(
                "in {} no name may hide another, so rename one of them",
                self.rules.title
            ));
        self.streams.report(tables.with_declaration(error, outer));
    }

    pub fn unknown(&mut self, spelling: Spelling) -> Result<()> {
        match spelling {
            Spelling::MISSING => self.state.scopes.innermost().nameless += 1,
            _ => self.state.scopes.bind(spelling, Meaning::Unknown),
        }
        Ok(())
    }

    /// A repeated field loses its spelling, which poisons the record type.
    pub fn field(&mut self, spelling: Spelling, span: Span) -> Result<Out> {
        let fields =
            self.state.records.last_mut().ok_or_else(|| self.streams.lacks("`record-type`"))?;
        match fields.insert(spelling, span) {
            Some(first) if spelling != Spelling::MISSING => {
                let message = format!(
                    "this record type has two fields `{}`",
                    self.streams.tables().spelling(spelling)
                );
                let error = Diagnostic::new(DUPLICATE_FIELD, span, message)
                    .label("declared again here")
                    .related(first, "first declared here");
                self.streams.report(error);
                Ok(TypeSyntax::FieldType { spelling: Spelling::MISSING }.into())
            }
            _ => Ok(TypeSyntax::FieldType { spelling }.into()),
        }
    }

    /// A routine is in scope from its heading on. Its parameters wait for the body.
    pub fn routine(&mut self, spelling: Spelling, span: Span) -> Result<Name> {
        let parameters = self.take_signature()?;
        let kind = if parameters.level.returns { NameKind::Function } else { NameKind::Procedure };
        let name = self.declare(spelling, kind, span)?;
        self.state.facts[name.index()].progress = Progress::AwaitingBody;
        self.state.scopes.innermost().awaiting_bodies.push_back((name, parameters));
        Ok(name)
    }

    pub fn body(&mut self) -> Result<Name> {
        let next = self.state.scopes.innermost().awaiting_bodies.pop_front();
        let (name, parameters) =
            next.ok_or_else(|| self.streams.lacks("a `routine` in its scope"))?;
        self.state.facts[name.index()].progress = Progress::InBody;
        self.reopen(parameters, Opener::Body);
        self.state.scopes.innermost().routine = name;
        Ok(name)
    }

    pub fn end_body(&mut self, span: Span) -> Result<Out> {
        let routine = self.state.scopes.innermost().routine;
        self.state.facts[routine.index()].progress = Progress::Complete;
        self.end_scope(Opener::Body, span)?;
        Ok(Out::EndBody)
    }

    pub fn take_signature(&mut self) -> Result<Closed> {
        self.state.signature.take().ok_or_else(|| self.streams.lacks("a signature"))
    }

    pub fn reopen(&mut self, parameters: Closed, opener: Opener) {
        self.state.scopes.reopen(parameters.level.scope, opener);
        self.state.scopes.innermost().nameless = parameters.level.nameless;
        for (spelling, meaning) in parameters.meanings {
            match meaning {
                // The routine's own name has come into scope since, and might be hidden.
                Meaning::Declared(name) => self.bind(name),
                _ => self.state.scopes.bind(spelling, meaning),
            }
        }
    }

    pub fn close(&mut self, opener: Opener) -> Result<Closed> {
        let level = self.state.scopes.innermost();
        if level.opener != opener {
            return Err(self.streams.malformed("this record does not end the scope that is open"));
        }
        if !level.awaiting_bodies.is_empty() {
            return Err(self.streams.malformed("a routine of this scope has no body"));
        }
        Ok(self.state.scopes.close())
    }

    pub fn end_scope(&mut self, opener: Opener, span: Span) -> Result<()> {
        let Closed { level, meanings } = self.close(opener)?;
        for (_, meaning) in meanings {
            if let Meaning::Declared(name) = meaning {
                self.warn_if_unused(name);
            }
        }
        let parent = self.state.scopes.current();
        self.streams.enter(Entry::Scope { scope: level.scope, parent }, span)
    }

    fn warn_if_unused(&mut self, name: Name) {
        let NameEntry { kind, span, .. } = *self.streams.tables().name(name);
        let used = self.state.facts[name.index()].used || self.state.components.is_entry(name);
        if kind == NameKind::Variable && !used && self.rules.warns_of_unused_variables {
            let message =
                format!("the variable `{}` is never used", self.streams.tables().spell(name));
            self.streams.report(
                Diagnostic::new(UNUSED_VARIABLE, span, message).help("remove its declaration"),
            );
        }
    }

    pub fn announce(&mut self, spelling: Spelling, span: Span) -> Result<()> {
        if self.state.scopes.look_up_locally(spelling).is_none() {
            self.state.scopes.bind(spelling, Meaning::Announced(span));
        }
        Ok(())
    }

    pub fn reserve(&mut self, spelling: Spelling, span: Span) -> Result<Name> {
        let name =
            self.new_name(spelling, NameKind::Variable, self.state.scopes.current(), span)?;
        self.state.reserved.push_back(name);
        Ok(name)
    }

    pub fn reveal(&mut self) -> Result<()> {
        let name =
            self.state.reserved.pop_front().ok_or_else(|| self.streams.lacks("`reserve`"))?;
        self.bind(name);
        Ok(())
    }

    pub fn list_scope(&mut self, span: Span) -> Result<()> {
        let tables = self.streams.tables();
        let mut text = format!("scope {}:\n", self.state.scopes.current().0);
        for (spelling, meaning) in self.state.scopes.local_meanings() {
            if let Meaning::Declared(name) = meaning {
                text += &format!("  {} {}\n", tables.name(name).kind, tables.spelling(spelling));
            }
        }
        self.streams.enter(Entry::Listing { text }, span)
    }
}
