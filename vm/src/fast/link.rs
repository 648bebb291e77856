//! Lays out a routine's operations as words: for each, the address of a handler and its arguments.
//!
//! The safety of `execute` rests on this module, `encode` and `arguments`, and not on the
//! translator. Every slot and global is measured as it is written, every jump must find its label,
//! and the last operation must not go on; else the routine is refused.

use ir_formats::Machine;
use rustc_hash::FxHashMap;
use septet_form::{Line, Op, Place};

use super::cpu::{ENTRY_WORDS, HANDLER_WORDS, Handler};
use super::execute::write;
use super::verify::Routine;
use crate::Program;

pub struct Code {
    words: Vec<i32>,
    /// For each code address, the offset of its entry.
    entries: Vec<u32>,
    /// The words of the calls that wait for an entry to be made at each address.
    calls: FxHashMap<u32, Vec<usize>>,
    /// The offset of each operation, and the address that it stands for.
    origins: Vec<(u32, u32)>,
    store_size: usize,
    /// Whether words have 32 bits, or else 16.
    standard: bool,
}

impl Code {
    pub fn new(program: &Program, store_size: usize) -> Code {
        Code {
            // The entry that stands for none needs more room below LB than there can be.
            words: vec![-1, i32::MAX, i32::MAX],
            entries: vec![0; program.instructions.len()],
            calls: FxHashMap::default(),
            origins: Vec::new(),
            store_size,
            standard: program.header.machine == Machine::Standard,
        }
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The words and the entries, which are safe only with the store that they were linked for.
    #[inline]
    pub fn for_store_of(&self, size: usize) -> (&[i32], &[u32]) {
        assert_eq!(size, self.store_size);
        (&self.words, &self.entries)
    }

    /// The address that the operation at this offset stands for.
    pub fn origin(&self, offset: usize) -> u32 {
        self.origins[self.origins.partition_point(|&(start, _)| start as usize <= offset) - 1].1
    }

    /// Adds a routine. Nothing leads into it unless this succeeds.
    pub fn link(&mut self, lines: &[Line], routine: &Routine) -> Option<()> {
        let mut linker = Linker {
            code: self,
            last: None,
            below: 0,
            above: routine.frame.greatest_height.into(),
            display: routine.frame.greatest_height,
            globals: 0..0,
            labels: Vec::new(),
            distances: Vec::new(),
            heights: Vec::new(),
            entries: Vec::new(),
        };
        let (mut goes_on, mut detours) = (false, Vec::new());
        for (index, &Line { address, op, .. }) in lines.iter().enumerate() {
            if let Op::Label { entry, height } = op {
                // An entry is no operation, so where one could be run into it is put elsewhere.
                match (entry, goes_on) {
                    (true, true) => detours.push((address, height)),
                    (true, false) => linker.entry(address, height, routine)?,
                    (false, _) => {}
                }
                linker.labels.push(Label {
                    address,
                    line: index,
                    offset: linker.code.len(),
                    height,
                });
                linker.last = None;
            } else {
                linker.operation(address, |linker| {
                    linker.op(address, op, [&lines[..index], &lines[index + 1..]])
                })?;
            }
            goes_on = op.goes_on();
        }
        (!goes_on).then_some(())?;
        for (address, height) in detours {
            linker.entry(address, height, routine)?;
            linker.operation(address, |linker| write::jump(linker, (address, false)))?;
        }
        linker.finish()
    }
}

pub struct Linker<'a> {
    code: &'a mut Code,
    /// The place whose word is in the register for the last result.
    pub last: Option<Place>,
    /// The slot where the *display* starts: the bases of L2, L3 and so on. It lies above the stack,
    /// where calls overwrite it, so it is filled again at every entry. L1 is the frame's first word.
    display: i32,
    /// How far the slots reach on either side of LB, and what the globals cover.
    below: i64,
    above: i64,
    globals: std::ops::Range<i64>,
    /// In the order of their addresses.
    labels: Vec<Label>,
    /// The offsets of the words that wait for the distance to a label, and for its height.
    distances: Vec<(usize, u32)>,
    heights: Vec<(usize, u32)>,
    entries: Vec<(u32, usize)>,
}

#[derive(Clone, Copy)]
struct Label {
    address: u32,
    line: usize,
    offset: usize,
    height: i32,
}

fn find(labels: &[Label], address: u32) -> Option<Label> {
    Some(labels[labels.binary_search_by_key(&address, |label| label.address).ok()?])
}

