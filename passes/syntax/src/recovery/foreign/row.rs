//! The form of the tables.

use ir_formats::codes::Code;
use ir_formats::codes::syntax::FOREIGN_NOTATION;
use ir_formats::formats::ir1::Symbol;

use super::traps::Trap;
use crate::recovery::repair::skip::StandIn;

/// What a language knows of the things that people bring to it.
pub struct Table {
    /// The templates of its stand-ins. `$1` is the name that is declared.
    pub command: &'static str,
    pub declarations: &'static [&'static str],
    /// What it has in the place of each topic. Where a topic is not listed, the language has the
    /// construct itself. Of two entries the first counts.
    pub instead: &'static [&'static [(Topic, &'static str)]],
    /// They are tried before those of the catalogue.
    pub rows: &'static [&'static [Row]],
    pub trap: Option<Trap>,
    /// How the construct that starts with each of these words is written.
    pub forms: &'static [(Symbol, &'static str)],
}

impl Table {
    pub(super) fn help(&self, row: &Row) -> Option<&'static str> {
        match row.help {
            Help::Text(text) => Some(text),
            Help::About(topic) => {
                let mut entries = self.instead.iter().copied().flatten();
                entries.find(|entry| entry.0 == topic).map(|entry| entry.1).filter(|it| *it != OWN)
            }
        }
    }
}

/// The help for a topic that the language has, though a later list says that its relatives lack it.
pub const OWN: &str = "-";

/// What someone wanted to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    // Commands.
    Selection,
    /// A `for`, in a language without one; and its heading, in a language with one.
    Counting,
    CountingHeading,
    Repeat,
    DoWhile,
    Endless,
    Jump,
    Return,
    Nothing,
    Output,
    Input,
    Exceptions,
    With,
    Blocks,
    Call,
    Assignment,
    ManyTargets,
    Step,
    Update,
    /// A value that stands for a command.
    Value,
    // The program and its declarations.
    Heading,
    Import,
    Comments,
    Class,
    /// `public`, `static`, `global`.
    Scope,
    Variables,
    /// The type before the name, in a language that has it after.
    TypeFirst,
    TypeFirstRoutines,
    Parameters,
    FirstValue,
    Constants,
    Routines,
    Types,
    /// A command among declarations.
    OuterCommand,
    // Types and expressions.
    Arrays,
    /// An array of several dimensions.
    Dimensions,
    /// The bounds of an array, in a language that wants its length.
    Length,
    Records,
    Pointers,
    OtherTypes,
    Conditional,
    IfValue,
    Subscripts,
    Operators,
    Power,
    Bits,
    Cast,
    Reference,
    Aggregates,
    Member,
}

pub struct Row {
    pub pattern: &'static str,
    /// Whether it matches only where a command or declaration can start.
    pub starts_phrase: bool,
    /// Whether any number of commands may stand between its cause and the error.
    pub spans_a_body: bool,
    pub strength: Strength,
    pub code: Code,
    pub message: &'static str,
    pub help: Help,
    pub action: Action,
}

/// How a row fares against an edit of one token that also gets past the error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// It always wins.
    Firm,
    /// It wins unless the edit has a reason, and gets as far.
    Certain,
    /// A slip of one token can look like this too, so their reaches decide.
    Perhaps,
    /// It says little, and wins only if the edit leaves another error in the same construct.
    Vague,
}

#[derive(Clone, Copy)]
pub enum Help {
    Text(&'static str),
    About(Topic),
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Leaves out the phrase that the match starts.
    Skip(Extent, StandIn),
    /// Goes on as if this template stood for the match. The later passes do not check its phrase.
    Read(&'static str),
    /// The same, but the template is what was meant, and is offered as a fix.
    Write { text: &'static str, is_sure: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// As little as the parse needs.
    Line,
    /// All that brackets and indentation allow.
    Block,
    /// As `Line`, but of a whole program in Pascal, all.
    Program,
}

/// A construct that holds other commands.
pub const fn block(pattern: &'static str, message: &'static str) -> Row {
    Row { action: Action::Skip(Extent::Block, StandIn::Any), ..line(pattern, message) }
}

/// A command or declaration that holds none.
pub const fn line(pattern: &'static str, message: &'static str) -> Row {
    Row {
        pattern,
        starts_phrase: true,
        spans_a_body: false,
        strength: Strength::Certain,
        code: FOREIGN_NOTATION,
        message,
        help: Help::Text(""),
        action: Action::Skip(Extent::Line, StandIn::Any),
    }
}

/// Part of an expression, a type or a heading. It is read as one operand or type.
pub const fn part(pattern: &'static str, message: &'static str) -> Row {
    Row { starts_phrase: false, action: Action::Read("_"), ..line(pattern, message) }
}

impl Row {
    /// Whether its message would be false in a language that reserves the first word of the match.
    pub fn denies_first_word(&self) -> bool {
        self.message.contains("no `$1`")
    }

    /// Whether the line after such a construct is likely to be another of its kind.
    pub fn comes_in_runs(&self) -> bool {
        self.strength == Strength::Certain
            || matches!(self.help, Help::About(Topic::OuterCommand | Topic::TypeFirst))
    }

    pub const fn about(self, topic: Topic) -> Row {
        Row { help: Help::About(topic), ..self }
    }

    pub const fn help(self, text: &'static str) -> Row {
        Row { help: Help::Text(text), ..self }
    }

    pub const fn code(self, code: Code) -> Row {
        Row { code, ..self }
    }

    pub const fn spanning_a_body(self) -> Row {
        Row { spans_a_body: true, ..self }
    }

    pub const fn firm(self) -> Row {
        Row { strength: Strength::Firm, ..self }
    }

    pub const fn perhaps(self) -> Row {
        Row { strength: Strength::Perhaps, ..self }
    }

    pub const fn vague(self) -> Row {
        Row { strength: Strength::Vague, ..self }
    }

    pub const fn skip(self, extent: Extent, stand_in: StandIn) -> Row {
        Row { action: Action::Skip(extent, stand_in), ..self }
    }

    pub const fn read(self, text: &'static str) -> Row {
        Row { action: Action::Read(text), ..self }
    }

    pub const fn write(self, text: &'static str) -> Row {
        Row { action: Action::Write { text, is_sure: true }, ..self }
    }

    /// As `write`, where something else may have been meant.
    pub const fn suggest(self, text: &'static str) -> Row {
        Row { action: Action::Write { text, is_sure: false }, ..self }
    }
}
