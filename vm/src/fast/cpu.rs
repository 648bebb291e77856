//! The registers of the fast engine, and its unchecked ways to reach the code and the store.
//!
//! # The invariant
//!
//! While a handler runs:
//!
//! 1. `ip` points at the words that `link` wrote for that handler, which it reads in the order and
//!    with the kinds in which they were written: see `declare`. Another operation follows if this
//!    one can go on, and each jump leads to an operation of the same routine.
//! 2. Every slot that the routine names is in the store. `link` records in each entry how far
//!    below and above LB they reach, and the only way into a routine is [`Cpu::entry`], which
//!    checks that against the room for the stack.
//! 3. Every global that it names is in the store, for `link` has checked that.
//!
//! Nothing that the program can write is trusted: computed addresses, static links, dynamic links
//! and return addresses are checked when they are used. A build with debug assertions checks every
//! access as well.

#![allow(unsafe_code)]

use std::ops::Range;

use super::arguments::Site;
use super::link::Code;
use crate::Tam;
use crate::terminal::Terminal;

/// The kinds of operand. A handler is compiled once for each kind that its operands can have.
pub mod kind {
    pub const CONSTANT: u8 = 0;
    pub const SLOT: u8 = 1;
    pub const GLOBAL: u8 = 2;
    /// The place that the last operation wrote, whose word is still in a register.
    pub const LAST: u8 = 3;
    /// The address `d[LB]`.
    pub const ADDRESS: u8 = 4;
}

/// An operation starts with the address of its handler, in this many words.
pub const HANDLER_WORDS: usize = 2;

/// An entry is the height of the stack there, and the words that the routine reaches below and
/// above LB. An operation follows.
pub const ENTRY_WORDS: usize = 3;

/// The most steps that one run takes. Should a compiler leave some handler's last call a call,
/// this keeps a loop from filling the processor's stack. It also lets the stop flag be seen.
pub const MOST_STEPS: u64 = 1 << 12;

/// Work on this many words of a long block takes about as long as a step.
const WORDS_PER_STEP: usize = 64;

pub type Handler = unsafe fn(*const i32, *mut i32, *mut i32, i32, &mut Shared) -> Leaving;

/// Why the fast engine has stopped. LB is up to date in each case.
pub enum Exit {
    /// The plain engine is to execute the instruction at CP.
    Plain,
    /// A backward jump to CP has been made, and is to be counted as a step.
    Step,
    /// The operation that stands for the instruction at CP cannot be done.
    Failure,
}

/// An [`Exit`] that fits a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaving {
    Plain,
    Step,
    Failure,
    /// Only between handlers, in a build in which they do not call each other.
    #[cfg(not(threaded))]
    Not,
}

/// What handlers need but seldom.
pub struct Shared<'a, 'b> {
    code: Range<*const i32>,
    entries: &'a [u32],
    size: usize,
    floor: i64,
    ceiling: i64,
    fuel: u64,
    /// The fuel that was given up for long blocks, and not used for steps.
    forgone: u64,
    /// Where the latest backward jump went.
    loop_head: *const i32,
    pub maxint: i32,
    pub terminal: &'a mut Terminal<'b>,
    /// The registers on leaving, and between handlers that do not call each other.
    ip: *const i32,
    frame: *mut i32,
    #[cfg(not(threaded))]
    last: i32,
    cp: i32,
    height: i32,
}

/// A handler keeps these in the processor's registers, and hands them to the next.
pub struct Cpu<'s, 'a, 'b> {
    /// Points at the start of the operation.
    pub ip: *const i32,
    /// Points at its next word.
    pub cursor: *const i32,
    /// Points at the word `0[LB]`.
    pub frame: *mut i32,
    pub store: *mut i32,
    pub last: i32,
    pub shared: &'s mut Shared<'a, 'b>,
}

