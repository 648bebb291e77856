//! Our own seven passes, and the ways to run them.

use ir_formats::{Input, Output, Stage};

use crate::{Breakdown, Listing, Product, Warnings};

/// What the first of some passes reads.
#[derive(Clone, Copy, Debug)]
pub enum Feed<'a> {
    /// The bytes of a source file, and the choices for it.
    Source(&'a septet_lex::Options, &'a [u8]),
    /// The output of this pass, in either form.
    Stream(Stage, &'a [u8]),
}

/// A way to run our passes. Every way gives the same bytes.
///
/// The usual one calls them in turn. The driver has two more, which join them by pipes.
pub trait Runner {
    /// Runs the passes that lead from `feed` to the stream of `last`. There is at least one.
    fn run(&self, feed: Feed, last: Stage, warnings: Warnings) -> Result<Product, Breakdown>;
}

/// Each pass runs to its end before the next one starts.
pub(crate) struct InTurn;

impl Runner for InTurn {
    fn run(&self, feed: Feed, last: Stage, warnings: Warnings) -> Result<Product, Breakdown> {
        let (mut stream, mut verdict) = (None, None);
        for &stage in feed.passes(last) {
            let mut input = stream.as_deref().unwrap_or(feed.bytes());
            let mut output = Vec::new();
            verdict = run_pass(stage, feed, &mut input, &mut output, warnings)
                .map_err(|error| Breakdown::Refused(stage, error.to_string()))?;
            stream = Some(output);
        }
        Ok(Product::new(stream.unwrap_or_default(), verdict))
    }
}

/// What pass 7 makes of a program.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub accepted: bool,
    pub listing: Listing,
}

/// Calls one of the passes that `feed` leads to. Pass 1 reads the feed and the others their `input`.
pub fn run_pass(
    stage: Stage,
    feed: Feed,
    input: Input,
    output: Output,
    warnings: Warnings,
) -> ir_formats::Result<Option<Verdict>> {
    match (stage, feed) {
        (Stage::Lex, Feed::Source(options, bytes)) => {
            septet_lex::run(bytes.to_vec(), options.clone(), output)?;
        }
        (Stage::Lex, Feed::Stream(..)) => unreachable!("no stream comes before pass 1"),
        (Stage::Syntax, _) => septet_syntax::run(input, output)?,
        (Stage::Name, _) => septet_name::run(input, output)?,
        (Stage::Decl, _) => septet_decl::run(input, output)?,
        (Stage::Body, _) => septet_body::run(input, output)?,
        (Stage::Select, _) => septet_select::run(input, output)?,
        (Stage::Assemble, _) => {
            let outcome = septet_assemble::run(input, output, &warnings.for_pass_7())?;
            return Ok(Some(Verdict { accepted: outcome.accepted, listing: outcome.into() }));
        }
    }
    Ok(None)
}

impl<'a> Feed<'a> {
    pub fn bytes(self) -> &'a [u8] {
        let (Feed::Source(_, bytes) | Feed::Stream(_, bytes)) = self;
        bytes
    }

    /// The passes that lead from here to the stream of `last`.
    pub fn passes(self, last: Stage) -> &'static [Stage] {
        let done = match self {
            Feed::Source(..) => 0,
            Feed::Stream(stage, _) => stage as usize,
        };
        Stage::ALL.get(done..last as usize).unwrap_or_default()
    }
}
