//! `driver dump`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use ir_formats::Stage;
use septet_compiler::{Content, Excerpt};
use septet_page::{Subject, decorated, listing, tree};

use crate::compile::Job;
use crate::files::print;
use crate::options::{self, Options};
use crate::status::{Status, say, verdict};

/// Print the streams as text, or disassemble machine code
#[derive(clap::Args)]
pub struct Dump {
    /// A source, a stream or machine code
    pub file: PathBuf,
    /// Print only what this pass writes; a number from 1 to 7 will also do
    #[arg(long, value_name = "PASS", value_parser = options::pass())]
    after: Option<Stage>,
    /// Print only the records of these source lines, such as 7 or 7-9
    #[arg(long, value_parser = lines)]
    lines: Option<RangeInclusive<usize>>,
    /// Leave out the header, the spans, and the table records that an earlier pass wrote
    #[arg(long)]
    brief: bool,
    /// Print this in place of the streams
    #[arg(long, value_name = "VIEW", conflicts_with_all = ["after", "lines", "brief"])]
    show: Option<View>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum View {
    /// The syntax tree
    Tree,
    /// The tree with types, and each use tied to its declaration
    Decorated,
    /// The numbered source, with the messages and the code of each line
    Listing,
    /// The three-address form and the machine code of each line
    Native,
}

/// The streams of a broken program are worth seeing too, so they come before any message.
pub fn dump(Dump { file, after, lines, brief, show }: &Dump, options: &Options) -> Result<Status> {
    let job = Job::open(file, options)?;
    match show {
        Some(View::Tree) => return draw(job, options, |it| Ok(tree(it)?)),
        Some(View::Decorated) => return draw(job, options, |it| Ok(decorated(it)?)),
        Some(View::Listing) => return draw(job, options, |it| Ok(listing(it))),
        Some(View::Native) => return show_native(job, options),
        None => {}
    }
    let first = job.input.first_stream();
    if let Some(after) = after.filter(|&after| after < first) {
        let (file, first, after) = (file.display(), first.pass(), after.pass());
        match job.input.content {
            Content::MachineCode(_) => bail!("{file} is machine code: no pass reads it"),
            _ => bail!("{file} is the output of pass `{first}`, which comes after `{after}`"),
        }
    }
    let mut streams = Vec::new();
    let product = job.run_to(Stage::Assemble, Some(&mut streams));
    let excerpt = Excerpt::new(lines.clone(), *brief);
    for stream in streams.iter().filter(|it| after.is_none_or(|after| after == it.stage)) {
        if after.is_none() && streams.len() > 1 {
            let gap = if stream.stage == first { "" } else { "\n" };
            let (number, pass) = (stream.stage as u8, stream.stage.pass());
            print(format!("{gap}######## after pass {number}, {pass}\n"))?;
        }
        print(excerpt.of(stream, &streams)?)?;
    }
    let product = product?;
    let (messages, is_accepted) = (product.listing.render(&options.listing), product.is_accepted());
    if let Some(text) = product.assembly().filter(|_| after.is_none_or(|it| it > Stage::Body)) {
        let follows_streams = after.is_none() && !streams.is_empty();
        print(if follows_streams { "\n######## after pass 6, select\n" } else { "" })?;
        let code = if lines.is_some() { product.load(&options.for_tam())?.code } else { None };
        let code = code.filter(|code| !code.header().text.is_empty());
        print(code.and_then(|code| excerpt.of_code(&*code)).unwrap_or(text))?;
    }
    say(&messages);
    Ok(verdict(is_accepted))
}

fn draw(job: Job, options: &Options, view: fn(&Subject) -> Result<String>) -> Result<Status> {
    let mut streams = Vec::new();
    let product = job.with_messages_as_data().run_to(Stage::Assemble, Some(&mut streams))?;
    let loaded = product.load(&options.for_tam())?;
    print(view(&Subject::new(&streams, Ok(&loaded)))?)?;
    say(&loaded.listing.render(&options.listing));
    Ok(verdict(loaded.code.is_some()))
}

fn show_native(job: Job, options: &Options) -> Result<Status> {
    let mut product = job.compile()?;
    say(&product.listing.render(&options.listing));
    if !product.is_accepted() {
        return Ok(Status::Rejected);
    }
    let program = product.take_program()?.context("only our own TAM has a native tier")?;
    print(septet_vm::native_listing(&program))?;
    Ok(Status::Done)
}

fn lines(word: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => bail!("give one line, as in 7, or the first and the last, as in 7-9"),
    }
}
