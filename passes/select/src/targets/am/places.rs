//! Where variables lie, and the templates that reach them.
//!
//! | In `frames`, at offset o | Value | Assignment, after `[A]` | Address |
//! |---|---|---|---|
//! | variable, value parameter | `PUSH <R+o>` | `POP <R+o>` | `PUSH R+o` |
//! | reference parameter | `LOAD IR,<R+o>; PUSH <IR>` | `LOAD IR,<R+o>; POP <IR>` | `PUSH <R+o>` |
//!
//! An element, a field, and any variable in `storage`, is read by `&V LOAD` and assigned by
//! `&V [A] STORE`.

use ir_formats::formats::Layout;
use ir_formats::formats::ir5::Op;
use ir_formats::tables::Shape;
use ir_formats::{Name, Span, Type};

use super::{LINK_CELLS, Pass, Result, Variant};
use crate::targets::fragment::Fragment;
use crate::targets::program::{MISPLACED, Refusal, lacks};

#[derive(Clone, Copy)]
pub struct Variable {
    ty: Type,
    level: u32,
    offset: i32,
    is_reference: bool,
}

pub enum Place {
    /// A whole variable in a frame, and where the source names it.
    Named(Variable, Span),
    /// The code of its address, and its type.
    Computed(Fragment, Type),
}

