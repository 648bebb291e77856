//! `with v`, which brings the fields or entries of v into scope.
//!
//! They are not entered in the identification table, for then each `with` would cost as much as
//! its record is long. A use asks the open `with`s first.

use ir_formats::tables::{Column, NameKind, Scope};
use ir_formats::{Name, Result, Span, Spelling};

use super::outlines::{Outline, Outlines};
use crate::Resolver;
use crate::scopes::Scopes;

#[derive(Default)]
pub struct OpenWiths {
    /// The innermost is last.
    withs: Vec<With>,
    /// By outline: where it is open in `withs`.
    depths: Column<Vec<usize>>,
    /// By spelling: the innermost variable when it was last searched for, and what was found.
    answers: Column<(Name, Option<usize>)>,
    /// How many `with`s have fields that are not known.
    broken: usize,
}

struct With {
    /// The name that stands for its variable.
    variable: Name,
    scope: Scope,
    record: Option<Outline>,
}

impl OpenWiths {
    /// Opens the latest place, and gives the name that now stands for it.
    pub fn open(
        &mut self,
        resolver: &mut Resolver,
        outlines: &Outlines,
        span: Span,
    ) -> Result<Name> {
        let scope = resolver.scopes.current();
        let variable = resolver.new_name(Spelling::MISSING, NameKind::With, scope, span)?;
        let record = outlines.latest_record();
        match record {
            Some(record) => self.depths[record].push(self.withs.len()),
            None => self.broken += 1,
        }
        self.withs.push(With { variable, scope, record });
        resolver.undeclared.lenient = self.broken > 0;
        Ok(variable)
    }

    /// Closes those whose block has just ended.
    pub fn close_ended(&mut self, resolver: &mut Resolver) {
        while let Some(with) = self.withs.pop_if(|with| with.scope > resolver.scopes.current()) {
            match with.record {
                Some(record) => {
                    self.depths[record].pop();
                }
                None => self.broken -= 1,
            }
        }
        resolver.undeclared.lenient = self.broken > 0;
    }

    /// The variable of which this spelling means a field, if it means one.
    pub fn find(
        &mut self,
        scopes: &Scopes,
        outlines: &Outlines,
        spelling: Spelling,
    ) -> Option<Name> {
        let innermost = self.withs.last()?.variable;
        if self.answers[spelling.index()].0 != innermost {
            self.answers[spelling.index()] = (innermost, self.search(outlines, spelling));
        }
        let with = &self.withs[self.answers[spelling.index()].1?];
        let hidden = scopes.look_up(spelling).is_some_and(|binding| binding.scope > with.scope);
        if hidden { None } else { Some(with.variable) }
    }

    /// Both the open `with`s and the records with such a field can be many, so it takes the fewer.
    fn search(&self, outlines: &Outlines, spelling: Spelling) -> Option<usize> {
        let owners = outlines.with_field(spelling);
        if owners.len() < self.withs.len() {
            owners.iter().filter_map(|&record| self.depths[record].last().copied()).max()
        } else {
            let has_field = |record| outlines.has_field(record, spelling);
            self.withs.iter().rposition(|with| with.record.is_some_and(has_field))
        }
    }

    /// All the fields in scope, the innermost first.
    pub fn fields(&self, outlines: &Outlines) -> impl Iterator<Item = Spelling> {
        let records = self.withs.iter().rev().filter_map(|with| with.record);
        records.flat_map(|record| outlines.spellings(record).rev())
    }
}
