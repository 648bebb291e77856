//! How a format is declared.
//!
//! One declaration gives the enum that passes match on, its binary codec, and a description.
//! The text form, the page and the tables in the manual are all driven by that description.

use crate::stream::Packer;
use crate::stream::codec::{Decoder, Encoder};

/// The description of one operator.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub number: u8,
    /// The name of the variant, from which [`mnemonic`] makes the name in the text form.
    pub variant: &'static str,
    pub arguments: &'static [Slot],
    pub nesting: Nesting,
    pub meaning: &'static str,
}

impl Operator {
    /// Whether the two have one number, one name, and arguments of the same names.
    pub(crate) fn is_like(&self, other: &Operator) -> bool {
        let names = |operator: &Operator| operator.arguments.iter().map(|slot| slot.name);
        (self.number, self.variant) == (other.number, other.variant) && names(self).eq(names(other))
    }
}

/// The description of one argument.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub name: &'static str,
    pub kind: Kind,
}

/// What an argument is. Each is one variable-length integer unless it says otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Signed.
    Integer,
    /// Unsigned.
    Count,
    Boolean,
    Character,
    /// Two counts: the low and the high half of a double.
    Real,
    /// A count of bytes, then UTF-8.
    Text,
    /// Two counts: start and length.
    Span,
    Label,
    Scope,
    Register,
    /// An index that an earlier record has defined. That of a type is signed.
    Index(Table),
    /// The index that this record defines: the next of its table.
    New(Table),
    /// The number of one of these words.
    Word(&'static [Word]),
    /// A count, then that many items.
    List(&'static Kind),
    /// These arguments in a row.
    Group(&'static [Slot]),
    /// The number of one of these operators, then its arguments.
    Choice(&'static [Operator]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Table {
    Spelling,
    String,
    Name,
    Type,
}

/// One value of an argument that the text form spells as a word.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub number: u32,
    pub variant: &'static str,
    pub meaning: &'static str,
}

/// Whether the number of each word is 1 more than that of the word before.
pub(crate) const fn are_consecutive(words: &[Word]) -> bool {
    let mut place = 0;
    while place < words.len() && words[place].number == words[0].number + place as u32 {
        place += 1;
    }
    place == words.len()
}

/// The part that an operator plays in bracketing, and so in indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    Plain,
    Opens,
    Divides,
    Closes,
}

/// `EndBlock` gives `end-block`.
pub fn mnemonic(variant: &str) -> String {
    let mut word = String::with_capacity(2 * variant.len());
    push_mnemonic(variant, &mut word);
    word
}

pub(crate) fn push_mnemonic(variant: &str, to: &mut String) {
    for (at, letter) in variant.char_indices() {
        if letter.is_ascii_uppercase() && at > 0 {
            to.push('-');
        }
        to.push(letter.to_ascii_lowercase());
    }
}

/// A type that an operator can take as an argument.
pub trait Argument: Sized {
    const KIND: Kind;
    fn encode(&self, to: &mut Encoder);
    /// Bad input gives any value, and leaves its mark in the decoder.
    fn decode(from: &mut Decoder) -> Self;

    /// A faster `encode`. It gives false for an argument that is not just a number or two.
    #[doc(hidden)]
    #[inline(always)]
    fn pack(&self, _: &mut Packer) -> bool {
        false
    }
}

/// An enum declared by `operators!`.
pub trait Operators: Sized {
    const OWN: &'static [Operator];
    /// The operators that it shares with other streams.
    const GROUPS: &'static [&'static [Operator]];
    fn encode(&self, to: &mut Encoder);
    fn decode(number: u8, from: &mut Decoder) -> Option<Self>;

    /// A faster `encode`. It gives false if that of an argument does.
    #[doc(hidden)]
    #[inline(always)]
    fn pack(&self, _: &mut Packer) -> bool {
        false
    }

    fn all() -> impl Iterator<Item = &'static Operator> {
        Self::OWN.iter().chain(Self::GROUPS.iter().copied().flatten())
    }
}

/// The operators of a whole stream.
pub trait Format: Operators + Copy {
    const STAGE: crate::Stage;
}

