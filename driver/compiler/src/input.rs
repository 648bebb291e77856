//! The one door: decides what kind of file some bytes are.
//!
//! Machine code is known by its extension, a stream by its content, and the language of a source
//! by its extension. Whoever holds an [`Input`] need not ask again.

use std::path::Path;

use ir_formats::stream::{View, stage_of};
use ir_formats::{Language, Machine, Stage, StreamError};
use septet_lex::OptionError;
use septet_vm::object::Layout;

use crate::{Error, Feed, Notation, Result, Target, targets};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// What messages call it.
    pub name: String,
    pub content: Content,
    pub bytes: Vec<u8>,
    pub(crate) choices: Choices,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    Source(septet_lex::Options),
    /// The output of this pass, in either form.
    Stream(Stage),
    /// Assembly text or an object file, which goes through no pass.
    MachineCode(Notation),
}

/// What the user has chosen. Start from `Choices::default()` and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Choices {
    pub language: Option<Language>,
    /// The language of a source whose name has no extension, such as one from a pipe.
    pub language_if_unnamed: Option<Language>,
    pub machine: Option<Machine>,
    pub optimize: Option<bool>,
    /// Another machine than TAM.
    pub target: Option<Target>,
    /// That of an object file, where its content would not tell.
    pub layout: Option<Layout>,
    pub(crate) built: Option<Built>,
    /// Whether that file is called as the output of pass 7 is.
    pub(crate) is_called_code: bool,
}

/// What kind of file the code is to be written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Built {
    Usual,
    Stream,
    MachineCode(Notation),
}

impl Choices {
    /// Says that the code is to be written to a file of this name, or else in the usual form.
    /// The extension may decide the machine, and `layout` is then that of the new file.
    pub fn build_into(&mut self, name: Option<&str>) {
        let named = |name| Notation::of_name(name).map_or(Built::Stream, Built::MachineCode);
        self.built = Some(name.map_or(Built::Usual, named));
        let extension = name.and_then(|name| Path::new(name).extension());
        self.is_called_code =
            extension.is_some_and(|it| it.eq_ignore_ascii_case(Stage::Assemble.extension()));
    }
}

impl Input {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>, choices: &Choices) -> Result<Input> {
        let (bytes, mut choices) = (bytes.into(), choices.clone());
        // A code file may well have been called NAME.cod.
        let notation =
            Notation::of_name(name).filter(|it| it.is_for_tam() || stage_of(&bytes).is_err());
        if let (Some(Built::Usual), Some(notation)) = (choices.built, notation) {
            let usual = if notation.is_for_tam() { Notation::Tam } else { notation };
            choices.built = Some(Built::MachineCode(usual));
        }
        let language = choices.language.or(Language::of_file(Path::new(name)));
        let language = choices.built.and_then(|_| language_of_stream(&bytes)).or(language);
        choices.target = targets::choose(&choices, language, notation)?;
        match (choices.built, choices.target) {
            (Some(_), Some(target)) => {
                choices.built = Some(Built::MachineCode(targets::notation(target)));
            }
            (Some(Built::MachineCode(output)), None) if output.is_for_tam() => {
                output.imply(&mut choices, notation.is_some(), language)?;
            }
            (Some(Built::MachineCode(_)), None) if notation.is_none() => {
                choices.built = Some(Built::Stream);
            }
            _ => {}
        }
        let content = match (notation, stage_of(&bytes)) {
            (Some(_), Ok(stage)) => {
                let (pass, extension) = (stage.pass(), stage.extension());
                let reason = format!("{name} is the output of pass `{pass}`; call it .{extension}");
                return Err(Error::BadInput(reason));
            }
            (Some(notation), Err(_)) => Content::MachineCode(notation),
            (None, Ok(stage @ (Stage::Select | Stage::Assemble))) if choices.target.is_some() => {
                let reason = format!("pass `{}` has made code for our TAM already", stage.pass());
                return Err(bad(
                    name,
                    reason + "; another target needs the source, or .ir1 to .ir5",
                ));
            }
            (None, Ok(stage)) => {
                check_header(&bytes, &choices).map_err(|reason| bad(name, reason))?;
                Content::Stream(stage)
            }
            (None, Err(error)) if is_meant_as_stream(&error, name) => return Err(bad(name, error)),
            (None, Err(_)) => Content::Source(source_options(name, &choices)?),
        };
        Ok(Input { name: name.to_owned(), content, bytes, choices })
    }

    /// Whether a file of this name is a source or machine code, as against a stream or anything else.
    pub fn is_program(name: &str) -> bool {
        Language::of_file(Path::new(name)).is_some() || Notation::of_name(name).is_some()
    }

    /// Makes messages and streams call it something else.
    pub fn rename(&mut self, name: &str) {
        name.clone_into(&mut self.name);
        if let Content::Source(options) = &mut self.content {
            name.clone_into(&mut options.source_name);
        }
    }

    /// The earliest stream that can be shown. For machine code, that is its text.
    pub fn first_stream(&self) -> Stage {
        match self.content {
            Content::Source(_) => Stage::Lex,
            Content::Stream(stage) => stage,
            Content::MachineCode(_) => Stage::Assemble,
        }
    }

    /// The machine that it is compiled for, if that is not TAM.
    pub fn target(&self) -> Option<Target> {
        self.choices.target
    }

    /// Whether [`Product::into_file`](crate::Product::into_file) gives the stream of pass 7.
    pub fn builds_a_stream(&self) -> bool {
        self.built_notation().is_none()
    }

    /// The extension of the file that it is built into.
    pub fn built_extension(&self) -> &'static str {
        self.built_notation().map_or(Stage::Assemble.extension(), Notation::extension)
    }

    pub(crate) fn built_notation(&self) -> Option<Notation> {
        match self.choices.built {
            Some(Built::MachineCode(notation)) => Some(notation),
            _ => None,
        }
    }

    /// What the first pass that remains would read.
    pub fn feed(&self) -> Result<Feed<'_>> {
        match &self.content {
            Content::Source(options) => Ok(Feed::Source(options, &self.bytes)),
            Content::Stream(stage) => Ok(Feed::Stream(*stage, &self.bytes)),
            Content::MachineCode(_) => {
                Err(Error::BadInput(format!("{} is machine code: no pass reads it", self.name)))
            }
        }
    }
}

