//! A loaded program: its instructions, its routines, and the way back to its source.

use std::io::{Read, Write};
use std::ops::Range;
use std::sync::OnceLock;

use ir_formats::{Header, Span};

use crate::{Machine, Notice, Options, Outcome};

/// A program for some machine. Loading it is cheap: what only tools need is worked out on demand.
pub trait Code: Send + Sync {
    /// What a manual calls the machine, such as `TAM`.
    fn machine_name(&self) -> &'static str;

    /// Whether later frames have lower addresses.
    fn stack_grows_down(&self) -> bool {
        false
    }

    /// The name, language and text of the source. The source of hand-written code is its assembly
    /// text, and that of an object file is empty.
    fn header(&self) -> &Header;

    /// The address of every instruction, in order. They need not be consecutive.
    fn addresses(&self) -> Vec<u32>;

    fn instruction(&self, address: u32) -> Option<Instruction>;

    /// The source of the instruction at this address.
    fn span(&self, address: u32) -> Option<Span>;

    /// The line of that source, counted from 1.
    fn line(&self, address: u32) -> Option<usize>;

    /// Whether a line begins to run at this address, so that a debugger's `step` stops there.
    fn starts_line(&self, address: u32) -> bool;

    /// Where the instruction at this address may jump to. A call is no jump.
    fn jump_target(&self, address: u32) -> Option<u32>;

    /// In the order of their addresses, with the main program. Hand-written code has none.
    fn routines(&self) -> &[Routine];

    /// The whole program as text that the machine's assembler reads.
    fn assembly(&self) -> String;

    /// Runs the program to its end, as fast as the machine can, and flushes its output.
    fn run(&self, options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Outcome;

    /// A machine that stands before the first instruction. It may fail for want of memory.
    fn start(
        &self,
        options: &Options,
        input: Box<dyn Read>,
        output: Box<dyn Write>,
    ) -> Result<Box<dyn Machine>, Box<Notice>>;

    fn has_source(&self) -> bool {
        !self.header().text.is_empty()
    }

    /// The routine that holds the instruction at this address.
    fn routine_at(&self, address: u32) -> Option<&Routine> {
        let routines = self.routines();
        let started = routines.partition_point(|routine| routine.code.start <= address);
        routines[..started].last().filter(|routine| routine.code.contains(&address))
    }

    /// What to call the routine that holds this address: `f`, `the main program` or `the code`.
    fn routine_name(&self, address: u32) -> &str {
        match self.routine_at(address) {
            Some(routine) => &routine.name,
            None if self.routines().is_empty() => "the code",
            None => Routine::MAIN,
        }
    }

    /// Whether two identifiers are the same in the language of the source.
    fn is_same_name(&self, one: &str, other: &str) -> bool {
        one == other
            || !self.header().language.rules().case_sensitive && one.eq_ignore_ascii_case(other)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    /// In the machine's notation, such as `LOAD  (1)   3[LB]`.
    pub text: String,
    /// The routine or variable that its operand stands for, if that is known.
    pub name: Option<String>,
    /// What it does, in a sentence.
    pub meaning: String,
}

impl Instruction {
    pub fn new(text: String, name: Option<String>, meaning: String) -> Instruction {
        Instruction { text, name, meaning }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Routine {
    /// Its identifier, or else words such as `the main program`.
    pub name: String,
    pub has_identifier: bool,
    pub code: Range<u32>,
    /// Where it has made room for its variables: the place for a breakpoint on the routine.
    pub body: u32,
    pub span: Span,
}

impl Routine {
    pub const MAIN: &str = "the main program";

    pub fn new(name: String, code: Range<u32>, body: u32, span: Span) -> Routine {
        Routine { has_identifier: !name.contains(' '), name, code, body, span }
    }
}

/// Where the lines of one text start. They are found when first asked for.
#[derive(Debug, Default)]
pub struct Lines(OnceLock<Vec<usize>>);

impl Lines {
    /// The line on which a span starts. The default span stands for no place, and has none.
    pub fn of(&self, span: Span, text: &str) -> Option<usize> {
        let starts = self.0.get_or_init(|| {
            let after_line_ends = text.match_indices('\n').map(|(at, _)| at + 1);
            [0].into_iter().chain(after_line_ends).filter(|&at| at < text.len()).collect()
        });
        let line = starts.partition_point(|&start| start <= span.start as usize);
        (line > 0 && span.end > 0).then_some(line)
    }
}
