//! What comes out of the compiler, and how it becomes a file or a program that is ready to run.

use septet_vm::Program;
use septet_vm::object::Layout;

use crate::machine::Code;
use crate::machine_code::{self, MachineCode};
use crate::targets::OtherCode;
use crate::{Content, Error, Input, Listing, Result, Verdict};

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Product {
    /// What the last pass has written, in binary. There is none if pass 7 has rejected the program,
    /// or if the input was machine code.
    pub stream: Option<Vec<u8>>,
    /// It is empty if the passes have stopped before pass 7.
    pub listing: Listing,
    pub(crate) machine_code: Option<MachineCode>,
    pub(crate) other_code: Option<OtherCode>,
}

/// Code that is ready to run, unless the program is rejected, and the messages about it.
#[non_exhaustive]
pub struct Loaded {
    pub code: Option<Box<dyn Code>>,
    pub listing: Listing,
}

impl Product {
    /// From what the last pass has written, and its verdict if it is pass 7.
    pub fn new(stream: Vec<u8>, verdict: Option<Verdict>) -> Product {
        let (stream, listing) = match verdict {
            Some(Verdict { accepted, listing }) => (accepted.then_some(stream), listing),
            None => (Some(stream), Listing::default()),
        };
        Product { stream, listing, ..Product::default() }
    }

    pub fn is_accepted(&self) -> bool {
        self.stream.is_some() || self.machine_code.is_some() || self.other_code.is_some()
    }

    /// The code as assembly text, if no stream holds it.
    pub fn assembly(&self) -> Option<String> {
        let other = self.other_code.as_ref().map(|code| code.text.clone());
        other.or_else(|| self.machine_code.as_ref().map(MachineCode::text))
    }

    /// The code of an accepted program as a file, of the kind that was chosen for its input.
    pub fn into_file(self, input: &Input) -> Result<Vec<u8>> {
        if let Some(code) = self.other_code {
            return match (&input.content, input.built_notation()) {
                (&Content::MachineCode(given), Some(built)) if given != built => Err(
                    Error::BadInput(format!("{} is code for another machine than TAM", input.name)),
                ),
                _ if input.choices.is_called_code => Err(Error::BadInput(
                    "this is code for another machine, and a .code file holds only our TAM's"
                        .to_owned(),
                )),
                _ => Ok(code.text.into_bytes()),
            };
        }
        let layout = input.choices.layout.unwrap_or(Layout::Wide);
        match (self.stream, self.machine_code, input.built_notation()) {
            (Some(stream), _, None) => Ok(stream),
            (Some(stream), _, Some(notation)) => {
                machine_code::write(&Program::read(&mut stream.as_slice())?, notation, layout)
            }
            (None, Some(code), Some(notation)) => {
                machine_code::write(&code.program, notation, layout)
            }
            (None, Some(code), None) => Err(Error::BadInput(format!(
                "{} is machine code already, and can be built only into a .tam or a .tasm file",
                code.program.header.source_name
            ))),
            (None, None, _) => Err(Error::BadInput("a rejected program has no code".to_owned())),
        }
    }

    /// The code as TAM takes it.
    pub fn take_program(&mut self) -> Result<Option<Program>> {
        Ok(match self.stream.take() {
            Some(stream) => Some(Program::read(&mut stream.as_slice())?),
            None => self.machine_code.take().map(|code| code.program),
        })
    }

    /// `tam` holds the choices that only TAM has, such as its engine.
    pub fn load(mut self, tam: &septet_vm::Options) -> Result<Loaded> {
        let code = match self.other_code.take() {
            Some(code) => Some(code.load(tam)),
            None => self.take_program()?.map(|program| septet_vm::inspector::load(program, tam)),
        };
        Ok(Loaded { code, listing: self.listing })
    }
}
