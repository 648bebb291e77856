//! `let` and its declarations, and the stack of constructs that have begun and not yet ended.

use ir_formats::formats::Control;
use ir_formats::{Name, Result, StreamError, Type};

use crate::code::Code;
use crate::places::{Base, Location};
use crate::routines::Routine;
use crate::{Label, Out, Pass, extensions};

/// What a name stands for at run time. A routine's `level` is that of its declaration.
#[derive(Clone, Copy)]
pub enum Entity {
    Place(Location),
    Routine { label: Label, level: u32 },
}

pub enum Construct {
    Block { locals: u32 },
    Then { other: Label },
    Else { end: Label, first_words: u32 },
    Loop { top: Label, exit: Label },
    Body { outer: Box<(Routine, Code)> },
    Extension(extensions::OtherConstruct),
}

pub struct OpenConstruct {
    pub construct: Construct,
    /// The height of the stack where it starts.
    pub height: i64,
    outer_floor: usize,
    pub exit: Option<extensions::Exit>,
}

impl Pass<'_> {
    /// `execute [let D in C] = elaborate D; execute C; pop 0 s`, where `D` takes `s` words;
    /// `evaluate [let D in E] = elaborate D; evaluate E; pop n s`, where `E` takes `n` words
    pub fn end_block(&mut self, end: Control) -> Result<()> {
        let words = if end == Control::EndValueBlock { self.pop_value()? } else { 0 };
        let OpenConstruct { construct, height, .. } = self.close()?;
        let Construct::Block { locals } = construct else { return Err(self.misplaced()) };
        self.code.span = self.code.span.last();
        self.extensions.arrays.free(&mut self.code, self.constructs.len());
        if locals > 0 {
            self.code.emit(Out::EndLocals { count: locals });
        }
        self.code.pop_to(height, words);
        if end == Control::EndValueBlock {
            self.operands.push_value(words);
        }
        Ok(())
    }

    /// `elaborate [var I : T] = push (size T)`
    pub fn variable(&mut self, name: Name, ty: Type) -> Result<()> {
        self.code.emit(Out::Push { d: self.size(ty) });
        self.declare(name, ty, false)
    }

    /// `elaborate [const I ~ E] = evaluate E`
    pub fn constant(&mut self, name: Name, ty: Type) -> Result<()> {
        self.pop_words(self.size(ty))?;
        self.declare(name, ty, false)
    }

    /// What is on top of the stack stays there, as a local or, if `indirect`, as its address.
    pub fn declare(&mut self, name: Name, ty: Type, indirect: bool) -> Result<()> {
        self.require_no_operands()?;
        let words = if indirect { 1 } else { self.size(ty) };
        self.bind(name, ty, self.code.slot_of_top(words), indirect);
        if let Some(Construct::Block { locals }) = self.innermost() {
            *locals += 1;
        }
        Ok(())
    }

    /// Gives a local or a parameter its offset in the frame, and tells the debugger.
    pub fn bind(&mut self, name: Name, ty: Type, offset: i32, indirect: bool) {
        let level = self.code.level;
        let location = if indirect {
            Location::at(Base::Pointer { level, slot: offset }, 0)
        } else {
            Location::at(Base::Frame { level }, offset)
        };
        self.entities[name.index()] = Some(Entity::Place(location));
        self.code.emit(Out::Local { name, ty, offset, indirect });
    }

    pub fn open(&mut self, construct: Construct) {
        let outer_floor = std::mem::replace(&mut self.operands.floor, self.operands.stack.len());
        let height = self.code.height;
        self.constructs.push(OpenConstruct { construct, height, outer_floor, exit: None });
    }

    pub fn innermost(&mut self) -> Option<&mut Construct> {
        self.constructs.last_mut().map(|open| &mut open.construct)
    }

    /// Ends the innermost construct, which must have used all its operands.
    pub fn close(&mut self) -> Result<OpenConstruct> {
        self.require_no_operands()?;
        let open = self.constructs.pop().ok_or_else(|| self.misplaced())?;
        self.operands.floor = open.outer_floor;
        Ok(open)
    }

    /// As `close`, where paths join: each must leave the stack as it was, apart from a result.
    pub fn close_path(&mut self, result_words: u32) -> Result<Construct> {
        let open = self.close()?;
        if self.code.height != open.height + i64::from(result_words) {
            return Err(self.streams.malformed("a declaration in a branch or loop needs a block"));
        }
        Ok(open.construct)
    }

    pub fn require_no_operands(&self) -> Result<()> {
        if self.operands.stack.len() > self.operands.floor {
            return Err(self.streams.malformed("an operand before this record is never used"));
        }
        Ok(())
    }

    pub fn misplaced(&self) -> StreamError {
        self.streams.malformed("this record does not belong to the construct that is open")
    }
}
