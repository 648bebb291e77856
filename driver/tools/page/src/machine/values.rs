//! Variables and the blocks of the heap, part by part.
//!
//! The parts of a value are described again only when its words have changed. A long array is cut
//! into groups, and groups of groups, so a store into it costs no more than one into a short one.

use std::ops::Range;

use septet_compiler::machine::{Block, Machine, Parts, Value, Variable};

use super::picture::Key;
use super::{Cell, Picture, Place};

/// The most parts or groups that a value or group has directly.
const GROUP: u32 = 100;

/// How many words of a variable are described, from its start, before the reader opens any.
const MOST_WORDS: usize = 10_000;

/// How many records and arrays may lie within each other.
const DEEPEST: usize = 12;

/// How much more of a value may be described: in words, and in depth.
#[derive(Clone, Copy)]
pub(super) struct Room {
    words: usize,
    depth: usize,
}

impl Room {
    pub const FULL: Room = Room { words: MOST_WORDS, depth: DEEPEST };
}

impl Picture {
    /// A reference is drawn as an arrow, so its parts are left to what it refers to.
    pub(super) fn variable(
        &mut self,
        machine: &dyn Machine,
        place: Place,
        Variable { name, value, refers_to, .. }: &Variable,
        room: Room,
    ) -> Cell {
        let has_parts = matches!(value.parts, Parts::Fields { .. } | Parts::Elements { .. });
        let mut cell = Cell::new("variable", name);
        cell.words = value.words.as_ref().map(|words| (words.start, words.end));
        if let Some(address) = refers_to.or(value.points_to.map(i64::from)) {
            (cell.role, cell.value, cell.to) = ("reference", address.to_string(), Some(address));
            cell.note = if has_parts { value.ty.clone() } else { value.text.clone() };
        } else if has_parts {
            let words = value.words.clone().unwrap_or_default();
            self.fill(machine, place, &mut cell, value, &words, room);
        } else {
            cell.value = value.text.clone();
        }
        cell
    }

    pub(super) fn block(&mut self, machine: &dyn Machine, place: Place, block: &Block) -> Place {
        let mut cell = Cell::new("block", "").at(&block.words);
        match &block.value {
            Some(value) if value.parts.count() > 0 => {
                self.fill(machine, place, &mut cell, value, &block.words, Room::FULL);
            }
            _ => {
                self.described.remove(&place);
                cell.role = "record";
                cell.count = Some(block.words.len() as u32);
                cell.parts = self.words(machine, place, &block.words);
            }
        }
        self.put(place, cell)
    }

    fn fill(
        &mut self,
        machine: &dyn Machine,
        place: Place,
        cell: &mut Cell,
        whole: &Value,
        words: &Range<u32>,
        room: Room,
    ) {
        cell.role = if matches!(whole.parts, Parts::Fields { .. }) { "record" } else { "array" };
        cell.note = whole.ty.clone();
        cell.count = Some(whole.parts.count());
        cell.parts = self.parts(machine, place, whole, 0..whole.parts.count(), words, room);
    }

    /// The places of some parts of a value, which lie in `words`.
    fn parts(
        &mut self,
        machine: &dyn Machine,
        place: Place,
        whole: &Value,
        indices: Range<u32>,
        words: &Range<u32>,
        room: Room,
    ) -> Vec<Place> {
        let room = if self.opened.contains(&place) { Room::FULL } else { room };
        if room.words == 0 || room.depth == 0 {
            return Vec::new();
        }
        let mut watched = words.clone();
        if self.opened.is_empty() {
            watched.end = words.end.min(words.start.saturating_add(2 * MOST_WORDS as u32));
        }
        self.work += watched.len() as u64 / 4;
        let stamp = (whole.key, indices.end, machine.fingerprint(watched));
        let known = self.parts_of(place);
        if self.described.insert(place, stamp) == Some(stamp) && !known.is_empty() {
            return known;
        }

        let count = indices.len() as u32;
        let mut stride = 1;
        while count.div_ceil(stride) > GROUP {
            stride *= GROUP;
        }
        let mut places = Vec::new();
        let mut left = room;
        for first in indices.clone().step_by(stride as usize) {
            let end = indices.end.min(first.saturating_add(stride));
            let made = match stride {
                1 => self.part(machine, place, whole, first, left),
                _ => self.group(machine, place, whole, first..end, left),
            };
            let Some((place, cell)) = made else { break };
            let size = cell.words.map_or(1, |(start, end)| end.saturating_sub(start).max(1));
            left.words = left.words.saturating_sub(size as usize);
            places.push(self.put(place, cell));
        }
        places
    }

    fn part(
        &mut self,
        machine: &dyn Machine,
        owner: Place,
        whole: &Value,
        index: u32,
        room: Room,
    ) -> Option<(Place, Cell)> {
        let place = self.place(Key::Part(owner, index));
        let room = Room { depth: room.depth - 1, ..room };
        Some((place, self.variable(machine, place, &machine.part(whole, index)?, room)))
    }

    fn group(
        &mut self,
        machine: &dyn Machine,
        owner: Place,
        whole: &Value,
        indices: Range<u32>,
        room: Room,
    ) -> Option<(Place, Cell)> {
        let place = self.place(Key::Group(owner, indices.start, indices.len() as u32));
        let (first, last) =
            (machine.part(whole, indices.start)?, machine.part(whole, indices.end - 1)?);
        let ends = [first.value.words.unwrap_or_default(), last.value.words.unwrap_or_default()];
        let words = ends[0].start.min(ends[1].start)..ends[0].end.max(ends[1].end);
        let name =
            format!("{}..{}", first.name.trim_end_matches(']'), last.name.trim_start_matches('['));
        let mut cell = Cell::new("array", name).at(&words);
        cell.count = Some(indices.len() as u32);
        cell.parts = self.parts(machine, place, whole, indices, &words, room);
        Some((place, cell))
    }
}
