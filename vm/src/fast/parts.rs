//! What several handlers have in common: locations, jumps, calls and arithmetic.
//!
//! These are compiled into the handlers, and rely like them on the invariant in `cpu`.

#![allow(unsafe_code)]

use ir_formats::{Machine, Primitive, arithmetic};

use super::cpu::{Cpu, Entry, Handler, Leaving};

/// The primitives that have handlers of their own.
pub mod code {
    use ir_formats::Primitive;

    macro_rules! codes {
        ($($CODE:ident $Primitive:ident)+) => { $(pub const $CODE: u8 = Primitive::$Primitive as u8;)+ };
    }

    codes! {
        ADD Add  SUB Sub  MULT Mult
        ADD_WRAP AddWrap  SUB_WRAP SubWrap  MULT_WRAP MultWrap
        ADD_FULL AddFull  SUB_FULL SubFull  MULT_FULL MultFull
        LT Lt  LE Le  GE Ge  GT Gt  EQ Eq  NE Ne  AND And  OR Or  CHR Chr
        ADD_REAL AddReal  SUB_REAL SubReal  MULT_REAL MultReal  DIV_REAL DivReal
        GET Get  PUT Put  EOL Eol  EOF Eof
    }

    pub const NOT_AND: u8 = 255;
    pub const NOT_OR: u8 = 254;
    /// Any of the divisions, either of the remainders, and any primitive at all.
    pub const QUOTIENT: u8 = 253;
    pub const REMAINDER: u8 = 252;
    pub const ANY: u8 = 251;
    /// `add`, `sub` and `mult` with 16-bit words.
    pub const ADD_CLASSIC: u8 = 250;
    pub const SUB_CLASSIC: u8 = 249;
    pub const MULT_CLASSIC: u8 = 248;
}

/// The forms of a location.
pub mod form {
    pub const DIRECT: u8 = 0;
    /// A subscript from 0, into elements of one word.
    pub const SIMPLE: u8 = 1;
    pub const SCALED: u8 = 2;
    pub const HEAP: u8 = 3;
    pub const UNCHECKED: u8 = 4;
}

#[allow(unsafe_op_in_unsafe_fn)]
impl Cpu<'_, '_, '_> {
    /// `n`, the words of a block. Reals and closures are pairs, which have handlers of their own.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn count<const PAIR: u8>(&mut self) -> usize {
        let n = self.argument() as usize;
        if PAIR == 1 { 2 } else { n }
    }

    /// `base offset`
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn direct<const BASE: u8>(&mut self) -> i64 {
        i64::from(self.operand::<BASE>()) + i64::from(self.argument())
    }

    /// `index length`, or if scaled `index low length scale`. Gives the offset of the element.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn subscript<const FORM: u8, const INDEX: u8>(&mut self) -> Option<i64> {
        let index = self.operand::<INDEX>();
        let (index, length, scale) = match FORM {
            form::SIMPLE => (index, self.argument(), 1),
            _ => (index.wrapping_sub(self.argument()), self.argument(), self.argument()),
        };
        offset_of(index, length, scale)
    }

    /// `base offset`, and then by its form nothing, `index`, `index scale` or a subscript.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn location<const FORM: u8, const BASE: u8, const INDEX: u8>(
        &mut self,
    ) -> Option<i64> {
        let (base, offset) = (i64::from(self.operand::<BASE>()), i64::from(self.argument()));
        let element = match FORM {
            form::DIRECT => 0,
            form::UNCHECKED => self.operand::<INDEX>().into(),
            form::HEAP if base == 0 => return None,
            form::HEAP => {
                let length = self.read::<i32>(self.object(base, 1)?).max(0);
                offset_of(self.operand::<INDEX>(), length, self.argument())?
            }
            _ => self.subscript::<FORM, INDEX>()?,
        };
        Some(base + offset + element)
    }

    /// `distance` in bytes, and for a backward jump `address height` of its target.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn jump_if<const BACK: u8>(mut self, condition: bool) -> Leaving {
        let distance = self.argument();
        if !condition {
            self.cursor = self.cursor.add(2 * usize::from(BACK));
            return self.next();
        }
        let target = self.ip.byte_offset(distance as isize);
        if BACK == 0 {
            // The processor can predict a branch, but would have to wait for a conditional move.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            self.cursor = target;
            return self.next();
        }
        if self.step() {
            return self.jump_back(target);
        }
        let (address, height) = (self.argument(), self.argument());
        self.leave(Leaving::Step, address, height)
    }

    /// Starts the operation again with another handler, which reads the first of its words.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn fall_back(self, handler: Handler) -> Leaving {
        handler(self.ip, self.frame, self.store, self.last, self.shared)
    }

    /// Enters a routine and writes its link words, unless the plain engine must make the call.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn call(&mut self, entry: Option<Entry>, static_link: i32, address: i32) -> bool {
        let dynamic_link = self.lb() as i32;
        let Some(entry) = entry.filter(|_| self.step()) else { return false };
        self.enter(entry);
        self.write(self.frame, static_link);
        self.write(self.frame.add(1), dynamic_link);
        self.write(self.frame.add(2), address + 1);
        true
    }
}

#[cfg_attr(threaded, inline(always))]
fn offset_of(index: i32, length: i32, scale: i32) -> Option<i64> {
    ((index as u32) < length as u32).then(|| i64::from(index as u32) * i64::from(scale))
}

/// What `arithmetic` gives, in the form that compiles best.
#[cfg_attr(threaded, inline(always))]
pub fn compute<const CODE: u8>(i: i32, j: i32) -> Option<i32> {
    let symmetric = |result: Option<i32>| if result == Some(i32::MIN) { None } else { result };
    let maxint = Machine::Classic.maxint();
    let classic = |result: Option<i32>| result.filter(|it| -maxint <= *it && *it <= maxint);
    let truth = match CODE {
        code::ADD => return symmetric(i.checked_add(j)),
        code::SUB => return symmetric(i.checked_sub(j)),
        code::MULT => return symmetric(i.checked_mul(j)),
        code::ADD_CLASSIC => return classic(i.checked_add(j)),
        code::SUB_CLASSIC => return classic(i.checked_sub(j)),
        code::MULT_CLASSIC => return classic(i.checked_mul(j)),
        code::CHR => return char::from_u32(i as u32).and(Some(i)),
        code::ADD_FULL => return i.checked_add(j),
        code::SUB_FULL => return i.checked_sub(j),
        code::MULT_FULL => return i.checked_mul(j),
        code::ADD_WRAP => return Some(i.wrapping_add(j)),
        code::SUB_WRAP => return Some(i.wrapping_sub(j)),
        code::MULT_WRAP => return Some(i.wrapping_mul(j)),
        code::LT => i < j,
        code::LE => i <= j,
        code::GE => i >= j,
        code::GT => i > j,
        code::EQ => i == j,
        code::NE => i != j,
        code::AND => (i != 0) & (j != 0),
        code::NOT_AND => (i == 0) | (j == 0),
        code::OR => i | j != 0,
        _ => i | j == 0,
    };
    Some(truth.into())
}

#[inline(never)]
pub fn compute_any(primitive: i32, i: i32, j: i32, maxint: i32) -> Option<i32> {
    let primitive = Primitive::from_number(primitive as u32)?;
    arithmetic::binary(primitive, i, j, maxint)
        .or_else(|| arithmetic::unary(primitive, i, maxint))?
        .ok()
}
