//! The constructs that are open, and the locals that blocks declare.

use ir_formats::formats::ir6::Label;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Name, Primitive, Result, Type};

use crate::branches::Case;
use crate::code::Code;
use crate::loops::{For, Loop};
use crate::operand::{Base, Known, Place, Value};
use crate::routines::Routine;
use crate::{Out, Pass};

/// What a name stands for at run time.
#[derive(Clone, Copy, Default)]
pub enum Binding {
    #[default]
    Undeclared,
    Place(Place),
    /// `level` is that of the frame it is declared in, and `reach` is [`Code::reach`] at its end.
    Routine {
        label: Label,
        level: u32,
        reach: i64,
    },
}

pub struct Construct {
    pub kind: Kind,
    /// The height of the stack where it starts.
    pub height: i64,
    outer_floor: usize,
}

pub enum Kind {
    Block(Block),
    /// The first branch of an `if` or `choose`, and the label of the second.
    Then(Label),
    /// The second branch, the label after it, and the words that the first one gave.
    Else(Label, u32),
    Loop(Loop),
    For(For),
    Case(Case),
    Arm,
    /// A body, with the routine that it interrupts.
    Body(Box<(Routine, Code)>),
    Component,
}

#[derive(Default)]
pub struct Block {
    locals: u32,
    /// The slot and the element size of each dynamic array, which ends with the block.
    arrays: Vec<(i32, i32)>,
}

impl Pass<'_> {
    pub fn open(&mut self, kind: Kind) {
        let outer_floor = std::mem::replace(&mut self.state.floor, self.state.operands.len());
        self.state.constructs.push(Construct { kind, height: self.code.height, outer_floor });
    }

    /// Ends the innermost construct, which must have used all its operands.
    pub fn close(&mut self) -> Result<Construct> {
        self.require_no_operands()?;
        let construct = self.state.constructs.pop().ok_or_else(|| self.misplaced())?;
        self.state.floor = construct.outer_floor;
        Ok(construct)
    }

    /// As `close`, where paths join or a loop goes round: it must leave the stack as it found
    /// it, apart from a result.
    pub fn close_level(&mut self, result: u32) -> Result<Construct> {
        let construct = self.close()?;
        if self.code.height != construct.height + i64::from(result) {
            return Err(self.streams.malformed("a declaration in a branch or loop needs a block"));
        }
        Ok(construct)
    }

    pub fn require_no_operands(&self) -> Result<()> {
        if self.state.operands.len() > self.state.floor {
            return Err(self.streams.malformed("an operand before this record is never used"));
        }
        Ok(())
    }

    pub fn block(&mut self) {
        self.open(Kind::Block(Block::default()));
    }

    pub fn end_block(&mut self, gives_value: bool) -> Result<()> {
        let result = if gives_value { Some(self.pop_value()?) } else { None };
        let Construct { kind: Kind::Block(Block { locals, arrays }), height, .. } = self.close()?
        else {
            return Err(self.misplaced());
        };
        self.state.span = self.state.span.last();
        for (slot, size) in arrays.into_iter().rev() {
            self.copy(1, slot);
            self.primitive_with(size, Primitive::FreeArray);
        }
        if locals > 0 {
            self.emit(Out::EndLocals { count: locals });
        }
        self.pop_to(height, result.map_or(0, |value| value.words));
        if let Some(Value { words, .. }) = result {
            self.push_value(words, Known::Nothing);
        }
        Ok(())
    }

    pub fn variable(&mut self, name: Name, ty: Type) -> Result<()> {
        let words = self.types().size(ty);
        self.emit(Out::Push { d: words });
        self.declare(name, ty, words, false)
    }

    pub fn constant(&mut self, name: Name, ty: Type) -> Result<()> {
        let words = self.types().size(ty);
        let known @ Known::Literal(value) = self.pop_words(words)? else {
            return self.declare(name, ty, words, false);
        };
        self.code.retract();
        self.state.bindings[name.index()] =
            Binding::Place(Place { known, ..Place::at(Base::Nowhere, 0) });
        self.streams.enter(Entry::ConstantValue { name, ty, words: vec![value] }, self.state.span)
    }

    pub fn initialize(&mut self, name: Name, ty: Type) -> Result<()> {
        let words = self.types().size(ty);
        self.pop_words(words)?;
        if let &Shape::DynamicArray { element } = self.types().shape(ty) {
            let array = (self.top().wrapping_sub(1), self.types().size(element) as i32);
            self.innermost_block().into_iter().for_each(|block| block.arrays.push(array));
        }
        self.declare(name, ty, words, false)
    }

    pub fn with(&mut self, name: Name, ty: Type) -> Result<()> {
        let place = self.pop_place()?;
        self.load_address(place)?;
        self.declare(name, ty, 1, true)
    }

    /// The words on top of the stack stay there, as a local.
    fn declare(&mut self, name: Name, ty: Type, words: u32, indirect: bool) -> Result<()> {
        self.require_no_operands()?;
        self.bind_local(name, ty, self.top().wrapping_sub(words as i32), indirect);
        self.innermost_block().into_iter().for_each(|block| block.locals += 1);
        Ok(())
    }

    pub fn bind_local(&mut self, name: Name, ty: Type, offset: i32, indirect: bool) {
        let place = Place::of_name(self.state.level, offset, indirect, false);
        self.state.bindings[name.index()] = Binding::Place(place);
        self.emit(Out::Local { name, ty, offset, indirect });
    }

    /// A local outside any block lasts as long as its routine.
    fn innermost_block(&mut self) -> Option<&mut Block> {
        match &mut self.state.constructs.last_mut()?.kind {
            Kind::Block(block) => Some(block),
            _ => None,
        }
    }
}
