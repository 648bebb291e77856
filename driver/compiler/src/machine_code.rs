//! Files that hold machine code and go through no pass: how they are read and written.

use std::path::Path;

use ir_formats::limits::SOURCE_BYTES;
use ir_formats::{Language, Machine};
use septet_vm::object::{self, Layout};
use septet_vm::{Program, Rejection, hmtc};

use crate::input::bad;
use crate::{Choices, Error, Input, Listing, Product, Result, Warnings, targets};

/// A kind of file that holds machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// An object file for the book's tools or, if it holds text, HMTC's textual TAM.
    Tam,
    /// Text in the book's notation.
    Tasm,
    /// Assembler text for the Parva Virtual Machine: `.pvm`, or the listing `.cod`.
    Pvm,
    /// Text for EPL's abstract machine.
    Am,
}

const EXTENSIONS: [(&str, Notation); 5] = [
    ("tam", Notation::Tam),
    ("tasm", Notation::Tasm),
    ("cod", Notation::Pvm),
    ("pvm", Notation::Pvm),
    ("am", Notation::Am),
];

/// Code that no .code stream holds.
#[derive(Debug)]
pub(crate) struct MachineCode {
    pub program: Program,
    /// An object file has one.
    pub layout: Option<Layout>,
}

impl Notation {
    pub fn of_name(name: &str) -> Option<Notation> {
        let extension = Path::new(name).extension()?;
        EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|it| it.1)
    }

    pub fn extension(self) -> &'static str {
        EXTENSIONS.iter().find(|(_, notation)| *notation == self).expect("each has one").0
    }

    pub(crate) fn is_for_tam(self) -> bool {
        matches!(self, Notation::Tam | Notation::Tasm)
    }

    /// Makes the choices that follow from writing the code in one of TAM's notations.
    pub(crate) fn imply(
        self,
        choices: &mut Choices,
        is_machine_code: bool,
        language: Option<Language>,
    ) -> Result<()> {
        if let Some(rules) =
            language.map(Language::rules).filter(|it| !it.classic && !is_machine_code)
        {
            return Err(Error::BadInput(format!(
                "a .{} file is for the book's 16-bit machine, on which {} cannot run",
                self.extension(),
                rules.title
            )));
        }
        if choices.machine == Some(Machine::Standard) {
            let reason =
                "an object file is for the book's 16-bit machine, and not for --machine standard";
            return Err(Error::BadInput(reason.to_owned()));
        }
        choices.machine = (!is_machine_code).then_some(Machine::Book);
        Ok(())
    }
}

pub(crate) fn read(input: &Input, notation: Notation, warnings: Warnings) -> Result<Product> {
    let Input { name, bytes, choices, .. } = input;
    if bytes.len() > SOURCE_BYTES {
        return Err(Error::BadInput(format!("{name} is larger than {} MiB", SOURCE_BYTES >> 20)));
    }
    if !notation.is_for_tam() {
        if choices.machine.is_some_and(|machine| machine != Machine::Standard) {
            return Err(bad(name, "--machine is for TAM, and this is code for another machine"));
        }
        let text = septet_lex::decode(bytes.clone()).ok_or_else(|| bad(name, "this is no text"))?;
        return Ok(targets::assemble(&text, name, notation, warnings));
    }
    let text = if object::is_binary(bytes) { None } else { septet_lex::decode(bytes.clone()) };
    let mut code = match text.filter(|text| !text.is_empty()) {
        None => {
            let layout =
                choices.layout.filter(|_| choices.built.is_none()).unwrap_or(Layout::of(bytes));
            let program = object::read_as(layout, bytes, name).map_err(|error| bad(name, error))?;
            MachineCode { program, layout: Some(layout) }
        }
        Some(text) => match assemble(&text, name, notation) {
            Ok(program) => MachineCode { program, layout: None },
            Err(rejection) => {
                let mut listing = Listing::new(name, &text, rejection.errors);
                listing.more_errors = rejection.more_errors;
                return Ok(Product { listing, ..Product::default() });
            }
        },
    };
    match choices.machine {
        Some(Machine::Standard) => code.program.header.machine = Machine::Standard,
        Some(_) if code.program.stack_only => {
            let reason = "is HMTC's textual TAM, which cannot run on a 16-bit --machine";
            return Err(Error::BadInput(format!("{name} {reason}")));
        }
        _ => {}
    }
    Ok(Product { machine_code: Some(code), ..Product::default() })
}

/// A text with errors may only have the wrong name.
fn assemble(text: &str, name: &str, notation: Notation) -> std::result::Result<Program, Rejection> {
    let as_tasm = || object::assemble(text, name);
    let as_hmtc = || hmtc::translate(text, name);
    let result = if notation == Notation::Tasm { as_tasm() } else { as_hmtc() };
    result.map_err(|mut rejection| {
        let help = &mut rejection.errors[0].report.help;
        if notation == Notation::Tasm && as_hmtc().is_ok() {
            help.push(
                "as HMTC's textual TAM this file has no error; for that, call it .tam".into(),
            );
        } else if notation == Notation::Tam && as_tasm().is_ok() {
            help.push(
                "in the book's notation this file has no error; for that, call it .tasm".into(),
            );
        }
        rejection
    })
}

impl MachineCode {
    /// As `dump` shows it.
    pub fn text(&self) -> String {
        let code = match self.program.stack_only {
            true => hmtc::listing(&self.program),
            false => object::disassemble(&self.program.instructions),
        };
        match self.layout {
            Some(layout) => format!("; an object file in the layout `{layout}`\n{code}"),
            None => code,
        }
    }
}

pub(crate) fn write(program: &Program, notation: Notation, layout: Layout) -> Result<Vec<u8>> {
    let name = &program.header.source_name;
    if program.stack_only {
        let reason = "is HMTC's textual TAM, which runs as it is and has no object file";
        return Err(Error::BadInput(format!("{name} {reason}")));
    }
    match notation {
        Notation::Tasm => Ok(object::disassemble(&program.instructions).into_bytes()),
        _ => object::write_as(layout, &program.instructions).map_err(|it| bad(name, it)),
    }
}
