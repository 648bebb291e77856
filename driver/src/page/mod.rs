//! `driver explain`: one HTML file that shows the source, the seven streams and a recorded run.
//!
//! Input: a source or an intermediate file. Output: `web/page.html`, with the style, the scripts and
//! a [`Page`] as JSON put into it. Invariant: the user's text is only ever in that JSON.
//!
//! `streams`, `tables` and `messages` make the columns; `recording` and `stack` make the machine.

mod components;
mod messages;
mod passes;
mod recording;
mod stack;
mod streams;
mod tables;
mod texts;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use ir_formats::stream::View;
use ir_formats::{Header, Machine, Stage, WholeFile};
use serde::Serialize;

use crate::compile::Job;
use crate::files::print;
use crate::files::{cannot, is_standard};
use crate::load::{self, Loaded};
use crate::options::Options;
use crate::status::verdict;
use crate::status::{Status, say};
use septet_compiler::Stream;
use septet_compiler::{language_name, machine_name};
use streams::{Listed, Token};
use texts::Texts;

/// A browser cannot scroll through a much longer column.
const MOST_ROWS: usize = 500_000;

/// The modules of the script, each after those that it needs as it starts.
const SCRIPTS: [&str; 13] = [
    include_str!("web/dom.js"),
    include_str!("web/data.js"),
    include_str!("web/focus.js"),
    include_str!("web/list.js"),
    include_str!("web/records.js"),
    include_str!("web/source.js"),
    include_str!("web/messages.js"),
    include_str!("web/column.js"),
    include_str!("web/replay.js"),
    include_str!("web/stack.js"),
    include_str!("web/machine.js"),
    include_str!("web/layout.js"),
    include_str!("web/main.js"),
];

/// All that the script is told. `web/data.js` has the same types.
#[derive(Serialize)]
struct Page<'a> {
    file: &'a str,
    options: String,
    source: &'a str,
    tokens: Vec<Token>,
    passes: Vec<passes::Pass>,
    messages: Vec<messages::Message>,
    unlisted: usize,
    run: Option<recording::Run>,
    texts: Texts,
}

/// The page is written even if the program is rejected or a pass breaks down: it shows where.
pub fn explain(file: &Path, output: Option<&Path>, options: &Options) -> Result<Status> {
    let input_file = options.input.as_deref();
    let input: Box<dyn Read> = match input_file {
        None => Box::new(io::empty()),
        Some(path) if is_standard(path) => Box::new(io::stdin()),
        Some(path) => Box::new(File::open(path).with_context(|| cannot("read", path))?),
    };
    let mut streams = Vec::new();
    let product = Job::open(file, options)?.run_to(Stage::Assemble, Some(&mut streams));
    let loaded = product.and_then(|product| load::loaded(product, options));
    if let Some(first) = streams.first() {
        let (header, _) = View::open(&mut first.bytes.as_slice())?.into_parts();
        let html = Page::new(&header, &streams, &loaded, input, options)?.to_html()?;
        let beside = file.with_extension("html");
        match output.unwrap_or(if is_standard(file) { file } else { &beside }) {
            path if is_standard(path) => print(html.as_bytes())?,
            path => WholeFile::save(path, &[file, input_file.unwrap_or(file)], html.as_bytes())
                .with_context(|| cannot("write", path))?,
        }
    }
    let Loaded { program, listing } = loaded?;
    say(&listing);
    Ok(verdict(program.is_some()))
}

impl<'a> Page<'a> {
    fn new(
        header: &'a Header,
        streams: &[Stream],
        loaded: &Result<Loaded>,
        input: impl Read,
        options: &Options,
    ) -> Result<Self> {
        check_length(header.text.lines().count(), "the source", "lines")?;
        let mut texts = Texts::new(&header.text);
        let mut listed: Vec<Listed> = Vec::new();
        for stream in streams {
            listed.push(Listed::read(stream, listed.last(), &mut texts)?);
        }
        let (messages, unlisted) = messages::list(header, &listed, &options.listing, &texts);
        let tokens = listed.iter_mut().flat_map(|it| std::mem::take(&mut it.tokens)).collect();
        let passes =
            Stage::ALL.map(|stage| passes::pass(stage, &listed, loaded, options, &mut texts));
        let program = loaded.as_ref().ok().and_then(|loaded| loaded.program.as_ref());
        Ok(Page {
            file: &header.source_name,
            options: choices(header),
            source: &header.text,
            tokens,
            passes: passes.into_iter().collect::<Result<_>>()?,
            messages,
            unlisted,
            run: program.map(|program| recording::record(program, input, options, &mut texts)),
            texts,
        })
    }

    fn to_html(&self) -> Result<String> {
        let script = without_imports(&SCRIPTS.concat());
        // Only a `<` can end a script element, or start a comment in it.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        // The data go in last, so that nothing in them is taken for a place to fill.
        Ok(include_str!("web/page.html")
            .replace("{{style}}", include_str!("web/page.css"))
            .replace("{{script}}", &script)
            .replace("{{data}}", &data))
    }
}

/// Joined into one module, the scripts have nothing to import from each other.
fn without_imports(script: &str) -> String {
    let mut is_import = false;
    let lines = script.split_inclusive('\n').filter(|line| {
        let is_dropped = is_import || line.starts_with("import ");
        is_import = is_dropped && !line.contains(';');
        !is_dropped
    });
    lines.collect()
}

/// The language, and the options of pass 1 that are not the usual ones.
fn choices(header: &Header) -> String {
    let mut choices = language_name(header.language).to_owned();
    if header.machine != Machine::default() {
        choices += &format!(" --machine {}", machine_name(header.machine));
    }
    choices + if header.optimize { "" } else { " -O0" }
}

fn check_length(length: usize, whole: &str, parts: &str) -> Result<()> {
    if length > MOST_ROWS {
        bail!(
            "{whole} has more than {MOST_ROWS} {parts}, which is the limit for a page; \
             `driver dump` prints streams of any length"
        );
    }
    Ok(())
}
