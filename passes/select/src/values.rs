//! Literals and operations on values, with constant folding.

use ir_formats::{Primitive, Result, arithmetic};

use crate::operand::{Known, Operand, Value};
use crate::{Out, Pass};

impl Pass<'_> {
    #[inline]
    pub fn literal(&mut self, value: i32) {
        self.emit(Out::Loadl { d: value });
        self.push_value(1, if self.optimize { Known::Literal(value) } else { Known::Nothing });
    }

    /// One value of several words.
    pub fn literals(&mut self, words: impl IntoIterator<Item = i32>) {
        let bottom = self.code.height;
        words.into_iter().for_each(|d| self.emit(Out::Loadl { d }));
        self.push_value((self.code.height - bottom) as u32, Known::Nothing);
    }

    /// The parts already lie side by side on the stack.
    pub fn aggregate(&mut self, count: u32) -> Result<()> {
        let words = self.pop_values(count as usize)?;
        self.push_value(words, Known::Nothing);
        Ok(())
    }

    #[inline]
    pub fn apply(&mut self, primitive: Primitive, count: u32) -> Result<()> {
        if self.fold(primitive, count) {
            return Ok(());
        }
        if primitive.counted() == 2 && count == 2 {
            // A comparison of two values of any size, which it is told last.
            let words = self.pop_value()?.words;
            self.pop_words(words)?;
            self.primitive_with(words as i32, primitive);
            self.code.height -= 2 * i64::from(words);
        } else if primitive.counted() == 0 && self.pop_values(count as usize)? == primitive.takes()
        {
            if self.has_checks() || !matches!(primitive, Primitive::Chr | Primitive::CheckNull) {
                self.primitive(primitive);
            }
        } else {
            return Err(self.lacks_words(primitive.takes().into()));
        }
        if primitive.gives() > 0 {
            self.push_value(primitive.gives(), Known::Nothing);
        }
        Ok(())
    }

    /// Does the operation now, if its result is known. One that would fail is left to fail at run
    /// time, at its place, and only if it is reached.
    #[inline]
    fn fold(&mut self, primitive: Primitive, count: u32) -> bool {
        use Known::Literal;
        use Primitive::*;
        let known =
            |depth: usize| match self.state.operands[self.state.floor..].iter().nth_back(depth) {
                Some(&Operand::Value(Value { words: 1, known })) => Some(known),
                _ => None,
            };
        let Some(Literal(last)) = known(0).filter(|_| count > 0) else {
            return primitive == Skip && count == 0 && self.optimize;
        };
        let maxint = self.machine.maxint();
        let result = match (count, known(1), primitive) {
            (1, ..) => arithmetic::unary(primitive, last, maxint),
            (2, Some(Literal(first)), Eq | Ne) => {
                Some(Ok(((first == last) == (primitive == Eq)).into()))
            }
            (2, Some(Literal(first)), _) => arithmetic::binary(primitive, first, last, maxint),
            (3, Some(Literal(low)), CheckRange)
                if known(2).is_some_and(|it| it.within(low, last)) =>
            {
                self.drop_literals(2);
                return true;
            }
            _ => None,
        };
        let Some(Ok(value)) = result else { return false };
        self.drop_literals(count);
        self.literal(value);
        true
    }

    fn drop_literals(&mut self, count: u32) {
        for _ in 0..count {
            self.state.operands.pop();
            self.code.retract();
        }
    }

    pub fn resize(&mut self, words: u32) -> Result<()> {
        let value = self.pop_value()?;
        if value.words < words {
            self.emit(Out::Push { d: words - value.words });
        } else if value.words > words {
            self.emit(Out::Pop { n: 0, d: value.words - words });
        }
        self.push_value(words, Known::Nothing);
        Ok(())
    }

    /// `storei` wants the address on top and takes it away, so both are copied.
    pub fn allocate(&mut self) -> Result<()> {
        let n = self.pop_value()?.words;
        let (bottom, address) = (self.code.height - i64::from(n), self.top());
        self.primitive_with(n as i32, Primitive::New);
        self.copy(n, bottom as i32);
        self.copy(1, address);
        self.emit(Out::Storei { n });
        self.pop_to(bottom, 1);
        self.push_value(1, Known::Nothing);
        Ok(())
    }
}
