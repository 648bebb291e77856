//! What passes 3 to 5 need to know about a language: one row of rules, in a file for each.

mod concurrent_pascal;
mod epl;
mod minitriangle;
mod parva;
mod triangle;

use std::path::Path;

use clap::ValueEnum;

use crate::formats::{Binary, Unary};
use crate::tables::{Mode, NameKind};
use crate::{Language, Primitive, Type};

pub struct Rules {
    /// The name of the language in prose.
    pub title: &'static str,
    pub extension: &'static str,
    /// Whether it can be compiled for the 16-bit machines.
    pub classic: bool,

    pub case_sensitive: bool,
    /// Whether a declaration may hide another. Standard names can always be hidden.
    pub hiding: bool,
    /// Whether a routine may call itself.
    pub recursion: bool,
    /// Whether type names have a name space of their own, with only the standard ones in it.
    pub separate_type_names: bool,
    pub warns_of_unused_variables: bool,
    pub standard: &'static [(&'static str, Standard)],

    /// Whether arrays and records are equivalent by structure rather than by definition.
    pub structural_equivalence: bool,
    /// Whether whole arrays and records can be assigned and passed.
    pub whole_values: bool,
    /// Whether a function takes only constant parameters, and gives an ordinal value or a real.
    pub simple_functions: bool,
    /// Whether a function without parameters is called by its name alone.
    pub bare_calls: bool,
    /// Whether an argument is fitted to a constant parameter: an ordinal value is checked against
    /// its range, and a string is cut or padded.
    pub fits_arguments: bool,
    /// Whether the body of a `for` may not change the counter, which then ends exactly at the limit.
    pub protects_counter: bool,
    /// Whether binary operators differ in precedence.
    pub precedence: bool,
    /// The conversion that is made without being asked for: from, to, and by what.
    pub widening: Option<(Type, Type, Primitive)>,
    /// The meanings of the operators. The first that suits the operands is taken.
    pub unary: &'static [Overload<Unary>],
    pub binary: &'static [Overload<Binary>],
    /// How `read` and `write` treat each type.
    pub read: &'static [(Type, Primitive)],
    pub write: &'static [(Type, Primitive)],

    pub notation: Notation,
}

/// More rules of a language. Users can build a [`Rules`], so that type can gain no field.
#[non_exhaustive]
pub struct MoreRules {
    /// Whether it has classes, monitors and processes, and the `with` that opens them and records.
    pub components: bool,
    /// Whether a function gives its result by assigning to its own name.
    pub name_is_result: bool,
    /// Whether its own definition gives a variable a value before it is assigned.
    pub starting_values: bool,
    /// Whether it has types such as `1..10`.
    pub subranges: bool,
}

/// What a name of the standard environment means.
#[derive(Clone, Copy, Debug)]
pub enum Standard {
    Type(Type),
    Constant(Type, i32),
    /// The greatest integer of the machine.
    Maxint,
    /// Parameters, result, and the primitive that does the work.
    Routine(&'static [(Mode, Type)], Type, Primitive),
    /// A routine that no one signature describes.
    Generic(Generic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generic {
    Max,
    Min,
    Abs,
    Succ,
    Pred,
    Chr,
    Attribute,
    Stop,
    Io,
    Delay,
    Continue,
}

/// One meaning of an operator: the operator, how it is written, what it takes, the primitive, and
/// the type of the result.
#[derive(Clone, Copy, Debug)]
pub struct Overload<Operator>(
    pub Operator,
    pub &'static str,
    pub Operands,
    pub Primitive,
    pub Gives,
);

/// What an operator takes. Two operands must also have the same type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// This type, or one that widens to it.
    Of(Type),
    /// Any passive type.
    Alike,
    Ordinals,
    Strings,
    Sets,
    /// An ordinal value, and a set of its type.
    MemberAndSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// The type of the operands.
    Same,
    Boolean,
    /// A character, after a check that the value lies between 0 and this code.
    Character(i32),
}

/// The words of a language, for messages.
pub struct Notation {
    pub integer: &'static str,
    pub boolean: &'static str,
    pub character: &'static str,
    pub null: &'static str,
    /// With `{length}` or `{subscript}`, and `{element}`.
    pub array: &'static str,
    /// With `{fields}`.
    pub record: &'static str,
    pub field_separator: &'static str,
    pub procedure: &'static str,
    pub function: &'static str,
    /// "command" or "statement".
    pub command: &'static str,
    /// How to turn a value of one type into another.
    pub conversions: &'static [(Type, Type, &'static str)],
    /// What to tell someone who passes a value for a variable, and a variable for a value.
    pub marking_var: Option<(&'static str, &'static str)>,
}

const INTEGERS: Operands = Operands::Of(Type::INTEGER);
const BOOLEANS: Operands = Operands::Of(Type::BOOLEAN);
const REALS: Operands = Operands::Of(Type::REAL);

impl Language {
    pub fn rules(self) -> &'static Rules {
        match self {
            Language::Triangle => &triangle::RULES,
            Language::TriangleExtended => &triangle::EXTENDED_RULES,
            Language::Minitriangle => &minitriangle::RULES,
            Language::ConcurrentPascal => &concurrent_pascal::RULES,
            Language::Parva => &parva::RULES,
            Language::Epl => &epl::RULES,
        }
    }

    pub fn more_rules(self) -> &'static MoreRules {
        match self {
            Language::Triangle | Language::TriangleExtended => &triangle::MORE_RULES,
            Language::Minitriangle => &minitriangle::MORE_RULES,
            Language::ConcurrentPascal => &concurrent_pascal::MORE_RULES,
            Language::Parva => &parva::MORE_RULES,
            Language::Epl => &epl::MORE_RULES,
        }
    }

    /// The language that a file's extension stands for, in either case.
    pub fn of_file(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        let mut languages = Language::value_variants().iter().copied();
        languages.find(|language| extension.eq_ignore_ascii_case(language.rules().extension))
    }
}

impl Rules {
    /// What this identifier means in the standard environment.
    pub fn standard(&self, text: &str) -> Option<Standard> {
        let matches =
            |name: &str| name == text || !self.case_sensitive && name.eq_ignore_ascii_case(text);
        self.standard.iter().find(|(name, _)| matches(name)).map(|&(_, meaning)| meaning)
    }
}

impl Standard {
    pub fn kind(self) -> NameKind {
        use Generic::{Continue, Delay, Io, Stop};
        match self {
            Standard::Type(_) => NameKind::Type,
            Standard::Constant(..) | Standard::Maxint => NameKind::Constant,
            Standard::Routine(_, Type::VOID, _)
            | Standard::Generic(Stop | Io | Delay | Continue) => NameKind::Procedure,
            Standard::Routine(..) | Standard::Generic(_) => NameKind::Function,
        }
    }
}
