//! Lays out a routine's operations as words: for each, the address of a handler and its arguments.
//!
//! The safety of `execute` rests on this module and `encode`, and not on the translator. Every slot and
//! global is measured as it is written, every jump must find its label, and the last operation
//! must not go on; else the routine is refused.

use ir_formats::Machine;
use rustc_hash::FxHashMap;
use septet_form::{Bounds, Line, Location, Op, Operand, Place, RealOperand, Subscript};

use super::cpu::kind::*;
use super::cpu::{ENTRY_WORDS, HANDLER_WORDS, Handler};
use super::parts::form::*;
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
            jumps: Vec::new(),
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
            linker.operation(address, |linker| linker.jump(address, false))?;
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
    /// The offset of each jump's distance, its target, and whether it goes back.
    jumps: Vec<(usize, u32, bool)>,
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
        for (at, target, back) in self.jumps {
            let Label { offset, height, .. } = find(&self.labels, target)?;
            words[at] = (offset as i32 - words[at]).checked_mul(size_of::<i32>() as i32)?;
            if back {
                words[at + 2] = height;
            }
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
            links => self.operation(address, |it| it.display(it.display, links - 1)),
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

    // Each of these writes an argument, and gives its kind.

    pub fn place(&mut self, place: Place, n: u32) -> u8 {
        let (Place::Slot(d) | Place::Global(d)) = place;
        let (start, end) = (i64::from(d), i64::from(d) + i64::from(n));
        self.put([d]);
        if place == Place::Slot(d) {
            self.cover(start, end);
            return SLOT;
        }
        self.globals = self.globals.start.min(start)..self.globals.end.max(end);
        GLOBAL
    }

    /// The place of a result of one word.
    pub fn result(&mut self, to: Place) -> u8 {
        self.last = Some(to);
        self.place(to, 1)
    }

    pub fn result_block(&mut self, to: Place, n: u32) -> u8 {
        self.last = None;
        self.place(to, n)
    }

    pub fn operand(&mut self, operand: Operand) -> u8 {
        let (kind, word) = match operand {
            Operand::At(place) if self.last == Some(place) => (LAST, 0),
            Operand::At(place) => return self.place(place, 1),
            Operand::Constant(constant) => (CONSTANT, constant),
            Operand::Address(d) => (ADDRESS, d),
            Operand::Outer(1) => return self.place(Place::Slot(0), 1),
            Operand::Outer(links) => {
                return self.place(Place::Slot(self.display + links as i32 - 2), 1);
            }
        };
        self.put([word]);
        kind
    }

    pub fn real(&mut self, operand: RealOperand) -> u8 {
        match operand {
            RealOperand::At(place) => self.place(place, 2),
            RealOperand::Constant(halves) => {
                self.put(halves);
                CONSTANT
            }
        }
    }

    /// Gives the form, and the kinds of the base and the index.
    pub fn location(&mut self, Location { base, offset, subscript }: Location) -> [u8; 3] {
        let base = self.operand(base);
        self.put([offset]);
        let Some(subscript) = subscript else { return [DIRECT, base, CONSTANT] };
        let index = self.operand(subscript.index);
        let (form, words) = match (subscript.bounds, subscript.scale) {
            (Bounds::Fixed { low: 0, length }, 1) => (SIMPLE, &[length][..]),
            (Bounds::Fixed { low, length }, scale) => (SCALED, &[low, length, scale][..]),
            (Bounds::None, _) => (UNCHECKED, &[][..]),
            (Bounds::Heap, scale) => (HEAP, &[scale][..]),
        };
        self.code.words.extend(words);
        [form, base, index]
    }

    /// Writes an element of an array that lies wholly in the frame or the globals, if this is one:
    /// `array index`, then `length` or `low length scale`. Gives the same as `location`.
    pub fn element(&mut self, Location { base, offset, subscript }: Location) -> Option<[u8; 3]> {
        let Subscript { index, bounds: Bounds::Fixed { low, length }, scale } = subscript? else {
            return None;
        };
        let (array, start, room) = match base {
            Operand::Constant(0) => (Place::Global(offset), 0, self.code.store_size as i64),
            Operand::Constant(d) => {
                return self.element(Location {
                    base: Operand::Constant(0),
                    offset: offset.checked_add(d)?,
                    subscript,
                });
            }
            Operand::Address(0) => (Place::Slot(offset), i32::MIN, self.above),
            _ => return None,
        };
        let extent = i64::from(length - 1) * i64::from(scale) + 1;
        (length > 0 && scale > 0 && start <= offset && i64::from(offset) + extent <= room)
            .then_some(())?;
        let (array, index) = (self.place(array, extent.try_into().ok()?), self.operand(index));
        if (low, scale) == (0, 1) {
            self.put([length]);
            return Some([SIMPLE, array, index]);
        }
        self.put([low, length, scale]);
        Some([SCALED, array, index])
    }

    /// The location of a block has no subscript.
    pub fn block_location(&mut self, location: Location, n: u32) -> Option<u8> {
        let [DIRECT, base, _] = self.location(location) else { return None };
        self.put([n.try_into().ok()?]);
        Some(base)
    }

    pub fn target(&mut self, target: u32, back: bool) -> u8 {
        self.jumps.push((self.code.len(), target, back));
        // Until the distance is known, this word holds the offset that it is measured from.
        self.put([self.code.origins.last().map_or(0, |origin| origin.0 as i32)]);
        if back {
            self.put([target as i32, 0]);
        }
        back.into()
    }

    /// The offset of the entry of a routine, which is filled in when that has been linked.
    pub fn callee(&mut self, target: u32) -> Option<()> {
        let entry = *self.code.entries.get(target as usize)?;
        if entry == 0 {
            self.code.calls.entry(target).or_default().push(self.code.words.len());
        }
        self.put([entry as i32]);
        Some(())
    }

    /// Where the plain engine would go on, with the words under this height that may be written.
    pub fn fallback(&mut self, address: u32, height: i32, under: u32) {
        self.cover(i64::from(height) - i64::from(under), height.into());
        self.put([address as i32, height]);
    }
}
