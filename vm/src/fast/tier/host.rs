//! The machine as native code sees it: a store, two buffers, and the primitives.

use ir_formats::formats::code::Instruction;
use ir_formats::{Failure, Primitive};
use septet_native::{Executed, Host, Loan};

use crate::{Error, Tam};

pub struct Lender<'t, 'a> {
    pub tam: &'t mut Tam<'a>,
    /// The failure of a primitive. It is given its chain of calls once the link words are written.
    pub error: Option<Error>,
}

impl Host for Lender<'_, '_> {
    fn lend(&mut self) -> Loan<'_> {
        let Tam { store, floor, ceiling, terminal, scheduler, .. } = self.tam;
        let (output, input) = terminal.windows();
        Loan {
            store,
            floor: *floor,
            ceiling: *ceiling,
            output,
            input,
            at_gates: scheduler.at_gates,
        }
    }

    fn take_back(&mut self, written: usize, read: usize) {
        self.tam.terminal.advance(written, read);
    }

    fn execute(&mut self, cp: usize, lb: usize, st: usize) -> Executed {
        let tam = &mut *self.tam;
        (tam.cp, tam.lb, tam.st) = (cp + 1, lb, st);
        let primitive = match tam.program.instructions[cp] {
            Instruction::Primitive { primitive } => Some(primitive),
            Instruction::Call { d, .. } => Primitive::from_number(d as u32),
            _ => None,
        };
        let Some(primitive) = primitive.filter(|&it| goes_straight_on(tam, it)) else {
            return Executed::Declined;
        };
        // A primitive can take long, so the world outside is seen to before each.
        match tam.terminal.attend().and_then(|()| tam.primitive(primitive)) {
            Ok(()) => Executed::Done(tam.st),
            // Its message counts the frames, so the plain engine is to meet it again.
            Err(Error::Fault(fault)) if fault.failure == Failure::Memory => Executed::Declined,
            Err(error) => {
                self.error = Some(error);
                Executed::Failed
            }
        }
    }
}

/// Whether a primitive neither counts a step, nor lets another process run, nor looks at the frames.
fn goes_straight_on(tam: &Tam, primitive: Primitive) -> bool {
    use Primitive::*;
    match primitive {
        Start | Enter | Delay | Wait | PutVariable | DumpStack => false,
        Io => !tam.io_may_wait(),
        _ => true,
    }
}
