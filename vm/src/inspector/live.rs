//! The plain engine as a [`Machine`].

use std::hash::BuildHasher;
use std::io::{self, Read, Write};
use std::ops::Range;

use ir_formats::formats::code::Register;
use rustc_hash::FxBuildHasher;
use septet_vm_interface::{
    self as interface, Block, Code, Ending, Frame, FrameId, Machine, NoValue, Process, Slot,
    Snapshot, Value, Variable, top_of_stack,
};

use super::View;
use super::code::Loaded;
use super::frames::identity;
use crate::hmtc::is_later_part;
use crate::processes::INITIAL;
use crate::tam::clear;
use crate::{Error, Options, Tam};

self_cell::self_cell! {
    /// A machine together with the program that it borrows.
    struct Owned {
        owner: Loaded,
        #[covariant]
        dependent: Tam,
    }
}

pub struct Live {
    owned: Owned,
    /// The words between the stack and the heap that neither has ever reached.
    untouched: Range<usize>,
}

impl Live {
    pub fn new(
        code: &Loaded,
        options: &Options,
        input: Box<dyn Read>,
        output: Box<dyn Write>,
    ) -> Result<Live, Error> {
        let owned =
            Owned::try_new(code.clone(), |code| Tam::new(&code.program, options, input, output))?;
        // Code that we have not compiled may write anywhere.
        let is_tame = !code.program.routines.is_empty() || code.program.stack_only;
        let untouched = 0..if is_tame { owned.borrow_dependent().data().len() } else { 0 };
        Ok(Live { owned, untouched })
    }

    fn tam(&self) -> &Tam<'_> {
        self.owned.borrow_dependent()
    }

    fn view(&self) -> View<'_> {
        View { tam: self.tam(), code: self.owned.borrow_owner() }
    }
}

impl Machine for Live {
    fn code(&self) -> &dyn Code {
        self.owned.borrow_owner()
    }

    /// One of HMTC's instructions may be several of ours.
    fn step(&mut self) -> Option<Ending> {
        let untouched = &mut self.untouched;
        let result = self.owned.with_dependent_mut(|_, tam| {
            let address = tam.cp();
            loop {
                let result = tam.step();
                if tam.current_process() == INITIAL {
                    untouched.start = untouched.start.max(tam.st);
                }
                untouched.end = untouched.end.min(tam.heap.top);
                let goes_on = tam.program.stack_only && tam.is_running() && tam.cp() > address;
                if !goes_on || !is_later_part(tam.program, tam.cp()) {
                    return result;
                }
            }
        });
        (!self.tam().is_running()).then(|| self.view().ending(result))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.owned.with_dependent_mut(|_, tam| match tam.flush() {
            Err(Error::Output(error)) => Err(error),
            _ => Ok(()),
        })
    }

    fn steps(&self) -> u64 {
        self.tam().steps()
    }

    fn snapshot(&self) -> Snapshot {
        let state = self.tam().snapshot();
        let words = state.words();
        Snapshot::new(state, words)
    }

    /// No word may be left over from the future.
    fn restore(&mut self, snapshot: &Snapshot) {
        let untouched = self.untouched.clone();
        self.owned.with_dependent_mut(|_, tam| {
            clear(&mut tam.store[..untouched.start]);
            clear(&mut tam.store[untouched.end..]);
            tam.restore(snapshot.state());
        });
    }

    fn address(&self) -> u32 {
        self.tam().cp()
    }

    fn registers(&self) -> Vec<interface::Register> {
        let View { tam, code } = self.view();
        let mut names = vec![
            (Register::SB, "the base of the stack"),
            (Register::ST, "the first free word above the stack"),
            (Register::LB, "the base of the latest frame"),
        ];
        // The links of a component's routine end at the component, which is no frame.
        let most = if code.program.members.is_empty() { 6 } else { 1 };
        let links = (1..code.level(tam.cp())).take(most);
        names.extend(links.map(|links| (Register::frame(links), "by the static links")));
        if !code.program.stack_only {
            names.push((Register::HT, "the top of the heap, which grows down"));
            names.push((Register::HB, "the base of the heap"));
        }
        let data = names.into_iter().filter_map(|(name, meaning)| {
            Some(interface::Register::data(&name.to_string(), tam.register(name)?, meaning))
        });
        let cp = interface::Register::code("CP", tam.cp().into(), "the next instruction");
        [cp].into_iter().chain(data).collect()
    }

    fn word(&self, address: u32) -> Option<String> {
        self.tam().data().get(address as usize).map(i32::to_string)
    }

    fn fingerprint(&self, words: Range<u32>) -> u64 {
        let words = self.tam().data().get(words.start as usize..words.end as usize);
        FxBuildHasher.hash_one(words)
    }

    /// The instruction may have given the turn to another process, or ended its own.
    fn state(&self, process: u32) -> String {
        let tam = self.tam();
        let exists = tam.scheduler.processes.contains_key(&process);
        let stack = if exists { tam.stack_of(process) } else { 0..0 };
        top_of_stack(tam.data()[stack].iter().rev())
    }

    fn has_processes(&self) -> bool {
        self.tam().has_processes()
    }

    fn current_process(&self) -> u32 {
        self.tam().current_process()
    }

    fn processes(&self) -> Vec<u32> {
        self.tam().scheduler.processes.keys().copied().collect()
    }

    fn process(&self, number: u32) -> Option<Process> {
        self.view().process(number)
    }

    fn frames(&self, process: u32) -> Box<dyn Iterator<Item = Frame> + '_> {
        Box::new(self.view().frames(process))
    }

    fn frame_id(&self) -> FrameId {
        let tam = self.tam();
        identity(tam.lb as u32, tam.lb > 0 || tam.frame_at_base)
    }

    fn slot(&self, frame: &Frame, address: u32) -> Slot {
        self.view().slot(frame, address)
    }

    fn address_in(&self, frame: &Frame, address: u32) -> String {
        View::address_in(frame, address)
    }

    fn component(&self, frame: &Frame) -> Option<Block> {
        self.view().component(frame)
    }

    fn heap(&self, most: usize) -> Vec<Block> {
        self.view().heap(most)
    }

    fn variables(&self, frame: &Frame) -> Vec<Variable> {
        self.view().variables(frame)
    }

    fn outer_variables(&self, frame: &Frame) -> Vec<Variable> {
        self.view().outer_variables(frame)
    }

    /// A field that `with` has opened hides any other meaning.
    fn lookup(&self, frame: &Frame, identifier: &str) -> Result<Value, NoValue> {
        let machine: &dyn Machine = self;
        let opened = self.view().opened(frame);
        match opened.iter().find_map(|record| machine.field(record, identifier).ok()) {
            Some(field) => Ok(field),
            None => self.view().lookup(frame, identifier),
        }
    }

    fn part(&self, whole: &Value, index: u32) -> Option<Variable> {
        self.view().part(whole, index)
    }

    fn result(&self, address: u32) -> Option<Value> {
        self.view().result(address)
    }
}