/// The word for a language in a header, such as `triangle-extended`.
pub fn language_name(language: Language) -> &'static str {
    match language {
        Language::Triangle => "triangle",
        Language::TriangleExtended => "triangle-extended",
        Language::Minitriangle => "minitriangle",
        Language::ConcurrentPascal => "concurrent-pascal",
        Language::Parva => "parva",
        Language::Epl => "epl",
    }
}

pub fn machine_name(machine: Machine) -> &'static str {
    match machine {
        Machine::Standard => "standard",
        Machine::Classic => "classic",
        Machine::Book => "book",
    }
}

pub(crate) fn bad(name: &str, reason: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("{name}: {reason}"))
}

fn source_options(name: &str, choices: &Choices) -> Result<septet_lex::Options> {
    let path = Path::new(name);
    let if_unnamed = choices.language_if_unnamed.filter(|_| path.extension().is_none());
    let language = choices.language.or(Language::of_file(path)).or(if_unnamed);
    let language = language.ok_or_else(|| OptionError::UnknownLanguage(path.to_owned()))?;
    let machine = choices.machine.unwrap_or_default();
    if machine != Machine::Standard && !language.rules().classic {
        return Err(OptionError::NeedsStandardMachine(language).into());
    }
    let optimize = choices.optimize.unwrap_or(true);
    Ok(septet_lex::Options { language, machine, optimize, source_name: name.to_owned() })
}

fn language_of_stream(mut bytes: &[u8]) -> Option<Language> {
    Some(View::open(&mut bytes).ok()?.into_parts().0.language)
}

/// Whether a file that does not start as a stream should is a bad stream, and not a source.
fn is_meant_as_stream(error: &StreamError, name: &str) -> bool {
    let path = Path::new(name);
    match error {
        StreamError::NewerVersion(_) => true,
        StreamError::CutShort => Language::of_file(path).is_none(),
        _ => Stage::ALL.iter().any(|stage| path.extension() == Some(stage.extension().as_ref())),
    }
}

/// The header of a stream holds the choices that were made for pass 1, and they stand.
fn check_header(mut stream: &[u8], choices: &Choices) -> std::result::Result<(), String> {
    let Choices { language, machine, optimize, .. } = *choices;
    if language.is_none() && machine.is_none() && optimize.is_none() {
        return Ok(());
    }
    let (header, _) = View::open(&mut stream).map_err(|error| error.to_string())?.into_parts();
    let conflict = if language.is_some_and(|language| language != header.language) {
        "--lang"
    } else if machine.is_some_and(|machine| machine != header.machine) {
        "--machine"
    } else if optimize.is_some_and(|optimize| optimize != header.optimize) {
        "-O"
    } else {
        return Ok(());
    };
    Err(format!("it was made with another {conflict}; compile the source again"))
}
