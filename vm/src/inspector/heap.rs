//! The blocks of the heap. The machine keeps no list of them and does not know their types, so
//! they are found as a garbage collector would find them: from the variables, nearest first.

use std::collections::{BTreeMap, VecDeque};

use ir_formats::Type;
use ir_formats::tables::Shape;
use septet_vm_interface::{Block, Held, Process};

use super::View;
use super::parts::is_pointer;

/// How many variables, fields and elements are searched for each block that is asked for.
const EFFORT: usize = 50;

/// The values that are still to be searched for references, each with its address.
struct Search {
    queue: VecDeque<(i64, Type)>,
    effort: usize,
}

impl View<'_> {
    pub fn heap(self, most: usize) -> Vec<Block> {
        let (program, index) = (&self.code.program, self.code.index());
        let all = self.tam.heap.top as u32..self.tam.data().len() as u32;
        if all.is_empty() || most == 0 {
            return Vec::new();
        }
        if program.routines.is_empty() {
            return vec![Block::new(all, None)];
        }

        let mut search = Search { queue: VecDeque::new(), effort: most.saturating_mul(EFFORT) };
        let latest = self.tam.frames().take(most);
        for frame in latest.chain(self.tam.frames_of(Process::INITIAL).last()) {
            let locals = index.live(program, frame.address).rev().take(search.effort);
            self.add(
                &mut search,
                locals.filter_map(|it| Some((self.address_of(frame.base, it)?, it.ty))),
            );
        }
        let mut blocks = BTreeMap::new();
        while blocks.len() < most
            && let Some((address, ty)) = search.queue.pop_front()
        {
            if !is_pointer(program.tables.types.shape(ty)) {
                self.add_parts(&mut search, address, ty, 0);
            } else if let Some(start) = self.word(address).map(|word| word as u32)
                && all.contains(&start)
                && !blocks.contains_key(&start)
            {
                let block = self.block(&mut search, address, ty, start);
                blocks.insert(start, Block::new(start..block.words.end.min(all.end), block.value));
            }
        }
        blocks.into_values().collect()
    }

    /// The block at `start`, to which the reference at `address` refers.
    fn block(self, search: &mut Search, address: i64, ty: Type, start: u32) -> Block {
        let types = &self.code.program.tables.types;
        let value = self.value(ty, Held::At(address));
        let count = value.parts.count();
        let size = match types.element_size(ty) {
            Some(size) => size.saturating_mul(count).saturating_add(1),
            None => types.referent(ty).map_or(0, |record| types.size(record)),
        };
        self.add_parts(search, start.into(), types.referent(ty).unwrap_or(ty), count);
        Block::new(start..start.saturating_add(size), Some(value))
    }

    /// `count` is the length of an array on the heap.
    fn add_parts(self, search: &mut Search, start: i64, ty: Type, count: u32) {
        let types = &self.code.program.tables.types;
        let (first, count, element) = match *types.shape(ty) {
            Shape::Record { ref fields } => {
                return self
                    .add(search, fields.iter().map(|it| (start + i64::from(it.offset), it.ty)));
            }
            Shape::Array { length, element, .. } => (start, length, element),
            Shape::HeapArray { element } | Shape::DynamicArray { element } => {
                (start + 1, count, element)
            }
            _ => return,
        };
        if self.may_refer(element) {
            let size = i64::from(types.size(element));
            self.add(search, (0..i64::from(count)).map(|index| (first + index * size, element)));
        }
    }

    fn add(self, search: &mut Search, values: impl Iterator<Item = (i64, Type)>) {
        // No one array may use up the search.
        for value in values.filter(|&(_, ty)| self.may_refer(ty)).take(search.effort / 2) {
            search.queue.push_back(value);
            search.effort -= 1;
        }
    }

    fn may_refer(self, ty: Type) -> bool {
        let shape = self.code.program.tables.types.shape(ty);
        is_pointer(shape) || matches!(shape, Shape::Record { .. } | Shape::Array { .. })
    }
}
