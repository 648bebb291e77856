//! Runs passes.
//!
//! Input: a source or a stream. Output: the stream of a later pass, and what pass 7 has to say.
//! The bytes are the same whether the passes are `programs` or `libraries`, and whether they all
//! run at once or one after another.

mod blame;
mod libraries;
mod programs;
mod replacement;

use std::io::{self, PipeReader, PipeWriter};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, fmt};

use anyhow::Result;
use ir_formats::{Stage, listing, text};

use crate::arguments::Options;
use crate::input::{Content, Data, Input};
use blame::Foreign;
pub use replacement::Replacement;

pub struct Pipeline<'a> {
    pub way: Way,
    options: &'a Options,
}

pub enum Way {
    /// The folder that holds them.
    Programs(PathBuf),
    /// The reason.
    Libraries(&'static str),
}

/// What the last of some passes has made.
#[derive(Default)]
pub struct Product {
    /// In binary. There is none if pass 7 has rejected the program.
    pub stream: Option<Vec<u8>>,
    /// What pass 7 has to show on standard error.
    pub listing: String,
}

/// One of the seven streams, in binary.
pub struct Stream {
    pub stage: Stage,
    pub bytes: Vec<u8>,
    /// How long its pass took. The stream that the user gave has none.
    pub time: Option<Duration>,
}

/// What the first of some passes reads.
#[derive(Clone, Copy)]
enum Feed<'a> {
    Source(&'a septet_lex::Options, &'a Data),
    Stream(Stage, &'a [u8]),
}

/// Why one of our passes has not finished.
#[derive(Debug)]
enum Breakdown {
    /// It has said what is wrong with its input.
    Refused(Stage, String),
    Died(Stage, String),
    /// The system has no pipe or thread to spare.
    Io(io::Error),
}

impl<'a> Pipeline<'a> {
    pub fn new(options: &'a Options) -> Self {
        let way = if options.in_process {
            Way::Libraries("--in-process was given")
        } else if env::var_os("CARGO_PKG_NAME").is_some() {
            // `cargo run` rebuilds only the driver, so the programs beside it may be stale.
            Way::Libraries("cargo started the driver")
        } else {
            let absent = Way::Libraries("their programs are not beside the driver");
            programs::folder().map_or(absent, Way::Programs)
        };
        Pipeline { way, options }
    }

    pub fn replacement(&self, stage: Stage) -> Option<&'a Replacement> {
        self.options.with.iter().rfind(|replacement| replacement.stage == stage)
    }

    /// Runs the passes that remain, up to `last`. Asked for their `streams`, it runs them one after
    /// another, so that each has its own time, and the streams before a breakdown are not lost.
    pub fn run(
        &self,
        input: &Input,
        last: Stage,
        mut streams: Option<&mut Vec<Stream>>,
    ) -> Result<Product> {
        let (start, mut foreign) = match &input.content {
            Content::Source(options, data) => (Feed::Source(options, data), None),
            Content::Stream(stage, bytes) => {
                (Feed::Stream(*stage, bytes), Some(Foreign::file(&input.name, *stage, bytes)))
            }
        };
        if let (Some(given), Some(streams)) = (&foreign, &mut streams) {
            streams.push(Stream { stage: given.stage, bytes: given.to_binary()?, time: None });
        }
        let at_once = streams.is_none() && self.options.with.is_empty();
        let passes = start.passes(last);
        let mut product = Product::default();
        for &stage in if at_once { &passes[passes.len().saturating_sub(1)..] } else { passes } {
            let feed = match (&product.stream, before(stage)) {
                (Some(bytes), Some(before)) => Feed::Stream(before, bytes),
                _ => start,
            };
            let started = Instant::now();
            product = self.step(feed, stage, &mut foreign)?;
            if let (Some(bytes), Some(streams)) = (&product.stream, &mut streams) {
                let time = Some(started.elapsed());
                streams.push(Stream { stage, bytes: bytes.clone(), time });
            }
        }
        if let ([], Some(given)) = (passes, foreign) {
            product.stream = Some(given.to_binary()?);
        }
        Ok(product)
    }

    /// Runs a replaced pass, or our own up to `last`. `foreign` is the latest stream not made by us.
    fn step(&self, feed: Feed, last: Stage, foreign: &mut Option<Foreign>) -> Result<Product> {
        let listing = &self.options.listing;
        let explain = |breakdown| match &*foreign {
            Some(foreign) => foreign.blame(breakdown),
            None => anyhow::Error::new(breakdown),
        };
        let Some(replacement) = self.replacement(last) else {
            return self.ours(feed, last, listing).map_err(explain);
        };
        // A program with errors has no code, so there is nothing for another assembler to do.
        if last == Stage::Assemble {
            let ours = libraries::run(feed, last, listing).map_err(explain)?;
            if ours.stream.is_none() {
                return Ok(ours);
            }
        }
        if let Some(given) = foreign {
            given.to_binary()?;
        }
        let (written, stream) = replacement.run(feed, self.options.time_limit)?;
        *foreign = Some(written);
        Ok(Product { stream: Some(stream), listing: String::new() })
    }

    fn ours(
        &self,
        feed: Feed,
        last: Stage,
        listing: &listing::Options,
    ) -> Result<Product, Breakdown> {
        match &self.way {
            Way::Programs(folder) => programs::run(folder, feed, last, listing),
            Way::Libraries(_) => libraries::run(feed, last, listing),
        }
    }
}

/// The pass whose stream this one reads.
pub fn before(stage: Stage) -> Option<Stage> {
    Stage::from_number(stage as u8 - 1)
}

pub fn as_text(mut stream: &[u8]) -> ir_formats::Result<Vec<u8>> {
    let mut text = Vec::new();
    text::to_text(&mut stream, &mut text)?;
    Ok(text)
}

impl Feed<'_> {
    /// The passes that lead from here to the stream of `last`.
    fn passes(self, last: Stage) -> &'static [Stage] {
        let done = match self {
            Feed::Source(..) => 0,
            Feed::Stream(stage, _) => stage as usize,
        };
        Stage::ALL.get(done..last as usize).unwrap_or_default()
    }

    /// A pipe between two of those passes.
    fn joint(self) -> io::Result<(PipeReader, PipeWriter)> {
        let (reader, writer) = io::pipe()?;
        // With more room, the passes take turns less often. But a user has only so much of it.
        #[cfg(target_os = "linux")]
        {
            const ROOM: usize = 1 << 20;
            let bytes = match self {
                Feed::Source(_, Data::File(file)) => file.metadata()?.len() as usize,
                Feed::Source(_, Data::Bytes(bytes)) => bytes.len(),
                Feed::Stream(_, bytes) => bytes.len(),
            };
            if bytes > ROOM {
                let _the_usual_size_will_do = rustix::pipe::fcntl_setpipe_size(&writer, ROOM);
            }
        }
        Ok((reader, writer))
    }
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Way::Programs(_) => write!(f, "programs, joined by pipes"),
            Way::Libraries(reason) => write!(f, "libraries, in process, since {reason}"),
        }
    }
}

impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Breakdown::Refused(stage, why) => write!(f, "pass `{}` stopped: {why}", stage.pass()),
            Breakdown::Died(stage, how) => write!(f, "pass `{}` died: {how}", stage.pass()),
            Breakdown::Io(error) => write!(f, "cannot join the passes: {error}"),
        }
    }
}

impl std::error::Error for Breakdown {}

impl From<io::Error> for Breakdown {
    fn from(error: io::Error) -> Self {
        Breakdown::Io(error)
    }
}
