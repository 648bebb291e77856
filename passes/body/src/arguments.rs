//! Matching an argument to its parameter.

use ir_formats::codes::body::{ARGUMENT_KIND, TYPE_MISMATCH};
use ir_formats::formats::{Access, Passing};
use ir_formats::tables::{Mode, Parameter};
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand};
use crate::operators::range_check;
use crate::{Out, Pass};

pub struct Argument {
    /// A place has not been fetched from yet.
    pub operand: Operand,
    pub passing: Passing,
    pub span: Span,
    pub routine: Name,
    /// Counted from 1.
    pub number: usize,
}

impl Argument {
    pub fn purpose(&self) -> Purpose {
        Purpose::Argument(self.routine, self.number)
    }
}

impl Pass<'_> {
    pub fn pass(
        &mut self,
        argument: &mut Argument,
        Parameter { mode, ty }: Parameter,
    ) -> Result<()> {
        let needed = match mode {
            _ if ty == Type::POISON || argument.operand.is_poison() => return Ok(()),
            Mode::Routine if matches!(self.types().signature(ty), Some((_, Type::VOID))) => {
                Passing::Proc
            }
            Mode::Routine => Passing::Func,
            _ if mode.by_reference() => Passing::Var,
            _ => Passing::Value,
        };
        match needed {
            _ if argument.passing != needed && argument.passing != Passing::Any => {
                self.wrong_kind(argument, needed)
            }
            Passing::Value => self.pass_value(argument, mode, ty)?,
            Passing::Var => self.pass_place(argument, mode, ty),
            _ if matches!(argument.operand.form, Form::Routine(..)) => {
                self.require_same(argument, ty)
            }
            _ => self.wrong_kind(argument, needed),
        }
        Ok(())
    }

    fn pass_value(&mut self, argument: &mut Argument, mode: Mode, ty: Type) -> Result<()> {
        let (purpose, operand) = (argument.purpose(), &mut argument.operand);
        self.fetch(operand);
        let resize = Out::Resize { words: self.types().size(ty) };
        if mode == Mode::Univ {
            self.append(operand, resize);
            self.require_nominal_size(argument, ty);
        } else if !self.rules.fits_arguments {
            self.expect(operand, ty, purpose)?;
        } else if self.types().is_string(ty) && self.types().is_string(operand.ty) {
            self.append(operand, resize);
        } else {
            self.expect(operand, ty, purpose)?;
            if let Some(range) = self.types().range(ty).filter(|_| ty != Type::INTEGER) {
                range_check(*range.start(), *range.end())
                    .into_iter()
                    .for_each(|op| self.append(operand, op));
            }
        }
        Ok(())
    }

    fn pass_place(&mut self, argument: &mut Argument, mode: Mode, ty: Type) {
        self.address(argument, mode);
        if mode != Mode::UnivVar {
            return self.require_same(argument, ty);
        }
        self.require_nominal_size(argument, ty);
        // Equal sizes on the PDP-11 need not be equal here, and the routine must not reach outside.
        let [has, needs] = [argument.operand.ty, ty].map(|ty| self.types().size(ty) as i32);
        if has < needs {
            let scratch = Out::Apply { primitive: Primitive::Scratch, count: 3 };
            for op in [Out::Literal { value: has }, Out::Literal { value: needs }, scratch] {
                self.append(&mut argument.operand, op);
            }
        }
    }

    /// Checks that an argument is a place that allows what its parameter does, and takes its address.
    pub fn address(&mut self, argument: &mut Argument, mode: Mode) {
        let access = argument.operand.place().map(|place| place.access);
        match (mode, access) {
            (Mode::In, None) => return self.wrong_kind(argument, Passing::Var),
            // The routine may read it, and fetching says why that is wrong.
            (Mode::In | Mode::Var, Some(Access::WriteOnly)) => self.fetch(&mut argument.operand),
            (Mode::In, _) => {}
            _ => self.changeable(&mut argument.operand),
        }
        self.append(&mut argument.operand, Out::Address);
    }

    /// Nothing is converted on the way to a variable or routine parameter.
    fn require_same(&mut self, argument: &mut Argument, ty: Type) {
        let has_poison = |ty| self.types().shape(ty).parts().contains(&Type::POISON);
        let found = argument.operand.ty;
        if !self.types().same(found, ty) && !has_poison(found) && !has_poison(ty) {
            let mut error = self.mismatch(&argument.operand, ty, argument.purpose());
            if self.types().shape(ty).parts().is_empty() {
                error.report.help.clear();
            }
            self.reject(&mut argument.operand, error);
        }
    }

    fn require_nominal_size(&mut self, argument: &mut Argument, ty: Type) {
        let found = argument.operand.ty;
        let [has, needs] = [found, ty].map(|ty| self.types().nominal_size(ty));
        if has != needs || !self.types().is_passive(found) {
            let wanted = format!("a passive type of {needs} bytes, like {}", self.show_type(ty));
            self.refuse(argument, &wanted);
        }
    }

    /// Reports an argument whose type is not among those that `wanted` describes.
    #[cold]
    pub fn refuse(&mut self, argument: &mut Argument, wanted: &str) {
        let Argument { operand, routine, number, .. } = argument;
        let message =
            format!("argument {number} of `{}` has the wrong type", self.tables().spell(*routine));
        let error = Diagnostic::new(TYPE_MISMATCH, operand.span, message)
            .label(format!("expected {wanted}, found {}", self.show_type(operand.ty)));
        self.reject(operand, self.tables().with_declaration(error, *routine));
    }

    #[cold]
    fn wrong_kind(&mut self, argument: &mut Argument, needed: Passing) {
        let Argument { operand, passing, span, routine, number } = argument;
        let notation = &self.rules.notation;
        let kind = |passing| match passing {
            Passing::Var => "a variable",
            Passing::Proc => "a procedure",
            Passing::Func => "a function",
            Passing::Value | Passing::Any => "a value",
        };
        let message = format!(
            "argument {number} of `{}` must be {}",
            self.tables().spell(*routine),
            kind(needed)
        );
        let label = match *passing == needed {
            true => self.what_it_is(operand),
            false => format!("this passes {}", kind(*passing)),
        };
        let help = match (needed, &operand.form) {
            (Passing::Var, Form::Place(_)) => notation.marking_var.map(|(add, _)| add.to_owned()),
            (Passing::Var, _) => Some("put the value in a variable, and pass that".to_owned()),
            (Passing::Value, Form::Place(_)) if *passing == Passing::Var => {
                notation.marking_var.map(|(_, remove)| remove.to_owned())
            }
            (Passing::Proc | Passing::Func, &Form::Routine(name, _))
                if self.gives_value(operand) == (needed == Passing::Func) =>
            {
                Some(format!("write `{needed} {}`", self.tables().spell(name)))
            }
            _ => None,
        };
        let mut error = Diagnostic::new(ARGUMENT_KIND, *span, message).label(label);
        error.report.help.extend(help);
        self.reject(operand, self.tables().with_declaration(error, *routine));
    }
}
