//! What several handlers have in common: jumps, calls and arithmetic.
//!
//! These are compiled into the handlers, and rely like them on the invariant in `cpu`.

#![allow(unsafe_code)]

use ir_formats::{Machine, Primitive, arithmetic};

use super::arguments::Target;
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

    /// A result of no word or of one has a copy of its own. This stands for more.
    pub const MANY: u8 = 2;
}

#[allow(unsafe_op_in_unsafe_fn)]
impl Cpu<'_, '_, '_> {
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn jump_if<const BACK: u8>(mut self, condition: bool, to: Target) -> Leaving {
        if !condition {
            return self.next();
        }
        let target = self.ip.byte_offset(to.distance as isize);
        if BACK == 0 {
            // The processor can predict a branch, but would have to wait for a conditional move.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            self.cursor = target;
            return self.next();
        }
        if self.step() {
            return self.jump_back(target);
        }
        self.leave(Leaving::Step, *to.site)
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

/// What `arithmetic` gives, in the form that compiles best.
#[cfg_attr(threaded, inline(always))]
pub fn compute<const CODE: u8>(i: i32, j: i32) -> Option<i32> {
    let symmetric = |result: Option<i32>| if result == Some(i32::MIN) { None } else { result };
    let maxint = const { Machine::Classic.maxint() };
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
