//! The three-address form, which lies between stack code and machine code.
//!
//! The fast engine translates instructions into the operations of `ops`, and interprets those. To
//! compile a [`Piece`] of them, the native tier needs to know more, which an [`Analysis`] finds:
//!
//! - `blocks`: the basic blocks, their order, and the loops;
//! - `memory` and `addresses`: where each operation's words may lie;
//! - `usage`: what each operation reads and writes, and `summary`: what a whole routine does;
//! - `liveness`: which slots may still be read.
//!
//! Nothing here knows of any processor. `print` gives the notation of `driver dump --show native`.

mod addresses;
mod blocks;
mod liveness;
mod memory;
mod ops;
mod print;
mod summary;
mod usage;

use ir_formats::formats::code::LINK_WORDS;

pub use blocks::{Block, Blocks};
pub use liveness::Liveness;
pub use memory::{Area, Reach, Spot, Variable, Words};
pub use ops::*;
pub use summary::Summary;
pub use usage::Usage;

/// A routine, or a loop of one. Its first line is a label, and every jump has a label in it.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The address at which it is entered.
    pub start: u32,
    pub kind: Kind,
    pub frame: Frame,
    pub lines: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Routine(Effect),
    /// It is entered in a frame that exists already, and does not return from that.
    Loop,
}

/// What is true of a routine's frame, wherever in the routine the run is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    /// The main program has no link words, and its frame is at SB.
    pub main: bool,
    pub greatest_height: i32,
    /// The most static links that one instruction follows, which is the length of the display.
    pub links: u32,
    pub exposed: Exposed,
    /// Whether an argument may be changed through its address, or by an inner routine.
    pub lends_arguments: bool,
    /// Whether another process may run between two steps, and read what is exposed.
    pub shared: bool,
}

/// Which slots other code may hold an address of. No call and no computed address reaches the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exposed {
    #[default]
    Nothing,
    /// The routine takes the address of some local variable.
    Locals,
    /// It takes that of an argument, or gives its frame as a static link, or is the main program.
    All,
}

impl Piece {
    /// The routines that it calls by name, or through a closure that it has only just made.
    pub fn possible_callees(&self) -> impl Iterator<Item = u32> {
        /// The translator delays no more words than this before a call.
        const NEAR: usize = 16;
        self.lines.iter().enumerate().filter_map(|(index, line)| match line.op {
            Op::Call { target, .. } => Some(target),
            Op::CallClosure { closure: Place::Slot(d), .. } => {
                self.lines[..index].iter().rev().take(NEAR).find_map(|line| match line.op {
                    Op::Assign { to, value: Value::Word(Operand::Constant(code)), .. } => {
                        (to == Place::Slot(d + 1)).then_some(code as u32)
                    }
                    _ => None,
                })
            }
            _ => None,
        })
    }
}

impl Frame {
    /// What may be reached through an unknown address, while the stack is this high.
    pub fn anywhere(self, top: i32) -> Reach {
        let lowest = match self.exposed {
            Exposed::Nothing => top,
            Exposed::Locals => LINK_WORDS as i32,
            Exposed::All => i32::MIN,
        };
        Reach::Anywhere(Words { area: Area::Frame, start: lowest.into(), end: top.into() })
    }

    /// The n words at a place.
    pub fn words(self, place: Place, n: u32) -> Words {
        match place {
            Place::Slot(d) => Words::new(Area::Frame, d.into(), n),
            Place::Global(d) => Words::new(self.globals(), d.into(), n),
        }
    }

    /// The area that starts at SB.
    pub fn globals(self) -> Area {
        if self.main { Area::Frame } else { Area::Globals }
    }
}

/// A piece, with all that has been found out about it.
pub struct Analysis {
    pub piece: Piece,
    pub blocks: Blocks,
    /// One for each line.
    pub usages: Vec<Usage>,
    pub liveness: Liveness,
    /// Whether it computes with reals. Any two words that it moves together are then taken for one.
    pub has_reals: bool,
}

impl Analysis {
    /// `callees` gives the summary of the routine at an address, if that is known.
    pub fn new(piece: Piece, callees: impl Fn(u32) -> Option<Summary>) -> Analysis {
        let blocks = Blocks::new(&piece);
        let has_reals = piece.lines.iter().any(|line| {
            matches!(
                line.op,
                Op::Assign {
                    value: Value::Float(_) | Value::UnaryReal(..) | Value::BinaryReal(..),
                    ..
                }
            )
        });
        let usages_if = |own: &Summary| {
            usage::of_each_line(&piece, &blocks, has_reals, |target| match piece.kind {
                Kind::Routine(_) if target == piece.start => Some(own.clone()),
                _ => callees(target),
            })
        };
        // A call of itself does nothing that the rest of the routine does not do.
        let mut usages = usages_if(&Summary::default());
        if usages.iter().any(|usage| usage.callee == Some(piece.start)) {
            usages = usages_if(&Summary::of(&usages).at_any_depth());
        }
        let liveness = Liveness::new(&blocks, &usages);
        Analysis { piece, blocks, usages, liveness, has_reals }
    }

    /// The least stretch of an area that holds all the words that are known to be used there.
    pub fn extents(&self) -> Vec<Words> {
        let mut extents: Vec<Words> = Vec::new();
        for words in self.usages.iter().flat_map(Usage::known_words) {
            match extents.iter_mut().find(|extent| extent.area == words.area) {
                Some(extent) => *extent = extent.hull(words),
                None => extents.push(words),
            }
        }
        extents
    }
}