/// Runs from CP for up to this many steps, and not at all unless there is an entry that fits.
pub fn run(code: &Code, tam: &mut Tam, steps: u64) -> Exit {
    let (words, entries) = code.for_store_of(tam.store.len());
    assert!(tam.ceiling <= tam.store.len());
    let (store, fuel) = (tam.store.as_mut_ptr(), tam.fuel.min(steps).clamp(1, MOST_STEPS));
    let shared = &mut Shared {
        code: words.as_ptr_range(),
        entries,
        size: tam.store.len(),
        floor: tam.floor as i64,
        ceiling: tam.ceiling as i64,
        fuel,
        forgone: 0,
        loop_head: words.as_ptr(),
        maxint: tam.maxint,
        terminal: &mut tam.terminal,
        ip: words.as_ptr(),
        frame: store,
        #[cfg(not(threaded))]
        last: 0,
        cp: 0,
        height: 0,
    };
    let mut cpu = Cpu::new(shared.ip, store, store, 0, shared);
    let Some(entry) = cpu.entry(tam.cp, tam.lb as i64, tam.st as i64) else { return Exit::Plain };
    cpu.enter(entry);
    // SAFETY: the entry has been checked, and `link` has seen to the rest of the invariant.
    let leaving = unsafe { cpu.run() };

    // A step for which there was no fuel is left to the plain engine to count.
    tam.fuel -= fuel - shared.forgone - shared.fuel.max(1);
    tam.lb = (shared.frame.addr() - store.addr()) / size_of::<i32>();
    if leaving == Leaving::Failure {
        let offset = (shared.ip.addr() - words.as_ptr().addr()) / size_of::<i32>();
        tam.cp = code.origin(offset) as usize;
        return Exit::Failure;
    }
    (tam.cp, tam.st) = (shared.cp as usize, tam.lb + shared.height as usize);
    if leaving == Leaving::Step { Exit::Step } else { Exit::Plain }
}

/// An entry that fits a frame.
pub struct Entry {
    ip: *const i32,
    lb: i64,
}

impl<'s, 'a, 'b> Cpu<'s, 'a, 'b> {
    #[cfg_attr(threaded, inline(always))]
    pub fn new(
        ip: *const i32,
        frame: *mut i32,
        store: *mut i32,
        last: i32,
        shared: &'s mut Shared<'a, 'b>,
    ) -> Self {
        Cpu { ip, cursor: ip.wrapping_add(HANDLER_WORDS), frame, store, last, shared }
    }

    /// The entry at a code address, if it expects this height and its frame has room.
    #[cfg_attr(threaded, inline(always))]
    pub fn entry(&self, address: usize, lb: i64, st: i64) -> Option<Entry> {
        let offset = *self.shared.entries.get(address)?;
        // SAFETY: `link` puts nothing else in this table.
        unsafe { self.entry_at(offset, lb, st) }
    }

    /// # Safety
    ///
    /// The offset must be that of an entry. The one at 0 stands for none, and fits no frame.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn entry_at(&self, offset: u32, lb: i64, st: i64) -> Option<Entry> {
        // SAFETY: an entry is in the code, and an operation or the end of the code follows it.
        let (ip, [height, below, above]) = unsafe {
            let entry = self.shared.code.start.add(offset as usize);
            (entry.add(ENTRY_WORDS), entry.cast::<[i32; ENTRY_WORDS]>().read())
        };
        let fits = lb + i64::from(height) == st
            && lb - i64::from(below) >= self.shared.floor
            && lb + i64::from(above) <= self.shared.ceiling;
        fits.then_some(Entry { ip, lb })
    }

    #[cfg_attr(threaded, inline(always))]
    pub fn enter(&mut self, entry: Entry) {
        // Nothing after an entry uses the last result, and forgetting it frees a register.
        self.last = 0;
        (self.cursor, self.frame) = (entry.ip, self.store.wrapping_offset(entry.lb as isize));
    }

    #[cfg_attr(threaded, inline(always))]
    pub fn lb(&self) -> i64 {
        ((self.frame.addr() - self.store.addr()) / size_of::<i32>()) as i64
    }

    /// The n words at a computed address, if they are in the store.
    #[cfg_attr(threaded, inline(always))]
    pub fn object(&self, address: i64, n: usize) -> Option<*mut i32> {
        let size = self.shared.size as u64;
        let inside = (address as u64) < size && (n == 1 || address as u64 + n as u64 <= size);
        inside.then(|| self.store.wrapping_offset(address as isize))
    }

    /// Counts a step, unless it is the last before the limit or the scheduler must be seen to.
    #[cfg_attr(threaded, inline(always))]
    pub fn step(&mut self) -> bool {
        self.shared.fuel -= 1;
        self.shared.fuel != 0
    }

    /// Work on a long block brings the end of the run nearer, as that many steps would.
    #[cfg_attr(threaded, inline(always))]
    pub fn weigh(&mut self, n: usize) {
        if n >= WORDS_PER_STEP {
            let fuel = (self.shared.fuel - 1).min((n / WORDS_PER_STEP) as u64);
            self.shared.fuel -= fuel;
            self.shared.forgone += fuel;
        }
    }

    /// Stops, with CP and ST - LB as given.
    #[cfg_attr(threaded, inline(always))]
    pub fn leave(self, leaving: Leaving, Site { address: cp, height }: Site) -> Leaving {
        (self.shared.frame, self.shared.cp, self.shared.height) = (self.frame, cp, height);
        unlikely();
        leaving
    }

    #[cfg_attr(threaded, inline(always))]
    pub fn fail(self) -> Leaving {
        (self.shared.ip, self.shared.frame) = (self.ip, self.frame);
        unlikely();
        Leaving::Failure
    }

    #[cfg_attr(threaded, inline(always))]
    fn checked(&self, first: *mut i32, n: usize) -> *mut i32 {
        let end = self.store.wrapping_add(self.shared.size);
        debug_assert!(self.store <= first && first.wrapping_add(n) <= end, "outside the store");
        first
    }
}

