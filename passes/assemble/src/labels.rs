//! The address of each label.

use ir_formats::formats::ir6::Label;
use ir_formats::stream::Position;
use ir_formats::tables::Column;
use ir_formats::{Span, StreamError};
use rustc_hash::FxHashMap;

use crate::Fault;

/// Pass 6 numbers its labels densely, but a student's pass need not. A label goes in the array
/// only if that stays in proportion to the code, and otherwise in the map.
#[derive(Default)]
pub struct Labels {
    dense: Column<u32>,
    /// Which of those are defined. Apart from the addresses, this is small enough for the cache.
    defined: Column<bool>,
    sparse: FxHashMap<Label, u32>,
    /// The first use of each label that is not yet defined.
    awaited: FxHashMap<Label, (Position, Span)>,
}

impl Labels {
    pub fn address(&self, label: Label) -> Option<u32> {
        if self.defined[label.index()] {
            Some(self.dense[label.index()])
        } else {
            self.sparse.get(&label).copied()
        }
    }

    pub fn refer(&mut self, label: Label, position: Position, span: Span) {
        if self.address(label).is_none() {
            self.awaited.entry(label).or_insert((position, span));
        }
    }

    pub fn define(&mut self, label: Label, address: u32) -> Result<(), Fault> {
        if self.address(label).is_some() {
            return Err("this label is already defined");
        }
        self.awaited.remove(&label);
        if label.index() > 2 * address as usize + 4096 {
            self.sparse.insert(label, address);
        } else {
            self.dense[label.index()] = address;
            self.defined[label.index()] = true;
        }
        Ok(())
    }

    pub fn check_all_defined(&self) -> Result<(), StreamError> {
        let first = self.awaited.iter().min_by_key(|&(_, &(position, _))| position);
        let Some((label, &(position, span))) = first else { return Ok(()) };
        Err(StreamError::malformed(format!("label {} is never defined", label.0), position, span))
    }
}
