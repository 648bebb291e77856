//! Input and output in the languages that have commands for them, and not routines.

use ir_formats::codes::body::BAD_TRANSFER;
use ir_formats::{Diagnostic, Primitive, Result, Span, Spelling, StringIndex, Type};

use crate::operand::Operand;
use crate::{Out, Pass};

impl Pass<'_> {
    pub fn read(&mut self, span: Span) -> Result<()> {
        self.target()?;
        let place = self.pop()?;
        self.emit(Out::Address, span);
        self.transfer_by_type(self.rules.read, place, "read", span);
        Ok(())
    }

    pub fn write(&mut self, span: Span) -> Result<()> {
        let value = self.pop_settled()?;
        self.transfer_by_type(self.rules.write, value, "written", span);
        Ok(())
    }

    fn transfer_by_type(
        &mut self,
        ways: &[(Type, Primitive)],
        mut operand: Operand,
        verb: &str,
        span: Span,
    ) {
        if let Some(&(_, primitive)) =
            ways.iter().find(|&&(ty, _)| self.types().same(ty, operand.ty))
        {
            return self.apply(primitive, 1, span);
        }
        let types: Vec<_> = ways.iter().map(|&(ty, _)| self.show_type(ty)).collect();
        let error = Diagnostic::new(
            BAD_TRANSFER,
            operand.span,
            format!("{} cannot be {verb}", self.quote(operand.span)),
        )
        .label(self.what_it_is(&operand))
        .help(format!("the types that can be {verb} are {}", types.join(", ")));
        self.reject(&mut operand, error);
    }

    pub fn write_string(&mut self, string: StringIndex, span: Span) {
        self.emit(Out::Literal { value: string.0 as i32 }, span);
        self.apply(Primitive::PutString, 1, span);
    }

    pub fn show(&mut self, spelling: Spelling, span: Span) -> Result<()> {
        let ty = self.pop()?.ty;
        for op in
            [Out::Address, Out::Literal { value: ty.0 }, Out::Literal { value: spelling.0 as i32 }]
        {
            self.emit(op, span);
        }
        self.apply(Primitive::PutVariable, 3, span);
        Ok(())
    }
}
