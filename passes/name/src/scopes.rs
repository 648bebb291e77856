//! The identification table, after Hartmann.
//!
//! Each spelling has one current meaning, so a look-up is one indexing. A declaration saves the
//! meaning that it hides on the *update stack*. The *display* has a level for each open scope,
//! which marks where its updates start, and closing the scope undoes them.

use std::collections::VecDeque;

use ir_formats::tables::{Column, Scope};
use ir_formats::{Name, Span, Spelling};

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Declared(Name),
    /// Its declaration was broken or repeated, so nothing is held against a use.
    Unknown,
    /// The scope is going to declare it, here.
    Announced(Span),
    /// A field of the variable that a `with` has given this name.
    FieldOf(Name),
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub meaning: Meaning,
    pub scope: Scope,
}

/// What has opened a scope, and so what must close it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Opener {
    #[default]
    Program,
    Block,
    Signature,
    Body,
    Component,
}

#[derive(Default)]
pub struct Level {
    pub scope: Scope,
    pub opener: Opener,
    first_update: usize,
    /// The routines whose bodies are still to come, with their parameters.
    pub awaiting_bodies: VecDeque<(Name, Closed)>,
    /// In a body: whose it is.
    pub routine: Name,
    /// In a signature: whether it has a result.
    pub returns: bool,
    /// Inside a `with` that was wrong, where any identifier might be a field.
    pub lenient: bool,
    /// How many of its declarations lack their identifier.
    pub nameless: u32,
}

/// What a scope held. That of a signature is opened again for the body.
pub struct Closed {
    pub level: Level,
    pub meanings: Vec<(Spelling, Meaning)>,
}

pub struct Scopes {
    /// By spelling.
    bindings: Column<Option<Binding>>,
    updates: Vec<(Spelling, Option<Binding>)>,
    /// The display: the innermost level, and those around it.
    level: Level,
    outer: Vec<Level>,
    newest: Scope,
}

impl Default for Scopes {
    fn default() -> Self {
        let scope = Scope(Scope::STANDARD.0 + 1);
        let (bindings, updates, outer) = Default::default();
        Scopes {
            bindings,
            updates,
            level: Level { scope, ..Level::default() },
            outer,
            newest: scope,
        }
    }
}

impl Scopes {
    #[inline]
    pub fn look_up(&self, spelling: Spelling) -> Option<Binding> {
        self.bindings[spelling.index()]
    }

    /// What the innermost scope itself says about a spelling.
    pub fn look_up_locally(&self, spelling: Spelling) -> Option<Meaning> {
        self.look_up(spelling).filter(|it| it.scope == self.current()).map(|it| it.meaning)
    }

    pub fn bind(&mut self, spelling: Spelling, meaning: Meaning) {
        let scope = self.current();
        let hidden = self.bindings[spelling.index()].replace(Binding { meaning, scope });
        if hidden.is_none_or(|hidden| hidden.scope != scope) {
            self.updates.push((spelling, hidden));
        }
    }

    pub fn open(&mut self, opener: Opener) {
        self.newest = Scope(self.newest.0 + 1);
        self.reopen(self.newest, opener);
    }

    pub fn reopen(&mut self, scope: Scope, opener: Opener) {
        let (first_update, lenient) = (self.updates.len(), self.level.lenient);
        let level = Level { scope, opener, first_update, lenient, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, level));
    }

    pub fn close(&mut self) -> Closed {
        let meanings = self.local_meanings().collect();
        for (spelling, hidden) in self.updates.drain(self.level.first_update..) {
            self.bindings[spelling.index()] = hidden;
        }
        let around = self.outer.pop().unwrap_or_default();
        Closed { level: std::mem::replace(&mut self.level, around), meanings }
    }

    /// What the innermost scope declares, in order.
    pub fn local_meanings(&self) -> impl Iterator<Item = (Spelling, Meaning)> {
        let updates = self.updates[self.level.first_update..].iter();
        updates.filter_map(|&(spelling, _)| Some((spelling, self.look_up(spelling)?.meaning)))
    }

    /// The spellings that have a meaning, the innermost first.
    pub fn visible(&self) -> impl Iterator<Item = Spelling> {
        self.updates.iter().rev().map(|&(spelling, _)| spelling)
    }

    /// Uses up a declaration that lacks its identifier, if one is in scope.
    pub fn take_nameless(&mut self) -> bool {
        let mut levels = std::iter::once(&mut self.level).chain(self.outer.iter_mut().rev());
        levels.find(|level| level.nameless > 0).map(|level| level.nameless -= 1).is_some()
    }

    pub fn innermost(&mut self) -> &mut Level {
        &mut self.level
    }

    pub fn current(&self) -> Scope {
        self.level.scope
    }

    /// The scope that was opened last. It may have closed.
    pub fn newest(&self) -> Scope {
        self.newest
    }
}
