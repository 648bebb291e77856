//! From the editor's launch configuration to a run that stands before its first line.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ir_formats::listing;
use septet_compiler::machine::Code;
use septet_compiler::{Compiler, Input};
use septet_debugger::{Refusal, Result, Session};
use serde::Deserialize;

use super::inspection::Handles;
use super::run::{Run, State};
use super::traps::Traps;
use super::{Events, Origin};
use crate::text::{Mapping, Text};
use crate::{Configure, Setup, setup};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    program: PathBuf,
    /// What the program reads: a file, or the text itself.
    input: Option<PathBuf>,
    input_text: Option<String>,
    #[serde(default)]
    flags: Vec<String>,
    #[serde(default)]
    extended_triangle: bool,
    #[serde(default)]
    stop_on_entry: bool,
    #[serde(default)]
    no_debug: bool,
}

impl Run {
    pub fn launch(
        launch: Launch,
        configure: Configure,
        origin: Origin,
        pause: Arc<AtomicBool>,
        events: &mut Events,
    ) -> Result<Run> {
        let path = std::path::absolute(&launch.program).map_err(cannot_read(&launch.program))?;
        let mut words = setup::words_for(&path, launch.extended_triangle).map_err(Refusal::new)?;
        words.extend(launch.flags);
        let mut setup = setup::read(words, configure).map_err(Refusal::new)?;
        setup.run.stop = Some(Arc::clone(&pause));
        pause.store(false, Ordering::Relaxed);

        let bytes =
            File::open(&path).and_then(septet_lex::read_source).map_err(cannot_read(&path))?;
        let code = compile(&path, &bytes, &setup, events)?;
        let mut session = Session::new(&*code, &setup.run)
            .map_err(|notice| Refusal::new(notice.diagnostic.report.message))?;

        let beside = Some(path.with_extension("in")).filter(|beside| beside.is_file());
        let mut input = None;
        if let Some(text) = launch.input_text {
            session.give_input(text.as_bytes());
            session.give_input(&[]);
        } else if let Some(file) = launch.input.or(beside) {
            let file = path.parent().unwrap_or(&path).join(file);
            input = Some(File::open(&file).map_err(cannot_read(&file))?);
            events.say("console", &format!("The program reads {}.\n", file.display()));
        }

        let decoded = &code.header().text;
        let text = String::from_utf8(bytes).unwrap_or_else(|_| decoded.clone());
        let text = text.trim_start_matches('\u{feff}').to_owned();
        let is_source = code.has_source() && Input::is_program(&path.to_string_lossy());
        Ok(Run {
            session,
            mapping: is_source.then(|| Mapping::new(Text::new(text), decoded)),
            path,
            origin,
            handles: Handles::default(),
            traps: Traps::default(),
            no_debug: launch.no_debug,
            stop_on_entry: launch.stop_on_entry && !launch.no_debug,
            state: State::Stopped,
            input,
            unfinished: Vec::new(),
            pause,
        })
    }
}

fn compile(path: &Path, bytes: &[u8], setup: &Setup, events: &mut Events) -> Result<Box<dyn Code>> {
    let loaded = Input::new(&path.to_string_lossy(), bytes, &setup.choices)
        .and_then(|input| Compiler::new().warnings(setup.warnings).compile(&input))
        .and_then(|product| product.load(&setup.tam))
        .map_err(|error| Refusal::new(error.to_string()))?;
    events.say("stderr", &loaded.listing.render(&listing::Options::plain()));
    loaded.code.ok_or_else(|| {
        // Where warnings are denied, one of those may be the only reason.
        let all = loaded.listing.messages.iter().map(|it| &it.diagnostic);
        let first = loaded.listing.errors().chain(all).next();
        let reason = first.map_or("", |error| &error.report.message);
        Refusal::new(format!("the program has errors, and the first is: {reason}"))
    })
}

fn cannot_read(path: &Path) -> impl Fn(std::io::Error) -> Refusal {
    move |error| Refusal::new(format!("cannot read {}: {error}", path.display()))
}
