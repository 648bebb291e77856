//! The stack of the running process as cells to draw: one for each variable, link and other word.
//!
//! However deep the stack and however large a frame, there are only so many cells.

use std::ops::Range;

use septet_vm::{Member, Tam};
use serde::Serialize;

use super::components::{Component, Components};
use super::texts::Texts;
use crate::inspect::{self, Activation, Inspector, Role, Slot};

/// How many things are drawn at the start and at the end of a long row of them.
#[derive(Clone, Copy, PartialEq)]
struct Ends(usize, usize, &'static str);

const FRAMES: Ends = Ends(3, 20, "frames");
const VARIABLES: Ends = Ends(40, 20, "variables");
const WORDS: Ends = Ends(2, 10, "words");

/// The routine, if this cell starts a frame; its address and size; the indices of its role and
/// name; its value; and the address that it points at.
#[derive(PartialEq, Eq, Hash, Serialize)]
pub struct Cell(Option<u32>, u32, u32, u32, u32, String, Option<i64>);

impl Cell {
    /// About how many bytes it takes to write.
    pub fn size(&self) -> usize {
        let Cell(.., value, _) = self;
        20 + value.len()
    }
}

struct Picture<'a> {
    cells: Vec<Cell>,
    /// The name of a frame that has no cell yet.
    frame: Option<u32>,
    tam: &'a Tam<'a>,
    inspector: &'a Inspector<'a>,
    texts: &'a mut Texts,
}

/// From the lowest address up.
pub fn cells<'a>(
    tam: &'a Tam<'a>,
    inspector: &'a Inspector,
    components: &Components,
    texts: &'a mut Texts,
) -> Vec<Cell> {
    let mut picture = Picture { cells: Vec::new(), frame: None, tam, inspector, texts };
    let mut activations: Vec<_> = inspector.activations(tam, tam.current_process()).collect();
    // Where the main program is in the picture, the components are among its variables.
    if activations.last().is_some_and(|first| first.links.is_some()) {
        let latest = &activations[..activations.len().min(FRAMES.1)];
        for (address, component) in components.used_by(latest) {
            picture.component(address, component);
        }
    }
    activations.reverse();
    picture.abridged(activations.len(), FRAMES, |picture, at| {
        picture.activation(&activations[at], at > 0);
    });
    picture.cells
}

impl Picture<'_> {
    /// Draws the first and the last of `count` things, and says how many lie between.
    fn abridged(&mut self, count: usize, ends: Ends, mut draw: impl FnMut(&mut Self, usize)) {
        let Ends(first, last, things) = ends;
        let omitted = count.saturating_sub(first + last);
        if omitted < 2 {
            return (0..count).for_each(|at| draw(self, at));
        }
        (0..first).for_each(|at| draw(self, at));
        if ends == FRAMES {
            self.frame = Some(self.texts.index("⋮"));
        }
        self.add(0..0, "omitted", "", format!("{omitted} more {things}"), None);
        (count - last..count).for_each(|at| draw(self, at));
    }

    fn activation(&mut self, activation: &Activation, has_caller: bool) {
        let routine = routine_name(self.inspector, activation.address);
        self.frame = Some(self.texts.index(&routine));
        let slots = self.inspector.slots(self.tam, activation);
        if slots.is_empty() {
            // A main program without words is still what links lead to.
            self.add(activation.words.clone(), "empty", "", "no words".to_owned(), None);
        }
        self.abridged(slots.len(), VARIABLES, |picture, at| picture.slot(&slots[at], has_caller));
    }

    fn slot(&mut self, Slot { words, role }: &Slot, has_caller: bool) {
        match role {
            Role::Argument(it) | Role::Local(it) => {
                self.variable(words.clone(), &it.name, &it.value, it.refers_to);
            }
            Role::StaticLink => self.word(words.start, "static-link", true),
            Role::DynamicLink => self.word(words.start, "dynamic-link", has_caller),
            Role::ReturnAddress => self.word(words.start, "return-address", false),
            Role::Temporary => self.abridged(words.len(), WORDS, |picture, at| {
                picture.word(words.start + at as u32, "", false);
            }),
        }
    }

    fn component(&mut self, base: u32, Component { address, members }: &Component) {
        let name = format!("{} data", routine_name(self.inspector, *address));
        self.frame = Some(self.texts.index(&name));
        self.word(base, "gate", false);
        self.abridged(members.len(), VARIABLES, |picture, at| picture.member(base, members[at]));
    }

    fn member(&mut self, base: u32, &Member { name, ty, offset, indirect, .. }: &Member) {
        let start = base.saturating_add_signed(offset);
        let refers_to = inspect::word(self.tam, start.into()).filter(|_| indirect).map(|it| it - 1);
        let (size, value) = match refers_to {
            Some(_) => (1, self.inspector.program.tables.describe(ty)),
            None => {
                (self.inspector.program.tables.types.size(ty), self.tam.show_at(start.into(), ty))
            }
        };
        let name = self.inspector.spell(name);
        self.variable(start..start.saturating_add(size), &name, &value, refers_to);
    }

    fn variable(&mut self, words: Range<u32>, name: &str, value: &str, refers_to: Option<i64>) {
        let value = refers_to.map_or(value.to_owned(), |address| format!("{address} → {value}"));
        self.add(words, "variable", name, value, refers_to);
    }

    fn word(&mut self, address: u32, role: &str, is_link: bool) {
        let value = inspect::word(self.tam, address.into()).unwrap_or_default();
        let (name, target) = (role.replace('-', " "), is_link.then_some(value));
        self.add(address..address + 1, role, &name, value.to_string(), target);
    }

    fn add(&mut self, words: Range<u32>, role: &str, name: &str, value: String, to: Option<i64>) {
        let (role, name) = (self.texts.index(role), self.texts.index(name));
        let size = words.len() as u32;
        self.cells.push(Cell(self.frame.take(), words.start, size, role, name, value, to));
    }
}

/// Short enough to stand beside a frame.
pub fn routine_name(inspector: &Inspector, address: u32) -> String {
    inspector.routine_name(address).trim_start_matches("the ").to_owned()
}
