//! The frames of a run, what their words are for, and what an identifier means in one.
//!
//! A frame is known by its depth: how many calls have led to it.

use std::collections::HashMap;

use septet_vm_interface::{
    Block, Code, Frame, FrameId, Held, NoValue, Role, Slot, Target, Value, Variable,
};

use crate::live::Live;
use crate::symbols::Meaning;
use crate::{Interpreter, Link, Symbol};

impl<I: Interpreter> Live<'_, I> {
    pub fn frame(&self, depth: usize) -> Frame {
        let stack = self.state.interpreter.stack();
        let edge =
            |depth: usize| self.edge(depth).clamp(stack.start.into(), stack.end.into()) as u32;
        let own = (depth > 0).then(|| edge(depth));
        let next = (depth < self.state.calls.len()).then(|| edge(depth + 1));
        let (low, high) = if I::STACK_GROWS_DOWN { (next, own) } else { (own, next) };
        let (low, high) = (low.unwrap_or(stack.start), high.unwrap_or(stack.end));
        let id = FrameId(depth as u64);
        Frame::new(id, self.address_at(depth), self.base(depth), low..high.max(low), depth > 0)
    }

    fn base(&self, depth: usize) -> u32 {
        match depth.checked_sub(1) {
            Some(call) => self.state.calls[call].base,
            None => self.state.interpreter.main_base(),
        }
    }

    fn address_at(&self, depth: usize) -> u32 {
        self.state.calls.get(depth).map_or(self.state.interpreter.address(), |call| call.from)
    }

    /// Where the frame of a routine meets that of its caller.
    fn edge(&self, depth: usize) -> i64 {
        let base = i64::from(self.base(depth));
        if I::STACK_GROWS_DOWN {
            return base;
        }
        let links = I::LINKS.iter().map(|&(offset, _)| i64::from(offset));
        let first = self.symbols_at(depth).first().map(|variable| variable.offset);
        base + links.chain(first).min().unwrap_or(0)
    }

    /// The variables of a frame. In hand-written code only the outermost has any.
    fn symbols_at(&self, depth: usize) -> &[Symbol] {
        let layouts = &self.code.tables.symbols.layouts;
        let layout = self.layout_of(depth).and_then(|layout| layouts.get(layout));
        layout.map_or(&[], |layout| &layout.variables)
    }

    fn layout_of(&self, depth: usize) -> Option<usize> {
        match depth {
            0 => Some(0),
            _ => Some(self.code.layout_at(self.address_at(depth))).filter(|&layout| layout > 0),
        }
    }

    pub fn slot_at(&self, frame: &Frame, address: u32) -> Slot {
        let base = i64::from(frame.base);
        let offset = i64::from(address) - base;
        // A word without a name belongs to a run that reaches from one named word to the next.
        let mut run = i64::from(frame.words.start) - base..i64::from(frame.words.end) - base;
        for &(at, link) in I::LINKS.iter().filter(|_| frame.is_called) {
            match i64::from(at) {
                at if at < offset => run.start = run.start.max(at + 1),
                at if at > offset => run.end = run.end.min(at),
                _ => return Slot::new(address..address + 1, self.link(frame, link, address)),
            }
        }
        let symbols = self.symbols_at(frame.id.0 as usize);
        let (below, above) = symbols.split_at(symbols.partition_point(|it| it.offset <= offset));
        if let Some(symbol) = below.last() {
            let end = symbol.offset + i64::from(self.code.tables.symbols.size(symbol));
            if end <= offset {
                run.start = run.start.max(end);
            } else if let Some(variable) = self.variable(frame, symbol) {
                let role = if symbol.is_argument { Role::Argument } else { Role::Local };
                return Slot::new(
                    (base + symbol.offset) as u32..(base + end) as u32,
                    role(variable),
                );
            }
        }
        run.end = above.first().map_or(run.end, |next| run.end.min(next.offset));
        Slot::new((base + run.start) as u32..(base + run.end) as u32, Role::Temporary)
    }

    fn link(&self, frame: &Frame, link: Link, address: u32) -> Role {
        let value = self.state.interpreter.word(address).unwrap_or(-1.0);
        let earlier = &self.state.calls[..(frame.id.0 as usize).saturating_sub(1)];
        // The main program and the first routine may have one base. The later of them is meant.
        let depth = earlier.partition_point(|call| match I::STACK_GROWS_DOWN {
            true => f64::from(call.base) >= value,
            false => f64::from(call.base) <= value,
        });
        let leads_there = f64::from(self.base(depth)) == value;
        let target = leads_there.then_some(Target::Frame(FrameId(depth as u64)));
        match link {
            Link::Static => Role::StaticLink(target),
            Link::Dynamic => Role::DynamicLink(target),
            Link::ReturnAddress => Role::ReturnAddress,
            Link::Other(name) => Role::Reserved(name),
        }
    }

    /// A variable of a frame, if all its words are there.
    fn variable(&self, frame: &Frame, symbol: &Symbol) -> Option<Variable> {
        let start = u32::try_from(i64::from(frame.base) + symbol.offset).ok()?;
        let end = start.checked_add(self.code.tables.symbols.size(symbol))?;
        if start < frame.words.start || frame.words.end < end {
            return None;
        }
        let word = self.state.interpreter.word(start)? as i64;
        let refers_to = symbol.is_indirect.then_some(word);
        let value = self.value_at(symbol.ty, refers_to.unwrap_or(start.into()));
        let mut variable = Variable::new(symbol.name.clone(), value);
        variable.refers_to = refers_to;
        Some(variable)
    }

    /// Some of the variables of a frame, in the order of their addresses.
    pub fn named<'s>(
        &'s self,
        frame: &'s Frame,
        is_wanted: impl Fn(&Symbol) -> bool + 's,
    ) -> impl Iterator<Item = Variable> + 's {
        let symbols = self.symbols_at(frame.id.0 as usize).iter().filter(move |it| is_wanted(it));
        symbols.filter_map(|symbol| self.variable(frame, symbol))
    }

    /// No routine is passed as an argument, so the static links lead to the latest frame of each
    /// routine around this one.
    fn latest_frame(&self, from: &Frame, layout: usize) -> Option<Frame> {
        let depths = 0..=if layout == 0 { 0 } else { from.id.0 as usize };
        depths.rev().find(|&depth| self.layout_of(depth) == Some(layout)).map(|it| self.frame(it))
    }

    pub fn value_of(&self, frame: &Frame, identifier: &str) -> Result<Value, NoValue> {
        let symbols = &self.code.tables.symbols;
        if symbols.routines.is_empty() && symbols.meanings.is_empty() {
            return Err(NoValue::without_tables());
        }
        match symbols.meaning(identifier, self.code.span(frame.address).unwrap_or_default()) {
            Some(Meaning::Constant(index)) => {
                Ok(self.value(symbols.constants[index].0.ty, Held::Constant { index, offset: 0 }))
            }
            Some(Meaning::Variable(layout, at)) => {
                let symbol = &symbols.layouts[layout].variables[at];
                let owner = self.latest_frame(frame, layout);
                let variable = owner.and_then(|owner| self.variable(&owner, symbol));
                let absent =
                    || NoValue::new(format!("`{identifier}` does not exist at this moment"));
                Ok(variable.ok_or_else(absent)?.value)
            }
            None if symbols.meanings.contains_key(identifier) => {
                Err(NoValue::new(format!("`{identifier}` is not in scope here")))
            }
            None => {
                let mut known: Vec<_> = symbols.meanings.keys().map(String::as_str).collect();
                known.sort_unstable();
                Err(NoValue::unknown("variable", identifier, known.into_iter()))
            }
        }
    }

    /// The variables of other frames that are in scope where this one stands, the innermost first.
    pub fn visible_outside(&self, frame: &Frame) -> Vec<Variable> {
        let symbols = &self.code.tables.symbols;
        let here = self.code.span(frame.address).unwrap_or_default();
        let own = self.layout_of(frame.id.0 as usize);
        let around = (0..symbols.layouts.len()).filter(|&layout| {
            Some(layout) != own && (layout == 0 || symbols.routines[layout].span.contains(here))
        });
        let mut owners: Vec<_> =
            around.filter_map(|layout| Some((self.latest_frame(frame, layout)?, layout))).collect();
        owners.sort_by_key(|(owner, _)| std::cmp::Reverse(owner.id));
        let mut variables = Vec::new();
        for (owner, layout) in owners {
            let is_meant = move |symbol: &Symbol| matches!(symbols.meaning(&symbol.name, here), Some(Meaning::Variable(it, _)) if it == layout);
            let start = variables.len();
            variables.extend(self.named(&owner, is_meant));
            if I::STACK_GROWS_DOWN {
                variables[start..].reverse();
            }
        }
        variables
    }

    /// An array has the type of a variable that refers to it. One that none does is only words.
    pub fn blocks(&self, most: usize) -> Vec<Block> {
        let arrays = self.state.interpreter.heap(most);
        let latest = (1..=self.state.calls.len()).rev().take(most);
        let mut values = HashMap::new();
        for depth in latest.chain([0]).take_while(|_| !arrays.is_empty()) {
            let frame = self.frame(depth);
            let references = self.named(&frame, |symbol| self.is_reference(symbol.ty)).take(most);
            values.extend(references.filter_map(|it| Some((it.value.points_to?, it.value))));
        }
        arrays
            .into_iter()
            .map(|words| Block::new(words.clone(), values.remove(&words.start)))
            .collect()
    }
}
