//! The state of the machine, which both engines share, and the checked ways to reach its store.
//!
//! The running process has the words from `floor` up to `ceiling` for its stack, and
//! `floor <= st <= ceiling <= store.len()`. For the initial process they are SB and HT.

use std::io::{Read, Write};
use std::ops::Range;

use ir_formats::Failure;

use crate::error::{Result, fail, words};
use crate::heap::Heap;
use crate::options::address_space;
use crate::processes::Scheduler;
use crate::terminal::Terminal;
use crate::{Error, Fault, Options, Program};

/// A machine with a program in it, to be run one instruction at a time.
pub struct Tam<'a> {
    pub(crate) program: &'a Program,
    pub(crate) options: Options,
    pub(crate) maxint: i32,
    pub(crate) store: Vec<i32>,
    pub(crate) cp: usize,
    pub(crate) lb: usize,
    pub(crate) st: usize,
    pub(crate) floor: usize,
    pub(crate) ceiling: usize,
    /// Whether a routine has its frame at SB, which LB alone cannot tell from there being none.
    pub(crate) frame_at_base: bool,
    /// The steps until the limit or the scheduler must be seen to. It is never 0.
    pub(crate) fuel: u64,
    /// The steps that will have been taken by then.
    pub(crate) horizon: u64,
    pub(crate) heap: Heap,
    pub(crate) scheduler: Scheduler,
    pub(crate) terminal: Terminal<'a>,
    pub(crate) running: bool,
}

