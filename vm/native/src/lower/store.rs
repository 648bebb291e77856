//! Addresses, loads and stores. All that touches the store goes through `pointer`, which checks an
//! address unless its interval lies within the store.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8X16, I32, I64, I64X2};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use ir_formats::Primitive;
use septet_form::{Area, Bounds, Location, Operand, Place, Spot, Subscript, Variable, Words};

use super::Lowerer;
use super::numbers::Number;
use crate::context::Context;
use crate::helpers;

/// A block of up to this many words is moved in line, four words at a time.
const MEDIUM: u32 = 32;

/// Work on a block of this many words is counted against the fuel, one step for every `WORDS_PER_STEP`.
const LONG: u32 = 256;
const WORDS_PER_STEP: u32 = 16;

/// The data address `base + index + offset`.
#[derive(Clone, Copy)]
pub struct Sum {
    base: Number,
    /// The host's address of the word at the base.
    origin: Value,
    index: Option<Number>,
    offset: i64,
    least: i64,
    greatest: i64,
}

/// An address in the host: a value, and a displacement in bytes.
#[derive(Clone, Copy)]
pub struct Pointer(pub Value, pub i32);

impl Sum {
    fn moved(self, by: i64) -> Sum {
        Sum {
            offset: self.offset + by,
            least: self.least + by,
            greatest: self.greatest + by,
            ..self
        }
    }
}

fn flags() -> MemFlags {
    MemFlags::new().with_notrap()
}

