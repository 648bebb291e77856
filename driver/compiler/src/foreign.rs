//! Finds the faulty line in a stream that our passes did not write.
//!
//! A mistake in an edited file or a student's pass may go unnoticed until several passes later,
//! where the records have other numbers. But spans travel through all the passes. So the passes are
//! run again on the same records, each with the number of its line for a span.

use std::fmt::Write;

use ir_formats::stream::{MAGIC, Malformed, Position, View, stage_of};
use ir_formats::{Stage, StreamError, text};

use crate::{Breakdown, Error, Feed, Input, Result, Warnings, run_pass};

/// A stream from a file or from a replaced pass, as it was written.
pub(crate) struct Foreign {
    /// What a message calls it.
    origin: String,
    is_replacement: bool,
    stage: Stage,
    bytes: Vec<u8>,
}

impl Foreign {
    pub fn file(input: &Input, stage: Stage) -> Foreign {
        Foreign {
            origin: input.name.clone(),
            is_replacement: false,
            stage,
            bytes: input.bytes.clone(),
        }
    }

    pub fn output(pass: &str, stage: Stage, bytes: Vec<u8>) -> Foreign {
        Foreign { origin: format!("the output of {pass}"), is_replacement: true, stage, bytes }
    }

    /// The text, if it starts as a stream of its stage should, whatever records it has.
    pub fn as_dialect(&self) -> Option<&[u8]> {
        let starts_well = stage_of(&self.bytes).is_ok_and(|found| found == self.stage);
        (starts_well && !self.bytes.starts_with(MAGIC)).then_some(&self.bytes)
    }

    /// This also checks all that can be checked without knowing what the operators mean.
    pub fn to_binary(&self) -> Result<Vec<u8>> {
        let mut binary = Vec::new();
        let converted = stage_of(&self.bytes).and_then(|found| match self.stage {
            expected if expected != found => Err(StreamError::WrongStage { expected, found }),
            _ => text::to_binary(&mut self.bytes.as_slice(), &mut binary),
        });
        converted.map(|()| binary).map_err(|error| self.error(self.unreadable(error)))
    }

    fn error(&self, reason: String) -> Error {
        match self.is_replacement {
            true => Error::Replacement { stage: self.stage, reason },
            false => Error::BadInput(reason),
        }
    }

    fn unreadable(&self, error: StreamError) -> String {
        let origin = &self.origin;
        if self.bytes.starts_with(MAGIC) {
            return format!("{origin}: {error}");
        }
        let text = with_plain_line_ends(&String::from_utf8_lossy(&self.bytes));
        let first = significant_lines(&text).next().map_or(1, |(number, _)| number);
        match error {
            StreamError::Malformed(fault) => {
                format!("{origin}, {}: malformed stream: {}", fault.position, fault.reason)
            }
            StreamError::CutShort => format!("{origin}, line {}: {error}", text.lines().count()),
            StreamError::NotAStream => {
                let start = format!("septet {} 1", self.stage.extension());
                format!("{origin}, line {first}: {error}, which would start with `{start}`")
            }
            _ => format!("{origin}, line {first}: {error}"),
        }
    }

    /// Words the breakdown of a pass somewhere behind this stream.
    pub fn blame(&self, breakdown: Breakdown) -> Error {
        let Breakdown::Refused(stage, _) = breakdown else { return breakdown.into() };
        if let Err(error) = self.to_binary() {
            return error;
        }
        let (origin, pass) = (&self.origin, stage.pass());
        self.error(match self.trace(stage) {
            Some((line, reason)) => {
                format!("{origin}, line {line}: malformed stream, as pass `{pass}` found: {reason}")
            }
            None => format!("{origin}: {breakdown}"),
        })
    }

    /// The line that the pass stumbles over, and why.
    fn trace(&self, refuser: Stage) -> Option<(usize, String)> {
        let (mut stream, last_line) = self.spanned_by_lines()?;
        let feed = Feed::Stream(self.stage, &[]);
        for &stage in feed.passes(refuser) {
            let input = std::mem::take(&mut stream);
            match run_pass(stage, feed, &mut input.as_slice(), &mut stream, Warnings::Show) {
                Ok(_) => {}
                Err(StreamError::Malformed(fault)) => {
                    let Malformed { reason, position, span } = *fault;
                    let line = match position {
                        Position::Line(line) => line.min(last_line),
                        _ => span.end as usize,
                    };
                    return (line > 0).then_some((line, reason));
                }
                Err(_) => return None,
            }
        }
        None
    }

    /// The same text, each record on its old line and with that for a span; and the last line.
    fn spanned_by_lines(&self) -> Option<(Vec<u8>, usize)> {
        let text = str::from_utf8(&self.bytes).ok().filter(|text| !text.starts_with("SEPT"))?;
        let text = &with_plain_line_ends(text);
        let mut bytes = self.bytes.as_slice();
        let mut view = View::open(&mut bytes).ok()?;
        let mut records = Vec::new();
        while let Some(record) = view.read_all().ok()? {
            records.push(text::line(&record.op, view.tables()));
        }
        // The header comes before the records, and `end` after them.
        let lines: Vec<_> = significant_lines(text).collect();
        let header_lines = lines.len().checked_sub(records.len() + 1)?;
        let (mut spanned, mut previous) = (String::new(), 1);
        for (index, &(number, line)) in lines.iter().enumerate() {
            spanned += &"\n".repeat(number - previous);
            match index.checked_sub(header_lines).and_then(|index| records.get(index)) {
                Some(record) => write!(spanned, "{record} @{number}..{number}").ok()?,
                None => spanned += line,
            }
            previous = number;
        }
        Some((spanned.into_bytes(), previous))
    }
}

/// The lines that are neither blank nor comments, each with its number.
fn significant_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_start);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
