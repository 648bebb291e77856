//! The frames of a process, and what each of their words is for.

use ir_formats::formats::code::{Instruction, LINK_WORDS, Register};
use septet_vm_interface::{Block, Frame, FrameId, Held, Role, Slot, Target, Variable};

use super::View;
use super::index::size_of;
use crate::Local;

/// The stack grows upwards, so a later call has a greater base. The first may have base 0, as the
/// main program has, which is why the identity has a further bit.
pub fn identity(base: u32, is_called: bool) -> FrameId {
    FrameId(2 * u64::from(base) + u64::from(is_called))
}

impl<'a> View<'a> {
    pub fn frames(self, process: u32) -> impl Iterator<Item = Frame> + 'a {
        let mut callee_start = u32::MAX;
        self.tam.frames_of(process).map(move |mut it| {
            it.address = self.code.program.home(it.address);
            let end = it.top.min(callee_start).min(self.tam.data().len() as u32);
            callee_start = it.base.saturating_sub(self.argument_words(&it)).min(end);
            let is_called = it.linked && it.base.saturating_add(LINK_WORDS) <= end;
            let id = identity(it.base, it.linked);
            let mut frame = Frame::new(id, it.address, it.base, callee_start..end, is_called);
            frame.process = process;
            frame
        })
    }

    /// Code without tables does not say, so its arguments count as the caller's words.
    fn argument_words(self, frame: &crate::Frame) -> u32 {
        let program = &self.code.program;
        let routine = program.routine_at(frame.address).filter(|_| frame.linked);
        let words = routine.map(|it| program.tables.types.argument_words(it.signature));
        words.unwrap_or(0).try_into().unwrap_or(u32::MAX)
    }

    pub fn slot(self, frame: &Frame, address: u32) -> Slot {
        let (program, index) = (&self.code.program, self.code.index());
        let link = address.checked_sub(frame.base).filter(|_| frame.is_called);
        let role = match link {
            Some(0) => Some(Role::StaticLink(self.static_link(frame))),
            Some(1) => Some(Role::DynamicLink(self.dynamic_link(frame))),
            Some(2) => Some(Role::ReturnAddress),
            _ => None,
        };
        if let Some(role) = role {
            return Slot::new(address..address + 1, role);
        }

        // A word without a name belongs to a run that reaches from one named word to the next.
        let mut run = match link {
            Some(_) => frame.base + LINK_WORDS..frame.words.end,
            None if frame.is_called => frame.words.start..frame.base,
            None => frame.words.clone(),
        };
        let offset = |address: u32| address.wrapping_sub(frame.base) as i32;
        let start = |local: &Local| frame.base.saturating_add_signed(local.offset);
        let live = |first, last| index.live_within(program, frame.address, first, last);
        if let Some(local) = live(offset(run.start), offset(address)).next_back() {
            let words = start(local)..start(local).saturating_add(size_of(program, local));
            if words.end <= address {
                run.start = words.end;
            } else if let Some(variable) = self.local(frame, local) {
                let role = if local.offset < 0 { Role::Argument } else { Role::Local };
                return Slot::new(words, role(variable));
            }
        }
        if let Some(local) = live(offset(address).saturating_add(1), offset(run.end)).next() {
            run.end = start(local);
        }
        Slot::new(run, Role::Temporary)
    }

    /// A local of a frame, if all its words are there.
    pub fn local(self, frame: &Frame, local: &Local) -> Option<Variable> {
        let start = frame.base.checked_add_signed(local.offset)?;
        let end = start.checked_add(size_of(&self.code.program, local))?;
        if start < frame.words.start || frame.words.end < end {
            return None;
        }
        let address = self.address_of(frame.base, local)?;
        let value = self.value(local.ty, Held::At(address));
        let mut variable = Variable::new(self.code.spell(local.name), value);
        variable.refers_to = local.indirect.then_some(address);
        Some(variable)
    }

    /// Where the value of a local is, in the frame that has this base.
    pub fn address_of(self, base: u32, local: &Local) -> Option<i64> {
        let slot = i64::from(base) + i64::from(local.offset);
        if local.indirect { self.word(slot) } else { Some(slot) }
    }

    /// The static link of a component's routine is the component.
    pub fn component(self, frame: &Frame) -> Option<Block> {
        let ty = self.code.index().component_at(&self.code.program, frame.address)?;
        let address = self.word(frame.base.into()).filter(|_| frame.is_called)?;
        let value = self.value(ty, Held::At(address));
        Some(Block::new(value.words.clone()?, Some(value)))
    }

    fn static_link(self, frame: &Frame) -> Option<Target> {
        let program = &self.code.program;
        let link = u32::try_from(self.word(frame.base.into())?).ok()?;
        if self.code.index().component_at(program, frame.address).is_some() {
            return Some(Target::Component(link));
        }
        if link > 0 {
            return (link < frame.base).then(|| Target::Frame(identity(link, true)));
        }
        let is_global = match program.routine_at(frame.address) {
            Some(routine) => routine.level <= 1,
            // Without tables, the call says what it has meant by 0.
            None => {
                let call = self.word(i64::from(frame.base) + 2)? - 1;
                let call = program.instructions.get(usize::try_from(call).ok()?)?;
                !matches!(call, Instruction::Call { n, .. } if n.links().is_some())
            }
        };
        let is_called = !is_global && frame.base > 0 && self.tam.frame_at_base;
        Some(Target::Frame(identity(0, is_called)))
    }

    fn dynamic_link(self, frame: &Frame) -> Option<Target> {
        let caller = self.tam.caller(frame.base, frame.process)?;
        Some(Target::Frame(identity(caller.base, caller.linked)))
    }

    pub fn address_in(frame: &Frame, address: u32) -> String {
        let register = if frame.is_called { Register::LB } else { Register::SB };
        format!("{}[{register}]", i64::from(address) - i64::from(frame.base))
    }
}
