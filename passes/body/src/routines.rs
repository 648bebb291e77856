//! The bodies of routines, and their results.

use ir_formats::codes::body::BAD_RETURN;
use ir_formats::formats::{Access, Ending, Layout};
use ir_formats::{Diagnostic, Name, Result, Span, Type};

use crate::components::Gate;
use crate::mismatch::Purpose;
use crate::operand::{Form, Place};
use crate::{Out, Pass};

pub struct Routine {
    name: Name,
    result: Type,
    ending: Ending,
    pub gate: Gate,
    /// How many of its loops are open.
    pub loops: usize,
}

impl Default for Routine {
    fn default() -> Self {
        Routine {
            name: Name::NONE,
            result: Type::VOID,
            ending: Ending::Plain,
            gate: Gate::None,
            loops: 0,
        }
    }
}

impl Pass<'_> {
    pub fn layout(&mut self, layout: Layout, span: Span) -> Result<()> {
        if layout == Layout::EndBody {
            self.leave_monitor(span);
        }
        self.emit(layout, span);
        match layout {
            Layout::Body { name, signature, ending, entry } => {
                self.body(name, signature, ending)?;
                self.enter_monitor(if entry { Gate::Entry } else { Gate::None }, span);
            }
            Layout::InitialBody { name, signature } => {
                self.body(name, signature, Ending::Plain)?;
                self.enter_monitor(Gate::Initial, span);
            }
            Layout::EndBody => {
                self.state.routine = self.streams.pop(&mut self.state.outer_routines, "`body`")?
            }
            Layout::Component { kind } => self.state.components.push(kind),
            Layout::EndComponent => drop(self.state.components.pop()),
            _ => {}
        }
        Ok(())
    }

    fn body(&mut self, name: Name, signature: Type, ending: Ending) -> Result<()> {
        let (_, result) = self
            .types()
            .signature(signature)
            .ok_or_else(|| self.streams.malformed("this type is no signature"))?;
        let routine = Routine { name, result, ending, ..Routine::default() };
        self.state.outer_routines.push(std::mem::replace(&mut self.state.routine, routine));
        Ok(())
    }

    pub fn return_value(&mut self, span: Span) -> Result<()> {
        let Routine { name, result, .. } = self.state.routine;
        let mut value = self.pop()?;
        if result != Type::VOID {
            return self.expect(&mut value, result, Purpose::Result(name));
        }
        let error = Diagnostic::new(
            BAD_RETURN,
            span,
            format!("`{}` has no result to return", self.tables().spell(name)),
        )
        .help("write `return` alone, or give the function a type");
        self.reject(&mut value, self.tables().with_declaration(error, name));
        Ok(())
    }

    pub fn return_nothing(&mut self, span: Span) {
        let Routine { name, result, .. } = self.state.routine;
        if !matches!(result, Type::VOID | Type::POISON) {
            let (text, ty) = (self.tables().spell(name), self.show_type(result));
            let error = Diagnostic::new(BAD_RETURN, span, format!("`{text}` must return a value"))
                .label(format!("expected a value of type {ty}"));
            self.streams.report(self.tables().with_declaration(error, name));
        }
    }

    /// The place in which a function with commands for a body builds its result.
    pub fn result(&mut self, span: Span) {
        let Routine { name, result, ending, .. } = self.state.routine;
        if ending == Ending::Plain {
            let error = Diagnostic::new(BAD_RETURN, span, "there is no result to set here")
                .help("the innermost routine must be a function whose body is `do` and a command");
            self.streams.report(self.tables().with_declaration(error, name));
            return self.push_poison(span);
        }
        self.emit(Out::ResultPlace, span);
        self.push(result, Form::Place(Place::whole(name, Access::ReadWrite).part()), span);
    }
}
