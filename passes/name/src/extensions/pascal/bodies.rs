//! Which routines a use stands in. A routine's name is special in its own body.

use ir_formats::codes::name::RECURSION;
use ir_formats::tables::{Column, NameKind};
use ir_formats::{Diagnostic, Name, Span};

use crate::Streams;

#[derive(Default)]
pub struct OpenBodies {
    routines: Vec<Name>,
    /// By name.
    open: Column<bool>,
}

impl OpenBodies {
    pub fn open(&mut self, routine: Name) {
        self.routines.push(routine);
        self.open[routine.index()] = true;
    }

    pub fn close(&mut self) {
        if let Some(routine) = self.routines.pop() {
            self.open[routine.index()] = false;
        }
    }

    pub fn is_open(&self, routine: Name) -> bool {
        self.open[routine.index()]
    }
}

pub fn recursion(streams: &Streams, routine: Name, span: Span) -> Diagnostic {
    let text = streams.tables().spell(routine);
    let error = Diagnostic::new(RECURSION, span, format!("`{text}` is used in its own body"))
        .label(format!("{} has no recursion", streams.rules().title));
    match streams.tables().name(routine).kind {
        NameKind::Function => {
            error.help("in its body, a function's name can only stand before `:=`")
        }
        _ => error.help("use a loop"),
    }
}
