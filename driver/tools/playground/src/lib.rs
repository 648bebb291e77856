//! The compiler and its machines, as the playground's workers call them.
//!
//! Input: a request, as JSON. Output: an answer, as JSON. `web/protocol.js` has the same types.
//! A run takes no thread and reads no clock: the worker calls [`Playground::advance`] for as long
//! as it likes, and looks at its messages in between.

#[cfg(target_arch = "wasm32")]
mod exports;
mod program;
mod session;
mod transcript;

use std::io::{self, Write};

use septet_compiler::machine::Time;
use septet_page::Place;
use serde::{Deserialize, Serialize};
use serde_json::ser::{Formatter, Serializer};

use program::Program;
use session::{Goal, Session};

#[derive(Default)]
pub struct Playground {
    session: Option<Session>,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// The columns of a program.
    Compile { program: Program },
    /// One of its streams as text.
    Text { program: Program, pass: u8 },
    /// A file from the user's disk, as something to edit.
    Read { name: String, bytes: Vec<u8> },
    /// Starts a run.
    Load { program: Program, input: String, seed: u64 },
    /// Changes the run, and gives the moment at which it then stands.
    Move { motion: Motion },
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Motion {
    Look,
    Stop,
    Restart,
    GoTo {
        time: Time,
    },
    GoBy {
        instructions: i64,
    },
    RunTo {
        stops: Vec<u32>,
    },
    RunBackTo {
        stops: Vec<u32>,
    },
    Open {
        place: Place,
    },
    /// No text ends the input.
    Type {
        text: Option<String>,
    },
}

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    Compiler(#[from] septet_compiler::Error),
    #[error(transparent)]
    Page(#[from] septet_page::Error),
    #[error(transparent)]
    Stream(#[from] ir_formats::StreamError),
    #[error("bad request: {0}")]
    Json(#[from] serde_json::Error),
    #[error("{0}")]
    Refused(String),
}

type Result<T> = std::result::Result<T, Error>;

impl Playground {
    /// `{"value": ...}`, or `{"error": "..."}`.
    pub fn answer(&mut self, request: &[u8]) -> Vec<u8> {
        let answer =
            serde_json::from_slice(request).map_err(Error::from).and_then(|it| self.obey(it));
        answer.unwrap_or_else(|error| {
            serde_json::json!({ "error": error.to_string() }).to_string().into()
        })
    }

    /// Runs a little way towards the goal of the latest move. Says whether there is further to go.
    pub fn advance(&mut self) -> bool {
        self.session.as_mut().is_some_and(Session::advance)
    }

    fn obey(&mut self, request: Request) -> Result<Vec<u8>> {
        match request {
            Request::Compile { program } => value(program.columns()?),
            Request::Text { program, pass } => value(program.text_after(pass)?),
            Request::Read { name, bytes } => value(Program::of_file(name, bytes)?),
            Request::Load { program, input, seed } => {
                // The old store goes first, so that the new one can take its memory.
                self.session = None;
                value(self.session.insert(Session::new(program.code()?, input, seed)?).moment())
            }
            Request::Move { motion } => {
                let no_run = || Error::Refused("there is no run".to_owned());
                let session = self.session.as_mut().ok_or_else(no_run)?;
                obey_motion(session, motion)?;
                value(session.moment())
            }
        }
    }
}

fn obey_motion(session: &mut Session, motion: Motion) -> Result<()> {
    match motion {
        Motion::Look => {}
        Motion::Stop => session.stop(),
        Motion::Restart => session.restart()?,
        Motion::GoTo { time } => session.aim(Goal::Time(time)),
        Motion::GoBy { instructions } => {
            session.aim(Goal::Time(session.now().saturating_add_signed(instructions)));
        }
        Motion::RunTo { stops } => session.aim(Goal::Stops(stops.into_iter().collect())),
        Motion::RunBackTo { stops } => session.run_back_to(&stops.into_iter().collect()),
        Motion::Open { place } => session.open(place),
        Motion::Type { text } => session.type_in(text),
    }
    Ok(())
}

fn value(value: impl Serialize) -> Result<Vec<u8>> {
    #[derive(Serialize)]
    struct Answer<T> {
        value: T,
    }
    let mut json = Vec::new();
    Answer { value }.serialize(&mut Serializer::with_formatter(&mut json, Ascii))?;
    Ok(json)
}

/// A browser decodes, copies and parses a text far faster if all of it is ASCII.
struct Ascii;

impl Formatter for Ascii {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        to: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.is_ascii() {
            return to.write_all(text.as_bytes());
        }
        text.encode_utf16().try_for_each(|unit| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => to.write_all(&[byte]),
            _ => write!(to, "\\u{unit:04x}"),
        })
    }
}
