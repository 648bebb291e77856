//! `if` and `while`. An `if` that is an expression (`choose`) has the same template.
//!
//! ```text
//! execute [if E then C1 else C2] =      execute [while E do C] =
//!         evaluate E                    top:  evaluate E
//!         jumpif 0 other                      jumpif 0 exit
//!         execute C1                          execute C
//!         jump end                            jump top
//! other:  execute C2                    exit:
//! end:
//! ```

use ir_formats::Result;
use ir_formats::formats::Control;

use crate::blocks::Construct;
use crate::{Label, Out, Pass, optimize};

impl Pass<'_> {
    pub fn then_branch(&mut self) -> Result<()> {
        let other = self.new_label();
        self.jump_if(false, other)?;
        self.open(Construct::Then { other });
        Ok(())
    }

    pub fn else_branch(&mut self, word: Control) -> Result<()> {
        let first_words = if word == Control::Otherwise { self.pop_value()? } else { 0 };
        let Construct::Then { other } = self.close_path(first_words)? else {
            return Err(self.misplaced());
        };
        let end = self.new_label();
        self.code.jump(end);
        // On this path the value of the first branch is not there.
        self.code.height -= i64::from(first_words);
        self.code.define(other);
        self.open(Construct::Else { end, first_words });
        Ok(())
    }

    pub fn end_if(&mut self, word: Control) -> Result<()> {
        let words = if word == Control::EndChoose { self.pop_value()? } else { 0 };
        match self.close_path(words)? {
            Construct::Then { other } if word == Control::EndIf => self.code.define(other),
            Construct::Else { end, first_words } if first_words == words => self.code.define(end),
            _ => return Err(self.misplaced()),
        }
        if word == Control::EndChoose {
            self.operands.push_value(words);
        }
        Ok(())
    }

    pub fn start_loop(&mut self) {
        let top = self.new_label();
        let exit = self.new_label();
        self.code.define(top);
        self.open(Construct::Loop { top, exit });
    }

    pub fn leave_loop_if(&mut self, truth: bool) -> Result<()> {
        let Some(&mut Construct::Loop { exit, .. }) = self.innermost() else {
            return Err(self.misplaced());
        };
        self.jump_if(truth, exit)?;
        let same_loop = self.close_path(0)?;
        self.open(same_loop);
        Ok(())
    }

    pub fn end_loop(&mut self) -> Result<()> {
        let Construct::Loop { top, exit } = self.close_path(0)? else {
            return Err(self.misplaced());
        };
        self.code.span = self.code.span.last();
        self.code.jump(top);
        self.code.define(exit);
        Ok(())
    }

    /// Uses up the condition on top of the stack, and jumps if it has this truth value.
    pub fn jump_if(&mut self, truth: bool, label: Label) -> Result<()> {
        if self.streams.header().optimize {
            return optimize::jump_if(self, truth, label);
        }
        self.pop_words(1)?;
        self.code.emit(Out::Jumpif { n: truth.into(), label });
        Ok(())
    }
}
