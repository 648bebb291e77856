//! Whether a value can stand where a type is expected, and what makes it fit.

use ir_formats::tables::Shape;
use ir_formats::{Primitive, Result, Type};

use crate::mismatch::Purpose;
use crate::operand::Operand;
use crate::{Out, Pass};

impl Pass<'_> {
    /// Makes a value fit a type, or reports that it does not, and makes it poison.
    #[inline]
    pub fn expect(
        &mut self,
        operand: &mut Operand,
        expected: Type,
        purpose: Purpose,
    ) -> Result<()> {
        if operand.ty == expected && !operand.is_open() {
            return Ok(());
        }
        self.convert(operand, expected, purpose)
    }

    fn convert(&mut self, operand: &mut Operand, expected: Type, purpose: Purpose) -> Result<()> {
        if expected == Type::POISON || self.fill_in(operand, expected, purpose)? {
            return Ok(());
        }
        self.settle(operand)?;
        if self.fits(operand.ty, expected) {
            self.widen(operand, expected);
        } else {
            self.reject(operand, self.mismatch(operand, expected, purpose));
        }
        Ok(())
    }

    pub fn pop_expecting(&mut self, expected: Type, purpose: Purpose) -> Result<Operand> {
        let mut operand = self.pop()?;
        self.expect(&mut operand, expected, purpose)?;
        Ok(operand)
    }

    #[inline]
    pub fn fits(&self, found: Type, expected: Type) -> bool {
        self.is_one_of(found, expected) || self.widening(found, expected).is_some()
    }

    /// Whether a value of one type is also a value of the other, just as it is.
    #[inline]
    fn is_one_of(&self, found: Type, expected: Type) -> bool {
        self.types().same(found, expected)
            || matches!(
                (found, self.types().shape(expected)),
                (Type::NULL, Shape::Reference | Shape::HeapArray { .. })
                    | (Type::EMPTY_SET, Shape::Set { .. })
            )
    }

    /// The type that values of these two types both have.
    #[inline]
    pub fn common_type(&self, one: Type, other: Type) -> Option<Type> {
        if self.is_one_of(other, one) {
            Some(one)
        } else {
            self.is_one_of(one, other).then_some(other)
        }
    }

    #[inline]
    fn widening(&self, found: Type, expected: Type) -> Option<Primitive> {
        let (from, to, primitive) = self.rules.widening?;
        (from == found && to == expected).then_some(primitive)
    }

    /// Converts a value that [`Pass::fits`].
    #[inline]
    pub fn widen(&mut self, operand: &mut Operand, expected: Type) {
        if let Some(primitive) =
            self.widening(operand.ty, expected).filter(|&it| it != Primitive::Id)
        {
            self.append(operand, Out::Apply { primitive, count: 1 });
        }
    }
}
