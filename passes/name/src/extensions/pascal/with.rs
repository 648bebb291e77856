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
    /// How many of them have fields that are not known.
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
    pub fn find(&self, scopes: &Scopes, outlines: &Outlines, spelling: Spelling) -> Option<Name> {
        // Either list can be long, so the shorter is searched.
        let owners = outlines.with_field(spelling);
        let with = if owners.len() < self.withs.len() {
            let depths = owners.iter().filter_map(|&record| self.depths[record].last());
            &self.withs[*depths.max()?]
        } else {
            let has_field = |record| outlines.has_field(record, spelling);
            self.withs.iter().rfind(|with| with.record.is_some_and(has_field))?
        };
        let hidden = scopes.look_up(spelling).is_some_and(|binding| binding.scope > with.scope);
        if hidden { None } else { Some(with.variable) }
    }

    /// All the fields in scope, the innermost first.
    pub fn fields(&self, outlines: &Outlines) -> impl Iterator<Item = Spelling> {
        let records = self.withs.iter().rev().filter_map(|with| with.record);
        records.flat_map(|record| outlines.spellings(record).rev())
    }
}