/// Declares operators, each as `Variant { arguments } = number nesting`.
macro_rules! operators {
    (
        $(#[$attribute:meta])*
        pub enum $Enum:ident $(includes $($Group:ident),+)? {
            $(
                $(#[doc = $meaning:literal])+
                $Variant:ident $({ $($argument:ident: $Type:ty),+ $(,)? })?
                    = $number:literal $($nesting:ident)?,
            )+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $Enum {
            $($(#[doc = $meaning])+ $Variant $({ $($argument: $Type),+ })?,)+
            $($($Group($Group),)+)?
        }

        $($(impl From<$Group> for $Enum {
            #[inline]
            fn from(operator: $Group) -> Self {
                Self::$Group(operator)
            }
        })+)?

        const _: () = {
            #[allow(unused_imports)]
            use $crate::declare::{Argument, Nesting, Operator, Operators, Slot};
            use $crate::stream::codec::{Decoder, Encoder};

            impl Operators for $Enum {
                const OWN: &'static [Operator] = &[$(Operator {
                    number: $number,
                    variant: stringify!($Variant),
                    arguments: &[$($(
                        Slot { name: stringify!($argument), kind: <$Type as Argument>::KIND }
                    ),+)?],
                    nesting: [$(Nesting::$nesting,)? Nesting::Plain][0],
                    meaning: concat!($($meaning),+).trim_ascii(),
                }),+];

                const GROUPS: &'static [&'static [Operator]] = &[$($($Group::OWN),+)?];

                #[inline(always)]
                fn pack(&self, to: &mut $crate::stream::Packer) -> bool {
                    match self {
                        $(Self::$Variant $({ $($argument),+ })? => {
                            to.byte($number);
                            true $($(&& Argument::pack($argument, to))+)?
                        })+
                        $($(Self::$Group(operator) => Operators::pack(operator, to),)+)?
                    }
                }

                fn encode(&self, to: &mut Encoder) {
                    match self {
                        $(Self::$Variant $({ $($argument),+ })? => {
                            to.byte($number);
                            $($(Argument::encode($argument, to);)+)?
                        })+
                        $($(Self::$Group(operator) => Operators::encode(operator, to),)+)?
                    }
                }

                #[inline(always)]
                fn decode(number: u8, from: &mut Decoder) -> Option<Self> {
                    Self::decode_as(number, from)
                }
            }

            impl $Enum {
                /// Each arm makes the enum that includes this one, which saves a copy of this one.
                #[inline(always)]
                #[allow(unused_variables)]
                pub(crate) fn decode_as<T: From<Self>>(number: u8, from: &mut Decoder) -> Option<T> {
                    match number {
                        $($number => Some(T::from(
                            Self::$Variant $({ $($argument: Argument::decode(from)),+ })?
                        )),)+
                        _ => {
                            $($(if let Some(operator) = $Group::decode_as::<Self>(number, from) {
                                return Some(T::from(operator));
                            })+)?
                            None
                        }
                    }
                }
            }
        };
    };
}

/// Declares an argument that is one of a few words.
macro_rules! words {
    (
        $(#[$attribute:meta])*
        pub enum $Enum:ident {
            $($(#[doc = $meaning:expr])+ $Variant:ident = $number:literal,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum $Enum {
            $($(#[doc = $meaning])+ $Variant = $number,)+
        }

        const _: () = {
            use $crate::declare::{Argument, Kind, Word, mnemonic};
            use $crate::stream::codec::{Decoder, Encoder};

            impl $Enum {
                pub const ALL: &'static [Self] = &[$(Self::$Variant),+];

                pub const WORDS: &'static [Word] = &[$(Word {
                    number: $number,
                    variant: stringify!($Variant),
                    meaning: concat!($($meaning),+).trim_ascii(),
                }),+];

                #[inline(always)]
                pub fn from_number(number: u32) -> Option<Self> {
                    if const { $crate::declare::are_consecutive(Self::WORDS) } {
                        let place = number.wrapping_sub(Self::ALL[0] as u32);
                        return Self::ALL.get(place as usize).copied();
                    }
                    match number {
                        $($number => Some(Self::$Variant),)+
                        _ => None,
                    }
                }
            }

            impl std::fmt::Display for $Enum {
                fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                    f.pad(&mnemonic(match self {
                        $(Self::$Variant => stringify!($Variant),)+
                    }))
                }
            }

            impl Argument for $Enum {
                const KIND: Kind = Kind::Word(Self::WORDS);

                #[inline(always)]
                fn encode(&self, to: &mut Encoder) {
                    to.count(*self as u32);
                }

                #[inline(always)]
                fn pack(&self, to: &mut $crate::stream::Packer) -> bool {
                    to.count(*self as u32);
                    true
                }

                #[inline(always)]
                fn decode(from: &mut Decoder) -> Self {
                    Self::from_number(from.count()).unwrap_or_else(|| {
                        from.reject("an argument is none of the values that it can be");
                        Self::ALL[0]
                    })
                }
            }
        };
    };
}

/// Declares an argument that is several arguments in a row.
macro_rules! group {
    (
        $(#[$attribute:meta])*
        pub struct $Struct:ident { $($(#[$comment:meta])* pub $field:ident: $Type:ty,)+ }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $Struct { $($(#[$comment])* pub $field: $Type,)+ }

        const _: () = {
            use $crate::declare::{Argument, Kind, Slot};
            use $crate::stream::codec::{Decoder, Encoder};

            impl Argument for $Struct {
                const KIND: Kind = Kind::Group(&[
                    $(Slot { name: stringify!($field), kind: <$Type as Argument>::KIND }),+
                ]);

                fn encode(&self, to: &mut Encoder) {
                    $(self.$field.encode(to);)+
                }

                fn decode(from: &mut Decoder) -> Self {
                    Self { $($field: Argument::decode(from)),+ }
                }
            }
        };
    };
}

/// Declares an argument that is one unsigned integer with a meaning of its own.
macro_rules! number {
    ($(#[$attribute:meta])* pub struct $Struct:ident: $kind:ident $(($table:ident))?;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $Struct(pub u32);

        impl $Struct {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::declare::Argument for $Struct {
            const KIND: $crate::declare::Kind =
                $crate::declare::Kind::$kind $(($crate::declare::Table::$table))?;

            #[inline(always)]
            fn encode(&self, to: &mut $crate::stream::codec::Encoder) {
                to.count(self.0);
            }

            #[inline(always)]
            fn pack(&self, to: &mut $crate::stream::Packer) -> bool {
                to.count(self.0);
                true
            }

            #[inline(always)]
            fn decode(from: &mut $crate::stream::codec::Decoder) -> Self {
                let number = from.count();
                $(from.require($crate::declare::Table::$table, number.into());)?
                Self(number)
            }
        }
    };
}
