//! What the user has written and chosen, and its way through the compiler.

use ir_formats::stream::{View, stage_of};
use ir_formats::{Header, Language, Machine, Stage};
use septet_compiler::machine::Code;
use septet_compiler::{Choices, Compiler, Content, Input, Loaded, Replacement, Stream};
use septet_compiler::{Target, as_text, language_name, machine_name};
use septet_page::{Columns, Subject};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Each choice is spelt as on the command line.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Program {
    /// Its extension says what kind of text this is.
    name: String,
    source: String,
    language: Option<String>,
    machine: Option<String>,
    target: Option<String>,
    unoptimized: bool,
    edit: Option<Edit>,
}

/// A stream that the user has written, which takes the place of what its pass would write.
#[derive(Deserialize, Serialize)]
struct Edit {
    pass: u8,
    text: String,
}

impl Replacement for Edit {
    fn name(&self) -> &str {
        "your edit"
    }

    fn run(&self, _: String, _: Option<&Header>) -> std::result::Result<Vec<u8>, String> {
        Ok(self.text.clone().into_bytes())
    }
}

impl Program {
    /// A stream brings its source with it, and an object file becomes assembly text.
    pub fn of_file(name: String, bytes: Vec<u8>) -> Result<Program> {
        let mut choices = Choices::default();
        // A text is opened whatever it is called, since the user can still choose its language.
        if stage_of(&bytes).is_err() && !Input::is_program(&name) {
            choices.language = Some(Language::Triangle);
        }
        let input = Input::new(&name, bytes, &choices)?;
        if let Content::Stream(stage) = input.content {
            let (header, _) = View::open(&mut input.bytes.as_slice())?.into_parts();
            let edit = Edit { pass: stage as u8, text: as_text(&input.bytes)? };
            return Ok(Program {
                name: header.source_name,
                source: header.text,
                language: Some(language_name(header.language).to_owned()),
                machine: Some(machine_name(header.machine).to_owned()),
                target: None,
                unoptimized: !header.optimize,
                edit: Some(edit),
            });
        }
        if let Some(source) = septet_lex::decode(input.bytes.clone()) {
            return Ok(Program { name, source, ..Program::default() });
        }
        let product = Compiler::new().compile(&input)?;
        let source =
            product.assembly().ok_or(Error::Refused(format!("{name} is not a text file")))?;
        Ok(Program { name: format!("{name}.tasm"), source, ..Program::default() })
    }

    pub fn columns(&self) -> Result<Columns> {
        let (streams, loaded) = self.compile()?;
        let subject = Subject::new(&streams, loaded.as_ref().map_err(ToString::to_string));
        Ok(Columns::of(&subject)?)
    }

    pub fn text_after(&self, pass: u8) -> Result<String> {
        let (streams, _) = self.compile()?;
        let stream = streams.iter().find(|stream| stream.stage as u8 == pass);
        Ok(stream.ok_or(Error::Refused(format!("pass {pass} has written no stream")))?.text()?)
    }

    pub fn code(&self) -> Result<Box<dyn Code>> {
        let (_, loaded) = self.compile()?;
        loaded?.code.ok_or(Error::Refused("the program has errors".to_owned()))
    }

    fn compile(&self) -> Result<(Vec<Stream>, septet_compiler::Result<Loaded>)> {
        let input = Input::new(&self.name, self.source.as_bytes(), &self.choices()?)?;
        let mut compiler = Compiler::new();
        if let Some(edit) = &self.edit
            && let Some(stage) = Stage::from_number(edit.pass)
        {
            compiler = compiler.replace(stage, edit);
        }
        let compilation = compiler.streams(&input);
        let loaded = compilation.product.and_then(|product| product.load(&Default::default()));
        Ok((compilation.streams, loaded))
    }

    fn choices(&self) -> Result<Choices> {
        use Language::*;
        let languages = [Triangle, TriangleExtended, Minitriangle, ConcurrentPascal, Parva, Epl];
        let machines = [Machine::Standard, Machine::Classic, Machine::Book];
        let mut choices = Choices::default();
        choices.language = called(&self.language, &languages, language_name)?;
        choices.machine = called(&self.machine, &machines, machine_name)?;
        choices.target = called(&self.target, &Target::ALL, Target::name)?;
        choices.optimize = self.unoptimized.then_some(false);
        Ok(choices)
    }
}

/// The choice that a word names, if there is a word.
fn called<T: Copy>(
    word: &Option<String>,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>> {
    let Some(word) = word else { return Ok(None) };
    let found = all.iter().copied().find(|&choice| name(choice) == word);
    found.map(Some).ok_or(Error::Refused(format!("there is no such choice as `{word}`")))
}
