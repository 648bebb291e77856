//! Holds the machine code, and runs it.
//!
//! # The invariant
//!
//! Native code touches nothing but the store, the two buffers, the `Context`, the table of callees and
//! a bounded part of the processor's stack, whatever piece it was compiled from:
//!
//! 1. Every number in `lower` carries the interval of its values. An address is checked as the code
//!    runs unless its interval lies within the store (`lower/store.rs`).
//! 2. The interval of LB holds because a frame's room is checked when it is entered: by `run` for a
//!    loop, and by its caller and its own first instructions for a routine.
//! 3. A routine is called only with the shape that it was compiled for, and only while the
//!    processor's stack is above `stack_limit`.
//!
//! Code is written while its memory is writable, and is then made executable and never written again.

#![allow(unsafe_code)]

use std::any::Any;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use ir_formats::formats::code::LINK_WORDS;
use memmap2::{Mmap, MmapMut};
use rustc_hash::FxHashMap;
use septet_form::Kind;

use crate::compiler::Compiled;
use crate::context::{Callee, Context, Setting, Site, shape};
use crate::{Batch, Compiler, Machine, Why};

/// How much of the processor's stack native routines may take. When it is used up they all stop,
/// leaving their frames in the store, and the newest goes on with an empty stack.
const STACK_BYTES: usize = 128 << 10;

const WORD: usize = size_of::<i32>();

/// The machine that native code works for.
pub trait Host {
    /// The store must be the same one each time.
    fn lend(&mut self) -> Loan<'_>;
    /// Says how many bytes of the latest loan's output have been filled, and of its input taken.
    fn take_back(&mut self, written: usize, read: usize);
    /// Executes the primitive at CP, if no other process or step can come of it.
    fn execute(&mut self, cp: usize, lb: usize, st: usize) -> Executed;
}

pub struct Loan<'a> {
    pub store: &'a mut [i32],
    /// The room for the stack of the running process.
    pub floor: usize,
    pub ceiling: usize,
    pub output: &'a mut [u8],
    pub input: &'a [u8],
    /// How many processes wait at the gates of monitors.
    pub at_gates: usize,
}

pub enum Executed {
    /// ST is now this.
    Done(usize),
    /// Nothing has been changed.
    Declined,
    Failed,
}

/// The machine's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub cp: usize,
    pub lb: usize,
    pub st: usize,
}

/// How a run of native code ended.
pub struct Run {
    pub why: Why,
    pub at: Position,
    pub steps: u64,
}

pub struct Runtime {
    machine: Machine,
    context: Rc<Context>,
    callees: Vec<Callee>,
    /// What can be entered at each code address.
    entries: FxHashMap<u32, Compiled>,
    /// The most words above LB that any routine needs.
    most_room: usize,
    memory: Vec<Mmap>,
}

/// What `execute` needs while native code runs.
struct Session<'a> {
    host: &'a mut dyn Host,
    store_size: usize,
    /// Where the two windows of the context started.
    starts: [usize; 2],
    /// The top of the room that the first frame needs, and the room that any later one may need.
    first_top: usize,
    most_room: usize,
    panic: Option<Box<dyn Any + Send>>,
}

impl Runtime {
    pub fn new(machine: Machine) -> Runtime {
        let (context, entries, most_room, memory) = Default::default();
        let callees = vec![[0; 2]; machine.code_size];
        Runtime { machine, context, callees, entries, most_room, memory }
    }

    /// `None` if Cranelift cannot compile for this processor.
    pub fn compiler(&self) -> Option<Compiler> {
        Compiler::new(self.setting())
    }

    fn setting(&self) -> Setting {
        let context = Rc::as_ptr(&self.context).expose_provenance();
        let callees = self.callees.as_ptr().expose_provenance();
        Setting { machine: self.machine, context, callees }
    }

    /// Fails if the system refuses executable memory.
    pub fn install(&mut self, batch: &Batch) -> io::Result<()> {
        assert_eq!(batch.setting, self.setting(), "the batch is for another runtime");
        let mut writable = MmapMut::map_anon(batch.code.len())?;
        writable.copy_from_slice(&batch.code);
        let code = writable.make_exec()?;
        let std::ops::Range { start, end } = code.as_ptr_range();
        // SAFETY: the range is mapped.
        if !unsafe { clear_cache::clear_cache(start, end) } {
            return Err(io::Error::other("the instruction cache cannot be cleared"));
        }
        self.memory.push(code);
        let base = start.expose_provenance();
        for &piece in &batch.pieces {
            if let Kind::Routine(effect) = piece.kind {
                self.callees[piece.start as usize] = [shape(effect), (base + piece.body) as u64];
                self.most_room = self.most_room.max(piece.above);
            }
            self.entries.insert(piece.start, Compiled { entry: base + piece.entry, ..piece });
        }
        Ok(())
    }

    #[inline]
    pub fn has_entry(&self, address: usize) -> bool {
        self.entries.contains_key(&(address as u32))
    }

