//! Has hot pieces compiled, one at a time, and installs their code.
//!
//! The compiler works on a thread of its own, so the run never waits for it: not even at its end.
//! Only under `Native::Always` is the work done on the spot.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread;
use std::time::Instant;

use ir_formats::Primitive;
use rustc_hash::FxHashSet;
use septet_form::{Kind, Piece};
use septet_native::{Batch, Compiler, Runtime};

use super::super::NativeStats;
use super::super::routines::Routines;
use super::heat::{Region, size};
use crate::{Native, Tam};

/// With a piece go the nearest routines that it calls, up to this many instructions of them. The
/// others are compiled when they have become hot themselves.
const MOST_CALLED_INSTRUCTIONS: usize = 2000;

/// Of the time of a single processor, the compiler has one share in this many.
const SHARES: u32 = 12;

/// A piece to compile, and routines that it calls.
struct Order(Piece, Vec<Piece>);

enum Worker {
    Here(Box<Compiler>),
    Thread(Sender<Order>, Receiver<Option<Batch>>),
}

pub struct Workshop {
    pub runtime: Runtime,
    worker: Worker,
    /// The kind of piece that is being compiled.
    pending: Option<Kind>,
    /// The routines that the compiler has been given.
    given: FxHashSet<u32>,
    has_processes: bool,
    sharing_since: Option<Instant>,
}

impl Order {
    fn fill(self, compiler: &mut Compiler) -> Option<Batch> {
        self.1.into_iter().for_each(|routine| compiler.learn(routine));
        compiler.compile(self.0)
    }
}

impl Workshop {
    /// `None` if nothing can be compiled.
    pub fn new(tam: &Tam, mode: Native) -> Option<Workshop> {
        // A dump would show slots that native code has had no reason to store.
        let [dumps, has_processes] =
            super::uses(tam.program, [Primitive::DumpStack, Primitive::Start]);
        (!dumps || !tam.options.stack_dumps).then_some(())?;
        let runtime = super::runtime_for(tam.program, tam.store.len());
        let mut compiler = Box::new(runtime.compiler()?);
        let worker = if mode == Native::Always {
            Worker::Here(compiler)
        } else {
            let ((orders, ordered), (deliver, delivered)) = (channel::<Order>(), channel());
            let work =
                move || ordered.iter().try_for_each(|it| deliver.send(it.fill(&mut compiler)));
            thread::Builder::new()
                .name("compiler".to_owned())
                .stack_size(8 << 20)
                .spawn(work)
                .ok()?;
            Worker::Thread(orders, delivered)
        };
        let is_alone = thread::available_parallelism().is_ok_and(|it| it.get() == 1);
        Some(Workshop {
            runtime,
            worker,
            pending: None,
            given: FxHashSet::default(),
            has_processes,
            sharing_since: (mode == Native::Auto && is_alone).then(Instant::now),
        })
    }

    /// On a single processor the compiler takes its time from the run, and so is given only a share.
    pub fn takes_orders(&self, stats: &NativeStats) -> bool {
        let has_had_its_share = |since: Instant| stats.time * SHARES > since.elapsed();
        self.pending.is_none() && !self.sharing_since.is_some_and(has_had_its_share)
    }

    /// `None` if no code can ever be run.
    pub fn order(
        &mut self,
        region: Region,
        routines: &mut Routines,
        stats: &mut NativeStats,
    ) -> Option<()> {
        let piece = match region {
            // It may have been compiled along with a caller.
            Region::Routine(start) if self.runtime.has_entry(start as usize) => None,
            Region::Routine(start) => routines.whole(start),
            Region::Loop(range) => routines.part(range.start, range),
        };
        let Some(mut piece) = piece else { return Some(()) };
        piece.frame.shared = self.has_processes;
        self.pending = Some(piece.kind);
        let callees = self.callees(&piece, routines);
        match &mut self.worker {
            Worker::Here(compiler) => {
                let batch = Order(piece, callees).fill(compiler);
                self.install(batch, stats)
            }
            Worker::Thread(orders, _) => orders.send(Order(piece, callees)).ok(),
        }
    }

    fn callees(&mut self, piece: &Piece, routines: &mut Routines) -> Vec<Piece> {
        self.given.extend((piece.kind != Kind::Loop).then_some(piece.start));
        let (mut callees, mut room) = (Vec::new(), MOST_CALLED_INSTRUCTIONS);
        let mut work: VecDeque<u32> = piece.possible_callees().collect();
        while let Some(start) = work.pop_front() {
            if matches!(self.worker, Worker::Here(_)) && routines.verifier.is_unseen(start as usize)
            {
                routines.refused_any |= routines.translate(start, false).is_none();
                routines.index();
            }
            let left = routines.holding(start).and_then(|routine| room.checked_sub(size(routine)));
            if let Some(left) = left
                && self.given.insert(start)
                && let Some(mut callee) = routines.whole(start)
            {
                (room, callee.frame.shared) = (left, self.has_processes);
                work.extend(callee.possible_callees());
                callees.push(callee);
            }
        }
        callees
    }

    /// Installs what the thread has finished. `None` if no code can ever be run.
    pub fn collect(&mut self, stats: &mut NativeStats) -> Option<()> {
        let Worker::Thread(_, delivered) = &self.worker else { return Some(()) };
        match delivered.try_recv() {
            Ok(batch) => self.install(batch, stats),
            Err(error) => (error == TryRecvError::Empty).then_some(()),
        }
    }

    fn install(&mut self, batch: Option<Batch>, stats: &mut NativeStats) -> Option<()> {
        let kind = self.pending.take();
        if let Some(batch) = batch {
            self.runtime.install(&batch).ok()?;
            stats.loops += usize::from(kind == Some(Kind::Loop));
            stats.routines += batch.routines;
            stats.time += batch.time;
        }
        Some(())
    }
}
