//! Takes an input through the passes that remain, ours or their replacements.

use ir_formats::Stage;

use crate::foreign::Foreign;
use crate::passes::InTurn;
use crate::replacement::{self, Task};
use crate::{Content, Error, Feed, Input, Origin, Product, Replacement, Result, Runner};
use crate::{Listing, Loaded, Stream, Target, Warnings, machine_code, targets};

/// The seven passes, any of which can be replaced.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    runner: &'a dyn Runner,
    replacements: [Option<&'a dyn Replacement>; 7],
    warnings: Warnings,
}

/// All that the passes have made of an input.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// In order, as far as the passes have got. If the input is a stream, that is the first.
    pub streams: Vec<Stream>,
    /// The code and the listing; or, if a pass has broken down, the reason.
    pub product: Result<Product>,
}

/// How far a run has got.
struct Progress<'a> {
    start: Feed<'a>,
    latest: Option<Stream>,
    /// The latest stream that our passes did not write, which is to blame if one of them stops.
    foreign: Option<Foreign>,
    /// The latest stream with errors in it that a replacement was given.
    rejected: Option<Stream>,
}

impl Default for Compiler<'_> {
    fn default() -> Self {
        Compiler { runner: &InTurn, replacements: [None; 7], warnings: Warnings::Show }
    }
}

impl<'a> Compiler<'a> {
    pub fn new() -> Self {
        Compiler::default()
    }

    pub fn replace(mut self, stage: Stage, replacement: &'a dyn Replacement) -> Self {
        self.replacements[stage as usize - 1] = Some(replacement);
        self
    }

    pub fn runner(self, runner: &'a dyn Runner) -> Self {
        Compiler { runner, ..self }
    }

    pub fn warnings(self, warnings: Warnings) -> Self {
        Compiler { warnings, ..self }
    }

    /// Compiles any input, and makes the code ready to run with the usual engine.
    pub fn load(&self, input: &Input) -> Result<Loaded> {
        self.compile(input)?.load(&septet_vm::Options::default())
    }

    /// Runs all the passes that remain or, for machine code, its assembler.
    pub fn compile(&self, input: &Input) -> Result<Product> {
        self.run_to(input, Stage::Assemble)
    }

    /// Runs the passes that remain, up to `last`, and keeps only the stream of that one.
    pub fn run_to(&self, input: &Input, last: Stage) -> Result<Product> {
        if let Some(target) = input.target().filter(|_| last > Stage::Body) {
            return self.for_target(target, input, || self.run_to(input, Stage::Body));
        }
        let Ok(start) = input.feed() else { return self.run_each(input, last, &mut |_| ()) };
        let passes = start.passes(last);
        if passes.is_empty() || passes.iter().any(|&stage| self.replacement(stage).is_some()) {
            return self.run_each(input, last, &mut |_| ());
        }
        self.runner.run(start, last, self.warnings).map_err(|breakdown| match input.content {
            Content::Stream(stage) => Foreign::file(input, stage).blame(breakdown),
            _ => breakdown.into(),
        })
    }

    /// Runs all the passes that remain, and keeps every stream.
    pub fn streams(&self, input: &Input) -> Compilation {
        let mut streams = Vec::new();
        let product = self.run_each(input, Stage::Assemble, &mut |it| streams.push(it.clone()));
        Compilation { streams, product }
    }

    /// Runs the passes one after another, up to `last`, and shows each stream to `watch`.
    pub fn run_each(
        &self,
        input: &Input,
        last: Stage,
        watch: &mut dyn FnMut(&Stream),
    ) -> Result<Product> {
        if let (Content::MachineCode(notation), Stage::Assemble) = (&input.content, last) {
            return machine_code::read(input, *notation, self.warnings);
        }
        if let Some(target) = input.target().filter(|_| last > Stage::Body) {
            return self.for_target(target, input, || self.run_each(input, Stage::Body, watch));
        }
        let start = input.feed()?;
        let mut progress = Progress { start, latest: None, foreign: None, rejected: None };
        if let Content::Stream(stage) = input.content {
            let given = Foreign::file(input, stage);
            let stream = Stream { stage, bytes: given.to_binary()?, origin: Origin::Given };
            watch(&stream);
            (progress.latest, progress.foreign) = (Some(stream), Some(given));
        }
        let mut listing = Listing::default();
        for &stage in start.passes(last) {
            listing = match self.step(stage, last, &mut progress) {
                Ok(listing) => listing,
                // The errors in the source matter more than what they have done to a replacement.
                Err(error) => return self.list_errors(progress.rejected).ok_or(error),
            };
            let Some(stream) = &progress.latest else { break };
            watch(stream);
        }
        Ok(Product {
            stream: progress.latest.map(|stream| stream.bytes),
            listing,
            ..Product::default()
        })
    }