impl<'a> Tam<'a> {
    /// This is cheap: the system supplies the store page by page, as it is used.
    pub fn new(
        program: &'a Program,
        options: &Options,
        input: impl Read + 'a,
        output: impl Write + 'a,
    ) -> Result<Tam<'a>> {
        let size = options.words(program.header.machine);
        let store = bytemuck::try_zeroed_vec(size).map_err(|()| {
            let message = format!("the system cannot supply a store of {}", words(size));
            Fault::new(Failure::Memory, message).help("ask for less with `--memory WORDS`")
        })?;
        let mut tam = Tam {
            program,
            options: options.clone(),
            maxint: program.header.machine.maxint(),
            store,
            cp: 0,
            lb: 0,
            st: 0,
            floor: 0,
            ceiling: size,
            frame_at_base: false,
            fuel: 0,
            horizon: 0,
            heap: Heap::new(size),
            scheduler: Scheduler::new(options.seed),
            terminal: Terminal::new(Box::new(input), Box::new(output), options),
            running: true,
        };
        tam.refuel(u64::MAX);
        Ok(tam)
    }

    /// Writes what the program has written so far. The end of a run does so by itself.
    pub fn flush(&mut self) -> Result {
        self.terminal.flush()
    }

    /// Ends the run if the stop flag is set, and shows an unfinished line that has waited.
    #[inline]
    pub(crate) fn attend(&mut self) -> Result {
        self.terminal.attend().map_err(|error| self.stop(error))
    }

    /// The calls and backward jumps so far.
    pub fn steps(&self) -> u64 {
        self.horizon - self.fuel
    }

    /// Allows up to this many steps before the scheduler is asked again.
    pub(crate) fn refuel(&mut self, quantum: u64) {
        let steps = self.steps();
        self.horizon = steps.saturating_add(quantum).min(self.max_steps() + 1).max(steps + 1);
        self.fuel = self.horizon - steps;
    }

    fn max_steps(&self) -> u64 {
        self.options.max_steps.unwrap_or(u64::MAX).min(i64::MAX as u64)
    }

    /// Counts the call or backward jump that has just been made. Another process may run next.
    #[inline]
    pub(crate) fn count_step(&mut self) -> Result {
        self.fuel -= 1;
        if self.fuel == 0 {
            self.check_steps()?;
            self.preempt()?;
        }
        Ok(())
    }

    /// Counts a step within a primitive, where no other process may come between.
    pub(crate) fn count_inner_step(&mut self) -> Result {
        self.horizon += 1;
        self.check_steps()?;
        self.refuel(self.fuel);
        Ok(())
    }

    fn check_steps(&self) -> Result {
        let limit = self.max_steps();
        if self.steps() <= limit {
            return Ok(());
        }
        let steps = if limit == 1 { "step" } else { "steps" };
        let message = format!("the program is still running after {limit} {steps}");
        let help = "a step is a call or a round of a loop; if the program is meant to take so \
                    many, raise `--max-steps`";
        Err(Fault::new(Failure::Steps, message).help(help).into())
    }

    /// Ends the run, and gives a failure the place at which the registers stand.
    #[cold]
    pub(crate) fn stop(&mut self, mut error: Error) -> Error {
        self.running = false;
        if let Error::Fault(fault) = &mut error {
            fault.address = self.cp as u32;
            fault.calls = self.frames().skip(1).map(|frame| frame.address).collect();
            fault.process = self.scheduler.has_started_any().then_some(self.scheduler.current);
            // The program's failure matters more than a failure to write what came before it.
            let _ = self.flush();
        }
        error
    }

    #[inline]
    pub(crate) fn push(&mut self, word: i32) -> Result {
        let top = self.grow(1)?;
        self.store[top.start] = word;
        Ok(())
    }

    pub(crate) fn push_all(&mut self, words: &[i32]) -> Result {
        let top = self.grow(words.len())?;
        self.store[top].copy_from_slice(words);
        Ok(())
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Result<i32> {
        self.pop_all().map(|[word]| word)
    }

    /// The top N words, in the order in which they were pushed.
    #[inline]
    pub(crate) fn pop_all<const N: usize>(&mut self) -> Result<[i32; N]> {
        let top = self.shrink(N)?;
        Ok(std::array::from_fn(|index| self.store[top.start + index]))
    }

    /// Raises ST, and gives the addresses of the new words.
    #[inline]
    pub(crate) fn grow(&mut self, n: usize) -> Result<Range<usize>> {
        if n > self.ceiling - self.st {
            return Err(self.exhausted("the stack", n as u64));
        }
        self.st += n;
        Ok(self.st - n..self.st)
    }

    /// Lowers ST, and gives the addresses of the words that were removed.
    #[inline]
    pub(crate) fn shrink(&mut self, n: usize) -> Result<Range<usize>> {
        let held = self.st - self.floor;
        if n > held {
            fail!(BadCode, "stack underflow: this takes {}, and the stack holds {held}", words(n));
        }
        self.st -= n;
        Ok(self.st..self.st + n)
    }

    /// The addresses of the n-word object at a data address.
    #[inline]
    pub(crate) fn object(&self, address: impl Into<i64>, n: usize) -> Result<Range<usize>> {
        let end = if self.program.stack_only { self.st } else { self.store.len() };
        let address = address.into();
        match usize::try_from(address) {
            Ok(start) if start <= end && n <= end - start => Ok(start..start + n),
            _ => Err(self.bad_address(address, n, end)),
        }
    }

    #[cold]
    fn bad_address(&self, address: i64, n: usize, end: usize) -> Error {
        let area = if self.program.stack_only { "stack" } else { "data store" };
        let object = match n {
            0 | 1 => format!("data address {address} is"),
            _ => format!("the {n} words at data address {address} reach"),
        };
        let message = format!("{object} outside the {area}, which holds {}", words(end));
        Fault::new(Failure::BadCode, message).into()
    }

    #[inline]
    pub(crate) fn content(&self, address: impl Into<i64>) -> Result<i32> {
        Ok(self.store[self.object(address, 1)?.start])
    }

    pub(crate) fn assign(&mut self, address: impl Into<i64>, words: &[i32]) -> Result {
        let object = self.object(address, words.len())?;
        self.store[object].copy_from_slice(words);
        Ok(())
    }

    #[inline]
    pub(crate) fn copy(&mut self, from: Range<usize>, to: usize) {
        match from.len() {
            1 => self.store[to] = self.store[from.start],
            _ => self.store.copy_within(from, to),
        }
    }

    #[cold]
    pub(crate) fn exhausted(&self, area: &str, wanted: u64) -> Error {
        let (size, wanted) = (self.store.len(), words(wanted));
        let message = format!("out of memory: {area} cannot grow by {wanted} in a store of {size}");
        let remedy = if (size as u64) < address_space(self.program.header.machine) {
            "`--memory WORDS` gives the program a larger store"
        } else {
            "this machine's words cannot address a larger store"
        };
        let help = match self.frames().count() - 1 {
            depth @ 100.. => format!(
                "{depth} calls are unfinished: does a recursion never end? If it does end, {remedy}"
            ),
            _ => remedy.to_owned(),
        };
        Fault::new(Failure::Memory, message).help(help).into()
    }
}

/// Sets words to zero. Pages that are zero already are not written, so the system need not
/// supply them.
pub(crate) fn clear(words: &mut [i32]) {
    const PAGE: usize = 1024;
    if words.len() <= 16 * PAGE {
        return words.fill(0);
    }
    for page in words.chunks_mut(PAGE) {
        if page.iter().fold(0, |bits, word| bits | word) != 0 {
            page.fill(0);
        }
    }
}
