//! The handlers: one function for each operation, compiled once for each kind of its operands.
//!
//! Each reads its words in the order that its comment gives, which is the order in which `encode`
//! writes them. One that cannot do its work changes nothing. All rely on the invariant in `cpu`.

#![allow(unsafe_code)]

use std::hint::black_box;

use ir_formats::arithmetic::{self, Real};
use ir_formats::formats::code::LINK_WORDS;

use super::cpu::{Cpu, HANDLER_WORDS, Leaving, Shared, kind};
use super::parts::{code, compute, compute_any};

/// The words of a result that have a handler of their own; `MANY` stands for more.
pub const MANY: u8 = 2;

macro_rules! handlers {
    ($($(#[$comment:meta])* fn $name:ident<$($PARAMETER:ident),*>($cpu:ident) $body:block)+) => {
        $(
            $(#[$comment])*
            pub unsafe fn $name<$(const $PARAMETER: u8),*>(
                ip: *const i32,
                frame: *mut i32,
                store: *mut i32,
                last: i32,
                shared: &mut Shared,
            ) -> Leaving {
                #[allow(unused_mut)]
                let mut $cpu = Cpu::new(ip, frame, store, last, shared);
                // SAFETY: the invariant in `cpu`.
                unsafe { $body }
            }
        )+
    };
}

/// The value, or else the operation fails.
macro_rules! or_fail {
    ($cpu:ident, $option:expr) => {
        match $option {
            Some(value) => value,
            None => return $cpu.fail(),
        }
    };
}

handlers! {
    /// `from to`
    fn word<FROM, TO>(cpu) {
        let word = cpu.operand::<FROM>();
        cpu.assign::<TO>(word);
        cpu.next()
    }

    /// `from n to`
    fn block<PAIR, FROM, TO>(cpu) {
        let (from, n, to) = (cpu.place::<FROM>(), cpu.count::<PAIR>(), cpu.place::<TO>());
        cpu.copy(from, to, n);
        cpu.next()
    }

    /// `n to`
    fn zeros<TO>(cpu) {
        let (n, to) = (cpu.argument(), cpu.place::<TO>());
        cpu.clear(to, n as usize);
        cpu.next()
    }

    /// `n to`: follows the static links, and notes the bases of n frames from L2 outwards.
    fn display<>(cpu) {
        let (n, to) = (cpu.argument() as usize, cpu.place::<{ kind::SLOT }>());
        let mut base = cpu.read::<i32>(cpu.frame);
        for index in 0..n {
            base = cpu.read(or_fail!(cpu, cpu.object(base.into(), 1)));
            cpu.write(to.add(index), base);
        }
        cpu.next()
    }

    /// `left right to`
    fn binary<CODE, LEFT, RIGHT, TO>(cpu) {
        let (i, j) = (cpu.operand::<LEFT>(), cpu.operand::<RIGHT>());
        let result = or_fail!(cpu, compute::<CODE>(i, j));
        cpu.assign::<TO>(result);
        cpu.next()
    }

    /// `primitive left right to`. A primitive of one word ignores `right`.
    fn rare<CODE, LEFT, RIGHT, TO>(cpu) {
        let (primitive, i, j) = (cpu.argument(), cpu.operand::<LEFT>(), cpu.operand::<RIGHT>());
        let result = match CODE {
            code::QUOTIENT if i >= 0 && j > 0 => i / j,
            code::REMAINDER if j > 0 => i % j,
            _ => or_fail!(cpu, compute_any(primitive, i, j, cpu.shared.maxint)),
        };
        cpu.assign::<TO>(result);
        cpu.next()
    }

    /// `dividend multiplier shift divisor to`: divides by multiplying. See `encode::reciprocal`.
    fn by_constant<CODE, LEFT, TO>(cpu) {
        let i = cpu.operand::<LEFT>();
        let (multiplier, shift, divisor) = (cpu.argument() as u32, cpu.argument(), cpu.argument());
        let quotient = ((i64::from(i) * i64::from(multiplier)) >> shift) as i32 - (i >> 31);
        cpu.assign::<TO>(if CODE == code::QUOTIENT { quotient } else { i - quotient * divisor });
        cpu.next()
    }

    /// `primitive left right n to`
    fn compare<LEFT, RIGHT, TO>(cpu) {
        let (primitive, left, right) = (cpu.argument() as u8, cpu.place::<LEFT>(), cpu.place::<RIGHT>());
        let n = cpu.argument() as usize;
        cpu.weigh(n);
        let (left, right) = (cpu.block(left, n), cpu.block(right, n));
        let result = match primitive {
            code::EQ => (left == right).into(),
            code::NE => (left != right).into(),
            _ => left.cmp(right) as i32,
        };
        cpu.assign::<TO>(result);
        cpu.next()
    }

    /// `from low high to`
    fn within<FROM, TO>(cpu) {
        let (i, low, high) = (cpu.operand::<FROM>(), cpu.argument(), cpu.argument());
        if i < low || high < i {
            return cpu.fail();
        }
        cpu.assign::<TO>(i);
        cpu.next()
    }

    /// `from to`
    fn float<FROM, TO>(cpu) {
        let (i, to) = (cpu.operand::<FROM>(), cpu.place::<TO>());
        cpu.write(to, Real::from(f64::from(i)).0);
        cpu.next()
    }

    /// `left right to`
    fn real<CODE, LEFT, RIGHT, TO>(cpu) {
        let (x, y, to) = (cpu.real::<LEFT>(), cpu.real::<RIGHT>(), cpu.place::<TO>());
        let result = match CODE {
            code::ADD_REAL => x + y,
            code::SUB_REAL => x - y,
            code::MULT_REAL => x * y,
            _ => x / y,
        };
        if !result.is_finite() {
            return cpu.fail();
        }
        cpu.write(to, Real::from(result).0);
        cpu.next()
    }

    /// `negates from to`: the negation or else the magnitude.
    fn real_sign<FROM, TO>(cpu) {
        let (negates, x, to) = (cpu.argument() != 0, cpu.real::<FROM>(), cpu.place::<TO>());
        cpu.write(to, Real::from(if negates { -x } else { x.abs() }).0);
        cpu.next()
    }

    /// `from to`
    fn trunc<FROM, TO>(cpu) {
        let x = cpu.real::<FROM>();
        let result = or_fail!(cpu, arithmetic::trunc(x).ok());
        cpu.assign::<TO>(result);
        cpu.next()
    }

    /// `orders left right to`. The bits of `orders` accept unordered, less, greater and equal.
    fn compare_reals<LEFT, RIGHT, TO>(cpu) {
        let (orders, x, y) = (cpu.argument(), cpu.real::<LEFT>(), cpu.real::<RIGHT>());
        cpu.assign::<TO>(orders >> (i32::from(x <= y) + 2 * i32::from(x >= y)) & 1);
        cpu.next()
    }

    /// `location to`
    fn address<FORM, BASE, INDEX, TO>(cpu) {
        let address = or_fail!(cpu, cpu.location::<FORM, BASE, INDEX>());
        if address as u64 > cpu.shared.maxint as u64 {
            return cpu.fail();
        }
        cpu.assign::<TO>(address as i32);
        cpu.next()
    }

    /// `location to`
    fn load<FORM, BASE, INDEX, TO>(cpu) {
        let address = or_fail!(cpu, cpu.location::<FORM, BASE, INDEX>());
        let word = cpu.read(or_fail!(cpu, cpu.object(address, 1)));
        cpu.assign::<TO>(word);
        cpu.next()
    }

    /// `location from`
    fn store<FORM, BASE, INDEX, FROM>(cpu) {
        let address = or_fail!(cpu, cpu.location::<FORM, BASE, INDEX>());
        let (to, word) = (or_fail!(cpu, cpu.object(address, 1)), cpu.operand::<FROM>());
        cpu.write(to, word);
        cpu.next()
    }

    /// `array subscript to`: the array is known to be in the store.
    fn load_element<FORM, ARRAY, INDEX, TO>(cpu) {
        let (array, offset) = (cpu.place::<ARRAY>(), or_fail!(cpu, cpu.subscript::<FORM, INDEX>()));
        let word = cpu.read(array.offset(offset as isize));
        cpu.assign::<TO>(word);
        cpu.next()
    }

    /// `array subscript from`
    fn store_element<FORM, ARRAY, INDEX, FROM>(cpu) {
        let (array, offset) = (cpu.place::<ARRAY>(), or_fail!(cpu, cpu.subscript::<FORM, INDEX>()));
        let word = cpu.operand::<FROM>();
        cpu.write(array.offset(offset as isize), word);
        cpu.next()
    }

    /// `start subscript to`: the address or offset of an element, known to be within the store.
    fn element<FORM, INDEX, TO>(cpu) {
        let (start, offset) = (cpu.argument(), or_fail!(cpu, cpu.subscript::<FORM, INDEX>()));
        cpu.assign::<TO>(start + offset as i32);
        cpu.next()
    }

    /// `base offset n to`
    fn load_block<PAIR, BASE, TO>(cpu) {
        let (address, n) = (cpu.direct::<BASE>(), cpu.count::<PAIR>());
        let (from, to) = (or_fail!(cpu, cpu.object(address, n)), cpu.place::<TO>());
        cpu.copy(from, to, n);
        cpu.next()
    }

    /// `base offset n from`
    fn store_block<PAIR, BASE, FROM>(cpu) {
        let (address, n) = (cpu.direct::<BASE>(), cpu.count::<PAIR>());
        let (to, from) = (or_fail!(cpu, cpu.object(address, n)), cpu.place::<FROM>());
        cpu.copy(from, to, n);
        cpu.next()
    }

    /// `target`
    fn jump<BACK>(cpu) {
        cpu.jump_if::<BACK>(true)
    }

    /// `left right target`
    fn jump_if<CODE, LEFT, RIGHT, BACK>(cpu) {
        let (i, j) = (cpu.operand::<LEFT>(), cpu.operand::<RIGHT>());
        cpu.jump_if::<BACK>(compute::<CODE>(i, j) == Some(1))
    }

    // The next two do the work of two operations. Each has just the words of the first, so that it
    // can itself be the second of such a pair.

    /// The end of a counting loop: `binary` adding to a counter, and then the whole of the next
    /// operation, which is a backward `jump_if` on that counter.
    fn count<CODE, COUNTER, BY, TEST, LIMIT>(cpu) {
        let (i, j) = (cpu.operand::<COUNTER>(), cpu.operand::<BY>());
        let counter = or_fail!(cpu, compute::<CODE>(i, j));
        cpu.assign::<COUNTER>(counter);
        (cpu.ip, cpu.cursor) = (cpu.cursor, cpu.cursor.add(HANDLER_WORDS));
        let (counter, limit) = (cpu.operand::<{ kind::LAST }>(), cpu.operand::<LIMIT>());
        cpu.jump_if::<1>(compute::<TEST>(counter, limit) == Some(1))
    }

    /// The end of a `for` loop: a backward `jump_if` while the counter is not the limit, and then
    /// the whole of its target, which is a `binary` that adds a constant to that counter.
    fn for_loop<COUNTER, LIMIT>(cpu) {
        let place = cpu.place::<COUNTER>();
        let (counter, limit) = (cpu.read::<i32>(place), cpu.operand::<LIMIT>());
        let (distance, address, height) = (cpu.argument(), cpu.argument(), cpu.argument());
        if counter == limit {
            return cpu.next();
        } else if !cpu.step() {
            return cpu.leave(Leaving::Step, address, height);
        }
        let target = cpu.ip.byte_offset(distance as isize);
        cpu.cursor = target.add(HANDLER_WORDS);
        let [_, by, _] = [cpu.argument(), cpu.argument(), cpu.argument()];
        let Some(counter) = compute::<{ code::ADD }>(counter, by) else {
            cpu.cursor = target;
            return cpu.next();
        };
        cpu.write(place, counter);
        cpu.last = counter;
        let body = cpu.cursor;
        cpu.jump_back(body)
    }

    /// `address height link entry`
    fn call<LINK>(cpu) {
        let (address, height) = (cpu.argument(), cpu.argument());
        let (link, entry) = (cpu.operand::<LINK>(), cpu.argument() as u32);
        let base = cpu.lb() + i64::from(height);
        if cpu.call(cpu.entry_at(entry, base, base + i64::from(LINK_WORDS)), link, address) {
            return cpu.next();
        }
        cpu.fall_back(plain)
    }

    /// `address height closure`
    fn call_closure<CLOSURE>(cpu) {
        let (address, height, closure) = (cpu.argument(), cpu.argument(), cpu.place::<CLOSURE>());
        let (target, base) = (cpu.read::<u32>(closure.add(1)), cpu.lb() + i64::from(height - 2));
        let entry = cpu.entry(target as usize, base, base + i64::from(LINK_WORDS));
        if cpu.call(entry, cpu.read(closure), address) {
            return cpu.next();
        }
        cpu.fall_back(plain_with_closure::<CLOSURE>)
    }

    /// `address height result n d`
    fn return_from_routine<WORDS, RESULT>(cpu) {
        let (_, height, result) = (cpu.argument(), cpu.argument(), cpu.operand::<RESULT>());
        let (n, d) = (cpu.argument() as isize, cpu.argument() as isize);
        let n = if WORDS < MANY { WORDS.into() } else { n };
        let (caller, lb) = (i64::from(cpu.read::<u32>(cpu.frame.add(1))), cpu.lb());
        let resumption = cpu.read::<u32>(cpu.frame.add(2)) as usize;
        if caller < lb
            && let Some(entry) = cpu.entry(resumption, caller, lb - d as i64 + n as i64)
        {
            let to = cpu.frame.offset(-d);
            match WORDS {
                0 => {}
                1 => cpu.write(to, result),
                _ => cpu.copy(cpu.frame.offset(height as isize - n), to, n as usize),
            }
            cpu.enter(entry);
            return cpu.next();
        }
        cpu.fall_back(if WORDS == 1 { plain_with_word::<RESULT> } else { plain })
    }

    /// `address height argument`: deals with ASCII while the buffers last.
    fn character<CODE, ARGUMENT>(cpu) {
        let (_, height, argument) = (cpu.argument(), cpu.argument(), cpu.operand::<ARGUMENT>());
        let done = match CODE {
            code::PUT => cpu.shared.terminal.put_at_once(argument),
            code::GET => cpu.object(argument.into(), 1).and_then(|to| {
                cpu.shared.terminal.get_at_once().map(|byte| cpu.write(to, i32::from(byte)))
            }),
            _ => cpu.shared.terminal.peek_at_once().map(|byte| {
                let answer = i32::from(CODE == code::EOL && byte == b'\n');
                cpu.write(cpu.frame.offset(height as isize), answer);
            }),
        };
        match (done, CODE) {
            (Some(()), _) => cpu.next(),
            (None, code::PUT | code::GET) => cpu.fall_back(plain_with_word::<ARGUMENT>),
            (None, _) => cpu.fall_back(plain),
        }
    }

    // These leave an instruction to the plain engine. Other handlers fall back on them, and are
    // the quicker for knowing nothing of them, not even their result.

    /// `address height`
    #[cold]
    #[inline(never)]
    fn plain<>(cpu) {
        let (address, height) = (cpu.argument(), cpu.argument());
        black_box(cpu.leave(Leaving::Plain, address, height))
    }

    /// `address height top`
    #[cold]
    #[inline(never)]
    fn plain_with_word<TOP>(cpu) {
        let (address, height, top) = (cpu.argument(), cpu.argument(), cpu.operand::<TOP>());
        cpu.write(cpu.frame.offset(height as isize - 1), top);
        black_box(cpu.leave(Leaving::Plain, address, height))
    }

    /// `address height closure`
    #[cold]
    #[inline(never)]
    fn plain_with_closure<CLOSURE>(cpu) {
        let (address, height, closure) = (cpu.argument(), cpu.argument(), cpu.place::<CLOSURE>());
        cpu.copy(closure, cpu.frame.offset(height as isize - 2), 2);
        black_box(cpu.leave(Leaving::Plain, address, height))
    }
}
