//! Sets up the compiler as the options say.
//!
//! Every command compiles through here, so `--keep`, `--stats` and `--with` work for all of them.

use std::fs::{self, File};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use ir_formats::{Stage, WholeFile};
use septet_compiler::machine::Code;
use septet_compiler::{Compiler, Content, Feed, Input, Loaded, Origin, Product, Stream};

use crate::files::{self, cannot, is_standard};
use crate::options::Options;
use crate::pipes::Pipes;
use crate::stats;
use crate::status::say;

/// One FILE on its way through the passes.
pub struct Job<'a> {
    pub input: Input,
    file: &'a Path,
    options: &'a Options,
    pipes: Pipes,
}

impl<'a> Job<'a> {
    pub fn open(file: &'a Path, options: &'a Options) -> Result<Job<'a>> {
        Ok(Job::new(files::open(file, options.choices())?, file, options))
    }

    pub fn new(input: Input, file: &'a Path, options: &'a Options) -> Job<'a> {
        Job { input, file, options, pipes: Pipes::new(options) }
    }

    /// For a command that looks into the messages, and does not only show them.
    pub fn with_messages_as_data(mut self) -> Job<'a> {
        self.pipes.wording = None;
        self
    }

    pub fn compile(&self) -> Result<Product> {
        self.run_to(Stage::Assemble, None)
    }

    /// Pass 1 reads the `whole` file, of which the input is only the start, and pass 7 writes to
    /// `path`. There is no product if the options ask for more than that.
    pub fn build_directly(&self, whole: File, path: &Path) -> Result<Option<Product>> {
        let Options { keep, stats, with, .. } = self.options;
        let is_plain = keep.is_none() && !stats && with.is_empty() && self.input.builds_a_stream();
        let feed = self.input.feed().ok().filter(|_| is_plain && !is_standard(path));
        let Some(source @ Feed::Source(..)) = feed else { return Ok(None) };
        let Ok(file) = WholeFile::create(path, &[self.file]) else { return Ok(None) };
        let product = self.pipes.build(source, whole, file.handle()?).transpose();
        let product = product.with_context(|| cannot("build", path))?;
        if product.as_ref().is_some_and(Product::is_accepted) {
            file.commit().with_context(|| cannot("write", path))?;
        }
        Ok(product)
    }

    pub fn load(&self) -> Result<Loaded> {
        let product = match self.input.content {
            // Loading checks a code file, so it need not be checked beforehand.
            Content::Stream(Stage::Assemble) => Product::new(self.input.bytes.clone(), None),
            _ => self.compile()?,
        };
        product.load(&self.options.for_tam()).with_context(|| self.input.name.clone())
    }

    /// Compiles and shows the messages. There is no code if the source is rejected.
    pub fn code(&self) -> Result<Option<Box<dyn Code>>> {
        let loaded = self.load()?;
        say(&loaded.listing.render(&self.options.listing));
        Ok(loaded.code)
    }

    /// Runs the passes up to `last`. If their `streams` are wanted, it runs them one after another,
    /// so that each has its own time, and the streams before a breakdown are not lost.
    pub fn run_to(&self, last: Stage, streams: Option<&mut Vec<Stream>>) -> Result<Product> {
        let Options { keep, stats, with, time_limit, .. } = self.options;
        let mut commands = with.clone();
        let mut compiler = Compiler::new().runner(&self.pipes).warnings(self.options.warnings());
        for (stage, command) in &mut commands {
            command.time_limit = *time_limit;
            compiler = compiler.replace(*stage, command);
        }
        if streams.is_none() && keep.is_none() && !stats {
            return Ok(compiler.run_to(&self.input, last)?);
        }

        let (mut unwanted, mut times, mut started) = (Vec::new(), Vec::new(), Instant::now());
        let streams = streams.unwrap_or(&mut unwanted);
        let product = compiler.run_each(&self.input, last, &mut |stream| {
            times.push(started.elapsed());
            streams.push(stream.clone());
            started = Instant::now();
        });
        let made: Vec<_> =
            streams.iter().zip(times).filter(|it| it.0.origin != Origin::Given).collect();
        if let Some(folder) = keep {
            fs::create_dir_all(folder).with_context(|| cannot("make the folder", folder))?;
            made.iter().try_for_each(|(stream, _)| self.keep(stream, folder))?;
        }
        if *stats && !made.is_empty() {
            stats::passes(&self.pipes.to_string(), &made, &self.options.listing)?;
        }
        Ok(product?)
    }

    fn keep(&self, stream: &Stream, folder: &Path) -> Result<()> {
        let name = self.file.file_name().filter(|_| !is_standard(self.file));
        let path = folder.join(name.unwrap_or("stdin".as_ref()));
        files::save(&path.with_extension(stream.stage.extension()), &[self.file], &stream.bytes)
    }
}
