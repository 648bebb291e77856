//! Stands for the native tier in a build that has none.

use septet_form::Piece;

use super::NativeStats;
use super::cpu::{Exit, MOST_STEPS};
use super::listing::MachineCode;
use super::routines::Routines;
use crate::error::Result;
use crate::{Program, Tam};

pub struct Tier {
    pub stats: NativeStats,
}

impl Tier {
    pub fn new(_: &Tam) -> Tier {
        Tier { stats: NativeStats::default() }
    }

    pub fn run(&mut self, _: &mut Tam, _: &mut Routines) -> Result<Option<Exit>> {
        Ok(None)
    }

    pub fn steps_to_interpret(&mut self, _: &Tam) -> u64 {
        MOST_STEPS
    }
}

pub fn machine_code(_: &Program, _store_size: usize, pieces: &[Piece]) -> Vec<MachineCode> {
    pieces.iter().map(|_| Vec::new()).collect()
}
