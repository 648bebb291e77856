//! What the integer primitives compute. Constant folding and the machine must agree on it.

use crate::{Failure, Primitive};

/// The value of a primitive, or the failure that it ends the run with.
pub type Outcome = Result<i32, Failure>;

/// `None` unless the primitive is a function of one word.
#[inline]
pub fn unary(primitive: Primitive, i: i32, maxint: i32) -> Option<Outcome> {
    let wide = i64::from(i);
    Some(match primitive {
        Primitive::Id => Ok(i),
        Primitive::Not => Ok((i == 0).into()),
        Primitive::Succ => symmetric(wide + 1, maxint),
        Primitive::Pred => symmetric(wide - 1, maxint),
        Primitive::Neg => symmetric(-wide, maxint),
        Primitive::NegWrap => Ok(i.wrapping_neg()),
        Primitive::NegFull => full(-wide),
        Primitive::Abs => full(wide.abs()),
        Primitive::Chr => char::from_u32(i as u32).map(|_| i).ok_or(Failure::Range),
        _ => return None,
    })
}

/// `None` unless the primitive is a function of two words.
#[inline]
pub fn binary(primitive: Primitive, i: i32, j: i32, maxint: i32) -> Option<Outcome> {
    use Primitive::*;
    let (a, b) = (i64::from(i), i64::from(j));
    Some(match primitive {
        Div | DivWrap | DivFloor | DivFull | Rem if j == 0 => Err(Failure::ZeroDivide),
        Mod if j <= 0 => Err(Failure::ZeroDivide),
        And => Ok((i != 0 && j != 0).into()),
        Or => Ok((i != 0 || j != 0).into()),
        Add => symmetric(a + b, maxint),
        Sub => symmetric(a - b, maxint),
        Mult => symmetric(a * b, maxint),
        Div => symmetric(a / b, maxint),
        Mod | Rem => Ok(i.wrapping_rem(j)),
        Lt => Ok((i < j).into()),
        Le => Ok((i <= j).into()),
        Ge => Ok((i >= j).into()),
        Gt => Ok((i > j).into()),
        AddWrap => Ok(i.wrapping_add(j)),
        SubWrap => Ok(i.wrapping_sub(j)),
        MultWrap => Ok(i.wrapping_mul(j)),
        DivWrap => Ok(i.wrapping_div(j)),
        DivFloor => full(a / b - i64::from(a % b != 0 && (a < 0) != (b < 0))),
        Power => Ok(i.wrapping_pow(j.max(0) as u32)),
        AddFull => full(a + b),
        SubFull => full(a - b),
        MultFull => full(a * b),
        DivFull => full(a / b),
        Max => Ok(i.max(j)),
        Min => Ok(i.min(j)),
        CheckIndex if 0 <= i && i < j => Ok(i),
        CheckIndex => Err(Failure::Index),
        _ => return None,
    })
}

/// The book's integers lie between -maxint and maxint.
#[inline]
fn symmetric(result: i64, maxint: i32) -> Outcome {
    if result.abs() <= maxint.into() { Ok(result as i32) } else { Err(Failure::Overflow) }
}

#[inline]
fn full(result: i64) -> Outcome {
    i32::try_from(result).map_err(|_| Failure::Overflow)
}

/// A double as the two words that hold it, the low half first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Real(pub [i32; 2]);

impl From<f64> for Real {
    #[inline]
    fn from(value: f64) -> Real {
        Real([value.to_bits() as i32, (value.to_bits() >> 32) as i32])
    }
}

impl From<Real> for f64 {
    #[inline]
    fn from(Real([low, high]): Real) -> f64 {
        f64::from_bits(u64::from(low as u32) | u64::from(high as u32) << 32)
    }
}

/// The primitive `trunc`.
#[inline]
pub fn trunc(x: f64) -> Outcome {
    let fits = f64::from(i32::MIN) - 1.0 < x && x < f64::from(i32::MAX) + 1.0;
    if fits { Ok(x as i32) } else { Err(Failure::Overflow) }
}
