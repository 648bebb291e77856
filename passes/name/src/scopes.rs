//! The identification table, after Hartmann.
//!
//! Each spelling has one current meaning, so a look-up is one indexing. A declaration saves the
//! meaning that it hides on the *update stack*. The *display* has a level for each open scope,
//! which marks where its updates start, and closing the scope undoes them.

use std::collections::VecDeque;

use ir_formats::tables::{Column, Scope};
use ir_formats::{Name, Span, Spelling};

#[derive(Clone, Copy)]
pub enum Meaning {
    Declared(Name),
    /// Its declaration was broken or repeated, so nothing is held against a use.
    Unknown,
    /// The scope is going to declare it, here. Triangle never announces a name.
    Announced(Span),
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
    Extension,
}

#[derive(Default)]
pub struct Level {
    pub scope: Scope,
    pub opener: Opener,
    first_update: usize,
    /// The routines whose bodies are still to come, with their parameters.
    pub awaiting_bodies: VecDeque<(Name, Closed)>,
    /// In a signature: whether it has a result.
    pub returns: bool,
}

/// What a scope held. That of a signature is opened again for the body.
pub struct Closed {
    pub level: Level,
    pub meanings: Vec<(Spelling, Meaning)>,
}

pub struct Scopes {
    /// By spelling.
    bindings: Column<Option<Binding>>,
    /// Each spelling that an open scope has declared, with the binding that it hid.
    pub updates: Vec<(Spelling, Option<Binding>)>,
    /// The display.
    pub innermost: Level,
    pub outer: Vec<Level>,
    /// The scope that was opened last. It may have closed.
    pub newest: Scope,
}

impl Scopes {
    pub fn new() -> Self {
        let program = Scope(Scope::STANDARD.0 + 1);
        Scopes {
            bindings: Column::default(),
            updates: Vec::new(),
            innermost: Level { scope: program, ..Level::default() },
            outer: Vec::new(),
            newest: program,
        }
    }

    pub fn current(&self) -> Scope {
        self.innermost.scope
    }

    pub fn look_up(&self, spelling: Spelling) -> Option<Binding> {
        self.bindings[spelling.index()]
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
        let level = Level { scope, opener, first_update: self.updates.len(), ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.innermost, level));
    }

    pub fn close(&mut self) -> Closed {
        let meanings = self.local_meanings().collect();
        for (spelling, hidden) in self.updates.drain(self.innermost.first_update..) {
            self.bindings[spelling.index()] = hidden;
        }
        let around = self.outer.pop().unwrap_or_default();
        Closed { level: std::mem::replace(&mut self.innermost, around), meanings }
    }

    /// What the innermost scope declares, in order.
    pub fn local_meanings(&self) -> impl Iterator<Item = (Spelling, Meaning)> {
        let updates = self.updates[self.innermost.first_update..].iter();
        updates.filter_map(|&(spelling, _)| Some((spelling, self.look_up(spelling)?.meaning)))
    }
}
