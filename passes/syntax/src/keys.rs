//! Key sets: the tokens at which a rule, or any rule that called it, can go on after an error.

use std::ops::BitOr;

use ir_formats::formats::ir1::Symbol;

use crate::token::Kind;

/// A constant set: symbols, then after a `;` other kinds of token, as in `keys![If; Identifier]`.
macro_rules! keys {
    ($($symbol:ident),* $(; $($kind:ident),+)?) => {
        const {
            $crate::keys::Keys::of(&[
                $($crate::token::Kind::Symbol(ir_formats::formats::ir1::Symbol::$symbol),)*
                $($($crate::token::Kind::$kind,)+)?
            ])
        }
    };
}

/// A set of kinds of token, one bit for each.
#[derive(Clone, Copy)]
pub struct Keys(u128);

impl Keys {
    pub const fn of(kinds: &[Kind]) -> Keys {
        match kinds {
            [] => Keys(0),
            [first, rest @ ..] => Keys(1 << first.number()).with(Keys::of(rest)),
        }
    }

    /// The union, for constants. Elsewhere it is written `|`.
    pub const fn with(self, other: Keys) -> Keys {
        Keys(self.0 | other.0)
    }

    pub const fn without(self, other: Keys) -> Keys {
        Keys(self.0 & !other.0)
    }

    pub fn contains(self, kind: Kind) -> bool {
        self.0 >> kind.number() & 1 == 1
    }
}

impl BitOr for Keys {
    type Output = Keys;

    fn bitor(self, other: Keys) -> Keys {
        self.with(other)
    }
}

impl BitOr<Symbol> for Keys {
    type Output = Keys;

    fn bitor(self, symbol: Symbol) -> Keys {
        Keys(self.0 | 1 << symbol as u8)
    }
}
