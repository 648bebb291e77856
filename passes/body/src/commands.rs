//! Conditions and loops, and the declarations that have an expression in them.

use ir_formats::formats::{Access, Ending};
use ir_formats::{Name, Result, Span, Type};

use crate::operands::Place;
use crate::recovery::Purpose;
use crate::{Checker, Out};

/// A routine whose body is being checked.
pub struct Routine {
    pub name: Name,
    pub result: Type,
    pub ending: Ending,
    /// How many of its loops are open.
    pub loops: usize,
}

impl Routine {
    pub const PROGRAM: Routine =
        Routine { name: Name::NONE, result: Type::VOID, ending: Ending::Plain, loops: 0 };
}

impl Checker<'_> {
    /// The value before an `if`, a `while` or a `choose`.
    pub fn condition(&mut self) -> Result<()> {
        let mut value = self.pop()?;
        self.expect(&mut value, Type::BOOLEAN, Purpose::Condition)
    }

    pub fn end_loop(&mut self) -> Result<()> {
        if self.routine.loops == 0 {
            return Err(self.streams.lacks("the start of a loop"));
        }
        self.routine.loops -= 1;
        Ok(())
    }

    /// Declaration ::= Value constant
    pub fn constant(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_settled()?.ty;
        self.inferred[name.index()] = Some((ty, Place::whole(name, Access::ReadOnly)));
        self.emit(Out::Constant { name, ty }, span);
        Ok(())
    }

    pub fn body(&mut self, name: Name, signature: Type, ending: Ending) -> Result<()> {
        let Some((_, result)) = self.types().signature(signature) else {
            return Err(self.streams.malformed("this type is no signature"));
        };
        let routine = Routine { name, result, ending, loops: 0 };
        self.outer_routines.push(std::mem::replace(&mut self.routine, routine));
        Ok(())
    }

    /// The expression that is the body of a function.
    pub fn return_value(&mut self, span: Span) -> Result<()> {
        let Routine { name, result, .. } = self.routine;
        let mut value = self.pop()?;
        if result == Type::VOID {
            let error = self.wording().no_result(name, span);
            self.reject(&mut value, error);
            return Ok(());
        }
        self.expect(&mut value, result, Purpose::Result(name))
    }
}