impl Linker<'_> {
    fn finish(self) -> Option<()> {
        let Code { words, entries, calls, store_size, .. } = self.code;
        let reach = [self.below.try_into().ok()?, self.above.try_into().ok()?];
        let fits = self.globals.start == 0 && self.globals.end <= *store_size as i64;
        (fits && words.len() <= i32::MAX as usize).then_some(())?;
        for (at, label) in self.distances {
            let offset = find(&self.labels, label)?.offset;
            words[at] = (offset as i32 - words[at]).checked_mul(size_of::<i32>() as i32)?;
        }
        for (at, label) in self.heights {
            words[at] = find(&self.labels, label)?.height;
        }
        for (address, offset) in self.entries {
            words[offset + 1..offset + ENTRY_WORDS].copy_from_slice(&reach);
            entries[address as usize] = offset as u32;
            for call in calls.remove(&address).unwrap_or_default() {
                words[call] = offset as i32;
            }
        }
        Some(())
    }

    fn entry(&mut self, address: u32, height: i32, routine: &Routine) -> Option<()> {
        self.cover(0, height.into());
        self.entries.push((address, self.code.len()));
        self.put([height, 0, 0]);
        match routine.frame.links {
            0 | 1 => Some(()),
            links => self.operation(address, |linker| {
                linker.cover(0, 1);
                write::display(linker, (links - 1).try_into().ok()?, (linker.outer(2), links - 1))
            }),
        }
    }

    /// Writes an operation: `arguments` writes its words and picks its handler.
    fn operation(
        &mut self,
        address: u32,
        arguments: impl FnOnce(&mut Self) -> Option<Handler>,
    ) -> Option<()> {
        let start = self.code.len();
        self.code.origins.push((start as u32, address));
        self.put([0; HANDLER_WORDS]);
        let handler = (arguments(self)? as *const ()).expose_provenance() as u64;
        let halves: [i32; HANDLER_WORDS] = bytemuck::cast(handler);
        self.code.words[start..start + HANDLER_WORDS].copy_from_slice(&halves);
        Some(())
    }

    /// Which line is the label with this address, if that has been passed.
    pub fn line_of(&self, address: u32) -> Option<usize> {
        find(&self.labels, address).map(|label| label.line)
    }

    pub fn is_standard(&self) -> bool {
        self.code.standard
    }

    pub fn put<const N: usize>(&mut self, words: [i32; N]) {
        self.code.words.extend(words);
    }

    /// Notes that the slots from `start` up to `end` are used.
    pub fn cover(&mut self, start: i64, end: i64) {
        self.below = self.below.max(-start);
        self.above = self.above.max(end);
    }

    /// Notes that the n words at a place are used.
    pub fn measure(&mut self, place: Place, n: u32) {
        let (Place::Slot(d) | Place::Global(d)) = place;
        let (start, end) = (i64::from(d), i64::from(d) + i64::from(n));
        match place {
            Place::Slot(_) => self.cover(start, end),
            Place::Global(_) => {
                self.globals = self.globals.start.min(start)..self.globals.end.max(end);
            }
        }
    }

    /// Whether to use them would neither make the frame higher nor have the routine refused.
    pub fn has_room_for(&self, place: Place, n: u32) -> bool {
        match place {
            Place::Slot(d) => i64::from(d) + i64::from(n) <= self.above,
            Place::Global(d) => d >= 0 && d as usize + n as usize <= self.code.store_size,
        }
    }

    /// The slot that holds the base of the frame which is this many static links away.
    pub fn outer(&self, links: u32) -> Place {
        Place::Slot(if links == 1 { 0 } else { self.display + links as i32 - 2 })
    }

    // Each of these writes a word that is filled in when it is known.

    pub fn put_distance_to(&mut self, label: u32) {
        self.distances.push((self.code.len(), label));
        // Until then it holds the offset that it is measured from.
        self.put([self.code.origins.last().map_or(0, |origin| origin.0 as i32)]);
    }

    pub fn put_height_at(&mut self, label: u32) {
        self.heights.push((self.code.len(), label));
        self.put([0]);
    }

    pub fn put_entry_of(&mut self, routine: u32) -> Option<()> {
        let entry = *self.code.entries.get(routine as usize)?;
        if entry == 0 {
            self.code.calls.entry(routine).or_default().push(self.code.words.len());
        }
        self.put([entry as i32]);
        Some(())
    }

    /// Takes back what has been written if it comes to nothing. That must not be a call.
    pub fn attempt(&mut self, write: impl FnOnce(&mut Self) -> Option<Handler>) -> Option<Handler> {
        let (length, last) = (self.code.len(), self.last);
        let handler = write(self);
        if handler.is_none() {
            self.code.words.truncate(length);
            self.distances.pop_if(|&mut (at, _)| at >= length);
            self.heights.pop_if(|&mut (at, _)| at >= length);
            self.last = last;
        }
        handler
    }
}
