//! The sorts of argument that a handler can have. For each, how it is written and how it is read.
//!
//! `write` takes what the operation gives, and tells the kinds which pick the copy of the handler.
//! `read` is compiled for those kinds. Where it gives `None`, the operation fails.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

use ir_formats::arithmetic::Real;
use septet_form::{Bounds, Location, Operand, Place, RealOperand, Subscript};

use super::cpu::Cpu;
use super::cpu::kind::*;
use super::link::Linker;

/// The forms of a location.
pub mod form {
    pub const DIRECT: u8 = 0;
    /// A subscript from 0, into elements of one word.
    pub const SIMPLE: u8 = 1;
    pub const SCALED: u8 = 2;
    pub const HEAP: u8 = 3;
    pub const UNCHECKED: u8 = 4;
}

/// Makes each sort a module with those two functions, and the types that they take and give.
macro_rules! sorts {
    ($(
        $(#[$comment:meta])*
        $name:ident<$($KIND:ident),*> {
            fn write($linker:tt, $given:tt: $Given:ty) $write:block
            fn read($cpu:tt) -> $Read:ty $read:block
        }
    )+) => {$(
        $(#[$comment])*
        pub mod $name {
            use super::*;

            pub type Given = $Given;
            pub type Read = $Read;
            type Kinds = [u8; <[&str]>::len(&[$(stringify!($KIND)),*])];

            pub fn write($linker: &mut Linker, $given: Given) -> Option<Kinds> $write

            #[cfg_attr(threaded, inline(always))]
            pub unsafe fn read<$(const $KIND: u8),*>($cpu: &mut Cpu) -> Option<Read> $read
        }
    )+};
}

sorts! {
    /// It has no word, and only picks the copy.
    variant<WHICH> {
        fn write(_, which: u8) {
            Some([which])
        }
        fn read(_) -> u8 {
            Some(WHICH)
        }
    }

    number<> {
        fn write(linker, number: i32) {
            linker.put([number]);
            Some([])
        }
        fn read(cpu) -> i32 {
            Some(cpu.argument())
        }
    }

    /// The words of a block. Reals and closures are pairs, which have copies of their own.
    length<PAIR> {
        fn write(linker, n: u32) {
            linker.put([n.try_into().ok()?]);
            Some([u8::from(n == 2)])
        }
        fn read(cpu) -> usize {
            let n = cpu.argument() as usize;
            Some(if PAIR == 1 { 2 } else { n })
        }
    }

    /// The first of so many words.
    place<KIND> {
        fn write(linker, (place, n): (Place, u32)) {
            let (Place::Slot(d) | Place::Global(d)) = place;
            linker.measure(place, n);
            linker.put([d]);
            Some([if place == Place::Slot(d) { SLOT } else { GLOBAL }])
        }
        fn read(cpu) -> *mut i32 {
            let d = cpu.argument() as isize;
            Some(if KIND == GLOBAL { cpu.store.offset(d) } else { cpu.frame.offset(d) })
        }
    }

    /// The place of a result of one word, which stays in a register too.
    result<KIND> {
        fn write(linker, to: Place) {
            linker.last = Some(to);
            place::write(linker, (to, 1))
        }
        fn read(cpu) -> *mut i32 {
            place::read::<KIND>(cpu)
        }
    }

    /// The place of any other result.
    result_block<KIND> {
        fn write(linker, words: (Place, u32)) {
            linker.last = None;
            place::write(linker, words)
        }
        fn read(cpu) -> *mut i32 {
            place::read::<KIND>(cpu)
        }
    }

    word<KIND> {
        fn write(linker, operand: Operand) {
            let (kind, word) = match operand {
                Operand::Constant(constant) => (CONSTANT, constant),
                Operand::Address(d) => (ADDRESS, d),
                Operand::At(at) if linker.last == Some(at) => (LAST, 0),
                Operand::At(at) => return place::write(linker, (at, 1)),
                Operand::Outer(links) => return place::write(linker, (linker.outer(links), 1)),
            };
            linker.put([word]);
            Some([kind])
        }
        fn read(cpu) -> i32 {
            if KIND == SLOT || KIND == GLOBAL {
                let at = place::read::<KIND>(cpu)?;
                return Some(cpu.read(at));
            }
            let word = cpu.argument();
            Some(match KIND {
                CONSTANT => word,
                ADDRESS => word.wrapping_add(cpu.lb() as i32),
                _ => cpu.last,
            })
        }
    }

    real<KIND> {
        fn write(linker, operand: RealOperand) {
            match operand {
                RealOperand::At(at) => place::write(linker, (at, 2)),
                RealOperand::Constant(halves) => {
                    linker.put(halves);
                    Some([CONSTANT])
                }
            }
        }
        fn read(cpu) -> f64 {
            if KIND == CONSTANT {
                return Some(Real([cpu.argument(), cpu.argument()]).into());
            }
            let at = place::read::<KIND>(cpu)?;
            Some(Real(cpu.read(at)).into())
        }
    }

    /// A subscript with fixed bounds. It is read as the offset of the element.
    subscript<FORM, INDEX> {
        fn write(linker, subscript: Subscript) {
            let Subscript { index, bounds: Bounds::Fixed { low, length }, scale } = subscript else {
                return None;
            };
            let [index] = word::write(linker, index)?;
            if (low, scale) == (0, 1) {
                linker.put([length]);
                return Some([form::SIMPLE, index]);
            }
            linker.put([low, length, scale]);
            Some([form::SCALED, index])
        }
        fn read(cpu) -> i64 {
            let index = word::read::<INDEX>(cpu)?;
            if FORM == form::SIMPLE {
                return offset_of(index, cpu.argument(), 1);
            }
            let [low, length, scale] = [cpu.argument(), cpu.argument(), cpu.argument()];
            offset_of(index.wrapping_sub(low), length, scale)
        }
    }

    /// It is read as a data address, which may be outside the store.
    location<FORM, BASE, INDEX> {
        fn write(linker, location: Location) {
            let [base] = word::write(linker, location.base)?;
            linker.put([location.offset]);
            let [form, index] = match location.subscript {
                None => [form::DIRECT, CONSTANT],
                Some(it @ Subscript { bounds: Bounds::Fixed { .. }, .. }) => {
                    subscript::write(linker, it)?
                }
                Some(Subscript { index, bounds: Bounds::None, .. }) => {
                    [form::UNCHECKED, word::write(linker, index)?[0]]
                }
                Some(Subscript { index, bounds: Bounds::Heap, scale }) => {
                    let [index] = word::write(linker, index)?;
                    linker.put([scale]);
                    [form::HEAP, index]
                }
            };
            Some([form, base, index])
        }
        fn read(cpu) -> i64 {
            let (base, offset) = (i64::from(word::read::<BASE>(cpu)?), i64::from(cpu.argument()));
            let element = match FORM {
                form::DIRECT => 0,
                form::UNCHECKED => word::read::<INDEX>(cpu)?.into(),
                form::HEAP if base == 0 => return None,
                form::HEAP => {
                    let length = cpu.read::<i32>(cpu.object(base, 1)?).max(0);
                    offset_of(word::read::<INDEX>(cpu)?, length, cpu.argument())?
                }
                _ => subscript::read::<FORM, INDEX>(cpu)?,
            };
            Some(base + offset + element)
        }
    }

    /// A location that has no subscript.
    direct<BASE> {
        fn write(linker, at: Location) {
            let [form::DIRECT, base, _] = location::write(linker, at)? else { return None };
            Some([base])
        }
        fn read(cpu) -> i64 {
            location::read::<{ form::DIRECT }, BASE, CONSTANT>(cpu)
        }
    }

    /// The code address and the height at which the plain engine would go on. So many words under
    /// that height may be written.
    site<> {
        fn write(linker, (address, height, under): (u32, i32, u32)) {
            linker.cover(i64::from(height) - i64::from(under), height.into());
            linker.put([address as i32, height]);
            Some([])
        }
        fn read(cpu) -> Site {
            Some(Site { address: cpu.argument(), height: cpu.argument() })
        }
    }

    /// The label that a jump leads to, and whether it goes back. If so, the run may stop there.
    target<BACK> {
        fn write(linker, (address, back): (u32, bool)) {
            linker.put_distance_to(address);
            if back {
                linker.put([address as i32]);
                linker.put_height_at(address);
            }
            Some([back.into()])
        }
        fn read(cpu) -> Target {
            let target = Target { distance: cpu.argument(), site: cpu.cursor.cast() };
            cpu.cursor = cpu.cursor.add(2 * usize::from(BACK));
            Some(target)
        }
    }

    /// A routine, which is read as the offset of its entry.
    callee<> {
        fn write(linker, address: u32) {
            linker.put_entry_of(address)?;
            Some([])
        }
        fn read(cpu) -> u32 {
            Some(cpu.argument() as u32)
        }
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Site {
    pub address: i32,
    pub height: i32,
}

#[derive(Clone, Copy)]
pub struct Target {
    /// In bytes, from the start of the operation.
    pub distance: i32,
    /// Only a backward jump has one. It is seldom needed, so it is not read until then.
    pub site: *const Site,
}

#[cfg_attr(threaded, inline(always))]
fn offset_of(index: i32, length: i32, scale: i32) -> Option<i64> {
    ((index as u32) < length as u32).then(|| i64::from(index as u32) * i64::from(scale))
}
