//! Pass 6 for other machines.
//!
//! Reads the same .ir5, and writes the machine's own assembly text, with a map that leads back to
//! the source. Passes 1 to 5 know nothing of it. The machine's assembler stands in for pass 7.
//!
//! Each machine was made for one language, but no target asks for the language. It translates the
//! records that its machine has code for, and reports the first for which it has none.

mod am;
mod command_line;
mod fragment;
mod hmtc;
mod program;
mod pvm;

use ir_formats::codes::select::TARGET_LACKS;
use ir_formats::formats::{ir5, ir6};
use ir_formats::stream::{Carried, Writer};
use ir_formats::tables::Entry;
use ir_formats::{Diagnostic, Input, Output, Result, SourceMap, Span};

pub use command_line::Arguments;
use program::{Program, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// The Parva Virtual Machine
    Pvm,
    /// EPL's abstract machine, with frames for procedures
    Am,
    /// EPL's abstract machine, with a main storage and no procedures
    AmStorage,
    /// The textual TAM of HMTC, MiniTriangle's compiler
    Hmtc,
}

impl Target {
    pub const ALL: [Target; 4] = [Target::Pvm, Target::Am, Target::AmStorage, Target::Hmtc];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        ["pvm", "am", "am-storage", "hmtc"][self as usize]
    }

    /// That of a file which holds its text.
    pub fn extension(self) -> &'static str {
        match self {
            Target::Pvm => "cod",
            Target::Am | Target::AmStorage => "am",
            Target::Hmtc => "tam",
        }
    }

    fn lacks(self, what: &str, span: Span) -> Diagnostic {
        let (machine, purpose) = match self {
            Target::Pvm => ("the PVM", "Parva"),
            Target::Am => ("the AM", "EPL"),
            Target::AmStorage => ("the AM's `storage` variant", "EPL without procedures"),
            Target::Hmtc => ("HMTC's TAM", "MiniTriangle"),
        };
        let other = match self {
            Target::AmStorage => "`--target am` has procedures",
            _ => "without `--target`, any program compiles for our TAM",
        };
        Diagnostic::new(TARGET_LACKS, span, format!("{machine} has no code for {what}"))
            .help(format!("it is made for {purpose}; {other}"))
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    pub text: String,
    pub map: SourceMap,
}

/// Reads .ir5, and gives the text unless the program has errors.
///
/// `messages` gets an .ir6 stream that has all the messages and no code, for pass 7 to list.
pub fn run(target: Target, input: Input, messages: Output) -> Result<Option<Assembly>> {
    let mut stream = Vec::new();
    input.read_to_end(&mut stream)?;
    let program = Program::<ir5::Op>::read(&stream)?;
    let result = match target {
        _ if program.tables.errors() > 0 => Err(Stop::Rejected(Vec::new())),
        Target::Pvm => pvm::translate(&program),
        Target::Am => am::translate(&program, am::Variant::Frames),
        Target::AmStorage => am::translate(&program, am::Variant::Storage),
        Target::Hmtc => hmtc::translate(&program, &stream),
    };
    let (assembly, errors) = match result {
        Ok(assembly) => (Some(assembly), Vec::new()),
        Err(Stop::Rejected(errors)) => (None, errors),
        Err(Stop::Lacks(what, span)) => (None, vec![target.lacks(&what, span)]),
        Err(Stop::BadStream(error)) => return Err(error),
    };

    let mut writer = Writer::<ir6::Op>::create(messages, &program.header)?;
    for carried in &program.carried {
        match (carried, &assembly) {
            // Pass 7 has no code to list.
            (Carried::Entry(entry), Some(Assembly { text, .. })) if entry.op == Entry::ListCode => {
                writer.enter(&Entry::Listing { text: text.clone() }, entry.span);
            }
            _ => writer.carry(carried),
        }
    }
    for error in errors {
        writer.report(error);
    }
    writer.emit(ir6::Op::Halt, Span::default());
    writer.finish()?;
    Ok(assembly)
}