impl Lowerer<'_> {
    pub fn has_base(&self, area: Area) -> bool {
        self.now.bases.iter().any(|&(known, _)| known == area)
    }

    pub fn base(&self, area: Area) -> Number {
        let base = self.now.bases.iter().find(|&&(known, _)| known == area);
        base.expect("each area that is used has been found on entry").1
    }

    /// The host's address of a slot, which is not checked.
    pub fn frame_pointer(&mut self, slot: i64) -> Value {
        self.code.ins().iadd_imm(self.frame, 4 * (self.now.shift + slot))
    }

    pub fn sum_from(&mut self, base: Number) -> Sum {
        let (origin, offset) = match base.constant() {
            Some(constant) => (self.store, constant),
            None => (self.scaled(self.store, base.value), 0),
        };
        let Number { least, greatest, .. } = base;
        let base = if base.constant().is_some() { self.base(Area::Globals) } else { base };
        Sum { base, origin, index: None, offset, least, greatest }
    }

    fn sum_in(&mut self, area: Area, offset: i64) -> Sum {
        let base @ Number { least, greatest, .. } = self.base(area);
        if area != Area::Frame {
            return self.sum_from(base).moved(offset);
        }
        // The frames of routines that are in line are all reached from that of the root.
        let (base, shift) = (self.add_constant(base, -self.now.shift), self.now.shift);
        Sum { base, origin: self.frame, index: None, offset: shift, least, greatest }.moved(offset)
    }

    fn scaled(&mut self, origin: Value, words: Value) -> Value {
        let bytes = self.code.ins().ishl_imm(words, 2);
        self.code.ins().iadd(origin, bytes)
    }

    /// Makes the checks of its subscript.
    fn locate(&mut self, Location { base, offset, subscript }: Location) -> Sum {
        let sum = match base {
            Operand::Address(d) => self.sum_in(Area::Frame, d.into()),
            _ => {
                let base = self.operand(base);
                self.sum_from(base)
            }
        };
        let Some(Subscript { index, bounds, scale }) = subscript else {
            return sum.moved(offset.into());
        };
        let (index, size) = (self.operand(index), self.constant(scale.into()));
        let (index, low) = match bounds {
            Bounds::None => (index, 0),
            Bounds::Fixed { low, length } => {
                let low = i64::from(low);
                (self.check(index, low, low + i64::from(length) - 1), low)
            }
            Bounds::Heap => return self.element(base, sum, index, size).moved(offset.into()),
        };
        let index = self.multiply(index, size);
        let (least, greatest) = (sum.least + index.least, sum.greatest + index.greatest);
        let sum = Sum { index: Some(index), least, greatest, ..sum };
        sum.moved(i64::from(offset) - low * i64::from(scale))
    }

    /// Checks an index into a heap array, with one comparison. What it is compared with is the
    /// length, or less if the array would not fit the store, and so 0 for null. That is found with no
    /// branch, and from a word that is taken not to change, so that Cranelift can move it out of a loop.
    fn element(&mut self, array: Operand, sum: Sum, index: Number, size: Number) -> Sum {
        let (array, words) = (self.operand(array), size.greatest.max(1));
        let last = self.constant(self.store_size() - 2).value;
        let before = self.code.ins().iadd_imm(array.value, -1);
        let before = self.code.ins().umin(before, last);
        let pointer = self.scaled(self.store, before);
        let length = self.code.ins().load(I32, flags().with_readonly().with_can_move(), pointer, 4);
        let length = self.code.ins().uextend(I64, length);
        let room = self.code.ins().isub(last, before);
        let room = Number { value: room, least: 0, greatest: self.store_size() };
        let room = self.quotient_by_constant(room, words);
        let length = self.code.ins().umin(length, room.value);
        let failure = self.failure();
        self.require(IntCC::UnsignedLessThan, index.value, length, failure);
        self.state.narrow(index.value, 0, self.store_size() - 1);
        let index = self.multiply(index.narrowed(0, self.store_size() - 1), size);
        Sum { index: Some(index), least: 1, greatest: self.store_size() - 1 - words, ..sum }
    }

    fn number(&mut self, sum: Sum) -> Number {
        let start = sum.index.map_or(sum.base, |index| self.add(sum.base, index));
        let value = self.add_constant(start, sum.offset).value;
        Number { value, least: sum.least, greatest: sum.greatest }
    }

    /// The data address that a location stands for.
    pub fn address(&mut self, location: Location) -> Number {
        let (sum, maxint) = (self.locate(location), self.surroundings.setting.machine.maxint);
        let address = self.number(sum);
        self.check(address, (-maxint).into(), maxint.into())
    }

    /// Goes to the block that `exit` gives unless the n words at this address are in the store.
    pub fn pointer(&mut self, sum: Sum, n: u32, exit: impl FnOnce(&mut Self) -> Block) -> Pointer {
        let last = self.store_size() - i64::from(n);
        if sum.least < 0 || sum.greatest > last {
            let address = self.number(sum);
            let address = self.bound(address, 0, last, exit);
            return Pointer(self.scaled(self.store, address.value), 0);
        }
        let start = sum.index.map_or(sum.origin, |index| self.scaled(sum.origin, index.value));
        match sum.offset {
            // This leaves room for the displacements within a medium block.
            offset if offset.abs() < 1 << 28 => Pointer(start, 4 * offset as i32),
            offset => Pointer(self.code.ins().iadd_imm(start, offset.wrapping_mul(4)), 0),
        }
    }

    /// Words that are named outright need no check, or else the piece is not compiled.
    fn pointer_to(&mut self, words: Words) -> Pointer {
        let sum = self.sum_in(words.area, words.start);
        self.pointer(sum, (words.end - words.start) as u32, |it| {
            it.sound = false;
            it.now.unwind
        })
    }

    /// Having stored the variables that may lie there, and forgotten them if it is to be written.
    fn open(&mut self, spot: Spot, n: u32, writing: bool) -> Pointer {
        let pointer = match spot {
            Spot::Exact(words) => self.pointer_to(words),
            Spot::Computed(location, _) => {
                let sum = self.locate(location);
                self.pointer(sum, n, Self::failure)
            }
        };
        let touched = |words| spot.reach().touches(words);
        if writing {
            self.evict(touched)
        } else {
            self.flush(touched)
        }
        pointer
    }

    pub fn load(&mut self, Pointer(base, displacement): Pointer, real: bool) -> Number {
        Number::word(match real {
            true => self.code.ins().load(F64, flags(), base, displacement),
            false => self.code.ins().sload32(flags(), base, displacement),
        })
    }

    pub fn store(&mut self, Pointer(base, displacement): Pointer, value: Value) {
        self.end_chain();
        match self.is_real(value) {
            true => self.code.ins().store(flags(), value, base, displacement),
            false => self.code.ins().istore32(flags(), value, base, displacement),
        };
    }

    fn is_real(&self, value: Value) -> bool {
        self.code.func.dfg.value_type(value) == F64
    }

    pub fn load_variable(&mut self, variable: Variable) -> Number {
        let pointer = self.pointer_to(variable.words());
        self.load(pointer, variable.real)
    }

    pub fn store_variable(&mut self, variable: Variable, value: Value) {
        let pointer = self.pointer_to(variable.words());
        self.store(pointer, value);
    }

    /// The words of a short block, or its one real.
    fn get(&mut self, from: Spot, n: u32) -> Option<Vec<Number>> {
        let has_reals = self.analysis().has_reals;
        if let Spot::Exact(words) = from {
            return Some(words.variables(has_reals)?.into_iter().map(|it| self.read(it)).collect());
        }
        let parts = Words::new(Area::Frame, 0, n).variables(has_reals)?;
        let Pointer(base, displacement) = self.open(from, n, false);
        let at = |part: &Variable| Pointer(base, displacement + 4 * part.offset as i32);
        Some(parts.iter().map(|part| self.load(at(part), part.real)).collect())
    }

    /// Puts words, or one real, in a short block.
    pub fn put(&mut self, to: Spot, n: u32, parts: &[Number]) {
        let real = self.is_real(parts[0].value);
        self.sound &= parts.len() as u32 * (1 + u32::from(real)) == n;
        if let Spot::Exact(Words { area, start, .. }) = to {
            for (offset, &part) in (start..).zip(parts) {
                self.write(Variable { area, offset, real }, part);
            }
            return;
        }
        let Pointer(base, displacement) = self.open(to, n, true);
        for (displacement, part) in (displacement..).step_by(4).zip(parts) {
            self.store(Pointer(base, displacement), part.value);
        }
    }

    pub fn copy(&mut self, from: Spot, to: Spot, n: u32) {
        match self.get(from, n) {
            Some(parts) => self.put(to, n, &parts),
            None => self.copy_long(from, to, n),
        }
    }

    /// The blocks may overlap, and must have at least four words.
    fn copy_long(&mut self, from: Spot, to: Spot, n: u32) {
        // What is written is made ready last, since that forgets variables which may be operands.
        let (from, to) = (self.open(from, n, false), self.open(to, n, true));
        if n > MEDIUM {
            self.call_on_blocks(helpers::copy as _, &[to, from], n);
            return;
        }
        let load = |at| (at, self.code.ins().load(I8X16, flags(), from.0, from.1 + at));
        for (at, vector) in vectors(n).map(load).collect::<Vec<_>>() {
            self.code.ins().store(flags(), vector, to.0, to.1 + at);
        }
    }

    pub fn clear(&mut self, block: Spot, n: u32) {
        let pointer = self.open(block, n, true);
        let zero = self.constant(0).value;
        if !(4..=MEDIUM).contains(&n) {
            self.call_on_blocks(helpers::clear as _, &[pointer], n);
            return;
        }
        let zeros = self.code.ins().splat(I64X2, zero);
        for at in vectors(n) {
            self.code.ins().store(flags(), zeros, pointer.0, pointer.1 + at);
        }
    }

    /// `eq`, `ne` or `order` of two blocks.
    pub fn compare(&mut self, primitive: Primitive, left: Place, right: Place, n: u32) -> Number {
        let frame = self.analysis().piece.frame;
        let [left, right] = [left, right].map(|place| frame.words(place, n));
        let differences = match left.variables(false).zip(right.variables(false)) {
            Some((left, right)) if primitive != Primitive::Order => {
                let mut differences = self.constant(0).value;
                for (a, b) in left.into_iter().zip(right) {
                    let (a, b) = (self.read(a), self.read(b));
                    let difference = self.code.ins().bxor(a.value, b.value);
                    differences = self.code.ins().bor(differences, difference);
                }
                differences
            }
            _ => {
                let blocks = [left, right].map(|words| self.open(Spot::Exact(words), n, false));
                if primitive == Primitive::Order {
                    let value = self.call_on_blocks(helpers::order as _, &blocks, n);
                    return Number { value, least: -1, greatest: 1 };
                }
                let equal = self.call_on_blocks(helpers::equal as _, &blocks, n);
                self.code.ins().bxor_imm(equal, 1)
            }
        };
        let test = if primitive == Primitive::Eq { IntCC::Equal } else { IntCC::NotEqual };
        let holds = self.code.ins().icmp_imm(test, differences, 0);
        self.truth(holds)
    }

    /// Work on a long block brings the next look at the stop flag nearer, as that many steps would.
    fn call_on_blocks(&mut self, helper: *const (), blocks: &[Pointer], n: u32) -> Value {
        if n >= LONG {
            let weight = self.constant((n / WORDS_PER_STEP).into()).value;
            let spare = self.code.ins().iadd_imm(self.state.fuel, -1);
            let weight = self.code.ins().umin(weight, spare);
            self.state.fuel = self.code.ins().isub(self.state.fuel, weight);
            self.state.assured = 0;
            let forgone = self.load_field(offset_of!(Context, forgone));
            let forgone = self.code.ins().iadd(forgone, weight);
            self.store_field(offset_of!(Context, forgone), forgone);
        }
        let whole = |&Pointer(base, by)| self.code.ins().iadd_imm(base, i64::from(by));
        let mut arguments: Vec<_> = blocks.iter().map(whole).collect();
        arguments.push(self.constant(n.into()).value);
        self.call_host(helper, &arguments)
    }
}

/// The displacements of the vectors of four words that cover a block. The last two may overlap.
fn vectors(n: u32) -> impl Iterator<Item = i32> {
    (0..n).step_by(4).map(move |word| 4 * word.min(n - 4) as i32)
}