    /// Runs from a position until fewer than `fuel` steps have been taken and the next would not be,
    /// or something else stops the code. Gives `None` if no code can be entered there.
    pub fn run(&mut self, host: &mut dyn Host, at: Position, fuel: u64) -> Option<Run> {
        let piece = *self.entries.get(&(at.cp as u32))?;
        let Loan { store, floor, ceiling, .. } = host.lend();
        let fits = at.st == at.lb + piece.height
            && at.lb >= floor + piece.below
            && at.lb + piece.above <= ceiling.min(store.len())
            && (at.lb == 0 || !piece.main)
            && (1..u64::MAX).contains(&fuel);
        fits.then_some(())?;
        let (caller, owed) = match piece.kind {
            // A routine counts the step of its own call, which has been counted already.
            Kind::Routine(_) => (self.caller(store, at.lb, piece)?, 1),
            Kind::Loop => (at, 0),
        };
        let context = &*self.context;
        context.store.set(store.as_mut_ptr().expose_provenance());
        context.forgone.set(0);
        let mut session = Session {
            host,
            store_size: self.machine.store_size,
            starts: [0; 2],
            first_top: at.lb + piece.above,
            most_room: self.most_room,
            panic: None,
        };
        session.borrow(context);
        let address = (&raw mut session).expose_provenance();
        context.session.set(address);
        context.stack_limit.set(address.saturating_sub(STACK_BYTES));

        // SAFETY: `compiler` gives each entry this signature, and the frame has been checked above.
        let left = unsafe {
            let code = std::ptr::with_exposed_provenance::<()>(piece.entry);
            let entry: extern "C" fn(u64, usize) -> u64 = std::mem::transmute(code);
            entry(fuel + owed, context.store.get() + at.lb * WORD)
        };
        session.give_back(context);
        if let Some(panic) = session.panic {
            resume_unwind(panic);
        }
        let (why, at, left) = match left {
            0 => {
                let site = Site::unpack(context.site.get());
                (site.why, position(context, context.frame.get(), site), context.fuel.get())
            }
            _ => (Why::Resume, caller, left),
        };
        // A routine that has turned back at its first checks has done nothing.
        Some(Run { why, at, steps: fuel.checked_sub(left + context.forgone.get())? })
    }

    /// Where the routine whose frame is at `lb` returns to, unless that is for the plain engine.
    fn caller(&self, store: &[i32], lb: usize, piece: Compiled) -> Option<Position> {
        let Kind::Routine(effect) = piece.kind else { return None };
        let [_, link, address] = *store[lb..].first_chunk::<{ LINK_WORDS as usize }>()?;
        let (cp, caller) = (address as u32 as usize, link as u32 as usize);
        let st = lb - effect.takes as usize + effect.gives as usize;
        (caller < lb && cp < self.machine.code_size).then_some(Position { cp, lb: caller, st })
    }
}

impl Session<'_> {
    fn borrow(&mut self, context: &Context) {
        let Loan { store, ceiling, output, input, at_gates, .. } = self.host.lend();
        let base = store.as_mut_ptr().expose_provenance();
        assert_eq!((base, store.len()), (context.store.get(), self.store_size), "another store");
        context.ceiling.set(base + ceiling.min(store.len()) * WORD);
        context.at_gates.set(at_gates);
        self.starts = [output.as_mut_ptr().expose_provenance(), input.as_ptr().expose_provenance()];
        context.output.next.set(self.starts[0]);
        context.output.end.set(self.starts[0] + output.len());
        context.input.next.set(self.starts[1]);
        context.input.end.set(self.starts[1] + input.len());
    }

    fn give_back(&mut self, context: &Context) {
        let [output, input] = self.starts;
        self.host.take_back(context.output.next.get() - output, context.input.next.get() - input);
    }
}

fn position(context: &Context, frame: usize, site: Site) -> Position {
    let lb = (frame - context.store.get()) / WORD;
    Position { cp: site.address as usize, lb, st: lb + site.height as usize }
}

/// Has the host execute the primitive at a site. Gives 0, or else the site at which to stop.
///
/// # Safety
///
/// Only native code calls this, and so the context names a session that is alive.
pub(crate) unsafe extern "C" fn execute(context: &Context, frame: usize, site: u64) -> u64 {
    // SAFETY: `run` does not touch its session until the code has stopped.
    let session =
        unsafe { &mut *std::ptr::with_exposed_provenance_mut::<Session>(context.session.get()) };
    let (site, ceiling) = (Site::unpack(site), context.ceiling.get());
    let at = position(context, frame, site);
    session.give_back(context);
    // A panic, as of the user's reader, cannot pass through native frames. It waits for them to end.
    let executed = catch_unwind(AssertUnwindSafe(|| session.host.execute(at.cp, at.lb, at.st)));
    session.borrow(context);
    match executed {
        Ok(Executed::Done(st)) => {
            // The heap may have grown into room that some frame has counted on.
            let top = session.first_top.max(at.lb + session.most_room);
            let now = context.ceiling.get();
            if now >= ceiling || now >= context.store.get() + top * WORD {
                return 0;
            }
            Site { address: site.address + 1, height: st.wrapping_sub(at.lb) as i32, ..site }.pack()
        }
        Ok(Executed::Declined) => site.pack(),
        Ok(Executed::Failed) | Err(_) => {
            session.panic = executed.err();
            Site { why: Why::Reported, ..site }.pack()
        }
    }
}
