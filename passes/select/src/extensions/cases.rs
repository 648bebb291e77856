//! `case`. The labels are not known until the arms have been read, so the choice comes last.
//!
//! ```text
//!          evaluate the selector
//!          jump choice
//! arm:     commands
//!          jump end
//!          ...
//! choice:  check-range, and for each label: load the selector, jumpif value arm
//! end:     pop the selector
//! ```

use ir_formats::{Primitive, Result, Span};

use super::{OtherConstruct, copy};
use crate::blocks::Construct;
use crate::{Label, Out, Pass};

pub struct Case {
    choice: Label,
    end: Label,
    /// The arm that comes next, and that of each value so far.
    next_arm: Label,
    arms: Vec<(i32, Label)>,
    selector: Span,
}

impl Case {
    pub fn start(pass: &mut Pass) -> Result<()> {
        pass.pop_words(1)?;
        let choice = pass.new_label();
        let end = pass.new_label();
        let next_arm = pass.new_label();
        pass.code.jump(choice);
        let case = Case { choice, end, next_arm, arms: Vec::new(), selector: pass.code.span };
        pass.open(Construct::Extension(OtherConstruct::Case(case)));
        Ok(())
    }

    pub fn label(pass: &mut Pass, value: i32) -> Result<()> {
        let case = Case::innermost(pass)?;
        case.arms.push((value, case.next_arm));
        Ok(())
    }

    pub fn arm(pass: &mut Pass) -> Result<()> {
        let next = pass.new_label();
        let arm = std::mem::replace(&mut Case::innermost(pass)?.next_arm, next);
        pass.code.define(arm);
        pass.open(Construct::Extension(OtherConstruct::Arm));
        Ok(())
    }

    pub fn end_arm(pass: &mut Pass) -> Result<()> {
        let Construct::Extension(OtherConstruct::Arm) = pass.close_path(0)? else {
            return Err(pass.misplaced());
        };
        let end = Case::innermost(pass)?.end;
        pass.code.jump(end);
        Ok(())
    }

    pub fn end(pass: &mut Pass) -> Result<()> {
        let Construct::Extension(OtherConstruct::Case(case)) = pass.close_path(0)? else {
            return Err(pass.misplaced());
        };
        let code = &mut pass.code;
        let selector = code.slot_of_top(1);
        let end = std::mem::replace(&mut code.span, case.selector);
        let values = case.arms.iter().map(|&(value, _)| value);
        code.define(case.choice);
        code.emit(Out::Loadl { d: values.clone().min().unwrap_or(0) });
        code.primitive_with(values.max().unwrap_or(0), Primitive::CheckRange);
        for &(n, label) in &case.arms {
            copy(code, 1, selector);
            code.emit(Out::Jumpif { n, label });
        }
        code.span = end.last();
        code.define(case.end);
        code.emit(Out::Pop { n: 0, d: 1 });
        Ok(())
    }

    fn innermost<'a>(pass: &'a mut Pass) -> Result<&'a mut Case> {
        match pass.constructs.last_mut().map(|open| &mut open.construct) {
            Some(Construct::Extension(OtherConstruct::Case(case))) => Ok(case),
            _ => Err(pass.streams.lacks("`case`")),
        }
    }
}
