//! Addressing: describing a place, and fetching from it or storing in it.

use ir_formats::tables::Shape;
use ir_formats::{Name, Primitive, Result, Type};

use crate::blocks::Binding;
use crate::operand::{Base, Known, Place};
use crate::{Out, Pass};

impl Pass<'_> {
    #[inline]
    pub fn place(&mut self, name: Name) -> Result<()> {
        let Binding::Place(place) = self.state.bindings[name.index()] else {
            return Err(self.streams.lacks("the declaration of its name"));
        };
        self.push_place(place);
        Ok(())
    }

    pub fn dereference(&mut self) -> Result<()> {
        self.pop_words(1)?;
        self.push_place(Place {
            computed: Some(self.top().wrapping_sub(1)),
            ..Place::at(Base::Zero, 0)
        });
        Ok(())
    }

    pub fn offset(&mut self, words: u32) -> Result<()> {
        let mut place = self.pop_place()?;
        if self.optimize {
            place.offset = place.offset.wrapping_add(words as i32);
        } else {
            self.emit(Out::Loadl { d: words as i32 });
            self.add_to(&mut place);
        }
        self.push_place(place);
        Ok(())
    }

    pub fn index(&mut self, array: Type) -> Result<()> {
        let &Shape::Array { length, element, low, .. } = self.types().shape(array) else {
            return Err(self.streams.malformed("this type is no array"));
        };
        let (high, size) = (low.wrapping_add(length as i32 - 1), self.types().size(element) as i32);
        let (index, mut place) = (self.pop_words(1)?, self.pop_place()?);
        let safe = length > 0 && index.within(low, high);
        if let (Known::Literal(index), true) = (index, safe) {
            self.code.retract();
            place.offset = place.offset.wrapping_add((index - low) * size);
        } else {
            if low != 0 {
                self.emit(Out::Loadl { d: low });
                self.primitive_with(high, Primitive::CheckBounds);
            } else if !safe && self.has_checks() {
                self.primitive_with(length as i32, Primitive::CheckIndex);
            }
            if size != 1 || !self.optimize {
                self.primitive_with(size, Primitive::Mult);
            }
            self.add_to(&mut place);
        }
        self.push_place(place);
        Ok(())
    }

    /// Adds the word on top of the stack to the computed part of an address.
    fn add_to(&mut self, place: &mut Place) {
        if place.computed.is_some() {
            self.primitive(Primitive::Add);
        }
        place.computed = Some(self.top().wrapping_sub(1));
    }

    #[inline]
    pub fn fetch(&mut self, ty: Type) -> Result<()> {
        let place = self.pop_place()?;
        if let Known::Literal(value) = place.known {
            self.literal(value);
            return Ok(());
        }
        let n = self.types().size(ty);
        self.load(place, n)?;
        self.push_value(n, place.known);
        Ok(())
    }

    pub fn fetch_again(&mut self, ty: Type) -> Result<()> {
        let place = self.pop_place()?;
        self.push_place(place);
        place.computed.into_iter().for_each(|slot| self.copy(1, slot));
        self.push_place(place);
        self.fetch(ty)
    }

    pub fn address(&mut self) -> Result<()> {
        let place = self.pop_place()?;
        self.load_address(place)?;
        self.push_value(1, Known::Nothing);
        Ok(())
    }

    #[inline]
    pub fn store(&mut self) -> Result<()> {
        let place = self.pop_place()?;
        let n = self.pop_value()?.words;
        self.store_in(place, n)
    }

    /// The computed parts of the places lie under the values, so each is copied to the top.
    pub fn assign(&mut self, count: u32) -> Result<()> {
        let mut values = Vec::new();
        let mut bottom = self.code.height;
        for _ in 0..count {
            let n = self.pop_value()?.words;
            bottom -= i64::from(n);
            values.push((n, bottom as i32));
        }
        let mut places = Vec::new();
        for _ in 0..count {
            let place = self.pop_place()?;
            bottom -= i64::from(place.computed.is_some());
            places.push(place);
        }
        for (place, (n, slot)) in places.into_iter().zip(values).rev() {
            if count > 1 {
                self.copy(n, slot);
            }
            place.computed.into_iter().for_each(|slot| self.copy(1, slot));
            self.store_in(place, n)?;
        }
        self.pop_to(bottom, 0);
        Ok(())
    }

    // For these three, the computed part of the place, if it has one, is on top of the stack.

    #[inline]
    pub fn load(&mut self, place: Place, n: u32) -> Result<()> {
        if let (Base::Frame { level }, None) = (place.base, place.computed) {
            self.emit(Out::Load { n, d: place.offset, r: self.register(level) });
        } else {
            self.load_address(place)?;
            self.emit(Out::Loadi { n });
        }
        Ok(())
    }

    #[inline]
    pub fn store_in(&mut self, place: Place, n: u32) -> Result<()> {
        if let (Base::Frame { level }, None) = (place.base, place.computed) {
            self.emit(Out::Store { n, d: place.offset, r: self.register(level) });
        } else {
            self.load_address(place)?;
            self.emit(Out::Storei { n });
        }
        Ok(())
    }

    pub fn load_address(&mut self, Place { base, mut offset, computed, .. }: Place) -> Result<()> {
        match base {
            Base::Frame { level } => {
                self.emit(Out::Loada { d: std::mem::take(&mut offset), r: self.register(level) });
            }
            Base::Pointer { level, slot, permanent } => {
                self.emit(Out::Load { n: 1, d: slot, r: self.register(level) });
                if permanent {
                    self.primitive(Primitive::CheckComponent);
                }
            }
            Base::Zero => {}
            Base::Nowhere => return Err(self.streams.malformed("a constant has no address")),
        }
        if computed.is_some() && !matches!(base, Base::Zero) {
            self.primitive(Primitive::Add);
        }
        if offset != 0 {
            self.primitive_with(offset, Primitive::Add);
        }
        Ok(())
    }
}
