//! One of the seven streams, held whole.

use ir_formats::stream::{MAGIC, View};
use ir_formats::{Stage, text};

use crate::Result;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stream {
    /// The pass that has written it.
    pub stage: Stage,
    /// In binary, unless the stream [is in a dialect](Stream::is_dialect).
    pub bytes: Vec<u8>,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It was the input.
    Given,
    Ours,
    /// The replacement of this name has written it.
    Replacement(String),
}

impl Stream {
    /// Whether it is text that only the next replacement can read, with records that we do not know.
    pub fn is_dialect(&self) -> bool {
        !self.bytes.starts_with(MAGIC)
    }

    /// The text form.
    pub fn text(&self) -> Result<String> {
        match self.is_dialect() {
            true => Ok(String::from_utf8_lossy(&self.bytes).into_owned()),
            false => as_text(&self.bytes),
        }
    }

    /// How many records it has. Of a dialect, nobody knows.
    pub fn count_records(&self) -> Result<Option<usize>> {
        if self.is_dialect() {
            return Ok(None);
        }
        let mut bytes = self.bytes.as_slice();
        let mut view = View::open(&mut bytes)?;
        let mut count = 0;
        while view.read()?.is_some() {
            count += 1;
        }
        Ok(Some(count))
    }
}

/// The text form of a stream in either form.
pub fn as_text(mut stream: &[u8]) -> Result<String> {
    let mut text = Vec::new();
    text::to_text(&mut stream, &mut text)?;
    Ok(String::from_utf8(text).expect("the text form is UTF-8"))
}

/// The pass whose stream this one reads.
pub fn before(stage: Stage) -> Option<Stage> {
    Stage::from_number(stage as u8 - 1)
}
