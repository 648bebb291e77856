//! The fast engine. When a routine is first called, it goes through three steps:
//!
//! - `verify` finds its instructions, and the height of the stack at each;
//! - `translate` turns them into the three-address operations of the crate `septet-form`;
//! - `link` and `encode` lay these out as code for the handlers in `execute`.
//!
//! It works on the plain engine's own store and frames, so either engine can take over from the
//! other at an *entry*: the start of a routine, the head or end of a loop, or the place after a call.
//! Whatever is rare is left to the plain engine, and so is every failure. Whatever is hot is given
//! to the native `tier`, which hands over at the same places.

mod arguments;
mod conditions;
mod cpu;
mod declare;
mod encode;
mod execute;
mod fuse;
mod link;
mod listing;
mod parts;
mod routines;
mod stack;
#[cfg_attr(not(native), path = "tier/absent.rs")]
mod tier;
mod translate;
mod verify;

use septet_vm_interface::NativeStats;

use crate::error::Result;
use crate::{Engine, Outcome, Tam};
use cpu::Exit;
pub use listing::native_listing;
use routines::Routines;
use tier::Tier;

pub(crate) fn run(tam: &mut Tam) -> Outcome {
    let (mut routines, mut tier) = (Routines::new(tam.program, tam.store.len()), Tier::new(tam));
    let result = finish(tam, &mut routines, &mut tier);
    let engine = if routines.refused_any { Engine::Plain } else { Engine::Fast };
    Outcome { native: tier.stats, ..Outcome::new(result, engine) }
}

fn finish(tam: &mut Tam, routines: &mut Routines, tier: &mut Tier) -> Result {
    while tam.running {
        tam.attend()?;
        routines.arrive(tam);
        let exit = match tier.run(tam, routines)? {
            Some(exit) => exit,
            None => cpu::run(&routines.code, tam, tier.steps_to_interpret(tam)),
        };
        match exit {
            Exit::Plain => tam.step()?,
            Exit::Step => tam.count_step().map_err(|error| tam.stop(error))?,
            Exit::Failure => {
                let routine = routines.holding(tam.cp as u32).expect("it has been translated");
                translate::stack_at(&routines.verifier, routine, tam.cp as u32).restore(tam);
                return tam.finish();
            }
        }
    }
    Ok(())
}