#[cold]
#[cfg_attr(threaded, inline(always))]
fn unlikely() {}

/// # Safety
///
/// All of these rely on the invariant, and each pointer must be to words in the store.
#[allow(unsafe_op_in_unsafe_fn)]
impl Cpu<'_, '_, '_> {
    /// Takes the next word of the operation.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn argument(&mut self) -> i32 {
        debug_assert!(self.shared.code.contains(&self.cursor), "outside the code");
        let word = self.cursor.read();
        self.cursor = self.cursor.add(1);
        word
    }

    /// `T` is a word or an array of words.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn read<T>(&self, first: *mut i32) -> T {
        self.checked(first, size_of::<T>() / size_of::<i32>()).cast::<T>().read()
    }

    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn write<T>(&self, first: *mut i32, words: T) {
        self.checked(first, size_of::<T>() / size_of::<i32>()).cast::<T>().write(words);
    }

    /// The slice must be dropped before the store is written.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn block(&self, first: *mut i32, n: usize) -> &[i32] {
        std::slice::from_raw_parts(self.checked(first, n), n)
    }

    /// The blocks may overlap.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn copy(&mut self, from: *mut i32, to: *mut i32, n: usize) {
        self.weigh(n);
        match n {
            2 => self.write(to, self.read::<[i32; 2]>(from)),
            _ => self.checked(from, n).copy_to(self.checked(to, n), n),
        }
    }

    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn clear(&mut self, first: *mut i32, n: usize) {
        self.weigh(n);
        crate::tam::clear(std::slice::from_raw_parts_mut(self.checked(first, n), n));
    }

    /// Jumps back. In a loop, each round would wait for the load of the distance in the round
    /// before. So the target is remembered, and taken from there on a branch that can be predicted.
    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn jump_back(mut self, target: *const i32) -> Leaving {
        if self.shared.loop_head != target {
            (self.shared.loop_head, self.cursor) = (target, target);
            return self.next();
        }
        // Volatile, or the compiler would use `target` instead.
        self.cursor = (&raw const self.shared.loop_head).read_volatile();
        self.next()
    }

    #[cfg_attr(threaded, inline(always))]
    pub unsafe fn assign(&mut self, to: *mut i32, result: i32) {
        self.write(to, result);
        self.last = result;
    }

    #[cfg_attr(threaded, inline(always))]
    unsafe fn dispatch(self) -> Leaving {
        let (ip, code) = (self.cursor, &self.shared.code);
        debug_assert!(code.contains(&ip) && code.contains(&ip.wrapping_add(1)), "outside the code");
        let address = ip.cast::<u64>().read_unaligned() as usize;
        let handler: Handler =
            std::mem::transmute(std::ptr::with_exposed_provenance::<()>(address));
        handler(ip, self.frame, self.store, self.last, self.shared)
    }

    /// Goes on to the operation at the cursor. The compiler makes the call a jump, provided that
    /// the handler has given the address of none of its locals to a function that is not inlined.
    #[cfg(threaded)]
    #[inline(always)]
    pub unsafe fn next(self) -> Leaving {
        self.dispatch()
    }

    #[cfg(threaded)]
    unsafe fn run(self) -> Leaving {
        self.dispatch()
    }

    /// Goes on to the operation at the cursor, by way of the loop in `run`.
    #[cfg(not(threaded))]
    pub unsafe fn next(self) -> Leaving {
        (self.shared.ip, self.shared.frame, self.shared.last) =
            (self.cursor, self.frame, self.last);
        Leaving::Not
    }

    #[cfg(not(threaded))]
    unsafe fn run(self) -> Leaving {
        let Cpu { cursor: mut ip, mut frame, store, mut last, shared, .. } = self;
        loop {
            match (Cpu { ip, cursor: ip, frame, store, last, shared }).dispatch() {
                Leaving::Not => (ip, frame, last) = (shared.ip, shared.frame, shared.last),
                leaving => return leaving,
            }
        }
    }
}
