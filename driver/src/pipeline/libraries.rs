//! The passes as libraries, each on a thread of its own and joined by pipes, as the programs are.

use std::io::{self, ErrorKind, Read};
use std::thread;

use ir_formats::{Input, Output, Stage, StreamError, listing};

use super::{Breakdown, Feed, Product};

/// As much as the main thread of a program has.
const STACK_BYTES: usize = 8 << 20;

pub(super) fn run(
    feed: Feed,
    last: Stage,
    listing: &listing::Options,
) -> Result<Product, Breakdown> {
    thread::scope(|scope| {
        let mut input: Box<dyn Read + Send> = match feed {
            Feed::Source(..) => Box::new(io::empty()),
            Feed::Stream(_, bytes) => Box::new(bytes),
        };
        let mut threads = Vec::new();
        for &stage in feed.passes(last) {
            let (reader, mut writer) = feed.joint()?;
            let mut reader = std::mem::replace(&mut input, Box::new(reader));
            let work = move || pass(stage, feed, &mut reader, &mut writer, listing);
            let thread = thread::Builder::new().name(stage.pass().into()).stack_size(STACK_BYTES);
            threads.push((stage, thread.spawn_scoped(scope, work)?));
        }
        let mut stream = Vec::new();
        input.read_to_end(&mut stream)?;

        // A pass that breaks down cuts off those in front of it, and starves those behind it.
        let ends = threads.into_iter().map(|(stage, thread)| match thread.join() {
            Ok(Err(StreamError::Io(error))) if error.kind() == ErrorKind::BrokenPipe => Ok(None),
            Ok(end) => end.map_err(|error| Breakdown::Refused(stage, error.to_string())),
            Err(_) => Err(Breakdown::Died(stage, "it panicked".to_owned())),
        });
        Ok(match ends.fold(Ok(None), Result::and)? {
            Some(outcome) => Product {
                stream: outcome.accepted.then_some(stream),
                listing: outcome.render(listing),
            },
            None => Product { stream: Some(stream), listing: String::new() },
        })
    })
}

/// Runs one pass. Only pass 7 has an outcome.
pub(super) fn pass(
    stage: Stage,
    feed: Feed,
    input: Input,
    output: Output,
    listing: &listing::Options,
) -> ir_formats::Result<Option<septet_assemble::Outcome>> {
    match (stage, feed) {
        (Stage::Lex, Feed::Source(options, data)) => {
            septet_lex::run(data.bytes()?, options.clone(), output)?;
        }
        (Stage::Lex, Feed::Stream(..)) => unreachable!("no stream comes before pass 1"),
        (Stage::Syntax, _) => septet_syntax::run(input, output)?,
        (Stage::Name, _) => septet_name::run(input, output)?,
        (Stage::Decl, _) => septet_decl::run(input, output)?,
        (Stage::Body, _) => septet_body::run(input, output)?,
        (Stage::Select, _) => septet_select::run(input, output)?,
        (Stage::Assemble, _) => return septet_assemble::run(input, output, listing).map(Some),
    }
    Ok(None)
}
