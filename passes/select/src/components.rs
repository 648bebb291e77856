//! Concurrent Pascal's components.
//!
//! A component variable is treated as a frame that outlives its calls. Its routines are one level
//! deeper, and are called with the variable as their static link, so they reach its members
//! through L1, just as a nested routine of Triangle reaches the locals around it.

use ir_formats::formats::Ending;
use ir_formats::formats::code::Register;
use ir_formats::{Name, Primitive, Result, Type};

use crate::blocks::{Binding, Kind};
use crate::operand::{Known, Place};
use crate::{Out, Pass};

/// The parameters of a component follow its gate word.
const FIRST_PARAMETER: i32 = 1;

impl Pass<'_> {
    pub fn component(&mut self) {
        self.open(Kind::Component);
        self.state.level += 1;
    }

    pub fn end_component(&mut self) -> Result<()> {
        let Kind::Component = self.close_level(0)?.kind else { return Err(self.misplaced()) };
        self.state.level -= 1;
        Ok(())
    }

    pub fn member(&mut self, name: Name, ty: Type, offset: i32, indirect: bool) {
        let level = self.state.level;
        self.state.bindings[name.index()] =
            Binding::Place(Place::of_name(level, offset, indirect, true));
        self.streams.emit(Out::Member { name, ty, level, offset, indirect }, self.state.span);
    }

    pub fn initial_body(&mut self, name: Name, signature: Type) -> Result<()> {
        self.declare_routine(name);
        self.body(name, signature, Ending::Plain)?;
        let (_, n, _) = self.sizes(signature)?;
        if n > 0 {
            self.copy(n, -(n as i32));
            self.emit(Out::Store { n, d: FIRST_PARAMETER, r: Register::frame(1) });
        }
        Ok(())
    }

    pub fn this_component(&mut self) -> Result<()> {
        if self.state.level < 2 {
            return Err(self.streams.lacks("a body in a component"));
        }
        self.emit(Out::Loada { d: 0, r: Register::frame(1) });
        self.push_value(1, Known::Nothing);
        Ok(())
    }

    pub fn call_entry(&mut self, name: Name, signature: Type) -> Result<()> {
        let (takes, result) = self.pop_arguments(signature)?;
        let (bottom, reach) = self.entry_closure(name, takes)?;
        let gives = result.unwrap_or(0);
        self.code.reach = self.code.reach.max(self.code.height.saturating_add(reach));
        self.emit(Out::Calli { takes, gives });
        self.pop_to(bottom, gives);
        result.into_iter().for_each(|words| self.push_value(words, Known::Nothing));
        Ok(())
    }

    /// Without recursion, the stack that a process can ever need is known now.
    pub fn start_process(&mut self, name: Name, signature: Type) -> Result<()> {
        let (takes, _) = self.pop_arguments(signature)?;
        let (bottom, reach) = self.entry_closure(name, takes)?;
        self.emit(Out::Loadl {
            d: i32::try_from(reach.saturating_add(takes.into())).unwrap_or(i32::MAX),
        });
        self.primitive_with(takes as i32, Primitive::Start);
        self.code.height -= i64::from(takes);
        self.pop_to(bottom, 0);
        self.state.has_processes = true;
        Ok(())
    }

    /// The processes outlive the program that has started them, and they are among its variables.
    pub fn keep_variables_for_processes(&mut self) {
        while self.state.has_processes
            && matches!(self.code.last(), Some(Out::Pop { .. } | Out::EndLocals { .. }))
        {
            self.code.retract();
        }
    }

    /// Pushes the closure of a routine of the component whose address lies under the arguments.
    /// Gives the height under that address, and the stack that the routine needs.
    fn entry_closure(&mut self, name: Name, arguments: u32) -> Result<(i64, i64)> {
        self.pop_words(1)?;
        let (label, reach) = self.routine_named(name)?;
        let bottom = self.code.height - i64::from(arguments) - 1;
        self.copy(1, bottom as i32);
        self.emit(Out::LoadLabel { label });
        Ok((bottom, reach))
    }
}
