//! Decides what is compiled to machine code, and when the run moves over to it.
//!
//! The interpreter counts nothing and knows nothing of native code. It stops every few thousand steps
//! anyway, and each such stop is a *sample*, which warms the loops and the routine that the run is in.
//! After a sample, and after native code has ended, the interpreter is for a while stopped at every
//! step, to see if there is native code for that place.

mod heat;
mod host;
mod workshop;

use ir_formats::Primitive;
use ir_formats::formats::code::{Instruction, Register};
use septet_form::Piece;
use septet_native::{Machine, Position, Runtime, Why};

use super::NativeStats;
use super::cpu::{Exit, MOST_STEPS};
use super::listing::MachineCode;
use super::routines::Routines;
use crate::error::Result;
use crate::{Native, Program, Tam};
use heat::Heat;
use host::Lender;
use workshop::Workshop;

/// The steps between samples. It is a prime, so that it does not keep in time with a loop.
const SAMPLE_STEPS: u64 = 4093;

/// A run that is over within this many steps is not even sampled.
const SHORT_RUN: u64 = 16 * SAMPLE_STEPS;

/// The most steps that native code takes before the stop flag is looked at.
const MOST_NATIVE_STEPS: u64 = 1 << 18;

/// To stop the interpreter costs about what this many native steps save. So each that many earn one
/// stop, up to a limit, and a sample earns a few: looking for native code can never cost much.
const STEPS_PER_STOP: u64 = 16;
const STOPS_PER_SAMPLE: u64 = 8;
const MOST_STOPS: u64 = 256;

pub struct Tier {
    pub stats: NativeStats,
    mode: Native,
    /// The count of steps at which the next sample is due.
    next_sample: u64,
    /// How many more times the interpreter is to stop after a single step.
    stops: u64,
    /// Whether native code has just stopped to call a routine that is not compiled.
    missed: bool,
    heat: Heat,
    /// It is set up when something first becomes hot.
    workshop: Option<Workshop>,
}

impl Tier {
    pub fn new(tam: &Tam) -> Tier {
        let mode = tam.options.native;
        let next_sample = if mode == Native::Auto { SHORT_RUN } else { u64::MAX };
        let (stats, stops, missed, heat, workshop) = Default::default();
        Tier { stats, mode, next_sample, stops, missed, heat, workshop }
    }

    /// Runs native code if there is some for this place. `None` means that the interpreter goes on.
    #[inline]
    pub fn run(&mut self, tam: &mut Tam, routines: &mut Routines) -> Result<Option<Exit>> {
        if tam.steps() >= self.next_sample || self.missed || self.mode == Native::Always {
            self.sample(tam, routines);
        }
        match &self.workshop {
            Some(workshop) if workshop.runtime.has_entry(tam.cp) => self.enter(tam),
            _ => Ok(None),
        }
    }

    #[inline]
    pub fn steps_to_interpret(&mut self, tam: &Tam) -> u64 {
        if self.stops > 0 || self.mode == Native::Always {
            self.stops = self.stops.saturating_sub(1);
            return 1;
        }
        self.next_sample.saturating_sub(tam.steps()).min(MOST_STEPS)
    }

    fn sample(&mut self, tam: &Tam, routines: &mut Routines) {
        routines.index();
        self.missed = false;
        let candidates = match self.mode {
            Native::Always => self.heat.all_at(tam, routines),
            _ if tam.steps() < self.next_sample => self.heat.miss(tam, routines),
            _ => {
                self.next_sample = tam.steps() + SAMPLE_STEPS;
                self.earn(if self.workshop.is_some() { STOPS_PER_SAMPLE } else { 0 });
                self.heat.sample(tam, routines)
            }
        };
        if candidates.is_empty() && self.workshop.is_none() {
            return;
        }
        let workshop = self.workshop.take().or_else(|| Workshop::new(tam, self.mode));
        self.workshop = workshop.and_then(|mut workshop| {
            workshop.collect(&mut self.stats)?;
            if let Some(hot) = candidates.into_iter().next()
                && workshop.takes_orders(&self.stats)
            {
                self.heat.settle(&hot);
                workshop.order(hot, routines, &mut self.stats)?;
            }
            Some(workshop)
        });
        // Nothing can be compiled for this program, or on this system.
        if self.workshop.is_none() {
            (self.mode, self.next_sample, self.stops) = (Native::Never, u64::MAX, 0);
        }
    }

    fn earn(&mut self, stops: u64) {
        self.stops = (self.stops + stops).min(MOST_STOPS);
    }

    fn enter(&mut self, tam: &mut Tam) -> Result<Option<Exit>> {
        let at = Position { cp: tam.cp, lb: tam.lb, st: tam.st };
        let mut fuel = tam.fuel.min(MOST_NATIVE_STEPS);
        if self.mode == Native::Always {
            // A few early stops put to the test what `Auto` depends on: entering a loop as it runs.
            fuel = fuel.min(7 * tam.steps() + 8);
        }
        let mut host = Lender { tam, error: None };
        let run = self.workshop.as_mut().and_then(|it| it.runtime.run(&mut host, at, fuel));
        let (Some(run), error) = (run, host.error) else { return Ok(None) };
        Position { cp: tam.cp, lb: tam.lb, st: tam.st } = run.at;
        tam.fuel -= run.steps;
        self.stats.entries += 1;
        self.stats.steps += run.steps;
        self.earn(run.steps / STEPS_PER_STOP);
        self.missed = run.why == Why::Miss;
        match (run.why, error) {
            (_, Some(error)) => Err(tam.stop(error)),
            (Why::Step, _) => Ok(Some(Exit::Step)),
            (Why::Miss, _) => Ok(Some(Exit::Plain)),
            (Why::Failure, _) => Ok(Some(Exit::Failure)),
            (Why::Resume | Why::Reported, _) => Ok(None),
        }
    }
}

fn runtime_for(program: &Program, store_size: usize) -> Runtime {
    let (code_size, maxint) = (program.instructions.len(), program.header.machine.maxint());
    Runtime::new(Machine { store_size, code_size, maxint })
}

/// Which of these primitives the program calls, or makes a closure of.
fn uses<const N: usize>(program: &Program, primitives: [Primitive; N]) -> [bool; N] {
    let mut found = [false; N];
    for instruction in &program.instructions {
        let number = match *instruction {
            Instruction::Primitive { primitive } => primitive as i32,
            Instruction::Call { d, r: Register::PB, .. }
            | Instruction::Loada { d, r: Register::PB } => d,
            _ => continue,
        };
        for (found, primitive) in found.iter_mut().zip(primitives) {
            *found |= number == primitive as i32;
        }
    }
    found
}

/// What each piece is compiled to, with all the others known to its compiler.
pub fn machine_code(program: &Program, store_size: usize, pieces: &[Piece]) -> Vec<MachineCode> {
    let runtime = runtime_for(program, store_size);
    let Some(mut compiler) = runtime.compiler() else { return vec![Vec::new(); pieces.len()] };
    pieces.iter().for_each(|piece| compiler.learn(piece.clone()));
    let list = |piece: &Piece| {
        let instructions = compiler.list(piece.clone()).unwrap_or_default().into_iter();
        let listed = |it: septet_native::MachineInstruction| super::listing::Listed {
            text: format!("{:04x}  {}", it.offset, it.text),
            line: it.line,
            rare: it.rare,
        };
        instructions.map(listed).collect()
    };
    pieces.iter().map(list).collect()
}
