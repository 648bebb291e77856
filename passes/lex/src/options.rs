//! The choices that pass 1 puts in the header, and the flags that make them.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ir_formats::{Language, Machine};

/// The choices for one compilation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub language: Language,
    pub machine: Machine,
    pub optimize: bool,
    /// What messages call the source.
    pub source_name: String,
}

// The flags that `septet-lex` and the driver share. A doc comment here would become their help.
#[derive(Args, Clone, Debug)]
pub struct Flags {
    /// The language of the source [default: by its extension]
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    pub lang: Option<Language>,

    /// The machine to compile for [default: standard]
    #[arg(long)]
    pub machine: Option<Machine>,

    /// -O0 turns off the optimisations of pass 6
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=1))]
    pub level: Option<u8>,
}

impl Flags {
    /// The options for the source at `path`, or for standard input, which is Triangle by default.
    pub fn options(&self, path: Option<&Path>) -> Result<Options, OptionError> {
        let language = match (self.lang, path) {
            (Some(language), _) => language,
            (None, None) => Language::Triangle,
            (None, Some(path)) => Language::of_file(path)
                .ok_or_else(|| OptionError::UnknownLanguage(path.to_owned()))?,
        };
        let machine = self.machine.unwrap_or_default();
        if machine != Machine::Standard && !language.rules().classic {
            return Err(OptionError::NeedsStandardMachine(language));
        }
        let source_name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        Ok(Options { language, machine, optimize: self.level != Some(0), source_name })
    }
}

/// Why the flags do not suit the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    #[error(
        "cannot tell the language of {} from its extension; give --lang with one of: {}",
        .0.display(),
        language_names()
    )]
    UnknownLanguage(PathBuf),
    #[error(
        "{} needs 32-bit words, so it cannot be compiled for a 16-bit --machine",
        .0.rules().title
    )]
    NeedsStandardMachine(Language),
}

fn language_names() -> String {
    let values = Language::value_variants().iter().flat_map(Language::to_possible_value);
    let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
    names.join(", ")
}