    /// A target has its own passes 6 and 7, which write no stream. `front` runs those before them.
    fn for_target(
        &self,
        target: Target,
        input: &Input,
        front: impl FnOnce() -> Result<Product>,
    ) -> Result<Product> {
        if self.replacement(Stage::Select).or(self.replacement(Stage::Assemble)).is_some() {
            let reason = "a target has its own passes 6 and 7, so neither can be replaced";
            return Err(Error::BadInput(reason.to_owned()));
        }
        let stream = front()?.stream.unwrap_or_default();
        targets::compile(target, &stream, self.runner, self.warnings).map_err(|breakdown| {
            match input.content {
                Content::Stream(stage) => Foreign::file(input, stage).blame(breakdown),
                _ => breakdown.into(),
            }
        })
    }

    /// Runs one pass. If it rejects the program, there is no latest stream.
    fn step(&self, stage: Stage, last: Stage, progress: &mut Progress) -> Result<Listing> {
        let Some(replacement) = self.replacement(stage) else {
            return self.step_of_ours(stage, progress);
        };
        let task = match &progress.latest {
            Some(stream) => Task::for_stream(stream)?,
            None => Task::for_source(progress.start)?,
        };
        let is_dialect = progress.latest.as_ref().is_some_and(Stream::is_dialect);
        // A program with errors has no code, so there is nothing for the last two passes to make.
        if last == Stage::Assemble && task.holds_errors() {
            progress.rejected = progress.latest.clone();
            if stage >= Stage::Select {
                if let Some(stream) = progress.latest.as_mut().filter(|_| is_dialect) {
                    stream.bytes = replacement::only_messages(&task.text).into_bytes();
                    stream.stage = Stage::Select;
                }
                let stage = if is_dialect { Stage::Assemble } else { stage };
                return self.step_of_ours(stage, progress);
            }
        }
        // Our pass 7 finds some errors of its own.
        if stage == Stage::Assemble && !is_dialect {
            let ours = self.ours(stage, progress)?;
            if ours.stream.is_none() {
                progress.latest = None;
                return Ok(ours.listing);
            }
        }
        let next = Stage::from_number(stage as u8 + 1).filter(|&next| next <= last);
        let may_be_dialect = next.is_some_and(|next| self.replacement(next).is_some());
        let (written, stream) = match task.give_to(replacement, stage, may_be_dialect) {
            Err(error) if is_dialect => return Err(with_doubt(error, progress)),
            result => result?,
        };
        (progress.latest, progress.foreign) = (Some(stream), Some(written));
        Ok(Listing::default())
    }

    fn step_of_ours(&self, stage: Stage, progress: &mut Progress) -> Result<Listing> {
        let Product { stream, listing, .. } = self.ours(stage, progress)?;
        progress.latest = stream.map(|bytes| Stream { stage, bytes, origin: Origin::Ours });
        Ok(listing)
    }

    fn ours(&self, stage: Stage, progress: &Progress) -> Result<Product> {
        let feed = match &progress.latest {
            Some(stream) => Feed::Stream(stream.stage, &stream.bytes),
            None => progress.start,
        };
        self.runner.run(feed, stage, self.warnings).map_err(|breakdown| match &progress.foreign {
            Some(foreign) => foreign.blame(breakdown),
            None => breakdown.into(),
        })
    }

    /// Has our own passes finish a stream that holds errors.
    fn list_errors(&self, rejected: Option<Stream>) -> Option<Product> {
        let rejected = rejected?;
        let finish = |feed| self.runner.run(feed, Stage::Assemble, self.warnings).ok();
        let messages = replacement::only_messages(&rejected.text().ok()?);
        finish(Feed::Stream(rejected.stage, &rejected.bytes))
            .or_else(|| finish(Feed::Stream(Stage::Select, messages.as_bytes())))
    }

    fn replacement(&self, stage: Stage) -> Option<&'a dyn Replacement> {
        self.replacements[stage as usize - 1]
    }
}

/// When a replacement fails on text that nobody has checked, the fault may lie in that text.
fn with_doubt(error: Error, progress: &Progress) -> Error {
    let doubt = progress.foreign.as_ref().and_then(|written| written.to_binary().err());
    match (error, doubt) {
        (Error::Replacement { stage, reason }, Some(doubt)) => {
            let reason = format!("{reason}\nnote: our own pass would refuse its input: {doubt}");
            Error::Replacement { stage, reason }
        }
        (error, _) => error,
    }
}
