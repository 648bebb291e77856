//! The stack of the running process: its frames, the oldest first, and the words of each.

use std::collections::{BTreeMap, VecDeque};

use septet_compiler::machine::{Frame, Machine, Role, Slot, Target};

use super::picture::{Key, STACK, process_name};
use super::values::Room;
use super::{Cell, Picture, Place, short_name};

/// How many of the oldest frames are shown, and how many of the latest.
const OLDEST_FRAMES: usize = 3;
const LATEST_FRAMES: usize = 20;

/// How many slots are shown at the bottom of a frame, and how many at its top.
const FIRST_SLOTS: usize = 48;
const LAST_SLOTS: usize = 16;

/// The same for a stretch of words without names.
const FIRST_WORDS: usize = 16;
const LAST_WORDS: usize = 16;

impl Picture {
    pub(super) fn stack(&mut self, machine: &dyn Machine) {
        let process = machine.current_process();
        let (gap, most) = self.allowance(Key::Gap(STACK, 0), LATEST_FRAMES);
        let mut frames = machine.frames(process);
        let mut shown: Vec<_> = frames.by_ref().take(most).collect();
        let (mut oldest, mut omitted) = (VecDeque::new(), 0);
        for frame in frames {
            oldest.push_back(frame);
            if oldest.len() > OLDEST_FRAMES {
                oldest.pop_front();
                omitted += 1;
            }
        }
        self.work += 20 * omitted as u64;
        shown.extend(oldest);
        shown.reverse();

        let mut stack = Cell::new("root", "");
        stack.parts = self.components(machine, &shown);
        for (at, frame) in shown.iter().enumerate() {
            if omitted > 0 && at == OLDEST_FRAMES {
                stack.parts.push(self.put(gap, Cell::gap(omitted, "frames")));
            }
            stack.parts.push(self.frame(machine, frame, &shown));
        }
        stack.to = shown.last().map(|latest| match machine.code().stack_grows_down() {
            true => i64::from(latest.words.start) - 1,
            false => i64::from(latest.words.end),
        });
        if let Some(process) = machine.process(process).filter(|_| machine.has_processes()) {
            stack.name = process_name(&process);
        }
        self.put(STACK, stack);
    }

    /// The processes, monitors and classes that these frames work on, unless they lie in one.
    fn components(&mut self, machine: &dyn Machine, frames: &[Frame]) -> Vec<Place> {
        let blocks = frames.iter().filter_map(|frame| machine.component(frame));
        let outside =
            blocks.filter(|it| !frames.iter().any(|frame| frame.words.contains(&it.words.start)));
        let by_address: BTreeMap<_, _> = outside.map(|block| (block.words.start, block)).collect();
        let mut places = Vec::new();
        for (&address, block) in &by_address {
            let place = self.place(Key::Component(address));
            places.push(self.block(machine, place, block));
        }
        places
    }

    fn frame(&mut self, machine: &dyn Machine, frame: &Frame, shown: &[Frame]) -> Place {
        let place = self.place(Key::Frame(frame.process, frame.id));
        let mut cell = Cell::new("frame", short_name(machine.code(), frame.address));
        cell.to = Some(frame.base.into());

        let (gap, most) = self.allowance(Key::Gap(place, u32::MAX), FIRST_SLOTS);
        let mut slots = machine.slots(frame);
        let first: Vec<_> = slots.by_ref().take(most).collect();
        let last: Vec<_> = slots.by_ref().rev().take(LAST_SLOTS).collect();
        let between = slots.rest();
        for slot in &first {
            self.slot(machine, place, slot, shown, &mut cell.parts);
        }
        if !between.is_empty() {
            cell.parts.push(self.put(gap, Cell::gap(between.len(), "words").at(&between)));
        }
        for slot in last.iter().rev() {
            self.slot(machine, place, slot, shown, &mut cell.parts);
        }
        if machine.code().stack_grows_down() {
            cell.parts.reverse();
        }
        self.put(place, cell)
    }

    fn slot(
        &mut self,
        machine: &dyn Machine,
        frame: Place,
        slot: &Slot,
        shown: &[Frame],
        to: &mut Vec<Place>,
    ) {
        let place = self.place(Key::Word(frame, slot.words.start));
        if let Some(variable) = slot.role.variable() {
            let cell = self.variable(machine, place, variable, Room::FULL);
            return to.push(self.put(place, cell.at(&slot.words)));
        }
        let (role, target) = match slot.role {
            Role::Temporary => return to.extend(self.words(machine, frame, &slot.words)),
            Role::StaticLink(target) => ("static-link", target),
            Role::DynamicLink(target) => ("dynamic-link", target),
            _ => ("control", None),
        };
        let mut cell = Cell::new(role, slot.role.name()).at(&slot.words);
        cell.value = machine.word(slot.words.start).unwrap_or_default();
        match target {
            Some(Target::Frame(id)) => {
                if let Some(goal) = shown.iter().find(|frame| frame.id == id) {
                    cell.frame = Some(self.place(Key::Frame(goal.process, id)));
                    cell.note = short_name(machine.code(), goal.address).to_owned();
                }
            }
            Some(Target::Component(address)) => cell.to = Some(address.into()),
            _ => {}
        }
        to.push(self.put(place, cell));
    }

    /// Words of which nothing is known but their values.
    pub(super) fn words(
        &mut self,
        machine: &dyn Machine,
        owner: Place,
        words: &std::ops::Range<u32>,
    ) -> Vec<Place> {
        let (gap, most) = self.allowance(Key::Gap(owner, words.start), FIRST_WORDS);
        let mut rest = words.clone();
        let first: Vec<_> = rest.by_ref().take(most).collect();
        let last: Vec<_> = rest.by_ref().rev().take(LAST_WORDS).collect();
        let word = |picture: &mut Picture, address: u32| {
            let mut cell = Cell::new("word", "").at(&(address..address + 1));
            cell.value = machine.word(address).unwrap_or_default();
            picture.add(Key::Word(owner, address), cell)
        };
        let mut places: Vec<_> = first.into_iter().map(|address| word(self, address)).collect();
        if !rest.is_empty() {
            places.push(self.put(gap, Cell::gap(rest.len(), "words").at(&rest)));
        }
        places.extend(last.into_iter().rev().map(|address| word(self, address)));
        places
    }
}
