//! Addressing: describing a place, and fetching from it or storing in it.

use ir_formats::tables::Shape;
use ir_formats::{Name, Primitive, Result, Type};

use crate::blocks::Entity;
use crate::optimize::Known;
use crate::{Out, Pass, extensions};

/// Where a place is: at `base + offset`, plus the word in the slot `computed` if there is one.
#[derive(Clone, Copy)]
pub struct Location {
    pub base: Base,
    pub offset: i32,
    /// Subscripts are added up at run time. Their sum is on top of the stack when it is needed.
    pub computed: Option<i32>,
    pub known: Known,
}

#[derive(Clone, Copy)]
pub enum Base {
    /// The frame at this static level.
    Frame { level: u32 },
    /// The address in a word of that frame, as for a `var` parameter.
    Pointer { level: u32, slot: i32 },
    /// A constant that needs no storage.
    Nowhere,
    /// The heap or a component, which Triangle does not have.
    Extension(extensions::OtherBase),
}

impl Location {
    pub fn at(base: Base, offset: i32) -> Location {
        Location { base, offset, computed: None, known: Known::Nothing }
    }
}

impl Pass<'_> {
    /// `I` needs no code yet.
    pub fn place(&mut self, name: Name) -> Result<()> {
        let Some(Entity::Place(location)) = self.entities[name.index()] else {
            return Err(self.streams.lacks("the declaration of its name"));
        };
        self.operands.push_place(location);
        Ok(())
    }

    /// `V.I` adds the offset of the field to the address of `V`.
    pub fn field(&mut self, offset: u32) -> Result<()> {
        let record = self.pop_place()?;
        self.code.emit(Out::Loadl { d: offset as i32 });
        self.push_part_of(record);
        Ok(())
    }

    /// `V[E]` checks the value of `E`, multiplies it by the size of an element, and adds that.
    pub fn index(&mut self, ty: Type) -> Result<()> {
        let &Shape::Array { length, element, low, .. } = self.streams.tables().types.shape(ty)
        else {
            return Err(self.streams.malformed("this type is no array"));
        };
        self.pop_words(1)?;
        let array = self.pop_place()?;
        self.check_index(low, length);
        self.code.primitive_with(self.size(element) as i32, Primitive::Mult);
        self.push_part_of(array);
        Ok(())
    }

    pub fn check_index(&mut self, low: i32, length: u32) {
        if low != 0 {
            extensions::check_bounds(&mut self.code, low, length);
        } else if self.has_checks() {
            self.code.primitive_with(length as i32, Primitive::CheckIndex);
        }
    }

    /// Gives the place that lies as far into `whole` as the word on top of the stack says.
    pub fn push_part_of(&mut self, whole: Location) {
        if whole.computed.is_some() {
            self.code.primitive(Primitive::Add);
        }
        self.operands.push_place(Location { computed: Some(self.code.slot_of_top(1)), ..whole });
    }

    /// `evaluate [V] = fetch V`
    pub fn fetch(&mut self, ty: Type) -> Result<()> {
        let location = self.pop_place()?;
        let words = self.size(ty);
        self.load(&location, words)?;
        self.operands.push_value(words);
        Ok(())
    }

    /// `execute [V := E] = evaluate E; store n d[r]`, or else `...; fetch-address V; storei n`
    pub fn store(&mut self) -> Result<()> {
        let location = self.pop_place()?;
        let n = self.pop_value()?;
        if let Location { base: Base::Frame { level }, offset, computed: None, .. } = location {
            self.code.emit(Out::Store { n, d: offset, r: self.code.register(level) });
        } else {
            self.load_address(&location)?;
            self.code.emit(Out::Storei { n });
        }
        Ok(())
    }

    /// `pass-argument [var V] = fetch-address V`
    pub fn address(&mut self) -> Result<()> {
        let location = self.pop_place()?;
        self.load_address(&location)?;
        self.operands.push_value(1);
        Ok(())
    }

    /// `fetch V = load n d[r]`, or else `fetch-address V; loadi n`
    pub fn load(&mut self, location: &Location, n: u32) -> Result<()> {
        if let Location { base: Base::Frame { level }, offset, computed: None, .. } = *location {
            self.code.emit(Out::Load { n, d: offset, r: self.code.register(level) });
        } else {
            self.load_address(location)?;
            self.code.emit(Out::Loadi { n });
        }
        Ok(())
    }

    /// `fetch-address V = loada d[r]`, or `load 1 d[r]` for a pointer; the rest is then added.
    pub fn load_address(&mut self, location: &Location) -> Result<()> {
        let Location { base, mut offset, mut computed, .. } = *location;
        let code = &mut self.code;
        match base {
            Base::Frame { level } => {
                code.emit(Out::Loada { d: offset, r: code.register(level) });
                offset = 0;
            }
            Base::Pointer { level, slot } => {
                code.emit(Out::Load { n: 1, d: slot, r: code.register(level) });
            }
            Base::Nowhere => return Err(self.streams.malformed("a constant has no address")),
            Base::Extension(base) => computed = base.load(code, computed),
        }
        if computed.is_some() {
            code.primitive(Primitive::Add);
        }
        if offset != 0 {
            code.primitive_with(offset, Primitive::Add);
        }
        Ok(())
    }

    pub fn size(&self, ty: Type) -> u32 {
        self.streams.tables().types.size(ty)
    }
}
