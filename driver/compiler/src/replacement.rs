//! Someone else's pass in place of one of ours.
//!
//! Input: what our pass would have read. Output: the stream that the replacement has written.
//! That is checked at once, unless the next pass is replaced too: the two may then share a dialect,
//! with tokens and records of their own.

use ir_formats::formats::ir1;
use ir_formats::stream::{View, Writer};
use ir_formats::{Header, Stage, text};

use crate::foreign::Foreign;
use crate::passes::InTurn;
use crate::stream::as_text;
use crate::{Error, Feed, Origin, Result, Runner, Stream, Warnings};

/// The first words of the lines of a header in the text form.
const HEADER_WORDS: [&str; 6] = ["septet", "language", "machine", "optimize", "source", "text"];

pub trait Replacement {
    /// What messages call it.
    fn name(&self) -> &str;

    /// Takes a stream in the text form and gives the next in either form, or else says why not.
    ///
    /// Pass 1 takes the decoded source instead, and it alone is told the `header`.
    fn run(&self, input: String, header: Option<&Header>) -> std::result::Result<Vec<u8>, String>;
}

/// What a replacement is given.
pub(crate) struct Task {
    pub text: String,
    /// For pass 1, which is spared the decoding and need not copy the source into its stream.
    header: Option<Header>,
}

impl Task {
    pub fn for_source(source: Feed) -> Result<Task> {
        let tokens = InTurn.run(source, Stage::Lex, Warnings::Show)?.stream.unwrap_or_default();
        let (header, _) = View::open(&mut tokens.as_slice())?.into_parts();
        Ok(Task { text: header.text.clone(), header: Some(header) })
    }

    pub fn for_stream(stream: &Stream) -> Result<Task> {
        Ok(Task { text: stream.text()?, header: None })
    }

    /// What the replacement has written, both as it stands and as the next pass will get it.
    pub fn give_to(
        self,
        replacement: &dyn Replacement,
        stage: Stage,
        may_be_dialect: bool,
    ) -> Result<(Foreign, Stream)> {
        let who = format!("pass `{}` ({})", stage.pass(), replacement.name());
        let output = replacement
            .run(self.text, self.header.as_ref())
            .map_err(|why| Error::Replacement { stage, reason: format!("{who} failed: {why}") })?;
        let written = Foreign::output(&who, stage, output);
        let origin = Origin::Replacement(replacement.name().to_owned());
        let mut stream = match written.to_binary() {
            Ok(bytes) => Stream { stage, bytes, origin },
            Err(error) => match written.as_dialect().filter(|_| may_be_dialect) {
                Some(text) => Stream { stage, bytes: text.to_vec(), origin },
                None => return Err(error),
            },
        };
        if let Some(header) = &self.header {
            put_header(header, &mut stream)?;
        }
        Ok((written, stream))
    }

    /// Whether an earlier pass has found an error in the source.
    pub fn holds_errors(&self) -> bool {
        self.header.is_none() && holds_errors(&self.text)
    }
}

pub(crate) fn holds_errors(text: &str) -> bool {
    text.lines().any(|line| first_word(line) == "error")
}

/// A .ir6 with the messages of a text and no program, from which pass 7 can list them.
pub(crate) fn only_messages(text: &str) -> String {
    let is_kept = |line: &&str| match first_word(line) {
        "septet" => false,
        word => is_header(line) || ["error", "warning", "annotation"].contains(&word),
    };
    let lines: Vec<_> = text.lines().filter(is_kept).collect();
    format!("septet ir6 1\n{}\nend\n", lines.join("\n"))
}

/// Gives the tokens this header in place of their own.
fn put_header(header: &Header, tokens: &mut Stream) -> Result<()> {
    let mut empty = Vec::new();
    Writer::<ir1::Op>::create(&mut empty, header)?.finish()?;
    let (ours, theirs) = (as_text(&empty)?, tokens.text()?);
    let lines =
        ours.lines().filter(|it| is_header(it)).chain(theirs.lines().filter(|it| !is_header(it)));
    let whole: String = lines.flat_map(|line| [line, "\n"]).collect();
    if tokens.is_dialect() {
        tokens.bytes = whole.into_bytes();
    } else {
        tokens.bytes.clear();
        text::to_binary(&mut whole.as_bytes(), &mut tokens.bytes)?;
    }
    Ok(())
}

pub(crate) fn is_header(line: &str) -> bool {
    HEADER_WORDS.contains(&first_word(line))
}

pub(crate) fn first_word(line: &str) -> &str {
    line.trim_start_matches('\u{feff}').split_whitespace().next().unwrap_or_default()
}
