//! `if`, conditional expressions and `case`.
//!
//! ```text
//!         condition                  selector
//!         jumpif 0 other             jump choice
//!         first branch         arm:  commands
//!         jump end                   jump end
//! other:  second branch              ...
//! end:                      choice:  check-range, and for each label: load, jumpif value arm
//!                              end:  pop the selector
//! ```

use ir_formats::formats::ir6::Label;
use ir_formats::{Primitive, Result, Span};

use crate::blocks::{Construct, Kind};
use crate::operand::Known;
use crate::{Out, Pass};

pub struct Case {
    choice: Label,
    end: Label,
    /// The arm that comes next, and that of each value so far.
    next_arm: Label,
    arms: Vec<(i32, Label)>,
    selector: Span,
}

impl Pass<'_> {
    /// Uses up the condition on top of the stack, and jumps if it has this truth value.
    pub fn jump_if(&mut self, mut truth: bool, label: Label) -> Result<()> {
        if let Known::Literal(value) = self.pop_words(1)? {
            self.code.retract();
            if (value != 0) == truth {
                self.jump(label);
            }
            return Ok(());
        }
        while self.optimize
            && self.code.last() == Some(Out::Primitive { primitive: Primitive::Not })
        {
            self.code.retract();
            truth = !truth;
        }
        let paths_join = matches!(self.code.last(), Some(Out::Label { .. }));
        self.emit(Out::Jumpif { n: truth.into(), label });
        if paths_join && self.optimize {
            // A path on which the condition is known can then jump past the test.
            let past = self.new_label();
            self.define(past);
        }
        Ok(())
    }

    pub fn branch(&mut self) -> Result<()> {
        let other = self.new_label();
        self.jump_if(false, other)?;
        self.open(Kind::Then(other));
        Ok(())
    }

    pub fn other_branch(&mut self, gives_value: bool) -> Result<()> {
        let words = if gives_value { self.pop_value()?.words } else { 0 };
        let Construct { kind: Kind::Then(other), height, .. } = self.close_level(words)? else {
            return Err(self.misplaced());
        };
        let end = self.new_label();
        self.jump(end);
        self.code.height = height;
        self.define(other);
        self.open(Kind::Else(end, words));
        Ok(())
    }

    pub fn end_branches(&mut self, gives_value: bool) -> Result<()> {
        let words = if gives_value { self.pop_value()?.words } else { 0 };
        match self.close_level(words)?.kind {
            Kind::Then(end) if !gives_value => self.define(end),
            Kind::Else(end, first) if first == words => self.define(end),
            _ => return Err(self.misplaced()),
        }
        if gives_value {
            self.push_value(words, Known::Nothing);
        }
        Ok(())
    }

    /// The labels are not known until the arms have been read, so the choice comes last.
    pub fn case(&mut self) -> Result<()> {
        self.pop_words(1)?;
        let [choice, end, next_arm] = [(); 3].map(|()| self.new_label());
        self.jump(choice);
        self.open(Kind::Case(Case {
            choice,
            end,
            next_arm,
            arms: Vec::new(),
            selector: self.state.span,
        }));
        Ok(())
    }

    fn open_case(&mut self) -> Result<&mut Case> {
        match self.state.constructs.last_mut() {
            Some(Construct { kind: Kind::Case(case), .. }) => Ok(case),
            _ => Err(self.streams.lacks("`case`")),
        }
    }

    pub fn case_label(&mut self, value: i32) -> Result<()> {
        let case = self.open_case()?;
        case.arms.push((value, case.next_arm));
        Ok(())
    }

    pub fn arm(&mut self) -> Result<()> {
        let next = self.new_label();
        let arm = std::mem::replace(&mut self.open_case()?.next_arm, next);
        self.define(arm);
        self.open(Kind::Arm);
        Ok(())
    }

    pub fn end_arm(&mut self) -> Result<()> {
        let Kind::Arm = self.close_level(0)?.kind else { return Err(self.misplaced()) };
        let end = self.open_case()?.end;
        self.jump(end);
        Ok(())
    }

    pub fn end_case(&mut self) -> Result<()> {
        let Construct { kind: Kind::Case(case), height, .. } = self.close_level(0)? else {
            return Err(self.misplaced());
        };
        let (slot, values) =
            (self.top().wrapping_sub(1), case.arms.iter().map(|&(value, _)| value));
        let end = std::mem::replace(&mut self.state.span, case.selector);
        self.define(case.choice);
        self.emit(Out::Loadl { d: values.clone().min().unwrap_or(0) });
        self.primitive_with(values.max().unwrap_or(0), Primitive::CheckRange);
        for &(n, label) in &case.arms {
            self.copy(1, slot);
            self.emit(Out::Jumpif { n, label });
        }
        self.state.span = end.last();
        self.define(case.end);
        self.pop_to(height - 1, 0);
        Ok(())
    }
}
