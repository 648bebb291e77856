//! The handlers: one function for each operation, compiled once for each kind of its operands.
//!
//! `declare` explains the notation. A handler that cannot do its work changes nothing. All rely on
//! the invariant in `cpu`.

#![allow(unsafe_code)]

use std::hint::black_box;

use ir_formats::arithmetic::{self, Real};
use ir_formats::formats::code::LINK_WORDS;

use super::cpu::kind::{CONSTANT, LAST};
use super::cpu::{Cpu, HANDLER_WORDS, Leaving, Shared};
use super::declare::{handlers, or_fail};
use super::parts::code::{self, MANY};
use super::parts::{compute, compute_any};

handlers! {
    fn word<FROM: any, TO: places>(cpu, word: word<FROM>, to: result<TO>) {
        cpu.assign(to, word);
        cpu.next()
    }

    fn block<PAIR: [0 1], FROM: places, TO: places>(
        cpu, from: place<FROM>, n: length<PAIR>, to: result_block<TO>
    ) {
        cpu.copy(from, to, n);
        cpu.next()
    }

    fn zeros<TO: places>(cpu, n: number, to: result_block<TO>) {
        cpu.clear(to, n as usize);
        cpu.next()
    }

    /// Follows the static links, and notes the bases of n frames from L2 outwards.
    fn display<TO: [SLOT]>(cpu, n: number, to: result_block<TO>) {
        let mut base = cpu.read::<i32>(cpu.frame);
        for index in 0..n as usize {
            base = cpu.read(or_fail!(cpu, cpu.object(base.into(), 1)));
            cpu.write(to.add(index), base);
        }
        cpu.next()
    }

    fn binary<
        CODE: [ADD SUB MULT ADD_WRAP SUB_WRAP MULT_WRAP ADD_FULL SUB_FULL MULT_FULL
            ADD_CLASSIC SUB_CLASSIC MULT_CLASSIC LT LE GE GT EQ NE AND OR CHR],
        LEFT: words, RIGHT: words, TO: places,
    >(cpu, code: variant<CODE>, i: word<LEFT>, j: word<RIGHT>, to: result<TO>) {
        let result = or_fail!(cpu, compute::<CODE>(i, j));
        cpu.assign(to, result);
        cpu.next()
    }

    /// A primitive of one word ignores j.
    fn rare<CODE: [QUOTIENT REMAINDER ANY], LEFT: words, RIGHT: words, TO: places>(
        cpu, code: variant<CODE>, primitive: number, i: word<LEFT>, j: word<RIGHT>, to: result<TO>
    ) {
        let result = match CODE {
            code::QUOTIENT if i >= 0 && j > 0 => i / j,
            code::REMAINDER if j > 0 => i % j,
            _ => or_fail!(cpu, compute_any(primitive, i, j, cpu.shared.maxint)),
        };
        cpu.assign(to, result);
        cpu.next()
    }

    /// Divides by multiplying. See `septet_form::reciprocal`.
    fn by_constant<CODE: [QUOTIENT REMAINDER], LEFT: words, TO: places>(
        cpu, code: variant<CODE>, i: word<LEFT>, multiplier: number, shift: number, divisor: number,
        to: result<TO>
    ) {
        let quotient = ((i64::from(i) * i64::from(multiplier as u32)) >> shift) as i32 - (i >> 31);
        cpu.assign(to, if CODE == code::QUOTIENT { quotient } else { i - quotient * divisor });
        cpu.next()
    }

    fn compare<LEFT: places, RIGHT: places, TO: places>(
        cpu, primitive: number, left: place<LEFT>, right: place<RIGHT>, n: number, to: result<TO>
    ) {
        cpu.weigh(n as usize);
        let (left, right) = (cpu.block(left, n as usize), cpu.block(right, n as usize));
        let result = match primitive as u8 {
            code::EQ => (left == right).into(),
            code::NE => (left != right).into(),
            _ => left.cmp(right) as i32,
        };
        cpu.assign(to, result);
        cpu.next()
    }

    fn within<FROM: words, TO: places>(
        cpu, i: word<FROM>, low: number, high: number, to: result<TO>
    ) {
        if i < low || high < i {
            return cpu.fail();
        }
        cpu.assign(to, i);
        cpu.next()
    }

    fn float<FROM: words, TO: places>(cpu, i: word<FROM>, to: result_block<TO>) {
        cpu.write(to, Real::from(f64::from(i)).0);
        cpu.next()
    }

    fn real<CODE: [ADD_REAL SUB_REAL MULT_REAL DIV_REAL], LEFT: stored, RIGHT: stored, TO: places>(
        cpu, code: variant<CODE>, x: real<LEFT>, y: real<RIGHT>, to: result_block<TO>
    ) {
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

    /// The negation, or else the magnitude.
    fn real_sign<FROM: stored, TO: places>(
        cpu, negates: number, x: real<FROM>, to: result_block<TO>
    ) {
        cpu.write(to, Real::from(if negates != 0 { -x } else { x.abs() }).0);
        cpu.next()
    }

    fn trunc<FROM: stored, TO: places>(cpu, x: real<FROM>, to: result<TO>) {
        let result = or_fail!(cpu, arithmetic::trunc(x).ok());
        cpu.assign(to, result);
        cpu.next()
    }

    /// The bits of `orders` accept unordered, less, greater and equal.
    fn compare_reals<LEFT: stored, RIGHT: stored, TO: places>(
        cpu, orders: number, x: real<LEFT>, y: real<RIGHT>, to: result<TO>
    ) {
        cpu.assign(to, orders >> (i32::from(x <= y) + 2 * i32::from(x >= y)) & 1);
        cpu.next()
    }

    fn address<FORM: forms, BASE: any, INDEX: words, TO: places>(
        cpu, address: location<FORM, BASE, INDEX>, to: result<TO>
    ) {
        if address as u64 > cpu.shared.maxint as u64 {
            return cpu.fail();
        }
        cpu.assign(to, address as i32);
        cpu.next()
    }

    fn load<FORM: forms, BASE: any, INDEX: words, TO: places>(
        cpu, address: location<FORM, BASE, INDEX>, to: result<TO>
    ) {
        let word = cpu.read(or_fail!(cpu, cpu.object(address, 1)));
        cpu.assign(to, word);
        cpu.next()
    }

    fn store<FORM: forms, BASE: any, INDEX: words, FROM: words>(
        cpu, address: location<FORM, BASE, INDEX>, word: word<FROM>
    ) {
        let to = or_fail!(cpu, cpu.object(address, 1));
        cpu.write(to, word);
        cpu.next()
    }

    /// The whole array is known to be in the store.
    fn load_element<FORM: [SIMPLE SCALED], ARRAY: places, INDEX: words, TO: places>(
        cpu, array: place<ARRAY>, offset: subscript<FORM, INDEX>, to: result<TO>
    ) {
        let word = cpu.read(array.offset(offset as isize));
        cpu.assign(to, word);
        cpu.next()
    }

    fn store_element<FORM: [SIMPLE SCALED], ARRAY: places, INDEX: words, FROM: words>(
        cpu, array: place<ARRAY>, offset: subscript<FORM, INDEX>, word: word<FROM>
    ) {
        cpu.write(array.offset(offset as isize), word);
        cpu.next()
    }

    /// The address or offset of an element, which is known to be within the store.
    fn element<FORM: [SIMPLE SCALED], INDEX: words, TO: places>(
        cpu, start: number, offset: subscript<FORM, INDEX>, to: result<TO>
    ) {
        cpu.assign(to, start + offset as i32);
        cpu.next()
    }

    fn load_block<PAIR: [0 1], BASE: words, TO: places>(
        cpu, address: direct<BASE>, n: length<PAIR>, to: result_block<TO>
    ) {
        let from = or_fail!(cpu, cpu.object(address, n));
        cpu.copy(from, to, n);
        cpu.next()
    }

    fn store_block<PAIR: [0 1], BASE: words, FROM: places>(
        cpu, address: direct<BASE>, n: length<PAIR>, from: place<FROM>
    ) {
        let to = or_fail!(cpu, cpu.object(address, n));
        cpu.copy(from, to, n);
        cpu.next()
    }

    fn jump<BACK: [0 1]>(cpu, target: target<BACK>) {
        cpu.jump_if::<BACK>(true, target)
    }

    fn jump_if<
        CODE: [LT LE GE GT EQ NE AND OR NOT_AND NOT_OR], LEFT: words, RIGHT: words, BACK: [0 1],
    >(cpu, code: variant<CODE>, i: word<LEFT>, j: word<RIGHT>, target: target<BACK>) {
        cpu.jump_if::<BACK>(compute::<CODE>(i, j) == Some(1), target)
    }

    // The next two do the work of two operations. Each has just the words of the first, so that it
    // can itself be the second of such a pair.

    /// The end of a counting loop: `binary` adding to a counter, and then the whole of the next
    /// operation, which is a backward `jump_if` on that counter.
    fn count<
        CODE: [ADD ADD_WRAP ADD_FULL ADD_CLASSIC], COUNTER: places, BY: [CONSTANT SLOT],
        TEST: [LT LE GE GT NE], LIMIT: stored,
    >(
        cpu, code: variant<CODE>, i: word<COUNTER>, j: word<BY>, to: result<COUNTER>,
        test: variant<TEST>, limit: variant<LIMIT>
    ) {
        let sum = or_fail!(cpu, compute::<CODE>(i, j));
        cpu.assign(to, sum);
        (cpu.ip, cpu.cursor) = (cpu.cursor, cpu.cursor.add(HANDLER_WORDS));
        let (_, i, j, target) = or_fail!(cpu, read::jump_if::<TEST, LAST, LIMIT, 1>(&mut cpu));
        cpu.jump_if::<1>(compute::<TEST>(i, j) == Some(1), target)
    }

    /// The end of a `for` loop: a backward `jump_if` while the counter is not the limit, and then
    /// the whole of its target, which is a `binary` that adds a constant to that counter.
    fn for_loop<COUNTER: places, LIMIT: stored, BACK: [1]>(
        cpu, place: place<COUNTER>, limit: word<LIMIT>, target: target<BACK>
    ) {
        let counter = cpu.read::<i32>(place);
        if counter == limit {
            return cpu.next();
        } else if !cpu.step() {
            return cpu.leave(Leaving::Step, *target.site);
        }
        let head = cpu.ip.byte_offset(target.distance as isize);
        cpu.cursor = head.add(HANDLER_WORDS);
        let addition = read::binary::<{ code::ADD }, LAST, CONSTANT, COUNTER>(&mut cpu);
        let (_, _, by, _) = or_fail!(cpu, addition);
        let Some(sum) = compute::<{ code::ADD }>(counter, by) else {
            cpu.cursor = head;
            return cpu.next();
        };
        cpu.assign(place, sum);
        let body = cpu.cursor;
        cpu.jump_back(body)
    }

    fn call<LINK: any>(cpu, site: site, link: word<LINK>, entry: callee) {
        let base = cpu.lb() + i64::from(site.height);
        if cpu.call(cpu.entry_at(entry, base, base + i64::from(LINK_WORDS)), link, site.address) {
            return cpu.next();
        }
        cpu.fall_back(plain)
    }

    fn call_closure<CLOSURE: places>(cpu, site: site, closure: place<CLOSURE>) {
        let (target, base) = (cpu.read::<u32>(closure.add(1)), cpu.lb() + i64::from(site.height - 2));
        let entry = cpu.entry(target as usize, base, base + i64::from(LINK_WORDS));
        if cpu.call(entry, cpu.read(closure), site.address) {
            return cpu.next();
        }
        cpu.fall_back(plain_with_closure::<CLOSURE>)
    }

    fn return_from_routine<WORDS: [0 1 MANY], RESULT: words>(
        cpu, site: site, result: word<RESULT>, words: variant<WORDS>, n: number, d: number
    ) {
        let (n, d) = (if WORDS < MANY { WORDS.into() } else { n as isize }, d as isize);
        let (caller, lb) = (i64::from(cpu.read::<u32>(cpu.frame.add(1))), cpu.lb());
        let resumption = cpu.read::<u32>(cpu.frame.add(2)) as usize;
        if caller < lb
            && let Some(entry) = cpu.entry(resumption, caller, lb - d as i64 + n as i64)
        {
            let to = cpu.frame.offset(-d);
            match WORDS {
                0 => {}
                1 => cpu.write(to, result),
                _ => cpu.copy(cpu.frame.offset(site.height as isize - n), to, n as usize),
            }
            cpu.enter(entry);
            return cpu.next();
        }
        cpu.fall_back(if WORDS == 1 { plain_with_word::<RESULT> } else { plain })
    }

    /// Deals with ASCII while the buffers last.
    fn character<CODE: [GET PUT EOL EOF], ARGUMENT: any>(
        cpu, site: site, argument: word<ARGUMENT>, code: variant<CODE>
    ) {
        let done = match CODE {
            code::PUT => cpu.shared.terminal.put_at_once(argument),
            code::GET => cpu.object(argument.into(), 1).and_then(|to| {
                cpu.shared.terminal.get_at_once().map(|byte| cpu.write(to, i32::from(byte)))
            }),
            _ => cpu.shared.terminal.peek_at_once().map(|byte| {
                let answer = i32::from(CODE == code::EOL && byte == b'\n');
                cpu.write(cpu.frame.offset(site.height as isize), answer);
            }),
        };
        match (done, CODE) {
            (Some(()), _) => cpu.next(),
            (None, code::PUT | code::GET) => cpu.fall_back(plain_with_word::<ARGUMENT>),
            (None, _) => cpu.fall_back(plain),
        }
    }

    // These leave an instruction to the plain engine. A handler whose arguments start like theirs can
    // fall back on them, and is the quicker for knowing nothing of them, not even their result.

    #[cold]
    #[inline(never)]
    fn plain<>(cpu, site: site) {
        black_box(cpu.leave(Leaving::Plain, site))
    }

    #[cold]
    #[inline(never)]
    fn plain_with_word<TOP: any>(cpu, site: site, top: word<TOP>) {
        cpu.write(cpu.frame.offset(site.height as isize - 1), top);
        black_box(cpu.leave(Leaving::Plain, site))
    }

    #[cold]
    #[inline(never)]
    fn plain_with_closure<CLOSURE: places>(cpu, site: site, closure: place<CLOSURE>) {
        cpu.copy(closure, cpu.frame.offset(site.height as isize - 2), 2);
        black_box(cpu.leave(Leaving::Plain, site))
    }
}
