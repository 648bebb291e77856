//! Assignments, tests, and the declarations that have an expression in them.

use ir_formats::codes::body::MISPLACED_BREAK;
use ir_formats::formats::Access;
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand, Place};
use crate::{Out, Pass};

impl Pass<'_> {
    #[inline]
    pub fn store(&mut self, span: Span) -> Result<()> {
        let mut target = self.pop()?;
        self.changeable(&mut target);
        let mut value = self.pop()?;
        self.assignable(&mut value, &target)?;
        self.emit(Out::Store, span);
        Ok(())
    }

    pub fn target(&mut self) -> Result<()> {
        let mut target = self.pop()?;
        self.changeable(&mut target);
        self.state.operands.push(target);
        Ok(())
    }

    pub fn assign(&mut self, count: u32, span: Span) -> Result<()> {
        let mut operands = self.pop_many(2 * count as usize)?;
        let (targets, values) = operands.split_at_mut(count as usize);
        for (target, value) in targets.iter().zip(values) {
            self.assignable(value, target)?;
        }
        self.emit(Out::Assign { count }, span);
        Ok(())
    }

    #[inline]
    fn assignable(&mut self, value: &mut Operand, target: &Operand) -> Result<()> {
        self.expect(value, target.ty, Purpose::Assignment(target.span, target.name()))
    }

    #[inline]
    pub fn test(&mut self) -> Result<()> {
        self.pop_expecting(Type::BOOLEAN, Purpose::Condition).map(drop)
    }

    pub fn end_loop(&mut self) -> Result<()> {
        let loops = self.state.routine.loops.checked_sub(1);
        self.state.routine.loops =
            loops.ok_or_else(|| self.streams.lacks("the start of a loop"))?;
        Ok(())
    }

    pub fn break_loop(&mut self, span: Span) {
        if self.state.routine.loops == 0 {
            let error = Diagnostic::new(MISPLACED_BREAK, span, "`break` is not inside a loop")
                .help("to leave the function, use `return`");
            self.streams.report(error);
        }
    }

    pub fn constant(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_settled()?.ty;
        self.state.inferred[name.index()] = Some((ty, Place::whole(name, Access::ReadOnly)));
        self.emit(Out::Constant { name, ty }, span);
        Ok(())
    }

    pub fn initialize(&mut self, name: Name, ty: Type, span: Span) -> Result<()> {
        self.pop_expecting(ty, Purpose::Initial(name))?;
        self.emit(Out::Initialize { name, ty }, span);
        Ok(())
    }

    pub fn dynamic_array(&mut self, name: Name, ty: Type, span: Span) -> Result<()> {
        self.allocate(Primitive::NewDynamic, ty, span)?;
        self.emit(Out::Initialize { name, ty }, span);
        Ok(())
    }

    pub fn new_array(&mut self, ty: Type, span: Span) -> Result<()> {
        self.allocate(Primitive::NewArray, ty, span)?;
        self.push(ty, Form::Value, span);
        Ok(())
    }

    fn allocate(&mut self, primitive: Primitive, array: Type, span: Span) -> Result<()> {
        let length = self.pop_expecting(Type::INTEGER, Purpose::Length)?;
        self.emit(
            Out::Literal { value: self.types().element_size(array).unwrap_or(0) as i32 },
            span,
        );
        self.apply(primitive, 2, span.to(length.span));
        Ok(())
    }
}
