//! The one place where a FILE becomes a program for the machine, with the streams that led to it.
//!
//! Every command starts here, so `--keep`, `--stats` and `--with` work for all of them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ir_formats::{Stage, WholeFile};
use septet_vm::Program;

use crate::arguments::Options;
use crate::input::{Content, Input, cannot, is_standard};
use crate::pipeline::{Pipeline, Product, Stream};
use crate::status::say;
use crate::{stats, tam_files};

/// Which streams a command needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Code,
    AllStreams,
}

pub struct Compilation {
    /// If they were wanted: those that the passes got as far as writing, in order.
    pub streams: Vec<Stream>,
    /// The code and the listing; or, if a pass broke down, the reason.
    pub product: Result<Product>,
}

/// Runs the passes that remain for this file. It shows no message about the program.
pub fn compile(file: &Path, options: &Options, wanted: Wanted) -> Result<Compilation> {
    ensure!(!tam_files::is_named(file), "{} is machine code: no pass reads it", file.display());
    run_passes(&Input::open(file, &options.source)?, file, options, wanted)
}

fn run_passes(
    input: &Input,
    file: &Path,
    options: &Options,
    wanted: Wanted,
) -> Result<Compilation> {
    let pipeline = Pipeline::new(options);
    let mut streams = Vec::new();
    let needs_all = wanted == Wanted::AllStreams || options.keep.is_some() || options.stats;
    let product = pipeline.run(input, Stage::Assemble, needs_all.then_some(&mut streams));
    if let Some(folder) = &options.keep {
        keep(&streams, file, folder)?;
    }
    if options.stats {
        stats::passes(&pipeline, &streams, &options.listing)?;
    }
    Ok(Compilation { streams, product })
}

/// Compiles and shows the messages. There is no code if the source is rejected.
pub fn code(file: &Path, options: &Options) -> Result<Option<Vec<u8>>> {
    let Product { stream, listing } = compile(file, options, Wanted::Code)?.product?;
    say(&listing);
    Ok(stream)
}

/// A program that is ready to run, unless the source is rejected, and what pass 7 says about it.
pub struct Loaded {
    pub program: Option<Program>,
    pub listing: String,
}

pub fn program(file: &Path, options: &Options) -> Result<Loaded> {
    if tam_files::is_named(file) {
        return tam_files::load(file, options);
    }
    let input = Input::open(file, &options.source)?;
    let Content::Stream(Stage::Assemble, code) = input.content else {
        return run_passes(&input, file, options, Wanted::Code)?.product?.load();
    };
    Product { stream: Some(code), listing: String::new() }.load().context(input.name)
}

impl Product {
    pub fn load(self) -> Result<Loaded> {
        let program = self.stream.map(|code| Program::read(&mut code.as_slice())).transpose()?;
        Ok(Loaded { program, listing: self.listing })
    }
}

fn keep(streams: &[Stream], file: &Path, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| cannot("make the folder", folder))?;
    let name = file.file_name().filter(|_| !is_standard(file)).unwrap_or("stdin".as_ref());
    for stream in streams.iter().filter(|stream| stream.time.is_some()) {
        let path: PathBuf = folder.join(name).with_extension(stream.stage.extension());
        save(&path, file, &stream.bytes)?;
    }
    Ok(())
}

/// Writes a file whole or not at all, and never over the one that it is made from.
pub fn save(path: &Path, made_from: &Path, bytes: &[u8]) -> Result<()> {
    WholeFile::save(path, &[made_from], bytes).with_context(|| cannot("write", path))
}
