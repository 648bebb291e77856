//! The fast engine. When a routine is first called, it goes through three steps:
//!
//! - `verify` finds its instructions, and the height of the stack at each;
//! - `translate` turns them into the three-address operations of `ops`;
//! - `link` and `encode` lay these out as code for the handlers in `execute`.
//!
//! It works on the plain engine's own store and frames, so either engine can take over from the
//! other at an *entry*: the start of a routine, the head of a loop, or the place after a call.
//! Whatever is rare is left to the plain engine, and so is every failure.

mod conditions;
mod cpu;
mod encode;
mod execute;
mod fuse;
mod link;
mod ops;
mod parts;
mod stack;
mod translate;
mod verify;

use ir_formats::formats::code::LINK_WORDS;

use crate::error::Result;
use crate::{Engine, Outcome, Tam};
use cpu::Exit;
use link::Code;
use verify::{Routine, Verifier};

pub(crate) fn run(tam: &mut Tam) -> Outcome {
    let mut fast = Fast::new(tam);
    let result = fast.finish(tam);
    Outcome::new(result, if fast.refused_any { Engine::Plain } else { Engine::Fast })
}

struct Fast<'a> {
    verifier: Verifier<'a>,
    code: Code,
    /// Each routine that has been translated, with the offset of its code.
    routines: Vec<(usize, Routine)>,
    /// Whether some routine could not be verified, and so was left to the plain engine.
    refused_any: bool,
}

impl<'a> Fast<'a> {
    fn new(tam: &Tam<'a>) -> Fast<'a> {
        Fast {
            verifier: Verifier::new(tam.program, tam.store.len()),
            code: Code::new(tam.program, tam.store.len()),
            routines: Vec::new(),
            refused_any: false,
        }
    }

    fn finish(&mut self, tam: &mut Tam) -> Result {
        while tam.running {
            tam.attend()?;
            if self.verifier.is_unseen(tam.cp) {
                self.translate(tam);
            }
            match cpu::run(&self.code, tam) {
                Exit::Plain => tam.step()?,
                Exit::Step => tam.count_step().map_err(|error| tam.stop(error))?,
                Exit::Failure { offset } => {
                    let routine = self.routines.partition_point(|&(start, _)| start <= offset) - 1;
                    tam.cp = self.code.origin(offset) as usize;
                    translate::stack_at(&self.verifier, &self.routines[routine].1, tam.cp as u32)
                        .restore(tam);
                    return tam.finish();
                }
            }
        }
        Ok(())
    }

    /// Translates the code at CP, if the run or a routine has just begun there.
    fn translate(&mut self, tam: &Tam) {
        let main = (tam.cp, tam.lb, tam.st) == (0, 0, 0);
        if !main && tam.st != tam.lb + LINK_WORDS as usize {
            self.refused_any = true;
            return;
        }
        let start = self.code.len();
        let linked = self.verifier.routine(tam.cp as u32, main).and_then(|routine| {
            self.code.link(&translate::routine(&self.verifier, &routine), &routine)?;
            Some((start, routine))
        });
        self.refused_any |= linked.is_none();
        self.routines.extend(linked);
    }
}