impl Pass<'_> {
    pub(super) fn declare_outermost(&mut self, op: Op) -> Result<(Name, Type, Span)> {
        let Op::Layout(Layout::Variable { name, ty }) = op else { return Err(MISPLACED) };
        self.outermost.words = self.grown(self.outermost.words, ty)?;
        Ok((name, ty, self.span))
    }

    /// In `frames` they lie like parameters, so their offsets are known only after the last.
    pub(super) fn place_outermost(&mut self, variables: &[(Name, Type, Span)]) {
        let mut offset = match self.variant {
            Variant::Frames => 1 - LINK_CELLS - self.outermost.words,
            Variant::Storage => 0,
        };
        for &(name, ty, span) in variables {
            self.outermost.note(name, ty, offset, false, span);
            self.variables.insert(name, Variable { ty, level: 0, offset, is_reference: false });
            offset += self.cells.size(ty).unwrap_or(0);
        }
    }

    /// A block's variables have offsets from 1. In `storage` all variables lie from 0 up.
    pub(super) fn variable(&mut self, name: Name, ty: Type) -> Result {
        if self.loops > 0 {
            return lacks("a variable that starts anew in each round of a loop");
        }
        let is_framed = self.variant == Variant::Frames;
        let before = if is_framed { self.routine.words } else { self.outermost.words };
        let after = self.grown(before, ty)?;
        let owner = if is_framed { &mut self.routine } else { &mut self.outermost };
        let offset = before + i32::from(is_framed);
        owner.words = after;
        owner.note(name, ty, offset, false, self.span);
        self.variables
            .insert(name, Variable { ty, level: owner.level, offset, is_reference: false });
        Ok(())
    }

    /// The i-th of m parameters is at `FP+i-m-3`.
    pub(super) fn parameter(&mut self, name: Name, ty: Type, is_reference: bool) -> Result {
        self.check_simple(ty)?;
        let routine = &mut self.routine;
        let (all, _) = self.tables.types.signature(routine.signature).ok_or(MISPLACED)?;
        routine.parameters += 1;
        let offset = routine.parameters - all.len() as i32 - LINK_CELLS;
        routine.note(name, ty, offset, is_reference, self.span);
        self.variables.insert(name, Variable { ty, level: routine.level, offset, is_reference });
        Ok(())
    }

    /// The cells of a frame once it has a further variable.
    fn grown(&self, cells: i32, ty: Type) -> Result<i32> {
        match self.cells.size(ty).map(|size| cells.checked_add(size)) {
            Some(Some(cells)) if cells <= i32::MAX - LINK_CELLS => Ok(cells),
            Some(_) => lacks("more variables than 32 bits can address"),
            None => lacks(&format!("a variable of type `{}`", self.tables.describe(ty))),
        }
    }

    pub(super) fn check_simple(&self, ty: Type) -> Result {
        match ty {
            Type::INTEGER | Type::BOOLEAN | Type::REAL => Ok(()),
            _ => lacks(&format!("a value of type `{}`", self.tables.describe(ty))),
        }
    }

    /// Adds the code that reaches the frame of a level, and gives R, the register that then has it.
    pub(super) fn reach(&self, mut code: Fragment, level: u32) -> (Fragment, &'static str) {
        let mut register = "FP";
        for _ in level..self.routine.level {
            code = code.with("LOAD", format!("IR,<{register}-2>"));
            register = "IR";
        }
        (code, register)
    }

    /// `LIT(z)`, which `frames` calls `PUSH z`.
    pub(super) fn constant(&self, code: Fragment, number: impl ToString) -> Fragment {
        code.with(if self.variant == Variant::Frames { "PUSH" } else { "LIT" }, number)
    }

    pub(super) fn place(&self, name: Name) -> Result<Place> {
        let undeclared = Refusal::Malformed("this name has not been declared as a place");
        let variable = *self.variables.get(&name).ok_or(undeclared)?;
        Ok(match self.variant {
            Variant::Frames => Place::Named(variable, self.span),
            Variant::Storage => {
                Place::Computed(self.constant(self.code(), variable.offset), variable.ty)
            }
        })
    }

    /// `&V LIT(offset) ADD`
    pub(super) fn field(&self, record: Place, words: u32) -> Result<Place> {
        let (address, ty) = self.address(record);
        let (offset, ty) = self.cells.field(ty, words).ok_or(MISPLACED)?;
        Ok(Place::Computed(self.constant(self.code().then(address), offset).op("ADD"), ty))
    }

    /// `&V [E] CAB(z1,z2) LIT(z1) SUB LIT(n) MULT ADD`
    pub(super) fn element(&self, array: Place, index: Fragment) -> Result<Place> {
        let (address, ty) = self.address(array);
        let Shape::Array { length, element, low, .. } = *self.tables.types.shape(ty) else {
            return Err(MISPLACED);
        };
        let high = i64::from(low) + i64::from(length) - 1;
        let code = self.code().then(address).then(index).with("CAB", format!("{low},{high}"));
        let code = self.constant(code, low).op("SUB");
        let code = self.constant(code, self.cells.size(element).ok_or(MISPLACED)?);
        Ok(Place::Computed(code.op("MULT").op("ADD"), element))
    }

    pub(super) fn address(&self, place: Place) -> (Fragment, Type) {
        match place {
            Place::Computed(address, ty) => (address, ty),
            Place::Named(Variable { ty, level, offset, is_reference }, span) => {
                let (code, register) = self.reach(Fragment::at(span), level);
                let sum = format!("{register}{offset:+}");
                (code.with("PUSH", if is_reference { format!("<{sum}>") } else { sum }), ty)
            }
        }
    }

    pub(super) fn fetch(&self, place: Place) -> Fragment {
        match place {
            Place::Computed(address, _) => self.code().then(address).op("LOAD"),
            Place::Named(variable, _) => self.access(self.code(), "PUSH", variable),
        }
    }

    pub(super) fn assign(&mut self, place: Place, value: Fragment) -> Result {
        self.emit(match place {
            Place::Computed(address, _) => self.code().then(address).then(value).op("STORE"),
            Place::Named(variable, _) => self.access(self.code().then(value), "POP", variable),
        })
    }

    fn access(&self, code: Fragment, mnemonic: &'static str, variable: Variable) -> Fragment {
        let (code, register) = self.reach(code, variable.level);
        let cell = format!("<{register}{:+}>", variable.offset);
        match variable.is_reference {
            true => code.with("LOAD", format!("IR,{cell}")).with(mnemonic, "<IR>"),
            false => code.with(mnemonic, cell),
        }
    }
}
