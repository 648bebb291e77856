//! The warning for a variable that is declared and never mentioned again.

use ir_formats::codes::name::UNUSED_VARIABLE;
use ir_formats::tables::{Column, NameEntry, NameKind};
use ir_formats::{Diagnostic, Name};

use super::Undeclared;
use crate::Streams;
use crate::scopes::{Closed, Meaning};

#[derive(Default)]
pub struct Unused {
    /// By name.
    used: Column<bool>,
}

impl Unused {
    pub fn note_use(&mut self, name: Name) {
        self.used[name.index()] = true;
    }

    /// Warns of the unused variables of a scope that has ended, unless their uses are misspelt.
    pub fn warn(&self, streams: &mut Streams, scope: &Closed, undeclared: &Undeclared) {
        if !streams.rules().warns_of_unused_variables {
            return;
        }
        for &(_, meaning) in &scope.meanings {
            let Meaning::Declared(name) = meaning else { continue };
            let NameEntry { kind, span, .. } = *streams.tables().name(name);
            if kind == NameKind::Variable && !self.used[name.index()] && !undeclared.was_meant(name)
            {
                let text = streams.tables().spell(name);
                let message = format!("the variable `{text}` is never used");
                let warning = Diagnostic::new(UNUSED_VARIABLE, span, message);
                streams.report(warning.help("remove its declaration"));
            }
        }
    }
}
