//! What a language brings to this pass: its first rule, and what recovery must know of it.

use ir_formats::formats::ir1::Symbol;

use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::foreign::Table;
use crate::recovery::repair::Patch;
use crate::recovery::trial::Failure;

pub struct Grammar {
    /// Parses the whole program. The search for a repair calls it many times, so it must keep all
    /// its state in its own variables.
    pub program: fn(&mut Parser),
    /// The symbols of the language, which are what a repair may put in.
    pub symbols: Keys,
    pub habits: &'static [&'static [Habit]],
    pub table: &'static Table,
    /// Each is asked first for a patch, for the mistakes that no row of a table can describe.
    pub patches: &'static [fn(&mut Parser, &Failure) -> Option<Patch>],
}

/// A token that people write because another language has it.
#[derive(PartialEq, Eq)]
pub struct Habit {
    /// The text of one token, in lower case.
    pub written: &'static str,
    /// What should stand there, if anything.
    pub meant: Option<Symbol>,
    pub help: &'static str,
    /// Whether `meant` means the same, or only lets the parse go on.
    pub is_exact: bool,
}

impl Habit {
    pub const fn of(written: &'static str, meant: Symbol, help: &'static str) -> Habit {
        Habit { written, meant: Some(meant), help, is_exact: true }
    }

    pub const fn needless(written: &'static str, help: &'static str) -> Habit {
        Habit { written, meant: None, help, is_exact: true }
    }

    pub const fn like(written: &'static str, meant: Symbol, help: &'static str) -> Habit {
        Habit::of(written, meant, help).inexact()
    }

    pub const fn inexact(self) -> Habit {
        Habit { is_exact: false, ..self }
    }

    /// Whether it is one of the signs that get mixed up without any misunderstanding.
    pub fn may_be_a_slip(&self) -> bool {
        ["=", ":=", ":", "~", ";", ",", "=="].contains(&self.written)
    }
}

impl Keys {
    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        Symbol::ALL.iter().copied().filter(move |&symbol| self.contains(symbol.into()))
    }
}

impl Grammar {
    pub fn habits(&self, text: &str) -> impl Iterator<Item = &'static Habit> {
        let habits = self.habits.iter().copied().flatten();
        habits.filter(move |habit| habit.written.eq_ignore_ascii_case(text))
    }

    /// The longest symbol that `text` starts with.
    pub fn symbol_at(&self, text: &str) -> Option<Symbol> {
        let fitting = self.symbols.symbols().filter(|symbol| text.starts_with(symbol.text()));
        fitting.max_by_key(|symbol| symbol.text().len())
    }
}
